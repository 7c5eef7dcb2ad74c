"""Read-only SQL over the published Parquet files.

Each table is a view of every period's latest version; schema `historial` has all versions. A month's rows come
again in its quarter, so months are apart, in `mensual` and `historial_mensual`. The connection holds nothing but views,
so a reader and a close never wait for each other.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable

import duckdb

from calce.core.errors import CalceError, refusal
from calce.core.messages import Message
from calce.core.periods import MONTHLY
from calce.sql import identifier, literal, query
from calce.store.database import Connection, connect
from calce.store.home import Home, Version
from calce.store.parsing import mentions
from calce.store.query_errors import query_refusal
from calce.store.readonly import PublishedFiles, address


def schema_of(version: Version, replaced_too: bool = False) -> str:
    if version.tipo == MONTHLY:
        return f"historial_{MONTHLY}" if replaced_too else MONTHLY
    return "historial" if replaced_too else "main"


def view_definitions(home: Home, wanted: str | None = None, relative: bool = False) -> list[str]:
    """The statements that create the views: all of them, or those that the query `wanted` may use.

    With `relative`, they name the files from the home's folder, for plain DuckDB.
    """

    def scan(version: Version, table: str) -> str:
        path = (
            f"{version.path.relative_to(home.root).as_posix()}/{table}.parquet" if relative else address(version, table)
        )
        return f"SELECT periodo, {version.number} AS version, * EXCLUDE (periodo) FROM read_parquet({literal(path)})"

    schemas = defaultdict(list)
    for replaced_too, versions in ((False, home.current()), (True, home.versions())):
        for version in versions:
            schemas[schema_of(version, replaced_too)].append(version)
    statements = [f"CREATE SCHEMA IF NOT EXISTS {schema}" for schema in schemas if schema != "main"]
    for schema, versions in schemas.items():
        holders = _versions_by_table(versions)
        for table in _needed(wanted, holders):
            # By name, so that a column added in a later quarter reads as null in earlier ones.
            parts = "\nUNION ALL BY NAME ".join(scan(version, table) for version in holders[table])
            statements.append(f"CREATE VIEW {schema}.{identifier(table)} AS\n{parts}")
    return statements


def reader(home: Home, wanted: str | None = None) -> Connection:
    """A connection with the views, which can read the published tables and write nowhere."""
    statements = view_definitions(home, wanted)
    # Listed after the views, so that a version published in between is not missed.
    versions = home.versions()
    if not versions:
        raise CalceError(Message("almacen.nada_publicado", ruta=home.root))
    connection = connect()
    connection.register_filesystem(PublishedFiles(versions))
    connection.execute(query("store/confine"))
    try:
        for statement in statements:
            connection.execute(statement)
    except duckdb.Error:
        raise CalceError(Message("almacen.tabla_ilegible")) from None
    connection.execute(query("store/lock"))
    return connection


def select(home: Home, text: str) -> tuple[list[str], Connection]:
    """Run a user's single read-only query; returns its column names and the cursor to fetch from."""
    try:
        statements = _statements(text)
        if [statement.type for statement in statements] != [duckdb.StatementType.SELECT]:
            raise refusal(Message("almacen.consulta_no_es_lectura"))
        cursor = reader(home, text).execute(text)
    except duckdb.Error as fault:
        raise query_refusal(fault, text) from None
    return [column[0] for column in cursor.description], cursor


def _needed(text: str | None, tables: Collection[str]) -> list[str]:
    """A view costs a look at each of its files. A query that does more than read tables gets them all."""
    try:
        named = mentions(text or "")
    except ValueError:
        return list(tables)
    plain = named.tables and named.tables <= {*tables, *named.defined} and not named.opaque
    return [table for table in tables if not plain or table in named.tables]


def _statements(text: str) -> list[duckdb.Statement]:
    with connect() as connection:
        connection.execute(query("store/lock"))
        return connection.extract_statements(text)


def _versions_by_table(versions: Iterable[Version]) -> dict[str, list[Version]]:
    holders = defaultdict(list)
    for version in versions:
        # From the manifest, not the folder: a deleted file must fail the query, not thin its answer.
        for table in version.manifest.tables:
            holders[table].append(version)
    return holders
