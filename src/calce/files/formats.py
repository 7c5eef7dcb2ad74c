"""Telling a file's format by its first bytes, since its suffix may lie."""

from pathlib import Path

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.files import limits
from calce.files.delimited import read_delimited
from calce.files.grid import Grid
from calce.files.grid import Sought as Sought
from calce.files.parquet import read_parquet
from calce.files.workbook import is_workbook, read_workbook

# People convert these and leave the original beside the copy, so another file of the same table comes first.
ORIGINALS = (".xls", ".xlsb", ".ods")
WORKBOOKS = (".xlsx", ".xlsm", *ORIGINALS)
READABLE = (".csv", ".tsv", ".txt", ".parquet", ".pq", *WORKBOOKS)
UNREADABLE = (".numbers", ".dbf", ".json", ".gz", ".zip")
_OTHER_FORMATS = (b"\x1f\x8b", b"%PDF", b"MIME-Version:")


def check_size(path: Path, label: str) -> None:
    if path.stat().st_size > limits.FILE_BYTES:
        raise refusal(Message("archivo.muy_grande", mb=limits.FILE_BYTES // limits.MEGABYTE), file=label)


def read_grid(path: Path, label: str, sought: Sought) -> Grid:
    check_size(path, label)
    with path.open("rb") as file:
        start = file.read(16)
    if start.startswith(b"PAR1"):
        return read_parquet(path, label)
    if start.startswith(_OTHER_FORMATS):
        raise refusal(Message("archivo.formato_no_admitido"), file=label)
    return (read_workbook if is_workbook(path) else read_delimited)(path, label, sought)
