"""Which rows below the header are records, and what each of the others is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from calce.core.names import words
from calce.data_contracts import Contract
from calce.files.grid import Grid, Mask, equals
from calce.intake.furniture import LETTER, Furniture, Kind, is_note, looks_like_record, only_amounts
from calce.intake.header import Header
from calce.intake.settings import TableReading

_FOOTER_ROWS = 100
_OF_FOOTER = (Kind.HEADING, Kind.MAYBE_TOTAL)
_TOTALS = ("total", "totales", "suma", "sumas")


@dataclass(frozen=True)
class Body:
    """Places in the grid. Every row below the header is a record or is counted as something else."""

    records: NDArray[np.intp]
    skipped: Mapping[Kind, Sequence[int]]
    blank: int
    maybe_totals: Sequence[int] = ()

    @property
    def totals(self) -> Sequence[int]:
        return self.skipped.get(Kind.TOTAL, ())

    def with_totals(self, found: Sequence[int]) -> "Body":
        """This body, once some of its `maybe_totals` have proved to be."""
        return replace(
            self,
            records=np.setdiff1d(self.records, found),
            skipped={**self.skipped, Kind.TOTAL: sorted([*self.totals, *found])},
            maybe_totals=sorted({*self.maybe_totals} - {*found}),
        )

    def of(self, column: pa.ChunkedArray) -> pa.ChunkedArray:
        """The cells of the records. They are nearly always one unbroken run, which needs no copy."""
        unbroken = len(self.records) and self.records[-1] - self.records[0] + 1 == len(self.records)
        return column.slice(self.records[0], len(self.records)) if unbroken else column.take(self.records)


def find_body(grid: Grid, header: Header, terms: Contract, reading: TableReading | None = None) -> Body:
    reading = reading or TableReading()
    start = header.index + 1
    required = {at for name, at in header.places.items() if terms.column(name).required}
    filled, lacking = np.zeros(grid.height, dtype=bool), np.zeros(grid.height, dtype=bool)
    for place, column in enumerate(grid.columns):
        blank = equals(column, "")
        filled |= ~blank
        lacking |= blank if place in required else False
    filled[:start] = False
    repeated = filled.copy()
    for place in header.places.values():
        repeated &= equals(grid.columns[place], header.cells[place]) if repeated.any() else False
    kinds = dict.fromkeys(np.flatnonzero(repeated).tolist(), Kind.HEADER)
    records = filled & ~repeated
    # Parquet comes from programs, which print no reports.
    if grid.first_row:
        rows = np.flatnonzero(records)
        furniture = None if reading.as_before else Furniture(grid, header, terms, rows, lacking)
        stated = {row - grid.first_row for row in reading.filas_de_datos or ()}
        found = furniture.find() if furniture else {}
        last = [index for index in rows[-_FOOTER_ROWS:].tolist() if found.get(index, Kind.HEADING) in _OF_FOOTER]
        found |= _footer(grid, header, terms, last, found, furniture)
        kinds |= {index: kind for index, kind in found.items() if index not in stated}
    skipped: dict[Kind, list[int]] = {}
    for index, kind in sorted(kinds.items()):
        skipped.setdefault(kind, []).append(index)
    maybe = skipped.pop(Kind.MAYBE_TOTAL, [])
    records[[index for indexes in skipped.values() for index in indexes]] = False
    return Body(np.flatnonzero(records), skipped, grid.height - start - int(filled.sum()), maybe)


def _footer(
    grid: Grid,
    header: Header,
    terms: Contract,
    last: Sequence[int],
    known: Mapping[int, Kind],
    furniture: Furniture | None,
) -> dict[int, Kind]:
    """The totals and notes below the last record, where less is needed to tell them than among the records."""
    found = {}
    for index in reversed(last):
        (row,) = grid.rows(index, index + 1)
        if known.get(index) == Kind.MAYBE_TOTAL:
            break
        if _is_total(row, header, terms):
            found[index] = Kind.TOTAL
        elif index in known or (is_note(row, header) and not (furniture and furniture.is_record(row))):
            found[index] = Kind.NOTE
        else:
            break
    return found


def records_above(grid: Grid, header: Header, terms: Contract) -> list[int]:
    """Rows above the header that look like records, not titles, as when a sheet is sorted with its header."""
    return [
        index for index, row in enumerate(grid.rows(0, max(header.top, 0))) if looks_like_record(row, header, terms)
    ]


def uneven_rows(grid: Grid, header: Header, records: NDArray[np.intp]) -> tuple[Mask, Mask]:
    """The records with too many cells, and those with too few: their values may stand under the wrong headers."""
    if grid.widths is None or not len(records):
        return np.zeros(len(records), dtype=bool), np.zeros(len(records), dtype=bool)
    widths = grid.widths[records]
    expected = grid.widths[records[0]] if header.assumed else grid.widths[header.top : header.index + 1].max()
    long = widths > max(expected, np.median(widths))
    for column in grid.columns[expected:]:
        long |= ~equals(column, "")[records]
    needed = max(header.places.values(), default=0) + 1
    short = widths < needed
    # Some programs leave off the blank cells at the end of every row. Then no row ends in a blank one.
    if short.sum() > 1 and not (equals(grid.columns[needed - 1], "")[records] & (widths == needed)).any():
        short[:] = False
    elif expected > needed and np.median(widths) == expected:
        short = widths < expected
    return long, short


def _is_total(row: Sequence[str], header: Header, terms: Contract) -> bool:
    cells = [(terms.column(name), row[at], at) for name, at in header.places.items()]
    complete = all(cell for column, cell, _ in cells if column.required)
    place = next((at for at, cell in enumerate(row) if LETTER.search(cell)), 0)
    if next((word for word in words(row[place][:50]) if word != "gran"), "") not in _TOTALS:
        return not complete and only_amounts(row, header, terms)
    # A holding may be named "Total Play 28". It is complete and has words or dates too, which totals do not.
    in_text = all(column.type == "VARCHAR" for column, _, at in cells if at == place)
    others = [(column, cell) for column, cell, at in cells if cell and at != place]
    return not (in_text and complete and any(c.type == "DATE" or LETTER.search(cell) for c, cell in others))
