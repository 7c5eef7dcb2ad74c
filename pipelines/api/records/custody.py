"""A repair and a backup."""

from dataclasses import dataclass, field
from pathlib import Path

from calce.core.errors import Problem
from calce.pipelines.api.records.base import Record, VersionId


@dataclass(frozen=True)
class Repair(Record):
    """`registradas` were entered as found, and `perdidas` given up. `registro` is the hash of its line."""

    fecha: str
    usuario: str
    motivo: str
    registradas: list[VersionId]
    perdidas: list[VersionId]
    lineas_descartadas: int
    firmas_en_duda: bool
    apartados: list[str]
    registro: str
    aviso: Problem = field(repr=False)


@dataclass(frozen=True)
class Backup(Record):
    """It holds so many `versiones`, of which this run brought the `copiadas`. `registro` is its last line's hash."""

    ruta: Path
    versiones: int
    copiadas: list[VersionId]
    registro: str
    avisos: list[Problem]
