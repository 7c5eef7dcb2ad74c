"""Life tables as they are printed: a block for each sex, side by side or stacked, and survivors in place of rates."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby

import numpy as np
import pyarrow as pa

from calce.core.errors import Problem
from calce.core.messages import Message
from calce.core.names import fold, listed, shown, words
from calce.files.grid import Grid
from calce.intake import units
from calce.intake.furniture import DIGIT, FIGURE, tidy
from calce.intake.header import Header
from calce.intake.mapping.plan import Plan
from calce.intake.mapping.texts import scaled
from calce.intake.numbers import OPEN_AGE
from calce.intake.settings import TableReading
from calce.intake.table import ARROW_TYPES, Typed, type_table
from calce.store.database import Connection

Rows = Sequence[Sequence[str]]

_MOST_CELLS = 100_000
# A table of survivors that stops sooner was cut short, and does not say that the rest die.
_OLDEST = 99
_SEXES = {
    **dict.fromkeys(("hombres", "hombre", "masculino", "varones", "male", "males", "men"), "H"),
    **dict.fromkeys(("mujeres", "mujer", "femenino", "female", "females", "women"), "M"),
}
_COLUMNS = {"H": "qx_hombres", "M": "qx_mujeres", None: "qx"}
_MEASURE = re.compile(r"(?<![a-z])(?:([qldpemt]) ?\(?x|(sobrevivientes|supervivientes))(?![a-z])")


@dataclass(frozen=True)
class _Series:
    """A column of rates or survivors, with the places of its ages and, if they vary by row, of its sexes."""

    sex: str | None
    survivors: bool
    title: str
    age: int
    place: int
    sexes: int | None
    rows: tuple[int, ...]


def type_blocks(
    con: Connection, grid: Grid, plan: Plan, label: str, reading: TableReading, close: date
) -> Typed | None:
    """None for any other table, and for a life table with one row an age, which needs nothing of this."""
    terms = plan.terms
    if plan.renamed or plan.groups or any(rule.de or not rule.escala for rule in plan.rules.values()):
        return None
    if terms.name != "mortalidad" or reading.as_before or grid.height * len(grid.columns) > _MOST_CELLS:
        return None
    rows = [tidy(row) for row in grid.rows(0, grid.height)]
    found = _series(rows)
    by_sex = {each.sex for each in found} == {"H", "M"} and len(found) == 2
    if not by_sex and (len(found) != 1 or (found[0].sexes is None and not found[0].survivors)):
        return None
    if by_sex and not found[0].survivors and (found[0].age, found[0].rows) == (found[1].age, found[1].rows):
        return None
    used = {index for each in found for index in each.rows}
    skipped = [index for index, row in enumerate(rows) if any(row) and index not in used]
    stated = [cell for index in skipped for cell in rows[index] if not _measure(cell) and units.in_title(cell)]
    parts = [_typed(con, grid, plan, label, reading, close, each, stated) for each in found]
    typed = Typed(
        pa.table({}),
        {},
        [each for part in parts for each in part.rejected],
        [each for part in parts for each in part.problems],
        list(dict.fromkeys(each for part in parts for each in part.warnings)),
    )
    merged: dict[int, dict[str, object]] = {}
    for series, part in zip(found, parts, strict=True):
        lives = part.rows.to_pylist()
        for sex in dict.fromkeys(life["sexo"] for life in lives):
            name = _COLUMNS[sex or (series.sex if by_sex else None)]
            own = [life for life in lives if life["sexo"] == sex and life["edad"] is not None]
            for age, rate, row in _rates(own, series.survivors, typed, label):
                if name in merged.setdefault(age, {"edad": age, "_fila": row}):
                    typed.problems.append(Problem(Message("forma.edad_repetida"), label, row, "edad", str(age)))
                merged[age][name] = rate
    if not (merged or typed.problems or typed.rejected):
        return None
    schema = pa.schema([*((column.name, ARROW_TYPES[column.type]) for column in terms.columns), ("_fila", pa.int64())])
    typed.rows = pa.Table.from_pylist(list(merged.values()), schema)
    read = [
        Message("forma.bloque", encabezado=shown(e.title), numero=e.place + 1, fila=e.rows[0] + grid.first_row)
        for e in found
    ]
    cause = Message("forma.tasas_de_sobrevivientes", bloques=read) if found[0].survivors else None
    typed.warnings.append(Problem(cause or Message("forma.sexos_en_bloques", bloques=read), label))
    if figures := [
        index + grid.first_row for index in skipped if index > min(used) and DIGIT.search("".join(rows[index]))
    ]:
        typed.warnings.append(
            Problem(
                Message("lectura.notas_al_pie", filas=listed(Message("comun.fila", fila=row) for row in figures)), label
            )
        )
    typed.record = _record(grid, found, parts, len(merged))
    return typed


def _series(rows: Rows) -> list[_Series]:
    """The columns of rates, or else of survivors, under each run of rows that are not figures."""
    found: dict[tuple[str | None, str, int], _Series] = {}
    filled = [index for index, row in enumerate(rows) if any(row)]
    band: Rows = []
    heads: Rows = []
    for figures, run in groupby(filled, lambda index: _is_figures(rows[index])):
        indexes = list(run)
        if not figures:
            band = [rows[index] for index in indexes]
            if any(_is_age(cell) for row in band for cell in row):
                # A header that a new page repeats goes on with the block that it interrupts.
                heads = band if _names_sex(band) or not heads else heads
            elif heads and _names_sex(band):
                heads = [*heads, *band]
            continue
        for measure, series in _under(heads, rows, indexes):
            key = (series.sex, measure, series.place)
            found[key] = replace(series, rows=found[key].rows + series.rows) if key in found else series
    for wanted in ("q", "l", "L"):
        if chosen := [series for (_, measure, _), series in found.items() if measure == wanted]:
            return [series for series in chosen if series.sex] or chosen
    return []


def _under(heads: Rows, rows: Rows, indexes: Sequence[int]) -> Iterator[tuple[str, _Series]]:
    width = len(rows[0])
    ages = [at for at in range(width) if any(_is_age(row[at]) for row in heads)]
    sexes = next((at for at in range(width) if any(fold(row[at]) in ("sexo", "genero") for row in heads)), None)
    if sexes is not None and not all(rows[index][sexes] for index in indexes):
        sexes = None
    for age, end in zip(ages, [*ages[1:], width], strict=False):
        for place in range(age + 1, end):
            own = tuple(index for index in indexes if rows[index][age] or rows[index][place])
            if place == sexes or not any(rows[index][place] for index in own):
                continue
            upwards = [_over(row, place, age if len(ages) > 1 else 0, end) for row in reversed(heads)]
            named = [(cell, measure) for cell in upwards if (measure := _measure(cell))]
            sex = next(filter(None, map(_sex, upwards)), None)
            title = " ".join(dict.fromkeys(row[place] for row in heads if row[place])) or (named or [("", "")])[0][0]
            # A column under a header of its own, such as "Expuestos", is not what the title above it names.
            header = next((row[place] for row in reversed(heads) if row[place] and not units.is_unit(row[place])), "")
            if _measure(header) or _sex(header) or not header:
                measure = named[0][1] if named else "q"
                remarks = [cell for cell in upwards if _measure(cell) and cell not in title and units.in_title(cell)]
                yield measure, _Series(sex, measure != "q", " ".join([title, *remarks]), age, place, sexes, own)


def _over(row: Sequence[str], place: int, start: int, end: int) -> str:
    """The cell of `row` that covers a column: its own, the nearest to its left, or the only one of its block."""
    cells = [(at, row[at]) for at in range(start, end) if row[at] and not _is_age(row[at])]
    left = [cell for at, cell in cells if at <= place]
    if left or len(cells) == 1:
        return (left or [cells[0][1]])[-1]
    return "" if cells else next((cell for cell in reversed(row[:start]) if cell), "")


def _typed(
    con: Connection,
    grid: Grid,
    plan: Plan,
    label: str,
    reading: TableReading,
    close: date,
    series: _Series,
    stated: Sequence[str],
) -> Typed:
    """One series as a table of its own, whose rows keep their numbers."""
    terms = plan.terms
    rate = terms.column("qx")
    if series.survivors:
        rate = replace(rate, name="lx", unit=None, maximum=None, probability=False)
    sex = replace(rate, name="sexo", type="VARCHAR", unit="sexo")
    places = {"edad": series.age, rate.name: series.place} | ({} if series.sexes is None else {"sexo": series.sexes})
    inside = np.isin(np.arange(grid.height), series.rows)
    columns = [
        pa.chunked_array([np.where(inside, grid.columns[at].to_numpy(), "")], pa.string()) for at in places.values()
    ]
    title = "lx" if series.survivors else " ".join([series.title, *(f"({unit.text})" for unit in _rate_units(stated))])
    header = Header(
        series.rows[0] - 1, ["edad", title, "sexo"][: len(places)], {name: at for at, name in enumerate(places)}
    )
    own = replace(terms, columns=(terms.column("edad"), rate, sex))
    part = Grid(columns, grid.first_row, inferred=grid.inferred)
    rule = plan.rules.get(_COLUMNS[series.sex]) or plan.rules.get("qx")
    typed = type_table(con, part, header, own, label, reading, close, [rate.name] if rule else ())
    if rule and not series.survivors:
        values = scaled(con, rule, typed.rows["qx"], columns[1].take(typed.rows["_fila"].to_numpy() - grid.first_row))
        typed.rows = typed.rows.set_column(typed.rows.column_names.index("qx"), "qx", values)
    typed.rows = typed.rows.rename_columns(["valor" if name == rate.name else name for name in typed.rows.column_names])
    refused = {row for each in typed.rejected for row in each.cells["fila"].to_pylist()}
    for life in typed.rows.to_pylist():
        for name, key in zip(places, ("edad", "valor", "sexo"), strict=False):
            if life[key] is None and life["_fila"] not in refused:
                typed.problems.append(Problem(Message("lectura.celda_vacia"), label, life["_fila"], name))
    return typed


def _rate_units(cells: Sequence[str]) -> list[units.Unit]:
    """Only the words of each unit, since the rest of a title would pass for a remark on it."""
    found = {unit.exponent: unit for cell in cells for unit in units.in_title(cell) if unit.kind in ("rate", "factor")}
    spelt = {-2: "%", -3: "‰", 3: "‰", -4: "por diez mil", -5: "por cien mil", 0: "decimal"}
    return [replace(unit, text=spelt[exponent]) for exponent, unit in found.items()]


def _rates(
    lives: Sequence[dict[str, int]], survivors: bool, typed: Typed, label: str
) -> Iterator[tuple[int, float | None, int]]:
    """The age, death rate and row of each of `lives`."""
    alive = {life["edad"]: life["valor"] for life in lives}
    for life in lives:
        age, value, row = life["edad"], life["valor"], life["_fila"]
        rate: float | None = value
        if survivors and value is not None:
            last = age == max(alive)
            if last and value and age < _OLDEST:
                typed.warnings.append(Problem(Message("forma.ultima_edad_sin_tasa", edad=age), label, row))
                continue
            rate = 1.0 if not value else (value - (alive.get(age + 1) or 0)) / value
        if rate is not None and not 0 <= rate <= 1:
            cause = Message("forma.sobrevivientes_crecen") if survivors else Message("forma.no_es_probabilidad")
            typed.problems.append(Problem(cause, label, row, "lx" if survivors else "qx", f"{value:.10g}"))
            rate = 1.0
        yield age, rate, row


def _record(grid: Grid, found: Sequence[_Series], parts: Sequence[Typed], loaded: int) -> dict[str, object]:
    first = min(each.rows[0] for each in found)
    read = len({index for each in found for index in each.rows})
    skipped = {"headings": grid.height - first - read, "joined_by_age": read - loaded}
    return {
        **grid.inferred,
        "header_row": first - 1 + grid.first_row,
        "columns": {
            _COLUMNS[each.sex if len(found) > 1 else None]: {
                **part.record["columns"].get("lx" if each.survivors else "qx", {}),
                "header": each.title,
                "place": each.place + 1,
                "first_row": each.rows[0] + grid.first_row,
                "read_from": "lx" if each.survivors else "qx",
            }
            for each, part in zip(found, parts, strict=True)
        },
        "rows_in": grid.height - first,
        "rows_skipped": {kind: count for kind, count in skipped.items() if count},
        "rows_loaded": loaded,
        "sums": {},
    }


def _is_figures(row: Sequence[str]) -> bool:
    figures = [
        cell for cell in row if (FIGURE.fullmatch(cell) or re.search(OPEN_AGE, cell)) and not units.is_unit(cell)
    ]
    return len(figures) > 1 or any(len(cell) <= 3 for cell in figures)


def _is_age(cell: str) -> bool:
    return fold(min(units.bare_names(cell), key=len, default=cell)) in ("edad", "x", "edadx", "age", "agex")


def _names_sex(band: Rows) -> bool:
    return any(_sex(cell) for row in band for cell in row)


def _sex(cell: str) -> str | None:
    parts = words(cell[:200])
    found = {_SEXES[word] for word in parts if word in _SEXES}
    if not found and parts and (len(parts) == 1 or (len(parts) <= 3 and _measure(cell))):
        # M is mujer here. Beside an F, both blocks would be women's, and neither is read.
        return {"h": "H", "m": "M", "f": "M"}.get(parts[-1])
    return found.pop() if len(found) == 1 else None


def _measure(cell: str) -> str | None:
    """The letter of the function that a cell names. Lx is not lx where a table has both."""
    found = {match[1] or "l" for match in _MEASURE.finditer(re.sub(r"_|(?<=[0-9])", " ", cell[:200].lower()))}
    if len(found) != 1:
        return "?" if found else None
    return "L" if found == {"l"} and re.search(r"L ?\(?[xX]", cell) else found.pop()
