"""What a query is, and the tables and columns that it mentions, by DuckDB's own parser."""

import json
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import duckdb

from calce.store.database import Connection, connect


@dataclass(frozen=True)
class Mentions:
    """Bare names in lower case. Nothing is looked up, so those that the query itself defines are among them.

    `defined` are the names of its WITH. It is `opaque` if it also reads from a function, a SHOW or a DESCRIBE,
    and `starred` if it takes columns without naming them.
    """

    tables: frozenset[str]
    columns: frozenset[str]
    defined: frozenset[str]
    opaque: bool
    starred: bool


@lru_cache(maxsize=256)
def mentions(text: str) -> Mentions:
    """Raises ValueError unless `text` is made of SELECTs. A PIVOT that does not list its values is not one."""
    tables: set[str] = set()
    columns: set[str] = set()
    defined: set[str] = set()
    kinds: set[str] = set()

    def note(node: dict[str, Any]) -> dict[str, Any]:
        if node.get("type") == "BASE_TABLE":
            tables.add(node["table_name"])
        elif node.get("type") == "COLUMN_REF":
            columns.update(node["column_names"])
        defined.update(entry["key"] for entry in node.get("cte_map", {}).get("map", ()))
        kinds.add(str(node.get("type")))
        columns.update(node.get("using_columns", ()))
        return node

    with _parser().cursor() as cursor:
        ((tree,),) = cursor.execute("SELECT json_serialize_sql(?::VARCHAR)", [text]).fetchall()
    if (parsed := json.loads(tree, object_hook=note))["error"]:
        raise ValueError(parsed["error_message"])
    lowered = [frozenset(map(str.lower, names)) for names in (tables, columns, defined)]
    return Mentions(lowered[0], lowered[1], lowered[2], bool(kinds & {"TABLE_FUNCTION", "SHOW_REF"}), "STAR" in kinds)


def is_one_select(text: str) -> bool:
    """DuckDB's error for a text that it cannot parse comes as a record, which can be worded."""
    with _parser().cursor() as cursor:
        statements = cursor.execute("SET errors_as_json = true").extract_statements(text)
    return [statement.type for statement in statements] == [duckdb.StatementType.SELECT]


@cache
def _parser() -> Connection:
    return connect(threads=1)
