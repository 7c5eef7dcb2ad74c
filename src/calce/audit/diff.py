"""What differs between two versions: figures, parameters, files, and rows."""

import difflib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import Any

import pyarrow as pa

from calce.audit.lineage import settings_files
from calce.audit.lookup import unknown
from calce.audit.results import results
from calce.core.errors import refusal
from calce.core.messages import Message
from calce.data_contracts import contracts, feed_tipo
from calce.sql import identifier, query
from calce.store.database import connect
from calce.store.home import Version
from calce.store.spelling import composed

Row = dict[str, Any]


@dataclass(frozen=True)
class Changed:
    """None stands for a side that lacks it."""

    name: str
    before: Any
    after: Any


@dataclass(frozen=True)
class RowChange:
    """A row that came (`before` is None), went (`after` is None), or changed; then only in the cells that did."""

    key: Row
    before: Row | None
    after: Row | None


@dataclass(frozen=True)
class TableChange:
    """`extended` has the first and the last new date of a series that did nothing but go on."""

    table: str
    added: int
    removed: int
    changed: int
    rows: list[RowChange]
    extended: tuple[date, date] | None = None


@dataclass(frozen=True)
class Difference:
    """`basis` covers the rule set, the code and the prior close. `lines` has the edits to each settings file."""

    figures: list[Changed]
    parameters: list[Changed]
    basis: list[Changed]
    files: list[Changed]
    lines: dict[str, list[str]]
    tables: list[TableChange]
    outputs: list[str]


def compare(before: Version, after: Version, rows: int | None, table: str | None = None) -> Difference:
    """Rows are compared in the feed's tables, or else in `table`. At most `rows` of each are listed."""
    if feed_tipo(before.tipo) != feed_tipo(after.tipo):
        raise refusal(Message("auditoria.tipos_distintos", antes=before, despues=after))
    old, new = before.manifest, after.manifest
    names, known = sorted({*old.tables, *new.tables}), {terms.name: terms for terms in contracts(after.tipo)}
    if table is not None and table not in names:
        raise unknown(Message("auditoria.ninguna_tiene_tabla", nombre=table, tablas=names), table, names)
    feeds = [name for name in names if name in known and known[name].feed]
    tables = [
        changed_rows(before, after, name, known[name].key if name in known else (), rows)
        for name in ([table] if table else feeds)
    ]
    files = _changed(*({composed(name): item.sha256 for name, item in side.inputs.items()} for side in (old, new)))
    return Difference(
        figures=changed_figures(before, after),
        parameters=_changed(*({name: item.value for name, item in side.parameters.items()} for side in (old, new))),
        basis=_changed(_basis(before), _basis(after)),
        files=files,
        lines=dict(_edited_lines(before, after, files)),
        tables=[change for change in tables if change.added or change.removed or change.changed],
        outputs=[name for name in names if name not in feeds and _differs(before, after, name)],
    )


def changed_figures(before: Version, after: Version) -> list[Changed]:
    return _changed(*({result.name: result.value for result in results(side)} for side in (before, after)))


def changed_rows(before: Version, after: Version, table: str, key: tuple[str, ...], most: int | None) -> TableChange:
    """Without a key a row cannot change: it goes, and another comes."""
    if not _differs(before, after, table):
        return TableChange(table, 0, 0, 0, [])
    sides = [side.arrow(table) if side.has(table) else None for side in (before, after)]
    present: list[pa.Table] = [side for side in sides if side is not None]
    columns = dict.fromkeys(name for side in present for name in side.column_names)
    with connect() as connection:
        for name, side in zip(("antes", "despues"), sides, strict=True):
            connection.register(name, present[0].slice(0, 0) if side is None else side)
        connection.execute(query("audit/changed_rows").format(key=", ".join(map(identifier, key or columns))))
        ((added, removed, changed),) = connection.execute(query("audit/change_counts")).fetchall()
        sample = connection.sql(query("audit/change_sample"), params={"filas": most}).to_arrow_table().to_pylist()
    rows = [row for _, group in groupby(sample, lambda row: row.pop("_lugar")) for row in _paired(list(group), key)]
    extended = _extension(sides, key[0]) if added and not changed and len(key) == 1 else None
    return TableChange(table, added, removed, changed, rows, extended)


def _extension(sides: list[pa.Table | None], key: str) -> tuple[date, date] | None:
    """The span of the dates that came, if all follow the earlier side's and none of those went."""
    old, new = (set(side[key].to_pylist()) if side and pa.types.is_date(side[key].type) else set() for side in sides)
    came = new - old
    return (min(came), max(came)) if came and old <= new and min(came) > max(old, default=date.min) else None


def _paired(rows: list[Row], key: tuple[str, ...]) -> list[RowChange]:
    balance = sum(row.pop("_saldo") for row in rows)
    named = {name: rows[0][name] for name in key}
    if len(rows) == 2:
        cells = _changed(*rows)
        return [RowChange(named, {cell.name: cell.before for cell in cells}, {cell.name: cell.after for cell in cells})]
    rest = {name: value for name, value in rows[0].items() if name not in key}
    return [RowChange(named, None, rest) if balance > 0 else RowChange(named, rest, None)] * abs(balance)


def _changed(before: Mapping[str, Any], after: Mapping[str, Any]) -> list[Changed]:
    names = dict.fromkeys([*after, *before])
    return [Changed(name, before.get(name), after.get(name)) for name in names if before.get(name) != after.get(name)]


def _differs(before: Version, after: Version, table: str) -> bool:
    if not (before.has(table) and after.has(table)):
        return True
    # Each file carries its period, so only hashes of one period can be compared.
    if before.manifest.tables[table].sha256 == after.manifest.tables[table].sha256:
        return False
    return not before.arrow(table).equals(after.arrow(table))


def _basis(version: Version) -> dict[str, str | None]:
    manifest, prior = version.manifest, version.manifest.prior
    return {
        "reglas": manifest.reglas,
        "cierre_anterior": f"{prior.periodo}v{prior.version}" if prior else None,
        "codigo": f"calce {manifest.package_version} ({manifest.code_sha256[:12]})",
    }


def _edited_lines(before: Version, after: Version, files: list[Changed]) -> Iterator[tuple[str, list[str]]]:
    settings = {composed(source.file or "") for side in (before, after) for source in settings_files(side)}
    for file in files:
        if file.name in settings and file.name.lower().endswith((".yaml", ".yml")):
            edits = difflib.unified_diff(_text(before, file.name), _text(after, file.name), n=0, lineterm="")
            yield file.name, [line for line in list(edits)[2:] if not line.startswith("@@")]


def _text(version: Version, name: str) -> list[str]:
    kept = next((each for each in version.manifest.inputs if composed(each) == name), None)
    return [] if kept is None else version.input(kept).read_text(encoding="utf-8-sig", errors="replace").splitlines()
