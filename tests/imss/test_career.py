from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from calce.core.errors import InputRefused
from calce.imss import career, ley97
from calce.imss.entitlement import Motivo
from calce.rules import wages
from calce.rules.edition import first_edition
from calce.rules.parameters import resolve

DAY = date(2024, 12, 31)
RULES = resolve("imss", DAY)
YEARS = np.arange(12)
WORKERS = career.Workers(
    edad=np.array([58.0, 58.0]),
    hombre=np.array([True, False]),
    alta=np.array(["1997-06-30", "1997-07-01"], dtype="datetime64[D]"),
    semanas=np.array([1200.0, 600.0]),
    saldo_afore=np.array([500_000.0, 100_000.0]),
    conyuge=np.array([True, False]),
    hijos=np.array([0, 0]),
    salario=np.array([[1500.0], [400.0]]) * 1.06**YEARS,
)
PATHS = career.Paths(DAY, 248.93 * 1.04**YEARS, 108.57 * 1.04**YEARS, 8.34 * 1.04**YEARS, 132.373)


@pytest.mark.parametrize("fraction", [0, 0.5, 1])
def test_against_a_week_by_week_career(fraction):
    found = career.project(WORKERS, PATHS, RULES, fraction)
    end = int((7 + fraction) * 52)
    weekly_pay = [1500 * 1.06 ** (week // 52) for week in range(end - 250, end)]
    assert found.ley73.salario_topado[0, 7] == pytest.approx(np.mean(weekly_pay))
    assert found.semanas[0, 7] == 1200 + end
    balance, growth = 500_000, (1.04 * 1.04) ** (1 / 52)
    employer = [6.422, 7.513, 8.603, 9.694, 10.784, 11.875, 11.875, 11.875]
    for week in range(end):
        paid = 1500 * 1.06 ** (week // 52) * 365 / 52 * (0.03125 + employer[week // 52] / 100)
        balance = balance * growth + paid * growth**0.5
    assert found.ley97.saldo[0, 7] == pytest.approx(balance, rel=2e-4)


def test_the_offset_is_the_better_law_and_zero_without_a_right():
    found = career.project(WORKERS, PATHS, RULES)
    assert found.pension_mensual[0, 7] == found.ley73.pension_mensual[0, 7] > found.ley97.pension_mensual[0, 7]
    assert (found.ley73.motivo[1] == Motivo.ALTA_POSTERIOR).all()
    # 600 + 52 k weeks first reach those required, 1,000, at k = 8.
    assert found.pension_mensual[1, 7] == 0
    assert found.pension_mensual[1, 8] == found.ley97.pension_mensual[1, 8] > 0


def test_unknown_weeks_and_balance_are_estimated_from_the_first_day():
    unknown = np.full(2, np.nan)
    level = np.ones(12)
    workers = replace(
        WORKERS,
        alta=np.array(["2022-12-31", "2024-12-31"], dtype="datetime64[D]"),
        semanas=unknown,
        saldo_afore=unknown,
        salario=np.full((2, 12), 1000.0),
    )
    found = career.project(workers, career.Paths(DAY, 248.93 * level, 108.57 * level, 8.34 * level, 132.373), RULES)
    assert found.semanas[:, 0].tolist() == [104, 0]
    expected = 365_000 * ((0.03125 + 0.04241) * 1.04**1.5 + (0.03125 + 0.05331) * 1.04**0.5)
    assert found.saldo_inicial == pytest.approx([expected, 0], rel=2e-3)


def test_wages_by_zone_and_their_end():
    assert [wages.minimum_wage(date(year, 6, 30), frontera=True) for year in (2018, 2019)] == [88.36, 176.72]
    assert wages.uma(date(2027, 1, 31)) == 117.31
    assert ley97.last_february(date(2027, 1, 31)) == date(2026, 2, 1)
    for series, day in [(wages.uma, date(2027, 2, 1)), (wages.minimum_wage, date(2027, 1, 1))]:
        with pytest.raises(InputRefused, match="is not known"):
            series(day)


def test_a_plan_may_deduct_the_pension_that_an_early_leaver_will_get_at_60():
    early = career.project(WORKERS, PATHS, RULES, of_age=True)
    at_60 = career.project(replace(WORKERS, edad=np.full(2, 60.0)), PATHS, RULES)
    assert career.project(WORKERS, PATHS, RULES).pension_mensual[0, 0] == 0
    assert early.pension_mensual[0, 0] == at_60.pension_mensual[0, 0] > 0


def test_the_wage_rose_on_the_first_of_december_of_2017():
    days = (date(2017, 11, 30), date(2017, 12, 1), date(2018, 12, 31))
    for frontera in (False, True):
        assert [wages.minimum_wage(day, frontera) for day in days] == [80.04, 88.36, 88.36]
    assert wages.minimum_wage(days[1], edition=first_edition()) == 80.04
