"""The sensors, which close what arrives in the inbox, show the periods, report failures and clear what died."""

import json
import time
from contextlib import suppress
from datetime import date, datetime
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

import dagster as dg
from pydantic import BaseModel, ValidationError

from calce.assets.session import RESOURCE, Session
from calce.core.errors import CalceError
from calce.core.messages import Message
from calce.kinds import KINDS
from calce.pipelines import inbox, overview, webhook
from calce.pipelines.failures import Failure, failure_of
from calce.pipelines.jobs import alert, alert_request, close_job, close_job_name
from calce.pipelines.schedules import ZONE
from calce.pipelines.settings import operation, webhook_address
from calce.store.files import digest, remove_tree
from calce.store.home import Home
from calce.store.lock import is_being_written

_Status = dg.DagsterRunStatus
_ON = dg.DefaultSensorStatus.RUNNING
_UNDER_WAY = [_Status.STARTING, _Status.STARTED, _Status.CANCELING]
_SILENCE_SECONDS = 180
_ABANDONED_SECONDS = 86_400


def _interval() -> int:
    """Look as often as a feed must stand still, and at least twice a minute."""
    try:
        return int(max(1, min(30, operation(Home.at()).espera_segundos)))
    except CalceError:  # the sensor's own ticks will show it
        return 30


@dg.sensor(
    jobs=[*(close_job(tipo) for tipo, kind in KINDS.items() if not kind.study), alert],
    minimum_interval_seconds=_interval(),
    default_status=_ON,
)
def bandeja(context: dg.SensorEvaluationContext) -> dg.SensorResult:
    """Close each feed of the inbox once it has all arrived, in period order."""
    instance, home, found = context.instance, Home.at(), inbox.Look()

    def busy(tipo: str) -> bool:
        runs = dg.RunsFilter(job_name=close_job_name(tipo), statuses=[_Status.QUEUED, *_UNDER_WAY])
        return instance.get_runs_count(runs) > 0

    def failed(key: str) -> Failure | None:
        runs = instance.get_runs(dg.RunsFilter(tags={"dagster/run_key": key}), limit=1)
        return failure_of(instance, runs[0]) if runs else None

    memory = inbox.Memory()
    with suppress(ValidationError):  # the cursor can be edited in the UI, and forgetting closes nothing twice
        memory = inbox.Memory.model_validate_json(context.cursor or "{}")
    with found.guarded():
        found = inbox.look(home, operation(home), memory, time.time(), busy, failed)
    requests = [_close_request(close) for close in found.closes]
    requests += [alert_request(stuck.key, "entrega_detenida", stuck.cause) for stuck in found.stuck]
    alarms = {digest(fault, str(_today())): fault for fault in found.faults}
    requests += [alert_request(key, "vigilancia_fallida", alarms[key]) for key in alarms if key not in memory.alarms]
    memory.alarms = list(alarms)
    said = "; ".join([*alarms.values(), *found.waiting]) or str(Message("marcha.nada_que_iniciar"))
    said = said.encode(errors="backslashreplace").decode()
    return dg.SensorResult(requests, skip_reason=None if requests else said, cursor=memory.model_dump_json())


def _today() -> date:
    return datetime.now(ZoneInfo(ZONE)).date()


def _close_request(close: inbox.Close) -> dg.RunRequest:
    """It names no path, so that it means the same in a copy of the home."""
    config = {
        "inbox": close.feed and close.feed.name,
        "feed_sha256": close.feed_sha256,
        "published_feed": close.feed is None,
        "reason": close.reason,
    }
    return dg.RunRequest(
        close.key,
        job_name=close_job_name(close.tipo),
        partition_key=close.periodo,
        run_config={
            "resources": {RESOURCE: {"config": {key: value for key, value in config.items() if value}}},
            "loggers": {"console": {"config": {"log_level": "INFO"}}},
        },
    )


class _Shown(BaseModel):
    """A hash of the last overview, and the periods in it that had no version."""

    lines: str = ""
    pending: dict[str, list[str]] = {}


