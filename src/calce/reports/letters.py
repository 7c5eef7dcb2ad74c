"""Writing a page for each person."""

import re
from collections.abc import Iterable
from hashlib import sha256
from pathlib import Path

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.reports.model import Letter
from calce.reports.page import render_letter
from calce.store.files import rename
from calce.store.home import Home, Version

_LONGEST_NAME = 40


def write_letters(
    home: Home, version: Version, letters: Iterable[tuple[str, Letter]], out: Path | None
) -> tuple[Path, dict[str, Path]]:
    """The folder, and each person's file. Names carry the version, so that no other version's file is replaced."""
    stem = f"{version.tipo}-{version.periodo}-v{version.number}"
    folder = (out or home.reports / f"{stem}-estados").resolve()
    if folder.is_relative_to(home.closes):
        raise refusal(Message("auditoria.destino_publicado", ruta=out))
    files = {}
    for person, letter in letters:
        folder.mkdir(parents=True, exist_ok=True)
        files[person] = path = folder / f"{stem}-{_file_name(person)}.html"
        draft = path.with_name(f".{path.name}.tmp")
        try:
            draft.write_bytes(render_letter(letter).encode())
            rename(draft, path)
        finally:
            draft.unlink(missing_ok=True)
    return folder, files


def _file_name(person: str) -> str:
    """No two people share one, even where a disk takes `a1` for `A1`: any but a plain id gets its hash."""
    if re.fullmatch(rf"[0-9A-Z-]{{1,{_LONGEST_NAME}}}", person):
        return person
    return f"{re.sub(r'[^0-9A-Za-z-]+', '-', person)[:_LONGEST_NAME]}_{sha256(person.encode()).hexdigest()[:12]}"
