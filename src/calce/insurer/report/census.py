"""The part of an insurer's report that says who its pensioners are."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from calce.insurer.feed.columns import days, floats
from calce.insurer.feed.quarter import stored_udi
from calce.reports.formats import written
from calce.reports.model import Bars, Block, Cell, Column, Format, Table
from calce.reports.tables import queried
from calce.store.home import Version

Rows = Sequence[dict[str, Any]]

_ROLES = {"titular": "Titulares", "conyuge": "Cónyuges", "hijo": "Hijos", "ascendiente": "Ascendientes"}
_SEXES = {"H": "Hombres", "M": "Mujeres"}
_BAND, _OLDEST = 10, 90
_THOUSANDS = (0, 2, 4, 6, 8, 10, 15, 20, 30)


def blocks(version: Version) -> list[Block]:
    if not (people := queried(version, "aseguradora/report/people", fecha=version.period.end)):
        return []
    return [_ages(people), *_pensions(version), _roles(people)]


def _pensions(version: Version) -> Iterator[Block]:
    """Each policy has its own date's pesos, so they are brought to those of the close. An older version has none."""
    policies = version.arrow("reserva_poliza", ["pension_mensual", "fecha_pension"])
    if "pension_mensual" not in policies.column_names:
        return
    udi = stored_udi(version.arrow, version.edition)
    pensions = (
        floats(policies["pension_mensual"]) * udi.on(version.period.end) / udi.at(days(policies["fecha_pension"]))
    )
    counts = np.bincount(np.searchsorted(_THOUSANDS, pensions / 1000, side="right") - 1, minlength=len(_THOUSANDS))
    bands = [*(f"{low}–{high}" for low, high in pairwise(_THOUSANDS)), f"{_THOUSANDS[-1]}+"]
    mean, median = (written(float(value), Format.PESOS) for value in (pensions.mean(), np.median(pensions)))
    yield Bars(
        "Pólizas por pensión mensual",
        bands,
        {"Pólizas": counts.tolist()},
        "Miles de pesos al mes",
        format=Format.INTEGER,
        note=f"Promedio de ${mean} y mediana de ${median}, sin aguinaldo y llevados al cierre con la UDI.",
    )


def _ages(people: Rows) -> Bars:
    counts = Counter[tuple[str, int]]()
    for row in people:
        counts[row["sexo"], min(row["edad"] // _BAND * _BAND, _OLDEST)] += row["personas"]
    bands = {age: f"{age}–{age + _BAND - 1}" for age in range(0, _OLDEST, _BAND)} | {_OLDEST: f"{_OLDEST}+"}
    series = {label: [counts[sex, age] for age in bands] for sex, label in _SEXES.items()}
    return Bars("Personas por edad y sexo", list(bands.values()), series, "Edad", format=Format.INTEGER)


def _roles(people: Rows) -> Table:
    def line(label: str, rows: Rows) -> Sequence[Cell]:
        count = sum(row["personas"] for row in rows)
        by_sex = [sum(row["personas"] for row in rows if row["sexo"] == sex) for sex in _SEXES]
        age = sum(row["edad"] * row["personas"] for row in rows) / count
        return label, *by_sex, count, sum(row["invalidos"] for row in rows), age

    groups = {label: [row for row in people if row["parentesco"] == role] for role, label in _ROLES.items()}
    counts = [Column(label, Format.INTEGER) for label in (*_SEXES.values(), "Personas", "Inválidos")]
    return Table(
        "Personas en vigor",
        [Column("Parentesco"), *counts, Column("Edad promedio", Format.NUMBER)],
        [line(label, rows) for label, rows in (groups | {"Total": people}).items() if rows],
        totals=[-1],
        note="Incluye a los familiares de un titular que vive. La edad es en años cumplidos a la fecha del cierre.",
    )
