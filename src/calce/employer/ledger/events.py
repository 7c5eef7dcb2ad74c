"""A period's amendments, curtailments and settlements, in order and with their amounts."""

from calce.core.arrays import rounded
from calce.core.messages import Message
from calce.employer.ledger.deferrals import Happening
from calce.employer.ledger.opening import Opening
from calce.employer.ledger.plan_period import PlanPeriod, years_left
from calce.employer.ledger.settings import Event

# An amount stated at its own date differs from the one at the close by up to a year's interest and service.
_NEAR = 0.2


def happenings(case: PlanPeriod, opening: Opening) -> tuple[list[Happening], list[Message]]:
    """The events, and a warning for a change of plan that the feed did not declare in full."""
    events, warnings = list(case.terms.eventos), []
    change, earlier = _plan_change(case), _booked_earlier(case)
    stated = earlier + _declared(case)
    if matched := _curtailed_earlier(case):
        warnings.append(Message("patron.reduccion_ya_registrada", plan=case.plan, monto=-matched))
    if (change or earlier) and abs(change - stated) > _NEAR * abs(change):
        if change and all(event.alters_plan is False for event in events):
            events.append(Event(tipo="modificacion"))
            warnings.append(_undeclared(case, change, earlier))
        elif all(event.monto is not None for event in events):
            warnings.append(_unexplained(case.plan, change, stated, earlier))
    open_amounts = sum(event.monto is None for event in events)
    if open_amounts > 1 or (open_amounts and not change):
        raise case.refusal("eventos", Message("patron.evento_sin_monto"))
    found = [_happening(case, opening, f"evento{place}", event, events) for place, event in enumerate(events, 1)]
    return sorted(found, key=lambda happening: -happening.left), warnings


def _undeclared(case: PlanPeriod, change: float, earlier: float) -> Message:
    if _introduced(case):
        return Message("patron.plan_nuevo", plan=case.plan, efecto=change)
    if earlier:
        return Message("patron.plan_modificado_con_previas", plan=case.plan, efecto=change - earlier, previas=earlier)
    return Message("patron.plan_modificado", plan=case.plan, efecto=change)


def _unexplained(plan: str, change: float, stated: float, earlier: float) -> Message:
    if earlier:
        return Message(
            "patron.cambio_sin_explicar_con_previas", plan=plan, cambio=change, eventos=stated, previas=earlier
        )
    return Message("patron.cambio_sin_explicar", plan=plan, cambio=change, eventos=stated)


def _introduced(case: PlanPeriod) -> bool:
    return case.new_plan and case.terms.saldos_iniciales is None


def _plan_change(case: PlanPeriod) -> float:
    if case.measured is None:
        return 0.0
    return case.measured.obp.value if _introduced(case) else case.measured.cambio_plan


def _booked_earlier(case: PlanPeriod) -> float:
    return case.measured.modificaciones_previas + _curtailed_earlier(case) if case.measured else 0.0


def _declared(case: PlanPeriod) -> float:
    return sum(event.change for event in case.terms.eventos if event.alters_plan is not False)


def _curtailed_earlier(case: PlanPeriod) -> float:
    """As much of the earlier curtailments as there is of a cut in the plan that nothing else explains."""
    if case.measured is None or not (change := _plan_change(case)):
        return 0.0
    unexplained = change - case.measured.modificaciones_previas - _declared(case)
    return float(rounded(max(min(unexplained, 0), case.measured.reducciones_previas)))


def _happening(case: PlanPeriod, opening: Opening, tag: str, event: Event, events: list[Event]) -> Happening:
    if event.fecha and not case.opened_on <= event.fecha <= case.measured_on:
        cause = Message("patron.evento_fuera_del_periodo", fecha=event.fecha, periodo=case.period)
        if case.lag or case.prior_lag:
            cause = Message(
                "patron.evento_fuera_de_la_medicion", fecha=event.fecha, desde=case.opened_on, hasta=case.measured_on
            )
        raise case.refusal("eventos", cause)
    left, source = years_left(event.fecha, case.measured_on), f"cierre.yaml, planes.{case.plan}.eventos"
    extra = case.given(f"{tag}_costo_laboral", event.costo_laboral, source)
    if event.monto is None:
        assert case.measured is not None
        valued = Message("traza.censo_con_ambos_planes")
        measured_cost = (case.measured.costo_laboral or 0.0) if _introduced(case) else case.measured.cambio_costo
        extra = extra if event.costo_laboral else case.given(f"{tag}_costo_laboral", measured_cost, valued)
        others = _booked_earlier(case) + sum(each.change for each in events if each.alters_plan)
        at_close = case.given(f"{tag}_al_cierre", _plan_change(case) - others, valued)
        growth = 1 + opening.tasa_descuento * (left * event.devenga_interes)
        change = case.pesos(f"{tag}_obligacion", (at_close - extra * left) / growth if left else at_close)
    else:
        change = case.given(f"{tag}_obligacion", float(rounded(event.change)), source)
    if event.pago is None:
        return Happening(tag, event, left, change, extra)
    funded = opening.activos.value > 0 or case.movements.aportaciones.amount > 0
    price = case.given(f"{tag}_pago", float(rounded(event.pago)), source)
    return Happening(
        tag, event, left, change, extra, price, event.pagado_por == "fondo" if event.pagado_por else funded
    )
