"""One read-only transaction on the user's database.

Each error is raised after its `except` has ended, so that it has no link to the driver's, which may quote the address.
"""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import sqlalchemy as sa

from calce.core.errors import CalceError, refusal
from calce.core.messages import Message
from calce.core.names import shown
from calce.core.periods import Period
from calce.intake.extraction import faults
from calce.intake.extraction.sources import Sources, named_in, parameters

BATCH_CELLS = 250_000
_CONNECT_SECONDS = "30"

Batch = Sequence[Sequence[Any]]
Answer = TypeVar("Answer")


@dataclass(frozen=True)
class Database:
    """`label` is the FUENTES.yaml that refusals name."""

    connection: sa.Connection
    period: Period
    label: str

    @property
    def engine(self) -> str:
        return self.connection.dialect.name

    @property
    def has_snapshot(self) -> bool:
        return self.engine in ("postgresql", "sqlite")

    @contextmanager
    def rows(self, key: str, sql: str) -> Iterator[tuple[list[str], Iterator[Batch]]]:
        """The column names and the batches of the query that FUENTES.yaml has under `key`."""
        values, text = parameters(self.period), sql
        for name in values:  # SQLAlchemy sees no parameter in :fin::date
            text = text.replace(f":{name}::", f"(:{name})::")
        statement = sa.text(text).bindparams(**{name: values[name] for name in named_in(text)})
        result = self._ask(key, sql, lambda: self.connection.execute(statement.execution_options(stream_results=True)))
        try:
            names = [name.strip() for name in result.keys()] if result.returns_rows else []  # noqa: SIM118
            if not names:
                raise refusal(Message("extraccion.consulta_sin_columnas"), file=self.label, column=key)
            folded = [name.casefold() for name in names]
            for name in (name for name in names if folded.count(name.casefold()) > 1):
                raise refusal(Message("extraccion.columna_repetida", nombre=shown(name)), file=self.label, column=key)
            size = max(1, BATCH_CELLS // max(10, len(names)))
            yield names, iter(lambda: self._ask(key, sql, lambda: result.fetchmany(size)), [])
        finally:
            with suppress(Exception):
                result.close()

    def _ask(self, key: str, sql: str, call: Callable[[], Answer]) -> Answer:
        try:
            return call()
        except Exception as fault:  # drivers raise more than their DB-API classes
            cause, code = faults.query_cause(fault, sql), faults.key_of(fault)
        if faults.is_passing(cause):
            raise CalceError(Message("extraccion.interrumpida", consulta=key, causa=cause, clave=code))
        failed = Message("extraccion.consulta_fallida", causa=cause, clave=code)
        raise refusal(failed, file=self.label, column=key)


@contextmanager
def connected(sources: Sources, period: Period, label: str) -> Iterator[Database]:
    """The transaction is never committed."""
    if not os.environ.get(sources.conexion, "").strip():
        raise refusal(Message("extraccion.variable_vacia", variable=sources.conexion), file=label, column="conexion")
    opened, cause = ExitStack(), None
    try:
        try:
            engine = sa.create_engine(_address(sources.conexion), poolclass=sa.NullPool, pool_reset_on_return=None)
            connection = opened.enter_context(engine.connect())
            isolated = _isolate(connection, sources.aislamiento)
            _begin(connection, sources.zona_horaria)
        except Exception as fault:
            cause = faults.connection_cause(fault)
        if cause is not None:
            raise CalceError(Message("extraccion.no_conecta", variable=sources.conexion, causa=cause))
        if not isolated:
            unknown = Message("extraccion.aislamiento_desconocido")
            raise refusal(unknown, file=label, column="aislamiento", value=shown(sources.aislamiento))
        yield Database(connection, period, label)
    finally:
        with suppress(Exception):
            opened.close()


def _address(variable: str) -> sa.URL:
    url = sa.make_url(os.environ[variable].strip())
    if url.get_backend_name() == "sqlite":
        if "uri" not in url.query and not Path(url.database or "").is_file():
            raise FileNotFoundError  # or SQLite would create it
        return url
    # After a bare @ in the password, the rest of it would be looked up as a host.
    if "@" in f"{url.host}{url.database}{list(url.query)}":
        raise ValueError
    if url.drivername in ("postgres", "postgresql"):
        url = url.set(drivername="postgresql+psycopg")
    if url.drivername == "postgresql+psycopg" and "connect_timeout" not in url.query:
        url = url.update_query_dict({"connect_timeout": _CONNECT_SECONDS})
    return url


def _isolate(connection: sa.Connection, level: str | None) -> bool:
    """False if the database has no such level, or if it would commit or give each query its own view."""
    level = level or ("REPEATABLE READ" if connection.dialect.name == "postgresql" else None)
    if level is None:
        return True
    if level.upper() not in ("REPEATABLE READ", "SERIALIZABLE", "SNAPSHOT"):
        return False
    try:
        connection.execution_options(isolation_level=level.upper())
    except sa.exc.ArgumentError:
        return False
    return True


def _begin(connection: sa.Connection, zone: str | None) -> None:
    if connection.dialect.name == "postgresql":
        connection.execution_options(postgresql_readonly=True)
        if zone:
            connection.execute(sa.select(sa.func.set_config("TimeZone", zone, True)))
    elif connection.dialect.name == "sqlite":
        connection.exec_driver_sql("PRAGMA query_only = ON")
        connection.exec_driver_sql("BEGIN")  # the driver begins only before a write
