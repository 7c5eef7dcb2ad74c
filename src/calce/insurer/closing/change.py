"""Analysis of change: why each policy's `rmp` moved over the quarter, and actual against expected deaths.

Every line is measured by itself, one cause after another. What they leave over is `no_explicado`.
"""

from dataclasses import dataclass, fields, replace

import numpy as np

from calce.core.arrays import Flags, Floats, Ints, distinct, rounded
from calce.core.mapper import Mapper
from calce.insurer.closing.quarter import Quarter
from calce.insurer.valuation.assumptions import Assumptions
from calce.insurer.valuation.book import Book, month_number
from calce.insurer.valuation.curves import FirstYear, build_curves
from calce.insurer.valuation.policy_reserves import Valuation, ages, curve_rows, duration, table_numbers, value_book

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

    @property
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


def analyse(quarter: Quarter, before: Before, closing: Floats, old_rules: Floats, mapper: Mapper) -> Change:
    """`closing` is today's `rmp`, and `old_rules` what the previous close's rule set makes of today's feed."""
    assert quarter.opening.reserves is not None
    period, opening, size = quarter.period, quarter.opening.reserves.rmp, len(quarter.book)
    book = quarter.book.with_terms(rate=before.rate, basis=before.basis)
    members, reserved = book.members, before.reserved
    udi = quarter.udi.on(period.end)
    inflation = udi / quarter.udi.on(period.opening)
    at_start = members.in_force(period.opening) & reserved[members.policy]
    at_end = members.in_force(period.end) & reserved[members.policy]
    survived = at_start & ~(members.died & ~at_end)

    def revalued(base: Floats, was: Flags, counted: Flags) -> Floats:
        """`base`, with the families in which `counted` differs from `was` valued again at the close."""
        differs, again = book.has_any(was != counted), base.copy()
        changed, own = np.flatnonzero(differs), counted[differs[members.policy]]
        again[changed] = value_book(book.of(changed), before.assumptions, period.end, udi, mapper, counted=own).rmp
        return again

    corrected = value_book(
        book, before.assumptions, period.opening, quarter.udi.on(period.opening), mapper, counted=at_start
    ).rmp
    expected = _expected(quarter, book, before.assumptions, at_start, mapper)
    unchanged = value_book(book, before.assumptions, period.end, udi, mapper, counted=at_start).rmp
    after_deaths = revalued(unchanged, at_start, survived)
    after_family = after_method = revalued(after_deaths, survived, at_end)
    if before.method is not None:
        after_method = value_book(book, before.method, period.end, udi, mapper, counted=at_end).rmp

    issued = book.policies.issue_month > month_number(period.opening)
    # A policy that the last close did not reserve is new, or was overlooked, or had nobody in force.
    overlooked = ~reserved & book.has_any(members.in_force(period.opening))
    revived = ~reserved & ~issued & ~overlooked

    def line(amounts: Floats) -> Floats:
        return np.pad(rounded(amounts), (0, len(opening) - size))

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
    yearly = 1 - curves.alive[curve_rows(book, before.assumptions, curves, period.opening, exposed), 1]
    chance = (yearly * _year_shares(quarter, book, before.assumptions)[:, members.policy]).sum(axis=0)
    died = members.died & ~members.in_force(period.end)
    bands = ages(book, before.assumptions, period.opening) // AGE_BAND
    cells, cell = distinct((1000 * table_numbers(book, before.assumptions) + bands)[exposed])
    return Deaths(
        table=cells // 1000,
        band=cells % 1000 * AGE_BAND,
        exposed=np.bincount(cell),
        expected=np.bincount(cell, chance[exposed]).astype(np.float64),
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

    def projected(first_year: FirstYear) -> Valuation:
        udi = quarter.udi.on(day)
        return value_book(basic, assumptions, day, udi, mapper, counted=counted, mix=mix, first_year=first_year)

    def invested(valuation: Valuation) -> Floats:
        return valuation.titular + valuation.survivors - valuation.first_year

    assumed, no_deaths = projected(FirstYear.AS_ASSUMED), projected(FirstYear.NO_DEATHS)
    schooled = any(basis.dropout is not None for basis in assumptions.bases)
    no_exits = projected(FirstYear.NO_EXITS) if schooled else no_deaths
    return _Expected(
        interest=rate * invested(assumed),
        payments=assumed.first_year + no_exits.next_finiquito,
        deaths=(1 + rate) * (invested(no_deaths) - invested(assumed)),
        dropouts=(1 + rate) * (invested(no_exits) - invested(no_deaths)),
    )
