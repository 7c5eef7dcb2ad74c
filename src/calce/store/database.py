"""DuckDB connections that download nothing."""

from pathlib import Path

import duckdb

Connection = duckdb.DuckDBPyConnection


def connect(path: Path | None = None, threads: int | None = None) -> Connection:
    connection = duckdb.connect(
        str(path or ":memory:"),
        config={"autoinstall_known_extensions": False, "autoload_known_extensions": False},
    )
    connection.execute("SET enable_progress_bar = false")
    if threads:
        connection.execute(f"SET threads = {threads:d}")
    return connection
