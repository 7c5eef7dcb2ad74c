"""What an employer's controls look at."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from calce.controls.frame import Place, largest
from calce.core.arrays import Floats
from calce.core.messages import Message
from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.census import ACTIVE, Census
from calce.employer.valuation.plan_projection import Scheme


@dataclass(frozen=True, eq=False)
class LastCensus:
    """Those in service in the last close that had a census, `years` ago."""

    staff: Census
    years: float


@dataclass(frozen=True)
class Outgo:
    """What a plan paid in the period, and what its last valuation expected. `usual` is the size of one payment."""

    paid: float
    expected: float
    usual: float


@dataclass(frozen=True, eq=False)
class History:
    """By plan, under today's keys."""

    census: LastCensus | None
    rates: Mapping[str, float]
    outgo: Mapping[str, Outgo]


@dataclass(frozen=True, eq=False)
class Evidence:
    """`rates` has the discount rate of each plan that has one. `history` says why there is none."""

    day: date
    census: Census
    bases: Mapping[str, Basis]
    schemes: Mapping[str, Scheme]
    rates: Mapping[str, float]
    history: History | Message

    @cached_property
    def staff(self) -> Census:
        return self.census.take(self.census.estatus == ACTIVE)

    @property
    def basis(self) -> Basis:
        """One plan's, for what all of them share."""
        return self.bases[next(iter(self.schemes or self.bases))]

    def worst(self, sizes: Floats, column: str | None = None) -> tuple[list[str], Place]:
        """Those of the `staff` with the largest `sizes`, and where the first is."""
        ids = [str(self.staff.empleado[place]) for place in largest(sizes)]
        return ids, Place("empleados", column, {"empleado": ids[0]} if ids else {})


def usual_payment(obligations: Floats, pays: Floats) -> float:
    """The size of the payment that the average peso is part of: an obligation, or a year's pay if that is more."""
    return max((float(sizes @ sizes / sizes.sum()) for sizes in (obligations, pays) if sizes.sum() > 0), default=1.0)
