"""The published tables, by name."""

import warnings
from collections.abc import Iterable, Sequence
from difflib import get_close_matches

import pandas as pd
import pyarrow as pa

from calce.audit.lookup import find, published
from calce.audit.standing import cautions
from calce.core.errors import InputRefused, Problem, refusal
from calce.core.messages import Message
from calce.core.periods import MONTHLY
from calce.data_contracts import feed_tipo
from calce.pipelines.api.records.base import plain
from calce.store.frames import to_frame
from calce.store.home import Home, Version


def table(home: Home, name: str, periodo: str | None, tipo: str | None) -> pd.DataFrame:
    """The rows and columns that its view has."""
    home = home.snapshot()
    versions = published(home, tipo)
    if periodo is None:
        # A month's rows come again in its quarter.
        versions = [version for version in home.current(tipo) if tipo or version.tipo != MONTHLY]
        if not versions:
            raise refusal(Message("orden.solo_hay_meses"))
    else:
        # The table tells a stress run from its close, and an insurer's close from an employer's.
        kinds = {tipo or feed_tipo(version.tipo) for version in versions if version.has(name)}
        versions = [find(home, periodo, kinds.pop() if len(kinds) == 1 else tipo)] if kinds else versions
    holders = [version for version in versions if version.has(name)]
    if not holders:
        raise _unknown(name, versions[0] if len(versions) == 1 else home.root, versions)
    rows = pa.concat_tables([_rows(version, name) for version in holders], promote_options="permissive")
    return with_warnings(to_frame(rows), cautions(home, holders))


def with_warnings(frame: pd.DataFrame, found: Sequence[Problem]) -> pd.DataFrame:
    """Each is issued as a Python warning too, from the line that called the home's method."""
    frame.attrs["avisos"] = plain(list(found))
    for each in found:
        warnings.warn(each.texto, stacklevel=4)
    return frame


def _rows(version: Version, name: str) -> pa.Table:
    rows = version.arrow(name)
    rows = rows.add_column(0, "version", pa.repeat(version.number, len(rows)))
    return rows.add_column(0, "periodo", pa.repeat(version.periodo, len(rows)))


def _unknown(name: str, where: object, versions: Iterable[Version]) -> InputRefused:
    known = sorted({table for version in versions for table in version.manifest.tables})
    near = get_close_matches(name.lower(), known, n=4)
    cure = Message("comun.quiso_decir", nombres=near) if near else Message("orden.tablas_publicadas", tablas=known)
    return refusal(Message("orden.tabla_desconocida", donde=where, tabla=name), cure=cure)
