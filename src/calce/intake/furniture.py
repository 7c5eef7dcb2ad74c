"""What a report prints among its records: rules, units, page headers, group headings and subtotals."""

import re
from collections.abc import Iterable, Sequence
from enum import StrEnum
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from calce.core.names import fold, words
from calce.data_contracts import Column, Contract
from calce.files.grid import TYPED, UNCALCULATED, Grid, Mask, at_rows, by_column, fits
from calce.intake import units
from calce.intake.cells import narrow
from calce.intake.header import Header, Vocabulary

Row = Sequence[str]

FIGURE = re.compile(r"[^\w]*[0-9][\W0-9]*")
LETTER, DIGIT = re.compile(r"[^\W\d]"), re.compile(r"\d")
FIGURE_TYPES = ("DOUBLE", "INTEGER", "DATE")
_RULE = re.compile(r"[-=_*.~+|:—–─━═ ]+")
_TOTALS = {"total", "totales", "suma", "sumas", "subtotal", "subtotales", "acumulado"}
_GROUPS = {"departamento", "depto", "dpto", "area", "sucursal", "planta", "grupo", "centro", "division", "seccion"}
# Words that leave a total's label no more than a label.
_OF_TOTALS = _TOTALS | _GROUPS | {"gran", "sub", "general", "gral", "de", "del", "por", "y", "sigue", "mes", "pagina"}
_PAGE = re.compile(r"\b(p[aá]g(ina|e)?|hoja)\b\W*\d+(\W*(de|of)?\W*\d+)?|\d+:\d\d(:\d\d)?", re.I)
_MARKED = r"(?i)total|suma|acumulado|promedio|p[aá]g(ina|e)?\b|hoja|:|\f"
_SAMPLE = 1000


class Kind(StrEnum):
    """The value is what the manifest counts it as. A `MAYBE_TOTAL` is a record unless its figures add up."""

    RULE = "rules"
    UNITS = "units"
    HEADER = "repeated_header"
    PAGE = "page_headers"
    HEADING = "headings"
    TOTAL = "totals"
    NOTE = "notes"
    MAYBE_TOTAL = "maybe_totals"


