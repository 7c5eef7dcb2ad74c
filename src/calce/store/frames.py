"""Arrow tables as pandas frames, alike from a workspace and from a published version."""

from contextlib import suppress

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc


def to_frame(table: pa.Table) -> pd.DataFrame:
    """Dates become datetime64, and decimals the nearest float."""
    for index, field in enumerate(table.schema):
        if pa.types.is_decimal(field.type):
            table = table.set_column(index, field.name, _nearest(table[index]))
    frame: pd.DataFrame = table.to_pandas(date_as_object=False)
    return frame


def _nearest(decimals: pa.ChunkedArray) -> pa.ChunkedArray:
    """Arrow's direct cast can miss the nearest float by one bit. One exact float over another cannot, nor can text."""
    if pa.types.is_decimal128(kind := decimals.type) and 0 <= kind.scale <= 22:
        units = pa.chunked_array([chunk.view(pa.decimal128(38, 0)) for chunk in decimals.chunks], pa.decimal128(38, 0))
        with suppress(pa.ArrowInvalid):  # too many digits for a float to hold
            return pc.divide(units.cast(pa.int64()).cast(pa.float64()), float(10**kind.scale))
    return decimals.cast(pa.string()).cast(pa.float64())
