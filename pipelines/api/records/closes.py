"""What a close and a check return."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from calce.core.errors import Problem
from calce.core.messages import Message
from calce.pipelines.api.records.base import EXTRA, Record, VersionId, indented, warned
from calce.pipelines.api.records.controls import Control


@dataclass(frozen=True, repr=False)
class Close(VersionId):
    """`resultados` is in the report's order, and `avisos` worst first. `nueva` is false if nothing had changed."""

    resultados: dict[str, float]
    avisos: list[Problem]
    nueva: bool = field(metadata=EXTRA)
    informe: Path = field(metadata=EXTRA)
    etiquetas: dict[str, str] = field(metadata=EXTRA)
    entidad: str = field(metadata=EXTRA)
    reglas: str = field(metadata=EXTRA)
    sintetico: bool = field(metadata=EXTRA)
    controles: list[Control] = field(default_factory=list, metadata=EXTRA)

    @property
    def title(self) -> Message:
        entity = Message("orden.entidad_sintetica", entidad=self.entidad) if self.sintetico else self.entidad
        status = Message("orden.publicada") if self.nueva else Message("orden.sin_cambios")
        return Message(
            "orden.titulo_cierre",
            entidad=entity,
            periodo=self.periodo,
            version=self.version,
            reglas=self.reglas,
            estado=status,
        )

    def figures(self) -> list[tuple[str, str, str]]:
        """Each result's label, key and written value."""
        from calce.kinds import KINDS

        kind = KINDS[self.tipo]

        def written(name: str, value: float) -> str:
            concept = name.partition(".")[0]
            return format(value, "z.2%" if concept in kind.rates else "z,.0f" if concept in kind.counts else "z,.2f")

        return [(self.etiquetas[name], name, written(name, value)) for name, value in self.resultados.items()]

    def __repr__(self) -> str:
        rows = self.figures()
        label, name, value = (max(map(len, column)) for column in zip(("", "", ""), *rows, strict=True))
        table = [f"{row[0]:<{label}}  {row[1]:<{name}}  {row[2]:>{value}}" for row in rows]
        return indented(self.title, table, warned(self.avisos), [Message("orden.informe", ruta=self.informe)])


@dataclass(frozen=True, repr=False)
class Check(Record):
    """A feed that was not refused."""

    tipo: str
    periodo: str
    valido: bool
    avisos: list[Problem]
    controles: list[Control] = field(default_factory=list, metadata=EXTRA)

    def json(self) -> dict[str, Any]:
        return super().json() | {
            "avisos": [warning.texto for warning in self.avisos],
            "codigos": [warning.codigo for warning in self.avisos],
        }

    @property
    def title(self) -> Message:
        return Message("orden.entrega_valida", tipo=self.tipo, periodo=self.periodo)

    def __repr__(self) -> str:
        return indented(self.title, warned(self.avisos))
