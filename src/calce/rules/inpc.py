"""INEGI's consumer price index (INPC), and what follows from it: the UDI, and the yearly raise of pensions."""

from collections.abc import Mapping
from datetime import date, timedelta
from functools import cache

from calce.core.periods import month_end
from calce.rules.edition import TODAY, Edition
from calce.rules.udi import Udi


def published_inpc(edition: Edition = TODAY) -> Mapping[date, float]:
    """By month-end."""
    return _parsed(edition.text("inpc.csv"))


@cache
def _parsed(text: str) -> Mapping[date, float]:
    rows = (row.split(",") for row in text.split()[1:])
    return {month_end(date.fromisoformat(f"{month}-01")): float(index) for month, index in rows}


def priced_on(day: date) -> date:
    """The date of the pesos of a pension in payment on `day`. Each February it rises by the INPC of the year before."""
    return date(day.year - (2 if day.month == 1 else 1), 12, 31)


def udi_span(month: date, half: int) -> tuple[date, date]:
    """The day after which the UDI grows as the INPC did in this half of `month`, and the day until which it does."""
    tenth = month_end(month, 1).replace(day=10)
    return (month.replace(day=25), tenth) if half == 1 else (tenth, tenth.replace(day=25))


def udi_of_month(month: date, udi: Udi) -> float:
    """The mean UDI of the two days that carry the prices of the halves of `month`, which moves as its INPC does."""
    return sum(udi.on(udi_span(month, half)[1]) for half in (1, 2)) / 2


def udi_days(month: date, half: int, udi: float, growth: float) -> dict[date, float]:
    """Banco de México's rule: from `udi`, on the day before the span, geometrically and to six decimals."""
    start, end = udi_span(month, half)
    days = (end - start).days
    return {start + timedelta(day): round(udi * growth ** (day / days), 6) for day in range(1, days + 1)}
