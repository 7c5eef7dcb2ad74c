"""Formulas worked out for many people at many exits. Arrays are people by slots, or broadcast to that."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from calce.actuarial.decrements import stepped
from calce.core.arrays import Floats, Ints
from calce.employer.plans.formula import OPERATIONS, Node, parse
from calce.employer.plans.vocabulary import EXTRA
from calce.employer.valuation.account_history import History
from calce.employer.valuation.exits import POINTS
from calce.employer.valuation.pay import PayView
from calce.employer.valuation.variables import FUNCTIONS, VARIABLES


@dataclass(frozen=True, eq=False)
class View(PayView):
    """The formulas of the scene's plan. Its accounts are made of formulas, and may be named in others."""

    memory: dict[Node, Any] = field(default_factory=dict, init=False)

    def evaluate(self, formula: str) -> Floats:
        """The value of `formula` in every cell. One that cannot be worked out is NaN or infinite."""
        with np.errstate(all="ignore"):
            values: Floats = self._value(parse(formula))
        return values if np.shape(values) == self.scene.live.shape else np.broadcast_to(values, self.scene.live.shape)

    def yearly_credits(self, formula: str, years: Ints) -> Floats:
        """`formula` for each of `years`: on that year's pay, and the age and service at its start."""
        return View(replace(self.scene.at(3 * years), pay_lead=1), frozen=self.frozen).evaluate(formula)

    def _value(self, node: Node) -> Any:
        if not node.name:
            return node.number
        # Attribution works a formula out several times, and only the service differs between them.
        if node.names & self.scene.plan.earned_names:
            memory = self.memory
        else:
            memory = self.scene.memory.setdefault(("values", self.frozen), {})
        if node not in memory:
            memory[node] = self._call(node) if node.arguments else self._variable(node.name)
        return memory[node]

    def _call(self, node: Node) -> Any:
        if node.name in FUNCTIONS:
            subject, *others = node.arguments
            return FUNCTIONS[node.name](self, subject.name, *map(self._value, others))
        values = [self._value(argument) for argument in node.arguments]
        if node.name in OPERATIONS:
            return OPERATIONS[node.name].apply(*values)
        return np.where(np.isnan(values[0]), np.nan, stepped(self.scene.plan.tablas[node.name], values[0]))

    def _variable(self, name: str) -> Any:
        plan = self.scene.plan
        if node := plan.definition(name):
            return self._value(node)
        if name in plan.cuentas:
            return self._balance(name)
        if name in plan.anualidades:
            return self.scene.price(plan.anualidades[name])
        if name in VARIABLES:
            return VARIABLES[name](self)
        if name.startswith(EXTRA):
            return self.people.extra[name][:, None] if name in self.people.extra else np.nan
        return self.basis.rules.number(name) if name in self.basis.rules.by_name else np.nan

    def _balance(self, name: str) -> Floats:
        """The balance at the exit, with the credits of the service that this view counts and interest throughout."""
        key = ("account", name, self.frozen)
        if key not in self.scene.memory:
            self.scene.memory[key] = self._history(name)
        history: History = self.scene.memory[key]
        today = self.people.antiguedad[:, None]
        until = self.service - today
        value = history.until(until)
        if self.scene.plan.cuentas[name].desde_ingreso:
            value = value - history.until(-today)
        else:
            # The census does not say when a balance was earned, so it is spread evenly over past service.
            value = np.where(until < 0, history.opening * self.service / today, value)
        grown: Floats = value * history.growth**self.scene.time
        return grown

    def _history(self, name: str) -> History:
        scene, account = self.scene, self.scene.plan.cuentas[name]
        first = -int(np.ceil(self.people.antiguedad.max())) if account.desde_ingreso else 0
        years = np.arange(first, max(int(np.ceil(scene.time.max())), 1))
        today = View(scene.at(np.zeros(1, dtype=np.int64)))
        growth = 1 + today.evaluate(account.rendimiento)
        growth = np.where(np.abs(growth - 1) <= 0.5, growth, np.nan)
        opening = np.zeros_like(growth) if account.desde_ingreso else today.evaluate(account.saldo_inicial)
        paid = self.yearly_credits(account.aportacion, years) + self.yearly_credits(account.aportacion_empleado, years)
        credits = paid * growth ** -(years + POINTS[account.momento] / 2)
        return History(first, growth, opening, credits, opening + np.cumsum(credits, axis=1) - credits)
