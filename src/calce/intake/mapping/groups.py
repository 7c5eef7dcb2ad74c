"""From one wide row to a row for each group that it holds."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from calce.data_contracts import Column, Contract
from calce.files.grid import Mask, equals, fits
from calce.intake.cells import Cells
from calce.intake.column_rules import NUMBER
from calce.intake.dates import Dates
from calce.intake.mapping.layout import Origin
from calce.intake.mapping.texts import as_cell, joined, meanings
from calce.store.database import Connection

_ZERO = r"^\x01?0*([.,]0+)?$"


@dataclass(frozen=True)
class Members:
    """The `records` that hold one group, by their place in the body, and its columns' texts.

    `stray` has the records that lack the group and yet say something in its cells.
    """

    records: pa.Array
    texts: Mapping[str, pa.ChunkedArray]
    stray: list[int]


def members(
    con: Connection, terms: Contract, origins: Mapping[str, Origin], cells: Callable[[int], pa.ChunkedArray]
) -> Members:
    """A person is there who has a sex or a date of birth. Any other group is there if any of its cells is filled."""
    texts = {
        name: joined(con, terms.column(name), origin.rule, [cells(place) for place in origin.places])
        for name, origin in origins.items()
        if origin.places
    }
    signs = [name for unit in ("sexo", "nacimiento") for name in texts if terms.column(name).unit == unit][:2]
    absent = np.ones(len(next(iter(texts.values()))), dtype=bool)
    if signs:
        for name in signs:
            absent &= ~_saying(con, terms.column(name), origins[name], texts[name], absent)
    else:
        for own in texts.values():
            absent &= equals(own, "")
    stray = np.zeros_like(absent)
    for name in texts.keys() - signs:
        if any(NUMBER in source for source in origins[name].rule.de):
            stray |= _saying(con, terms.column(name), origins[name], texts[name], absent, _ZERO)
    held, records = pa.array(~absent), pa.array(np.flatnonzero(~absent), pa.int64())
    constants = {
        name: pa.chunked_array([pa.repeat(as_cell(origin.rule.fijo), len(records))])
        for name, origin in origins.items()
        if not origin.places
    }
    kept = {name: own.filter(held).cast(pa.string()) for name, own in texts.items()}
    return Members(records, kept | constants, np.flatnonzero(stray).tolist())


def _saying(
    con: Connection, column: Column, origin: Origin, texts: pa.ChunkedArray, among: Mask, also: str = "^$"
) -> Mask:
    """Those of the rows `among` in which a column says something."""
    saying = among & ~equals(texts, "")
    filled = texts.filter(saying)
    saying[saying] = ~np.array(pc.is_in(filled, _voids(con, column, origin, filled, also)), dtype=bool)
    return saying


def _voids(con: Connection, column: Column, origin: Origin, filled: pa.ChunkedArray, also: str) -> pa.Array:
    """The texts by which a column says nothing: NULL, a date of zeros, or a code that means a blank."""
    if not len(filled):
        return pa.array([], filled.type)
    cells = Cells.of(replace(column, required=False), pa.chunked_array([filled.unique()]))
    if column.type == "DATE" and not origin.rule.valores:
        Dates(con, cells)
    cells.skip_placeholders()
    void = cells.blank | fits(cells.texts, also)
    if origin.rule.valores:
        found = meanings(con, origin.rule, cells.texts)
        void = np.where(np.array(found["sentidos"], dtype=int) == 1, equals(found["texto"], ""), void)
    return cells.texts.filter(pa.array(void, pa.bool_())).cast(filled.type)
