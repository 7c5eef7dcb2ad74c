"""XLSX workbooks. Calamine gives the values, and a survey of the sheet's XML what it leaves out.

Each cell is taken by itself, so no column is typed from its first row.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date
from functools import lru_cache
from itertools import chain, islice, pairwise
from pathlib import Path
from zipfile import ZipFile

import pyarrow as pa
from python_calamine import CalamineSheet, CalamineWorkbook

from calce.files import limits
from calce.files.grid import EPOCH_1904, SPACES, TYPED, UNCALCULATED
from calce.files.markup import Attributes, elements, is_true, part_text, worksheet_parts
from calce.files.number_formats import BUILT_IN, NumberFormat, number_format
from calce.files.sheet import CALCULATORS, OTHER_ERROR, Book, Results, Sheet, letters, too_large

INDEX = "xl/workbook.xml"
_BATCH_ROWS = 50_000
_ROW_BYTES = 64 * limits.MEGABYTE
_SHARED_TEXTS, _LONG_TEXT_BYTES = "xl/sharedStrings.xml", 500
_SHARED_CELL = re.compile(rb"""t=["']s["'][^<>]*><(?:\w+:)?v>(\d+)<""")
_CELL = rb"""<(?:\w+:)?c\s[^<>]*?\br=["']"""
_FILLED = re.compile(_CELL + rb"""([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>""")
_UNNUMBERED = re.compile(rb"""<(?:\w+:)?c(?=[\s>])(?![^<>]*\br=)""")
_PLACE = re.compile(rb"""(<(?:\w+:)?(row|c)(?=[\s/>]))(?:(?=[^<>]*?\br=["']([A-Za-z]*)(\d+)))?""")
_HIDDEN = re.compile(rb"""<(?:\w+:)?row(?=[^<>]*\b(?:hidden=["'][1t]|ht=["']0["']))[^<>]*?\br=["'](\d+)""")
_PENDING = re.compile(rb"""<(?:\w+:)?sheetCalcPr[^<>]*fullCalcOnLoad=["'][1t]""")
_ANY_CELL = rb"""<(?:\w+:)?c(?=\s[^<>]*?\br=["']([A-Z]+)(\d+))"""
_FORMULA, _VALUE = rb"\s*<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</[\w:]+>)", rb"\s*(?:<(?:\w+:)?(v|is)\b[^<>]*>([^<]*))?"
# Calamine gives a blank for an error, and for a formula saved without its result. A blank could become a default.
_ERROR = re.compile(_ANY_CELL + rb"""[^<>]*\bt=["']e["'][^<>]*(?<!/)>(?:%s)?%s""" % (_FORMULA, _VALUE))
_CALCULATION = re.compile(_ANY_CELL + rb"([^<>]*)>" + _FORMULA + _VALUE)
_STYLED = rb"""<(?:\w+:)?c(?=[^<>]*?\ss=["'](%s)["'])[^<>]*?\br=["']([A-Z]+)(\d+)"""
_NUMBER = re.compile(TYPED + r"-?[0-9.]+(e[-+][0-9]+)?")
_ZERO = re.compile(rb"0*\.?0*")
_FAILED_BEFORE = re.compile(
    _CELL + rb"""([A-Z]+)(\d+)["'](?:[^<>]*\bt=["']e["'][^<>]*>(?:<f[^<]*(?:</f>)?)?(?:<v>([^<]*))?"""
    rb"""|(?![^<>]*\bt=["']str["'])[^<>]*><f[^<]*(?:</f>)?(?:<v\s*/>|<v></v>)?</c>)"""
)


def open_xlsx(package: ZipFile, path: Path, label: str, as_before: bool) -> Book:
    parts = worksheet_parts(package, "workbook.xml")
    index = [(tag, own) for tag, own in elements(package, INDEX) if tag in ("sheet", "workbookPr", "calcPr")]
    sheets = {own["name"]: own for tag, own in index if tag == "sheet" and own.get("id") in parts}

    def read(name: str) -> Sheet:
        sheet = Sheet(label, results=Results.CALCULATED if as_before else _results(package, dict(index).get("calcPr")))
        if not as_before and any(is_true(own, "date1904") for _, own in index):
            sheet.epoch = EPOCH_1904
        survey = _Survey(sheet, {} if as_before else _formats(package), _long_texts(package), as_before)
        blocks = _blocks(package, parts[sheets[name]["id"]], label)
        for block in blocks if as_before else _numbered(blocks):
            survey.add(block)
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            survey.amend(*_fill(sheet, book.get_sheet_by_name(name)))
        return sheet

    return Book("xlsx", {name: own.get("state", "visible") != "visible" for name, own in sheets.items()}, read)


def _results(package: ZipFile, calculation: Attributes | None) -> Results:
    if calculation and (is_true(calculation, "fullCalcOnLoad") or calculation.get("calcCompleted") in ("0", "false")):
        return Results.PENDING
    # Libraries sign as Excel too, but only Excel keeps the order in which it calculated.
    if "xl/calcChain.xml" in package.namelist() or re.search(CALCULATORS, part_text(package, "docProps/app.xml")):
        return Results.CALCULATED
    return Results.UNKNOWN


def _formats(package: ZipFile) -> dict[bytes, NumberFormat]:
    """The formats that change what a number means, by the number of their style."""
    codes: dict[str | None, str] = {str(number): code for number, code in BUILT_IN.items()}
    styles: list[str | None] = []
    section = ""
    for tag, own in elements(package, "xl/styles.xml"):
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[own.get("numFmtId")] = own.get("formatCode", "")
        elif (section, tag) == ("cellXfs", "xf"):
            styles.append(own.get("numFmtId"))
    forms = (number_format(codes.get(style, "")) for style in styles)
    return {b"%d" % number: form for number, form in enumerate(forms) if form.matters}


def _long_texts(package: ZipFile) -> dict[bytes, int]:
    """The size of each long shared text, by its number. Calamine copies such a text for every cell that shows it."""
    shared = package.read(_SHARED_TEXTS) if _SHARED_TEXTS in package.namelist() else b""
    ends = (found.end() for found in re.finditer(rb"si>(?=\s*<(?:\w+:)?si>|\s*</(?:\w+:)?sst>)", shared))
    sizes = (end - start for start, end in pairwise(chain([0], ends)))
    return {b"%d" % number: size for number, size in enumerate(sizes) if size > _LONG_TEXT_BYTES}


def _blocks(package: ZipFile, part: str, label: str) -> Iterator[bytes]:
    """The sheet's XML, cut between rows."""
    rest = b""
    with package.open(part) as file:
        while block := file.read(4 * limits.MEGABYTE):
            rows, end, rest = (rest + block).rpartition(b"row>")
            if len(rest) > _ROW_BYTES:
                raise too_large(label, _ROW_BYTES)
            yield rows + end
    yield rest


def _numbered(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """Some programs leave out the address of a row or cell that follows the one before."""
    row = column = 0

    def addressed(found: re.Match[bytes]) -> bytes:
        nonlocal row, column
        if found[2] == b"row":
            row, column = int(found[4] or row + 1), -1
            return found[1] + (b"" if found[4] else b' r="%d"' % row)
        column = _column(found[3]) if found[3] else column + 1
        return found[1] + (b"" if found[4] else f' r="{letters(column)}{row}"'.encode())

    lacking = False
    for block in blocks:
        # Nearly every sheet has them all, which a count shows sooner than a search.
        whole = b"<c>" not in block and 0 < block.count(b"<c ") == block.count(b'<c r="')
        lacking = lacking or (not whole and bool(_UNNUMBERED.search(block)))
        yield _PLACE.sub(addressed, block) if lacking else block


class _Survey:
    """Checks the sheet's extent, which calamine would allocate whole, and notes the cells that it would misstate."""

    def __init__(
        self, sheet: Sheet, formats: Mapping[bytes, NumberFormat], long_texts: Mapping[bytes, int], as_before: bool
    ) -> None:
        self.sheet, self.formats, self.long_texts, self.as_before = sheet, formats, long_texts, as_before
        self.styled = re.compile(_STYLED % b"|".join(formats))
        self.failed: list[tuple[int, int, str]] = []
        self.formatted: dict[tuple[bytes, bytes], list[int]] = defaultdict(list)
        self.copied = 0

    def add(self, block: bytes) -> None:
        sheet = self.sheet
        if cells := _FILLED.findall(block):
            sheet.reach(max(map(int, {row for _, row in cells})) - 1, max(map(_column, {at for at, _ in cells})))
        if self.long_texts:
            self.copied += sum(self.long_texts.get(number, 0) for number in _SHARED_CELL.findall(block))
            if self.copied > limits.UNPACKED_BYTES:
                raise too_large(sheet.label, limits.UNPACKED_BYTES)
        if b"hidden=" in block or b' ht="0"' in block:
            sheet.hidden_rows += (range(int(row) - 1, int(row)) for row in _HIDDEN.findall(block))
        if self.as_before:
            for at, row, error in _FAILED_BEFORE.findall(block):
                self.failed.append((int(row) - 1, _column(at), error.decode() or UNCALCULATED))
            return
        if self.formats:
            for style, at, row in self.styled.findall(block):
                self.formatted[at, style].append(int(row) - 1)
        if b't="e"' in block or b"t='e'" in block:
            for at, row, _, error in _ERROR.findall(block):
                self.failed.append((int(row) - 1, _column(at), error.decode() if error[:1] == b"#" else OTHER_ERROR))
        if b"<f" in block or b":f" in block:
            self._formulas(block)
        if b"sheetCalcPr" in block and _PENDING.search(block):
            sheet.results = Results.PENDING

    def _formulas(self, block: bytes) -> None:
        for at, row, attributes, tag, result in _CALCULATION.findall(block):
            if tag == b"is" or not _ZERO.fullmatch(result):
                self.sheet.answered.add(_column(at))
            elif result or (tag and b"str" in attributes):
                self.sheet.zeros[_column(at)].append(int(row) - 1)
            else:
                self.failed.append((int(row) - 1, _column(at), UNCALCULATED))

    def amend(self, height: int, columns: range) -> None:
        """`height` and `columns` are the extent of the values."""
        sheet = self.sheet
        for (at, style), rows in self.formatted.items():
            if (column := _column(at)) in columns:
                cells = sheet.cells(column)
                rows = [row for row in rows if 0 <= row < height]
                numbers = filter(_NUMBER.fullmatch, {cells[row] for row in rows})
                shown = {text: sheet.number(column, float(text[1:]), self.formats[style]) for text in numbers}
                for row in rows:
                    cells[row] = shown.get(cells[row], cells[row])
        for row, column, text in self.failed:
            if not self.as_before or (row < height and column in columns):
                sheet.put(row, column, text)


@lru_cache(maxsize=2048)
def _column(name: bytes) -> int:
    return int(sum((letter - 64) * 26**place for place, letter in enumerate(reversed(name.upper()[:8])))) - 1


def _fill(sheet: Sheet, values: CalamineSheet) -> tuple[int, range]:
    if values.start is None or values.end is None:
        return 0, range(0)
    sheet.merged += ((top, bottom, column) for (top, column), (bottom, _) in values.merged_cell_ranges or ())
    rows = values.iter_rows()
    batches = []
    while batch := [[_as_text(cell) for cell in row] for row in islice(rows, _BATCH_ROWS)]:
        batches.append([pa.array(column, pa.string()) for column in zip(*batch, strict=True)])
    for column, chunks in enumerate(zip(*batches, strict=True), values.start[1]):
        sheet.put_column(column, pa.chunked_array(chunks))
    return values.end[0] + 1, range(values.start[1], values.end[1] + 1)


def _as_text(cell: object) -> str:
    if isinstance(cell, str):
        return cell.strip(SPACES + TYPED)
    if isinstance(cell, float):
        return TYPED + repr(cell).removesuffix(".0")
    if isinstance(cell, date):
        return TYPED + cell.isoformat()[:10]
    return str(cell)
