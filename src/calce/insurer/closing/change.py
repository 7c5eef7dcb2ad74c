"""Analysis of change: why each policy's `rmp` moved over the quarter, and actual against expected deaths.

Every line is measured by itself, one cause after another. What they leave over is `no_explicado`.
"""

from dataclasses import dataclass, fields, replace
from functools import cached_property, partial

import numpy as np

from calce.core.arrays import Flags, Floats, Ints, alike, distinct, rounded
from calce.core.mapper import Mapper
from calce.insurer.closing.quarter import Quarter
from calce.insurer.valuation.assumptions import Assumptions
from calce.insurer.valuation.book import Book, Part, month_number
from calce.insurer.valuation.curves import FirstYear, build_curves
from calce.insurer.valuation.policy_reserves import (
    Scope,
    Valuation,
    ages,
    curve_rows,
    duration,
    table_numbers,
    value_book,
)

AGE_BAND = 10
LABELS = {
    "apertura": "Reserva matemática de apertura",
    "intereses": "Intereses",
    "udi": "Variación de la UDI",
    "pagos_esperados": "Pagos esperados",
    "nuevas": "Pólizas nuevas",
    "muertes": "Muertes reales contra esperadas",
    "otros_cambios_familiares": "Otros cambios familiares",
    "correcciones": "Correcciones de datos",
    "cambio_metodo": "Cambio de método",
    "supuestos": "Cambio de supuestos",
    "cambio_reglas": "Cambio de reglas",
    "no_explicado": "No explicado",
    "cierre": "Reserva matemática de cierre",
}


@dataclass(frozen=True, eq=False)
class Before:
    """What the previous close knew, by policy of today's book: whether it reserved it, and on what terms.

    `method` is its assumptions under today's method, if that is another.
    """

    reserved: Flags
    rate: Floats
    basis: Ints
    assumptions: Assumptions
    method: Assumptions | None = None


@dataclass(frozen=True, eq=False)
class Change:
    """Pesos by policy: the book's, then those that have left the census. Fields are named as in `LABELS`."""

    apertura: Floats
    intereses: Floats
    udi: Floats
    pagos_esperados: Floats
    nuevas: Floats
    muertes: Floats
    otros_cambios_familiares: Floats
    correcciones: Floats
    cambio_metodo: Floats
    supuestos: Floats
    cambio_reglas: Floats
    cierre: Floats

    @cached_property
    def no_explicado(self) -> Floats:
        explained = sum(getattr(self, field.name) for field in fields(self) if field.name != "cierre")
        return rounded(self.cierre - explained)

    @property
    def labels(self) -> dict[str, str]:
        """The lines of its totals. A change of method is one only when it has moved a policy."""
        return {name: label for name, label in LABELS.items() if name != "cambio_metodo" or self.cambio_metodo.any()}


@dataclass(frozen=True, eq=False)
class Deaths:
    """One entry for each life table and age band that has lives in it."""

    table: Ints
    band: Ints
    exposed: Ints
    expected: Floats
    actual: Ints


@dataclass(frozen=True, eq=False)
class _Expected:
    """A quarter's share of the policy year, if nobody's state changed. In pesos of the opening date."""

    interest: Floats
    payments: Floats
    deaths: Floats
    dropouts: Floats


def analyse(quarter: Quarter, before: Before, valued: Valuation, old_rules: Floats, mapper: Mapper) -> Change:
    """`valued` is today's valuation, and `old_rules` the `rmp` that the previous close's rule set gives the feed."""
    assert quarter.opening.reserves is not None
    period, opening, size = quarter.period, quarter.opening.reserves.rmp, len(quarter.book)
    book = quarter.book.with_terms(rate=before.rate, basis=before.basis)
    members, reserved, closing = book.members, before.reserved, valued.rmp
    udi = quarter.udi.on(period.end)
    inflation = udi / quarter.udi.on(period.opening)
    known, present = reserved[members.policy], members.in_force(period.end)
    at_start, at_end = members.in_force(period.opening) & known, present & known
    survived = at_start & ~(members.died & ~at_end)
    basic = partial(value_book, mapper=mapper, scope=Scope.BASIC)

    def revalued(base: Floats, differs: Flags, counted: Flags) -> Floats:
        """`base`, with the families that are flagged valued again at the close. Many are not worth picking out."""
        if 4 * np.count_nonzero(differs) >= size:
            return np.where(differs, basic(book, before.assumptions, period.end, udi, counted=counted).rmp, base)
        changed, own, again = np.flatnonzero(differs), counted[differs[members.policy]], base.copy()
        again[changed] = basic(book.of(changed), before.assumptions, period.end, udi, counted=own).rmp
        return again

    corrected = basic(book, before.assumptions, period.opening, quarter.udi.on(period.opening), counted=at_start).rmp
    expected = _expected(quarter, book, before.assumptions, at_start, mapper)
    # Where neither the family nor its terms have changed, today's valuation is the very one that is wanted.
    other_terms = (valued.book.policies.rate != before.rate) | (valued.book.policies.basis != before.basis)
    other_terms |= not alike(before.assumptions, quarter.assumptions)
    unchanged = revalued(closing, other_terms | book.has_any(present != at_start), at_start)
    after_deaths = revalued(unchanged, book.has_any(at_start != survived), survived)
    after_family = after_method = revalued(after_deaths, book.has_any(survived != at_end), at_end)
    if before.method is not None:
        after_method = basic(book, before.method, period.end, udi, counted=at_end).rmp

    issued = book.policies.issue_month > month_number(period.opening)
    # A policy that the last close did not reserve is new, or was overlooked, or had nobody in force.
    overlooked = ~reserved & book.has_any(members.in_force(period.opening))
    revived = ~reserved & ~issued & ~overlooked

    def line(amounts: Floats) -> Floats:
        return np.pad(rounded(amounts), (0, len(opening) - size)) if len(opening) > size else rounded(amounts)

    return Change(
        apertura=opening,
        intereses=line(expected.interest * inflation),
        udi=line(corrected * (inflation - 1)),
        pagos_esperados=line(-expected.payments * inflation),
        nuevas=line(closing * (~reserved & issued)),
        muertes=line(expected.deaths * inflation + after_deaths - unchanged),
        otros_cambios_familiares=line(expected.dropouts * inflation + after_family - after_deaths + closing * revived),
        correcciones=rounded(line(corrected + closing * overlooked) - opening),
        cambio_metodo=line(after_method - after_family),
        supuestos=line((old_rules - after_method) * reserved),
        cambio_reglas=line((closing - old_rules) * reserved),
        cierre=line(closing),
    )


