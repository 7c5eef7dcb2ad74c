"""Putting Arrow rows in the order of their key, as DuckDB would, when they are in it or nearly."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from calce.core.arrays import Flags, Ints
from calce.core.mapper import LOCAL

_BLOCK = 250_000


def key_order(key: pa.Table) -> Ints | None:
    """The rows by their `key`. None if that takes DuckDB: a key is blank or repeated, or much is out of place."""
    if not key.num_columns or any(column.null_count or pa.types.is_dictionary(column.type) for column in key.columns):
        return None
    places, fine = np.arange(len(key)), _ascending(key)
    if fine.all():
        return places
    first = key.column(0)
    if key.num_columns > 1 and pc.all(pc.less_equal(first[:-1], first[1:])).as_py():
        # As where member 10 follows member 9. Only such families need be sorted.
        moved = np.flatnonzero(pc.is_in(first, first[1:].filter(~fine).combine_chunks()))
    elif key.num_columns == 1:
        moved = places
    else:
        return None
    own = key.take(moved)
    order = pc.sort_indices(own, [(name, "ascending") for name in key.column_names])
    places[moved] = moved[order.to_numpy()]
    return places if _ascending(own.take(order)).all() else None


def in_key_order(rows: pa.Table, key: Sequence[str]) -> pa.Table | None:
    """As `key_order`. A column that no move changes is not copied."""
    if (places := key_order(rows.select(key))) is None:
        return None
    moved = np.flatnonzero(places != np.arange(len(places)))

    def ordered(own: pa.ChunkedArray) -> pa.ChunkedArray:
        return own if own.take(moved).equals(own.take(places[moved])) else own.take(places)

    return pa.table(LOCAL(ordered, rows.columns), schema=rows.schema) if len(moved) else rows


def _ascending(key: pa.Table) -> Flags:
    """Whether each row but the first comes after the one before."""

    def among(start: int) -> Flags:
        later, some = pa.scalar(False), key.slice(start, _BLOCK + 1)
        for column in reversed(some.columns):
            before, after = column[:-1], column[1:]
            later = pc.or_(pc.less(before, after), pc.and_(pc.equal(before, after), later))
        return np.array(later, dtype=bool)

    return np.concatenate(LOCAL(among, range(0, max(len(key), 1), _BLOCK)))
