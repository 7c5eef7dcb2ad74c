"""Synthetic feeds: written to be edited, or closed as a demonstration."""

import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.kinds import KINDS, closes
from calce.pipelines.api import arguments
from calce.pipelines.api.arguments import Progress, StrPath
from calce.pipelines.examples import EXAMPLES, as_workbook, write_example

if TYPE_CHECKING:
    from calce.pipelines.api.records.closes import Close
    from calce.store.home import Home


def init(
    folder: StrPath,
    example: str = "aseguradora",
    *,
    excel: bool = False,
    blank: bool = False,
    from_: StrPath | None = None,
) -> list[Path]:
    """Write the synthetic feeds of `example` in a new or empty folder, one a period, and return them in order.

    With `excel`, the tables are a workbook with help and lists. With `blank`, there is one feed, and it is empty.
    With `from_`, a folder of your own files, `folder` becomes one feed: their copies, and a draft of cierre.yaml.
    """
    target, name = arguments.path("folder", folder), arguments.text("example", example)
    excel, blank = arguments.flag("excel", excel), arguments.flag("blank", blank)
    if target.exists() and (not target.is_dir() or any(target.iterdir())):
        raise refusal(Message("orden.carpeta_ocupada"), file=str(target))
    if from_ is not None:
        if excel or blank or name != "aseguradora":
            raise refusal(Message("mapeo.borrador_sin_ejemplo"))
        from calce.intake.drafting.writing import write_draft

        write_draft(arguments.path("from_", from_), target, {tipo: KINDS[tipo].blanks() for tipo in closes()})
        return [target]
    feeds = write_example(name, target)
    if blank:
        for feed in feeds[1:]:
            shutil.rmtree(feed)
        feeds = feeds[:1]
    for feed in feeds if excel or blank else ():
        as_workbook(feed, blank)
    for kind in KINDS.values():
        if kind.study_of == EXAMPLES[name].tipo:
            kind.write_sample(target)
    return feeds


@contextmanager
def example_feeds(example: str) -> Iterator[list[Path]]:
    with tempfile.TemporaryDirectory(prefix="calce-") as scratch:
        yield write_example(example, Path(scratch))


def demo(home: "Home", feeds: Sequence[Path], progress: Progress) -> Iterator["Close"]:
    """Close `feeds`, and then leave them in the inbox."""
    from calce.pipelines.api.closing import close_all
    from calce.store.intent import Intent

    yield from close_all(home, feeds, Intent(Message("orden.motivo_demostracion").text("es")), progress)
    for feed in feeds:
        if not (home.inbox / feed.name).exists():
            shutil.copytree(feed, home.inbox / feed.name)
