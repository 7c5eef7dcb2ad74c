"""The jobs of a graph, and the resource through which a run is told what to close."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path, PureWindowsPath
from typing import Any

import dagster as dg

from calce.assets.graph import CHECK_JOB, Graph
from calce.assets.session import Session
from calce.core.errors import Problem
from calce.core.messages import Message
from calce.core.periods import Period
from calce.kinds import KINDS
from calce.pipelines.instance import INSTANCE
from calce.store.home import Home
from calce.store.intent import Intent

PARTITION_TAG = "dagster/partition"
REASON_TAG = "calce/reason"
_BACKFILL_TAG = "dagster/backfill"
_AUTOMATIC_TAGS = {"dagster/sensor_name", "dagster/schedule_name"}


class CloseConfig(dg.Config):
    """All optional: by default a run closes `<home>/inbox/<periodo>` in `CALCE_HOME`.

    `inbox` names another folder there, and `published_feed` takes the period's last published feed instead.
    `feed_sha256` is set by the inbox sensor.
    """

    home: str | None = None
    feed: str | None = None
    published_feed: bool = False
    feed_sha256: str | None = None
    reason: str | None = None
    restate: bool = False
    threads: int | None = None
    scheduler: str | None = None
    inbox: str | None = None


@dg.resource(config_schema=CloseConfig.to_fields_dict())
def close_resource(context: dg.InitResourceContext) -> Iterator[Session]:
    config, run = CloseConfig(**context.resource_config), context.run
    assert run is not None and context.instance is not None
    home, feed = _places(config, context.instance, run)
    session = Session(
        home=home,
        feed=feed,
        intent=Intent(config.reason or run.tags.get(REASON_TAG), config.restate),
        threads=config.threads,
        scheduler=config.scheduler,
        published_feed=config.published_feed,
        feed_sha256=config.feed_sha256,
    )
    require_turn(context.instance, run)
    with session.locked():
        try:
            yield session
        finally:
            # A workspace holds personal data, and stays only for the steps of a close that are yet to be launched.
            too_soon = getattr(session.failure, "codigo", None) == "almacen.paso_no_vigente"
            if (session.failure and not too_soon) or run.job_name.startswith(check_job_name("")):
                session.discard()


def _places(config: CloseConfig, instance: dg.DagsterInstance, run: dg.DagsterRun) -> tuple[Home, Path | None]:
    """A run's home and feed. A copy of a home has the runs of the original, which must never write there."""
    here, home, feed = Home.at(), Home.at(config.home), Path(config.feed) if config.feed else None
    if home != here and Path(instance.root_directory).resolve() == here.root / INSTANCE:
        first = instance.get_run_by_id(run.root_run_id or run.run_id) or run
        # Earlier releases wrote the home's path into the runs that they asked for.
        if _AUTOMATIC_TAGS & first.tags.keys():
            home, feed = here, feed and here.inbox / PureWindowsPath(feed).name
        elif run.root_run_id:
            raise dg.Failure(str(Problem(Message("marcha.corrida_de_otro_historial", ruta=home.root))))
    return home, home.inbox / config.inbox if config.inbox and not feed else feed


def require_turn(instance: dg.DagsterInstance, run: dg.DagsterRun) -> None:
    """In a backfill, stop unless every earlier period has closed: this one would open from the wrong balances."""
    if _BACKFILL_TAG not in run.tags or PARTITION_TAG not in run.tags or run.job_name.startswith(check_job_name("")):
        return
    others = instance.get_runs(dg.RunsFilter(tags={_BACKFILL_TAG: run.tags[_BACKFILL_TAG]}))
    periods = [(Period.parse(other.tags[PARTITION_TAG]), other) for other in others if PARTITION_TAG in other.tags]
    opening = Period.parse(run.tags[PARTITION_TAG]).opening
    earlier = {period for period, _ in periods if period.end <= opening and not period.month}
    if pending := earlier - {period for period, other in periods if other.is_success}:
        first = min(pending, key=lambda period: period.end)
        raise dg.Failure(str(Message("marcha.fuera_de_turno", periodo=first)), allow_retries=False)


def close_job_name(tipo: str) -> str:
    return tipo if KINDS[tipo].study else f"cierre_{tipo}"


def check_job_name(tipo: str) -> str:
    return CHECK_JOB + tipo


@cache
def close_job(tipo: str) -> Any:
    """One object, since the sensor and the definitions must hold the same. Dagster does not export its type."""
    graph = KINDS[tipo].graph()
    purpose = "Study one published close." if KINDS[tipo].study else "Close one period."
    return dg.define_asset_job(close_job_name(tipo), graph.everything, description=purpose)


def graph_definitions(graph: Graph) -> dg.Definitions:
    """A graph's assets and checks, a job that runs it all for a period, and one that only validates a feed."""
    jobs = [close_job(graph.tipo)]
    if not KINDS[graph.tipo].study:
        feed = list(graph.steps[0].keys)
        jobs.append(dg.define_asset_job(check_job_name(graph.tipo), feed, description="Validate a feed."))
    return dg.Definitions(assets=graph.assets, asset_checks=graph.checks, jobs=jobs)


class AlertConfig(dg.Config):
    cause: str


@dg.op
def avisar(config: AlertConfig) -> None:
    raise dg.Failure(config.cause, allow_retries=False)


@dg.job(name="aviso", description="Fails on purpose, so that a late period or a stuck feed is seen as any failure is.")
def alert() -> None:
    avisar()


def alert_request(key: str, event: str, cause: str, **about: str) -> dg.RunRequest:
    tags = {f"calce/{name}": value for name, value in {"evento": event, **about}.items()}
    return dg.RunRequest(key, dg.RunConfig({"avisar": AlertConfig(cause=cause)}), tags, job_name=alert.name)
