"""What an insurer's controls look at."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from calce.controls.frame import Place, largest
from calce.core.arrays import Dates, Flags, Floats
from calce.core.messages import Message
from calce.insurer.closing.quarter import Quarter
from calce.insurer.valuation.book import Book
from calce.insurer.valuation.pension import monthly_pension
from calce.insurer.valuation.policy_reserves import Valuation


@dataclass(frozen=True, eq=False)
class History:
    """What is known from the previous close. `corrections` is by policy of the book, and then by one that has left."""

    holdings: Mapping[str, float]
    corrections: Floats
    deaths: int
    expected_deaths: float


@dataclass(frozen=True, eq=False)
class Evidence:
    """`valuations` end with the closing date's. `policy_id` takes the places of `History.corrections`.

    By policy, `dated` is `fecha_cuantia` or else the issue, and `stated` the `pension_mensual` that was given beside
    a cuantía. `shared_keys` pairs the policies whose titulares have one CURP or NSS, and is None if none gives either.
    A feed that is only checked has no `base_inversion`. `history` says why there is none.
    """

    quarter: Quarter
    valuations: Sequence[Valuation]
    policy_id: Callable[[int], str]
    issued: Dates
    dated: Dates
    undated: Flags
    stated: Floats
    history: History | Message
    base_inversion: float | None = None
    shared_keys: Sequence[tuple[str, str]] | None = None
    hedged: Collection[str] = ()

    @property
    def book(self) -> Book:
        return self.quarter.book

    @property
    def closing(self) -> Valuation:
        return self.valuations[-1]

    @cached_property
    def pensions(self) -> Floats:
        """By policy, that of the closing month in pesos of `dated`."""
        return monthly_pension(self.book, self.quarter.assumptions, self.closing.day)

    @cached_property
    def present(self) -> Flags:
        """By member, who is in force at the close."""
        return self.book.members.in_force(self.closing.day)

    def udi_near(self, day: date) -> float:
        """A feed need not give the UDI of a day that only a control asks for."""
        udi = self.quarter.udi
        return float(np.interp(np.datetime64(day).astype(np.int64), udi.dates.astype(np.int64), udi.values))

    def worst(self, sizes: Floats, column: str | None = None) -> tuple[list[str], Place]:
        """The policies with the largest `sizes`, and where the first is."""
        ids = [self.policy_id(int(place)) for place in largest(sizes)]
        return ids, Place("polizas", column, {"poliza": ids[0]} if ids else {})
