"""The first step of every close: one asset a feed table, and the blocking checks on them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import dagster as dg

from calce.assets.graph import CHECK_JOB, Graph, Step, failure_metadata
from calce.assets.metadata import table_metadata
from calce.assets.session import RESOURCE, Session
from calce.core.errors import InputRefused, refusal
from calce.core.helpers import stop_helpers
from calce.core.messages import Message
from calce.data_contracts import contract, feed_tipo
from calce.intake import validation
from calce.intake.extraction import record as extraction
from calce.intake.feed import Intake
from calce.intake.judge import start_judge
from calce.intake.one_pass import with_table_faults
from calce.intake.settings import FeedSettings
from calce.rules.edition import Edition
from calce.rules.parameters import Settings
from calce.rules.udi import published_udi
from calce.store.home import Home, Version
from calce.store.intent import require_leave
from calce.store.manifest import Extraction
from calce.store.workspace import Workspace

INGEST = "ingesta"
RULES = "reglas_cruzadas"
_LONG = 500_000


@dataclass(frozen=True)
class Loaded:
    """What a `tipo`'s loader found. `reglas` is the rule set or accounting standard."""

    settings: FeedSettings
    reglas: str
    parameters: Settings


Loader = Callable[[Workspace, Intake, Version | None, Edition], Loaded]


def ingest(
    graph: Graph,
    tables: Sequence[str],
    staged: Sequence[str] = (),
    required: Sequence[str] = (),
    yearly: Sequence[str] = (),
    verify: Callable[[Workspace], None] = lambda _: None,
) -> Callable[[Loader], Step]:
    """Make the feed assets from a function that loads `tables` and `staged`, given the prior close.

    `tables` are published with the close. `staged` may each hold several files, and are only validated.
    A feed in the inbox waits for those that are `required`, and in a first or December close for the `yearly` too.
    `verify` may refuse, or warn about, a feed that has passed its contracts and rules.
    """
    graph.required, graph.yearly = required, yearly
    everything = [*tables, *staged]
    step = Step(INGEST, tuple(graph.key(table) for table in everything))

    def define(load: Loader) -> Step:
        graph.recipe.append(lambda other: ingest(other, tables, staged, required, yearly, verify)(load))

        @dg.multi_asset(
            name=f"{graph.tipo}__{INGEST}",
            specs=[
                dg.AssetSpec(
                    graph.key(table),
                    description=contract(graph.tipo, table).description,
                    metadata=table_metadata(graph.tipo, [table], {}),
                    partitions_def=graph.partitions,
                    group_name=graph.group("entrega"),
                    kinds={"file"},
                )
                for table in everything
            ],
            required_resource_keys={RESOURCE},
        )
        def materialize(context: dg.AssetExecutionContext) -> Iterator[dg.MaterializeResult[Any]]:
            with graph.entered(context, INGEST) as (work, session):
                start_judge()
                work.discard()
                with work.step(INGEST) as record:
                    _open(work, session, load, tables, required)
                    for table in tables:
                        work.note_written(table)
            for table in everything:
                yield dg.MaterializeResult(
                    asset_key=graph.key(table),
                    data_version=dg.DataVersion(record.data_version),
                    metadata={"dagster/row_count": work.count(table)},
                )

        graph.assets.append(materialize)
        graph.steps.append(step)
        graph.producers |= {table: graph.key(table) for table in everything}
        _define_checks(graph, everything, verify)
        return step

    return define


