"""DuckDB connections that download nothing."""

import glob
from contextlib import suppress
from pathlib import Path

import duckdb

from calce.sql import identifier, literal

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


def view_file(connection: Connection, table: str, path: Path) -> None:
    """Show a table's Parquet file under its name. A query then reads only the columns that it names."""
    source = file_source(path)
    connection.execute(f"CREATE OR REPLACE VIEW {identifier(table)} AS SELECT * EXCLUDE (periodo) FROM {source}")


def file_source(path: Path) -> str:
    return f"read_parquet({literal(glob.escape(str(path.resolve())))}, hive_partitioning = false)"


def unload(connection: Connection) -> None:
    """Give back the memory in which a database on disk keeps what it has read."""
    with suppress(duckdb.OutOfMemoryException):
        connection.execute("SET memory_limit = '32MB'")
    connection.execute("RESET memory_limit")
