"""Each member's age, life table and rows of the curves."""

import numba

from calce.core.arrays import Flags, Ints
from calce.insurer.valuation.book import Branch, Role
from calce.insurer.valuation.curves import FIXED_ROWS, NOBODY, Curves
from calce.insurer.valuation.kernel.jit import entry, inlined
from calce.insurer.valuation.kernel.records import Lives


@inlined
def _age(lives: Lives, member: int, p: int) -> int:
    age: int = max(0, lives.age_at_issue[member] + lives.years[p] + (lives.nearest_age & lives.past_half[member]))
    return age


@inlined
def _table(lives: Lives, member: int, p: int) -> int:
    basis = numba.uint64(lives.basis[p])
    at_work = (lives.branch[p] == Branch.RT.value) & (lives.role[member] == Role.titular.value)
    kind = 2 if lives.has_incapacitated[basis] & at_work else int(lives.disabled[member])
    table: int = lives.first_table[basis] + 2 * kind + lives.woman[member]
    return table


@entry
def find_lives(found: Ints, lives: Lives, tables: bool) -> None:
    """Fill `found` with each member's table, or else age."""
    for member in range(len(found)):
        p = lives.policy[member]
        found[member] = _table(lives, member, p) if tables else _age(lives, member, p)


@entry
def find_rows(rows: Ints, lives: Lives, curves: Curves, counted: Flags) -> None:
    """Fill `rows[shift, member]`."""
    for member in range(len(counted)):
        p = numba.uint64(lives.policy[member])
        age, cohort, later = _age(lives, member, p), _table(lives, member, p) * curves.start_years, 0
        if curves.start_years > 1:
            cohort, later = cohort + 1970 + lives.issue_month[p] // 12 + lives.years[p] - curves.first_year, 1
        for shift in range(2):
            row = FIXED_ROWS + (cohort + shift * later) * curves.ages + min(age + shift, curves.ages - 1)
            rows[shift, member] = row if counted[member] else NOBODY


@entry
def find_offsets(offsets: Ints, owners: Ints) -> int:
    """Fill zeroed `offsets` so that policy p owns the sorted `owners[offsets[p]:offsets[p + 1]]`. Returns the most."""
    for index in range(len(owners)):
        offsets[owners[index] + 1] = index + 1
    most = 0
    for p in range(1, len(offsets)):
        offsets[p] = max(offsets[p], offsets[p - 1])
        most = max(most, offsets[p] - offsets[p - 1])
    return most