def _open(work: Workspace, session: Session, load: Loader, tables: Sequence[str], required: Sequence[str]) -> None:
    feed = session.feed_for(work.tipo, work.period)
    extracted = extraction.record_of(feed)
    intake = Intake(work.con, feed_tipo(work.tipo), feed, work.inputs, session.read_as_before, held=work.held)
    header = intake.header()
    if (header.tipo, header.period) != (intake.tipo, work.period):
        cause = Message(
            "marcha.entrega_ajena", entrega=f"{header.tipo} {header.period}", corrida=f"{work.tipo} {work.period}"
        )
        raise refusal(cause, file="cierre.yaml")
    history = session.history or work.home
    _require_same_entity(history, header.entidad)
    prior = history.predecessor(work.tipo, work.period)
    try:
        loaded = load(work, intake, prior, session.edition)
    except InputRefused as refused:
        udi, rejects = published_udi(session.edition), _rejects(work, session)
        raise with_table_faults(
            refused, work.con, intake, tables, required, first_close=prior is None, udi=udi, rejects_path=rejects
        ) from None
    session.require_feed_unchanged()
    work.open(
        entidad=header.entidad,
        reglas=loaded.reglas,
        synthetic=header.sintetico,
        settings=loaded.settings.model_dump(mode="json"),
        parameters=loaded.parameters,
        intake=intake.records,
        prior=prior,
    )
    _keep_extraction(work, extracted, history)
    for warning in intake.warnings:
        work.warn(warning)
    if prior is not None and history.is_stale(prior):
        work.warn(Message("marcha.anterior_desactualizado", anterior=prior))


def _keep_extraction(work: Workspace, extracted: Extraction | None, history: Home) -> None:
    """A published feed, closed again, brings no record. That of its version still holds for the same files."""
    basis = work.basis
    if extracted is None and (latest := history.latest(work.tipo, basis.periodo)):
        extracted = extraction.borne_out(latest.manifest.extraction, basis.inputs)
    if extracted is not None:
        work.warn(*extraction.doubts(extracted, basis.inputs, basis.periodo))
        basis.extraction = extraction.borne_out(extracted, basis.inputs)


def _rejects(work: Workspace, session: Session) -> Path:
    return (session.history or work.home).rejects / f"{work.tipo}-{work.period}.csv"


def _require_same_entity(home: Home, entidad: str) -> None:
    for version in home.current()[:1]:
        if version.manifest.entidad != entidad:
            raise refusal(
                Message("marcha.otra_entidad", entidad=version.manifest.entidad),
                file="cierre.yaml",
                column="entidad",
                value=entidad,
            )


def _define_checks(graph: Graph, tables: Sequence[str], verify: Callable[[Workspace], None]) -> None:
    description = "Every cell reads as its type, and the Great Expectations suite of the contract passes."
    specs = {
        f"contrato.{table}": dg.AssetCheckSpec(
            "contrato", asset=graph.key(table), blocking=True, description=description
        )
        for table in tables
    }
    specs[RULES] = dg.AssetCheckSpec(
        RULES,
        asset=graph.key(tables[0]),
        blocking=True,
        description="The cross-table rules in sql/ hold.",
    )

    # One operation for all the checks, so that a single pass reports every problem.
    @dg.multi_asset_check(
        name=f"{graph.tipo}__validacion", specs=list(specs.values()), required_resource_keys={RESOURCE}
    )
    def evaluate(context: dg.AssetCheckExecutionContext) -> Iterator[dg.AssetCheckResult]:
        with graph.entered(context, "validacion") as (work, session):
            work.require_ran(INGEST)
            with work.amending(INGEST):
                outcome = validation.validate(work.con, feed_tipo(work.tipo), _rejects(work, session))
                if max(map(work.count, tables)) > _LONG:
                    stop_helpers()  # their memory is worth more to such a close than their head start to the next
                for warning in outcome.warnings:
                    work.warn(warning)
                if outcome.refusal is None:
                    verify(work)
                checked_only = outcome.refusal is None and context.run.job_name.startswith(CHECK_JOB)
                blocked = graph.preview(work, session) if checked_only else None
            findings = {f"contrato.{table}": outcome.tables[table] for table in tables} | {RULES: outcome.rules}
            if blocked:
                findings[RULES] = validation.Finding(False, blocked.message)
            for name, finding in findings.items():
                work.record_check(name, INGEST, finding.passed, finding.detail)
            session.failure = outcome.refusal or blocked
            session.warnings = list(work.state.steps[INGEST].warnings)
            if outcome.refusal is None:
                require_leave(work.home, work.basis, session.intent)
            else:
                context.log.error(str(outcome.refusal))
        for name, finding in findings.items():
            spec = specs[name]
            yield dg.AssetCheckResult(
                asset_key=spec.asset_key,
                check_name=spec.name,
                passed=finding.passed,
                description=str(finding.detail),
                metadata={} if finding.passed else failure_metadata(session.failure),
            )

    graph.checks.append(evaluate)
    graph.check_names.extend(specs)
