"""Turning a finished workspace into a version: write beside the store, sync, then one rename."""

import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from importlib.metadata import version as library_version
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from calce.controls.frame import TABLE as CONTROLS
from calce.core.errors import CalceError
from calce.core.mapper import Threads
from calce.core.messages import Message
from calce.core.release import VERSION
from calce.data_contracts import contract
from calce.store.files import remove_tree, rename, sha256
from calce.store.home import EDITION, INPUTS, MANIFEST, SEAL, Version, seal
from calce.store.intent import Intent, allow_replacing, require_leave
from calce.store.lines import Entry
from calce.store.manifest import FileRecord, Link, Manifest, TableRecord
from calce.store.register import append, current_user, now, settle
from calce.store.workspace import TRACES, Workspace, file_record

_LIBRARIES = ("dagster", "duckdb", "great-expectations", "numba", "numpy", "pandas", "pyarrow")


@dataclass(frozen=True)
class Publication:
    """`new` is false when the close had the feed, the prior close and the tables of the latest version."""

    version: Version
    new: bool


def publish(work: Workspace, intent: Intent, steps: Iterable[str], checks: Iterable[str]) -> Publication:
    """Publish, provided that all of `steps` are current and all of `checks` ran and passed."""
    _require_complete(work, steps, checks)
    home, basis = work.home, work.basis
    record = settle(home)
    draft = work.path / "version"
    remove_tree(draft)
    draft.mkdir()
    tables = _copy_tables(work, draft)
    latest = home.latest(work.tipo, basis.periodo)
    if not require_leave(home, basis, intent) and latest is not None:
        if _same_tables(latest, draft, tables):
            latest.require_tables_intact()
            return Publication(latest, new=False)
        allow_replacing(home, latest.place, intent, [Message("almacen.cambio_tablas")])

    last = record.last_number(work.tipo, basis.periodo)
    manifest = Manifest(
        **dict(basis),
        version=last + 1,
        created_at=now(),
        user=current_user(),
        reason=intent.reason,
        restatement=intent.restate and last > 0,
        replaces=record.published.get((work.tipo, basis.periodo, last)),
        package_version=VERSION,
        libraries={name: library_version(name) for name in _LIBRARIES},
        tables=tables,
        steps=work.state.steps,
        checks=work.state.checks,
        sentences=work.state.sentences,
        controls=work.state.controls,
    )
    _copy_inputs(work, draft)
    shutil.copyfile(work.path / EDITION, draft / EDITION)
    _write_manifest(manifest, draft)
    link = Link(tipo=work.tipo, periodo=basis.periodo, version=manifest.version, sha256=sha256(draft / MANIFEST))
    entry = Entry(kind="publicacion", link=link, at=manifest.created_at, user=manifest.user)
    append(home, entry, drafts={link.place: draft})
    return Publication(home.version(link.place, link.sha256), new=True)


def _require_complete(work: Workspace, steps: Iterable[str], checks: Iterable[str]) -> None:
    work.require(steps)
    for name in checks:
        if name not in work.state.checks:
            raise CalceError(Message("almacen.control_sin_correr", control=name, periodo=work.period))
    work.home.require_whole()
    prior = work.basis.prior
    if prior is None:
        current = work.home.ending_before(work.tipo, work.period)
    else:
        current = work.home.latest(prior.tipo, prior.periodo)
    if (current.link if current else None) != prior:
        raise CalceError(Message("almacen.anterior_cambio", periodo=work.period))


def _copy_tables(work: Workspace, draft: Path) -> dict[str, TableRecord]:
    producers = work.written()
    tables, records = sorted({*producers, TRACES}), {}
    for table in tables:
        work.start_file(table)
    copies = Threads(work.threads)(lambda table: _taken(work, work.file(table), draft / f"{table}.parquet"), tables)
    for table, copy in zip(tables, copies, strict=True):
        step, upstream = producers.get(table, ""), _upstream(work, table)
        records[table] = TableRecord(**dict(copy), rows=work.count(table), step=step, upstream=upstream)
    return records


def _upstream(work: Workspace, table: str) -> list[str]:
    if table == TRACES:
        return sorted(work.written())
    if contract(work.tipo, table).feed:
        read = work.basis.intake
        sources = {name for name in read if any(table in record.get("derived", ()) for record in read[name])}
        return sorted(_files(work, table) | sources)
    step = work.state.steps[work.written()[table]]
    upstream = set()
    for name in set(step.reads) - {table}:
        # A staged table is not published, so its files stand for it.
        staged = name not in work.written() and not name.startswith("anterior.")
        upstream |= _files(work, name) if staged else {name}
    return sorted(upstream)


def _files(work: Workspace, table: str) -> set[str]:
    return {f"{INPUTS}/{record['file']}" for record in work.basis.intake.get(table, [])}


def _same_tables(latest: Version, draft: Path, tables: dict[str, TableRecord]) -> bool:
    """Another release of Arrow writes the same rows in other bytes, and one of calce may reword a trace's source.

    It may have other controls too, which judge the figures and change none.
    """

    def rows(path: Path) -> pa.Table:
        file = pq.ParquetFile(path)
        return file.read([name for name in file.schema_arrow.names if name != "fundamento"])

    stored = latest.manifest.tables
    return stored.keys() - {CONTROLS} == tables.keys() - {CONTROLS} and all(
        stored[name].sha256 == record.sha256 or rows(latest.file(name)).equals(rows(draft / f"{name}.parquet"))
        for name, record in tables.items()
        if name != CONTROLS
    )


def _copy_inputs(work: Workspace, draft: Path) -> None:
    inputs = work.basis.inputs
    copies = Threads(work.threads)(lambda name: _taken(work, work.inputs / name, draft / INPUTS / name), list(inputs))
    for (name, record), copy in zip(inputs.items(), copies, strict=True):
        if copy.sha256 != record.sha256:
            raise CalceError(Message("almacen.copia_cambiada", archivo=name))


def _taken(work: Workspace, source: Path, target: Path) -> FileRecord:
    """A workspace that may be taken up again keeps its files."""
    target.parent.mkdir(parents=True, exist_ok=True)
    (rename if work.fleeting else shutil.copyfile)(source, target)
    return file_record(target)


def _write_manifest(manifest: Manifest, draft: Path) -> None:
    (draft / MANIFEST).write_bytes(manifest.model_dump_json(indent=1).encode() + b"\n")
    (draft / SEAL).write_bytes(seal(sha256(draft / MANIFEST)))
