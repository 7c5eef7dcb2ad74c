"""The word `vigente`, in a column that dates the pesos of an amount in payment."""

from datetime import date

import pyarrow as pa
import pyarrow.compute as pc

from calce.files.grid import fits
from calce.intake.cells import Cells
from calce.rules.inpc import priced_on


def write_as_date(cells: Cells, close: date) -> None:
    if cells.column.unit == "fecha_de_pesos" and (words := fits(cells.texts, r"(?i)^vigente$")).any():
        day = priced_on(close).isoformat()
        cells.texts = pc.if_else(words, pa.scalar(day, cells.texts.type), cells.texts)
        cells.inferred["in_payment"] = day
