"""The `calce` command, and the one place where faults become exit codes."""

import gc
import io
import os
import sys
from typing import Annotated

import typer
from typer._click.utils import _expand_args

from calce.core.errors import CalceError, InputRefused, Problem, exhaustion, system_cause
from calce.core.language import chosen_language, set_language
from calce.core.memory import collect_late, share_one_allocator
from calce.core.messages import Message
from calce.core.release import VERSION
from calce.pipelines.cli import (
    assurance,
    closing,
    custody,
    descalce,
    examples,
    experience,
    explain,
    extraction,
    forecast,
    imss,
    price,
    query,
    reconcile,
    statements,
    stress,
    ui,
    versions,
)
from calce.pipelines.cli.dispatch import Misuse, dispatch
from calce.pipelines.cli.shell import helped, note, say

app = typer.Typer(help=helped(Message("consola.calce")), add_completion=False)
for module in (
    examples,
    extraction,
    closing,
    descalce,
    query,
    versions,
    explain,
    assurance,
    custody,
    reconcile,
    statements,
    stress,
    experience,
    forecast,
    price,
    ui,
):
    app.add_typer(module.app)
app.add_typer(imss.app, name="imss")


def _version(wanted: bool) -> None:
    if wanted:
        say(f"calce {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_version, is_eager=True, help=helped(Message("consola.ayuda_version"))),
    ] = False,
) -> None:
    pass


def main(arguments: list[str] | None = None) -> None:
    """Exit 0 when done, 2 when the input is refused, and 1 for anything else."""
    collect_late(importing=arguments is None)
    share_one_allocator()
    _write_utf_8()
    before = chosen_language()
    try:
        sys.exit(_exit_code(_typed() if arguments is None else arguments))
    finally:
        set_language(before)
        if arguments is None:
            gc.freeze()  # the process is ending, and a last collection would take seconds


def _write_utf_8() -> None:
    """The same bytes on every system. Windows would give a pipe its code page, and end each line in two bytes."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and stream.isatty():
            stream.reconfigure(errors="backslashreplace")
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def _typed() -> list[str]:
    # On Windows the shell leaves wildcards to the program.
    return _expand_args(sys.argv[1:]) if os.name == "nt" else sys.argv[1:]


def _exit_code(arguments: list[str]) -> int:
    try:
        dispatch(typer.main.get_command(app), arguments)
    except typer.Exit as stop:
        return stop.exit_code
    except Misuse as fault:
        note(Message("consola.error", texto=str(fault.problem)), "red")
        note(fault.usage)
        return 2
    except InputRefused as fault:
        note(Message("consola.rechazo", texto=str(fault)), "red")
        return 2
    except KeyboardInterrupt:
        return 130
    except (typer.Abort, EOFError):
        note(Message("consola.interrumpido"), "red")
        return 1
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except Exception as fault:
        if (known := _worded(fault)) is None:
            raise
        note(Message("consola.error", texto=str(known)), "red")
        return 1
    return 0


def _worded(fault: Exception) -> CalceError | Problem | None:
    """None for a fault of calce's own, whose traceback is wanted."""
    known = fault if isinstance(fault, CalceError) else exhaustion(fault)
    if known is None and isinstance(fault, OSError):
        return Problem(system_cause(fault), None if fault.filename is None else str(fault.filename))
    return known
