"""What `explain` and `lineage` return."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from calce.core.errors import Problem
from calce.core.messages import Message
from calce.pipelines.api.records.base import EXTRA, Listing, Record, Row, VersionId, indented, plain, warned

if TYPE_CHECKING:
    from calce.reports.statement import Statement


@dataclass(frozen=True)
class Result(VersionId):
    concepto: str
    valor: float
    etiqueta: str


@dataclass(frozen=True)
class Figure(VersionId):
    """A line of a figure's tree. `resto` is why its inputs do not follow: they were `shown`, or lie `deeper`.

    `last` says, of it and of each of its ancestors below the root, whether it is the last child.
    """

    concepto: str
    valor: float
    formula: str | None
    fundamento: str
    nivel: int
    resto: Literal["shown", "deeper"] | None
    last: tuple[bool, ...] = field(metadata=EXTRA, repr=False)


@dataclass(frozen=True, repr=False)
class Working(VersionId):
    """One policy's or employee's facts, and the rows of each table of its calculation."""

    datos: Row
    tablas: dict[str, list[Row]]
    avisos: list[Problem] = field(metadata=EXTRA)
    statement: "Statement" = field(metadata=EXTRA)

    def json(self) -> dict[str, Any]:
        return self.id.json() | plain(self.datos | self.tablas)  # type: ignore[no-any-return]

    def __repr__(self) -> str:
        facts = [f"{name} = {value}" for name, value in self.datos.items()]
        tables = [f"tablas[{name!r}]: {Message('orden.filas', n=len(rows))}" for name, rows in self.tablas.items()]
        return indented(self.statement.title, facts, tables, self.statement.notes, warned(self.avisos))


@dataclass(frozen=True)
class Origin(Record):
    """The query by which `extract` wrote a file, and the period's values for its parameters."""

    consulta: str
    filas: int | None
    segundos: float | None
    periodo: str
    fecha: str
    motor: str
    conexion: str
    zona_horaria: str | None
    parametros: dict[str, str]


@dataclass(frozen=True)
class Source(VersionId):
    """What a table rests on: `clase` is `tabla`, `archivo` or `cierre`. The rest is as in a `Figure`.

    A file of settings, on which any table may rest, is outside the tree and has no `last`.
    """

    nombre: str
    sha256: str
    clase: Literal["tabla", "archivo", "cierre"]
    columna: str | None = None
    filas: int | None = None
    paso: str | None = None
    data_version: str | None = field(default=None, repr=False)
    nivel: int | None = None
    extraccion: Origin | None = field(default=None, repr=False)
    resto: Literal["shown", "deeper"] | None = field(default=None, metadata=EXTRA, repr=False)
    last: tuple[bool, ...] | None = field(default=None, metadata=EXTRA, repr=False)

    def json(self) -> dict[str, Any]:
        of_tables = ("columna", "filas", "paso", "data_version")
        absent = {"tabla": (), "archivo": of_tables, "cierre": (*of_tables, "nivel")}[self.clase]
        absent = (*absent, "extraccion") if self.extraccion is None else absent
        return {name: value for name, value in super().json().items() if name not in absent}


@dataclass(frozen=True, repr=False, kw_only=True)
class Lineage(Listing[Source]):
    """`calce` and `codigo` are the release that closed it and the hash of that release's code."""

    calce: str
    codigo: str
