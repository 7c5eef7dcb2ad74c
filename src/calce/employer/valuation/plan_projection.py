"""A plan with its people and assumptions, and its benefits projected a batch of people at a time."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from calce.core.arrays import Flags, Floats, Ints
from calce.core.errors import InputRefused
from calce.employer.plans.plan import CAUSES, Cause, Plan
from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.batch import Batch
from calce.employer.valuation.benefits import FormulaFault, Projection, project
from calce.employer.valuation.census import ACTIVE, Census
from calce.employer.valuation.exits import Exits
from calce.employer.valuation.pay_paths import PayPaths

# Small enough for a batch's arrays to stay in the processor's cache.
BATCH = 1000


@dataclass(frozen=True, eq=False)
class Scheme:
    """`name` is the plan's key in `cierre.yaml`, and `file` where the plan was read."""

    name: str
    plan: Plan
    people: Census
    basis: Basis
    file: str = "plan"

    @cached_property
    def in_service(self) -> Ints:
        """Their rows. People of an age go together, as they share exits and annuities."""
        active = np.flatnonzero(self.people.estatus == ACTIVE)
        return active[np.argsort(self.people.edad[active], kind="stable")]

    def spans(self) -> list[slice]:
        """The places in `in_service` of each batch."""
        count = len(self.in_service)
        return [slice(start, min(start + BATCH, count)) for start in range(0, count, BATCH)]

    def put_in_rows(self, *arrays: Floats) -> None:
        """Move values that were stored by their `spans` to the rows of their people. Other rows get 0."""
        count = len(self.in_service)
        source = np.full(len(self.people), count)
        source[self.in_service] = np.arange(count)
        for values in (row for array in arrays for row in np.atleast_2d(array)):
            values[:] = values.take(source)

    def batches(self) -> Iterator[tuple[Ints, Census]]:
        """Those in service, with their rows."""
        return ((self.in_service[span], self.people.take(self.in_service[span])) for span in self.spans())

    @property
    def holds_pay(self) -> bool:
        """Whether the pay of someone in service would fall below the minimum wage before retirement."""
        people, active = self.people, self.people.estatus == ACTIVE
        return any(
            len(
                PayPaths(people.take(active & (people.edad == age)), self.basis).held(
                    self.basis.terms.edad_retiro - age
                )
            )
            for age in (np.unique(people.edad[active]) if self.basis.holds_pay and uses_pay(self.plan) else ())
        )

    def naming_file(self) -> AbstractContextManager[None]:
        return naming_file(self.file)


@contextmanager
def naming_file(file: str) -> Iterator[None]:
    """Add a plan's file to the refusal of one of its formulas."""
    try:
        yield
    except FormulaFault as fault:
        raise InputRefused([replace(problem, file=file) for problem in fault.problems]) from None


@dataclass(frozen=True, eq=False)
class Part:
    """A benefit on some of its causes, at the `columns` of the exits where they can happen."""

    projection: Projection
    causes: tuple[Cause, ...]
    columns: Ints
    probability: Floats

    @cached_property
    def weights(self) -> Floats:
        """The expected value today of an amount of 1, by cause, person and exit."""
        scene = self.projection.scene
        return self.probability * (self.projection.unit_value * (1 + scene.rate) ** -scene.time)

    @cached_property
    def weight(self) -> Floats:
        """The same for all the causes together."""
        summed: Floats = self.weights.sum(axis=0)
        return summed

    def by_cause(self, amounts: Floats) -> Floats:
        """The expected value today of `amounts`, by cause and person."""
        values: Floats = np.einsum("cnj,nj->cn", self.weights, amounts)
        return values

    def expected(self, amounts: Floats) -> Floats:
        """The expected value today of `amounts`, by person."""
        values: Floats = np.einsum("nj,nj->n", self.weight, amounts)
        return values


def parts(plan: Plan, batch: Batch, rate: float, leaving: Exits | None = None) -> Iterator[Part]:
    """Every benefit of `plan`. The disabled follow their own table, so their pensions are a part of their own."""
    own = leaving or batch.leaving
    for name, benefit in plan.beneficios.items():
        apart = "invalidez" in benefit.causas and _needs_mortality(plan, name)
        others = tuple(cause for cause in benefit.causas if not (apart and cause == "invalidez"))
        groups: list[tuple[Cause, ...]] = [others, ("invalidez",) if apart else ()]
        for causes in groups:
            columns, probability, live = batch.shared((own, causes), partial(_chances, own, causes))
            if len(columns):
                slots = own.slots[columns]
                projection = project(plan, name, causes[0], batch.people, batch.basis, rate, slots, live, batch)
                yield Part(projection, causes, columns, probability)


def plain_parts(plan: Plan, batch: Batch, rate: float) -> list[Part]:
    """The `parts` that a plan's valuation, sensitivities and funding all start from."""
    if rate not in batch.of_plan:
        batch.of_plan[rate] = list(parts(plan, batch, rate))
    found: list[Part] = batch.of_plan[rate]
    return found


def _chances(leaving: Exits, causes: tuple[Cause, ...]) -> tuple[Ints, Floats, Flags]:
    """The columns of the exits where `causes` can happen, their chances there, and the cells that have any."""
    by_row = leaving.by_row[[CAUSES.index(cause) for cause in causes]]
    possible: Flags = (by_row != 0).any(axis=0)
    columns = np.flatnonzero(possible.any(axis=0))
    live = possible.take(columns, axis=1).take(leaving.row, axis=0)
    return columns, by_row.take(columns, axis=2).take(leaving.row, axis=1), live


def uses_pay(plan: Plan) -> bool:
    return any(
        name.startswith(("salario_", "integrado_", "pension_imss")) and "minimo" not in name for name in plan.uses()
    )


def uses_wage(plan: Plan) -> bool:
    """Whether a formula reads the minimum wage, other than through the pay that is held at it."""
    return any(name.startswith(("salario_minimo", "pension_imss", "salario_imss")) for name in plan.uses())


def prices_annuities(plan: Plan) -> bool:
    return bool(plan.uses() & {"anualidad", *plan.anualidades})


def pays_by_rate(plan: Plan) -> bool:
    """Whether the amounts themselves may depend on the discount rate."""
    benefits = plan.beneficios.values()
    return prices_annuities(plan) or any(
        each.pago.conmutar or each.pago.factores_en_curso or (each.reduccion and each.reduccion.actuarial)
        for each in benefits
    )


def _needs_mortality(plan: Plan, name: str) -> bool:
    return not plan.beneficios[name].pago.is_immediate_sum or prices_annuities(plan)
