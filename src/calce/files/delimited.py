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
from calce.files.plain_text import plain_text

SEPARATORS = {",": ",", ";": ";", "tab": "\t", "|": "|"}
_SAMPLE_ROWS = 300
_SAMPLE_BYTES = 2 * limits.LINE_BYTES
_BLOCK, _PLAIN_BLOCK = 16 * limits.LINE_BYTES, 2 * limits.LINE_BYTES
# In ASCII. Only a quoted cell can hold a line feed.
_MAY_NEED_TRIMMING = SPACES.replace("\n", '"').encode("ascii", "ignore")
_DECLARATION = re.compile(rb'"?sep=([,;|\t])"?[,;]*\n', re.I)
_SPACE_BEFORE_QUOTE = rb'(?m)(^|%s) +"'


def read_delimited(path: Path, label: str, sought: Sought) -> Grid:
    """The known headers tell the right separator from the wrong ones."""
    codec = sought.encoding or encoding.detect(path, label, sought.as_before)
    long_utf8 = codec == encoding.UTF8 and path.stat().st_size > _PLAIN_BLOCK
    grid = (long_utf8 and _read_plain(path, label, sought)) or _read_any(path, label, codec, sought)
    grid.doubts.extend(() if sought.encoding else encoding.doubts(path, codec))
    return grid


def _read_plain(path: Path, label: str, sought: Sought) -> Grid | None:
    """What `_read_any` would give, with no copy of the text in memory. None unless its rows are all of one width."""
    with path.open(encoding="utf-8-sig", errors="ignore") as file:
        start = file.read(_SAMPLE_BYTES).encode()
    if _DECLARATION.match(start) or (text := plain_text(path)) is None:
        return None
    chosen, width = _separator(start, sought.separator, sought.score)
    with suppress(pa.ArrowInvalid, InputRefused), pa.OSFile(str(path)) as source:
        check_shape(label, text.lines, width)
        options = pyarrow.csv.ParseOptions(delimiter=SEPARATORS[chosen], quote_char=False, ignore_empty_lines=False)
        table = _as_texts(source, width, options, _PLAIN_BLOCK)
        columns = table.columns if text.trimmed else _trimmed(table.columns)
        inferred = {"format": "csv", "encoding": encoding.UTF8, "separator": chosen}
        return Grid(columns, widths=np.full(table.num_rows, width, dtype=np.int32), inferred=inferred)
    return None


def _read_any(path: Path, label: str, codec: str, sought: Sought) -> Grid:
    (data, lines), name = _as_utf8(path, label, codec), sought.separator
    if declared := _DECLARATION.match(data):
        name = name or {mark: key for key, mark in SEPARATORS.items()}[declared[1].decode()]
        data[: declared.end() - 1] = b""
    chosen, width = _separator(data, name, sought.score)
    separator = SEPARATORS[chosen]
    if re.search(pattern := _SPACE_BEFORE_QUOTE % re.escape(separator.encode()), data[: limits.LINE_BYTES]):
        data = bytearray(re.sub(pattern, rb'\1"', data))
    grid = _parse(data, lines, label, separator, width)
    grid.inferred.update(format="csv", encoding=codec, separator=chosen)
    if b'"' in data:
        _check_quotes(grid, label, separator)
    return grid


def _separator(data: bytes | bytearray, stated: str | None, score: Scorer) -> tuple[str, int]:
    """Its name, and how many cells it makes of most rows."""
    start = data[:_SAMPLE_BYTES].decode(errors="ignore")
    samples = {key: _sample(start, SEPARATORS[key]) for key in ([stated] if stated else SEPARATORS)}
    chosen = max(samples, key=lambda key: _merit(samples[key], score))
    return chosen, _usual_width(samples[chosen])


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
    uneven: dict[int, str] = {}

    def set_aside(row: pyarrow.csv.InvalidRow) -> str:
        uneven[row.number - 1] = row.text
        return "skip"

    def read(handler: Callable[[pyarrow.csv.InvalidRow], str] | None) -> pa.Table:
        options = pyarrow.csv.ParseOptions(
            delimiter=separator, newlines_in_values=True, ignore_empty_lines=False, invalid_row_handler=handler
        )
        return _as_texts(pa.BufferReader(pa.py_buffer(data)), width, options, _BLOCK)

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
        columns = _trimmed(columns)
    return Grid(columns, widths=widths)


def _as_texts(source: pa.NativeFile, width: int, options: pyarrow.csv.ParseOptions, block: int) -> pa.Table:
    names = [str(index) for index in range(width)]
    # Arrow numbers the uneven rows only when it reads on one thread.
    reading = pyarrow.csv.ReadOptions(column_names=names, use_threads=not options.invalid_row_handler, block_size=block)
    texts = pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False)
    return pyarrow.csv.read_csv(source, reading, options, texts)


def _trimmed(columns: list[pa.ChunkedArray]) -> list[pa.ChunkedArray]:
    return by_column(lambda column: pc.utf8_trim(column, SPACES), columns, len(columns[0]))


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
