"""What a plan's accounts start from, what happens in the period, and what they carry to the next."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from typing import Literal

import numpy as np

from calce.core.arrays import rounded
from calce.core.errors import InputRefused, refusal
from calce.core.messages import Message
from calce.core.periods import Period, month_end
from calce.core.trace import Figure, Number, given, named, pesos
from calce.employer.ledger.settings import STANDARDS, PlanAccounts, Policy, Standard, Taxes
from calce.employer.plans.plan import Category
from calce.employer.valuation.census import years_between

NO_CLOSE = Message("traza.ningun_cierre")
THIS_CLOSE = Message("traza.este_cierre")

Kind = Literal["transicion", "servicios_anteriores", "valor_relacionado"]


@dataclass(frozen=True)
class Layer:
    """A deferred balance. `profile` weighs the years of its schedule, of which `elapsed` have gone."""

    kind: Kind
    origin: str
    balance: float
    profile: tuple[float, ...]
    elapsed: float = 0.0

    @classmethod
    def level(cls, kind: Kind, origin: str, balance: float, years: float) -> "Layer":
        whole, part = divmod(max(years, 1.0), 1)
        return cls(kind, origin, balance, (1.0,) * int(whole) + ((round(part, 9),) if part > 1e-9 else ()))

    def share_due(self, years: float) -> float:
        """The share of the balance that the next `years` take."""
        done = np.append(0, np.cumsum(self.profile))
        now, then = np.interp([self.elapsed, self.elapsed + years], np.arange(len(done)), done)
        return float((then - now) / (done[-1] - now)) if done[-1] > now else 1.0

    def less(self, amount: float, years: float = 0.0) -> "Layer":
        return replace(self, balance=float(rounded(self.balance - amount)), elapsed=self.elapsed + years)


@dataclass(frozen=True)
class Balances:
    """A plan at a close. `costo_laboral` is yearly. `limite` is the ceiling last given.

    Between valuations, interest runs on `base_obp` and `base_activos`, and within a year gains and losses are
    amortised at `amortizacion_anual`, so that four quarters add up to the year.

    The two `_ponderado` flows are those that the year was expected to have, each peso times the years on which it
    bears interest. `aportado` and `ahorrado` are what company and employees have paid in so far in an open year.
    `flujos_posteriores` is what the company paid after the measurement date. `compromiso` marks a termination
    plan that is not accrued.
    """

    obp: float = 0.0
    activos: float = 0.0
    perdidas: float = 0.0
    ori: float = 0.0
    efecto_techo: float = 0.0
    pasivo_neto: float = 0.0
    limite: float | None = None
    tasa_descuento: float | None = None
    tasa_rendimiento: float | None = None
    costo_laboral: float | None = None
    vlrp: float | None = None
    base_obp: float | None = None
    base_activos: float | None = None
    amortizacion_anual: float | None = None
    pagos_ponderado: float | None = None
    flujo_fondo_ponderado: float | None = None
    aportado: float | None = None
    ahorrado: float | None = None
    flujos_posteriores: float | None = None
    compromiso: float | None = None
    tasa_isr: float | None = None
    tasa_ptu: float | None = None
    layers: tuple[Layer, ...] = ()


def balance_of(layers: Sequence[Layer], kind: Kind) -> float:
    return float(rounded(sum(layer.balance for layer in layers if layer.kind == kind)))


@dataclass(frozen=True)
class Flow:
    """Pesos paid in the period, and the sum of each payment times the years from it to the close."""

    amount: float = 0.0
    weighted: float = 0.0


@dataclass(frozen=True)
class Movements:
    """`activos` is the fund's fair value at the close, when it is known.

    `later` is what the company paid, into the fund or directly, between the measurement date and the close.
    """

    aportaciones: Flow = Flow()
    pagos_fondo: Flow = Flow()
    pagos_empresa: Flow = Flow()
    activos: float | None = None
    aportaciones_empleados: Flow = Flow()
    later: float = 0.0


@dataclass(frozen=True)
class Measured:
    """A valuation at the close. `cambio_plan` and `cambio_costo` are what a changed plan file did to it.

    `costo_anterior` is the service cost of the year just ended, as the closing census gives it.
    `modificaciones_previas` is the part of `cambio_plan` that earlier quarters have booked, and
    `reducciones_previas` the curtailments that they booked, which may be part of it too.
    `pagos` are the benefits expected in the coming year.
    """

    obp: Figure
    perdida_demografica: Number = 0.0
    perdida_financiera: Number = 0.0
    costo_laboral: float | None = None
    costo_anterior: float | None = None
    vlrp: float | None = None
    cambio_plan: float = 0.0
    cambio_costo: float = 0.0
    modificaciones_previas: float = 0.0
    vested_share: float | None = None
    service_by_year: tuple[float, ...] = ()
    reducciones_previas: float = 0.0
    pagos: Flow | None = None


@dataclass(frozen=True)
class Projection:
    """What carries the last valuation to a year's end that has no census (Guía Actuarial 4, 2.25).

    `growth` is that of pay in the coming year, and `pagos` the benefits that the valuation expected in it.
    """

    valuation: str
    duration: float | None = None
    growth: float = 0.0
    pagos: Flow | None = None


@dataclass(frozen=True)
class PlanPeriod:
    """Everything that one plan's accounts for one period are made from.

    `prior` is None in the plan's first close; it is a `new_plan` if the company has closed before without it.
    The two rates are those at the close. Without `measured`, the obligation is rolled forward.

    The period runs between measurement dates, which fall `lag` months before this close and `prior_lag` before
    the last. The figures in `known` stand in for those that would be read under the same concept, and `opened`
    for the source of the opening balances. A `budget` is a year worked out at its start.
    """

    plan: str
    period: Period
    norma: str
    policy: Policy
    terms: PlanAccounts
    corredor: Figure
    movements: Movements = Movements()
    measured: Measured | None = None
    prior: Balances | None = None
    prior_name: str | Message = NO_CLOSE
    new_plan: bool = False
    tasa_descuento: float | None = None
    tasa_rendimiento: float | None = None
    category: Category = "post_empleo"
    treatment: Literal["contribucion", "compromiso"] | None = None
    expected_flows: bool = True
    projection: Projection | None = None
    taxes: Taxes | None = None
    lag: int = 0
    prior_lag: int = 0
    prior_key: str | None = None
    known: Mapping[str, Figure] = field(default_factory=dict)
    opened: str | Message | None = None
    budget: bool = False

    @property
    def defers_nothing(self) -> bool:
        """Whether the plan's category takes gains, losses and past service to profit under any standard."""
        return self.category == "largo_plazo" or self.treatment == "compromiso"

    @property
    def standard(self) -> Standard:
        standard = STANDARDS[self.norma]
        return replace(standard, defers=False) if self.defers_nothing else standard

    @property
    def immediate(self) -> bool:
        return self.defers_nothing or self.policy.reconocimiento == "inmediato"

    @property
    def measured_on(self) -> date:
        return month_end(self.period.end, -self.lag)

    @property
    def opened_on(self) -> date:
        return month_end(self.period.opening, -self.prior_lag)

    @property
    def years(self) -> float:
        return (self.period.months + self.prior_lag - self.lag) / 12

    @property
    def ends_year(self) -> bool:
        return self.period.end.month == 12

    def name(self, concept: str) -> str:
        return f"{budgeted(concept) if self.budget else concept}.{self.plan}"

    def given(self, concept: str, value: float, source: str | Message) -> Figure:
        return self.known.get(concept) or given(self.name(concept), value, source)

    def carried_from(self, concept: str) -> Message:
        """The source of a figure that was `concept` in the last close, in the form that `calce explain` follows."""
        return Message(
            "traza.cifra_de_cierre", cifra=f"{concept}.{self.prior_key or self.plan}", cierre=self.prior_name
        )

    def pesos(self, concept: str, term: Number, source: str | Message = "") -> Figure:
        return pesos(self.name(concept), term, source or self.standard.title)

    def ratio(self, concept: str, term: Number) -> Figure:
        return named(self.name(concept), term, self.standard.title)

    def refusal(self, key: str, cause: Message) -> InputRefused:
        return refusal(cause, file="cierre.yaml", column=f"planes.{self.plan}.{key}")


def budgeted(concept: str) -> str:
    """A concept's name in the budget. `costo_laboral_siguiente` is the valuation's, before what employees pay in."""
    return "costo_laboral_empresa_siguiente" if concept == "costo_laboral" else f"{concept}_siguiente"


def years_left(day: date | None, end: date) -> float:
    """Years from `day` to `end`. The last day of a month counts as its end, and any other as its start."""
    if day is None:
        return 0.0
    following = day + timedelta(days=1)
    start = following if following.day == 1 else day
    return float(years_between(np.array([start], dtype="datetime64[D]"), end)[0])
