"""A home and its published versions. Reading takes no lock: a version appears whole and never changes."""

import json
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from calce.core.errors import CalceError, refusal
from calce.core.mapper import LOCAL
from calce.core.messages import Message
from calce.core.periods import Period
from calce.data_contracts import feed_tipo
from calce.rules.edition import Edition, first_edition
from calce.store.files import files_under, sha256
from calce.store.manifest import FORMAT_VERSION, FileRecord, Link, Manifest, Place
from calce.store.record import REGISTER, Record, read_record

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa

MANIFEST = "manifest.json"
SEAL = "manifest.sha256"
INPUTS = "entradas"
EDITION = "reglas.zip"
EXPORT = "exportacion.json"

_LITTER = {".DS_Store", "Thumbs.db", "desktop.ini"}


@dataclass(frozen=True)
class Version:
    """One published folder. Whatever is read from it is first checked against its hash.

    `registered` is the hash that the register has for its manifest.
    """

    tipo: str
    periodo: str
    number: int
    path: Path
    registered: str | None = field(default=None, compare=False)

    def __str__(self) -> str:
        return f"{self.tipo} {self.periodo} v{self.number}"

    @property
    def period(self) -> Period:
        return Period.parse(self.periodo)

    @property
    def place(self) -> Place:
        return self.tipo, self.periodo, self.number

    @cached_property
    def inputs(self) -> Path:
        """The feed, byte for byte as it was closed."""
        for name in self.manifest.inputs:
            self.input(name)
        for name in self.strays():
            if name.startswith(f"{INPUTS}/"):
                raise self.damaged(Message("custodia.archivo_de_mas", archivo=name))
        return self.path / INPUTS

    @cached_property
    def sha256(self) -> str:
        """The manifest's hash, which stands for the whole version."""
        try:
            found, sealed = sha256(self.path / MANIFEST), (self.path / SEAL).read_bytes()
        except FileNotFoundError as fault:
            raise self.damaged(Message("almacen.archivo_falta", archivo=Path(fault.filename).name)) from None
        if sealed != seal(found):
            raise self.damaged(Message("almacen.sello_distinto", archivo=MANIFEST, sello=SEAL))
        if self.registered not in (None, found):
            raise self.damaged(Message("custodia.manifiesto_contradicho", archivo=MANIFEST, registro=REGISTER))
        return found

    @cached_property
    def manifest(self) -> Manifest:
        _ = self.sha256
        document = json.loads((self.path / MANIFEST).read_bytes())
        if document["format_version"] > FORMAT_VERSION:
            raise CalceError(Message("almacen.formato_posterior", version=self))
        return Manifest.model_validate(document)

    @cached_property
    def edition(self) -> Edition:
        """The built-in parameters, series and tables that it was closed on."""
        record = self.manifest.edition
        return first_edition() if record is None else Edition.unpacked(self._checked(EDITION, record).read_bytes())

    @property
    def link(self) -> Link:
        return Link(tipo=self.tipo, periodo=self.periodo, version=self.number, sha256=self.sha256)

    @property
    def is_study(self) -> bool:
        """Whether it is made on its own period's close. Such a version follows the one before, and replaces none."""
        return self.manifest.prior is not None and self.manifest.prior.periodo == self.periodo

    @property
    def contents(self) -> dict[str, FileRecord]:
        """Each file that the manifest lists, by its path in the folder."""
        manifest = self.manifest
        return {
            **{f"{name}.parquet": record for name, record in manifest.tables.items()},
            **{f"{INPUTS}/{name}": record for name, record in manifest.inputs.items()},
            **({EDITION: manifest.edition} if manifest.edition else {}),
        }

    def strays(self) -> list[str]:
        """Files that were added, less what Excel and the desktop leave behind when someone only looks."""
        known = {*self.contents, MANIFEST, SEAL}
        found = files_under(self.path).items()
        return [name for name, path in found if not (name in known or path.name in _LITTER or path.name[:2] == "~$")]

    def require_tables_intact(self) -> None:
        LOCAL(self.file, list(self.manifest.tables))

    def has(self, table: str) -> bool:
        return table in self.manifest.tables

    def file(self, table: str) -> Path:
        if not self.has(table):
            raise CalceError(Message("almacen.sin_tabla", version=self, tabla=table))
        return self._checked(f"{table}.parquet", self.manifest.tables[table])

    def input(self, name: str) -> Path:
        """One file of the feed."""
        return self._checked(f"{INPUTS}/{name}", self.manifest.inputs[name])

    def _checked(self, name: str, record: FileRecord) -> Path:
        path = self.path / name
        if not path.exists():
            raise self.damaged(Message("almacen.archivo_falta", archivo=name))
        if sha256(path) != record.sha256:
            raise self.damaged(Message("almacen.archivo_cambiado", archivo=name))
        return path

    def arrow(self, table: str, columns: Sequence[str] | None = None) -> "pa.Table":
        import pyarrow.parquet as pq

        file = pq.ParquetFile(self.file(table))
        return file.read(columns) if columns else file.read().drop_columns(["periodo"])

    def read(self, table: str, columns: Sequence[str] | None = None) -> "pd.DataFrame":
        from calce.store.frames import to_frame

        return to_frame(self.arrow(table, columns))

    def results(self) -> dict[str, float]:
        rows = self.arrow("resultados").to_pylist()
        return {row["concepto"]: float(row["valor"]) for row in rows}

    def damaged(self, cause: Message) -> CalceError:
        return CalceError(Message("almacen.version_danada", version=self, causa=cause, ruta=self.path))


