"""The part of an insurer's report that says who its pensioners are."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from calce.reports.model import Bars, Block, Cell, Column, Format, Table
from calce.reports.tables import queried
from calce.store.home import Version

Rows = Sequence[dict[str, Any]]

_ROLES = {"titular": "Titulares", "conyuge": "Cónyuges", "hijo": "Hijos", "ascendiente": "Ascendientes"}
_SEXES = {"H": "Hombres", "M": "Mujeres"}
_BAND, _OLDEST = 10, 90


def blocks(version: Version) -> list[Block]:
    if not (people := queried(version, "aseguradora/report/people", fecha=version.period.end)):
        return []
    return [_ages(people), _roles(people)]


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
