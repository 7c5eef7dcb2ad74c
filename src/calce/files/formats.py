"""Telling a file's format by its first bytes, since its suffix may lie."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.core.names import fold, listed, matches, shown
from calce.files import limits
from calce.files.delimited import Scorer, read_delimited
from calce.files.grid import Grid
from calce.files.parquet import read_parquet
from calce.files.workbook import read_sheet, sheet_names

WORKBOOKS = (".xlsx", ".xlsm")
READABLE = (".csv", ".tsv", ".txt", ".parquet", ".pq", *WORKBOOKS)
UNREADABLE = (".xls", ".xlsb", ".ods", ".numbers", ".dbf", ".json", ".gz", ".zip")
_OTHER_FORMATS = (b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"%PDF")


@dataclass(frozen=True)
class Sought:
    """The table to find in a file: the `names` that its sheet may have, and what the user has stated of the file."""

    names: Sequence[str]
    score: Scorer
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None


def check_size(path: Path, label: str) -> None:
    if path.stat().st_size > limits.FILE_BYTES:
        raise refusal(Message("archivo.muy_grande", mb=limits.FILE_BYTES // limits.MEGABYTE), file=label)


def read_grid(path: Path, label: str, sought: Sought) -> Grid:
    check_size(path, label)
    with path.open("rb") as file:
        start = file.read(4)
    if start == b"PAR1":
        return read_parquet(path, label)
    if start == b"PK\x03\x04":
        return _from_workbook(path, label, sought)
    if start.startswith(_OTHER_FORMATS):
        raise refusal(Message("archivo.formato_no_admitido"), file=label)
    return read_delimited(path, label, sought.encoding, sought.separator, sought.score)


def _from_workbook(path: Path, label: str, sought: Sought) -> Grid:
    """The sheet asked for; else the one with the table's name; else the only one with its headers."""
    names, sheet = sheet_names(path, label), sought.sheet
    cure = Message("archivo.indique_la_hoja", hojas=listed(names))
    if sheet is not None:
        found = [name for name in names if name == sheet] or [name for name in names if fold(name) == fold(sheet)]
        if not found:
            raise refusal(Message("archivo.hoja_no_existe"), file=label, value=sheet, cure=cure)
        return read_sheet(path, label, found[0])
    named = [name for name in names if matches(name, sought.names)]
    best: list[Grid] = []
    best_score = -1
    for name in named or names:
        grid = read_sheet(path, label, name)
        score = max(map(sought.score, grid.rows(0, limits.HEADER_ROWS)), default=-1)
        if score > best_score:
            best, best_score = [grid], score
        elif best and (score == best_score or score > 1):
            best.append(grid)
    if len(best) > 1 and best_score > 1:
        rivals = ", ".join(shown(grid.inferred["sheet"]) for grid in best)
        raise refusal(Message("archivo.varias_hojas"), file=label, value=rivals, cure=cure)
    if not best:
        raise refusal(Message("archivo.libro_vacio"), file=label)
    if len(names) > 1 and not named:
        read = best[0].inferred["sheet"]
        others = listed(name for name in names if name != read)
        best[0].doubts.append(Message("archivo.hoja_elegida", hoja=read, otras=others))
    return best[0]
