"""From a grid of text to the typed rows of a contract, with every fault and all that was inferred."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import asdict, dataclass, field
from datetime import date
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from calce.core.errors import Problem
from calce.core.mapper import Result
from calce.core.messages import Message
from calce.core.names import listed, shown
from calce.data_contracts import Contract
from calce.files.grid import TYPED, Grid, Mask, by_column, equals, fits
from calce.intake import dates, durations, labels, numbers, skipped_rows, totals
from calce.intake.body import Body, find_body, records_above, uneven_rows
from calce.intake.cells import Cells, agreed
from calce.intake.furniture import only_amounts
from calce.intake.header import Header
from calce.intake.in_payment import write_as_date
from calce.intake.settings import TableReading
from calce.intake.skipped_rows import line
from calce.intake.stated_units import stated_units
from calce.intake.units import Unit
from calce.store.database import Connection

ARROW_TYPES = {
    "VARCHAR": pa.string(),
    "DOUBLE": pa.float64(),
    "INTEGER": pa.int32(),
    "DATE": pa.date32(),
    "BOOLEAN": pa.bool_(),
}
_VALUE_WIDTH = 200
_SHOWN_TOTALS = 5
_FULL_SHEETS = (65_536, 1_048_576)


@dataclass(frozen=True)
class Rejected:
    """Rows that share a fault: `cells` has their `fila` and `valor`."""

    column: str | None
    cause: Message
    cells: pa.Table


@dataclass
class Typed:
    rows: pa.Table
    record: dict[str, Any]
    rejected: list[Rejected] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    body: Body | None = None


def type_table(
    con: Connection,
    grid: Grid,
    header: Header,
    terms: Contract,
    label: str,
    reading: TableReading,
    close: date,
    settled: Collection[str] = (),
    recode: Callable[[Body], Mapping[str, pa.ChunkedArray]] = lambda _: {},
    units: Mapping[str, Unit] | None = None,
    body: Body | None = None,
) -> Typed:
    """cierre.yaml gives the unit of the `settled` columns, so they are read as written, whatever the file says.

    `recode` gives some columns other texts than those of their cells, one a record. `units` replace those of the grid.
    `body` is given when the records are known.
    """
    body = body or find_body(grid, header, terms, reading)
    stated = stated_units(grid, header, body, terms, settled) if units is None else units
    stated = {} if reading.as_before else stated

    def read(body: Body) -> tuple[dict[str, Cells], totals.Totals]:
        texts = {name: body.of(grid.columns[place]) for name, place in header.places.items()} | dict(recode(body))
        texts |= {name: grid.dates(own) for name, own in texts.items() if terms.column(name).type == "DATE"}
        coded = by_column(
            lambda name: Cells.of(terms.column(name), texts[name], reading.as_before), [*texts], grid.height
        )
        cells = dict(zip(texts, coded, strict=True))
        values, exponents = _cast(con, cells, terms, stated, reading, close, grid.inferred.get("separator") == ",")
        for column in terms.columns:
            if column.name not in values:
                default = pa.scalar(column.default).cast(ARROW_TYPES[column.type])
                values[column.name] = pa.repeat(default, len(body.records))
        return cells, totals.Totals(con, grid, header, terms, body, values, exponents)

    cells, sums = read(body)
    if body.maybe_totals and (found := sums.disguised()):
        cells, sums = read(body := body.with_totals(found))
    values, numbered = dict(sums.values), pa.array(body.records + grid.first_row)
    typed = Typed(pa.table(values | {"_fila": numbered}), _record(grid, header, body, cells, values), body=body)
    typed.problems += header.problems

    for index in () if reading.fila_encabezado else records_above(grid, header, terms):
        cause = Message("lectura.fila_sobre_el_encabezado", tabla=terms.name)
        typed.problems.append(Problem(cause, label, index + grid.first_row, value=line(grid, index)))

    long, short = uneven_rows(grid, header, body.records)
    _reject(typed, None, Message("lectura.sobran_celdas"), long, None)
    _reject(typed, None, Message("lectura.faltan_celdas"), short, None)
    for name, own in cells.items():
        for fault in own.faults:
            _reject(typed, name, fault.cause, fault.rows & ~long & ~short, own)
        typed.warnings += [Problem(note, label, column=name) for note in own.notes]
        if reading.as_before and "%" in header.cells[header.places[name]] and not fits(own.texts, r"%|^\x01").any():
            typed.warnings.append(Problem(Message("lectura.porcentaje_solo_en_encabezado"), label, column=name))

    _check_totals(typed, sums, label, grouped=not reading.as_before)
    if len(body.records) > 2 and totals.last_is_sum(terms, values):
        (last,) = grid.rows(body.records[-1], body.records[-1] + 1)
        if only_amounts(last, header, terms):
            typed.warnings.append(Problem(Message("lectura.ultima_fila_es_suma"), label))
    if grid.height in _FULL_SHEETS:
        typed.warnings.append(Problem(Message("lectura.posible_corte_de_excel", fila=grid.height), label))
    if header.assumed:
        typed.warnings.append(Problem(Message("lectura.encabezado_supuesto", columnas=listed(header.places)), label))
    typed.warnings += skipped_rows.warnings(grid, header, body, terms, label)
    typed.problems += skipped_rows.telling_headings(grid, header, body, terms, label)
    return typed


def _cast(
    con: Connection,
    cells: Mapping[str, Cells],
    terms: Contract,
    stated: Mapping[str, Unit],
    reading: TableReading,
    close: date,
    comma_separated: bool,
) -> tuple[dict[str, pa.Array], dict[str, int]]:
    """The values of each column, and the power of ten by which its `stated` unit moved them."""
    height = max((len(own.index) for own in cells.values()), default=0)

    def each(function: Callable[[str], Result], names: Collection[str]) -> dict[str, Result]:
        return dict(zip(names, by_column(function, [*names], height), strict=True))

    def read(name: str) -> numbers.Numbers | dates.Dates | pa.Array:
        write_as_date(own := cells[name], close)
        if own.column.type == "DATE":
            return dates.Dates(con, own, reading, close)
        if own.column.type not in numbers.TYPES:
            return _read_words(own, reading, stated.get(name))
        found = numbers.Numbers(con, own, open_age=(terms.name, name) == ("mortalidad", "edad"))
        if name in stated:
            found.rescale(stated[name], terms.name)
        return found

    every = each(read, cells)
    figures = {name: own for name, own in every.items() if isinstance(own, numbers.Numbers)}
    days = {name: own for name, own in every.items() if isinstance(own, dates.Dates)}
    values: dict[str, pa.Array] = {name: own for name, own in every.items() if name not in figures | days}
    marks, orders = (agreed([own.choice for own in kind.values()]) for kind in (figures, days))
    values |= each(lambda name: figures[name].settle(reading.decimal, marks, comma_separated), figures)
    # Only a year of two digits needs them.
    ages = [
        (equals(pc.fill_null(values[name], ""), value), span)
        for name, own in cells.items()
        for value, span in own.column.ages.items()
        if any(read.short.any() for read in days.values())
    ]
    hinted = any(read.hinted for read in days.values())
    values |= each(lambda name: days[name].settle(orders, close, ages, hinted), days)
    return values, {name: read.exponent for name, read in figures.items()}


def _read_words(cells: Cells, reading: TableReading, unit: Unit | None) -> pa.Array:
    column = cells.column
    if column.type == "BOOLEAN":
        return labels.read_truth(cells)
    if column.unit == "sexo":
        return labels.read_sex(cells, reading)
    if column.unit == "anios" and not reading.as_before:
        return durations.read_years(cells, unit)
    return labels.read_value(cells) if column.values else labels.read_text(cells)


def _reject(typed: Typed, column: str | None, cause: Message, rows: Mask, own: Cells | None) -> None:
    if rows.any():
        texts = own.texts.take(own.index[rows]) if own else pa.nulls(int(rows.sum()), pa.string())
        found = pc.utf8_slice_codeunits(pc.utf8_ltrim(texts, TYPED), 0, _VALUE_WIDTH)
        cells = pa.table({"fila": typed.rows["_fila"].filter(rows), "valor": found})
        typed.rejected.append(Rejected(column, cause, cells))


def _check_totals(typed: Typed, sums: totals.Totals, label: str, grouped: bool) -> None:
    # A sum that lacks a rejected cell would only repeat that fault.
    spoilt = {rejected.column for rejected in typed.rejected}
    grid, unchecked = sums.grid, []
    for index, controls in sums.controls(grouped) if None not in spoilt else ():
        found = [control for control in controls if control.column not in spoilt]
        typed.record.setdefault("control_totals", []).extend(asdict(control) for control in found)
        if not found:
            unchecked.append(index)
        for control in found:
            if not control.agrees:
                cause = (
                    Message("lectura.suma_no_cuadra", suma=control.found)
                    if control.column
                    else Message("lectura.conteo_no_cuadra", filas=control.found)
                )
                cure = Message("forma.corrija_el_total", tabla=sums.terms.name, fila=control.row)
                typed.problems.append(Problem(cause, label, control.row, control.column, shown(control.stated), cure))
    for index in unchecked[:_SHOWN_TOTALS]:
        cause = Message("lectura.totales_sin_cotejar")
        typed.warnings.append(Problem(cause, label, index + grid.first_row, value=line(grid, index)))


def _record(
    grid: Grid, header: Header, body: Body, cells: Mapping[str, Cells], values: Mapping[str, pa.Array]
) -> dict[str, Any]:
    """`rows_in` counts every row below the header, and equals `rows_loaded` plus those skipped."""
    skipped = {"blank": body.blank} | {kind.value: len(indexes) for kind, indexes in body.skipped.items()}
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
        **({"header_rows": header.rows} if header.rows > 1 else {}),
        "columns": columns,
        "rows_in": grid.height - header.index - 1,
        "rows_skipped": {kind: count for kind, count in skipped.items() if count},
        **skipped_rows.record(grid, body),
        "rows_loaded": len(body.records),
        "sums": {name: round(totals.total(values[name]), 2) for name, own in cells.items() if own.column.amount},
    }
