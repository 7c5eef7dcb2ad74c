"""What all commands share: options, the two output streams, and progress."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console
from rich.text import Text

from calce.core.errors import InputRefused
from calce.core.messages import Message
from calce.pipelines.cli.tables import print_table


def helped(message: Message) -> str:
    """`message` as the help of a command or option. Typer takes only text, so it is worded when help is shown."""
    return message.json()


HomeOption = Annotated[
    Path | None,
    typer.Option("--home", envvar="CALCE_HOME", help=helped(Message("consola.ayuda_home")), show_default=False),
]
JsonOption = Annotated[bool, typer.Option("--json", help=helped(Message("consola.ayuda_json")))]
VerboseOption = Annotated[bool, typer.Option("--verbose", help=helped(Message("consola.ayuda_verbose")))]
ThreadsOption = Annotated[int | None, typer.Option(min=1, max=1024, help=helped(Message("consola.ayuda_threads")))]
SchedulerOption = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help=helped(Message("consola.ayuda_scheduler")))
]

_STEP = "marcha.paso"
_CONTROLS = {code: f"\\x{code:02x}" for code in [*range(32), *range(127, 160)] if chr(code) not in "\n\t"}


def console(stderr: bool = False) -> Console:
    """Markup is off, so that users' text stays text. Output that is piped is never cut to a width."""
    made = Console(stderr=stderr, markup=False, highlight=False, emoji=False)
    if not made.is_terminal:
        made.width, made.legacy_windows = 10_000, False  # Rich takes a pipe for an old Windows console
    return made


def printable(text: object) -> str:
    """`text`, which may be a Message or a Problem, in words. Control characters are spelled out, so that a
    feed cannot drive the terminal."""
    return str(text).translate(_CONTROLS)


def say(text: object = "", style: str | None = None) -> None:
    console().print(printable(text), style=style, soft_wrap=True)


def note(text: object, style: str | None = None) -> None:
    """Progress, warnings and errors go to standard error."""
    console(stderr=True).print(printable(text), style=style, soft_wrap=True)


def warn(warnings: Iterable[object]) -> None:
    for warning in warnings:
        note(Message("consola.aviso", texto=str(warning)), "yellow")


def emit(record: object) -> None:
    print(json.dumps(record, default=str, allow_nan=False), flush=True)


def show_table(
    headers: Sequence[Message | str],
    rows: Iterable[Sequence[object]],
    right: Iterable[int] = (),
    title: Message | str | None = None,
) -> None:
    """Print a table; `right` lists the columns to align right."""
    if title:
        say(title, "bold")
    cells = [["" if cell is None else printable(cell) for cell in row] for row in rows]
    print_table(console(), [printable(header) for header in headers], cells, set(right))


@contextmanager
def naming_flags(flags: Mapping[str, str] | None = None) -> Iterator[None]:
    """Refusals name `--edad-retiro` where Python names `edad_retiro`. `flags` has those that are spelt otherwise."""

    def flag(argument: str) -> str:
        name, _, key = argument.partition(".")
        return f"--{(flags or {}).get(name, name).replace('_', '-')} {key}".rstrip()

    try:
        yield
    except InputRefused as refused:
        if any(each.file for each in refused.problems):
            raise
        named = [replace(each, column=each.column and flag(each.column)) for each in refused.problems]
        raise InputRefused(named) from None


@contextmanager
def progress(verbose: bool = False) -> Iterator[Callable[[Message], None]]:
    """A function that shows what is being done: on a spinner in a terminal, else a line each.

    With `verbose` it is always a line each, and Dagster's steps are among them.
    """
    stream = console(stderr=True)
    with ExitStack() as stack:
        spins = stream.is_terminal and not verbose
        status = stack.enter_context(stream.status(str(Message("consola.iniciando")))) if spins else None

        def show(message: Message) -> None:
            if message.code == _STEP and not verbose:
                return
            if status:
                status.update(Text(printable(message)))
            else:
                note(message)

        yield show
