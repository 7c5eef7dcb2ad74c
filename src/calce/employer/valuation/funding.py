"""Funding: liabilities and normal costs by the classical cost methods, and the amortisation of what is unfunded.

Normal costs are due at the start of the year. Every method leaves `vpbt - pasivo` to future normal costs.
"""

from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any, Literal, get_args

import numpy as np
from pydantic import Field, model_validator

from calce.core.arrays import Floats, Ints, distinct, total
from calce.employer.plans.plan import Plan
from calce.employer.plans.value_types import Model, Pesos, Rate
from calce.employer.valuation.assumption_arrays import PAST
from calce.employer.valuation.batch import Batch
from calce.employer.valuation.benefits import Projection, project
from calce.employer.valuation.census import Census
from calce.employer.valuation.exits import Exits, death_rates
from calce.employer.valuation.inactive import in_payment
from calce.employer.valuation.passes import Pass
from calce.employer.valuation.plan_projection import Part, Scheme, parts, plain_parts

Method = Literal[
    "beneficio_acumulado",
    "beneficio_prorrateado_pesos",
    "beneficio_prorrateado_salario",
    "costo_prorrateado_pesos",
    "costo_prorrateado_salario",
]
METHODS: tuple[Method, ...] = get_args(Method)
Pattern = Literal["lineal", "nivelada", "salario"]
PATTERNS: tuple[Pattern, ...] = get_args(Pattern)
_ACCRUED, _BY_SERVICE, _BY_PAY, _LEVEL, _LEVEL_PERCENT = range(5)


class Deduction(Model):
    """`anios` are those left of the spread of past service, and `valores_gubernamentales` pesos of the fund."""

    anios: Annotated[int, Field(ge=1, le=100)] | None = None
    valores_gubernamentales: Pesos | None = None

    @model_validator(mode="before")
    @classmethod
    def _switched_on(cls, raw: Any) -> Any:
        return {} if raw is True else raw


class FundingPolicy(Model):
    """The method whose unfunded liability is amortised, over `anios`. `tasa` defaults to the discount rate."""

    metodo: Method = "beneficio_prorrateado_pesos"
    agregado: bool = False
    anios: Annotated[int, Field(ge=1, le=100)] = 15
    tasa: Rate | None = None
    deducible: Deduction | None = None


@dataclass(frozen=True)
class Cost:
    pasivo: float
    costo_normal: float


@dataclass(frozen=True, eq=False)
class Funding:
    """Arrays are by person, or by method and person. `terminacion` is the liability if the plan ended today.

    Each method spreads a value, `spread`, over `units` (pesos of benefit, years or pay), of which `units_now` fall in
    the coming year and `units_left` from today on.
    """

    vpbt: Floats
    terminacion: Floats
    pasivo: Floats
    costo_normal: Floats
    spread: Floats
    units: Floats
    units_now: Floats
    units_left: Floats

    @classmethod
    def empty(cls, people: int) -> "Funding":
        return cls(np.zeros(people), np.zeros(people), *(np.zeros((len(METHODS), people)) for _ in range(6)))

    def individual(self, method: Method) -> Cost:
        index = METHODS.index(method)
        return Cost(total(self.pasivo[index]), total(self.costo_normal[index]))

    def aggregate(self, method: Method) -> Cost:
        """The same method with one cost per unit for the whole group."""
        index = METHODS.index(method)
        units = float(self.units[index].sum())
        per_unit = float(self.spread[index].sum()) / units if units else 0.0
        future = per_unit * float(self.units_left[index].sum())
        return Cost(total(self.vpbt) - future, per_unit * float(self.units_now[index].sum()))

    @property
    def payroll(self) -> float:
        """The coming year's base pay of those who start it in service."""
        return total(self.units_now[_LEVEL_PERCENT])

    @property
    def future_pay(self) -> float:
        """The value today of their pay until they leave."""
        return total(self.units_left[_LEVEL_PERCENT])

    def supplement(self, method: Method, assets: float) -> float:
        """The year's supplemental cost: each person's unfunded liability, paid as that person's normal costs are.

        The fund goes first to those with no normal cost left, whose shortfall is due at once, and then by liability.
        """
        index = METHODS.index(method)
        owed, now, left = self.pasivo[index], self.costo_normal[index], self.vpbt - self.pasivo[index]
        if index >= _LEVEL:
            now, left = self.units_now[index], self.units_left[index]
        working = left >= 0.005
        shortfall, of_working = float(owed[~working].sum()) - assets, float(owed[working].sum())
        if shortfall < 0 and not of_working:
            return 0.0
        unfunded = owed[working] * (1 + shortfall / of_working if shortfall < 0 else 1)
        return total(max(shortfall, 0) + (unfunded * now[working] / left[working]).sum())

    def aggregate_supplement(self, method: Method, assets: float) -> float:
        """The same for the group, over its units still to come."""
        index = METHODS.index(method)
        left = float(self.units_left[index].sum())
        share = float(self.units_now[index].sum()) / left if left else 1.0
        return total((self.aggregate(method).pasivo - assets) * share)

    def without_liability(self, assets: float) -> Cost:
        """The aggregate method proper: all that the fund lacks is spread over future pay."""
        future_pay = float(self.units_left[_LEVEL_PERCENT].sum())
        share = float(self.units_now[_LEVEL_PERCENT].sum()) / future_pay if future_pay else 1.0
        return Cost(assets, (total(self.vpbt) - assets) * share)


