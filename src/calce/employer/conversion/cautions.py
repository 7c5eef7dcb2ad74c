"""What stops a conversion from being worked out, and what its reader should be told."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calce.core.errors import refusal
from calce.employer.conversion.comparison import Comparison, compare
from calce.employer.conversion.spec import ConversionTerms, ReplacementTerms
from calce.employer.conversion.transition import Transition
from calce.employer.conversion.worth import employee_accounts
from calce.employer.valuation import plan_checks
from calce.employer.valuation.census import ACTIVE


def try_out(transition: Transition, terms: ConversionTerms, retirement: ReplacementTerms) -> None:
    """Refuse a scenario that cannot be worked out, by trying it on the youngest and the oldest of its people."""
    current, proposed = transition.current, transition.proposed
    active = current.people.take(current.people.estatus == ACTIVE)
    converting = active.take(transition.converts(active))
    if not len(converting):
        cause = "nobody in service belongs to both this plan and the proposed one"
        raise refusal(cause, file="cierre.yaml", column="conversion.plan", value=terms.plan, cure="Check their grupos.")
    if terms.perfil.edad_ingreso >= (age := retirement.age(current.basis)):
        cause = f"must be below the retirement age, {age}"
        raise refusal(
            cause, file="cierre.yaml", column="conversion.perfil.edad_ingreso", value=terms.perfil.edad_ingreso
        )
    plan_checks.require_tables(replace(proposed, people=converting))
    sample = converting.take(np.unique([converting.edad.argmin(), converting.edad.argmax()]))
    compare(replace(transition, current=replace(current, people=sample)), terms, retirement)


def warnings(name: str, comparison: Comparison) -> Iterator[str]:
    transition, people = comparison.transition, comparison.people
    yield from plan_checks.doubts(transition.proposed)
    if employee_accounts(transition.proposed.plan) or employee_accounts(transition.current.plan):
        yield f"conversion {name}: present values and the IVR leave out what employees pay in from now on"
    if stranded := int(np.isnan(people.aportacion_requerida).sum()):
        yield f"conversion {name}: no credit brings {stranded} to target, as the new plan would not pay it to them"
    plan = transition.proposed.plan
    if transition.terms.servicio_pasado == "continuar" and plan.cuentas and not people.saldo_inicial.any():
        yield f"conversion {name}: the accounts start empty; servicio_pasado says how past service is recognised"
