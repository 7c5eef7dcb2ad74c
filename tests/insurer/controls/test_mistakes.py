"""Each ordinary mistake, planted in a sound book of 204 policies, is named by a control."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

import insurer_books as books
from calce.insurer.valuation.assumptions import Basis
from insurer_books import UDI, failed, improved, verdicts

sound = cache(lambda **terms: books.sound(204, 1, **terms))


def with_basis(feed, basis):
    return replace(feed, bases=tuple(basis if own.name == basis.name else own for own in feed.bases))


def columns_swapped(feed):
    own = feed.bases[0]
    return with_basis(feed, Basis(own.name, own.able[::-1], own.disabled[::-1]))


MISTAKES = {
    "pensions in UDIs": (lambda f: f.with_amounts(1 / UDI.on(f.period.end)), "pagos_esperados", "pensions in UDIs"),
    "yearly pensions": (lambda f: f.with_amounts(12), "pagos_esperados", "pensions yearly"),
    "no fecha_cuantia": (lambda f: f.with_policies(fecha_cuantia=None), "pagos_esperados", "with no fecha_cuantia"),
    "dated at the close": (books.dated_at_the_close, "fecha_cuantia", "given the closing date"),
    "pension as cuantia": (
        lambda f: f.with_policies(cuantia_basica=f.pensions()),
        "pagos_esperados",
        "pension as paid given as cuantia_basica",
    ),
    "27 missing": (lambda f: books.missing(f, 27 / 204), "pagos_esperados", "policies missing"),
    "20 twice": (lambda f: books.twice(f, 20 / 204), "duplicados", "given twice"),
    "last census": (
        lambda f: replace(f, policies=f.last.policies, members=f.last.members),
        "prima_nuevas",
        "last quarter's census",
    ),
    "last portfolio": (lambda f: replace(f, holdings=f.last.holdings), "cartera", "last quarter's portfolio"),
    "nominal yields": (lambda f: books.nominal_yields(f, 0.04), "tasa_real", "nominal yields"),
    "pesos as indexed": (lambda f: replace(f, holdings=f.holdings.assign(indizado=True)), "tasa_real", "peso bonds"),
    "thousands": (lambda f: books.ledger_scaled(f, 1e-3), "pagos_esperados", "ledger in thousands"),
    "from January": (books.summed_from_january, "pagos_esperados", "summed from January"),
    "heavy capital": (lambda f: with_basis(f, improved("capital", 0.005, 1.2)), "bases", "capital table heavier"),
    "improvement": (lambda f: with_basis(f, improved("reserva", -0.005)), "bases", "sign reversed"),
    "sexes in census": (books.sexes_swapped, "sexos", "sexes swapped in the census"),
    "sexes in table": (columns_swapped, "sexos", "sexes swapped in the table"),
}


@pytest.mark.parametrize(
    "terms",
    [{}, {"first": True}, {"periodo": "2026Q4"}, {"reglas": "cmg_2009", "as_paid": False, "stated": True}],
    ids=str,
)
def test_a_sound_book_raises_nothing(terms):
    assert failed(sound(**terms)) == {}


@pytest.mark.parametrize("name", MISTAKES)
def test_a_control_names_the_mistake(name):
    plant, code, words = MISTAKES[name]
    assert words in failed(plant(sound(first=not name.startswith("last")))).get(code, "")


def test_a_flat_udi_is_named():
    assert "UDI flat" in failed(books.flat_udi(sound(periodo="2026Q4")))["udi"]


def test_the_census_alone_tells_its_unit_and_its_date():
    silent = replace(sound(first=True), ledger=())
    for name, code in (("pensions in UDIs", "nivel_pension"), ("yearly pensions", "nivel_pension")):
        assert MISTAKES[name][2] in failed(MISTAKES[name][0](silent))[code]
    # The law's minimum is the same for all, whenever they were issued.
    undated = silent.with_policies(fecha_cuantia=None, pmg=3600.0)
    assert "with no fecha_cuantia" in failed(undated)["fecha_cuantia"]


def test_amounts_truly_restated_to_the_closing_date_pass():
    feed = sound(first=True)
    since = UDI.at(feed.policies["fecha_cuantia"].to_numpy().astype("datetime64[D]"))
    restated = books.dated_at_the_close(feed.with_amounts(UDI.on(feed.period.end) / since))
    assert "fecha_cuantia" not in failed(restated)


def test_a_control_without_its_data_does_not_hold():
    found = verdicts(books.sound(20, 1, reglas="cmg_2009", first=True))
    lacking = {code for code, verdict in found.items() if verdict.state == "no_aplica"}
    assert lacking >= {"pension_poliza", "correcciones", "sexos", "muertes", "bases", "udi"}
    assert all(found[code].lacking and not found[code].findings for code in lacking)


def test_the_rows_that_moved_it_most_come_first():
    feed = sound(reglas="cmg_2009", as_paid=False, stated=True)
    paid = feed.policies["pension_mensual"].copy()
    small, large = paid[paid > 0].index[[3, 7]]
    paid[[small, large]] += [500, 5000]
    (finding,) = verdicts(feed.with_policies(pension_mensual=paid))["pension_poliza"].failures
    assert [dict(row.values)["poliza"] for row in finding.rows] == feed.policies["poliza"][[large, small]].tolist()


def test_policies_that_vanish_are_corrections():
    feed = sound()
    said = failed(books.missing(feed, 0.04))["correcciones"]
    gone = feed.policies["poliza"][books.some(feed, 0.04)]
    assert "policies missing" in said and any(f"{policy} (-" in said for policy in gone)


@pytest.mark.parametrize(
    ("column", "value", "role", "words"),
    [
        ("invalido", "no", "titular", "not invalido"),
        ("fecha_nacimiento", pd.Timestamp(1980, 1, 1), "hijo", "child over 30"),
    ],
)
def test_members_who_cannot_be_what_they_are_said_to(column, value, role, words):
    members = sound(first=True).members
    changed = members.assign(**{column: members[column].where(members["parentesco"] != role, value)})
    assert words in failed(replace(sound(first=True), members=changed))["censo"]


def test_a_large_census_that_stood_still_is_last_quarters():
    feed = books.sound(2500, 1, reglas="cmg_2009")
    found = failed(replace(feed, policies=feed.last.policies, members=feed.last.members))
    assert "last quarter's census" in found["censo"] and "0 deaths" in found["muertes"]


def test_the_new_scheme_on_the_1997_tables():
    assert "1997 tables" in failed(sound(first=True).with_policies(base_biometrica="emssa97"))["bases"]


def test_a_premium_booked_a_month_late_passes():
    feed = sound(first=True)
    premiums = np.array([month.prima_riesgo for month in feed.ledger])
    assert premiums[:2].any()
    late = feed.with_ledger(prima_riesgo=lambda month: premiums.sum() * (month.mes == feed.period.end))
    assert "prima_nuevas" not in failed(late, limites={"prima_nuevas": 0.15})
    assert "prima_nuevas" in failed(feed.with_ledger(prima_riesgo=lambda month: 1.3 * month.prima_riesgo))
