"""Funding: liabilities and normal costs by the classical cost methods, and the amortisation of what is unfunded.

Normal costs are due at the start of the year. Every method leaves `vpbt - pasivo` to future normal costs.
"""

from dataclasses import dataclass
from typing import Annotated, Any, Literal, get_args

import numpy as np
from pydantic import Field, model_validator

from calce.core.arrays import Floats, Ints, total
from calce.employer.plans.value_types import Model, Pesos, Rate
from calce.employer.valuation.assumption_arrays import PAST
from calce.employer.valuation.benefits import project
from calce.employer.valuation.census import Census
from calce.employer.valuation.exit_grid import Scene
from calce.employer.valuation.exits import death_rates, exits
from calce.employer.valuation.inactive import in_payment
from calce.employer.valuation.pay import PayView
from calce.employer.valuation.pay_paths import PayPaths
from calce.employer.valuation.plan_projection import Scheme, parts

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
    count = len(scheme.people)
    by_method = (np.zeros((len(METHODS), count)) for _ in range(6))
    result = Funding(np.zeros(count), np.zeros(count), *by_method)
    with scheme.naming_file():
        for rows, people in scheme.batches():
            _benefit_methods(result, rows, scheme, people, rate)
            _benefit_units(result, rows, scheme, people, rate)
            _cost_methods(result, rows, scheme, people, rate)
        for paid in in_payment(scheme, rate):
            result.vpbt[paid.rows] += paid.values
            result.terminacion[paid.rows] += paid.values
            result.pasivo[:, paid.rows] += paid.values
    return result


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


def _pay_scene(scheme: Scheme, people: Census, slots: Ints) -> Scene:
    return Scene(scheme.plan, people, scheme.basis, 0.0, slots, np.ones((len(people), len(slots)), dtype=np.bool_))


def _pay_share(scheme: Scheme, scene: Scene, earned: Floats) -> Floats:
    """Pay over `earned` years of service, as a share of pay until the exit."""
    if scheme.basis.pay_growth is None:
        return _ratio(earned, scene.service)
    view, today = PayView(scene), scene.people.antiguedad[:, None]
    hired = view.pay_until(-today)
    return _ratio(view.pay_until(earned - today) - hired, view.pay_until(scene.time) - hired)


def _ratio(part: Floats, whole: Floats, empty: float = 1.0) -> Floats:
    ratios = np.full(np.broadcast_shapes(part.shape, whole.shape), empty)
    np.divide(part, whole, out=ratios, where=whole > 0)
    return ratios


def _benefit_methods(result: Funding, rows: Ints, scheme: Scheme, people: Census, rate: float) -> None:
    for part in parts(scheme.plan, people, scheme.basis, rate, exits(people, scheme.basis)):
        projection, scene = part.projection, part.projection.scene
        result.vpbt[rows] += part.expected(projection.amount)
        now, later = (
            np.stack(
                [
                    part.expected(projection.accrued(years, frozen=years)),
                    part.expected(projection.amount * _ratio(projection.earned(years), scene.service)),
                    part.expected(projection.amount * _pay_share(scheme, scene, projection.earned(years))),
                ]
            )
            for years in (0, 1)
        )
        result.pasivo[:_LEVEL, rows] += now
        result.costo_normal[:_LEVEL, rows] += later - now


def _benefit_units(result: Funding, rows: Ints, scheme: Scheme, people: Census, rate: float) -> None:
    """What the aggregate forms and the termination liability need: each person at the last retirement age."""
    plan, basis = scheme.plan.with_open_factors(), scheme.basis
    left = np.maximum(basis.terms.edad_retiro - people.edad, 0)
    years, column = np.unique(left, return_inverse=True)
    live = column[:, None] == np.arange(len(years))
    retirement = [name for name, benefit in plan.beneficios.items() if "retiro" in benefit.causas]
    benefit_units = np.zeros((3, len(people)))
    for name in retirement:
        projection = project(plan, name, "retiro", people, basis, rate, 3 * years, live)
        amounts = (projection.accrued(0, frozen=0), projection.accrued(1, frozen=1), projection.amount)
        benefit_units += [(amount * projection.unit_value)[live] for amount in amounts]
    ahead, served = np.arange(years[-1]), people.antiguedad.astype(np.int64)[:, None]
    deaths = death_rates(basis, people.sexo[:, None], people.edad[:, None] + ahead, served + ahead, ahead)
    survives = (1 - deaths * (ahead < left[:, None])).prod(axis=1)
    result.terminacion[rows] = benefit_units[0] * survives * (1 + rate) ** -left.astype(np.float64)

    service = people.antiguedad + np.stack([0 * left, np.minimum(left, 1), left])
    pay = service
    if basis.pay_growth is not None:
        view = PayView(_pay_scene(scheme, people, 3 * years))
        pay = (view.pay_until((service - people.antiguedad).T) - view.pay_until(-people.antiguedad[:, None])).T
    for index, (today, next_year, whole) in enumerate(
        (benefit_units if retirement else service, service, pay * _yearly_pay(people))
    ):
        result.spread[index, rows], result.units[index, rows] = result.vpbt[rows], whole
        result.units_now[index, rows], result.units_left[index, rows] = next_year - today, whole - today


def _yearly_pay(people: Census) -> Floats:
    return np.nan_to_num(np.where(np.isnan(people.salario), people.integrado, people.salario))


def _cost_methods(result: Funding, rows: Ints, scheme: Scheme, people: Census, rate: float) -> None:
    """The value at hire, spread over the whole career. All is valued today, which the ratios do not notice."""
    basis = scheme.basis
    leaving = exits(people, basis, np.floor(people.antiguedad + 0.5).astype(np.int64))
    at_hire = np.zeros(len(people))
    for part in parts(scheme.plan.with_open_factors(), people, basis, rate, leaving):
        at_hire += part.expected(part.projection.amount)
    ahead = exits(people, basis)
    # Back to the day of hire, where the aggregate forms add people up.
    back = (1 + rate) ** -np.floor(people.antiguedad + 0.5)

    def worked(years: Ints, staying: Floats, by_pay: bool) -> Floats:
        units: Floats = staying * (1 + rate) ** -years.astype(np.float64)
        if by_pay and basis.pay_growth is not None:
            return units * PayPaths(people, basis).level(PAST + years)
        return units

    for index in (_LEVEL, _LEVEL_PERCENT):
        career = worked(leaving.years, leaving.staying[leaving.row], index == _LEVEL_PERCENT).sum(axis=1)
        future = worked(ahead.years, ahead.staying[ahead.row], index == _LEVEL_PERCENT)
        per_unit = _ratio(at_hire, career, empty=0.0)
        result.pasivo[index, rows] = result.vpbt[rows] - per_unit * future.sum(axis=1)
        result.costo_normal[index, rows] = per_unit * future[:, 0]
        size = _yearly_pay(people) if index == _LEVEL_PERCENT else 1.0
        result.spread[index, rows], result.units[index, rows] = at_hire * back, career * back * size
        result.units_now[index, rows], result.units_left[index, rows] = future[:, 0] * size, future.sum(axis=1) * size
