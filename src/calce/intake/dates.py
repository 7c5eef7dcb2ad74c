"""Dates: day or month first, Excel serials, and years of two digits."""

from collections.abc import Sequence
from datetime import date

import numpy as np
import pyarrow as pa

from calce.core.arrays import Dates as Days
from calce.core.messages import Message
from calce.files.grid import Mask, fits
from calce.intake.cells import Cells, Choice, Fault
from calce.intake.settings import Reading
from calce.store.database import Connection

# The ages at which a person is believable choose the century of a birth year. A contract may narrow them.
ANY_AGE = (0, 110)
# How many years after the close a two-digit year may lie. A later one belongs to the century before.
YEARS_AHEAD = {"vencimiento": 70, None: 10}
_NO_DATE = np.array(["1899-12-30", "1899-12-31", "1900-01-01"], dtype="datetime64[D]")
# By chance, ten dates all fall on or before the 12th once in ten thousand times.
_SURE_SWAP = 10
_ORDERS = {False: "dia_mes", True: "mes_dia"}

# Some rows, and the least and greatest age that they may have.
Ages = Sequence[tuple[Mask, tuple[int, int]]]


class Dates:
    """A column read day first and month first, until the whole file says which is right."""

    def __init__(self, con: Connection, cells: Cells) -> None:
        self.cells = cells
        monthly = cells.column.unit == "mes"
        readings = cells.run(con, "dates", mensual=monthly)
        self.day_first: Days = np.array(readings["dia_mes"], dtype="datetime64[D]")
        self.month_first: Days = np.array(readings["mes_dia"], dtype="datetime64[D]")
        self.short: Mask = np.array(readings["corto"], dtype=bool)
        cells.skip_placeholders()
        self._skip_empty_dates()
        serial = np.array(readings["serial"])
        # A serial below 10,000 is a day before 1927. Away from other serials it is more likely a year.
        stray = (serial > 0) & (serial < 10_000) & (serial.max(initial=0) < 10_000)
        usual, other = ~np.isnat(self.day_first), ~np.isnat(self.month_first)
        examples = ["2025-01"] if monthly else ["1955-01-15", "15/01/1955"]
        cells.refuse(stray | (~usual & ~other), Message("lectura.no_es_fecha", ejemplos=examples))
        self.doubtful: Mask = usual & other & (self.day_first != self.month_first)
        self.choice = Choice(int((usual & ~other).sum()), int((other & ~usual).sum()))
        self._suspect_swap(usual ^ other)
        if monthly and self.doubtful.any() and self.choice.says_other is None:
            # 01/01, 02/01 and 03/01 are three months, not three days of January.
            months = [len(np.unique(_month_end(days[cells.pending]))) for days in (self.day_first, self.month_first)]
            self.choice = Choice(int(months[0] > months[1]), int(months[1] > months[0]))

    def settle(self, reading: Reading, file_says: set[bool], close: date, ages: Ages) -> pa.Array:
        cells = self.cells
        month_first = reading.fechas == "mes_dia" if reading.fechas else self._infer(file_says)
        if self.doubtful.any() or self.choice.says_other is not None:
            cells.inferred["date_order"] = _ORDERS[month_first]
        if self.doubtful.any() and not file_says and not reading.fechas:
            cells.inferred["date_order_by"] = "default"
        days = self.month_first if month_first else self.day_first
        cause = Message("lectura.fecha_no_es_mes_dia") if month_first else Message("lectura.fecha_no_es_dia_mes")
        cells.refuse(np.isnat(days), cause)
        if cells.column.unit == "nacimiento" and self.short.any():
            return self._births(days, reading.siglo_nacimiento, close, ages)
        if self.short.any():
            last = close.year + YEARS_AHEAD.get(cells.column.unit, YEARS_AHEAD[None])
            cells.inferred["two_digit_years"] = f"{last - 99}-{last}"
            days = np.where(self.short & (days >= np.datetime64(f"{last + 1}-01-01")), _century_before(days), days)
        return cells.spread(pa.array(_month_end(days) if cells.column.unit == "mes" else days))

    def _skip_empty_dates(self) -> None:
        """Older systems write the first or last day that they know in place of no date."""
        cells = self.cells
        first_days = _NO_DATE[:2] if cells.column.unit == "nacimiento" else _NO_DATE
        empty = np.isin(self.day_first, first_days) | fits(
            cells.texts, r"^\x01?([0/ :-]+|9999-?12-?31.*|31/12/9999.*)$"
        )
        if not cells.column.required and (empty := empty & cells.pending).any():
            cells.blank |= empty
            cells.notes.append(Message("lectura.leido_como_sin_fecha", textos=cells.sample(empty)))
        cells.refuse(empty, Message("lectura.fecha_de_relleno"))

    def _suspect_swap(self, one_way: Mask) -> None:
        """Excel set to the other order turns 03/04 into the wrong date, and leaves 13/04 as text."""
        cells = self.cells
        converted = fits(cells.texts, r"^\x01[0-9]{4}-") & cells.pending
        count, left = int(converted.sum()), int(one_way.sum())
        if count < 2 or 2 * left < count or fits(cells.texts, r"^\x01[0-9]{4}-..-(1[3-9]|[23])").any():
            return
        cause = Message("lectura.dia_y_mes_invertidos")
        if count < _SURE_SWAP:
            cells.notes.append(cause)
        else:
            cells.refuse(converted, cause)

    def _infer(self, file_says: set[bool]) -> bool:
        own = self.choice.says_other
        if own is None and len(file_says) == 2:
            self.cells.refuse(self.doubtful, Message("lectura.fecha_ambigua"))
        month_first = file_says == {True} if own is None else own
        if month_first and (own or self.doubtful.any()):
            self.cells.notes.append(Message("lectura.fechas_mes_primero"))
        return month_first

    def _births(self, days: Days, century: int | None, close: date, ages: Ages) -> pa.Array:
        cells = self.cells
        cells.inferred["two_digit_years"] = "by age"
        short = (self.short & cells.pending)[cells.index]
        late, early = days[cells.index], _century_before(days)[cells.index]
        youngest, oldest = (np.full(len(late), age) for age in ANY_AGE)
        for holders, span in ages:
            youngest[holders], oldest[holders] = span
        age = np.floor((np.datetime64(close) - late).astype(np.float64) / 365.25)
        late_fits, early_fits = ((youngest <= years) & (years <= oldest) for years in (age, age + 100))
        both, neither = short & late_fits & early_fits & (century is None), short & ~late_fits & ~early_fits
        cells.faults.append(Fault(both, Message("lectura.siglo_ambiguo")))
        cells.faults.append(Fault(neither, Message("lectura.siglo_imposible")))
        births = np.where(short & early_fits & (~late_fits | (century == 1900)), early, late)
        return pa.array(births, mask=both | neither | ~cells.pending[cells.index])


def _century_before(days: Days) -> Days:
    months = days.astype("datetime64[M]")
    return np.asarray((months - np.timedelta64(1200, "M")).astype("datetime64[D]") + (days - months))


def _month_end(days: Days) -> Days:
    return np.asarray((days.astype("datetime64[M]") + np.timedelta64(1, "M")) - np.timedelta64(1, "D"))
