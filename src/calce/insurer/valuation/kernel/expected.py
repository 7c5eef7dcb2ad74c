"""What any family is expected to be paid in each year."""

import numpy as np

from calce.core.arrays import Floats, Ints
from calce.insurer.valuation.assumptions import Scale
from calce.insurer.valuation.book import Role
from calce.insurer.valuation.kernel.amounts import (
    finiquito_without_spouse,
    is_temporary,
    pension_of,
    survivors_amount,
    titular_amount,
)
from calce.insurer.valuation.kernel.jit import inlined, short_loops
from calce.insurer.valuation.kernel.lanes import WIDTH, Lanes, each, greater, lesser, load, store, years_from
from calce.insurer.valuation.kernel.records import (
    CERTAIN,
    FIXED_ROWS,
    NOBODY,
    Curves,
    Families,
    Family,
    Places,
    Scratch,
)


@inlined
def within(term: float, k: int) -> Lanes:
    """The part of each year from k that lies within `term` years."""
    return lesser(1.0, greater(0.0, term - years_from(k)))


@inlined
def family_of(f: Families, curves: Curves, scale: Scale, w: Scratch, p: int, titular: int, spouse: int) -> Family:
    """List the children and ascendants in `w`, with the amounts of each number of them."""
    short_loops()
    children = ascendants = 0
    child_years = ascendant_years = (0, 0)
    for member in range(np.int64(f.members[p]), np.int64(f.members[p + 1])):
        w.children[children] = w.ascendants[ascendants] = member
        now, then, role = f.rows[0, member], f.rows[1, member], f.role[member]
        child, ascendant = (
            (now != NOBODY) & (role == Role.hijo.value),
            (now != NOBODY) & (role == Role.ascendiente.value),
        )
        children, ascendants = children + child, ascendants + ascendant
        child_years = _longer(child_years, curves.child_years, now * child, then * child)
        ascendant_years = _longer(ascendant_years, curves.years, now * ascendant, then * ascendant)
    pension = pension_of(f, p, titular, spouse)
    for j in range(children + 1):
        for married in range(2):
            w.by_children[j, married] = titular_amount(pension, scale, married, j, 0)
            w.by_children[j, 2 + married] = survivors_amount(pension, scale, married, j, 0)
    for a in range(1, ascendants + 1):
        w.by_ascendants[a, 0] = titular_amount(pension, scale, 0, 0, a)
        w.by_ascendants[a, 1] = survivors_amount(pension, scale, 0, 0, a)
    end_age = int(scale.edad_fin_pension) if titular >= 0 and is_temporary(pension.branch, scale) else -1
    finiquito = scale.finiquito * max(pension.basic, pension.minimum)
    more = finiquito_without_spouse(pension, scale) - 1
    return Family(titular, spouse, children, ascendants, child_years, ascendant_years, end_age, finiquito, more)


@inlined
def _longer(years: tuple[int, int], spans: Ints, now: int, then: int) -> tuple[int, int]:
    return max(years[0], spans[now]), max(years[1], spans[then])


@inlined
def _count(count: Floats, chances: Floats, rows: Places, members: Places, most: int, sure: int, k: int) -> None:
    """Fill `count[j]`, the chance that exactly j of the first `most` of `members` have a right in the years from k."""
    short_loops()
    first = load(chances[CERTAIN if members[0] == sure else rows[members[0]]], k)
    store(count[0], 0, 1 - first)
    store(count[1], 0, first)
    for place in range(1, most):
        chance = load(chances[CERTAIN if members[place] == sure else rows[members[place]]], k)
        kept = each(0.0)
        for j in range(place, -1, -1):
            fewer = load(count[j], 0)
            store(count[j + 1], 0, kept + fewer * chance)
            kept = fewer * (1 - chance)
        store(count[0], 0, kept)


