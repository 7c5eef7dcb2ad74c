"""Reserves by policy and the book's run-off at a month-end, in chunks of a fixed size.

Chunks are summed in their own order wherever they ran, so threads and clusters never change a figure.
"""

from dataclasses import dataclass
from datetime import date
from enum import Enum
from functools import cached_property, partial

import numpy as np

from calce.actuarial.annuities import timing_weights
from calce.core.arrays import Flags, Floats, Ints, centavos, rounded
from calce.core.mapper import LOCAL, Mapper
from calce.insurer.valuation.assumptions import Assumptions
from calce.insurer.valuation.book import NEVER, Book, Part, month_number
from calce.insurer.valuation.curves import Curves, FirstYear, build_curves
from calce.insurer.valuation.kernel.chunk import value_families
from calce.insurer.valuation.kernel.jit import plain
from calce.insurer.valuation.kernel.lanes import blank_rows
from calce.insurer.valuation.kernel.lives import find_lives, find_offsets, find_rows
from calce.insurer.valuation.kernel.records import COUPLE, Couples, Families, Lives, Scratch, Sums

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
    results = [np.zeros(len(book), dtype=np.bool_), *blank_rows(5, len(book))[:, : len(book)]]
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
            target[:] = values
        by_year.append(sums[len(results) :])
    in_force, titular, survivors, additional, flow, finiquito = results
    run_off = RunOff(*(np.sum(column, axis=0) for column in zip(*by_year, strict=True)))
    return Valuation(book, day, in_force, titular, survivors, additional, flow, finiquito, run_off)


def load_kernel() -> None:
    """Numba's first call takes half a second, which may be spent while other work is waited for."""
    _offsets(np.zeros(0, dtype=np.int64), 0)


def duration(book: Book, day: date) -> tuple[Ints, Ints]:
    """By policy, the whole years and the further months since the month of issue."""
    months = month_number(day) - book.policies.issue_month
    years = months // 12
    return years, months - 12 * years


def _years(book: Book, day: date) -> Ints:
    return (month_number(day) - book.policies.issue_month) // 12


def age_mix(book: Book, assumptions: Assumptions, day: date) -> Floats:
    """By (shift, policy), the weights of the ages at the last anniversary and at the next."""
    mix = np.empty((2, len(book)))
    np.divide(duration(book, day)[1] + assumptions.anniversary_month, 12, out=mix[1])
    np.subtract(1, mix[1], out=mix[0])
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


def curve_rows(book: Book, assumptions: Assumptions, curves: Curves, day: date, counted: Flags) -> Ints:
    """By (shift, member), the row of `curves` that the member follows."""
    rows = np.empty((2, len(counted)), dtype=np.int64)
    find_rows(rows, _lives(book, assumptions, day), Curves._make(map(plain, curves)), plain(counted))
    return rows


def _lives(book: Book, assumptions: Assumptions, day: date) -> Lives:
    policies, members, bases = book.policies, book.members, assumptions.bases
    if len(book) and not 0 <= policies.basis.min() <= policies.basis.max() < len(bases):
        raise ValueError("a policy names a basis that the assumptions lack")  # the kernel checks no bounds
    arrays = [
        *(members.policy, members.role, members.woman, members.disabled, members.age_at_issue, members.past_half),
        *(policies.issue_month, _years(book, day), policies.branch, policies.basis),
        np.cumsum([0, *(len(basis.tables) for basis in bases)]),
        np.array([basis.incapacitated is not None for basis in bases]),
    ]
    return Lives._make([*map(plain, arrays), assumptions.nearest_age])


def _value_chunk(assumptions: Assumptions, curves: Curves, day: date, udi: float, scope: Scope, chunk: Chunk) -> Sums:
    book = chunk.part.book()
    size, policies, members, benefits = len(book), book.policies, book.members, book.benefits
    timing = timing_weights(assumptions.timing, policies.rate)
    additional = timing_weights(assumptions.timing, policies.additional_rate) if len(benefits.policy) else timing
    first_member, largest_family = _offsets(members.policy, size)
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
        curve_rows(book, assumptions, curves, day, members.in_force(day) if chunk.counted is None else chunk.counted),
        _offsets(benefits.policy, size)[0],
        benefits.kind,
        benefits.amount,
        benefits.member,
        np.zeros(len(benefits.end)) if scope is Scope.BASIC else _terms(book, day),
    ]
    families, curves = Families._make(map(plain, arrays)), Curves._make(map(plain, curves))
    by_policy = [*map(plain, chunk.results)]
    years = np.zeros((5, 0)) if scope is Scope.BASIC else blank_rows(5, curves.columns)
    by_year = *years, blank_rows(3, curves.columns) if scope is Scope.DETAIL else np.zeros((3, 0))
    scratch, couples = _scratch(largest_family + 1, curves.columns), _couples(2 * size)
    value_families(families, curves, assumptions.scales, scratch, couples, Sums._make([*by_policy, *by_year]))
    return Sums._make([*by_policy, *(sums[..., : curves.columns] for sums in by_year)])


def _scratch(most: int, years: int) -> Scratch:
    members, amounts = np.zeros((2, most), dtype=np.int64), np.zeros((2, most, 4))
    return Scratch._make([*members, *amounts, blank_rows(most, 0), *blank_rows(8, years)])


def _couples(most: int) -> Couples:
    """Room for `most` slots, in a table whose size is a larger power of two."""
    return Couples(np.zeros(1, np.int64), np.zeros(2 ** most.bit_length(), np.int32), np.empty(most, COUPLE))


def _offsets(owners: Ints, size: int) -> tuple[Ints, int]:
    offsets = np.zeros(size + 1, dtype=np.int64)
    return offsets, find_offsets(offsets, plain(owners))


def _terms(book: Book, day: date) -> Floats:
    """By benefit, the years from the last anniversary to its end: infinite with none, and -1 once it is over."""
    terms, ending = np.full(len(book.benefits.end), np.inf), np.flatnonzero(book.benefits.end != NEVER)
    end, issue = book.benefits.end[ending], book.policies.issue_month[book.benefits.policy[ending]]
    anniversary = month_number(day) - (month_number(day) - issue) % 12
    terms[ending] = np.where(end <= np.datetime64(day), -1.0, (month_number(end) - anniversary) / 12)
    return terms
