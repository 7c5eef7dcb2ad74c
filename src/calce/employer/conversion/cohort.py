"""A batch of members under the current plan, ready to be set against any transition."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from calce.core.arrays import Floats
from calce.employer.conversion.exit_values import Occasion, Worth, plan_worth
from calce.employer.conversion.settings import ConversionTerms
from calce.employer.conversion.transition import Transition
from calce.employer.plans.plan import CAUSES
from calce.employer.valuation.benefits import Projection
from calce.employer.valuation.census import Census
from calce.employer.valuation.exits import Exits, exits
from calce.employer.valuation.plan_projection import Scheme


@dataclass(frozen=True, eq=False)
class Exit:
    """An occasion and its chance, with what the current plan pays on it."""

    at: Occasion
    probability: Floats
    projections: list[Projection]
    before: Worth

    @classmethod
    def under(cls, scheme: Scheme, at: Occasion, probability: Floats) -> "Exit":
        with scheme.naming_file():
            projections = at.projections(scheme.plan)
            return cls(at, probability, projections, plan_worth(scheme.plan, at, projections))

    @cached_property
    def weight(self) -> Floats:
        """The value today of 1 at each exit."""
        weights: Floats = self.probability * (1 + self.at.rate) ** -self.at.time
        return weights

    def after(self, transition: Transition, enrolled: Census) -> Worth:
        return transition.worth(replace(self.at, people=enrolled), self.before, self.projections)


@dataclass(frozen=True, eq=False)
class Cohort:
    """`years` are those at which past service is wanted."""

    scheme: Scheme
    people: Census
    rate: float
    years: Sequence[int] = (0,)

    @cached_property
    def leaving(self) -> Exits:
        return exits(self.people, self.scheme.basis)

    @cached_property
    def expected(self) -> list[Exit]:
        """The exits that the valuation expects, a cause at a time."""
        return list(self._by_cause())

    def retiring(self, age: int) -> Exit:
        at = Occasion.retiring(self.people, self.scheme.basis, self.rate, age)
        return Exit.under(self.scheme, at, at.live.astype(np.float64))

    def _by_cause(self) -> Iterator[Exit]:
        for index, cause in enumerate(CAUSES):
            columns = np.flatnonzero(self.leaving.by_row[index].any(axis=0))
            if len(columns):
                probability, slots = self.leaving.probability([index], columns)[0], self.leaving.slots[columns]
                at = Occasion(self.people, self.scheme.basis, self.rate, cause, slots, probability > 0, self.years)
                yield Exit.under(self.scheme, at, probability)


@dataclass(frozen=True, eq=False)
class Yardstick:
    """The measure whose ratio is the IVR, on a cohort whose years are the measure's `earned_by`."""

    cohort: Cohort
    terms: ConversionTerms

    @cached_property
    def exits(self) -> list[Exit]:
        if self.terms.medida == "edad":
            return [self.cohort.retiring(self.terms.edad or self.cohort.scheme.basis.terms.edad_retiro)]
        return self.cohort.expected

    @cached_property
    def before(self) -> Floats:
        return self._measured([each.before for each in self.exits])

    def after(self, transition: Transition, enrolled: Census) -> Floats:
        return self._measured([each.after(transition, enrolled) for each in self.exits])

    def ivr(self, after: Floats) -> Floats:
        """New over old, to six decimals. It is 1 where both are nothing, and NaN where only the old is."""
        something = self.before >= 0.005
        ratio: Floats = np.divide(after, self.before, out=np.where(after < 0.005, 1.0, np.nan), where=something)
        return ratio.round(6)

    def _measured(self, worths: list[Worth]) -> Floats:
        if self.terms.medida == "edad":
            at_age: Floats = worths[0].value[self.exits[0].at.live]
            return at_age
        amounts = [worth.past[0] if self.terms.earned_by else worth.value for worth in worths]
        return present_value(self.exits, amounts)


def present_value(expected: Sequence[Exit], amounts: Sequence[Floats]) -> Floats:
    """The value today, by person, of an array of amounts for each exit."""
    values: Floats = np.sum([(each.weight * due).sum(axis=1) for each, due in zip(expected, amounts, strict=True)], 0)
    return values