def fund(scheme: Scheme, rate: float) -> Funding:
    return funding(scheme, rate).result


def funding(scheme: Scheme, rate: float) -> Pass[Funding]:
    result = Funding.empty(len(scheme.people))

    def keep(span: slice, own: Funding) -> None:
        for name, values in vars(own).items():
            getattr(result, name)[..., span] = values

    def finish() -> Funding:
        scheme.put_in_rows(*vars(result).values())
        for paid in in_payment(scheme, rate):
            result.vpbt[paid.rows] += paid.values
            result.terminacion[paid.rows] += paid.values
            result.pasivo[:, paid.rows] += paid.values
        return result

    return Pass(scheme, partial(_fund_batch, scheme.plan, rate), keep, finish)


def share_of(cost: float, pay: float) -> float | None:
    return round(cost / pay, 6) if pay else None


def amortisation(unfunded: float, pattern: Pattern, rate: float, growth: Floats) -> tuple[Floats, Floats]:
    """The balance and the payment at the start of each year of `growth`, which is that of pay."""
    years, year, v = len(growth), np.arange(len(growth)), 1 / (1 + rate)
    if pattern == "lineal":
        balances = unfunded * (1 - year / years)
        return balances, unfunded / years + (1 - v) * (balances - unfunded / years)
    shape = np.cumprod(1 + growth * (pattern == "salario"))
    payments = unfunded * shape / (shape * v**year).sum()
    return np.cumsum((payments * v**year)[::-1])[::-1] / v**year, payments


def _fund_batch(plan: Plan, rate: float, batch: Batch) -> Funding:
    result = Funding.empty(len(batch.people))
    _benefit_methods(result, plan, batch, rate)
    _benefit_units(result, plan.with_open_factors(), batch, rate)
    _cost_methods(result, plan.with_open_factors(), batch, rate)
    return result


def _shares(projection: Projection, years: int) -> tuple[Floats, Floats]:
    """Service until `years` from today and its pay, as shares of those until the exit."""
    scene, earned = projection.scene, projection.earned(years)
    of_service = _ratio(earned, scene.service)
    if scene.basis.pay_growth is None:
        return of_service, of_service
    today = scene.people.antiguedad[:, None]
    hired = scene.pay.until(-today)
    # Only the exits that come before `years` have less service than the last.
    early = min(int(np.searchsorted(scene.time[0], years)), earned.shape[1] - 1)
    part = (scene.pay.until(earned[:, : early + 1] - today) - hired)[:, np.minimum(np.arange(earned.shape[1]), early)]
    return of_service, _ratio(part, scene.pay.until(scene.time) - hired)


def _ratio(part: Floats, whole: Floats, empty: float = 1.0) -> Floats:
    with np.errstate(all="ignore"):
        ratios = np.divide(part, whole, order="C")
    if not whole.min(initial=1) > 0:
        np.copyto(ratios, empty, where=~(whole > 0))
    return ratios