class Furniture:
    """Tells the `rows` of a grid that are not records. `lacking` marks those with a required cell blank."""

    def __init__(self, grid: Grid, header: Header, terms: Contract, rows: NDArray[np.intp], lacking: Mask) -> None:
        self.grid, self.header, self.terms, self.rows, self.lacking = grid, header, terms, rows, lacking
        self.columns = {place: terms.column(name) for name, place in header.places.items()}
        self.typed = [place for place, column in self.columns.items() if column.type in FIGURE_TYPES]
        self.lax = not any(column.required for column in terms.columns)

    def find(self) -> dict[int, Kind]:
        suspects = self._suspects()
        cells = zip(*(at_rows(column, suspects).to_pylist() for column in self.grid.columns), strict=True)
        kinds = {int(index): self._kind(tidy(row)) for index, row in zip(suspects, cells, strict=True)}
        return {index: kind for index, kind in kinds.items() if kind}

    def is_record(self, row: Row) -> bool:
        """Whether a row that reads like a note has what only a record would."""
        place, first = next(((at, cell) for at, cell in enumerate(row) if cell), (0, ""))
        if place in self.columns and self._shape(first) in self._shapes.get(place, ()):
            return True
        amounts = [row[at] for at, column in self.columns.items() if column.amount and FIGURE.fullmatch(row[at])]
        return self.lax and any(not re.fullmatch(r"(19|20)\d\d\.?", amount) for amount in amounts)

    def _suspects(self) -> NDArray[np.intp]:
        """The few rows worth reading one by one. One with a key and a date is a record, which clears most at once."""
        rows, grid = self.rows, self.grid
        dates = [at for at, column in self.columns.items() if column.type == "DATE"]
        if dates and self.terms.key:
            first = rows[:_SAMPLE]
            witness = max(dates, key=lambda at: _starts_as_figure(at_rows(grid.columns[at], first)).sum())
            doubtful = (self.lacking | ~_starts_as_figure(grid.columns[witness]))[rows]
            doubtful[-100:] = True
            rows = rows[doubtful]
        # A row of figures alone may be totals without their label, but not once it has its key.
        keyed = any(self.columns[at].required and self.columns[at].name in self.terms.key for at in self.columns)
        keyed &= all(self.terms.column(name).type == "VARCHAR" for name in self.terms.key)

        def signs(place: int) -> tuple[Mask, Mask, Mask]:
            texts, typed = at_rows(grid.columns[place], rows), place in self.typed
            figure = fits(texts, r"^\PL*[1-9１-９]\PL*$") if typed else np.zeros(len(rows), dtype=bool)
            tells = fits(texts, r"\pL|^\x01?[0-9.]*[2-9][0-9.]*$" if typed and keyed else r"\pL")
            return fits(texts, _MARKED), figure, tells

        marked, figures, telling = np.any(by_column(signs, range(len(grid.columns)), len(rows)), axis=0)
        return rows.compress(marked | ~figures | ~telling | self.lacking[rows] | self._sparse(rows))

    def _sparse(self, rows: NDArray[np.intp]) -> Mask:
        """Rows with no figure where a record has its amount, such as a title with its date."""
        amounts = [at_rows(self.grid.columns[at], rows) for at, column in self.columns.items() if column.amount]
        return ~np.any([fits(texts, r"\pN") for texts in amounts], axis=0) if amounts else np.zeros(len(rows), bool)

    def _kind(self, row: Row) -> Kind | None:
        filled = [cell for cell in row if cell]
        if all(_RULE.fullmatch(cell) for cell in filled):
            return Kind.RULE
        if self._is_header(row):
            return Kind.HEADER
        if self._is_units(row):
            return Kind.UNITS
        if total := self._total(row):
            return total
        if not looks_like_record(row, self.header, self.terms):
            rest = _without_page(row)
            if rest in self._titles or not rest:
                return Kind.PAGE
        return Kind.HEADING if self._is_heading(row) else None

    def _is_header(self, row: Row) -> bool:
        """The header again, one of its rows, or the same columns by other names."""
        if [fold(cell) for cell in row] in self._header_rows:
            return True
        named = (self._words.column(row[at]) for at in self.columns)
        same = sum(bool(found and found[1] == c.name) for found, c in zip(named, self.columns.values(), strict=True))
        return same > max(1, len(self.columns) / 2) and not any(FIGURE.fullmatch(row[at]) for at in self.typed)

    def _is_units(self, row: Row) -> bool:
        own = [row[at] for at in self.columns if row[at] and not _RULE.fullmatch(row[at])]
        known = [at for at in self.typed if units.is_unit(row[at]) and not row[at].isdigit()]
        if not known or any(DIGIT.search(row[at]) and not units.is_unit(row[at]) for at in self.typed):
            return False
        # One that stands first and alone speaks of the whole table, as a title does.
        alone = sum(map(bool, row)) == 1 and known == [min(self.columns)]
        return not alone and 2 * sum(map(units.is_unit, own)) >= len(own) + self.lax

    def _total(self, row: Row) -> Kind | None:
        cells = [(column, row[at], at) for at, column in self.columns.items()]
        complete = all(cell for column, cell, _ in cells if column.required)
        labels = {at: found for at, cell in enumerate(row) if (found := words(cell[:80])) and _labels_total(found)}
        if not labels:
            if not only_amounts(row, self.header, self.terms):
                return None
            return Kind.MAYBE_TOTAL if complete else Kind.TOTAL
        place, label = next(iter(labels.items()))
        if complete and not self.lax and any(row[:place]) and self.is_record(row):
            return None
        others = [(column, cell) for column, cell, at in cells if cell and at != place]
        dated = any(column.type == "DATE" and DIGIT.search(cell) for column, cell in others)
        worded = sum(bool(LETTER.search(cell)) and not (" " in cell and DIGIT.search(cell)) for _, cell in others)
        if not complete:
            return Kind.TOTAL if dated + worded <= 1 else None
        if (
            any(column.type != "VARCHAR" for column, _, at in cells if at == place)
            or fold(row[place])[:8] == "subtotal"
        ):
            return Kind.TOTAL
        if self.terms.key:
            # A holding may be named "Total Play 28". It has words or dates too, which totals do not.
            return None if dated or any(LETTER.search(cell) for _, cell in others) else Kind.TOTAL
        # Without a key, "Total" may as well be a kind of payment.
        leads = label[0] in _OF_TOTALS
        if self.lax and not dated and leads and (not others or not worded or set(label) <= _OF_TOTALS):
            return Kind.TOTAL if not worded or len(self._plain) else Kind.MAYBE_TOTAL
        return Kind.MAYBE_TOTAL if leads or not dated else None

    def _is_heading(self, row: Row) -> bool:
        filled = [(at, cell) for at, cell in enumerate(row) if cell]
        place, first = filled[0]
        others = [at for at, _ in filled[1:] if at in self.columns]
        if self.is_record(row) or not LETTER.search(first):
            return False
        if self.lax and place in self.columns and self.columns[place].type == "VARCHAR" and " " not in first:
            return False
        if first.endswith(":") or (words(first) or [""])[0] in _GROUPS:
            figures = any(self.columns[at].amount and FIGURE.fullmatch(row[at]) for at in others)
            return (
                len(filled) <= 3 + first.endswith(":") and not figures and len(others) + 1 < max(len(self.columns), 3)
            )
        return is_note(row, self.header) and (not others or ":" in first)

    @cached_property
    def _words(self) -> Vocabulary:
        return Vocabulary(self.terms, {})

    @cached_property
    def _header_rows(self) -> list[list[str]]:
        rows = self.grid.rows(max(self.header.top, 0), self.header.index + 1)
        return [[fold(cell) for cell in row] for row in rows]

    @cached_property
    def _titles(self) -> set[str]:
        return {_without_page(tidy(row)) for row in self.grid.rows(0, max(self.header.top, 0))}

    @cached_property
    def _plain(self) -> NDArray[np.intp]:
        """Some rows that are surely records."""
        rows = self.rows[~self.lacking[self.rows]][:_SAMPLE]
        figures = np.full(len(rows), not self.typed)
        for place in self.typed:
            figures |= fits(at_rows(self.grid.columns[place], rows), r"\pN")
        for column in self.grid.columns:
            figures &= ~fits(at_rows(column, rows), r"(?i)^(sub|gran )?(total|suma)|^\pL[^0-9]*:")
        return np.asarray(rows[figures])

    @cached_property
    def _shapes(self) -> dict[int, set[str]]:
        """How the identifiers of the records look."""
        named = (at for at, column in self.columns.items() if column.required and _is_identifier(column))
        return {at: set(map(self._shape, tidy(self._sample(at).to_pylist()))) for at in named}

    def _sample(self, place: int) -> pa.Array:
        return pc.unique(at_rows(self.grid.columns[place], self._plain))

    @staticmethod
    def _shape(text: str) -> str:
        kinds = ("9" if c.isdigit() else "A" if c.isupper() else "a" if c.isalpha() else c for c in text[:80])
        return re.sub(r"(.)\1+", r"\1", "".join(kinds))


