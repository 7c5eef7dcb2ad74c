"""Storing a table that is built a row, or a part, at a time."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict
from typing import Any

import pyarrow as pa

from calce.data_contracts import contract
from calce.store.workspace import Workspace

Row = Mapping[str, Any]


def write(work: Workspace, table: str, rows: Iterable[Row]) -> None:
    """Store a table that is built row by row. A column that a row lacks is blank."""
    every, names = list(rows), [column.name for column in contract(work.tipo, table).columns]
    work.write(table, pa.table({name: [row.get(name) for row in every] for name in names}))


def write_parts(work: Workspace, table: str, parts: Iterable[pa.Table]) -> None:
    every = list(parts)
    work.write(table, pa.concat_tables(every)) if every else work.write_empty(table)


def of_plan(plan: str, records: Iterable[Any]) -> Iterator[Row]:
    return ({"plan": plan, **asdict(record)} for record in records)
