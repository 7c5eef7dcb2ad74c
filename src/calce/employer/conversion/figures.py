"""A conversion's totals, as traced figures named `<concept>.<scenario>`."""

from collections.abc import Collection

import numpy as np

from calce.core.arrays import total
from calce.core.messages import Message
from calce.core.trace import Figure, given, named, pesos
from calce.employer.conversion.comparison import Comparison
from calce.employer.conversion.journal_entry import Entry

_COMMON = {"vp_actual": "Valor presente del plan actual, personal activo"}
_BY_SCENARIO = {
    "vp": "Valor presente del plan nuevo",
    "ivr_promedio": "IVR promedio",
    "bajo_objetivo": "Empleados bajo el objetivo",
    "costo_creditos": "Costo de llevar a todos al objetivo",
    "vlrp_nueva": "Vida laboral remanente con el plan nuevo (años)",
    "efecto_conversion": "Pérdida (ganancia) inmediata por la conversión",
}


def labels(scenarios: Collection[str]) -> dict[str, str]:
    """The concepts that a conversion adds to `resultados`."""
    own = {f"{key}.{name}": f"{label}: {name}" for name in scenarios for key, label in _BY_SCENARIO.items()}
    return (
        _COMMON | own | {f"ivr_global.{name}": f"IVR del conjunto, ponderado por valor: {name}" for name in scenarios}
    )


def scenario_figures(name: str, comparison: Comparison, entry: Entry) -> list[Figure]:
    people = comparison.people

    def summed(concept: str, value: float, column: str) -> Figure:
        return given(f"{concept}.{name}", value, Message("traza.suma_del_escenario", columna=column, escenario=name))

    found = [
        given("vp_actual", total(people.vp_actual), Message("traza.suma_del_plan_actual")),
        summed("vp", total(people.vp_nuevo), "vp_nuevo"),
        summed("bajo_objetivo", people.bajo_objetivo.sum(), "bajo_objetivo"),
        summed("costo_creditos", total(people.costo_credito), "costo_credito"),
        given(f"vlrp_nueva.{name}", round(comparison.after.vlrp, 6), "conversion_escenario.vlrp_nueva"),
        pesos(f"efecto_conversion.{name}", entry.figures["resultado"], entry.figures["resultado"].source),
        *entry.figures.values(),
    ]
    if len(known := people.ivr[~np.isnan(people.ivr)]):
        mean = summed("suma_ivr", round(known.sum(), 6), "ivr") / summed("empleados_con_ivr", len(known), "ivr")
        found.append(named(f"ivr_promedio.{name}", mean, Message("traza.ivr_promedio")))
    if before := total(people.valor_actual):
        ratio = summed("valor_nuevo", total(people.valor_nuevo), "valor_nuevo") / summed(
            "valor_actual", before, "valor_actual"
        )
        found.append(named(f"ivr_global.{name}", ratio, Message("traza.ivr_global")))
    return found
