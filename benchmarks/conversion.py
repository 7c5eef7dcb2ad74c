"""Time one conversion scenario, with its solved credits, on copies of the synthetic XYZ census.

    python benchmarks/conversion.py [--employees 5000 50000]

It prints each time, and its ratio to a valuation of the current plan on the same people.
"""

import argparse
import time
from dataclasses import replace
from importlib.resources import files

import numpy as np
import pandas as pd
import yaml

from calce.actuarial.decrements import BOTH, RateTable
from calce.employer.conversion.comparison import compare
from calce.employer.conversion.transition import Transition
from calce.employer.examples import conversion
from calce.employer.feed.settings import EmployerSettings
from calce.employer.plans.plan import Plan
from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.census import from_frame
from calce.employer.valuation.plan_projection import Scheme
from calce.employer.valuation.unit_credit import value
from calce.rules.parameters import resolve

XYZ = files("calce.employer.examples") / "xyz"


def read(name, model):
    return model.model_validate(yaml.safe_load((XYZ / name).read_text(encoding="utf-8")))


def measure(size):
    settings, rules = read("cierre.yaml", EmployerSettings), resolve("patron", conversion.DAY)
    table = pd.read_csv(XYZ / "decrementos.csv").fillna(0).set_index("edad")
    rates = {name: RateTable.from_rows(BOTH, table.index, 0, table[name]) for name in table}
    people = from_frame(conversion.census(), conversion.DAY, rules)
    people = people.take(np.arange(size) % len(people))
    current = Scheme(
        "xyz", read("plan_actual.yaml", Plan), people, Basis(conversion.DAY, settings.hipotesis, rules, rates)
    )
    proposed, rate = replace(current, plan=read("plan_propuesto.yaml", Plan)), settings.hipotesis.tasa_descuento
    transition = Transition(current, proposed, settings.conversion.escenarios["combinacion"], rate)
    started = time.perf_counter()
    value(current, rate)
    valued = time.perf_counter()
    compare(transition, settings.conversion, settings.reemplazo)
    seconds = time.perf_counter() - valued
    print(f"{size:>9,} employees: {seconds:6.1f} s, {seconds / (valued - started):.1f} times a valuation")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--employees", type=int, nargs="+", default=[5_000, 50_000])
    for employees in parser.parse_args().employees:
        measure(employees)
