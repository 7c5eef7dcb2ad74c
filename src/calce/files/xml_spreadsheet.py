"""Excel 2003's XML spreadsheets, which reporting systems write and name .xls."""

from collections.abc import Iterable, Iterator, Mapping

from calce.files import limits
from calce.files.grid import EPOCH_1900, EPOCH_1904, TYPED, UNCALCULATED
from calce.files.markup import START, TEXT, Attributes, Event, events, is_true, within
from calce.files.number_formats import number_format
from calce.files.sheet import OTHER_ERROR, Book, Sheet, too_large, trimmed

# Formats that go by a name, whose letters are no date's.
_NAMED = ("General Number", "Currency", "Euro Currency", "Fixed", "Standard", "Yes/No", "Scientific")


def open_xml(pieces: Iterable[str], label: str) -> Book:
    codes: dict[str, str] = {}
    sheets: dict[str, Sheet] = {}
    hidden: dict[str, bool] = {}
    style, epoch = "", EPOCH_1900
    stream = events(pieces)
    for kind, tag, own in stream:
        if kind != START:
            continue
        if tag == "Style":
            style = own.get("ID", "")
            codes[style] = codes.get(own.get("Parent", ""), "")
        elif tag == "NumberFormat":
            code = own.get("Format", "").replace("Percent", "0%")
            codes[style] = "" if code in (*_NAMED, "True/False", "On/Off") else code
        elif tag == "Date1904":
            epoch = EPOCH_1904
        elif tag == "Worksheet":
            name = own.get("Name", str(len(sheets) + 1))
            sheets[name] = Sheet(label, epoch)
            hidden[name] = _fill(sheets[name], within(stream), codes)
            if sum(sheet.height * sheet.width for sheet in sheets.values()) > limits.SHEET_CELLS:
                raise too_large(label, limits.UNPACKED_BYTES)
    return Book("xml", hidden, sheets.__getitem__)


def _fill(sheet: Sheet, stream: Iterator[Event], codes: Mapping[str, str]) -> bool:
    """True if the sheet is hidden."""
    column_styles: dict[int, str] = {}
    rows, columns, row_style, hidden = range(0), range(0), None, False
    for kind, tag, own in stream:
        if kind != START:
            continue
        if tag == "Column":
            columns = _next(columns, own, "Span")
            column_styles |= dict.fromkeys(columns[: limits.COLUMNS], own.get("StyleID", ""))
        elif tag == "Row":
            rows, columns, row_style = _next(rows, own, "Span"), range(0), own.get("StyleID")
            if is_true(own, "Hidden"):
                sheet.hidden_rows.append(rows)
        elif tag == "Cell":
            columns = _next(columns, own, "MergeAcross")
            row, column = rows.start, columns.start
            value = _value(within(stream))
            if value is None:
                sheet.put(row, column, UNCALCULATED if "Formula" in own else "")
                continue
            form = number_format(codes.get(own.get("StyleID") or row_style or column_styles.get(column, ""), ""))
            sheet.put(row, column, sheet.number(column, value, form) if isinstance(value, float) else str(value))
            if "Formula" in own:
                sheet.formula(row, column, value)
            if "MergeDown" in own:
                sheet.merged.append((row, row + int(own["MergeDown"]), column))
        elif tag == "Visible":
            hidden = "Hidden" in _text(within(stream))
    return hidden


def _next(last: range, own: Attributes, span: str) -> range:
    start = int(own["Index"]) - 1 if "Index" in own else last.stop
    if start < last.stop:
        raise ValueError("a row or cell over another")
    return range(start, start + 1 + max(int(own.get(span, 0)), 0))


def _text(inner: Iterator[Event]) -> str:
    return trimmed("".join(text for kind, text, _ in inner if kind == TEXT))


def _value(inner: Iterator[Event]) -> float | bool | str | None:
    """None for a cell that holds nothing, not even an empty text. A comment's text lies deeper, and is passed over."""
    found = [(tag, own.get("Type"), _text(within(inner))) for kind, tag, own in inner if kind == START]
    kind, text = next(((kind, text) for tag, kind, text in found if tag == "Data"), (None, ""))
    if not text:
        return "" if kind == "String" else None
    if kind == "Number":
        try:
            return float(text)
        except ValueError:
            return text
    if kind == "Error":
        return text if text.startswith("#") else OTHER_ERROR
    return text == "1" if kind == "Boolean" and text in "01" else TYPED + text[:10] if kind == "DateTime" else text
