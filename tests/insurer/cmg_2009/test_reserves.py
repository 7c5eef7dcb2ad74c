"""The 2009 ledgers on reserves chosen by hand. The UDI is flat unless a test says otherwise, so g = H - 1."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from calce.core.errors import InputRefused
from calce.insurer.closing.quarter import Pending
from calce.insurer.valuation.assumptions import Basis, built_in_basis
from insurer_helpers import H, closed, member, monthly_udi, policy, quarter_of

G = H - 1
ONE = [policy(member("titular", date(1950, 1, 1)))]
MILLION = [[1e6]]


def near(expected):
    return pytest.approx(expected, abs=0.02)


def run(periodo="2008Q1", titular=MILLION, survivors=None, rrc=None, policies=ONE, **options):
    return closed(quarter_of(policies, periodo, **options), titular=titular, survivors=survivors, rrc=rrc)


def january(**movement):
    return [movement, {}, {}]


def test_contingency_is_two_percent_of_each_kind_of_benefit():
    result = run(rrc=[[5e4]])
    assert result.months("contingencia_basicos")[-1] == 20_000
    assert result.months("contingencia_adicionales")[-1] == 1000
    assert result["contingencia"] == 21_000


@pytest.mark.parametrize(
    ("due", "paid", "counts"),
    [
        ("2008-03-31", "9999-12-31", True),
        ("2008-04-01", "9999-12-31", False),
        ("2007-04-01", "9999-12-31", True),
        ("2007-03-31", "9999-12-31", False),
        ("2008-01-15", "2008-04-01", True),
        ("2008-01-15", "2008-03-31", False),
    ],
)
def test_ropc_holds_what_is_due_unpaid_and_under_a_year_old(due, paid, counts):
    pending = Pending(np.array([due], "datetime64[D]"), np.array([paid], "datetime64[D]"), np.array([70.0]))
    assert run(pending=pending)["ropc"] == 70 * counts


@pytest.mark.parametrize(("paid", "binds"), [(5000, "cap"), (12_500, "experience"), (20_000, "floor")])
def test_favourable_claims_lie_between_zero_and_five_percent_of_expected(paid, binds):
    result = run(survivors=[[1e6], [99e4], [99e4], [99e4]], months=january(pagos_muerte=paid), balances={"rme": 500})
    expected = (1e6 - paid / 2) * G + 1e4
    sfea = {"cap": 0.05 * expected, "experience": expected - paid, "floor": 0}[binds]
    assert result.months("sfea")[0] == near(sfea)
    assert result.months("rme")[0] == near(500 + sfea + (500 + sfea / 2) * G)


def test_a_later_first_close_counts_from_december_only_if_it_has_the_year_to_date():
    udi = monthly_udi(0.01)
    without = run("2008Q3", balances={"rme": 1e4}, udi=udi)
    assert without["rme"] == near(1e4 * (1.01 * H) ** 3)
    assert "stands for December" in without.warnings
    known = {"rme": 1e4, "rme_diciembre": 9000, "siniestralidad_esperada": 4000, "siniestralidad_real": 3900}
    result = run("2008Q3", balances=known, udi=udi)
    assert result["rme"] == near(9100 + 9050 * ((1.01 * H) ** 9 - 1))
    assert "stands for December" not in result.warnings
    assert "resultado_tecnico, the yields and the yearly sums of additional benefits count only from" in result.warnings


def test_the_stand_in_december_holds_for_the_rest_of_its_year_and_no_longer():
    third = run("2008Q3", balances={"rme": 1e4})
    fourth = run("2008Q4", opening=third.opening)
    assert fourth["rme"] == near(1e4 * H**6)
    following = run("2009Q1", opening=fourth.opening)
    assert following.months("rme_diciembre") == [fourth["rme"]] * 3
    assert following["rme"] == near(1e4 * H**9)


def test_rme_accumulates_through_2012_and_then_runs_off_policy_by_policy():
    own = Basis("own", built_in_basis().able, built_in_basis().able)
    book = {"policies": [*ONE, *ONE, {**ONE[0], "base_biometrica": "own"}], "bases": [own]}
    last = run("2012Q4", titular=[[3e5, 1e5, 6e5]], balances={"rme": 8000 / H**3}, **book)
    assert last["rme"] == near(8000)
    assert last.shares is None

    # The first policy's reserve falls by a tenth and the second's doubles; the third is not on the 1997 tables.
    first = run("2013Q1", titular=[[27e4, 2e5, 6e5]], opening=last.opening, **book)
    assert first.shares == near([5400, 2000 * H, 0])
    assert first["rme"] == near(5400 + 2000 * H)
    assert first["contingencia"] == 0.02 * 107e4

    second = run("2013Q2", titular=[[0, 2e5, 6e5]], opening=first.opening, **book)
    assert second["rme"] == near(2000 * H)
    assert second.months("rme_liberada")[0] == near(first["rme"] * H - 2000 * H)
    moved = second.months("resultado_tecnico")[0] - first["resultado_tecnico"]
    assert moved == near(107e4 * G + 27e4 + first["rme"] * H - 2000 * H)


def test_the_rme_switch_may_fall_inside_a_quarter():
    falling = [[1e6], [1e6], [5e5], [5e5]]
    result = run(titular=falling, balances={"rme": 1000}, parametros={"fin_acumulacion_rme": "2008-01-31"})
    assert result.months("rme") == near([1000 * H, 500 * H, 500 * H])


@pytest.mark.parametrize("market", [G - 0.001, G + 0.001])
def test_only_a_market_above_the_technical_rate_feeds_the_basic_fluctuation_reserve(market):
    result = run(months=january(tasa_mercado=market, prima_riesgo=5e4, pagos=1e4), udi=monthly_udi(0.01))
    assert result.months("rfi_basica")[0] == near(0.15 * 1_040_000 * 1.01 * 0.001 * (market > G))


@pytest.mark.parametrize("opening", [3500, 3600])
def test_what_passes_the_cap_goes_to_the_fund_but_not_from_additional_benefits(opening):
    result = run(rrc=MILLION, balances={"rfi_basica": opening, "rfi_basica_adicionales": opening})
    cap = 0.10 * 0.035 * 1_020_000
    assert result.months("rfi_basica")[0] == result.months("rfi_basica_adicionales")[0] == near(min(opening * H, cap))
    assert result.months("fondo_especial")[0] == near(20_000 * G + max(0, opening * H - cap))


@pytest.mark.parametrize(("income", "additional"), [(2000, None), (4000, None), (4000, 100), (4000, 1000)])
def test_december_adds_a_quarter_of_any_excess_income(income, additional):
    month = {"rendimiento": income, "rendimiento_adicional": additional}
    result = run("2008Q4", rrc=[[1e5]], months=[month] * 3, balances={"rfi_adicional": 50})
    excess = max(0, income - 1_020_000 * G) + max(0, (additional or 0) - 102_000 * G)
    assert result.months("rfi_adicional_sin_tope") == near([50, 50, 50 + 0.25 * 3 * excess])


def test_deflation_adds_nothing_for_additional_benefits_whose_income_is_not_given():
    result = run("2008Q4", rrc=[[1e5]], months=[{"rendimiento": -1e6}] * 3, udi=monthly_udi(-0.01))
    assert result["rfi_adicional_sin_tope"] == 0


def test_other_quarters_add_nothing_to_the_additional_fluctuation_reserve():
    assert run("2008Q3", months=[{"rendimiento": 1e5}] * 3)["rfi_adicional_sin_tope"] == 0


@pytest.mark.parametrize("returned", [10, 1000])
def test_the_release_of_contingency_is_never_negative(returned):
    month = {"prima_riesgo": 2e4, "pagos_vencidos": 500, "devolucion_contingencia": returned}
    result = run(titular=[[1e6], [101e4], [101e4], [101e4]], months=january(**month))
    freed = 0.02 * (1e6 * H + 2e4 * (1 + G / 2) - 101e4 + 500)
    assert result.months("fondo_especial")[0] == near(max(0, freed - returned))
    assert result["fondo_especial"] == near(max(0, freed - returned) + 2 * 0.02 * 101e4 * G)


def test_contributions_fall_due_after_20_days_and_30_in_december():
    result = run("2008Q4")
    months, _ = result.rules.fund(result.quarter, result.closing.figures)
    assert [month.due for month in months] == [date(2008, 11, 20), date(2008, 12, 20), date(2009, 1, 30)]


def test_a_drawn_contingency_reserve_is_made_whole_before_the_fund_gets_anything():
    release = 20_000 * G
    result = run(months=january(disposicion_contingencia=130))
    assert result.months("contingencia_dispuesta") == near([130 - release, 130 - 2 * release, 0])
    assert result.months("contingencia") == near([20_000 - 130 + release, 20_000 - 130 + 2 * release, 20_000])
    assert result.months("fondo_especial") == near([0, 0, 3 * release - 130])


def test_a_drawn_balance_carries_to_the_next_quarter():
    first = run(balances={"contingencia_dispuesta": 1000})
    second = run("2008Q2", opening=first.opening)
    assert second["contingencia_dispuesta"] == near(1000 - 6 * 20_000 * G)
    assert second["fondo_especial"] == 0


def test_a_drawn_fluctuation_reserve_overflows_again_only_at_its_cap():
    result = run(months=january(disposicion_rfi=25), balances={"rfi_basica": 3570})
    assert result.months("rfi_basica") == near([3570 * H - 25, (3570 * H - 25) * H, 3570])
    assert result.months("excedente_rfi") == near([0, 0, (3570 * H - 25) * H**2 - 3570])


@pytest.mark.parametrize(("column", "most"), [("disposicion_rfi", 100 * H), ("disposicion_contingencia", 20_000 * H)])
def test_no_more_can_be_drawn_than_there_is(column, most):
    run(months=january(**{column: most - 0.02}), balances={"rfi_basica": 100})
    with pytest.raises(InputRefused, match=f"{column}: in 2008-01 it exceeds the reserve by 1.0"):
        run(months=january(**{column: most + 1}), balances={"rfi_basica": 100})


@pytest.mark.parametrize("paid", [5000, 50_000])
def test_the_fund_could_cover_only_a_technical_loss_beyond_contingency(paid):
    result = run("2008Q4", months=[{}, {}, {"pagos": paid}])
    outcome = (3e6 - paid / 2) * G - paid
    assert result["resultado_tecnico"] == near(outcome)
    assert result["apoyo_maximo_tecnico"] == near(max(0, -outcome - 20_000))


@pytest.mark.parametrize(
    ("rfi", "market", "own", "lacking"),
    [(0, 0.01, 0.02, 0.015), (0, 0.03, 0.02, 0.005), (0, 0.01, 0.04, 0), (3000, 0.034, 0.02, 0)],
)
def test_the_fund_could_cover_a_low_yield_once_the_fluctuation_reserve_is_spent(rfi, market, own, lacking):
    month = {"tasa_mercado": (1 + market) ** (1 / 12) - 1, "rendimiento": 1_020_000 * ((1 + own) ** (1 / 12) - 1)}
    result = run("2008Q4", months=[month] * 3, balances={"rfi_basica": rfi})
    assert result["apoyo_maximo_financiero"] == near(1e6 * lacking)


def test_given_opening_reserves_replace_the_first_valuation():
    result = run(balances={"rmp": 11e5})
    assert result.months("liberacion")[0] == near(0.02 * (11e5 * H - 1e6))
    assert "saldos_iniciales.rmp is 1,100,000.00, and the census gives 1,000,000.00" in result.warnings
    assert not run(balances={"rmp": 1_009_000}).warnings


def test_the_opening_drawing_cannot_exceed_the_reserve_nor_a_later_fall_make_it_negative():
    with pytest.raises(InputRefused, match="contingencia_dispuesta: it exceeds"):
        run(balances={"contingencia_dispuesta": 20_001})
    returned = january(devolucion_contingencia=10_000)
    assert (
        run(titular=[[1e6], *[[5e5]] * 3], months=returned, balances={"contingencia_dispuesta": 20_000})["contingencia"]
        == 0
    )


def test_a_drawing_that_met_a_loss_does_not_add_to_what_the_fund_could_give():
    result = run("2008Q4", months=[{}, {}, {"pagos": 50_000, "disposicion_contingencia": 15_000}])
    assert result["apoyo_maximo_tecnico"] == near(50_000 - (3e6 - 25_000) * G - 20_000)


def test_additional_income_for_part_of_the_year_is_warned_of():
    assert "only part of the year" in run("2008Q4", months=[{}, {}, {"rendimiento_adicional": 1}]).warnings
    assert "only part of the year" not in run("2008Q4", months=[{"rendimiento_adicional": 1}] * 3).warnings


def test_the_1997_tables_share_the_rme_under_any_name_and_a_departed_policy_takes_its_share_away():
    school = Basis("school", built_in_basis().able, built_in_basis().disabled, np.full(25, 0.1))
    book = {"policies": [*ONE, {**ONE[0], "base_biometrica": "school"}], "bases": [school], "titular": [[1e5, 3e5]]}
    last = run("2012Q4", balances={"rme": 8000 / H**3}, **book)
    assert run("2013Q1", opening=last.opening, **book).shares == near([2000, 6000])
    assert run("2013Q1", opening=replace(last.opening, departed_1997=4e5), **book).shares == near([1000, 3000])