def _benefit_methods(result: Funding, plan: Plan, batch: Batch, rate: float) -> None:
    def liabilities(part: Part, years: int) -> Floats:
        projection = part.projection
        shares = batch.shared(("shares", projection.scene.slots.tobytes(), years), lambda: _shares(projection, years))
        amounts = (projection.accrued(years, frozen=years), *(projection.amount * share for share in shares))
        return np.stack([*map(part.expected, amounts)])

    for part in plain_parts(plan, batch, rate):
        result.vpbt[:] += part.expected(part.projection.amount)
        now, later = liabilities(part, 0), liabilities(part, 1)
        result.pasivo[:_LEVEL] += now
        result.costo_normal[:_LEVEL] += later - now


def _benefit_units(result: Funding, plan: Plan, batch: Batch, rate: float) -> None:
    """What the aggregate forms and the termination liability need: each person at the last retirement age."""
    people, basis = batch.people, batch.basis
    left = np.maximum(basis.terms.edad_retiro - people.edad, 0)
    years, column = distinct(left)
    live = column[:, None] == np.arange(len(years))
    retirement = [name for name, benefit in plan.beneficios.items() if "retiro" in benefit.causas]
    benefit_units = np.zeros((3, len(people)))
    for name in retirement:
        projection = project(plan, name, "retiro", people, basis, rate, 3 * years, live, batch)
        amounts = (projection.accrued(0, frozen=0), projection.accrued(1, frozen=1), projection.amount)
        benefit_units += [(amount * projection.unit_value)[live] for amount in amounts]
    survives, service, pay = batch.shared("to retirement", lambda: _to_retirement(batch, left))
    result.terminacion[:] = benefit_units[0] * survives * (1 + rate) ** -left.astype(np.float64)
    for index, (today, next_year, whole) in enumerate((benefit_units if retirement else service, service, pay)):
        result.spread[index], result.units[index] = result.vpbt, whole
        result.units_now[index], result.units_left[index] = next_year - today, whole - today


def _to_retirement(batch: Batch, left: Ints) -> tuple[Floats, Floats, Floats]:
    """The chance of living the years `left`. Then the service and its pay by today, by next year and by their end."""
    people, basis = batch.people, batch.basis
    ahead, served = np.arange(left.max()), people.antiguedad.astype(np.int64)[:, None]
    deaths = death_rates(basis, people.sexo[:, None], people.edad[:, None] + ahead, served + ahead, ahead)
    pay = service = people.antiguedad + np.stack([0 * left, np.minimum(left, 1), left])
    if basis.pay_growth is not None:
        pay = (batch.pay.until((service - people.antiguedad).T) - batch.pay.until(-people.antiguedad[:, None])).T
    return (1 - deaths * (ahead < left[:, None])).prod(axis=1), service, pay * _yearly_pay(people)


def _yearly_pay(people: Census) -> Floats:
    return np.nan_to_num(np.where(np.isnan(people.salario), people.integrado, people.salario))


def _cost_methods(result: Funding, plan: Plan, batch: Batch, rate: float) -> None:
    """The value at hire, spread over the whole career. All is valued today, which the ratios do not notice."""
    people, at_hire = batch.people, np.zeros(len(batch.people))
    for part in parts(plan, batch, rate, batch.since_hire):
        at_hire += part.expected(part.projection.amount)
    # Back to the day of hire, where the aggregate forms add people up.
    back = (1 + rate) ** -np.floor(people.antiguedad + 0.5)
    for index in (_LEVEL, _LEVEL_PERCENT):
        career, now, left = batch.shared(
            ("worked", rate, index), partial(_worked, batch, rate, index == _LEVEL_PERCENT)
        )
        per_unit = _ratio(at_hire, career, empty=0.0)
        result.pasivo[index], result.costo_normal[index] = result.vpbt - per_unit * left, per_unit * now
        size = _yearly_pay(people) if index == _LEVEL_PERCENT else 1.0
        result.spread[index], result.units[index] = at_hire * back, career * back * size
        result.units_now[index], result.units_left[index] = now * size, left * size


def _worked(batch: Batch, rate: float, by_pay: bool) -> tuple[Floats, Floats, Floats]:
    """The value today of the years worked, or of their pay: since hire, in the coming year, and from today on."""

    def by_year(leaving: Exits) -> Floats:
        units: Floats = leaving.staying[leaving.row] * (1 + rate) ** -leaving.years.astype(np.float64)
        return units * batch.pay.level(PAST + leaving.years) if by_pay and batch.basis.pay_growth is not None else units

    future = by_year(batch.leaving)
    return by_year(batch.since_hire).sum(axis=1), future[:, 0], future.sum(axis=1)
