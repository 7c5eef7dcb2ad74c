"""The unit of each column of a table, from wherever its file states one."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from calce.data_contracts import Contract
from calce.files.grid import Grid
from calce.intake import units
from calce.intake.body import Body
from calce.intake.furniture import Kind
from calce.intake.header import Header
from calce.intake.units import Unit


def stated_units(grid: Grid, header: Header, body: Body, terms: Contract, settled: Collection[str]) -> dict[str, Unit]:
    """A column's own header or row of units goes before any title."""
    remarks = [grid.rows(index, index + 1)[0] for index in body.skipped.get(Kind.UNITS, ())]
    columns = [terms.column(name) for name in header.places]
    columns = [column for column in columns if column.type in ("DOUBLE", "INTEGER") or column.unit == "anios"]
    names = {header.places[column.name]: column.name for column in columns}
    found = dict(units.from_titles(columns, _titles(grid, header, body, names)))
    for column in columns:
        place = header.places[column.name]
        if own := units.of_column(column, header.cells[place], (row[place] for row in remarks if row[place])):
            # A header may say "$" of a column that the title gives in thousands.
            vague = own.sure and not own.exponent and own.kind == "amount" and "pesos" not in own.text.lower()
            found[column.name] = found.get(column.name, own) if vague else own
    return {name: unit for name, unit in found.items() if name not in settled}


def _titles(grid: Grid, header: Header, body: Body, names: Mapping[int, str]) -> Iterator[tuple[Unit, str | None]]:
    yield from ((unit, None) for unit in units.in_title(grid.inferred.get("sheet", "")))
    first = min(header.places.values(), default=0)
    for index, row in enumerate(grid.rows(0, max(header.index, 0))):
        for place, cell in enumerate(row):
            if not cell or (index >= header.top and cell in header.cells[place]):
                continue
            close = index >= header.top - 1 and place != first and "cifras" not in cell.lower()
            led = f"{row[place - 1]} {cell}" if place and row[place - 1].endswith(":") else cell
            yield from ((unit, names.get(place) if close else None) for unit in units.in_title(led))
    span = body.records[[0, -1]] if len(body.records) else (0, 0)
    for kind in (Kind.HEADING, Kind.NOTE, Kind.TOTAL):
        for index in body.skipped.get(kind, ()):
            # Among the records, or on a total, it may speak of some rows only.
            whole = kind != Kind.TOTAL and not span[0] < index < span[1]
            for cell in filter(None, grid.rows(index, index + 1)[0]):
                yield from ((replace(unit, sure=unit.sure and whole), None) for unit in units.in_title(cell))
