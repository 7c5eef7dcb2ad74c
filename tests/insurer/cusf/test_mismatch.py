"""The mismatch on cash flows: its two properties, a plain twin of its recursion, and its blocking check."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from pytest import approx

from calce.core.mapper import LOCAL
from calce.insurer.closing.checks import methods_reconcile
from calce.insurer.cusf import mismatch
from calce.insurer.holdings import matching
from insurer_helpers import bond, closed, holding, member, policy, portfolio_of, quarter_of

YEARS, RATE = 25, 0.035
BOOK = [
    policy(member("titular", date(1950, 1, 1), invalido=True), member("conyuge", date(1958, 1, 1), "M")),
    policy(member("titular", date(1945, 1, 1)), seguro="RCV"),
]


@pytest.fixture(scope="module")
def book():
    return closed(quarter_of(BOOK, "2025Q1", "cusf"), "cusf")


def run(book, holdings, run_off=None, **parameters):
    quarter = quarter_of(BOOK, "2025Q1", "cusf", holdings=holdings, parametros={"horizonte": YEARS, **parameters})
    run_off = run_off or book.valuations[-1].run_off
    return mismatch.mismatch(quarter, book.closing.figures, run_off, mismatch.assets(quarter))


def charge(result):
    return result.figures[-1].value


def strip(face, days):
    return bond(face / 100, face / (1 + RATE) ** (days / 365), days, 0.0)


@pytest.mark.parametrize("tasa_liquida", [-0.05, 0, 0.01, 0.2])
def test_strips_that_pay_each_years_claims_cost_nothing(book, tasa_liquida):
    claims = 1.02 * book.valuations[-1].run_off.flow * (1 + RATE)
    ladder = [strip(claims[k - 1], 365 * k) for k in range(1, YEARS + 1)]
    rest = book["base_inversion"] - sum(each["monto"] for each in ladder)
    ladder.append(strip(rest * (1 + RATE) ** 40, 365 * 40))
    gap = run(book, ladder, tasa_liquida=tasa_liquida).charges["exacto"].gap
    assert gap.assets == approx(gap.liabilities, abs=0.001)
    assert charge(run(book, ladder, tasa_liquida=tasa_liquida)) == 0
    compounded = run(book, ladder, tasa_liquida=tasa_liquida, proyeccion_activos="acumulada")
    assert (charge(compounded) > 0.05 * book["base_inversion"]) == (tasa_liquida < RATE)


@pytest.mark.parametrize("cover", [0, 0.6, 1.4])
def test_with_every_rate_at_the_technical_one_the_two_methods_agree(book, cover):
    def at_the_rate(titles, days):
        worth = sum((4 * 182 / 360 + 100 * (day == days)) / (1 + RATE) ** (day / 365) for day in range(days, 0, -182))
        return bond(titles, titles * worth, days)

    third = cover * book["base_inversion"] / 3
    holdings = [at_the_rate(third / 100, 2000), at_the_rate(third / 100, 12_000), holding(third, plazo_dias=500)]
    rates = dict.fromkeys(("tasa_liquida", "tasa_descalce", "tasa_activo_virtual"), RATE)
    pooled, compounded = (
        run(book, holdings, proyeccion_activos=method, **rates).charges["exacto"].gap
        for method in ("flujos", "acumulada")
    )
    # The compounding method rounds the virtual asset to the centavo.
    assert pooled.assets == approx(compounded.assets, abs=0.015)
    assert pooled.liabilities == approx(compounded.liabilities, abs=1e-6)


def twin(payments, base, run_off, tasa_liquida, tasa_descalce, tasa_activo_virtual):
    """Assets by year and rc_spd, from each holding's rate and its payments by day."""

    def bonds(k):
        return sum(due / (1 + r) ** (day / 365 - k) for r, own in payments for day, due in own.items() if day > 365 * k)

    kept, virtual, liquid = min(1, base / bonds(0)), max(0, base - bonds(0)), 0
    assets, before, capital = [base], 0, 0
    for k in range(1, YEARS + 1):
        within = [(day, due) for _, own in payments for day, due in own.items() if 365 * (k - 1) < day <= 365 * k]
        virtual *= 1 + tasa_activo_virtual
        liquid *= 1 + (tasa_descalce if liquid < 0 else tasa_liquida)
        liquid += kept * sum(due * (1 + tasa_liquida) ** (k - day / 365) for day, due in within)
        liquid -= 1.02 * run_off.flow[k - 1] * (1 + RATE)
        if liquid < 0:
            liquid, virtual = min(0, liquid + virtual), max(0, liquid + virtual)
        if liquid < 0 and -liquid < kept * bonds(k):
            kept, liquid = kept + liquid / bonds(k), 0
        elif liquid < 0:
            kept, liquid = 0, liquid + kept * bonds(k)
        assets.append(liquid + virtual + kept * bonds(k))
        owed = 1.02 * run_off.reserve[k] + (base - 1.02 * run_off.reserve[0]) * (1 + RATE) ** k
        short = max(0, owed - assets[-1])
        capital, before = capital + max(0, short - before * (1 + tasa_descalce)) / (1 + tasa_descalce) ** k, short
    return assets, capital


