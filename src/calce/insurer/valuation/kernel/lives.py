"""Each member's age, life table and rows of the curves, and each policy's members and weights."""

import numba

from calce.core.arrays import Flags, Floats, Ints
from calce.insurer.valuation.book import Branch, Role
from calce.insurer.valuation.kernel.jit import entry, inlined
from calce.insurer.valuation.kernel.records import FIXED_ROWS, NOBODY, Curves, Lives, Places


@inlined
def _policy(lives: Lives, member: int) -> int:
    p: int = numba.uint64(lives.policy[member] - lives.first_policy)
    return p


@inlined
def _age(lives: Lives, member: int, years: int) -> int:
    age: int = max(0, lives.age_at_issue[member] + years + (lives.nearest_age & lives.past_half[member]))
    return age


@inlined
def _table(lives: Lives, member: int, p: int) -> int:
    basis = numba.uint64(lives.basis[p])
    at_work = (lives.branch[p] == Branch.RT.value) & (lives.role[member] == Role.titular.value)
    kind = 2 if lives.has_incapacitated[basis] & at_work else int(lives.disabled[member])
    table: int = lives.first_table[basis] + 2 * kind + lives.woman[member]
    return table


@inlined
def _years(lives: Lives, p: int) -> int:
    years: int = (lives.month - lives.issue_month[p]) // 12
    return years


@entry
def find_lives(found: Ints, lives: Lives, tables: bool) -> None:
    """Fill `found` with each member's table, or else age."""
    for member in range(len(found)):
        p = _policy(lives, member)
        found[member] = _table(lives, member, p) if tables else _age(lives, member, _years(lives, p))


@entry
def find_rows(rows: Places, lives: Lives, curves: Curves, counted: Flags, years: Ints) -> None:
    """Fill `rows[shift, member]`. With no `counted`, those in force count. `years` is room, by policy."""
    now, then, later = rows[0], rows[1], curves.ages * (curves.start_years > 1)
    # Several simple loops are faster than one, as each takes several turns at a time.
    for p in range(len(years)):
        years[p] = _years(lives, p)
    for member in range(len(now)):
        p = _policy(lives, member)
        now[member], then[member] = _age(lives, member, years[p]), _table(lives, member, p) * curves.start_years
    for member in range(len(now) if later else 0):
        p = _policy(lives, member)
        then[member] += 1970 + lives.issue_month[p] // 12 + years[p] - curves.first_year
    for member in range(len(now)):
        age, first = now[member], FIXED_ROWS + then[member] * curves.ages
        now[member], then[member] = first + min(age, curves.ages - 1), first + later + min(age + 1, curves.ages - 1)
    for member in range(len(now)):
        counts = (
            counted[member] if len(counted) else (lives.start[member] <= lives.day) & (lives.day < lives.end[member])
        )
        now[member], then[member] = now[member] if counts else NOBODY, then[member] if counts else NOBODY


@entry
def find_mix(mix: Floats, issue_month: Ints, month: int, anniversary_month: int) -> None:
    """Fill `mix[shift, policy]`."""
    for p in range(len(issue_month)):
        mix[1, p] = ((month - issue_month[p]) % 12 + anniversary_month) / 12
        mix[0, p] = 1 - mix[1, p]


@entry
def find_offsets(offsets: Places, owners: Ints, first: int) -> int:
    """Policy `first + p` is to own the sorted `owners[offsets[p]:offsets[p + 1]]`. Returns the most that one owns."""
    offsets[:] = 0
    for index in range(len(owners)):
        offsets[numba.uint64(owners[index] - first + 1)] = index + 1
    most = last = 0
    for p in range(len(offsets)):
        own = max(offsets[p], last)
        offsets[p], most, last = own, max(most, own - last), own
    return most
