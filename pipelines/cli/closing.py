"""`calce check` and `calce close`."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Annotated

import typer

from calce.core.messages import Message
from calce.pipelines.api.arguments import Progress
from calce.pipelines.api.home import Home
from calce.pipelines.api.records.closes import Close
from calce.pipelines.api.records.controls import tally
from calce.pipelines.cli import shell
from calce.pipelines.cli.shell import HomeOption, JsonOption, SchedulerOption, ThreadsOption, VerboseOption, helped

app = typer.Typer()


@app.command(help=helped(Message("ayuda.check")))
def check(
    feed: Annotated[Path, typer.Argument(help=helped(Message("ayuda.check_feed")))],
    home: HomeOption = None,
    verbose: VerboseOption = False,
    as_json: JsonOption = False,
) -> None:
    with shell.progress(verbose) as progress:
        checked = Home(home).check(feed, progress=progress)
    shell.warn(checked.avisos)
    if as_json:
        shell.emit(checked.json())
    else:
        shell.say(checked.title, "green")
        shell.say(tally(checked.controles))


@app.command(help=helped(Message("ayuda.close")))
def close(
    feeds: Annotated[list[Path], typer.Argument(metavar="FEED...", help=helped(Message("ayuda.close_feeds")))],
    reason: Annotated[str | None, typer.Option(help=helped(Message("ayuda.close_reason")))] = None,
    restate: Annotated[bool, typer.Option("--restate", help=helped(Message("ayuda.close_restate")))] = False,
    cascade: Annotated[bool, typer.Option("--cascade", help=helped(Message("ayuda.close_cascade")))] = False,
    home: HomeOption = None,
    threads: ThreadsOption = None,
    scheduler: SchedulerOption = None,
    verbose: VerboseOption = False,
    as_json: JsonOption = False,
) -> None:
    def closes(progress: Progress) -> Iterator[Close]:
        return Home(home).close_all(
            feeds,
            reason=reason,
            restate=restate,
            cascade=cascade,
            threads=threads,
            scheduler=scheduler,
            progress=progress,
        )

    show_closes(closes, verbose, as_json)


def show_closes(start: Callable[[Progress], Iterator[Close]], verbose: bool, as_json: bool) -> None:
    """Each close has its own spinner: one that spun on would draw the figures into standard error."""
    spinner: list[Progress] = []
    closes = start(lambda message: spinner[0](message))
    while True:
        with shell.progress(verbose) as progress:
            spinner[:] = [progress]
            published = next(closes, None)
        if published is None:
            return
        _show(published, as_json)


def _show(close: Close, as_json: bool) -> None:
    report = Message("orden.informe", ruta=close.informe)
    if as_json:
        shell.emit(close.json())
        shell.warn(close.avisos)
        shell.note(report)
        return
    headers = [Message("orden.columna_concepto"), Message("orden.columna_clave"), Message("orden.columna_valor")]
    shell.show_table(headers, close.figures(), [2], close.title)
    shell.warn(close.avisos)
    if close.controles:
        shell.say(tally(close.controles))
    shell.say(f"{report}\n")
