"""Repricing and buying bonds by their flows, and a reverse stress that could go either way."""

from datetime import date

import numpy as np
import pytest
from pytest import approx

from calce.core.mapper import LOCAL
from calce.insurer.feed.published import stress_settings
from calce.insurer.studies.stress import reverse
from calce.insurer.studies.stress.holdings import dealt, ordered
from calce.insurer.studies.stress.outcome import evaluate
from calce.insurer.studies.stress.purchase import cheapest_purchase
from calce.insurer.studies.stress.scenario import Base, Scenario, Shock, Trades
from calce.rules.edition import TODAY, first_edition
from calce.store.home import Home
from helpers import ROOT
from insurer_helpers import bond, closed, holding, member, policy, portfolio_of, quarter_of

DAY = date(2025, 3, 31)
FAMILY = policy(member("titular", date(1960, 1, 1), invalido=True), member("conyuge", date(1965, 1, 1), "M"))


def base_of(holdings, **parameters):
    quarter = quarter_of([FAMILY], "2025Q1", "cusf", holdings=holdings, parametros={"horizonte": 30, **parameters})
    close = closed(quarter, "cusf")
    return Base("cusf", quarter, close.closing.figures, close.valuations[-1])


def price(days, coupon, rate):
    return sum(
        (100 * coupon * 182 / 360 + 100 * (day == days)) / (1 + rate) ** (day / 365) for day in range(days, 0, -182)
    )


def test_a_market_shock_discounts_the_same_flows_at_the_new_yield():
    held = portfolio_of([bond(1000, 1000 * price(7000, 0.04, 0.045), 7000, valuacion="mercado")], DAY)
    after = dealt(held, Scenario("", "", Shock(tasa_mercado=0.01))).portfolio
    assert after.amount == approx([1000 * price(7000, 0.04, 0.055)])
    assert after.cash_flows().amounts == approx(held.cash_flows().amounts)


@pytest.mark.parametrize(("payer", "cover"), [("cartera", 1.2), ("capital", 0.7), ("capital", 1.1)])
def test_the_purchase_removes_the_mismatch_and_no_cheaper_mix_does(payer, cover):
    worth = cover * base_of([]).figures["base_inversion"].value
    base = base_of([holding(worth / 2, tasa=0.03, plazo_dias=2000), holding(worth / 2, tasa=0.03, plazo_dias=9000)])
    terms = [(3000, 0.04, 0.06), (10_000, 0.04, 0.048), (12_000, 0.0, 0.044), (700, 0.0, 0.07)]
    offered = portfolio_of([bond(1e5, 1e5 * price(*each), *each[:2]) for each in terms], DAY)

    def shortfall(amounts):
        return evaluate(
            base, LOCAL, Scenario("", "", trades=Trades(None, ordered(offered, amounts), payer))
        ).gap.shortfall.max()

    best = cheapest_purchase(base, offered, payer)
    assert shortfall(best) == 0 and shortfall(0 * best) > 1000
    assert (titles := best / offered.amount * 1e5) == approx(titles.round(), abs=1e-3)
    rng, mix = np.random.default_rng(1), best / best.sum()
    mixes = [mix, *np.eye(4), *rng.dirichlet(np.ones(4), 8), *(0.9 * mix + 0.1 * rng.dirichlet(np.ones(4), 12))]
    # Whole titles may cost one more of each.
    assert min(shortfall(mix * (best.sum() - 400)) for mix in mixes) > 0


def test_no_purchase_of_bonds_below_the_technical_rate_is_enough():
    offered = portfolio_of([bond(1e5, 1e5 * price(9000, 0.04, 0.03), 9000)], DAY)
    assert cheapest_purchase(base_of([holding(1e5, tasa=0.03)]), offered, "capital") is None


@pytest.mark.parametrize(
    ("down", "up", "smallest", "first"),
    [
        (-0.0098, 0.00025, 0.00025, -0.0098),
        (-0.002, 0.0021, -0.002, -0.002),
        (-0.0021, 0.002, 0.002, -0.0021),
        (-1, 0.09, 0.09, 0.09),
    ],
)
def test_the_reverse_stress_is_the_smallest_shock_in_either_direction(monkeypatch, down, up, smallest, first):
    def margin(_base, _mapper, scenario):
        return {"margen_solvencia": 1e9 * (scenario.shock.tasa_tecnica - down) * (up - scenario.shock.tasa_tecnica)}

    monkeypatch.setattr(reverse, "evaluate", margin)
    assert reverse.breaking_shock(None, LOCAL, "tasa_tecnica").shock == approx(smallest)
    assert reverse.breaking_shock(None, LOCAL, "tasa_tecnica", "primera").shock == approx(first)


def test_a_new_stress_of_an_old_close_searches_both_ways_and_a_stored_one_as_it_did():
    close = Home(ROOT / "tests" / "fixtures" / "format-1").latest("aseguradora", "2008Q2")
    assert [stress_settings(close, edition)["busqueda_inversa"] for edition in (TODAY, first_edition())] == [
        "menor",
        "primera",
    ]
