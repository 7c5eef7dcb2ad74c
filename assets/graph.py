"""The frame of a close: steps as partitioned assets, blocking checks, and publication at the end.

A step is a function of the workspace. This module gives it its place in Dagster, so that asset modules
hold only "load, call the library, store".
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from typing import Any

import dagster as dg

from calce.assets.metadata import table_metadata
from calce.assets.partitions import Periods
from calce.assets.session import RESOURCE, Session
from calce.core.errors import CalceError, InputRefused, exhaustion
from calce.core.messages import Message
from calce.core.periods import Period
from calce.reports.writing import Report, refresh_report, report_files
from calce.store.intent import NEED_REASON, Intent
from calce.store.publish import publish
from calce.store.workspace import Workspace

# The tag that says which `tipo` a run closes, and the keys of a failure's metadata.
CLOSE_TAG, REFUSAL, CAUSE = "calce/cierre", "rechazo", "causa"
CHECK_JOB = "validacion_"

Work = Callable[[Workspace, Session], None]
Verdict = Callable[[Workspace, Session], tuple[bool, Message]]
Context = dg.AssetExecutionContext | dg.AssetCheckExecutionContext


@dataclass(frozen=True)
class Step:
    """A step, as later ones name it. A later step counts as reading `tables`, and whatever else it asks for."""

    name: str
    keys: tuple[dg.AssetKey, ...]
    tables: tuple[str, ...] = ()
    passes_reads: bool = False

    def figures(self) -> "Step":
        """This step, for one that takes its recorded figures and so rests on whatever it read."""
        return Step(self.name, self.keys, passes_reads=True)

    def only(self, *tables: str) -> "Step":
        """Some of the feed's tables, each of which is an asset."""
        return Step(self.name, tuple(key for key in self.keys if key.path[-1] in tables), tables)

    def waited_for(self) -> "Step":
        """This step, for one that must follow it but takes no figure from it."""
        return Step(self.name, self.keys)


