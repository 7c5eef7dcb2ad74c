"""Array types, the rounding of money, and work on many dates and codes."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Dates = NDArray[np.datetime64]

_MANY_DAYS = 10_000
_BLOCK = 12_000


def in_blocks(function: Callable[[Any], NDArray[Any]], values: NDArray[Any]) -> NDArray[Any]:
    """`function` of each of `values`. A long array goes a block at a time, so that its steps stay in the cache."""
    if values.ndim != 1 or len(values) <= _BLOCK:
        return function(values)
    found = np.empty(len(values), function(values[:0]).dtype)
    for start in range(0, len(values), _BLOCK):
        found[start : start + _BLOCK] = function(values[start : start + _BLOCK])
    return found


def _centavos(pesos: Floats) -> Ints:
    if not np.isfinite(pesos).all():
        raise ArithmeticError("an amount is not a finite number")
    whole: Ints = (pesos * 100 + np.copysign(0.5, pesos)).astype(np.int64)
    return whole


def centavos(pesos: ArrayLike) -> Ints:
    """Whole centavos, halves away from zero. Sums of these are exact in any order."""
    return in_blocks(_centavos, np.asarray(pesos, dtype=np.float64))


def rounded(pesos: ArrayLike) -> Floats:
    """Pesos, to the centavo."""
    return in_blocks(lambda some: _centavos(some) / 100, np.asarray(pesos, dtype=np.float64))


def total(pesos: ArrayLike) -> float:
    """The sum of amounts that are first rounded one by one, as published totals are."""
    amounts = np.asarray(pesos, dtype=np.float64).reshape(-1)
    return sum(int(_centavos(amounts[at : at + _BLOCK]).sum()) for at in range(0, len(amounts), _BLOCK)) / 100


def by_day(function: Callable[[Dates], NDArray[Any]], days: ArrayLike) -> NDArray[Any]:
    """`function` of `days`. The calendar is slow, so many that lie close together look it up in a table of days."""
    days = np.asarray(days, dtype="datetime64[D]")
    if days.size > _MANY_DAYS:
        whole = days.view(np.int64)
        first, last = int(whole.min()), int(whole.max())
        if 0 < last - first < days.size // 2:
            table = function(np.arange(first, last + 1).view(days.dtype))
            return in_blocks(lambda some: table.take(some - first), whole)
    return np.asarray(function(days))


def distinct(codes: Ints) -> tuple[Ints, Ints]:
    """The different `codes`, which are small and not negative, and each one's place among them. It needs no sort."""
    present = np.bincount(codes) > 0
    return np.flatnonzero(present), (np.cumsum(present) - 1)[codes]


def alike(one: Any, other: Any) -> bool:
    """Whether two records, tuples, arrays or plain values hold the same throughout. NaN is like NaN."""
    if type(one) is not type(other):
        return False
    if is_dataclass(one):
        return all(alike(getattr(one, field.name), getattr(other, field.name)) for field in fields(one))
    if isinstance(one, tuple):
        return len(one) == len(other) and all(map(alike, one, other))
    return np.array_equal(one, other, equal_nan=True) if isinstance(one, np.ndarray | float) else bool(one == other)
