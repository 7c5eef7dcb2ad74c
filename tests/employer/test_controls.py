"""Each ordinary mistake, planted in a sound company of 600 people, is named by a control."""

from dataclasses import replace
from functools import cache

import pytest

import employer_books as books
from employer_books import failed, verdicts

sound = cache(lambda: books.sound(600, 1))

MISTAKES = {
    "monthly as daily": (lambda f: f.first.with_pay(30), "nivel_salario", "monthly pay given as the daily"),
    "daily as monthly": (lambda f: f.first.with_pay(1 / 30), "nivel_salario", "daily pay, or a week's, given as"),
    "a fortnight, first close": (lambda f: f.first.with_pay(0.5), "nivel_salario", "fortnight's pay"),
    "a fortnight": (lambda f: f.with_pay(0.5), "nomina", "fortnight's pay"),
    "last year's census": (lambda f: replace(f, people=f.before), "nomina", "last year's census"),
    "a third missing": (lambda f: books.missing(f, 1 / 3), "plantilla", "part of the payroll missing"),
    "six twice": (lambda f: books.twice(f.first, 0.01), "duplicados", "given twice"),
    "capped": (lambda f: books.capped(f.first), "tope_imss", "cut at 25 UMA"),
    "a real rate": (lambda f: replace(f.first, rate=0.045), "tasa_descuento", "real discount rate"),
    "a mistyped rate": (lambda f: replace(f, rate=0.059), "tasa_descuento", "mistyped"),
    "thousands": (lambda f: f.with_payments(1e-3), "pagos_esperados", "in thousands"),
    "a settlement among the payments": (lambda f: f.with_payments(10), "pagos_esperados", "a settlement"),
}


@pytest.mark.parametrize("size", [30, 600])
def test_a_sound_company_raises_nothing(size):
    assert failed(books.sound(size, 1)) == {}


@pytest.mark.parametrize("name", MISTAKES)
def test_a_control_names_the_mistake(name):
    plant, code, words = MISTAKES[name]
    assert words in failed(plant(sound())).get(code, "")


def test_a_first_close_cannot_pass_what_needs_the_last():
    lacking = {code for code, verdict in verdicts(sound().first).items() if verdict.state == "no_aplica"}
    assert lacking == {"nomina", "plantilla", "pagos_esperados"}


def test_the_cap_is_cured_by_the_company_s_factor_and_not_by_the_old_parameter():
    feed = books.capped(sound())
    assert "tope_imss" not in failed(replace(feed, parametros={"lft_factor_integracion": 1.1}))
    assert "tope_imss" in failed(replace(feed, parametros={"integrado_topado": "censo"}))


def test_a_limit_can_be_widened_and_a_failure_accepted():
    feed = books.missing(sound(), 1 / 3)
    assert failed(feed, limites={"plantilla": "40%"}) == {}
    assert verdicts(feed, bloquean="todos")["plantilla"].blocks
    accepted = verdicts(feed, bloquean="todos", aceptados={"plantilla": "Se vendió una planta"})["plantilla"]
    assert (accepted.state, accepted.reason, accepted.blocks) == ("aceptado", "Se vendió una planta", False)
