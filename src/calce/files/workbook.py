"""XLSX workbooks. Each cell is taken by itself, so no column is typed from its first row."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from itertools import chain, pairwise
from pathlib import Path
from xml.etree import ElementTree

import pyarrow as pa
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from calce.core.errors import InputRefused, refusal
from calce.core.messages import Message
from calce.files import limits
from calce.files.grid import SPACES, TYPED, Grid, check_shape

_BATCH_ROWS = 50_000
_INDEX_BYTES = 8 * limits.MEGABYTE
_SHARED_TEXTS, _LONG_TEXT_BYTES = "xl/sharedStrings.xml", 500
_SHARED_CELL = re.compile(rb"""t=["']s["'][^<>]*><(?:\w+:)?v>(\d+)<""")
_CELL = rb"""<(?:\w+:)?c\s[^<>]*?\br=["']"""
_FILLED = re.compile(_CELL + rb"""([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>""")
# The reader gives a blank for an error, and for a formula saved without its result. A blank could become a default.
_FAILED = re.compile(
    _CELL + rb"""([A-Z]+)(\d+)["'](?:[^<>]*\bt=["']e["'][^<>]*>(?:<f[^<]*(?:</f>)?)?(?:<v>([^<]*))?"""
    rb"""|(?![^<>]*\bt=["']str["'])[^<>]*><f[^<]*(?:</f>)?(?:<v\s*/>|<v></v>)?</c>)"""
)


def sheet_names(path: Path, label: str) -> list[str]:
    with _opened(path, label) as package:
        return list(_sheet_parts(package))


def read_sheet(path: Path, label: str, name: str) -> Grid:
    with _opened(path, label) as package:
        failed = _survey(package, _sheet_parts(package)[name], label)
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            columns = _columns(book.get_sheet_by_name(name), failed)
    return Grid(columns, inferred={"format": "xlsx", "sheet": name})


@contextmanager
def _opened(path: Path, label: str) -> Iterator[zipfile.ZipFile]:
    damage = (zipfile.BadZipFile, zlib.error, CalamineError, ElementTree.ParseError, EOFError, OSError)
    try:
        with zipfile.ZipFile(path) as package:
            unpacked = sum(part.file_size for part in package.infolist())
            allowed = max(limits.FREE_EXPANSION_BYTES, limits.EXPANSION * path.stat().st_size)
            if unpacked > (limit := min(allowed, limits.UNPACKED_BYTES)):
                raise _too_large(label, limit)
            yield package
    except BaseException as error:
        # The reader is written in Rust, whose panics are not Exceptions and cannot be imported.
        panic = type(error).__name__ == "PanicException"
        if not panic and not isinstance(error, (*damage, LookupError, ValueError, RuntimeError, OverflowError)):
            raise
        raise refusal(Message("archivo.libro_danado"), file=label) from None


def _too_large(label: str, limit: int) -> InputRefused:
    return refusal(Message("archivo.libro_muy_grande", mb=limit // limits.MEGABYTE), file=label)


def _long_texts(package: zipfile.ZipFile) -> dict[bytes, int]:
    """The size of each long shared text, by its number. The reader copies such a text for every cell that shows it."""
    shared = package.read(_SHARED_TEXTS) if _SHARED_TEXTS in package.namelist() else b""
    ends = (found.end() for found in re.finditer(rb"si>(?=\s*<(?:\w+:)?si>|\s*</(?:\w+:)?sst>)", shared))
    sizes = (end - start for start, end in pairwise(chain([0], ends)))
    return {b"%d" % number: size for number, size in enumerate(sizes) if size > _LONG_TEXT_BYTES}


def _sheet_parts(package: zipfile.ZipFile) -> dict[str, str]:
    """The part of the package that holds each worksheet."""

    def elements(part: str) -> Iterator[dict[str, str]]:
        with package.open(part) as file:
            root = ElementTree.fromstring(file.read(_INDEX_BYTES))
        return ({key.rpartition("}")[2]: value for key, value in item.attrib.items()} for item in root.iter())

    targets = {
        link["Id"]: link["Target"][1:] if link["Target"].startswith("/") else f"xl/{link['Target']}"
        for link in elements("xl/_rels/workbook.xml.rels")
        if link.get("Type", "").endswith("/worksheet")
    }
    sheets = (item for item in elements("xl/workbook.xml") if "sheetId" in item and item.get("id") in targets)
    return {sheet["name"]: targets[sheet["id"]] for sheet in sheets}


def _survey(package: zipfile.ZipFile, part: str, label: str) -> dict[tuple[int, int], str]:
    """Check the sheet's extent, which the reader would allocate whole, and find the cells that hold no result."""
    failed: dict[tuple[int, int], str] = {}
    height = width = copied = 0
    long_texts = _long_texts(package)
    carried = b""
    with package.open(part) as file:
        while block := file.read(4 * limits.MEGABYTE):
            text = carried + block
            carried = text[-16384:]
            if cells := _FILLED.findall(text):
                height = max(height, *map(int, {row for _, row in cells}))
                width = max(width, *map(_column_number, {letters for letters, _ in cells}))
                check_shape(label, height, width, limits.SHEET_CELLS)
            copied += sum(long_texts.get(number, 0) for number in _SHARED_CELL.findall(block)) if long_texts else 0
            if copied > limits.UNPACKED_BYTES:
                raise _too_large(label, limits.UNPACKED_BYTES)
            if b"<f" in text or b't="e"' in text:
                for letters, row, error in _FAILED.findall(text):
                    failed[int(row) - 1, _column_number(letters) - 1] = error.decode() or "#SIN_CALCULAR!"
    return failed


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters.upper()[:8])))


def _columns(sheet: CalamineSheet, failed: dict[tuple[int, int], str]) -> list[pa.ChunkedArray]:
    if sheet.start is None or sheet.end is None:
        return []
    left, height = sheet.start[1], sheet.end[0] + 1
    changes: dict[int, dict[int, str | None]] = {}
    # A cell merged downwards shows its value on each of its rows; None stands for the cell above.
    for (top, column), (bottom, _) in sheet.merged_cell_ranges or ():
        for row in range(top + 1, min(bottom + 1, height)):
            changes.setdefault(row, {})[column - left] = None
    for (row, column), error in failed.items():
        changes.setdefault(row, {})[column - left] = error
    batches: list[list[pa.Array]] = []
    rows: list[list[str]] = []
    above: list[str] = []
    for number, cells in enumerate(sheet.iter_rows()):
        texts = [_as_text(cell) for cell in cells]
        for column, change in changes.get(number, {}).items():
            if 0 <= column < len(texts):
                texts[column] = change or above[column]
        rows.append(above := texts)
        if len(rows) == _BATCH_ROWS or number == height - 1:
            batches.append([pa.array(column, pa.string()) for column in zip(*rows, strict=True)])
            rows = []
    return [pa.chunked_array(chunks) for chunks in zip(*batches, strict=True)]


def _as_text(cell: object) -> str:
    if isinstance(cell, str):
        return cell.strip(SPACES + TYPED)
    if isinstance(cell, float):
        return TYPED + repr(cell).removesuffix(".0")
    if isinstance(cell, date):
        return TYPED + cell.isoformat()[:10]
    return str(cell)
