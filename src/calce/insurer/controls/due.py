"""What the census says that each month of the ledger should have paid, without aguinaldo."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from calce.core.arrays import Flags, Floats
from calce.insurer.closing.quarter import Movement
from calce.insurer.controls.evidence import Evidence
from calce.insurer.valuation.book import INSTITUTES, Book, Branch, Role
from calce.insurer.valuation.pension import monthly_pension
from calce.rules.inpc import priced_on

# A spouse who marries again is paid off with three years of pension.
_PAID_OFF_MONTHS = 36


@dataclass(frozen=True, eq=False)
class Due:
    """By policy and in pesos of the month, which are `scale` times the policy's own.

    A family that changed in the month may have been paid as it was or as it is, and a finiquito too: from `least`
    to `most`. `headed` flags those with a titular.
    """

    ledger: Movement
    scale: Floats
    amount: Floats
    least: Floats
    most: Floats
    headed: Flags

    @property
    def paid(self) -> float:
        return self.ledger.pagos - self.ledger.aguinaldos

    def gap(self, paid: float) -> float:
        """How far `paid` lies outside what was due, as a share of it."""
        least, most = float(self.least.sum()), float(self.most.sum())
        return paid / most - 1 if paid > most else paid / least - 1 if paid < least else 0.0


def months_due(evidence: Evidence) -> list[Due]:
    """Only the months in which something was due."""
    return [due for due in _months(evidence) if due.most.any()]


def _months(evidence: Evidence) -> Iterator[Due]:
    quarter, book = evidence.quarter, evidence.book
    policies, assumptions = book.policies, quarter.assumptions
    moved = np.flatnonzero(_may_have_changed(evidence))
    few = book.of(moved)
    saving = (policies.institute == INSTITUTES.index("ISSSTE")) & (policies.branch != Branch.RCV)
    with_savings = 1 + assumptions.scales[1].aportacion_retiro * saving
    headed = book.has_any(evidence.present & (book.members.role == Role.titular))
    start = quarter.period.opening
    before = monthly_pension(few, assumptions, start)
    for ledger in quarter.movements:
        after = monthly_pension(few, assumptions, ledger.mes)
        months = np.where(_spouse_left(few, start, ledger.mes), _PAID_OFF_MONTHS, assumptions.scales[0].finiquito)
        (amount, least, most), heads = (evidence.pensions.copy() for _ in range(3)), headed.copy()
        amount[moved], least[moved] = after, np.minimum(before, after)
        # Only a right that ends in life is paid off, and it is taken for the whole family's.
        most[moved] = np.maximum(before, after) + months * before * _left_alive(few, start, ledger.mes, before > after)
        heads[moved] = few.has_any(few.members.in_force(ledger.mes) & (few.members.role == Role.titular))
        scale = in_payment(evidence, ledger.mes)
        yield Due(ledger, scale, amount * scale, least * scale, most * scale * with_savings, heads)
        start, before = ledger.mes, after


def in_payment(evidence: Evidence, day: date) -> Floats:
    """By policy, what turns its amounts into those paid on `day`. One issued since the last raise has had none."""
    raised = priced_on(day)
    scale = evidence.udi_near(raised) / evidence.book.policies.udi
    return np.where(evidence.issued > np.datetime64(raised), np.maximum(scale, 1), scale)


def _may_have_changed(evidence: Evidence) -> Flags:
    """By policy, whether someone came, left, or had a birthday on which a right ends, in the period."""
    quarter, members = evidence.quarter, evidence.book.members
    first, last = quarter.period.opening, quarter.period.end
    changed = members.in_force(first) != evidence.present
    changed |= (members.start > np.datetime64(first)) & (members.start <= np.datetime64(last))
    born = members.birth.view(np.int64)
    for age in {quarter.assumptions.child_age_limit, quarter.assumptions.scales[1].edad_fin_pension}:
        since, until = (np.datetime64(day - timedelta(365.25 * age)).astype(np.int64) for day in (first, last))
        changed |= (born >= since - 3) & (born <= until + 3)
    return evidence.book.has_any(changed)


def _spouse_left(book: Book, start: date, end: date) -> Flags:
    members = book.members
    left = members.in_force(start) & ~members.in_force(end)
    return book.has_any(left & (members.role == Role.conyuge) & ~members.died)


def _left_alive(book: Book, start: date, end: date, fell: Flags) -> Flags:
    members = book.members
    died = book.has_any(members.in_force(start) & ~members.in_force(end) & members.died)
    return fell & ~died & ~book.has_any(members.in_force(end) & (members.role == Role.titular))
