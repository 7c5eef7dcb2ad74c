"""A totals row is a control: the rows that were read must add up to it."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from calce.data_contracts import Contract
from calce.files.grid import TYPED, Grid
from calce.intake.cells import Cells
from calce.intake.header import Header
from calce.intake.numbers import Numbers
from calce.store.database import Connection


@dataclass(frozen=True)
class Control:
    """`column` is None for a count of rows."""

    row: int
    column: str | None
    stated: str
    found: float
    agrees: bool


def _count_pattern(terms: Contract) -> re.Pattern[str]:
    """A count of rows, or of what the table's identifiers name, with or without its noun."""
    names = (name for name in (terms.columns[0].name, *terms.key) if terms.column(name).type == "VARCHAR")
    nouns = "|".join(["registros", "filas", *(f"{name.replace('o', '[oó]')}s" for name in names)])
    return re.compile(rf"(?:{nouns})\W*([0-9][0-9,.]*)$|([0-9][0-9,.]*) +(?:{nouns})|^([0-9][0-9,.]*)$", re.I)


def total(values: pa.Array) -> float:
    """The same sum in any order of rows."""
    return math.fsum(np.clip(values.drop_null().to_numpy(), -1e100, 1e100))


def last_is_sum(terms: Contract, values: Mapping[str, pa.Array]) -> bool:
    """In a table without a key, only its figures can give away a totals row that has no label."""
    amounts = [values[column.name] for column in terms.columns if column.amount and not terms.key]
    return any((last := total(rows[-1:])) and abs(last - total(rows[:-1])) < 0.01 for rows in amounts)


def controls(
    con: Connection, grid: Grid, header: Header, terms: Contract, index: int, values: Mapping[str, pa.Array]
) -> Iterator[Control]:
    """What the totals row at `index` states. Figures under rates may be averages, so they count only if they agree."""
    row, names = index + grid.first_row, {place: name for name, place in header.places.items()}
    # A count may be of rows, or of the policies that they belong to.
    first = values[terms.columns[0].name]
    counts = {len(first), pc.count_distinct(first).as_py()}
    counted = _count_pattern(terms)
    for place, texts in enumerate(grid.columns):
        text = texts[index].as_py().removeprefix(TYPED)
        column = terms.column(names[place]) if place in names else None
        if column and column.type == "DOUBLE" and text and not re.search(r"(?i)total|suma", text):
            stated = Numbers(con, Cells.of(column, texts[index : index + 1]))
            found = total(values[column.name])
            # Cells that show centavos may hold more digits, whose roundings add up like a random walk.
            slack = 0.005 * (1 + math.sqrt(len(first))) if column.amount else 1e-6
            readings = [value for value in (stated.point[0], stated.comma[0]) if math.isfinite(value)]
            agrees = any(abs(value - found) <= max(slack, 0.5 * float(value).is_integer()) for value in readings)
            if agrees or (readings and column.amount):
                yield Control(row, column.name, text, round(found, 6), agrees)
        elif (count := counted.search(text[:200])) and (not count[3] or (column and column.type != "INTEGER")):
            number = int(re.sub(r"\D", "", count[1] or count[2] or count[3]))
            if column and count[3] and number not in counts and number == _hash_total(values[column.name]):
                yield Control(row, column.name, text, number, agrees=True)
            else:
                yield Control(row, None, text, len(first), number in counts)


def _hash_total(identifiers: pa.Array) -> float | None:
    """Old systems add up the identifiers themselves, as a check that none is lost."""
    try:
        return total(identifiers.cast(pa.float64()))
    except pa.ArrowException:
        return None
