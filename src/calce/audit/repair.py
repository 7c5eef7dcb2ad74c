"""Bringing the register and the disk to agree again when no backup can. It deletes nothing, and is itself recorded."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from calce.audit.keys import key_fault
from calce.audit.verify import own_faults
from calce.core.errors import refusal
from calce.core.messages import Message
from calce.store.files import rename, sync
from calce.store.home import Home, Version
from calce.store.lines import Entry, Line, Repair, chained, decoded, own_hash
from calce.store.manifest import Link, Place
from calce.store.record import REGISTER, DamagedRegister, Record, stored_bytes
from calce.store.register import current_user, now, rewrite, settle


@dataclass(frozen=True)
class Plan:
    """`kept` is what stands of the register, and `broken` says that this is not all of it, in order."""

    kept: Record
    broken: bool
    dropped: int
    entered: list[Link]
    lost: list[Link]
    damaged: dict[Place, Message]
    strays: list[Path]

    @property
    def signatures_in_doubt(self) -> bool:
        """A register that lacks a publication has lost lines, and any of them may have been a signature."""
        return self.broken or bool(self.entered) or any(link.place not in self.kept.published for link in self.lost)

    def steps(self, home: Home) -> Iterator[Message]:
        if self.broken:
            yield Message("custodia.plan_registro", archivo=REGISTER, n=self.dropped)
        for path in self.strays:
            yield Message("custodia.plan_archivo_de_mas", ruta=path)
        for place, cause in self.damaged.items():
            yield Message("custodia.plan_apartar", version=home.version(place), causa=cause)
        if self.entered:
            yield Message("custodia.plan_registrar", versiones=[link.name for link in self.entered])
        if self.lost:
            yield Message("custodia.plan_perder", versiones=[link.name for link in self.lost])
        if self.signatures_in_doubt:
            yield Message("custodia.plan_firmas")


def plan(home: Home) -> Plan:
    """A version that is altered, or that the register or another version contradicts, is never taken in."""
    if home.is_export:
        raise refusal(Message("custodia.exportacion_solo_lectura", ruta=home.root))
    kept, broken, dropped = _salvaged(home)
    present = [home.version(place) for place in home.folders() if place not in kept.announced]
    damaged = {version.place: cause for version in present if (cause := _damage(version))}
    whole = [version for version in present if version.place not in damaged]
    # Where the register is silent, a version's hash is known from those that were built on it or replaced it.
    claims = {link.place: link for version in whole for link in _links(version) if link.sha256}
    claims |= {entry.link.place: entry.link for entry in kept.entries}
    claims |= {place: link for place, link in kept.published.items() if link.sha256}
    for version in whole:
        links = [version.link, *_links(version)]
        if any(claims.get(link.place, link) != link for link in links if link.sha256):
            damaged[version.place] = Message("custodia.contradicha")
    sound = {version.place: version for version in whole if version.place not in damaged}
    known = {place for place, link in kept.published.items() if link.sha256}
    gone = {*damaged, *kept.published, *(entry.link.place for entry in kept.entries)}
    gone |= {link.place for version in sound.values() for link in _links(version)}
    return Plan(
        kept,
        broken,
        dropped,
        entered=[version.link for place, version in sound.items() if place not in known],
        lost=[claims.get(place) or _unknown(place) for place in sorted(gone - sound.keys() - kept.lost)],
        damaged=damaged,
        strays=[version.path / name for version in sound.values() for name in version.strays()],
    )


def carry_out(home: Home, found: Plan, reason: str) -> Repair:
    """The caller holds the writer lock. Cut short, it leaves a home that still needs a repair, and takes another."""
    if not found.broken:
        settle(home)
    folder = fresh_folder(home)
    moved = [*found.strays, *(home.folder(*place) for place in found.damaged)]
    aside = [*moved, home.root / REGISTER] if found.broken else moved
    if found.broken:
        folder.mkdir(parents=True)
        (folder / REGISTER).write_bytes(stored_bytes(home.root / REGISTER))
        sync(folder / REGISTER)
    for path in moved:
        set_aside(home, path, folder)
    repair = Repair(
        at=now(),
        user=current_user(),
        reason=reason,
        entered=found.entered,
        lost=found.lost,
        dropped=found.dropped,
        signatures_in_doubt=found.signatures_in_doubt,
        aside=[(folder / path.relative_to(home.root)).relative_to(home.root).as_posix() for path in aside],
    )
    rewrite(home, list(chained([*found.kept.lines, repair], "")))
    return home.record.repairs[-1]


def fresh_folder(home: Home) -> Path:
    """Where the next things are set aside."""
    return next(folder for number in count(1) if not (folder := home.aside / str(number)).exists())


def set_aside(home: Home, path: Path, folder: Path) -> None:
    target = folder / path.relative_to(home.root)
    target.parent.mkdir(parents=True, exist_ok=True)
    rename(path, target)


def notice(repair: Repair) -> Message:
    """What is said of a repair ever after."""
    effects = [Message("custodia.efecto_lineas", n=repair.dropped)] if repair.dropped else []
    if repair.entered:
        effects.append(Message("custodia.efecto_registradas", versiones=[link.name for link in repair.entered]))
    if repair.lost:
        effects.append(Message("custodia.efecto_perdidas", versiones=[link.name for link in repair.lost]))
    if repair.aside:
        effects.append(Message("custodia.efecto_apartados", rutas=repair.aside))
    if repair.signatures_in_doubt:
        effects.append(Message("custodia.efecto_firmas"))
    said = Message("custodia.reparada", fecha=repair.at[:10], usuario=repair.user, motivo=repair.reason)
    for effect in effects:
        said = Message("custodia.y_ademas", antes=said, efecto=effect)
    return said


def _salvaged(home: Home) -> tuple[Record, bool, int]:
    """Each line that is whole by itself stands, so that one bad byte does not cost every later signature."""
    try:
        record: Record | None = home.record
        lines: list[Line | None] = list(home.record.lines)
    except DamagedRegister:
        record, lines = None, [decoded(text) for text in stored_bytes(home.root / REGISTER).splitlines() if text]
    kept = {
        line.sha256: line
        for line in lines
        if line is not None and line.sha256 == own_hash(line) and not (isinstance(line, Entry) and key_fault(line))
    }
    # A signature for other figures than those published goes too.
    published = Record(list(kept.values())).published
    for digest, line in list(kept.items()):
        if (
            isinstance(line, Entry)
            and (known := published.get(line.link.place))
            and known.sha256 not in ("", line.link.sha256)
        ):
            del kept[digest]
    if record is not None and len(kept) == len(lines):
        return record, False, 0
    return Record(list(kept.values())), True, len(lines) - len(kept)


def _damage(version: Version) -> Message | None:
    """A file that cannot be opened just now is no proof of damage."""
    for fault in own_faults(version, strays=False):
        said = Message("custodia.falla_en", archivo=fault.place.relative_to(version.path), causa=fault.cause)
        if fault.cause.code == "auditoria.archivo_ilegible":
            raise version.damaged(said)
        return said
    return None


def _links(version: Version) -> list[Link]:
    return [link for link in (version.manifest.prior, version.manifest.replaces) if link]


def _unknown(place: Place) -> Link:
    return Link(tipo=place[0], periodo=place[1], version=place[2], sha256="")
