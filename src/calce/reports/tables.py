"""Tables that any `tipo` can make from what it published."""

from collections.abc import Mapping, Sequence
from typing import Any

import pyarrow as pa

from calce.data_contracts import contract
from calce.reports.formats import growth
from calce.reports.model import Cell, Column, Format, Sheet, Table
from calce.sql import query
from calce.store.database import connect, view_file
from calce.store.home import Version
from calce.store.parsing import mentions

_BY_UNIT = {"pesos": Format.MONEY, "tasa": Format.RATE}
_BY_TYPE = {"DOUBLE": Format.FACTOR, "INTEGER": Format.PLAIN, "BIGINT": Format.INTEGER, "DATE": Format.DATE}


def records(version: Version, table: str) -> list[dict[str, Any]]:
    """A small table's rows, by `orden` where it has one. A version from before the table existed has none."""
    rows: list[dict[str, Any]] = version.arrow(table).to_pylist() if version.has(table) else []
    return sorted(rows, key=lambda row: row.get("orden", 0))


def queried(version: Version, name: str, **parameters: object) -> list[dict[str, Any]]:
    """The rows of `sql/<name>.sql` over the version's tables. It should sum up those that are long."""
    with connect() as connection:
        for table in filter(version.has, mentions(query(name)).tables):
            view_file(connection, table, version.file(table))
        rows: list[dict[str, Any]] = connection.sql(query(name), params=parameters).to_arrow_table().to_pylist()
    return rows


def results_table(version: Version, before: Version | None, title: str = "Resultados") -> Table:
    """`resultados`, beside those of `before`."""
    columns = [Column("Concepto"), Column("Clave", Format.CODE), Column(version.periodo, Format.MONEY)]
    if before is not None:
        columns += [
            Column(before.periodo, Format.MONEY),
            Column("Variación", Format.MONEY),
            Column("%", Format.RATE),
        ]
    earlier = before.results() if before else {}
    rows: list[Sequence[Cell]] = []
    for row in records(version, "resultados"):
        name, now, then = row["concepto"], float(row["valor"]), earlier.get(row["concepto"])
        moved = None if then is None else round(now - then, 2)
        rows.append((row.get("etiqueta", name), name, now, then, moved, growth(now, then))[: len(columns)])
    return Table(title, columns, rows)


def published(version: Version, table: str, title: str, formats: Mapping[str, Format] | None = None) -> Sheet:
    """A published table as a sheet, under the labels of its contract. `formats` overrules what the contract implies."""

    def load() -> Table:
        data = version.arrow(table)
        terms = contract(version.tipo, table).columns
        implied = {
            column.name: _BY_UNIT.get(column.unit or "") or _BY_TYPE.get(column.type, Format.TEXT) for column in terms
        }
        labels = {column.name: column.label for column in terms}
        styles = implied | dict(formats or {})
        columns = [
            Column(labels.get(name) or name.replace("_", " ").capitalize(), styles.get(name, Format.TEXT), name)
            for name in data.column_names
        ]
        return Table(title, columns, list(zip(*map(_values, data.columns), strict=True)))

    return Sheet(title, table, version.manifest.tables[table].rows if version.has(table) else 0, load)


def _values(column: pa.ChunkedArray) -> list[Cell]:
    """A spreadsheet holds floats, and a `Decimal` for each cell of a long sheet would be slow."""
    floats = column.cast(pa.string()).cast(pa.float64()) if pa.types.is_decimal(column.type) else column
    values: list[Cell] = floats.to_pylist()
    return values
