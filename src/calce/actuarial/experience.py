"""Actual against expected decrements: intervals, credibility, and what has happened but is not yet reported."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from calce.core.arrays import Floats, Ints

_TAIL = 0.025
NORMAL_95 = NormalDist().inv_cdf(1 - _TAIL)
# The count that is within 5% of its mean nine times in ten.
FULL_CREDIBILITY = (NormalDist().inv_cdf(0.95) / 0.05) ** 2


def poisson_interval(count: ArrayLike) -> tuple[Floats, Floats]:
    """Garwood's exact 95% limits for the mean."""
    from scipy.special import gammaincinv

    n = np.asarray(count, dtype=np.float64)
    return np.where(n > 0, gammaincinv(np.where(n > 0, n, 1), _TAIL), 0.0), gammaincinv(n + 1, 1 - _TAIL)


def ratio(actual: ArrayLike, expected: ArrayLike) -> Floats:
    """NaN where nothing is expected."""
    base = np.asarray(expected, dtype=np.float64)
    found: Floats = np.asarray(actual, dtype=np.float64) / np.where(base > 0, base, np.nan)
    return found


def ratio_columns(actual: ArrayLike, expected: ArrayLike) -> dict[str, Floats]:
    low, high = poisson_interval(actual)
    return {"razon": ratio(actual, expected), "inferior": ratio(low, expected), "superior": ratio(high, expected)}


def credibility(count: ArrayLike) -> Floats:
    """By limited fluctuation."""
    return np.minimum(1, np.sqrt(np.asarray(count, dtype=np.float64) / FULL_CREDIBILITY))


def credible_factor(observed: ArrayLike, count: ArrayLike) -> Floats:
    """The `observed` ratio as far as `count` bears it out, and 1 for the rest."""
    factor: Floats = 1 + credibility(count) * (np.nan_to_num(observed, nan=1) - 1)
    return factor.round(6)


@dataclass(frozen=True, eq=False)
class Reporting:
    """`by_lag` counts the deaths reported that many closes late, and `share` is the part of all deaths that are.

    `pending` is by period: deaths of the window that no close has yet. `interval` is for the mean of the window's
    deaths, reported or not.
    """

    by_lag: Ints
    share: Floats
    pending: Floats
    interval: tuple[float, float]


def reporting(period: Ints, lag: Ints, inside: ArrayLike, expected: Floats, expected_inside: Floats) -> Reporting:
    """`period`, `lag` and `inside` are by death; period -1 is before the first close. The others are by period.

    The deaths reported with each lag, for each one expected, are measured on the periods old enough to show that lag,
    and applied to the others. The total is then a weighted sum of Poisson counts, whose limits are a gamma's.
    """
    count, seen = len(expected), period >= 0
    by_lag = np.bincount(lag[seen], minlength=count)
    showing = np.cumsum(expected)[::-1]
    rate = np.nan_to_num(ratio(by_lag, showing))
    pending = expected_inside * (np.cumsum(rate[::-1]) - rate[::-1])
    hidden = expected_inside.sum() - np.cumsum(expected_inside)[::-1]
    weight = np.asarray(inside, dtype=np.float64)
    weight[seen] += np.nan_to_num(ratio(hidden.clip(min=0), showing))[lag[seen]]
    scale = float(weight @ weight / weight.sum()) if weight.any() else 1.0
    low, high = poisson_interval(weight.sum() / scale)
    return Reporting(by_lag, np.nan_to_num(ratio(rate, rate.sum())), pending, (scale * float(low), scale * float(high)))
