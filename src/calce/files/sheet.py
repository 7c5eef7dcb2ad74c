"""One sheet as it shows, put together from what the reader of any format finds in it."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import Enum, auto

import numpy as np
import pyarrow as pa

from calce.core.errors import InputRefused, refusal
from calce.core.messages import Message
from calce.core.names import listed
from calce.files import limits
from calce.files.grid import EPOCH_1900, SPACES, TYPED, UNCALCULATED, Grid, Scorer, check_shape, equals
from calce.files.number_formats import NumberFormat, from_serial

# The codes of .xls and .xlsb.
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
OTHER_ERROR = "#ERROR!"
# The programs that calculate before they save, and do not pass for Excel.
CALCULATORS = r"LibreOffice|OpenOffice|Collabora|ONLYOFFICE|WPS |Gnumeric|MicrosoftOffice/"


class Results(Enum):
    """What a workbook tells of its formulas' results. A program that cannot calculate stores a zero or nothing."""

    CALCULATED = auto()
    UNKNOWN = auto()
    PENDING = auto()


@dataclass
class Sheet:
    """Rows and columns count from 0. `zeros` has, by column, the rows of the formulas that give zero or nothing;
    `answered` the columns where some formula gives more."""

    label: str
    epoch: date = EPOCH_1900
    results: Results = Results.UNKNOWN
    height: int = 0
    width: int = 0
    hidden_rows: list[range] = field(default_factory=list)
    merged: list[tuple[int, int, int]] = field(default_factory=list)
    zeros: dict[int, list[int]] = field(default_factory=lambda: defaultdict(list))
    answered: set[int] = field(default_factory=set)
    scaled: set[int] = field(default_factory=set)
    doubts: list[Message] = field(default_factory=list)
    _columns: dict[int, list[str] | pa.ChunkedArray] = field(default_factory=dict)
    _letters: int = 0

    def reach(self, row: int, column: int) -> None:
        if row < 0 or column < 0:
            raise ValueError("a cell outside the sheet")
        if row >= self.height or column >= self.width:
            self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
            check_shape(self.label, self.height, self.width, limits.SHEET_CELLS)

    def put(self, row: int, column: int, text: str) -> None:
        if text:
            self.reach(row, column)
            self._letters += len(text)
            if self._letters > limits.SHEET_TEXT_BYTES:
                raise too_large(self.label, limits.SHEET_TEXT_BYTES)
            cells = self.cells(column)
            cells.extend([""] * (row + 1 - len(cells)))
            cells[row] = text

    def put_column(self, column: int, texts: pa.ChunkedArray) -> None:
        self.reach(len(texts) - 1, column)
        self._columns[column] = texts

    def cells(self, column: int) -> list[str]:
        """A column to edit. It may stop short of the last row."""
        cells = self._columns.setdefault(column, [])
        if not isinstance(cells, list):
            cells = self._columns[column] = list(cells.to_pylist())
        return cells

    def number(self, column: int, value: float, form: NumberFormat) -> str:
        """The text of a number in that format."""
        if form.scaled:
            self.scaled.add(column)
        return (form.dated and from_serial(value, self.epoch)) or form.show(value)

    def formula(self, row: int, column: int, result: object) -> None:
        if result and result != "0":
            self.answered.add(column)
        elif self.results is not Results.CALCULATED:
            self.reach(row, column)
            self.zeros[column].append(row)

    def grid(self, inferred: dict[str, str], score: Scorer) -> Grid:
        self._mark_uncalculated(score)
        self._fill_merged()
        if hidden := self._hidden():
            self.doubts.append(Message("archivo.filas_ocultas", n=len(hidden), filas=listed(hidden, 5)))
        if self.scaled:
            self.doubts.append(Message("archivo.formato_en_miles", columnas=listed(map(letters, sorted(self.scaled)))))
        if self.epoch != EPOCH_1900:
            inferred = inferred | {"epoch": self.epoch.isoformat()}
        places = range(min(self._columns, default=0), max(self._columns, default=-1) + 1)
        columns = [self._packed(place) for place in places]
        height = max(map(len, columns), default=0)
        columns = [pa.chunked_array([*each.chunks, pa.repeat("", height - len(each))]) for each in columns]
        return Grid(columns, inferred=inferred, doubts=self.doubts)

    def _packed(self, column: int) -> pa.ChunkedArray:
        cells = self._columns.pop(column, [])
        return pa.chunked_array([cells], pa.string()) if isinstance(cells, list) else cells

    def _mark_uncalculated(self, score: Scorer) -> None:
        """A zero is believed beside other results: anywhere on the sheet, or in its own column if they are pending."""
        if self.results is Results.PENDING or (self.results is Results.UNKNOWN and not self.answered):
            for column, rows in sorted(self.zeros.items()):
                if column in self.answered:
                    some = listed((row + 1 for row in rows), 5)
                    self.doubts.append(Message("archivo.formulas_en_cero", columna=letters(column), filas=some))
                else:
                    for row in rows:
                        self.put(row, column, UNCALCULATED)
        self._drop_dragged(score)

    def _drop_dragged(self, score: Scorer) -> None:
        """Formulas dragged past the last record, in a few columns beside the table, make no rows."""
        edited = {at: cells for at, cells in self._columns.items() if isinstance(cells, list)}
        pending = {at: cells for at, cells in edited.items() if cells and cells[-1] == UNCALCULATED}
        if not pending:
            return
        end = max(map(_end, self._columns.values()))
        dragged = [cells for cells in pending.values() if len(cells) > end]
        tops = zip(*(cells[: min(end, limits.HEADER_ROWS)] for cells in dragged), strict=True)
        if 2 * len(dragged) < len(self._columns) and all(score(row) < 2 for row in tops):
            for cells in dragged:
                del cells[end:]

    def _fill_merged(self) -> None:
        """A cell merged downwards shows its value on each of its rows."""
        height = max(map(len, self._columns.values()), default=0)
        spans = [(top, min(bottom + 1, height), at) for top, bottom, at in self.merged if top < bottom]
        if sum(max(stop - top, 0) for top, stop, _ in spans) > height * self.width:
            raise ValueError("merged cells overlap")
        for top, stop, column in spans:
            if column in self._columns and top < len(cells := self.cells(column)):
                for row in range(top + 1, stop):
                    self.put(row, column, cells[top])

    def _hidden(self) -> list[int]:
        """The numbers of the hidden rows that hold something."""
        rows: list[int] = []
        for span in sorted(self.hidden_rows, key=lambda span: span.start):
            rows += range(max(span.start, rows[-1] + 1 if rows else 0), min(span.stop, self.height))
        filled: set[int] = set()
        for cells in self._columns.values():
            if asked := [row for row in rows if row < len(cells) and row not in filled]:
                texts = [cells[row] for row in asked] if isinstance(cells, list) else cells.take(asked).to_pylist()
                filled.update(row for row, text in zip(asked, texts, strict=True) if text)
        return [row + 1 for row in sorted(filled)]


@dataclass(frozen=True)
class Book:
    """An open workbook. `hidden` has every sheet, in order, and whether it is hidden."""

    format: str
    hidden: Mapping[str, bool]
    read: Callable[[str], Sheet]


def _end(cells: list[str] | pa.ChunkedArray) -> int:
    """How many rows a column has down to its last value."""
    texts = pa.array(cells, pa.string()) if isinstance(cells, list) else cells
    return int(np.flatnonzero(~equals(texts, "") & ~equals(texts, UNCALCULATED)).max(initial=-1)) + 1


def trimmed(text: str) -> str:
    """A cell of text. A binary format can hold half a character, which no file could later hold."""
    return text.strip(SPACES + TYPED).encode(errors="replace").decode()


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def too_large(label: str, limit: int) -> InputRefused:
    return refusal(Message("archivo.libro_muy_grande", mb=limit // limits.MEGABYTE), file=label)


def format_at(formats: Sequence[NumberFormat], index: int) -> NumberFormat:
    return formats[index] if 0 <= index < len(formats) else NumberFormat()
