"""A file or sheet as cells of text, whatever its format."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from calce.core.errors import refusal
from calce.core.mapper import LOCAL, Result, Task, inline
from calce.core.messages import Message
from calce.files import limits

# Starts a cell that a workbook or Parquet file held as a number or date, and so follows no local convention.
TYPED = "\x01"
# Stands in the cell of a formula whose result was never calculated.
UNCALCULATED = "#SIN_CALCULAR!"
SPACES = " \t\n\r\xa0\u2007\u2009\u202f\u200b\u200e\u200f\ufeff\x1a"

EPOCH_1900, EPOCH_1904 = date(1899, 12, 30), date(1904, 1, 1)
_LONG = 50_000

Mask = NDArray[np.bool_]
Scorer = Callable[[Sequence[str]], int]


@dataclass(frozen=True)
class Sought:
    """The table to find in a file: the `names` that its sheet may have, and what the user has stated of the file.

    `score` counts the known headers in a row, and `required` is how many the table must have. With `by_name`, the
    `sheet` was found by its name and not stated. `as_before` stands for `lectura: {criterio: anterior}`.
    """

    names: Sequence[str]
    score: Scorer
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    required: int = 0
    by_name: bool = False
    as_before: bool = False


@dataclass(frozen=True)
class Grid:
    """`columns` hold trimmed text, empty where blank. `first_row` is the editor's number for their first cell.

    `widths` counts the cells on each line of a delimited file. `inferred` goes into the manifest.
    """

    columns: list[pa.ChunkedArray]
    first_row: int = 1
    widths: NDArray[np.int32] | None = None
    inferred: dict[str, str] = field(default_factory=dict)
    doubts: list[Message] = field(default_factory=list)

    @property
    def height(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def dates(self, texts: pa.ChunkedArray) -> pa.ChunkedArray:
        """A column of dates, with its serials counted from 1900 whatever day the workbook counts them from."""
        if "epoch" not in self.inferred or fits(texts, r"^\x01?[0-9]{6}$").any():
            return texts
        # Bare years, and columns of ddmmyy, are no serials.
        serial = fits(texts, r"^\x01?[0-9]{3,5}(\.[0-9]+)?$") & ~fits(texts, r"^\x01?(19|2[01])[0-9]{2}$")
        days = pc.floor(pc.if_else(serial, pc.utf8_ltrim(texts, TYPED), None).cast(pa.float64()))
        shifted = pc.add(days, (date.fromisoformat(self.inferred["epoch"]) - EPOCH_1900).days).cast(pa.string())
        return pc.coalesce(pc.binary_join_element_wise(TYPED, shifted, ""), texts)

    def rows(self, start: int, stop: int) -> list[list[str]]:
        pieces = [column[start:stop].to_pylist() for column in self.columns]
        return [[cell.removeprefix(TYPED) for cell in row] for row in zip(*pieces, strict=True)]


def check_shape(label: str, rows: int, columns: int, cells: int | None = None) -> None:
    cells = cells or limits.CELLS
    if rows > limits.ROWS:
        raise refusal(Message("archivo.demasiadas_filas", limite=limits.ROWS), file=label)
    if columns > limits.COLUMNS:
        raise refusal(Message("archivo.demasiadas_columnas", limite=limits.COLUMNS), file=label)
    if rows * columns > cells:
        raise refusal(Message("archivo.demasiadas_celdas", limite=cells), file=label)


def equals(texts: pa.Array | pa.ChunkedArray, text: str) -> Mask:
    if not text:
        return ~np.array(pc.binary_length(texts), dtype=bool)  # a third of the time
    return np.array(pc.equal(texts, text), dtype=bool)


def fits(texts: pa.Array | pa.ChunkedArray, pattern: str) -> Mask:
    if len(texts) > _LONG and len(pc.unique(texts[:1000])) < 100:
        coded = pc.dictionary_encode(texts)
        coded = coded.combine_chunks() if isinstance(coded, pa.ChunkedArray) else coded
        if not coded.null_count:
            return np.array(pc.match_substring_regex(coded.dictionary, pattern).take(coded.indices), dtype=bool)
    return np.array(pc.match_substring_regex(texts, pattern), dtype=bool)


def at_rows(column: pa.ChunkedArray, rows: NDArray[np.intp]) -> pa.ChunkedArray:
    """The cells of ascending `rows`. Arrow's `take` would first copy the whole column."""
    chosen = np.zeros(int(rows.max(initial=-1)) + 1, dtype=bool)
    chosen[rows] = True
    return column[: len(chosen)].filter(chosen)


def by_column(function: Callable[[Task], Result], columns: Sequence[Task], rows: int) -> list[Result]:
    """Long columns are worked on side by side, as Arrow lets other threads run."""
    return (LOCAL if rows > _LONG else inline)(function, columns)
