"""Why a run did not close its period, as Dagster's log has it."""

from dataclasses import dataclass
from typing import Any

import dagster as dg

from calce.assets.graph import CAUSE, REFUSAL
from calce.core.messages import Message

_Event = dg.DagsterEventType
_LONGEST = 300


@dataclass(frozen=True)
class Failure:
    """`refused` is a fault of the feed, which whoever sent it can correct."""

    run_id: str
    refused: bool
    cause: str

    @property
    def detail(self) -> str:
        cause = " ".join(self.cause.split())
        cause = cause if len(cause) <= _LONGEST else f"{cause[:_LONGEST]}…"
        return str(Message("marcha.segun_corrida", corrida=self.run_id[:8], causa=cause))

    def __str__(self) -> str:
        state = Message("marcha.estado_rechazado") if self.refused else Message("marcha.estado_fallido")
        return f"{state}, {self.detail}"


def failure_of(instance: dg.DagsterInstance, run: dg.DagsterRun) -> Failure | None:
    if run.is_success or not run.is_finished:
        return None
    kinds = {_Event.ASSET_CHECK_EVALUATION, _Event.STEP_FAILURE, _Event.RUN_FAILURE, _Event.RUN_CANCELED}
    last = ""
    for entry in instance.all_logs(run.run_id, of_type=kinds):
        data: Any = entry.get_dagster_event().event_specific_data
        metadata = getattr(getattr(data, "user_failure_data", data), "metadata", {})
        for key in (key for key in (REFUSAL, CAUSE) if key in metadata):
            return Failure(run.run_id, key == REFUSAL, metadata[key].value)
        last = entry.get_dagster_event().message or last
    return Failure(run.run_id, False, last)