def deaths(quarter: Quarter, before: Before) -> Deaths:
    """Among the lives of the opening reserve, on the tables that it used."""
    period, book = quarter.period, quarter.book.with_terms(rate=before.rate, basis=before.basis)
    members, curves = book.members, build_curves(before.assumptions, period.opening.year)
    exposed = members.in_force(period.opening) & before.reserved[members.policy]
    assumptions, died = before.assumptions, members.died & ~members.in_force(period.end)

    def chances(part: Part) -> Floats:
        some, counted = part.book(), exposed[part.members]
        yearly = (1 - curves.alive[:, 1])[curve_rows(some, assumptions, curves, period.opening, counted)]
        shares = _year_shares(quarter, some, assumptions).take(some.members.policy, axis=1)
        chance: Floats = (yearly * shares).sum(axis=0)[counted]
        return chance

    def bands(part: Part) -> Ints:
        some = part.book()
        band = 1000 * table_numbers(some, assumptions) + ages(some, assumptions, period.opening) // AGE_BAND
        return band[exposed[part.members]]

    cells, cell = distinct(book.by_parts(bands))
    return Deaths(
        table=cells // 1000,
        band=cells % 1000 * AGE_BAND,
        exposed=np.bincount(cell),
        expected=np.bincount(cell, book.by_parts(chances)).astype(np.float64),
        actual=np.bincount(cell[died[exposed]], minlength=len(cells)),
    )


def _year_shares(quarter: Quarter, book: Book, assumptions: Assumptions) -> Floats:
    """By (shift, policy), the part of this policy year, and of the next, that the quarter takes up."""
    months = quarter.period.months
    first = np.minimum(months, 12 - duration(book, quarter.period.opening)[1] - assumptions.anniversary_month)
    shares: Floats = np.stack([first, months - first]) / 12
    return shares


def _expected(quarter: Quarter, book: Book, assumptions: Assumptions, counted: Flags, mapper: Mapper) -> _Expected:
    """Reserves are interpolated in a straight line between anniversaries, so each cause accrues evenly too."""
    day, rate, mix = quarter.period.opening, book.policies.rate, _year_shares(quarter, book, assumptions)
    basic = replace(book, benefits=book.between(0, 0).benefits)

    def projected(first_year: FirstYear) -> tuple[Floats, Floats]:
        """What is left invested once the first year is paid; and what it pays or, with no deaths, its finiquitos."""
        value = partial(value_book, counted=counted, mix=mix, first_year=first_year, scope=Scope.BASIC)
        found = value(basic, assumptions, day, quarter.udi.on(day), mapper)
        paid = found.first_year if first_year is FirstYear.AS_ASSUMED else found.next_finiquito
        return found.titular + found.survivors - found.first_year, paid.copy()

    assumed, paid = projected(FirstYear.AS_ASSUMED)
    no_deaths, finiquitos = projected(FirstYear.NO_DEATHS)
    no_exits = no_deaths
    if any(basis.dropout is not None for basis in assumptions.bases):
        no_exits, finiquitos = projected(FirstYear.NO_EXITS)
    return _Expected(
        interest=rate * assumed,
        payments=paid + finiquitos,
        deaths=(1 + rate) * (no_deaths - assumed),
        dropouts=(1 + rate) * (no_exits - no_deaths),
    )
