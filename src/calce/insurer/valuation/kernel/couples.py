"""The valuation of families of just a titular and a spouse, which most are.

Such a family has three states, and its reserve is linear in their amounts. So it shares its annuities with all others
of the same ages and rate, and they are run off together.
"""

from typing import Any

import numba

from calce.insurer.valuation.assumptions import Scale
from calce.insurer.valuation.curves import NOBODY, Curves
from calce.insurer.valuation.kernel.amounts import pension_of, survivors_amount, titular_amount
from calce.insurer.valuation.kernel.jit import inlined, short_loops
from calce.insurer.valuation.kernel.records import Couples, Families, Sums


@inlined
def roll_couple(curves: Curves, couple: Any, sums: Sums, run_off: bool) -> None:
    """Value 1 a year in each of a `COUPLE`'s three states, and perhaps add the `run_off` of what is paid in them."""
    short_loops()
    titular, spouse = curves.alive[couple.titular], curves.alive[couple.spouse]
    a, b, rate, v = couple.a, couple.b, couple.rate, 1 / (1 + couple.rate)
    paid = couple.paid[0], couple.paid[1], couple.paid[2]
    later = flows = values = (0.0, 0.0, 0.0)
    years = max(curves.years[couple.titular], curves.years[couple.spouse])
    for step in range(years):
        k = numba.uint64(years - 1 - step)
        lives, married = titular[k], spouse[k]
        now = lives * married, lives * (1 - married), (1 - lives) * married
        flows = a * now[0] + b * later[0], a * now[1] + b * later[1], a * now[2] + b * later[2]
        values = flows[0] + v * values[0], flows[1] + v * values[1], flows[2] + v * values[2]
        later = now
        if run_off:
            flow = paid[0] * flows[0] + paid[1] * flows[1] + paid[2] * flows[2]
            reserve = paid[0] * values[0] + paid[1] * values[1] + paid[2] * values[2]
            sums.flow[k] += flow
            sums.reserve[k] += reserve
            sums.interest[k] += rate * (reserve - flow)
    for state in range(3):
        couple.reserve[state], couple.first_year[state] = values[state], flows[state]


@inlined
def _place(couples: Couples, titular: int, spouse: int, rate: float) -> int:
    """Where these rows and this rate stand in the hash table, or the free place for them."""
    mask = len(couples.slot_of) - 1
    # Spouses of nearly one age stand side by side, and so share the processor's cache.
    place = (titular * 1031 + spouse + int(rate * 1e9) * 40503) & mask
    while couples.slot_of[place]:
        couple = couples.slots[couples.slot_of[place] - 1]
        if (couple.titular == titular) & (couple.spouse == spouse) & (couple.rate == rate):
            break
        place = (place + 7919) & mask
    return place


@inlined
def value_couple(
    f: Families, curves: Curves, scale: Scale, couples: Couples, sums: Sums, p: int, titular: int, spouse: int
) -> None:
    """`titular` and `spouse` are members, or -1."""
    short_loops()
    pension, rate = pension_of(f, p, titular, spouse), f.rate[p]
    both, alone = titular_amount(pension, scale, 1, 0, 0), titular_amount(pension, scale, 0, 0, 0)
    widowed = survivors_amount(pension, scale, 1, 0, 0)
    to_titular = to_survivors = first_year = 0.0
    for shift in range(2):
        if f.mix[shift, p] == 0:
            continue
        one = f.rows[shift, titular] if titular >= 0 else NOBODY
        other = f.rows[shift, spouse] if spouse >= 0 else NOBODY
        place = _place(couples, one, other, rate)
        if not couples.slot_of[place]:
            new = couples.slots[couples.used[0]]
            couples.used[0] = couples.slot_of[place] = couples.used[0] + 1
            new.titular, new.spouse, new.rate, new.a, new.b = one, other, rate, f.timing[0][p], f.timing[1][p]
            new.paid[0] = new.paid[1] = new.paid[2] = 0.0
            roll_couple(curves, new, sums, False)
        couple, weight = couples.slots[couples.slot_of[place] - 1], f.mix[shift, p] * f.increase[p] * f.indexation[p]
        reserve, first, paid = couple.reserve, couple.first_year, couple.paid
        to_titular += weight * (both * reserve[0] + alone * reserve[1])
        to_survivors += weight * widowed * reserve[2]
        first_year += weight * (both * first[0] + alone * first[1] + widowed * first[2])
        paid[0] += weight * both
        paid[1] += weight * alone
        paid[2] += weight * widowed
    sums.titular[p], sums.survivors[p], sums.first_year[p] = to_titular, to_survivors, first_year
