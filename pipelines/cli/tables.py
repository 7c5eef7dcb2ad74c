"""Laying out a table of texts for the console."""

from collections.abc import Collection, Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table

_GAP = "   "

Row = Sequence[str]


def print_table(console: Console, headers: Row, rows: Sequence[Row], right: Collection[int]) -> None:
    """Rich takes two seconds over a thousand rows, so it is given them only when some cell must be folded."""
    widths = _widths(console, headers, rows)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, header in enumerate(headers):
        least = widths[index] if widths else None
        table.add_column(header, justify="right" if index in right else "left", overflow="fold", min_width=least)
    for row in () if widths else rows:
        table.add_row(*row)
    console.print(table)
    if widths:
        console.file.writelines(_line(row, widths, right) for row in rows)
        console.file.flush()


def _widths(console: Console, headers: Row, rows: Sequence[Row]) -> list[int] | None:
    """Of each column, if every row fits on a line."""
    every = [headers, *rows]
    if any(len(row) != len(headers) or any("\n" in cell or "\t" in cell for cell in row) for row in every):
        return None
    widths = [max(map(cell_len, column)) for column in zip(*every, strict=True)]
    return widths if all(widths) and sum(widths) + len(_GAP) * (len(widths) - 1) <= console.width else None


def _line(row: Row, widths: Sequence[int], right: Collection[int]) -> str:
    pads = (" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True))
    cells = (
        pad + cell if index in right else cell + pad for index, (cell, pad) in enumerate(zip(row, pads, strict=True))
    )
    return _GAP.join(cells) + "\n"
