"""Passes over those in service. Passes made together share their projection, and helper processes share the batches."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import groupby
from typing import Any, Generic, TypeVar

import numpy as np

from calce.core.helpers import Helper, Job, helpers
from calce.core.memory import keep_freed_memory
from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.batch import Batch
from calce.employer.valuation.census import ACTIVE, Census, Texts
from calce.employer.valuation.plan_projection import Scheme, naming_file

Result = TypeVar("Result")
# The answers of so many batches are in memory at once.
_WINDOW = 100
_WORTH_A_HELPER = 15


@dataclass(eq=False)
class Pass(Generic[Result]):
    """`work` may run in another process. `keep` gets each batch's span and answer, in order, before `finish`."""

    scheme: Scheme
    work: Callable[[Batch], Any]
    keep: Callable[[slice, Any], None]
    finish: Callable[[], Result]
    made: bool = False

    @cached_property
    def result(self) -> Result:
        make([self])
        with self.scheme.naming_file():
            return self.finish()


def make(passes: Sequence[Pass[Any]], cores: int | None = 1) -> None:
    """Those that are yet to be made, on so many `cores` or on all. They are of one company, and in order of plan."""
    waiting = [each for each in passes if not each.made]
    while waiting:
        first = waiting[0].scheme
        alike = {scheme for scheme in {each.scheme for each in waiting} if _same_people(scheme, first)}
        _make_together([each for each in waiting if each.scheme in alike], cores)
        waiting = [each for each in waiting if not each.made]


def helpers_for(scheme: Scheme, cores: int | None) -> list[Helper]:
    wanted = min(len(scheme.spans()) // _WORTH_A_HELPER, (cores or os.cpu_count() or 1) - 1)
    return helpers(wanted)[:wanted]


def _same_people(one: Scheme, other: Scheme) -> bool:
    def names(scheme: Scheme) -> Texts:
        return scheme.people.empleado.compress(scheme.people.estatus == ACTIVE)

    return one is other or (one.basis is other.basis and np.array_equal(names(one), names(other)))


def _make_together(passes: Sequence[Pass[Any]], cores: int | None) -> None:
    first, spans = passes[0].scheme, passes[0].scheme.spans()
    work = partial(_work, first.basis, [(id(each.scheme), each.scheme.file, each.work) for each in passes])
    for window in (spans[start : start + _WINDOW] for start in range(0, len(spans), _WINDOW)):
        start = window[0].start
        people = first.people.take(first.in_service[start : window[-1].stop])
        tasks = [people.take(slice(span.start - start, span.stop - start)) for span in window]
        for span, answers in zip(window, Job(work, tasks, helpers_for(first, cores)).shared(), strict=True):
            for each, answer in zip(passes, answers, strict=True):
                each.keep(span, answer)
    for each in passes:
        each.made = True


def _work(basis: Basis, works: Sequence[tuple[int, str, Callable[[Batch], Any]]], people: Census) -> list[Any]:
    keep_freed_memory()
    batch, answers = Batch(people, basis), []
    for (_, file), own in groupby(works, lambda each: each[:2]):
        with naming_file(file):
            answers += [work(batch) for *_, work in own]
        batch.of_plan.clear()
    return answers
