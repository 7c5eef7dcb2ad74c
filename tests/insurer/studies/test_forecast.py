"""Forecasts of a small book, against the close's own run-off and figures worked out here."""

from dataclasses import replace
from datetime import date
from functools import cache

import numpy as np
import pytest
from pytest import approx

from calce.core.errors import InputRefused
from calce.core.mapper import inline
from calce.insurer.feed.plan_settings import PlanSettings
from calce.insurer.feed.plans import scenarios_of
from calce.insurer.rule_sets import NAMES
from calce.insurer.studies.forecast.groups import recent_sales
from calce.insurer.studies.forecast.projection import funds_reconcile, is_the_close, project
from calce.insurer.studies.forecast.start import start_from
from calce.insurer.studies.forecast.verdict import passes, standing
from calce.insurer.studies.stress.scenario import Base
from calce.insurer.valuation.assumptions import built_in_basis
from insurer_helpers import closed, holding, member, policy, quarter_of

TITULAR, SPOUSE = member("titular", date(1950, 1, 1), invalido=True), member("conyuge", date(1955, 1, 1), "M")
BOOK = (
    policy(TITULAR, SPOUSE, member("hijo", date(1995, 1, 1)), benefits=[{"tipo": "renta", "monto": 500.0}]),
    policy(TITULAR, SPOUSE, fecha_emision=date(2007, 9, 1), esquema="nuevo", base_capital="emssa97"),
)
BUSY = {
    "ventas": {"prima": 50_000, "tasa_ofrecida": "3%"},
    "reinversion": {"tasa": "4.5%"},
    "gastos": {"reservas": "0.3%", "prima": "2%"},
    "rendimiento_capital": "2%",
    "impuestos": "30%",
    "dividendos": "50%",
    "escenarios": {
        "longevidad": {"mortalidad": "-15%", "tambien_reservas": True},
        "tasas": {"desde": 2, "reinversion": {"tasa": "1%"}, "reaccion": {"ventas": {"prima": 0}, "aportaciones": 900}},
        "mercado": {"tasa_mercado": "+2%", "degradacion": 1, "inflacion": "+5%"},
    },
}


def base_of(reglas, policies=BOOK, capital=90_000.0, **terms):
    holdings = [holding(4e5, plazo_dias=9000, tasa=0.04), holding(2e5, plazo_dias=700, valuacion="mercado")]
    quarter = quarter_of(list(policies), reglas=reglas, holdings=holdings, capital_garantia=capital, **terms)
    close = closed(quarter, reglas)
    return Base(reglas, quarter, close.closing.figures, close.valuations[-1])


usual = cache(base_of)


def forecast(base, **plan):
    scenarios = scenarios_of(PlanSettings.model_validate(plan), base.quarter)
    start = start_from(base, "cierre", recent_sales(base.quarter), scenarios, inline)
    return {each.name: project(start, inline, each) for each in scenarios}


@pytest.mark.parametrize("reglas", NAMES)
def test_year_zero_is_the_close_and_the_check_can_fail(reglas):
    base = usual(reglas)
    start = start_from(base, "cierre", recent_sales(base.quarter), [], inline)
    assert is_the_close(start, "cierre", base.figures, inline)[0]
    other = {**base.figures, "rmp": replace(base.figures["rmp"], value=base.figures["rmp"].value + 1)}
    assert not is_the_close(start, "cierre", other, inline)[0]


@pytest.mark.parametrize("reglas", NAMES)
def test_with_no_plan_the_reserve_runs_off_and_nothing_is_gained(reglas):
    base = usual(reglas)
    found = forecast(base, anios=30)["base"]
    assert found.course("rmp") == approx(base.valuation.run_off.reserve[:31], abs=0.03)
    assert found.course("resultado_tecnico")[-30:] == [0] * 30


@pytest.mark.parametrize("reglas", NAMES)
def test_own_funds_reconcile_in_every_year_and_scenario(reglas):
    rows = {
        name: [{key: figure.value for key, figure in year.figures.items()} for year in outcome.years]
        for name, outcome in forecast(usual(reglas), **BUSY).items()
    }
    assert len(rows) == 5 and funds_reconcile(rows)[0]
    rows["mercado"][3]["dividendos"] += 0.01
    assert not funds_reconcile(rows)[0]


@pytest.mark.parametrize("rebased", [False, True])
def test_fewer_deaths_leave_more_survivors_and_change_the_basis_only_if_asked(rebased):
    alone = policy(member("titular", date(1938, 1, 1)), seguro="RCV", fecha_emision=date(2005, 3, 10))
    base = base_of("cmg_2009", [alone], parametros={"fraccionamiento": "anual", "mes_aniversario": 0})
    q = built_in_basis().able[0].q

    def annuity(age, factor=1):
        alive = np.cumprod(np.append(1, 1 - np.where(q[age:] < 1, factor * q[age:], 1)))
        return alive @ 1.035 ** -np.arange(len(alive))

    found = forecast(base, anios=2, mortalidad="-20%", tambien_reservas=rebased)["base"].course("rmp")
    survivors = (1 - 0.8 * q[70]) * (1 - 0.8 * q[71])
    assert found[2] / found[0] == approx(survivors * annuity(72, 0.8 if rebased else 1) / annuity(70), rel=1e-6)


def test_sales_expenses_tax_and_dividends_are_those_of_the_plan():
    found = forecast(usual("cusf"), **BUSY)
    before, year = found["base"].years[1:3]
    reserves = sum(each[name].value for each in (before, year) for name in ("rmp", "rrc")) / 2
    assert year["prima_riesgo"].value == approx(50_000, abs=0.02)
    assert year["gastos"].value == approx(0.003 * reserves + 0.02 * 50_000, abs=0.01)
    taxable = year["resultado_antes_impuestos"].value - before["perdidas_fiscales"].value
    assert year["impuestos"].value == approx(0.3 * max(0, taxable), abs=0.01)
    (reacting,) = (each for each in found.values() if each.scenario.reacts_to)
    assert reacting.course("prima_riesgo")[-5:] == approx([50_000, 0, 0, 0, 0], abs=0.02)


def test_the_capital_that_is_named_prevents_the_shortfall():
    plan = {"gastos": {"reservas": "4%"}}
    short = standing(forecast(base_of("cusf", capital=40_000.0), **plan)["base"], "rcs")
    assert short.short is not None and not short.passes
    for more, enough in ((short.needed + 1, True), (short.needed / 2, False)):
        assert standing(forecast(base_of("cusf", capital=40_000 + more), **plan)["base"], "rcs").passes == enough


def test_the_test_is_judged_with_and_without_the_reaction():
    fares = [("base", None, True), ("tasas", None, False), ("tasas con reacción", "tasas", True)]
    assert (passes(fares, with_reaction=False), passes(fares, with_reaction=True)) == (False, True)


@pytest.mark.parametrize(
    ("scenario", "key"),
    [
        ({"desde": 9}, "escenarios.a.desde"),
        ({"degradacion": {"CETES": 1}}, "escenarios.a.degradacion"),
        ({"desde": 3, "reaccion": {"desde": 2}}, "escenarios.a.reaccion.desde"),
        ({"desde": 4, "impuestos": ["1%", "2%", "3%"]}, "escenarios.a.impuestos"),
    ],
)
def test_a_bad_scenario_is_refused_by_its_key(scenario, key):
    with pytest.raises(InputRefused) as refused:
        forecast(usual("cusf"), escenarios={"a": scenario})
    assert [problem.column for problem in refused.value.problems] == [key]
