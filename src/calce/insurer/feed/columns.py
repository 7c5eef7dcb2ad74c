"""Arrow columns as arrays. Each is filled a chunk at a time, so that a long column is copied only once."""

import sys
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import DTypeLike, NDArray

from calce.core.arrays import Dates, Flags, Floats, Ints
from calce.insurer.valuation.book import NEVER

_MANY, _WIDEST = 10_000, 40


def floats(column: pa.ChunkedArray) -> Floats:
    """Blanks become NaN. Amounts in centavos become the nearest float."""
    if column.type == pa.decimal128(18, 2) and not column.null_count and sys.byteorder == "little":
        return _filled(column, np.float64, lambda chunk: _centavos(chunk) / 100)
    if pa.types.is_decimal(column.type):
        return np.rint(floats(column.cast(pa.float64())) * 100) / 100
    return _filled(column, np.float64, lambda chunk: chunk)


def flags(column: pa.ChunkedArray) -> Flags:
    return _filled(column, np.bool_, lambda chunk: chunk.fill_null(False))


def days(column: pa.ChunkedArray, default: Dates | np.datetime64 = NEVER) -> Dates:
    numbers = _filled(column, np.int64, lambda chunk: chunk.cast(pa.date32(), safe=False).view(pa.int32()).fill_null(0))
    found = numbers.view("datetime64[D]")
    if column.null_count:
        np.copyto(found, default, where=flags(column.is_null()))
    return found


def positions(column: pa.ChunkedArray, among: pa.ChunkedArray | Iterable[str]) -> Ints:
    """Where each value stands in `among`, or -1."""
    known = among if isinstance(among, pa.ChunkedArray) else pa.array(list(among), pa.string())
    if not len(column):
        return np.zeros(0, dtype=np.int64)
    if len(known) > _MANY and (found := _searched(column, known)) is not None:
        return found
    return _filled(pc.index_in(column, known.cast(column.type)), np.int64, lambda chunk: chunk.fill_null(-1))


def _filled(column: pa.ChunkedArray | pa.Array, kind: DTypeLike, values: Callable[[pa.Array], Any]) -> NDArray[Any]:
    found, start = np.empty(len(column), kind), 0
    for chunk in filter(len, getattr(column, "chunks", [column])):
        found[start : start + len(chunk)] = values(chunk)
        start += len(chunk)
    return found


def _centavos(amounts: pa.Array) -> Ints:
    return np.frombuffer(amounts.buffers()[1], np.int64, 2 * len(amounts), 16 * amounts.offset)[::2]


def _searched(column: pa.ChunkedArray, among: pa.ChunkedArray) -> Ints | None:
    """Identifiers in order, as a published table has them, are searched faster than they are hashed."""
    if any(each.type != pa.string() or each.null_count for each in (column, among)):
        return None
    width = max(8, *(pc.max(pc.binary_length(each)).as_py() for each in (column, among)))
    if width > _WIDEST or not ((known := _padded(among, width))[:-1] < known[1:]).all():
        return None
    sought = _padded(column, width)
    places = np.searchsorted(known, sought).clip(max=len(known) - 1)
    # The padding hides a text's own trailing zero bytes, and its length does not.
    lengths = [_filled(each, np.int32, pc.binary_length) for each in (among, column)]
    return np.where((known[places] == sought) & (lengths[0][places] == lengths[1]), places, -1)


def _padded(texts: pa.ChunkedArray, width: int) -> NDArray[Any]:
    """In the order of the texts. Up to eight bytes make one number."""

    def fixed(chunk: pa.Array) -> NDArray[Any]:
        padded = pc.ascii_rpad(chunk, width, "\0")
        return np.frombuffer(padded.buffers()[2], ">u8" if width == 8 else f"S{width}", len(chunk))

    return _filled(texts, np.uint64 if width == 8 else f"S{width}", fixed)
