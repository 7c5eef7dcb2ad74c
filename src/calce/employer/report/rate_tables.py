"""The annex of tables: every rate by age, the minimum wages by year, and the curve."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from calce.actuarial.decrements import AGES, MEN, WOMEN, RateTable
from calce.core.arrays import Floats, Ints
from calce.employer.report.assumed import Assumed, assumed, former
from calce.employer.report.assumption_words import TABLES, tables
from calce.employer.report.published_close import Close
from calce.employer.valuation.assumption_arrays import PAST, Basis
from calce.employer.valuation.assumptions import MORTALITY
from calce.reports.formats import listed, stated_rate
from calce.reports.model import Block, Cell, Column, Format, Table

_YOUNGEST = 15
_MOST_COLUMNS = 9
_FEWEST_YEARS = 5
_AFTER_SERVICE = (*MORTALITY[1:], "costo_medico")


@dataclass(frozen=True, eq=False)
class _Series:
    """One column: the values of the assumption `key` at each age."""

    key: str
    parts: tuple[str, ...]
    values: Floats

    @property
    def column(self) -> Column:
        style = Format.MONEY if self.key == "costo_medico" else Format.FACTOR
        return Column(", ".join([TABLES[self.key], *filter(None, self.parts)]), style)


def blocks(close: Close) -> Iterator[Block]:
    if close.people.empty or not close.counted:
        return
    now, before = assumed(close), former(close)
    yield from _by_year(close, now)
    yield _curve(close, now)
    series, earlier = _series(close, now), _series(close, before) if before else []
    changed = {each.key for each in earlier if not any(_same(each, other) for other in series)}
    note = "Tasas anuales, con sus ajustes ya aplicados."
    if before and earlier:
        series += [replace(each, parts=(*each.parts, before.label)) for each in earlier if each.key in changed]
        note += f" Solo se repiten las de {before.label} que cambiaron." if changed else " No cambiaron en el periodo."
    youngest, last = int(close.people["edad"].min()), max(each.terms.edad_retiro for each in now.bases.values())
    working = np.arange(min(youngest, _YOUNGEST), last + 1)
    yield from _by_age("Tasas del personal", [each for each in series if each.key not in _AFTER_SERVICE], working, note)
    if later := [each for each in series if each.key in (*_AFTER_SERVICE, "mejora")]:
        ends = [int(np.flatnonzero(~np.isnan(each.values)).max()) for each in later if each.key in MORTALITY]
        if ends:
            note += " Nadie sobrevive a la última edad de su tabla."
            yield from _by_age("Tasas tras la salida", later, np.arange(working[0], max(ends) + 1), note)


def _same(one: _Series, other: _Series) -> bool:
    return one.key == other.key and np.array_equal(one.values, other.values, equal_nan=True)


def _series(close: Close, year: Assumed) -> list[_Series]:
    """Plans with the same table share its columns."""
    found: dict[str, dict[bytes, tuple[RateTable, list[str]]]] = {key: {} for key in TABLES}
    for plan, name in close.names.items():
        for key, table in tables(year.bases[plan], year.needs[plan]).items() if plan in year.bases else ():
            found[key].setdefault(table.values.tobytes(), (table, []))[1].append(name)
    return [
        series
        for key, distinct in found.items()
        for table, plans in distinct.values()
        for series in _split(key, table, listed(plans) if len(distinct) > 1 else "")
    ]


def _split(key: str, table: RateTable, plans: str) -> Iterator[_Series]:
    """A series for each sex and span of service that has rates of its own."""
    values = table.values
    sexes = {"": MEN} if np.array_equal(values[MEN], values[WOMEN]) else {"hombres": MEN, "mujeres": WOMEN}
    starts = [0, *map(int, np.flatnonzero(np.diff(values, axis=2).any(axis=(0, 1))) + 1)]
    for start, end in zip(starts, [*starts[1:], None], strict=True):
        span = f"{start} o más" if end is None else str(start) if end == start + 1 else f"{start} a {end - 1}"
        for label, sex in sexes.items():
            given = np.arange(AGES) <= (table.last_age(sex) if key in MORTALITY else AGES)
            parts = label, f"servicio {span}" if starts[1:] else "", plans
            yield _Series(key, parts, np.where(given, values[sex, :, start], np.nan))


def _by_age(title: str, series: Sequence[_Series], ages: Ints, note: str) -> Iterator[Table]:
    count = -(-len(series) // _MOST_COLUMNS)
    for part, places in enumerate(np.array_split(np.arange(len(series)), count), 1):
        own = [series[place] for place in places]
        rows = [[int(age), *(float(each.values[age]) for each in own)] for age in ages]
        yield Table(
            f"{title} ({part} de {count})" if count > 1 else title,
            [Column("Edad", Format.PLAIN), *(each.column for each in own)],
            rows,
            note=note,
            panels=3 if len(own) <= 2 else 2 if len(own) <= 4 else 1,
        )


def _by_year(close: Close, now: Assumed) -> Iterator[Table]:
    """The levels that the projection takes, until every rate has become the long-term one."""
    levels = {plan: _levels(now.bases[plan], now, plan) for plan in close.counted}
    distinct: list[tuple[dict[Column, Floats], list[str]]] = []
    for plan, own in levels.items():
        for shared, plans in distinct:
            if all(np.array_equal(values, shared[column]) for column, values in own.items() if column in shared):
                shared |= own
                plans.append(plan)
                break
        else:
            distinct.append((own, [plan]))
    for own, plans in distinct:
        basis = now.bases[plans[0]]
        paths = [path for _, path in basis.terms if isinstance(path, dict)]
        count = max([_FEWEST_YEARS, *(max(path) - basis.first_year + 2 for path in paths)])
        first = basis.first_year - (basis.day.month != 12)
        names = [str(first + k) if basis.day.month == 12 else f"{first + k}–{first + k + 1}" for k in range(-1, count)]
        rows: list[Sequence[Cell]] = [
            [f"{k}" if k >= 0 else "Anterior", name, *(float(values[PAST + k]) for values in own.values())]
            for k, name in enumerate(names, -1)
        ]
        whose = f": {listed([close.names[plan] for plan in plans])}" * (len(distinct) > 1)
        yield Table(
            f"Niveles proyectados{whose}",
            [Column("Año de proyección"), Column("Calendario"), *own],
            rows if own else [],
            note="Después, cada uno crece a su última tasa. El factor no incluye la carrera salarial, si la hay.",
        )


def _levels(basis: Basis, now: Assumed, plan: str) -> dict[Column, Floats]:
    needs, levels = now.needs[plan], {}
    if needs.pay:
        flat = replace(basis, terms=basis.terms.model_copy(update={"merito": None}), files={})
        levels[Column("Factor sobre el salario del censo", Format.FACTOR)] = flat.pay[MEN, 0]
    if needs.wage:
        levels[Column("Salario mínimo general", Format.MONEY)] = basis.wages[0]
    if needs.wage and needs.border:
        levels[Column("Salario mínimo de la frontera norte", Format.MONEY)] = basis.wages[1]
    if needs.uma:
        levels[Column("UMA", Format.MONEY)] = basis.uma
    return levels


def _curve(close: Close, now: Assumed) -> Table:
    used = any(now.bases[plan].terms.tasa_descuento is None for plan in close.counted)
    points = close.version.read("curva").sort_values("plazo")[: None if used else 0]
    rows: list[Sequence[Cell]] = [
        (float(term), stated_rate(float(rate))) for term, rate in zip(points["plazo"], points["tasa"], strict=True)
    ]
    return Table(
        "Curva de descuento",
        [Column("Plazo, en años", Format.PLAIN), Column("Tasa cupón cero", Format.RATE)],
        rows,
        note="Efectivas anuales. Entre dos plazos se interpola en línea recta, y fuera de ellos rige el más cercano.",
        panels=3,
    )
