"""Which of a column's texts are codes, and so may be written in a draft. Anything that could name a person is not."""

import re
from collections.abc import Iterable

import pyarrow as pa
import pyarrow.compute as pc

from calce.core.names import fold
from calce.data_contracts import Column
from calce.files.grid import TYPED

_MOST = 30
_PERSONAL_HEADER = re.compile(
    "nom(?!in)|apel|paterno|materno|curp|rfc|nss|social|domic|direc|calle|correo|mail|tel|nac"
)
# A CURP, an RFC, a date, an account or a telephone.
_PERSONAL_TEXT = re.compile(r"\d{5}|\d[/.-]\w+[/.-]\d|@")
_BRIEF, _SHORT, _PHRASE = 2, 5, 40


def seen(texts: pa.ChunkedArray) -> dict[str, int] | None:
    """How often each text occurs. None if there are too many for codes."""
    counts = pc.value_counts(pc.utf8_ltrim(texts, TYPED))
    if len(counts) > _MOST + 1:
        return None
    return dict(sorted((each["values"], each["counts"]) for each in counts.to_pylist() if each["values"]))


def are_codes(counts: dict[str, int], texts: Iterable[str], header: str, column: Column | None = None) -> bool:
    """Whether `texts` may be shown. A header that names a `column` with a list of values may have longer ones.

    Names are longer than codes, and do not recur as codes do.
    """
    longest, filled = max(map(len, texts), default=0), sum(counts.values())
    if any(map(_PERSONAL_TEXT.search, counts)) or (column is None and _PERSONAL_HEADER.search(fold(header))):
        return False
    if longest <= _BRIEF:
        return column is not None or filled >= 2 * len(counts)
    return longest <= (_PHRASE if column and column.values else _SHORT) and filled >= max(10, 3 * len(counts))
