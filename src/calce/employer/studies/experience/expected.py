"""What a valuation's assumptions expect of its people over the years until the next census."""

import math
from dataclasses import replace

import numpy as np

from calce.core.arrays import Floats
from calce.employer.plans.plan import CAUSES, Cause
from calce.employer.studies.experience.leavers import PENSIONERS
from calce.employer.valuation.assumption_arrays import PAST, Basis
from calce.employer.valuation.census import ACTIVE, DISABLED, Census
from calce.employer.valuation.exits import exits

IN_SERVICE: dict[str, tuple[Cause, ...]] = {
    "rotacion": ("renuncia", "despido"),
    "muerte": ("muerte",),
    "invalidez": ("invalidez",),
    "retiro": ("retiro",),
}


def chances(people: Census, basis: Basis, years: float) -> dict[str, Floats]:
    """By cause and person, the chance of leaving within `years`."""
    active = people.estatus == ACTIVE
    found = {cause: np.zeros(len(people)) for cause in (*IN_SERVICE, PENSIONERS)}
    if active.any():
        for cause, chance in _in_service(people.take(active), basis, years).items():
            found[cause][active] = chance
    disabled, whole = people.estatus == DISABLED, math.floor(years)
    for name, group in (("mortalidad_pensionados", ~active & ~disabled), ("mortalidad_invalidos", disabled)):
        for sex, table in enumerate(basis.lives(name, survivors=True)):
            rows = group & (people.sexo == sex)
            alive = table.survival(people.edad[rows], whole + 1, basis.first_year)
            found[PENSIONERS][rows] = 1 - alive[:, whole] + (years - whole) * (alive[:, whole] - alive[:, whole + 1])
    return found


def pay_growth(people: Census, basis: Basis, years: int) -> Floats:
    """By person, pay in the census of `years` later, for 1 in this one."""
    later = PAST + years - (basis.terms.salario_censo == "anterior")
    grown: Floats = basis.pay[people.sexo, people.edad, later]
    return grown


def _in_service(people: Census, basis: Basis, years: float) -> dict[str, Floats]:
    """A year's exits are spread over it. One on reaching an age falls on that birthday, not on the age's whole year."""
    leaving = exits(people, replace(basis, terms=basis.terms.model_copy(update={"momento_salidas": "mitad"})))
    near = np.flatnonzero(leaving.slots // 3 <= years + 1)
    year, point = np.divmod(leaving.slots[near], 3)
    age = people.edad[:, None] + year
    birthday = age - people.edad_exacta[:, None]
    reached = (birthday <= years) & ((birthday > 0) | (age >= basis.terms.edad_retiro))
    share = np.where(point == 0, reached, np.clip(years - year, 0, 1))
    return {
        name: (leaving.probability([CAUSES.index(each) for each in causes], near) * share).sum(axis=(0, 2))
        for name, causes in IN_SERVICE.items()
    }
