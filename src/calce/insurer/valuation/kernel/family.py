"""The valuation of any family: its expected amount by year, its additional benefits, and the reserve."""

import numba

from calce.core.arrays import Floats, Ints
from calce.insurer.valuation.assumptions import Scale
from calce.insurer.valuation.book import Kind, Role
from calce.insurer.valuation.curves import CERTAIN, FIXED_ROWS, NOBODY, Curves
from calce.insurer.valuation.kernel.amounts import (
    finiquito_without_spouse,
    is_temporary,
    pension_of,
    survivors_amount,
    titular_amount,
)
from calce.insurer.valuation.kernel.jit import inlined
from calce.insurer.valuation.kernel.records import Families, Scratch, Sums


@inlined
def _fill(target: Floats, value: float, years: int) -> None:
    for k in range(years):
        target[k] = value


@inlined
def _count(count: Floats, chances: Floats, rows: Ints, roles: Ints, role: int, sure: int, years: int) -> int:
    """Fill `count[j, k]`, the chance that exactly j members of `role` have a right at k. Returns the largest j."""
    _fill(count[0], 1.0, years)
    most = 0
    for member in range(len(rows)):
        if roles[member] != role or rows[member] == NOBODY:
            continue
        chance = chances[CERTAIN if member == sure else rows[member]]
        most += 1
        _fill(count[most], 0.0, years)
        for j in range(most, 0, -1):
            more, fewer = count[j], count[j - 1]
            for k in range(years):
                more[k] += fewer[k] * chance[k]
                fewer[k] *= 1 - chance[k]
    return most


@inlined
def _add(target: Floats, source: Floats, factor: float, years: int) -> None:
    for k in range(years):
        target[k] += factor * source[k]


@inlined
def _expect(f: Families, curves: Curves, scale: Scale, w: Scratch, p: int, shift: int, sure: int) -> int:
    """Fill `w.titular`, `w.survivors` and `w.finiquitos` with E_k, and return how many years they last.

    Member `sure`, unless it is -1, is taken to have a right in every year. The amount is not linear in the number
    of children or ascendants, so each is averaged over its whole distribution.
    """
    first, last = f.members[p], f.members[p + 1]
    rows, roles = f.rows[shift][first:last], f.role[first:last]
    titular = titular_row = spouse = NOBODY
    titular_assistance = spouse_assistance = 0.0
    years = child_years = ascendant_years = 0
    for member in range(len(rows)):
        row = rows[member]
        if row == NOBODY:
            continue
        span = curves.child_years[row] if roles[member] == Role.hijo.value else curves.years[row]
        years = max(years, span)
        if first + member == sure:
            row = CERTAIN
        if roles[member] == Role.titular.value:
            titular, titular_assistance = row, f.assistance[first + member]
            titular_row = rows[member]
        elif roles[member] == Role.conyuge.value:
            spouse, spouse_assistance = row, f.assistance[first + member]
        elif roles[member] == Role.hijo.value:
            child_years = max(child_years, span)
        else:
            ascendant_years = max(ascendant_years, span)
    pension = pension_of(f, p, titular_assistance, spouse_assistance)
    if titular != NOBODY and is_temporary(pension.branch, scale):
        years = min(years, max(0, int(scale.edad_fin_pension) - (titular_row - FIXED_ROWS) % curves.ages))
        for leg in (w.titular, w.survivors, w.finiquitos):
            _fill(leg, 0.0, years + 1)
        _add(w.titular, curves.alive[titular], titular_amount(pension, scale, 0, 0, 0), years)
        return years
    _fill(w.titular_with, titular_amount(pension, scale, 1, 0, 0), years)
    _fill(w.titular_without, titular_amount(pension, scale, 0, 0, 0), years)
    _fill(w.survivors_with, survivors_amount(pension, scale, 1, 0, 0), years)
    _fill(w.survivors_without, 0.0, years)
    _fill(w.finiquitos, 0.0, years + 1)
    if ascendant_years:
        most = _count(w.counts, curves.alive, rows, roles, Role.ascendiente.value, sure - first, ascendant_years)
        _fill(w.titular_without, 0.0, ascendant_years)
        for a in range(most + 1):
            _add(w.titular_without, w.counts[a], titular_amount(pension, scale, 0, 0, a), ascendant_years)
            _add(w.survivors_without, w.counts[a], survivors_amount(pension, scale, 0, 0, a), ascendant_years)
    if child_years:
        most = _count(w.counts, curves.right, rows, roles, Role.hijo.value, sure - first, child_years)
        for leg in (w.titular_with, w.titular_without, w.survivors_with, w.survivors_without):
            for k in range(child_years):
                leg[k] *= w.counts[0, k]
        for j in range(1, most + 1):
            _add(w.titular_with, w.counts[j], titular_amount(pension, scale, 1, j, 0), child_years)
            _add(w.titular_without, w.counts[j], titular_amount(pension, scale, 0, j, 0), child_years)
            _add(w.survivors_with, w.counts[j], survivors_amount(pension, scale, 1, j, 0), child_years)
            _add(w.survivors_without, w.counts[j], survivors_amount(pension, scale, 0, j, 0), child_years)
        finiquito = scale.finiquito * max(pension.basic, pension.minimum)
        for member in range(len(rows)):
            if roles[member] == Role.hijo.value and first + member != sure:
                _add(w.finiquitos, curves.leaving[rows[member]], finiquito, child_years)
        more = finiquito_without_spouse(pension, scale) - 1
        for k in range(child_years):
            w.finiquitos[k] *= (1 - curves.alive[titular, k]) * (1 + more * (1 - curves.alive[spouse, k]))

    lives, married = curves.alive[titular], curves.alive[spouse]
    for k in range(years):
        w.titular[k] = lives[k] * (married[k] * w.titular_with[k] + (1 - married[k]) * w.titular_without[k])
    for k in range(years):
        unmarried = (1 - married[k]) * w.survivors_without[k]
        w.survivors[k] = (1 - lives[k]) * (married[k] * w.survivors_with[k] + unmarried)
    w.titular[years] = w.survivors[years] = 0.0
    return years


