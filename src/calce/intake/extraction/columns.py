"""Rows to a Parquet file, a batch at a time.

No batch can tell a column's type: the first may be all NULL, and SQLite gives each cell its own. So the rows are
spooled as exact text, and typed once all have been seen. A column that no one type holds exactly stays text.
"""

import re
import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from types import NoneType
from typing import Any
from zoneinfo import ZoneInfo

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from calce.core.errors import Invalid
from calce.core.messages import Message
from calce.core.names import shown

_LIKE_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")
_INTEGER_DIGITS, _FLOAT_DIGITS, _DECIMAL_DIGITS = 18, 15, 38


def local(moment: datetime, zone: ZoneInfo | None, column: str) -> datetime:
    """The time on the user's clock. An instant falls on one day or another by the zone, so none is assumed."""
    if moment.tzinfo is None:
        return moment
    if zone is None:
        raise Invalid(Message("extraccion.falta_zona", columna=shown(column)))
    return moment.astimezone(zone).replace(tzinfo=None)


def _number(value: float | Decimal) -> str:
    """In a column that stays text, 1.234 could be read as a thousand and more; 1.2340 cannot."""
    text = str(value).removesuffix(".0") if isinstance(value, float) else str(value)
    if not text.lstrip("-").replace(".", "").isdigit():
        text = format(Decimal(text), "f")
    return f"{text}0" if text[-4:-3] == "." and _LIKE_THOUSANDS.fullmatch(text) else text


def _binary(value: bytes) -> str:
    """Marked, so that it cannot pass for a number."""
    return rf"\x{value.hex()}"


_WRITERS: dict[type, Callable[[Any], str]] = {
    float: _number,
    Decimal: _number,
    bool: lambda value: "true" if value else "false",
    **dict.fromkeys((bytes, bytearray, memoryview), _binary),
}


@dataclass
class _Column:
    """`whole` and `scale` are the most digits seen before and after the point."""

    name: str
    zone: ZoneInfo | None
    kinds: set[type] = field(default_factory=set)
    whole: int = 0
    scale: int = 0

    def spool(self, values: Sequence[Any]) -> pa.Array:
        kinds = set(map(type, values)) - {NoneType}
        writers = {kind: _WRITERS.get(kind, str) for kind in kinds}
        writers[datetime] = lambda moment: str(local(moment, self.zone, self.name))
        texts = pa.array([None if value is None else writers[type(value)](value) for value in values], pa.string())
        self.kinds |= kinds
        if kinds and kinds <= {int, float, Decimal}:
            parts = pc.extract_regex(texts.drop_null(), r"^-?(?P<whole>[0-9]+)\.?(?P<scale>[0-9]*)$")
            if parts.null_count:  # NaN and infinity are judged by the close, as they are in a CSV
                self.kinds.add(str)
            whole, scale = (pc.max(pc.binary_length(part)).as_py() or 0 for part in parts.flatten())
            self.whole, self.scale = max(self.whole, whole), max(self.scale, scale)
        return texts

    @property
    def type(self) -> pa.DataType:
        if self.kinds and self.kinds <= {int, float, Decimal}:
            if not self.scale:
                return pa.int64() if self.whole <= _INTEGER_DIGITS else pa.string()
            if Decimal not in self.kinds and self.whole <= _FLOAT_DIGITS:
                return pa.float64()
            fits = self.whole + self.scale <= _DECIMAL_DIGITS
            return pa.decimal128(_DECIMAL_DIGITS, self.scale) if fits else pa.string()
        if self.kinds and self.kinds <= {date, datetime}:
            return pa.timestamp("us") if datetime in self.kinds else pa.date32()
        return pa.bool_() if self.kinds == {bool} else pa.string()


def write_parquet(
    path: Path, names: Sequence[str], batches: Iterable[Sequence[Sequence[Any]]], zone: ZoneInfo | None
) -> int:
    """Give the number of rows."""
    columns, count = [_Column(name, zone) for name in names], 0
    texts = pa.schema([(name, pa.string()) for name in names])
    with tempfile.TemporaryFile(dir=path.parent) as spool:
        with pa.ipc.new_stream(spool, texts, options=pa.ipc.IpcWriteOptions(compression="lz4")) as writer:
            for rows in batches:
                cells = zip(columns, zip(*rows, strict=True), strict=True)
                writer.write_batch(pa.record_batch([column.spool(values) for column, values in cells], schema=texts))
                count += len(rows)
        spool.seek(0)
        schema = pa.schema([(column.name, column.type) for column in columns])
        with path.open("wb") as file, pq.ParquetWriter(file, schema, compression="zstd") as writer:
            for batch in pa.ipc.open_stream(spool):
                writer.write_batch(batch.cast(schema))
    return count
