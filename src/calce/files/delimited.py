"""CSV and its kin. Rows are numbered as a spreadsheet shows them, blank ones included."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from calce.core.errors import InputRefused, refusal
from calce.core.messages import Message
from calce.files import encoding, limits
from calce.files.grid import SPACES, TYPED, Grid, Scorer, Sought, by_column, check_shape

SEPARATORS = {",": ",", ";": ";", "tab": "\t", "|": "|"}
_SAMPLE_ROWS = 300
_BLOCK = 16 * limits.LINE_BYTES
# In ASCII. Only a quoted cell can hold a line feed.
_MAY_NEED_TRIMMING = SPACES.replace("\n", '"').encode("ascii", "ignore")
_DECLARATION = re.compile(rb'"?sep=([,;|\t])"?[,;]*\n', re.I)
_SPACE_BEFORE_QUOTE = rb'(?m)(^|%s) +"'


def read_delimited(path: Path, label: str, sought: Sought) -> Grid:
    """The known headers tell the right separator from the wrong ones."""
    codec, name = sought.encoding or encoding.detect(path, label, sought.as_before), sought.separator
    data, lines = _as_utf8(path, label, codec)
    if declared := _DECLARATION.match(data):
        name = name or {mark: key for key, mark in SEPARATORS.items()}[declared[1].decode()]
        data[: declared.end() - 1] = b""
    start = data[: 2 * limits.LINE_BYTES].decode(errors="ignore")
    samples = {key: _sample(start, SEPARATORS[key]) for key in ([name] if name else SEPARATORS)}
    chosen = max(samples, key=lambda key: _merit(samples[key], sought.score))
    separator = SEPARATORS[chosen]
    if re.search(pattern := _SPACE_BEFORE_QUOTE % re.escape(separator.encode()), data[: limits.LINE_BYTES]):
        data = bytearray(re.sub(pattern, rb'\1"', data))
    grid = _parse(data, lines, label, separator, _usual_width(samples[chosen]))
    grid.inferred.update(format="csv", encoding=codec, separator=chosen)
    grid.doubts.extend(() if sought.encoding else encoding.doubts(path, codec))
    if b'"' in data:
        _check_quotes(grid, label, separator)
    return grid


def _as_utf8(path: Path, label: str, codec: str) -> tuple[bytearray, int]:
    """The text, and how many lines it has."""
    data, lines, line_start = bytearray(), 0, 0
    for piece in encoding.decoded(path, label, codec):
        if "\0" in piece or TYPED in piece:
            row = lines + 1 + re.split(f"[\0{TYPED}]", piece, maxsplit=1)[0].count("\n")
            raise refusal(Message("archivo.bytes_nulos"), file=label, row=row)
        offset = len(data)
        data += piece.encode(errors="replace")
        line_end = data.find(b"\n", offset)
        if (len(data) if line_end < 0 else line_end) - line_start > limits.LINE_BYTES:
            cause = Message("archivo.linea_muy_larga", mb=limits.LINE_BYTES // limits.MEGABYTE)
            raise refusal(cause, file=label, row=lines + 1)
        line_start = max(line_start, data.rfind(b"\n", offset) + 1)
        lines += piece.count("\n")
        check_shape(label, lines, 1)
    if not data.endswith(b"\n"):
        data += b"\n"
        lines += 1
    return data, lines


def _sample(text: str, separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    try:
        rows.extend(islice(csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True), _SAMPLE_ROWS))
    except csv.Error:
        return rows  # An open quote; the full reading names its row.
    return rows


def _usual_width(rows: Sequence[Sequence[str]]) -> int:
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return widths.most_common(1)[0][0] if widths else 1


def _merit(rows: Sequence[Sequence[str]], score: Scorer) -> tuple[int, int]:
    """Known headers first; without any, how many rows split alike."""
    width = _usual_width(rows)
    headers = max((score(row[: limits.COLUMNS]) for row in rows[: limits.HEADER_ROWS]), default=0)
    return headers, sum(len(row) == width > 1 for row in rows)


def _parse(data: bytearray, lines: int, label: str, separator: str, width: int) -> Grid:
    check_shape(label, lines, width)
    names = [str(index) for index in range(width)]
    uneven: dict[int, str] = {}

    def set_aside(row: pyarrow.csv.InvalidRow) -> str:
        uneven[row.number - 1] = row.text
        return "skip"

    def read(handler: Callable[[pyarrow.csv.InvalidRow], str] | None) -> pa.Table:
        return pyarrow.csv.read_csv(
            pa.BufferReader(pa.py_buffer(data)),
            # Arrow numbers the uneven rows only when it reads on one thread.
            pyarrow.csv.ReadOptions(column_names=names, use_threads=not handler, block_size=_BLOCK),
            pyarrow.csv.ParseOptions(
                delimiter=separator, newlines_in_values=True, ignore_empty_lines=False, invalid_row_handler=handler
            ),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )

    table = None
    if len(data) > _BLOCK:
        with suppress(pa.ArrowInvalid):
            table = read(None)
    try:
        table = table or read(set_aside)
    except pa.ArrowInvalid:
        raise _open_quote(label, None) from None
    widths = np.full(table.num_rows + len(uneven), width, dtype=np.int32)
    columns = table.columns
    if uneven:
        rows = [_split(text, separator, label, index + 1) for index, text in uneven.items()]
        widths[list(uneven)] = [len(row) for row in rows]
        check_shape(label, lines, int(widths.max()))
        columns = _interleave(table, list(uneven), rows)
    if not data.isascii() or any(sign in data for sign in _MAY_NEED_TRIMMING):
        columns = by_column(lambda column: pc.utf8_trim(column, SPACES), columns, lines)
    return Grid(columns, widths=widths)


def _split(text: str, separator: str, label: str, row: int) -> list[str]:
    if '"' not in text:
        return text.split(separator, limits.COLUMNS)
    try:
        return next(csv.reader(io.StringIO(text), delimiter=separator))
    except csv.Error:
        raise _open_quote(label, row) from None


def _interleave(table: pa.Table, places: Sequence[int], rows: Sequence[Sequence[str]]) -> list[pa.ChunkedArray]:
    """Put the uneven `rows` back in their `places`, padding every row to the widest."""
    height = table.num_rows + len(rows)
    even = np.ones(height, dtype=bool)
    even[places] = False
    order = np.where(even, np.cumsum(even) - 1, table.num_rows + np.cumsum(~even) - 1)
    columns = []
    for index in range(max(table.num_columns, *map(len, rows))):
        chunks = table[index].chunks if index < table.num_columns else [pa.repeat("", table.num_rows)]
        rest = pa.array([row[index] if index < len(row) else "" for row in rows], pa.string())
        columns.append(pa.chunked_array([*chunks, rest]).take(order))
    return columns


def _check_quotes(grid: Grid, label: str, separator: str) -> None:
    """A quote left open swallows the rows after it into one cell, where they would be lost."""
    assert grid.widths is not None
    swallowed = rf"\n([^\n{separator}]*[{separator}]){{{max(int(np.median(grid.widths)) - 1, 1)}}}"
    for column in grid.columns:
        index = pc.index(pc.match_substring_regex(column, swallowed), True).as_py()
        if index >= 0:
            raise _open_quote(label, index + 1)


def _open_quote(label: str, row: int | None) -> InputRefused:
    return refusal(Message("archivo.comillas_sin_cerrar"), file=label, row=row)
