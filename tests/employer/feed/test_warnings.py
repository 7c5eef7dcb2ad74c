"""What is allowed but seldom meant is warned of, and its nearest sound case is not."""

import pytest

from calce.employer.conversion import scenario_checks
from calce.employer.valuation import plan_checks
from conversion_helpers import CASH_BALANCE, DEFINED_CONTRIBUTION, FINAL_PAY, converted, workforce
from employer_helpers import scheme_of

PLAN = "beneficios: {b: {causas: %s, formula: %s}}"
FLAT, OFFSET = PLAN % ("retiro", 9), PLAN % ("retiro", '"max(0, salario_anual - pension_imss_anual)"')
ACCOUNT = "{cuentas: {c: {aportacion: 9, rendimiento: 4%%, %s}}, beneficios: {b: {causas: retiro, formula: c}}}"
PENSION = """\
definiciones:
  sueldo: promedio_final(salario_anual, 3)
beneficios:
  pension:
    causas: [retiro]
    formula: 1% * sueldo * antiguedad
    pago: {forma: vitalicia}
"""
IMSS = "inflacion: 4%, incremento_salario_minimo: 12%"


@pytest.mark.parametrize(
    ("plan", "assumption", "columns", "doubt"),
    [
        (PENSION, "", {}, None),
        (PENSION.replace("1%", "1"), "", {}, "look for a rate without %"),
        (PENSION, "mortalidad: {20: 0.1%, 60: 0.6%}", {}, "values pensions on mortalidad, under which most"),
        (PENSION, "mortalidad: 0, mortalidad_pensionados: ga51", {}, None),
        (ACCOUNT % "", "", {}, "uses saldo_cuenta, which is blank"),
        (ACCOUNT % "desde_ingreso: true", "", {}, None),
        (PLAN % ("invalidez", 9), "", {}, "pays on invalidez, but the assumptions give no invalidez"),
        (PLAN % ("invalidez", 9), "invalidez: 0.1%", {}, None),
        (PLAN % ("despido", 9), "rotacion: 5%", {}, "give no despido or proporcion_despido"),
        (PLAN % ("despido", 9), "rotacion: 5%, proporcion_despido: 20%", {}, None),
        (FLAT, "", {"edad": [40] * 11}, "gives no rotacion"),
        (FLAT, "", {"edad": [40] * 10}, None),
        (FLAT, "", {"edad": [65, 66]}, "1 in service is past edad_retiro 65"),
        (OFFSET, IMSS, {"semanas_imss": 500}, "on estimated weeks or Afore balance for 1"),
        (OFFSET, IMSS, {"semanas_imss": 500, "saldo_afore": 9e4}, None),
    ],
)
def test_assumptions_and_census(plan, assumption, columns, doubt):
    person = {"edad": 40, "antiguedad": 9, "salario_diario": 400} | columns
    scheme = scheme_of(plan, f"{{incremento_salarial: 5%, {assumption}}}", **person)
    said = [*plan_checks.doubts(scheme), *plan_checks.blank_columns(scheme)]
    assert [doubt in str(each) for each in said] == ([True] if doubt else [])


@pytest.mark.parametrize(
    ("proposed", "scenario", "balance", "caution", "warns"),
    [
        (CASH_BALANCE, "{}", 1000, "leave out what employees pay in", True),
        (DEFINED_CONTRIBUTION, "{}", 1000, "leave out what employees pay in", False),
        (DEFINED_CONTRIBUTION, "{servicio_pasado: continuar}", 0, "the accounts start empty", True),
        (DEFINED_CONTRIBUTION, "{servicio_pasado: continuar}", 1000, "the accounts start empty", False),
    ],
)
def test_a_conversion(proposed, scenario, balance, caution, warns):
    comparison = converted(workforce(plan=FINAL_PAY, saldo_cuenta=balance), proposed, scenario)
    assert any(caution in str(each) for each in scenario_checks.warnings("prueba", comparison)) == warns
