"""Life tables that follow experience up to a year of the forecast, and the reserve's basis after it.

Valued on them, a book's reserve at that year is the one expected for its survivors, and so is its later run-off.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from calce.actuarial.tables import LifeTable
from calce.core.arrays import Floats
from calce.insurer.studies.forecast.plan import Scenario
from calce.insurer.studies.stress.scenario import Shock
from calce.insurer.valuation.assumptions import Basis

# Longer than any life.
_YEARS = 200

Loadings = tuple[float, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Spliced(LifeTable):
    """`before` for `switch` years and then `after`, times `loadings` by year, for lives that start `delay` years late.

    `q` and `improvement` only tell how long the tables last, and whether their rates follow the calendar.
    """

    before: LifeTable
    after: LifeTable
    switch: int
    loadings: Loadings
    delay: int

    def rates(self, ages: ArrayLike, years: int, start_year: int = 0) -> Floats:
        q = self.after.rates(ages, years, start_year + self.delay)
        if self.switch:
            q[..., : self.switch] = self.before.rates(ages, min(years, self.switch), start_year + self.delay)
        if not self.loadings:
            return q
        loadings = np.array(self.loadings)[np.minimum(np.arange(years), len(self.loadings) - 1)]
        return np.where(q < 1, np.minimum(q * loadings, 1.0), 1.0)


def spliced(before: Basis, after: Basis, switch: int, loadings: Loadings, delay: int) -> Basis:
    def both(first: Sequence[LifeTable], second: Sequence[LifeTable]) -> tuple[LifeTable, LifeTable]:
        men, women = (
            Spliced(
                max(one.q, other.q, key=len),
                one.improvement if other.improvement is None else other.improvement,
                before=one,
                after=other,
                switch=switch,
                loadings=loadings,
                delay=delay,
            )
            for one, other in zip(first, second, strict=True)
        )
        return men, women

    apart = before.incapacitated or after.incapacitated
    incapacitated = apart and both(before.incapacitated or before.disabled, after.incapacitated or after.disabled)
    return Basis(
        after.name, both(before.able, after.able), both(before.disabled, after.disabled), after.dropout, incapacitated
    )


def loadings_at(scenario: Scenario, lived: int, basis_year: int, entry: int) -> Loadings:
    """What multiplies the death rates in each year after `entry`; nothing, if they stay as they are.

    The first `lived` years of the forecast are experience. The rest are on the reserve basis of `basis_year`.
    """
    shocks = [year.shock for year in scenario.years]
    rebased = basis_year > 0 and scenario.year(basis_year).rebased
    loadings = _course(shocks[:basis_year]) if rebased else np.ones(_YEARS)
    if lived:
        loadings[:lived] = _course(shocks)[:lived]
    return () if (loadings[entry:] == 1).all() else tuple(loadings[entry:].tolist())


def _course(shocks: Sequence[Shock]) -> Floats:
    """By year, with the last shock lasting for good. Further improvement is taken to the middle of each year."""
    level, kept = (
        np.pad(factors, (0, _YEARS - len(shocks)), mode="edge")
        for factors in ([1 + each.mortalidad for each in shocks], [1 - each.mejora for each in shocks])
    )
    course: Floats = level * np.cumprod(kept) / np.sqrt(kept)
    return course
