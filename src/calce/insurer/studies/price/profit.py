"""The shareholders' cash by year from each policy, as a function of the rate that is offered.

A family's expected pensions do not depend on any rate. So the kernel gives them once, and the rest is arithmetic.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from calce.actuarial.annuities import Timing, next_year, timing_weights
from calce.core.arrays import Flags, Floats, Ints
from calce.core.mapper import inline
from calce.insurer.closing.quarter import Quarter
from calce.insurer.closing.rule_set import RuleSet
from calce.insurer.studies.price.capital import Held, Terms, freed_at_issue, held
from calce.insurer.valuation.book import Book
from calce.insurer.valuation.policy_reserves import Scope, value_book

# The offered rates that a feed may have.
LOWEST_RATE, HIGHEST_RATE = -0.05, 0.2
_LOWEST_RETURN, _HIGHEST_RETURN = -0.5, 10.0
_PRECISION = 1e-10


@dataclass(frozen=True, eq=False)
class Expected:
    """By (policy, k), on one basis: E_k, the finiquitos, and the year's additional benefits valued at its start."""

    pensions: Floats
    finiquitos: Floats
    additional: Floats

    def payments(self, timing: Timing, rate: Floats) -> Floats:
        """S_k."""
        a, b = timing_weights(timing, rate[:, None])
        return a * self.pensions + b * next_year(self.pensions) + self.finiquitos


@dataclass(frozen=True, eq=False)
class Projection:
    """By (policy, k). What is `held` is so at k; each flow is of the year that ends at k, or of the issue."""

    premium: Floats
    held: Held
    payments: Floats
    income: Floats
    expenses: Floats
    fund: Floats
    tax: Floats
    cash: Floats


@dataclass(frozen=True, eq=False)
class Sale:
    """Policies issued in the month that ends on `day`. Their lives follow the basis on which they are `booked`."""

    rules: RuleSet
    quarter: Quarter
    day: date
    terms: Terms
    offer: Expected
    booked: Expected
    capital: Expected
    has_capital_basis: Flags

    @classmethod
    def of(cls, rules: RuleSet, quarter: Quarter, day: date, terms: Terms) -> "Sale":
        book = rules.terms(quarter, day, inline).book
        policies = book.policies
        own = policies.new_scheme & (policies.capital_basis >= 0) & (rules.on_capital_basis is not None)
        bases = np.stack([policies.offer_basis, policies.basis, np.where(own, policies.capital_basis, policies.basis)])
        offer, booked, capital = _expected(quarter, book, day, bases)
        return cls(rules, quarter, day, terms, offer, booked, capital, own)

    def at(self, offered: Floats) -> Projection:
        quarter, terms = self.quarter, self.terms
        settings, timing = quarter.settings, quarter.assumptions.timing
        assert terms.rendimiento is not None
        rate, additional_rate = self._reserve_rates(offered)
        premium = present_value(self.offer.payments(timing, offered), offered)
        basic = _reserves(self.booked.payments(timing, rate), rate)
        additional = _reserves(self.booked.additional, additional_rate)
        need = held(settings, terms, basic, additional, self._on_capital(rate, additional_rate))

        paid = self.booked.payments(timing, np.full_like(rate, terms.rendimiento)) + self.booked.additional
        spent = terms.gastos_reservas * need.reserve
        earned = terms.rendimiento * (need.total - paid - spent)
        released = basic * (1 + rate[:, None]) - next_year(basic)
        if "base_liberacion" in settings and settings["base_liberacion"] == "todos":
            released += additional * (1 + additional_rate[:, None]) - next_year(additional)
        fund = settings.number("tasa_contingencia") * np.maximum(0, released)
        freed = need.total + earned - paid - spent - fund - next_year(need.total)
        selling, first_fund = terms.gastos_prima * premium, freed_at_issue(settings, premium, basic[:, 0])
        before_tax = _after((1 + terms.recargo) * premium - selling - first_fund - need.total[:, 0], freed)
        # Capital is the shareholders' own: putting it in is no loss, and taking it out no profit.
        tax = terms.impuestos * (before_tax + np.diff(need.capital, prepend=0))
        return Projection(
            premium=premium,
            held=need,
            payments=_after(0, paid),
            income=_after(0, earned),
            expenses=_after(selling, spent),
            fund=_after(first_fund, fund),
            tax=tax,
            cash=before_tax - tax,
        )

    def highest_rate(self) -> Floats:
        """The rate at which the cash is worth nothing at the target return. NaN if even the lowest is too high."""
        target = np.full(len(self.quarter.book), self.terms.retorno)
        return _last_positive(lambda rate: present_value(self.at(rate).cash, target), LOWEST_RATE, HIGHEST_RATE, target)

    def _reserve_rates(self, offered: Floats) -> tuple[Floats, Floats]:
        book = self.quarter.book
        # With one basis to choose from, the rules value nothing.
        single = replace(book.policies, rate=offered, additional_rate=offered, offer_basis=book.policies.basis)
        found = self.rules.terms(replace(self.quarter, book=replace(book, policies=single)), self.day, inline)
        return found.book.policies.rate, found.book.policies.additional_rate

    def _on_capital(self, rate: Floats, additional_rate: Floats) -> Floats:
        """That basis's reserve for each peso of pension, times the pension that the booked one expects."""
        own, timing = self.capital, self.quarter.assumptions.timing
        reserve = _reserves(own.payments(timing, rate), rate) + _reserves(own.additional, additional_rate)
        left = np.divide(self.booked.pensions, own.pensions, out=np.ones_like(reserve), where=own.pensions > 0)
        return np.where(self.has_capital_basis[:, None], reserve * left, np.nan)


