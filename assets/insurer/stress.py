"""A stress, step by step."""

from functools import partial

from calce.assets.session import Session
from calce.assets.study import Study, open_on, spread, studied
from calce.core.messages import Message
from calce.core.periods import quarters
from calce.insurer.closing import checks
from calce.insurer.feed import scenarios
from calce.insurer.feed.published import published_tables, stress_base, stress_settings
from calce.insurer.report.stress import content
from calce.insurer.studies.stress.outcome import Outcome, evaluate, warnings_by_scenario
from calce.insurer.studies.stress.purchase import cheapest_purchase
from calce.insurer.studies.stress.reverse import breaking_shock
from calce.insurer.studies.stress.scenario import NO_SHOCK, Base
from calce.insurer.tables import stress_rows
from calce.store.home import Version
from calce.store.workspace import Workspace

GRAPH = Study("estres", "aseguradora", quarters(), "Prueba de estrés")

_READ = (
    "trazas",
    "polizas",
    "integrantes",
    "beneficios_adicionales",
    "tablas_biometricas",
    "inversiones",
    "flujos",
    "vector",
)


@GRAPH.opening()
def escenarios(work: Workspace, session: Session, close: Version) -> None:
    """The scenarios of the file that the run's feed names; with none, the illustrative standard set."""
    settings = scenarios.keep_files(session.feed or scenarios.STANDARD, work.inputs)
    open_on(work, close, settings.model_dump(mode="json"), stress_settings(close, session.edition))
    _study(work, session)
    if settings.ilustrativo:
        work.warn(Message("estres.escenarios_ilustrativos"))


@GRAPH.check(escenarios)
def choque_cero(work: Workspace, session: Session) -> tuple[bool, Message]:
    """With no shock, the book is valued again and gives every published result to the centavo."""
    return checks.reproduces(str(studied(work)), studied(work).results(), _unshocked(work, session).figures)


@GRAPH.step(after=[escenarios], tables=["estres_inverso"], prior=_READ)
def inverso(work: Workspace, session: Session) -> None:
    """For each factor, the shock that brings the solvency margin to zero."""
    search = partial(breaking_shock, _base(work, session), search=str(work.basis.values["busqueda_inversa"]))
    found = spread(session, search, list(dict.fromkeys(_study(work, session).settings.inverso)))
    work.write("estres_inverso", stress_rows.breaking_shocks(found))


@GRAPH.step(after=[escenarios], tables=["estres_compra"], prior=_READ)
def compra_minima(work: Workspace, session: Session) -> None:
    """The least that can be spent on the instruments on offer to leave no descalce in any year."""
    study = _study(work, session)
    if study.settings.compra_minima is None or study.offered is None:
        work.write_empty("estres_compra")
        return
    amounts = cheapest_purchase(_base(work, session), study.offered, study.settings.compra_minima.pago)
    work.write("estres_compra", stress_rows.purchase(study.offered, amounts))
    if amounts is None:
        work.warn(Message("estres.ninguna_compra_basta"))


@GRAPH.step(
    after=[inverso, compra_minima],
    tables=["estres_escenarios", "estres_resultados", "estres_descalce", "estres_trazas"],
    prior=_READ,
)
def resultados(work: Workspace, session: Session) -> None:
    """Reserves, descalce, capital and margin in each scenario, beside the base."""
    study = _study(work, session)
    found = scenarios.found_scenarios(study, work.arrow("estres_inverso"), work.read("estres_compra"))
    shocked = partial(evaluate, _base(work, session))
    outcomes = [_unshocked(work, session), *spread(session, shocked, [*study.scenarios, *found])]
    work.write("estres_escenarios", stress_rows.summary(outcomes, studied(work).number))
    labels = {row["concepto"]: row["etiqueta"] for row in studied(work).arrow("resultados").to_pylist()}
    work.write("estres_resultados", stress_rows.results(outcomes, labels))
    work.write("estres_descalce", stress_rows.gaps(outcomes))
    work.write("estres_trazas", stress_rows.traces(outcomes, work.sentence))
    work.warn(*warnings_by_scenario(outcomes))


GRAPH.end(after=[resultados], report=content)


def _base(work: Workspace, session: Session) -> Base:
    return work.remember("base", lambda: stress_base(work.home, studied(work), session.mapper))


def _study(work: Workspace, session: Session) -> scenarios.Study:
    base, vector = _base(work, session), published_tables(studied(work))("vector")
    return work.remember("study", lambda: scenarios.read_study(work.inputs, base, vector, lambda new: work.warn(*new)))


def _unshocked(work: Workspace, session: Session) -> Outcome:
    return work.remember("unshocked", lambda: evaluate(_base(work, session), session.mapper, NO_SHOCK))
