"""Every survival curve that a valuation can need, worked out once and looked up by row."""

from enum import Enum
from functools import lru_cache

import numpy as np

from calce.actuarial.tables import survival_from
from calce.core.arrays import Floats, Ints
from calce.insurer.valuation.assumptions import Assumptions, Basis, Dropout
from calce.insurer.valuation.kernel.lanes import blank_rows
from calce.insurer.valuation.kernel.records import Curves


class FirstYear(Enum):
    """The analysis of change prices what the first year is expected to take by switching it off."""

    AS_ASSUMED = 0
    NO_DEATHS = 1
    NO_EXITS = 2


def build_curves(assumptions: Assumptions, year: int, first: FirstYear = FirstYear.AS_ASSUMED) -> Curves:
    """Curves for a valuation in `year`, whose policy years start in `year - 1`, `year` or `year + 1`."""
    return _curves(tuple(assumptions.bases), assumptions.child_age_limit, assumptions.dropout, year, first)


@lru_cache(maxsize=4)
def _curves(bases: tuple[Basis, ...], age_limit: int, rule: Dropout, year: int, first: FirstYear) -> Curves:
    tables = [table for basis in bases for table in basis.tables]
    ages = np.arange(max(age_limit, *(table.last_age for table in tables)) + 1)
    columns = len(ages) + 2
    improving = any(table.improvement is not None for table in tables)
    start_years = range(year - 1, year + 2) if improving else range(year, year + 1)

    fixed = np.stack([np.zeros(columns), np.ones(columns)])
    alive, right, leaving = [fixed], [fixed], [np.zeros_like(fixed)]
    for basis in bases:
        school = _school(basis, age_limit, rule, ages, columns, first)
        fall = np.maximum(0, -np.diff(school, axis=1, prepend=school[:, :1]))
        for index, table in enumerate(basis.tables):
            disabled = index >= len(basis.able)
            for start_year in start_years:
                rates = table.rates(ages, columns - 1, start_year)
                if first is not FirstYear.AS_ASSUMED:
                    rates[:, 0] = 0
                survival = survival_from(rates)
                alive.append(survival)
                right.append(survival if disabled else survival * school)
                leaving.append(np.zeros_like(survival) if disabled else survival * fall)
    living, entitled, ending = (blank_rows(sum(map(len, alive)), columns) for _ in range(3))
    for rows, parts in ((living, alive), (entitled, right), (ending, leaving)):
        rows[:, :columns] = np.concatenate(parts)
    spans = _span(living), _span(entitled + ending)
    return Curves(living, entitled, ending, *spans, columns, len(ages), len(start_years), start_years[0])


def _school(basis: Basis, age_limit: int, rule: Dropout, ages: Ints, columns: int, first: FirstYear) -> Floats:
    """By (age, k), the chance that a living child who is not disabled has a right."""
    attained = ages[:, None] + np.arange(columns)
    dropout = np.zeros(attained.max() + 1)
    if basis.dropout is not None:
        dropout[: len(basis.dropout)] = basis.dropout[: len(dropout)]
    rates = dropout[attained]
    if rule == "por_edad":
        staying = 1 - rates
    else:
        if first is FirstYear.NO_EXITS:
            rates[:, 1] = 0
        staying = survival_from(rates[:, 1:])
    return np.where(attained < age_limit, staying, 0.0)


def _span(curves: Floats) -> Ints:
    held = curves[:, ::-1] > 0
    return np.where(held.any(axis=1), curves.shape[1] - held.argmax(axis=1), 0)
