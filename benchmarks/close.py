"""Time whole closes from CSV to report against their floors, and the commands that must answer at once.

    python benchmarks/close.py [--policies 1000000] [--growth 100000 3000000] [--repeats 3] [--folder DIR]

Each close has a predecessor, so it compares the censuses and analyses the change. Every command is a process of its
own, start-up included. Closes and floors take turns, and the best time of each is kept. `--folder` keeps the feeds.
"""

import argparse
import tempfile

from timing import Insurer, best, calce, python

IMPORTS = "import dagster, duckdb, great_expectations, numba, pandas"
COPY = """
import duckdb, sys
for table in ("polizas", "integrantes"):
    duckdb.sql(f"COPY (FROM '{sys.argv[1]}/{table}.csv') TO '{sys.argv[2]}/{table}.parquet'")
"""
QUICK = (["--help"], ["history"], ["sql", "SELECT * FROM resultados"], ["sql", "SELECT sum(rmp) FROM reserva_poliza"])


def measure(asked, folder):
    small, large = Insurer(folder, 100), Insurer(folder, asked.policies)
    rounds = [
        (python("-c", IMPORTS), small.close(), python("-c", COPY, large.feed, large.root), large.close())
        for _ in range(asked.repeats)
    ]
    imports, little, copy, whole = map(best, zip(*rounds, strict=True))
    controls = sum(seconds for step, seconds in whole.steps.items() if step.endswith("controles"))
    print(f"The imports alone: {imports.seconds:.1f} s. DuckDB's copy: {copy.seconds:.1f} s")
    print(f"100 policies: {little}\n  {little.seconds / imports.seconds:.2f} times the imports (target 1.25)")
    print(f"{asked.policies:,} policies: {whole}")
    print(f"  they add {(whole.seconds - little.seconds) / copy.seconds:.1f} times the copy (targets 8, and 1.5 GB)")
    print(f"  controls add {controls / (whole.seconds - controls):.1%} (target 5%)")
    for arguments in QUICK:
        print(f"calce {' '.join(arguments)}: {best(calce(large.home, *arguments) for _ in range(3)).seconds:.2f} s")
    stress = calce(large.home, "stress", "--verbose")
    print(f"The standard stress: {stress}\n  {stress.seconds / whole.seconds:.1f} closes (target 2)", flush=True)
    for policies in asked.growth:
        print(f"{policies:,} policies: {Insurer(folder, policies).close()}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--policies", type=int, default=1_000_000)
    parser.add_argument("--growth", type=int, nargs="*", default=[100_000, 3_000_000])
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--folder")
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        measure(asked, asked.folder or scratch)


if __name__ == "__main__":
    main()
