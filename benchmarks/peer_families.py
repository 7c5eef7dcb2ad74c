"""The demo's kind of book in heavylight: IMSS families on the 1997 tables, with their additional benefits.

A model point is a policy at one of its two ages. They are sorted by how long their children or ascendants last, so
that the distribution of their number is worked out only where and while there are any.
"""

from types import SimpleNamespace

import heavylight
import numpy as np

from calce.insurer.valuation.assumptions import built_in_basis
from calce.insurer.valuation.book import NEVER, Branch, Kind, Role, month_number
from calce.insurer.valuation.policy_reserves import age_mix, ages

YEARS, SPAN, LIMIT, NOBODY = 112, 256, 25, 120
# By table and age, one less the rate. Whoever is not there has an age that nobody lives through.
LIVES = np.concatenate(
    [np.pad(1 - table.q, (0, SPAN - len(table.q))) for table in (*built_in_basis().able, *built_in_basis().disabled)]
)
A, B = 13 / 24, 11 / 24


def model_points(book, assumptions, day, udi):
    """Arrays by point, and by slot and point. This is the peer's input, and is not timed."""
    policies, members, benefits, size = book.policies, book.members, book.benefits, len(book)
    place = SPAN * (2 * members.disabled + members.woman) + ages(book, assumptions, day)
    there, points = members.in_force(day), {}
    for role in Role:
        rows = np.flatnonzero(there & (members.role == role))
        owner = members.policy[rows]
        slot = np.arange(len(rows)) - np.searchsorted(owner, owner)
        places, helped = np.full((slot.max() + 1, size), NOBODY), np.zeros(size)
        places[slot, owner], helped[owner] = place[rows], members.assistance[rows]
        points[role.name], points[f"{role.name}_ayuda"] = np.hstack([places, places + 1]), np.tile(helped, 2)
        points[f"{role.name}_vive"] = np.tile(places != NOBODY, 2)
    mix, index = age_mix(book, assumptions, day), udi / policies.udi
    anniversary = month_number(day) - (month_number(day) - policies.issue_month) % 12
    for kind in (Kind.incremento, Kind.renta, Kind.vida):
        rows = np.flatnonzero((benefits.kind == kind) & ((benefits.member < 0) | there[benefits.member]))
        rows = rows[benefits.end[rows] > np.datetime64(day)]
        owner, end = benefits.policy[rows], benefits.end[rows]
        assert len(set(owner)) == len(owner) and ((benefits.member[rows] < 0) == (kind == Kind.incremento)).all()
        amount, term, whose, child = np.zeros(size), np.ones(size), np.full(size, NOBODY), np.zeros(size, bool)
        amount[owner], whose[owner] = benefits.amount[rows] * index[owner], place[benefits.member[rows]]
        term[owner] = np.where(end == NEVER, np.inf, (month_number(end) - anniversary[owner]) / 12)
        child[owner] = (members.role == Role.hijo)[benefits.member[rows]] & ~members.disabled[benefits.member[rows]]
        later = np.minimum(1, mix[1] / np.minimum(1, term))
        points[kind.name], points[f"{kind.name}_de"] = (
            np.r_[amount * (1 - later), amount * later],
            np.r_[whose, whose + 1],
        )
        term = np.r_[term, np.maximum(term - 1, 0)]
        points[f"{kind.name}_plazo"], points[f"{kind.name}_hijo"] = term, np.tile(child, 2)
    terms = ("branch", "basic", "minimum", "disability", "single_orphans", "increase", "rate")
    points |= {name: np.tile(getattr(policies, name), 2) for name in terms}
    points |= {"weight": (mix * policies.increase * index).ravel(), "policy": np.tile(np.arange(size), 2)}
    young = np.where(points["hijo"] >= 2 * SPAN, YEARS, LIMIT + 1 - points["hijo"] % SPAN) * points["hijo_vive"]
    points["lasts"] = np.maximum(young.max(axis=0), YEARS * points["ascendiente_vive"].any(axis=0))
    order = np.argsort(-points["lasts"], kind="stable")
    return {name: np.ascontiguousarray(values[..., order]) for name, values in points.items()}


def to_titular(p, s, spouse, children, ascendants):
    base = np.maximum(p.basic, p.minimum)
    if spouse or children:
        extra = s.asignacion_conyuge * spouse + s.asignacion_hijo * children + p.titular_ayuda
    else:
        many = s.asignacion_ascendiente * ascendants + p.titular_ayuda
        extra = (s.ayuda_soledad, s.asignacion_ascendiente_unico, many)[min(ascendants, 2)]
    risk = (12 + s.meses_aguinaldo_rt * (p.disability > s.incapacidad_sin_aguinaldo)) * base * p.disability
    other = 12 * np.where(p.branch == Branch.RCV, base, np.maximum(p.basic * (1 + extra), p.minimum))
    return np.where(p.branch == Branch.RT, risk, other + s.meses_aguinaldo * base)


def to_survivors(p, s, spouse, children, ascendants):
    base, risk, helped = np.maximum(p.basic, p.minimum), p.branch == Branch.RT, 0
    if spouse:
        own = np.where(risk, np.maximum(s.pension_viudez_rt, s.pension_viudez * p.minimum / base), s.pension_viudez)
        share = own + s.pension_orfandad * children
        helped = ~risk * 12 * p.conyuge_ayuda * own * np.minimum(1, s.tope_familiar / share)
    elif children:
        share = np.where(p.single_orphans, s.pension_orfandad, s.pension_orfandad_doble) * children
    else:
        share = s.pension_ascendiente * ascendants
    months = 12 + np.where(risk, s.meses_aguinaldo_rt, s.meses_aguinaldo)
    return base * (months * np.minimum(share, s.tope_familiar) + helped)


