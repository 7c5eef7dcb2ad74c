"""What the user sees of a refusal: a short summary, and a file with every problem."""

import csv
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from calce.core.errors import InputRefused, Problem
from calce.core.messages import Message
from calce.core.names import shown
from calce.sql import query
from calce.store.database import Connection
from calce.store.text import inert

SHOWN_GROUPS = 25
_SAMPLE = 200


def grouped(con: Connection, table: str) -> Iterator[Problem]:
    """One line for each kind of problem in `table`."""
    for file, column, cause, count, first in con.execute(query("staging/groups"), {"tabla": table}).fetchall():
        examples = [(item["fila"], None if item["valor"] is None else shown(item["valor"])) for item in first]
        (row, value), *others = examples
        problem = _problem(file, row, column, value, cause, first[0]["remedio"])
        yield replace(problem, others=tuple(others), more=count - len(first))


def _problem(
    file: str | None, row: int | None, column: str | None, value: str | None, cause: str, cure: str | None
) -> Problem:
    return Problem(Message.from_json(cause), file, row, column, value, Message.from_json(cure) if cure else None)


def refusal_of(con: Connection, path: Path | None) -> InputRefused | None:
    """The refusal for what is in `_problemas`, with all of it written to `path`."""
    lines = list(grouped(con, "_problemas"))
    if not lines:
        return None
    if len(lines) > SHOWN_GROUPS:
        lines[SHOWN_GROUPS:] = [Problem(f"and {len(lines) - SHOWN_GROUPS:,} more kinds of problem")]
    rows = con.execute(query("staging/problems"))
    names = [column[0] for column in rows.description]
    batch = rows.fetchmany(_SAMPLE)
    sample = [_problem(*row[:6]) for row in batch]
    if path is not None:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            # Without the byte-order mark, Excel garbles the accents.
            with path.open("w", encoding="utf-8-sig", newline="") as file:
                writer = csv.writer(file)
                writer.writerow(names)
                while batch:
                    writer.writerows(
                        [inert(cell) if isinstance(cell, str) else cell for cell in row] for row in map(_worded, batch)
                    )
                    batch = rows.fetchmany(50_000)
        except PermissionError:
            lines.append(Problem(f"{path} could not be written. Close it in Excel and try again."))
            path = None
    return InputRefused(sample, lines, path)


def _worded(row: tuple[Any, ...]) -> tuple[Any, ...]:
    problem = _problem(*row[:6])
    return (*row[:4], str(problem.cause), problem.remedy(), *row[6:])