@pytest.mark.parametrize("seed", range(20))
def test_the_recursion_equals_its_plain_twin(book, seed):
    rng, base, holdings, payments = np.random.default_rng(seed), book["base_inversion"], [], []
    for _ in range(4):
        days, rate, titles = int(rng.integers(30, 14_000)), rng.uniform(-0.02, 0.06), rng.uniform(0, base / 200)
        coupon = rng.choice([0, 0.04])
        own = {day: titles * 100 * (coupon * 182 / 360 + (day == days)) for day in range(days, 0, -182)}
        worth = sum(due / (1 + rate) ** (day / 365) for day, due in own.items())
        holdings.append(bond(titles, worth, days, coupon, valuacion=rng.choice(["mercado", "vencimiento"])))
        payments.append((rate, own))
    holdings.append(holding(base, plazo_dias=365, indizado=False))
    rates = dict(
        zip(("tasa_liquida", "tasa_descalce", "tasa_activo_virtual"), rng.uniform(-0.02, 0.04, 3), strict=True)
    )
    assets, capital = twin(payments, base, book.valuations[-1].run_off, **rates)
    result = run(book, holdings, **rates)
    assert result.charges["exacto"].gap.assets == approx(assets, abs=1e-4)
    assert charge(result) == approx(capital, abs=0.006)
    assert methods_reconcile(result, book.closing.figures)[0]


def test_the_check_fails_on_a_wrong_run_off_or_a_pool_that_loses_money(book, monkeypatch):
    holdings, run_off = [bond(3000, 300_000, 5000)], book.valuations[-1].run_off
    wrong = replace(run_off, flow=run_off.flow + (np.arange(len(run_off.flow)) == 3))
    assert not methods_reconcile(run(book, holdings, wrong), book.closing.figures)[0]
    pool = mismatch.pooled_assets
    monkeypatch.setattr(mismatch, "pooled_assets", lambda bonds, received, *rest: pool(bonds, received * 0.999, *rest))
    assert not methods_reconcile(run(book, holdings), book.closing.figures)[0]


def test_the_liabilities_are_the_years_cash_and_their_duration_is_that_of_an_annuity():
    # Aged 60 on its anniversary, with a pension of 13,000 a year.
    one = policy(member("titular", date(1965, 1, 1)), seguro="RCV")
    close = closed(quarter_of([one], "2025Q1", parametros={"fraccionamiento": "woolhouse"}))
    assumptions = close.quarter.assumptions
    alive = np.cumprod(np.append(1, 1 - assumptions.bases[0].able[0].rates(60, 60, 2025)))
    cash = matching.expected_cash(close.valuations[-1], assumptions, 1.0, LOCAL)
    assert cash == approx((13_000 * (13 / 24 * alive[:-1] + 11 / 24 * alive[1:]))[: len(cash)])

    side = matching.liability_side(cash, close.closing.figures["rmp"], assumptions)
    months = np.arange(12 * 60) / 12
    monthly = np.interp(months, np.arange(61), alive) / (1 + RATE) ** months
    assert side.rate.value == approx(RATE, abs=1e-4)
    assert side.duration.value == approx(np.average(months, weights=monthly), abs=0.02)
    assert side.convexity.value == approx(np.average(months * (months + 1), weights=monthly) / 1.035**2, rel=0.005)


def test_the_assets_duration_is_the_holdings_mean_by_amount():
    held = portfolio_of([holding(100, plazo_dias=365), holding(300, plazo_dias=1825, tasa=0.0)])
    side = matching.asset_side(held, lambda _: pytest.fail("an amount at a real rate needs no UDI"))
    assert (side.duration.value, side.convexity.value) == approx((4, (2 / 1.035**2 + 3 * 30) / 4))