def tidy(row: Iterable[str]) -> list[str]:
    return [narrow(cell).strip("\x01\f ") for cell in row]


def looks_like_record(row: Row, header: Header, terms: Contract) -> bool:
    filled = [row[at] for at in header.places.values() if row[at]]
    typed = (at for name, at in header.places.items() if terms.column(name).type in FIGURE_TYPES)
    figures = [bool(DIGIT.search(row[at])) for at in typed if row[at]]
    labelled = any(cell.endswith(":") for cell in filled)
    return bool(figures) and all(figures) and len(filled) > max(1, len(header.places) / 2) and not labelled


def only_amounts(row: Row, header: Header, terms: Contract) -> bool:
    """Whether a row has the look of totals without their label."""
    sums = [terms.column(name) for name, at in header.places.items() if FIGURE.fullmatch(row[at])]
    sums = [column for column in sums if column.type == "DOUBLE"]
    return len(sums) == sum(map(bool, row)) and any(column.unit == "pesos" for column in sums)


def is_note(row: Row, header: Header) -> bool:
    first, *rest = (cell for cell in row if cell)
    if first == UNCALCULATED and 2 * row.count(first) > len(header.places):
        return False
    has_letters, has_digits = bool(LETTER.search(first)), bool(DIGIT.search(first))
    if ":" in first or first.startswith(("*", "#")):
        # A note's own commas may have cut a year or a date out of it.
        figures = sum(bool(FIGURE.fullmatch(cell)) for cell in rest)
        fills_the_row = len(rest) + 1 >= len(header.places) > 2
        dated = has_digits and not re.search(r"[^\W\d]{3}", first)
        return not dated and figures <= (0 if fills_the_row else 1)
    if has_digits and not (has_letters and " " in first):
        return False
    return len(rest) <= 2 and not any(map(DIGIT.search, rest))


def _starts_as_figure(texts: pa.ChunkedArray) -> Mask:
    """Comparing is several times quicker than a pattern, and this runs on every row."""
    digit = pc.and_(pc.greater_equal(texts, "0"), pc.less(texts, ":"))
    return np.array(pc.or_(digit, pc.starts_with(texts, TYPED)), dtype=bool)


def _labels_total(label: Sequence[str]) -> bool:
    """Excel's own subtotals put the word last in English, and first in Spanish."""
    first = next((word for word in label if word not in ("gran", "grand", "sub")), "")
    return first in _TOTALS or label[-1] in ("total", "subtotal")


def _is_identifier(column: Column) -> bool:
    return column.type == "VARCHAR" and not column.values


def _without_page(row: Row) -> str:
    """A page header, less what changes from page to page."""
    return fold(_PAGE.sub("", " ".join(row)[:1000]))
