"""Parquet files. The column names stand as row 0, so the first record is row 1."""

from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.files import limits
from calce.files.grid import SPACES, TYPED, Grid, check_shape


def read_parquet(path: Path, label: str) -> Grid:
    try:
        shape = pq.read_metadata(path)
        check_shape(label, shape.num_rows, shape.num_columns)
        _check_bytes(label, sum(shape.row_group(group).total_byte_size for group in range(shape.num_row_groups)))
        # Texts stay in their dictionaries until it is known how much room they take.
        with pq.ParquetFile(path, read_dictionary=range(shape.num_columns)) as file:
            table = file.read()
        table.validate(full=True)
        _check_bytes(label, sum(_text_bytes(chunk) for column in table.columns for chunk in column.chunks))
        columns = [
            pa.chunked_array([pa.array([name.strip()]), *_as_text(column).chunks])
            for name, column in zip(table.column_names, table.columns, strict=True)
            if not name.startswith("__index_level_")
        ]
    except (pa.ArrowException, OSError, ValueError):
        raise refusal(Message("archivo.parquet_danado"), file=label) from None
    return Grid(columns, first_row=0, inferred={"format": "parquet"})


def _check_bytes(label: str, size: int) -> None:
    if size > limits.FILE_BYTES:
        raise refusal(Message("archivo.parquet_muy_grande", mb=limits.FILE_BYTES // limits.MEGABYTE), file=label)


def _text_bytes(chunk: pa.Array) -> int:
    if not pa.types.is_dictionary(chunk.type):
        return 0
    return int(pc.sum(pc.binary_length(chunk.dictionary).take(chunk.indices), min_count=0).as_py())


def _as_text(column: pa.ChunkedArray) -> pa.ChunkedArray:
    kind = column.type
    if pa.types.is_dictionary(kind):
        return _as_text(column.cast(kind.value_type))
    if pa.types.is_floating(kind):
        column = pc.if_else(pc.is_nan(column), None, column)  # pandas writes a blank as NaN
    elif pa.types.is_timestamp(kind):
        column = column.cast(pa.date32())
    try:
        text = column.cast(pa.string())
    except pa.ArrowException:
        text = pc.if_else(column.is_valid(), f"#{kind}", None)
    if pa.types.is_floating(kind) or pa.types.is_decimal(kind):
        text = pc.binary_join_element_wise(TYPED, text, "")
    return pc.utf8_trim(text.fill_null(""), SPACES)
