"""The array code against one person at a time, one year at a time."""

import math
from functools import cache

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from calce.employer.valuation import plan_projection as schemes
from calce.employer.valuation.unit_credit import value
from calce.rules.tables import published_table
from employer_helpers import scheme_of

PLAN = """
definiciones: {pension: "1.5% * promedio_final(salario_anual, 3) * min(antiguedad, 30)"}
cuentas: {cuenta: {aportacion: 4% * salario_anual, rendimiento: 6%}}
beneficios:
  prima: {causas: [muerte, invalidez, despido, retiro], formula: prima_legal}
  prima_renuncia: {causas: renuncia, elegibilidad: {antiguedad: 15}, formula: prima_legal}
  jubilacion:
    causas: retiro
    elegibilidad: {edad: 60, antiguedad: 10}
    formula: pension
    reduccion: {por_anio: 5%}
    pago: {forma: contingente, conyuge: 60%, incremento: 2%}
  diferida:
    causas: renuncia
    formula: pension
    cesion: {5: 50%, 10: 100%}
    pago: {forma: vitalicia, desde_edad: 65, garantia: 10}
  ahorro: {causas: despido, formula: cuenta, atribucion: formula}
"""
WAGE, WAGE_GROWTH, MARRIED = 250.0, 0.06, 0.8
TIMING = {"inicio": 0.0, "mitad": 0.5, "fin": 1.0}
DEATHS = dict(zip("HM", (table.q for table in published_table("emssa97")), strict=True))


@cache
def alive(sex, age, years):
    whole = math.floor(years)
    chance = math.prod(1 - DEATHS[sex][min(age + k, 110)] for k in range(whole))
    return chance * (1 - (years - whole) * DEATHS[sex][min(age + whole, 110)])


def monthly(status, start, end, rate, increase=0.0):
    """Woolhouse's formula, over each year or part of one, valued today."""
    worth, time = 0.0, start
    while time < end:
        following = min(math.floor(time) + 1, end)
        half, grown = (following - time) / 2, (1 + increase) ** (math.floor(time) - math.floor(start))
        worth += grown * (half + 1 / 24) * status(time) * (1 + rate) ** -time
        worth += grown * (half - 1 / 24) * status(following) * (1 + rate) ** -following
        time = following
    return worth


def plain_exits(sex, age, service, timing):
    present = 1.0
    for k in range(max(65 - age, 0)):
        rates = {
            "muerte": DEATHS[sex][age + k],
            "invalidez": 0.002,
            "rotacion": 0.3 if service + k < 2 else 0.1 if age + k < 40 else 0.04,
            "retiro": 0.2 if age + k >= 58 else 0.0,
        }
        raw = {
            cause: q * math.prod(1 - rates[other] / 2 for other in rates if other != cause)
            for cause, q in rates.items()
        }
        leaving = 1 - math.prod(1 - q for q in rates.values())
        chances = {cause: present * q * leaving / sum(raw.values()) for cause, q in raw.items()}
        turnover = chances.pop("rotacion")
        for cause, chance in (chances | {"despido": 0.25 * turnover, "renuncia": 0.75 * turnover}).items():
            yield cause, k + timing, chance
        present *= 1 - leaving
    yield "retiro", max(65 - age, 0), present


