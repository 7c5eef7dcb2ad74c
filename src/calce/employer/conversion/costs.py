"""The obligation and the cost of a promise in the coming years, if experience follows the assumptions.

Nobody joins, and a pension counts as paid in full, at its value, on the day of leaving. That sets pensions and
lump sums side by side.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from calce.core.arrays import Floats
from calce.employer.conversion.cohort import Cohort
from calce.employer.conversion.exit_values import Occasion, Worth
from calce.employer.plans.plan import Plan
from calce.employer.valuation.census import Census
from calce.employer.valuation.exits import time_of
from calce.employer.valuation.formula_values import View

COST_YEARS = 5
YEAR_ENDS = tuple(range(COST_YEARS + 1))


@dataclass(frozen=True, eq=False)
class Outlook:
    """`obp` is at each of `YEAR_ENDS`, and the other arrays are for the years between.

    `beneficiarios` is the number of people expected to get a benefit, and `servicio` their years until then.
    """

    obp: Floats
    costo_laboral: Floats
    pagos: Floats
    aportaciones: Floats
    beneficiarios: float
    servicio: float

    def __add__(self, other: "Outlook") -> "Outlook":
        return Outlook(*(getattr(self, each.name) + getattr(other, each.name) for each in fields(self)))

    @property
    def costo_financiero(self) -> Floats:
        """With no gains or losses, interest is all that the obligation's movement leaves to explain."""
        return np.diff(self.obp) - self.costo_laboral + self.pagos

    @property
    def vlrp(self) -> float:
        return self.servicio / self.beneficiarios if self.beneficiarios else 0.0


def outlook(cohort: Cohort, worths: Sequence[Worth], contributions: Floats) -> Outlook:
    """`worths` go with the cohort's expected exits."""
    ends = np.array(YEAR_ENDS)
    growth = (1 + cohort.rate) ** ends
    earned, still_owed, paid = np.zeros(len(ends)), np.zeros(len(ends)), np.zeros(COST_YEARS)
    beneficiaries = service = 0.0
    for each, worth in zip(cohort.expected, worths, strict=True):
        owed, year = worth.past - worth.funded, each.at.slots // 3
        today = (owed * each.weight).sum(axis=1)
        earned += today.sum(axis=1)
        still_owed += (today * (year >= ends[:, None])).sum(axis=1)
        paid += ((owed[1:] * each.probability).sum(axis=1) * (year == ends[:-1, None])).sum(axis=1)
        chance = each.probability * (worth.value + worth.capital > 0)
        beneficiaries, service = beneficiaries + chance.sum(), service + (chance * each.at.time).sum()
    return Outlook(still_owed * growth, np.diff(earned) * growth[1:], paid, contributions, beneficiaries, service)


def contributions(plan: Plan, people: Census, cohort: Cohort) -> Floats:
    """What the employer pays into defined-contribution accounts, by person and year."""
    years, leaving = np.arange(COST_YEARS), cohort.leaving
    paid = np.zeros((len(people), COST_YEARS))
    if plan.tipo == "contribucion_definida":
        worked = leaving.by_row.sum(axis=0) @ np.clip(time_of(leaving.slots)[:, None] - years, 0, 1)
        view = View(Occasion.retiring(people, cohort.scheme.basis, cohort.rate, age=0).scene(plan))
        for account in plan.cuentas.values():
            paid += np.nan_to_num(view.yearly_credits(account.aportacion, years)) * worked[leaving.row]
    return paid