def at_issue(size: int) -> Floats:
    """The weights of the two ages on the day of issue. By the month's end, some rules have moved on to the next."""
    return np.stack([np.ones(size), np.zeros(size)])


def present_value(cash: Floats, rate: Floats) -> Floats:
    found: Floats = (cash * _discount(rate, cash.shape[1])).sum(axis=1)
    return found


def rate_of_return(cash: Floats) -> Floats:
    """By row. NaN where nothing is put in, or the return is under -50% or over 1,000%."""
    found = _last_positive(lambda rate: present_value(cash, rate), _LOWEST_RETURN, _HIGHEST_RETURN, cash[:, 0])
    return np.where((cash[:, 0] <= -0.01) & (found < _HIGHEST_RETURN), found, np.nan)


def _expected(quarter: Quarter, book: Book, day: date, bases: Ints) -> list[Expected]:
    """For each row of `bases`. The kernel sums its years over a book, so each policy is given as one."""
    rows = []
    for place in range(len(book)):
        one, found = book.between(place, place + 1), {}
        for basis in set(bases[:, place].tolist()):
            alone = replace(one, policies=replace(one.policies, basis=np.array([basis])))
            run_off = value_book(
                alone, quarter.assumptions, day, 1.0, inline, mix=at_issue(1), scope=Scope.DETAIL
            ).run_off
            titular, survivors, finiquitos = run_off.expected
            found[basis] = titular + survivors, finiquitos, run_off.additional_flow
        rows.append([found[basis] for basis in bases[:, place]])
    return [Expected(*parts) for parts in np.ascontiguousarray(np.array(rows).transpose(1, 2, 0, 3))]


def _discount(rate: Floats, years: int) -> Floats:
    return np.vander(1 / (1 + rate), years, increasing=True)


def _reserves(payments: Floats, rate: Floats) -> Floats:
    """V_k = S_k + v V_(k+1)."""
    discount = _discount(rate, payments.shape[1])
    return np.cumsum((payments * discount)[:, ::-1], axis=1)[:, ::-1] / discount


def _after(first: Floats | float, yearly: Floats) -> Floats:
    """What each year brings, placed at its end, after the amount of the issue. The last year is always empty."""
    moved = np.roll(yearly, 1, axis=1)
    moved[:, 0] = first
    return moved


def _last_positive(falling: Callable[[Floats], Floats], least: float, most: float, like: Floats) -> Floats:
    """By bisection, the highest argument at which each value of `falling` is not negative; NaN if there is none."""
    low, high = np.full_like(like, least), np.full_like(like, most)
    never, always = falling(low) < 0, falling(high) >= 0
    while (high - low).max() > _PRECISION:
        middle = (low + high) / 2
        enough = falling(middle) >= 0
        low, high = np.where(enough, middle, low), np.where(enough, high, middle)
    return np.where(always, most, np.where(never, np.nan, low))
