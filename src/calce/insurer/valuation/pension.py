"""The pension as paid: a month's, without aguinaldo, in pesos of the policy's `fecha_cuantia`."""

from datetime import date

import numpy as np

from calce.core.arrays import Dates, Flags, Floats, Ints
from calce.insurer.valuation.assumptions import Assumptions, Scale
from calce.insurer.valuation.book import Book, Branch, Role, completed_years
from calce.insurer.valuation.kernel.jit import plain
from calce.insurer.valuation.kernel.monthly import find_basics, find_pensions
from calce.insurer.valuation.kernel.records import Households


def monthly_pension(book: Book, assumptions: Assumptions, day: date) -> Floats:
    """By policy, what the family is paid for the month of `day`, with its `factor_incremento`. Unrounded."""
    policies, members, issste = book.policies, book.members, assumptions.scales[1]
    paid = pension_to(book, assumptions, entitled(book, assumptions, np.datetime64(day)))
    if not issste.issste:
        return paid
    titular = members.in_force(day) & (members.role == Role.titular)
    too_old = completed_years(members.birth, np.asarray(day, "datetime64[D]")) >= issste.edad_fin_pension
    ended = (policies.institute == 1) & (policies.branch != Branch.RCV) & book.has_any(titular & too_old)
    return np.where(ended, 0.0, paid)


def entitled(book: Book, assumptions: Assumptions, day: Dates | np.datetime64) -> Flags:
    """By member, who has a right on `day`, which may be by member too. A child's ends on the birthday itself."""
    members = book.members
    grown = completed_years(members.birth, np.asarray(day)) >= assumptions.child_age_limit
    grown &= (members.role == Role.hijo) & ~members.disabled
    found: Flags = (members.start <= day) & (day < members.end) & ~grown
    return found


def pension_to(book: Book, assumptions: Assumptions, counted: Flags) -> Floats:
    """By policy, a month's pension while the `counted` members have a right."""
    pensions = np.zeros(len(book))
    find_pensions(pensions, _households(book, counted), _monthly(assumptions), plain(book.policies.basic))
    return pensions


def largest_basic(book: Book, assumptions: Assumptions, counted: Flags, pensions: Floats) -> Floats:
    """By policy, the largest cuantía of those that come closest to paying `pensions` to the `counted` members."""
    basic = np.zeros(len(book))
    find_basics(basic, _households(book, counted), _monthly(assumptions), plain(pensions))
    return basic.round(6)


def _monthly(assumptions: Assumptions) -> tuple[Scale, Scale]:
    """The family never sees what goes to the retirement account."""
    imss, issste = (
        scale._replace(meses_aguinaldo=0.0, meses_aguinaldo_rt=0.0, dias_gratificacion=0.0, aportacion_retiro=0.0)
        for scale in assumptions.scales
    )
    return imss, issste


def _households(book: Book, counted: Flags) -> Households:
    policies, members = book.policies, book.members

    def count(role: Role) -> Ints:
        return np.bincount(members.policy[counted & (members.role == role)], minlength=len(book))

    def assistance(role: Role) -> Floats:
        found, rows = np.zeros(len(book)), counted & (members.role == role)
        found[members.policy[rows]] = members.assistance[rows]
        return found

    terms = policies.branch, policies.minimum, policies.disability, policies.single_orphans
    assisted = assistance(Role.titular), assistance(Role.conyuge)
    return Households._make(map(plain, [*terms, *assisted, policies.institute, policies.increase, *map(count, Role)]))
