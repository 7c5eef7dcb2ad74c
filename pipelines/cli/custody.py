"""`calce backup` and `calce repair`."""

from pathlib import Path
from typing import Annotated

import typer

from calce.core.messages import Message
from calce.pipelines.api.home import Home
from calce.pipelines.cli import shell
from calce.pipelines.cli.shell import HomeOption, JsonOption, helped

app = typer.Typer()


@app.command(help=helped(Message("custodia.ayuda_backup")))
def backup(
    dest: Annotated[Path, typer.Argument(metavar="DEST", help=helped(Message("custodia.ayuda_dest")))],
    home: HomeOption = None,
    as_json: JsonOption = False,
) -> None:
    with shell.progress() as progress:
        copy = Home(home).backup(dest, progress=progress)
    shell.warn(copy.avisos)
    if as_json:
        shell.emit(copy.json())
    else:
        said = Message(
            "custodia.respaldado", ruta=copy.ruta, n=copy.versiones, copiadas=len(copy.copiadas), huella=copy.registro
        )
        shell.say(said, "green")


@app.command(help=helped(Message("custodia.ayuda_repair")))
def repair(
    reason: Annotated[str | None, typer.Option(help=helped(Message("custodia.ayuda_reason")))] = None,
    home: HomeOption = None,
    as_json: JsonOption = False,
) -> None:
    done = Home(home).repair(reason, progress=shell.note)
    if done is None:
        shell.note(Message("custodia.nada_que_reparar"), "green")
    elif as_json:
        shell.emit(done.json())
    else:
        shell.say(done.aviso, "yellow")
