"""Each person's pay in every year, for 1 in the census, and held at the minimum wage of the person's zone."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from calce.actuarial.decrements import AGES
from calce.core.arrays import Floats, Ints, distinct
from calce.employer.valuation.assumption_arrays import PAST, YEARS, Basis
from calce.employer.valuation.census import Census

# A pay under this share of today's minimum wage is for part of a day, or in the wrong unit, and is left as it is.
_LEAST_HELD = 0.5


@dataclass(frozen=True, eq=False)
class PayPaths:
    """A `year` is an array of places in `YEARS`: one row of them for everyone, or a row for each person."""

    people: Census
    basis: Basis
    _lifts: dict[int, tuple[Ints, Floats, Floats]] = field(default_factory=dict, init=False)
    _rows: dict[tuple[str, str, bytes], Floats] = field(default_factory=dict, init=False)

    def level(self, year: Ints) -> Floats:
        """Pay in each `year`."""
        return self._remembered(self._level, year)

    def until(self, time: Floats | float) -> Floats:
        """Pay from a distant origin until `time`, in years from today. Only differences mean anything."""
        return self._remembered(self._until, np.asarray(time))

    def _remembered(self, function: Callable[[Any], Floats], when: Floats | Ints) -> Floats:
        if when.ndim == 2 and len(when) > 1:
            return function(when)
        if (key := (function.__name__, when.dtype.char, when.tobytes())) not in self._rows:
            self._rows[key] = function(when)
        return self._rows[key]

    def _level(self, year: Ints) -> Floats:
        levels = self._read(self.basis.pay, year)
        held, lift, _ = self._lift(year)
        if len(held):
            levels[held] += _at(lift, year, held)
        return levels

    def _until(self, time: Floats) -> Floats:
        place = np.minimum(np.maximum(time + PAST, 0), len(YEARS) - 1)
        year = np.asarray(place.astype(np.int64))
        sums = self._read(self.basis.summed_pay, year)
        held, _, lifted = self._lift(year)
        if len(held):
            sums[held] += _at(lifted, year, held)
        return np.asarray(sums + (place - year) * self.level(year))

    def held(self, years: int) -> Ints:
        """The people whose pay would fall below the minimum wage in one of the next `years`."""
        if not self.basis.holds_pay or years <= 0:
            return np.zeros(0, dtype=np.int64)
        (kinds, kind), span = self._kinds, slice(PAST, PAST + years)
        wages = self.basis.wages_of(self.people.frontera)[:, span]
        least = (wages / self.basis.pay.reshape(-1, len(YEARS))[kinds, None, span]).max(axis=2)
        return np.flatnonzero(self._daily < least[kind, self.people.frontera * 1])

    @cached_property
    def _daily(self) -> Floats:
        """Daily base pay in the census, and NaN where it is not to be held."""
        daily = self.people.salario / (12 * self.basis.rules.number("lft_dias_mes"))
        today = self.basis.wages[self.people.frontera * 1, PAST - 1]
        return np.where(daily >= _LEAST_HELD * today, daily, np.nan)

    @cached_property
    def _kinds(self) -> tuple[Ints, Ints]:
        """The sexes and ages that there are, as rows of the basis's tables of pay, and each person's place in them."""
        return distinct(self.people.sexo * AGES + self.people.edad)

    def _read(self, table: Floats, year: Ints) -> Floats:
        kinds, kind = self._kinds
        own = table.reshape(-1, len(YEARS))[kinds]
        if year.ndim < 2 or len(year) == 1:
            return own[:, year.ravel()].take(kind, axis=0)
        return own.take(kind[:, None] * len(YEARS) + year)

    def _lift(self, year: Ints) -> tuple[Ints, Floats, Floats]:
        """Those who are held, what the minimum wage adds to their pay from the year just ended, and its running sum."""
        years = int(year.max(initial=0)) + 1 - PAST
        for known, found in self._lifts.items():
            if known >= years:
                return found
        # Most callers go on to ask for the years until retirement.
        years = max(years, self.basis.terms.edad_retiro - int(self.people.edad.min(initial=AGES)) + 1)
        held = self.held(years)
        lift = np.zeros((len(held), max(years, 0) + 1))
        if len(held):
            people, span = self.people, slice(PAST, PAST + years)
            wages = self.basis.wages[people.frontera[held] * 1, span] / self._daily[held, None]
            np.maximum(wages - self.basis.pay[people.sexo[held], people.edad[held], span], 0, out=lift[:, 1:])
        self._lifts[years] = held, lift, np.cumsum(lift, axis=1) - lift
        return self._lifts[years]


def _at(table: Floats, year: Ints, held: Ints) -> Floats:
    column = np.maximum(year - PAST + 1, 0)
    if year.ndim < 2 or len(year) == 1:
        return table[:, column.ravel()]
    return np.take_along_axis(table, column[held], axis=1)
