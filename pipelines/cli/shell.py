"""What all commands share: options, the two output streams, and progress."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer
from rich import box
from rich.console import Console
from rich.table import Table

from calce.core.messages import Message


def helped(message: Message) -> str:
    """`message` as the help of a command or option. Typer takes only text, so it is worded when help is shown."""
    return message.json()


HomeOption = Annotated[
    Path | None,
    typer.Option(
        "--home", envvar="CALCE_HOME", help="The company's history. Default: ./calce-home", show_default=False
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")]
ThreadsOption = Annotated[int | None, typer.Option(min=1, max=1024, help="Threads to use. Default: one a core.")]
SchedulerOption = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Value on the Dask scheduler at this address.")
]

_CONTROLS = {code: f"\\x{code:02x}" for code in [*range(32), *range(127, 160)] if chr(code) not in "\n\t"}


def console(stderr: bool = False) -> Console:
    """Markup is off, so that users' text stays text. Output that is piped is never cut to a width."""
    made = Console(stderr=stderr, markup=False, highlight=False, emoji=False)
    if not made.is_terminal:
        made.width = 10_000
    return made


def printable(text: object) -> str:
    """`text` with control characters spelled out, so that a feed cannot drive the terminal."""
    return str(text).translate(_CONTROLS)


def say(text: object = "", style: str | None = None) -> None:
    console().print(printable(text), style=style, soft_wrap=True)


def note(text: object, style: str | None = None) -> None:
    """Progress, warnings and errors go to standard error."""
    console(stderr=True).print(printable(text), style=style, soft_wrap=True)


def warn(warnings: Iterable[object]) -> None:
    for warning in warnings:
        note(f"warning: {warning}", "yellow")


def emit(record: object) -> None:
    print(json.dumps(record, default=str, allow_nan=False), flush=True)


def show_table(
    headers: Sequence[str],
    rows: Iterable[Sequence[object]],
    right: Iterable[int] = (),
    title: str | None = None,
) -> None:
    """Print a table; `right` lists the columns to align right."""
    if title:
        say(title, "bold")
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    numeric = set(right)
    for index, header in enumerate(headers):
        table.add_column(printable(header), justify="right" if index in numeric else "left", overflow="fold")
    for row in rows:
        table.add_row(*("" if cell is None else printable(cell) for cell in row))
    console().print(table)


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """A function that shows what is being done: on a spinner in a terminal, else a line each."""
    stream = console(stderr=True)
    if not stream.is_terminal:
        yield note
        return
    with stream.status("starting") as status:
        yield lambda text: status.update(text)
