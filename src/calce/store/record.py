"""What the register says at one moment. It is the authority on which versions there are, and on their hashes.

A version's folder and its line cannot be written in one step. So the line is first announced in `registro.pendiente`,
and counts from the moment that the folder is in place. No other version is ever entered without `calce repair`.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

from calce.core.errors import CalceError
from calce.core.messages import Message
from calce.store.files import patiently
from calce.store.lines import Entry, Line, Repair, decoded, own_hash, published_by
from calce.store.manifest import Link, Place

REGISTER, PENDING = "registro.jsonl", "registro.pendiente"


class DamagedRegister(CalceError):
    def __init__(self, path: Path, cause: Message) -> None:
        super().__init__(Message("almacen.registro_danado", ruta=path, causa=cause))
        self.args, self.cause = (path, cause), cause


@dataclass(frozen=True)
class Record:
    """`announced` are versions on their way in, whose lines do not count yet."""

    lines: Sequence[Line] = ()
    announced: frozenset[Place] = frozenset()

    @property
    def head(self) -> str:
        """The hash of the last line, which stands for all before it."""
        return self.lines[-1].sha256 if self.lines else ""

    @cached_property
    def entries(self) -> list[Entry]:
        return [line for line in self.lines if isinstance(line, Entry)]

    @cached_property
    def repairs(self) -> list[Repair]:
        return [line for line in self.lines if isinstance(line, Repair)]

    @cached_property
    def published(self) -> dict[Place, Link]:
        """The first word on each version, lost ones included."""
        found: dict[Place, Link] = {}
        for link in (link for line in self.lines for link in published_by(line)):
            if link.place not in found or not found[link.place].sha256:
                found[link.place] = link
        return found

    @cached_property
    def lost(self) -> frozenset[Place]:
        """Those that a repair gave up. One counts again if its folder is restored."""
        return frozenset(link.place for repair in self.repairs for link in repair.lost)

    def last_number(self, tipo: str, periodo: str) -> int:
        """0 for a period that was never closed."""
        return self._last_numbers.get((tipo, periodo), 0)

    @cached_property
    def _last_numbers(self) -> dict[tuple[str, str], int]:
        return {(tipo, periodo): number for tipo, periodo, number in sorted(self.published)}

    def signatures(self, link: Link) -> list[Entry]:
        return [entry for entry in self.entries if entry.kind == "firma" and entry.link == link]

    def is_signed(self, place: Place) -> bool:
        return any(entry.kind == "firma" and entry.link.place == place for entry in self.entries)

    def repairs_since(self, place: Place) -> list[Repair]:
        """Those that the version has been through."""
        for index, line in enumerate(self.lines):
            if any(link.place == place for link in published_by(line)):
                return [later for later in self.lines[index:] if isinstance(later, Repair)]
        return []

    def may_be_signed(self, place: Place) -> bool:
        return self.is_signed(place) or any(repair.signatures_in_doubt for repair in self.repairs_since(place))


def read_record(root: Path, is_present: Callable[[Place], bool]) -> Record:
    """Takes no lock. The announcement is read first, since a writer removes it last."""
    pending, stored = stored_bytes(root / PENDING), stored_bytes(root / REGISTER)
    record = _parsed(stored)
    if isinstance(record, Message):
        raise DamagedRegister(root / REGISTER, record)
    coming = _chain(pending.splitlines(), record.head)
    if isinstance(coming, Message) or not coming:
        return record
    whole = Record([*record.lines, *coming])
    awaited = whole.published.keys() - record.published.keys()
    return whole if all(map(is_present, awaited - whole.lost)) else Record(record.lines, frozenset(awaited))


def stored_bytes(path: Path) -> bytes:
    with suppress(FileNotFoundError, NotADirectoryError):
        return patiently(path.read_bytes)
    return b""


@lru_cache(maxsize=4)
def _parsed(stored: bytes) -> Record | Message:
    lines = _chain(stored.splitlines(), "")
    return lines if isinstance(lines, Message) else Record(lines)


def _chain(texts: Iterable[bytes], previous: str) -> list[Line] | Message:
    """The lines, or what is wrong with the first bad one."""
    found = []
    for number, text in enumerate(texts, start=1):
        line = decoded(text)
        if line is None:
            return Message("almacen.registro_ilegible", linea=number)
        if line.sha256 != own_hash(line) or line.previous != previous:
            return Message("almacen.registro_editado", linea=number)
        found.append(line)
        previous = line.sha256
    return found
