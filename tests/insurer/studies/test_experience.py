"""Exposure worked out by hand, and intervals on books that are simulated with a known multiple of the table."""

from dataclasses import replace
from datetime import date
from functools import cache
from math import log

import numpy as np
import pandas as pd
from pytest import approx

from calce.actuarial.experience import credibility, poisson_interval
from calce.actuarial.tables import LifeTable
from calce.core.mapper import inline
from calce.core.periods import month_end
from calce.insurer.studies.experience import findings
from calce.insurer.studies.experience.exposure import Lives, observe
from calce.insurer.valuation.assumptions import Basis
from calce.insurer.valuation.book import NEVER
from insurer_helpers import member, policy, quarter_of

# A made-up table: a thousandth for each year of age.
TABLE = LifeTable(np.append(np.arange(110) / 1000, 1))
OWN = Basis("propia", (TABLE, TABLE), (TABLE, TABLE))
START, END = date(2008, 1, 1), date(2009, 12, 31)
CLOSES = [month_end(START, months - 1) for months in range(0, 25, 3)]


def lives_of(policies):
    quarter = quarter_of([p | {"base_biometrica": "propia"} for p in policies], "2009Q4", bases=[OWN])
    count = len(quarter.book.members.end)
    issued = np.array([p["fecha_emision"] for p in policies], "datetime64[D]")
    return Lives(quarter.book, issued, quarter.assumptions, 1.0, CLOSES, np.full(count, 7), np.full(count, NEVER - 1))


def cells(policies, desde=START, hasta=END):
    lives = lives_of(policies)
    return findings.cells(lives, observe(lives, desde, hasta, inline))


def test_exposure_is_split_at_the_anniversary_and_the_new_year():
    dead = member("titular", date(1935, 1, 1), fecha_baja=date(2009, 5, 10), causa_baja="muerte")
    found = cells([policy(dead, seguro="RCV")]).set_index(["anio", "edad"])
    # Issued on 2005-03-10 at 70. 2008 is a leap year.
    days = {(2008, 72): 69, (2008, 73): 297, (2009, 73): 68, (2009, 74): 61}
    assert found["exposicion"].to_dict() == approx({cell: count / 365.25 for cell, count in days.items()})
    assert found["esperadas"].sum() == approx(sum(-log(1 - age / 1000) * n / 365.25 for (_, age), n in days.items()))
    assert found["reales"].to_dict() == dict.fromkeys(days, 0) | {(2009, 74): 1}


def test_a_child_is_exposed_from_its_entry_until_its_right_ends_and_is_no_death():
    titular = member("titular", date(1960, 1, 1), invalido=True)
    child = member("hijo", date(1984, 7, 1), fecha_alta=date(2008, 7, 1))
    found = cells([policy(titular, child)]).groupby("parentesco")[["exposicion", "reales"]].sum()
    assert found.loc["hijo"].tolist() == approx([365 / 365.25, 0])
    assert found.loc["titular", "exposicion"] == approx(731 / 365.25)


def test_by_amounts_a_life_weighs_its_pension():
    alive, dead = (
        member("titular", date(1935, 1, 1), **exit) for exit in ({}, {"fecha_baja": END, "causa_baja": "muerte"})
    )
    found = cells([policy(alive, seguro="RCV"), policy(dead, seguro="RCV", cuantia_basica=3000.0)])
    whole = findings.summary(found).iloc[0]
    assert whole["razon_monto"] == approx(whole["razon"] * 3000 / 2000, rel=0.002)


def test_the_interval_and_the_credibility_are_the_textbooks():
    # Garwood's limits for 0 and 10, and the 1,082 claims of full credibility.
    assert np.ravel(poisson_interval([0, 10]), "F") == approx([0, 3.689, 4.795, 18.390], abs=5e-4)
    assert credibility([1083, 1082 / 4]) == approx([1, 0.5], abs=1e-3)


def test_the_adjusted_table_multiplies_the_force_of_mortality():
    tables = pd.DataFrame({"base": "propia", "tabla": "no_invalidos", "hombres": [0.1, 1], "mujeres": [0.1, 1]})
    factors = pd.DataFrame([{"base": "propia", "tabla": "no_invalidos", "sexo": "H", "factor": 2.0}])
    assert findings.adjusted(tables, factors)[["hombres", "mujeres"]].to_numpy().tolist() == [[0.19, 0.1], [1, 1]]


AGES = np.resize(np.arange(70, 100), 2100)


@cache
def elderly():
    issued = {"seguro": "RCV", "fecha_emision": date(2005, 1, 1)}
    return lives_of([policy(member("titular", date(2008 - age, 1, 1)), **issued) for age in AGES.tolist()])


def simulated(multiple, seed, delays):
    """Each death is known so many closes later, with the chances in `delays`."""
    lives, random = elderly(), np.random.default_rng(seed)
    first, second = (-multiple * np.log(1 - (AGES + year) / 1000) / 365.25 for year in (0, 1))
    luck = random.exponential(size=len(AGES))
    days = np.where(luck < 366 * first, luck / first, 366 + (luck - 366 * first) / second).astype(int)
    day = np.datetime64(START) + days
    reported = np.searchsorted(np.array(CLOSES, "datetime64[D]"), day) - 1
    reported += random.choice(len(delays), len(AGES), p=delays)
    known = reported < 8
    members = replace(lives.book.members, end=np.where(known, day, NEVER), died=known)
    return replace(lives, book=replace(lives.book, members=members), reported=np.minimum(reported, 7))


def coverage(multiple, delays, books):
    """How often the multiple is in the interval of the reported deaths, and in that with those still to come."""
    held = np.zeros(2)
    for seed in range(books):
        lives = simulated(multiple, seed, delays)
        deaths = findings.deaths(lives, observe(lives, START, END, inline), START, END)
        for place, (low, high) in enumerate([poisson_interval(deaths.inside.sum()), deaths.reporting.interval]):
            held[place] += low <= multiple * deaths.expected.sum() <= high
    return held / books


def test_the_interval_holds_the_true_multiple_though_deaths_come_late():
    reported, whole = coverage(1.25, [0.5, 0.3, 0.2], 100)
    # 95 less three standard deviations of a count in 100.
    assert whole >= 0.88 > reported
