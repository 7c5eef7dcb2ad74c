"""The obligation with one assumption moved at a time. Each move works out again only what it changes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated

import numpy as np
from pydantic import Field

from calce.core.arrays import Floats, rounded, total
from calce.employer.plans.formula import parse
from calce.employer.plans.plan import Plan
from calce.employer.plans.value_types import Model, Share
from calce.employer.valuation.assumption_arrays import Shock
from calce.employer.valuation.batch import Batch
from calce.employer.valuation.benefits import Projection
from calce.employer.valuation.inactive import in_payment
from calce.employer.valuation.passes import Pass
from calce.employer.valuation.plan_projection import Part, Scheme, parts, pays_by_rate, plain_parts, uses_pay, uses_wage
from calce.employer.valuation.unit_credit import Valuation

Points = Annotated[Share, Field(le=0.1)]
_OF_PAY = ("salario", "salario_minimo")
_PAY_NAMES = ("salario_", "integrado_", "pension_imss", "uma")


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


# An assumption, and how far it is moved.
Move = tuple[str, float]


def sensitivities(
    base: Valuation, sizes: Sensitivities, moved: Pass[dict[Move, float]] | None = None
) -> Iterator[Sensitivity]:
    """Those that the plan cannot feel are left out. `moved` is its `moving`, if that may have been made."""
    if not (obp := base.total("obp")):
        return
    found = (moved or moving(base.scheme, base.rate, sizes)).result
    for name, change in _felt(base.scheme, sizes):
        own = found[name, change] if (name, change) in found else total(base.payments.value(base.rate + change))
        yield Sensitivity(name, change, own, total([own, -obp]))


def moving(scheme: Scheme, rate: float, sizes: Sensitivities) -> Pass[dict[Move, float]]:
    """The obligation under each move that takes a new projection."""
    moves = [move for move in _felt(scheme, sizes) if move[0] != "tasa_descuento" or pays_by_rate(scheme.plan)]
    batches: list[dict[Move, list[float]]] = []

    def obligation(move: Move) -> float:
        shock, change = _shock(move)
        paid = in_payment(replace(scheme, basis=scheme.basis.shocked(shock)), rate + change)
        working = (amount for batch in batches for amount in batch.get(move, ()))
        return float(rounded(sum([*working, *(total(each.values) for each in paid)])))

    work = partial(_of_batch, scheme.plan, rate, moves if scheme.plan.tipo == "beneficio_definido" else [])
    return Pass(scheme, work, lambda _, own: batches.append(own), lambda: {move: obligation(move) for move in moves})


def _felt(scheme: Scheme, sizes: Sensitivities) -> list[Move]:
    return [(name, sign * size) for name, size in sizes if size and _feels(scheme, name) for sign in (-1, 1)]


def _shock(move: Move) -> tuple[Shock, float]:
    """What `move` does to the basis, and what it adds to the discount rate."""
    name, change = move
    return (Shock(), change) if name == "tasa_descuento" else (Shock(**{name: getattr(Shock, name) + change}), 0.0)


def _of_batch(plan: Plan, rate: float, moves: Sequence[Move], batch: Batch) -> dict[Move, list[float]]:
    """By move, the obligation of each part of the plan."""
    unmoved = plain_parts(plan, batch, rate) if moves else []
    priced = pays_by_rate(plan) or any(name.startswith("pension_imss") for name in plan.uses())

    conditions = (text for place, text in plan.formulas() if place[2:3] == ("elegibilidad",))
    named = plan.reach(frozenset(name for text in conditions for name in parse(text).names))
    by_pay = any(name.startswith(_PAY_NAMES) for name in named)

    def on_other_pay(part: Part, moved: Batch) -> Floats:
        base = part.projection
        scene = replace(base.scene, basis=moved.basis, batch=moved)
        return part.by_cause(Projection(base.name, scene, None if by_pay else base).past)

    def owed(name: str, part: Part) -> Floats:
        twin = next((other for other in unmoved if _same_exits(part, other)), None)
        if twin and name == "rotacion":
            return replace(part, projection=twin.projection).by_cause(twin.projection.past)
        if twin and name == "mortalidad" and not priced:
            return part.by_cause(twin.projection.past)
        return part.by_cause(part.projection.past)

    found = {}
    for move in moves:
        shock, change = _shock(move)
        moved = batch.shocked(shock)
        if move[0] in _OF_PAY:
            found[move] = [total(on_other_pay(part, moved)) for part in unmoved]
        else:
            found[move] = [total(owed(move[0], part)) for part in parts(plan, moved, rate + change)]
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
        return uses_wage(scheme.plan) or scheme.holds_pay
    if name == "inflacion_medica":
        return any(benefit.pago.forma == "gastos_medicos" for benefit in scheme.plan.beneficios.values())
    return name != "rotacion" or bool({"rotacion", "renuncia", "despido"} & set(scheme.basis.decrements))
