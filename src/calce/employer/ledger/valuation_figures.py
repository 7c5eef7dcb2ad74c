"""A plan's valuation as traced figures, and as what its accounts take from it."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from calce.core.arrays import rounded, total
from calce.core.messages import Message
from calce.core.trace import Figure, added, computed, given, named, pesos
from calce.employer.ledger.plan_period import Flow, Measured
from calce.employer.ledger.settings import GivenValuation
from calce.employer.valuation.exits import SLOT_TIMES
from calce.employer.valuation.measurement import Steps
from calce.employer.valuation.unit_credit import MONEY, Valuation

# In the accounts, costo_laboral is the period's own; a valuation gives the next year's.
CONCEPTS = {measure: measure for measure in MONEY} | {"costo_laboral": "costo_laboral_siguiente"}
AVERAGED = ("vlrp", "duracion", "duracion_modificada")
STEPS = ("supuestos_anteriores", "demograficos_nuevos", "financieros_nuevos")
_METHOD = Message("traza.credito_unitario_proyectado")


def valuation_figures(valuation: Valuation) -> Iterator[Figure]:
    plan, basis = valuation.scheme.name, valuation.scheme.basis
    source: str | Message = f"cierre.yaml, {basis.place}.tasa_descuento"
    if basis.terms.tasa_descuento is None:
        source = Message("traza.tasa_de_la_curva", metodo=basis.terms.metodo_descuento)
    rate = given(f"tasa_descuento.{plan}", valuation.rate, source)
    yield rate
    for measure, concept in CONCEPTS.items():
        method = Message("traza.suma_de_beneficios", columna=measure)
        lines = [
            computed(f"{concept}.{plan}[{benefit}, {cause}]", total(getattr(line, measure)), method, [rate], _METHOD)
            for (benefit, cause), line in sorted(valuation.lines.items())
        ]
        yield pesos(f"{concept}.{plan}", added(line for line in lines if line.value), _METHOD)
    method = Message("traza.vlrp_promedio")
    yield computed(f"vlrp.{plan}", round(valuation.vlrp, 2), method, [], "Guía Actuarial 4, 2.20")
    method = Message("traza.plazo_promedio")
    duration = computed(f"duracion.{plan}", valuation.payments.macaulay(rate.value), method, [rate], "Macaulay")
    yield duration
    yield named(f"duracion_modificada.{plan}", duration / (1 + rate), "Macaulay")


def given_figures(plan: str, valuation: GivenValuation) -> Iterator[Figure]:
    for key, concept in (CONCEPTS | {"vlrp": "vlrp"}).items():
        if (amount := getattr(valuation, key)) is not None:
            yield given(f"{concept}.{plan}", total(amount), f"cierre.yaml, planes.{plan}.valuacion")


def step_figures(plan: str, steps: Steps, awaiting: float, curtailed: float) -> list[Figure]:
    amounts = (steps.experiencia, steps.demograficos, steps.financieros)
    source = Message("traza.censo_con_plan_anterior")
    figures = [given(f"obp_{step}.{plan}", amount, source) for step, amount in zip(STEPS, amounts, strict=True)]
    figures.append(given(f"costo_laboral_plan_anterior.{plan}", steps.costo_laboral_anterior, source))
    if awaiting:
        source = Message("traza.modificaciones_previas")
        figures.append(given(f"modificaciones_previas.{plan}", total(awaiting), source))
    if curtailed:
        figures.append(given(f"reducciones_previas.{plan}", total(curtailed), Message("traza.modificaciones_previas")))
    return figures


def measured(valuation: Valuation, figures: Mapping[str, Figure]) -> Measured:
    """`figures` holds those of the valuation, and those of its steps if it has any."""
    plan = valuation.scheme.name
    obp, oba, obc, cost, vlrp = (
        figures[f"{concept}.{plan}"] for concept in ("obp", "oba", "obc", "costo_laboral_siguiente", "vlrp")
    )
    old, demographic, financial = (figures.get(f"obp_{step}.{plan}", obp) for step in STEPS)
    earlier, curtailed = (figures.get(f"{kind}_previas.{plan}") for kind in ("modificaciones", "reducciones"))
    return Measured(
        obp=obp,
        perdida_demografica=0.0 if old is obp else demographic - old,
        perdida_financiera=0.0 if old is obp else financial - demographic,
        costo_laboral=cost.value,
        costo_anterior=valuation.total("costo_anterior"),
        vlrp=vlrp.value,
        cambio_plan=total(obp.value - financial.value),
        cambio_costo=total(cost.value - figures.get(f"costo_laboral_plan_anterior.{plan}", cost).value),
        modificaciones_previas=earlier.value if earlier else 0.0,
        vested_share=obc.value / oba.value if oba.value else 0.0,
        service_by_year=tuple(np.trim_zeros(valuation.service_by_year.round(6), "b").tolist()),
        reducciones_previas=curtailed.value if curtailed else 0.0,
        pagos=_first_year(valuation),
    )


def _first_year(valuation: Valuation) -> Flow:
    """The benefits expected in the coming year, which are the first of `pagos_esperados`."""
    flows = np.array([line.total_flows[:3] for line in valuation.lines.values()]).reshape(-1, 3)
    return Flow(total(rounded(flows.sum(axis=1))), float(flows.sum(axis=0) @ (1 - SLOT_TIMES[:3])))


def measured_elsewhere(plan: str, valuation: GivenValuation, figures: Mapping[str, Figure]) -> Measured:
    source = f"cierre.yaml, planes.{plan}.valuacion"
    return Measured(
        obp=figures[f"obp.{plan}"],
        perdida_demografica=given(f"perdida_demografica_dada.{plan}", valuation.perdida_demografica, source),
        perdida_financiera=given(f"perdida_financiera_dada.{plan}", valuation.perdida_financiera, source),
        costo_laboral=valuation.costo_laboral,
        vlrp=valuation.vlrp,
        vested_share=valuation.obc / valuation.oba if valuation.oba and valuation.obc is not None else None,
    )


def company_figures(plans: Sequence[str], figures: Mapping[str, Figure]) -> Iterator[Figure]:
    """The valuation's figures for the company, each only when every plan has it."""

    def of_plans(concept: str) -> list[Figure]:
        found = [figures.get(f"{concept}.{plan}") for plan in plans]
        return [figure for figure in found if figure] if all(found) else []

    for concept in CONCEPTS.values():
        if concept != "obp" and concept not in figures and (parts := of_plans(concept)):
            yield pesos(concept, added(parts), Message("traza.suma_de_planes"))
    for concept in AVERAGED:
        if parts := of_plans(concept):
            mean = added(parts) / len(parts) if len(parts) > 1 else parts[0]
            owed = added(of_plans("obp"))
            if len(parts) > 1 and owed.value:
                whole = figures["obp"] if total(owed.value) == figures["obp"].value else owed
                mean = added(part * obp for part, obp in zip(parts, of_plans("obp"), strict=True)) / whole
            yield pesos(concept, mean, Message("traza.planes_ponderados"))
