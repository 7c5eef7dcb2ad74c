"""The reasonableness controls of a close: one asset, its table, and an asset check for each control."""

import inspect
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import dagster as dg

from calce.assets.graph import Graph, Step
from calce.assets.session import RESOURCE, Session
from calce.controls.frame import TABLE, Control, Verdict
from calce.core.errors import InputRefused
from calce.core.messages import Message
from calce.store.controls import note, refusal, rows
from calce.store.workspace import Workspace

Judge = Callable[[Workspace, Session], list[Verdict]]


def controlled(
    graph: Graph,
    controls: Sequence[Control[Any]],
    judge: Judge,
    preview: Judge,
    after: Sequence[Step],
    prior: Sequence[str],
) -> Step:
    """`judge` runs once the steps `after` have. `preview` runs in its place when a feed is only checked."""

    @graph.step(after=after, tables=[TABLE], prior=prior)
    def controles(work: Workspace, session: Session) -> None:
        """Whether the feed is reasonable: each control's state, measure and limit."""
        # A version that is recomputed was let through by the controls of its day.
        work.write(TABLE, rows(note(work, judge(work, session), may_block=not session.recomputing)))

    def previewed(work: Workspace, session: Session) -> InputRefused | None:
        session.controls = note(work, work.remember("preview", lambda: preview(work, session)))
        return refusal(session.controls)

    _define_checks(graph, controles, controls, previewed)
    return controles


def _define_checks(
    graph: Graph,
    step: Step,
    controls: Sequence[Control[Any]],
    preview: Callable[[Workspace, Session], InputRefused | None],
) -> None:
    graph.recipe.append(lambda other: _define_checks(other, step, controls, preview))
    graph.preview, (key,) = preview, graph.keys([step])
    specs = [
        dg.AssetCheckSpec(control.code, asset=key, blocking=True, description=inspect.getdoc(control.test))
        for control in controls
    ]

    @dg.multi_asset_check(name=f"{graph.tipo}__razonabilidad", specs=specs, required_resource_keys={RESOURCE})
    def evaluate(context: dg.AssetCheckExecutionContext) -> Iterator[dg.AssetCheckResult]:
        with graph.entered(context, f"control {TABLE}") as (work, session):
            work.require_ran(step.name)
            records = work.state.controls
            codes = [record.code for record in records if record.blocking]
            detail = Message("controles.bloquean", n=len(codes), codigos=codes) if codes else Message("controles.libre")
            work.record_check(TABLE, step.name, not codes, detail)
            session.failure = session.failure or refusal(records)
        for record in records:
            shown = {"estado": record.state, "medida": record.measure, "limite": record.limit, "motivo": record.reason}
            yield dg.AssetCheckResult(
                asset_key=key,
                check_name=record.code,
                passed=record.state != "aviso",
                # Only an error stops the run.
                severity=dg.AssetCheckSeverity.ERROR if record.blocking else dg.AssetCheckSeverity.WARN,
                description=str(record.detail),
                metadata={name: value for name, value in shown.items() if value is not None},
            )

    graph.checks.append(evaluate)
    graph.check_names.append(TABLE)
