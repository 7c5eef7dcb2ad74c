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

from calce.core.errors import CalceError, refusal
from calce.core.release import VERSION
from calce.data_contracts import contract
from calce.store.files import files_under, remove_tree, sha256, sync
from calce.store.home import INPUTS, MANIFEST, SEAL, Version, seal
from calce.store.manifest import FileRecord, Manifest, TableRecord
from calce.store.register import current_user, missing_versions, now, register_publications, signatures
from calce.store.workspace import TRACES, Workspace

_LIBRARIES = ("dagster", "duckdb", "great-expectations", "numba", "numpy", "pandas", "pyarrow")


@dataclass(frozen=True)
class Intent:
    """Why a close is run. Replacing a version needs a reason, and a signed one a restatement too."""

    reason: str | None = None
    restate: bool = False


@dataclass(frozen=True)
class Publication:
    """`new` is false when the close came out identical to the latest version."""

    version: Version
    new: bool


def check_intent(work: Workspace, intent: Intent) -> None:
    """Refuse now what publishing would refuse after all the work."""
    latest = work.home.latest(work.tipo, work.basis.periodo)
    if latest is not None and latest.manifest.fingerprint != work.basis.fingerprint:
        _allow_replacing(work, latest, intent)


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
    if latest is not None:
        if latest.manifest.fingerprint == basis.fingerprint and _hashes(latest.manifest.tables) == _hashes(tables):
            register_publications(home)
            return Publication(latest, new=False)
        _allow_replacing(work, latest, intent)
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
    )
    _copy_inputs(work, draft)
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
            raise CalceError(f"Check {name} of {work.period} has not run. Materialize the period with its checks.")
    prior = work.basis.prior
    if prior is None:
        current = work.home.ending_before(work.tipo, work.period)
    else:
        current = work.home.latest(prior.tipo, prior.periodo)
    if (current.link if current else None) != prior:
        raise CalceError(f"The close before {work.period} changed after this one opened. Run the period again.")
    for link in missing_versions(work.home):
        raise CalceError(f"{link.tipo} {link.periodo} v{link.version} has gone from the home. Restore it first.")


def _allow_replacing(work: Workspace, latest: Version, intent: Intent) -> None:
    if signatures(work.home, latest) and not intent.restate:
        raise refusal(f"{latest} is signed", cure="To replace it, close with --restate and --reason.")
    if not (intent.reason or "").strip():
        before, after = latest.manifest, work.basis
        changes = [
            what
            for what, changed in (
                ("the feed", before.inputs != after.inputs),
                ("the close before it", before.prior != after.prior),
                ("calce's code", before.code_sha256 != after.code_sha256),
            )
            if changed
        ]
        raise refusal(
            f"{latest} is already published, and {' and '.join(changes) or 'its outputs'} changed since",
            cure=f'Close with --reason "why" to publish version {latest.number + 1}.',
        )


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
    rows = rows.add_column(0, "periodo", pa.repeat(periodo, rows.num_rows))
    repeating = [
        field.name for field in rows.schema if field.name not in identifiers and not pa.types.is_decimal(field.type)
    ]
    # One chunk a column: page boundaries, and so the bytes, would otherwise follow DuckDB's batches.
    pq.write_table(rows.combine_chunks(), path, compression="zstd", row_group_size=500_000, use_dictionary=repeating)
    return FileRecord(sha256=sha256(path), bytes=path.stat().st_size)


def _upstream(work: Workspace, table: str) -> list[str]:
    if table == TRACES:
        return sorted(work.written())
    if contract(work.tipo, table).feed:
        return sorted(_files(work, table))
    step = work.state.steps[work.written()[table]]
    upstream = set()
    for name in set(step.reads) - {table}:
        # A staged table is not published, so its files stand for it.
        staged = name not in work.written() and not name.startswith("anterior.")
        upstream |= _files(work, name) if staged else {name}
    return sorted(upstream)


def _files(work: Workspace, table: str) -> set[str]:
    return {f"{INPUTS}/{record['file']}" for record in work.basis.intake.get(table, [])}


def _hashes(tables: dict[str, TableRecord]) -> dict[str, str]:
    return {name: record.sha256 for name, record in tables.items()}


def _copy_inputs(work: Workspace, draft: Path) -> None:
    for name, record in work.basis.inputs.items():
        copy = draft / INPUTS / name
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(work.inputs / name, copy)
        if sha256(copy) != record.sha256:
            raise CalceError(f"The working copy of {name} changed during the close. Run the period again.")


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
