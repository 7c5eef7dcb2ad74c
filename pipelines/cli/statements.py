"""`calce statements`."""

from pathlib import Path
from typing import Annotated

import typer

from calce.core.messages import Message
from calce.pipelines.api.home import Home
from calce.pipelines.cli import shell
from calce.pipelines.cli.naming import LastPeriodArgument, TipoOption
from calce.pipelines.cli.shell import HomeOption, JsonOption, helped

app = typer.Typer()


@app.command(help=helped(Message("ayuda.statements")))
def statements(
    periodo: LastPeriodArgument = None,
    empleado: Annotated[
        list[str] | None, typer.Option(metavar="ID", help=helped(Message("ayuda.statements_empleado")))
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help=helped(Message("ayuda.statements_out")))] = None,
    tipo: TipoOption = None,
    home: HomeOption = None,
    as_json: JsonOption = False,
) -> None:
    written = Home(home).statements(periodo, empleado=empleado, out=out, tipo=tipo)
    shell.warn(written.avisos)
    if as_json:
        shell.emit(written.json())
    else:
        shell.say(Message("informe.estados_escritos", n=len(written.archivos), ruta=written.carpeta))
