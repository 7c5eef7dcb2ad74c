"""From a grid of text to the typed rows of a contract, with every fault and all that was inferred."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from datetime import date
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from calce.core.errors import Problem
from calce.core.names import listed, shown
from calce.data_contracts import Contract
from calce.files.grid import TYPED, Grid, Mask, fits
from calce.intake import dates, labels, numbers, totals
from calce.intake.body import Body, find_body, only_amounts, records_above, uneven_rows
from calce.intake.cells import Cells, agreed
from calce.intake.header import Header, spare_columns
from calce.intake.settings import TableReading
from calce.store.database import Connection

ARROW_TYPES = {
    "VARCHAR": pa.string(),
    "DOUBLE": pa.float64(),
    "INTEGER": pa.int32(),
    "DATE": pa.date32(),
    "BOOLEAN": pa.bool_(),
}
_VALUE_WIDTH = 200
_FULL_SHEETS = (65_536, 1_048_576)


@dataclass(frozen=True)
class Rejected:
    """Rows that share a fault: `cells` has their `fila` and `valor`."""

    column: str | None
    cause: str
    cure: str
    cells: pa.Table


@dataclass
class Typed:
    rows: pa.Table
    record: dict[str, Any]
    rejected: list[Rejected] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def type_table(
    con: Connection, grid: Grid, header: Header, terms: Contract, label: str, reading: TableReading, close: date
) -> Typed:
    body = find_body(grid, header, terms)
    numbered = pa.array(body.records + grid.first_row)
    cells = {name: Cells.of(terms.column(name), body.of(grid.columns[place])) for name, place in header.places.items()}
    values = _cast(con, cells, reading, close, grid.inferred.get("separator") == ",")
    for column in terms.columns:
        if column.name not in values:
            values[column.name] = pa.repeat(pa.scalar(column.default).cast(ARROW_TYPES[column.type]), len(numbered))
    typed = Typed(pa.table(values | {"_fila": numbered}), _record(grid, header, body, cells, values))
    typed.problems += header.problems

    for index in () if reading.fila_encabezado else records_above(grid, header, terms):
        cure = (
            f"Move the header to the top. If this is a title, give fila_encabezado under lectura: tablas: {terms.name}."
        )
        cause = "the row looks like a record, and stands above the header"
        typed.problems.append(Problem(cause, label, index + grid.first_row, value=_line(grid, index), cure=cure))

    long, short = uneven_rows(grid, header, body.records)
    for rows, cause, cure in (
        (long, "the row has more cells than the header", "Put quotes around a value that holds the separator."),
        (short, "the row has fewer cells than the header", "Complete it. If it is the last, the file may be cut off."),
    ):
        _reject(typed, None, cause, cure, rows, None)
    for name, own in cells.items():
        for fault in own.faults:
            _reject(typed, name, fault.cause, fault.cure, fault.rows & ~long & ~short, own)
        typed.warnings += [f"{label}, {name}: {note}." for note in own.notes]
        if "%" in header.cells[header.places[name]] and not fits(own.texts, r"%|^\x01").any():
            typed.warnings.append(f"{label}, {name}: the header has %, but cells without it are read as decimals.")

    _check_totals(con, typed, grid, header, terms, body, values, label)
    if len(body.records) > 2 and totals.last_is_sum(terms, values):
        (last,) = grid.rows(body.records[-1], body.records[-1] + 1)
        if only_amounts(last, header, terms):
            typed.warnings.append(f"{label}: the last row is the sum of the others, yet counts. If a total, label it.")
    if grid.height in _FULL_SHEETS:
        typed.warnings.append(f"{label} ends at row {grid.height:,}, where Excel cuts a table off. Check it is whole.")
    if header.assumed:
        typed.warnings.append(f"{label} has no header, so its columns are read as {listed(header.places)}.")
    if spare := spare_columns(header, grid, terms):
        typed.record["ignored_columns"] = spare
        typed.warnings.append(f"{label}: these columns are ignored: {listed(spare, 40)}.")
    if body.notes:
        notes = (f"row {index + grid.first_row} {_line(grid, index)!r}" for index in body.notes)
        typed.warnings.append(f"{label}: read as notes, not as data: {listed(notes)}.")
    return typed


def _cast(
    con: Connection, cells: Mapping[str, Cells], reading: TableReading, close: date, comma_separated: bool
) -> dict[str, pa.Array]:
    values: dict[str, pa.Array] = {}
    figures: dict[str, numbers.Numbers] = {}
    days: dict[str, dates.Dates] = {}
    for name, own in cells.items():
        column = own.column
        if column.type in numbers.TYPES:
            figures[name] = numbers.Numbers(con, own)
        elif column.type == "DATE":
            days[name] = dates.Dates(con, own)
        elif column.type == "BOOLEAN":
            values[name] = labels.read_truth(own)
        elif column.unit == "sexo":
            values[name] = labels.read_sex(own, reading)
        else:
            values[name] = labels.read_value(own) if column.values else labels.read_text(own)
    marks, orders = (agreed([read.choice for read in kind.values()]) for kind in (figures, days))
    values |= {name: read.settle(reading.decimal, marks, comma_separated) for name, read in figures.items()}
    return values | {name: read.settle(reading, orders, close, values.get(dates.ROLE)) for name, read in days.items()}


def _reject(typed: Typed, column: str | None, cause: str, cure: str, rows: Mask, own: Cells | None) -> None:
    if rows.any():
        texts = own.texts.take(own.index[rows]) if own else pa.nulls(int(rows.sum()), pa.string())
        found = pc.utf8_slice_codeunits(pc.utf8_ltrim(texts, TYPED), 0, _VALUE_WIDTH)
        cells = pa.table({"fila": typed.rows["_fila"].filter(rows), "valor": found})
        typed.rejected.append(Rejected(column, cause, cure, cells))


def _check_totals(
    con: Connection,
    typed: Typed,
    grid: Grid,
    header: Header,
    terms: Contract,
    body: Body,
    values: Mapping[str, pa.Array],
    label: str,
) -> None:
    # A sum that lacks a rejected cell would only repeat that fault.
    spoilt = {rejected.column for rejected in typed.rejected}
    for index in body.totals if None not in spoilt else ():
        found = [c for c in totals.controls(con, grid, header, terms, index, values) if c.column not in spoilt]
        typed.record.setdefault("control_totals", []).extend(asdict(control) for control in found)
        if not found:
            row = index + grid.first_row
            typed.warnings.append(f"{label}: row {row} {_line(grid, index)!r} is read as totals, with none to check.")
        for control in found:
            if not control.agrees:
                got = f"add up to {control.found:,.2f}" if control.column else f"number {control.found:,.0f}"
                cause = f"the totals row does not agree with the rows, which {got}"
                cure = "Look for missing or repeated rows, or correct the total."
                typed.problems.append(Problem(cause, label, control.row, control.column, shown(control.stated), cure))


def _line(grid: Grid, index: int) -> str:
    return shown(" ".join(filter(None, grid.rows(index, index + 1)[0])), 40)


def _record(
    grid: Grid, header: Header, body: Body, cells: Mapping[str, Cells], values: Mapping[str, pa.Array]
) -> dict[str, Any]:
    """`rows_in` counts every row below the header, and equals `rows_loaded` plus those skipped."""
    skipped = {
        "blank": body.blank,
        "repeated_header": body.repeated_headers,
        "totals": len(body.totals),
        "notes": len(body.notes),
    }
    columns: dict[str, dict[str, object]] = {}
    for name, own in cells.items():
        facts: dict[str, object] = dict(own.inferred)
        if (written := header.cells[header.places[name]]) not in (name, ""):
            facts["header"] = written
        if own.column.default is not None and (defaults := int(np.count_nonzero(own.blank[own.index]))):
            facts["defaults"] = defaults
        if facts:
            columns[name] = facts
    return {
        **grid.inferred,
        "header_row": None if header.assumed else header.index + grid.first_row,
        "columns": columns,
        "rows_in": grid.height - header.index - 1,
        "rows_skipped": {kind: count for kind, count in skipped.items() if count},
        "rows_loaded": len(body.records),
        "sums": {
            name: round(totals.total(values[name]), 2) for name, own in cells.items() if totals.is_amount(own.column)
        },
    }
