"""Policies that share an institute, a scheme and their bases, and so are projected as one."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from calce.core.arrays import Flags, Floats, Ints
from calce.core.mapper import Mapper
from calce.insurer.closing.in_memory import value_to_publish
from calce.insurer.closing.quarter import Quarter
from calce.insurer.closing.rule_set import RuleSet
from calce.insurer.valuation.assumptions import Basis
from calce.insurer.valuation.book import NEVER, Book, month_number
from calce.insurer.valuation.policy_reserves import Valuation


@dataclass(frozen=True, eq=False)
class Group:
    """`book` has the rates of the reserve, and 0 for every basis. `offered` are the rates that it was sold at.

    `netted` is the part of its reserves that policies below their capital basis add by not being netted with the rest.
    """

    key: tuple[object, ...]
    book: Book
    reserve: Basis
    offer: Basis
    capital: Basis | None
    offered: Floats
    on_1997_tables: bool
    netted: float

    @property
    def institute(self) -> int:
        return int(self.book.policies.institute[0])

    @property
    def new_scheme(self) -> bool:
        return bool(self.book.policies.new_scheme[0])


def groups_of(quarter: Quarter, valuation: Valuation, source: tuple[object, ...], sold: bool = False) -> list[Group]:
    """The policies that have a reserve. `source` tells them from any others. Only the `sold` have a premium."""
    policies, bases = valuation.book.policies, quarter.assumptions.bases
    capital = np.where(policies.new_scheme & (valuation.on_capital is not None), policies.capital_basis, -1)
    offer = policies.offer_basis if sold else policies.basis
    terms = (policies.institute, policies.new_scheme.astype(np.int64), policies.basis, offer, capital + 1)
    codes = np.where(valuation.rmp + valuation.rrc > 0, np.ravel_multi_index(terms, (len(bases) + 2,) * len(terms)), -1)
    groups = []
    for code in np.unique(codes[codes >= 0]):
        places = np.flatnonzero(codes == code)
        book, first = valuation.book.of(places), places[0]
        own = book.policies
        groups.append(
            Group(
                key=(*source, int(code)),
                book=book.with_terms(
                    rate=own.rate, basis=np.zeros_like(own.basis), additional_rate=own.additional_rate
                ),
                reserve=bases[policies.basis[first]],
                offer=bases[offer[first]],
                capital=bases[capital[first]] if capital[first] >= 0 else None,
                offered=quarter.book.policies.rate[places],
                on_1997_tables=bool(quarter.assumptions.on_1997_tables(policies.basis[first : first + 1])[0]),
                netted=_netted(valuation, places) if capital[first] >= 0 else 0.0,
            )
        )
    return groups


def recent_sales(quarter: Quarter) -> Book:
    """The policies of the last twelve months. Where the rules know a new scheme, the old one is no longer sold."""
    policies = quarter.book.policies
    age = month_number(quarter.period.end) - policies.issue_month
    sold = (age >= 0) & (age < 12) & (policies.new_scheme | ("tope_tasa_ofrecida" not in quarter.settings))
    return quarter.book.of(np.flatnonzero(sold & quarter.book.has_any(_at_issue(quarter.book))))


def sold_at(rules: RuleSet, quarter: Quarter, mix: Book, offered: float | None, mapper: Mapper) -> list[Group]:
    """`mix` as if it were all issued on the closing date, at the `offered` rate."""
    book = _reissued(mix, quarter.period.end)
    if offered is not None:
        book = book.with_terms(rate=np.full(len(book), offered), basis=book.policies.basis)
    selling = replace(quarter, book=book)
    return groups_of(selling, value_to_publish(rules, selling, quarter.period.end, mapper), ("venta", offered), True)


def _at_issue(book: Book) -> Flags:
    members = book.members
    issued = book.policies.issue_month[members.policy]
    return (month_number(members.start) <= issued) & (issued < month_number(members.end))


def _reissued(book: Book, day: date) -> Book:
    """The same families at the same ages, with their benefits' terms starting again."""
    today, policies, benefits = np.datetime64(day), book.policies, book.benefits
    later = month_number(day) - policies.issue_month
    ends = (month_number(benefits.end) + later[benefits.policy] + 1).astype("datetime64[M]").astype("datetime64[D]") - 1
    return Book(
        replace(policies, issue_month=policies.issue_month + later, prospected=np.full(len(book), today)),
        replace(book.members, start=np.where(_at_issue(book), today, NEVER), end=np.full(len(book.members.end), NEVER)),
        replace(benefits, end=np.where(benefits.end == NEVER, NEVER, ends)),
    )


def _netted(valuation: Valuation, places: Ints) -> float:
    assert valuation.on_capital is not None
    booked = (valuation.rmp + valuation.rrc)[places]
    excess = np.add(*valuation.on_capital)[places] - booked
    return float((excess.clip(min=0).sum() - max(0, excess.sum())) / booked.sum()) if booked.any() else 0.0
