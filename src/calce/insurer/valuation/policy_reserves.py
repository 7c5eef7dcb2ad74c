"""Reserves by policy and the book's run-off at a month-end, in chunks of a fixed size.

Chunks are summed in their own order wherever they ran, so threads and clusters never change a figure.
"""

from dataclasses import dataclass
from datetime import date
from functools import cached_property, partial

import numpy as np

from calce.actuarial.annuities import timing_weights
from calce.core.arrays import Flags, Floats, Ints, centavos, rounded
from calce.core.mapper import LOCAL, Mapper
from calce.insurer.valuation.assumptions import Assumptions
from calce.insurer.valuation.book import NEVER, Book, Branch, Role, month_number
from calce.insurer.valuation.curves import Curves, FirstYear, build_curves
from calce.insurer.valuation.kernel.chunk import find_offsets, find_rows, value_families
from calce.insurer.valuation.kernel.jit import plain
from calce.insurer.valuation.kernel.records import Couples, Families, Scratch, Sums

CHUNK = 32_768


@dataclass(frozen=True, eq=False)
class RunOff:
    """By year k, unrounded: S_k and V_k, and each policy's own rate times its V_k - S_k, summed.

    `expected` holds E_k of the titular's leg, of the survivors' and the finiquitos, when detail was asked for.
    """

    flow: Floats
    reserve: Floats
    additional_flow: Floats
    additional_reserve: Floats
    interest: Floats
    expected: Floats

    @property
    def years(self) -> int:
        """How many years pass until nothing is left."""
        return int(np.flatnonzero(self.reserve + self.additional_reserve).max(initial=-1)) + 1


@dataclass(frozen=True, eq=False)
class Valuation:
    """Unrounded arrays by policy of `book`, which carries the rates and bases that were used.

    A rule set may add the rounded rmp `on_offer`, and the rmp and rrc `on_capital`: NaN where it has no such basis.
    """

    book: Book
    day: date
    in_force: Flags
    titular: Floats
    survivors: Floats
    additional: Floats
    first_year: Floats
    next_finiquito: Floats
    run_off: RunOff
    on_offer: Floats | None = None
    on_capital: tuple[Floats, Floats] | None = None

    @cached_property
    def rmp(self) -> Floats:
        """As published: the sum of the two legs, each to the centavo."""
        return (centavos(self.titular) + centavos(self.survivors)) / 100

    @cached_property
    def rrc(self) -> Floats:
        return rounded(self.additional)


@dataclass(frozen=True, eq=False)
class Chunk:
    """Some policies, and who counts in them and the weights of the two ages, if not the month's own."""

    book: Book
    counted: Flags | None
    mix: Floats | None


def value_book(
    book: Book,
    assumptions: Assumptions,
    day: date,
    udi: float,
    mapper: Mapper = LOCAL,
    *,
    counted: Flags | None = None,
    mix: Floats | None = None,
    first_year: FirstYear = FirstYear.AS_ASSUMED,
    detail: bool = False,
) -> Valuation:
    """Value `book` at the month-end `day`, when the UDI is `udi`.

    `counted` flags the members who count; by default, those in force. `mix` and `first_year` serve the
    analysis of change.
    """
    curves = build_curves(assumptions, day.year, first_year)
    starts = range(0, max(len(book), 1), CHUNK)
    bounds = np.searchsorted(book.members.policy, [*starts, len(book)])
    chunks = [
        Chunk(
            book.between(start, start + CHUNK),
            None if counted is None else counted[bounds[index] : bounds[index + 1]],
            None if mix is None else mix[:, start : start + CHUNK],
        )
        for index, start in enumerate(starts)
    ]
    parts = list(mapper(partial(_value_chunk, assumptions, curves, day, udi, detail), chunks))
    columns = list(zip(*parts, strict=True))
    in_force, titular, survivors, additional, flow, finiquito = (np.concatenate(column) for column in columns[:6])
    run_off = RunOff(*(np.sum(column, axis=0) for column in columns[6:]))
    return Valuation(book, day, in_force, titular, survivors, additional, flow, finiquito, run_off)


def load_kernel() -> None:
    """Numba's first call takes half a second, which may be spent while other work is waited for."""
    _offsets(np.zeros(0, dtype=np.int64), 0)


def duration(book: Book, day: date) -> tuple[Ints, Ints]:
    """By policy, the whole years and the further months since the month of issue."""
    years = _years(book, day)
    return years, month_number(day) - book.policies.issue_month - 12 * years


def _years(book: Book, day: date) -> Ints:
    return (month_number(day) - book.policies.issue_month) // 12


