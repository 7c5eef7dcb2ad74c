"""Formulas, forms of payment and attribution, each against a figure worked out by hand."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from calce.actuarial.annuities import annuity_due
from calce.actuarial.curves import ZeroCurve
from calce.employer.valuation import measurement
from calce.employer.valuation.benefits import project
from calce.employer.valuation.sensitivity import Sensitivities, sensitivities
from calce.employer.valuation.unit_credit import value
from calce.imss import ley73
from calce.rules.parameters import resolve
from calce.rules.tables import published_table
from employer_helpers import DAY, plan_of, scheme_of

CERTAIN = "{mortalidad: 0, incremento_salarial: 0, incremento_salario_minimo: 0}"
MEN, WOMEN = published_table("emssa97")


def one_benefit(text):
    return f"beneficios: {{unico: {{causas: retiro, {text}}}}}"


def amount(scheme, years=0, cause="retiro", name=None):
    name = name or next(iter(scheme.plan.beneficios))
    return project(scheme.plan, name, cause, scheme.people, scheme.basis, 0.05, np.array([3 * years])).amount[:, 0]


def test_prima_holds_pay_between_one_and_two_minimum_wages_of_the_zone():
    zones = ["general", "general", "general", "frontera"]
    scheme = scheme_of(
        "prima_antiguedad", CERTAIN, edad=40, antiguedad=10, salario_diario=[100, 400, 900, 900], zona=zones
    )
    assert amount(scheme) == pytest.approx(120 * np.array([248.93, 400, 2 * 248.93, 2 * 374.89]))


def test_prima_needs_fifteen_years_on_resignation_only():
    hired = ["2010-01-01", "2010-01-02"]
    scheme = scheme_of("prima_antiguedad", CERTAIN, edad=40, fecha_ingreso=hired, salario_diario=400)
    assert amount(scheme, cause="renuncia", name="prima_renuncia").tolist() == [12 * 400 * 15, 0]
    assert amount(scheme, cause="despido").all()
    result = value(scheme, 0.08)
    assert result.by_person("obc").tolist() == [result.by_person("oba")[0], 0]


def test_indemnizacion_is_three_months_and_twenty_days_a_year_of_integrated_pay():
    scheme = scheme_of(
        "indemnizacion", CERTAIN, edad=40, antiguedad=6.5, salario_diario=500, salario_integrado_diario=[600, None]
    )
    # The seventh year has 22 days of holiday.
    estimated = 500 * (1 + (15 + 0.25 * 22) / 365)
    assert amount(scheme, cause="despido") == pytest.approx((90 + 20 * 6.5) * np.array([600, estimated]))


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("-2 ^ 2 + 10", 6),
        ("= 1.5 % × Antigüedad * SALARIO_ANUAL", 1800),
        ("si(edad >= 60 y no antiguedad < 10; 7; 3)", 7),
        ("si(55 <= edad < 60 o antiguedad = 11, 7, 3)", 3),
        ("exceso(salario_mensual, 400) + entero(2.7)", 602),
        ("dato_1 * lft_prima_dias", 60),
    ],
)
def test_formulas_read_as_in_a_spreadsheet(formula, expected):
    scheme = scheme_of(
        one_benefit(f"formula: '{formula}'"), CERTAIN, edad=65, antiguedad=10, salario_anual=12000, dato_1=5
    )
    assert amount(scheme) == pytest.approx([expected])


def test_pay_grows_by_inflation_productivity_and_merit_and_the_wage_by_its_own_years():
    assumptions = """{inflacion: 4%, productividad: 1%, merito: {0: 1, 41: 1.1},
                      incremento_salario_minimo: {2025: 12%, 2026: 10%, 2027: 4%}}"""
    person = {"edad": 40, "antiguedad": 1, "salario_anual": 1000}
    pay, wage = (
        scheme_of(one_benefit(f"formula: {name}"), assumptions, **person)
        for name in ("salario_anual", "salario_minimo")
    )
    assert amount(pay, 3) == pytest.approx([1000 * 1.1 * (1.04 * 1.01) ** 3])
    assert amount(wage, 4) == pytest.approx([248.93 * 1.12 * 1.10 * 1.04**2])


def test_the_imss_offset_is_the_pension_that_calce_imss_gives():
    plan = one_benefit("formula: 'max(0, salario_mensual - pension_imss_mensual)'")
    assumptions = "{tasas: reales, incremento_salarial: 0, incremento_salario_minimo: 0}"
    worker = {"semanas_imss": 1500, "fecha_alta_imss": "1985-01-01", "saldo_afore": 0, "conyuge": True}
    scheme = scheme_of(
        plan, assumptions, edad=65, antiguedad=20, salario_diario=2000, salario_imss_diario=1500, **worker
    )
    family, rules = ley73.Family(np.array(True), np.array(0)), resolve("imss", DAY)
    own = ley73.pension(1500.0, 1500.0, 65.0, family, unidad=108.57, salario_minimo=248.93, tope=25.0, rules=rules)
    assert amount(scheme) == pytest.approx([60000 - own.pension_mensual])


def test_accounts_with_a_match_and_a_floor():
    plan = """
    cuentas:
      cuenta:
        aportacion: min(tasa_ahorro, 6%) * salario_anual
        aportacion_empleado: tasa_ahorro * salario_anual
        rendimiento: 10%
      desde_el_inicio: {aportacion: 100, rendimiento: 10%, momento: inicio, desde_ingreso: true}
    beneficios:
      saldo: {causas: retiro, formula: cuenta}
      piso: {causas: retiro, formula: "exceso(1000, cuenta)"}
      rehecha: {causas: retiro, formula: desde_el_inicio}
    """
    scheme = scheme_of(plan, CERTAIN, edad=63, antiguedad=1, salario_anual=1000, tasa_ahorro=0.08, saldo_cuenta=500)
    balance = 500 * 1.21 + 140 * 1.1 + 140
    found = [amount(scheme, 2, name=name)[0] for name in scheme.plan.beneficios]
    assert found == pytest.approx([balance, 1000 - balance, 133.1 + 121 + 110])


def test_a_defined_contribution_plan_costs_its_credits_and_owes_nothing():
    plan = """{tipo: contribucion_definida, cuentas: {cuenta: {aportacion: 5% * salario_anual, rendimiento: 0}},
               beneficios: {saldo: {causas: todas, formula: cuenta}}}"""
    result = value(scheme_of(plan, CERTAIN, edad=60, antiguedad=9, salario_anual=1000, saldo_cuenta=700), 0)
    assert [result.total(name) for name in ("vpbt", "obp", "costo_laboral")] == [950, 0, 50]


def life(table, age):
    return table.survival(age, 100)


HIS, HERS = (annuity_due(status, 0.05, "woolhouse") for status in (life(MEN, 65), life(WOMEN, 62)))
JOINT = annuity_due(life(MEN, 65) * life(WOMEN, 62), 0.05, "woolhouse")
FIRST_TEN = annuity_due(life(MEN, 65), 0.05, "woolhouse", term=10)
TEN_CERTAIN = annuity_due(np.ones(20), 0.05, "woolhouse", term=10)


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        ("unico", 1),
        ("{forma: unico, desde_edad: 67}", life(MEN, 65)[2] / 1.05**2),
        ("vitalicia", HIS),
        ("{forma: vitalicia, importe: mensual}", 12 * HIS),
        ("{forma: vitalicia, frecuencia: anual, vencida: true}", annuity_due(life(MEN, 65), 0.05) - 1),
        ("{forma: vitalicia, frecuencia: anual, incremento: 5%}", life(MEN, 65).sum()),
        ("{forma: vitalicia, garantia: 10}", TEN_CERTAIN + HIS - FIRST_TEN),
        ("{forma: vitalicia, hasta_edad: 75}", FIRST_TEN),
        ("{forma: vitalicia, espera: 10, revaluacion: 2%}", (HIS - FIRST_TEN) * 1.02**10),
        ("{forma: cierta, plazo: 10}", TEN_CERTAIN),
        ("{forma: contingente, conyuge: 60%}", HIS + 0.6 * (HERS - JOINT)),
        ("{forma: conjunta, conyuge: 60%}", JOINT + 0.6 * (HIS + HERS - 2 * JOINT)),
        ("viudez", HERS),
        ("{forma: vitalicia, conmutar: true, tasa: 3%}", annuity_due(life(MEN, 65), 0.03, "woolhouse")),
    ],
)
def test_forms_of_payment(form, expected):
    result = value(scheme_of(one_benefit(f"formula: 1000000, pago: {form}"), "{}", edad=65, antiguedad=30), 0.05)
    assert result.total("vpbt") == pytest.approx(1e6 * expected, abs=0.01)
    assert result.payments.value(0.05) == pytest.approx(1e6 * expected)


def test_pensions_are_paid_in_their_own_years():
    scheme = scheme_of(one_benefit("formula: 1200, pago: {forma: cierta, plazo: 3}"), CERTAIN, edad=63, antiguedad=2)
    (line,) = value(scheme, 0.05).lines.values()
    assert line.total_flows.reshape(-1, 3).sum(axis=1)[:6] == pytest.approx([0, 0, 1200, 1200, 1200, 0])


def test_an_actuarially_reduced_pension_is_worth_the_deferred_one():
    early = one_benefit("formula: 1000, reduccion: {actuarial: true}, pago: vitalicia")
    deferred = one_benefit("formula: 1000, pago: {forma: vitalicia, desde_edad: 65}")
    first, second = (
        value(scheme_of(plan, "{edad_retiro: 58}", edad=58, antiguedad=30), 0.05) for plan in (early, deferred)
    )
    assert first.total("vpbt") == pytest.approx(second.total("vpbt"), abs=0.01)


def test_the_disabled_and_the_widowed_follow_their_own_tables():
    plan = """beneficios: {invalidez: {causas: invalidez, formula: 1000, pago: vitalicia},
                           viudez: {causas: muerte, formula: 1000, pago: viudez}}"""
    assumptions = """{mortalidad: 1%, invalidez: 2%, tipo_decrementos: probabilidades, momento_salidas: fin,
                      mortalidad_pensionados: emssa97, mortalidad_invalidos: emssi97, proporcion_casados: 80%}"""
    lines = value(scheme_of(plan, assumptions, edad=64, antiguedad=30), 0.05).lines
    disabled = annuity_due(life(published_table("emssi97")[0], 65), 0.05, "woolhouse")
    assert lines["invalidez", "invalidez"].vpbt == pytest.approx([20 * disabled / 1.05])
    assert lines["viudez", "muerte"].vpbt == pytest.approx([10 * 0.8 * HERS / 1.05])


def test_pensions_in_payment_keep_what_is_left_of_their_guarantee():
    plan = one_benefit("formula: 1, pago: {forma: vitalicia, garantia: 15}")
    people = {"estatus": ["jubilado", "diferido"], "edad": [65, 55], "fecha_baja": "2019-12-31", "pension_mensual": 100}
    found = value(scheme_of(plan, "{}", **people), 0.05).by_person("obp")
    fifteen = (
        annuity_due(np.ones(20), 0.05, "woolhouse", term=15) + HIS - annuity_due(life(MEN, 65), 0.05, "woolhouse", 15)
    )
    expected = [TEN_CERTAIN + HIS - FIRST_TEN, life(MEN, 55)[10] / 1.05**10 * fifteen]
    assert found == pytest.approx(1200 * np.array(expected), abs=0.01)


def test_retiree_medical_follows_age_and_its_own_inflation():
    plan = one_benefit("formula: 80%, pago: {forma: gastos_medicos, frecuencia: anual, hasta_edad: 68}")
    assumptions = "{mortalidad: 0, costo_medico: {60: 1000, 67: 1500}, inflacion_medica: 10%}"
    result = value(scheme_of(plan, assumptions, estatus=["activo", "jubilado"], edad=[64, 66], antiguedad=3), 0)
    assert result.by_person("vpbt") == pytest.approx([0.8 * (1210 + 1331 + 1.5 * 1464.1), 0.8 * (1100 + 1.5 * 1210)])


@pytest.mark.parametrize(
    ("terms", "entry", "served", "earned"),
    [
        # The examples of NIC 19 on attribution: a sum that vests after ten years, and one due at 55 after twenty.
        ("formula: 1000, elegibilidad: {antiguedad: 10}", 30, 4, 400),
        ("formula: 1000, elegibilidad: {antiguedad: 10}", 30, 12, 1000),
        ("formula: 2000, elegibilidad: [{edad: 55, antiguedad: 20}, {edad: 65}]", 40, 5, 500),
        ("formula: 2000, elegibilidad: [{edad: 55, antiguedad: 20}, {edad: 65}]", 55, 5, 1000),
        ("formula: 2000, atribucion: {desde: 35 - edad_ingreso, hasta: 55 - edad_ingreso}", 25, 8, 0),
        ("formula: 2000, atribucion: {desde: 35 - edad_ingreso, hasta: 55 - edad_ingreso}", 25, 15, 500),
        # Back-loaded: a line to the twentieth year, after which service adds nothing.
        ("formula: 'si(antiguedad >= 20, 500, si(antiguedad >= 10, 100, 0))'", 30, 10, 250),
        ("formula: 'si(antiguedad >= 20, 500, si(antiguedad >= 10, 100, 0))', atribucion: formula", 30, 10, 100),
        # Front-loaded and capped formulas are followed, unless the plan asks for the line.
        ("formula: '40 * min(antiguedad, 10) + 10 * exceso(antiguedad, 10)'", 25, 5, 200),
        ("formula: '100 * min(antiguedad, 20)'", 25, 10, 1000),
        ("formula: '100 * min(antiguedad, 20)', atribucion: lineal", 25, 10, 500),
        ("formula: 4000", 25, 10, 1000),
    ],
)
def test_attribution(terms, entry, served, earned):
    scheme = scheme_of(one_benefit(terms), CERTAIN, edad=entry + served, antiguedad=served)
    assert value(scheme, 0).total("obp") == earned


def test_vlrp_counts_only_those_who_leave_with_a_benefit():
    scheme = scheme_of(one_benefit("formula: 1"), "{mortalidad: 0, rotacion: 50%}", edad=[63, 64], antiguedad=5)
    assert value(scheme, 0.05).vlrp == pytest.approx((0.25 * 2 + 0.5 * 1) / 0.75)


def valued(assumptions, plan="formula: salario_anual * antiguedad", day=DAY, **changes):
    scheme = scheme_of(one_benefit(plan), assumptions, day, edad=55, antiguedad=10, salario_anual=1e5)
    scheme = replace(scheme, basis=replace(scheme.basis, **changes))
    return value(scheme, measurement.discount_rate(scheme))


def test_both_discount_methods_read_the_curve_at_the_plans_own_payments():
    curve = ZeroCurve(np.array([1.0, 8.0, 16.0]), np.array([0.05, 0.08, 0.1]))
    rates = [
        valued({"incremento_salarial": 0, "metodo_descuento": name}, curve=curve).rate for name in ("curva", "duracion")
    ]
    assert rates == pytest.approx([0.085, 0.08])


def test_a_sensitivity_is_the_valuation_on_the_moved_assumption():
    terms = {"tasa_descuento": 0.08, "incremento_salarial": 0.05, "rotacion": 0.1}
    plan = "formula: salario_anual * antiguedad, pago: {forma: vitalicia, incremento: 3%}"
    moved = sensitivities(valued(terms, plan), Sensitivities())
    changes = {
        "tasa_descuento": {"tasa_descuento": 0.09},
        "salario": {"incremento_salarial": 0.06},
        "rotacion": {"rotacion": 0.11},
        "mortalidad": {"mortalidad": {"tabla": "emssa97", "factor": 1.1}},
    }
    expected = {name: valued(terms | change, plan).total("obp") for name, change in changes.items()}
    assert {each.supuesto: each.obp for each in moved if each.cambio > 0} == pytest.approx(expected, abs=0.011)


def test_changes_are_laid_on_in_order():
    before = valued("{tasa_descuento: 10%, incremento_salarial: 0, mortalidad: 0}", day=date(2023, 12, 31))
    after = valued(
        "{tasa_descuento: 8%, incremento_salarial: 2%, mortalidad: 1%}", "formula: 2 * salario_anual * antiguedad"
    )
    steps = measurement.steps(after, after.scheme.people, before.scheme.plan, before.scheme.basis, before.rate)
    expected = [1e6 / 1.1**10, 1e6 * (0.99 / 1.1) ** 10, 1e6 * (0.99 * 1.02 / 1.08) ** 10]
    assert [steps.experiencia, steps.demograficos, steps.financieros] == pytest.approx(expected, abs=0.01)


def test_a_plan_survives_being_stored():
    plan = plan_of(
        one_benefit("formula: 1, atribucion: lineal, cesion: {5: 50%}, pago: {forma: vitalicia, factores: {63.5: 9}}")
    )
    assert plan.model_validate_json(plan.model_dump_json(exclude_defaults=True)) == plan


@pytest.mark.parametrize("name", ["salario_diario", "salario_minimo", "uma"])
def test_from_an_interim_date_the_next_raise_waits_for_january(name):
    """From 31 March, the first year has nine months at today's level and three after the raise."""
    growth = "{2026: 10%, 2027: 4%}"
    assumptions = f"""{{incremento_salarial: {growth}, incremento_salario_minimo: {growth}, incremento_uma: {growth},
                       salario_minimo: 100, uma: 100}}"""
    person = {"edad": 40, "antiguedad": 1, "salario_diario": 100}
    scheme = scheme_of(one_benefit(f"formula: {name}"), assumptions, date(2025, 3, 31), **person)
    assert amount(scheme, 1) == pytest.approx([100 * 1.1**0.25])
    assert amount(scheme, 2) == pytest.approx([110 * 1.04**0.25])
