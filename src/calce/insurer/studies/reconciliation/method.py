"""The method that brings most of another system's reserves within the tolerance."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from itertools import product

import numpy as np

from calce.actuarial.agreement import Tolerance
from calce.core.arrays import Flags, Floats, Ints, rounded
from calce.core.errors import InputRefused
from calce.core.mapper import Mapper
from calce.core.periods import month_end
from calce.insurer.closing.in_memory import value_at
from calce.insurer.closing.quarter import Quarter
from calce.insurer.closing.rule_set import RuleSet
from calce.insurer.valuation.assumptions import Assumptions
from calce.insurer.valuation.book import Book
from calce.insurer.valuation.policy_reserves import Valuation
from calce.rules.parameters import Settings

PARAMETERS = ("fraccionamiento", "desercion", "mes_aniversario", "prestaciones", "edad")
UDI_DAY = "fecha_udi"
SAMPLE = 2_000
# With fewer than this share of the policies, the best of hundreds of methods may be chance.
LEAST_FIT = 0.2
_MONTHS = (0, -1, 1, -2, 2, -3, 3)
_EXACT = 1e-6

Choice = str | int | date
Method = Mapping[str, Choice]


@dataclass(frozen=True, eq=False)
class Sides:
    """The policies that both systems have, as the book of `quarter`. `theirs` is by (rmp and perhaps rrc, policy)."""

    rules: RuleSet
    quarter: Quarter
    theirs: Floats
    tolerance: Tolerance
    mapper: Mapper
    indexation: float = 1.0

    def __len__(self) -> int:
        return len(self.quarter.book)

    def of(self, policies: Ints) -> "Sides":
        book = self.quarter.book.of(policies)
        return replace(self, quarter=replace(self.quarter, book=book), theirs=self.theirs[:, policies])

    def on(self, method: Method) -> "Sides":
        quarter, day = self.quarter, method[UDI_DAY]
        assert isinstance(day, date)
        changed = {
            name: replace(setting, value=setting.parameter.parse(method[name]))
            for name, setting in quarter.settings.by_name.items()
            if name in PARAMETERS
        }
        settings = Settings({**quarter.settings.by_name, **changed}, quarter.settings.edition)
        assumptions = Assumptions.of(settings, quarter.assumptions.bases)
        # Simplified benefits for ISSSTE need percentages that only a feed can give.
        if np.isnan(assumptions.scales[1]).any():
            assumptions = replace(assumptions, scales=(assumptions.scales[0], quarter.assumptions.scales[1]))
        indexation = quarter.udi.on(day) / quarter.udi.on(quarter.period.end)
        return replace(
            self, quarter=replace(quarter, settings=settings, assumptions=assumptions), indexation=indexation
        )

    def valued(self, book: Book | None = None) -> Valuation:
        quarter = self.quarter if book is None else replace(self.quarter, book=book)
        return value_at(self.rules, quarter, quarter.period.end, self.mapper)

    def figures(self, valuation: Valuation) -> Floats:
        """Shaped as `theirs`."""
        return rounded(np.stack([valuation.rmp, valuation.rrc][: len(self.theirs)]) * self.indexation)

    def agree(self, figures: Floats) -> Flags:
        return np.asarray(self.tolerance.holds(figures, self.theirs).all(axis=0))


@dataclass(frozen=True, eq=False)
class Found:
    """`figures` are every policy's on that `method`. `witnesses` counts the sampled policies that tell each choice."""

    method: Method
    figures: Floats
    witnesses: Mapping[str, int]


def own_method(quarter: Quarter) -> dict[str, Choice]:
    values = {name: quarter.settings[name] for name in PARAMETERS}
    chosen = {name: int(value) if isinstance(value, float) else value for name, value in values.items()}
    return chosen | {UDI_DAY: quarter.period.end}


def find_method(sides: Sides) -> Found:
    """Of methods that fit as many, the one that fits most to the centavo, and then the one nearest the close's."""
    own, options = own_method(sides.quarter), _options(sides.quarter)
    sample = _Trials(sides.of(_spaced(np.arange(len(sides)))))
    methods = [dict(zip(options, values, strict=True)) for values in product(*options.values())]
    best: Method = max(methods, key=lambda method: (*sample.score(method), -sum(method[n] != own[n] for n in own)))
    if sample.score(best)[0] < LEAST_FIT * len(sample.sides):
        return Found(own, _Trials(sides).figures(own), dict.fromkeys(own, 0))
    whole = _Trials(sides)
    # A choice that matters to few policies may matter to none of the sample.
    missed = _Trials(sides.of(_spaced(np.flatnonzero(~sides.agree(whole.figures(best))))))
    for change in [{name: value} for name in PARAMETERS for value in options[name] if len(sides) > SAMPLE]:
        other = {**best, **change}
        if missed.score(other)[0] > missed.score(best)[0] and whole.score(other)[0] > whole.score(best)[0]:
            best = other

    def witnesses(name: str) -> int:
        others = [{**best, name: value} for value in options[name] if value != best[name]]
        return max(min((trials.lost(best, other) for other in others), default=0) for trials in (sample, missed))

    return Found(best, whole.figures(best), {name: witnesses(name) for name in own})


class _Trials:
    """Some policies, valued once on each method. Another day's UDI only scales the figures."""

    def __init__(self, sides: Sides) -> None:
        self.sides = sides
        self._valued: dict[tuple[Choice, ...], Valuation] = {}
        self._figures: dict[tuple[Choice, ...], Floats] = {}

    def figures(self, method: Method) -> Floats:
        key = tuple(method[name] for name in PARAMETERS)
        if (whole := (*key, method[UDI_DAY])) not in self._figures:
            changed = self.sides.on(method)
            if key not in self._valued:
                self._valued[key] = changed.valued()
            self._figures[whole] = changed.figures(self._valued[key])
        return self._figures[whole]

    def score(self, method: Method) -> tuple[int, int]:
        figures, exact = self.figures(method), replace(self.sides.tolerance, share=_EXACT)
        return int(self.sides.agree(figures).sum()), int(exact.holds(figures, self.sides.theirs).all(axis=0).sum())

    def lost(self, method: Method, other: Method) -> int:
        return int((self.sides.agree(self.figures(method)) & ~self.sides.agree(self.figures(other))).sum())


def _options(quarter: Quarter) -> dict[str, list[Choice]]:
    options: dict[str, list[Choice]] = {
        name: [*quarter.settings.by_name[name].parameter.options] or [0, 1] for name in PARAMETERS
    }
    options[UDI_DAY] = []
    for day in (month_end(quarter.period.end, months) for months in _MONTHS):
        with suppress(InputRefused):
            quarter.udi.on(day)
            options[UDI_DAY].append(day)
    return options


def _spaced(policies: Ints) -> Ints:
    return policies[np.linspace(0, len(policies) - 1, min(SAMPLE, len(policies))).astype(np.int64)]
