"""`calce extract`, and its queries as `calce lineage` shows them."""

from collections.abc import Iterable
from pathlib import Path
from textwrap import indent
from typing import Annotated

import typer

from calce.core.messages import Message
from calce.pipelines.api import extraction
from calce.pipelines.api.records.explanations import Source
from calce.pipelines.cli import shell
from calce.pipelines.cli.shell import JsonOption, helped

app = typer.Typer()


@app.command(help=helped(Message("extraccion.ayuda")))
def extract(
    fuentes: Annotated[Path, typer.Argument(metavar="FUENTES.yaml", help=helped(Message("extraccion.ayuda_fuentes")))],
    periodo: Annotated[str, typer.Argument(metavar="PERIODO", help=helped(Message("extraccion.ayuda_periodo")))],
    out: Annotated[Path, typer.Option(metavar="DIR", help=helped(Message("extraccion.ayuda_out")))],
    _home: Annotated[Path | None, typer.Option("--home", hidden=True)] = None,
    as_json: JsonOption = False,
) -> None:
    with shell.progress() as progress:
        done = extraction.extract(fuentes, periodo, out, progress=progress)
    if as_json:
        shell.emit(done.json())
    else:
        headers = [Message("extraccion.columna_tabla"), Message("extraccion.columna_filas")]
        shell.show_table(headers, [(table, f"{rows:,}") for table, rows in done.filas.items()], [1], done.title)
    shell.warn(done.avisos)


def show_origins(sources: Iterable[Source]) -> None:
    origins = {(source.id, source.nombre): source.extraccion for source in sources if source.extraccion}
    if origins:
        shell.say(f"\n{Message('extraccion.titulo')}", "bold")
    for (_, name), origin in origins.items():
        shell.say(
            Message(
                "extraccion.procedencia",
                archivo=name,
                n=origin.filas,
                conexion=origin.conexion,
                motor=origin.motor,
                periodo=origin.periodo,
                fecha=origin.fecha,
                segundos=origin.segundos,
            )
        )
        shell.say(indent(origin.consulta, "    "), "dim")
