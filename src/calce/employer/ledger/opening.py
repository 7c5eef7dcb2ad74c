"""The opening balances of a plan: from the last close, from `saldos_iniciales`, or estimated."""

from dataclasses import dataclass, replace

from calce.core.arrays import rounded
from calce.core.messages import Message
from calce.core.trace import Figure, Term, added, greater
from calce.employer.ledger.plan_period import THIS_CLOSE, Balances, Flow, Kind, Layer, PlanPeriod, balance_of
from calce.employer.ledger.settings import OpeningBalances

_ESTIMATED = Message("traza.saldo_estimado")
# What each opening figure was called in the close before.
_CLOSED_AS = {
    "perdidas": "perdidas_por_reconocer",
    "transicion": "transicion_por_reconocer",
    "servicios_anteriores": "servicios_anteriores_por_reconocer",
    "ori": "ori_acumulado",
    "costo_laboral": "costo_laboral_siguiente",
    "pagos_ponderado": "pagos_ponderado_siguiente",
    "flujo_fondo_ponderado": "flujo_fondo_ponderado_siguiente",
}


@dataclass(frozen=True)
class Cash:
    """The period's flows, and the years' worth of each on which interest runs."""

    aportaciones: Figure
    aportaciones_empleados: Figure
    pagos_fondo: Figure
    pagos_empresa: Figure
    from_obligation: Term
    into_fund: Term


@dataclass(frozen=True)
class Opening:
    """`balances` are as the standard now requires them, and `booked` is the net liability that the books showed."""

    balances: Balances
    source: str | Message
    obp: Figure
    activos: Figure
    booked: Figure
    tasa_descuento: Figure
    tasa_rendimiento: Figure
    costo_laboral: Figure
    vlrp: Figure | None
    warnings: tuple[Message, ...]


def cash(case: PlanPeriod) -> Cash:
    def figures(name: str) -> tuple[Figure, Figure]:
        flow: Flow = getattr(case.movements, name)
        weighted = case.given(f"{name}_ponderado", flow.weighted, Message("traza.flujo_ponderado", columna=name))
        return case.given(name, float(rounded(flow.amount)), f"movimientos.{name}"), weighted

    (paid_in, in_years), (by_fund, fund_years), (direct, direct_years) = map(
        figures, ("aportaciones", "pagos_fondo", "pagos_empresa")
    )
    saved, saved_years = figures("aportaciones_empleados")
    into_fund = in_years + saved_years if saved.value else in_years
    return Cash(paid_in, saved, by_fund, direct, fund_years + direct_years, into_fund - fund_years)


def opening(case: PlanPeriod, flows: Cash) -> Opening:
    stated, measured = case.terms.saldos_iniciales, case.measured
    if case.prior is not None and stated is not None:
        raise case.refusal("saldos_iniciales", Message("patron.saldos_iniciales_duplicados"))
    introduced = case.new_plan and stated is None
    carried = case.prior or (Balances(costo_laboral=0.0) if introduced else Balances())
    warnings = []

    def chosen(key: str, concept: str, closing: float | None) -> Figure | None:
        own = f"cierre.yaml, planes.{case.plan}.ejercicio"
        options = (
            (getattr(case.terms.ejercicio, key), own),
            (getattr(carried, key), origin(case, key)),
            (closing, THIS_CLOSE),
        )
        found = (case.given(concept, value, source) for value, source in options if value is not None)
        return case.known.get(concept) or next(found, None)

    discount = chosen("tasa_descuento", "tasa_interes", case.tasa_descuento)
    service = chosen("costo_laboral", "costo_laboral_anual", measured.costo_anterior if measured else None)
    if discount is None or service is None:
        key = "tasa_descuento" if discount is None else "costo_laboral"
        raise case.refusal(f"ejercicio.{key}", Message("patron.falta_dato_del_ejercicio"))
    expected = chosen("tasa_rendimiento", "tasa_rendimiento", case.tasa_rendimiento) if case.standard.defers else None
    expected = expected or discount
    vlrp = chosen("vlrp", "vlrp_inicial", measured.vlrp if measured else None)

    if case.prior is not None or introduced:
        source: str | Message = case.opened or Message("traza.saldos_de_cierre", cierre=case.prior_name)
        balances = _restated(case, carried)
    elif stated is not None:
        source = f"cierre.yaml, planes.{case.plan}.saldos_iniciales"
        balances = _stated(case, stated, vlrp)
        balances = _restated(case, balances) if case.defers_nothing else balances
        if case.terms.ejercicio.costo_laboral is None:
            warnings.append(Message("patron.costo_laboral_estimado", plan=case.plan))
    else:
        obp, activos = _estimated(case, flows, discount, expected, service)
        balances = _with_transition(case, Balances(obp.value, activos.value), vlrp)
        booked = case.given("pasivo_neto_inicial", 0, Message("traza.sin_registro_previo"))
        warning = Message("patron.saldos_iniciales_estimados", plan=case.plan)
        return Opening(balances, _ESTIMATED, obp, activos, booked, discount, expected, service, vlrp, (warning,))

    obp, activos, booked = (
        case.given(f"{key}_inicial", getattr(balances, key), origin(case, key))
        for key in ("obp", "activos", "pasivo_neto")
    )
    return Opening(balances, source, obp, activos, booked, discount, expected, service, vlrp, tuple(warnings))


