"""A totals row is a control: the rows that were read must add up to it. So is a subtotal, for its group."""

import math
import re
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from calce.data_contracts import Contract
from calce.files.grid import Grid
from calce.intake.body import Body
from calce.intake.cells import Cells
from calce.intake.furniture import Kind, tidy
from calce.intake.header import Header
from calce.intake.numbers import Numbers
from calce.store.database import Connection

# The most subtotals that a total of a higher level may gather.
_NESTED = 1000


@dataclass(frozen=True)
class Control:
    """`column` is None for a count of rows."""

    row: int
    column: str | None
    stated: str
    found: float
    agrees: bool


def total(values: pa.Array) -> float:
    """The same sum in any order of rows."""
    return math.fsum(np.clip(values.drop_null().to_numpy(), -1e100, 1e100).data)


def last_is_sum(terms: Contract, values: Mapping[str, pa.Array]) -> bool:
    """In a table without a key, only its figures can give away a totals row that has no label."""
    amounts = [values[column.name] for column in terms.columns if column.amount and not terms.key]
    return any((last := total(rows[-1:])) and abs(last - total(rows[:-1])) < 0.01 for rows in amounts)


@dataclass(frozen=True)
class Totals:
    """The totals rows of a table, against the `values` of its records. `exponents` are those of stated units."""

    con: Connection
    grid: Grid
    header: Header
    terms: Contract
    body: Body
    values: Mapping[str, pa.Array]
    exponents: Mapping[str, int]

    def controls(self, grouped: bool) -> Iterator[tuple[int, list[Control]]]:
        """What each totals row states, against the first run of records that gives it, or else the likeliest."""
        failures = 0
        for index in self.body.totals:
            spans = self._spans(index) if grouped else [(0, len(self.body.records))]
            tried = (list(self._against(index, *span)) for span in spans[: None if failures < 10 else 3])
            first = next(tried)
            found = first if _agree(first) else next((each for each in tried if _agree(each)), first)
            failures += not all(control.agrees for control in found)
            yield index, found

    def disguised(self) -> list[int]:
        """The records that could be totals, and are the sum of the rows before them."""
        records, maybe = self.body.records, self.body.maybe_totals
        amounts = [np.array(self.values[c.name].fill_null(0)) for c in self.terms.columns if c.amount]
        breaks = {int(np.searchsorted(records, index)) for index in self._breaks}
        figures = np.column_stack(amounts) if amounts else np.zeros((len(records), 0))
        counted, found, lone = np.ones(len(records), dtype=bool), list[int](), list[int]()
        doubted = np.isin(records, maybe)
        # Where most rows look like totals, none is.
        for index in maybe if 2 * len(maybe) <= len(records) else ():
            place = int(np.searchsorted(records, index))
            for start in (max((each for each in breaks if each < place), default=0), 0):
                group = figures[start:place][counted[start:place]]
                # Among rows as bare as itself, it has nothing to set it apart.
                alike = (doubted & counted)[start:place].all()
                if (
                    figures[place].any()
                    and not alike
                    and np.allclose(group.sum(axis=0), figures[place], rtol=0, atol=0.011)
                ):
                    (found if len(group) > 1 else lone).append(index)
                    counted[place] = False
                    breaks.add(place + 1)
                    break
        # Two equal payments in a row are no proof, unless the file has other subtotals.
        return sorted(found + lone) if found or self.body.totals else []

    @cached_property
    def _breaks(self) -> list[int]:
        return sorted([*self.body.totals, *self.body.skipped.get(Kind.HEADING, ())])

    @cached_property
    def _cuts(self) -> list[int]:
        """The places among the records at which a group may begin or end."""
        return sorted({0, len(self.body.records), *np.searchsorted(self.body.records, self._breaks).tolist()})

    def _spans(self, index: int) -> Sequence[tuple[int, int]]:
        """Its own group; all the rows; those since an earlier group; those of the group that it heads."""
        count, place = len(self.body.records), int(np.searchsorted(self.body.records, index))
        at = bisect_left(self._cuts, place)
        before = [(start, place) for start in reversed(self._cuts[max(at - _NESTED, 0) : at])]
        after = [(place, end) for end in self._cuts[at + 1 : at + 2]]
        if index == self.body.totals[-1] and place == count:
            # The last total vouches for every row, unless it is one of a series of subtotals.
            label = " ".join(self._rows[index]).lower()
            series = len(self.body.totals) > 1 and index - 1 not in self.body.totals
            if re.search(r"gran|general|gral", label) or not (series or "sub" in label):
                return [(0, count)]
        return list(dict.fromkeys([*before[:1], *([(0, place)] if place else []), (0, count), *after, *before[1:]]))

    @cached_property
    def _rows(self) -> dict[int, list[str]]:
        cells = zip(*(column.take(self.body.totals).to_pylist() for column in self.grid.columns), strict=True)
        return dict(zip(self.body.totals, map(tidy, cells), strict=True))

    @cached_property
    def _figures(self) -> dict[tuple[int, str], list[float]]:
        """The ways to read each totals row's cell under each column of figures."""
        found = {}
        for name, place in self.header.places.items():
            if (column := self.terms.column(name)).type == "DOUBLE":
                stated = Numbers(self.con, Cells.of(column, self.grid.columns[place].take(self.body.totals)))
                for index, text in zip(self.body.totals, stated.cells.index, strict=True):
                    found[index, name] = [
                        each for each in (stated.point[text], stated.comma[text]) if math.isfinite(each)
                    ]
        return found

    @cached_property
    def _sums(self) -> dict[str, dict[int, float]]:
        """Each column's sum up to each cut."""
        sums = {}
        for name in {name for _, name in self._figures}:
            groups = [
                total(self.values[name][start:end]) for start, end in zip(self._cuts, self._cuts[1:], strict=False)
            ]
            running = np.cumsum([0, *groups], dtype=np.longdouble).astype(float)
            sums[name] = dict(zip(self._cuts, running.tolist(), strict=True))
        return sums

    @cached_property
    def _counted(self) -> re.Pattern[str]:
        """A count of rows, or of what the table's identifiers name, with or without its noun."""
        terms = self.terms
        names = (name for name in (terms.columns[0].name, *terms.key) if terms.column(name).type == "VARCHAR")
        nouns = "|".join(["registros", "filas", *(f"{name.replace('o', '[oó]')}s" for name in names)])
        return re.compile(rf"(?:{nouns})\W*([0-9][0-9,.]*)$|([0-9][0-9,.]*) +(?:{nouns})|^([0-9][0-9,.]*)$", re.I)

    def _against(self, index: int, start: int, end: int) -> Iterator[Control]:
        """Figures under rates may be averages, so they count only if they agree."""
        row, count = index + self.grid.first_row, end - start
        names = {place: name for name, place in self.header.places.items()}
        for place, text in enumerate(self._rows[index]):
            column = self.terms.column(names[place]) if place in names else None
            if column and column.type == "DOUBLE" and text and not re.search(r"(?i)total|suma", text):
                scale = 10.0 ** self.exponents.get(column.name, 0)
                found = (self._sums[column.name][end] - self._sums[column.name][start]) / scale
                readings = self._figures[index, column.name]
                agrees = any(abs(each - found) <= _slack(each, count, column.amount, scale) for each in readings)
                if agrees or (readings and column.amount):
                    yield Control(row, column.name, text, round(found, 6), agrees)
            elif (said := self._counted.search(text[:200])) and (not said[3] or (column and column.type != "INTEGER")):
                number = int(re.sub(r"\D", "", said[1] or said[2] or said[3]))
                # A count may be of rows, or of the policies that they belong to.
                first = self.values[self.terms.columns[0].name][start:end]
                agrees = number == count or (number < count and number == pc.count_distinct(first).as_py())
                if column and said[3] and not agrees and number == _hash_total(self.values[column.name][start:end]):
                    yield Control(row, column.name, text, number, agrees=True)
                else:
                    yield Control(row, None, text, count, agrees)


def _agree(controls: Sequence[Control]) -> bool:
    return bool(controls) and all(control.agrees for control in controls)


def _slack(stated: float, rows: int, amount: bool, scale: float) -> float:
    """Cells that show centavos may hold more digits, whose roundings add up like a random walk."""
    half = 0.005
    if scale > 1:
        # Thousands are often shown whole, or with one decimal.
        half = 0.5 if float(stated).is_integer() else 0.05 if round(stated, 1) == stated else half
    return max(half * (1 + math.sqrt(rows)) if amount else 1e-6, 0.5 * float(stated).is_integer())


def _hash_total(identifiers: pa.Array) -> float | None:
    """Old systems add up the identifiers themselves, as a check that none is lost."""
    try:
        return total(identifiers.cast(pa.float64()))
    except pa.ArrowException:
        return None