def age_mix(book: Book, assumptions: Assumptions, day: date) -> Floats:
    """By (shift, policy), the weights of the ages at the last anniversary and at the next."""
    later = (duration(book, day)[1] + assumptions.anniversary_month) / 12
    return np.stack([1 - later, later])


def ages(book: Book, assumptions: Assumptions, day: date) -> Ints:
    """By member, the age at the policy's last anniversary."""
    attained: Ints = book.members.age_at_issue + _years(book, day).take(book.members.policy)
    if assumptions.nearest_age:
        attained += book.members.past_half
    return attained.clip(min=0, out=attained)


def table_numbers(book: Book, assumptions: Assumptions) -> Ints:
    """By member, the place of their life table in `assumptions.lives`."""
    policies, members = book.policies, book.members
    first = np.cumsum([0, *(len(basis.tables) for basis in assumptions.bases)])
    kind = members.disabled.view(np.int8)
    if (own := np.array([basis.incapacitated is not None for basis in assumptions.bases])).any():
        incapacitated = (own[policies.basis] & (policies.branch == Branch.RT)).take(members.policy)
        kind = np.where(incapacitated & (members.role == Role.titular), np.int8(2), kind)
    numbers: Ints = first.take(policies.basis).take(members.policy) + (2 * kind + members.woman)
    return numbers


def curve_rows(book: Book, assumptions: Assumptions, curves: Curves, day: date, counted: Flags) -> Ints:
    """By (shift, member), the row of `curves` that the member follows."""
    rows, year = np.empty((2, len(counted)), dtype=np.int64), 1970 + book.policies.issue_month // 12 + _years(book, day)
    inputs = book.members.policy, table_numbers(book, assumptions), ages(book, assumptions, day), year, counted
    find_rows(rows, Curves._make(map(plain, curves)), *map(plain, inputs))
    return rows


def _value_chunk(assumptions: Assumptions, curves: Curves, day: date, udi: float, detail: bool, chunk: Chunk) -> Sums:
    book, size, columns = chunk.book, len(chunk.book), curves.alive.shape[1]
    policies, members, benefits = book.policies, book.members, book.benefits
    if size and not 0 <= policies.basis.min() <= policies.basis.max() < len(assumptions.bases):
        raise ValueError("a policy names a basis that the assumptions lack")  # the kernel checks no bounds
    timing = [timing_weights(assumptions.timing, rate) for rate in (policies.rate, policies.additional_rate)]
    arrays = [
        policies.branch,
        policies.basic,
        policies.minimum,
        policies.disability,
        policies.single_orphans,
        policies.institute,
        policies.increase,
        udi / policies.udi,
        policies.rate,
        policies.additional_rate,
        (*timing[0], *timing[1]),
        age_mix(book, assumptions, day) if chunk.mix is None else chunk.mix,
        _offsets(members.policy, size),
        members.role,
        members.assistance,
        curve_rows(book, assumptions, curves, day, members.in_force(day) if chunk.counted is None else chunk.counted),
        _offsets(benefits.policy, size),
        benefits.kind,
        benefits.amount,
        benefits.member,
        _terms(book, day),
    ]
    families, curves = Families._make(map(plain, arrays)), Curves._make(map(plain, curves))
    largest_family = int(np.diff(families.members).max(initial=0))
    scratch = Scratch(np.zeros((largest_family + 1, columns)), *np.zeros((10, columns + 1)))
    by_policy = np.zeros(size, dtype=np.bool_), *np.zeros((5, size))
    sums = Sums._make([*by_policy, *np.zeros((5, columns)), np.zeros((3, columns if detail else 0))])
    value_families(families, curves, assumptions.scales, scratch, _couples(2 * size), sums)
    return sums


def _couples(most: int) -> Couples:
    """Room for `most` slots, in a table whose size is a larger power of two."""
    slot_of = np.zeros(2 ** most.bit_length(), dtype=np.int64)
    return Couples(
        np.zeros(1, np.int64), slot_of, np.empty((most, 2), np.int64), np.empty(most, np.int64), *np.empty((3, most, 3))
    )


def _offsets(owners: Ints, size: int) -> Ints:
    offsets = np.zeros(size + 1, dtype=np.int64)
    find_offsets(offsets, plain(owners))
    return offsets


def _terms(book: Book, day: date) -> Floats:
    """By benefit, the years from the last anniversary to its end: infinite with none, and -1 once it is over."""
    benefits = book.benefits
    anniversary = month_number(day) - (month_number(day) - book.policies.issue_month[benefits.policy]) % 12
    years = np.where(benefits.end == NEVER, np.inf, (month_number(benefits.end) - anniversary) / 12)
    return np.where(benefits.end <= np.datetime64(day), -1.0, years)
