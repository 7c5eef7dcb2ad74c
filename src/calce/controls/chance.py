"""What chance alone may do to a count. Each bound is passed in one sound book of a thousand, or fewer."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calce.core.arrays import Ints

RARE = 0.001
_NEAR_DAYS = 365

Hashes = NDArray[np.uint64]


def poisson_quantile(mean: float, chance: float) -> int:
    """The least count that a Poisson variable stays within with that `chance`."""
    if mean <= 0:
        return 0
    counts = np.arange(1, int(mean + 10 * mean**0.5) + 20)
    log_chances = np.append(0, np.cumsum(np.log(mean / counts))) - mean
    return int(np.searchsorted(np.cumsum(np.exp(log_chances)), chance))


def hashed(columns: Iterable[NDArray[Any]]) -> Hashes:
    """64 bits for each row of whole numbers, or of dates. Two rows that differ all but never share them."""
    found = None
    for column in columns:
        bits = column.astype(np.int64).view(np.uint64)
        found = bits if found is None else found + bits
        for factor in (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9):
            found *= np.uint64(factor)
            found ^= found >> np.uint64(31)
    assert found is not None
    return found


@dataclass(frozen=True, eq=False)
class Twins:
    """Each of `copies` is the place of a row that repeats the one in `originals`. Chance may give `allowed` of them."""

    copies: Ints
    originals: Ints
    allowed: int


def twins(traits: Hashes, born: Ints) -> Twins:
    """Rows with the same `traits` and day of birth.

    Many people on a minimum pension or wage share all else, and some share a birthday too. How many is told by those
    who would be twins but for having been born up to a year apart.
    """
    none = np.zeros(0, dtype=np.int64)
    if len(born) < 2:
        return Twins(none, none, 0)
    day = (born - born.min()).astype(np.uint64)
    ordered = np.sort(keys := traits + day)
    if not (ordered[1:] == ordered[:-1]).any():
        return Twins(none, none, 0)
    order = np.argsort(keys, kind="stable")
    repeats = np.flatnonzero(ordered[1:] == ordered[:-1]) + 1
    distinct = np.delete(ordered, repeats)
    ahead = np.searchsorted(distinct, distinct + np.uint64(_NEAR_DAYS), "right") - np.arange(1, len(distinct) + 1)
    originals = order[np.searchsorted(ordered, ordered[repeats])]
    # A pair is so many days apart in either order, but on the same day in one way only.
    return Twins(order[repeats], originals, poisson_quantile(ahead.sum() / (2 * _NEAR_DAYS), 1 - RARE))
