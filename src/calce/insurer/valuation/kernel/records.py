"""The arrays that the kernel reads and fills."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calce.core.arrays import Flags, Floats, Ints

NOBODY, CERTAIN = 0, 1
FIXED_ROWS = 2
# With no sign, so that the compiler need not allow for places counted from the end.
Places = NDArray[np.uint32]


class Curves(NamedTuple):
    """Probabilities by (row, k). A row is a table, a starting year and an age; see `lives.find_rows`.

    `right` and `leaving` are a child's: having a right at k, and losing it at k while alive.
    `years` and `child_years` count the columns before a row is zero for good. Zeros follow the first `columns`.
    """

    alive: Floats
    right: Floats
    leaving: Floats
    years: Ints
    child_years: Ints
    columns: int
    ages: int
    start_years: int
    first_year: int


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
    members: Places
    role: Ints
    assistance: Floats
    rows: Places
    benefits: Places
    kind: Ints
    amount: Floats
    member: Ints
    term: Floats


class Lives(NamedTuple):
    """What places the members in the life tables: by member, then by policy, then by basis.

    `policy` counts from `first_policy`. `day` is that of the valuation and `month` its month, both since 1970.
    """

    policy: Ints
    role: Ints
    woman: Flags
    disabled: Flags
    age_at_issue: Ints
    past_half: Flags
    start: Ints
    end: Ints
    issue_month: Ints
    branch: Ints
    basis: Ints
    first_table: Ints
    has_incapacitated: Flags
    nearest_age: bool
    first_policy: int
    day: int
    month: int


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
    the titular's and the survivors'. `values` has the two legs of each of the `waiting`.
    """

    children: Places
    ascendants: Places
    by_children: Floats
    by_ascendants: Floats
    counts: Floats
    titular: Floats
    survivors: Floats
    finiquitos: Floats
    values: Floats
    waiting: NDArray[np.void]
    waiting_count: Places


# Yearly values that are yet to be rolled back, and the reserve of each leg so far.
WAITING = np.dtype(
    [
        *((name, np.uint64) for name in ("policy", "additional")),
        ("years", np.int64),
        *((name, np.float64) for name in ("rate", "v", "titular", "survivors")),
    ],
    align=True,
)


# Two rows of the curves, and a rate with its timing. By state (both live, only the titular, only the spouse): the
# reserve and the first year's value of 1 a year, and the yearly amounts `paid` to all such policies.
COUPLE = np.dtype(
    [
        *((name, np.uint32) for name in ("titular", "spouse")),
        *((name, np.float64) for name in ("rate", "a", "b")),
        *((name, np.float64, 3) for name in ("reserve", "first_year", "paid")),
    ],
    align=True,
)


class Couples(NamedTuple):
    """Each different `COUPLE` among families of at most a titular and a spouse, as a hash table.

    `slot_of` is 1 + the slot at each place, or 0, and `used[0]` counts the slots.
    """

    used: Places
    slot_of: Places
    slots: NDArray[np.void]


class Sums(NamedTuple):
    """Results: the first six by policy, the rest by year k. `flow` and `reserve` are basic, then additional."""

    in_force: Flags
    titular: Floats
    survivors: Floats
    additional: Floats
    first_year: Floats
    next_finiquito: Floats
    flow: Floats
    reserve: Floats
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
