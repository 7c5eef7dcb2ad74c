"""The cap on integrated pay, the minimum wage, the ready-made plans and given prices, worked out on paper."""

from datetime import date

import pytest

from calce.core.errors import InputRefused
from calce.employer.valuation import plan_checks
from calce.employer.valuation.measurement import amended
from calce.employer.valuation.sensitivity import Sensitivities, sensitivities
from calce.employer.valuation.unit_credit import value
from employer_helpers import plan_of, scheme_of

DAY = date(2025, 12, 31)
CAP = 25 * 113.14
LEVEL = "{mortalidad: 0, incremento_salarial: 0}"
WAGES = "{mortalidad: 0, incremento_salarial: 5%%, incremento_salario_minimo: {2026: 13%%, 2027: 8%%}, %s}"
BORDER = "incremento_salario_minimo_frontera: {2026: 5%, 2027: 6%}"
LAST_PAY = "beneficios: {b: {causas: retiro, formula: %s, atribucion: formula}}"


def owed(scheme, measure="obp", rate=0.0):
    return value(scheme, rate).by_person(measure).tolist()


def codes(scheme):
    return [each.code.removeprefix("patron.") for each in plan_checks.doubts(scheme)]


@pytest.mark.parametrize(
    ("day", "parametros", "sdi", "daily", "warning"),
    [
        # In the eleventh year of service the law gives 24 days of holiday.
        (DAY, {}, CAP, 5000 * (1 + (15 + 0.25 * 24) / 365), "tope_con_minimos"),
        (DAY, {}, 25 * 108.57, 5000 * (1 + (15 + 0.25 * 24) / 365), "tope_con_minimos"),
        (DAY, {"lft_factor_integracion": 1.2}, CAP, 6000, "tope_con_factor"),
        (DAY, {"lft_aguinaldo_dias": 30, "lft_prima_vacacional": 0.5}, CAP, 5000 * (1 + 42 / 365), "tope_con_factor"),
        (DAY, {"lft_factor_integracion": 1.2}, None, 6000, "salario_integrado_con_factor"),
        (date(2022, 12, 31), {}, 25 * 96.22, 5000, "tope_sin_factor"),
        (DAY, {"integrado_topado": "censo"}, CAP, CAP, None),
        (DAY, {"lft_factor_integracion": 1.2}, 5100, 5100, None),
    ],
)
def test_integrated_pay_at_the_imss_cap(day, parametros, sdi, daily, warning):
    person = {"edad": 65, "antiguedad": 10, "salario_diario": 5000, "salario_integrado_diario": sdi}
    scheme = scheme_of("indemnizacion_retiro", LEVEL, day, parametros, **person)
    assert owed(scheme) == pytest.approx([daily * (90 + 200)], abs=0.01)
    assert codes(scheme) == ([warning] if warning else [])


def test_a_monthly_cap_is_seen_and_a_pay_that_only_happens_to_be_the_cap_is_kept():
    pay = {"salario_diario": [5000, 2500], "salario_integrado_mensual": [CAP * 30.4, CAP * 30]}
    scheme = scheme_of(
        "indemnizacion_retiro", LEVEL, DAY, {"lft_factor_integracion": 1.1}, edad=65, antiguedad=0, **pay
    )
    assert owed(scheme) == pytest.approx([90 * 5500, 90 * CAP])


def test_the_cap_with_no_base_pay_is_warned_of():
    scheme = scheme_of("indemnizacion_retiro", LEVEL, DAY, edad=65, antiguedad=0, salario_integrado_diario=CAP)
    assert codes(scheme) == ["tope_sin_salario_base"]


def test_pay_is_held_at_the_wage_of_its_zone():
    people = {"salario_diario": [280, 420, 420, 100], "zona": ["general", "frontera", "general", "general"]}
    people |= {"edad": 63, "antiguedad": 5, "salario_integrado_diario": [308, 462, 462, 110]}
    general, border = 278.80 * 1.13 * 1.08, 419.88 * 1.13 * 1.08
    held = scheme_of("indemnizacion_retiro", WAGES % "", DAY, **people)
    free = scheme_of("indemnizacion_retiro", WAGES % "", DAY, {"piso_salario": "ninguno"}, **people)
    days = 1.1 * (90 + 20 * 7)
    assert owed(held, "vpbt") == pytest.approx([days * pay for pay in (general, border, 463.05, 110.25)], abs=0.01)
    assert owed(free, "vpbt") == pytest.approx([days * pay for pay in (308.7, 463.05, 463.05, 110.25)], abs=0.01)
    assert owed(held, "oba") == owed(free, "oba")


def test_an_average_counts_each_year_as_it_was_held():
    scheme = scheme_of(LAST_PAY % "'promedio_final(salario_diario, 3)'", WAGES % "", DAY, edad=63, salario_diario=305)
    assert owed(scheme, "vpbt") == pytest.approx([(305 + 305 * 1.05 + 278.80 * 1.13 * 1.08) / 3], abs=0.005)


