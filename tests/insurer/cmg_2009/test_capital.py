"""Cover, DAC and CMG on a reserve of 1,000,000, whose base_inversion is 1,020,000."""

from datetime import date

import numpy as np
import pytest

from calce.insurer.holdings.mismatch import Gap, identity_error, weighted_charge, weights_from_supply
from calce.insurer.holdings.portfolio import project
from insurer_helpers import closed, holding, member, monthly_udi, policy, portfolio_of, quarter_of

ONE = [policy(member("titular", date(1950, 1, 1)))]
AMPLE = [holding(2e6, corto_plazo=True)]


def near(expected):
    return pytest.approx(expected, abs=0.02)


def run(holdings, **options):
    return closed(quarter_of(ONE, holdings=holdings, **options), titular=[[1e6]])


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ({"tasa": 0.05, "plazo_dias": 730}, [100, 105, 110.25, 110.25 * 1.01]),
        ({"tasa": 0.05, "plazo_dias": 730, "valuacion": "mercado"}, [100, 103.5, 108.675, 108.675 * 1.01]),
        ({"tasa": 0.03, "plazo_dias": 730, "valuacion": "mercado"}, [100, 103, 106.09, 106.09 * 1.01]),
        (
            {"tasa": 0.05, "plazo_dias": 73, "valuacion": "mercado"},
            [100, *(100 * 1.035**0.2 * 1.01 ** (k - 0.2) for k in (1, 2, 3))],
        ),
    ],
)
def test_a_holding_earns_its_rate_then_the_reinvestment_rate(terms, expected):
    assert project(portfolio_of([holding(100, **terms)]), 3, 0.035, np.array([0.01])).total == pytest.approx(expected)


def test_a_holdings_own_reinvestment_rate_beats_the_parameter():
    matured = [holding(100, plazo_dias=0, tasa_reinversion=0.03), holding(100, plazo_dias=0)]
    assert run(matured, parametros={"tasa_reinversion": "1%"}).closing.assets.value[:, 1] == pytest.approx([103, 101])


def test_a_maturity_date_counts_days_from_the_close():
    found = portfolio_of([holding(1, plazo_dias=None, fecha_vencimiento=date(2009, 3, 31))], date(2008, 3, 31))
    assert found.days.tolist() == [365]


def test_steps_may_be_negative_unless_the_running_maximum_is_asked_for():
    gap, weights = Gap(np.full(4, 100.0), np.array([110.0, 130, 90, 135])), np.array([1, 0.5, 0.2])
    assert weighted_charge(gap, 0.1, weights).capital == pytest.approx(20 / 1.1 - 15 / 1.21 + 7 / 1.331)
    assert weighted_charge(gap, 0.1, weights, running_maximum=True).capital == pytest.approx(20 / 1.1 + 1 / 1.331)
    assert weighted_charge(Gap(np.zeros(2), np.array([9.0, 1])), 0.1, np.ones(1)).capital == 0


def test_the_chosen_method_feeds_capital():
    book, holdings = [{**ONE[0], "tasa_tecnica": 0.05}], [holding(1e5, tasa=0.06)]
    results = [
        closed(quarter_of(book, holdings=holdings, parametros=parametros))
        for parametros in ({}, {"metodo_dac": "transitorio"}, {"pasos_descalce": "maximo_acumulado"})
    ]
    assert results[0]["dac_exacto"] > results[0]["dac_transitorio"] + 100
    for result, name in zip(results, ("dac_exacto", "dac_transitorio", "dac_maximo_acumulado"), strict=True):
        assert result["r2"] == near(0.04 * result["rmp"] + result[name])


def test_the_reconciliation_notices_a_run_off_that_does_not_add_up():
    result = closed(quarter_of(ONE, holdings=AMPLE))
    exact, transitory = (result.closing.mismatch.charges[name].gap for name in ("exacto", "transitorio"))
    wrong = Gap(exact.assets, exact.liabilities + np.array([0, 0, 1, 0]))
    assert identity_error(wrong, transitory, 0.035, result.valuations[-1].run_off, 0.02) == pytest.approx(1)


