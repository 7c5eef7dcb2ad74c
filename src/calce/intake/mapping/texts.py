"""One column by its rule: cells joined and codes replaced before it is read, and its scale applied after."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from calce.core.messages import Message
from calce.core.names import listed
from calce.data_contracts import Column
from calce.files.grid import TYPED, fits
from calce.intake.cells import SPREADSHEET_ERROR
from calce.intake.column_rules import SCALES, Rule
from calce.intake.table import Rejected
from calce.sql import filled
from calce.store.database import Connection

_VALUE_WIDTH = 200


def run(con: Connection, name: str, rows: pa.Table, names: dict[str, Sequence[str]], **parameters: object) -> pa.Table:
    """What `sql/staging/mapping/<name>.sql` makes of `rows`, which it reads as `_entrante`.

    They are numbered in `orden`, by which a query must sort if its rows are to stand beside them.
    """
    con.register("_entrante", rows.append_column("orden", pa.array(np.arange(rows.num_rows))))
    try:
        return con.sql(filled(f"staging/mapping/{name}", **names), params=parameters).to_arrow_table()
    finally:
        con.unregister("_entrante")


def as_cell(value: str | float) -> str:
    """A number of cierre.yaml follows no file's decimal mark."""
    return value if isinstance(value, str) else f"{TYPED}{value}"


def joined(con: Connection, column: Column, rule: Rule, parts: Sequence[pa.ChunkedArray]) -> pa.ChunkedArray:
    """An identifier is joined as a price vendor joins one, and a date or a code as a person would."""
    if len(parts) == 1:
        return parts[0]
    mark = "_" if column.type == "VARCHAR" and not (rule.valores or column.values) else " "
    names = [f"parte_{number}" for number in range(len(parts))]
    whole = run(con, "joined", pa.table(parts, names), {"parts": names}, separador=mark)["texto"]
    for part in parts:
        # Within a longer text, an error would pass for part of an identifier.
        if (failed := fits(part, SPREADSHEET_ERROR)).any():
            whole = pc.if_else(failed, part, whole)
    return whole


def meanings(con: Connection, rule: Rule, texts: pa.Array) -> pa.Table:
    """For each of `texts`, how many different meanings `valores` gives it, and the one."""
    values = [as_cell(value) for value in rule.valores.values()]
    return run(con, "codes", pa.table({"texto": texts}), {}, codigos=list(rule.valores), valores=values)


def decoded(
    con: Connection, name: str, rule: Rule, texts: pa.ChunkedArray, rows: pa.Array
) -> tuple[pa.ChunkedArray, list[Rejected]]:
    """A code that is refused leaves a blank. `rows` are the numbers of the rows."""
    if not rule.valores:
        return texts, []
    coded = texts.dictionary_encode().combine_chunks()
    found = meanings(con, rule, coded.dictionary)
    counts = np.array(found["sentidos"], dtype=int)[coded.indices.to_numpy()]
    faults = (
        (counts == 0, Message("mapeo.codigo_desconocido", codigos=listed(filter(None, rule.valores), 12))),
        (counts > 1, Message("mapeo.codigo_con_dos_sentidos")),
    )
    rejected = [
        Rejected(name, cause, pa.table({"fila": rows.filter(wrong), "valor": _quoted(texts.filter(wrong))}))
        for wrong, cause in faults
        if wrong.any()
    ]
    return found["texto"].take(coded.indices), rejected


def scaled(con: Connection, rule: Rule, values: pa.ChunkedArray, texts: pa.ChunkedArray) -> pa.ChunkedArray:
    """`texts` are the cells that `values` were read from. One with a unit of its own, or with no figure, is let be."""
    if not (power := SCALES[rule.escala or "1"]):
        return values
    coded = values.dictionary_encode().combine_chunks()
    shifted = run(con, "scaled", pa.table({"valor": coded.dictionary}), {}, potencia=power)["valor"]
    return pc.if_else(fits(texts, r"[%‰％]|^\PN*$"), values, shifted.take(coded.indices))


def _quoted(texts: pa.ChunkedArray) -> pa.ChunkedArray:
    return pc.utf8_slice_codeunits(pc.utf8_ltrim(texts, TYPED), 0, _VALUE_WIDTH)