@inlined
def expect(f: Families, family: Family, curves: Curves, w: Scratch, shift: int, sure: int) -> int:
    """Fill `w.titular`, `w.survivors` and `w.finiquitos` with E_k, to a block past the years that they last.

    Returns those years. Member `sure`, unless it is -1, is taken to have a right in every year. The amount is not
    linear in the number of children or ascendants, so each is averaged over its whole distribution.
    """
    short_loops()
    rows, child_years, ascendant_years = f.rows[shift], family.child_years[shift], family.ascendant_years[shift]
    titular = rows[family.titular] if family.titular >= 0 else NOBODY
    spouse = rows[family.spouse] if family.spouse >= 0 else NOBODY
    years: int = max(curves.years[titular], curves.years[spouse], child_years, ascendant_years)
    titular_alive = curves.alive[CERTAIN if 0 <= sure == family.titular else titular]
    spouse_alive = curves.alive[CERTAIN if 0 <= sure == family.spouse else spouse]
    alone, both, widowed = w.by_children[0, 0], w.by_children[0, 1], w.by_children[0, 3]
    if family.end_age >= 0:
        years = min(years, max(0, family.end_age - (titular - FIXED_ROWS) % curves.ages))

    # Once the children and ascendants are gone, only the couple is left.
    others = years if family.end_age >= 0 else max(child_years, ascendant_years)
    for k in range((others + WIDTH - 1) // WIDTH * WIDTH, years, WIDTH):
        lives, married = load(titular_alive, k), load(spouse_alive, k)
        _put(w, k, lives * (married * both + (1 - married) * alone), (1 - lives) * (married * widowed), each(0.0))
    for k in range(0, others, WIDTH):
        lives, married, finiquitos = load(titular_alive, k), load(spouse_alive, k), each(0.0)
        if family.end_age >= 0:
            _put(w, k, alone * lives * within(years, k), each(0.0), finiquitos)
            continue
        # Expectations given that the spouse lives, or not.
        titular_with, titular_without = each(both), each(alone)
        survivors_with, survivors_without = each(widowed), each(0.0)
        if k < ascendant_years:
            _count(w.counts, curves.alive, rows, w.ascendants, family.ascendants, sure, k)
            titular_without = alone * load(w.counts[0], 0)
            for a in range(1, family.ascendants + 1):
                chance = load(w.counts[a], 0)
                titular_without = titular_without + w.by_ascendants[a, 0] * chance
                survivors_without = survivors_without + w.by_ascendants[a, 1] * chance
        if k < child_years:
            _count(w.counts, curves.right, rows, w.children, family.children, sure, k)
            chance = load(w.counts[0], 0)
            titular_with, titular_without = titular_with * chance, titular_without * chance
            survivors_with, survivors_without = survivors_with * chance, survivors_without * chance
            for j in range(1, family.children + 1):
                chance, child = load(w.counts[j], 0), w.children[j - 1]
                titular_without = titular_without + w.by_children[j, 0] * chance
                titular_with = titular_with + w.by_children[j, 1] * chance
                survivors_without = survivors_without + w.by_children[j, 2] * chance
                survivors_with = survivors_with + w.by_children[j, 3] * chance
                leaving = curves.leaving[NOBODY if child == sure else rows[child]]
                finiquitos = finiquitos + family.finiquito * load(leaving, k)
            finiquitos = finiquitos * ((1 - lives) * (1 + family.more_without_spouse * (1 - married)))
        to_titular = lives * (married * titular_with + (1 - married) * titular_without)
        to_survivors = (1 - lives) * (married * survivors_with + (1 - married) * survivors_without)
        _put(w, k, to_titular, to_survivors, finiquitos)
    _put(w, (years + WIDTH - 1) // WIDTH * WIDTH, each(0.0), each(0.0), each(0.0))
    return years


@inlined
def _put(w: Scratch, k: int, titular: Lanes, survivors: Lanes, finiquitos: Lanes) -> None:
    store(w.titular, k, titular)
    store(w.survivors, k, survivors)
    store(w.finiquitos, k, finiquitos)