def plain(sex, age, service, pay, balance, growth, rate, timing):
    """(vpbt, obp, costo_laboral) by benefit and cause."""
    other, spouse_age = ("M", age - 3) if sex == "H" else ("H", age + 3)
    found = {}

    def pay_in(year):
        held = year >= 0 and pay >= 180 * WAGE
        return max(pay * (1 + growth) ** (year + 1), held * 360 * WAGE * (1 + WAGE_GROWTH) ** (year + 1))

    for cause, t, chance in plain_exits(sex, age, service, timing):
        last, total, v = math.ceil(t) - 1, service + t, (1 + rate) ** -t
        wage = WAGE * (1 + WAGE_GROWTH) ** (last + 1)
        average = sum(pay_in(math.floor(t - half / 2)) for half in range(1, 7)) / 6

        def member(time, t=t):
            return alive(sex, age, time) / alive(sex, age, t)

        def family(time, t=t):
            spouse = alive(other, spouse_age, time) / alive(other, spouse_age, t)
            return member(time) + MARRIED * 0.6 * spouse * (1 - member(time))

        def prima(years, last=last, wage=wage):
            return 12 * min(max(pay_in(last) / 360, wage), 2 * wage) * years

        def pension(years, average=average):
            return 0.015 * average * min(years, 30)

        def account(years, t=t):
            parts = [min(max(years - service - k, 0), 1) * 0.04 * pay_in(k) * 1.06 ** (t - k - 1) for k in range(50)]
            return balance * 1.06**t + sum(parts)

        due = []
        if cause != "renuncia" or total >= 15:
            due.append(("prima_renuncia" if cause == "renuncia" else "prima", prima, v))
        if cause == "retiro" and chance and age + t >= 60 and total >= 10:
            reduction = 1 - 0.05 * max(65 - age - t, 0)
            due.append(("jubilacion", pension, reduction * monthly(family, t, 115 - min(age, spouse_age), rate, 0.02)))
        if cause == "renuncia" and total >= 5:
            start = 65 - age
            certain = monthly(lambda _, start=start: member(start), start, start + 10, rate)
            vested = 1 if total >= 10 else 0.5
            due.append(("diferida", pension, vested * (certain + monthly(member, start + 10, 112 - age, rate))))
        if cause == "despido":
            due.append(("ahorro", account, v))
        for name, formula, factor in due:
            earned = formula(min(service + 1, total)) - formula(service)
            amounts = np.array([formula(total), formula(service), earned * (1 + rate)])
            found[name, cause] = found.get((name, cause), 0) + chance * factor * amounts
    return found


people = st.tuples(st.sampled_from("HM"), st.integers(22, 67), st.floats(0, 1), st.floats(5e4, 9e5), st.floats(0, 1e5))


@settings(max_examples=12, phases=[Phase.generate])
@given(
    st.lists(people, min_size=1, max_size=3), st.floats(0, 0.08), st.floats(0.01, 0.12), st.sampled_from(list(TIMING))
)
def test_every_line_matches(group, growth, rate, timing):
    sex, age, share, pay, balance = map(list, zip(*group, strict=True))
    service = [round(each * (years - 18), 2) for each, years in zip(share, age, strict=True)]
    assumptions = {
        "incremento_salarial": growth,
        "salario_minimo": WAGE,
        "incremento_salario_minimo": WAGE_GROWTH,
        "invalidez": 0.002,
        "rotacion": {"por_edad": {0: 0.1, 40: 0.04}, "por_antiguedad": {0: 0.3, 1: 0.3}},
        "proporcion_despido": 0.25,
        "retiro": {58: 0.2},
        "momento_salidas": timing,
        "proporcion_casados": MARRIED,
    }
    columns = {"sexo": sex, "edad": age, "antiguedad": service, "salario_anual": pay, "saldo_cuenta": balance}
    lines = value(scheme_of(PLAN, assumptions, **columns), rate).lines
    for row, person in enumerate(zip(sex, age, service, pay, balance, strict=True)):
        expected = plain(*person, growth, rate, TIMING[timing])
        for key in {*lines, *expected}:
            line = lines.get(key)
            found = [line.vpbt[row], line.obp[row], line.costo_laboral[row]] if line else [0, 0, 0]
            assert found == pytest.approx(list(expected.get(key, [0, 0, 0])), rel=1e-9, abs=1e-6), key


def test_batches_do_not_change_anyone(monkeypatch):
    random = np.random.default_rng(3)
    assumptions = "{incremento_salarial: 5%, incremento_salario_minimo: 6%, rotacion: 8%, proporcion_despido: 30%}"
    columns = {"edad": random.integers(35, 66, 30), "antiguedad": random.uniform(0, 17, 30), "salario_anual": 2e5}
    scheme = scheme_of(PLAN, assumptions, **columns)
    whole = value(scheme, 0.08)
    monkeypatch.setattr(schemes, "BATCH", 7)
    split = value(scheme, 0.08)
    assert split.by_person("obp") == pytest.approx(whole.by_person("obp"), abs=0.011)
    assert split.by_person("obc") == pytest.approx(whole.by_person("obc"), abs=0.011)
    assert split.payments.amounts == pytest.approx(whole.payments.amounts)
    assert split.vlrp == pytest.approx(whole.vlrp)
