"""Array types, the rounding of money, and work on many dates and codes."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Dates = NDArray[np.datetime64]

_MANY_DAYS = 10_000


def centavos(pesos: ArrayLike) -> Ints:
    """Whole centavos, halves away from zero. Sums of these are exact in any order."""
    amounts = np.asarray(pesos, dtype=np.float64)
    if not np.isfinite(amounts).all():
        raise ArithmeticError("an amount is not a finite number")
    whole: Ints = np.trunc(amounts * 100 + np.copysign(0.5, amounts)).astype(np.int64)
    return whole


def rounded(pesos: ArrayLike) -> Floats:
    """Pesos, to the centavo."""
    return centavos(pesos) / 100


def total(pesos: ArrayLike) -> float:
    """The sum of amounts that are first rounded one by one, as published totals are."""
    return int(centavos(pesos).sum()) / 100


def by_day(function: Callable[[Dates], NDArray[Any]], days: ArrayLike) -> NDArray[Any]:
    """`function` of `days`. The calendar is slow, so many that lie close together look it up in a table of days."""
    days = np.asarray(days, dtype="datetime64[D]")
    if days.size > _MANY_DAYS:
        whole = days.view(np.int64)
        first, last = int(whole.min()), int(whole.max())
        if 0 < last - first < days.size // 2:
            return function(np.arange(first, last + 1).view(days.dtype)).take(whole - first)
    return np.asarray(function(days))


def distinct(codes: Ints) -> tuple[Ints, Ints]:
    """The different `codes`, which are small and not negative, and each one's place among them. It needs no sort."""
    present = np.bincount(codes) > 0
    return np.flatnonzero(present), (np.cumsum(present) - 1)[codes]
