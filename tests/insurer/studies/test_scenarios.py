"""Shocks, trades and searches on small books, against figures worked out here."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from pytest import approx

from calce.actuarial.tables import LifeTable
from calce.core.errors import InputRefused
from calce.core.mapper import LOCAL
from calce.insurer.rule_sets import NAMES
from calce.insurer.studies.stress.holdings import ordered, price_ratio
from calce.insurer.studies.stress.outcome import evaluate
from calce.insurer.studies.stress.purchase import cheapest_purchase
from calce.insurer.studies.stress.reverse import REACH, breaking_shock
from calce.insurer.studies.stress.scenario import Base, Regime, Scenario, Shock, Trades
from calce.insurer.studies.stress.shocks import shocked_table
from calce.insurer.valuation.assumptions import Basis, built_in_basis
from insurer_helpers import closed, holding, member, policy, portfolio_of, quarter_of

TITULAR = member("titular", date(1950, 1, 1), invalido=True)
SPOUSE, CHILD = member("conyuge", date(1955, 1, 1), "M"), member("hijo", date(1995, 1, 1))
ASCENDANT = member("ascendiente", date(1930, 1, 1), "M")
FAMILY = policy(TITULAR, SPOUSE, CHILD, benefits=[{"tipo": "renta", "monto": 500.0}])
NEW = {"esquema": "nuevo", "base_capital": "emssa97"}
COMPOUNDING = {"proyeccion_activos": "acumulada"}
RICH = [holding(1e6)]


def base_of(policies=(FAMILY,), reglas="cmg_2009", holdings=RICH, capital_garantia=50_000.0, **terms):
    quarter = quarter_of(list(policies), reglas=reglas, holdings=holdings, capital_garantia=capital_garantia, **terms)
    close = closed(quarter, reglas)
    return Base(reglas, quarter, close.closing.figures, close.valuations[-1])


def stressed(base, trades=None, downgrade=None, **shock):
    return evaluate(base, LOCAL, Scenario("prueba", "", Shock(**shock), downgrade, trades or Trades()))


def moved(base, outcome, name):
    return outcome[name] - base.figures[name].value


def own_basis(name, factor=1.0, improvement=None):
    """The 1997 tables with their rates multiplied here, and not by the code under test."""

    def tables(pair):
        scaled = [LifeTable(table.q * factor) for table in pair]
        return tuple(t if improvement is None else t.improved(np.full(200, improvement), 2000) for t in scaled)

    return Basis(name, tables(built_in_basis().able), tables(built_in_basis().disabled))


@pytest.mark.parametrize("reglas", NAMES)
def test_a_zero_shock_equals_the_base(reglas):
    base = base_of(
        reglas=reglas, holdings=[holding(9e4, valuacion="mercado", cupones_12m=900.0)], balances={"rme": 7e3}
    )
    outcome = stressed(base, Trades(sold=np.zeros(1)), np.zeros(1, dtype=np.int64))
    shared = outcome.figures.keys() & base.figures.keys()
    assert {"rmp", "base_inversion", "margen_solvencia"} < shared
    assert {name: outcome[name] for name in shared} == {name: base.figures[name].value for name in shared}
    assert outcome["perdida"] == 0


BENEFITS = {
    "IV": ("rmp", policy(TITULAR)),
    "RT": ("rmp", policy(TITULAR, seguro="RT")),
    "RCV": ("rmp", policy(member("titular", date(1940, 1, 1)), seguro="RCV")),
    "viudez": ("rmp", policy(SPOUSE)),
    "orfandad": ("rmp", policy(CHILD)),
    "ascendientes": ("rmp", policy(ASCENDANT)),
    "incremento": ("rrc", policy(TITULAR, SPOUSE, benefits=[{"tipo": "incremento", "monto": 0.1}])),
    "renta": ("rrc", policy(TITULAR, benefits=[{"tipo": "renta", "monto": 900.0}])),
    "vida": ("rrc", policy(TITULAR, benefits=[{"tipo": "vida", "monto": 9e4}])),
    "dotal": ("rrc", policy(TITULAR, benefits=[{"tipo": "dotal", "monto": 9e4, "fecha_fin": date(2030, 3, 10)}])),
}


@pytest.mark.parametrize("reglas", NAMES)
@pytest.mark.parametrize("kind", BENEFITS)
def test_mortality_and_improvement_reach_every_kind_of_benefit(kind, reglas):
    reserve, one = BENEFITS[kind]
    base = base_of([one], reglas)
    terms = {"parametros": {"base_anterior": "propia"}} if reglas == "cusf" else {}
    expected = base_of([{**one, "base_biometrica": "propia"}], reglas, bases=[own_basis("propia", 0.8)], **terms)
    lighter, improving = stressed(base, mortalidad=-0.2), stressed(base, mejora=0.02)
    assert lighter[reserve] == approx(expected.figures[reserve].value, abs=0.011)
    # Longer lives cost more, except where the benefit is paid on death.
    sign = -1 if kind in ("vida", "dotal") else 1
    assert sign * moved(base, lighter, reserve) > 1
    assert sign * moved(base, improving, reserve) > 1


def test_mortality_reaches_the_table_of_the_incapacitados():
    def base(factor):
        basis = replace(own_basis("propia"), incapacitated=own_basis("propia", factor).able)
        return base_of(
            [policy(member("titular", date(1960, 1, 1)), seguro="RT", base_biometrica="propia")], bases=[basis]
        )

    assert stressed(base(1), mortalidad=-0.25).figures["rmp"].value == pytest.approx(base(0.75).figures["rmp"].value)


def test_mortality_reaches_the_offer_and_capital_bases():
    book = [policy(TITULAR, SPOUSE, esquema="nuevo", base_biometrica="a", base_oferta="b", base_capital="c")]

    def bases(factor):
        return [own_basis(name, factor * level, 0.01) for name, level in (("a", 1), ("b", 0.9), ("c", 0.6))]

    outcome = stressed(base_of(book, "cusf", bases=bases(1)), mortalidad=-0.25)
    expected = base_of(book, "cusf", bases=bases(0.75)).figures
    assert expected["rc_spt"].value > 0
    for name in ("rmp", "contingencia_imss", "rc_spt"):
        assert outcome[name] == approx(expected[name].value, abs=0.011)


@pytest.mark.parametrize("own", [None, 0.01])
def test_extra_improvement_starts_in_the_closing_year(own):
    table = shocked_table(own_basis("", improvement=own).able[0], Shock(mejora=0.02), 2008)
    q, k = built_in_basis().able[0].q[60:63], np.arange(3)
    assert table.rates(60, 3, 2008) == approx(q * (1 - (own or 0)) ** (8 + k) * 0.98**k, rel=1e-12)


@pytest.mark.parametrize("change", [-0.005, 0.005])
@pytest.mark.parametrize("reglas", NAMES)
def test_a_technical_rate_moves_past_the_rules_that_fix_or_cap_it(reglas, change):
    base = base_of([FAMILY, {**FAMILY, **NEW, "tasa_tecnica": 0.04}], reglas)
    booked, outcome = base.valuation.book.policies, stressed(base, tasa_tecnica=change)
    same_ages = {"parametros": {"mes_aniversario": base.quarter.settings["mes_aniversario"]}}
    for name, rates in (("rmp", booked.rate), ("rrc", booked.additional_rate)):
        expected = base_of([{**FAMILY, "tasa_tecnica": rate + change} for rate in rates], **same_ages)
        assert outcome[name] == approx(expected.figures[name].value, abs=0.021)


@pytest.mark.parametrize("reglas", NAMES)
@pytest.mark.parametrize("change", [-0.3, 0.3])
def test_a_mortality_shock_goes_to_capital_and_not_through_the_ledgers(reglas, change):
    base = base_of(reglas=reglas, balances={"rme": 5000.0})
    outcome = stressed(base, mortalidad=change)
    assert [moved(base, outcome, name) for name in ("rme", "fondo_especial", "resultado_tecnico")] == [0, 0, 0]
    rise = 1.02 * (moved(base, outcome, "rmp") + moved(base, outcome, "rrc"))
    assert abs(rise) > 1000
    assert moved(base, outcome, "base_inversion") == approx(rise, abs=0.011)
    assert moved(base, outcome, "capital_garantia") == approx(-rise, abs=0.011)


@pytest.mark.parametrize("change", [-0.3, 0.3])
def test_a_loss_or_gain_counts_once_when_cover_is_short(change):
    silent = {"cargo_faltante_indizado": 0, "cargo_faltante_liquidez": 0, "cargo_reservas": 0}
    base = base_of(holdings=[holding(1e5)], parametros=silent, weights=np.zeros(3))
    outcome = stressed(base, mortalidad=change)
    assert min(base.figures["faltante_total"].value, outcome["faltante_total"], abs(outcome["perdida"])) > 1000
    assert moved(base, outcome, "margen_solvencia") == approx(-outcome["perdida"], abs=0.021)


def test_other_rules_say_how_many_policies_they_put_on_other_terms():
    base = base_of([policy(TITULAR), policy(TITULAR, tasa_tecnica=0.03), FAMILY])
    regime = Regime("cusf", quarter_of([FAMILY], reglas="cusf").settings, base.quarter.weights)
    warnings = evaluate(base, LOCAL, Scenario("prueba", "", regime=regime)).warnings
    assert sum(str(warning).endswith("rates or tables: 2") for warning in warnings) == 1


def test_inflation_lifts_the_reserves_and_only_the_indexed_holdings():
    base = base_of(holdings=[holding(1e5), holding(9e5, indizado=False, moneda="MXN")], balances={"rme": 5000.0})
    outcome = stressed(base, inflacion=0.1)
    for name in ("rmp", "rrc", "rme", "contingencia"):
        assert outcome[name] == approx(1.1 * base.figures[name].value, abs=0.03)
    assert outcome["resultado_inversiones"] == 1e4


def test_a_bond_is_repriced_on_its_own_cash_flows():
    bonds = portfolio_of([holding(100, tasa=0.04, plazo_dias=3650, cupones_12m=coupon) for coupon in (4.0, 0.0)])
    at_par = sum(4 / 1.05**k for k in range(1, 11)) + 100 / 1.05**10
    assert price_ratio(bonds, 0.01) == approx([at_par / 100, (1.04 / 1.05) ** 10])


def test_a_holding_kept_to_maturity_meets_the_market_only_when_sold():
    terms = {"tasa": 0.04, "plazo_dias": 730}
    base = base_of(holdings=[holding(1e6, valuacion="mercado", **terms), holding(2e6, **terms)])
    fall = (1.04 / 1.06) ** 2 - 1
    assert stressed(base, tasa_mercado=0.02)["resultado_inversiones"] == approx(1e6 * fall, abs=0.011)
    sold = stressed(base, Trades(sold=np.array([0, 0.5])), tasa_mercado=0.02)
    assert moved(base, sold, "capital_garantia") == approx(2e6 * fall, abs=0.021)
    before, after = 1e6 * 1.035 * 1.04 + 2e6 * 1.04**2, 1e6 * (1 + fall) * (1.035 * 1.06 + 1) + 1e6 * 1.04**2
    assert sold.gap.assets[3] - stressed(base).gap.assets[3] == approx(after - before)


@pytest.mark.parametrize(("reglas", "rate"), [("cmg_2009", [0.0, 0.02]), ("cusf", [0.005, 0.005])])
def test_reinvestment_moves_the_default_and_each_holdings_own_rate(reglas, rate):
    holdings = [holding(9, plazo_dias=0), holding(9, plazo_dias=0, tasa_reinversion=0.02)]
    base = base_of([policy(ASCENDANT)], reglas, holdings, parametros=COMPOUNDING if reglas == "cusf" else {})
    change = stressed(base, tasa_reinversion=-0.01).gap.assets - stressed(base).gap.assets
    assert change[2] == approx(sum(9 * ((0.99 + own) ** 2 - (1 + own) ** 2) for own in rate))


def test_a_downgrade_raises_the_credit_charge_and_stops_at_the_last_group():
    base = base_of(holdings=[holding(1e6, grupo_credito="II"), holding(1e6, grupo_credito="V")])
    assert moved(base, stressed(base, downgrade=np.array([2, 2])), "r11") == approx(1e6 * (0.08 - 0.016))
    cusf = base_of(reglas="cusf")
    (added,) = set(stressed(cusf, downgrade=np.array([1])).warnings) - set(stressed(cusf).warnings)
    assert "rc_a" in str(added)


@pytest.mark.parametrize(
    ("payer", "capital", "assets"), [("capital", -3e4, 3e4), ("aportacion", 0, 3e4), ("cartera", 0, 0)]
)
def test_a_purchase_is_paid_first_by_sales_and_then_by_its_payer(payer, capital, assets):
    base = base_of()
    outcome = stressed(base, Trades(np.array([0.01]), portfolio_of([holding(4e4)]), payer))
    assert moved(base, outcome, "capital_garantia") == approx(capital, abs=0.011)
    assert outcome.gap.assets[0] == approx(1e6 + assets)


def test_the_portfolio_cannot_pay_more_than_it_is_worth():
    with pytest.raises(InputRefused, match=r"worth 1,000,000\.00"):
        stressed(base_of(), Trades(None, portfolio_of([holding(2e6)]), "cartera"))


@pytest.mark.parametrize("factor", REACH)
def test_the_reverse_stress_is_the_shock_that_spends_the_margin(factor):
    holdings = [holding(1.5e5, valuacion="mercado", plazo_dias=3650), holding(1.3e5, plazo_dias=9, indizado=False)]
    base = base_of(holdings=holdings, capital_garantia=0.0)
    base = base_of(holdings=holdings, capital_garantia=base.figures["cmg"].value + 5000)
    found = breaking_shock(base, LOCAL, factor)
    margins = [stressed(base, **{factor: found.shock * part})["margen_solvencia"] for part in (0.99, 1, 1.01)]
    assert margins[0] > 1 and margins[1] == approx(0, abs=0.05) and margins[2] < -1


def test_the_reverse_stress_says_when_there_is_no_such_shock():
    assert breaking_shock(base_of(capital_garantia=0.0), LOCAL, "mortalidad").state == "ya_agotado"
    assert breaking_shock(base_of(capital_garantia=1e9), LOCAL, "mortalidad").state == "no_se_agota"


def test_the_cheapest_purchase_takes_the_best_yield_first():
    plain = {"metodo_dac": "transitorio"}
    reserves = base_of().figures["base_inversion"].value
    base = base_of(holdings=[holding(reserves, tasa=0.0)], parametros=plain)
    offered = portfolio_of([holding(1e6, tasa=0.01), holding(1e4, tasa=0.05), holding(1e6, tasa=0.03)])
    rest = (reserves * (1.035**3 - 1) - 1e4 * 1.05**3) / 1.03**3
    assert cheapest_purchase(base, offered, "capital") == approx([0, 1e4, rest], abs=0.011)
    assert cheapest_purchase(base, replace(offered, amount=np.full(3, 100.0)), "capital") is None
    assert not cheapest_purchase(base_of(), offered, "capital").any()


@pytest.mark.parametrize("payer", ["capital", "cartera"])
@pytest.mark.parametrize(
    ("reglas", "held", "method"),
    [("cmg_2009", 1.02, {}), *(("cusf", held, method) for held in (1.3, 0.8) for method in ({}, COMPOUNDING))],
)
def test_no_smaller_mix_removes_the_descalce(reglas, held, method, payer):
    held *= base_of(reglas=reglas).figures["base_inversion"].value
    base = base_of(
        reglas=reglas,
        holdings=[holding(held, tasa=0.0)],
        parametros={"tasa_liquida": 0, **method} if reglas == "cusf" else {},
    )
    offered = portfolio_of(
        [holding(9e6, tasa=0.4, plazo_dias=364), holding(9e6, tasa=0.12), holding(9e6, tasa=0.1, indizado=False)]
    )

    def shortfall(amounts):
        return stressed(base, Trades(None, ordered(offered, amounts), payer)).gap.shortfall.max()

    best = cheapest_purchase(base, offered, payer)
    assert best.sum() > 1000
    assert shortfall(best) < 0.02
    mixes = [best / best.sum(), *np.eye(3), *np.random.default_rng(1).dirichlet(np.ones(3), 12)]
    assert min(shortfall(mix * (best.sum() - 5)) for mix in mixes) > 0.02
