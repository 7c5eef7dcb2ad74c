"""What every synthetic insurer's feed shares: its late payments, the months before it, and its files."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from calce.core.periods import Period, month_end
from calce.insurer.examples.book import SyntheticBook
from calce.store.database import connect


def earlier_months(period: Period) -> list[dict[str, object]]:
    """A first close says that nothing was returned in the nine months before it."""
    return [{"mes": f"{month_end(period.opening, months):%Y-%m}"} for months in range(-8, 1)]


def pending(book: SyntheticBook, period: Period) -> pd.DataFrame:
    """Some rents of the year are collected a hundred days late."""
    start, end = pd.Timestamp(period.year, 1, 1), pd.Timestamp(period.end)
    late = book.policies[book.policies["fecha_emision"] < start].iloc[::40]
    due = pd.Series(start + pd.to_timedelta(np.arange(len(late)) * 37 % 365, unit="D"), late.index)
    paid = due + pd.Timedelta(days=100)
    rows = late[["poliza"]].assign(concepto="renta", fecha_vencimiento=due, monto=late["pmg"])
    return rows.assign(fecha_pago=paid.where(paid <= end))[due <= end]


def write_feed(folder: Path, settings: str, tables: Mapping[str, pd.DataFrame]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "cierre.yaml").write_bytes(settings.encode())
    with connect() as con:
        for name, frame in tables.items():
            rows = pa.Table.from_pandas(frame, preserve_index=False)
            dated = [
                field.with_type(pa.date32()) if pa.types.is_timestamp(field.type) else field for field in rows.schema
            ]
            con.from_arrow(rows.cast(pa.schema(dated))).write_csv(str(folder / f"{name}.csv"))
