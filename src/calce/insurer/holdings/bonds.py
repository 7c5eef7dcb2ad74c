"""A Mexican bond's payments and quoted price, as Banco de México's technical descriptions have them.

Holidays are ignored, as in its price formula.
"""

from dataclasses import dataclass

import numpy as np

from calce.core.arrays import Floats, Ints

DAYS_A_YEAR = 365
COUPON_DAYS = 182
_MARKET_YEAR = 360


@dataclass(frozen=True, eq=False)
class Schedule:
    """`amounts` due `days` from the closing date, in order."""

    days: Ints
    amounts: Floats


@dataclass(frozen=True)
class Bond:
    """It matures in `days`, with a coupon every `period` days back from then. A CETE yields `simple` interest."""

    face: float
    coupon_rate: float
    days: int
    period: int = COUPON_DAYS
    simple: bool = False

    @property
    def coupon(self) -> float:
        return self.face * self.coupon_rate * self.period / _MARKET_YEAR

    @property
    def schedule(self) -> Schedule:
        """A coupon that falls on the closing date has been paid, unless the face comes with it."""
        count = max(1, -(-self.days // self.period)) if self.coupon_rate else 1
        amounts = np.full(count, self.coupon)
        amounts[-1] += self.face
        return Schedule(self.days - self.period * np.arange(count)[::-1], amounts)

    @property
    def accrued(self) -> float:
        """The dirty price less the clean one."""
        return self.coupon * (self.period - int(self.schedule.days[0])) / self.period

    def dirty_price(self, quoted: float) -> float:
        schedule, rate = self.schedule, quoted * self._compounding / _MARKET_YEAR
        return float(schedule.amounts @ (1 + rate) ** (-schedule.days / self._compounding))

    def quoted_yield(self, effective: float) -> float:
        """How the market would quote a yearly rate on days/365."""
        return float(((1 + effective) ** (self._compounding / DAYS_A_YEAR) - 1) * _MARKET_YEAR / self._compounding)

    @property
    def _compounding(self) -> int:
        return max(1, self.days) if self.simple else self.period
