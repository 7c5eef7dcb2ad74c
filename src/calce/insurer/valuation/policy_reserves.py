"""Reserves by policy and the book's run-off at a month-end, in chunks of a fixed size.

Chunks are summed in their own order wherever they ran, so threads and clusters never change a figure.
"""

from dataclasses import dataclass
from datetime import date
from enum import Enum
from functools import cached_property, partial
from itertools import accumulate

import numpy as np

from calce.actuarial.annuities import timing_weights
from calce.core.arrays import Flags, Floats, Ints, centavos, rounded
from calce.core.mapper import LOCAL, Mapper
from calce.insurer.valuation.assumptions import Assumptions
from calce.insurer.valuation.book import NEVER, Book, Part, month_number
from calce.insurer.valuation.curves import FirstYear, build_curves
from calce.insurer.valuation.kernel.chunk import value_families
from calce.insurer.valuation.kernel.jit import plain
from calce.insurer.valuation.kernel.lanes import blank_rows
from calce.insurer.valuation.kernel.lives import find_lives, find_mix, find_offsets, find_rows
from calce.insurer.valuation.kernel.records import (
    COUPLE,
    WAITING,
    Couples,
    Curves,
    Families,
    Lives,
    Places,
    Scratch,
    Sums,
)
from calce.insurer.valuation.kernel.reserves import SIDE_BY_SIDE

CHUNK = 32_768


class Scope(Enum):
    """How much is worked out. `BASIC` leaves out the additional benefits and the run-off."""

    BASIC = 0
    RUN_OFF = 1
    DETAIL = 2


@dataclass(frozen=True, eq=False)
class RunOff:
    """By year k, unrounded: S_k and V_k, and each policy's own rate times its V_k - S_k, summed.

    `expected` holds E_k of the titular's leg, of the survivors' and the finiquitos, in the scope `DETAIL`.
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
        whole = centavos(self.titular)
        whole += centavos(self.survivors)
        return whole / 100

    @cached_property
    def rmp_survivors(self) -> Floats:
        return rounded(self.survivors)

    @cached_property
    def rrc(self) -> Floats:
        return rounded(self.additional)


@dataclass(frozen=True, eq=False)
class Chunk:
    """Some policies, and who counts in them and the weights of the two ages, if not the month's own.

    `results` is their part of the book's arrays by policy. A thread fills that very memory, and a cluster a copy.
    """

    part: Part
    counted: Flags | None
    mix: Floats | None
    results: list[Flags | Floats]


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
    scope: Scope = Scope.RUN_OFF,
) -> Valuation:
    """Value `book` at the month-end `day`, when the UDI is `udi`.

    `counted` flags the members who count; by default, those in force. `mix` and `first_year` serve the
    analysis of change.
    """
    curves = build_curves(assumptions, day.year, first_year)
    in_force, figures = np.zeros(len(book), dtype=np.bool_), blank_rows(5, len(book))[:, : len(book)]
    results = [in_force, *figures]
    chunks = [
        Chunk(
            part,
            None if counted is None else counted[part.members],
            None if mix is None else mix[:, part.policies],
            [values[part.policies] for values in results],
        )
        for part in book.parts(CHUNK)
    ]
    by_year, value = [], partial(_value_chunk, assumptions, curves, day, udi, scope)
    for chunk, sums in zip(chunks, mapper(value, chunks), strict=True):
        for target, values in zip(chunk.results, sums, strict=False):
            if values is not target:
                target[:] = values
        by_year.append(sums[len(results) :])
    titular, survivors, additional, flow, finiquito = figures
    flows, reserves, interest, expected = (np.sum(column, axis=0) for column in zip(*by_year, strict=True))
    run_off = RunOff(flows[0], reserves[0], flows[1], reserves[1], interest, expected)
    return Valuation(book, day, in_force, titular, survivors, additional, flow, finiquito, run_off)


def load_kernel() -> None:
    """Numba's first call takes half a second, which may be spent while other work is waited for."""
    _offsets(np.zeros(0, dtype=np.int64), 0)


def duration(book: Book, day: date) -> tuple[Ints, Ints]:
    """By policy, the whole years and the further months since the month of issue."""
    months = month_number(day) - book.policies.issue_month
    years = months // 12
    return years, months - 12 * years


def age_mix(book: Book, assumptions: Assumptions, day: date) -> Floats:
    """By (shift, policy), the weights of the ages at the last anniversary and at the next."""
    mix = np.empty((2, len(book)))
    find_mix(mix, plain(book.policies.issue_month), int(month_number(day)), assumptions.anniversary_month)
    return mix


def ages(book: Book, assumptions: Assumptions, day: date) -> Ints:
    """By member, the age at the policy's last anniversary."""
    found = np.empty(len(book.members.policy), dtype=np.int64)
    find_lives(found, _lives(book, assumptions, day), False)
    return found


def table_numbers(book: Book, assumptions: Assumptions) -> Ints:
    """By member, the place of their life table in `assumptions.lives`."""
    found = np.empty(len(book.members.policy), dtype=np.int64)
    find_lives(found, _lives(book, assumptions, date.min), True)
    return found