def origin(case: PlanPeriod, key: str) -> str | Message:
    """Where the opening figure `key` was read."""
    if case.opened is not None:
        return case.opened
    if case.prior is not None:
        in_year = key.endswith("_ponderado") and case.period.opening.month != 12
        return case.carried_from(key if in_year else _CLOSED_AS.get(key, key))
    return (
        f"cierre.yaml, planes.{case.plan}.saldos_iniciales"
        if case.terms.saldos_iniciales
        else Message("traza.primer_cierre")
    )


def closing_fund(case: PlanPeriod) -> Figure | None:
    """The plan's assets at the close, its insurance contracts among them, if the feed gives them."""
    insured = [
        case.given(f"seguro{place}", float(rounded(each.valor)), f"cierre.yaml, planes.{case.plan}.seguros")
        for place, each in enumerate(case.terms.seguros, 1)
        if each.valor
    ]
    if case.movements.activos is None:
        if insured and (case.ends_year or case.prior is None):
            raise case.refusal("seguros", Message("patron.seguros_sin_fondo"))
        return None
    fund = case.given("fondo" if insured else "activos", float(rounded(case.movements.activos)), "movimientos.activos")
    return case.pesos("activos", added([fund, *insured]), "Guía Actuarial 4, 2.26") if insured else fund


def implied_liability(balances: Balances) -> float:
    deferred = balance_of(balances.layers, "transicion") + balance_of(balances.layers, "servicios_anteriores")
    return float(rounded(balances.obp - balances.activos - deferred - balances.perdidas + balances.efecto_techo))


def _restated(case: PlanPeriod, prior: Balances) -> Balances:
    """Drop what this standard does not carry, which matters only when the last close used another."""
    if case.defers_nothing:
        return replace(prior, perdidas=0.0, ori=0.0, amortizacion_anual=None, layers=())
    if not case.standard.defers:
        return replace(prior, perdidas=0.0, ori=float(rounded(prior.ori + prior.perdidas)), layers=())
    if case.standard.ceiling:
        return replace(prior, ori=0.0, layers=tuple(each for each in prior.layers if each.kind != "valor_relacionado"))
    return replace(prior, ori=0.0, efecto_techo=0.0, limite=None)


def _stated(case: PlanPeriod, stated: OpeningBalances, vlrp: Figure | None) -> Balances:
    kinds: tuple[Kind, ...] = ("transicion", "servicios_anteriores")
    layers = [
        Layer.level(kind, f"inicial {place}", float(rounded(item.saldo)), item.anios)
        for kind in kinds
        for place, item in enumerate(getattr(stated, kind), 1)
    ]
    if stated.valor_relacionado is not None:
        unreflected = float(rounded(stated.activos - stated.valor_relacionado))
        layers.append(Layer.level("valor_relacionado", "inicial", unreflected, case.policy.anios_valor_relacionado - 1))
    amounts = (stated.obp, stated.activos, stated.perdidas, stated.ori, stated.efecto_techo)
    obp, activos, perdidas, ori, techo = rounded(amounts).tolist()
    balances = Balances(obp, activos, perdidas, ori, techo, layers=tuple(layers))
    implied = implied_liability(balances)
    if stated.pasivo_neto is None or abs(stated.pasivo_neto - implied) < 0.005:
        return replace(balances, pasivo_neto=implied)
    if case.norma == "boletin_d3" and not stated.transicion:
        return _with_transition(case, replace(balances, pasivo_neto=float(rounded(stated.pasivo_neto))), vlrp)
    cause = Message("patron.pasivo_inicial_no_cuadra", dado=stated.pasivo_neto, implicito=implied)
    raise case.refusal("saldos_iniciales.pasivo_neto", cause)


def _with_transition(case: PlanPeriod, balances: Balances, vlrp: Figure | None) -> Balances:
    """Under the Boletín, what the books lack on adoption is amortised (Guía Actuarial 4, 2.14 and 2.17)."""
    if case.norma != "boletin_d3" or case.defers_nothing:
        return balances
    years = case.policy.anios_transicion or (vlrp.value if vlrp else None)
    if years is None:
        raise case.refusal("ejercicio.vlrp", Message("patron.falta_vlrp_para_transicion"))
    missing = float(rounded(implied_liability(balances) - balances.pasivo_neto))
    return replace(balances, layers=(*balances.layers, Layer.level("transicion", str(case.period), missing, years)))


def _estimated(case: PlanPeriod, flows: Cash, rate: Figure, expected: Figure, service: Figure) -> tuple[Figure, Figure]:
    """The balances that would have rolled forward to the closing ones with no gain or loss."""
    if case.terms.eventos:
        raise case.refusal("saldos_iniciales", Message("patron.eventos_sin_saldos_iniciales"))
    if case.measured is None:
        raise case.refusal("saldos_iniciales", Message("patron.faltan_saldos_iniciales"))
    source, years = _ESTIMATED, case.years
    paid = flows.pagos_fondo + flows.pagos_empresa + rate * flows.from_obligation
    obp = greater(0, (case.measured.obp - service * years + paid) / (1 + rate * years))
    assets: Term | float = 0.0
    if closing := closing_fund(case):
        net = flows.aportaciones + flows.aportaciones_empleados - flows.pagos_fondo + expected * flows.into_fund
        assets = greater(0, (closing - net) / (1 + expected * years))
    return case.pesos("obp_inicial", obp, source), case.pesos("activos_inicial", assets, source)
