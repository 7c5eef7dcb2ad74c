"""One benefit at each exit: its amount, its value, and the part that past service has earned."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calce.actuarial.decrements import stepped
from calce.core.arrays import Flags, Floats, Ints
from calce.core.errors import InputRefused, Problem
from calce.core.messages import Message
from calce.employer.plans.formula import parse
from calce.employer.plans.plan import Benefit, Cause, Eligibility, Plan
from calce.employer.valuation.assumption_arrays import HORIZON, Basis
from calce.employer.valuation.batch import Batch
from calce.employer.valuation.census import Census
from calce.employer.valuation.exit_grid import Scene
from calce.employer.valuation.formula_values import View

_TINY = 1e-9
_CURES = {
    "reduccion": Message("plan.extienda_reduccion"),
    "pago.factores": Message("plan.extienda_factores"),
}


class FormulaFault(InputRefused):
    """A formula gave no usable amount. Whoever knows the plan's file adds it to the problem."""


@dataclass(frozen=True, eq=False)
class Projection:
    """The benefit `name` in a scene. Amounts are pesos for a lump sum and pesos a year for a pension.

    `twin` is the same on other pay, when pay has no part in who is entitled.
    """

    name: str
    scene: Scene
    twin: "Projection | None" = None

    @property
    def benefit(self) -> Benefit:
        return self.scene.plan.beneficios[self.name]

    @cached_property
    def eligible(self) -> Flags:
        if self.twin:
            return self.twin.eligible
        if not self.benefit.elegibilidad:
            return self.scene.live
        met: Flags = np.logical_or.reduce([self._meets(each) for each in self.benefit.elegibilidad])
        return met & self.scene.live

    @cached_property
    def share(self) -> Floats:
        """What multiplies the formula: eligibility, vesting, the early-retirement reduction and months in a year."""
        if self.twin:
            return self.twin.share
        benefit = self.benefit
        share: Floats = self.eligible.astype(np.float64) * (12 if benefit.pago.importe == "mensual" else 1)
        if benefit.cesion:
            share = share * stepped(benefit.cesion, self.scene.service)
        return share * self._usable(self.reduction, "reduccion") if benefit.reduccion else share

    @cached_property
    def reduction(self) -> Floats:
        scene, terms = self.scene, self.benefit.reduccion
        if terms is None:
            return np.ones((1, 1))
        early = np.maximum(terms.edad_normal - scene.age, 0)
        if terms.por_anio is not None:
            return np.maximum(1 - terms.por_anio * early, 0)
        if terms.tabla:
            return np.where(early > 0, stepped(terms.tabla, scene.age, before=np.nan), 1.0)
        form = scene.form.model_copy(update={"factores": None})
        deferred = scene.price(form.model_copy(update={"desde_edad": terms.edad_normal}))
        with np.errstate(all="ignore"):
            return np.where(early > 0, deferred / scene.price(form), 1.0)

    def formula(self, frozen: float | None = None) -> Floats:
        """The formula with all the service at the exit."""
        key = ("formula", self.name, frozen)
        if key not in self.scene.memory:
            self.scene.memory[key] = self._usable(
                View(self.scene, None, frozen).evaluate(self.benefit.formula), "formula"
            )
        found: Floats = self.scene.memory[key]
        return found

    def _with_service(self, earned: Floats, frozen: float | None) -> Floats:
        values = View(self.scene, earned, frozen).evaluate(self.benefit.formula)
        # fmax turns a 0 / 0 at no service into 0.
        bounded: Floats = np.fmax(values, self.scene.zeros)
        np.minimum(bounded, self.formula(frozen), out=bounded)
        return bounded

    @cached_property
    def amount(self) -> Floats:
        return self.formula() * self.share

    @cached_property
    def unit_value(self) -> Floats:
        """The value at the exit of an amount of 1."""
        scene, form = self.scene, self.benefit.pago
        if form.is_immediate_sum:
            return np.ones((1, 1))
        if form.conmutar or form.factores:
            return self._usable(scene.price(form), "pago.factores")
        return scene.worth(form, scene.rate)

    @property
    def value(self) -> Floats:
        """The lump sum at the exit that is worth the same as the benefit."""
        return self.amount * self.unit_value

    def flows(self, probability: Floats, amounts: Floats) -> Floats:
        """Payments by slot from today, for `amounts` that are due with `probability`, both by person and exit."""
        scene, form = self.scene, self.benefit.pago
        if form.is_immediate_sum or form.conmutar or form.factores:
            sums = np.einsum("nj,nj->j", probability, amounts if form.is_immediate_sum else amounts * self.unit_value)
            return np.bincount(scene.slots, sums, 3 * HORIZON).astype(np.float64)
        streams = scene.stream(form)
        weights = np.bincount(scene.lives[1].ravel(), (probability * amounts).ravel(), len(streams))
        paid: Floats = np.einsum("r,rs->s", weights, streams)
        return paid

    def earned(self, years: float) -> Floats:
        """Service `years` from today, or at the exit if that comes first. One column, if that is all it takes."""
        scene = self.scene

        def earned() -> Floats:
            service = np.maximum(scene.people.antiguedad[:, None] + years, 0)
            return service if years <= scene.time.min() else np.minimum(service, scene.service)

        return scene.common(("earned", years), earned)

    @cached_property
    def past(self) -> Floats:
        """The part of the amount that belongs to service until today."""
        return self.attributed()

    def attributed(self, years: float = 0, frozen: float | None = None) -> Floats:
        """The part of the amount that belongs to service until `years` from today."""
        method = self.benefit.atribucion.metodo
        if method == "formula":
            return self.accrued(years, frozen)
        level = self.formula(frozen) * self._line(years)
        if method == "automatica":
            # A formula that falls below the straight line is back-loaded, and the line replaces it.
            np.maximum(level, self._by_formula(years, frozen), out=level)
        level *= self.share
        return level

    def accrued(self, years: float = 0, frozen: float | None = None) -> Floats:
        """The formula on service until `years` from today, however back-loaded it is."""
        if self.benefit.atribucion.metodo == "formula":
            return self._with_service(self.earned(years), frozen) * self.share
        return self._by_formula(years, frozen) * self.share

    def _by_formula(self, years: float, frozen: float | None) -> Floats:
        """What the formula gives for no service at all is not earned on the first day, but along the line."""
        key, memory = ("unearned", self.name, frozen), self.scene.memory
        if key not in memory:
            unearned = self._with_service(np.zeros((1, 1)), frozen)
            memory[key] = unearned if unearned.any() else None
        found = self._with_service(self.earned(years), frozen)
        return found if memory[key] is None else np.maximum(found - memory[key] * (1 - self._line(years)), 0)

    def _line(self, years: float) -> Floats:
        (start, end), earned, key = self._window, self.earned(years), ("line", self.name, years)

        def line() -> Floats:
            with np.errstate(all="ignore"):
                shares = earned / end if start is None else np.fmax((earned - start) / np.maximum(end - start, 0), 0)
            shares[earned + _TINY >= end] = 1
            return shares

        if start is None and end is self.scene.service:
            return self.scene.common(("line", years), line)
        if key not in self.scene.memory:
            self.scene.memory[key] = line()
        found: Floats = self.scene.memory[key]
        return found

    @cached_property
    def _window(self) -> tuple[Floats | None, Floats]:
        """The years of service between which the straight line runs."""
        terms, service = self.benefit.atribucion, self.scene.service
        start = self._number(terms.desde, "atribucion.desde") if terms.desde else None
        if terms.hasta:
            return start, np.minimum(self._number(terms.hasta, "atribucion.hasta"), service)
        if terms.metodo == "lineal" or (grows := self._last_accrual()) is None:
            return start, service
        end = np.maximum(grows, self._qualifying_service)
        return start, np.where(end > 0, np.minimum(end, service), service)

    def _last_accrual(self) -> Floats | None:
        """The first whole year of service that gives the full formula; None when it grows until every exit."""
        service, full = self.scene.service, self.formula() * (1 - 1e-12)
        if not parse(self.benefit.formula).names & self.scene.plan.earned_names:
            return np.zeros_like(service)
        whole = self.scene.common("whole years", lambda: np.maximum(np.floor(service - _TINY), self.scene.zeros))

        def reaches(years: Floats) -> Flags:
            return View(self.scene, years).evaluate(self.benefit.formula) >= full

        if not (level := reaches(whole) & (full > 0)).any():
            return None
        # The year sought is one of the `gap` that end at `high`.
        high = whole.astype(np.int16)
        gap = high * level + 1
        while gap.max() > 1:
            step = gap >> 1
            back = step * reaches((high - step).astype(np.float64))
            high -= back
            gap = step + (gap & 1) * ((back > 0) | (step == 0))
        return np.where(level, high, service)

    @cached_property
    def _qualifying_service(self) -> Floats:
        """The service at which the person first meets the conditions, and the last step of vesting, of the exit."""
        if self.twin:
            return self.twin._qualifying_service
        scene = self.scene
        entry, needed = scene.age - scene.service, []
        for condition in self.benefit.elegibilidad:
            age, years, points = (
                self._limit(text) for text in (condition.edad, condition.antiguedad, condition.puntos)
            )
            first = np.maximum(np.maximum(age - entry, years), (points - entry) / 2)
            needed.append(np.where(self._meets(condition) & (condition.condicion is None), first, scene.service))
        qualified: Floats = np.minimum.reduce(needed) if needed else np.zeros_like(entry)
        if self.benefit.cesion:
            return np.maximum(qualified, stepped({years: years for years in self.benefit.cesion}, scene.service))
        return qualified

    def _meets(self, condition: Eligibility) -> Flags:
        age, service = self.scene.age + _TINY, self.scene.service + _TINY
        met = np.ones(age.shape, dtype=np.bool_)
        for text, value in ((condition.edad, age), (condition.antiguedad, service), (condition.puntos, age + service)):
            if text:
                met &= value >= self._limit(text)
        return met & (self._limit(condition.condicion) != 0) if condition.condicion else met

    def _limit(self, text: str | None) -> Floats | float:
        return self._number(text, "elegibilidad") if text else 0.0

    def _number(self, text: str, key: str) -> Floats:
        values = View(self.scene).evaluate(text)
        self._refuse(~np.isfinite(values) & self.scene.live, values, key)
        return values

    def _usable(self, values: Floats, key: str) -> Floats:
        """`values` where the benefit is due, and 0 elsewhere."""
        due = (
            np.ascontiguousarray(values)
            if self.eligible.all() and values.shape == self.eligible.shape
            else np.where(self.eligible, values, 0.0)
        )
        if not (due.min() >= -1e-6 and due.max() < 1e13):
            self._refuse(~((due >= -1e-6) & (due < 1e13)), due, key)
        return due

    def _refuse(self, bad: Flags, values: Floats, key: str) -> None:
        if not bad.any():
            return
        person, slot = np.argwhere(bad)[0]
        people, cure = self.scene.people, None
        employee, age = people.empleado[person], self.scene.age[person, slot]
        if -np.inf < values[person, slot] < 0:
            cause = Message("plan.importe_negativo", empleado=employee, edad=age)
        else:
            cause = Message("plan.importe_incalculable", empleado=employee, edad=age)
            unpaid = key == "formula" and np.isnan(people.integrado[person] + people.salario[person])
            cure = Message("plan.censo_sin_salario") if unpaid else _CURES.get(key)
        raise FormulaFault([Problem(cause, column=f"beneficios.{self.name}.{key}", cure=cure)])


def project(
    plan: Plan,
    name: str,
    cause: Cause,
    people: Census,
    basis: Basis,
    rate: float,
    slots: Ints,
    live: Flags | None = None,
    batch: Batch | None = None,
) -> Projection:
    """The benefit `name` for each of `people` leaving by `cause` at each of `slots`."""
    live = np.ones((len(people), len(slots)), dtype=np.bool_) if live is None else live
    mortality = "mortalidad_invalidos" if cause == "invalidez" else "mortalidad_pensionados"
    form = plan.beneficios[name].pago
    return Projection(name, Scene(plan, people, basis, rate, slots, live, form, mortality, batch=batch))