@dataclass
class Graph:
    """The assets of one `tipo` of close, collected as their modules are imported.

    `built_on` is the asset that it opens from, when that is not its own previous period. `required` lists the tables
    that every feed has, and `yearly` those that only a first or December close needs. `identifiers` are
    columns whose values seldom repeat, which are stored without a dictionary. `recipe` defines it all again.
    `preview` judges a feed that is only checked, and gives what a close would be refused with.
    """

    tipo: str
    periods: Sequence[Period]
    built_on: dg.AssetKey | None = None
    required: Sequence[str] = ()
    yearly: Sequence[str] = ()
    identifiers: Sequence[str] = ()
    assets: list[dg.AssetsDefinition | dg.AssetSpec] = field(default_factory=list)
    checks: list[dg.AssetChecksDefinition] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    check_names: list[str] = field(default_factory=list)
    producers: dict[str, dg.AssetKey] = field(default_factory=dict)
    recipe: list[Callable[["Graph"], object]] = field(default_factory=list)
    preview: Callable[[Workspace, Session], CalceError | None] = lambda *_: None

    def __post_init__(self) -> None:
        self.partitions = Periods.of(self.tipo, self.periods)
        self.prior = self.built_on or self.key("cierre_anterior")
        description = "The previous period's published close. Publishing checks that it is still the latest."
        if self.built_on is None:
            self.assets.append(dg.AssetSpec(self.prior, description=description, group_name=self.group("entrega")))

    def key(self, name: str) -> dg.AssetKey:
        return dg.AssetKey([self.tipo, name])

    def group(self, part: str) -> str:
        """A close has its feed, its calculations and its publication apart. A study is one group."""
        return f"estudio_{self.tipo}" if self.built_on else f"{self.tipo}_{part}"

    @property
    def everything(self) -> list[dg.AssetKey]:
        return [*self.keys(self.steps), self.key("publicacion")]

    def keys(self, steps: Sequence[Step]) -> list[dg.AssetKey]:
        """This graph's assets for `steps`, which may be those of the graph that it repeats."""
        return [self.key(key.path[-1]) for step in steps for key in step.keys]

    def repeated(self, tipo: str, periods: Sequence[Period]) -> "Graph":
        """The same steps and checks, as the assets of another `tipo`."""
        other = Graph(tipo, periods, identifiers=self.identifiers)
        for define in self.recipe:
            define(other)
        return other

    @contextmanager
    def entered(self, context: Context, doing: str) -> Iterator[tuple[Workspace, Session]]:
        """The run's workspace. A fault is kept for the launcher, and shown in Dagster without a traceback."""
        session: Session = getattr(context.resources, RESOURCE)
        period = Period.parse(context.run.tags.get("dagster/partition") or context.partition_key)
        session.progress(Message("marcha.paso", periodo=period, paso=doing))
        try:
            if not session.has_entered(self.tipo, period) and not context.instance.is_ephemeral:
                self.partitions.include(context.instance, [str(period)])
                context.instance.add_run_tags(context.run.run_id, {CLOSE_TAG: self.tipo})
            yield session.workspace(self.tipo, period, self.identifiers), session
        except dg.DagsterExecutionInterruptedError:
            session.failure = CalceError(Message("marcha.interrumpido"))
            raise
        except Exception as fault:
            worded = fault if isinstance(fault, CalceError) else exhaustion(fault)
            session.failure = session.failure or worded or fault
            if isinstance(session.failure, CalceError):
                hint = f" {Message('marcha.donde_va_el_motivo')}" if session.failure.codigo in NEED_REASON else ""
                metadata = failure_metadata(session.failure, hint)
                raise dg.Failure(f"{session.failure}{hint}", metadata, allow_retries=False) from None
            raise

    def step(
        self, *, after: Sequence[Step], tables: Sequence[str] = (), prior: Sequence[str] = (), opens: bool = False
    ) -> Callable[[Work], Step]:
        """Make an asset of a function, which gives it its name and description.

        It may write `tables`, and it reads the tables `prior` of the previous close. One that `opens` starts afresh.
        """

        def define(function: Work) -> Step:
            self.recipe.append(lambda other: other.step(after=after, tables=tables, prior=prior)(function))
            name = function.__name__
            step = Step(name, (self.key(name),), tuple(tables))
            metadata = table_metadata(self.tipo, tables, self.producers)
            self.producers |= dict.fromkeys(tables, self.key(name))

            @dg.asset(
                key=self.key(name),
                deps=[*self.keys(after), *([self._opening()] if prior or opens else [])],
                description=function.__doc__,
                metadata=metadata,
                partitions_def=self.partitions,
                group_name=self.group("calculo"),
                required_resource_keys={RESOURCE},
                kinds={"duckdb"},
            )
            def materialize(context: dg.AssetExecutionContext) -> dg.MaterializeResult[None]:
                with ExitStack() as stack:
                    work, session = stack.enter_context(self.entered(context, name))
                    if opens:
                        work.discard()
                    record = stack.enter_context(work.step(name, [earlier.name for earlier in after]))
                    for earlier in after:
                        for table in work.state.steps[earlier.name].reads if earlier.passes_reads else earlier.tables:
                            work.note_read(table)
                    for table in prior if prior and work.prior else ():
                        work.note_read(f"anterior.{table}")
                    function(work, session)
                    if undeclared := set(record.writes) - set(tables):
                        raise ValueError(f"{name} wrote {sorted(undeclared)} without declaring it")
                for warning in record.warnings:
                    context.log.warning(str(warning))
                counted = {"dagster/row_count": work.count(record.writes[0])} if record.writes else {}
                return dg.MaterializeResult(data_version=dg.DataVersion(record.data_version), metadata=counted)

            self.assets.append(materialize)
            self.steps.append(step)
            return step

        return define

    def _opening(self) -> dg.AssetDep:
        return dg.AssetDep(self.prior, partition_mapping=dg.IdentityPartitionMapping() if self.built_on else None)

    def check(self, step: Step) -> Callable[[Verdict], Verdict]:
        """Make a blocking check of a function that returns whether it passed, and what it found."""

        def define(function: Verdict) -> Verdict:
            self.recipe.append(lambda other: other.check(step)(function))
            name = function.__name__

            @dg.asset_check(
                asset=self.keys([step])[0],
                name=name,
                description=function.__doc__,
                blocking=True,
                required_resource_keys={RESOURCE},
            )
            def evaluate(context: dg.AssetCheckExecutionContext) -> dg.AssetCheckResult:
                with self.entered(context, f"control {name}") as (work, session):
                    work.require_ran(step.name)
                    passed, detail = function(work, session)
                    work.record_check(name, step.name, passed, detail)
                if not passed:
                    session.failure = CalceError(Message("marcha.control_fallido", control=name, detalle=detail))
                cause = {} if passed else failure_metadata(session.failure)
                return dg.AssetCheckResult(passed=bool(passed), description=str(detail), metadata=cause)

            self.checks.append(evaluate)
            self.check_names.append(name)
            return function

        return define

    def publish(
        self,
        *,
        after: Sequence[Step],
        report: Report,
        intent: Callable[[Workspace, Intent], Intent] = lambda _, asked: asked,
    ) -> None:
        """End the graph with the asset that publishes the version and writes its report."""
        self.recipe.append(lambda other: other.publish(after=after, report=report, intent=intent))

        @dg.asset(
            key=self.key("publicacion"),
            deps=self.keys(after),
            description="The published version. Its data version is the hash of its manifest.",
            partitions_def=self.partitions,
            group_name=self.group("publicado"),
            required_resource_keys={RESOURCE},
            kinds={"parquet"},
        )
        def materialize(context: dg.AssetExecutionContext) -> dg.MaterializeResult[None]:
            with self.entered(context, "publicacion") as (work, session):
                steps = [step.name for step in self.steps]
                session.publication = publish(work, intent(work, session.intent), steps, self.check_names)
                work.discard()
                version = session.publication.version
                if not session.recomputing:
                    session.progress(Message("marcha.paso", periodo=version.periodo, paso="informe"))
                    session.unwritten = refresh_report(session.home, version, report)
            for warning in session.unwritten:
                context.log.warning(str(warning))
            files = report_files(session.home, version)
            metadata: dict[str, Any] = {"version": version.number, "report": dg.MetadataValue.path(files.html)}
            results = version.results() if version.has("resultados") else {}
            return dg.MaterializeResult(data_version=dg.DataVersion(version.sha256), metadata={**results, **metadata})

        self.assets.append(materialize)


def failure_metadata(fault: BaseException | None, hint: str = "") -> dict[str, Any]:
    return {REFUSAL if isinstance(fault, InputRefused) else CAUSE: f"{fault}{hint}"}
