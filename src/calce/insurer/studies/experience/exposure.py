"""Exposure, expected deaths and actual deaths, by table, role, age and calendar year."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import partial
from itertools import pairwise

import numpy as np

from calce.core.arrays import Dates, Flags, Floats, Ints
from calce.core.mapper import Mapper
from calce.core.periods import month_end
from calce.insurer.valuation.assumptions import Assumptions
from calce.insurer.valuation.book import INSTITUTES, NEVER, Book, Branch, Role
from calce.insurer.valuation.pension import entitled, pension_to, right_ends
from calce.insurer.valuation.policy_reserves import CHUNK, table_numbers

DAYS_A_YEAR = 365.25
AGES = 132
MEASURES = (
    "exposicion",
    "esperadas",
    "reales",
    "exposicion_monto",
    "esperadas_monto",
    "reales_monto",
    "varianza_monto",
)
_DAY = timedelta(1)


@dataclass(frozen=True, eq=False)
class Lives:
    """Everyone whom any close has listed, on the bases of today. `issued` is by policy, and `udi` of the last close.

    `closes` has the day before the first close's period, and then the day of each close. By member, `reported` is the
    first close to give an exit, and `last_seen` the day after which one who has no exit is in no census.
    """

    book: Book
    issued: Dates
    assumptions: Assumptions
    udi: float
    closes: list[date]
    reported: Ints
    last_seen: Dates

    def followed_until(self) -> Dates:
        """By member, the first day without a right. Nobody reports a death after it."""
        book, issste = self.book, self.assumptions.scales[1]
        members, policies = book.members, book.policies
        ends = np.full(len(book), NEVER)
        if issste.issste:
            temporary = (policies.institute == INSTITUTES.index("ISSSTE")) & (policies.branch != Branch.RCV)
            aged = _anniversary(members.birth, _year(members.birth) + int(issste.edad_fin_pension))
            ending = temporary[members.policy] & (members.role == Role.titular) & (aged < members.end)
            np.minimum.at(ends, members.policy[ending], aged[ending])
        return np.minimum(right_ends(book, self.assumptions), ends[members.policy])


@dataclass(frozen=True)
class Span:
    """The days from `start` until before `stop`, in one quarter: that of the close `period`, or -1 before them all."""

    start: date
    stop: date
    period: int
    inside: bool


@dataclass(frozen=True, eq=False)
class Observed:
    """`cells` is by (year from `first_year`, measure, table, role, age), for the window. `expected` is by span.

    `died` has the members whose deaths count, in any span. Those who are `too_old` lived at an age whose rate is 1,
    where no force of mortality is finite: neither those days nor a death in them count.
    """

    first_year: int
    cells: Floats
    spans: list[Span]
    expected: Floats
    died: Ints
    too_old: Ints


def observe(lives: Lives, desde: date, hasta: date, mapper: Mapper) -> Observed:
    """Chunks are summed in their own order, so threads and clusters change no figure."""
    members, until = lives.book.members, lives.followed_until()
    seen = replace(members, end=np.minimum(until, lives.last_seen + 1), died=members.died & (members.end <= until))
    book, starts = replace(lives.book, members=seen), range(0, len(lives.book), CHUNK)
    first = min(max(desde, lives.issued.min().item()), hasta)
    spans = _spans(lives.closes, first, hasta)
    chunks = [(book.between(start, start + CHUNK), lives.issued[start : start + CHUNK]) for start in starts]
    parts = list(mapper(partial(_observe, lives.assumptions, lives.udi, spans), chunks))
    offsets = np.searchsorted(members.policy, starts)
    return replace(
        parts[0],
        cells=np.sum([part.cells for part in parts], axis=0),
        expected=np.sum([part.expected for part in parts], axis=0),
        died=np.concatenate([part.died + offset for part, offset in zip(parts, offsets, strict=True)]),
        too_old=np.concatenate([part.too_old + offset for part, offset in zip(parts, offsets, strict=True)]),
    )


def _spans(closes: list[date], desde: date, hasta: date) -> list[Span]:
    """Those of the window, and of every close: the delay in reporting is measured on them all."""
    cuts, earlier = {day + _DAY for day in closes} | {desde, hasta + _DAY}, closes[0]
    while (earlier := month_end(earlier, -3)) >= desde:
        cuts.add(earlier + _DAY)
    spans = [
        Span(start, stop, sum(day < start for day in closes) - 1, desde <= start <= hasta)
        for start, stop in pairwise(sorted(cuts))
    ]
    return [span for span in spans if span.inside or span.period >= 0]


def _observe(assumptions: Assumptions, udi: float, spans: list[Span], chunk: tuple[Book, Dates]) -> Observed:
    book, issued = chunk
    members, years = book.members, [span.start.year for span in spans if span.inside]
    table, issue = table_numbers(book, assumptions), issued[members.policy]
    born = _year(issue) - members.age_at_issue - (members.past_half & assumptions.nearest_age)
    cells = np.zeros((years[-1] - years[0] + 1, len(MEASURES), len(assumptions.lives), len(Role), AGES))
    expected, died, too_old = np.zeros(len(spans)), np.zeros(len(table), np.bool_), np.zeros(len(table), np.bool_)
    for place, span in enumerate(spans):
        start, stop, year = np.datetime64(span.start), np.datetime64(span.stop), span.start.year
        turn = np.clip(_anniversary(issued, year), start, stop)[members.policy]
        # As the quarter began: a weight must not depend on who then dies.
        family = entitled(book, assumptions, np.maximum(start - 1, issue))
        pensions = pension_to(book, assumptions, family) * udi / book.policies.udi
        for since, until, policy_year in ((start, turn, year - 1), (turn, stop, year)):
            since = np.maximum(since, members.start)
            dies: Flags = members.died & (since <= members.end) & (members.end < until)
            days = (np.minimum(until, members.end) - since).astype(np.int64)
            rows = np.flatnonzero((days > 0) | dies)
            age = np.clip(policy_year - born[rows], 0, AGES - 1)
            q = _rates(assumptions, policy_year)[table[rows], age]
            too_old[rows[q == 1]] |= span.inside
            rows, age, q = rows[q < 1], age[q < 1], q[q < 1]
            exposure = days[rows] / DAYS_A_YEAR
            deaths = exposure * -np.log1p(-q)
            expected[place] += deaths.sum()
            died[rows] |= dies[rows]
            if span.inside:
                weight, counts = pensions[members.policy[rows]], (exposure, deaths, dies[rows])
                cell = np.ravel_multi_index((table[rows], members.role[rows], age), cells.shape[2:])
                values = [*counts, *(weight * each for each in counts), weight**2 * deaths]
                for sums, each in zip(cells[year - years[0]], values, strict=True):
                    sums += np.bincount(cell, each, sums.size).reshape(sums.shape)
    return Observed(years[0], cells, spans, expected, np.flatnonzero(died), np.flatnonzero(too_old))


def _rates(assumptions: Assumptions, year: int) -> Floats:
    """By (table, age), for a policy year that starts in `year`."""
    return np.stack([life.table.rates(np.arange(AGES), 1, year)[:, 0] for life in assumptions.lives])


def _year(days: Dates) -> Ints:
    return days.astype("datetime64[Y]").astype(np.int64) + 1970


def _anniversary(days: Dates, year: Ints | int) -> Dates:
    """That of a 29 February is the 28th in a common year."""
    month = days.astype("datetime64[M]")
    later = month + 12 * (year - _year(days))
    found: Dates = np.minimum(later + (days - month), (later + 1).astype("datetime64[D]") - 1)
    return found
