"""Time the valuation of a synthetic census under a final-pay pension and both legal benefits.

    python benchmarks/employer.py [--employees 100000 1000000]

The targets are 10 seconds and 2 GB for 100,000 employees, and a time that grows linearly. Everyone belongs to all
three plans. The first size's whole close is timed too, from the command line, against that of commit 24fa0fe.
Each size runs in a process of its own, so that its peak memory is its own.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from datetime import date
from pathlib import Path

SEED = 20251231
DAY = date(2025, 12, 31)
BASE, SECONDS, GIGABYTES = 100_000, 10, 2
ASSUMPTIONS = {
    "tasa_descuento": 0.09,
    "incremento_salarial": 0.05,
    "incremento_salario_minimo": {2026: 0.12, 2031: 0.045},
}


def clocks(since=(0, 0)):
    """Seconds on the wall, and of the processor, which a busy machine disturbs less."""
    return time.perf_counter() - since[0], time.process_time() - since[1]


def inputs(size):
    import numpy as np
    import yaml

    from calce.employer.examples import company, staff

    pension = yaml.safe_load(company.PENSION_PLAN) | {"grupos": []}
    return staff.staff(size, DAY, np.random.default_rng(SEED)), staff.decrement_table(), pension


def valuation(size):
    from calce.actuarial.decrements import BOTH, RateTable
    from calce.employer.plans.plan import Plan
    from calce.employer.plans.ready_made import BY_LAW, ready_made
    from calce.employer.valuation.assumption_arrays import Basis
    from calce.employer.valuation.assumptions import Assumptions
    from calce.employer.valuation.census import from_frame
    from calce.employer.valuation.plan_projection import Scheme
    from calce.employer.valuation.unit_credit import MONEY, value
    from calce.rules.parameters import resolve

    people, table, pension = inputs(size)
    started, rules = clocks(), resolve("patron", DAY)
    plans = {"pensiones": Plan.model_validate(pension), **{name: ready_made(name, rules) for name in BY_LAW}}
    tables = {name: RateTable.from_rows(BOTH, table["edad"], 0, table[name]) for name in table if name != "edad"}
    basis, census = Basis(DAY, Assumptions(**ASSUMPTIONS), rules, tables), from_frame(people, DAY, rules)
    valued = [value(Scheme(name, plan, census, basis), ASSUMPTIONS["tasa_descuento"]) for name, plan in plans.items()]
    assert all(each.total(measure) >= 0 for each in valued for measure in MONEY)
    return clocks(started)


def close(size):
    """The best of three closes by today's calce, and of three by the reference, taking turns."""
    import reference
    import yaml
    from timing import best, calce

    people, table, pension = inputs(size)
    plans = {"pensiones": "pensiones.yaml", "prima_antiguedad": None, "indemnizacion": None}
    head = {"tipo": "patron", "entidad": "Sintética", "periodo": DAY.year, "sintetico": True, "norma": "nif_d3"}
    with tempfile.TemporaryDirectory() as scratch, reference.checked_out() as path:
        feed = Path(scratch) / "feed"
        feed.mkdir()
        people.to_csv(feed / "empleados.csv", index=False)
        table.to_csv(feed / "decrementos.csv", index=False)
        for name, content in (("pensiones", pension), ("cierre", head | {"hipotesis": ASSUMPTIONS, "planes": plans})):
            (feed / f"{name}.yaml").write_text(yaml.safe_dump(content), encoding="utf-8")
        rounds = [
            (
                calce(f"{scratch}/a{n}", "close", feed, "--verbose"),
                calce(f"{scratch}/b{n}", "close", feed, PYTHONPATH=path),
            )
            for n in range(3)
        ]
    now, then = map(best, zip(*rounds, strict=True))
    print(f"close of {size:,} employees: {now}\n  at {reference.COMMIT}: {then}")
    print(f"  {then.seconds / now.seconds:.2f} times as fast (target 3)")


def measure(size):
    done = subprocess.run(
        [sys.executable, __file__, "--only", "--employees", str(size)], capture_output=True, text=True
    )
    if done.returncode:
        sys.exit(done.stderr)
    return json.loads(done.stdout.splitlines()[-1])


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--employees", type=int, nargs="+", default=[BASE, 10 * BASE])
    parser.add_argument("--only", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.only:
        print(
            json.dumps([*valuation(options.employees[0]), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20])
        )
        return
    first = None
    for size in options.employees:
        seconds, busy, memory = measure(size)
        first = first or busy / size
        line = f"valuation of {size:>9,} employees {seconds:7.1f} s ({busy:.1f} s busy) {memory:5.2f} GB"
        line += f"  {busy / size / first:.2f} of linear"
        if size == BASE:
            line += f"  {seconds / SECONDS:.2f} of the time target, {memory / GIGABYTES:.2f} of the memory target"
        print(line, flush=True)
    close(options.employees[0])


if __name__ == "__main__":
    main()
