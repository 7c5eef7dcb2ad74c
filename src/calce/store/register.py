"""The home's append-only register of publications and signatures.

Each line holds the hash of the line before it, so an edited or dropped line shows. The register is how
`calce verify` knows that a whole version has gone.
"""

import getpass
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ValidationError

from calce.core.errors import CalceError
from calce.core.messages import Message
from calce.store.files import digest, replace_text, sync
from calce.store.home import Home, Version
from calce.store.manifest import Link

REGISTER = "registro.jsonl"


class Entry(BaseModel):
    """`sha256` covers every other field, `previous` included."""

    kind: Literal["publicacion", "firma"]
    link: Link
    at: str
    user: str
    role: str | None = None
    name: str | None = None
    note: str | None = None
    previous: str = ""
    sha256: str = ""

    def own_hash(self) -> str:
        return digest(self.model_dump_json(exclude={"sha256"}, exclude_none=True))


class DamagedRegister(CalceError):
    def __init__(self, path: Path, cause: Message) -> None:
        super().__init__(Message("almacen.registro_danado", ruta=path, causa=cause))
        self.args, self.cause = (path, cause), cause


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def current_user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        return "desconocido"


def entries(home: Home) -> list[Entry]:
    """Every entry, after checking the chain."""
    path = home.root / REGISTER
    found: list[Entry] = []
    for number, line in enumerate(path.read_bytes().splitlines() if path.exists() else [], start=1):
        try:
            entry = Entry.model_validate_json(line)
        except ValidationError:
            raise DamagedRegister(path, Message("almacen.registro_ilegible", linea=number)) from None
        if entry.sha256 != entry.own_hash() or entry.previous != (found[-1].sha256 if found else ""):
            raise DamagedRegister(path, Message("almacen.registro_editado", linea=number))
        found.append(entry)
    return found


def append(home: Home, entry: Entry) -> None:
    """Add `entry`. The file is replaced in one step, so a crash leaves no half line."""
    with _locked(home):
        known = entries(home)
        entry = entry.model_copy(update={"previous": known[-1].sha256 if known else ""})
        entry.sha256 = entry.own_hash()
        lines = (item.model_dump_json(exclude_none=True) + "\n" for item in [*known, entry])
        replace_text(home.root / REGISTER, "".join(lines))
        sync(home.root)


def register_publications(home: Home) -> None:
    """Enter the versions that the register lacks: the one just published, or one cut short by a crash."""
    known = {_place(entry.link) for entry in entries(home) if entry.kind == "publicacion"}
    for version in home.versions():
        if (version.tipo, version.periodo, version.number) not in known:
            manifest = version.manifest
            append(home, Entry(kind="publicacion", link=version.link, at=manifest.created_at, user=manifest.user))


def missing_versions(home: Home) -> list[Link]:
    """Versions that were published and are no longer in the home."""
    published = [entry.link for entry in entries(home) if entry.kind == "publicacion"]
    return [link for link in published if not home.folder(*_place(link)).is_dir()]


def signatures(home: Home, version: Version) -> list[Entry]:
    return [entry for entry in entries(home) if entry.kind == "firma" and entry.link == version.link]


def _place(link: Link) -> tuple[str, str, int]:
    return link.tipo, link.periodo, link.version


@contextmanager
def _locked(home: Home) -> Iterator[None]:
    from filelock import FileLock

    with FileLock(home.root / ".registro.lock"):
        yield
