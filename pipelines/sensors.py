"""The sensors: one closes what arrives in the inbox, one reports failures, and one clears runs that died."""

import json
import time
from typing import Any

import dagster as dg

from calce.assets.session import RESOURCE
from calce.core.errors import CalceError
from calce.core.messages import Message
from calce.kinds import KINDS
from calce.pipelines import inbox, webhook
from calce.pipelines.jobs import alert, alert_request, close_job, close_job_name
from calce.pipelines.settings import operation
from calce.store.home import Home
from calce.store.lock import is_being_written

_Status = dg.DagsterRunStatus
_ON = dg.DefaultSensorStatus.RUNNING
_UNDER_WAY = [_Status.STARTING, _Status.STARTED, _Status.CANCELING]
_SILENCE_SECONDS = 180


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
    """Close each feed of the inbox once it has all arrived, once for each content, in period order."""

    def busy(tipo: str) -> bool:
        runs = dg.RunsFilter(job_name=close_job_name(tipo), statuses=[_Status.QUEUED, *_UNDER_WAY])
        return context.instance.get_runs_count(runs) > 0

    home, memory = Home.at(), inbox.Memory.model_validate_json(context.cursor or "{}")
    found = inbox.look(home, operation(home), memory, time.time(), busy)
    requests = [_close_request(home, close) for close in found.closes]
    requests += [alert_request(stuck.key, "entrega_detenida", stuck.cause) for stuck in found.stuck]
    waiting = None if requests else "; ".join(found.waiting) or str(Message("marcha.nada_que_iniciar"))
    return dg.SensorResult(requests, skip_reason=waiting, cursor=memory.model_dump_json())


def _close_request(home: Home, close: inbox.Close) -> dg.RunRequest:
    config = {
        "home": str(home.root),
        "feed": close.feed and str(close.feed),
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


@dg.run_failure_sensor(minimum_interval_seconds=_interval(), default_status=_ON)
def aviso_de_falla(context: dg.RunFailureSensorContext) -> None:
    """Call the webhook of operacion.yaml, if there is one, when a run fails."""
    if address := operation(Home.at()).webhook:
        webhook.post(address, webhook.notice(context.dagster_run))


@dg.sensor(minimum_interval_seconds=60, default_status=_ON)
def corridas_interrumpidas(context: dg.SensorEvaluationContext) -> dg.SensorResult:
    """Mark as failed the runs that a crash or a reboot left started, which would hold up the queue for ever."""
    # A live run holds the home's lock, or is about to. It may just have let go, so a run is suspected twice.
    instance, suspected = context.instance, json.loads(context.cursor or "[]")
    records = [] if is_being_written(Home.at()) else instance.get_run_records(dg.RunsFilter(statuses=_UNDER_WAY))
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


def _in_this_home(run: dg.DagsterRun) -> bool:
    """An instance may be shared with other code, and a run may name another home."""
    origin = run.job_code_origin
    if origin is not None and "calce.pipelines.definitions" not in origin.repository_origin.code_pointer.describe():
        return False
    if origin is None and run.job_name not in map(close_job_name, KINDS):
        return False
    resources: Any = run.run_config.get("resources", {})
    return Home.at(resources.get(RESOURCE, {}).get("config", {}).get("home")) == Home.at()
