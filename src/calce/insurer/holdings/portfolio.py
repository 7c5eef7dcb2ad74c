"""The holdings that cover the reserves, and their projection in real terms."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calce.core.arrays import Flags, Floats, Ints

CREDIT_GROUPS = ("I", "II", "III", "IV", "V")
DAYS_A_YEAR = 365


@dataclass(frozen=True, eq=False)
class Portfolio:
    """Only holdings that are `afecto`. `reinvestment` is NaN where the holding names no rate."""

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


@dataclass(frozen=True, eq=False)
class Projection:
    """Values by (holding, k), from k = 0."""

    name: NDArray[np.object_]
    value: Floats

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
