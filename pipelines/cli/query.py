"""`calce sql`."""

import csv
import json
import math
import sys
from decimal import Decimal
from enum import StrEnum
from typing import Annotated

import typer

from calce.core.messages import Message
from calce.pipelines.cli import shell
from calce.pipelines.cli.shell import HomeOption, JsonOption, helped

app = typer.Typer()

_TABLE_ROWS = 1000


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


@app.command(help=helped(Message("ayuda.sql")))
def sql(
    query: Annotated[str, typer.Argument(help=helped(Message("ayuda.sql_query")))],
    output: Annotated[Format, typer.Option("--format", help=helped(Message("ayuda.sql_format")))] = Format.table,
    home: HomeOption = None,
    as_json: JsonOption = False,
) -> None:
    from calce.pipelines.api.query import plain_rows
    from calce.store.home import Home
    from calce.store.text import inert

    limited = output is Format.table and not as_json
    columns, rows, warnings = plain_rows(Home.at(home), query, _TABLE_ROWS + 1 if limited else None)
    shell.warn(warnings)
    if output is Format.csv:
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerows([inert(cell) if isinstance(cell, str) else cell for cell in row] for row in [columns, *rows])
    elif limited:
        numeric = {index for row in rows for index, cell in enumerate(row) if isinstance(cell, int | float | Decimal)}
        cells = [[f"{cell:,}" if isinstance(cell, Decimal) else cell for cell in row] for row in rows[:_TABLE_ROWS]]
        shell.show_table(columns, cells, numeric)
        if len(rows) > _TABLE_ROWS:
            shell.warn([Message("orden.solo_primeras_filas", filas=_TABLE_ROWS)])
    else:
        records = [dict(zip(_distinct(columns), map(_plain, row), strict=True)) for row in rows]
        for item in [records] if output is Format.json else records:
            print(json.dumps(item, default=str))


def _plain(cell: object) -> object:
    if isinstance(cell, float) and not math.isfinite(cell):
        return str(cell)
    return float(cell) if isinstance(cell, Decimal) else cell


def _distinct(columns: list[str]) -> list[str]:
    """Number repeated names, which would overwrite one another in an object."""
    return [
        f"{name}_{repeats}" if (repeats := columns[:index].count(name)) else name for index, name in enumerate(columns)
    ]
