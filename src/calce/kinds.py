"""One record for each `tipo` of version: its graph, report, explanations and examples.

Shared packages know of no side, and are handed what they need from here. A side is imported only when it is used.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from calce.core.errors import refusal
from calce.core.messages import Message

if TYPE_CHECKING:
    from calce.assets.graph import Graph
    from calce.audit.figures import Breakdown
    from calce.intake.settings import FeedSettings
    from calce.reports.model import Content, Letter
    from calce.reports.statement import Statement
    from calce.store.home import Home, Version


class Kind(ABC):
    """A `study_of` a `tipo` is made on one of its closes, by `command`. It is stored like a close, under its period.

    A `yearly` kind may close a whole year. `person` is the column that `working` takes an identifier from.
    A kind that is a `month_of` another closes that one's quarter so far, and no close builds on it.
    `rates` and `counts` are the results that are not written with two decimals, as amounts and years are.
    """

    tipo: str
    study_of: str | None = None
    command: str | None = None
    yearly = False
    month_of: str | None = None
    person: str | None = None
    examples: tuple[str, ...] = ()
    rates: tuple[str, ...] = ()
    counts: tuple[str, ...] = ()

    @property
    def study(self) -> bool:
        return self.study_of is not None

    @abstractmethod
    def graph(self) -> "Graph": ...

    @abstractmethod
    def report(self, home: "Home", version: "Version") -> "Content": ...

    def breakdown(self) -> "Breakdown | None":
        """The figures that it explains from a table, and not from traces."""
        return None

    def working(self, home: "Home", version: "Version", identifier: str) -> "Statement":
        raise LookupError(f"{self.tipo} values no person")

    def letters(
        self, version: "Version", people: Sequence[str], labels: Sequence[str]
    ) -> "Iterable[tuple[str, Letter]] | None":
        """A statement for each of `people`, or for everyone, marked with `labels`. None if it has no such thing."""
        return None

    def blanks(self) -> dict[str, Message]:
        """The keys of its own that a draft of cierre.yaml leaves to be filled, each with a hint."""
        return {}

    def write_example(self, name: str, folder: Path) -> list[Path]:
        """Write a feed folder for each period, named after it, and return them in order."""
        raise LookupError(f"{self.tipo} has no examples")

    def write_sample(self, folder: Path) -> None:  # noqa: B027
        """Write a study's input, if it has a sample, beside the example feeds of the closes that it studies."""

    def feed_files(self, version: "Version") -> dict[str, str]:
        """By path, the text of the files that a study offers to a later feed."""
        return {}


KINDS: dict[str, Kind] = {}
Record = TypeVar("Record", bound=type[Kind])


def registered(record: Record) -> Record:
    KINDS[record.tipo] = record()
    return record


def closes() -> list[str]:
    """Each `tipo` that a feed may have."""
    return [tipo for tipo, kind in KINDS.items() if not kind.study and kind.month_of is None]


def with_months(tipo: str) -> list[str]:
    """A feed's `tipo` and then, if it may close a month, the `tipo` that its months are stored as."""
    return [tipo, *(other for other, kind in KINDS.items() if kind.month_of == tipo)]


def feed_header(folder: Path) -> "FeedSettings":
    """The common keys of a feed's cierre.yaml, whose `tipo` must be one of these."""
    from calce.intake.settings import SETTINGS_FILE, read_header

    header = read_header(folder, {tipo: KINDS[tipo].yearly for tipo in closes()})
    if header.stored_as not in with_months(header.tipo):
        cause = Message("ajustes.sin_cierre_mensual", tipo=header.tipo)
        raise refusal(cause, file=str(folder / SETTINGS_FILE), column="periodo", value=header.periodo)
    return header


@registered
class Insurer(Kind):
    tipo = "aseguradora"
    person = "poliza"
    examples: tuple[str, ...] = ("aseguradora", "cusf", "actual")

    def graph(self) -> "Graph":
        from calce.assets.insurer.close import GRAPH

        return GRAPH

    def report(self, home: "Home", version: "Version") -> "Content":
        from calce.insurer.report.close import content

        return content(home, version)

    def breakdown(self) -> "Breakdown":
        from calce.insurer.report.change_figures import ChangeFigures

        return ChangeFigures()

    def working(self, home: "Home", version: "Version", identifier: str) -> "Statement":
        from calce.insurer.report.policy_working import explain

        return explain(home, version, identifier)

    def blanks(self) -> dict[str, Message]:
        return {"reglas": Message("mapeo.borrador_reglas"), "capital_garantia": Message("mapeo.borrador_capital")}

    def write_example(self, name: str, folder: Path) -> list[Path]:
        from calce.insurer.examples import actual, cmg_2009, cusf

        return {"aseguradora": cmg_2009.write, "cusf": cusf.write, "actual": actual.write}[name](folder)


