"""One policy's reserve, year by year: the close's own kernel, run again on the archived tables."""

from typing import Any

import numpy as np
import pyarrow.compute as pc

from calce.actuarial.annuities import timing_weights
from calce.core.errors import CalceError, refusal
from calce.core.messages import Message
from calce.insurer.closing.change import LABELS
from calce.insurer.feed.published import published_census
from calce.insurer.valuation.assumptions import Assumptions
from calce.insurer.valuation.book import Book, Role
from calce.insurer.valuation.curves import build_curves
from calce.insurer.valuation.policy_reserves import (
    Scope,
    Valuation,
    age_mix,
    ages,
    curve_rows,
    table_numbers,
    value_book,
)
from calce.reports.model import Cell, Column, Fact, Format, Table
from calce.reports.statement import Statement
from calce.store.home import Home, Version

Row = dict[str, Any]

# Each leg is rounded by itself, and another processor may round a half centavo the other way.
_TOLERANCE = 0.025
_TERMS = {
    "seguro": Format.TEXT,
    "fecha_emision": Format.DATE,
    "cuantia_basica": Format.MONEY,
    "pmg": Format.MONEY,
    "porcentaje_incapacidad": Format.RATE,
    "factor_incremento": Format.PLAIN,
    "orfandad_sencilla": Format.TEXT,
}
# Of `reserva_poliza`. One that is blank does not apply, and an older version lacks some.
_PUBLISHED = {
    "esquema": Format.TEXT,
    "instituto": Format.TEXT,
    "tipo_pension": Format.TEXT,
    "pension_mensual": Format.MONEY,
    "fecha_pension": Format.DATE,
    "rmp_base_oferta": Format.MONEY,
    "rmp_base_capital": Format.MONEY,
    "rrc_base_capital": Format.MONEY,
}
_NOTES = (
    Message("aseguradora.memoria_edades"),
    Message("aseguradora.memoria_probabilidades"),
    Message("aseguradora.memoria_pagos"),
)


def explain(home: Home, version: Version, identifier: str) -> Statement:
    title = Message("aseguradora.memoria_titulo", poliza=identifier, version=version)
    terms, stored = _rows(version, "polizas", identifier), _rows(version, "reserva_poliza", identifier)
    moved = _movement(_rows(version, "analisis_cambio_poliza", identifier))
    if not terms and not moved.rows:
        raise refusal(Message("aseguradora.poliza_desconocida", version=version, poliza=identifier))
    facts = [Fact(name, row[name], style) for row in terms for name, style in _TERMS.items() if row[name] is not None]
    members = _rows(version, "integrantes", identifier)
    if not stored:
        note = (
            Message("aseguradora.memoria_nadie_en_vigor") if terms else Message("aseguradora.memoria_fuera_del_padron")
        )
        facts += [Fact("rmp", 0.0), Fact("rrc", 0.0)]
        return Statement(title, facts, [_listed("familia", members), moved], [note])
    valuation, assumptions, udi = _valued(home, version, stored[0])
    facts += _basis(valuation, assumptions, udi, stored[0])
    facts += [Fact(name, stored[0][name], style) for name, style in _PUBLISHED.items() if name in stored[0]]
    benefits = _listed("beneficios_adicionales", _rows(version, "beneficios_adicionales", identifier))
    tables = [
        _family(valuation, assumptions, members),
        _probabilities(valuation, assumptions),
        _payments(valuation),
        benefits,
        _additional_payments(valuation),
        moved,
    ]
    return Statement(title, facts, tables, _NOTES)


def _rows(version: Version, table: str, identifier: str) -> list[Row]:
    rows = version.arrow(table)
    found: list[Row] = rows.filter(pc.equal(rows["poliza"], identifier)).to_pylist()
    return found


def _valued(home: Home, version: Version, stored: Row) -> tuple[Valuation, Assumptions, float]:
    census = published_census(home, version)
    quarter, place = census.quarter, pc.index(census.policy_ids, stored["poliza"]).as_py()
    assumptions, day = quarter.assumptions, quarter.period.end
    book: Book = quarter.book.between(place, place + 1).with_terms(
        rate=np.array([stored["tasa"]]),
        basis=np.array([assumptions.names.index(stored["base"])]),
        additional_rate=np.array([stored["tasa_adicionales"]]),
    )
    valuation = value_book(book, assumptions, day, quarter.udi.on(day), scope=Scope.DETAIL)
    for name, found in (("rmp", valuation.rmp[0]), ("rrc", valuation.rrc[0])):
        if abs(found - float(stored[name])) > _TOLERANCE:
            raise CalceError(
                Message(
                    "aseguradora.memoria_no_reproduce",
                    version=version,
                    concepto=name,
                    publicado=stored[name],
                    calculado=found,
                    calce=version.manifest.package_version,
                )
            )
    return valuation, assumptions, quarter.udi.on(day)


