"""`calce demo` and `calce init`."""

from pathlib import Path
from typing import Annotated

import typer

from calce.core.messages import Message
from calce.kinds import feed_header
from calce.pipelines.api import examples
from calce.pipelines.cli import shell
from calce.pipelines.cli.closing import show_closes
from calce.pipelines.cli.shell import HomeOption, JsonOption, VerboseOption, helped
from calce.pipelines.examples import EXAMPLES

app = typer.Typer()

ExampleOption = Annotated[
    str, typer.Option(metavar="NAME", help=helped(Message("ayuda.example", ejemplos=list(EXAMPLES))))
]


@app.command(help=helped(Message("ayuda.demo")))
def demo(
    example: ExampleOption = "aseguradora",
    home: HomeOption = None,
    verbose: VerboseOption = False,
    as_json: JsonOption = False,
) -> None:
    from calce.store.home import Home

    shell.note(Message("orden.escribiendo_ejemplo", ejemplo=example))
    target = Home.at(home)
    with examples.example_feeds(example) as feeds:
        taken = any(version.manifest.entidad != feed_header(feeds[0]).entidad for version in target.current()[:1])
        if taken and home is None:
            target = Home.at(f"calce-home-{example}")
            shell.note(Message("orden.historial_ocupado", historial=target.root.name))
        show_closes(lambda progress: examples.demo(target, feeds, progress), verbose, as_json)
    where = "" if target == Home.at() else f' --home "{target.root}"'
    shell.note(Message("orden.siguientes_pasos", ruta=target.inbox))
    for command in ("history", f"explain {feeds[-1].name} <concepto>", 'sql "SELECT * FROM resultados"', "ui"):
        shell.note(f"  calce {command}{where}")


@app.command(help=helped(Message("ayuda.init")))
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help=helped(Message("ayuda.init_dir")))],
    example: ExampleOption = "aseguradora",
    excel: Annotated[bool, typer.Option("--excel", help=helped(Message("ayuda.init_excel")))] = False,
    blank: Annotated[bool, typer.Option("--blank", help=helped(Message("ayuda.init_blank")))] = False,
    from_: Annotated[
        Path | None, typer.Option("--from", metavar="FOLDER", help=helped(Message("mapeo.ayuda_from")))
    ] = None,
    _home: Annotated[Path | None, typer.Option("--home", hidden=True)] = None,
    as_json: JsonOption = False,
) -> None:
    for feed in examples.init(folder, example, excel=excel, blank=blank, from_=from_):
        if as_json:
            shell.emit({"periodo": None if from_ else feed.name, "carpeta": str(feed)})
        else:
            shell.say(feed)
    shell.note(
        Message("mapeo.borrador_escrito", ruta=folder) if from_ else Message("orden.entregas_escritas", ruta=folder)
    )
