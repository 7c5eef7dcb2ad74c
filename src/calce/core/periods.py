"""Periods of a close, and month-ends."""

import calendar
import re
from dataclasses import dataclass
from datetime import date

from calce.core.errors import Invalid
from calce.core.messages import Message

FIRST_YEAR = 1997
LAST_YEAR = 2060
# The `tipo` under which the close of a month is stored.
MONTHLY = "mensual"


def month_end(day: date, months: int = 0) -> date:
    """The last day of the month that lies `months` after the month of `day`."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, calendar.monthrange(year, month + 1)[1])


@dataclass(frozen=True)
class Period:
    """A calendar quarter (`2025Q1`), or a whole year (`2025`) when `quarter` is None.

    With `month` (`2025-02`), it is the quarter so far: it opens where the quarter does, and ends with that month.
    """

    year: int
    quarter: int | None = None
    month: int | None = None

    @classmethod
    def parse(cls, text: object) -> "Period":
        match = re.fullmatch(r"([0-9]{4})(?:[- ]?[QT]([1-4])|-(0[1-9]|1[0-2]))?", str(text).strip().upper())
        if not match or not FIRST_YEAR <= int(match[1]) <= LAST_YEAR:
            raise Invalid(Message("comun.periodo_mal_escrito", desde=FIRST_YEAR, hasta=LAST_YEAR))
        if not match[3]:
            return cls(int(match[1]), int(match[2]) if match[2] else None)
        year, month = int(match[1]), int(match[3])
        if month % 3 == 0:
            raise Invalid(Message("comun.mes_de_fin_de_trimestre", trimestre=cls(year, month // 3)))
        return cls(year, month // 3 + 1, month)

    def __str__(self) -> str:
        if self.month:
            return f"{self.year}-{self.month:02}"
        return f"{self.year}Q{self.quarter}" if self.quarter else str(self.year)

    @property
    def months(self) -> int:
        return self.month % 3 if self.month else 3 if self.quarter else 12

    @property
    def end(self) -> date:
        return month_end(date(self.year, self.month or 3 * (self.quarter or 4), 1))

    @property
    def opening(self) -> date:
        """The last day before the period."""
        return month_end(self.end, -self.months)

    @property
    def month_ends(self) -> tuple[date, ...]:
        return tuple(month_end(self.opening, month + 1) for month in range(self.months))

    @property
    def previous(self) -> "Period":
        return Period(self.opening.year, self.opening.month // 3 if self.quarter else None)


def quarters() -> list[Period]:
    """Every quarter that can be closed, in order."""
    return [Period(year, quarter) for year in range(FIRST_YEAR, LAST_YEAR + 1) for quarter in (1, 2, 3, 4)]


def months() -> list[Period]:
    """Every month that can be closed, in order: the first two of each quarter."""
    return [Period(each.year, each.quarter, day.month) for each in quarters() for day in each.month_ends[:2]]
