"""What the user is told of the rows that were not read as records."""

from collections.abc import Iterator, Sequence

from calce.core.errors import Problem
from calce.core.messages import Message
from calce.core.names import listed, shown, words
from calce.data_contracts import Contract
from calce.files.grid import Grid
from calce.intake.body import Body
from calce.intake.furniture import LETTER, Kind
from calce.intake.header import Header

_QUOTED, _RECORDED = 8, 1000
_IDLE = {"d", "en", "la", "del", "person", "emplea", "trabaj", "grupo", "dado", "instru", "poliza", "zona"}


def line(grid: Grid, index: int) -> str:
    return shown(" ".join(filter(None, grid.rows(index, index + 1)[0])), 40)


def record(grid: Grid, body: Body) -> dict[str, object]:
    """The numbers of the first rows of each kind, for the manifest."""
    rows = {kind.value: [index + grid.first_row for index in found[:_RECORDED]] for kind, found in body.skipped.items()}
    return {"skipped_at": rows} if rows else {}


def warnings(grid: Grid, header: Header, body: Body, terms: Contract, label: str) -> Iterator[Problem]:
    def quoted(indexes: Sequence[int]) -> Message:
        rows = [
            Message("lectura.fila_con_texto", fila=index + grid.first_row, texto=repr(line(grid, index)))
            for index in indexes[:_QUOTED]
        ]
        return listed([*rows, *indexes[_QUOTED:]], _QUOTED)

    def rows_of(*kinds: Kind) -> list[int]:
        return sorted(index for kind in kinds for index in body.skipped.get(kind, ()))

    if header.rows > 1:
        yield Problem(
            Message("forma.encabezado_en_varias_filas", filas=header.rows), label, header.top + grid.first_row
        )
    if layout := rows_of(Kind.RULE, Kind.UNITS, Kind.PAGE):
        yield Problem(Message("forma.filas_de_formato", filas=quoted(layout)), label)
    if headings := rows_of(Kind.HEADING):
        yield Problem(Message("forma.titulos_de_grupo", filas=quoted(headings), tabla=terms.name), label)
    last = body.records[-1] if len(body.records) else -1
    if subtotals := [index for index in body.totals if index < last or not LETTER.search(line(grid, index))]:
        yield Problem(Message("forma.subtotales", filas=quoted(subtotals), tabla=terms.name), label)
    if kept := [index for index in body.maybe_totals if LETTER.search(line(grid, index))]:
        yield Problem(Message("forma.total_como_registro", filas=quoted(kept), tabla=terms.name), label)
    if notes := rows_of(Kind.NOTE):
        yield Problem(Message("lectura.notas_al_pie", filas=quoted(notes)), label)


def telling_headings(grid: Grid, header: Header, body: Body, terms: Contract, label: str) -> Iterator[Problem]:
    """A heading such as "Jubilados" gives its rows a value. With no column for it, they would take the default."""
    values = {
        tuple(_stems(spelling)): (column.name, value)
        for column in terms.columns
        if column.name not in header.places and (column.default is not None or column.unit == "sexo")
        for value, others in column.values.items()
        for spelling in (value, *others)
        if len(spelling) > 3 and value != column.default
    }
    for index in body.skipped.get(Kind.HEADING, ()) if values else ():
        text = line(grid, index)
        said = _stems(text)
        for stems, (name, value) in values.items():
            # "Planta Baja" is a place, and "Bajas" or "Personal jubilado" a status.
            if tuple(word for word in said if word != name.removesuffix("s")[:6]) == stems:
                cause = Message("forma.titulo_con_dato", columna=name, valor=value)
                yield Problem(cause, label, index + grid.first_row, value=text)
                break


def _stems(text: str) -> list[str]:
    stems = (word.removesuffix("s").removesuffix("e")[:6] for word in words(text) if not word.isdigit())
    return [stem for stem in stems if stem not in _IDLE]
