"""A quarter's calculations chained in memory. The asset graph runs the same functions one step at a time."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from calce.core.mapper import LOCAL, Mapper
from calce.core.messages import Message
from calce.core.trace import Figure, ancestry
from calce.insurer.closing.ledger import Figures
from calce.insurer.closing.quarter import Quarter
from calce.insurer.closing.rule_set import Mismatch, RuleSet
from calce.insurer.holdings.matching import expected_cash
from calce.insurer.holdings.portfolio import Projection
from calce.insurer.valuation.policy_reserves import Valuation, value_book


@dataclass(frozen=True, eq=False)
class Closing:
    figures: Figures
    assets: Projection
    mismatch: Mismatch
    warnings: list[Message]

    def __getitem__(self, name: str) -> float:
        return self.figures[name].value


def value_at(rules: RuleSet, quarter: Quarter, day: date, mapper: Mapper = LOCAL) -> Valuation:
    return value_book(rules.terms(quarter, day, mapper), quarter.assumptions, day, quarter.udi.on(day), mapper)


def value_months(rules: RuleSet, quarter: Quarter, mapper: Mapper = LOCAL) -> list[Valuation]:
    """The three month-ends, after the opening date too in a first close."""
    opening = [quarter.period.opening] if quarter.opening.reserves is None else []
    return [value_at(rules, quarter, day, mapper) for day in (*opening, *quarter.period.month_ends)]


def close(rules: RuleSet, quarter: Quarter, valuations: Sequence[Valuation], mapper: Mapper = LOCAL) -> Closing:
    ledger = rules.reserves(quarter, valuations)
    figures = _by_name(ledger.figures)
    figures |= _by_name(rules.fund(quarter, figures)[1])
    assets = rules.assets(quarter)
    mismatch = rules.mismatch(quarter, figures, valuations[-1].run_off, assets)
    figures |= _by_name(mismatch.figures)
    figures |= _by_name(rules.capital(quarter, figures, valuations[-1], mapper))
    figures |= _by_name(cover(rules, quarter, figures, valuations[-1], mapper))
    return Closing(figures, assets, mismatch, ledger.warnings)


def cover(rules: RuleSet, quarter: Quarter, figures: Figures, valuation: Valuation, mapper: Mapper) -> list[Figure]:
    if rules.cover is None:
        return []
    cash = expected_cash(valuation, quarter.assumptions, quarter.udi.on(valuation.day), mapper)
    return rules.cover(quarter, figures, cash).figures


def _by_name(figures: Iterable[Figure]) -> dict[str, Figure]:
    return {figure.name: figure for figure in ancestry(figures)}
