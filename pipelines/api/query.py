"""A user's read-only query, as a DataFrame or, without loading pandas, as plain rows."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import duckdb

from calce.store.database import Connection
from calce.store.home import Home
from calce.store.query_errors import query_refusal
from calce.store.views import select

if TYPE_CHECKING:
    import pandas as pd


def frame(home: Home, query: str) -> "pd.DataFrame":
    from calce.store.frames import to_frame

    # DuckDB's advice on saving a copy is no concern of the user's.
    warnings.filterwarnings("ignore", "Arrow output on a DB-API result", module=__name__)
    with _answer(home, query) as (_, cursor):
        return to_frame(cursor.to_arrow_table())


def plain_rows(home: Home, query: str, most: int | None = None) -> tuple[list[str], list[tuple[Any, ...]]]:
    """The columns' names, and the first `most` rows."""
    with _answer(home, query) as (columns, cursor):
        return columns, cursor.fetchall() if most is None else cursor.fetchmany(most)


@contextmanager
def _answer(home: Home, query: str) -> Iterator[tuple[list[str], Connection]]:
    columns, cursor = select(home, query)
    try:
        with cursor:
            yield columns, cursor
    except duckdb.Error as fault:
        raise query_refusal(fault, query) from None
