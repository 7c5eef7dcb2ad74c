"""Time a parallel run, a forecast and a pricing against closes of the same synthetic insurer.

    python benchmarks/studies.py [--policies 200000] [--folder DIR]

The other system differs at random on 5% of the policies, so every cause is tried on each of them. The forecast is
the plan that `calce init` writes: five years of a base and three adverse scenarios.
"""

import argparse
import tempfile

import numpy as np
import pandas as pd
from timing import Insurer, best, calce

from calce import Home
from calce.insurer.examples import plan


def their_reserves(insurer):
    theirs, dice = Home(insurer.home).table("reserva_poliza", "2025Q2")[["poliza", "rmp"]], np.random.default_rng(1)
    apart = dice.normal(1, 0.05, len(theirs)) ** (dice.random(len(theirs)) < 0.05)
    theirs.assign(rmp=(theirs["rmp"] * apart).round(2)).to_csv(path := insurer.root / "reservas.csv", index=False)
    return path


def prospects(folder, count):
    dice, ids = np.random.default_rng(1), np.arange(count)
    folder.mkdir(exist_ok=True)
    policies = {"poliza": ids, "seguro": "IV", "fecha_emision": "2025-06-15", "pmg": 3600, "tasa_tecnica": 0.035}
    pd.DataFrame(policies | {"cuantia_basica": dice.uniform(3000, 20_000, count).round(2)}).to_csv(
        folder / "polizas.csv", index=False
    )
    family = [("titular", "H", 1965, "si"), ("conyuge", "M", 1968, "no"), ("hijo", "M", 2008, "no")]
    members = [
        (policy, number, role, sex, f"{year + dice.integers(12)}-{dice.integers(1, 13):02}-15", disabled)
        for policy in ids
        for number, (role, sex, year, disabled) in enumerate(family[: 1 + policy % 3], 1)
    ]
    columns = ["poliza", "integrante", "parentesco", "sexo", "fecha_nacimiento", "invalido"]
    pd.DataFrame(members, columns=columns).to_csv(folder / "integrantes.csv", index=False)
    return folder


def measure(policies, folder):
    small, large = Insurer(folder, 100), Insurer(folder, policies)
    little, whole = (best(insurer.close() for _ in range(2)) for insurer in (small, large))
    print(f"A close of 100 policies: {little.seconds:.1f} s. Of {policies:,}: {whole.seconds:.1f} s")
    plan.write(large.root)
    terms = "--rendimiento", "4.5%", "--retorno", "10%"
    for name, home, arguments, against, target in (
        ("reconcile", large.home, ["2025Q2", their_reserves(large)], whole, 3),
        ("forecast", large.home, [large.root / "pronostico.yaml"], whole, 3),
        ("price", small.home, [prospects(small.root / "prospectos", 1000), *terms], little, 1),
    ):
        timed = calce(home, name, *arguments, "--verbose")
        print(f"{name}: {timed}\n  {timed.seconds / against.seconds:.2f} closes (target {target})", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--policies", type=int, default=200_000)
    parser.add_argument("--folder")
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        measure(asked.policies, asked.folder or scratch)


if __name__ == "__main__":
    main()
