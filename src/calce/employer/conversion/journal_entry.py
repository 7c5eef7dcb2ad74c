"""What the books would show if the conversion took place on the closing date. Nothing here is booked."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from calce.core.arrays import Floats, rounded, total
from calce.core.messages import Message
from calce.core.trace import Figure, added, lesser
from calce.employer.conversion.comparison import Comparison
from calce.employer.conversion.costs import COST_YEARS
from calce.employer.ledger.deferrals import DEFERRED_COSTS, Deferrals, Happening
from calce.employer.ledger.opening import cash, opening
from calce.employer.ledger.plan_period import PlanPeriod
from calce.employer.ledger.settings import Event

LABELS = {
    "modificacion": "Modificación del plan",
    "reduccion": "Reducción de obligaciones",
    "liquidacion": "Obligación liquidada",
    "pago_fondo": "Saldos iniciales pagados por el fondo",
    "pago_empresa": "Saldos iniciales pagados por la empresa",
    "diferido": "Cambio en las partidas por amortizar",
    "resultado": "Pérdida (ganancia) inmediata",
}


@dataclass(frozen=True, eq=False)
class Entry:
    """`figures` are those of `LABELS`. `amortisation` is what the conversion adds to each coming year's."""

    figures: dict[str, Figure]
    amortisation: Floats

    def postings(self) -> list[tuple[str, float]]:
        """Accounts and amounts, debits first. What the fund pays leaves the net liability as it was."""
        loss, paid = self.figures["resultado"].value, self.figures["pago_empresa"].value
        amounts = {
            "Gasto: pérdida (ganancia) por la conversión": loss,
            "Pasivo neto por beneficios a los empleados": float(rounded(paid - loss)),
            "Bancos": -paid,
        }
        return sorted(((account, amount) for account, amount in amounts.items() if amount), key=lambda e: e[1] < 0)


def entry(comparison: Comparison, case: PlanPeriod, vested_share: float) -> Entry:
    """`case` opens from the plan's closing balances, and its `plan` is the suffix of the figures' names."""
    start = opening(case, cash(case))
    changed, unchanged = (Deferrals(case, start, added([])) for _ in range(2))
    happenings = list(_events(comparison, case, vested_share))
    owed = added([start.obp])
    for each in happenings:
        changed.apply(each, owed)
        owed += each.change

    price = added(each.price for each in happenings if each.price)
    figures = {
        kind: case.pesos(kind, added(each.change for each in happenings if each.event.tipo == kind))
        for kind in ("modificacion", "reduccion", "liquidacion")
    }
    result = case.pesos("resultado", added(charge for charges in changed.charges.values() for charge in charges))
    figures["diferido"] = case.pesos("diferido", added(figures.values()) + price - result)
    figures["pago_fondo"] = case.pesos("pago_fondo", lesser(price, start.activos))
    figures["pago_empresa"] = case.pesos("pago_empresa", price - figures["pago_fondo"])
    return Entry(figures | {"resultado": result}, _amortisation(changed) - _amortisation(unchanged))


def _events(comparison: Comparison, case: PlanPeriod, vested_share: float) -> Iterator[Happening]:
    """Between defined-benefit plans, an amendment. Into defined contribution, a curtailment and a settlement."""
    transition, people = comparison.transition, comparison.people
    before, after = (
        case.given(name, total(getattr(people, name)), f"conversion_empleado.{name}")
        for name in ("obp_actual", "obp_nuevo")
    )
    no_cost = case.given("sin_costo", 0, "")
    if transition.proposed.plan.tipo == "beneficio_definido" or transition.current.plan.tipo != "beneficio_definido":
        change = case.pesos("cambio_obligacion", after - before)
        event = Event(tipo="modificacion", adquirido=change.value * vested_share, anios=max(comparison.after.vlrp, 1))
        yield Happening("enmienda", event, 0, change, no_cost)
        return
    price = case.given("saldos_iniciales", total(people.saldo_inicial), "conversion_empleado.saldo_inicial")
    released = np.clip(people.obp_actual - people.obp_nuevo, 0, people.saldo_inicial)
    settled = case.given("obp_liquidada", total(released), Message("traza.obligacion_liquidada"))
    # Boletín D-3 writes off deferred cost by the share of future service that no longer earns a defined benefit.
    stops = transition.converts(transition.current.people.take(people.row)) & ~people.garantizado
    event = Event(tipo="reduccion", proporcion=float(stops.mean()) if case.norma == "boletin_d3" else None)
    yield Happening("recorte", event, 0, case.pesos("cambio_obligacion", after + settled - before), no_cost)
    if price.value:
        event = Event(tipo="liquidacion", monto=settled.value, pago=price.value)
        yield Happening("traspaso", event, 0, case.pesos("baja_obligacion", -settled), no_cost, price)


def _amortisation(deferrals: Deferrals) -> Floats:
    """The coming years' amortisation of the transition obligation and of past service."""
    balances = []
    for _ in range(COST_YEARS + 1):
        balances.append(sum(layer.balance for layer in deferrals.layers if layer.kind in DEFERRED_COSTS))
        deferrals.advance(1)
    return rounded(-np.diff(balances))
