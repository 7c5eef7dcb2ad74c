"""The portfolio through a year: shocked as it starts, run off, and then bought or sold to its closing size."""

from dataclasses import dataclass, replace

import numpy as np

from calce.core.arrays import Floats, total
from calce.insurer.holdings.bonds import DAYS_A_YEAR, Schedule
from calce.insurer.holdings.portfolio import Portfolio
from calce.insurer.studies.forecast.plan import Year
from calce.insurer.studies.stress.holdings import dealt, joined, price_ratio, scaled, with_cash
from calce.insurer.studies.stress.scenario import Scenario, Shock
from calce.insurer.valuation.book import taken


@dataclass(frozen=True, eq=False)
class Held:
    """`drift` is how far market rates have moved since each holding was last priced."""

    portfolio: Portfolio
    drift: Floats

    @property
    def worth(self) -> float:
        return total(self.portfolio.amount)

    @property
    def mean_rate(self) -> float:
        amount = self.portfolio.amount
        return float(np.average(self.portfolio.rate, weights=amount)) if amount.any() else 0.0


@dataclass(frozen=True, eq=False)
class Aged:
    """What is left at the end of a year, what was `received` in it, and the `interest` on that until its end."""

    held: Held
    received: float
    interest: float


def shocked(held: Held, year: Year, earlier: Shock) -> Held:
    """In pesos of the closing date, a jump in the UDI is a loss on whatever is not indexed."""
    portfolio, shock = held.portfolio, year.shock
    market, reinvestment = shock.tasa_mercado - earlier.tasa_mercado, shock.tasa_reinversion - earlier.tasa_reinversion
    groups = year.downgrade
    downgrade = np.array([groups if isinstance(groups, int) else groups.get(name, 0) for name in portfolio.name], int)
    portfolio = scaled(portfolio, np.where(portfolio.indexed, 1.0, (1 + earlier.inflacion) / (1 + shock.inflacion)))
    step = Scenario("", "", Shock(tasa_mercado=market, tasa_reinversion=reinvestment), downgrade)
    return Held(dealt(portfolio, step).portfolio, held.drift + np.where(portfolio.at_market, 0.0, market))


def aged(held: Held, cash_rate: float) -> Aged:
    portfolio = held.portfolio
    flows, days = portfolio.cash_flows(), portfolio.days - DAYS_A_YEAR
    received, grown = (flows.by_year(1, rate)[:, 1].sum() for rate in (0.0, cash_rate))
    schedule, coupons = portfolio.schedule.copy(), portfolio.coupons.copy()
    for index in np.flatnonzero(portfolio.scheduled):
        own = portfolio.schedule[index]
        later = own.days > DAYS_A_YEAR
        schedule[index] = Schedule(own.days[later] - DAYS_A_YEAR, own.amounts[later])
        coupons[index] = 0.0
    coupons += flows.by_year(2)[:, 2] * (portfolio.scheduled & ~portfolio.short_term)
    after = replace(
        portfolio,
        amount=flows.remaining(1, portfolio.rate)[:, 1],
        days=days,
        schedule=schedule,
        coupons=np.where(days > DAYS_A_YEAR, coupons, 0.0),
    )
    left = (days > 0) & (after.amount > 0)
    return Aged(Held(taken(after, left), held.drift[left]), float(received), float(grown - received))


def traded(held: Held, worth: float, year: Year, number: int) -> tuple[Held, float]:
    """The holdings at a book value of `worth`, and the gain on any that had to be sold.

    A purchase first brings those of a year or less up to their share, and the rest is one par bond.
    """
    portfolio, lacking = held.portfolio, round(worth - held.worth, 2)
    if lacking < 0:
        sold, gain = -lacking / held.worth, 0.0
        for drift in np.unique(held.drift[held.drift != 0]):
            own = taken(portfolio, held.drift == drift)
            gain += sold * float(own.amount @ (price_ratio(own, drift) - 1))
        return Held(scaled(portfolio, np.full(len(held.drift), 1 - sold)), held.drift), gain
    due = total(portfolio.amount[portfolio.short_term | (portfolio.days <= DAYS_A_YEAR)])
    short = round(min(lacking, max(0.0, year.short_term_share * worth - due)), 2)
    rate = year.reinvestment_rate + year.shock.tasa_reinversion
    for amount, years in ((short, 1), (lacking - short, year.reinvestment_years)):
        if amount > 0:
            portfolio = joined(portfolio, _par_bond(portfolio, f"compra {number} a {years}", amount, rate, years))
    return Held(portfolio, np.pad(held.drift, (0, len(portfolio.amount) - len(held.drift)))), 0.0


def _par_bond(like: Portfolio, name: str, amount: float, rate: float, years: int) -> Portfolio:
    """Federal, indexed and held to maturity, with a yearly coupon."""
    payments = np.full(years, rate * amount)
    payments[-1] += amount
    yes, schedule = np.array([True]), np.array([None])
    schedule[0] = Schedule(DAYS_A_YEAR * np.arange(1, years + 1), payments)
    return replace(
        with_cash(taken(like, slice(0)), amount),
        name=np.array([name], dtype=object),
        rate=np.array([rate]),
        days=np.array([DAYS_A_YEAR * years]),
        indexed=yes,
        in_udi=yes,
        short_term=~yes,
        coupons=np.array([max(0.0, rate) * amount * (years > 1)]),
        schedule=schedule,
    )
