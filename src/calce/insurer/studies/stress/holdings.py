"""The portfolio after a shock and after trades, and what that does to capital."""

from dataclasses import dataclass, fields, replace

import numpy as np

from calce.core.arrays import Floats, total
from calce.core.errors import refusal
from calce.core.messages import Message
from calce.insurer.holdings.bonds import DAYS_A_YEAR
from calce.insurer.holdings.portfolio import CREDIT_GROUPS, Portfolio
from calce.insurer.studies.stress.scenario import Scenario
from calce.insurer.valuation.book import taken


@dataclass(frozen=True, eq=False)
class Dealt:
    """`gain` is the change in the holdings' worth; `from_capital` is what capital paid for purchases."""

    portfolio: Portfolio
    gain: float
    from_capital: float


def dealt(portfolio: Portfolio, scenario: Scenario) -> Dealt:
    """Inflation, market rates and ratings move first. Trades follow, at the new prices."""
    shock, held = scenario.shock, portfolio
    if scenario.downgrade is not None:
        held = replace(held, credit_group=np.minimum(held.credit_group + scenario.downgrade, len(CREDIT_GROUPS) - 1))
    held = scaled(held, np.where(held.indexed, 1 + shock.inflacion, 1.0))
    price = price_ratio(held, shock.tasa_mercado)
    held = replace(
        held,
        amount=held.amount * np.where(held.at_market, price, 1.0),
        rate=held.rate + np.where(held.at_market, shock.tasa_mercado, 0.0),
    )
    # A holding kept to maturity stays at its book value, and meets the market only if it is sold.
    after, brought_in = _traded(held, held.amount * np.where(held.at_market, 1.0, price), scenario)
    after = replace(after, reinvestment=after.reinvestment + shock.tasa_reinversion)
    gain = total(after.amount) - total(portfolio.amount) - brought_in
    return Dealt(after, gain, brought_in if scenario.trades.payer == "capital" else 0.0)


def price_ratio(portfolio: Portfolio, change: float) -> Floats:
    """Each holding's price when its yield moves by `change`, over its price now.

    One with no schedule pays `cupones_12m` a year until maturity, and then whatever else makes up its price.
    """
    years, amount = portfolio.days / DAYS_A_YEAR, portfolio.amount
    before, after = portfolio.rate, portfolio.rate + change
    coupons = np.divide(
        portfolio.coupons * _annuity(years, before), amount, out=np.zeros(len(amount)), where=amount > 0
    ).clip(max=1)
    annuity = np.divide(_annuity(years, after), _annuity(years, before), out=np.ones(len(amount)), where=years > 0)
    redemption = ((1 + before) / (1 + after)) ** years
    repriced = np.divide(portfolio.cash_flows().worth(after), amount, out=np.ones(len(amount)), where=amount > 0)
    return np.where(portfolio.scheduled, repriced, redemption + coupons * (annuity - redemption))


def scaled(portfolio: Portfolio, factor: Floats) -> Portfolio:
    return replace(portfolio, amount=portfolio.amount * factor, coupons=portfolio.coupons * factor)


def ordered(offered: Portfolio, amounts: Floats) -> Portfolio:
    """`amounts` pesos of each instrument on offer."""
    wanted = taken(offered, amounts > 0)
    return replace(scaled(wanted, amounts[amounts > 0] / wanted.amount), amount=amounts[amounts > 0])


def with_cash(portfolio: Portfolio, amount: float) -> Portfolio:
    """Cash is pesos at sight with no credit charge. It earns the reinvestment rate, and comes under no limit."""
    no, zero = np.array([False]), np.zeros(1, dtype=np.int64)
    blank, unknown = np.array([""], dtype=object), np.array([np.nan])
    cash = Portfolio(
        name=np.array(["efectivo"], dtype=object),
        amount=np.array([amount]),
        rate=np.zeros(1),
        days=zero,
        at_market=no,
        credit_group=zero,
        foreign=no,
        indexed=no,
        short_term=~no,
        coupons=np.zeros(1),
        reinvestment=unknown,
        schedule=np.array([None]),
        in_udi=no,
        titles=unknown,
        quoted=unknown,
        accrued=unknown,
        issuer_kind=np.array(["federal"], dtype=object),
        issuer=blank,
        sector=blank,
        group=blank,
        linked=unknown,
        abroad=unknown,
    )
    return joined(portfolio, cash)


def _traded(held: Portfolio, worth: Floats, scenario: Scenario) -> tuple[Portfolio, float]:
    """The new portfolio, and the money that came into it from outside."""
    trades = scenario.trades
    kept = np.ones(len(worth)) if trades.sold is None else 1 - trades.sold
    owed = (0.0 if trades.bought is None else total(trades.bought.amount)) - total(worth * (1 - kept))
    if owed > 0 and trades.payer == "cartera":
        if owed > (left := total(worth * kept)):
            cause = Message("estres.cartera_insuficiente", monto=owed, cartera=left)
            raise refusal(cause, column=f"escenarios.{scenario.name}")
        kept, owed = kept * (1 - owed / left), 0.0
    after = scaled(held, kept)
    if trades.bought is not None:
        after = joined(after, trades.bought)
    return (with_cash(after, -owed) if owed < 0 else after), max(0.0, owed)


def joined(*parts: Portfolio) -> Portfolio:
    return Portfolio(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(Portfolio)))


def _annuity(years: Floats, rate: Floats) -> Floats:
    value: Floats = np.divide(-np.expm1(-years * np.log1p(rate)), rate, out=years.copy(), where=rate != 0)
    return value