def test_weights_come_from_the_supply_of_each_maturity_and_longer():
    assert weights_from_supply(np.array([1.0, 3]), np.array([30.0, 20]), 200).tolist() == [0.25, 0.1, 0.1]


@pytest.mark.parametrize(("foreign", "counted"), [(101_000, 101_000), (103_000, 102_000)])
def test_foreign_holdings_cover_up_to_a_tenth_but_all_bear_credit_risk(foreign, counted):
    result = run([holding(5e5), holding(foreign, moneda="USD", grupo_credito="V")])
    assert result["faltante_total"] == result["faltante_indizado"] == 520_000 - counted
    assert result["riesgo_credito"] == near(0.12 * foreign)
    assert result["activo_inicial"] == 5e5 + foreign


def test_shortfalls_stop_at_zero_and_an_ineligible_holding_counts_nowhere():
    result = run([holding(1_020_001, indizado=False), holding(9e6, afecto=False, grupo_credito="V", corto_plazo=True)])
    assert (result["faltante_total"], result["faltante_indizado"], result["faltante_liquidez"]) == (0, 1_020_000, 1200)
    assert result["r11"] == near(0.065 * 1_021_200)
    assert result["activo_inicial"] == 1_020_001


@pytest.mark.parametrize(
    ("terms", "cover"),
    [({"plazo_dias": 365}, 500), ({"plazo_dias": 366}, 0), ({"corto_plazo": True}, 500), ({"cupones_12m": 40.0}, 40)],
)
def test_liquidity(terms, cover):
    months = [{}, {}, {"pagos": 300, "aguinaldos": 100}]
    result = run([holding(500, **terms)], months=months, refunds={date(2007, 12, 31): 1000}, udi=monthly_udi(0.01))
    assert result["faltante_liquidez"] == near(0.06 * 20_000 + 13 * 200 + 1000 * 1.01**3 - cover)


def test_each_credit_group_and_the_foreign_shortfall_have_their_charge():
    groups = [holding(1000 * 10**n, grupo_credito=group) for n, group in enumerate(["I", "II", "III", "IV", "V"])]
    result = run(AMPLE + groups, parametros={"faltante_extranjera": 50})
    assert result["r11"] == near(160 + 4000 + 80_000 + 1_200_000 + 4)


@pytest.mark.parametrize(("opening", "capped"), [(5900, 5900), (6100, 6000)])
def test_the_additional_fluctuation_reserve_is_capped_at_15_percent_of_rbs_and_carried_so(opening, capped):
    result = run(AMPLE, balances={"rfi_adicional": opening}, capital_garantia=50_000)
    assert result["rbs"] == 40_000
    assert result["rfi_adicional"] == result.opening.balances["rfi_adicional"] == capped
    assert result["base_inversion"] == 1_020_000 + opening
    assert result["cmg"] == 20_000 - capped
    assert result["margen_solvencia"] == 30_000 + capped


def test_contingency_and_additional_fluctuation_deduct_at_most_four_percent_and_cmg_stops_at_zero():
    result = run(AMPLE, parametros={"tasa_contingencia": 0.05})
    assert (result["deducciones"], result["cmg"]) == (40_000, 0)


@pytest.mark.parametrize(("rate", "dac_is_larger"), [(0.0, True), (0.0349, False)])
def test_basic_fluctuation_deducts_at_most_the_dac(rate, dac_is_larger):
    result = run([holding(1_020_000, tasa=rate)], balances={"rfi_basica": 5000})
    assert result["rfi_basica"] == 3570
    assert (result["dac"] > 3570) == dac_is_larger
    assert result["deducciones"] == near(20_000 + (3570 if dac_is_larger else result["dac"]))
