"""Individual accounts: defined contribution and cash balance."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from calce.core.arrays import Floats, Ints
from calce.employer.valuation.exits import POINTS

if TYPE_CHECKING:
    from calce.employer.valuation.formula_values import View


@dataclass(frozen=True, eq=False)
class History:
    """An account from `first` years after today. `built` is its value today with the credits before each year."""

    first: int
    growth: Floats
    opening: Floats
    credits: Floats
    built: Floats

    def until(self, time: Floats) -> Floats:
        """The value today of the opening balance and the credits up to `time`."""
        place = np.clip(time - self.first, 0, self.credits.shape[1] - 1e-12)
        year = place.astype(np.int64)
        return np.take_along_axis(self.built, year, 1) + (place - year) * np.take_along_axis(self.credits, year, 1)


def yearly_credits(view: "View", formula: str, years: Ints) -> Floats:
    """`formula` for each of `years`: on that year's pay, and the age and service at its start."""
    scene = replace(view.scene.at(3 * years), pay_lead=1)
    return scene.view(frozen=view.frozen).evaluate(formula)


def balance(view: "View", name: str) -> Floats:
    """The balance at the exit, with the credits of the service that `view` counts and interest throughout."""
    key = ("account", name, view.frozen)
    if key not in view.scene.memory:
        view.scene.memory[key] = _history(view, name)
    history: History = view.scene.memory[key]
    today = view.people.antiguedad[:, None]
    until = view.service - today
    value = history.until(until)
    if view.scene.plan.cuentas[name].desde_ingreso:
        value = value - history.until(-today)
    else:
        # The census does not say when a balance was earned, so it is spread evenly over past service.
        value = np.where(until < 0, history.opening * view.service / today, value)
    grown: Floats = value * history.growth**view.scene.time
    return grown


def _history(view: "View", name: str) -> History:
    scene, account = view.scene, view.scene.plan.cuentas[name]
    first = -int(np.ceil(view.people.antiguedad.max())) if account.desde_ingreso else 0
    years = np.arange(first, max(int(np.ceil(scene.time.max())), 1))
    today = scene.at(np.zeros(1, dtype=np.int64)).view()
    growth = 1 + today.evaluate(account.rendimiento)
    growth = np.where(np.abs(growth - 1) <= 0.5, growth, np.nan)
    opening = np.zeros_like(growth) if account.desde_ingreso else today.evaluate(account.saldo_inicial)
    paid = yearly_credits(view, account.aportacion, years) + yearly_credits(view, account.aportacion_empleado, years)
    credits = paid * growth ** -(years + POINTS[account.momento] / 2)
    return History(first, growth, opening, credits, opening + np.cumsum(credits, axis=1) - credits)