@registered
class InsurerMonth(Insurer):
    tipo = "mensual"
    month_of = Insurer.tipo
    examples = ()

    def graph(self) -> "Graph":
        from calce.assets.insurer.month import GRAPH

        return GRAPH


@registered
class Stress(Kind):
    tipo = "estres"
    study_of = "aseguradora"
    command = "stress"

    def graph(self) -> "Graph":
        from calce.assets.insurer.stress import GRAPH

        return GRAPH

    def report(self, home: "Home", version: "Version") -> "Content":
        from calce.insurer.report.stress import content

        return content(home, version)


@registered
class Forecast(Kind):
    tipo = "pronostico"
    study_of = "aseguradora"
    command = "forecast"

    def graph(self) -> "Graph":
        from calce.assets.insurer.forecast import GRAPH

        return GRAPH

    def report(self, home: "Home", version: "Version") -> "Content":
        from calce.insurer.report.forecast import content

        return content(home, version)

    def write_sample(self, folder: Path) -> None:
        from calce.insurer.examples.plan import write

        write(folder)


@registered
class Experience(Kind):
    tipo = "experiencia"
    study_of = "aseguradora"
    command = "experience"
    rates = (
        *(name + way for name in ("razon", "inferior", "superior") for way in ("", "_completa", "_monto")),
        "credibilidad",
    )
    counts = ("reales",)

    def graph(self) -> "Graph":
        from calce.assets.insurer.experience import GRAPH

        return GRAPH

    def report(self, home: "Home", version: "Version") -> "Content":
        from calce.insurer.report.experience import content

        return content(home, version)

    def feed_files(self, version: "Version") -> dict[str, str]:
        from calce.insurer.feed.adjusted_bases import feed_files

        return feed_files(version)


@registered
class Price(Kind):
    tipo = "cotizacion"
    study_of = "aseguradora"
    command = "price"
    rates = ("retorno",)
    counts = ("prospectos",)

    def graph(self) -> "Graph":
        from calce.assets.insurer.price import GRAPH

        return GRAPH

    def report(self, home: "Home", version: "Version") -> "Content":
        from calce.insurer.report.price import content

        return content(home, version)


@registered
class ParallelRun(Kind):
    tipo = "conciliacion"
    study_of = "aseguradora"
    command = "reconcile"

    def graph(self) -> "Graph":
        from calce.assets.insurer.reconciliation import GRAPH

        return GRAPH

    def report(self, home: "Home", version: "Version") -> "Content":
        from calce.insurer.report.reconciliation import content

        return content(home, version)


@registered
class Employer(Kind):
    tipo = "patron"
    yearly = True
    person = "empleado"
    examples = ("patron", "conversion")
    rates = ("reemplazo_imss", "reemplazo_plan", "reemplazo_total", "ivr_promedio", "ivr_global")
    counts = ("sin_pension_imss", "bajo_objetivo")

    def graph(self) -> "Graph":
        from calce.assets.employer.close import GRAPH

        return GRAPH

    def report(self, home: "Home", version: "Version") -> "Content":
        from calce.employer.report.close import content

        return content(home, version)

    def working(self, home: "Home", version: "Version", identifier: str) -> "Statement":
        from calce.employer.report.employee_working import explain

        return explain(home, version, identifier)

    def letters(
        self, version: "Version", people: Sequence[str], labels: Sequence[str]
    ) -> "Iterable[tuple[str, Letter]]":
        from calce.employer.report.employee_statements import letters

        return letters(version, people, labels)

    def blanks(self) -> dict[str, Message]:
        return {
            "norma": Message("mapeo.borrador_norma"),
            "hipotesis": Message("mapeo.borrador_hipotesis"),
            "planes": Message("mapeo.borrador_planes"),
        }

    def write_example(self, name: str, folder: Path) -> list[Path]:
        from calce.employer.examples import company, conversion

        return {"patron": company.write, "conversion": conversion.write}[name](folder)


@registered
class EmployerParallelRun(Kind):
    tipo = "conciliacion_patron"
    study_of = "patron"
    command = "reconcile"
    yearly = True

    def graph(self) -> "Graph":
        from calce.assets.employer.reconciliation import GRAPH

        return GRAPH

    def report(self, home: "Home", version: "Version") -> "Content":
        from calce.employer.report.reconciliation import content

        return content(home, version)


@registered
class EmployerExperience(Kind):
    tipo = "experiencia_patron"
    study_of = "patron"
    command = "experience"
    yearly = True
    rates = ("incremento_real", "incremento_supuesto")

    def graph(self) -> "Graph":
        from calce.assets.employer.experience import GRAPH

        return GRAPH

    def report(self, home: "Home", version: "Version") -> "Content":
        from calce.employer.report.experience import content

        return content(home, version)

    def feed_files(self, version: "Version") -> dict[str, str]:
        from calce.employer.feed.censuses import feed_files

        return feed_files(version)
