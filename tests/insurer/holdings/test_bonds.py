"""Prices against Banco de México's worked examples, and flows, yields and durations against QuantLib."""

import json
from datetime import date

import numpy as np
import pytest
import QuantLib as ql
from pytest import approx

from calce.insurer.holdings.bonds import Bond
from helpers import CASES
from insurer_helpers import bond, holding, portfolio_of

EXAMPLES = json.loads((CASES / "bonds" / "banxico_examples.json").read_text(encoding="utf-8"))["ejemplos"]
DAY, TODAY = date(2025, 3, 31), ql.Date(31, 3, 2025)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example["id"])
def test_each_published_price_and_its_yield_back_from_it(example):
    given, published, tolerance = example["entradas"], example["publicado"], example["tolerancia"]
    face, coupon, days = given["valor_nominal"], given.get("tasa_cupon", 0), given["dias_por_vencer"]
    quoted = given.get("rendimiento") or given["tasa_descuento"] / (1 - given["tasa_descuento"] * days / 360)
    title = Bond(face, coupon, days, simple=example["tipo"] == "BI")
    dirty = title.dirty_price(quoted)
    found = {"precio": dirty, "precio_sucio": dirty, "precio_limpio": dirty - title.accrued}
    found["intereses_devengados"] = title.accrued
    for name in published.keys() - {"tasa_descuento"}:
        assert found[name] == approx(published[name], abs=tolerance)
    assert len(title.schedule.days) == given.get("cupones_por_cobrar", 1)

    price = published.get("precio_sucio") or published["precio"]
    terms = {"valor_nominal": face, "moneda": given["moneda"], "tipo_valor": example["tipo"]}
    assert portfolio_of([bond(1e6, 1e6 * price, days, coupon, **terms)], DAY).quoted == approx([quoted], abs=2e-7)


@pytest.mark.parametrize("seed", range(40))
def test_a_seeded_bond_agrees_with_quantlib(seed):
    rng = np.random.default_rng(seed)
    period = int(rng.choice([28, 91, 182]))
    # Some fall on a coupon date, and some are strips.
    days = int(rng.integers(1, 11_000)) if seed % 5 else period * int(rng.integers(1, 60))
    coupon, quoted = rng.uniform(0.01, 0.1) * bool(seed % 7), rng.uniform(-0.01, 0.12)
    ql.Settings.instance().evaluationDate = TODAY
    calendar, plain = ql.NullCalendar(), ql.Unadjusted
    start = TODAY + days - period * (days // period + 2)
    dates = ql.Schedule(
        start, TODAY + days, ql.Period(period, ql.Days), calendar, plain, plain, ql.DateGeneration.Backward, False
    )
    theirs = ql.FixedRateBond(0, 100, dates, [coupon], ql.Actual360(), plain)
    due = {}
    for flow in theirs.cashflows():
        if flow.date() > TODAY and flow.amount():
            due[flow.date() - TODAY] = due.get(flow.date() - TODAY, 0) + flow.amount()
    force = ql.InterestRate(quoted, ql.Actual360(), ql.Simple, ql.Annual).equivalentRate(
        ql.Continuous, ql.NoFrequency, period / 360
    )
    price = theirs.dirtyPrice(force.rate(), ql.Actual360(), ql.Continuous, ql.NoFrequency)
    title = Bond(100, coupon, days, period)
    assert (title.dirty_price(quoted), title.accrued) == approx((price, theirs.accruedAmount()), abs=1e-9)

    # A second holding shows that none takes another's flows.
    ours = portfolio_of([holding(7), bond(1, price, days, coupon, dias_cupon=period)], DAY)
    flows, basis = ours.cash_flows(), (ql.Actual365Fixed(), ql.Compounded, ql.Annual)
    assert dict(zip(flows.days[1:], flows.amounts[1:], strict=True)) == approx(due, abs=1e-9)
    rate = ql.CashFlows.yieldRate(theirs.cashflows(), price, *basis, False, TODAY, TODAY, 1e-13)
    assert (ours.rate[1], ours.quoted[1]) == approx((rate, quoted), abs=1e-9)
    assert flows.duration(ours.rate)[1] == approx(ql.BondFunctions.duration(theirs, rate, *basis, ql.Duration.Macaulay))
    assert flows.convexity(ours.rate)[1] == approx(ql.BondFunctions.convexity(theirs, rate, *basis))


def test_a_bond_that_matures_on_the_closing_date_is_cash():
    held = portfolio_of([bond(10, 1020.0, 0), bond(0, 0, 900)], DAY)
    assert held.cash_flows().by_year(2).tolist() == [[0, approx(1020), 0], [0, 0, 0]]
    assert held.rate.tolist() == [0, 0]


def test_coupons_default_to_a_years_unless_the_whole_holding_is_short_term():
    holdings = [
        bond(360, 36_000, 365),
        bond(360, 36_000, 547),
        bond(360, 36_000, 548),
        bond(360, 36_000, 900, cupones_12m=5),
    ]
    assert portfolio_of(holdings, DAY).coupons.tolist() == [0, 3 * 4 * 182, 2 * 4 * 182, 5]
