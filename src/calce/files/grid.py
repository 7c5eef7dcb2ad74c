"""A file or sheet as cells of text, whatever its format."""

from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.files import limits

# Starts a cell that a workbook or Parquet file held as a number or date, and so follows no local convention.
TYPED = "\x01"
SPACES = " \t\n\r\xa0\u2007\u2009\u202f\u200b\u200e\u200f\ufeff\x1a"

Mask = NDArray[np.bool_]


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
    return np.array(pc.equal(texts, text), dtype=bool)


def fits(texts: pa.Array | pa.ChunkedArray, pattern: str) -> Mask:
    return np.array(pc.match_substring_regex(texts, pattern), dtype=bool)
