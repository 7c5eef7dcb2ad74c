"""The holdings that cover the reserves, and their projection in real terms."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calce.core.arrays import Flags, Floats, Ints
from calce.insurer.holdings.bonds import DAYS_A_YEAR, Schedule
from calce.insurer.holdings.cash_flows import CashFlows

CREDIT_GROUPS = ("I", "II", "III", "IV", "V")


@dataclass(frozen=True, eq=False)
class Portfolio:
    """Only holdings that are `afecto`. What a holding leaves blank is NaN, or an empty text.

    `schedule` holds a `Schedule` of real payments, or None for a holding that is paid once, at maturity. Only its
    proportions matter: the payments are always those that are worth `amount` at `rate`.
    `linked` and `abroad` are 1 or 0.
    """

    name: NDArray[np.object_]
    amount: Floats
    rate: Floats
    days: Ints
    at_market: Flags
    credit_group: Ints
    foreign: Flags
    indexed: Flags
    short_term: Flags
    coupons: Floats
    reinvestment: Floats
    schedule: NDArray[np.object_]
    in_udi: Flags
    titles: Floats
    quoted: Floats
    accrued: Floats
    issuer_kind: NDArray[np.object_]
    issuer: NDArray[np.object_]
    sector: NDArray[np.object_]
    group: NDArray[np.object_]
    linked: Floats
    abroad: Floats

    @property
    def scheduled(self) -> Flags:
        return np.array([schedule is not None for schedule in self.schedule], dtype=np.bool_)

    def cash_flows(self) -> CashFlows:
        """In pesos of the closing date."""
        due = [own or Schedule(self.days[index : index + 1], np.ones(1)) for index, own in enumerate(self.schedule)]
        return CashFlows.of(due).worth_exactly(self.amount, self.rate)


@dataclass(frozen=True, eq=False)
class Projection:
    """Values by (holding, k), from k = 0. Where payments leave a holding, `received` has each year's, at its end."""

    name: NDArray[np.object_]
    value: Floats
    received: Floats | None = None

    @property
    def total(self) -> Floats:
        """A_k."""
        summed: Floats = self.value.sum(axis=0)
        return summed


def project(portfolio: Portfolio, years: int, market_cap: float, reinvestment: Floats) -> Projection:
    """Each holding earns its own rate until it matures, and `reinvestment` after.

    One valued at market earns at most `market_cap` in its first year.
    """
    k = np.arange(years + 1)
    held = np.minimum(k, portfolio.days[:, None] / DAYS_A_YEAR)
    first = np.minimum(held, 1)
    first_rate = np.where(portfolio.at_market, np.minimum(portfolio.rate, market_cap), portfolio.rate)
    growth = (
        (1 + first_rate[:, None]) ** first
        * (1 + portfolio.rate[:, None]) ** (held - first)
        * (1 + reinvestment[:, None]) ** (k - held)
    )
    return Projection(portfolio.name, portfolio.amount[:, None] * growth)


def project_flows(portfolio: Portfolio, years: int, liquid_rate: float) -> Projection:
    """Each holding is worth its remaining payments at its own rate. Those of a year earn `liquid_rate` to its end."""
    flows = portfolio.cash_flows()
    return Projection(portfolio.name, flows.remaining(years, portfolio.rate), flows.by_year(years, liquid_rate))