def _basis(valuation: Valuation, assumptions: Assumptions, udi: float, stored: Row) -> list[Fact]:
    policies, mix = valuation.book.policies, age_mix(valuation.book, assumptions, valuation.day)[:, 0]
    a, b = timing_weights(assumptions.timing, policies.rate)
    factors = {
        "udi_cuantia": policies.udi[0],
        "udi_cierre": udi,
        "a": a[0],
        "b": b[0],
        "peso_edad": mix[0],
        "peso_edad_mas_1": mix[1],
    }
    return [
        Fact("base", stored["base"], Format.TEXT),
        Fact("tasa", stored["tasa"], Format.RATE),
        Fact("tasa_adicionales", stored["tasa_adicionales"], Format.RATE),
        Fact("fraccionamiento", assumptions.timing, Format.TEXT),
        *(Fact(name, float(value), Format.FACTOR) for name, value in factors.items()),
        *(Fact(name, stored[name]) for name in ("rmp_titular", "rmp_sobrevivencia", "rmp", "rrc")),
        Fact("rmp_recalculada", float(valuation.rmp[0])),
    ]


def _family(valuation: Valuation, assumptions: Assumptions, members: list[Row]) -> Table:
    book, day = valuation.book, valuation.day
    tables = [f"{life.basis} {life.kind} {life.sex}" for life in assumptions.lives]
    numbers = table_numbers(book, assumptions)
    worked = zip(book.members.in_force(day).tolist(), ages(book, assumptions, day).tolist(), numbers, strict=True)
    rows = [
        {"n": number, **member, "en_vigor": counted, "edad": age, "tabla": tables[table]}
        for number, (member, (counted, age, table)) in enumerate(zip(members, worked, strict=True), start=1)
    ]
    return _listed("familia", rows)


def _probabilities(valuation: Valuation, assumptions: Assumptions) -> Table:
    book, day, years = valuation.book, valuation.day, valuation.run_off.years
    counted, curves = book.members.in_force(day), build_curves(assumptions, day.year)
    rows = curve_rows(book, assumptions, curves, day, counted)
    chances = {
        f"p{member + 1}{suffix}": (curves.right if book.members.role[member] == Role.hijo else curves.alive)[row]
        for member in np.flatnonzero(counted)
        for suffix, row in zip(("", "_mas_1"), rows[:, member], strict=True)
    }
    columns = [Column("k", Format.PLAIN), *(Column(name, Format.FACTOR) for name in chances)]
    return Table("probabilidades", columns, [(k, *(float(row[k]) for row in chances.values())) for k in range(years)])


def _payments(valuation: Valuation) -> Table:
    run_off = valuation.run_off
    amounts = dict(zip(("titular", "sobrevivencia", "finiquitos"), run_off.expected, strict=True))
    return _discounted("pagos", amounts | {"flujo": run_off.flow}, valuation.book.policies.rate[0])


def _additional_payments(valuation: Valuation) -> Table:
    rate = valuation.book.policies.additional_rate[0]
    return _discounted("pagos_adicionales", {"flujo": valuation.run_off.additional_flow}, rate)


def _discounted(title: str, amounts: dict[str, Any], rate: float) -> Table:
    years = int(np.flatnonzero(amounts["flujo"]).max(initial=-1)) + 1
    discount = (1 + rate) ** -np.arange(years, dtype=np.float64)
    present = amounts["flujo"][:years] * discount
    values = [*(column[:years] for column in amounts.values()), discount, present, np.cumsum(present)]
    columns = [Column("k", Format.PLAIN), *(Column(name, Format.MONEY) for name in amounts)]
    columns += [Column("descuento", Format.FACTOR), Column("valor_presente", Format.MONEY)]
    columns.append(Column("acumulado", Format.MONEY))
    return Table(title, columns, list(zip(range(years), *(column.tolist() for column in values), strict=True)))


def _movement(rows: list[Row]) -> Table:
    lines = [(name, row[name]) for row in rows for name in LABELS if name in row]
    return Table("analisis_cambio", [Column("concepto"), Column("valor", Format.MONEY)], lines)


def _listed(title: str, rows: list[Row]) -> Table:
    names = [name for row in rows[:1] for name in row if name != "poliza"]
    cells: list[list[Cell]] = [[row[name] for name in names] for row in rows]
    return Table(title, [Column(name) for name in names], cells)
