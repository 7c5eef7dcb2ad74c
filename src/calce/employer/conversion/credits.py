"""The least that brings each person to the target IVR: a credit on future pay or, failing that, a single sum."""

from dataclasses import dataclass

import numpy as np

from calce.core.arrays import Flags, Floats
from calce.employer.conversion.cohort import Cohort, Yardstick
from calce.employer.conversion.settings import ConversionTerms
from calce.employer.conversion.transition import CREDIT, OPENING, Transition, topped_up
from calce.employer.valuation.census import Census

_CREDIT_STEP = 0.0001
_MOST_PESOS = 2**30


@dataclass(frozen=True, eq=False)
class Remedy:
    """By person: a share of pay, and pesos into the opening balance. `pesos` is NaN where nothing is enough."""

    credit: Floats
    pesos: Floats

    def applied(self, enrolled: Census) -> Census:
        return topped_up(topped_up(enrolled, CREDIT, self.credit), OPENING, np.nan_to_num(self.pesos))


def solve(transition: Transition, enrolled: Census, short: Flags, terms: ConversionTerms) -> Remedy:
    """The remedy of those who are `short`. A sum goes to those whom the highest credit allowed would leave short."""
    credit, pesos = np.zeros(len(enrolled)), np.zeros(len(enrolled))
    most = round(terms.credito_maximo / _CREDIT_STEP)
    credit[short] = _smallest(transition, enrolled.take(short), terms, CREDIT, _CREDIT_STEP, most)
    beyond = np.isnan(credit)
    pesos[beyond] = _smallest(transition, enrolled.take(beyond), terms, OPENING, 1, _MOST_PESOS)
    return Remedy(np.nan_to_num(credit).round(4), pesos)


def _smallest(
    transition: Transition, people: Census, terms: ConversionTerms, variable: str, step: float, most: int
) -> Floats:
    """The fewest steps of `variable` that reach the target, by bisection: a floor makes value flat in places."""
    if not len(people):
        return np.zeros(0)
    cohort = Cohort(transition.current, people, transition.rate, terms.earned_by)
    yardstick, target = Yardstick(cohort, terms), terms.objetivos.of(people)

    def reaches(steps: Floats) -> Flags:
        return yardstick.ivr(yardstick.after(transition, topped_up(people, variable, steps * step))) >= target

    high = np.full(len(people), float(most))
    possible = reaches(high)
    low = np.where(possible, 0.0, high)
    while (high - low > 1).any():
        middle = np.ceil((low + high) / 2)
        enough = reaches(middle)
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return np.where(possible, high * step, np.nan)
