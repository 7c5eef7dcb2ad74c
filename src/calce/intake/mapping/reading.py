"""A file's grid to a table's typed rows, through its plan. Every text goes through the readers that a cell does."""

from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from datetime import date
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from calce.core.errors import Problem
from calce.core.messages import Message
from calce.core.names import fold, listed
from calce.files.grid import Grid, fits
from calce.intake import totals
from calce.intake.body import Body
from calce.intake.header import Header
from calce.intake.mapping.groups import Members, members
from calce.intake.mapping.layout import Layout, Origin
from calce.intake.mapping.plan import Plan
from calce.intake.mapping.texts import as_cell, decoded, joined, scaled
from calce.intake.settings import TableReading
from calce.intake.stated_units import stated_units
from calce.intake.table import Rejected, Typed, type_table
from calce.store.database import Connection

# `_fila` is the user's row, plus this for each place that its group has among the groups. See sql/staging/ledgers.sql.
GROUP_STEP = 2**32
_GROUPS_AT_ONCE = 3
_DATE_LIKE = r"^\x01?[0-9]"


@dataclass(frozen=True)
class Reader:
    con: Connection
    grid: Grid
    plan: Plan
    layout: Layout
    label: str
    reading: TableReading
    close: date

    def read(self) -> tuple[Typed, set[str | None]]:
        """The rows, and the columns that could not be read at all. None stands for all of them."""
        layout = self.layout
        grouped = {name for group in layout.groups for name in group.origins}
        once = {name: origin for name, origin in layout.shared.items() if name not in grouped}
        typed = self._rows({name: origin for name, origin in once.items() if origin.places})
        unread = [*layout.header.problems]
        unread += self._add_constants(typed, {name: origin for name, origin in once.items() if not origin.places})
        if layout.groups and not layout.header.problems:
            shared = {name: origin for name, origin in layout.shared.items() if name in grouped}
            self._add_groups(typed, [shared | dict(group.origins) for group in layout.groups], grouped)
        if mapping := self.plan.record():
            typed.record["mapping"] = mapping
            amounts = [c.name for c in self.plan.terms.columns if c.amount and c.name in {*once, *grouped}]
            typed.record["sums"] = sums(typed.rows, amounts)
        return typed, {None} if layout.groups and layout.header.problems else {problem.column for problem in unread}

    def origins(self) -> Iterator[tuple[int, str, Origin]]:
        """Where each column comes from, by the place of the group. Place 0 is the row as a whole."""
        for place, own in enumerate([{}, *(group.origins for group in self.layout.groups)]):
            yield from ((place, name, origin) for name, origin in {**self.layout.shared, **own}.items())

    def _rows(self, origins: Mapping[str, Origin]) -> Typed:
        """One row a record, with the file's layout and totals checked."""
        rejected: list[Rejected] = []
        places = {name: origin.places[0] for name, origin in origins.items()}
        grid, borrowed = self._witnessed(places)

        def recode(body: Body) -> dict[str, pa.ChunkedArray]:
            rejected.clear()
            texts = {name: pa.chunked_array([pa.repeat("", len(body.records))]) for name in borrowed}
            for name, origin in origins.items():
                if origin.rule.recodes:
                    parts = [body.of(self.grid.columns[place]) for place in origin.places]
                    whole = joined(self.con, self.plan.terms.column(name), origin.rule, parts)
                    texts[name], faults = decoded(
                        self.con, name, origin.rule, whole, pa.array(body.records + grid.first_row)
                    )
                    rejected.extend(faults)
            return texts

        header = replace(self.layout.header, places=places | borrowed)
        reading, settled = self._reading([origins]), _settled([origins])
        typed = type_table(self.con, grid, header, self.plan.terms, self.label, reading, self.close, settled, recode)
        typed.rejected += rejected
        for name, origin in origins.items():
            if origin.rule.escala:
                texts = self.grid.columns[origin.places[0]].take(pc.subtract(typed.rows["_fila"], grid.first_row))
                typed.rows = _with(typed.rows, name, scaled(self.con, origin.rule, typed.rows[name], texts))
        return typed

    def _witnessed(self, places: Mapping[str, int]) -> tuple[Grid, dict[str, int]]:
        """The grid by which to tell the records, and the columns borrowed from the groups to tell them. These are
        read later.

        A row with its key and a date is surely a record. In a wide row, the date of any of its groups will do.
        """
        grid, terms = self.grid, self.plan.terms
        own = [(name, origin.places[0]) for _, name, origin in self.origins() if origin.places and name not in places]
        dated = [(name, place) for name, place in own if terms.column(name).type == "DATE"]
        if not dated:
            return grid, dict(own[: not places])
        name, place = max(dated, key=lambda each: terms.column(each[0]).required)
        columns = list(grid.columns)
        lacking = ~fits(columns[place], _DATE_LIKE)
        for other in (at for each, at in dated if each == name and at != place):
            if fits(grid.columns[other].filter(lacking), _DATE_LIKE).any():
                found = lacking & fits(grid.columns[other], _DATE_LIKE)
                columns[place], lacking = pc.if_else(found, grid.columns[other], columns[place]), lacking & ~found
        return replace(grid, columns=columns), {name: place}

    def _add_constants(self, typed: Typed, origins: Mapping[str, Origin]) -> list[Problem]:
        problems = []
        for name, origin in origins.items():
            one = self.typed({name: pa.chunked_array([[as_cell(origin.rule.fijo)]])}, [{name: origin}])
            typed.rows = _with(typed.rows, name, pa.repeat(one.rows[name][0], typed.rows.num_rows))
            typed.warnings += one.warnings
            for fault in one.rejected:
                cause = Message("mapeo.fijo_ilegible", causa=fault.cause)
                problems.append(Problem(cause, self.label, None, name, fault.cells["valor"][0].as_py()))
        typed.problems += problems
        return problems

    def _add_groups(self, typed: Typed, groups: Sequence[Mapping[str, Origin]], names: set[str]) -> None:
        numbers = typed.rows["_fila"].to_numpy()
        unbroken = len(numbers) and numbers[-1] - numbers[0] + 1 == len(numbers)

        @cache
        def cells(place: int) -> pa.ChunkedArray:
            column, first = self.grid.columns[place], self.grid.first_row
            return column.slice(numbers[0] - first, len(numbers)) if unbroken else column.take(numbers - first)

        def read(place: int, con: Connection) -> tuple[Members, pa.Table, list[Rejected]]:
            origins, refused = groups[place - 1], []
            with con:
                held = members(con, self.plan.terms, origins, cells)
                rows = pa.array(numbers[held.records.to_numpy()] + place * GROUP_STEP)
                piece = {name: pa.repeat("", len(rows)) for name in sorted(names)}
                for name, texts in held.texts.items():
                    piece[name], faults = decoded(con, name, origins[name].rule, texts, rows)
                    refused += faults
            return held, pa.table(piece | {"_fila": rows, "_registro": held.records}), refused

        with ThreadPoolExecutor(_GROUPS_AT_ONCE) as pool:
            found = list(pool.map(read, range(1, len(groups) + 1), (self.con.cursor() for _ in groups)))
        pieces, rejected = [piece for _, piece, _ in found], [fault for *_, faults in found for fault in faults]
        for origins, (held, _, _) in zip(groups, found, strict=True):
            if held.stray:
                headings = listed(self.layout.heading(origin) for origin in origins.values() if origin.places)
                cause = Message("mapeo.grupo_sin_persona", n=len(held.stray), encabezados=headings)
                typed.warnings.append(Problem(cause, self.label, int(numbers[held.stray[0]])))
        long = pa.concat_tables(pieces)
        own = self.typed({name: long[name] for name in sorted(names)}, groups, typed.body)

        once = [name for name in typed.rows.column_names if name not in {*names, "_fila"}]
        values = {name: typed.rows[name].take(long["_registro"]) for name in once}
        starts = np.cumsum([0, *map(len, pieces)])
        for name in names:
            parts = [own.rows[name].slice(start, len(piece)) for start, piece in zip(starts, pieces, strict=False)]
            for index, origins in enumerate(groups):
                if name in origins:
                    parts[index] = scaled(self.con, origins[name].rule, parts[index], pieces[index][name])
            values[name] = pa.chunked_array([chunk for part in parts for chunk in part.chunks], own.rows[name].type)
        typed.rows = pa.table(values | {"_fila": long["_fila"]})
        typed.rejected = [_for_each_group(fault, long["_fila"]) for fault in typed.rejected] + rejected
        for fault in own.rejected:
            at = long["_fila"].take(pc.subtract(fault.cells["fila"], 1))
            typed.rejected.append(replace(fault, cells=_with(fault.cells, "fila", at)))
        typed.warnings += own.warnings
        for name, facts in own.record["columns"].items():
            typed.record["columns"][name] = {key: value for key, value in facts.items() if key != "header"}
        typed.record["group_rows"] = [len(piece) for piece in pieces]

    def typed(
        self, texts: Mapping[str, pa.ChunkedArray], groups: Sequence[Mapping[str, Origin]], body: Body | None = None
    ) -> Typed:
        """Texts that stand in no grid, numbered from 1. Every one is a record, so they are given a grid of filler.

        Those that come of the file's `body` have the units that the file states.
        """
        first = {name: origin for origins in reversed(groups) for name, origin in origins.items()}
        headings = [self.layout.heading(first[name]) or name for name in texts]
        filler = pa.repeat("1", len(next(iter(texts.values()))))
        columns = [pa.chunked_array([pa.array(["-"]), filler]) for _ in texts]
        grid = Grid(columns, first_row=0, inferred=self.grid.inferred)
        header = Header(0, headings, {name: place for place, name in enumerate(texts)})
        terms, reading = self.plan.terms, self._reading(groups)
        placed = replace(self.layout.header, places={name: own.places[0] for name, own in first.items() if own.places})
        stated = stated_units(self.grid, placed, body, terms, _settled(groups)) if body else {}
        every = Body(np.arange(1, grid.height), {}, 0)
        typed = type_table(
            self.con, grid, header, terms, self.label, reading, self.close, (), lambda _: texts, stated, every
        )
        typed.warnings = [warning for warning in typed.warnings if warning.column]
        return typed

    def _reading(self, groups: Sequence[Mapping[str, Origin]]) -> TableReading:
        """What M means is told by all the meanings of the codes, not only by those that the file happens to use."""
        meant = {
            fold(str(value))
            for origins in groups
            for name, origin in origins.items()
            if self.plan.terms.column(name).unit == "sexo"
            for value in origin.rule.valores.values()
        } & {"h", "f"}
        if len(meant) != 1:
            return self.reading
        return self.reading.model_copy(update={"sexo": "MF" if "f" in meant else "HM"})


def sums(rows: pa.Table, names: Sequence[str]) -> dict[str, float]:
    return {name: round(totals.total(rows[name]), 2) for name in names}


def _settled(groups: Sequence[Mapping[str, Origin]]) -> set[str]:
    rules = [(name, origin.rule) for origins in groups for name, origin in origins.items()]
    return {name for name, rule in rules if rule.escala or rule.valores or rule.fijo is not None}


def _with(rows: pa.Table, name: str, values: pa.Array | pa.ChunkedArray) -> pa.Table:
    return rows.set_column(rows.column_names.index(name), name, values)


def _for_each_group(fault: Rejected, rows: pa.ChunkedArray) -> Rejected:
    """A fault of the row as a whole is one of each row that came of it."""
    made = pa.table({"fila": pc.bit_wise_and(rows, GROUP_STEP - 1), "grupo": rows})
    cells = fault.cells.join(made, "fila", join_type="left outer")
    return replace(fault, cells=pa.table({"fila": pc.coalesce(cells["grupo"], cells["fila"]), "valor": cells["valor"]}))
