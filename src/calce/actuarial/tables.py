"""Life tables and survival along a cohort."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from calce.core.arrays import Floats


def by_age(ages: ArrayLike, rates: ArrayLike) -> Floats:
    """`rates` in an array indexed by age, with 0 below the first age."""
    index = np.asarray(ages, dtype=np.int64)
    dense = np.zeros(int(index.max()) + 1)
    dense[index] = rates
    return dense


def survival_from(rates: Floats) -> Floats:
    """The chance of still being there at 0, 1, …, n years, from n yearly exit rates along the last axis."""
    start = np.ones((*rates.shape[:-1], 1))
    return np.concatenate([start, np.cumprod(1 - rates, axis=-1)], axis=-1)


@dataclass(frozen=True, eq=False)
class LifeTable:
    """Yearly death rates for one sex, indexed by age. From the last age on, the rate is 1.

    With `improvement`, the rate in a calendar year is `q (1 - improvement) ^ (year - base_year)`.
    `loading` multiplies every rate but the last, for stresses and sensitivities.
    """

    q: Floats
    improvement: Floats | None = None
    base_year: int = 0
    loading: float = 1.0

    @classmethod
    def from_rates(cls, ages: ArrayLike, rates: ArrayLike) -> "LifeTable":
        return cls(by_age(ages, rates))

    @property
    def last_age(self) -> int:
        return len(self.q) - 1

    def improved(self, improvement: Floats, base_year: int) -> "LifeTable":
        """This table with yearly improvement by age; ages that `improvement` lacks do not improve."""
        fitted = np.zeros_like(self.q)
        fitted[: len(improvement)] = improvement[: len(fitted)]
        return replace(self, improvement=fitted, base_year=base_year)

    def loaded(self, factor: float) -> "LifeTable":
        return replace(self, loading=self.loading * factor)

    def rates(self, ages: ArrayLike, years: int, start_year: int = 0) -> Floats:
        """Death rates over the next `years` years for lives of `ages` in `start_year`, on a new last axis."""
        k = np.arange(years)
        attained = np.minimum(np.asarray(ages, dtype=np.int64)[..., None] + k, self.last_age)
        q = self.q[attained] * self.loading
        if self.improvement is not None:
            q = q * (1 - self.improvement[attained]) ** (start_year + k - self.base_year)
        return np.where(attained == self.last_age, 1.0, np.minimum(q, 1.0))

    def survival(self, ages: ArrayLike, years: int, start_year: int = 0) -> Floats:
        """The chance of being alive at 0, 1, …, `years`, on a new last axis."""
        return survival_from(self.rates(ages, years, start_year))
