"""A stress, step by step. It is published as a version of its own `tipo`, built on the close that it stresses."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

import dagster as dg

from calce.assets.graph import Graph, Step
from calce.assets.session import RESOURCE, Session
from calce.core.errors import refusal
from calce.core.mapper import Mapper, Threads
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
from calce.store.intent import Intent
from calce.store.register import signatures
from calce.store.workspace import Workspace

STRESSED = "aseguradora"
GRAPH = Graph("estres", quarters(), built_on=dg.AssetKey([STRESSED, "publicacion"]))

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

Task = TypeVar("Task")
Result = TypeVar("Result")

escenarios = Step("escenarios", (GRAPH.key("escenarios"),))


@dg.asset(
    key=escenarios.keys[0],
    deps=[GRAPH.prior],
    partitions_def=GRAPH.partitions,
    group_name=GRAPH.tipo,
    required_resource_keys={RESOURCE},
)
def _open(context: dg.AssetExecutionContext) -> dg.MaterializeResult[None]:
    """The scenarios of the file that the run's feed names; with none, the illustrative standard set."""
    with GRAPH.entered(context, escenarios.name) as (work, session):
        work.discard()
        close = work.home.latest(STRESSED, str(work.period))
        if close is None:
            raise refusal(Message("estres.periodo_sin_cierre", periodo=work.period))
        with work.step(escenarios.name) as record:
            settings = scenarios.keep_files(session.feed or scenarios.STANDARD, work.inputs)
            work.open(
                entidad=close.manifest.entidad,
                reglas=close.manifest.reglas,
                synthetic=close.manifest.synthetic,
                settings=settings.model_dump(mode="json"),
                parameters=stress_settings(close, session.edition),
                intake={},
                prior=close,
            )
            _study(work, session)
            if settings.ilustrativo:
                work.warn(Message("estres.escenarios_ilustrativos"))
            if work.home.is_stale(close):
                work.warn(Message("estres.cierre_desactualizado", cierre=close))
    return dg.MaterializeResult(data_version=dg.DataVersion(record.data_version))


GRAPH.assets.append(_open)
GRAPH.steps.append(escenarios)


@GRAPH.check(escenarios)
def choque_cero(work: Workspace, session: Session) -> tuple[bool, Message]:
    """With no shock, the book is valued again and gives every published result to the centavo."""
    return checks.reproduces(str(_close(work)), _close(work).results(), _unshocked(work, session).figures)


@GRAPH.step(after=[escenarios], tables=["estres_inverso"], prior=_READ)
def inverso(work: Workspace, session: Session) -> None:
    """For each factor, the shock that brings the solvency margin to zero."""
    search = partial(breaking_shock, search=str(work.basis.values["busqueda_inversa"]))
    found = _spread(work, session, search, list(dict.fromkeys(_study(work, session).settings.inverso)))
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
    outcomes = [_unshocked(work, session), *_spread(work, session, evaluate, [*study.scenarios, *found])]
    work.write("estres_escenarios", stress_rows.summary(outcomes, _close(work).number))
    labels = {row["concepto"]: row["etiqueta"] for row in _close(work).arrow("resultados").to_pylist()}
    work.write("estres_resultados", stress_rows.results(outcomes, labels))
    work.write("estres_descalce", stress_rows.gaps(outcomes))
    work.write("estres_trazas", stress_rows.traces(outcomes, work.sentence))
    work.warn(*warnings_by_scenario(outcomes))


def _intent(work: Workspace, asked: Intent) -> Intent:
    """A stress corrects no earlier one, so it needs neither a reason nor leave to follow a signed one."""
    latest = work.home.latest(work.tipo, str(work.period))
    signed = latest is not None and bool(signatures(work.home, latest))
    return Intent((asked.reason or "").strip() or f"Prueba de estrés sobre {_close(work)}", restate=signed)


GRAPH.publish(after=[resultados], report=content, intent=_intent)


def _close(work: Workspace) -> Version:
    assert work.prior is not None
    return work.prior


def _base(work: Workspace, session: Session) -> Base:
    return work.remember("base", lambda: stress_base(work.home, _close(work), session.mapper))


def _study(work: Workspace, session: Session) -> scenarios.Study:
    base, vector = _base(work, session), published_tables(_close(work))("vector")
    return work.remember("study", lambda: scenarios.read_study(work.inputs, base, vector, lambda new: work.warn(*new)))


def _unshocked(work: Workspace, session: Session) -> Outcome:
    return work.remember("unshocked", lambda: evaluate(_base(work, session), session.mapper, NO_SHOCK))


def _spread(
    work: Workspace, session: Session, function: Callable[[Base, Mapper, Task], Result], tasks: Sequence[Task]
) -> list[Result]:
    """On a cluster, a task goes whole to one worker. Here they take turns, which bounds the memory."""
    base = _base(work, session)
    if session.scheduler:
        return list(session.mapper(partial(function, base, Threads(1)), tasks))
    return [function(base, session.mapper, task) for task in tasks]