def curve_rows(
    book: Book, assumptions: Assumptions, curves: Curves, day: date, counted: Flags | None, first_policy: int = 0
) -> Places:
    """By (shift, member), the row of `curves` that each follows. With no `counted`, those in force count."""
    rows = np.empty((2, len(book.members.policy)), dtype=np.uint32)
    flags = np.zeros(0, np.bool_) if counted is None else plain(counted)
    find_rows(
        rows,
        _lives(book, assumptions, day, first_policy),
        Curves._make(map(plain, curves)),
        flags,
        np.empty(len(book), np.int64),
    )
    return rows


def _lives(book: Book, assumptions: Assumptions, day: date, first_policy: int = 0) -> Lives:
    policies, members, bases = book.policies, book.members, assumptions.bases
    # The kernel checks no bounds. Without its sign, a negative number is a huge one.
    if policies.basis.view(np.uint64).max(initial=0) >= len(bases):
        raise ValueError("a policy names a basis that the assumptions lack")
    arrays = [
        *(members.policy, members.role, members.woman, members.disabled, members.age_at_issue, members.past_half),
        *(
            members.start.view(np.int64),
            members.end.view(np.int64),
            policies.issue_month,
            policies.branch,
            policies.basis,
        ),
        np.array([0, *accumulate(len(basis.tables) for basis in bases)]),
        np.array([basis.incapacitated is not None for basis in bases]),
    ]
    today = int(np.datetime64(day).astype(np.int64)), int(month_number(day))
    return Lives._make([*map(plain, arrays), assumptions.nearest_age, first_policy, *today])


def _value_chunk(assumptions: Assumptions, curves: Curves, day: date, udi: float, scope: Scope, chunk: Chunk) -> Sums:
    # Each step of numpy's lets another thread in and then waits for it, so the records are not numbered anew.
    book, first = Book(*chunk.part.records), chunk.part.policies.start
    size, policies, members, benefits = len(book), book.policies, book.members, book.benefits
    timing = timing_weights(assumptions.timing, policies.rate)
    additional = timing_weights(assumptions.timing, policies.additional_rate) if len(benefits.policy) else timing
    first_member, largest_family = _offsets(members.policy, size, first)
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
        (*timing, *additional),
        age_mix(book, assumptions, day) if chunk.mix is None else chunk.mix,
        first_member,
        members.role,
        members.assistance,
        curve_rows(book, assumptions, curves, day, chunk.counted, first),
        _offsets(benefits.policy, size, first)[0],
        benefits.kind,
        benefits.amount,
        np.maximum(benefits.member - chunk.part.members.start, -1),
        np.zeros(len(benefits.end)) if scope is Scope.BASIC else _terms(book, day, first),
    ]
    families, curves = Families._make(map(plain, arrays)), Curves._make(map(plain, curves))
    by_policy = [*map(plain, chunk.results)]
    years = np.zeros((5, 0)) if scope is Scope.BASIC else blank_rows(5, curves.columns)
    by_year = (
        years[:2],
        years[2:4],
        years[4],
        blank_rows(3, curves.columns) if scope is Scope.DETAIL else np.zeros((3, 0)),
    )
    scratch, couples = _scratch(largest_family + 1, curves.columns), _couples(2 * size)
    value_families(families, curves, assumptions.scales, scratch, couples, Sums._make([*by_policy, *by_year]))
    return Sums._make([*by_policy, *(sums[..., : curves.columns] for sums in by_year)])


def _scratch(most: int, years: int) -> Scratch:
    members, amounts = np.zeros((2, most), dtype=np.uint32), np.zeros((2, most, 4))
    rows, waiting = blank_rows(3 + 2 * (SIDE_BY_SIDE + 1), years), np.zeros(SIDE_BY_SIDE + 1, WAITING)
    later = rows[3:].reshape(len(waiting), 2, -1), waiting, np.zeros(1, np.uint32)
    return Scratch._make([*members, *amounts, blank_rows(most, 0), *rows[:3], *later])


def _couples(most: int) -> Couples:
    """Room for `most` slots, in a table whose size is a larger power of two."""
    return Couples(np.zeros(1, np.uint32), np.zeros(2 ** most.bit_length(), np.uint32), np.empty(most, COUPLE))


def _offsets(owners: Ints, size: int, first: int = 0) -> tuple[Places, int]:
    offsets = np.empty(size + 1, dtype=np.uint32)
    return offsets, find_offsets(offsets, plain(owners), first)


def _terms(book: Book, day: date, first_policy: int) -> Floats:
    """By benefit, the years from the last anniversary to its end: infinite with none, and -1 once it is over."""
    terms, ending = np.full(len(book.benefits.end), np.inf), np.flatnonzero(book.benefits.end != NEVER)
    if len(ending):
        end, issue = book.benefits.end[ending], book.policies.issue_month[book.benefits.policy[ending] - first_policy]
        anniversary = month_number(day) - (month_number(day) - issue) % 12
        terms[ending] = np.where(end <= np.datetime64(day), -1.0, (month_number(end) - anniversary) / 12)
    return terms
