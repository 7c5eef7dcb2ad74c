"""The valuations that a forecast needs of each group, each made once for all the scenarios that share it."""

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from calce.core.mapper import Mapper
from calce.insurer.closing.quarter import Quarter
from calce.insurer.studies.forecast.groups import Group
from calce.insurer.studies.forecast.mortality import Loadings, spliced
from calce.insurer.valuation.book import Book
from calce.insurer.valuation.policy_reserves import RunOff, Scope, value_book

Measure = Literal["reserve", "capital", "cash", "premium"]


@dataclass(frozen=True)
class Question:
    """`cash` is the reserve at no interest. `shift` moves the technical rates, and `delay` the calendar, by years.

    On the `capital` basis, the first `lived` years are still those of the reserve's.
    """

    measure: Measure
    loadings: Loadings = ()
    shift: float = 0.0
    delay: int = 0
    lived: int = 0


@dataclass(frozen=True, eq=False)
class RunOffs:
    """With `legs`, a reserve's run-off has its expected amounts by leg, which is slower."""

    quarter: Quarter
    legs: bool
    _known: dict[tuple[object, ...], RunOff] = field(default_factory=dict)

    def of(self, group: Group, sold: bool, question: Question, mapper: Mapper) -> RunOff:
        """A group that is `sold` starts at its ages at issue."""
        bases = (group.reserve, group.offer, group.capital or group.reserve)
        if all(table.improvement is None for basis in bases for table in basis.tables):
            question = replace(question, delay=0)
        if (key := (group.key, question)) not in self._known:
            self._known[key] = self._valued(group, sold, question, mapper)
        return self._known[key]

    def _valued(self, group: Group, sold: bool, question: Question, mapper: Mapper) -> RunOff:
        measure, day, size = question.measure, self.quarter.period.end, len(group.book)
        after = {"capital": group.capital, "premium": group.offer}.get(measure) or group.reserve
        basis = spliced(group.reserve, after, question.lived, question.loadings, question.delay)
        return value_book(
            _at_rates(group, question),
            replace(self.quarter.assumptions, bases=(basis,)),
            day,
            self.quarter.udi.on(day),
            mapper,
            mix=np.stack([np.ones(size), np.zeros(size)]) if sold else None,
            scope=Scope.DETAIL if self.legs and measure == "reserve" else Scope.RUN_OFF,
        ).run_off


def _at_rates(group: Group, question: Question) -> Book:
    policies = group.book.policies
    rate, additional = policies.rate + question.shift, policies.additional_rate + question.shift
    if question.measure == "cash":
        rate = additional = np.zeros(len(rate))
    elif question.measure == "premium":
        rate = group.offered
    return group.book.with_terms(rate=rate, basis=policies.basis, additional_rate=additional)
