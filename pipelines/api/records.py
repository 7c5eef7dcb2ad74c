"""What the methods of `Home` return. Fields are named as the keys of `--json`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeVar, overload

from calce.core.errors import Problem
from calce.core.messages import Message

if TYPE_CHECKING:
    import pandas as pd

    from calce.reports.statement import Statement

# Marks a field that `--json` does not print.
EXTRA = {"json": False}

Row = dict[str, Any]


class Record:
    def json(self) -> dict[str, Any]:
        """What `--json` prints."""
        printed = [item.name for item in fields(self) if item.metadata.get("json", True)]  # type: ignore[arg-type]
        return {name: _plain(getattr(self, name)) for name in printed}


def _plain(value: object) -> Any:
    if isinstance(value, Record):
        return value.json()
    if isinstance(value, Problem):
        return {"codigo": value.codigo, "texto": value.texto}
    if isinstance(value, Mapping):
        return {name: _plain(item) for name, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, Decimal):
        return float(value)
    return value if value is None or isinstance(value, str | int | float) else str(value)


def _lines(head: object, *parts: Iterable[object]) -> str:
    return "\n  ".join(map(str, [head, *(line for part in parts for line in part)]))


def _warned(warnings: Iterable[Problem]) -> list[str]:
    return [f"[{warning.codigo}] {warning.texto}" for warning in warnings]


Item = TypeVar("Item", bound=Record)


@dataclass(frozen=True, repr=False)
class Listing(Sequence[Item]):
    """A sequence of records. `avisos` says if their version has been replaced or is stale."""

    items: Sequence[Item]
    avisos: Sequence[Problem] = ()

    @overload
    def __getitem__(self, place: int) -> Item: ...
    @overload
    def __getitem__(self, place: slice) -> Sequence[Item]: ...
    def __getitem__(self, place: int | slice) -> Item | Sequence[Item]:
        return self.items[place]

    def __len__(self) -> int:
        return len(self.items)

    def frame(self) -> "pd.DataFrame":
        """A row for each record, and a column for each key of `--json`."""
        import pandas as pd

        return pd.DataFrame([item.json() for item in self.items])

    def __repr__(self) -> str:
        return "\n".join([*map(repr, self.items), *_warned(self.avisos)])

    def _repr_html_(self) -> str:
        from html import escape

        return self.frame().to_html() + "".join(f"<p>{escape(line)}</p>" for line in _warned(self.avisos))


@dataclass(frozen=True)
class VersionId(Record):
    tipo: str
    periodo: str
    version: int

    @property
    def id(self) -> "VersionId":
        return VersionId(self.tipo, self.periodo, self.version)

    @property
    def name(self) -> str:
        """Such as `aseguradora 2025Q1 v2`."""
        return f"{self.tipo} {self.periodo} v{self.version}"

    @property
    def reference(self) -> str:
        """Such as `2025Q1v2`, which any method takes as its `periodo`."""
        return f"{self.periodo}v{self.version}"


@dataclass(frozen=True)
class Link(VersionId):
    """A version, pinned by the hash of its manifest."""

    sha256: str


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
        return _lines(self.title, table, _warned(self.avisos), [Message("orden.informe", ruta=self.informe)])


@dataclass(frozen=True, repr=False)
class Check(Record):
    """A feed that was not refused."""

    tipo: str
    periodo: str
    valido: bool
    avisos: list[Problem]

    def json(self) -> dict[str, Any]:
        return super().json() | {
            "avisos": [warning.texto for warning in self.avisos],
            "codigos": [warning.codigo for warning in self.avisos],
        }

    @property
    def title(self) -> Message:
        return Message("orden.entrega_valida", tipo=self.tipo, periodo=self.periodo)

    def __repr__(self) -> str:
        return _lines(self.title, _warned(self.avisos))


@dataclass(frozen=True)
class Signature(Record):
    rol: str | None
    nombre: str | None
    usuario: str
    fecha: str
    nota: str | None


@dataclass(frozen=True)
class Signed(Signature, VersionId):
    """`sha256` is the hash of the manifest, and `registro` that of the register's new line."""

    sha256: str
    registro: str
    informe: Path = field(metadata=EXTRA)


