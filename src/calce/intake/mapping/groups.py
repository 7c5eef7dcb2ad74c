"""From one wide row to a row for each group that it holds."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from calce.data_contracts import Column, Contract
from calce.files.grid import equals, fits
from calce.intake.cells import Cells
from calce.intake.column_rules import NUMBER
from calce.intake.dates import Dates
from calce.intake.mapping.layout import Origin
from calce.intake.mapping.texts import as_cell, joined, meanings, run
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
    first, second = ([signs[0]], [signs[-1]]) if signs else (list(texts), list(texts))
    voids: list[list[str]] = []
    for name in signs:
        # Only the dates of those who have no sex can matter, and they are few.
        asked = texts[name].filter(pc.is_in(texts[signs[0]], pa.array(voids[0]))) if voids else texts[name]
        voids.append(_voids(con, terms.column(name), origins[name], asked))
    voids = voids or [[""]]
    height = len(next(iter(texts.values())))
    held = run(
        con, "members", pa.table(texts), {"first": first, "second": second}, vacios_1=voids[0], vacios_2=voids[-1]
    )
    absent = np.ones(height, dtype=bool)
    absent[held["orden"].to_numpy()] = False
    stray = np.zeros(height, dtype=bool)
    for name in texts.keys() - signs:
        if any(NUMBER in source for source in origins[name].rule.de):
            filled = absent & ~equals(texts[name], "")
            left = texts[name].filter(filled)
            nothing = pa.array(_voids(con, terms.column(name), origins[name], left, _ZERO), left.type)
            stray[filled] |= ~np.array(pc.is_in(left, nothing), dtype=bool)
    constants = {
        name: pa.chunked_array([pa.repeat(as_cell(origin.rule.fijo), held.num_rows)])
        for name, origin in origins.items()
        if not origin.places
    }
    own = {name: held[name] for name in texts} | constants
    return Members(held["orden"].combine_chunks(), own, np.flatnonzero(stray).tolist())


def _voids(con: Connection, column: Column, origin: Origin, texts: pa.ChunkedArray, also: str = "^$") -> list[str]:
    """The texts by which a column says nothing: a blank, NULL, a date of zeros, or a code that means a blank."""
    filled = texts.filter(pc.not_equal(texts, "")).unique()
    if not len(filled):
        return [""]
    cells = Cells.of(replace(column, required=False), pa.chunked_array([filled]))
    if column.type == "DATE" and not origin.rule.valores:
        Dates(con, cells)
    cells.skip_placeholders()
    void = cells.blank | fits(cells.texts, also)
    if origin.rule.valores:
        found = meanings(con, origin.rule, cells.texts)
        void = np.where(np.array(found["sentidos"], dtype=int) == 1, equals(found["texto"], ""), void)
    return ["", *cells.texts.filter(pa.array(void, pa.bool_())).to_pylist()]
