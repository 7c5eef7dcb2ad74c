"""The part of an insurer's report that says why the reserve moved."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from calce.reports.model import Bars, Block, Cell, Column, Format, Step, Table, Text, Waterfall
from calce.reports.tables import records
from calce.store.home import Version

_LEVELS = {"apertura": "Apertura", "cierre": "Cierre"}
_REMAINDER = "no_explicado"
_BAND = 10
_TABLES = {"invalidos": "inválidos", "no_invalidos": "no inválidos", "incapacitados": "incapacitados"}
_SEXES = {"H": "hombres", "M": "mujeres"}
_DEATHS = [
    Column("Vidas", Format.INTEGER),
    Column("Esperadas", Format.NUMBER),
    Column("Reales", Format.INTEGER),
    Column("Reales / esperadas", Format.SHARE),
]


def bridge(version: Version) -> Waterfall:
    """Causes that moved nothing are left to the table. The remainder always shows."""
    steps = [
        Step(_LEVELS.get(row["concepto"], row["etiqueta"]), float(row["valor"]), row["concepto"] in _LEVELS)
        for row in records(version, "analisis_cambio")
        if row["valor"] or row["concepto"] in (*_LEVELS, _REMAINDER)
    ]
    return Waterfall("Puente de la reserva matemática", steps, wide=True)


def blocks(version: Version) -> list[Block]:
    lines, deaths = records(version, "analisis_cambio"), records(version, "muertes")
    if not lines:
        return [Text("Este es el primer cierre, así que no hay otro con el cual compararlo.")]
    opening = lines[0]["valor"]
    movements = Table(
        "Movimiento de la reserva matemática, en pesos",
        [
            Column("Causa"),
            Column("Clave", Format.CODE),
            Column("Importe", Format.MONEY),
            Column("% de la apertura", Format.RATE),
        ],
        [
            (row["etiqueta"], row["concepto"], row["valor"], row["valor"] / opening if opening else None)
            for row in lines
        ],
        totals=[0, -1],
        note="Cada causa se mide por separado, póliza por póliza. Lo no explicado es el resto y no se suma a ninguna.",
        sheet="Análisis del cambio",
    )
    by_table, by_age = defaultdict(list), defaultdict(list)
    for row in deaths:
        by_table[f"{row['base']}, {_TABLES[row['tabla']]}, {_SEXES[row['sexo']]}"].append(row)
        by_age[row["edad_desde"]].append(row)
    bands = {f"{age}–{age + _BAND - 1}": by_age[age] for age in sorted(by_age)}
    series = {
        label: [sum(row[name] for row in rows) for rows in bands.values()]
        for name, label in (("esperadas", "Esperadas"), ("reales", "Reales"))
    }
    rows = [_deaths(label, group) for label, group in (by_table | {"Total": deaths}).items() if group]
    return [
        movements,
        Bars("Muertes del periodo por edad", list(bands), series, "Edad", format=Format.NUMBER),
        Table(
            "Muertes reales contra esperadas",
            [Column("Tabla"), *_DEATHS],
            rows,
            totals=[-1],
            note="Entre las vidas de la reserva de apertura, con las tablas de ese cierre.",
            sheet="Muertes",
        ),
    ]


def _deaths(label: str, rows: Sequence[dict[str, Any]]) -> Sequence[Cell]:
    lives, expected, actual = (sum(row[name] for row in rows) for name in ("expuestos", "esperadas", "reales"))
    return label, lives, expected, actual, actual / expected if expected else None
