"""Turning a finished workspace into a version: write beside the store, sync, then one rename."""

import shutil
import stat
from collections.abc import Collection, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from importlib.metadata import version as library_version
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from calce.core.errors import CalceError
from calce.core.messages import Message
from calce.core.release import VERSION
from calce.data_contracts import contract
from calce.store.files import files_under, remove_tree, sha256, sync
from calce.store.home import EDITION, INPUTS, MANIFEST, SEAL, Version, seal
from calce.store.intent import Intent, allow_replacing, require_leave
from calce.store.manifest import FileRecord, Manifest, TableRecord
from calce.store.parquet import write_table
from calce.store.register import current_user, missing_versions, now, register_publications
from calce.store.workspace import TRACES, Workspace, file_record

_LIBRARIES = ("dagster", "duckdb", "great-expectations", "numba", "numpy", "pandas", "pyarrow")


@dataclass(frozen=True)
class Publication:
    """`new` is false when the close had the feed, the prior close and the tables of the latest version."""

    version: Version
    new: bool


def publish(
    work: Workspace, intent: Intent, steps: Iterable[str], checks: Iterable[str], identifiers: Collection[str] = ()
) -> Publication:
    """Publish, provided that all of `steps` are current and all of `checks` ran and passed."""
    _require_complete(work, steps, checks)
    home, basis = work.home, work.basis
    draft = work.path / "version"
    remove_tree(draft)
    draft.mkdir()
    tables = _write_tables(work, draft, identifiers)
    latest = home.latest(work.tipo, basis.periodo)
    if latest is not None and not require_leave(home, basis, intent):
        if _same_tables(latest, draft, tables):
            register_publications(home)
            return Publication(latest, new=False)
        allow_replacing(home, latest, intent, [Message("almacen.cambio_tablas")])

    manifest = Manifest(
        **dict(basis),
        version=latest.number + 1 if latest else 1,
        created_at=now(),
        user=current_user(),
        reason=intent.reason,
        restatement=intent.restate and latest is not None,
        replaces=latest.link if latest else None,
        package_version=VERSION,
        libraries={name: library_version(name) for name in _LIBRARIES},
        tables=tables,
        steps=work.state.steps,
        checks=work.state.checks,
        sentences=work.state.sentences,
    )
    _copy_inputs(work, draft)
    shutil.copyfile(work.path / EDITION, draft / EDITION)
    _write_manifest(manifest, draft)
    _harden(draft)
    target = home.folder(work.tipo, basis.periodo, manifest.version)
    _move_into_place(draft, target)
    register_publications(home)
    return Publication(Version(work.tipo, basis.periodo, manifest.version, target), new=True)


def _require_complete(work: Workspace, steps: Iterable[str], checks: Iterable[str]) -> None:
    work.require(steps)
    for name in checks:
        if name not in work.state.checks:
            raise CalceError(Message("almacen.control_sin_correr", control=name, periodo=work.period))
    prior = work.basis.prior
    if prior is None:
        current = work.home.ending_before(work.tipo, work.period)
    else:
        current = work.home.latest(prior.tipo, prior.periodo)
    if (current.link if current else None) != prior:
        raise CalceError(Message("almacen.anterior_cambio", periodo=work.period))
    for link in missing_versions(work.home):
        raise CalceError(Message("almacen.version_perdida", version=f"{link.tipo} {link.periodo} v{link.version}"))


def _write_tables(work: Workspace, draft: Path, identifiers: Collection[str]) -> dict[str, TableRecord]:
    producers = work.written()
    files: dict[str, Future[FileRecord]] = {}
    counts = {}
    # One table is written while the next is sorted, and no more than those two are in memory.
    with ThreadPoolExecutor(1) as writer:
        for table in sorted({*producers, TRACES}):
            rows = work.arrow(table)
            wait(files.values())
            counts[table] = rows.num_rows
            files[table] = writer.submit(
                _write_parquet, rows, work.basis.periodo, draft / f"{table}.parquet", identifiers
            )
    return {
        table: TableRecord(
            **dict(file.result()), rows=counts[table], step=producers.get(table, ""), upstream=_upstream(work, table)
        )
        for table, file in files.items()
    }


def _write_parquet(rows: pa.Table, periodo: str, path: Path, identifiers: Collection[str]) -> FileRecord:
    repeating = [
        field.name for field in rows.schema if field.name not in identifiers and not pa.types.is_decimal(field.type)
    ]
    write_table(rows, periodo, path, ["periodo", *repeating])
    return file_record(path)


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
    """Another release of Arrow writes the same rows in other bytes, and one of calce may reword a trace's source."""

    def rows(path: Path) -> pa.Table:
        file = pq.ParquetFile(path)
        return file.read([name for name in file.schema_arrow.names if name != "fundamento"])

    stored = latest.manifest.tables
    return stored.keys() == tables.keys() and all(
        stored[name].sha256 == record.sha256 or rows(latest.file(name)).equals(rows(draft / f"{name}.parquet"))
        for name, record in tables.items()
    )


def _copy_inputs(work: Workspace, draft: Path) -> None:
    for name, record in work.basis.inputs.items():
        copy = draft / INPUTS / name
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(work.inputs / name, copy)
        if sha256(copy) != record.sha256:
            raise CalceError(Message("almacen.copia_cambiada", archivo=name))


def _write_manifest(manifest: Manifest, draft: Path) -> None:
    (draft / MANIFEST).write_bytes(manifest.model_dump_json(indent=1).encode() + b"\n")
    (draft / SEAL).write_bytes(seal(sha256(draft / MANIFEST)))


def _harden(draft: Path) -> None:
    for path in files_under(draft).values():
        sync(path)
        path.chmod(path.stat().st_mode & ~(stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH))
    for folder in [*(path for path in draft.rglob("*") if path.is_dir()), draft]:
        sync(folder)


def _move_into_place(draft: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    draft.rename(target)
    for folder in list(target.parents)[:4]:
        sync(folder)
