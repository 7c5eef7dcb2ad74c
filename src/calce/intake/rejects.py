"""What the user sees of a refusal: a short summary, and a file with every problem."""

import csv
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from calce.core.errors import InputRefused, Problem
from calce.core.language import Language, language
from calce.core.messages import Message
from calce.core.names import fold, matches, shown
from calce.sql import query
from calce.store.database import Connection
from calce.store.text import inert

SHOWN_GROUPS = 25
_SAMPLE = 200


def grouped(con: Connection, table: str) -> Iterator[Problem]:
    """One line for each kind of problem in `table`."""
    for file, column, header, cause, count, first in con.execute(query("staging/groups"), {"tabla": table}).fetchall():
        examples = [(item["fila"], None if item["valor"] is None else shown(item["valor"])) for item in first]
        (row, value), *others = examples
        problem = _problem(file, row, _place(column, header), value, cause, first[0]["remedio"])
        yield replace(problem, others=tuple(others), more=count - len(first))


def _place(column: str | None, header: str | None) -> str | None:
    """The user's own header goes first, unless it is only a spelling of the column's name."""
    if not (column and header) or fold(header).startswith(fold(column)) or matches(header, [column]):
        return column
    return f"{shown(header)} ({column})"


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
        lines[SHOWN_GROUPS:] = [Problem(Message("lectura.mas_problemas", n=len(lines) - SHOWN_GROUPS))]
    rows = con.execute(query("staging/problems"))
    names = [column[0] for column in rows.description]
    batch = rows.fetchmany(_SAMPLE)
    sample = [_problem(row[0], row[1], _place(row[2], row[7]), *row[3:6]) for row in batch]
    if path is not None:
        lang = language()
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            # Without the byte-order mark, Excel garbles the accents.
            with path.open("w", encoding="utf-8-sig", newline="") as file:
                writer = csv.writer(file)
                writer.writerow([*names[:-1], "codigo", names[-1]])
                while batch:
                    writer.writerows(_line(row, lang) for row in batch)
                    batch = rows.fetchmany(50_000)
        except PermissionError:
            lines.append(Problem(Message("lectura.rechazos_sin_escribir", ruta=path)))
            path = None
    return InputRefused(sample, lines, path)


def _line(row: tuple[Any, ...], lang: Language) -> list[object]:
    *place, stored_cause, stored_cure, table, header = row
    cause, cure, code = _worded(stored_cause, stored_cure, lang)
    return [inert(cell) if isinstance(cell, str) else cell for cell in (*place, cause, cure, table, code, header)]


@lru_cache(maxsize=1024)
def _worded(cause: str, cure: str | None, lang: Language) -> tuple[str, str | None, str]:
    """A million rows may share one fault."""
    message = Message.from_json(cause)
    return message.text(lang), Message.from_json(cure).text(lang) if cure else message.cure(lang), message.code
