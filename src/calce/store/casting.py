"""A short cut for a table that comes nearly in its types, as those by policy do. It is cast a part at a time."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from calce.core.arrays import Flags, Floats, Ints, in_blocks
from calce.data_contracts import Contract
from calce.store.order import key_order

_AS_THEY_ARE = {"VARCHAR": pa.string(), "DOUBLE": pa.float64(), "DATE": pa.date32()}
_MONEY, _NARROW_MONEY = pa.decimal128(18, 2), pa.decimal64(18, 2)
_LARGEST = 1e13


class Kept(NamedTuple):
    """Some rows of a long table, with no copy made of them."""

    rows: pa.Table
    flags: Flags


@dataclass(frozen=True, eq=False)
class Uncast:
    """The rows of `source` at `places`, which are in the order of their key. They share its memory until sliced."""

    source: pa.Table
    places: Ints
    schema: pa.Schema

    @property
    def num_rows(self) -> int:
        return len(self.places)

    def only(self, columns: Collection[str]) -> "Uncast":
        return replace(self, schema=pa.schema(field for field in self.schema if field.name in columns))

    def slice(self, offset: int = 0, length: int | None = None) -> pa.Table:
        """In the types of `schema`, except that money takes half the memory."""
        places = self.places[offset:][:length]
        first, last = (int(places.min()), int(places.max())) if len(places) else (0, -1)
        rows = self.source.slice(first, last + 1 - first).select(self.schema.names)
        own = None if np.array_equal(places, np.arange(first, last + 1)) else pa.array(places - first)
        chosen = (column if own is None else column.take(own) for column in rows.columns)
        columns = [_cast(column.combine_chunks(), kind) for column, kind in zip(chosen, self.schema.types, strict=True)]
        return pa.table(columns, names=self.schema.names)


def as_published(rows: pa.Table, terms: Contract, kept: Flags | None = None) -> Uncast | None:
    """What DuckDB would give, casting and sorting the `kept` rows by `terms`; or None if it takes DuckDB to tell."""
    types = {}
    for column in terms.columns:
        own = rows[column.name]
        if column.type == "DECIMAL(18,2)" and own.type == pa.float64() and _are_centavos(own):
            types[column.name] = _MONEY
        elif column.type == "INTEGER" and own.type == pa.int64():
            types[column.name] = pa.int32()
        elif not column.private and getattr(own.type, "value_type", own.type) == _AS_THEY_ARE.get(column.type):
            types[column.name] = _AS_THEY_ARE[column.type]
        else:
            return None
    if (places := key_order(rows.select(terms.key))) is None:
        return None
    return Uncast(rows, places if kept is None else places[kept[places]], pa.schema(types))


def _are_centavos(amounts: pa.ChunkedArray) -> bool:
    def whole(pesos: Floats) -> Flags:
        found: Flags = (np.rint(pesos * 100) / 100 == pesos) & (abs(pesos) < _LARGEST)
        return found

    given = (chunk.drop_null().to_numpy() for chunk in amounts.chunks)
    return all(in_blocks(whole, pesos).all() for pesos in given)


def _cast(values: pa.Array, kind: pa.DataType) -> pa.Array:
    if kind != _MONEY:
        return values.cast(kind)
    whole = np.zeros(len(values), dtype=np.int64)
    if values.null_count < len(values):
        whole = in_blocks(lambda pesos: np.rint(pesos * 100).astype(np.int64), values.fill_null(0.0).to_numpy())
    return pa.array(whole, mask=values.is_null().to_numpy(False) if values.null_count else None).view(_NARROW_MONEY)
