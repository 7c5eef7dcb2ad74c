"""The census as arrays: one entry a policy, a member or an additional benefit."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from datetime import date
from enum import IntEnum
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from calce.core.arrays import Dates, Flags, Floats, Ints, by_day
from calce.core.mapper import LOCAL

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Arrays = TypeVar("Arrays", bound="DataclassInstance")

NEVER = np.datetime64("9999-12-31")
INSTITUTES = ("IMSS", "ISSSTE")
_PART = 32_768


class Branch(IntEnum):
    IV = 0
    RT = 1
    RCV = 2


class Role(IntEnum):
    titular = 0
    conyuge = 1
    hijo = 2
    ascendiente = 3


class Kind(IntEnum):
    incremento = 0
    renta = 1
    vida = 2
    dotal = 3


@dataclass(frozen=True, eq=False)
class Policies:
    """Amounts are pesos of the day on which the UDI was `udi`. Bases index `Assumptions.bases`; -1 is none."""

    branch: Ints
    issue_month: Ints
    basic: Floats
    minimum: Floats
    udi: Floats
    disability: Floats
    increase: Floats
    single_orphans: Flags
    rate: Floats
    additional_rate: Floats
    basis: Ints
    institute: Ints
    new_scheme: Flags
    offer_basis: Ints
    capital_basis: Ints
    prospected: Dates


@dataclass(frozen=True, eq=False)
class Members:
    """Sorted by `policy`, an index into the policies. A member counts from `start` until the day before `end`.

    At issue, one who is `past_half` was six whole months or more beyond `age_at_issue`.
    """

    policy: Ints
    role: Ints
    woman: Flags
    disabled: Flags
    birth: Dates
    age_at_issue: Ints
    assistance: Floats
    start: Dates
    end: Dates
    died: Flags
    past_half: Flags

    def in_force(self, day: date) -> Flags:
        # As whole days, which numpy compares far faster than dates.
        today = np.datetime64(day).astype(np.int64)
        return (self.start.view(np.int64) <= today) & (today < self.end.view(np.int64))


@dataclass(frozen=True, eq=False)
class Benefits:
    """Sorted by `policy`. `member` indexes the members, or is -1 for a heritable increment."""

    policy: Ints
    kind: Ints
    amount: Floats
    member: Ints
    end: Dates


@dataclass(frozen=True, eq=False)
class Book:
    policies: Policies
    members: Members
    benefits: Benefits

    def __len__(self) -> int:
        return len(self.policies.rate)

    def between(self, start: int, stop: int) -> "Book":
        """Policies `start` to `stop` as a book of their own, sharing memory with this one where it can."""
        return self.part(start, stop).book()

    def part(self, start: int, stop: int) -> "Part":
        members, benefits = (
            slice(*each.policy.searchsorted((start, stop)).tolist()) for each in (self.members, self.benefits)
        )
        records = taken(self.policies, slice(start, stop)), taken(self.members, members), taken(self.benefits, benefits)
        return Part(slice(start, stop), members, records)

    def parts(self, size: int) -> list["Part"]:
        return [self.part(start, start + size) for start in range(0, max(len(self), 1), size)]

    def by_parts(self, function: Callable[["Part"], NDArray[Any]]) -> NDArray[Any]:
        """An array by policy or by member. Its steps then stay in the processor's cache, and use every core."""
        return np.concatenate(LOCAL(function, self.parts(_PART)))

    def of(self, policies: Ints) -> "Book":
        """Those policies, in that order, as a book of their own. One may come more than once."""
        members, owners, first = owned(self.members.policy, policies)
        rows, holders, _ = owned(self.benefits.policy, policies)
        benefits = taken(self.benefits, rows)
        moved = (np.searchsorted(owners, np.arange(len(policies))) - first)[holders]
        return Book(
            taken(self.policies, policies),
            replace(taken(self.members, members), policy=owners),
            replace(benefits, policy=holders, member=np.where(benefits.member < 0, -1, benefits.member + moved)),
        )

    def with_terms(self, *, rate: Floats, basis: Ints, additional_rate: Floats | None = None) -> "Book":
        """The same families on other rates and bases."""
        additional = rate if additional_rate is None else additional_rate
        return replace(self, policies=replace(self.policies, rate=rate, basis=basis, additional_rate=additional))

    def has_any(self, members: Flags) -> Flags:
        """By policy, whether one of the flagged `members` belongs to it."""
        found = np.zeros(len(self), dtype=np.bool_)
        found[self.members.policy[np.flatnonzero(members)]] = True
        return found


@dataclass(frozen=True, eq=False)
class Part:
    """Some consecutive `policies` of a book, with their `members`. It shares the book's memory and numbering."""

    policies: slice
    members: slice
    records: tuple[Policies, Members, Benefits]

    def book(self) -> Book:
        (policies, members, benefits), start = self.records, self.policies.start
        member = np.where(benefits.member < 0, -1, benefits.member - self.members.start)
        return Book(
            policies,
            replace(members, policy=members.policy - start),
            replace(benefits, policy=benefits.policy - start, member=member),
        )


def owned(owners: Ints, policies: Ints) -> tuple[Ints, Ints, Ints]:
    """The rows of the sorted `owners` that `policies` own, each row's place among those, and their first rows."""
    first = np.searchsorted(owners, policies)
    counts = np.searchsorted(owners, policies, side="right") - first
    places = np.repeat(np.arange(len(policies)), counts)
    return np.arange(len(places)) + (first - (np.cumsum(counts) - counts))[places], places, first


def month_number(day: date | Dates) -> Ints:
    """Months since January 1970."""
    if isinstance(day, date):
        return np.array(12 * (day.year - 1970) + day.month - 1)
    return by_day(lambda days: days.astype("datetime64[M]").astype(np.int64), np.asarray(day))


def completed_months(birth: Dates, day: Dates) -> Ints:
    """Negative for a later birth."""

    def place(days: Dates) -> Ints:
        months = days.astype("datetime64[M]")
        found: Ints = 32 * months.astype(np.int64) + (days - months).astype(np.int64)
        return found

    months: Ints = (by_day(place, day) - by_day(place, birth)) >> 5
    return months


def completed_years(birth: Dates, day: Dates) -> Ints:
    """Age last birthday on `day`."""
    return completed_months(birth, day) // 12


def taken(record: Arrays, rows: slice | Flags | Ints) -> Arrays:
    """Those rows of every array of `record`."""
    return type(record)(*(getattr(record, field.name)[rows] for field in fields(record)))
