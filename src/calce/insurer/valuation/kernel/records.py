"""The arrays that the kernel reads and fills."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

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


class Lives(NamedTuple):
    """What places the members in the life tables: by member, then by policy, then by basis.

    `years` are those from issue to the last anniversary.
    """

    policy: Ints
    role: Ints
    woman: Flags
    disabled: Flags
    age_at_issue: Ints
    past_half: Flags
    issue_month: Ints
    years: Ints
    branch: Ints
    basis: Ints
    first_table: Ints
    has_incapacitated: Flags
    nearest_age: bool


class Family(NamedTuple):
    """Those who count in one policy: two members or -1, two numbers, and by shift the years that these last.

    `end_age` is -1 for a pension for life.
    """

    titular: int
    spouse: int
    children: int
    ascendants: int
    child_years: tuple[int, int]
    ascendant_years: tuple[int, int]
    end_age: int
    finiquito: float
    more_without_spouse: float


class Scratch(NamedTuple):
    """One family's members, its amounts and chances by their number, and then working rows by year k.

    `by_children` has the titular's amount without and with a spouse, and then the survivors'. `by_ascendants` has
    the titular's and the survivors'.
    """

    children: Ints
    ascendants: Ints
    by_children: Floats
    by_ascendants: Floats
    counts: Floats
    titular: Floats
    survivors: Floats
    finiquitos: Floats
    titular_values: Floats
    survivors_values: Floats
    additional_values: Floats
    reserve: Floats
    additional_reserve: Floats


# Two rows of the curves, and a rate with its timing. By state (both live, only the titular, only the spouse): the
# reserve and the first year's value of 1 a year, and the yearly amounts `paid` to all such policies.
COUPLE = np.dtype(
    [
        *((name, np.int32) for name in ("titular", "spouse")),
        *((name, np.float64) for name in ("rate", "a", "b")),
        *((name, np.float64, 3) for name in ("reserve", "first_year", "paid")),
    ],
    align=True,
)


class Couples(NamedTuple):
    """Each different `COUPLE` among families of at most a titular and a spouse, as a hash table.

    `slot_of` is 1 + the slot at each place, or 0, and `used[0]` counts the slots.
    """

    used: Ints
    slot_of: NDArray[np.int32]
    slots: NDArray[np.void]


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
