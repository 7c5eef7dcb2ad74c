"""Many people leaving at many exits. Arrays are people by slots, or broadcast to that."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from calce.actuarial.decrements import AGES
from calce.core.arrays import Flags, Floats, Ints
from calce.employer.plans.plan import Payment, Plan
from calce.employer.plans.vocabulary import EARNED
from calce.employer.valuation.assumption_arrays import HORIZON, Basis
from calce.employer.valuation.census import Census
from calce.employer.valuation.exits import SLOT_TIMES, time_of
from calce.employer.valuation.pay_paths import PayPaths
from calce.employer.valuation.payments import Lives, assumed_spouse_age, stream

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
    def pay(self) -> PayPaths:
        return PayPaths(self.people, self.basis)

    @cached_property
    def earned_names(self) -> frozenset[str]:
        direct = EARNED | set(self.plan.cuentas)
        names = self.plan.uses()
        return frozenset(name for name in names if self.plan.reach(frozenset([name])) & direct)

    @property
    def pension_form(self) -> Payment:
        return self.form if self.form.is_pension else _LIFE_ANNUITY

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
