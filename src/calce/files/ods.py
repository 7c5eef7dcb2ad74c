"""OpenDocument spreadsheets. A row or cell may stand for millions, so each is measured before it is repeated."""

import re
from collections.abc import Iterator
from datetime import date
from zipfile import ZipFile

from calce.files import limits
from calce.files.grid import EPOCH_1900, TYPED, UNCALCULATED
from calce.files.markup import START, TEXT, Attributes, Event, part_events, part_text, within
from calce.files.number_formats import NumberFormat, number_format
from calce.files.sheet import CALCULATORS, OTHER_ERROR, Book, Results, Sheet, too_large, trimmed

INDEX = "content.xml"
_CELLS = ("table-cell", "covered-table-cell")
_BREAKS = {"p": "\n", "line-break": "\n", "tab": "\t", "s": " "}
_ERROR = re.compile(r"#.*[!?]|#N/[AD]|Err ?:\d+")


def open_ods(package: ZipFile, label: str) -> Book:
    styles, epoch = _Styles(), EPOCH_1900
    results = Results.CALCULATED if re.search(CALCULATORS, part_text(package, "meta.xml")) else Results.UNKNOWN
    sheets: dict[str, Sheet] = {}
    hidden: dict[str, bool] = {}
    for part in ("styles.xml", INDEX):
        stream = part_events(package, part)
        for kind, tag, own in stream:
            if kind != START:
                continue
            if tag == "table" and "name" in own:
                hidden[own["name"]] = own.get("style-name") in styles.hidden
                sheets[own["name"]] = _sheet(Sheet(label, epoch, results), stream, styles)
                if sum(sheet.height * sheet.width for sheet in sheets.values()) > limits.SHEET_CELLS:
                    raise too_large(label, limits.UNPACKED_BYTES)
            elif tag == "null-date":
                epoch = date.fromisoformat(own.get("date-value", str(EPOCH_1900))[:10])
            elif tag in ("style", "number-style"):
                styles.add(tag, own, within(stream))
    return Book("ods", hidden, sheets.__getitem__)


class _Styles:
    def __init__(self) -> None:
        self.hidden: set[str] = set()
        self._styles: dict[str, Attributes] = {}
        self._numbers: dict[str, str] = {}
        self._positive: dict[str, str] = {}

    def add(self, tag: str, own: Attributes, inner: Iterator[Event]) -> None:
        name = own.get("name", "")
        if tag == "number-style":
            self._numbers[name] = self._code(name, inner)
            return
        if own.get("family") == "table-cell":
            self._styles[name] = own
        if [facts for _, tag, facts in inner if tag == "table-properties" and facts.get("display") == "false"]:
            self.hidden.add(name)

    def format(self, name: str) -> NumberFormat:
        for _ in range(10):
            own = self._styles.get(name, {})
            if "data-style-name" in own or "parent-style-name" not in own:
                break
            name = own["parent-style-name"]
        number = own.get("data-style-name", "")
        return number_format(self._numbers.get(self._positive.get(number, number), ""))

    def _code(self, name: str, inner: Iterator[Event]) -> str:
        """The style as Excel would write it."""
        parts: list[str] = []
        facts: Attributes = {}
        digits, inside = 0, ""
        for kind, tag, own in inner:
            if kind == TEXT and inside in ("text", "embedded-text"):
                place = len(parts) if inside == "text" else max(digits - int(facts.get("position", 0)), 0)
                parts.insert(place, '"{}"'.format(tag.replace('"', "")))
                digits += inside != "text"
            elif kind != TEXT:
                inside, facts = tag if kind == START else "", own
            if kind == START and tag == "number":
                parts += ["#,"] * (own.get("grouping") == "true") + ["#"]
                parts += ["0"] * min(int(own.get("min-integer-digits", 0)), 50)
                digits = len(parts)
                parts += [".0"] * (own.get("decimal-places", "0") != "0") + [","] * ("display-factor" in own)
            elif kind == START and tag == "map" and ">" in own.get("condition", ""):
                self._positive[name] = own.get("apply-style-name", "")
        return "".join(parts).replace('#"', '"').replace("#0", "0")


def _sheet(sheet: Sheet, stream: Iterator[Event], styles: _Styles) -> Sheet:
    column_styles: list[str] = []
    rows, column, row_style = range(0), 0, None
    inner = within(stream)
    for kind, tag, own in inner:
        if kind != START:
            continue
        repeated = max(int(own.get("number-rows-repeated") or own.get("number-columns-repeated") or 1), 1)
        if tag == "table-column":
            column_styles += [own.get("default-cell-style-name", "")] * min(
                repeated, limits.COLUMNS - len(column_styles)
            )
        elif tag == "table-row":
            rows, column, row_style = range(rows.stop, rows.stop + repeated), 0, own.get("default-cell-style-name")
            if own.get("visibility", "visible") != "visible":
                sheet.hidden_rows.append(rows)
        elif tag in _CELLS:
            shown, column = _shown(within(inner)), column + repeated
            if tag != "table-cell" or not (shown or own.keys() & {"formula", "value-type"}):
                continue
            sheet.reach(rows.stop - 1, column - 1)
            for place in range(column - repeated, column):
                style = own.get("style-name") or row_style or "".join(column_styles[place : place + 1])
                value = _value(own, shown, sheet.results)
                form = number_format("0%") if own.get("value-type") == "percentage" else styles.format(style)
                text = sheet.number(place, value, form) if isinstance(value, float) else str(value)
                for row in rows:
                    sheet.put(row, place, text)
                    if "formula" in own and value != UNCALCULATED:
                        sheet.formula(row, place, value)
                if "number-rows-spanned" in own:
                    sheet.merged.append((rows.start, rows.start + int(own["number-rows-spanned"]) - 1, place))
    return sheet


def _shown(inner: Iterator[Event]) -> str:
    """A cell's paragraphs, without its comment or drawings."""
    pieces: list[str] = []
    for kind, tag, own in inner:
        if kind == TEXT:
            pieces.append(tag)
        elif kind == START and tag in _BREAKS:
            pieces.append(_BREAKS[tag] * min(int(own.get("c", 1)), 100))
        elif kind == START and tag not in ("span", "a", "date", "sheet-name", "title"):
            for _ in within(inner):
                pass
    return trimmed("".join(pieces))


def _value(own: Attributes, shown: str, results: Results) -> float | bool | str:
    kind = own.get("value-type")
    # An error may be stored as the number 0, and told only by what it shows.
    if kind == "error" or ("formula" in own and _ERROR.fullmatch(shown)):
        return shown if shown.startswith("#") and _ERROR.fullmatch(shown) else OTHER_ERROR
    if kind in ("float", "percentage", "currency") and own.get("value"):
        return float(own["value"])
    if kind == "date" and own.get("date-value"):
        return TYPED + own["date-value"][:10]
    if kind == "boolean" and own.get("boolean-value"):
        return own["boolean-value"].lower() in ("true", "1")
    text = trimmed(own.get("string-value", "")) or shown
    unanswered = "formula" in own and not text and kind != "string" and results is not Results.CALCULATED
    return UNCALCULATED if unanswered else text
