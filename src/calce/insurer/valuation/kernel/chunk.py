"""The kernel's entry point, over one chunk of policies."""

import numpy as np

from calce.insurer.valuation.assumptions import Scale
from calce.insurer.valuation.book import Role
from calce.insurer.valuation.kernel.amounts import is_temporary
from calce.insurer.valuation.kernel.couples import roll_couple, value_couple
from calce.insurer.valuation.kernel.expected import family_of
from calce.insurer.valuation.kernel.family import value_family
from calce.insurer.valuation.kernel.jit import entry, inlined, prefetch, short_loops
from calce.insurer.valuation.kernel.records import FIXED_ROWS, NOBODY, Couples, Curves, Families, Scratch, Sums
from calce.insurer.valuation.kernel.reserves import SIDE_BY_SIDE, roll_waiting

_AHEAD = 16


@inlined
def _look_ahead(f: Families, sums: Sums, p: int) -> None:
    """The processor does not foresee so many arrays by itself. A line of its cache holds eight figures."""
    member = f.members[p] + 2 * _AHEAD
    prefetch(f.role, member)
    prefetch(f.assistance, member)
    if p % 8 == 0:
        for places in (f.rows[0], f.rows[1]):
            prefetch(places, member)
        for codes in (f.branch, f.institute):
            prefetch(codes, p + _AHEAD)
        for terms in (f.basic, f.minimum, f.disability, f.increase, f.indexation, f.rate, f.additional_rate):
            prefetch(terms, p + _AHEAD)
        for terms in (
            *f.timing,
            f.mix[0],
            f.mix[1],
            sums.titular,
            sums.survivors,
            sums.first_year,
            sums.next_finiquito,
        ):
            prefetch(terms, p + _AHEAD)


@entry
def value_families(
    f: Families, curves: Curves, scales: tuple[Scale, Scale], w: Scratch, couples: Couples, sums: Sums
) -> None:
    """Value every policy of the chunk into `sums`. Its rows by year are filled only if they have columns."""
    short_loops()
    for p in range(len(f.branch)):
        _look_ahead(f, sums, p)
        titular = spouse = -1
        others = False
        for member in range(np.int64(f.members[p]), np.int64(f.members[p + 1])):
            role = f.role[member] if f.rows[0, member] != NOBODY else -1
            titular = member if role == Role.titular.value else titular
            spouse = member if role == Role.conyuge.value else spouse
            others |= role > Role.conyuge.value
        sums.in_force[p] = others | (titular >= 0) | (spouse >= 0)
        # A pension that ends at an age is no annuity of the couple's.
        temporary = titular >= 0 and is_temporary(f.branch[p], scales[f.institute[p]])
        if not sums.in_force[p]:
            pass
        elif others or temporary or f.benefits[p] < f.benefits[p + 1] or sums.expected.shape[1]:
            value_family(f, family_of(f, curves, scales[f.institute[p]], w, p, titular, spouse), curves, w, sums, p)
        else:
            value_couple(f, curves, scales[f.institute[p]], couples, sums, p, titular, spouse)
        if temporary or w.waiting_count[0] >= SIDE_BY_SIDE or p == len(f.branch) - 1:
            roll_waiting(w, sums)
        # Once it has ended, so has the policy.
        if temporary and sums.titular[p] + sums.additional[p] == 0:
            age = (f.rows[1, titular] - FIXED_ROWS) % curves.ages
            sums.in_force[p] = age < scales[f.institute[p]].edad_fin_pension
    for slot in range(couples.used[0] if sums.flow.shape[1] else 0):
        roll_couple(curves, couples.slots[slot], sums, True)
