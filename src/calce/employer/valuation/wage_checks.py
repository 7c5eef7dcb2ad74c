"""What a reader should know of the census's pay and of the assumptions on the minimum wage."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta

import numpy as np

from calce.core.errors import InputRefused
from calce.core.messages import Message
from calce.employer.plans.vocabulary import PAYS
from calce.employer.valuation.assumption_arrays import PAST, Basis
from calce.employer.valuation.census import ACTIVE
from calce.employer.valuation.integrated_pay import has_own_factor, integration_factor
from calce.employer.valuation.plan_projection import Scheme, uses_pay, uses_wage
from calce.rules import wages

# Decrees are announced as whole or one-decimal percents.
_ROUNDING = 0.0025
_ZONES = (Message("patron.zona_general"), Message("patron.zona_frontera"))


def doubts(scheme: Scheme) -> Iterator[Message]:
    active = scheme.people.estatus == ACTIVE
    if not active.any():
        return
    yield from _estimates(scheme)
    if uses_wage(scheme.plan) or (scheme.basis.holds_pay and uses_pay(scheme.plan)):
        for border in np.unique(scheme.people.frontera[active]).tolist():
            # A wage that is not in the series cannot be contradicted.
            with suppress(InputRefused):
                yield from _against_decree(scheme.basis, border)


def _estimates(scheme: Scheme) -> Iterator[Message]:
    people, rules = scheme.people, scheme.basis.rules
    used = {PAYS[name][0] for name in scheme.plan.uses() & set(PAYS)}
    active = people.estatus == ACTIVE
    both = active & np.isfinite(people.salario + people.integrado)
    own_factor = has_own_factor(rules)
    if "integrado" in used and (count := int((both & people.integrado_estimado).sum())):
        if own_factor:
            yield Message("patron.salario_integrado_con_factor", personas=count)
        else:
            yield Message("patron.salario_integrado_estimado", personas=count)
    if "salario" in used and (count := int((both & people.salario_estimado).sum())):
        if own_factor:
            yield Message("patron.salario_base_con_factor", personas=count)
        else:
            yield Message("patron.salario_base_estimado", personas=count)

    capped = active & people.integrado_topado
    if used and (count := int((capped & people.salario_estimado).sum())):
        yield Message("patron.tope_sin_salario_base", personas=count)
    if "integrado" in used and (count := int((capped & ~people.salario_estimado).sum())):
        if own_factor:
            yield Message("patron.tope_con_factor", personas=count)
        elif np.isnan(integration_factor(np.zeros(1), rules)).any():
            yield Message("patron.tope_sin_factor", personas=count)
        else:
            yield Message("patron.tope_con_minimos", personas=count)


def _against_decree(basis: Basis, border: bool) -> Iterator[Message]:
    """The wage of the valuation date and, since it is decreed in December, that of the day after a year's end."""
    key, zone = ("salario_minimo_frontera" if border else "salario_minimo"), _ZONES[border]
    days = [(basis.day, basis.minimum_wage(border), key)]
    if (basis.day.month, basis.day.day) == (12, 31) and basis.terms.tasas == "nominales":
        days.append((basis.day + timedelta(1), basis.wages[int(border), PAST], f"incremento_{key}"))
    for day, assumed, assumption in days:
        decreed = wages.minimum_wage(day, border, edition=basis.rules.edition)
        if abs(assumed / decreed - 1) > _ROUNDING:
            yield Message(
                "patron.minimo_contra_decreto",
                zona=zone,
                fecha=day,
                supuesto=float(assumed),
                decretado=decreed,
                hipotesis=f"{basis.place}.{assumption}",
            )
