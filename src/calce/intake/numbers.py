"""Amounts and rates, with a decimal point or a decimal comma."""

from decimal import Decimal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from calce.core.arrays import Floats
from calce.core.messages import Message
from calce.files.grid import TYPED, Mask, fits
from calce.intake import plain
from calce.intake.cells import Cells, Choice
from calce.intake.units import Unit
from calce.store.database import Connection

TYPES = ("DOUBLE", "INTEGER")
_MARKS = {False: "punto", True: "coma"}
# The last age of a life table, which stands for all that follow.
OPEN_AGE = r"(?i)^(?:(?:>=|≥) ?([0-9]{2,3})|([0-9]{2,3}) ?(?:\+|(?:a[ñn]os )?[yo] (?:m[aá]s|\+)|and over))$"


class Numbers:
    """A column read both ways, until the whole file says which is right."""

    def __init__(self, con: Connection, cells: Cells, open_age: bool = False) -> None:
        self.cells = cells
        self.exponent = 0
        if open_age:
            self._close_last_age()
        self.plain = plain.numbers(cells.texts)
        readings = self.plain or cells.run(con, "numbers")
        typed = np.array(readings["tipado"], dtype=bool)
        self.point: Floats = np.array(readings["punto"], dtype=float)
        self.comma: Floats = np.where(typed, self.point, np.array(readings["coma"], dtype=float))
        if cells.column.unit == "pesos" and not self.plain:
            # Excel's accounting format shows zero as a dash.
            dash = fits(cells.texts, r"^\$\s*[-–—]$" if cells.column.default is None else r"^\$?\s*[-–—]$")
            self.point, self.comma = np.where(dash, 0, self.point), np.where(dash, 0, self.comma)
        if not self.plain:
            cells.skip_placeholders()
        point, comma = np.isfinite(self.point), np.isfinite(self.comma)
        cells.refuse(~point & ~comma, Message("lectura.no_es_numero"))
        self.choice = Choice(int((point & ~comma).sum()), int((comma & ~point).sum()))
        self.doubtful: Mask = point & comma & (self.point != self.comma)

    def rescale(self, unit: Unit, table: str) -> None:
        """Read the cells in the unit that their file states, or refuse them if that may not be what they hold."""
        cells, column = self.cells, self.cells.column
        size = np.fmin(np.abs(self.point), np.abs(self.comma))
        # A cell with its own % or ‰ has been read already.
        bare = cells.pending & ~fits(cells.texts, "[%‰]") & (size != 0)
        if not bare.any() or (unit.sure and not unit.exponent and unit.kind != "currency"):
            return
        text, name = unit.text, column.name
        highest = np.inf if column.maximum is None else max(abs(float(column.maximum)), abs(float(column.minimum or 0)))
        if unit.kind == "currency":
            cells.refuse(bare, Message("forma.otra_moneda", texto=text, tabla=table, columna=name))
        elif not unit.sure:
            cells.refuse(bare, Message("forma.unidad_dudosa", texto=text, tabla=table, columna=name))
        elif unit.exponent == -2 and unit.kind == "rate" and not (size[bare] > highest).any():
            # A sheet that shows 5% holds 0.05, and is often saved so under the same header.
            cells.refuse(bare, Message("forma.porcentaje_dudoso", texto=text, tabla=table, columna=name))
        elif column.probability and size[bare].max() == 1:
            cells.refuse(bare, Message("forma.unidad_dudosa", texto=text, tabla=table, columna=name))
        else:
            self.exponent = unit.exponent
            self.point, self.comma = (_shifted(values, bare, unit.exponent) for values in (self.point, self.comma))
            factor = f"{Decimal(10) ** unit.exponent:,f}"
            cells.inferred |= {"times": factor.replace(",", ""), "times_by": unit.text}
            cells.notes.append(Message("forma.escala_aplicada", texto=unit.text, factor=factor))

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
        if cells.column.unit == "pesos" and not self.plain:
            cells.refuse(fits(cells.texts, "[%‰]"), Message("lectura.porcentaje_en_pesos"))
        if cells.column.type == "DOUBLE":
            return cells.spread(pa.array(values))
        cells.refuse(~_whole(values), Message("lectura.no_es_entero"))
        return cells.spread(pa.array(np.where(cells.pending, values, 0).astype(np.int64)))

    def _close_last_age(self) -> None:
        cells = self.cells
        opened = fits(cells.texts, OPEN_AGE)
        ages = pc.replace_substring_regex(cells.texts, OPEN_AGE, r"\1\2")
        whole = (
            [int(age[:4]) if age.isdecimal() else 0 for age in pc.utf8_ltrim(ages, TYPED).to_pylist()]
            if opened.any()
            else []
        )
        if opened.sum() == 1 and whole[int(opened.argmax())] == max(whole):
            cells.notes.append(Message("forma.edad_abierta", textos=cells.sample(opened)))
            cells.inferred["open_age"] = str(max(whole))
            cells.texts = ages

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


def _shifted(values: Floats, which: Mask, exponent: int) -> Floats:
    """Moving the decimal point gives the float that the full figure would; multiplying does not."""
    moved = values.copy()
    moved[which] = [float(Decimal(repr(value)).scaleb(exponent)) for value in values[which].tolist()]
    return moved


def _whole(values: Floats) -> Mask:
    return np.asarray((values == np.floor(values)) & (np.abs(values) < 1e9))
