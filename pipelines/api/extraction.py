"""Filling a feed from a database."""

from dataclasses import dataclass
from pathlib import Path

from calce.core.errors import Invalid, Problem, refusal
from calce.core.messages import Message
from calce.core.names import shown
from calce.core.periods import Period
from calce.pipelines.api import arguments
from calce.pipelines.api.arguments import Progress, StrPath
from calce.pipelines.api.records.base import Record


@dataclass(frozen=True, repr=False)
class Extracted(Record):
    """`filas` counts each table. `nueva` is false if the folder already held this very feed, extracted at `fecha`."""

    periodo: str
    carpeta: Path
    nueva: bool
    fecha: str
    filas: dict[str, int]
    avisos: list[Problem]

    @property
    def title(self) -> Message:
        if self.nueva:
            return Message("extraccion.escrita", periodo=self.periodo, ruta=self.carpeta)
        return Message("extraccion.sin_cambios", periodo=self.periodo, ruta=self.carpeta, fecha=self.fecha)

    def __repr__(self) -> str:
        tables = [f"{table}: {Message('orden.filas', n=rows)}" for table, rows in self.filas.items()]
        return "\n  ".join(map(str, [self.title, *tables, *self.avisos]))


def period_named(periodo: object) -> Period:
    try:
        return Period.parse(arguments.text("periodo", periodo))
    except Invalid as fault:
        raise refusal(fault.message, column="periodo", value=shown(periodo)) from None


def extract(fuentes: StrPath, periodo: str | int, out: StrPath, *, progress: Progress | None = None) -> Extracted:
    """Run the queries of the YAML file `fuentes` for a period, and write its feed in the folder `out`, whole or not
    at all. Files of your own in that folder are left as they are."""
    from calce.intake.extraction import run

    period = period_named(periodo)
    sources, target = arguments.path("fuentes", fuentes), arguments.path("out", out)
    done = run.extract(sources, period, target, arguments.progress(progress))
    return Extracted(str(period), done.folder, done.new, done.record.fecha, done.rows, done.warnings)
