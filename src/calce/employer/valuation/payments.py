"""What a form of payment is expected to pay in each slot, for an amount of 1.

Monthly payments are placed at the two ends of each year with Woolhouse's weights, 13/24 and 11/24, so that
discounting the flows gives the usual annuity. Work is on a grid of half years.
"""

from dataclasses import dataclass

import numpy as np

from calce.actuarial.decrements import MEN
from calce.core.arrays import Floats, Ints
from calce.employer.plans.plan import Payment
from calce.employer.valuation.assumption_arrays import HORIZON, PAST, Basis
from calce.employer.valuation.exits import SLOT_TIMES

_YEARS = np.arange(HORIZON)
_HALVES = (2 * SLOT_TIMES).astype(np.int64)
_NEVER = 10_000
_SPANS = (2 * HORIZON + 1, 2 * HORIZON + 1)


@dataclass(frozen=True, eq=False)
class Lives:
    """One row a stream. `age` is today's, and `exit` the half year at which the person is known to be alive.

    `mortality` names the person's table, and `elapsed` counts the half years already paid.
    `survivors` may be children, younger than the table.
    """

    sex: Ints
    age: Ints
    exit: Ints
    spouse_age: Ints
    married: Floats
    mortality: str
    elapsed: Ints | int = 0
    survivors: bool = False


def assumed_spouse_age(sex: Ints, age: Ints, basis: Basis) -> Ints:
    gap = basis.terms.diferencia_edad
    return np.maximum(age + np.where(sex == MEN, -gap, gap), 0)


def stream(form: Payment, lives: Lives, basis: Basis) -> Floats:
    """Expected payments by row and slot."""
    start = lives.exit + 2 * form.espera
    if form.desde_edad is not None:
        start = np.maximum(start, 2 * (form.desde_edad - lives.age))
    start = np.minimum(start, 2 * HORIZON - 1)
    revalued = (1 + form.revaluacion) ** ((start - lives.exit)[:, None] / 2)
    member = _survival(basis, lives.mortality, lives.sex, lives.age, lives.exit, lives.survivors)
    begins = np.take_along_axis(member, start[:, None], axis=1)
    if form.forma == "unico":
        paid: Floats = (np.arange(3 * HORIZON) == (3 * (start // 2) + start % 2)[:, None]) * begins * revalued
        return paid

    end = np.full_like(start, _NEVER) if form.plazo is None else start + 2 * form.plazo - lives.elapsed
    if form.hasta_edad is not None:
        end = np.minimum(end, 2 * (form.hasta_edad - lives.age))
    if form.forma == "gastos_medicos":
        return _medical(form, lives, basis, member, begins) * _weights(form, start, end)
    status, certain = _status(form, lives, basis, member, begins, start)
    guaranteed = np.clip(start + 2 * form.garantia - lives.elapsed, start, np.maximum(end, start))
    paid = status[:, _HALVES] * _weights(form, guaranteed, end)
    if form.garantia:
        paid += certain * _weights(form, start, guaranteed)
    increase = basis.terms.incremento_pensiones if form.incremento is None else form.incremento
    if increase:
        paid *= np.repeat((1 + increase) ** _YEARS, 3) * (1 + increase) ** -(start[:, None] // 2)
    return paid * revalued


def _status(
    form: Payment, lives: Lives, basis: Basis, member: Floats, begins: Floats, start: Ints
) -> tuple[Floats, Floats]:
    """The expected share of the pension in each half year, and the chance that payments begin at all."""
    if form.forma == "vitalicia":
        return member, begins
    if form.forma == "cierta":
        return np.ones_like(member), np.ones_like(begins)
    married = lives.married[:, None]
    spouse = _spouse(lives, basis)
    if form.forma == "viudez":
        return married * spouse, married * np.take_along_axis(spouse, start[:, None], axis=1)
    share = form.conyuge or 0.0
    status = member + married * share * spouse * (begins - member)
    if form.forma == "conjunta":
        status -= married * (1 - share) * member * (1 - spouse)
    return status, begins


def _medical(form: Payment, lives: Lives, basis: Basis, member: Floats, begins: Floats) -> Floats:
    costs, index = basis.medical

    def claims(sex: Ints, age: Ints, alive: Floats) -> Floats:
        yearly = costs.at(sex[:, None], age[:, None] + _YEARS) * index[PAST:]
        return np.repeat(yearly, 3, axis=1) * alive[:, _HALVES]

    paid = claims(lives.sex, lives.age, member)
    if form.conyuge:
        covered = form.conyuge * lives.married[:, None] * begins
        paid += covered * claims(1 - lives.sex, lives.spouse_age, _spouse(lives, basis))
    return paid


def _spouse(lives: Lives, basis: Basis) -> Floats:
    return _survival(basis, "mortalidad_pensionados", 1 - lives.sex, lives.spouse_age, lives.exit)


def _survival(basis: Basis, mortality: str, sex: Ints, age: Ints, since: Ints, survivors: bool = False) -> Floats:
    """The chance of being alive in each half year, for someone alive in half year `since`."""
    ages, row = np.unique(age, return_inverse=True)
    yearly = np.stack([table.survival(ages, HORIZON, basis.first_year) for table in basis.lives(mortality, survivors)])
    halves = np.arange(2 * HORIZON + 1)
    alive = ((yearly[..., halves // 2] + yearly[..., (halves + 1) // 2]) / 2)[sex, row]
    known = np.take_along_axis(alive, since[:, None], axis=1)
    return np.divide(alive, known, out=np.zeros_like(alive), where=known > 0)


def _weights(form: Payment, start: Ints, end: Ints) -> Floats:
    """The part of a year's amount that falls in each slot, for payments between two half years."""
    limits = tuple(np.clip(limit, 0, 2 * HORIZON) for limit in (start, end))
    spans, row = np.unique(np.ravel_multi_index(limits, _SPANS), return_inverse=True)
    first, last = (np.clip(limit[:, None] - 2 * _YEARS, 0, 2)[..., None] for limit in np.unravel_index(spans, _SPANS))
    half = np.maximum(last - first, 0) / 4
    early = (half if form.frecuencia == "anual" else (half > 0) / 24) * (-1 if form.vencida else 1)
    points = np.arange(3)
    weights: Floats = ((first == points) * (half + early) + (last == points) * (half - early)).reshape(-1, 3 * HORIZON)
    return weights[row.ravel()]
