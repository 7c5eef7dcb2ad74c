"""Which rows below the header are records, and what each of the others is."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from calce.core.names import words
from calce.data_contracts import Contract
from calce.files.grid import UNCALCULATED, Grid, Mask, equals
from calce.intake.header import Header

_FOOTER_ROWS = 100
_FIGURE = re.compile(r"[^\w]*[0-9][\W0-9]*")
_LETTER, _DIGIT = re.compile(r"[^\W\d]"), re.compile(r"\d")
_TOTALS = ("total", "totales", "suma", "sumas")


@dataclass(frozen=True)
class Body:
    """Places in the grid. Every row below the header is a record or is counted as something else."""

    records: NDArray[np.intp]
    totals: Sequence[int]
    notes: Sequence[int]
    blank: int
    repeated_headers: int

    def of(self, column: pa.ChunkedArray) -> pa.ChunkedArray:
        """The cells of the records. They are nearly always one unbroken run, which needs no copy."""
        unbroken = len(self.records) and self.records[-1] - self.records[0] + 1 == len(self.records)
        return column.slice(self.records[0], len(self.records)) if unbroken else column.take(self.records)


def find_body(grid: Grid, header: Header, terms: Contract) -> Body:
    start = header.index + 1
    filled = np.zeros(grid.height, dtype=bool)
    for column in grid.columns:
        filled |= ~equals(column, "")
    filled[:start] = False
    repeated = filled.copy()
    for place in header.places.values():
        repeated &= equals(grid.columns[place], header.cells[place]) if repeated.any() else False
    records = np.flatnonzero(filled & ~repeated)
    totals: list[int] = []
    notes: list[int] = []
    # Parquet comes from programs, which write no footers.
    for index in reversed(records[-_FOOTER_ROWS:].tolist() if grid.first_row else []):
        (row,) = grid.rows(index, index + 1)
        if _is_total(row, header, terms):
            totals.insert(0, index)
        elif _is_note(row, header):
            notes.insert(0, index)
        else:
            break
    kept = records[: len(records) - len(totals) - len(notes)]
    return Body(kept, totals, notes, grid.height - start - int(filled.sum()), int(repeated.sum()))


def records_above(grid: Grid, header: Header, terms: Contract) -> list[int]:
    """Rows above the header that look like records, not titles, as when a sheet is sorted with its header."""
    typed = [at for name, at in header.places.items() if terms.column(name).type in ("DOUBLE", "INTEGER", "DATE")]
    found = []
    for index, row in enumerate(grid.rows(0, max(header.index, 0))):
        filled = [row[at] for at in header.places.values() if row[at]]
        figures = [bool(_DIGIT.search(row[at])) for at in typed if row[at]]
        labelled = any(cell.endswith(":") for cell in filled)
        if figures and all(figures) and len(filled) > max(1, len(header.places) / 2) and not labelled:
            found.append(index)
    return found


def uneven_rows(grid: Grid, header: Header, records: NDArray[np.intp]) -> tuple[Mask, Mask]:
    """The records with too many cells, and those with too few: their values may stand under the wrong headers."""
    if grid.widths is None or not len(records):
        return np.zeros(len(records), dtype=bool), np.zeros(len(records), dtype=bool)
    widths = grid.widths[records]
    expected = grid.widths[records[0] if header.assumed else header.index]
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


def only_amounts(row: Sequence[str], header: Header, terms: Contract) -> bool:
    """Whether a row has the look of totals without their label."""
    sums = [terms.column(name) for name, at in header.places.items() if _FIGURE.fullmatch(row[at])]
    sums = [column for column in sums if column.type == "DOUBLE"]
    return len(sums) == sum(map(bool, row)) and any(column.unit == "pesos" for column in sums)


def _is_total(row: Sequence[str], header: Header, terms: Contract) -> bool:
    cells = [(terms.column(name), row[at], at) for name, at in header.places.items()]
    complete = all(cell for column, cell, _ in cells if column.required)
    place = next((at for at, cell in enumerate(row) if _LETTER.search(cell)), 0)
    if next((word for word in words(row[place][:50]) if word != "gran"), "") not in _TOTALS:
        return not complete and only_amounts(row, header, terms)
    # A holding may be named "Total Play 28". It is complete and has words or dates too, which totals do not.
    in_text = all(column.type == "VARCHAR" for column, _, at in cells if at == place)
    others = [(column, cell) for column, cell, at in cells if cell and at != place]
    return not (in_text and complete and any(c.type == "DATE" or _LETTER.search(cell) for c, cell in others))


def _is_note(row: Sequence[str], header: Header) -> bool:
    first, *rest = (cell for cell in row if cell)
    if first == UNCALCULATED and 2 * row.count(first) > len(header.places):
        return False
    has_letters, has_digits = bool(_LETTER.search(first)), bool(_DIGIT.search(first))
    if ":" in first or first.startswith(("*", "#")):
        # A note's own commas may have cut a year or a date out of it.
        figures = sum(bool(_FIGURE.fullmatch(cell)) for cell in rest)
        fills_the_row = len(rest) + 1 >= len(header.places) > 2
        dated = has_digits and not re.search(r"[^\W\d]{3}", first)
        return not dated and figures <= (0 if fills_the_row else 1)
    if has_digits and not (has_letters and " " in first):
        return False
    return len(rest) <= 2 and not any(map(_DIGIT.search, rest))
