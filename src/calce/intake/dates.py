"""Dates: day or month first, Excel serials, and years of two digits."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from calce.core.arrays import Dates as Days
from calce.core.arrays import Ints
from calce.core.messages import Message
from calce.files.grid import TYPED, Mask, equals, fits
from calce.intake import plain, stand_ins
from calce.intake.cells import Cells, Choice, Fault
from calce.intake.settings import Reading
from calce.store.database import Connection

# The ages at which a person is believable choose the century of a birth year. A contract may narrow them.
ANY_AGE = (0, 110)
# How many years after the close a two-digit year may lie. A later one belongs to the century before.
YEARS_AHEAD = {"vencimiento": 70, None: 10}
# By chance, ten dates all fall on or before the 12th once in ten thousand times.
_SURE_SWAP = 10
_MANY_PEERS = 10
_ORDERS = {False: "dia_mes", True: "mes_dia"}

# Some rows, and the least and greatest age that they may have.
Ages = Sequence[tuple[Mask, tuple[int, int]]]


class Dates:
    """A column read day first and month first, until the whole file says which is right."""

    def __init__(self, con: Connection, cells: Cells, reading: Reading | None = None, close: date = date.max) -> None:
        reading = reading or Reading()
        self.cells, self.reading = cells, reading
        monthly = cells.column.unit == "mes"
        readings = plain.dates(cells.texts) or cells.run(con, "dates", mensual=monthly)
        self.day_first: Days = np.array(readings["dia_mes"], dtype="datetime64[D]")
        self.month_first: Days = np.array(readings["mes_dia"], dtype="datetime64[D]")
        self.short: Mask = np.array(readings["corto"], dtype=bool)
        self.real = stand_ins.days(*reading.fechas_reales or ())
        serial = np.array(readings["serial"])
        cells.skip_placeholders()
        empty = self._skip_empty_dates()
        if not monthly and self._six_digits(con, readings["cifras"].combine_chunks()):
            serial = np.zeros_like(serial)
        if not reading.as_before:
            self._bare_years(serial, close)
        # A serial below 10,000 is a day before 1927. Away from other serials it is more likely a year.
        stray = (serial > 0) & (serial < 10_000) & (serial.max(initial=0) < 10_000)
        stray &= ~np.isin(self.day_first, self.real) & (self.day_first == stand_ins.EXCEL_EPOCH + serial)
        known = (_years(self.day_first) // 1000, _years(self.month_first) // 1000)
        usual, other = (np.isin(millennium, (1, 2)) for millennium in known)
        examples = ["2025-01"] if monthly else ["1955-01-15", "15/01/1955"]
        cells.refuse(stray | (~usual & ~other), Message("lectura.no_es_fecha", ejemplos=examples))
        self.doubtful: Mask = usual & other & (self.day_first != self.month_first)
        # A system may write its stand-in in an order of its own, so that one only casts doubt.
        self.hinted = (empty & np.isnat(self.day_first) & ~np.isnat(self.month_first)).any()
        if not reading.as_before:
            self.doubtful &= ~empty
            early = _years(np.fmin(self.day_first, self.month_first)) == 1899
            votes = ~empty if ((usual ^ other) & ~empty).any() else ~empty | early
            usual, other = usual & votes, other & votes
        self.choice = Choice(int((usual & ~other).sum()), int((other & ~usual).sum()))
        self._suspect_swap(usual ^ other)
        if monthly and self.doubtful.any() and self.choice.says_other is None:
            # 01/01, 02/01 and 03/01 are three months, not three days of January.
            months = [len(np.unique(_month_end(days[cells.pending]))) for days in (self.day_first, self.month_first)]
            self.choice = Choice(int(months[0] > months[1]), int(months[1] > months[0]))

    def settle(self, file_says: set[bool], close: date, ages: Ages, hinted: bool) -> pa.Array:
        """`hinted` says that some stand-in of the file is written month first."""
        cells, reading = self.cells, self.reading
        stated = reading.fechas in ("dia_mes", "mes_dia")
        if hinted and not stated and not file_says and not reading.as_before:
            cells.refuse(self.doubtful, Message("forma.relleno_con_mes_primero"))
        month_first = reading.fechas == "mes_dia" if stated else self._infer(file_says)
        if self.doubtful.any() or self.choice.says_other is not None:
            cells.inferred["date_order"] = _ORDERS[month_first]
        if self.doubtful.any() and not file_says and not stated:
            cells.inferred["date_order_by"] = "default"
        days = self.month_first if month_first else self.day_first
        cause = Message("lectura.fecha_no_es_mes_dia") if month_first else Message("lectura.fecha_no_es_dia_mes")
        cells.refuse(np.isnat(days), cause)
        birth = cells.column.unit == "nacimiento"
        if self.short.any() and not birth:
            last = close.year + YEARS_AHEAD.get(cells.column.unit, YEARS_AHEAD[None])
            cells.inferred["two_digit_years"] = f"{last - 99}-{last}"
            days = np.where(self.short & (days >= np.datetime64(f"{last + 1}-01-01")), _century_before(days), days)
        named = stand_ins.days(*reading.fechas_de_relleno or ())
        self._no_date(np.isin(days, named) | (birth & self.short & np.isin(_century_before(days), named)))
        if birth and self.short.any():
            values = self._births(days, reading.siglo_nacimiento, close, ages)
        else:
            values = cells.spread(pa.array(_month_end(days) if cells.column.unit == "mes" else days))
        # An optional date of birth may have a substitute in another column, so its table's rules judge it.
        if birth and cells.column.required and not reading.as_before:
            suspect = np.setdiff1d(stand_ins.FIRST_DAYS, self.real)
            if np.isin(days, suspect).any() or self.short.any():
                rows = np.isin(np.array(values, dtype="datetime64[D]"), suspect)
                cells.faults.append(Fault(rows, Message("forma.nacimiento_de_relleno")))
                values = pc.if_else(rows, None, values)
        return values

    def _skip_empty_dates(self) -> Mask:
        """Older systems write the first or last day that they know in place of no date."""
        cells, column = self.cells, self.cells.column
        first = stand_ins.FIRST_DAYS[: 0 if column.unit == "nacimiento" else 1 if cells.as_before else None]
        if cells.as_before:
            empty = np.isin(self.day_first, [*stand_ins.ZERO_DAYS, *first])
            empty |= fits(cells.texts, r"^\x01?([0/ :-]+|9999-?12-?31.*|31/12/9999.*)$")
        else:
            known = np.setdiff1d(np.concatenate([stand_ins.ZERO_DAYS, stand_ins.OTHER_DAYS, first]), self.real)
            days = np.where(np.isnat(self.day_first), self.month_first, self.day_first)
            empty = np.isin(days, known) | np.isin(_years(days), stand_ins.NO_YEARS)
            empty |= fits(cells.texts, stand_ins.NO_DATE_TEXT)
            empty |= fits(cells.texts, stand_ins.OPEN_END_TEXT) & (column.name in ("fecha_baja", "fecha_fin"))
        self._no_date(empty)
        return empty

    def _no_date(self, texts: Mask) -> None:
        cells = self.cells
        if not cells.column.required and (texts := texts & cells.pending).any():
            cells.blank |= texts
            cells.notes.append(Message("lectura.leido_como_sin_fecha", textos=cells.sample(texts)))
            cells.inferred["read_as_no_date"] = ", ".join(
                pc.utf8_ltrim(cells.texts.filter(texts)[:10], TYPED).to_pylist()
            )
        cells.refuse(texts, Message("lectura.fecha_de_relleno"))

    def _six_digits(self, con: Connection, digits: pa.Array) -> bool:
        """Read a column of yymmdd or ddmmyy, whose shorter numbers lost their leading zeros and are no serials."""
        cells, order = self.cells, self.reading.fechas
        own, six = ~equals(digits, "") & cells.pending, fits(digits, "^[0-9]{6}$") & cells.pending
        if not six.any() or 2 * six.sum() < own.sum():
            return False
        # A column of yyyymm has no days.
        if not order and fits(digits, "^(19|20)[0-9]{2}(0[1-9]|1[0-2])$")[own].all():
            return False
        ways = {}
        for name, layout in (("anio_mes_dia", r"\3/\2/\1"), ("dia_mes", r"\1/\2/\3")):
            texts = pc.replace_substring_regex(pc.utf8_lpad(digits, 6, "0"), "^(..)(..)(..)$", layout)
            read = replace(cells, texts=texts).run(con, "dates", mensual=False)
            first, second = (np.array(read[key], dtype="datetime64[D]") for key in ("dia_mes", "mes_dia"))
            second = first if name == "anio_mes_dia" else second
            fit = not np.isnat(first[own]).any() or not np.isnat(second[own]).any()
            if (order == "anio_mes_dia") == (name == "anio_mes_dia") if order else fit:
                ways[name] = first, second
        if len(ways) == 2:
            cells.refuse(own, Message("forma.seis_cifras_ambiguas"))
        elif ways:
            ((cells.inferred["six_digits"], (first, second)),) = ways.items()
            self.day_first, self.month_first = (
                np.where(own, first, self.day_first),
                np.where(own, second, self.month_first),
            )
            self.short = self.short | own
        return bool(ways)

    def _bare_years(self, serial: Ints, close: date) -> None:
        """A year typed into a column of dates is a serial to Excel, which shows 1973 as 26 May 1905."""
        cells = self.cells
        birth = cells.column.unit == "nacimiento"
        days = np.stack([self.day_first, self.month_first])
        number = np.where(np.isnat(days), 0, (days - stand_ins.EXCEL_EPOCH).astype(np.int64))
        within = (number >= 1900) & (number <= (min(close.year, 2200) if birth else 2200))
        years = within.any(axis=0) & ~np.isin(days, self.real).any(axis=0) & cells.pending
        # Among many people of that age, those born in the spring of 1905 are no surprise.
        peers = (abs(number - 1960) < 730).any(axis=0) & ~years & cells.pending
        if birth and peers.sum() >= max(years.sum(), _MANY_PEERS):
            years &= (serial > 0) & ~(peers & (serial > 0)).any()
        if not birth or not self.reading.anio_solo:
            cells.refuse(years, Message("forma.nacimiento_sin_dia") if birth else Message("forma.anio_sin_dia"))
        elif years.any():
            middle = (number - 1970).astype("datetime64[Y]").astype("datetime64[M]") + np.timedelta64(6, "M")
            self.day_first, self.month_first = np.where(years & within, middle, days)
            cells.inferred["bare_years"] = "1 July"
            cells.notes.append(Message("forma.anio_a_la_mitad", textos=cells.sample(years)))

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


def _years(days: Days) -> Ints:
    """Negative where there is no date."""
    return np.where(np.isnat(days), -1, days.astype("datetime64[Y]").astype(np.int64) + 1970)
