"""The single changes that might turn a policy's reserve into another system's."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from calce.core.arrays import Dates, Floats, Ints
from calce.insurer.studies.reconciliation.method import Sides
from calce.insurer.valuation.book import NEVER, Book, Branch, Role
from calce.insurer.valuation.policy_reserves import value_book
from calce.rules.inpc import priced_on

# The increase of 2002, which a system may leave out or apply twice.
_INCREASE = 1.11
_ROLES = {Role.titular: "titular", Role.conyuge: "cónyuge", Role.hijo: "hijo", Role.ascendiente: "ascendiente"}
_YEARS = {1: "un año más", -1: "un año menos", 2: "dos años más", -2: "dos años menos"}
# Some rate, and some day's UDI, comes near any figure. They are tried at steps so wide that this share fits by chance.
_CHANCE = 0.005
_RATE_STEPS = np.array([0.0001, 0.0005, 0.001, 0.0025, 0.005, 0.01])
_LOWEST_RATE, _HIGHEST_RATE = 0.0, 0.1
_UDI_A_DAY, _UDI_A_MONTH = 1e-4, 3e-3


@dataclass(frozen=True, eq=False)
class Trial:
    """The `figures` of some `policies` under one change, and its Spanish `words` for each of them.

    One that was `solved` for their figure must give it far more closely than one of a short list.
    """

    cause: str
    policies: Ints
    figures: Floats
    words: Callable[[int], str]
    solved: bool = False


def trials(sides: Sides, members: Sequence[str], precision: Floats) -> Iterator[Trial]:
    """`precision` is by policy: the share of its figure within which a change that was solved for must land."""
    valuation = sides.valued()
    booked, figures = valuation.book, sides.figures(valuation)
    yield from _of_members(sides, members)
    yield from _of_factors(sides)
    yield from _of_rates(sides, booked, figures, precision)
    for place, name in enumerate(sides.quarter.assumptions.names):
        rows = np.flatnonzero(booked.policies.basis != place)
        other = _with(booked.of(rows), basis=np.full(len(rows), place))
        yield Trial("base", rows, _on_terms(sides, other), _always(f"con la base {name}"))
    yield from _of_dates(sides, figures, precision)


def _of_members(sides: Sides, names: Sequence[str]) -> Iterator[Trial]:
    book, day = sides.quarter.book, sides.quarter.period.end
    members, counted = book.members, book.members.in_force(day)

    def trial(cause: str, rows: Ints, words: Callable[[int], str], **values: Any) -> Trial:
        owners = members.policy[rows]
        clones = book.of(owners)
        within = rows - np.searchsorted(members.policy, owners)
        places = np.searchsorted(clones.members.policy, np.arange(len(rows))) + within
        for field, value in values.items():
            getattr(clones.members, field)[places] = value

        def said(index: int) -> str:
            row = int(rows[index])
            return f"integrante {names[row]} ({_ROLES[Role(members.role[row])]}) {words(row)}"

        return Trial(cause, owners, sides.figures(sides.valued(clones)), said)

    rows = np.flatnonzero(counted)
    yield trial(
        "sexo", rows, lambda row: "como hombre" if members.woman[row] else "como mujer", woman=~members.woman[rows]
    )
    for years, words in _YEARS.items():
        yield trial("edad", rows, _always(f"con {words}"), age_at_issue=members.age_at_issue[rows] + years)
    yield trial(
        "invalido",
        rows,
        lambda row: "como no inválido" if members.disabled[row] else "como inválido",
        disabled=~members.disabled[rows],
    )
    yield trial("integrante", rows, _always("omitido"), end=members.start[rows])
    # A family has one titular and one spouse, so one who has been replaced cannot count again.
    place = members.policy * len(Role) + members.role
    replaced = (members.role <= Role.conyuge) & np.isin(place, place[counted])
    left = np.flatnonzero((members.end <= np.datetime64(day)) & ~replaced)
    yield trial("integrante", left, _always("contado después de su baja"), end=NEVER)


def _of_factors(sides: Sides) -> Iterator[Trial]:
    book = sides.quarter.book
    policies, everyone = book.policies, np.arange(len(book))
    partial = np.flatnonzero((policies.branch == Branch.RT) & (policies.disability < 1))

    def trial(rows: Ints, words: str, **values: Floats) -> Trial:
        changed = _with(book.of(rows), **{field: value[rows] for field, value in values.items()})
        return Trial("factor", rows, sides.figures(sides.valued(changed)), _always(words))

    yield trial(everyone, f"multiplicada por {_INCREASE}", increase=policies.increase * _INCREASE)
    yield trial(everyone, f"dividida entre {_INCREASE}", increase=policies.increase / _INCREASE)
    unusual = np.flatnonzero(~np.isin(policies.increase, [1, _INCREASE]))
    yield trial(unusual, "sin su factor de incremento", increase=np.ones(len(book)))
    yield trial(partial, "sin el porcentaje de incapacidad", disability=np.ones(len(book)))
    yield trial(partial, "con el porcentaje de incapacidad dos veces", disability=policies.disability**2)
    lowered = policies.increase * policies.disability
    yield trial(partial, "con toda la póliza reducida por el porcentaje de incapacidad", increase=lowered)


def _of_rates(sides: Sides, booked: Book, figures: Floats, precision: Floats) -> Iterator[Trial]:
    def at(rates: Floats, rows: Ints) -> Floats:
        book = booked.of(rows)
        follows = book.policies.additional_rate == book.policies.rate
        return _on_terms(
            sides, _with(book, rate=rates, additional_rate=np.where(follows, rates, book.policies.additional_rate))
        )

    def trial(rates: Floats, rows: Ints, solved: bool) -> Trial:
        return Trial("tasa", rows, at(rates, rows), lambda index: f"con la tasa de {rates[index]:.2%}", solved)

    own, offered = booked.policies.rate, sides.quarter.book.policies.rate
    technical = np.full(len(own), sides.quarter.settings.number("tasa_tecnica"))
    for rates in (offered, technical):
        yield trial(rates[rates != own], np.flatnonzero(rates != own), False)

    # The secant method, on the logarithm of the reserve.
    rows = np.flatnonzero((figures[0] > 0) & (sides.theirs[0] > 0))
    wanted = np.log(sides.theirs[0, rows])
    rate, error, slope = own[rows], np.log(figures[0, rows]) - wanted, np.full(len(rows), -10.0)
    for _ in range(4):
        later = np.clip(rate - error / slope, _LOWEST_RATE, _HIGHEST_RATE)
        missed, moved = np.log(np.maximum(at(later, rows)[0], 0.01)) - wanted, np.abs(later - rate) > 1e-6
        slope[moved] = np.minimum((missed - error)[moved] / (later - rate)[moved], -0.01)
        rate, error = later, missed
    width = np.searchsorted(_RATE_STEPS, 2 * precision[rows] / -slope / _CHANCE)
    kept = width < len(_RATE_STEPS)
    step = _RATE_STEPS[width[kept]]
    yield trial(np.round(np.round(rate[kept] / step) * step, 6), rows[kept], True)


def _of_dates(sides: Sides, figures: Floats, precision: Floats) -> Iterator[Trial]:
    quarter, policies = sides.quarter, sides.quarter.book.policies
    udi, end = quarter.udi, quarter.period.end

    def nearest(dates: Dates, values: Floats, wanted: Floats) -> Dates:
        order = np.argsort(values, kind="stable")
        return dates[order[np.searchsorted((values[order][1:] + values[order][:-1]) / 2, wanted)]]

    def trial(days: Dates, rows: Ints, solved: bool) -> Trial:
        scaled = figures[:, rows] * policies.udi[rows] / udi.at(days)
        return Trial("fecha_cuantia", rows, scaled, lambda index: f"con la cuantía en pesos del {days[index]}", solved)

    rows = np.flatnonzero(sides.theirs[0] > 0)
    wanted = policies.udi[rows] * figures[0, rows] / sides.theirs[0, rows]
    past = udi.dates <= np.datetime64(end)
    dates, values = udi.dates[past], udi.values[past]
    usual = np.isin(dates, np.array([end, quarter.period.opening, priced_on(end)], dtype="datetime64[D]"))
    yield trial(nearest(dates[usual], values[usual], wanted), rows, False)
    month_ends = (dates + 1).astype("datetime64[M]") > dates.astype("datetime64[M]")
    for among, spacing in ((month_ends, _UDI_A_MONTH), (slice(None), _UDI_A_DAY)):
        kept = 2 * precision[rows] <= _CHANCE * spacing
        yield trial(nearest(dates[among], values[among], wanted[kept]), rows[kept], True)


def _on_terms(sides: Sides, book: Book) -> Floats:
    """On the book's own rates and bases, whatever the rule set would choose."""
    quarter, day = sides.quarter, sides.quarter.period.end
    return sides.figures(value_book(book, quarter.assumptions, day, quarter.udi.on(day), sides.mapper))


def _with(book: Book, **values: Any) -> Book:
    return replace(book, policies=replace(book.policies, **values))


def _always(words: str) -> Callable[[int], str]:
    return lambda _: words
