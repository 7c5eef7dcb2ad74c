"""Finding a table's header, and which of its cells is which column of the contract."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from calce.core.errors import Problem, refusal
from calce.core.messages import Message
from calce.core.names import listed, nearest, shown, spellings
from calce.data_contracts import Contract
from calce.files import limits
from calce.files.grid import Grid

_MAPPED, _EXACT, _ALIAS = range(3)


@dataclass(frozen=True)
class Header:
    """`index` is the header's place in the grid; without a header it is the row before the first record."""

    index: int
    cells: Sequence[str]
    places: Mapping[str, int]
    problems: Sequence[Problem] = ()
    assumed: bool = False


class Vocabulary:
    """Every header that names a column of `terms`. `mapped` holds the user's own, by column."""

    def __init__(self, terms: Contract, mapped: Mapping[str, str]) -> None:
        self.terms, self.mapped = terms, mapped
        names = [(_ALIAS, column.name, alias) for column in terms.columns for alias in column.aliases]
        names += [(_EXACT, column.name, column.name) for column in terms.columns]
        names += [(_MAPPED, column, text) for column, text in mapped.items()]
        self._known = {form: (rank, column) for rank, column, text in names for form in spellings(text)}

    def column(self, cell: str) -> tuple[int, str] | None:
        """How surely `cell` names a column (lower is surer), and which."""
        forms = spellings(cell) if 0 < len(cell) <= 200 else frozenset()
        return min((self._known[form] for form in forms if form in self._known), default=None)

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
    if words.score(rows[index]):
        return _match(index, rows[index], words, label, index + grid.first_row or None)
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
        elif name in words.mapped and (not ranked or ranked[0][0] == _ALIAS):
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
