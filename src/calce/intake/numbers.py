"""Amounts and rates, with a decimal point or a decimal comma."""

import numpy as np
import pyarrow as pa

from calce.core.arrays import Floats
from calce.core.messages import Message
from calce.files.grid import Mask, fits
from calce.intake.cells import Cells, Choice
from calce.store.database import Connection

TYPES = ("DOUBLE", "INTEGER")
_MARKS = {False: "punto", True: "coma"}


class Numbers:
    """A column read both ways, until the whole file says which is right."""

    def __init__(self, con: Connection, cells: Cells) -> None:
        self.cells = cells
        readings = cells.run(con, "numbers")
        typed = np.array(readings["tipado"], dtype=bool)
        self.point: Floats = np.array(readings["punto"], dtype=float)
        self.comma: Floats = np.where(typed, self.point, np.array(readings["coma"], dtype=float))
        if cells.column.unit == "pesos":
            # Excel's accounting format shows zero as a dash.
            dash = fits(cells.texts, r"^\$\s*-$" if cells.column.default is None else r"^\$?\s*-$")
            self.point, self.comma = np.where(dash, 0, self.point), np.where(dash, 0, self.comma)
        cells.skip_placeholders()
        point, comma = np.isfinite(self.point), np.isfinite(self.comma)
        cells.refuse(~point & ~comma, Message("lectura.no_es_numero"))
        self.choice = Choice(int((point & ~comma).sum()), int((comma & ~point).sum()))
        self.doubtful: Mask = point & comma & (self.point != self.comma)

    def settle(self, stated: str | None, file_says: set[bool], comma_separated: bool) -> pa.Array:
        cells = self.cells
        comma = stated == "coma" if stated else self._infer(file_says, comma_separated)
        if comma is None:
            cells.refuse(self.doubtful, Message("lectura.separador_ambiguo"))
        elif self.doubtful.any() or self.choice.says_other is not None:
            cells.inferred["decimal"] = _MARKS[comma]
        values = self.comma if comma else self.point
        cause = Message("lectura.numero_sin_coma_decimal") if comma else Message("lectura.numero_sin_punto_decimal")
        cells.refuse(~np.isfinite(values), cause)
        if cells.column.unit == "pesos":
            cells.refuse(fits(cells.texts, "%"), Message("lectura.porcentaje_en_pesos"))
        if cells.column.type == "DOUBLE":
            return cells.spread(pa.array(values))
        cells.refuse(~_whole(values), Message("lectura.no_es_entero"))
        return cells.spread(pa.array(np.where(cells.pending, values, 0).astype(np.int64)))

    def _infer(self, file_says: set[bool], comma_separated: bool) -> bool | None:
        if self.choice.says_other is not None:
            return self.choice.says_other
        if len(file_says) == 1:
            return next(iter(file_says))
        if not self.doubtful.any():
            return False
        if comma_separated and not file_says:
            # Where the comma is the decimal mark, programs separate cells with something else.
            if (grouped := self.doubtful & fits(self.cells.texts, ",")).any():
                self.cells.notes.append(Message("lectura.coma_de_miles", textos=self.cells.sample(grouped)))
            return False
        possible = [comma for comma in _MARKS if self._possible((self.comma if comma else self.point)[self.doubtful])]
        return None if len(possible) == 2 else any(possible)

    def _possible(self, values: Floats) -> bool:
        column = self.cells.column
        low = -np.inf if column.minimum is None else float(column.minimum)
        high = np.inf if column.maximum is None else float(column.maximum)
        return bool(((low <= values) & (values <= high) & (_whole(values) | (column.type == "DOUBLE"))).all())


def _whole(values: Floats) -> Mask:
    return np.asarray((values == np.floor(values)) & (np.abs(values) < 1e9))