def test_a_plan_feels_the_wage_through_those_who_are_held():
    def moved(pay):
        scheme = scheme_of(
            LAST_PAY % "salario_anual", WAGES % "", DAY, edad=64, antiguedad=1, salario_diario=[pay, 900]
        )
        found = sensitivities(value(scheme, 0.0), Sensitivities())
        return [each.diferencia for each in found if each.supuesto == "salario_minimo"]

    assert moved(280) == pytest.approx([-360 * 2.788, 360 * 2.788], abs=0.01)
    assert moved(500) == []


def test_the_border_has_its_own_path_and_is_never_below_the_general_wage():
    plan, border = LAST_PAY % "salario_minimo", {"zona": "frontera", "salario_diario": 2000}
    scheme = scheme_of(plan, WAGES % BORDER, DAY, edad=[64, 63, 35], **border)
    assert owed(scheme, "vpbt") == pytest.approx([440.87, 440.87 * 1.06, 278.80 * 1.13 * 1.08**29], abs=0.011)
    assert codes(scheme) == []


@pytest.mark.parametrize(
    ("assumptions", "day", "zone", "said"),
    [
        (WAGES % "", DAY, "frontera", "border minimum wage of 2026-01-01 at 474.46, where 440.87 was decreed"),
        (WAGES % "", DAY, "general", None),
        (WAGES.replace("13", "4") % "", DAY, "general", "at 289.95, where 315.04"),
        (WAGES % "salario_minimo: 315.04", date(2025, 6, 30), "general", "2025-06-30 at 315.04, where 278.80"),
        (WAGES.replace("13", "4") % "", date(2025, 6, 30), "general", None),
        (WAGES % "", date(2026, 12, 31), "frontera", None),
    ],
)
def test_an_assumption_against_a_wage_already_decreed(assumptions, day, zone, said):
    scheme = scheme_of(LAST_PAY % "salario_minimo", assumptions, day, edad=60, zona=zone, salario_diario=900)
    assert [said in str(each) for each in plan_checks.doubts(scheme)] == ([True] if said else [])


@pytest.mark.parametrize(("switch", "paid"), [("siempre", [12, 15]), ("con_antiguedad", [0, 15])])
def test_the_prima_on_retiring_with_under_fifteen_years(switch, paid):
    assumptions = "{mortalidad: 0, incremento_salarial: 0, incremento_salario_minimo: 0}"
    people = {"edad": 63, "antiguedad": [10, 13], "salario_diario": 400}
    scheme = scheme_of("prima_antiguedad", assumptions, DAY, {"prima_al_retiro": switch}, **people)
    assert owed(scheme, "vpbt") == [12 * 400 * years for years in paid]


@pytest.mark.parametrize(("switch", "months"), [("con_el_servicio", 90 * 4 / 10), ("de_inmediato", 90)])
@pytest.mark.parametrize(("plan", "exit_"), [("indemnizacion_retiro", ""), ("indemnizacion", "despido: {0: 0, 64: 1}")])
def test_the_three_months_are_earned_with_service_or_at_once(switch, months, plan, exit_):
    assumptions = f"{{mortalidad: 0, incremento_salarial: 0, momento_salidas: fin, {exit_}}}"
    person = {"edad": 59, "antiguedad": 4, "salario_diario": 900, "salario_integrado_diario": 1000}
    scheme = scheme_of(plan, assumptions, DAY, {"tres_meses": switch}, **person)
    assert owed(scheme, rate=0.1) == pytest.approx([1000 * (months + 20 * 4) / 1.1**6], abs=0.005)


PRICED = "beneficios: {b: {causas: retiro, formula: 1000, pago: {forma: vitalicia, factores_en_curso: %s}}}"


def test_a_pensioner_is_valued_at_the_given_price():
    people = {"edad": [70, 72, 55], "estatus": ["jubilado", "jubilado", "diferido"], "pension_anual": 50_000}
    valued = value(scheme_of(PRICED % "{70: 11.55, 75: 9.55}", "{}", **people), 0.05)
    by_table = value(scheme_of(PRICED % "null", "{}", **people), 0.05)
    assert valued.by_person("obp").tolist() == [577_500, 537_500, by_table.by_person("obp")[2]]
    assert valued.payments.value(0.05) == pytest.approx(valued.total("obp"))


def test_a_pensioner_with_no_price_is_refused_and_a_new_price_is_no_amendment():
    scheme = scheme_of(PRICED % "{70: 11.55}", "{}", edad=71, estatus="jubilado", pension_anual=9)
    with pytest.raises(InputRefused, match=r"plan.yaml, beneficios.b.pago.factores_en_curso: gives no price at age 71"):
        value(scheme, 0.05)
    assert not amended(scheme.plan, scheme.basis.rules, plan_of(PRICED % "{71: 11}"), scheme.basis.rules)
