"""A table that fits the console is laid out without Rich, and must look as Rich would have it."""

import io

import pytest
from rich import box
from rich.console import Console
from rich.table import Table

from calce.pipelines.cli.tables import print_table

HEADERS = ["póliza", "reserva", "nota"]
ROWS = [["001", "1,234.50", "Peña [b]"], ["東京-2", "7.00", ""], ["", "", "e\u0301 and a longer note"]]


def printed(width, draw):
    console = Console(file=io.StringIO(), width=width, markup=False, highlight=False, emoji=False)
    draw(console)
    return console.file.getvalue()


@pytest.mark.parametrize("width", [20, 38, 39, 40, 200])
@pytest.mark.parametrize("rows", [ROWS, [], [*ROWS, ["two\nlines", "1", "a\ttab"]], [*ROWS, ["short"]]])
def test_the_layout_is_richs(width, rows):
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for header, side in zip(HEADERS, ["left", "right", "left"], strict=True):
        table.add_column(header, justify=side, overflow="fold")
    for row in rows:
        table.add_row(*row)
    ours = printed(width, lambda console: print_table(console, HEADERS, rows, {1}))
    assert ours == printed(width, lambda console: console.print(table))
