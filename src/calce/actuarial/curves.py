"""Zero-coupon curves, the single rate that stands for one, and duration."""

from dataclasses import dataclass

import numpy as np

from calce.core.arrays import Floats


@dataclass(frozen=True, eq=False)
class Payments:
    """`amounts` due `times` years from now."""

    times: Floats
    amounts: Floats

    def value(self, rate: float | Floats) -> float:
        return float((self.amounts * (1 + rate) ** -self.times).sum())

    def macaulay(self, rate: float) -> float:
        """The mean term, weighted by present value; 0 when nothing is due."""
        value = self.value(rate)
        return Payments(self.times, self.times * self.amounts).value(rate) / value if value else 0.0


@dataclass(frozen=True, eq=False)
class ZeroCurve:
    """Yearly effective `rates` at sorted `terms` in years: linear between them, and flat beyond."""

    terms: Floats
    rates: Floats

    def at(self, times: Floats) -> Floats:
        return np.interp(times, self.terms, self.rates)

    def single_rate(self, payments: Payments) -> float:
        """The one rate that gives `payments` the present value that the curve gives them."""
        low, high = float(self.rates.min()), float(self.rates.max())
        if low == high or not payments.amounts[payments.times > 0].any():
            return float(self.rates[0])

        from scipy.optimize import brentq

        target = payments.value(self.at(payments.times))
        return float(brentq(lambda rate: payments.value(rate) - target, low - 1e-6, high + 1e-6, xtol=1e-13))

    def duration_rate(self, payments: Payments) -> float:
        """The rate at the term nearest the Macaulay duration, which is taken at the single rate."""
        duration = payments.macaulay(self.single_rate(payments))
        return float(self.rates[np.abs(self.terms - duration).argmin()])
