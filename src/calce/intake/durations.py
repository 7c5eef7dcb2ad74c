"""Years of service as payrolls write them: `31,5`, `14 años 6 meses`, or the `P18Y` and `P540W` of a CFDI."""

import re

import pyarrow as pa

from calce.core.messages import Message
from calce.files.grid import TYPED, fits
from calce.intake.cells import Cells
from calce.intake.units import Unit

_YEARS = {"a": 1.0, "y": 1.0, "m": 1 / 12, "s": 7 / 365.25, "w": 7 / 365.25, "d": 1 / 365.25}
_NUMBER = r"[0-9]{1,5}(?:[.,][0-9]+)?"
_PART = rf"({_NUMBER}) *(a(?:ñ|n|ni)os?|years?|yrs?|mes(?:es)?|months?|sem(?:anas?)?|weeks?|d[ií]as?|days?|[aymswd])\.?"
_WHOLE = re.compile(rf"p?(?:{_PART}(?:,? *(?:y |con |and )?)){{1,4}}")


def read_years(cells: Cells, unit: Unit | None) -> pa.Array:
    """The years, as text. What cannot be read is left for the rule that needs it, since a date of hire may stand in."""
    cells.skip_placeholders()
    if unit:
        cells.refuse(~fits(cells.texts, r"\pL"), Message("forma.antiguedad_en_otra_unidad", texto=unit.text))
    written = [text.removeprefix(TYPED) for text in cells.texts.to_pylist()]
    years = [_years(text) for text in written]
    if years != written:
        cells.inferred["read_as"] = "years"
    return cells.spread(pa.array(years, pa.string()))


def _years(text: str) -> str:
    lower = " ".join(text[:80].lower().split())
    if re.fullmatch(_NUMBER, lower):
        return lower.replace(",", ".")
    if not _WHOLE.fullmatch(lower):
        return text
    years = sum(float(count.replace(",", ".")) * _YEARS[unit[0]] for count, unit in re.findall(_PART, lower))
    return repr(round(years, 10)).removesuffix(".0")
