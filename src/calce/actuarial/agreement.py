"""Two systems' figures for the same people: who is who, what agrees, and the bridge between their totals."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from calce.core.arrays import Flags, Floats, Ints, centavos

AGREES, METHOD, UNEXPLAINED = "coincide", "metodo", "sin_explicar"
ONLY_THEIRS, ONLY_OURS = "solo_externa", "solo_calce"
THEIRS, OURS = "externa", "calce"

# Both sides round, and calce rounds each of a reserve's two legs.
_CENTAVOS = 0.03


@dataclass(frozen=True)
class Tolerance:
    """A difference of `share` of the other figure, or of `pesos`, is no difference."""

    share: float
    pesos: float = _CENTAVOS

    @classmethod
    def of(cls, share: float, theirs: Floats) -> "Tolerance":
        """A file in whole pesos is allowed its rounding."""
        return cls(share, 1.0 if (theirs == np.round(theirs)).all() else _CENTAVOS)

    def holds(self, ours: Floats, theirs: Floats) -> Flags:
        within: Flags = np.abs(ours - theirs) <= np.maximum(self.share * np.abs(theirs), self.pesos) + 1e-9
        return within


class Line(NamedTuple):
    name: str
    pesos: float
    cases: int


def paired(theirs: Sequence[str], ours: Sequence[str]) -> tuple[Ints, int]:
    """Where each of `theirs` is among `ours`, or -1; and how many were found only by ignoring leading zeros.

    A spreadsheet drops those zeros. They are ignored only where that leaves one candidate on each side.
    """
    exact = {name: place for place, name in enumerate(ours)}
    places = np.array([exact.get(name, -1) for name in theirs], dtype=np.int64)
    if (places >= 0).all():
        return places, 0
    lost = {row: theirs[row].lstrip("0") for row in np.flatnonzero(places < 0).tolist()}
    free = {row: ours[row].lstrip("0") for row in np.setdiff1d(np.arange(len(ours)), places).tolist()}
    claims, offers = Counter(lost.values()), Counter(free.values())
    bare = {name: place for place, name in free.items() if offers[name] == claims[name] == 1}
    for row, name in lost.items():
        places[row] = bare.get(name, -1)
    return places, len(bare)


def bridge(
    theirs: Floats, ours: Floats, causes: Sequence[str], order: Sequence[str], by_method: Floats | None = None
) -> list[Line]:
    """From their total to ours. A figure is NaN where its side lacks the row.

    The line of the method has that part of every row. What it leaves of its own rows is within the tolerance.
    """
    named, start, end = np.array(causes), centavos(np.nan_to_num(theirs)), centavos(np.nan_to_num(ours))
    method = np.zeros_like(start) if by_method is None else centavos(by_method)
    rest, owner = end - start - method, np.where(named == METHOD, AGREES, named)
    amounts = {name: method.sum() if name == METHOD else rest[owner == name].sum() for name in order}
    return [
        Line(THEIRS, int(start.sum()) / 100, int(np.isfinite(theirs).sum())),
        *(Line(name, int(amount) / 100, int((named == name).sum())) for name, amount in amounts.items()),
        Line(OURS, int(end.sum()) / 100, int(np.isfinite(ours).sum())),
    ]
