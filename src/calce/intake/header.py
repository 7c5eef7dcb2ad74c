"""Finding a table's header, and which of its cells is which column of the contract."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from calce.core.errors import Problem, refusal
from calce.core.messages import Message
from calce.core.names import listed, nearest, shown, spellings
from calce.data_contracts import Contract
from calce.files import limits
from calce.files.grid import Grid
from calce.intake import units

_MAPPED, _EXACT, _ALIAS, _VAGUE = range(4)
# Added to the rank of a header that names its column and also a unit.
_WITH_UNIT = 4
# Aliases that may as well name something else, and so yield to any other.
_VAGUE_ALIASES = ("codigo",)
_MOST_ROWS = 3
_FIGURES = re.compile(r"\d[\d/.,-]{2,}|^\W*\d+\W*$")


@dataclass(frozen=True)
class Header:
    """`index` is the header's place in the grid; without a header it is the row before the first record.

    One that takes several `rows` has its last at `index`, and `cells` join what stands over each column.
    """

    index: int
    cells: Sequence[str]
    places: Mapping[str, int]
    problems: Sequence[Problem] = ()
    assumed: bool = False
    rows: int = 1

    @property
    def top(self) -> int:
        return self.index - self.rows + 1


class Vocabulary:
    """Every header that names a column of `terms`. `mapped` holds the user's own, by column."""

    def __init__(self, terms: Contract, mapped: Mapping[str, str], as_before: bool = False) -> None:
        self.terms, self.mapped, self.as_before = terms, mapped, as_before
        columns = [column for column in terms.columns if not (as_before and column.after_format_1)]
        names = [
            (_VAGUE if alias in _VAGUE_ALIASES else _ALIAS, column.name, alias)
            for column in columns
            for alias in column.aliases
        ]
        names += [(_EXACT, column.name, column.name) for column in columns]
        names += [(_MAPPED, column, text) for column, text in mapped.items()]
        self._known = {form: (rank, column) for rank, column, text in names for form in spellings(text)}

    def column(self, cell: str) -> tuple[int, str] | None:
        """How surely `cell` names a column (lower is surer), and which."""
        if not 0 < len(cell) <= 200:
            return None
        found = self._named(cell)
        if self.as_before or (found and (found[0] == _MAPPED or not re.search("[%‰]", cell))):
            return found
        found = found or next(filter(None, map(self._named, units.bare_names(cell))), None)
        return found and (found[0] + _WITH_UNIT * (found[0] != _MAPPED), found[1])

    def _named(self, cell: str) -> tuple[int, str] | None:
        return min((self._known[form] for form in spellings(cell) if form in self._known), default=None)

    def score(self, row: Sequence[str]) -> int:
        return len({found[1] for cell in row if (found := self.column(cell))})


def find_header(grid: Grid, words: Vocabulary, label: str, stated_row: int | None = None) -> Header:
    rows = grid.rows(0, limits.HEADER_ROWS)
    filled = [index for index, row in enumerate(rows) if any(row)]
    if not filled:
        blank = Message("lectura.primeras_filas_en_blanco", filas=len(rows))
        cause = Message("lectura.tabla_vacia") if grid.height <= len(rows) else blank
        raise refusal(cause, file=label, cure=_expected(words.terms))
    if stated_row is not None and grid.first_row:
        filled = [index for index in filled if index == stated_row - grid.first_row] or filled
    index = max(filled, key=lambda candidate: words.score(rows[candidate]))
    top, last, cells = index, index, rows[index]
    if grid.first_row and not words.as_before:
        top, last, cells = _stacked(rows, index, filled, words)
    if words.score(cells):
        return replace(_match(last, cells, words, label, top + grid.first_row or None), rows=last - top + 1)
    places = [place for place, cell in enumerate(rows[index]) if cell]
    names = [column.name for column in words.terms.columns]
    # Two columns of figures can be told apart by their values; more could be swapped unnoticed.
    if len(names) == len(places) == 2 and all(re.match(r"[0-9]", rows[index][place]) for place in places):
        return Header(index - 1, [""] * len(grid.columns), dict(zip(names, places, strict=True)), assumed=True)
    found = ", ".join(rows[index][place] for place in places)
    raise refusal(Message("lectura.sin_encabezados"), file=label, value=shown(found), cure=_expected(words.terms))


