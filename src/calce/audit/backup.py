"""A copy of a home's history that is itself a home. The original is only read, and a close may run meanwhile."""

import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from calce.audit.keys import require_valid_keys
from calce.audit.repair import fresh_folder, set_aside
from calce.audit.verify import own_faults, verify
from calce.core.errors import CalceError, refusal
from calce.core.messages import Message
from calce.store.files import remove_tree, rename
from calce.store.home import MANIFEST, SEAL, Home, Listed, Version
from calce.store.lock import writing
from calce.store.record import REGISTER, Record
from calce.store.register import append, settle, staging

_SETTINGS = ("operacion.yaml", "dagster/*.yaml")
# What a first backup leaves if it is cut short, and what an empty disk has.
_NOT_IN_THE_WAY = {
    "cierres",
    "trabajo",
    "lost+found",
    "System Volume Information",
    "$RECYCLE.BIN",
    "desktop.ini",
    "Thumbs.db",
}


@dataclass(frozen=True)
class Copied:
    """`new` are the versions that this run brought, and `mended` those of them that had been damaged in the backup."""

    head: str
    versions: list[Version]
    new: list[Version]
    mended: list[Version]


def back_up(home: Home, copy: Home, progress: Callable[[Message], None]) -> Copied:
    """Until it is whole, `copy` stays the backup that it was."""
    source = _sound(home)
    _require_room(home, copy)
    copy.root.mkdir(mode=home.root.stat().st_mode & 0o777 | 0o700, parents=True, exist_ok=True)
    with writing(copy, progress):
        # Again, since another backup may have come first with later lines.
        source = _sound(home)
        _require_same_history(source, copy, copy.record)
        held = settle(copy)
        drafts, mended = {}, []
        for version in source.versions():
            if not _is_copy(copy.folder(*version.place), version):
                progress(Message("custodia.copiando", version=version))
                drafts[version.place] = _staged(version, staging(copy, version.place))
                mended += [version] if version.place in held.published.keys() - held.lost else []
        aside = fresh_folder(copy)
        for place in filter(copy.holds, drafts):
            set_aside(copy, copy.folder(*place), aside)
        append(copy, *source.record.lines[len(held.lines) :], drafts=drafts)
        _copy_settings(home, copy)
        progress(Message("custodia.verificando_respaldo"))
        verdict = verify(copy, expected=source.record.head, hashed=[version.place for version in source.versions()])
    for fault in verdict.faults:
        raise CalceError(Message("custodia.respaldo_danado", ruta=fault.place, causa=fault.cause))
    new = [version for version in source.versions() if version.place in drafts]
    return Copied(source.record.head, list(verdict.versions), new, mended)


def _sound(home: Home) -> Listed:
    if home.is_export:
        raise refusal(Message("custodia.exportacion_solo_lectura", ruta=home.root))
    source = home.snapshot()
    if not source.record.lines:
        raise CalceError(Message("almacen.nada_publicado", ruta=home.root))
    source.require_whole()
    require_valid_keys(source, source.record.entries)
    return source


def _require_room(home: Home, copy: Home) -> None:
    if copy.root.is_relative_to(home.root):
        raise refusal(Message("custodia.respaldo_adentro", ruta=copy.root))
    if copy.root.is_dir() and not (copy.root / REGISTER).exists():
        names = (path.name for path in copy.root.iterdir())
        taken = any(name not in _NOT_IN_THE_WAY and not name.startswith((".", "registro.")) for name in names)
    else:
        taken = copy.root.is_file() or copy.is_export
    if taken:
        raise refusal(Message("custodia.respaldo_ocupado", ruta=copy.root))


def _require_same_history(source: Listed, copy: Home, held: Record) -> None:
    """A backup only grows. What it has and the home lacks may be the last copy of a signature."""
    ours, theirs = ([line.sha256 for line in record.lines] for record in (source.record, held))
    if ours != theirs and theirs[: len(ours)] == ours:
        raise refusal(Message("custodia.respaldo_adelantado", ruta=copy.root, n=len(theirs) - len(ours)))
    foreign = set(copy.folders()) - source.record.published.keys()
    if ours[: len(theirs)] != theirs or foreign:
        raise refusal(Message("custodia.respaldo_ajeno", ruta=copy.root))


def _is_copy(folder: Path, version: Version) -> bool:
    """Whether `folder` holds `version`, to the byte."""
    found = Version(*version.place, folder)
    return folder.is_dir() and not any(own_faults(found)) and found.sha256 == version.sha256


def _staged(version: Version, draft: Path) -> Path:
    """A whole copy that an earlier run left there is used."""
    if _is_copy(draft, version):
        return draft
    remove_tree(draft)
    for name in (*version.contents, MANIFEST, SEAL):
        (draft / name).parent.mkdir(parents=True, exist_ok=True)
        if (version.path / name).is_file():
            shutil.copy(version.path / name, draft / name)
    if not _is_copy(draft, version):
        remove_tree(draft)
        for fault in own_faults(version, strays=False):
            raise CalceError(Message("auditoria.no_verifica", version=version, ruta=fault.place, causa=fault.cause))
        raise CalceError(Message("custodia.respaldo_danado", ruta=draft, causa=Message("auditoria.archivo_cambiado")))
    return draft


def _copy_settings(home: Home, copy: Home) -> None:
    for path in (path for pattern in _SETTINGS for path in home.root.glob(pattern)):
        target = copy.root / path.relative_to(home.root)
        if not target.is_file() or target.read_bytes() != path.read_bytes():
            target.parent.mkdir(exist_ok=True)
            (draft := target.with_name(f".{target.name}.tmp")).unlink(missing_ok=True)
            shutil.copy(path, draft)
            rename(draft, target)
