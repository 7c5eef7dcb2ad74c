"""Whether a version that was closed again holds what was published."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from calce.audit.diff import changed_figures
from calce.controls.frame import TABLE as CONTROLS
from calce.core.messages import Message
from calce.data_contracts import contract
from calce.store.home import Version
from calce.store.parquet import hash_like

# A later release may word or order things differently.
_WORDING = {"descripcion", "etiqueta", "orden", "formula", "fundamento", "insumos", "paso"}
# Money is compared exactly. Factors may differ in their last bits from one processor to another.
_LAST_BITS = 1e-12


@dataclass(frozen=True)
class Reproduction:
    """`identical` is byte for byte, in all that was stored. With no `differences`, every figure is the same."""

    identical: bool
    differences: list[Message]


def reproduction(stored: Version, again: Version) -> Reproduction:
    old, new = stored.manifest, again.manifest
    apart = [name for name in old.tables if not _identical(stored, again, name)]
    differences = [
        Message("auditoria.cifra_distinta", cifra=figure.name, antes=figure.before, ahora=figure.after)
        for figure in changed_figures(stored, again)
        if None not in (figure.before, figure.after)
    ]
    # Controls judge the figures and are none, so a later release may judge otherwise.
    differences += [cause for name in apart if name != CONTROLS and (cause := _difference(stored, again, name))]
    if differences and old.code_sha256 != new.code_sha256:
        differences.append(Message("auditoria.otro_codigo", version=old.package_version, huella=old.code_sha256[:12]))
    return Reproduction(not apart, differences)


def _identical(stored: Version, again: Version, table: str) -> bool:
    wanted = stored.manifest.tables[table].sha256
    return again.has(table) and (
        again.manifest.tables[table].sha256 == wanted
        or hash_like(stored.file(table), _as_stored(stored, again, table), stored.periodo) == wanted
    )


def _as_stored(stored: Version, again: Version, table: str) -> pa.Table:
    """The table that came out again, less the columns and concepts that a later release has added."""
    old, new = stored.arrow(table), again.arrow(table)
    new = new.select([name for name in old.column_names if name in new.column_names])
    return _of_concepts(new, old) if "concepto" in new.column_names and not contract(again.tipo, table).feed else new


def _of_concepts(rows: pa.Table, other: pa.Table) -> pa.Table:
    return rows.filter(pc.is_in(rows["concepto"], other["concepto"].combine_chunks()))


def _difference(stored: Version, again: Version, table: str) -> Message | None:
    if not again.has(table):
        return Message("auditoria.tabla_retirada", tabla=table)
    old, new = stored.arrow(table), _as_stored(stored, again, table)
    if table.endswith("trazas"):
        old = _of_concepts(old, new)
    if old.num_rows != new.num_rows:
        return Message("auditoria.filas_distintas", tabla=table, antes=old.num_rows, ahora=new.num_rows)
    columns = [name for name in old.column_names if name not in _WORDING]
    apart = [name for name in columns if name not in new.column_names or not _same(old[name], new[name])]
    return Message("auditoria.columnas_distintas", tabla=table, columnas=apart) if apart else None


def _same(old: pa.ChunkedArray, new: pa.ChunkedArray) -> bool:
    if pa.types.is_floating(old.type) and pa.types.is_floating(new.type):
        return bool(np.allclose(old.to_numpy(), new.to_numpy(), rtol=_LAST_BITS, atol=_LAST_BITS, equal_nan=True))
    return bool(old.equals(new))
