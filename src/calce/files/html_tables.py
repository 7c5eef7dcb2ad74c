"""A web page, which many systems export as .xls. As in Excel, its tables and titles go down one sheet."""

import re
from collections.abc import Iterable
from html.parser import HTMLParser

from calce.files import limits
from calce.files.grid import UNCALCULATED
from calce.files.markup import Attributes
from calce.files.number_formats import NumberFormat, number_format
from calce.files.sheet import Book, Sheet, trimmed

_UNSHOWN = ("script", "style", "title", "xml", "comment")
_BLOCKS = ("p", "div", "br", "caption", "h1", "h2", "h3", "h4", "h5", "h6", "li")
_HIDDEN = re.compile(r"display\s*:\s*none", re.I)
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?")
_AMOUNT = re.compile(r"[-($ ]*(0|[1-9][0-9]*)([,.][0-9]+)*[) ]*")
_FORMAT = re.compile(r"""mso-number-format\s*:\s*(?:"([^"]*)"|'([^']*)'|([^;}\s]+))""")
_CLASS = re.compile(r"\.([\w-]{1,50})\s{0,50}\{([^{}]*)")


def open_html(pieces: Iterable[str], label: str) -> Book:
    page = _Page(Sheet(label))
    for piece in pieces:
        page.feed(piece)
        if len(page.rawdata) > 4 * limits.LINE_BYTES:
            raise ValueError("a tag that does not end")
    if page.open_tables:
        raise ValueError("the page is cut short")
    return Book("html", {"html": False}, lambda _: page.sheet)


class _Page(HTMLParser):
    """End tags of cells and rows may be left out, so each also ends where the next starts."""

    def __init__(self, sheet: Sheet) -> None:
        super().__init__()
        self.sheet = sheet
        self.open_tables = 0
        self._row, self._column = -1, 0
        self._in_row = False
        self._cell: Attributes | None = None
        self._pieces: list[str] = []
        self._unshown = ""
        self._classes: dict[str, str] = {}
        self._taken_until: dict[int, int] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        own = {key: value or "" for key, value in attrs}
        if tag in _UNSHOWN:
            self._unshown = tag
        elif tag in ("table", "tr", "td", "th"):
            self._unshown = ""
            self._end_text()
            if tag == "table":
                self.open_tables += 1
                self._in_row = False
                return
            if tag == "tr" or not self._in_row:
                self._row, self._column, self._in_row = self._row + 1, 0, True
            if tag != "tr":
                self._cell = own
            elif "hidden" in own or _HIDDEN.search(self._style(own)):
                self.sheet.hidden_rows.append(range(self._row, self._row + 1))
        elif tag in _BLOCKS:
            self._break()

    def handle_endtag(self, tag: str) -> None:
        if tag == self._unshown:
            self._unshown = ""
        elif tag in ("td", "th", "tr", "table", "thead", "tbody", "body", "html"):
            self._end_text()
            self._in_row &= tag in ("td", "th")
            if tag in ("table", "body", "html"):
                self.open_tables = max(self.open_tables - 1, 0) if tag == "table" else 0
                self._taken_until.clear()
        elif tag in _BLOCKS:
            self._break()

    def handle_data(self, data: str) -> None:
        if self._unshown == "style":
            self._classes.update(_CLASS.findall(data))
        elif not self._unshown:
            self._pieces.append(data)

    def _break(self) -> None:
        if self._cell is None:
            self._end_text()
        else:
            self._pieces.append(" ")

    def _style(self, own: Attributes) -> str:
        return ";".join([own.get("style", ""), *(self._classes.get(name, "") for name in own.get("class", "").split())])

    def _end_text(self) -> None:
        text, own = trimmed(re.sub(r"[ \t\n]+", " ", "".join(self._pieces))), self._cell
        self._pieces, self._cell = [], None
        if own is None:
            if text and not self._in_row:
                self._row += 1
                self.sheet.put(self._row, 0, text)
            return
        while self._taken_until.get(self._column, -1) >= self._row:
            self._column += 1
        row, column = self._row, self._column
        down, across = (_span(own.get(key, "")) for key in ("rowspan", "colspan"))
        self._column += across
        self.sheet.put(row, column, self._shown(text, own))
        if down > 1:
            self._taken_until |= dict.fromkeys(range(column, min(self._column, limits.COLUMNS)), row + down - 1)
            self.sheet.merged.append((row, row + down - 1, column))

    def _shown(self, text: str, own: Attributes) -> str:
        """Excel and LibreOffice write a number's every digit in an attribute, and systems its format in a style."""
        if not own:
            return text
        stored = own.get("x:num") or own.get("sdval") or ""
        if "x:fmla" in own and not text and "x:str" not in own and not stored:
            return UNCALCULATED
        if _NUMBER.fullmatch(stored) and _AMOUNT.fullmatch(text):
            return NumberFormat().show(float(stored))
        if _NUMBER.fullmatch(text) and (found := _FORMAT.search(self._style(own))):
            form = number_format(re.sub(r"\\(.)", r"\1", "".join(found.groups("")).replace("\\0022", '"')))
            if form.mask or form.per:
                return form.show(float(text))
        return text


def _span(text: str) -> int:
    return max(int(text), 1) if re.fullmatch(r"\s*[0-9]{1,9}\s*", text) else 1
