"""The frame of a study: a version of its own `tipo`, built on one published close and stored under its period."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, TypeVar

import dagster as dg

from calce.assets.graph import Graph, Step, Work
from calce.assets.session import Session
from calce.core.errors import refusal
from calce.core.mapper import Mapper, Threads
from calce.core.messages import Message
from calce.core.periods import Period
from calce.reports.writing import Report
from calce.rules.parameters import Settings
from calce.store.home import Version
from calce.store.intent import Intent
from calce.store.workspace import Workspace

Task = TypeVar("Task")
Result = TypeVar("Result")
Opening = Callable[[Workspace, Session, Version], None]


class Study(Graph):
    """The assets of a study of the closes of `studied`. Its `title` is Spanish, and the reason when none is given."""

    def __init__(self, tipo: str, studied: str, periods: Sequence[Period], title: str) -> None:
        super().__init__(tipo, periods, built_on=dg.AssetKey([studied, "publicacion"]))
        self.studied, self.title = studied, title

    def opening(self, *, tables: Sequence[str] = ()) -> Callable[[Opening], Step]:
        """Make the first step of a function that is given the period's latest close.

        It copies what the run's feed names to `work.inputs`, and calls `open_on`. A recomputation names that folder.
        """

        def define(function: Opening) -> Step:
            def opened(work: Workspace, session: Session) -> None:
                close = work.home.latest(self.studied, str(work.period))
                if close is None:
                    raise refusal(Message("estres.periodo_sin_cierre", tipo=self.studied, periodo=work.period))
                function(work, session, close)
                if work.home.is_stale(close):
                    work.warn(Message("estres.cierre_desactualizado", cierre=close))

            work: Work = opened
            work.__name__, work.__doc__ = function.__name__, function.__doc__
            return self.step(after=[], tables=tables, opens=True)(work)

        return define

    def end(self, *, after: Sequence[Step], report: Report) -> None:
        self.publish(after=after, report=report, intent=self._intent)

    def _intent(self, work: Workspace, asked: Intent) -> Intent:
        """A study corrects no earlier one, so it needs neither a reason nor leave to follow a signed one."""
        record, periodo = work.home.record, str(work.period)
        signed = record.may_be_signed((work.tipo, periodo, record.last_number(work.tipo, periodo)))
        return Intent((asked.reason or "").strip() or f"{self.title} sobre {studied(work)}", restate=signed)


def open_on(
    work: Workspace,
    close: Version,
    settings: Mapping[str, Any],
    parameters: Settings,
    intake: Mapping[str, list[dict[str, Any]]] | None = None,
) -> None:
    """Fix what the study starts from. `intake` says how its tables were read."""
    manifest = close.manifest
    work.open(
        entidad=manifest.entidad,
        reglas=manifest.reglas,
        synthetic=manifest.synthetic,
        settings=settings,
        parameters=parameters,
        intake=intake or {},
        prior=close,
    )


def studied(work: Workspace) -> Version:
    assert work.prior is not None
    return work.prior


def spread(session: Session, function: Callable[[Mapper, Task], Result], tasks: Sequence[Task]) -> list[Result]:
    """On a cluster, a task goes whole to one worker. Here they take turns, which bounds the memory."""
    if session.scheduler:
        return list(session.mapper(partial(function, Threads(1)), tasks))
    return [function(session.mapper, task) for task in tasks]
