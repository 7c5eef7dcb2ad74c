"""Some people in service on one basis, with what their plans, moves and cost methods have in common."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar, cast

import numpy as np

from calce.actuarial.decrements import AGES
from calce.core.arrays import Ints, distinct
from calce.employer.valuation.assumption_arrays import Basis, Shock
from calce.employer.valuation.census import Census
from calce.employer.valuation.exits import Exits, exits
from calce.employer.valuation.pay_paths import PayPaths

Shared = TypeVar("Shared")


@dataclass(frozen=True, eq=False)
class Batch:
    """`memory` serves every plan, and `of_plan` the one in hand. What they give must not be changed."""

    people: Census
    basis: Basis
    memory: dict[Hashable, Any] = field(default_factory=dict)
    of_plan: dict[Hashable, Any] = field(default_factory=dict)

    def shared(self, key: Hashable, build: Callable[[], Shared]) -> Shared:
        if key not in self.memory:
            self.memory[key] = build()
        return cast(Shared, self.memory[key])

    def shocked(self, shock: Shock) -> "Batch":
        return replace(self, basis=self.basis.shocked(shock))

    @property
    def kinds(self) -> tuple[Ints, Ints]:
        """The sexes and ages that there are, as `sexo * AGES + edad`, and each person's place among them."""
        return self.shared("kinds", lambda: distinct(self.people.sexo * AGES + self.people.edad))

    @cached_property
    def leaving(self) -> Exits:
        shock = self.basis.shock
        return self.shared(("exits", shock.rotacion, shock.mortalidad), lambda: exits(self.people, self.basis))

    @cached_property
    def since_hire(self) -> Exits:
        """The exits as they were expected at hire."""
        return exits(self.people, self.basis, np.floor(self.people.antiguedad + 0.5).astype(np.int64))

    @cached_property
    def pay(self) -> PayPaths:
        shock = self.basis.shock
        return self.shared(("pay", shock.salario, shock.salario_minimo), lambda: PayPaths(self.people, self.basis))