@inlined
def _within(term: float, k: int) -> float:
    """The part of year k that lies within `term` years."""
    return min(1.0, max(0.0, term - k))


@inlined
def _additional(f: Families, curves: Curves, scale: Scale, w: Scratch, p: int, shift: int, basic_years: int) -> int:
    """Add the yearly values of the policy's additional benefits, and return how many years they last."""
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
                _expect(f, curves, scale, w, p, shift, member)
                conditioned = member >= 0
            for k in range(years):
                now = right[k] * (a * (w.titular[k] + w.survivors[k]) + w.finiquitos[k])
                later = right[k + 1] * b * (w.titular[k + 1] + w.survivors[k + 1])
                values[k] += amount * f.increase[p] * _within(term, k) * (now + later)
        elif kind == Kind.renta.value:
            for k in range(years):
                values[k] += amount * _within(term, k) * (a * right[k] + b * right[k + 1])
        else:
            v = 1 / (1 + f.additional_rate[p])
            for k in range(years):
                values[k] += amount * _within(term, k) * v * (alive[k] - alive[k + 1])
                if kind == Kind.dotal.value:
                    # A term between two anniversaries is shared between them.
                    values[k] += amount * max(0.0, 1 - abs(term - k)) * alive[k]
    return longest


@inlined
def value_family(f: Families, curves: Curves, scale: Scale, w: Scratch, sums: Sums, p: int) -> None:
    a, b = f.timing[0][p], f.timing[1][p]
    years = additional_years = 0
    for shift in range(2):
        if f.mix[shift, p] == 0:
            continue
        span = _expect(f, curves, scale, w, p, shift, -1)
        years = max(years, span)
        weight = f.mix[shift, p] * f.increase[p] * f.indexation[p]
        # S_k = a E_k + b E_(k+1) + finiquitos_k
        for k in range(span):
            w.titular_values[k] += weight * (a * w.titular[k] + b * w.titular[k + 1])
        for k in range(span):
            w.survivors_values[k] += weight * (a * w.survivors[k] + b * w.survivors[k + 1] + w.finiquitos[k])
        if span:
            sums.next_finiquito[p] += weight * w.finiquitos[1]
        if sums.expected.shape[1]:
            _add(sums.expected[0], w.titular, weight, span)
            _add(sums.expected[1], w.survivors, weight, span)
            _add(sums.expected[2], w.finiquitos, weight, span)
        if f.benefits[p] < f.benefits[p + 1]:
            additional_years = max(additional_years, _additional(f, curves, scale, w, p, shift, span))

    # V_k = S_k + v V_(k+1), from extinction backwards. Each scratch value is cleared for the next policy.
    sums.first_year[p] = w.titular_values[0] + w.survivors_values[0]
    rate, v = f.rate[p], 1 / (1 + f.rate[p])
    titular = survivors = 0.0
    for step in range(years):
        k = numba.uint64(years - 1 - step)
        flow = w.titular_values[k] + w.survivors_values[k]
        titular = w.titular_values[k] + v * titular
        survivors = w.survivors_values[k] + v * survivors
        w.titular_values[k] = w.survivors_values[k] = 0.0
        sums.flow[k] += flow
        sums.reserve[k] += titular + survivors
        sums.interest[k] += rate * (titular + survivors - flow)
    rate, v = f.additional_rate[p], 1 / (1 + f.additional_rate[p])
    additional = 0.0
    for k in range(additional_years - 1, -1, -1):
        flow = w.additional_values[k]
        additional = flow + v * additional
        w.additional_values[k] = 0.0
        sums.additional_flow[k] += flow
        sums.additional_reserve[k] += additional
        sums.interest[k] += rate * (additional - flow)
    sums.titular[p], sums.survivors[p], sums.additional[p] = titular, survivors, additional
