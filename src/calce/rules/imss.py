"""The tables of the Ley del Seguro Social, and its dated figures as they apply to future days."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from calce.core.arrays import Dates, Floats, Ints
from calce.rules.edition import TODAY, Edition
from calce.rules.parameters import Settings

_AT_MINIMUM_WAGE = "minimo"


def times(pay: ArrayLike, unit: ArrayLike) -> Floats:
    """Pay in units, to two decimals with halves up, as the law's bands are written."""
    # The small term keeps a true half, such as 100.5 / 100, from falling short in binary.
    ratio: Floats = np.floor(np.asarray(pay, dtype=np.float64) / np.asarray(unit) * 100 + 0.5 + 1e-9) / 100
    return ratio


@dataclass(frozen=True, eq=False)
class BandTable:
    """Rows of `values` by pay in units, each from its `lower` limit. `at_minimum` is for one minimum wage."""

    header: tuple[str, ...]
    lower: Floats
    values: Floats
    at_minimum: Floats | None

    def row(self, veces: Floats) -> Ints:
        return np.searchsorted(self.lower, veces, side="right") - 1

    def lookup(self, pay: Floats, unit: ArrayLike, minimum_wage: ArrayLike, column: ArrayLike = 0) -> Floats:
        assert self.at_minimum is not None
        index = np.asarray(column)
        banded = self.values[self.row(times(pay, unit)), index]
        found: Floats = np.where(times(pay, minimum_wage) <= 1, self.at_minimum[index], banded)
        return found


def band_table(name: str, edition: Edition = TODAY) -> BandTable:
    return _parsed(edition.text(f"{name}.csv"))


@cache
def _parsed(text: str) -> BandTable:
    header, *rows = (line.split(",") for line in text.split())
    first = np.array(rows.pop(0)[1:], dtype=np.float64) if rows[0][0] == _AT_MINIMUM_WAGE else None
    numbers = np.array(rows, dtype=np.float64)
    return BandTable(tuple(header[1:]), numbers[:, 0], numbers[:, 1:], first)


def scheduled(settings: Settings, name: str, days: Dates) -> Floats:
    """A figure whose changes were all enacted in advance, on each of `days`. An override holds on every day."""
    setting = settings.by_name[name]
    if setting.overridden:
        return np.full(days.shape, settings.number(name))
    since, values = zip(*sorted(setting.parameter.values.items()), strict=True)
    index = np.searchsorted(np.array(since, dtype="datetime64[D]"), days, side="right") - 1
    return np.array(values, dtype=np.float64)[np.maximum(index, 0)]
