"""Workbooks of Excel 2003 and before. xlrd gives the cells, and a walk of the records tells which are formulas.

Calamine would hide their errors and formats, and take memory for whatever size a damaged file claims.
"""

import io
import struct
from collections.abc import Iterator
from pathlib import Path

import xlrd  # type: ignore[import-untyped]
from xlrd.compdoc import CompDoc  # type: ignore[import-untyped]

from calce.files import limits
from calce.files.grid import EPOCH_1900, EPOCH_1904
from calce.files.number_formats import BUILT_IN, number_format
from calce.files.sheet import ERRORS, OTHER_ERROR, Book, Results, Sheet, format_at, too_large, trimmed

COMPOUND = b"\xd0\xcf\x11\xe0"
# Excel 2 to 4, which old payroll systems still write, have no container.
BARE = (b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00", b"\x09\x08\x08\x00", b"\x09\x08\x10\x00")
# Records, as [MS-XLS] 2.3 numbers them.
_END, _USER, _UNCALCED, _TEXTS, _RECALC_ID = 0x0A, 0x5C, 0x5E, 0xFC, 0x1C1
_STARTS, _FORMULAS = (0x09, 0x209, 0x409, 0x809), (0x06, 0x206, 0x406)
_CALCULATE_ON_LOAD = 2


def open_xls(path: Path, label: str) -> Book:
    if path.stat().st_size > limits.UNPACKED_BYTES:
        raise too_large(label, limits.UNPACKED_BYTES)
    stream = _stream(path.read_bytes())
    shared = dict(_records(stream, 0))
    if int.from_bytes(shared.get(_TEXTS, b"")[4:8], "little") > len(stream):
        raise ValueError("more texts than bytes")
    book = xlrd.open_workbook(
        file_contents=stream,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        encoding_override=None if 0x42 in shared else "cp1252",
    )
    codes = {key: form.format_str or "" for key, form in book.format_map.items()}
    formats = [number_format(codes.get(xf.format_key) or BUILT_IN.get(xf.format_key, "")) for xf in book.xf_list]
    names = book.sheet_names()
    # LibreOffice signs as Calc, and asks for every formula to be calculated on loading although it has done so.
    by_calc = shared.get(_USER, b"")[3:].strip(b" \0") == b"Calc"

    def read(name: str) -> Sheet:
        index = names.index(name)
        own, sheet = book.sheet_by_index(index), Sheet(label, EPOCH_1904 if book.datemode else EPOCH_1900)
        for row in range(own.nrows):
            for column, (kind, value) in enumerate(zip(own.row_types(row), own.row_values(row), strict=True)):
                if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                    text = sheet.number(column, float(value), format_at(formats, own.cell_xf_index(row, column)))
                elif kind == xlrd.XL_CELL_ERROR:
                    text = ERRORS.get(value, OTHER_ERROR)
                else:
                    text = str(bool(value)) if kind == xlrd.XL_CELL_BOOLEAN else trimmed(value)
                sheet.put(row, column, text)
        sheet.merged += ((top, stop - 1, column) for top, stop, column, _ in own.merged_cells)
        sheet.hidden_rows += (range(row, row + 1) for row, facts in own.rowinfo_map.items() if facts.hidden)
        pending = False
        for code, data in _records(stream, book._sh_abs_posn[index]):
            if code in _FORMULAS:
                row, column = struct.unpack_from("<HH", data)
                sheet.formula(row, column, own.cell_value(row, column))
            pending |= code == _UNCALCED or (code in _FORMULAS and bool(data[14] & _CALCULATE_ON_LOAD))
        if by_calc or (_RECALC_ID in shared and not pending):
            sheet.results = Results.CALCULATED
        elif pending:
            sheet.results = Results.PENDING
        return sheet

    return Book("xls", dict(zip(names, map(bool, book._sheet_visibility), strict=True)), read)


def _stream(data: bytes) -> bytes:
    if not data.startswith(COMPOUND):
        return data
    document = CompDoc(data, logfile=io.StringIO())
    for name in ("Workbook", "Book"):
        if entry := document._dir_search([name]):
            if entry.tot_size < document.min_size_std_stream:
                # xlrd follows the sectors of a short stream for ever if they form a circle.
                sector, seen = entry.first_SID, set()
                while sector >= 0:
                    if sector in seen:
                        raise ValueError("sectors in a circle")
                    seen.add(sector)
                    sector = document.SSAT[sector]
            whole, start, size = document.locate_named_stream(name)
            return bytes(whole[start : start + size])
    raise ValueError("no workbook, as when it has a password")


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """The records of the part that starts at `position`, with those of any chart within it."""
    depth = 0
    while True:
        code, size = struct.unpack_from("<HH", stream, position)
        yield code, stream[position + 4 : position + 4 + size]
        position += 4 + size
        depth += (code in _STARTS) - (code == _END)
        if depth <= 0:
            return
