"""What a number format makes a cell show, where that changes its meaning. Rounding and scaling do not."""

import math
import re
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache

from calce.files.grid import EPOCH_1900, TYPED

# The formats that a workbook uses by number alone, and that show a percentage, a date or a time (ECMA-376, 18.8.30).
BUILT_IN = dict.fromkeys((9, 10), "0%") | dict.fromkeys(
    (*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59)), "d"
)

_TOKEN = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|(?i:general)|(.)', re.S)
_SIGNS = "0#?.,%/@eE"
_DIGIT = "\0"
# With fewer zeros, words around a number are its unit, as in 00 "años".
_MASK_DIGITS = 3


@dataclass(frozen=True)
class NumberFormat:
    """`mask` is an identifier's pattern. `per` is the stored number that shows as 100%, if any does."""

    dated: bool = False
    mask: str = ""
    zeros: int = 0
    per: int = 0
    scaled: bool = False

    @property
    def matters(self) -> bool:
        return bool(self.mask or self.per or self.scaled)

    def show(self, value: float) -> str:
        if self.per and math.isfinite(value):
            return f"{TYPED}{(Decimal(repr(value)) * 100 / self.per).normalize():f}%"
        if not (self.mask and 0 <= value < 1e15 and value.is_integer()):
            return TYPED + repr(value).removesuffix(".0")
        first, *rest = self.mask.split(_DIGIT)
        digits = str(int(value)).zfill(self.zeros)
        if not first and not any(rest):
            return TYPED + digits
        places = [digits[: max(len(digits) - len(rest) + 1, 0)]]
        places += [digits[-back:][:1] if back <= len(digits) else "" for back in range(len(rest) - 1, 0, -1)]
        return (first + "".join(digit + after for digit, after in zip(places, rest, strict=True))).strip()


@lru_cache(maxsize=1024)
def number_format(code: str) -> NumberFormat:
    """Read from the section for positive numbers."""
    signs = mask = literal = ""
    for quoted, escaped, bare in _TOKEN.findall(code[:255].replace(_DIGIT, "")):
        if bare == ";":
            break
        if bare and (bare in _SIGNS or bare in "dmyhsDMYHS"):
            signs += bare
            mask += _DIGIT
        else:
            literal += quoted + escaped + bare
            mask += quoted + escaped + bare
    if re.search("(?i)[dmyhs]", signs):
        return NumberFormat(dated=True)
    if "%" in signs:
        return NumberFormat(per=1)
    if "%" in literal or "‰" in literal:
        return NumberFormat(per=100 if "%" in literal else 1000)
    zeros = signs.count("0")
    if re.fullmatch("#*00+", signs) and not re.search(r"(?i)[$€]|mxn|pesos", literal):
        if not literal.strip():
            return NumberFormat(mask=_DIGIT, zeros=zeros)
        if zeros >= _MASK_DIGITS:
            return NumberFormat(mask=mask, zeros=zeros)
    return NumberFormat(scaled=bool(re.search(r"[0#?],+(\.|$)", signs)))


def from_serial(serial: float, epoch: date) -> str | None:
    """A cell with a date format. None if it holds a number that is no date."""
    try:
        moment = datetime.combine(epoch, datetime.min.time()) + timedelta(seconds=round(serial * 86_400))
    except (OverflowError, ValueError):
        return None
    if 0 <= serial < 1:
        return moment.time().isoformat()
    # Excel counts a 29 February 1900, which never was.
    return TYPED + (moment.date() + timedelta(epoch == EPOCH_1900 and 0 < serial < 60)).isoformat()