def distribution(chances):
    found = np.zeros((len(chances) + 1, chances.shape[1]))
    found[0] = 1
    for count, chance in enumerate(chances, 1):
        moved = found[:count] * chance
        found[:count] -= moved
        found[1 : count + 1] += moved
    return found


class Families(heavylight.Model):
    def lasting(self, t):
        return int(np.count_nonzero(self.p.lasts > t))

    def couple(self, t):
        return self.present if t == 0 else self.couple(t - 1) * LIVES[self.adults + (t - 1)]

    def others(self, t):
        n = self.lasting(t)
        return self.around[:, :n] if t == 0 else self.others(t - 1)[:, :n] * LIVES[self.dependants[:, :n] + (t - 1)]

    def insured(self, t):
        return np.ones(len(self.whose)) if t == 0 else self.insured(t - 1) * LIVES[self.whose + (t - 1)]

    def expected(self, t):
        """The yearly amount, and the finiquitos."""
        (lives, married), n, slots = self.couple(t), self.lasting(t), len(self.p.hijo)
        amounts, finiquitos = self.by_children[0], 0
        if n:
            alive, age = self.others(t), self.child_age[:, :n] + t
            children, amounts = distribution(alive[:slots] * (age < LIMIT)), amounts.copy()
            amounts[1::2, :n] = np.einsum("an,aln->ln", distribution(alive[slots:]), self.by_ascendants[..., :n])
            amounts[:, :n] *= children[0]
            amounts[:, :n] += np.einsum("jn,jln->ln", children[1:], self.by_children[1:, :, :n])
            leaving = (alive[:slots] * (age == LIMIT)).sum(axis=0) * (t > 0) * self.finiquito[:n]
            finiquitos = np.zeros(len(lives))
            finiquitos[:n] = leaving * (1 - lives[:n]) * (1 + self.more[:n] * (1 - married[:n]))
        single = 1 - married
        titular, survivors = (married * amounts[leg] + single * amounts[leg + 1] for leg in (0, 2))
        return lives * titular + (1 - lives) * survivors, finiquitos

    def payment(self, t):
        return A * self.expected(t)[0] + self.later * self.expected(t + 1)[0] + self.expected(t)[1]

    def benefits(self, t):
        """Of the points that have each kind: increments, annuities and life cover."""
        p, (raised, annuity, cover), count = self.p, self.holders, len(self.holders[1])
        now, then, age = self.insured(t), self.insured(t + 1), self.annuitant_age + t
        units = (
            self.payment(t)[raised] * p.increase[raised],
            A * now[:count] * (age < LIMIT) + self.later[annuity] * then[:count] * (age + 1 < LIMIT),
            (now[count:] - then[count:]) * self.v[cover],
        )
        parts = zip(units, self.amounts, self.terms, strict=True)
        return np.concatenate([unit * amount * np.clip(term - t, 0, 1) for unit, amount, term in parts])


def model_of(p, s):
    names, v = ("incremento", "renta", "vida"), 1 / (1 + p.rate)
    holders, slots = [np.flatnonzero(getattr(p, name)) for name in names], int(p.hijo_vive.sum(axis=0).max())
    p.hijo, p.hijo_vive, legs = p.hijo[:slots], p.hijo_vive[:slots], (to_titular, to_survivors)
    return Families(
        p=p,
        v=v,
        later=B * v,
        adults=np.vstack([p.titular, p.conyuge]),
        present=np.vstack([p.titular_vive, p.conyuge_vive]) * 1.0,
        dependants=np.vstack([p.hijo, p.ascendiente]),
        around=np.vstack([p.hijo_vive, p.ascendiente_vive]) * 1.0,
        child_age=np.where(p.hijo >= 2 * SPAN, -SPAN, p.hijo % SPAN),
        by_children=np.array([[leg(p, s, m, j, 0) for leg in legs for m in (1, 0)] for j in range(slots + 1)]),
        by_ascendants=np.array([[leg(p, s, 0, 0, a) for leg in legs] for a in range(len(p.ascendiente) + 1)]),
        finiquito=s.finiquito * np.maximum(p.basic, p.minimum),
        more=~p.single_orphans * (s.pension_orfandad_doble / s.pension_orfandad - 1),
        holders=holders,
        whose=np.r_[p.renta_de[holders[1]], p.vida_de[holders[2]]],
        annuitant_age=np.where(p.renta_hijo, p.renta_de % SPAN, -SPAN)[holders[1]],
        amounts=[getattr(p, name)[rows] for name, rows in zip(names, holders, strict=True)],
        terms=[getattr(p, f"{name}_plazo")[rows] for name, rows in zip(names, holders, strict=True)],
        proj_len=0,
    )


def value_chunk(scale, points):
    """By point, the basic and the additional reserve, and the chunk's payments by year."""
    p = SimpleNamespace(**points)
    model = model_of(p, scale)
    adults = np.where(model.present > 0, model.adults % SPAN, YEARS)
    years = min(YEARS, max(YEARS - adults.min(), p.lasts.max(), YEARS - (model.whose % SPAN).min(initial=YEARS)))
    flows, basic, extra, owners = np.zeros(YEARS), 0, 0, np.concatenate(model.holders)
    for t in range(years):
        flows[t] = model.payment(t) @ p.weight
        model.benefits(t)
    for t in reversed(range(years)):
        basic, extra = model.payment(t) + model.v * basic, model.benefits(t) + model.v[owners] * extra
    for cache in (model.couple, model.others, model.insured, model.expected, model.payment, model.benefits):
        cache._store.clear()  # the model is a reference cycle, and would otherwise hold its arrays
    return basic * p.weight, np.bincount(owners, extra, len(p.weight)), flows
