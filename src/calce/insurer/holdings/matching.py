"""Cash in against cash out, and how the worth of each side answers to interest rates."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from calce.core.arrays import Floats, total
from calce.core.mapper import Mapper
from calce.core.messages import Message
from calce.core.trace import Figure, Term, computed, given, named, pesos
from calce.insurer.holdings.bonds import DAYS_A_YEAR
from calce.insurer.holdings.cash_flows import CashFlows
from calce.insurer.holdings.portfolio import Portfolio
from calce.insurer.valuation.assumptions import Assumptions
from calce.insurer.valuation.policy_reserves import Valuation, value_book

# Twelve payments in advance fall, on average, this far into their year.
_MEAN_MONTH = 11 / 24


@dataclass(frozen=True)
class Side:
    """The holdings or the reserves as a whole."""

    value: Figure
    rate: Figure
    duration: Figure
    modified: Figure
    convexity: Figure

    @property
    def figures(self) -> list[Figure]:
        return [self.value, self.rate, self.duration, self.modified, self.convexity]


def expected_cash(valuation: Valuation, assumptions: Assumptions, udi: float, mapper: Mapper) -> Floats:
    """What the book is expected to pay from k to k + 1, additional benefits included: S_k at no interest."""
    book = valuation.book
    free = book.with_terms(rate=np.zeros(len(book)), basis=book.policies.basis)
    run_off = value_book(free, assumptions, valuation.day, udi, mapper).run_off
    return (run_off.flow + run_off.additional_flow)[: max(1, run_off.years)]


def asset_side(portfolio: Portfolio, conversion: Callable[[bool], Figure]) -> Side:
    """Each holding at its own yield, weighted by its amount. `conversion` is what made flows real, in UDI or not."""
    own, amount = list(_holdings(portfolio, conversion)), portfolio.amount
    summed = Message("cartera.traza_suma_de_instrumentos")
    value = computed("valor_activo", total(amount), summed, [each.value for each in own])

    def mean(name: str, parts: list[Figure]) -> Figure:
        found = float(np.average([part.value for part in parts], weights=amount)) if amount.any() else 0.0
        return computed(name, found, Message("cartera.traza_promedio_por_monto"), [*parts, value])

    return Side(
        value,
        mean("tasa_activo", [each.rate for each in own]),
        mean("duracion_activo", [each.duration for each in own]),
        mean("duracion_modificada_activo", [each.modified for each in own]),
        mean("convexidad_activo", [each.convexity for each in own]),
    )


def liability_side(cash: Floats, reserved: Term, assumptions: Assumptions) -> Side:
    """The expected payments, at the one rate at which they are worth the reserves."""
    reserves = pesos("valor_pasivo", reserved)
    years = np.arange(len(cash)) + (0.0 if assumptions.timing == "anual" else _MEAN_MONTH)
    flows = CashFlows(1, np.zeros(len(cash), dtype=np.int64), years * DAYS_A_YEAR, cash)
    own = flows.yields(np.array([reserves.value]))
    paid = given("pagos_esperados", total(cash), "calce_flujos.pasivos")
    rate = computed("tasa_pasivo", own[0], Message("cartera.traza_tasa"), [paid, reserves])
    duration = computed("duracion_pasivo", flows.duration(own)[0], Message("cartera.traza_duracion"), [paid, rate])
    convexity = computed(
        "convexidad_pasivo", flows.convexity(own)[0], Message("cartera.traza_convexidad"), [paid, rate]
    )
    return Side(reserves, rate, duration, named("duracion_modificada_pasivo", duration / (1 + rate)), convexity)


def _holdings(portfolio: Portfolio, conversion: Callable[[bool], Figure]) -> Iterator[Side]:
    flows = portfolio.cash_flows()
    durations, convexities = flows.duration(portfolio.rate), flows.convexity(portfolio.rate)
    real_by = cache(conversion)
    sums, scheduled = flows.worth(np.zeros(flows.size)), portfolio.scheduled
    for index, name in enumerate(portfolio.name):
        value = given(f"valor_instrumento[{name}]", portfolio.amount[index], "inversiones")
        due, own = f"flujos_instrumento[{name}]", f"tasa_instrumento[{name}]"
        if scheduled[index]:
            real = real_by(bool(portfolio.in_udi[index]))
            paid = computed(due, total(sums[index]), Message("cartera.traza_flujos"), [real], "flujos_activo")
            rate = computed(own, portfolio.rate[index], Message("cartera.traza_tasa"), [paid, value])
        else:
            rate = given(own, portfolio.rate[index], "inversiones")
            paid = computed(due, total(sums[index]), Message("cartera.traza_un_flujo"), [value, rate], "flujos_activo")
        duration, convexity = (
            computed(f"{measure}_instrumento[{name}]", values[index], method, [paid, rate])
            for measure, values, method in (
                ("duracion", durations, Message("cartera.traza_duracion")),
                ("convexidad", convexities, Message("cartera.traza_convexidad")),
            )
        )
        yield Side(
            value, rate, duration, named(f"duracion_modificada_instrumento[{name}]", duration / (1 + rate)), convexity
        )
