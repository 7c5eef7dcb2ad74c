"""Pay, wages and the IMSS pension of many people at many exits."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calce.core.arrays import Floats, Ints
from calce.employer.plans.vocabulary import PAYS
from calce.employer.valuation import social_security
from calce.employer.valuation.assumption_arrays import PAST, YEARS, Basis
from calce.employer.valuation.census import Census
from calce.employer.valuation.exit_grid import Scene
from calce.rules.imss import scheduled


@dataclass(frozen=True, eq=False)
class PayView:
    """A scene in which only `earned` years of service count, and pay and wages stop `frozen` years from today."""

    scene: Scene
    earned: Floats | None = None
    frozen: float | None = None

    @property
    def people(self) -> Census:
        return self.scene.people

    @property
    def basis(self) -> Basis:
        return self.scene.basis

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

    @cached_property
    def pay_level(self) -> Floats:
        """Pay at the exit, for 1 in the census."""
        return self.scene.pay.level(self.pay_year)

    def level_before(self, years: Floats | float) -> Floats:
        """The same, `years` before the exit."""
        year = np.ceil(self.pay_time - np.nan_to_num(years)).astype(np.int64) - 1 + PAST
        return np.where(np.asarray(years) >= 0, self.scene.pay.level(np.clip(year, 0, len(YEARS) - 1)), np.nan)

    def average_level(self, years: Floats | float) -> Floats:
        span = np.where(np.asarray(years) >= 0, np.maximum(years, 1e-3), np.nan)
        earlier = self.scene.pay.until(self.pay_time - np.fmax(span, 0))
        average: Floats = (self.scene.pay.until(self.pay_time) - earlier) / span
        return average

    def career_pay(self, name: str) -> Floats:
        """Pay from hire through the service counted. The census's `salarios_acumulados` replaces the estimated past."""
        people = self.people
        hired, until = -people.antiguedad[:, None], self.service - people.antiguedad[:, None]
        origin, today = self.scene.pay.until(hired), self.scene.pay.until(0.0)
        known = (people.salarios_acumulados / people.salario)[:, None]
        scale = np.where(np.isfinite(known) & (today > origin), known / (today - origin), 1.0)
        past = (self.scene.pay.until(np.minimum(until, 0)) - origin) * scale
        growing = np.clip(until, 0, np.inf if self.frozen is None else max(self.frozen, 0))
        future = self.scene.pay.until(growing) - today + (np.maximum(until, 0) - growing) * self.pay_level
        summed: Floats = self.census_pay(name) * (past + future)
        return summed

    @cached_property
    def minimum_wage(self) -> Floats:
        border = self.people.frontera
        return self.basis.wages_of(border)[:, self.pay_year[0]].take(border * 1, axis=0)

    @cached_property
    def imss_pay(self) -> Floats:
        """Daily contributory pay, held to the cap."""
        basis = self.basis
        unit = basis.uma if basis.rules["imss_unidad"] == "uma" else basis.wages[0]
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
