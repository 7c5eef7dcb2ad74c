"""Workbooks of any format: opening one by its first bytes, and choosing the sheet that holds a table."""

import re
import struct
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain
from lzma import LZMAError
from pathlib import Path
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError
from xlrd import XLRDError  # type: ignore[import-untyped]
from xlrd.compdoc import CompDocError  # type: ignore[import-untyped]

from calce.core.errors import InputRefused, refusal
from calce.core.messages import Message
from calce.core.names import fold, listed, matches, shown
from calce.files import encoding, limits, ods, xls, xlsb, xlsx
from calce.files.grid import Grid, Sought
from calce.files.html_tables import open_html
from calce.files.sheet import Book, too_large
from calce.files.xml_spreadsheet import open_xml

_ZIP = b"PK\x03\x04"
_START_BYTES = 64 * 1024
_MARKUP = re.compile(r"<(?:(?P<xml>(?:\w+:)?workbook)|(?P<html>html|table|body|head|meta|style))\b", re.I)
_UNPACKING = (zipfile.BadZipFile, zlib.error, LZMAError, EOFError, OSError, ExpatError, struct.error)
# xlrd and the parser of HTML meet damage with assertions, and with whatever else the bad value leads to.
_READING = (CalamineError, XLRDError, CompDocError, AssertionError, AttributeError, TypeError, ArithmeticError)


def is_workbook(path: Path) -> bool:
    return _kind(path) is not None


def sheet_names(path: Path, label: str) -> list[str]:
    """A page or a text that is only named like a workbook has none."""
    try:
        kind = _kind(path)
    except OSError:
        raise _damaged(label) from None
    if kind == "html" or (kind is None and path.suffix.lower() == ".xls"):
        return []
    with _opened(path, label, Sought((), len)) as book:
        return list(book.hidden)


def read_workbook(path: Path, label: str, sought: Sought) -> Grid:
    """The sheet asked for; else the one with the table's name; else the only one with its headers."""
    with _opened(path, label, sought) as book:
        names = list(book.hidden)
        if sought.sheet is not None and book.format != "html":
            named = [name for name in names if name == sought.sheet]
            named = (named or [name for name in names if fold(name) == fold(sought.sheet)])[:1]
            if not named:
                raise refusal(Message("archivo.hoja_no_existe"), file=label, value=sought.sheet, cure=_name_one(book))
        else:
            named = [name for name in names if matches(name, sought.names)]
        if not names:
            raise refusal(Message("archivo.libro_vacio"), file=label)
        grid, name = _choose(book, named, label, sought)
    if len(names) > 1 and not named:
        others = listed(other for other in names if other != name)
        grid.doubts.append(Message("archivo.hoja_elegida", hoja=name, otras=others))
    if book.hidden[name] and (sought.sheet is None or sought.by_name):
        grid.doubts.append(Message("archivo.hoja_oculta_leida", hoja=name))
    return grid


def _choose(book: Book, named: list[str], label: str, sought: Sought) -> tuple[Grid, str]:
    candidates = named or list(book.hidden)
    # A name settles it, unless that sheet is hidden or another is named after it, as a copy or a second part is.
    doubted = named if not sought.as_before and (sought.sheet is None or sought.by_name) else []
    others = [
        other
        for other, hidden in book.hidden.items()
        if other not in named
        and any((book.hidden[name] and not hidden) or fold(name) in fold(other) for name in doubted)
    ]
    scores: dict[str, int] = {}
    best: tuple[Grid, str] | None = None
    for name in candidates + others:
        facts = {"format": book.format} | ({} if book.format == "html" else {"sheet": name})
        grid = book.read(name).grid(facts, sought.score)
        scores[name] = max(map(sought.score, grid.rows(0, limits.HEADER_ROWS)), default=-1)
        if name in candidates and (best is None or scores[name] > scores[best[1]]):
            best = grid, name
    assert best is not None
    if not best[0].columns and sought.sheet is None:
        raise refusal(Message("archivo.libro_vacio"), file=label)
    if len(rivals := _rivals(scores, best[1], others, sought)) > 1:
        hidden = [name for name in rivals if book.hidden[name]]
        cause = Message("archivo.varias_hojas")
        if hidden:
            cause = Message("archivo.varias_hojas_con_ocultas", n=len(hidden), ocultas=listed(hidden))
        raise refusal(cause, file=label, value=", ".join(map(shown, rivals)), cure=_name_one(book))
    return best


def _rivals(scores: Mapping[str, int], best: str, outnamed: list[str], sought: Sought) -> list[str]:
    """The sheets with headers enough to be the table: as many as it requires, or half those of the `best`."""
    if sought.as_before:
        return [name for name in list(scores)[list(scores).index(best) :] if scores[name] > 1]
    return [
        name
        for name, score in scores.items()
        if score > 1 and (score >= sought.required > 2 or score >= scores[best] / (1 if name in outnamed else 2))
    ]


def _name_one(book: Book) -> Message:
    return Message("archivo.indique_la_hoja", hojas=listed(book.hidden))


def _kind(path: Path) -> str | None:
    with path.open("rb") as file:
        start = file.read(_START_BYTES)
    if start.startswith(_ZIP):
        return "package"
    if start.startswith((xls.COMPOUND, *xls.BARE)):
        return "xls"
    # Without its null bytes, markup reads the same in every encoding.
    text = start.replace(b"\0", b"").decode("ascii", errors="ignore").lstrip()
    first = _MARKUP.search(text) if text.startswith("<") else None
    return first.lastgroup if first else None


@contextmanager
def _opened(path: Path, label: str, sought: Sought) -> Iterator[Book]:
    try:
        kind = _kind(path)
        if kind == "xls":
            yield xls.open_xls(path, label)
        elif kind in ("xml", "html"):
            yield _from_markup(path, label, kind, sought)
        else:
            with zipfile.ZipFile(path) as package:
                yield _from_package(package, path, label, sought)
    except BaseException as error:
        # Calamine is written in Rust, whose panics are not Exceptions and cannot be imported.
        panic = type(error).__name__ == "PanicException"
        if not panic and not isinstance(error, (*_UNPACKING, *_READING, LookupError, ValueError, RuntimeError)):
            raise
        raise _damaged(label) from None


def _from_package(package: zipfile.ZipFile, path: Path, label: str, sought: Sought) -> Book:
    allowed = max(limits.FREE_EXPANSION_BYTES, limits.EXPANSION * path.stat().st_size)
    if sum(part.file_size for part in package.infolist()) > (limit := min(allowed, limits.UNPACKED_BYTES)):
        raise too_large(label, limit)
    parts = package.namelist()
    if xlsx.INDEX in parts:
        return xlsx.open_xlsx(package, path, label, sought.as_before)
    if xlsb.INDEX in parts:
        return xlsb.open_xlsb(package, label)
    if ods.INDEX in parts:
        return ods.open_ods(package, label)
    raise _damaged(label)


def _from_markup(path: Path, label: str, kind: str, sought: Sought) -> Book:
    if path.stat().st_size > limits.UNPACKED_BYTES:
        raise too_large(label, limits.UNPACKED_BYTES)
    codec = sought.encoding or encoding.detect(path, label)
    rest = encoding.decoded(path, label, codec)
    book = (open_xml if kind == "xml" else open_html)(chain([next(rest, "").lstrip()], rest), label)
    doubts = [] if sought.encoding else encoding.doubts(path, codec)
    return replace(book, read=lambda name: replace(book.read(name), doubts=book.read(name).doubts + doubts))


def _damaged(label: str) -> InputRefused:
    return refusal(Message("archivo.libro_danado"), file=label)
