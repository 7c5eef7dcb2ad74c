"""Rates by sex, age and service, and the probabilities of leaving when several causes compete."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from calce.actuarial.tables import LifeTable
from calce.core.arrays import Flags, Floats, Ints

AGES = 131
MEN, WOMEN, BOTH = 0, 1, -1


def competing(rates: Floats) -> Floats:
    """Probabilities by cause from single-decrement rates, along the first axis.

    Each rate is thinned by half of every other, and the results are scaled to add up to the total.
    """
    halves = 1 - rates / 2
    thinned = rates * halves.prod(axis=0) / halves
    total, summed = 1 - (1 - rates).prod(axis=0), thinned.sum(axis=0)
    scaled: Floats = thinned * np.divide(total, summed, out=np.zeros_like(total), where=summed > 0)
    return scaled


@dataclass(frozen=True, eq=False)
class RateTable:
    """`values` by sex, age and completed years of service; the last service column serves longer service too.

    `known` marks the sexes and ages that were given. The others repeat a neighbour, so that the caller
    decides which of them it must refuse.
    """

    values: Floats
    known: Flags

    @classmethod
    def from_rows(cls, sex: ArrayLike, ages: ArrayLike, service: ArrayLike, rates: ArrayLike) -> "RateTable":
        """A row holds from its `service` on. A row for one sex beats a row for `BOTH`."""
        sex, ages, service = (np.asarray(column, dtype=np.int64) for column in np.broadcast_arrays(sex, ages, service))
        rates = np.asarray(rates, dtype=np.float64)
        values = np.full((2, AGES, int(service.max(initial=0)) + 1), np.nan)
        for target, source in ((MEN, BOTH), (WOMEN, BOTH), (MEN, MEN), (WOMEN, WOMEN)):
            rows = sex == source
            values[target, ages[rows], service[rows]] = rates[rows]
        known = ~np.isnan(values[:, :, 0])
        return cls(np.nan_to_num(_filled(_filled(values, axis=2), axis=1)), known)

    @classmethod
    def from_steps(cls, steps: Mapping[float, float]) -> "RateTable":
        """Each value holds from its age until the next age given."""
        ages = np.arange(int(min(steps)), AGES)
        return cls.from_rows(BOTH, ages, 0, stepped(steps, ages))

    @classmethod
    def from_lives(cls, men: LifeTable, women: LifeTable) -> "RateTable":
        sex, ages = np.nonzero(np.stack([men.q, women.q]))
        return cls.from_rows(sex, ages, 0, np.stack([men.q, women.q])[sex, ages])

    def at(self, sex: ArrayLike, ages: ArrayLike, service: ArrayLike = 0) -> Floats:
        last = self.values.shape[2] - 1
        found: Floats = self.values[np.asarray(sex), np.clip(ages, 0, AGES - 1), np.clip(service, 0, last)]
        return found

    def scaled(self, factor: float) -> "RateTable":
        return replace(self, values=self.values * factor)

    def shifted(self, years: int) -> "RateTable":
        """The table of lives `years` older."""
        ages = np.clip(np.arange(AGES) + years, 0, AGES - 1)
        return RateTable(self.values[:, ages], self.known[:, ages])

    def selected(self, first_years: Floats) -> "RateTable":
        """This table after `first_years`, which are rates by service whatever the age."""
        count = len(first_years)
        values = self.values[
            :, :, np.minimum(np.arange(max(count + 1, self.values.shape[2])), self.values.shape[2] - 1)
        ]
        values[:, :, :count] = first_years
        return replace(self, values=values)

    def zero_where_unknown(self) -> "RateTable":
        return RateTable(self.values * self.known[:, :, None], np.ones_like(self.known))

    def zero_below_first_age(self) -> "RateTable":
        return replace(self, values=self.values * np.logical_or.accumulate(self.known, axis=1)[:, :, None])

    def first_age(self, sex: int) -> int:
        return int(self.known[sex].argmax())

    def missing(self, sex: int, first: int, last: int) -> Ints:
        """The ages from `first` to `last` that were not given."""
        return first + np.flatnonzero(~self.known[sex, first : last + 1])

    def last_age(self, sex: int) -> int:
        return int(np.flatnonzero(self.known[sex]).max(initial=0))

    def life_table(self, sex: int) -> LifeTable:
        return LifeTable(self.values[sex, : self.last_age(sex) + 1, -1])


def stepped(steps: Mapping[float, float], at: ArrayLike, before: float = 0.0) -> Floats:
    """The value of the greatest key not above each of `at`, and `before` below the first key."""
    keys, values = zip(*sorted(steps.items()), strict=True)
    found: Floats = np.array([before, *values])[np.searchsorted(keys, np.asarray(at) + 1e-9, side="right")]
    return found


def _filled(values: Floats, axis: int) -> Floats:
    """Blanks take the value before them along `axis`, and leading blanks the first value."""
    given = ~np.isnan(values)
    places = np.arange(values.shape[axis]).reshape([-1 if each == axis else 1 for each in range(values.ndim)])
    source = np.maximum.accumulate(np.where(given, places, 0), axis=axis)
    return np.take_along_axis(values, np.maximum(source, given.argmax(axis=axis, keepdims=True)), axis=axis)
