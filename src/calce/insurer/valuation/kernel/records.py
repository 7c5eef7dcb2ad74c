"""The arrays that the kernel reads and fills."""

from typing import NamedTuple

from calce.core.arrays import Flags, Floats, Ints


class Families(NamedTuple):
    """One chunk. Policy p owns members `members[p]:members[p + 1]`, and likewise its benefits.

    A leading axis of 2 is the age shift: the last anniversary, then the next. `rows` index the curves, and are
    NOBODY for a member who is not in force. `timing` holds (a, b) for basic, then additional benefits.
    """

    branch: Ints
    basic: Floats
    minimum: Floats
    disability: Floats
    single_orphans: Flags
    institute: Ints
    increase: Floats
    indexation: Floats
    rate: Floats
    additional_rate: Floats
    timing: tuple[Floats, Floats, Floats, Floats]
    mix: Floats
    members: Ints
    role: Ints
    assistance: Floats
    rows: Ints
    benefits: Ints
    kind: Ints
    amount: Floats
    member: Ints
    term: Floats


class Scratch(NamedTuple):
    """Working rows by year k. `*_with` and `*_without` are expectations given that the spouse lives, or not."""

    counts: Floats
    titular_with: Floats
    titular_without: Floats
    survivors_with: Floats
    survivors_without: Floats
    titular: Floats
    survivors: Floats
    finiquitos: Floats
    titular_values: Floats
    survivors_values: Floats
    additional_values: Floats


class Couples(NamedTuple):
    """The distinct (titular's row, spouse's row, rate) among families of at most those two, as a hash table.

    `slot_of` is 1 + the slot at each place, or 0, and `used[0]` counts the slots.
    A slot has the two rows and a `policy` with that rate. By state (both live, only the titular, only the spouse) it
    has the reserve and the first year's value of 1 a year, and the yearly amounts `paid` to all its policies.
    """

    used: Ints
    slot_of: Ints
    rows: Ints
    policy: Ints
    reserve: Floats
    first_year: Floats
    paid: Floats


class Sums(NamedTuple):
    """Results: the first six by policy, the rest by year k over the chunk."""

    in_force: Flags
    titular: Floats
    survivors: Floats
    additional: Floats
    first_year: Floats
    next_finiquito: Floats
    flow: Floats
    reserve: Floats
    additional_flow: Floats
    additional_reserve: Floats
    interest: Floats
    expected: Floats


class Pension(NamedTuple):
    """The terms of one policy on which its amounts depend."""

    branch: int
    basic: float
    minimum: float
    disability: float
    single_orphans: bool
    titular_assistance: float
    spouse_assistance: float


class Households(NamedTuple):
    """By policy, the fields of its `Pension` but for the cuantía, and who has a right."""

    branch: Ints
    minimum: Floats
    disability: Floats
    single_orphans: Flags
    titular_assistance: Floats
    spouse_assistance: Floats
    institute: Ints
    increase: Floats
    titular: Ints
    spouse: Ints
    children: Ints
    ascendants: Ints
