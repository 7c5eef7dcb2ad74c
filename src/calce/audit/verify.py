"""Checking every stored byte against its hash, every link between versions and the register, and every key."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from pydantic import BaseModel

from calce.audit.keys import invalid, key_fault
from calce.core.errors import CalceError, system_cause
from calce.core.messages import Message
from calce.store.files import sha256
from calce.store.home import EXPORT, MANIFEST, SEAL, Home, Version, seal
from calce.store.manifest import Link, Place
from calce.store.record import REGISTER, DamagedRegister, Record

if TYPE_CHECKING:
    from calce.audit.certificates import Certificate

SUMS = "SHA256SUMS"


class Export(BaseModel):
    """Marks a home as an export: it holds `version` and its chain, and no other version of its register."""

    version: Link
    at: str
    user: str


@dataclass(frozen=True)
class Fault:
    place: Path
    cause: Message

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}"


@dataclass(frozen=True)
class Verdict:
    """`record` is empty if the register cannot be read."""

    versions: dict[Version, list[Fault]]
    register: list[Fault]
    record: Record
    export: Export | None

    @property
    def faults(self) -> list[Fault]:
        return [*(fault for faults in self.versions.values() for fault in faults), *self.register]


def verify(
    home: Home,
    only: Version | None = None,
    expected: str | None = None,
    trusted: Sequence["Certificate"] | None = None,
    hashed: Collection[Place] = (),
) -> Verdict:
    """The whole home, or `only` one version and its chain. `expected` is a hash that the register must hold.

    Each key must come from one of the `trusted`, if they are given. The files of the `hashed` have just been checked.
    """
    waiting = [only.place] if only else home.folders()
    export, faults = _export(home)
    try:
        record, readable = home.record, True
    except DamagedRegister as fault:
        record, readable = Record(), False
        faults.append(Fault(home.root / REGISTER, Message("auditoria.registro_danado", causa=fault.cause)))
    checked: dict[Version, list[Fault]] = {}
    while waiting:
        version = home.version(waiting.pop())
        if version in checked or version.place in record.announced:
            continue
        found = checked[version] = list(_manifest_faults(version))
        if not found:
            found += () if version.place in hashed else _file_faults(version, strays=True)
            found += _link_faults(home, version, record, whole=export is None)
            found += _register_faults(home, version, record, trusted) if readable else ()
            prior = version.manifest.prior
            waiting += [prior.place] if prior and home.holds(prior.place) else []
    links = [export.version] if export else [*record.published.values(), *(entry.link for entry in record.entries)]
    for place in dict.fromkeys(link.place for link in links):
        if not home.holds(place) and place not in record.lost and (only is None or place[:2] == only.place[:2]):
            faults.append(Fault(home.folder(*place), Message("auditoria.publicada_falta")))
    if expected and expected not in {each.sha256 for each in (*record.lines, *record.published.values())}:
        faults.append(Fault(home.root / REGISTER, Message("auditoria.huella_ausente", huella=expected)))
    ordered = sorted(checked, key=lambda version: version.place)
    return Verdict({version: checked[version] for version in ordered}, faults, record, export)


def own_faults(version: Version, strays: bool = True) -> list[Fault]:
    """Those that show in its folder alone."""
    return list(_manifest_faults(version)) or list(_file_faults(version, strays))


def require_sound(home: Home, version: Version) -> None:
    if faults := verify(home, version).faults:
        raise CalceError(Message("auditoria.no_verifica", version=version, ruta=faults[0].place, causa=faults[0].cause))


def _manifest_faults(version: Version) -> Iterator[Fault]:
    path, sealed = version.path / MANIFEST, version.path / SEAL
    if absent := [file for file in (path, sealed) if not file.is_file()]:
        yield from (Fault(file, Message("auditoria.falta")) for file in absent)
    elif sealed.read_bytes() != seal(sha256(path)):
        yield Fault(path, Message("auditoria.sello_distinto", sello=SEAL))
    else:
        try:
            manifest = version.manifest
        except (ValueError, KeyError, TypeError):
            yield Fault(path, Message("auditoria.manifiesto_ilegible"))
            return
        if (manifest.tipo, manifest.periodo, manifest.version) != (version.tipo, version.periodo, version.number):
            yield Fault(
                path,
                Message(
                    "auditoria.manifiesto_ajeno", version=f"{manifest.tipo} {manifest.periodo} v{manifest.version}"
                ),
            )


def _file_faults(version: Version, strays: bool) -> Iterator[Fault]:
    yield from _against(version.path, {name: record.sha256 for name, record in version.contents.items()})
    for name in version.strays() if strays else ():
        yield Fault(version.path / name, Message("auditoria.archivo_agregado"))


def _against(folder: Path, hashes: Mapping[str, str]) -> Iterator[Fault]:
    for name, expected in hashes.items():
        path = folder / name
        try:
            if sha256(path) != expected:
                yield Fault(path, Message("auditoria.archivo_cambiado"))
        except FileNotFoundError:
            yield Fault(path, Message("auditoria.falta"))
        except OSError as fault:
            yield Fault(path, Message("auditoria.archivo_ilegible", causa=system_cause(fault)))


def _link_faults(home: Home, version: Version, record: Record, whole: bool) -> Iterator[Fault]:
    """An export leaves out the versions that were replaced."""
    manifest = version.manifest
    for link, verb in (
        (manifest.prior, Message("auditoria.parte_de")),
        (manifest.replaces if whole else None, Message("auditoria.sustituye")),
    ):
        if link is None or (link.place in record.lost and not (link.sha256 and home.holds(link.place))):
            continue
        path = home.folder(*link.place) / MANIFEST
        if not path.is_file():
            yield Fault(path, Message("auditoria.enlace_falta", version=version, relacion=verb))
        elif sha256(path) != link.sha256:
            yield Fault(path, Message("auditoria.enlace_distinto", version=version, relacion=verb))


def _register_faults(
    home: Home, version: Version, record: Record, trusted: Sequence["Certificate"] | None
) -> Iterator[Fault]:
    published = record.published.get(version.place)
    signatures = [entry for entry in record.entries if entry.kind == "firma" and entry.link.place == version.place]
    if published is None:
        yield Fault(home.root / REGISTER, Message("auditoria.sin_registrar", version=version))
    elif published != version.link:
        yield Fault(version.path / MANIFEST, Message("auditoria.no_es_el_publicado"))
    if any(entry.link != version.link for entry in signatures):
        yield Fault(version.path / MANIFEST, Message("auditoria.no_es_el_firmado"))
    for entry in signatures:
        if cause := key_fault(entry, trusted):
            yield Fault(home.root / REGISTER, invalid(entry, cause))


def _export(home: Home) -> tuple[Export | None, list[Fault]]:
    marker, sums = home.root / EXPORT, home.root / SUMS
    if not marker.exists():
        return None, []
    try:
        export = Export.model_validate_json(marker.read_bytes())
    except ValueError:
        return None, [Fault(marker, Message("auditoria.exportacion_ilegible"))]
    if not sums.is_file():
        return export, [Fault(sums, Message("auditoria.falta"))]
    pairs = (line.partition("  ") for line in sums.read_text(encoding="utf-8", errors="replace").splitlines())
    # Versions answer to their manifests, and the register to its own chain, which a signature may extend.
    kept = (f"{home.closes.name}/", REGISTER)
    return export, list(_against(home.root, {name: value for value, _, name in pairs if not name.startswith(kept)}))
