"""What a plan is worth to each person at each exit, in a form that can be added up and compared."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property, reduce

import numpy as np

from calce.core.arrays import Flags, Floats, Ints
from calce.employer.plans.plan import CAUSES, Account, Attribution, Benefit, Cause, Payment, Plan
from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.benefits import Projection, project
from calce.employer.valuation.census import Census
from calce.employer.valuation.exit_grid import Scene
from calce.employer.valuation.exits import time_of
from calce.employer.valuation.pay import PayView
from calce.employer.valuation.plan_projection import Scheme

_BALANCE = "saldo"
_NO_PLAN = Plan.model_construct(beneficios={})


@dataclass(frozen=True, eq=False)
class Occasion:
    """`people` leaving by `cause` at `slots`. `years` are the times from today at which past service is wanted."""

    people: Census
    basis: Basis
    rate: float
    cause: Cause
    slots: Ints
    live: Flags
    years: Sequence[int] = ()

    @classmethod
    def retiring(cls, people: Census, basis: Basis, rate: float, age: int) -> "Occasion":
        """Everyone retires at `age`, or today if older. Each person has one live cell."""
        years, column = np.unique(np.maximum(age - people.edad, 0), return_inverse=True)
        return cls(people, basis, rate, "retiro", 3 * years, column[:, None] == np.arange(len(years)))

    @cached_property
    def time(self) -> Floats:
        return time_of(self.slots)[None, :]

    @property
    def pay_level(self) -> Floats:
        """Pay at each exit, for 1 in the census."""
        return PayView(self.scene()).pay_level

    def scene(self, plan: Plan = _NO_PLAN) -> Scene:
        return Scene(plan, self.people, self.basis, self.rate, self.slots, self.live)

    def projections(self, plan: Plan) -> list[Projection]:
        return [
            project(plan, name, self.cause, self.people, self.basis, self.rate, self.slots, self.live)
            for name, benefit in plan.beneficios.items()
            if self.cause in benefit.causas
        ]

    def each_year(self, earned: Callable[[int], Floats]) -> Floats:
        layers = np.zeros((len(self.years), *self.live.shape))
        for layer, year in zip(layers, self.years, strict=True):
            layer[:] = earned(year)
        return layers

    def served(self, year: int) -> Floats:
        """The share of the service from today to each exit that has been given after `year` years."""
        share: Floats = np.minimum(np.divide(year, self.time, out=np.ones_like(self.time), where=self.time > 0), 1)
        return share


@dataclass(frozen=True, eq=False)
class Worth:
    """People by exits. `value` is a lump sum at the exit, net of what the employee pays in from today.

    `pension` is the yearly amount of life pensions, and `capital` the value of all other cash, both gross.
    `past` is the part of `value` earned by each of the occasion's years, and `funded` the part of that which lies
    in defined-contribution accounts, and so is no obligation of the employer's.
    """

    value: Floats
    pension: Floats
    capital: Floats
    past: Floats
    funded: Floats

    @classmethod
    def lump_sum(cls, value: Floats, past: Floats) -> "Worth":
        return cls(value, np.zeros_like(value), value, past, np.zeros_like(past))

    @classmethod
    def of(cls, projection: Projection, amount: Floats, past: Floats) -> "Worth":
        """`amount` and `past` are in the benefit's own unit."""
        form = projection.benefit.pago
        whole = cls.lump_sum(amount * projection.unit_value, past * projection.unit_value)
        if form.forma == "gastos_medicos":
            return replace(whole, capital=np.zeros_like(amount))
        at_once = _starts_at_once(form, projection.scene.age)
        return replace(whole, pension=amount * at_once, capital=whole.capital * ~at_once)

    @classmethod
    def total(cls, at: Occasion, parts: Iterable["Worth"]) -> "Worth":
        every = list(parts) or [cls.lump_sum(np.zeros(at.live.shape), np.zeros((len(at.years), *at.live.shape)))]
        return reduce(lambda summed, part: summed.merged(part, np.add), every)

    def merged(self, other: "Worth", how: Callable[[Floats, Floats], Floats]) -> "Worth":
        return Worth(*(how(getattr(self, each.name), getattr(other, each.name)) for each in fields(self)))

    def unless(self, condition: Flags, other: "Worth") -> "Worth":
        if not condition.any():
            return self
        return self.merged(other, lambda own, others: np.where(condition, others, own))


def _starts_at_once(form: Payment, age: Floats) -> Flags:
    """Whether `form` is a pension for life from the day of leaving."""
    for_life = form.forma in ("vitalicia", "contingente", "conjunta") and not (form.plazo or form.hasta_edad)
    return (age >= (form.desde_edad or 0)) & (for_life and not form.espera)


def plan_worth(plan: Plan, at: Occasion, projections: Sequence[Projection]) -> Worth:
    """All the benefits of `plan`, whose `projections` on this occasion are given."""
    funded = plan.tipo == "contribucion_definida"
    whole = Worth.total(
        at,
        (
            Worth.of(each, each.amount, at.each_year(each.accrued if funded else each.attributed))
            for each in projections
        ),
    )
    if projections and (paid_in := employee_accounts(plan)):
        (own,) = at.projections(paying_out(plan, paid_in))
        whole = replace(
            whole,
            value=np.maximum(whole.value - own.amount, 0),
            past=np.maximum(whole.past - at.each_year(own.accrued), 0),
        )
    return replace(whole, funded=whole.past) if funded else whole


def scheme_worth(scheme: Scheme, at: Occasion) -> Worth:
    with scheme.naming_file():
        return plan_worth(scheme.plan, at, at.projections(scheme.plan))


def employee_accounts(plan: Plan) -> dict[str, Account]:
    """The accounts that the employee pays into, holding only those payments from today on."""
    emptied = {"saldo_inicial": "0", "aportacion": "0", "desde_ingreso": False}
    return {
        name: each.model_copy(update=emptied) for name, each in plan.cuentas.items() if each.aportacion_empleado != "0"
    }


def paying_out(plan: Plan, accounts: dict[str, Account]) -> Plan:
    """A plan that pays the balances of `accounts` on any exit, with the definitions and tables of `plan`."""
    benefit = Benefit(causas=CAUSES, formula=" + ".join(accounts), atribucion=Attribution(metodo="formula"))
    return plan.model_copy(update={"cuentas": plan.cuentas | accounts, "beneficios": {_BALANCE: benefit}})


def yearly_income(worth: Worth, at: Occasion) -> Floats:
    """Life pensions at their amount, and other cash as the level life annuity that it buys, by person."""
    scene = at.scene()
    bought = worth.capital[at.live] / scene.worth(scene.pension_form, at.rate)[at.live]
    income: Floats = worth.pension[at.live] + bought
    return income
