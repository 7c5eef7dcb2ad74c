"""The discount rate of a plan, and why its obligation changed."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from calce.core.messages import Message
from calce.employer.plans.plan import Plan
from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.assumptions import DEMOGRAPHIC
from calce.employer.valuation.census import ACTIVE, Census
from calce.employer.valuation.plan_projection import Scheme, pays_by_rate
from calce.employer.valuation.unit_credit import Valuation, obligation, value
from calce.rules.parameters import Settings

_MOST_ROUNDS = 12


@dataclass(frozen=True)
class Steps:
    """The closing census valued on the opening terms, and then with each kind of change laid on in turn."""

    experiencia: float
    demograficos: float
    financieros: float
    costo_laboral_anterior: float


def discount_rate(scheme: Scheme) -> float:
    """The given rate, or the one that the curve gives the plan's own payments."""
    basis = scheme.basis
    if basis.terms.tasa_descuento is not None:
        return basis.terms.tasa_descuento
    if basis.curve is None:
        raise basis.refusal("tasa_descuento", Message("patron.falta_tasa_descuento"))
    choose = basis.curve.single_rate if basis.terms.metodo_descuento == "curva" else basis.curve.duration_rate
    # Payments depend on the rate where the plan converts between lump sums and pensions at it.
    rate = float(basis.curve.rates.mean())
    for _ in range(_MOST_ROUNDS):
        last, rate = rate, choose(obligation(scheme, rate).payments)
        if abs(rate - last) < 1e-10 or not pays_by_rate(scheme.plan):
            break
    return round(rate, 10)


def steps(closing: Valuation, census: Census, plan: Plan, basis: Basis, rate: float) -> Steps:
    """Value the closing `census` with the `plan`, `basis` and `rate` of the last valuation, and then change them."""
    scheme, new = closing.scheme, closing.scheme.basis
    law = Settings(dict(new.rules.by_name) | {name: basis.rules.by_name[name] for name in _law_of(plan, basis.rules)})
    facts = {
        key: getattr(new.terms, key) for key in ("salario_minimo", "salario_minimo_frontera", "uma", "salario_censo")
    }
    old = replace(basis, day=new.day, rules=law, udi=new.udi, terms=basis.terms.model_copy(update=facts))
    mixed = replace(
        old,
        terms=old.terms.model_copy(update={key: getattr(new.terms, key) for key in DEMOGRAPHIC}),
        files={key: table for key, table in old.files.items() if key not in DEMOGRAPHIC}
        | {key: table for key, table in new.files.items() if key in DEMOGRAPHIC},
    )
    former = replace(scheme, plan=plan, people=_members(scheme, census, plan), basis=replace(new, rules=law))
    before = value(former, closing.rate) if amended(plan, basis.rules, scheme.plan, new.rules) else closing
    return Steps(
        experiencia=obligation(replace(former, basis=old), rate).obp,
        demograficos=obligation(replace(former, basis=mixed), rate).obp,
        financieros=before.total("obp"),
        costo_laboral_anterior=before.total("costo_laboral"),
    )


def amended(old: Plan, old_rules: Settings, new: Plan, new_rules: Settings) -> bool:
    """Whether the plan's terms differ, in its file or in the law that it names."""
    return _terms_of(old) != _terms_of(new) or any(
        old_rules[name] != new_rules[name] for name in _law_of(old, old_rules)
    )


def _law_of(plan: Plan, rules: Settings) -> list[str]:
    """The labour-law figures that a plan names are among its terms. Today's wage, UMA and IMSS rules are experience."""
    return [name for name in plan.uses() if name in rules and name.startswith("lft_")]


def _members(scheme: Scheme, census: Census, plan: Plan) -> Census:
    """The people of `scheme`, had it kept the groups of `plan`. Those who have left stay with it."""
    if plan.grupos == scheme.plan.grupos:
        return scheme.people
    gone = scheme.people.take(scheme.people.estatus != ACTIVE)
    rows, pension = pd.Index(census.empleado).get_indexer(pd.Index(gone.empleado)), np.zeros(len(census))
    belongs = (census.estatus == ACTIVE) & census.members(plan.grupos)
    belongs[rows], pension[rows] = True, gone.pension
    return replace(census, pension=pension).take(belongs)


def _terms_of(plan: Plan) -> object:
    """The price of a pension in payment is an assumption, wherever it is written."""
    benefit: dict[str, Any] = {"descripcion": True, "pago": {"factores_en_curso"}}
    return plan.model_dump(
        exclude={"nombre": True, "descripcion": True, "categoria": True, "beneficios": {"__all__": benefit}}
    )
