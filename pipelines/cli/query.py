"""`calce sql`."""

import csv
import json
import math
import sys
from decimal import Decimal
from enum import StrEnum
from typing import Annotated

import typer

from calce.core.errors import refusal
from calce.pipelines.cli import shell
from calce.pipelines.cli.shell import HomeOption, JsonOption

app = typer.Typer()

_TABLE_ROWS = 1000


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


@app.command()
def sql(
    query: Annotated[str, typer.Argument(help="One query. Try SHOW TABLES.")],
    output: Annotated[Format, typer.Option("--format", help="json is a list of objects.")] = Format.table,
    home: HomeOption = None,
    as_json: JsonOption = False,
) -> None:
    """Query the published tables, read-only. Schema historial has every version."""
    import duckdb

    from calce.store.home import Home
    from calce.store.text import inert
    from calce.store.views import select

    columns, cursor = select(Home.at(home), query)
    limited = output is Format.table and not as_json
    try:
        rows = cursor.fetchmany(_TABLE_ROWS + 1) if limited else cursor.fetchall()
    except duckdb.Error as fault:
        raise refusal(str(fault)) from None
    if output is Format.csv:
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerows([inert(cell) if isinstance(cell, str) else cell for cell in row] for row in [columns, *rows])
    elif limited:
        numeric = {index for row in rows for index, cell in enumerate(row) if isinstance(cell, int | float | Decimal)}
        cells = [[f"{cell:,}" if isinstance(cell, Decimal) else cell for cell in row] for row in rows[:_TABLE_ROWS]]
        shell.show_table(columns, cells, numeric)
        if len(rows) > _TABLE_ROWS:
            shell.warn([f"only the first {_TABLE_ROWS} rows are shown; --format csv gives them all"])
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
