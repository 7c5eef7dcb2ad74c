"""A short cut for columns whose every text is a plain decimal or an ISO date, as programs write them.

Each function gives what its query in `sql/staging/` would, or None if some text needs the query.
"""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from calce.files.grid import TYPED, equals, fits


def numbers(texts: pa.Array) -> pa.Table | None:
    if (bare := _bare(texts, r"[0-9]{1,15}(\.[0-9]{1,25})?")) is None:
        return None
    point = bare.cast(pa.float64())
    comma = pc.if_else(pc.match_substring(bare, "."), None, point)
    if (grouped := fits(texts, r"^\x01?[1-9][0-9]{0,2}\.[0-9]{3}$")).any():
        whole = pc.replace_substring(bare.filter(grouped), ".", "").cast(pa.float64())
        comma = pc.replace_with_mask(comma, grouped, whole)
    return pa.table({"tipado": pc.starts_with(texts, TYPED), "punto": point, "coma": comma})


def dates(texts: pa.Array) -> pa.Table | None:
    if (bare := _bare(texts, r"[12][0-9]{3}-[0-9]{2}-[0-9]{2}")) is None:
        return None
    try:
        days = bare.cast(pa.date32())
    except pa.ArrowInvalid:
        return None
    never, serial = np.zeros(len(texts), bool), np.zeros(len(texts), np.int32)
    columns = {"dia_mes": days, "mes_dia": days, "corto": never, "serial": serial}
    return pa.table(columns | {"cifras": pa.repeat("", len(texts))})


def _bare(texts: pa.Array, pattern: str) -> pa.Array | None:
    """The texts without their mark of a typed cell, and null where blank."""
    whole = rf"^(\x01?{pattern})?$"
    if not len(texts) or not fits(texts[:100], whole).all() or not fits(texts, whole).all():
        return None
    return pc.if_else(equals(texts, ""), None, pc.ascii_ltrim(texts, TYPED))
