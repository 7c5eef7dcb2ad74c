"""A control compares two things that should agree, or one with a range. It has one test or several."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, Literal, TypeVar

import numpy as np

from calce.core.arrays import Floats, Ints
from calce.core.messages import Message

TABLE = "controles"
SHOWN_ROWS = 5

Evidence = TypeVar("Evidence")
State = Literal["cumple", "aviso", "aceptado", "no_aplica"]
Bounds = float | tuple[float, float]


@dataclass(frozen=True)
class Limit:
    """A `share` is written as 10% or 0.1. Any other is a count or a multiple."""

    default: Bounds
    share: bool = False


@dataclass(frozen=True)
class Limits:
    by_name: Mapping[str, Bounds]

    def one(self, name: str) -> float:
        bound = self.by_name[name]
        assert not isinstance(bound, tuple)
        return bound

    def pair(self, name: str) -> tuple[float, float]:
        bounds = self.by_name[name]
        assert isinstance(bounds, tuple)
        return bounds


@dataclass(frozen=True)
class Place:
    """A feed's table, the column to look at, and the key of the row that moved a measure most."""

    table: str
    column: str | None = None
    key: Mapping[str, object] = field(default_factory=dict)


@dataclass(frozen=True)
class Finding:
    """What one test found. `said` has the measure and its limit; `mistake` and `rows` are told only if it failed.

    Its warning has the code of `said`, unless it stands for an older warning, whose code is that of `known_as`.
    """

    passed: bool
    measure: float
    limit: float
    said: Message
    mistake: Message
    rows: Sequence[object] = ()
    place: Place | None = None
    known_as: Message | None = None

    @property
    def advice(self) -> Message:
        if not self.rows:
            return self.mistake
        return Message("controles.pista_y_filas", pista=self.mistake, filas=self.rows)

    @property
    def detail(self) -> Message:
        return self.said if self.passed else Message("controles.detalle", medida=self.said, consejo=self.advice)


# A test that lacks its data says why.
Found = Iterable[Finding | Message]


@dataclass(frozen=True)
class Control(Generic[Evidence]):
    """`label` is for the report. The docstring of `test` describes the asset check."""

    code: str
    label: str
    test: Callable[[Evidence, Limits], Found]
    limits: Mapping[str, Limit] = field(default_factory=dict)


@dataclass(frozen=True)
class Verdict:
    """`findings` has those that failed first. `changed` has the limits that the feed set, as it wrote them."""

    code: str
    label: str
    state: State
    findings: Sequence[Finding]
    lacking: Sequence[Message]
    reason: str | None
    blocks: bool
    changed: Mapping[str, str]

    @property
    def failures(self) -> list[Finding]:
        return [finding for finding in self.findings if not finding.passed]

    @property
    def detail(self) -> Message:
        said, *rest = [each.detail for each in self.failures] or [*(each.said for each in self.findings), *self.lacking]
        for more in rest:
            join = Message("controles.punto", una=said, otra=more)
            said = join if self.failures else Message("controles.punto_y_coma", una=said, otra=more)
        return said


def largest(sizes: Floats) -> Ints:
    """The places of the few largest positive `sizes`, largest first."""
    places = np.flatnonzero(sizes > 0)
    if len(places) > SHOWN_ROWS:
        places = places[sizes[places] >= np.partition(sizes[places], -SHOWN_ROWS)[-SHOWN_ROWS]]
    return places[np.argsort(-sizes[places], kind="stable")][:SHOWN_ROWS]


def nearest(measure: float, low: float, high: float) -> float:
    """The end of a range that a measure has passed, or is closest to."""
    return low if measure - low < high - measure else high


def near(measure: float, target: float, share: float = 0.15) -> bool:
    return abs(measure / target - 1) <= share
