"""What stops a conversion from being worked out, and what its reader should be told."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.employer.conversion.comparison import Comparison, compare
from calce.employer.conversion.exit_values import employee_accounts
from calce.employer.conversion.settings import ConversionTerms, ReplacementTerms
from calce.employer.conversion.transition import Transition
from calce.employer.valuation import plan_checks
from calce.employer.valuation.census import ACTIVE


def try_out(transition: Transition, terms: ConversionTerms, retirement: ReplacementTerms) -> None:
    """Refuse a scenario that cannot be worked out, by trying it on the youngest and the oldest of its people."""
    current, proposed = transition.current, transition.proposed
    active = current.people.take(current.people.estatus == ACTIVE)
    converting = active.take(transition.converts(active))
    if not len(converting):
        cause = Message("patron.conversion_sin_empleados")
        raise refusal(cause, file="cierre.yaml", column="conversion.plan", value=terms.plan)
    if terms.perfil.edad_ingreso >= (age := retirement.age(current.basis)):
        cause = Message("patron.perfil_tras_el_retiro", edad=age)
        raise refusal(
            cause, file="cierre.yaml", column="conversion.perfil.edad_ingreso", value=terms.perfil.edad_ingreso
        )
    plan_checks.require_tables(replace(proposed, people=converting))
    sample = converting.take(np.unique([converting.edad.argmin(), converting.edad.argmax()]))
    compare(replace(transition, current=replace(current, people=sample)), terms, retirement)


def warnings(name: str, comparison: Comparison) -> Iterator[Message]:
    transition, people = comparison.transition, comparison.people
    yield from plan_checks.doubts(transition.proposed)
    if employee_accounts(transition.proposed.plan) or employee_accounts(transition.current.plan):
        yield Message("patron.conversion_sin_aportaciones_futuras", escenario=name)
    if stranded := int(np.isnan(people.aportacion_requerida).sum()):
        yield Message("patron.objetivo_inalcanzable", escenario=name, personas=stranded)
    if (hire := comparison.new_hire) and hire.falls_short:
        yield Message("patron.nuevo_ingreso_bajo_objetivo", escenario=name, ivr=hire.ivr, objetivo=hire.objetivo)
    plan = transition.proposed.plan
    if transition.terms.servicio_pasado == "continuar" and plan.cuentas and not people.saldo_inicial.any():
        yield Message("patron.cuentas_abren_en_cero", escenario=name)
