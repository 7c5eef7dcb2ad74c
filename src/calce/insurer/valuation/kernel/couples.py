"""The valuation of families of just a titular and a spouse, which most are.

Such a family has three states, and its reserve is linear in their amounts. So it shares its annuities with all others
of the same ages and rate, and they are run off together.
"""

from typing import Any

from calce.insurer.valuation.assumptions import Scale
from calce.insurer.valuation.kernel.amounts import pension_of, survivors_amount, titular_amount
from calce.insurer.valuation.kernel.jit import inlined, short_loops
from calce.insurer.valuation.kernel.lanes import WIDTH, add, load, roll_back
from calce.insurer.valuation.kernel.records import NOBODY, Couples, Curves, Families, Sums


@inlined
def _states(lives: Any, married: Any) -> tuple[Any, Any, Any]:
    return lives * married, lives * (1 - married), (1 - lives) * married


@inlined
def _yearly(couple: Any, now: tuple[Any, Any, Any], later: tuple[Any, Any, Any]) -> tuple[Any, Any, Any]:
    a, b = couple.a, couple.b
    return a * now[0] + b * later[0], a * now[1] + b * later[1], a * now[2] + b * later[2]


@inlined
def roll_couple(curves: Curves, couple: Any, sums: Sums, run_off: bool) -> None:
    """Value 1 a year in each of a `COUPLE`'s three states, or else add the `run_off` of what is paid in them."""
    short_loops()
    titular, spouse = curves.alive[couple.titular], curves.alive[couple.spouse]
    paid, v = (couple.paid[0], couple.paid[1], couple.paid[2]), 1 / (1 + couple.rate)
    living = widowed = (0.0, 0.0)
    years = max(curves.years[couple.titular], curves.years[couple.spouse])
    for k in range((years - 1) // WIDTH * WIDTH, -1, -WIDTH):
        now, later = _states(load(titular, k), load(spouse, k)), _states(load(titular, k + 1), load(spouse, k + 1))
        flows = _yearly(couple, now, later)
        both, alone, living = roll_back(flows[0], flows[1], v, living)
        survivor, _, widowed = roll_back(flows[2], flows[2], v, widowed)
        if run_off:
            flow = paid[0] * flows[0] + paid[1] * flows[1] + paid[2] * flows[2]
            reserve = paid[0] * both + paid[1] * alone + paid[2] * survivor
            add(sums.flow[0], k, flow)
            add(sums.reserve[0], k, reserve)
            add(sums.interest, k, couple.rate * (reserve - flow))
    if not run_off:
        first = _yearly(couple, _states(titular[0], spouse[0]), _states(titular[1], spouse[1]))
        couple.reserve[0], couple.reserve[1], couple.reserve[2] = living[0], living[1], widowed[0]
        couple.first_year[0], couple.first_year[1], couple.first_year[2] = first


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