@dataclass(frozen=True)
class Published(VersionId):
    """A line of the history. `estado` is `current`, `stale` or `replaced`; `anterior` is what it was built on."""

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
        return self.id.json() | _plain(self.datos | self.tablas)  # type: ignore[no-any-return]

    def __repr__(self) -> str:
        facts = [f"{name} = {value}" for name, value in self.datos.items()]
        tables = [f"tablas[{name!r}]: {Message('orden.filas', n=len(rows))}" for name, rows in self.tablas.items()]
        return _lines(self.statement.title, facts, tables, self.statement.notes, _warned(self.avisos))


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


@dataclass(frozen=True)
class Change(Record):
    """None stands for a side that lacks it."""

    antes: Any
    despues: Any


@dataclass(frozen=True)
class RowChange(Record):
    """A row that came (`antes` is None), went (`despues` is None), or changed; then only in the cells that did."""

    clave: Row
    antes: Row | None
    despues: Row | None


@dataclass(frozen=True)
class TableChange(Record):
    """`extension` has the first and the last new date of a series that did nothing but go on."""

    altas: int
    bajas: int
    modificadas: int
    filas: list[RowChange] = field(repr=False)
    extension: tuple[date, date] | None = field(default=None, repr=False, metadata=EXTRA)


@dataclass(frozen=True, repr=False)
class Comparison(Record):
    """`origen` covers the rule set, the code and the prior close. `salidas` names the other tables that differ."""

    antes: VersionId
    despues: VersionId
    resultados: dict[str, Change]
    parametros: dict[str, Change]
    origen: dict[str, Change]
    archivos: dict[str, Change]
    lineas: dict[str, list[str]]
    tablas: dict[str, TableChange]
    salidas: list[str]

    @property
    def title(self) -> str:
        return f"{self.antes.name} → {self.despues.name}"

    def __repr__(self) -> str:
        changes = [*self.resultados.items(), *self.parametros.items(), *self.origen.items()]
        values = [f"{name}: {change.antes} → {change.despues}" for name, change in changes]
        return _lines(self.title, values, self.archivos, [f"{name}: {rows}" for name, rows in self.tablas.items()])


@dataclass(frozen=True)
class Fault(Record):
    ruta: Path
    causa: str

    def __str__(self) -> str:
        return f"{self.ruta}: {self.causa}"


@dataclass(frozen=True)
class Verified(VersionId):
    """`recalculo` is None unless it was closed again."""

    valido: bool
    fallas: list[Fault]
    recalculo: Literal["identical", "equal", "different"] | None
    diferencias: list[str]

    @property
    def title(self) -> Message:
        outcome = {
            None: Message("orden.intacta"),
            "identical": Message("orden.recalculo_identico"),
            "equal": Message("orden.recalculo_igual"),
            "different": Message("orden.recalculo_distinto"),
        }[self.recalculo]
        return Message("orden.veredicto", version=self.name, estado=Message("orden.danada") if self.fallas else outcome)


@dataclass(frozen=True)
class Register(Record):
    """`registro` is the hash of the register's last line. `exportacion` is the version, if the home is an export."""

    registro: str | None
    exportacion: Link | None
    valido: bool
    fallas: list[Fault]


@dataclass(frozen=True, repr=False)
class Verification:
    """True when all is intact. `fallas` has every fault, and one for each version that does not recompute."""

    versiones: list[Verified]
    registro: Register
    fallas: list[Fault]

    @property
    def valido(self) -> bool:
        return not self.fallas

    def __bool__(self) -> bool:
        return self.valido

    def __repr__(self) -> str:
        head = Message("orden.fallas", n=len(self.fallas)) if self.fallas else Message("orden.todo_intacto")
        return _lines(head, [version.title for version in self.versiones], self.fallas)


@dataclass(frozen=True)
class Report(VersionId):
    html: Path
    xlsx: Path
    avisos: list[Problem] = field(metadata=EXTRA)


@dataclass(frozen=True)
class Export(VersionId):
    """`cadena` has the versions that it holds, oldest first."""

    ruta: Path
    sha256: str
    cadena: list[VersionId]
    avisos: list[Problem] = field(metadata=EXTRA)
