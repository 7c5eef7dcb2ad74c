"""Formulas worked out for many people at many exits. Arrays are people by slots, or broadcast to that."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from calce.actuarial.decrements import AGES, stepped
from calce.core.arrays import Flags, Floats, Ints
from calce.employer.plans.formula import OPERATIONS, Node, parse
from calce.employer.plans.plan import Payment, Plan
from calce.employer.plans.variables import EARNED, EXTRA, FUNCTIONS, PAYS, VARIABLES
from calce.employer.valuation import accounts, social_security
from calce.employer.valuation.assumption_arrays import HORIZON, PAST, YEARS, Basis
from calce.employer.valuation.census import Census
from calce.employer.valuation.exits import SLOT_TIMES, time_of
from calce.employer.valuation.payments import Lives, assumed_spouse_age, stream
from calce.rules.imss import scheduled

_LIFE_ANNUITY = Payment(forma="vitalicia")


@dataclass(frozen=True, eq=False)
class Scene:
    """`people` leaving at each of `slots`, to be paid in `form`. Only the cells in `live` need be right.

    `rate` is the discount rate. `mortality` names the table that the leavers follow afterwards. With a
    `pay_lead` of 1, pay is that of the year that starts at the slot, not of the one that ends.
    """

    plan: Plan
    people: Census
    basis: Basis
    rate: float
    slots: Ints
    live: Flags
    form: Payment = _LIFE_ANNUITY
    mortality: str = "mortalidad_pensionados"
    pay_lead: int = 0
    memory: dict[object, Any] = field(default_factory=dict, init=False)

    @cached_property
    def time(self) -> Floats:
        return time_of(self.slots)[None, :]

    @cached_property
    def age(self) -> Floats:
        return self.people.edad[:, None] + self.time

    @cached_property
    def service(self) -> Floats:
        return np.maximum(self.people.antiguedad[:, None] + self.time, 0)

    @cached_property
    def earned_names(self) -> frozenset[str]:
        direct = EARNED | set(self.plan.cuentas)
        names = self.plan.uses()
        return frozenset(name for name in names if self.plan.reach(frozenset([name])) & direct)

    @property
    def pension_form(self) -> Payment:
        return self.form if self.form.is_pension else _LIFE_ANNUITY

    def view(self, earned: Floats | None = None, frozen: float | None = None) -> "View":
        return View(self, earned, frozen)

    def at(self, slots: Ints) -> "Scene":
        return replace(self, slots=slots, live=np.ones((len(self.people), len(slots)), dtype=np.bool_))

    @cached_property
    def lives(self) -> tuple[Lives, Ints]:
        """The distinct lives among the live cells, and the row of each cell; other cells get row 0."""
        # An exit in the past is priced as the same exit, at the same age, in the coming year.
        past = np.minimum(np.floor(self.time), 0).astype(np.int64)
        age = np.clip(self.people.edad[:, None] + past, 0, AGES - 1)
        half = (2 * (self.time - past)).astype(np.int64)
        shape = (2, AGES, 2 * HORIZON + 1)
        keys = np.ravel_multi_index(np.broadcast_arrays(self.people.sexo[:, None], age, half), shape)
        needed = np.bincount(keys[self.live], minlength=int(np.prod(shape))) > 0
        needed[keys[0, 0]] = True
        sex, ages, since = np.unravel_index(np.flatnonzero(needed), shape)
        married = np.full(len(sex), self.basis.terms.proporcion_casados)
        lives = Lives(sex, ages, since, assumed_spouse_age(sex, ages, self.basis), married, self.mortality)
        return lives, (np.cumsum(needed) - 1)[keys] * self.live

    def stream(self, form: Payment) -> Floats:
        """The payments of 1 a year in `form`, for each of `lives`."""
        key = ("stream", form.model_dump_json())
        if key not in self.memory:
            self.memory[key] = stream(form, self.lives[0], self.basis)
        found: Floats = self.memory[key]
        return found

    def worth(self, form: Payment, rate: float) -> Floats:
        """The value at the exit of 1 a year in `form`."""
        lives, row = self.lives
        values: Floats = (self.stream(form) * (1 + rate) ** -SLOT_TIMES).sum(axis=1) * (1 + rate) ** (lives.exit / 2)
        return values[row]

    def price(self, form: Payment) -> Floats:
        """The same on the plan's own terms: by its factors, or at its rate."""
        if form.factores:
            ages, factors = zip(*sorted(form.factores.items()), strict=True)
            return np.asarray(np.interp(self.age, ages, factors, left=np.nan, right=np.nan))
        return self.worth(form, self.rate if form.tasa is None else form.tasa)


