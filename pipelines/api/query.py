"""A user's read-only query, as a DataFrame or, without loading pandas, as plain rows."""

import warnings
from typing import TYPE_CHECKING, Any

from calce.audit.standing import cautions
from calce.core.errors import Problem
from calce.store.home import Home
from calce.store.views import select

if TYPE_CHECKING:
    import pandas as pd


def frame(home: Home, query: str) -> "pd.DataFrame":
    from calce.pipelines.api.tables import with_warnings
    from calce.store.frames import to_frame

    # DuckDB's advice on saving a copy is no concern of the user's.
    warnings.filterwarnings("ignore", "Arrow output on a DB-API result", module=__name__)
    with select(home := home.snapshot(), query) as answer:
        return with_warnings(to_frame(answer.cursor.to_arrow_table()), cautions(home, answer.served))


def plain_rows(
    home: Home, query: str, most: int | None = None
) -> tuple[list[str], list[tuple[Any, ...]], list[Problem]]:
    """The columns' names, the first `most` rows, and the warnings."""
    with select(home := home.snapshot(), query) as answer:
        rows = answer.cursor.fetchall() if most is None else answer.cursor.fetchmany(most)
        return answer.columns, rows, cautions(home, answer.served)
