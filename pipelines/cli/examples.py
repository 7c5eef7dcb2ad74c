"""`calce demo` and `calce init`."""

import shutil
import tempfile
from pathlib import Path
from typing import Annotated

import typer

from calce.core.errors import refusal
from calce.pipelines.cli import shell
from calce.pipelines.cli.closing import close_feeds
from calce.pipelines.cli.shell import HomeOption, JsonOption
from calce.pipelines.examples import EXAMPLES, write_example

app = typer.Typer()

ExampleOption = Annotated[str, typer.Option(metavar="NAME", help=f"One of {', '.join(EXAMPLES)}.")]


@app.command()
def demo(example: ExampleOption = "aseguradora", home: HomeOption = None, as_json: JsonOption = False) -> None:
    """Write the feeds of a synthetic company and close them."""
    from calce.kinds import feed_header
    from calce.store.home import Home
    from calce.store.intent import Intent

    shell.note(f"Writing the example {example}. Its people and figures are synthetic.")
    target = Home.at(home)
    with tempfile.TemporaryDirectory(prefix="calce-") as scratch:
        feeds = write_example(example, Path(scratch))
        taken = any(version.manifest.entidad != feed_header(feeds[0]).entidad for version in target.current()[:1])
        if taken and home is None:
            target = Home.at(f"calce-home-{example}")
            shell.note(f"./calce-home holds another company, so this example goes to --home {target.root.name}")
        close_feeds(feeds, target, Intent("Demostración con datos sintéticos"), as_json)
        for feed in feeds:
            if not (target.inbox / feed.name).exists():
                shutil.copytree(feed, target.inbox / feed.name)
    where = "" if target == Home.at() else f' --home "{target.root}"'
    shell.note(f"The synthetic feeds are in {target.inbox}. Next, try:")
    for command in ("history", f"explain {feeds[-1].name} <concepto>", 'sql "SELECT * FROM resultados"', "ui"):
        shell.note(f"  calce {command}{where}")


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
    example: ExampleOption = "aseguradora",
    excel: Annotated[bool, typer.Option("--excel", help="Write the tables as a workbook with help and lists.")] = False,
    blank: Annotated[bool, typer.Option("--blank", help="Write one feed, with an empty workbook to fill.")] = False,
    _home: Annotated[Path | None, typer.Option("--home", hidden=True)] = None,
    as_json: JsonOption = False,
) -> None:
    """Write synthetic feeds to edit, one folder a period."""
    from calce.pipelines.examples import as_workbook

    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise refusal("it is not an empty folder", file=str(folder), cure="Give a new one; init overwrites nothing.")
    feeds = write_example(example, folder)
    if blank:
        for feed in feeds[1:]:
            shutil.rmtree(feed)
        feeds = feeds[:1]
    for feed in feeds:
        if excel or blank:
            as_workbook(feed, blank)
        if as_json:
            shell.emit({"periodo": feed.name, "carpeta": str(feed)})
        else:
            shell.say(feed)
    shell.note(
        f'The figures are synthetic. Put in your own, remove sintetico from cierre.yaml, and run calce close "{folder}"'
    )
