import random
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from calce.insurer.valuation.pension import entitled, largest_basic, monthly_pension, pension_to
from insurer.valuation.test_policy_reserves import ADULT, DAY, ISSSTE, KID, SPOUSE, TITULAR, random_policy
from insurer_helpers import member, policy, quarter_of


@pytest.mark.parametrize(
    ("members", "terms", "expected"),
    [
        ([TITULAR, SPOUSE, KID], {"factor_incremento": 1.11}, 1250 * 1.11),
        ([TITULAR], {"pmg": 1200.0}, 1200),
        ([TITULAR], {"seguro": "RT", "porcentaje_incapacidad": 0.6}, 600),
        ([member("conyuge", ADULT, ayuda_asistencial=0.2), KID], {}, 1000 + 180 / 1.1),
        ([member("hijo", date(1983, 4, 1))], {}, 300),
        ([member("hijo", date(1983, 3, 31))], {}, 0),
        ([TITULAR, SPOUSE], ISSSTE, 1000),
        ([member("titular", date(1943, 3, 31)), SPOUSE], ISSSTE, 0),
        ([member("titular", date(1943, 3, 31))], {**ISSSTE, "seguro": "RCV"}, 1000),
        ([KID], ISSSTE, 1000),
    ],
)
def test_a_months_pension(members, terms, expected):
    quarter = quarter_of([policy(*members, **terms)])
    assert monthly_pension(quarter.book, quarter.assumptions, DAY) == pytest.approx([expected])


def solved(quarter, pensions):
    counted = entitled(quarter.book, quarter.assumptions, np.datetime64(DAY))
    return counted, largest_basic(quarter.book, quarter.assumptions, counted, pensions)


def test_where_the_minimum_decides_the_cuantia_is_the_largest_that_fits():
    book = [policy(TITULAR, pmg=1150.0), policy(SPOUSE, pmg=1000.0), policy(SPOUSE, pmg=1000.0, seguro="RT")]
    assert solved(quarter_of(book), np.array([1150.0, 900.0, 900.0]))[1] == pytest.approx([1000, 1000, 2250])


def test_the_solved_cuantia_pays_the_pension_and_a_larger_one_pays_more():
    rng = random.Random(0)
    quarter = quarter_of([random_policy(rng, ["emssa97"]) for _ in range(300)])
    book, counted = quarter.book, solved(quarter, np.zeros(300))[0]
    pensions = pension_to(book, quarter.assumptions, counted)
    basic, paid = solved(quarter, pensions)[1], pensions > 0
    same, more = (
        pension_to(replace(book, policies=replace(book.policies, basic=basic + extra)), quarter.assumptions, counted)
        for extra in (0, 0.01)
    )
    assert same == pytest.approx(pensions, abs=1e-5)
    assert paid.sum() > 200 and (more > pensions + 1e-4)[paid].all()
