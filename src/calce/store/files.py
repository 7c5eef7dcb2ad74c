"""Hashing files, and writing them so that they survive a crash."""

import hashlib
import os
import shutil
import stat
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeVar

import calce.sql
from calce.store.spelling import composed

_CODE_SUFFIXES = {".py", ".sql", ".yaml", ".csv"}
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)  # seconds

Done = TypeVar("Done")


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def digest(*parts: str) -> str:
    return hashlib.sha256("\0".join(parts).encode(errors="surrogatepass")).hexdigest()


def files_under(folder: Path) -> dict[str, Path]:
    """Every file below `folder`, by its relative POSIX path, in the same order on every system."""
    found = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*") if path.is_file()}
    return {name: found[name] for name in sorted(found, key=lambda name: (composed(name).split("/"), name))}


@cache
def code_hash() -> str:
    """A hash of calce's own code, queries, contracts and rules, alike in a checkout and in a wheel."""
    package = Path(__file__).parent.parent
    # A checkout keeps these four folders at its top level; a wheel has them inside the package.
    beside = Path(calce.sql.__file__).parent.parent
    paths = files_under(package)
    for name in ("assets", "data_contracts", "pipelines", "sql"):
        paths |= {f"{name}/{relative}": path for relative, path in files_under(beside / name).items()}
    names = sorted(name for name, path in paths.items() if path.suffix in _CODE_SUFFIXES)
    return digest(*(f"{name}={sha256(paths[name])}" for name in names))


def sync(path: Path) -> None:
    """Force a file, or a folder's entries, onto the disk."""
    if path.is_dir() and os.name == "nt":
        return  # Windows cannot open a folder, and journals renames by itself.
    descriptor = os.open(path, os.O_RDWR if os.name == "nt" else os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def patiently(action: Callable[[], Done]) -> Done:
    """On Windows a scanner, an indexer or another reader may hold a file for a moment."""
    for pause in _PAUSES:
        try:
            return action()
        except PermissionError:
            time.sleep(pause)
    return action()


def rename(source: Path, target: Path) -> None:
    """Move a file or folder in one step, over any file there."""
    patiently(lambda: source.replace(target))


def replace_text(path: Path, text: str) -> None:
    """Write `path` whole or not at all."""
    draft = path.with_name(path.name + ".tmp")
    draft.write_bytes(text.encode())
    sync(draft)
    rename(draft, path)


def remove_tree(folder: Path) -> None:
    """Delete a scratch folder, read-only files included."""
    if folder.exists():
        for path in files_under(folder).values():
            path.chmod(stat.S_IREAD | stat.S_IWRITE)
        patiently(lambda: shutil.rmtree(folder))
