"""What `diff` returns."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

from calce.pipelines.api.records.base import EXTRA, Record, Row, VersionId, indented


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
        return indented(self.title, values, self.archivos, [f"{name}: {rows}" for name, rows in self.tablas.items()])
