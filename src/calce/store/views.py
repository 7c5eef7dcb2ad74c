"""Read-only SQL over the published Parquet files.

Each table is a view of every period's latest version; schema `historial` has all versions. A month's rows come
again in its quarter, so months are apart, in `mensual` and `historial_mensual`. The connection holds nothing but views,
so a reader and a close never wait for each other. Each file whose rows a query reads is checked against its hash.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import duckdb

from calce.core.errors import CalceError, refusal
from calce.core.messages import Message
from calce.core.periods import MONTHLY
from calce.sql import identifier, literal, query
from calce.store.database import Connection, connect
from calce.store.home import Home, Version
from calce.store.parsing import is_one_select, mentions
from calce.store.query_errors import query_refusal
from calce.store.readonly import PROTOCOL, PublishedFiles, address

# The versions behind each view, by schema and table.
Views = dict[tuple[str, str], list[Version]]


@dataclass(frozen=True)
class Answer:
    columns: list[str]
    cursor: Connection
    files: PublishedFiles

    @property
    def served(self) -> list[Version]:
        """The versions that were read, once the rows are fetched."""
        return sorted(set(self.files.checked.values()), key=lambda version: version.place)


def schema_of(version: Version, replaced_too: bool = False) -> str:
    if version.tipo == MONTHLY:
        return f"historial_{MONTHLY}" if replaced_too else MONTHLY
    return "historial" if replaced_too else "main"


def view_definitions(home: Home) -> list[str]:
    """The statements that create every view in plain DuckDB. They name the files from the home's folder."""

    def source(version: Version, table: str) -> str:
        return _parquet(f"{version.path.relative_to(home.root).as_posix()}/{table}.parquet")

    return _definitions(_views(home), source)


@contextmanager
def select(home: Home, text: str) -> Iterator[Answer]:
    """Run a user's single read-only query, on a connection that can read the published tables and write nowhere."""
    files = None
    try:
        if not is_one_select(text):
            raise refusal(Message("almacen.consulta_no_es_lectura"))
        home = home.snapshot()
        views = _views(home)
        if not (versions := home.versions()):
            raise CalceError(Message("almacen.nada_publicado", ruta=home.root))
        files, named = PublishedFiles(versions), _named(text, views)
        views = views if named is None else named
        files.unread = _addresses(views)
        read = None if named is None else _planned(files, views, text)
        with _connection(files, views, lambda version, table: _parquet(address(version, table))) as connection:
            files.unread = set() if read is None else files.unread - read
            for name in sorted(read or ()):
                files.check(name)
            connection.execute(query("store/lock")).execute(text)
            yield Answer([column[0] for column in connection.description], connection, files)
    except duckdb.Error as fault:
        raise (files.fault if files and files.fault else query_refusal(fault, text)) from None


def _views(home: Home) -> Views:
    views = defaultdict(list)
    for replaced_too, versions in ((False, home.current()), (True, home.versions())):
        for version in versions:
            # From the manifest, not the folder: a deleted file must fail the query, not thin its answer.
            for table in version.manifest.tables:
                views[schema_of(version, replaced_too), table].append(version)
    return dict(views)


def _definitions(views: Views, source: Callable[[Version, str], str]) -> list[str]:
    schemas = dict.fromkeys(schema for schema, _ in views if schema != "main")
    statements = [f"CREATE SCHEMA IF NOT EXISTS {schema}" for schema in schemas]
    for (schema, table), versions in views.items():
        # By name, so that a column added in a later quarter reads as null in earlier ones. The period is a constant,
        # so that a filter on it spares the other periods' files.
        parts = "\nUNION ALL BY NAME ".join(
            f"SELECT {literal(each.periodo)} AS periodo, {each.number} AS version, * EXCLUDE (periodo)"
            f" FROM {source(each, table)}"
            for each in versions
        )
        statements.append(f"CREATE VIEW {schema}.{identifier(table)} AS\n{parts}")
    return statements


def _parquet(path: str) -> str:
    return f"read_parquet({literal(path)})"


def _addresses(views: Views) -> set[str]:
    return {address(version, table) for (_, table), versions in views.items() for version in versions}


def _connection(files: PublishedFiles, views: Views, source: Callable[[Version, str], str]) -> Connection:
    connection = connect()
    connection.register_filesystem(files)
    connection.execute(query("store/confine"))
    try:
        for statement in _definitions(views, source):
            connection.execute(statement)
    except duckdb.Error:
        for name in sorted(_addresses(views)):
            files.check(name)
        raise CalceError(Message("almacen.tabla_ilegible")) from None
    return connection


def _planned(files: PublishedFiles, views: Views, text: str) -> set[str] | None:
    """The files that the query's filters on `periodo` and `version` leave in its plan. None if it has no plan."""

    def marked(version: Version, table: str) -> str:
        # A plan does not name its files, but it does quote a filter that cannot be worked out beforehand.
        name = address(version, table)
        return f"{_parquet(name)} WHERE random()::VARCHAR <> {literal(name)}"

    with _connection(files, views, marked) as connection:
        connection.execute(query("store/distrust")).execute(query("store/lock"))
        try:
            plan = connection.execute(f"EXPLAIN (FORMAT json) {text}").fetchall()
        except duckdb.Error:
            return None
    return set(re.findall(rf"{PROTOCOL}://[\w/-]+\.parquet", str(plan))) & files.unread


def _named(text: str, views: Views) -> Views | None:
    """The views that the query may use, since each costs a look at its files. None if it does more than read them."""
    try:
        named = mentions(text)
    except ValueError:
        return None
    found = {
        (schema, table): versions
        for (schema, table), versions in views.items()
        if table in named.tables and (schema == "main" or schema in text.lower())
    }
    plain = named.tables and named.tables <= {*(table for _, table in found), *named.defined} and not named.opaque
    return found if plain else None
