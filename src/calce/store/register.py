"""Adding to the register, and moving versions into place with their lines. The caller holds the writer lock."""

import getpass
import stat
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from pathlib import Path

from calce.store.files import files_under, patiently, remove_tree, rename, replace_text, sync
from calce.store.home import Home, Version
from calce.store.lines import Entry, Line, chained, encoded
from calce.store.manifest import Place
from calce.store.record import PENDING, REGISTER, Record


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def current_user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        return "desconocido"


def signatures(home: Home, version: Version) -> list[Entry]:
    return home.record.signatures(version.link)


def append(home: Home, *lines: Line, drafts: Mapping[Place, Path] | None = None) -> None:
    """Add `lines`, and with them the folders of the versions that they publish: all of it, or nothing."""
    record = settle(home)
    coming = list(chained(lines, record.head))
    if drafts:
        for draft in drafts.values():
            _harden(draft)
        replace_text(home.root / PENDING, encoded(coming))
        sync(home.root)
        for place, draft in drafts.items():
            _move_into_place(draft, home.folder(*place))
    rewrite(home, [*record.lines, *coming])


def settle(home: Home) -> Record:
    """Finish what a crash cut short: enter it if all its folders arrived, and otherwise take back those that did."""
    record = home.record
    if (home.root / PENDING).exists():
        for place in record.announced:
            if home.holds(place):
                remove_tree(staged := staging(home, place))
                staged.parent.mkdir(parents=True, exist_ok=True)
                rename(home.folder(*place), staged)
        rewrite(home, record.lines)
    return Record(record.lines)


def rewrite(home: Home, lines: Sequence[Line]) -> None:
    """The file is replaced in one step, so a crash leaves no half line."""
    replace_text(home.root / REGISTER, encoded(lines))
    sync(home.root)
    patiently(lambda: (home.root / PENDING).unlink(missing_ok=True))


def staging(home: Home, place: Place) -> Path:
    """Where a version that comes from another home waits."""
    return home.work / "{}-{}-v{}".format(*place)


def _harden(draft: Path) -> None:
    for path in files_under(draft).values():
        mode = path.stat().st_mode
        path.chmod(mode | stat.S_IWUSR)  # Windows syncs only what it may write
        sync(path)
        path.chmod(mode & ~(stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH))
    for folder in [*(path for path in draft.rglob("*") if path.is_dir()), draft]:
        sync(folder)


def _move_into_place(draft: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    rename(draft, target)
    for folder in list(target.parents)[:4]:
        sync(folder)
