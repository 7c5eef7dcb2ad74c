"""What the user sees of a refusal: a short summary, and a file with every problem."""

import csv
from collections.abc import Iterator
from pathlib import Path

from calce.core.errors import InputRefused, Problem
from calce.core.names import shown
from calce.sql import query
from calce.store.database import Connection
from calce.store.text import inert

SHOWN_GROUPS = 25
_SAMPLE = 200


def grouped(con: Connection, table: str) -> Iterator[str]:
    """One line for each kind of problem in `table`."""
    for file, column, cause, count, first in con.execute(query("staging/groups"), {"tabla": table}).fetchall():
        examples = [(item["fila"], None if item["valor"] is None else shown(item["valor"])) for item in first]
        row, value = examples[0]
        line = str(Problem(cause, file, row, column, value, first[0]["remedio"]))
        if count > 1:
            others = (
                " ".join(filter(None, (row and f"row {row}", value and repr(value)))) for row, value in examples[1:]
            )
            rest = f" and {count - len(first):,} more" if count > len(first) else ""
            line = f"{line.rstrip('.')}. Also {', '.join(others)}{rest}."
        yield line


def refusal_of(con: Connection, path: Path | None) -> InputRefused | None:
    """The refusal for what is in `_problemas`, with all of it written to `path`."""
    lines = list(grouped(con, "_problemas"))
    if not lines:
        return None
    if len(lines) > SHOWN_GROUPS:
        lines[SHOWN_GROUPS:] = [f"and {len(lines) - SHOWN_GROUPS:,} more kinds of problem"]
    rows = con.execute(query("staging/problems"))
    names = [column[0] for column in rows.description]
    batch = rows.fetchmany(_SAMPLE)
    sample = [Problem(cause, file, row, column, value, cure) for file, row, column, value, cause, cure, _ in batch]
    if path is not None:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            # Without the byte-order mark, Excel garbles the accents.
            with path.open("w", encoding="utf-8-sig", newline="") as file:
                writer = csv.writer(file)
                writer.writerow(names)
                while batch:
                    writer.writerows([inert(cell) if isinstance(cell, str) else cell for cell in row] for row in batch)
                    batch = rows.fetchmany(50_000)
        except PermissionError:
            lines.append(f"{path} could not be written. Close it in Excel and try again.")
            path = None
    summary = "\n- ".join(["the input has several problems.", *lines]) if len(lines) > 1 else lines[0]
    return InputRefused(sample, summary, path)
