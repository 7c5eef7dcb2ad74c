"""The lines of the analysis of change, as figures that `calce explain` follows down to policies."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pyarrow.compute as pc

from calce.audit.figures import Traced
from calce.audit.results import Result
from calce.core.messages import Message
from calce.store.home import Version

_CHANGE, _BY_POLICY = "analisis_cambio", "analisis_cambio_poliza"
_LARGEST = 10
_SOURCES = {
    "intereses": Message("aseguradora.cambio_intereses"),
    "udi": Message("aseguradora.cambio_udi"),
    "pagos_esperados": Message("aseguradora.cambio_pagos_esperados"),
    "nuevas": Message("aseguradora.cambio_nuevas"),
    "muertes": Message("aseguradora.cambio_muertes"),
    "otros_cambios_familiares": Message("aseguradora.cambio_otros_cambios_familiares"),
    "correcciones": Message("aseguradora.cambio_correcciones"),
    "cambio_metodo": Message("prestaciones.cambio_metodo"),
    "supuestos": Message("aseguradora.cambio_supuestos"),
    "cambio_reglas": Message("aseguradora.cambio_reglas"),
    "no_explicado": Message("aseguradora.cambio_no_explicado"),
    "cierre": Message("aseguradora.cambio_cierre"),
}


class ChangeFigures:
    prefix = _CHANGE

    def headline(self, version: Version) -> list[Result]:
        return [
            Result(f"{_CHANGE}.{row['concepto']}", float(row["valor"]), row["etiqueta"]) for row in _change(version)
        ]

    def figures(self, version: Version) -> Iterator[Traced]:
        return _change_lines(version)

    def parts(self, figure: Traced) -> list[Traced]:
        return list(_by_policy(figure)) if figure.name.startswith(f"{_CHANGE}.") else []


def _change(version: Version) -> list[dict[str, Any]]:
    rows = version.arrow(_CHANGE).to_pylist() if version.has(_BY_POLICY) else []
    return sorted(rows, key=lambda row: row["orden"])


def _change_lines(version: Version) -> Iterator[Traced]:
    """The analysis of change is worked out by policy, so each of its lines is the sum of a column."""
    if not (rows := _change(version)):
        return
    lines = [
        Traced(
            version,
            f"{_CHANGE}.{row['concepto']}",
            float(row["valor"]),
            f"suma de {_BY_POLICY}.{row['concepto']}",
            _SOURCES.get(row["concepto"], ""),
        )
        for row in rows
    ]
    opening, *causes, closing = lines
    link = version.manifest.prior
    assert link is not None
    yield replace(opening, formula=None, source=f"rmp de {link.tipo} {link.periodo} v{link.version}")
    yield from causes
    formula = " + ".join(row["concepto"] for row in rows[:-1])
    closing = replace(closing, formula=formula, inputs=tuple(line.name for line in lines[:-1]))
    yield from (closing, replace(closing, name=_CHANGE))


def _by_policy(line: Traced) -> Iterator[Traced]:
    """The policies that moved a line most, and the rest together."""
    column = line.name.removeprefix(f"{_CHANGE}.")
    rows = line.version.arrow(_BY_POLICY).select(["poliza", column])
    rows = rows.filter(pc.not_equal(rows[column], 0))
    rows = rows.take(pc.array_sort_indices(pc.abs(rows[column]), order="descending"))
    for row in rows.slice(0, _LARGEST).to_pylist():
        yield Traced(line.version, f"póliza {row['poliza']}", float(row[column]))
    if (others := rows.slice(_LARGEST)).num_rows:
        yield Traced(line.version, f"otras pólizas ({others.num_rows:,})", float(pc.sum(others[column]).as_py()))
