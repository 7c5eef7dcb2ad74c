"""Checking every stored byte against its hash, and every link between versions and the register."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from pydantic import BaseModel

from calce.core.errors import CalceError, system_cause
from calce.core.messages import Message
from calce.store.files import files_under, sha256
from calce.store.home import EDITION, INPUTS, MANIFEST, SEAL, Home, Version, seal
from calce.store.manifest import Link
from calce.store.register import REGISTER, DamagedRegister, Entry, entries

EXPORT, SUMS = "exportacion.json", "SHA256SUMS"
_LITTER = {".DS_Store", "Thumbs.db", "desktop.ini"}  # left by opening a folder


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
    """`head` is the hash of the register's last line, which stands for all before it."""

    versions: dict[Version, list[Fault]]
    register: list[Fault]
    head: str | None
    export: Export | None

    @property
    def faults(self) -> list[Fault]:
        return [*(fault for faults in self.versions.values() for fault in faults), *self.register]


def verify(home: Home, only: Version | None = None, expected: str | None = None) -> Verdict:
    """The whole home, or `only` one version and its chain. `expected` is a hash that the register must hold."""
    waiting = [only] if only else home.versions()
    export, faults = _export(home)
    register: list[Entry] | None = None
    try:
        register = entries(home)
    except DamagedRegister as fault:
        faults.append(Fault(home.root / REGISTER, Message("auditoria.registro_danado", causa=fault.cause)))
    checked: dict[Version, list[Fault]] = {}
    while waiting:
        version = waiting.pop()
        if version in checked:
            continue
        checked[version] = list(_manifest_faults(version))
        if not checked[version]:
            checked[version] += [*_file_faults(version), *_link_faults(home, version, whole=export is None)]
            checked[version] += [] if register is None else _register_faults(home, version, register)
            prior = version.manifest.prior
            waiting += [_at(home, prior)] if prior and _at(home, prior).path.is_dir() else []
    links = [export.version] if export else [entry.link for entry in register or ()]
    for path in dict.fromkeys(_at(home, link).path for link in links):
        if not path.is_dir() and (only is None or path.parent == only.path.parent):
            faults.append(Fault(path, Message("auditoria.publicada_falta")))
    if expected and not any(expected in (entry.sha256, entry.link.sha256) for entry in register or ()):
        faults.append(Fault(home.root / REGISTER, Message("auditoria.huella_ausente", huella=expected)))
    ordered = sorted(checked, key=lambda version: (version.tipo, version.periodo, version.number))
    head = register[-1].sha256 if register else None
    return Verdict({version: checked[version] for version in ordered}, faults, head, export)


def require_sound(home: Home, version: Version) -> None:
    if faults := verify(home, version).faults:
        raise CalceError(Message("auditoria.no_verifica", version=version, ruta=faults[0].place, causa=faults[0].cause))


def _at(home: Home, link: Link) -> Version:
    return Version(link.tipo, link.periodo, link.version, home.folder(link.tipo, link.periodo, link.version))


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


def _file_faults(version: Version) -> Iterator[Fault]:
    manifest = version.manifest
    hashes = {f"{name}.parquet": record.sha256 for name, record in manifest.tables.items()}
    hashes |= {f"{INPUTS}/{name}": record.sha256 for name, record in manifest.inputs.items()}
    hashes |= {EDITION: manifest.edition.sha256} if manifest.edition else {}
    yield from _against(version.path, hashes)
    for name, path in files_under(version.path).items():
        if name not in (*hashes, MANIFEST, SEAL) and path.name not in _LITTER:
            yield Fault(path, Message("auditoria.archivo_agregado"))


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


def _link_faults(home: Home, version: Version, whole: bool) -> Iterator[Fault]:
    """An export leaves out the versions that were replaced."""
    manifest = version.manifest
    for link, verb in (
        (manifest.prior, Message("auditoria.parte_de")),
        (manifest.replaces if whole else None, Message("auditoria.sustituye")),
    ):
        if link is None:
            continue
        path = _at(home, link).path / MANIFEST
        if not path.is_file():
            yield Fault(path, Message("auditoria.enlace_falta", version=version, relacion=verb))
        elif sha256(path) != link.sha256:
            yield Fault(path, Message("auditoria.enlace_distinto", version=version, relacion=verb))


def _register_faults(home: Home, version: Version, register: list[Entry]) -> list[Fault]:
    own = [entry for entry in register if _at(home, entry.link) == version]
    faults = [
        Fault(
            version.path / MANIFEST,
            Message("auditoria.no_es_el_firmado") if kind == "firma" else Message("auditoria.no_es_el_publicado"),
        )
        for kind in dict.fromkeys(entry.kind for entry in own if entry.link != version.link)
    ]
    # A close enters its version just after publishing it, and keeps its workspace until then.
    under_way = (home.work / f"{version.tipo}-{version.periodo}").is_dir()
    if not own and not under_way:
        cause = Message("auditoria.sin_registrar", version=version)
        faults.append(Fault(home.root / REGISTER, cause))
    return faults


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
