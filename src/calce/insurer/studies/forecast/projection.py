"""A scenario from the close to its last year, and what must hold of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from calce.core.arrays import centavos
from calce.core.mapper import Mapper
from calce.core.messages import Message
from calce.core.trace import given
from calce.insurer.closing.ledger import Figures
from calce.insurer.studies.forecast.capital import required
from calce.insurer.studies.forecast.column import Column
from calce.insurer.studies.forecast.holdings import Held
from calce.insurer.studies.forecast.liabilities import Liabilities
from calce.insurer.studies.forecast.plan import Scenario
from calce.insurer.studies.forecast.start import Start
from calce.insurer.studies.forecast.year import State, next_year

# The close rounds each leg of each policy to the centavo, and the forecast does not.
_A_POLICY, _A_CLOSE = 0.015, 0.1


@dataclass(frozen=True, eq=False)
class Outcome:
    """`years` start with the close."""

    scenario: Scenario
    years: Sequence[Column]

    def course(self, name: str) -> list[float]:
        return [year[name].value for year in self.years if name in year]


def project(start: Start, mapper: Mapper, scenario: Scenario) -> Outcome:
    liabilities = Liabilities(start.run_offs, start.groups, start.mixes, scenario, mapper)
    close, portfolio = Column(0), start.quarter.portfolio
    close.take(start.close.figures.values())
    close.projected(
        "pagos_por_venir", _unshocked(start, mapper).position(0).cash[0], Message("pronostico.traza_valuacion")
    )
    start, states = replace(start, close=close), [State(close, Held(portfolio, np.zeros(len(portfolio.amount))))]
    for year in range(1, len(scenario.years) + 1):
        states.append(next_year(start, scenario, states[-1], liabilities.business(year), liabilities.position(year)))
    return Outcome(scenario, [state.figures for state in states])


def is_the_close(start: Start, close: str, published: Figures, mapper: Mapper) -> tuple[bool, Message]:
    """Whether the groups, valued and charged as those of any later year, give the `published` figures."""
    position = _unshocked(start, mapper).position(0)
    reserves = [given(name, value, "") for name, value in zip(("rmp", "rrc"), position.booked.sum(axis=0), strict=True)]
    known = {**published, **{figure.name: figure for figure in reserves}}
    found = {**required(start.rules, start.quarter, known, position), **{each.name: each for each in reserves}}
    allowed = _A_CLOSE + _A_POLICY * sum(len(group.book) for group in start.groups)
    shared = [name for name in start.rules.results if name in found and name in published]
    if apart := [name for name in shared if abs(found[name].value - published[name].value) > allowed]:
        return False, Message("pronostico.no_parte_del_cierre", nombres=apart, cierre=close)
    return True, Message("pronostico.parte_del_cierre", cierre=close)


def funds_reconcile(rows: Mapping[str, Sequence[Mapping[str, float]]]) -> tuple[bool, Message]:
    """`rows` has each scenario's figures by year."""
    for scenario, years in rows.items():
        for number, (before, now) in enumerate(pairwise(years), 1):
            change = now["capital_garantia"] - before["capital_garantia"]
            if centavos(gap := change - now["resultado_neto"] + now["dividendos"] - now["aportaciones"]):
                return False, Message("pronostico.fondos_no_concilian", escenario=scenario, anio=number, diferencia=gap)
    return True, Message("pronostico.fondos_concilian", n=len(rows))


def _unshocked(start: Start, mapper: Mapper) -> Liabilities:
    return Liabilities(start.run_offs, start.groups, {}, Scenario("", "", ()), mapper)
