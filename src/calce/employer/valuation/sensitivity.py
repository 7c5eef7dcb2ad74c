"""The obligation with one assumption moved at a time. Each move works out again only what it changes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Annotated

import numpy as np
from pydantic import Field

from calce.core.arrays import Floats, rounded, total
from calce.employer.plans.value_types import Model, Share
from calce.employer.valuation.assumption_arrays import Shock
from calce.employer.valuation.census import Census
from calce.employer.valuation.exits import exits
from calce.employer.valuation.inactive import in_payment
from calce.employer.valuation.plan_projection import Part, Scheme, parts, pays_by_rate, uses_pay, uses_wage
from calce.employer.valuation.unit_credit import Valuation

Points = Annotated[Share, Field(le=0.1)]
_OF_PAY, _OF_EXITS = ("salario", "salario_minimo"), ("rotacion", "mortalidad")


class Sensitivities(Model):
    """How far each assumption is moved up and down: rates by points, decrements by a share. 0 skips one."""

    tasa_descuento: Points = 0.01
    salario: Points = 0.01
    salario_minimo: Points = 0.01
    inflacion_medica: Points = 0.01
    rotacion: Share = 0.1
    mortalidad: Share = 0.1


@dataclass(frozen=True)
class Sensitivity:
    supuesto: str
    cambio: float
    obp: float
    diferencia: float


@dataclass(frozen=True, eq=False)
class _Move:
    name: str
    scheme: Scheme
    rate: float


def sensitivities(base: Valuation, sizes: Sensitivities) -> Iterator[Sensitivity]:
    """Those that the plan cannot feel are left out."""
    obp, scheme = base.total("obp"), base.scheme
    felt = [(name, sign * size) for name, size in sizes if obp and size and _feels(scheme, name) for sign in (-1, 1)]
    projected = [each for each in felt if each[0] != "tasa_descuento" or pays_by_rate(scheme.plan)]
    found = dict(zip(projected, _obligations(base, [_move(base, *each) for each in projected]), strict=True))
    for name, change in felt:
        moved = found[name, change] if (name, change) in found else total(base.payments.value(base.rate + change))
        yield Sensitivity(name, change, moved, total([moved, -obp]))


def _move(base: Valuation, name: str, change: float) -> _Move:
    scheme = base.scheme
    if name == "tasa_descuento":
        return _Move(name, scheme, base.rate + change)
    shock = Shock(**{name: getattr(Shock, name) + change})
    return _Move(name, replace(scheme, basis=replace(scheme.basis, shock=shock)), base.rate)


def _obligations(base: Valuation, moves: Sequence[_Move]) -> list[float]:
    with base.scheme.naming_file():
        owes = moves and base.scheme.plan.tipo == "beneficio_definido"
        batches = [_of_batch(base, moves, people) for _, people in base.scheme.batches()] if owes else []
        paid = [[total(each.values) for each in in_payment(move.scheme, move.rate)] for move in moves]
    return [
        float(rounded(sum([*(amount for batch in batches for amount in batch[place]), *paid[place]])))
        for place in range(len(moves))
    ]


def _of_batch(base: Valuation, moves: Sequence[_Move], people: Census) -> list[list[float]]:
    """By move, the obligation of each part of the plan."""
    plan, leaving = base.scheme.plan, exits(people, base.scheme.basis)
    unmoved = list(parts(plan, people, base.scheme.basis, base.rate, leaving))
    attributed = cache(lambda part: part.projection.attributed())
    priced = pays_by_rate(plan) or any(name.startswith("pension_imss") for name in plan.uses())

    def owed(name: str, part: Part) -> Floats:
        twin = next((other for other in unmoved if _same_exits(part, other)), None)
        if twin and name in _OF_PAY:
            return twin.by_cause(part.projection.attributed())
        if twin and name == "rotacion":
            return replace(part, projection=twin.projection).by_cause(attributed(twin))
        if twin and name == "mortalidad" and not priced:
            return part.by_cause(attributed(twin))
        return part.by_cause(part.projection.attributed())

    found = []
    for move in moves:
        own = exits(people, move.scheme.basis) if move.name in _OF_EXITS else leaving
        found.append([total(owed(move.name, part)) for part in parts(plan, people, move.scheme.basis, move.rate, own)])
    return found


def _same_exits(one: Part, other: Part) -> bool:
    first, second = one.projection, other.projection
    return (
        (first.name, one.causes) == (second.name, other.causes)
        and np.array_equal(first.scene.slots, second.scene.slots)
        and np.array_equal(first.scene.live, second.scene.live)
    )


def _feels(scheme: Scheme, name: str) -> bool:
    if name == "salario":
        return uses_pay(scheme.plan)
    if name == "salario_minimo":
        return uses_wage(scheme.plan) or len(scheme.held) > 0
    if name == "inflacion_medica":
        return any(benefit.pago.forma == "gastos_medicos" for benefit in scheme.plan.beneficios.values())
    return name != "rotacion" or bool({"rotacion", "renuncia", "despido"} & set(scheme.basis.decrements))
