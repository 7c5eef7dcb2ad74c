"""Annuities and insurances on any status.

A status is an array whose last axis holds, for k = 0, 1, …, the chance that it is in force at k years: one
life's survival, or the product of several for joint lives. It is taken to be 0 past its end.
"""

from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from calce.core.arrays import Floats

Timing = Literal["woolhouse", "anual", "cierta"]
TIMINGS: tuple[Timing, ...] = get_args(Timing)


def timing_weights(timing: Timing, rate: ArrayLike) -> tuple[Floats, Floats]:
    """`(a, b)` such that a year's payments are worth `a E_k + b E_(k+1)` at the start of the year."""
    v = 1 / (1 + np.asarray(rate, dtype=np.float64))
    if timing == "woolhouse":
        return np.full_like(v, 13 / 24), 11 / 24 * v
    if timing == "anual":
        return np.ones_like(v), np.zeros_like(v)
    # (1 - v) / (12 (1 - v^(1/12))), as the sum of its twelve payments, which also holds at a zero rate.
    monthly = v ** (1 / 12)
    payments = np.ones_like(v)
    for _ in range(11):
        payments = 1 + monthly * payments
    return payments / 12, np.zeros_like(v)


def next_year(status: Floats) -> Floats:
    """The status at k + 1, in place k."""
    return np.concatenate([status[..., 1:], np.zeros_like(status[..., :1])], axis=-1)


def yearly_values(status: Floats, rate: float, timing: Timing) -> Floats:
    """The value at k of the payments of year k, for 1 a year while the status holds."""
    a, b = timing_weights(timing, rate)
    return a * status + b * next_year(status)


def present_value(values: Floats, rate: float) -> Floats:
    """The value at 0 of amounts due at k = 0, 1, … along the last axis."""
    discounted: Floats = (values * (1 + rate) ** -np.arange(values.shape[-1], dtype=np.float64)).sum(axis=-1)
    return discounted


def annuity_due(status: Floats, rate: float, timing: Timing = "anual", term: int | None = None) -> Floats:
    """The value of 1 a year, in advance, while the status holds and for at most `term` years."""
    return present_value(yearly_values(status, rate, timing)[..., :term], rate)


def insurance(status: Floats, rate: float, term: int | None = None) -> Floats:
    """The value of 1 at the end of the year in which the status fails, within `term` years."""
    return present_value((status - next_year(status))[..., :term] / (1 + rate), rate)
