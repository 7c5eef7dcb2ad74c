"""Numbers and dates as they are written in Mexico, on the page and in the workbook."""

import math
import re
from collections.abc import Sequence
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from itertools import count
from typing import NamedTuple

from calce.reports.model import Cell, Format, Shown, Value

MINUS = "−"
# A ratio this near its limit is at it, but for the last bits of a division.
_NOISE = 1e-13
# Before a word with its own sound, a conjunction changes.
_CLASHES = {"y": ("h?[ií](?![aeo])", "e"), "o": ("h?[oó]", "u")}
MONTHS = (
    "enero",
    "febrero",
    "marzo",
    "abril",
    "mayo",
    "junio",
    "julio",
    "agosto",
    "septiembre",
    "octubre",
    "noviembre",
    "diciembre",
)


class Numeric(NamedTuple):
    decimals: int
    excel: str
    percent: bool = False
    against: float | None = None


NUMERIC = {
    Format.MONEY: Numeric(2, "#,##0.00"),
    Format.PESOS: Numeric(0, "#,##0"),
    Format.RATE: Numeric(2, "0.00%", percent=True, against=1),
    Format.FINE_RATE: Numeric(4, "0.0000%", percent=True),
    Format.SHARE: Numeric(0, "0%", percent=True, against=1),
    Format.TIMES: Numeric(2, "#,##0.00", against=1),
    Format.NUMBER: Numeric(2, "#,##0.00"),
    Format.FACTOR: Numeric(6, "0.000000"),
    Format.INTEGER: Numeric(0, "#,##0"),
}


def is_numeric(style: Format) -> bool:
    return style in NUMERIC or style is Format.PLAIN


def resolved(cell: Cell, style: Format) -> tuple[Value, Format]:
    """A cell's value and its own format. What is not a finite number is blank, and a flag is a word."""
    value, style = (cell.value, cell.format) if isinstance(cell, Shown) else (cell, style)
    if isinstance(value, bool):
        return "sí" if value else "no", style
    # NaN and pandas' NaT are the values that differ from themselves.
    if value != value or (isinstance(value, float) and math.isinf(value)):
        return None, style
    return value, style


def written(cell: Cell, style: Format = Format.MONEY) -> str:
    value, style = resolved(cell, style)
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, date):
        return f"{value:%d/%m/%Y}"
    if style not in NUMERIC:
        return f"{float(value):.15g}"
    decimals, percent = NUMERIC[style].decimals + further_decimals(cell, style), NUMERIC[style].percent
    exact = _rounded(value, decimals + 2 * percent).scaleb(2 * percent)
    return f"{exact or abs(exact):,.{decimals}f}{'%' if percent else ''}"


def further_decimals(cell: Cell, style: Format) -> int:
    """How many more than its format's a number needs, to be seen on its own side of the limit it is read against."""
    value, style = resolved(cell, style)
    if style not in NUMERIC or not isinstance(value, float | Decimal):
        return 0
    decimals, _, percent, usual = NUMERIC[style]
    limit = cell.against if isinstance(cell, Shown) and cell.against is not None else usual
    if limit is None or abs(float(value) - limit) <= _NOISE * max(1, abs(limit)):
        return 0
    bound, side = Decimal(str(limit)), 1 if value > limit else -1
    return next(more for more in count() if side * (_rounded(value, decimals + 2 * percent + more) - bound) > 0)


def stated_rate(rate: float) -> Shown:
    """A rate that a reader may calculate with, and so has four decimals when two would round it."""
    return Shown(rate, Format.RATE if math.isclose(rate, round(rate, 4), abs_tol=1e-9) else Format.FINE_RATE)


def listed(words: Sequence[str], joiner: str = "y") -> str:
    if words and re.match(_CLASHES[joiner][0], words[-1], re.IGNORECASE):
        joiner = _CLASHES[joiner][1]
    return f"{', '.join(words[:-1])} {joiner} {words[-1]}" if len(words) > 1 else "".join(words)


def excel_format(style: Format, further: int = 0) -> str:
    number = NUMERIC[style]
    point = "." if further and not number.decimals else ""
    return number.excel.removesuffix("%") + point + "0" * further + "%" * number.percent


def _rounded(value: float | Decimal, places: int) -> Decimal:
    """Halves go away from zero, as they do in the published tables and in a spreadsheet."""
    return Decimal(str(value)).scaleb(places).to_integral_value(ROUND_HALF_UP).scaleb(-places)


def long_date(day: date) -> str:
    return f"{day.day} de {MONTHS[day.month - 1]} de {day.year}"


def month_name(day: date) -> str:
    return f"{MONTHS[day.month - 1].capitalize()} {day.year}"


def moment(stamp: str) -> str:
    """A time from the store, which keeps them in UTC."""
    return f"{written(date.fromisoformat(stamp[:10]))} {stamp[11:16]} UTC"


def growth(now: float, before: float | None) -> float | None:
    """The relative change, where there is one to speak of: not across zero, nor from next to nothing."""
    return (now - before) / abs(before) if before and 0 <= now / before < 11 else None
