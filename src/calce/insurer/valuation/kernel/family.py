"""The valuation of any family: the yearly values of its pension and its additional benefits, and the reserve."""

import numba

from calce.core.arrays import Floats
from calce.insurer.valuation.book import Kind, Role
from calce.insurer.valuation.curves import CERTAIN, NOBODY, Curves
from calce.insurer.valuation.kernel.expected import expect, within
from calce.insurer.valuation.kernel.jit import inlined, short_loops
from calce.insurer.valuation.kernel.lanes import WIDTH, Lanes, greater, load, store, years_from
from calce.insurer.valuation.kernel.records import Families, Family, Scratch, Sums


@inlined
def _add(row: Floats, k: int, values: Lanes) -> None:
    store(row, k, load(row, k) + values)


@inlined
def _additional(f: Families, family: Family, curves: Curves, w: Scratch, p: int, shift: int, basic_years: int) -> int:
    """Add the yearly values of the policy's additional benefits, and return how many years they last."""
    short_loops()
    a, b = f.timing[2][p], f.timing[3][p]
    values, longest, conditioned = w.additional_values, 0, False
    for benefit in range(f.benefits[p], f.benefits[p + 1]):
        member, kind = f.member[benefit], f.kind[benefit]
        row = CERTAIN if member < 0 else f.rows[shift, member]
        if row == NOBODY or f.term[benefit] <= 0:
            continue
        term = max(0.0, f.term[benefit] - shift)
        # In its last, short year a benefit reaches its final value at its end date, not at the anniversary.
        later = min(1.0, f.mix[1, p] / min(1.0, f.term[benefit]))
        amount = f.amount[benefit] * f.indexation[p] * (later if shift else 1 - later)
        alive = curves.alive[row]
        right = curves.right[row] if member >= 0 and f.role[member] == Role.hijo.value else alive
        years = basic_years if kind == Kind.incremento.value else curves.years[row]
        longest = max(longest, years)
        if kind == Kind.incremento.value:
            # E[amount × has a right] = P(has a right) × E[amount | has a right].
            if member >= 0 or conditioned:
                expect(f, family, curves, w, shift, member)
                conditioned = member >= 0
            for k in range(0, years, WIDTH):
                now = load(right, k) * (a * (load(w.titular, k) + load(w.survivors, k)) + load(w.finiquitos, k))
                then = load(right, k + 1) * b * (load(w.titular, k + 1) + load(w.survivors, k + 1))
                _add(values, k, amount * f.increase[p] * within(term, k) * (now + then))
        elif kind == Kind.renta.value:
            for k in range(0, years, WIDTH):
                _add(values, k, amount * within(term, k) * (a * load(right, k) + b * load(right, k + 1)))
        else:
            v = 1 / (1 + f.additional_rate[p])
            for k in range(0, years, WIDTH):
                _add(values, k, amount * within(term, k) * v * (load(alive, k) - load(alive, k + 1)))
                if kind == Kind.dotal.value:
                    # A term between two anniversaries is shared between them.
                    distance = greater(term - years_from(k), years_from(k) - term)
                    _add(values, k, amount * greater(0.0, 1 - distance) * load(alive, k))
    return longest


@inlined
def value_family(f: Families, family: Family, curves: Curves, w: Scratch, sums: Sums, p: int) -> None:
    short_loops()
    a, b = f.timing[0][p], f.timing[1][p]
    years = additional_years = 0
    for shift in range(2):
        if f.mix[shift, p] == 0:
            continue
        span = expect(f, family, curves, w, shift, -1)
        years = max(years, span)
        weight = f.mix[shift, p] * f.increase[p] * f.indexation[p]
        for k in range(0, span, WIDTH):
            # S_k = a E_k + b E_(k+1) + finiquitos_k
            titular, survivors, finiquitos = load(w.titular, k), load(w.survivors, k), load(w.finiquitos, k)
            _add(w.titular_values, k, weight * (a * titular + b * load(w.titular, k + 1)))
            _add(w.survivors_values, k, weight * (a * survivors + b * load(w.survivors, k + 1) + finiquitos))
            if sums.expected.shape[1]:
                _add(sums.expected[0], k, weight * titular)
                _add(sums.expected[1], k, weight * survivors)
                _add(sums.expected[2], k, weight * finiquitos)
        sums.next_finiquito[p] += weight * w.finiquitos[1]
        if f.benefits[p] < f.benefits[p + 1]:
            additional_years = max(additional_years, _additional(f, family, curves, w, p, shift, span))
    sums.first_year[p] = w.titular_values[0] + w.survivors_values[0]
    _roll(f, w, sums, p, max(years, additional_years), additional_years)


@inlined
def _roll(f: Families, w: Scratch, sums: Sums, p: int, years: int, additional_years: int) -> None:
    """V_k = S_k + v V_(k+1), from extinction backwards. Each scratch value is cleared for the next policy."""
    short_loops()
    v, additional_v = 1 / (1 + f.rate[p]), 1 / (1 + f.additional_rate[p])
    titular = survivors = additional = 0.0
    for step in range(years):
        k = numba.uint64(years - 1 - step)
        titular = w.titular_values[k] + v * titular
        survivors = w.survivors_values[k] + v * survivors
        w.reserve[k] = titular + survivors
        if additional_years:
            w.additional_reserve[k] = additional = w.additional_values[k] + additional_v * additional
    sums.titular[p], sums.survivors[p], sums.additional[p] = titular, survivors, additional
    for k in range((years - 1) // WIDTH * WIDTH, -1, -WIDTH):
        flow = _take(w.titular_values, k) + _take(w.survivors_values, k)
        reserve = _take(w.reserve, k)
        if len(sums.flow):
            _run_off(sums.flow, sums.reserve, sums.interest, k, flow, reserve, f.rate[p])
        if k < additional_years and len(sums.flow):
            flow, reserve = _take(w.additional_values, k), _take(w.additional_reserve, k)
            _run_off(
                sums.additional_flow, sums.additional_reserve, sums.interest, k, flow, reserve, f.additional_rate[p]
            )


@inlined
def _take(row: Floats, k: int) -> Lanes:
    values = load(row, k)
    store(row, k, 0.0)
    return values


@inlined
def _run_off(flows: Floats, reserves: Floats, interest: Floats, k: int, flow: Lanes, left: Lanes, rate: float) -> None:
    _add(flows, k, flow)
    _add(reserves, k, left)
    _add(interest, k, rate * (left - flow))
