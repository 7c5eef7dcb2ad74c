"""When and why people leave service.

Time is counted in slots, three to a projection year: its start, its middle and its end. The end of one year
and the start of the next are the same moment, but a payment in each belongs to a different year.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from calce.actuarial.decrements import AGES, competing
from calce.actuarial.tables import survival_from
from calce.core.arrays import Floats, Ints
from calce.employer.plans.plan import CAUSES
from calce.employer.valuation.assumption_arrays import HORIZON, Basis
from calce.employer.valuation.census import Census

POINTS = {"inicio": 0, "mitad": 1, "fin": 2}
RETIREMENT = CAUSES.index("retiro")


def time_of(slots: ArrayLike) -> Floats:
    year, point = np.divmod(np.asarray(slots), 3)
    times: Floats = year + point / 2
    return times


SLOT_TIMES = time_of(np.arange(3 * HORIZON))


@dataclass(frozen=True, eq=False)
class Exits:
    """People with the same rates share a row, which `row` gives.

    `by_row` is the chance of leaving by cause, row and slot; `staying` that of working in each of `years`.
    """

    slots: Ints
    years: Ints
    row: Ints
    by_row: Floats
    staying: Floats

    def probability(self, causes: list[int], columns: Ints | slice = slice(None)) -> Floats:
        """By cause, person and slot."""
        return np.ascontiguousarray(self.by_row[causes][:, :, columns]).take(self.row, axis=1)


def exits(people: Census, basis: Basis, years_ago: Ints | None = None) -> Exits:
    """The exits of `people` from today on or, with `years_ago`, as they were expected then."""
    terms = basis.terms
    start = np.zeros_like(people.edad) if years_ago is None else -years_ago
    longest = max(table.values.shape[2] for table in (*basis.decrements.values(), basis.mortality["mortalidad"])) - 1
    served = np.minimum(np.floor(people.antiguedad + 1e-9).astype(np.int64) + start, longest)
    keys = np.ravel_multi_index((people.sexo, people.edad, -start, served + 1), (2, AGES, AGES, AGES + 1))
    _, sample, row = np.unique(keys, return_index=True, return_inverse=True)
    sex, age, first, service = (values[sample, None] for values in (people.sexo, people.edad, start, served))

    years = np.arange(int(start.min()), max(terms.edad_retiro - int(age.min()), 0) + 1)
    attained, service, begun = age + years, service + years - first, years >= first
    during = _probabilities(basis, sex, attained, service, years) * begun
    exact = _rate(basis, "retiro_exacto", sex, attained, service) * begun
    # Someone past the last retirement age retires today, not in the past.
    exact = np.where((attained >= terms.edad_retiro) & (years >= 0), 1.0, np.minimum(exact, 1))
    present = survival_from(1 - (1 - exact) * np.maximum(1 - during.sum(axis=0), 0))[:, :-1] * begun
    staying = present * (1 - exact)

    by_slot = np.zeros((*during.shape, 3))
    by_slot[..., POINTS[terms.momento_salidas]] = during * staying
    by_slot[RETIREMENT, ..., 0] += present * exact
    by_slot = by_slot.reshape(len(CAUSES), len(sample), -1)
    used = np.flatnonzero(by_slot.any(axis=(0, 1)))
    return Exits(used + 3 * years[0], years, row, by_slot[:, :, used], staying)


def _rate(basis: Basis, name: str, sex: Ints, age: Ints, service: Ints) -> Floats:
    table = basis.decrements.get(name)
    return table.at(sex, age, service) if table else np.zeros(age.shape)


def death_rates(basis: Basis, sex: Ints, age: Ints, service: Ints, years: Ints) -> Floats:
    """Of those in service, who have `age` and `service` in the projection `years`."""
    rates = basis.mortality["mortalidad"].at(sex, age, service)
    if (base := basis.terms.anio_base_mejora) is not None:
        rates = rates * (1 - basis.improvement.at(sex, age)) ** (basis.first_year + years - base)
    return np.minimum(rates, 1)


def _probabilities(basis: Basis, sex: Ints, age: Ints, service: Ints, years: Ints) -> Floats:
    """The chance of leaving within each year, by cause, for someone who starts it."""
    death = death_rates(basis, sex, age, service, years)
    names = ("invalidez", "renuncia", "despido", "retiro", "rotacion")
    rates = np.minimum(np.stack([death, *(_rate(basis, name, sex, age, service) for name in names)]), 1)
    chances = competing(rates) if basis.terms.tipo_decrementos == "tasas" else rates / np.maximum(rates.sum(axis=0), 1)
    # Turnover competes as one cause, and is split afterwards.
    dismissed = chances[-1] * np.minimum(_rate(basis, "proporcion_despido", sex, age, service), 1)
    chances[CAUSES.index("despido")] += dismissed
    chances[CAUSES.index("renuncia")] += chances[-1] - dismissed
    return chances[:-1]
