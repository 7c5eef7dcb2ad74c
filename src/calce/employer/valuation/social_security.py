"""The IMSS pension of a census under a valuation's assumptions, for plans that deduct it."""

import numpy as np

from calce.core.arrays import Floats
from calce.employer.valuation.assumption_arrays import PAST, Basis
from calce.employer.valuation.census import Census
from calce.employer.valuation.pay_paths import PayPaths
from calce.imss import career, ley97
from calce.rules.udi import published_udi


def careers(
    people: Census, basis: Basis, years: int, frozen: float | None = None
) -> tuple[career.Workers, career.Paths]:
    """What `calce.imss.career` needs for `years` years. Pay, wages and prices stop `frozen` years from today."""
    year = PAST + np.minimum(np.arange(years), years if frozen is None else int(np.ceil(frozen)) - 1)
    daily = people.salario_imss / (12 * basis.rules.number("lft_dias_mes"))
    married = np.where(np.isnan(people.conyuge), basis.terms.proporcion_casados >= 0.5, people.conyuge > 0)
    workers = career.Workers(
        edad=people.edad.astype(np.float64),
        hombre=people.sexo == 0,
        alta=people.alta_imss,
        semanas=people.semanas_imss,
        saldo_afore=people.saldo_afore,
        conyuge=married,
        hijos=people.hijos,
        salario=daily[:, None] * PayPaths(people, basis).level(year),
    )
    udi = basis.udi or published_udi(basis.rules.edition)
    paths = career.Paths(
        day=basis.day,
        salario_minimo=basis.wages[0, year],
        uma=basis.uma[year],
        udi=udi.on(basis.day) * basis.prices[year],
        precios_garantizada=ley97.guarantee_prices(basis.day, udi, basis.rules),
    )
    return workers, paths


def pension_at(people: Census, basis: Basis, times: Floats, frozen: float | None, of_age: bool = False) -> Floats:
    """The better monthly pension on leaving at each of `times`, and 0 where there is none. The past counts as today."""
    year, fraction = np.divmod(np.maximum(times, 0), 1)
    workers, paths = careers(people, basis, int(year.max()) + 2, frozen)
    pensions = np.empty((len(people), len(times)))
    for part in np.unique(fraction):
        columns = fraction == part
        projected = career.project(workers, paths, basis.rules, float(part), of_age).pension_mensual
        pensions[:, columns] = projected[:, year[columns].astype(np.int64)]
    return pensions
