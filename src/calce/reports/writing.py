"""Writing a version's page and workbook."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from calce.core.errors import CalceError, Problem, refusal, system_cause
from calce.core.messages import Message
from calce.store.files import rename

if TYPE_CHECKING:
    from calce.reports.model import Content
    from calce.store.home import Home, Version

SHEET_ROWS = 20_000

# Gives the part of a report that is its `tipo`'s own.
Report = Callable[["Home", "Version"], "Content"]


@dataclass(frozen=True)
class ReportFiles:
    html: Path
    workbook: Path


def report_files(home: "Home", version: "Version", out: Path | None = None) -> ReportFiles:
    """Where `write_report` puts the files."""
    folder = out or home.reports
    stem = f"{version.tipo}-{version.periodo}-v{version.number}"
    return ReportFiles(folder / f"{stem}.html", folder / f"{stem}.xlsx")


def write_report(
    home: "Home", version: "Version", own: Report, out: Path | None = None, rows: int = SHEET_ROWS
) -> ReportFiles:
    """Write both files, each whole or not at all. A sheet of more than `rows` rows is left out, and named."""
    from calce.reports import page, workbook
    from calce.reports.document import compose

    files = report_files(home, version, out)
    if files.html.resolve().is_relative_to(home.closes):
        raise refusal(Message("auditoria.destino_publicado", ruta=out))
    document = compose(home, version, own(home, version), rows)
    files.html.parent.mkdir(parents=True, exist_ok=True)
    with _replacing(files.html) as draft:
        draft.write_bytes(page.render(document).encode())
    with _replacing(files.workbook) as draft:
        workbook.write(document, [sheet.load() for sheet in document.content.sheets], draft)
    return files


def refresh_report(home: "Home", version: "Version", own: Report) -> list[Problem]:
    """After a publication or a signature, which stands whether or not its report can be written."""
    try:
        write_report(home, version, own)
    except _Held as held:
        again = f"calce report {version.periodo}v{version.number} --tipo {version.tipo}"
        return [Problem(Message("custodia.informe_pendiente", causa=held.message, orden=again))]
    return []


class _Held(CalceError):
    """On Windows, a file that Excel or a viewer has open cannot be replaced."""


@contextmanager
def _replacing(path: Path) -> Iterator[Path]:
    draft = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        yield draft
        rename(draft, path)
    except PermissionError as fault:
        raise _Held(Message("custodia.archivo_abierto", ruta=path, causa=system_cause(fault))) from None
    finally:
        draft.unlink(missing_ok=True)