def spare_columns(header: Header, grid: Grid, terms: Contract) -> list[tuple[str | int, Message]]:
    """The columns that hold something and are not used: each one's header, or else its number, and that in words."""
    absent = [column.name for column in terms.columns if column.name not in header.places]
    spare: list[tuple[str | int, Message]] = []
    for place, cell in enumerate(header.cells):
        if place in header.places.values():
            continue
        if name := shown(cell, 30):
            close = nearest(cell, absent, 0.75)
            meant = Message("lectura.columna_parecida", encabezado=name, columna=close)
            spare.append((name, meant if close else Message.verbatim(name)))
        elif len(grid.columns[place][header.index + 1 :].unique().to_pylist()) > 1:
            spare.append((place + 1, Message("lectura.columna_sin_encabezado", numero=place + 1)))
    return spare


def _stacked(
    rows: Sequence[list[str]], best: int, allowed: Sequence[int], words: Vocabulary
) -> tuple[int, int, list[str]]:
    """The first and last rows of the header, and its cells: the `best` row, unless two or three together say more."""
    chosen, merit = (best, best, rows[best]), (words.score(rows[best]), 0)
    wordy = [
        any(row) and not any(_FIGURES.search(cell) and not units.changes_scale(cell) for cell in row) for row in rows
    ]
    for height in range(2, _MOST_ROWS + 1):
        for top in range(len(rows) - height + 1):
            span = range(top, top + height)
            if (
                not all(wordy[index] for index in span)
                or not set(span) & set(allowed)
                or (merit[0] > 1 and best not in span)
            ):
                continue
            cells = _joined(rows[top : top + height], words)
            # A row below may only make a name more exact, as "integrado" does under "Salario diario".
            pairs = zip(map(words.column, cells), map(words.column, rows[best]), strict=True)
            refined = top == best and any(new and (not old or new[1] != old[1]) for new, old in pairs)
            if (own := (words.score(cells), int(refined))) > merit:
                chosen, merit = (top, span[-1], cells), own
    return chosen


def _joined(rows: Sequence[Sequence[str]], words: Vocabulary) -> list[str]:
    """Each column's name. An upper cell also covers the blank ones to its right, as a merged one does."""
    cells, covering = [], [""] * len(rows)
    for own in zip(*rows, strict=True):
        for level, cell in enumerate(own):
            below, fresh = any(own[level + 1 :]), any(own[:level])
            covering[level] = cell or (covering[level] if below and not fresh else "")
        parts = list(dict.fromkeys(part for part in covering if any(map(str.isalnum, part)) or units.is_unit(part)))
        names = [part for part in parts if not units.is_unit(part)] or parts
        remarks = "".join(f" ({part.strip('()[]')})" for part in parts if part not in names)
        ways = [
            " ".join(order[start:]) + remarks
            for start in range(len(names))
            for order in (names, names[:start] + names[start:][::-1])
        ]
        cells.append(next((way for way in ways if words.column(way)), " ".join(parts)))
    return cells


def _match(index: int, cells: Sequence[str], words: Vocabulary, label: str, row: int | None) -> Header:
    claims: dict[str, list[tuple[int, int]]] = {}
    for place, cell in enumerate(cells):
        if found := words.column(cell):
            claims.setdefault(found[1], []).append((found[0], place))
    unclaimed = [cell for cell in cells if cell and not words.column(cell)]
    table = words.terms.name
    places, problems = {}, []
    for column in words.terms.columns:
        name, ranked = column.name, sorted(claims.get(column.name, ()))
        rivals = [cells[place] for rank, place in ranked if rank == ranked[0][0]]
        if len(rivals) > 1:
            cause = Message("lectura.encabezado_repetido", tabla=table, columna=name)
            problems.append(Problem(cause, label, row, name, ", ".join(map(shown, rivals))))
        elif name in words.mapped and (not ranked or ranked[0][0] % _WITH_UNIT >= _ALIAS):
            cause = Message("lectura.encabezado_indicado_ausente")
            problems.append(Problem(cause, label, row, name, shown(words.mapped[name])))
        elif ranked:
            places[name] = ranked[0][1]
        elif column.required and not (column.derived_from and {*claims, *words.mapped} >= {*column.derived_from}):
            cure = Message("lectura.agregue_la_columna", tabla=table, columna=name)
            if close := nearest(name, unclaimed):
                cure = Message("lectura.renombre_la_columna", tabla=table, columna=name, encabezado=repr(shown(close)))
            problems.append(Problem(Message("lectura.falta_columna"), label, row, name, cure=cure))
    return Header(index, cells, places, problems)


def _expected(terms: Contract) -> Message:
    required = (column.name for column in terms.columns if column.required)
    return Message("lectura.encabezados_necesarios", columnas=listed(required, 20))
