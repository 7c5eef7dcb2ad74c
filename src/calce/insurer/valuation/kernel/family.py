"""The valuation of any family: the yearly values of its pension and of its additional benefits."""

from calce.insurer.valuation.book import Kind, Role
from calce.insurer.valuation.kernel.expected import expect, within
from calce.insurer.valuation.kernel.jit import inlined, short_loops
from calce.insurer.valuation.kernel.lanes import WIDTH, add, greater, load, years_from
from calce.insurer.valuation.kernel.records import CERTAIN, NOBODY, Curves, Families, Family, Scratch, Sums
from calce.insurer.valuation.kernel.reserves import put_off


@inlined
def _additional(f: Families, family: Family, curves: Curves, w: Scratch, p: int, shift: int, basic_years: int) -> int:
    """Add the yearly values of the policy's additional benefits, and return how many years they last."""
    short_loops()
    a, b = f.timing[2][p], f.timing[3][p]
    values, longest, conditioned = w.values[w.waiting_count[0] + 1, 0], 0, False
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
                add(values, k, amount * f.increase[p] * within(term, k) * (now + then))
        elif kind == Kind.renta.value:
            for k in range(0, years, WIDTH):
                add(values, k, amount * within(term, k) * (a * load(right, k) + b * load(right, k + 1)))
        else:
            v = 1 / (1 + f.additional_rate[p])
            for k in range(0, years, WIDTH):
                add(values, k, amount * within(term, k) * v * (load(alive, k) - load(alive, k + 1)))
                if kind == Kind.dotal.value:
                    # A term between two anniversaries is shared between them.
                    distance = greater(term - years_from(k), years_from(k) - term)
                    add(values, k, amount * greater(0.0, 1 - distance) * load(alive, k))
    return longest


@inlined
def value_family(f: Families, family: Family, curves: Curves, w: Scratch, sums: Sums, p: int) -> None:
    short_loops()
    a, b = f.timing[0][p], f.timing[1][p]
    to_titular, to_survivors = w.values[w.waiting_count[0], 0], w.values[w.waiting_count[0], 1]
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
            add(to_titular, k, weight * (a * titular + b * load(w.titular, k + 1)))
            add(to_survivors, k, weight * (a * survivors + b * load(w.survivors, k + 1) + finiquitos))
            if sums.expected.shape[1]:
                add(sums.expected[0], k, weight * titular)
                add(sums.expected[1], k, weight * survivors)
                add(sums.expected[2], k, weight * finiquitos)
        sums.next_finiquito[p] += weight * w.finiquitos[1]
        if f.benefits[p] < f.benefits[p + 1]:
            additional_years = max(additional_years, _additional(f, family, curves, w, p, shift, span))
    sums.first_year[p] = to_titular[0] + to_survivors[0]
    put_off(w, p, f.rate[p], years, False)
    if additional_years:
        put_off(w, p, f.additional_rate[p], additional_years, True)
