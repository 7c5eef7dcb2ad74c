"""Many people leaving at many exits. Arrays are people by slots, or broadcast to that."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from calce.actuarial.decrements import AGES
from calce.core.arrays import Flags, Floats, Ints
from calce.employer.plans.plan import Payment, Plan
from calce.employer.valuation.assumption_arrays import HORIZON, Basis
from calce.employer.valuation.batch import Batch, Shared
from calce.employer.valuation.census import Census
from calce.employer.valuation.exits import SLOT_TIMES, time_of
from calce.employer.valuation.pay_paths import PayPaths
from calce.employer.valuation.payments import Lives, assumed_spouse_age, stream

_LIFE_ANNUITY = Payment(forma="vitalicia")
# By sex, age today and the half year of the exit.
_LIVES = (2, AGES, 2 * HORIZON + 1)


@dataclass(frozen=True, eq=False)
class Scene:
    """`people` leaving at each of `slots`, to be paid in `form`. Only the cells in `live` need be right.

    `rate` is the discount rate. `mortality` names the table that the leavers follow afterwards. With a
    `pay_lead` of 1, pay is that of the year that starts at the slot, not of the one that ends.
    Scenes of one `batch`, which has these people and this basis, share what does not depend on the plan.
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
    batch: Batch | None = None
    memory: dict[object, Any] = field(default_factory=dict, init=False)

    @cached_property
    def _batch(self) -> Batch:
        return self.batch or Batch(self.people, self.basis)

    def common(self, name: Hashable, build: Callable[[], Shared]) -> Shared:
        """What depends on the people and the slots alone."""
        return self._batch.shared((name, self.slots.tobytes()), build)

    @cached_property
    def time(self) -> Floats:
        return self.common("time", lambda: time_of(self.slots)[None, :])

    @cached_property
    def zeros(self) -> Floats:
        """numpy finds the larger of two arrays several times faster than that of an array and a number."""
        return self.common("zeros", lambda: np.zeros(self.live.shape))

    @cached_property
    def age(self) -> Floats:
        kinds, kind = self._batch.kinds
        return self.common("age", lambda: ((kinds % AGES)[:, None] + self.time).take(kind, axis=0))

    @cached_property
    def service(self) -> Floats:
        return self.common("service", lambda: np.maximum(self.people.antiguedad[:, None] + self.time, self.zeros))

    @property
    def pay(self) -> PayPaths:
        return self._batch.pay

    @property
    def pension_form(self) -> Payment:
        return self.form if self.form.is_pension else _LIFE_ANNUITY

    def at(self, slots: Ints) -> "Scene":
        return replace(self, slots=slots, live=np.ones((len(self.people), len(slots)), dtype=np.bool_))

    @cached_property
    def _keys(self) -> tuple[Ints, Flags]:
        """By sex and age, and by slot: the place in `_LIVES` of the life that leaves, and whether any cell is live."""
        kinds, kind = self._batch.kinds
        # An exit in the past is priced as the same exit, at the same age, in the coming year.
        past = np.minimum(np.floor(self.time), 0).astype(np.int64)
        sex, age = np.divmod(kinds[:, None], AGES)
        half = (2 * (self.time - past)).astype(np.int64)
        order, starts = self._batch.shared("by kind", lambda: _grouped(kind))
        live = np.logical_or.reduceat(self.live.take(order, axis=0), starts)
        live[kind[0], 0] = True
        return np.ravel_multi_index((sex, np.maximum(age + past, 0), half), _LIVES), live

    @cached_property
    def lives(self) -> tuple[Ints, Ints]:
        """The distinct lives among the live cells, and the row of each cell. Other cells get any."""
        keys, live = self._keys
        needed = np.unique(keys[live])
        return needed, (np.searchsorted(needed, keys) * live).take(self._batch.kinds[1], axis=0)

    def stream(self, form: Payment) -> Floats:
        """The payments of 1 a year in `form`, for each of `lives`."""
        key = ("stream", form.model_dump_json())
        if key not in self.memory:
            self.memory[key] = stream(form, self._lives(self.lives[0]), self.basis)
        found: Floats = self.memory[key]
        return found

    def worth(self, form: Payment, rate: float) -> Floats:
        """The value at the exit of 1 a year in `form`. The basis remembers that of each life."""
        (keys, live), name = self._keys, (form.model_dump_json(), self.mortality, rate)
        if name not in self.basis.annuities:
            self.basis.annuities[name] = np.full(np.prod(_LIVES), np.nan)
        known = self.basis.annuities[name]
        if len(new := np.unique(keys[live & np.isnan(known[keys])])):
            lives = self._lives(new)
            today = (stream(form, lives, self.basis) * (1 + rate) ** -SLOT_TIMES).sum(axis=1)
            known[new] = today * (1 + rate) ** (lives.exit / 2)
        return known[np.where(live, keys, keys[live].min())].take(self._batch.kinds[1], axis=0)

    def _lives(self, keys: Ints) -> Lives:
        sex, ages, since = np.unravel_index(keys, _LIVES)
        married = np.full(len(sex), self.basis.terms.proporcion_casados)
        return Lives(sex, ages, since, assumed_spouse_age(sex, ages, self.basis), married, self.mortality)

    def price(self, form: Payment) -> Floats:
        """The same on the plan's own terms: by its factors, or at its rate."""
        if form.factores:
            ages, factors = zip(*sorted(form.factores.items()), strict=True)
            return np.asarray(np.interp(self.age, ages, factors, left=np.nan, right=np.nan))
        return self.worth(form, self.rate if form.tasa is None else form.tasa)


def _grouped(kind: Ints) -> tuple[Ints, Ints]:
    """The people in order of kind, and where each kind starts."""
    sizes = np.bincount(kind)
    return np.argsort(kind), np.cumsum(sizes) - sizes
