"""The pension as paid: a month's, without aguinaldo, in pesos of the policy's `fecha_cuantia`."""

from datetime import date

import numpy as np

from calce.core.arrays import Dates, Flags, Floats, Ints, by_day
from calce.insurer.valuation.assumptions import Assumptions, Scale
from calce.insurer.valuation.book import INSTITUTES, Book, Branch, Part, Role, completed_years
from calce.insurer.valuation.kernel.jit import plain
from calce.insurer.valuation.kernel.monthly import find_basics, find_pensions
from calce.insurer.valuation.kernel.records import Households


def monthly_pension(book: Book, assumptions: Assumptions, day: date) -> Floats:
    """By policy, what the family is paid for the month of `day`, with its `factor_incremento`. Unrounded."""

    def of(part: Part) -> Floats:
        some = part.book()
        paid = pension_to(some, assumptions, entitled(some, assumptions, np.datetime64(day)))
        return np.where(has_ended(some, assumptions, day), 0.0, paid)

    return book.by_parts(of)


def has_ended(book: Book, assumptions: Assumptions, day: date) -> Flags:
    """By policy, whether it is one of ISSSTE's under IV or RT whose titular has reached the age at which it ends."""
    policies, members, issste = book.policies, book.members, assumptions.scales[1]
    temporary = issste.issste & (policies.institute == INSTITUTES.index("ISSSTE")) & (policies.branch != Branch.RCV)
    if not temporary.any():
        return np.zeros(len(book), dtype=np.bool_)
    titular = members.in_force(day) & (members.role == Role.titular)
    too_old = completed_years(members.birth, np.asarray(day, "datetime64[D]")) >= issste.edad_fin_pension
    ended: Flags = temporary & book.has_any(titular & too_old)
    return ended


def right_ends(book: Book, assumptions: Assumptions) -> Dates:
    """By member, the first day without a right. A child's ends on the birthday itself, not at an anniversary."""
    members, ends = book.members, book.members.end.copy()
    children = np.flatnonzero((members.role == Role.hijo) & ~members.disabled)

    def grown(birth: Dates) -> Dates:
        month = birth.astype("datetime64[M]")
        return np.asarray((month + np.timedelta64(12 * assumptions.child_age_limit, "M")) + (birth - month))

    ends[children] = np.minimum(ends[children], by_day(grown, members.birth[children]))
    return ends


def entitled(book: Book, assumptions: Assumptions, day: Dates | np.datetime64) -> Flags:
    """By member, who has a right on `day`, which may be by member too."""
    today, ends = np.asarray(day, "datetime64[D]").view(np.int64), right_ends(book, assumptions)
    found: Flags = (book.members.start.view(np.int64) <= today) & (today < ends.view(np.int64))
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

    of_role = [np.flatnonzero(counted & (members.role == role)) for role in Role]

    def count(role: Role) -> Ints:
        return np.bincount(members.policy[of_role[role]], minlength=len(book))

    def assistance(role: Role) -> Floats:
        found = np.zeros(len(book))
        found[members.policy[of_role[role]]] = members.assistance[of_role[role]]
        return found

    terms = policies.branch, policies.minimum, policies.disability, policies.single_orphans
    assisted = assistance(Role.titular), assistance(Role.conyuge)
    return Households._make(map(plain, [*terms, *assisted, policies.institute, policies.increase, *map(count, Role)]))
