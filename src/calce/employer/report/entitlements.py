"""What each person in service would get: on leaving today, and on staying until retirement."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from calce.core.arrays import Floats
from calce.employer.plans.plan import CAUSES, Cause
from calce.employer.valuation.benefits import project
from calce.employer.valuation.census import Census
from calce.employer.valuation.plan_projection import Scheme


@dataclass(frozen=True, eq=False)
class Entitlements:
    """Amounts by person: a lump sum, or a pension's yearly amount. Those at retirement are by benefit.

    `level` is with pay and wages as they are today, and `projected` with the raises that are assumed.
    """

    today: dict[tuple[Cause, str], Floats]
    level: dict[str, Floats]
    projected: dict[str, Floats]


def entitlements(scheme: Scheme, rate: float) -> Entitlements:
    size, benefits = len(scheme.people), scheme.plan.beneficios
    retiring = [name for name, benefit in benefits.items() if "retiro" in benefit.causas]
    found = Entitlements(
        {(cause, name): np.zeros(size) for cause in CAUSES for name in benefits if cause in benefits[name].causas},
        *({name: np.zeros(size) for name in retiring} for _ in range(2)),
    )
    with scheme.naming_file():
        for rows, people in scheme.batches():
            for key, amounts in _today(scheme, people, rate):
                found.today[key][rows] = amounts
            to_go = np.maximum(scheme.basis.terms.edad_retiro - people.edad, 0)
            years, column = np.unique(to_go, return_inverse=True)
            live = column[:, None] == np.arange(len(years))
            for name in retiring:
                projection = project(scheme.plan, name, "retiro", people, scheme.basis, rate, 3 * years, live)
                found.projected[name][rows] = projection.amount[live]
                found.level[name][rows] = (projection.formula(frozen=0) * projection.share)[live]
    return found


def _today(scheme: Scheme, people: Census, rate: float) -> Iterator[tuple[tuple[Cause, str], Floats]]:
    """On the age that has been reached and on the census's pay, whatever the valuation takes them for."""
    plan = scheme.plan.with_open_factors()
    basis = replace(scheme.basis, terms=scheme.basis.terms.model_copy(update={"salario_censo": "anterior"}))
    people = replace(people, edad=np.floor(people.edad_exacta + 1e-9).astype(np.int64))
    old_enough = people.edad[:, None] >= basis.first_retirement_age
    for name, benefit in plan.beneficios.items():
        states_age = bool(benefit.elegibilidad) and all(each.edad or each.puntos for each in benefit.elegibilidad)
        for cause in benefit.causas:
            live = old_enough | (cause != "retiro" or states_age)
            if live.any():
                amounts = project(plan, name, cause, people, basis, rate, np.zeros(1, np.int64), live).amount
                yield (cause, name), amounts[:, 0]
