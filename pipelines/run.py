"""Running the Dagster jobs in this process."""

import tempfile
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from warnings import filterwarnings

import dagster as dg

from calce.assets.session import RESOURCE, Session
from calce.core.errors import CalceError, Problem
from calce.core.memory import imports_done
from calce.core.messages import Message
from calce.core.periods import Period
from calce.kinds import KINDS
from calce.pipelines.instance import instance_folder
from calce.pipelines.jobs import check_job_name, close_job_name, close_resource, graph_definitions
from calce.pipelines.run_log import kept_open
from calce.store.home import Home
from calce.store.publish import Publication


@dataclass(frozen=True)
class Outcome(Publication):
    """`warnings` are about the run itself, so the manifest does not hold them."""

    warnings: list[Problem]


def close(session: Session, tipo: str, period: Period, *, logged: bool = True) -> Outcome:
    """Close one period. With `logged`, the run is kept in the home's Dagster instance."""
    warnings: list[Problem] = []
    with session.locked():
        log = _log_of(session.home, warnings) if logged else dg.DagsterInstance.ephemeral()
        with kept_open(log) as instance:
            _run(session, tipo, close_job_name(tipo), period, instance)
    assert session.publication is not None
    return Outcome(session.publication.version, session.publication.new, [*warnings, *session.unwritten])


def check(session: Session, tipo: str, period: Period) -> Session:
    """Validate a feed against the home's history, store nothing, and return the session with what it found."""
    with tempfile.TemporaryDirectory(prefix="calce-") as scratch, dg.DagsterInstance.ephemeral() as instance:
        trial = replace(session, home=Home(Path(scratch)), history=session.home)
        _run(trial, tipo, check_job_name(tipo), period, instance)
    return trial


def _log_of(home: Home, warnings: list[Problem]) -> dg.DagsterInstance:
    """A log that cannot be opened must not stop a close: the manifest holds all that an audit needs."""
    folder = instance_folder(home)
    try:
        return dg.DagsterInstance.from_config(str(folder))
    except Exception as fault:  # its storage is a plug-in, which may raise anything and quote a password
        warnings.append(Problem(Message("orden.sin_bitacora", ruta=folder, falla=type(fault).__name__)))
        return dg.DagsterInstance.ephemeral()


def _run(session: Session, tipo: str, job: str, period: Period, instance: dg.DagsterInstance) -> None:
    # Under a notebook's event loop, Dagster cannot wind down its own, which no step has used.
    filterwarnings("ignore", "coroutine 'BaseEventLoop.shutdown_asyncgens' was never awaited", RuntimeWarning)
    session.fleeting = True
    try:
        resolved = _definitions(tipo).resolve_job_def(job)
        imports_done()
        result = resolved.execute_in_process(
            partition_key=str(period),
            instance=instance,
            resources={RESOURCE: session},
            run_config={"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}},
            raise_on_error=False,
        )
    finally:
        session.discard()
    if session.failure is not None:
        raise session.failure
    if not result.success:
        causes = [event.step_failure_data.error for event in result.get_step_failure_events()]
        raise CalceError(Message("orden.corrida_fallida", causa=causes[0] if causes else result.run_id))


@cache
def _definitions(tipo: str) -> dg.Definitions:
    return dg.Definitions.merge(
        graph_definitions(KINDS[tipo].graph()), dg.Definitions(resources={RESOURCE: close_resource})
    )
