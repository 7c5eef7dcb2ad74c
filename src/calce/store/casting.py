"""A short cut for a long table that comes in its order and nearly in its types, as those by policy do."""

import sys

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from calce.data_contracts import Contract

_AS_THEY_ARE = {"VARCHAR": pa.string(), "DOUBLE": pa.float64(), "DATE": pa.date32()}
_MONEY = pa.decimal128(18, 2)
_LARGEST = 1e13


def as_published(rows: pa.Table, terms: Contract) -> pa.Table | None:
    """What DuckDB would give, casting and sorting `rows` by `terms`; or None if it takes DuckDB to tell."""
    columns = {}
    for column in terms.columns:
        own = rows[column.name]
        if column.type == "DECIMAL(18,2)" and own.type == pa.float64():
            chunks = [_money(chunk) for chunk in own.chunks]
            if any(chunk is None for chunk in chunks):
                return None
            own = pa.chunked_array(chunks, _MONEY)
        elif column.private or own.type != _AS_THEY_ARE.get(column.type):
            return None
        columns[column.name] = own
    return pa.table(columns) if terms.key and _ascends([rows[name] for name in terms.key]) else None


def _money(amounts: pa.Array) -> pa.Array | None:
    """Only amounts that are whole centavos already."""
    pesos = amounts.fill_null(0.0).to_numpy()
    centavos = np.rint(pesos * 100)
    if sys.byteorder != "little" or not ((centavos / 100 == pesos) & (abs(pesos) < _LARGEST)).all():
        return None
    halves = np.empty((len(pesos), 2), dtype=np.int64)
    halves[:, 0] = centavos
    halves[:, 1] = halves[:, 0] >> 63
    valid = pc.is_valid(amounts).buffers()[1] if amounts.null_count and not amounts.offset else None
    if amounts.null_count and valid is None:
        return None
    return pa.Array.from_buffers(_MONEY, len(pesos), [valid, pa.py_buffer(halves)])


def _ascends(key: list[pa.ChunkedArray]) -> bool:
    later = pa.scalar(False)
    for column in reversed(key):
        before, after = column[:-1], column[1:]
        later = pc.or_(pc.less(before, after), pc.and_(pc.equal(before, after), later))
    return bool(pc.all(later, skip_nulls=False).as_py())
