"""Yearly values rolled back into reserves. Each year waits for the next, so a few families are rolled side by side."""

from calce.core.arrays import Floats
from calce.insurer.valuation.kernel.jit import inlined, short_loops
from calce.insurer.valuation.kernel.lanes import WIDTH, Lanes, add, load, roll_back, store
from calce.insurer.valuation.kernel.records import Scratch, Sums

SIDE_BY_SIDE = 4


@inlined
def put_off(w: Scratch, p: int, rate: float, years: int, additional: bool) -> None:
    """Leave the next of `w.values` to be rolled. They are a policy's pension, or its additional benefits."""
    own = w.waiting[w.waiting_count[0]]
    own.policy, own.rate, own.v, own.years, own.additional = p, rate, 1 / (1 + rate), years, additional
    own.titular = own.survivors = 0.0
    w.waiting_count[0] += 1


@inlined
def roll_waiting(w: Scratch, sums: Sums) -> None:
    """V_k = S_k + v V_(k+1), from extinction backwards. Each scratch value is cleared for the next policy."""
    short_loops()
    count, years = w.waiting_count[0], 0
    for place in range(count):
        years = max(years, w.waiting[place].years)
    for k in range((years - 1) // WIDTH * WIDTH, -1, -WIDTH):
        for place in range(count):
            own = w.waiting[place]
            if k >= own.years:
                continue
            titular, survivors = _take(w.values[place, 0], k), _take(w.values[place, 1], k)
            one, other, legs = roll_back(titular, survivors, own.v, (own.titular, own.survivors))
            reserve, (own.titular, own.survivors) = one + other, legs
            if sums.flow.shape[1]:
                add(sums.flow[own.additional], k, titular + survivors)
                add(sums.reserve[own.additional], k, reserve)
                add(sums.interest, k, own.rate * (reserve - (titular + survivors)))
    for place in range(count):
        own = w.waiting[place]
        if own.additional:
            sums.additional[own.policy] = own.titular
        else:
            sums.titular[own.policy], sums.survivors[own.policy] = own.titular, own.survivors
    w.waiting_count[0] = 0


@inlined
def _take(row: Floats, k: int) -> Lanes:
    values = load(row, k)
    store(row, k, 0.0)
    return values
