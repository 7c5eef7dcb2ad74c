"""Replacement rates in the shape of the published tables."""

import numpy as np
import pandas as pd

from calce.core.arrays import Floats, Ints, rounded
from calce.core.messages import Message
from calce.core.trace import Figure, given, named
from calce.employer.conversion import replacement
from calce.employer.conversion.replacement import Retirement, rate
from calce.employer.conversion.settings import ReplacementTerms
from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.census import Census, Texts
from calce.imss.entitlement import reason
from calce.store.workspace import Workspace

TABLES = ("reemplazo_empleado", "reemplazo_banda")
LABELS = {
    "reemplazo_imss": "Tasa de reemplazo promedio del IMSS",
    "reemplazo_plan": "Tasa de reemplazo promedio de los planes",
    "reemplazo_total": "Tasa de reemplazo promedio total",
    "sin_pension_imss": "Empleados sin derecho a pensión del IMSS",
}
_RATES = ("tasa_ley73", "tasa_ley97", "tasa_imss", "tasa_plan", "tasa_total")


def store(
    work: Workspace, people: Census, at: Retirement, income: Floats, basis: Basis, terms: ReplacementTerms
) -> None:
    rows = by_person(people, at, income, basis, terms)
    work.write("reemplazo_empleado", rows)
    work.write("reemplazo_banda", by_band(rows, terms))
    work.record(figures(rows))
    if estimated := rows["estimado"].sum():
        work.warn(Message("patron.reemplazo_estimado", personas=estimated))
    if (rows["ley"] == "97").any():
        work.warn(Message("imss.sin_fondo_bienestar"))


def monthly(yearly: Floats) -> Floats:
    """A twelfth, to the centavo. What is unknown stays so."""
    return np.where(np.isnan(yearly), np.nan, rounded(np.nan_to_num(yearly) / 12))


def band_names(people: Census, basis: Basis, terms: ReplacementTerms) -> Texts:
    names: Texts = np.array(replacement.band_labels(terms), dtype=object)[replacement.bands(people, basis, terms)]
    return names


def in_band_order(rows: pd.DataFrame, terms: ReplacementTerms) -> pd.DataFrame:
    return rows.assign(orden=pd.Index(replacement.band_labels(terms)).get_indexer(pd.Index(rows["banda"])) + 1)


def by_person(people: Census, at: Retirement, income: Floats, basis: Basis, terms: ReplacementTerms) -> pd.DataFrame:
    def reasons(motivo: Ints, required: Floats) -> Texts:
        cases, row = np.unique(np.stack([motivo, at.semanas, required, at.edad], axis=1), axis=0, return_inverse=True)
        first_age = basis.rules.number("imss_edad_minima")
        texts = [reason(int(code), weeks, needed, age, first_age) for code, weeks, needed, age in cases]
        return np.array(texts, dtype=object)[row.ravel()]

    year = replacement.imss_year(basis)
    return pd.DataFrame(
        {
            "empleado": people.empleado,
            "banda": band_names(people, basis, terms),
            "edad_retiro": at.edad,
            "salario_final": monthly(at.salario),
            "semanas": at.semanas,
            "saldo_afore": rounded(at.saldo_afore),
            "estimado": np.isnan(people.semanas_imss + people.saldo_afore),
            "pension_ley73": monthly(at.ley73),
            "motivo_ley73": reasons(at.motivo_ley73, np.full(len(people), basis.rules.number("ley73_semanas"))),
            "pension_ley97": monthly(at.ley97),
            "motivo_ley97": reasons(at.motivo_ley97, at.semanas_ley97),
            "ley": np.array([None, "97", "73"])[~np.isnan(at.imss) * 1 + (at.imss == at.ley73)],
            "pension_imss": monthly(at.imss),
            "pension_plan": monthly(income),
            "motivo_plan": np.array([None, "Ningún plan le paga al retirarse a esa edad"])[(income == 0) * 1],
            "tasa_ley73": rate(at.ley73 / year, at.salario),
            "tasa_ley97": rate(at.ley97 / year, at.salario),
            "tasa_imss": rate(at.imss / year, at.salario),
            "tasa_plan": rate(income, at.salario),
            "tasa_total": rate(np.nan_to_num(at.imss) / year + income, at.salario),
        }
    )


def by_band(rows: pd.DataFrame, terms: ReplacementTerms) -> pd.DataFrame:
    """Each law's mean is over those whom it pays. That of the IMSS is over everyone, so that it adds to the total."""
    counted = rows.assign(tasa_imss=rows["tasa_imss"].fillna(0), sin_pension=rows["ley"].isna())
    bands = counted.groupby("banda", as_index=False).agg(
        empleados=("empleado", "size"),
        con_ley73=("pension_ley73", "count"),
        con_ley97=("pension_ley97", "count"),
        sin_pension=("sin_pension", "sum"),
        **{name: (name, "mean") for name in _RATES},
    )
    return in_band_order(bands.round(6), terms)


def figures(rows: pd.DataFrame) -> list[Figure]:
    count = given("empleados_reemplazo", len(rows), Message("traza.filas_de_reemplazo"))
    imss, plan = (
        named(
            f"reemplazo_{source}",
            given(f"suma_tasa_{source}", round(rows[f"tasa_{source}"].sum(), 6), f"reemplazo_empleado.tasa_{source}")
            / count,
            Message("traza.promedio_de_activos"),
        )
        for source in ("imss", "plan")
    )
    lacking = given("sin_pension_imss", rows["ley"].isna().sum(), Message("traza.filas_sin_ley"))
    return [named("reemplazo_total", imss + plan), lacking]
