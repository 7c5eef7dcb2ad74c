"""The home's Dagster instance, for a run in this process."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import dagster as dg
import sqlalchemy as db
from dagster._core.storage.event_log import SqliteEventLogStorage

_INDEX = "index"
_PATIENCE_SECONDS = 60


@contextmanager
def kept_open(instance: dg.DagsterInstance) -> Iterator[dg.DagsterInstance]:
    """Dagster opens SQLite, compiles a statement and syncs the disk for each event, and a close has hundreds."""
    storage, engines = instance.event_log_storage, dict[str, db.Engine]()

    def connection(shard: str) -> Any:
        if shard not in engines:
            with SqliteEventLogStorage.run_connection(storage, shard):  # type: ignore[arg-type]
                engines[shard] = _engine(Path(storage.path_for_shard(shard)))  # type: ignore[attr-defined]
        return engines[shard].begin()

    if type(storage) is SqliteEventLogStorage:
        vars(storage).update(
            run_connection=lambda run_id: connection(run_id), index_connection=lambda: connection(_INDEX)
        )
    try:
        with instance:
            yield instance
    finally:
        for engine in engines.values():
            engine.dispose()


def _engine(path: Path) -> db.Engine:
    engine = db.create_engine(db.URL.create("sqlite", database=str(path)), connect_args={"timeout": _PATIENCE_SECONDS})
    # With its write-ahead log, a power cut may then lose the last events, and damages nothing.
    db.event.listen(engine, "connect", lambda opened, _: opened.execute("PRAGMA synchronous = NORMAL"))
    return engine
