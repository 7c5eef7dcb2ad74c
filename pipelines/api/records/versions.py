"""A version in the history, and its signatures, report and export."""

from dataclasses import dataclass, field
from pathlib import Path

from calce.core.errors import Problem
from calce.pipelines.api.records.base import EXTRA, Link, Record, VersionId
from calce.pipelines.api.records.controls import Control


@dataclass(frozen=True)
class Certificate(Record):
    """`serie` is SAT's number of 20 digits, or another authority's in hexadecimal."""

    titular: str
    emisor: str
    serie: str
    desde: str
    hasta: str
    sha256: str


@dataclass(frozen=True)
class Signature(Record):
    """`certificado` is None if it was made with no key."""

    rol: str | None
    nombre: str | None
    usuario: str
    fecha: str
    nota: str | None
    certificado: Certificate | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Signed(Signature, VersionId):
    """`sha256` is the hash of the manifest, and `registro` that of the register's new line."""

    sha256: str
    registro: str
    informe: Path = field(metadata=EXTRA)
    avisos: list[Problem] = field(default_factory=list)
    controles: list[Control] = field(default_factory=list, metadata=EXTRA)


@dataclass(frozen=True)
class Published(VersionId):
    """A line of the history. `estado` is `current`, `stale` or `replaced`; `anterior` is what it was built on.

    `reparada` says that the home was repaired after it was published.
    """

    estado: str
    desactualizada: bool
    reglas: str
    fecha: str
    usuario: str
    motivo: str | None
    reexpresion: bool
    anterior: Link | None = field(repr=False)
    firmas: list[Signature]
    sha256: str = field(repr=False)
    entidad: str = field(metadata=EXTRA, repr=False)
    reparada: bool = False


@dataclass(frozen=True)
class Report(VersionId):
    html: Path
    xlsx: Path
    avisos: list[Problem] = field(metadata=EXTRA)


@dataclass(frozen=True)
class Statements(VersionId):
    """`archivos` has each employee's file."""

    carpeta: Path
    archivos: dict[str, Path] = field(repr=False)
    avisos: list[Problem] = field(metadata=EXTRA)


@dataclass(frozen=True)
class Export(VersionId):
    """`cadena` has the versions that it holds, oldest first."""

    ruta: Path
    sha256: str
    cadena: list[VersionId]
    avisos: list[Problem] = field(metadata=EXTRA)
