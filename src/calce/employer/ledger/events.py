"""A period's amendments, curtailments and settlements, in order and with their amounts."""

from calce.core.arrays import rounded
from calce.employer.ledger.deferrals import Happening
from calce.employer.ledger.opening import Opening
from calce.employer.ledger.records import PlanPeriod, years_left
from calce.employer.ledger.terms import Event

_SIGNS = {"modificacion": 1, "reduccion": -1}
# An amount stated at its own date differs from the one at the close by up to a year's interest and service.
_NEAR = 0.2


def happenings(case: PlanPeriod, opening: Opening) -> tuple[list[Happening], list[str]]:
    """The events, and a warning for a change of plan that the feed did not declare in full."""
    events, warnings = list(case.terms.eventos), []
    change, earlier = _plan_change(case), _booked_earlier(case)
    stated = earlier + sum(_SIGNS.get(event.tipo, 0) * (event.monto or 0) for event in events)
    if (change or earlier) and abs(change - stated) > _NEAR * abs(change):
        booked = f"the {earlier:,.2f} that earlier quarters booked"
        if change and all(event.tipo == "liquidacion" for event in events):
            events.append(Event(tipo="modificacion"))
            what = "is new" if _introduced(case) else "has changed since its last valuation"
            effect = f"the effect less {booked}" if earlier else "the effect"
            warnings.append(
                f"plan {case.plan} {what}; {effect}, {change - earlier:,.2f}, is booked as a modificacion at the close"
            )
        elif all(event.monto is not None for event in events):
            amount = f"{stated:,.2f}, with {booked}" if earlier else f"{stated:,.2f}"
            warnings.append(
                f"plan {case.plan}: the change in its terms is worth {change:,.2f} and its eventos give {amount}; "
                "the rest counts as experience"
            )
    open_amounts = sum(event.monto is None for event in events)
    if open_amounts > 1 or (open_amounts and not change):
        cure = "One event may leave it out, when the plan file has changed and there is a census to value it on."
        raise case.refusal("eventos", "an event lacks monto", cure)
    found = [_happening(case, opening, f"evento{place}", event, events) for place, event in enumerate(events, 1)]
    return sorted(found, key=lambda happening: -happening.left), warnings


def _introduced(case: PlanPeriod) -> bool:
    return case.new_plan and case.terms.saldos_iniciales is None


def _plan_change(case: PlanPeriod) -> float:
    if case.measured is None:
        return 0.0
    return case.measured.obp.value if _introduced(case) else case.measured.cambio_plan


def _booked_earlier(case: PlanPeriod) -> float:
    return case.measured.modificaciones_previas if case.measured else 0.0


def _happening(case: PlanPeriod, opening: Opening, tag: str, event: Event, events: list[Event]) -> Happening:
    if event.fecha and not case.period.opening <= event.fecha <= case.period.end:
        raise case.refusal("eventos", f"the event of {event.fecha} is outside {case.period}")
    left, source = years_left(event.fecha, case.period), f"cierre.yaml, planes.{case.plan}.eventos"
    extra = case.given(f"{tag}_costo_laboral", event.costo_laboral, source)
    if event.monto is None:
        assert case.measured is not None
        source = "the closing census, valued under the new plan and under the old"
        measured_cost = (case.measured.costo_laboral or 0.0) if _introduced(case) else case.measured.cambio_costo
        extra = extra if event.costo_laboral else case.given(f"{tag}_costo_laboral", measured_cost, source)
        others = _booked_earlier(case) + sum(each.monto or 0 for each in events if each.tipo == "modificacion")
        at_close = case.given(f"{tag}_al_cierre", _plan_change(case) - others, source)
        growth = 1 + opening.tasa_descuento * (left * event.devenga_interes)
        change = case.pesos(f"{tag}_obligacion", (at_close - extra * left) / growth if left else at_close)
    else:
        sign = 1 if event.tipo == "modificacion" else -1
        change = case.given(f"{tag}_obligacion", float(rounded(sign * event.monto)), source)
    if event.pago is None:
        return Happening(tag, event, left, change, extra)
    funded = opening.activos.value > 0 or case.movements.aportaciones.amount > 0
    price = case.given(f"{tag}_pago", float(rounded(event.pago)), source)
    return Happening(
        tag, event, left, change, extra, price, event.pagado_por == "fondo" if event.pagado_por else funded
    )
