"""Putting an extracted feed in its folder, whole, and without touching what the user keeps there."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock, Timeout

from calce.core.errors import CalceError, refusal
from calce.core.messages import Message
from calce.core.periods import Period
from calce.intake.extraction.record import RECORD, UNFINISHED, read_record
from calce.store.files import files_under, patiently, remove_tree, rename, sha256, sync
from calce.store.manifest import Extraction
from calce.store.spelling import is_passed_over

CHECKSUMS = "SHA256SUMS"
RESERVED = (RECORD, UNFINISHED, CHECKSUMS)
_REASON = "motivo.txt"


def visible_files(folder: Path) -> dict[str, Path]:
    """Less what Excel and the desktop leave behind, which the inbox passes over too."""
    return {name: path for name, path in files_under(folder).items() if not is_passed_over(name)}


@dataclass(frozen=True)
class Contents:
    """The hashes of a folder's files: `ours` are as an extraction left them, and the rest are `theirs`."""

    record: Extraction | None
    ours: dict[str, str]
    theirs: dict[str, str]


def survey(target: Path, period: Period) -> Contents:
    if target.exists() and not target.is_dir():
        raise refusal(Message("extraccion.no_es_carpeta"), file=str(target))
    record, broken = read_record(target / RECORD), read_record(target / UNFINISHED)
    for other in (each.periodo for each in (record, broken) if each and each.periodo != str(period)):
        raise refusal(Message("extraccion.carpeta_de_otro_periodo", periodo=other), file=str(target))
    hashes = {name: sha256(path) for name, path in visible_files(target).items() if name not in RESERVED}
    written = {(name, each.sha256) for name, each in record.archivos.items()} if record else set()
    ours = {
        name: digest
        for name, digest in hashes.items()
        if (name, digest) in written or (broken and name in broken.archivos)
    }
    return Contents(None if broken else record, ours, {name: hashes[name] for name in hashes if name not in ours})


@contextmanager
def drafting(target: Path) -> Iterator[Path]:
    """An empty folder beside `target`, with a name that the inbox passes over. What a killed run left there goes."""
    scratch = target.with_name(f".{target.name}.extrayendo")
    draft, lock = scratch / "entrega", FileLock(scratch / "lock")
    scratch.mkdir(parents=True, exist_ok=True)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise CalceError(Message("extraccion.otra_en_curso", ruta=target)) from None
    try:
        remove_tree(draft)
        draft.mkdir()
        yield draft
    finally:
        shutil.rmtree(draft, ignore_errors=True)
        lock.release()
        with suppress(OSError):
            Path(lock.lock_file).unlink(missing_ok=True)
            scratch.rmdir()


def deliver(draft: Path, target: Path, record: Extraction, period: Period) -> tuple[Extraction, bool]:
    """Give the record that `target` is left with, and whether it is new. The same feed keeps its first record."""
    found = survey(target, period)
    theirs = {name.casefold(): digest for name, digest in found.theirs.items()}
    for name, each in record.archivos.items():
        if theirs.get(name.casefold(), each.sha256) != each.sha256 or (target / name).is_dir():
            raise refusal(Message("extraccion.archivo_del_usuario"), file=str(target / name))
    # A file of the user's that happens to be the same stays theirs, so that no later extraction removes it.
    files = {name: each for name, each in record.archivos.items() if name.casefold() not in theirs}
    record, hashes = record.model_copy(update={"archivos": files}), {name: each.sha256 for name, each in files.items()}
    same = found.record is not None and found.ours == hashes and _timeless(found.record) == _timeless(record)
    if found.record is not None and same:
        record = found.record
        shutil.copyfile(target / RECORD, draft / RECORD)
    else:
        (draft / RECORD).write_bytes(f"{record.model_dump_json(indent=2, exclude_none=True)}\n".encode())
    summed = sorted((found.theirs | hashes | {RECORD: sha256(draft / RECORD)}).items())
    sums = "".join(f"{digest}  {name}\n" for name, digest in summed if name != _REASON).encode(errors="surrogateescape")
    (draft / CHECKSUMS).write_bytes(sums)
    for path in (*draft.rglob("*"), draft):
        sync(path)
    if not target.exists():
        rename(draft, target)
        sync(target.parent)
    elif not same:
        _move_in(draft, target, [*files, CHECKSUMS], [name for name in found.ours if name not in files])
    elif not (target / CHECKSUMS).is_file() or (target / CHECKSUMS).read_bytes() != sums:
        _move(draft / CHECKSUMS, target / CHECKSUMS)
    return record, not same


def _timeless(record: Extraction) -> dict[str, object]:
    return record.model_dump(exclude={"fecha": True, "archivos": {"__all__": {"segundos"}}})


def _move_in(draft: Path, target: Path, names: list[str], dropped: list[str]) -> None:
    """The folder itself stays: it may be a mount, or someone's working folder. No close takes it meanwhile."""
    _move(draft / RECORD, target / UNFINISHED)
    sync(target)
    for name in dropped:
        patiently((target / name).unlink)
    for name in names:
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        _move(draft / name, target / name)
    sync(target)
    rename(target / UNFINISHED, target / RECORD)
    sync(target)


def _move(source: Path, target: Path) -> None:
    """Across disks too."""
    patiently(lambda: shutil.move(source, target))