@dataclass(frozen=True, eq=False)
class View:
    """A scene in which only `earned` years of service count, and pay and wages stop `frozen` years from today."""

    scene: Scene
    earned: Floats | None = None
    frozen: float | None = None
    memory: dict[Node, Any] = field(default_factory=dict, init=False)

    @property
    def people(self) -> Census:
        return self.scene.people

    @property
    def basis(self) -> Basis:
        return self.scene.basis

    def evaluate(self, formula: str) -> Floats:
        """The value of `formula` in every cell. One that cannot be worked out is NaN or infinite."""
        with np.errstate(all="ignore"):
            return np.broadcast_to(self._value(parse(formula)), self.scene.live.shape)

    def _value(self, node: Node) -> Any:
        if not node.name:
            return node.number
        # Attribution works a formula out several times, and only the service differs between them.
        if node.names & self.scene.earned_names:
            memory = self.memory
        else:
            memory = self.scene.memory.setdefault(("values", self.frozen), {})
        if node not in memory:
            memory[node] = self._call(node) if node.arguments else self._variable(node.name)
        return memory[node]

    def _call(self, node: Node) -> Any:
        if node.name in FUNCTIONS:
            subject, *others = node.arguments
            return FUNCTIONS[node.name].apply(self, subject.name, *map(self._value, others))
        values = [self._value(argument) for argument in node.arguments]
        if node.name in OPERATIONS:
            return OPERATIONS[node.name].apply(*values)
        return np.where(np.isnan(values[0]), np.nan, stepped(self.scene.plan.tablas[node.name], values[0]))

    def _variable(self, name: str) -> Any:
        plan = self.scene.plan
        if node := plan.definition(name):
            return self._value(node)
        if name in plan.cuentas:
            return accounts.balance(self, name)
        if name in plan.anualidades:
            return self.scene.price(plan.anualidades[name])
        if name in VARIABLES:
            return VARIABLES[name](self)
        if name.startswith(EXTRA):
            return self.people.extra[name][:, None] if name in self.people.extra else np.nan
        return self.basis.rules.number(name) if name in self.basis.rules.by_name else np.nan

    @property
    def service(self) -> Floats:
        return self.scene.service if self.earned is None else self.earned

    @cached_property
    def pay_time(self) -> Floats:
        return np.minimum(self.scene.time + self.scene.pay_lead, np.inf if self.frozen is None else self.frozen)

    @cached_property
    def pay_year(self) -> Ints:
        """The place in `YEARS` of the last year worked."""
        return np.maximum(np.ceil(self.pay_time).astype(np.int64) - 1 + PAST, 0)

    def per(self, unit: str, other: str) -> float:
        """How many of `other` there are in one `unit` of time."""
        month = self.basis.rules.number("lft_dias_mes")
        days = {"diario": 1.0, "mensual": month, "anual": 12 * month}
        return days[unit] / days[other]

    def census_pay(self, name: str) -> Floats:
        pay, unit = PAYS[name]
        yearly: Floats = getattr(self.people, pay)
        return yearly[:, None] / self.per("anual", unit)

    def _of_pay(self, table: Floats, year: Ints) -> Floats:
        row = (self.people.sexo * AGES + self.people.edad) * len(YEARS)
        return table.take(row[:, None] + year)

    @cached_property
    def pay_level(self) -> Floats:
        """Pay at the exit, for 1 in the census."""
        return self._of_pay(self.basis.pay, self.pay_year)

    def level_before(self, years: Floats | float) -> Floats:
        """The same, `years` before the exit."""
        year = np.ceil(self.pay_time - np.nan_to_num(years)).astype(np.int64) - 1 + PAST
        return np.where(np.asarray(years) >= 0, self._of_pay(self.basis.pay, np.clip(year, 0, len(YEARS) - 1)), np.nan)

    def pay_until(self, time: Floats | float) -> Floats:
        """Pay from a distant origin until `time`, for 1 a year in the census. Only differences mean anything."""
        place = np.clip(np.asarray(time) + PAST, 0, len(YEARS) - 1)
        year = place.astype(np.int64)
        return np.asarray(
            self._of_pay(self.basis.summed_pay, year) + (place - year) * self._of_pay(self.basis.pay, year)
        )

    def average_level(self, years: Floats | float) -> Floats:
        span = np.where(np.asarray(years) >= 0, np.maximum(years, 1e-3), np.nan)
        earlier = self.pay_until(self.pay_time - np.nan_to_num(span))
        average: Floats = (self.pay_until(self.pay_time) - earlier) / span
        return average

    def career_pay(self, name: str) -> Floats:
        """Pay from hire through the service counted. The census's `salarios_acumulados` replaces the estimated past."""
        people = self.people
        hired, until = -people.antiguedad[:, None], self.service - people.antiguedad[:, None]
        origin, today = self.pay_until(hired), self.pay_until(0.0)
        known = (people.salarios_acumulados / people.salario)[:, None]
        scale = np.where(np.isfinite(known) & (today > origin), known / (today - origin), 1.0)
        past = (self.pay_until(np.minimum(until, 0)) - origin) * scale
        growing = np.clip(until, 0, np.inf if self.frozen is None else max(self.frozen, 0))
        future = self.pay_until(growing) - today + (np.maximum(until, 0) - growing) * self.pay_level
        summed: Floats = self.census_pay(name) * (past + future)
        return summed

    @cached_property
    def minimum_wage(self) -> Floats:
        border = self.people.frontera[:, None]
        today = np.where(border, self.basis.minimum_wage(bool(border.any())), self.basis.minimum_wage(False))
        return np.asarray(today * self.basis.wage_index[self.pay_year])

    @cached_property
    def imss_pay(self) -> Floats:
        """Daily contributory pay, held to the cap."""
        basis = self.basis
        unit = basis.uma if basis.rules["imss_unidad"] == "uma" else basis.minimum_wage(False) * basis.wage_index
        days = np.datetime64(basis.day) + (self.pay_time * 365.25).astype("timedelta64[D]")
        cap = scheduled(basis.rules, "imss_tope", days) * unit[self.pay_year]
        pay = self.people.salario_imss[:, None] / self.per("anual", "diario") * self.pay_level
        return np.minimum(pay, cap)

    def imss_pension(self, of_age: bool = False) -> Floats:
        key = ("imss", self.frozen, of_age)
        if key not in self.scene.memory:
            self.scene.memory[key] = social_security.pension_at(
                self.people, self.basis, self.scene.time[0], self.frozen, of_age
            )
        found: Floats = self.scene.memory[key]
        return found
