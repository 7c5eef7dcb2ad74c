"""A home and its published versions. Reading takes no lock: a version appears whole and never changes."""

import json
import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from calce.core.errors import CalceError, refusal
from calce.core.messages import Message
from calce.core.periods import Period
from calce.data_contracts import feed_tipo
from calce.rules.edition import Edition, first_edition
from calce.store.files import sha256
from calce.store.manifest import FORMAT_VERSION, FileRecord, Link, Manifest

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa

MANIFEST = "manifest.json"
SEAL = "manifest.sha256"
INPUTS = "entradas"
EDITION = "reglas.zip"


@dataclass(frozen=True)
class Version:
    """One published folder. Whatever is read from it is first checked against its hash."""

    tipo: str
    periodo: str
    number: int
    path: Path

    def __str__(self) -> str:
        return f"{self.tipo} {self.periodo} v{self.number}"

    @property
    def period(self) -> Period:
        return Period.parse(self.periodo)

    @property
    def inputs(self) -> Path:
        """The feed, byte for byte as it was closed."""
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

    def arrow(self, table: str) -> "pa.Table":
        import pyarrow.parquet as pq

        return pq.ParquetFile(self.file(table)).read().drop_columns(["periodo"])

    def read(self, table: str) -> "pd.DataFrame":
        from calce.store.frames import to_frame

        return to_frame(self.arrow(table))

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

    def folder(self, tipo: str, periodo: str, number: int) -> Path:
        return self.closes / tipo / periodo / f"v{number}"

    def versions(self, tipo: str | None = None, periodo: str | None = None) -> list[Version]:
        """Every version, by `tipo`, period and number."""
        found = [
            Version(path.parent.parent.name, path.parent.name, int(path.name[1:]), path)
            for path in self.closes.glob(f"{tipo or '*'}/{periodo or '[0-9]*'}/v*")
            if path.name[1:].isdecimal() and path.is_dir()
        ]
        return sorted(found, key=lambda version: (version.tipo, version.periodo, version.number))

    def current(self, tipo: str | None = None) -> list[Version]:
        """The latest version of each period."""
        return list({(version.tipo, version.periodo): version for version in self.versions(tipo)}.values())

    def latest(self, tipo: str, periodo: str) -> Version | None:
        return next(reversed(self.versions(tipo, periodo)), None)

    def follow(self, link: Link) -> Version:
        path = self.folder(link.tipo, link.periodo, link.version)
        version = Version(link.tipo, link.periodo, link.version, path)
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
