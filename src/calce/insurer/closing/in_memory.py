"""A quarter's calculations chained in memory. The asset graph runs the same functions one step at a time."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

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
    terms = rules.terms(quarter, day, mapper)
    valuation = value_book(terms.book, quarter.assumptions, day, quarter.udi.on(day), mapper)
    if terms.on_offer is None:
        return valuation
    policies = terms.book.policies
    booked_on_offer = policies.new_scheme & (policies.basis == policies.offer_basis)
    return replace(valuation, on_offer=np.where(booked_on_offer, valuation.rmp, terms.on_offer))


def value_to_publish(rules: RuleSet, quarter: Quarter, day: date, mapper: Mapper = LOCAL) -> Valuation:
    """With the reserves on the capital basis, which `reserva_poliza` and the capital both take."""
    valuation = value_at(rules, quarter, day, mapper)
    if rules.on_capital_basis is None:
        return valuation
    return replace(valuation, on_capital=rules.on_capital_basis(quarter, valuation, mapper))


def value_months(rules: RuleSet, quarter: Quarter, mapper: Mapper = LOCAL) -> list[Valuation]:
    """The period's month-ends, after the opening date too in a first close."""
    opening = [quarter.period.opening] if quarter.opening.reserves is None else []
    earlier = [value_at(rules, quarter, day, mapper) for day in (*opening, *quarter.period.month_ends[:-1])]
    return [*earlier, value_to_publish(rules, quarter, quarter.period.end, mapper)]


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
