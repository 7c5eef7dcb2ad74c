"""How often the controls raise a sound book, and the smallest mistake that each catches.

    python benchmarks/controls.py [--books 200] [--largest 50000]

The books and the mistakes are those of the tests. Sizes are spread evenly on a logarithmic scale. A size of mistake
counts as caught when its control fails on all of five seeded books of 200 policies, or of 600 employees.
"""

import argparse
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

import employer_books as firms
import insurer_books as books

SHARES = (0.005, 0.01, 0.02, 0.03, 0.05, 0.08, 0.12, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1)
TIMES = (1.2, 1.5, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 30)
POINTS = (0.005, 0.01, 0.015, 0.02, 0.025, 0.03, 0.035, 0.04, 0.05, 0.06)


def scaled(column, table):
    return lambda f, x: replace(f, **{table: getattr(f, table).assign(**{column: getattr(f, table)[column] * (1 - x)})})


def with_basis(name, rate, loading):
    def plant(feed, x):
        basis = books.improved(name, rate(x), loading(x))
        return replace(feed, bases=tuple(basis if own.name == name else own for own in feed.bases))

    return plant


def one_stated_pension(feed, x):
    stated = feed.pensions().round(2)
    stated[stated.argmax()] *= 1 + x
    return feed.with_policies(pension_mensual=stated)


def able_titulares(feed, x):
    members = feed.members
    disabled = members.index[(members["parentesco"] == "titular") & (members["invalido"] != "no")]
    chosen = members.index.isin(disabled[: max(1, round(x * len(disabled)))])
    return replace(feed, members=members.assign(invalido=members["invalido"].mask(chosen, "no")))


def extra_deaths(feed, x):
    members = feed.members
    dying = members["poliza"].isin(feed.policies["poliza"][books.some(feed, x)]) & members["fecha_baja"].isna()
    dying &= ~members["poliza"].duplicated() & members["poliza"].isin(feed.last.policies["poliza"])
    day = np.datetime64(feed.period.end)
    changed = {
        "fecha_baja": members["fecha_baja"].mask(dying, day),
        "causa_baja": members["causa_baja"].mask(dying, "muerte"),
    }
    return replace(feed, members=members.assign(**changed))


INSURER = [
    ("pagos_esperados", "ledger too low by", SHARES, lambda f, x: books.ledger_scaled(f, 1 - x)),
    ("pension_poliza", "one pension off by", SHARES, one_stated_pension),
    ("nivel_pension", "amounts times", TIMES, lambda f, x: f.with_amounts(x)),
    ("fecha_cuantia", "share dated at the close", SHARES, books.dated_at_the_close),
    (
        "prima_nuevas",
        "premiums too high by",
        SHARES,
        lambda f, x: f.with_ledger(prima_riesgo=lambda m: m.prima_riesgo * (1 + x)),
    ),
    ("correcciones", "share of policies missing", SHARES, books.missing),
    ("duplicados", "share given twice", SHARES, books.twice),
    ("sexos", "share of families swapped", SHARES, books.sexes_swapped),
    ("censo", "share of disabled titulares marked able", SHARES, able_titulares),
    ("muertes", "share of policies with a death too many", SHARES, extra_deaths),
    ("bases", "capital table loaded by", SHARES, with_basis("capital", lambda x: 0.008, lambda x: 1 + x)),
    ("tasa_real", "inflation in the yields", POINTS, books.nominal_yields),
    ("cartera", "holdings too low by", SHARES, scaled("monto", "holdings")),
]
EMPLOYER = [
    ("nivel_salario", "pay too low by", SHARES[:-1], lambda f, x: f.with_pay(1 - x)),
    ("nomina", "pay too low by", SHARES[:-1], lambda f, x: f.with_pay(1 - x)),
    ("plantilla", "share missing", SHARES[:-1], firms.missing),
    ("duplicados", "share given twice", SHARES, firms.twice),
    ("tasa_descuento", "rate too low by", POINTS, lambda f, x: replace(f, rate=f.rate - x)),
    ("pagos_esperados", "payments times", TIMES, lambda f, x: f.with_payments(x)),
]


def sound_insurer(size, seed):
    """Quarters, rule sets and ways of giving the amounts take turns."""
    terms = {"periodo": ("2025Q3", "2026Q1", "2025Q4", "2026Q2", "2026Q4")[seed % 5], "first": seed % 7 == 0}
    return books.sound(
        size, seed, reglas=("cusf", "cmg_2009")[seed % 2], as_paid=seed % 3 > 0, stated=seed % 4 > 1, **terms
    )


def false_alarms(name, sound, failed, sizes):
    raised, by_code = 0, Counter()
    for seed, size in enumerate(sizes):
        found = failed(sound(int(size), seed))
        raised += bool(found)
        by_code.update(list(found))
        for code, said in found.items():
            print(f"  seed {seed}, {size:,}: {code}: {said}")
    print(
        f"{name}: {raised} of {len(sizes)} sound books of {sizes[0]} to {sizes[-1]:,} raised a control {dict(by_code)}"
    )


def smallest(mistakes, feeds, failed):
    for code, words, sizes, plant in mistakes:
        caught = next((x for x in sizes if all(code in failed(plant(feed, x)) for feed in feeds)), None)
        print(f"  {code:18}{words} {caught}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--books", type=int, default=200)
    parser.add_argument("--largest", type=int, default=50_000)
    asked = parser.parse_args()
    sizes = np.geomspace(50, asked.largest, asked.books).round().astype(int)
    false_alarms("insurer", sound_insurer, books.failed, sizes)
    smallest(INSURER, [books.sound(200, seed) for seed in range(5)], books.failed)
    false_alarms("employer", firms.sound, firms.failed, sizes)
    smallest(EMPLOYER, [firms.sound(600, seed) for seed in range(5)], firms.failed)


if __name__ == "__main__":
    main()
