"""Binary workbooks, read from their records as [MS-XLSB] lays them out.

No library gives their errors, formats and hidden rows, and the walk that finds those has the values at hand.
"""

import struct
from collections.abc import Iterator, Sequence
from zipfile import ZipFile

from calce.files.grid import EPOCH_1900, EPOCH_1904
from calce.files.markup import worksheet_parts
from calce.files.number_formats import BUILT_IN, NumberFormat, number_format
from calce.files.sheet import ERRORS, OTHER_ERROR, Book, Results, Sheet, format_at, trimmed

INDEX = "xl/workbook.bin"
_ROW, _BLANK, _RK, _ERROR, _TRUTH, _REAL, _TEXT, _SHARED = range(8)
_FORMULAS = {8: _TEXT, 9: _REAL, 10: _TRUTH, 11: _ERROR}
# A short record is that of the cell to the right of the last, without its column.
_SHORT = {code + 11: code for code in range(_BLANK, _SHARED + 1)}
_SHARED_TEXT, _FORMAT, _STYLE, _RICH_TEXT, _END_OF_CELLS = 19, 44, 47, 62, 146
_PROPERTIES, _SHEET, _CALCULATION, _MERGED, _CELL_STYLES = 153, 156, 157, 176, 617
_HIDDEN = 0x10


def open_xlsb(package: ZipFile, label: str) -> Book:
    parts = worksheet_parts(package, "workbook.bin")
    sheets: dict[str, tuple[str, bool]] = {}
    epoch = EPOCH_1900
    results = Results.CALCULATED if "xl/calcChain.bin" in package.namelist() else Results.UNKNOWN
    for code, data in _records(package, INDEX):
        if code == _PROPERTIES and data[0] & 1:
            epoch = EPOCH_1904
        elif code == _CALCULATION and data[24] & 1:
            results = Results.PENDING
        elif code == _SHEET and data[8:12] != b"\xff" * 4 and (link := _text(data, 8)) in parts:
            sheets[_text(data, 12 + 2 * len(link))] = parts[link], bool(data[0])

    def read(name: str) -> Sheet:
        shared = _records(package, "xl/sharedStrings.bin")
        texts = [trimmed(_text(data, 1)) for code, data in shared if code == _SHARED_TEXT]
        sheet = Sheet(label, epoch, results)
        _fill(sheet, _records(package, sheets[name][0]), texts, _formats(package))
        return sheet

    return Book("xlsb", {name: hidden for name, (_, hidden) in sheets.items()}, read)


def _fill(
    sheet: Sheet, records: Iterator[tuple[int, bytes]], texts: Sequence[str], formats: Sequence[NumberFormat]
) -> None:
    row, column, whole = 0, -1, False
    for code, data in records:
        if code == _ROW:
            row, column = int.from_bytes(data[:4], "little"), -1
            if data[11] & _HIDDEN:
                sheet.hidden_rows.append(range(row, row + 1))
        elif code <= max(_SHORT) or code == _RICH_TEXT:
            column, data = (column + 1, data) if code in _SHORT else (int.from_bytes(data[:4], "little"), data[4:])
            value = _value(_SHORT.get(code) or _FORMULAS.get(code, code), data[4:], texts)
            if isinstance(value, float):
                form = format_at(formats, int.from_bytes(data[:3], "little"))
                sheet.put(row, column, sheet.number(column, value, form))
            else:
                sheet.put(row, column, str(value))
            if code in _FORMULAS:
                sheet.formula(row, column, value)
        elif code == _MERGED:
            sheet.merged.append(struct.unpack_from("<III", data))
        whole |= code == _END_OF_CELLS
    if not whole:
        raise ValueError("the sheet is cut short")


def _value(kind: int, data: bytes, texts: Sequence[str]) -> float | bool | str:
    if kind == _SHARED:
        return texts[int.from_bytes(data[:4], "little")]
    if kind == _REAL:
        return float(struct.unpack_from("<d", data)[0])
    if kind == _RK:
        (bits,) = struct.unpack_from("<i", data)
        number = bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<ii", 0, bits & ~3))[0]
        return float(number / 100 if bits & 1 else number)
    if kind in (_TEXT, _RICH_TEXT):
        return trimmed(_text(data, kind == _RICH_TEXT))
    if kind == _ERROR:
        return ERRORS.get(data[0], OTHER_ERROR)
    return bool(data[0]) if kind == _TRUTH else ""


def _formats(package: ZipFile) -> list[NumberFormat]:
    codes = dict(BUILT_IN)
    styles: list[int] = []
    for code, data in _records(package, "xl/styles.bin"):
        if code == _FORMAT:
            codes[int.from_bytes(data[:2], "little")] = _text(data, 2)
        elif code == _CELL_STYLES:
            styles.clear()  # Those before are the named styles, which cells do not count.
        elif code == _STYLE:
            styles.append(int.from_bytes(data[2:4], "little"))
    return [number_format(codes.get(style, "")) for style in styles]


def _text(data: bytes, start: int) -> str:
    (length,) = struct.unpack_from("<I", data, start)
    if start + 4 + 2 * length > len(data):
        raise ValueError("a text longer than its record")
    return data[start + 4 : start + 4 + 2 * length].decode("utf-16-le", errors="replace")


def _records(package: ZipFile, part: str) -> Iterator[tuple[int, bytes]]:
    """Each starts with its type and its size, seven bits to a byte. A part that the package lacks has none."""
    data, position = package.read(part) if part in package.namelist() else b"", 0

    def number() -> int:
        nonlocal position
        value = 0
        for shift in (0, 7, 14, 21):
            byte, position = data[position], position + 1
            value |= (byte & 127) << shift
            if byte < 128:
                break
        return value

    while position < len(data):
        code, size = number(), number()
        if (position := position + size) > len(data):
            raise ValueError("a record is cut short")
        yield code, data[position - size : position]