@dg.sensor(minimum_interval_seconds=max(5, _interval()), default_status=_ON)
def estado_de_periodos(context: dg.SensorEvaluationContext) -> dg.SensorResult:
    """Keep the partitions, and the asset `periodos`, in step with the home."""
    instance, home, shown = context.instance, Home.at(), _Shown.model_validate_json(context.cursor or "{}")
    lines: dict[str, str] = {}
    events: list[dg.AssetMaterialization] = []
    for tipo, kind in KINDS.items():
        graph = kind.graph()
        try:
            rows = {} if kind.study else overview.rows(home, instance, tipo, _today(), operation(home).plazo_dias)
            published = {version.periodo for version in home.current(tipo)}
            events += overview.unlogged(home, instance, graph)
        except CalceError as fault:
            if (line := overview.fault_line(fault)) not in lines.values():
                lines[tipo] = line
            continue
        lines |= {f"{tipo} {period}": str(row) for period, row in rows.items()}
        periods = published | set(map(str, rows))
        graph.partitions.exclude(instance, set(shown.pending.get(tipo, ())) - periods)
        graph.partitions.include(instance, periods)
        shown.pending[tipo] = sorted(periods - published)
    if (now := digest(json.dumps(lines))) != shown.lines:
        events.append(dg.AssetMaterialization(overview.OVERVIEW.key, metadata=lines))
    shown.lines = now
    return dg.SensorResult(asset_events=[*events], cursor=shown.model_dump_json())


@dg.run_failure_sensor(minimum_interval_seconds=_interval(), default_status=_ON)
def aviso_de_falla(context: dg.RunFailureSensorContext) -> None:
    """Call the webhook of operacion.yaml, if there is one, when a run fails."""
    if address := webhook_address(Home.at()):
        webhook.post(address, webhook.notice(context.dagster_run))


@dg.sensor(minimum_interval_seconds=60, default_status=_ON)
def corridas_interrumpidas(context: dg.SensorEvaluationContext) -> dg.SensorResult:
    """Mark as failed the runs that a crash or a reboot left started, which would hold up the queue for ever.

    Delete the workspaces, with their copies of a feed, that no run has touched for a day.
    """
    # A live run holds the home's lock, or is about to. It may just have let go, so a run is suspected twice.
    instance, suspected = context.instance, json.loads(context.cursor or "[]")
    records = [] if is_being_written(Home.at()) else instance.get_run_records(dg.RunsFilter(statuses=_UNDER_WAY))
    _sweep(Home.at())
    silent = [
        record.dagster_run
        for record in records
        if time.time() - record.update_timestamp.timestamp() > _SILENCE_SECONDS and _in_this_home(record.dagster_run)
    ]
    dead = [run for run in silent if run.run_id in suspected]
    for run in dead:
        instance.report_run_failed(run, str(Message("marcha.proceso_perdido")))
    return dg.SensorResult(
        skip_reason=str(Message("marcha.corridas_retiradas", n=len(dead))),
        cursor=json.dumps([run.run_id for run in silent]),
    )


def _sweep(home: Home) -> None:
    def abandoned() -> list[Path]:
        folders = (path for path in home.work.glob("*-*") if path.is_dir())
        return [folder for folder in folders if time.time() - folder.stat().st_mtime > _ABANDONED_SECONDS]

    if not is_being_written(home) and abandoned():
        with Session(home).locked():
            for folder in abandoned():
                remove_tree(folder)


def _in_this_home(run: dg.DagsterRun) -> bool:
    """An instance may be shared with other code, and a run may name another home."""
    origin = run.job_code_origin
    if origin is not None and "calce.pipelines.definitions" not in origin.repository_origin.code_pointer.describe():
        return False
    if origin is None and run.job_name not in map(close_job_name, KINDS):
        return False
    resources: Any = run.run_config.get("resources", {})
    return Home.at(resources.get(RESOURCE, {}).get("config", {}).get("home")) == Home.at()
