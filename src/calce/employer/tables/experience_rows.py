"""An employer's experience study: its main figures, its checks, and what it must warn of."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import pandas as pd

from calce.core.arrays import total
from calce.core.messages import Message
from calce.core.trace import Figure, computed, given, named, pesos
from calce.employer.feed.censuses import History
from calce.employer.studies.experience.adjustment import on_rates
from calce.employer.studies.experience.findings import TOTAL
from calce.employer.studies.experience.leavers import PENSIONERS
from calce.employer.valuation.unit_credit import value

Rows = Sequence[Mapping[str, Any]]

CAUSES = {
    "rotacion": "Rotación",
    "muerte": "Muerte en servicio",
    "invalidez": "Invalidez",
    "retiro": "Retiro",
    PENSIONERS: "Muerte de pensionados",
}
_MEASURES = {
    "reales": "salidas reales",
    "esperadas": "salidas esperadas",
    "razon": "reales entre esperadas",
    "inferior": "límite inferior al 95%",
    "superior": "límite superior al 95%",
}
LABELS = {
    **{f"{name}_{cause}": f"{label}: {words}" for cause, label in CAUSES.items() for name, words in _MEASURES.items()},
    "incremento_real": "Último incremento salarial observado",
    "incremento_supuesto": "Incremento salarial que se supuso",
    "obp": "Obligación publicada",
    "obp_ajustada": "Obligación con las tasas ajustadas",
    "efecto_obp": "Efecto de las tasas ajustadas en la obligación",
}


def obligations(past: History, rates: pd.DataFrame) -> pd.DataFrame:
    """Each plan as published and on `rates`, at the same discount rate."""
    published = {row["plan"]: row for row in past.closes[-1].arrow("valuacion_plan").to_pylist()}
    rows = []
    for scheme in past.schemes:
        own = published[scheme.name]
        found = value(on_rates(scheme, rates), own["tasa_descuento"]).total("obp")
        rows.append((scheme.name, past.closes[-1].periodo, float(own["obp"]), found))
    return pd.DataFrame(rows, columns=["plan", "cierre", "obp", "obp_ajustada"])


def figures(summary: Rows, rises: Rows, plans: pd.DataFrame) -> Iterator[Figure]:
    for row in sorted((row for row in summary if row["corte"] == TOTAL), key=lambda row: row["orden"]):
        cause = row["causa"]
        actual, expected = (
            given(f"{name}_{cause}", row[name], f"suma de experiencia_patron.{name}")
            for name in ("reales", "esperadas")
        )
        yield from (actual, expected)
        if expected.value:
            yield named(f"razon_{cause}", actual / expected)
            for name in ("inferior", "superior"):
                yield computed(f"{name}_{cause}", row[name], "límite exacto de Poisson", [actual, expected])
    for row in [row for row in rises if row["grupo"] == TOTAL][-1:]:
        for name in ("real", "supuesto"):
            yield given(f"incremento_{name}", row[name], "experiencia_patron_salarios")
    before, after = (
        given(name, total(plans[name]), f"suma de experiencia_patron_efecto.{name}") for name in ("obp", "obp_ajustada")
    )
    yield from (before, after, pesos("efecto_obp", after - before))


def warnings(past: History, leavers: pd.DataFrame, rises: pd.DataFrame) -> Iterator[Message]:
    guessed, retired = leavers[leavers["supuesta"]], leavers["causa"] == PENSIONERS
    if len(some := guessed[~retired[guessed.index]]):
        yield Message("experiencia.salidas_sin_causa", n=len(some), primero=some["empleado"].iloc[0])
    if len(some := guessed[retired[guessed.index]]):
        yield Message("experiencia.pensionados_sin_causa", n=len(some), primero=some["empleado"].iloc[0])
    if past.others:
        yield Message("experiencia.otros_planes", plan=past.plan, planes=past.others)
    if rises.empty:
        yield Message("experiencia.sin_salarios")


def unadjusted_agree(plans: pd.DataFrame) -> tuple[bool, Message]:
    """The rates were rounded to ten decimals."""
    gap = float((plans["obp_ajustada"] - plans["obp"]).abs().sum())
    return bool(gap <= 1 + 1e-7 * plans["obp"].sum()), Message("experiencia.obligacion_sin_ajuste", diferencia=gap)