def seal(manifest_hash: str) -> bytes:
    """The content of `manifest.sha256`, in the form that `sha256sum -c` reads."""
    return f"{manifest_hash}  {MANIFEST}\n".encode()


@dataclass(frozen=True)
class Home:
    """One company's history."""

    root: Path

    @classmethod
    def at(cls, path: Path | str | None = None) -> "Home":
        return cls(Path(path or os.environ.get("CALCE_HOME") or "calce-home").expanduser().resolve())

    @property
    def closes(self) -> Path:
        return self.root / "cierres"

    @property
    def inbox(self) -> Path:
        return self.root / "inbox"

    @property
    def work(self) -> Path:
        return self.root / "trabajo"

    @property
    def reports(self) -> Path:
        return self.root / "informes"

    @property
    def rejects(self) -> Path:
        return self.root / "rechazos"

    @property
    def aside(self) -> Path:
        """What a repair or a backup found damaged, and moved out of the way."""
        return self.root / "apartados"

    @property
    def is_export(self) -> bool:
        """An export has the whole register, and only some of its versions."""
        return (self.root / EXPORT).exists()

    @property
    def record(self) -> Record:
        return read_record(self.root, self.holds)

    def holds(self, place: Place) -> bool:
        return self.folder(*place).is_dir()

    def version(self, place: Place, registered: str | None = None) -> Version:
        return Version(*place, self.folder(*place), registered)

    def folder(self, tipo: str, periodo: str, number: int) -> Path:
        return self.closes / tipo / periodo / f"v{number}"

    def folders(self, tipo: str | None = None, periodo: str | None = None) -> list[Place]:
        """The versions on the disk, whatever the register says."""
        paths = self.closes.glob(f"{tipo or '*'}/{periodo or '[0-9]*'}/v*")
        numbered = (path for path in paths if path.name[1:].isdecimal() and path.is_dir())
        return sorted((path.parent.parent.name, path.parent.name, int(path.name[1:])) for path in numbered)

    def versions(self, tipo: str | None = None, periodo: str | None = None) -> list[Version]:
        """Every version, by `tipo`, period and number. Raises if the disk and the register disagree on them."""
        # Folders first: a writer announces one before it appears.
        present = set(self.folders(tipo, periodo))
        return self._borne_out(present, self.record, tipo, periodo)

    def snapshot(self) -> "Listed":
        present, record = set(self.folders()), self.record
        return Listed(self.root, tuple(self._borne_out(present, record, None, None)), record)

    def _borne_out(self, present: set[Place], record: Record, tipo: str | None, periodo: str | None) -> list[Version]:
        for place in sorted(present - record.published.keys() - record.announced):
            if self.holds(place):
                ruta = self.root / REGISTER
                raise CalceError(Message("custodia.version_sin_registrar", version=self.version(place), ruta=ruta))
        found = []
        for place, link in sorted(record.published.items()):
            if tipo in (None, place[0]) and periodo in (None, place[1]):
                if place in present or self.holds(place):
                    found.append(self.version(place, link.sha256))
                elif place not in record.lost and not self.is_export:
                    raise CalceError(Message("almacen.version_perdida", version=link.name))
        return found

    def vacant(self) -> list[Link]:
        """Each period's last version, where it is lost. The one that it replaced does not come back into force."""
        record = self.record
        last = (place for place in sorted(record.lost) if place[2] == record.last_number(*place[:2]))
        return [record.published[place] for place in last if not self.holds(place)]

    def current(self, tipo: str | None = None) -> list[Version]:
        """The latest version of each period."""
        return self._in_force(self.versions(tipo))

    def latest(self, tipo: str, periodo: str) -> Version | None:
        return next(iter(self._in_force(self.versions(tipo, periodo))), None)

    def _in_force(self, versions: list[Version]) -> list[Version]:
        vacant = {link.place[:2] for link in self.vacant()}
        last = {version.place[:2]: version for version in versions}
        return [version for period, version in last.items() if period not in vacant]

    def require_whole(self) -> None:
        """Before anything is added: every version is there, with the manifest that the register knows."""
        for version in self.versions():
            _ = version.sha256
        record = self.record
        for place, link in record.published.items():
            if place not in record.lost and not self.holds(place):
                raise CalceError(Message("custodia.es_exportacion", ruta=self.root, version=link.name))

    def follow(self, link: Link) -> Version:
        version = self.version(link.place)
        if not self.holds(link.place) and link.place in self.record.lost:
            raise CalceError(Message("custodia.parte_de_perdida", version=version))
        if version.sha256 != link.sha256:
            raise CalceError(Message("almacen.enlace_roto", version=version))
        return version

    def ending_before(self, tipo: str, period: Period) -> Version | None:
        """The latest version of the period that ends the day before `period` starts. A year beats its Q4."""
        closes = self.current(feed_tipo(tipo))
        return next((version for version in closes if version.period.end == period.opening), None)

    def predecessor(self, tipo: str, period: Period) -> Version | None:
        """The close that `period` opens from; None for a first close. A gap in the history is refused."""
        found = self.ending_before(tipo, period)
        earlier = [version for version in self.current(feed_tipo(tipo)) if version.period.end < period.opening]
        for lost in self.vacant() if found is None else ():
            if lost.tipo == feed_tipo(tipo) and Period.parse(lost.periodo).end == period.opening:
                raise refusal(Message("custodia.parte_de_perdida", version=lost.name))
        if found is None and earlier:
            raise refusal(
                Message("almacen.anterior_sin_cerrar", anterior=period.previous, ultimo=earlier[-1].periodo),
                file="cierre.yaml",
                column="periodo",
                value=period,
            )
        return found

    def is_stale(self, version: Version) -> bool:
        """Whether `version` rests, at any depth, on something other than the latest close before it."""
        while True:
            prior = version.manifest.prior
            if prior is None:
                return self.ending_before(version.tipo, version.period) is not None
            latest = self.latest(prior.tipo, prior.periodo)
            if latest is None or latest.number != prior.version:
                return True
            version = latest


@dataclass(frozen=True)
class Listed(Home):
    """A home as it was at one moment, so that each manifest is read once."""

    listed: tuple[Version, ...]
    known: Record

    @property
    def record(self) -> Record:
        return self.known

    def snapshot(self) -> "Listed":
        return self

    def versions(self, tipo: str | None = None, periodo: str | None = None) -> list[Version]:
        if tipo and periodo:
            return list(self._by_period.get((tipo, periodo), ()))
        return [item for item in self.listed if tipo in (None, item.tipo) and periodo in (None, item.periodo)]

    @cached_property
    def _by_period(self) -> dict[tuple[str, str], list[Version]]:
        return {period: list(items) for period, items in groupby(self.listed, lambda item: item.place[:2])}
