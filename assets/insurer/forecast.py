"""A forecast, step by step."""

from collections import defaultdict
from functools import partial
from pathlib import Path

from calce.assets.session import Session
from calce.assets.study import Study, open_on, spread, studied
from calce.core.messages import Message
from calce.core.periods import quarters
from calce.insurer.feed import plans
from calce.insurer.feed.prospects import Prospects
from calce.insurer.feed.published import stress_base
from calce.insurer.feed.quarter import stored_settings
from calce.insurer.report.forecast import content
from calce.insurer.studies.forecast.groups import recent_sales
from calce.insurer.studies.forecast.plan import PLAN_FILE, Scenario
from calce.insurer.studies.forecast.projection import funds_reconcile, is_the_close, project
from calce.insurer.studies.forecast.start import Start, start_from
from calce.insurer.studies.forecast.verdict import cautions
from calce.insurer.studies.stress.scenario import Base
from calce.insurer.tables import forecast_rows
from calce.store.home import Version
from calce.store.workspace import Workspace

GRAPH = Study("pronostico", "aseguradora", quarters(), "Prueba de solvencia dinámica")

_READ = (
    "resultados",
    "trazas",
    "polizas",
    "integrantes",
    "beneficios_adicionales",
    "tablas_biometricas",
    "inversiones",
    "flujos",
)


@GRAPH.opening()
def plan(work: Workspace, session: Session, close: Version) -> None:
    """The plan that the run's feed names; with none, the book runs off and nothing is sold or spent."""
    settings, folder = plans.keep_plan(session.feed, work.inputs)
    mix = work.remember("mix", lambda: _mix(work, session, close, folder))
    parameters = stored_settings(close.manifest, close.edition)
    open_on(work, close, settings.model_dump(mode="json", exclude_unset=True), parameters, mix.records if mix else None)
    work.warn(*(mix.warnings if mix else ()))
    _start(work, session)
    if settings.ilustrativo:
        work.warn(Message("pronostico.plan_ilustrativo"))


@GRAPH.check(plan)
def anio_cero(work: Workspace, session: Session) -> tuple[bool, Message]:
    """Valued and charged as a later year is, the book gives the close's reserves and capital."""
    return is_the_close(_start(work, session), str(studied(work)), _base(work, session).figures, session.mapper)


@GRAPH.step(
    after=[plan],
    tables=["pronostico", "pronostico_escenarios", "pronostico_resultados", "pronostico_trazas"],
    prior=_READ,
)
def proyeccion(work: Workspace, session: Session) -> None:
    """Balance sheet, income, capital and own funds, by scenario and year."""
    start = _start(work, session)
    outcomes = spread(session, partial(project, start), _scenarios(work, session))
    published = {row["concepto"]: row["etiqueta"] for row in studied(work).arrow("resultados").to_pylist()}
    labels = forecast_rows.labels_of(start.rules, published)
    work.write("pronostico", forecast_rows.figures(outcomes, labels, work.period))
    work.write("pronostico_escenarios", forecast_rows.summary(outcomes, start.rules))
    work.write("pronostico_resultados", forecast_rows.results(outcomes, start.rules, labels))
    work.write("pronostico_trazas", forecast_rows.traces(outcomes, work.sentence))
    work.warn(*cautions(start, outcomes))


@GRAPH.check(proyeccion)
def fondos_propios(work: Workspace, _session: Session) -> tuple[bool, Message]:
    """In every year and scenario, own funds change by the result, less dividends, plus any capital paid in."""
    years: dict[str, dict[int, dict[str, float]]] = defaultdict(lambda: defaultdict(dict))
    for row in work.arrow("pronostico").to_pylist():
        years[row["escenario"]][row["anio"]][row["concepto"]] = float(row["valor"])
    return funds_reconcile({scenario: list(own.values()) for scenario, own in years.items()})


GRAPH.end(after=[proyeccion], report=content)


def _base(work: Workspace, session: Session) -> Base:
    return work.remember("base", lambda: stress_base(work.home, studied(work), session.mapper))


def _scenarios(work: Workspace, session: Session) -> list[Scenario]:
    return plans.scenarios_of(plans.read_plan(work.inputs / PLAN_FILE), _base(work, session).quarter)


def _mix(work: Workspace, session: Session, close: Version, folder: Path) -> Prospects | None:
    rejects = (session.history or work.home).rejects / f"{work.tipo}-{work.period}.csv"
    return plans.read_mix(plans.read_plan(work.inputs / PLAN_FILE), folder, work.inputs, close, rejects)


def _start(work: Workspace, session: Session) -> Start:
    def build() -> Start:
        base, scenarios = _base(work, session), _scenarios(work, session)
        prospects = work.remember("mix", lambda: _mix(work, session, studied(work), work.inputs))
        mix = prospects.quarter.book if prospects else recent_sales(base.quarter)
        return start_from(base, str(studied(work)), mix, scenarios, session.mapper)

    return work.remember("start", build)
