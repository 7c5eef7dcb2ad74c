import json
from datetime import date

import numpy as np
import pytest

from calce.actuarial.annuities import annuity_due, insurance, timing_weights
from calce.actuarial.tables import LifeTable
from calce.insurer.valuation.assumptions import Basis
from helpers import CASES
from insurer_helpers import closed, member, policy, quarter_of

SULT = json.loads((CASES / "employer" / "soa_sult_values.json").read_text())


def standard_ultimate_life_table():
    a, b, c = (SULT["makeham"][name] for name in "ABc")
    ages = np.arange(20, 131)
    return LifeTable.from_rates(ages, 1 - np.exp(-a - b * c**ages * (c - 1) / np.log(c)))


@pytest.mark.parametrize("case", SULT["values"], ids=lambda case: f"{case['kind']}-{case['ages']}-{case['term']}")
def test_soa_standard_ultimate_life_table(case):
    status, i = standard_ultimate_life_table().survival(case["ages"], 120).prod(axis=0), SULT["interest"]
    value = {
        "annuity_due": annuity_due(status, i, term=case["term"]),
        "annuity_due_monthly_woolhouse2": annuity_due(status, i, "woolhouse"),
        "insurance": insurance(status, i),
    }[case["kind"]]
    assert value == pytest.approx(case["published"], abs=SULT["tolerance"])


def test_the_insurers_kernel_gives_the_published_values_too():

    pair = (standard_ultimate_life_table(),) * 2
    terms = {"seguro": "RCV", "cuantia_basica": 1 / 13, "tasa_tecnica": SULT["interest"], "base_biometrica": "sult"}
    single = [policy(member("titular", date(2008 - age, 1, 1)), **terms) for age in (60, 61)]
    monthly = closed(quarter_of(single, bases=[Basis("sult", pair, pair)])).valuations[-1]
    assert monthly.titular == pytest.approx([14.4458, 14.1908], abs=SULT["tolerance"])

    # For two lives of one age, the reversionary annuity is the single annuity less the joint one.
    couple = [policy(*(member(role, date(1943, 1, 1)) for role in ("titular", "conyuge")), **terms)]
    quarter = quarter_of(couple, bases=[Basis("sult", pair, pair)], parametros={"fraccionamiento": "anual"})
    yearly = closed(quarter).valuations[-1]
    assert yearly.titular[0] - yearly.survivors[0] / 0.9 == pytest.approx(11.6831, abs=SULT["tolerance"])


def test_twelve_certain_payments_also_at_a_zero_rate():
    v = 1 / 1.035
    assert timing_weights("cierta", [0.035, 0])[0] == pytest.approx([(1 - v) / (12 * (1 - v ** (1 / 12))), 1])


def test_improvement_follows_the_cohort_and_spares_the_last_age():
    table = LifeTable.from_rates([60, 61, 62], [0.1, 0.2, 0.3]).improved(np.full(63, 0.5), 2000)
    assert table.rates(59, 5, 2000).tolist() == [0, 0.05, 0.05, 1, 1]
