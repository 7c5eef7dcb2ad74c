"""`calce ui`."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from calce.core.errors import CalceError
from calce.core.messages import Message
from calce.pipelines.api.arguments import MOST_PORT
from calce.pipelines.api.home import Home
from calce.pipelines.cli import shell
from calce.pipelines.cli.shell import HomeOption, helped

app = typer.Typer()


@app.command(help=helped(Message("ayuda.ui")))
def ui(
    port: Annotated[int, typer.Option(min=1, max=MOST_PORT, help=helped(Message("ayuda.ui_port")))] = 3000,
    home: HomeOption = None,
) -> None:
    with _signals() as received, Home(home).ui(port, verbose=True) as server:
        shell.note(Message("orden.ui_iniciando", url=server.url), "bold")
        shell.note(Message("orden.ui_bandeja", ruta=server.inbox))
        while server.running and not received:
            server.wait(0.2)
    # Dagster's own exit code is 0 either way.
    if not received:
        raise CalceError(Message("orden.ui_detenida"))


@contextmanager
def _signals() -> Iterator[list[int]]:
    """The requests to stop, as they come."""
    received: list[int] = []
    numbers = (signal.SIGINT, signal.SIGTERM)
    before = {number: signal.signal(number, lambda which, _: received.append(which)) for number in numbers}
    try:
        yield received
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
