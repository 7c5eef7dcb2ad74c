"""The bytes of a published table."""

import base64
import hashlib
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from calce.store.casting import Uncast

_ROW_GROUP = 500_000


def write_table(rows: pa.Table | Uncast, periodo: str, target: Path | pa.NativeFile, dictionary: list[str]) -> None:
    """`dictionary` names the columns whose values repeat."""
    schema = rows.schema.insert(0, pa.field("periodo", pa.string()))
    narrow = isinstance(rows, Uncast)
    given = rows.slice(0, 0).schema.insert(0, schema.field(0)) if narrow else schema
    with pq.ParquetWriter(
        target, given, compression="zstd", use_dictionary=dictionary, store_schema=not narrow
    ) as writer:
        if narrow:  # Parquet stores both widths of money alike, and readers are told the published one
            writer.add_key_value_metadata({"ARROW:schema": base64.b64encode(schema.serialize())})
        for start in range(0, max(rows.num_rows, 1), _ROW_GROUP):
            # One chunk a column: page boundaries, and so the bytes, would otherwise follow DuckDB's batches.
            group = rows.slice(start, _ROW_GROUP).combine_chunks()
            writer.write_table(group.add_column(0, "periodo", pa.repeat(periodo, group.num_rows)), _ROW_GROUP)


def hash_like(stored: Path, rows: pa.Table, periodo: str) -> str:
    """The hash that `rows` would have, were they written as the file `stored` was."""
    metadata = pq.read_metadata(stored)
    # Reading renames the items of a list, and the name that they had is in the bytes.
    schema = pa.ipc.read_schema(pa.py_buffer(base64.b64decode(metadata.metadata[b"ARROW:schema"]))).remove(0)
    rows, group = rows.cast(schema) if rows.schema == schema else rows, metadata.row_group(0)
    chunks = (group.column(place) for place in range(group.num_columns))
    dictionary = [chunk.path_in_schema for chunk in chunks if chunk.has_dictionary_page]
    write_table(rows, periodo, written := pa.BufferOutputStream(), dictionary)
    return hashlib.sha256(written.getvalue()).hexdigest()
