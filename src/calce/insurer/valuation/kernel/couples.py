"""The valuation of families of just a titular and a spouse, which most are.

Such a family has three states, and its reserve is linear in their amounts. So it shares its annuities with all others
of the same ages and rate, and they are run off together.
"""

from calce.insurer.valuation.assumptions import Scale
from calce.insurer.valuation.curves import NOBODY, Curves
from calce.insurer.valuation.kernel.amounts import pension_of, survivors_amount, titular_amount
from calce.insurer.valuation.kernel.jit import compiled, inlined
from calce.insurer.valuation.kernel.records import Couples, Families, Sums


@compiled
def roll_couple(f: Families, curves: Curves, couples: Couples, sums: Sums, slot: int) -> None:
    """Value 1 a year in each of a slot's three states, and add the run-off of what is `paid` in them."""
    titular, spouse, p = couples.rows[slot, 0], couples.rows[slot, 1], couples.policy[slot]
    a, b, rate, v = f.timing[0][p], f.timing[1][p], f.rate[p], 1 / (1 + f.rate[p])
    paid = couples.paid[slot, 0], couples.paid[slot, 1], couples.paid[slot, 2]
    later = flows = values = (0.0, 0.0, 0.0)
    for k in range(max(curves.years[titular], curves.years[spouse]) - 1, -1, -1):
        lives, married = curves.alive[titular, k], curves.alive[spouse, k]
        now = lives * married, lives * (1 - married), (1 - lives) * married
        flows = a * now[0] + b * later[0], a * now[1] + b * later[1], a * now[2] + b * later[2]
        values = flows[0] + v * values[0], flows[1] + v * values[1], flows[2] + v * values[2]
        later = now
        flow = paid[0] * flows[0] + paid[1] * flows[1] + paid[2] * flows[2]
        reserve = paid[0] * values[0] + paid[1] * values[1] + paid[2] * values[2]
        sums.flow[k] += flow
        sums.reserve[k] += reserve
        sums.interest[k] += rate * (reserve - flow)
    for state in range(3):
        couples.reserve[slot, state], couples.first_year[slot, state] = values[state], flows[state]


@inlined
def _place(f: Families, couples: Couples, titular: int, spouse: int, rate: float) -> int:
    """Where these rows and this rate stand in the hash table, or the free place for them."""
    mask = len(couples.slot_of) - 1
    place = ((titular * 7919 + spouse + int(rate * 1e9)) * 40503) & mask
    while couples.slot_of[place]:
        slot = couples.slot_of[place] - 1
        if (
            couples.rows[slot, 0] == titular
            and couples.rows[slot, 1] == spouse
            and f.rate[couples.policy[slot]] == rate
        ):
            break
        place = (place + 1) & mask
    return place


@inlined
def value_couple(
    f: Families, curves: Curves, scale: Scale, couples: Couples, sums: Sums, p: int, titular: int, spouse: int
) -> None:
    """`titular` and `spouse` are members, or -1."""
    pension = pension_of(f, p, f.assistance[titular] if titular >= 0 else 0, f.assistance[spouse] if spouse >= 0 else 0)
    both, alone = titular_amount(pension, scale, 1, 0, 0), titular_amount(pension, scale, 0, 0, 0)
    widowed = survivors_amount(pension, scale, 1, 0, 0)
    for shift in range(2):
        if f.mix[shift, p] == 0:
            continue
        one = f.rows[shift, titular] if titular >= 0 else NOBODY
        other = f.rows[shift, spouse] if spouse >= 0 else NOBODY
        place = _place(f, couples, one, other, f.rate[p])
        if not couples.slot_of[place]:
            slot = couples.used[0]
            couples.used[0] = couples.slot_of[place] = slot + 1
            couples.rows[slot, 0], couples.rows[slot, 1], couples.policy[slot] = one, other, p
            couples.paid[slot, 0] = couples.paid[slot, 1] = couples.paid[slot, 2] = 0.0
            roll_couple(f, curves, couples, sums, slot)
        slot, weight = couples.slot_of[place] - 1, f.mix[shift, p] * f.increase[p] * f.indexation[p]
        reserve, first_year, paid = couples.reserve[slot], couples.first_year[slot], couples.paid[slot]
        sums.titular[p] += weight * (both * reserve[0] + alone * reserve[1])
        sums.survivors[p] += weight * widowed * reserve[2]
        sums.first_year[p] += weight * (both * first_year[0] + alone * first_year[1] + widowed * first_year[2])
        paid[0] += weight * both
        paid[1] += weight * alone
        paid[2] += weight * widowed
