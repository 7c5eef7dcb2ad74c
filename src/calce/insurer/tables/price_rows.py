"""A pricing, laid out as the rows of its published tables."""

from collections.abc import Iterator
from dataclasses import fields

import numpy as np
import pandas as pd

from calce.core.arrays import rounded, total
from calce.core.trace import Figure, added, computed, given, pesos
from calce.insurer.feed.prospects import Prospects
from calce.insurer.studies.price.capital import Terms
from calce.insurer.studies.price.profit import rate_of_return
from calce.insurer.studies.price.quote import Priced

_READING = "Lectura de CUSF 14.2.9, sin nota técnica oficial"
LABELS = {
    "prospectos": "Prospectos",
    "prima_titular": "Prima del titular",
    "prima_sobrevivencia": "Prima de sobrevivencia",
    "prima_neta": "Prima neta",
    "recargo": "Recargo",
    "pagos_vencidos": "Pagos vencidos",
    "monto_constitutivo": "Monto constitutivo",
    "rmp": "Reserva matemática al cierre del mes",
    "rrc": "Reserva de adicionales al cierre del mes",
    "rc_spt": "Requerimiento por riesgo técnico",
    "reserva_inicial": "Reserva al emitir",
    "contingencia": "Reserva de contingencia",
    "capital": "Capital, neto de la contingencia",
    "gastos": "Gastos de emisión",
    "fondo_especial": "Al fondo especial",
    "desembolso": "Desembolso de capital",
    "margen_solvencia": "Margen de solvencia del cierre",
    "margen_tras_venta": "Margen si se venden todos",
    "retorno": "Retorno del conjunto",
    "valor_presente": "Valor presente al retorno objetivo",
}
NEEDS = ("reserva_inicial", "contingencia", "capital", "gastos", "fondo_especial")


def quotes(prospects: Prospects, priced: Priced) -> pd.DataFrame:
    quote, arrears = priced.quote, rounded(prospects.arrears)
    return pd.DataFrame({field.name: getattr(quote, field.name) for field in fields(quote)}).assign(
        poliza=prospects.rows["poliza"].to_pylist(),
        fecha_emision=prospects.issued,
        tasa_ofrecida=prospects.quarter.book.policies.rate,
        base=np.array(prospects.quarter.assumptions.names)[quote.base],
        pagos_vencidos=arrears,
        monto_constitutivo=rounded(quote.prima_neta + quote.recargo + arrears),
    )


def flows(priced: Priced) -> pd.DataFrame:
    """To the last year that has anything."""
    rows = pd.DataFrame({name: rounded(values) for name, values in priced.years.items()})
    return rows.iloc[: np.flatnonzero(rows.any(axis=1)).max(initial=0) + 1].reset_index(names="k")


def figures(rows: pd.DataFrame, priced: Priced, terms: Terms, margin: Figure) -> Iterator[Figure]:
    def summed(name: str) -> Figure:
        return given(name, total(rows[name]), f"suma de cotizacion.{name}")

    legs, needs = [summed("prima_titular"), summed("prima_sobrevivencia")], [summed(name) for name in NEEDS]
    premium, surcharge, arrears = pesos("prima_neta", added(legs)), summed("recargo"), summed("pagos_vencidos")
    strain = pesos("desembolso", added(needs) - premium - surcharge)
    yield from (given("prospectos", len(rows), "filas de cotizacion"), *legs, premium, surcharge, arrears)
    yield pesos("monto_constitutivo", premium + surcharge + arrears, _READING)
    yield from (*map(summed, ("rmp", "rrc", "rc_spt")), *needs, strain, margin)
    yield pesos("margen_tras_venta", margin - strain)
    if priced.years and not np.isnan(found := rate_of_return(priced.years["flujo"][None])[0]):
        yield computed("retorno", round(found, 8), "tasa interna de retorno de cotizacion_flujos.flujo", [])
    if terms.retorno is not None:
        yield summed("valor_presente")
