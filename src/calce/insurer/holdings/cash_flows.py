"""The dated payments of many holdings at once: their worth, yield, duration and convexity, and their sums by year."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from calce.core.arrays import Floats, Ints
from calce.insurer.holdings.bonds import DAYS_A_YEAR, Schedule

# Bounds on log(1 + rate) that keep every power finite. Intake refuses a yield long before it reaches them.
_LOWEST, _HIGHEST = -2.0, 2.0
_NEWTON_STEPS = 100


@dataclass(frozen=True, eq=False)
class CashFlows:
    """Each payment's `owner`, one of `size`, its `days` from the closing date and its amount.

    A rate is by owner: effective, yearly and on days/365.
    """

    size: int
    owner: Ints
    days: Floats
    amounts: Floats

    @classmethod
    def of(cls, schedules: Sequence[Schedule]) -> "CashFlows":
        owner = np.repeat(np.arange(len(schedules)), [len(schedule.days) for schedule in schedules])
        days = np.concatenate([np.zeros(0), *(schedule.days for schedule in schedules)], dtype=np.float64)
        amounts = np.concatenate([np.zeros(0), *(schedule.amounts for schedule in schedules)])
        return cls(len(schedules), owner, days, amounts)

    def worth(self, rate: Floats) -> Floats:
        return self._summed(self._discounted(rate))

    def worth_exactly(self, value: Floats, rate: Floats) -> "CashFlows":
        """Each owner's payments in the same proportions, such that at `rate` they are worth `value`."""
        return replace(self, amounts=self.amounts * _ratio(value, self.worth(rate))[self.owner])

    def yields(self, value: Floats) -> Floats:
        """The rate at which each owner's payments are worth `value`; 0 where no rate moves their worth.

        The log of the worth is convex in the log of 1 + rate, so Newton's method converges from anywhere.
        """
        force, target = np.zeros(self.size), np.log(np.maximum(value, 1e-300))
        for _ in range(_NEWTON_STEPS):
            rate = np.expm1(force)
            step = _ratio(np.log(np.maximum(self.worth(rate), 1e-300)) - target, self.duration(rate))
            force, before = np.clip(force + step, _LOWEST, _HIGHEST), force
            if np.abs(force - before).max(initial=0) < 1e-12:
                break
        return np.expm1(force)

    def duration(self, rate: Floats) -> Floats:
        """Macaulay's, in years."""
        return self._mean(self._years, rate)

    def convexity(self, rate: Floats) -> Floats:
        """The second derivative of the worth by the rate, over the worth."""
        return self._mean(self._years * (self._years + 1), rate) / (1 + rate) ** 2

    def by_year(self, years: int, growth: float = 0.0) -> Floats:
        """By (owner, k), the payments of the year that ends on day 365 k, each grown to that day. None is in year 0."""
        year = self.year
        within, table = year <= years, np.zeros((self.size, years + 1))
        grown = self.amounts * (1 + growth) ** (year - self._years)
        np.add.at(table, (self.owner[within], year[within]), grown[within])
        return table

    def remaining(self, years: int, rate: Floats) -> Floats:
        """By (owner, k), the payments after year k, each discounted to its end."""
        table = np.zeros((self.size, years + 2))
        np.add.at(table, (self.owner, np.minimum(self.year, years + 1)), self._discounted(rate))
        later: Floats = np.cumsum(table[:, :0:-1], axis=1)[:, ::-1] * (1 + rate[:, None]) ** np.arange(years + 1)
        return later

    @property
    def year(self) -> Ints:
        return np.maximum(1, np.ceil(self._years)).astype(np.int64)

    @property
    def _years(self) -> Floats:
        return self.days / DAYS_A_YEAR

    def _discounted(self, rate: Floats) -> Floats:
        return self.amounts * (1 + rate[self.owner]) ** -self._years

    def _summed(self, values: Floats) -> Floats:
        return np.bincount(self.owner, values, self.size).astype(np.float64)

    def _mean(self, values: Floats, rate: Floats) -> Floats:
        discounted = self._discounted(rate)
        return _ratio(self._summed(values * discounted), self._summed(discounted))


def _ratio(above: Floats, below: Floats) -> Floats:
    quotient: Floats = np.divide(above, below, out=np.zeros(len(below)), where=below > 0)
    return quotient
