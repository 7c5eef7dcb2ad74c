"""Plans whose cost does not accrue with service: defined contribution, and termination benefits under NIC 19."""

from dataclasses import replace

from calce.core.arrays import rounded
from calce.core.messages import Message
from calce.core.trace import Figure, Term, greater
from calce.employer.ledger.opening import cash, origin
from calce.employer.ledger.plan_period import Balances, Flow, Measured, Movements, PlanPeriod
from calce.employer.ledger.settings import CostBasis

_CONTRIBUTION = Message("traza.contribucion_definida")
_COMMITMENT = Message("traza.solo_compromisos")


def as_booked(case: PlanPeriod) -> PlanPeriod:
    """`case` in the terms of a defined-benefit plan, whose accounts then give the right figures."""
    if case.treatment == "contribucion":
        return _defined_contribution(case)
    return _commitment(case) if case.treatment == "compromiso" else case


def _defined_contribution(case: PlanPeriod) -> PlanPeriod:
    """The cost of such a plan is what the company pays in. The fund is the members', and nothing more is owed."""
    paid = float(rounded(case.movements.aportaciones.amount + case.movements.pagos_empresa.amount))
    both = case.given("contribuciones", paid, "movimientos.aportaciones + movimientos.pagos_empresa")
    known = _costing(case, both, _CONTRIBUTION) | {"pagos_empresa": case.pesos("pagos_empresa", both, _CONTRIBUTION)}
    fresh = case.prior is None and case.terms.saldos_iniciales is None
    return replace(
        case,
        terms=case.terms.model_copy(update={"ejercicio": CostBasis(costo_laboral=0), "seguros": ()}),
        movements=Movements(pagos_empresa=Flow(paid)),
        prior=Balances() if fresh else case.prior,
        opened=_CONTRIBUTION if fresh else case.opened,
        new_plan=False,
        projection=None,
        known=known,
    )


def _commitment(case: PlanPeriod) -> PlanPeriod:
    """The cost is what was paid, and the change in what the company is committed to. An accrual goes to equity."""
    stated, source = case.terms.saldos_iniciales, f"cierre.yaml, planes.{case.plan}"
    if case.prior is not None and stated is not None:
        raise case.refusal("saldos_iniciales", Message("patron.saldos_iniciales_duplicados"))
    if case.terms.eventos:
        raise case.refusal("eventos", Message("patron.eventos_sin_devengo"))
    prior, opened = case.prior, case.opened
    if prior is None:
        prior, opened = Balances(), origin(case, "obp")
        if stated:
            booked = stated.obp - stated.activos if stated.pasivo_neto is None else stated.pasivo_neto
            owed, fund, booked = rounded([stated.compromiso, stated.activos, booked]).tolist()
            prior = Balances(activos=fund, pasivo_neto=booked, compromiso=owed)
    case = replace(case, prior=replace(prior, obp=prior.compromiso or 0.0), opened=opened, new_plan=False)
    start = case.given(
        "obp_inicial", prior.compromiso or 0, _COMMITMENT if prior.compromiso is None else origin(case, "obp")
    )
    flows = cash(case)
    paid = flows.pagos_fondo + flows.pagos_empresa
    if case.terms.compromiso is None:
        end = case.pesos("obp", greater(start - paid, 0), _COMMITMENT)
    else:
        end = case.given("obp", float(rounded(case.terms.compromiso)), f"{source}.compromiso")
    dropped = {
        f"{concept}_inicial": case.given(f"{concept}_inicial", 0, _COMMITMENT)
        for concept in ("ori", "perdidas", "transicion", "servicios_anteriores")
    }
    return replace(
        case,
        terms=case.terms.model_copy(update={"saldos_iniciales": None}),
        measured=Measured(end),
        projection=None,
        known={**case.known, **dropped, "obp_inicial": start, **_costing(case, end - start + paid, _COMMITMENT)},
    )


def _costing(case: PlanPeriod, cost: Term, reason: Message) -> dict[str, Figure]:
    """The figures that make `cost` the period's whole cost."""
    still = {key: case.given(key, 0, reason) for key in ("tasa_interes", "tasa_rendimiento", "vlrp_inicial")}
    yearly = cost if case.years == 1 else cost / case.years
    return still | {"costo_laboral_anual": case.ratio("costo_laboral_anual", yearly)}
