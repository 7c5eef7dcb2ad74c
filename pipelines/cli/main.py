"""The `calce` command, and the one place where faults become exit codes."""

import gc
import os
import sys
from typing import Annotated

import typer

from calce.core.errors import CalceError, InputRefused, disk_fault
from calce.core.release import VERSION
from calce.pipelines.cli import assurance, closing, descalce, examples, explain, imss, query, stress, ui, versions
from calce.pipelines.cli.shell import note, say

app = typer.Typer(
    help="Close the books on Mexican pensions: feeds in, versioned and traceable figures out.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.add_typer(examples.app)
app.add_typer(closing.app)
app.add_typer(descalce.app)
app.add_typer(query.app)
app.add_typer(versions.app)
app.add_typer(explain.app)
app.add_typer(assurance.app)
app.add_typer(stress.app)
app.add_typer(ui.app)
app.add_typer(imss.app, name="imss")


def _version(wanted: bool) -> None:
    if wanted:
        say(f"calce {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


def main(arguments: list[str] | None = None) -> None:
    """Exit 0 when done, 2 when the input is refused, and 1 for anything else."""
    # The libraries make millions of lasting objects as they load, and collecting among them takes seconds.
    gc.set_threshold(100_000)
    try:
        app(arguments, prog_name="calce")
    except InputRefused as fault:
        note(f"refused: {fault}", "red")
        sys.exit(2)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except Exception as fault:
        known = fault if isinstance(fault, CalceError) else disk_fault(fault)
        if known is None and not isinstance(fault, OSError):
            raise
        note(f"error: {known or fault}", "red")
        sys.exit(1)
    finally:
        if arguments is None:
            gc.freeze()  # the process is ending, and a last collection would take seconds
