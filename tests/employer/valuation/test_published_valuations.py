"""Published worked examples, each as the plan file and assumptions that a user would write."""

import numpy as np
import pytest

from calce.employer.valuation.benefits import project
from calce.employer.valuation.funding import fund
from calce.employer.valuation.unit_credit import value
from employer_helpers import case, scheme_of

IAS19 = "beneficios: {pago_unico: {causas: retiro, formula: 1% * salario_anual * antiguedad}}"
SOA = case("soa_pension_cases")
CELLS = SOA["standard_service_table_cells"]


@pytest.mark.parametrize("year", range(1, 6))
def test_ias19_paragraph_68(year):
    published = case("ias19_para68_puc")["published"]
    assumptions = "{incremento_salarial: 7%, mortalidad: 0, edad_retiro: 65}"
    scheme = scheme_of(IAS19, assumptions, edad=60 + year, antiguedad=year, salario_anual=10000 * 1.07 ** (year - 1))
    result = value(scheme, 0.10)
    assert result.total("obp") == pytest.approx(published["closing"][year - 1], abs=1)
    assert result.total("costo_anterior") == pytest.approx(published["service_cost"][year - 1], abs=1)
    assert result.total("costo_laboral") == pytest.approx([*published["service_cost"], 0][year], abs=1)


def question_40(years_on):
    """Only the table's printed cells are known, so those who leave from 56 to 60 all go at 56."""
    plan = """
    beneficios:
      pension:
        causas: retiro
        formula: 1.6% * promedio_final(salario_anual, 3) * antiguedad
        pago: {forma: vitalicia, factores: {60: 14.4458, 61: 14.1908}}
    """
    stays = CELLS["r60_during"] + CELLS["i60"] + CELLS["l61"]
    assumptions = {
        "incremento_salarial": "3%",
        "tipo_decrementos": "probabilidades",
        "edad_retiro": 61,
        "mortalidad": {
            55: 1 - CELLS["l56"] / CELLS["l55"],
            56: 1 - CELLS["l60_before_exact_retirements"] / CELLS["l56"],
            57: 0,
            60: 1 - stays / CELLS["l60_after"],
        },
        "retiro_exacto": {60: CELLS["r60_exact"] / CELLS["l60_before_exact_retirements"]},
    }
    return scheme_of(
        plan, assumptions, edad=55 + years_on, antiguedad=25 + years_on, salario_anual=50000 * 1.03**years_on
    )


def test_soa_question_40_final_average_pay():
    today, later = fund(question_40(0), 0.05), fund(question_40(1), 0.05)
    found = {}
    for prefix, method in (("puc", "beneficio_prorrateado_pesos"), ("tuc", "beneficio_acumulado")):
        found[f"{prefix}_liability"] = today.individual(method).pasivo
        found[f"{prefix}_normal_cost"] = today.individual(method).costo_normal
        found[f"{prefix}_liability_next_year"] = later.individual(method).pasivo
    published = SOA["q40"]["published"]
    assert found == pytest.approx(published, rel=SOA["q40"]["tolerance_relative"])
    result = value(question_40(0), 0.05)
    assert [result.total("obp"), result.total("costo_laboral") / 1.05, result.total("oba")] == pytest.approx(
        [published["puc_liability"], published["puc_normal_cost"], published["tuc_liability"]], rel=2e-4
    )


def test_soa_question_42_career_average_pay():
    plan = """
    beneficios:
      pension:
        causas: retiro
        formula: 2% * suma_carrera(salario_anual)
        atribucion: formula
        pago: {forma: vitalicia, factores: {63.5: 13.514, 64.5: 13.231, 65: 13.086}}
    """
    assumptions = {
        "incremento_salarial": 0,
        "salario_censo": "siguiente",
        "tipo_decrementos": "probabilidades",
        "retiro": {63: CELLS["r63"] / CELLS["l63"], 64: CELLS["r64"] / CELLS["l64"]},
        "mortalidad": {
            63: 1 - (CELLS["r63"] + CELLS["l64"]) / CELLS["l63"],
            64: 1 - (CELLS["r64"] + CELLS["r65"]) / CELLS["l64"],
        },
    }
    scheme = scheme_of(plan, assumptions, edad=63, antiguedad=30, salario_anual=160000, salarios_acumulados=2500000)
    published, tolerance = SOA["q42"]["published"], SOA["q42"]["tolerance_relative"]
    cost = fund(scheme, 0.05).individual("beneficio_acumulado")
    assert {"tuc_liability": cost.pasivo, "tuc_normal_cost": cost.costo_normal} == pytest.approx(
        published, rel=tolerance
    )
    assert value(scheme, 0.05).total("obp") == pytest.approx(published["tuc_liability"], rel=tolerance)


@pytest.mark.parametrize("age", [60, 61])
def test_monthly_life_annuity_on_the_standard_ultimate_life_table(age):
    law, ages = case("soa_sult_values")["makeham"], np.arange(20, 131)
    rates = 1 - np.exp(-law["A"] - law["B"] * law["c"] ** ages * (law["c"] - 1) / np.log(law["c"]))
    assumptions = {"edad_retiro": age, "mortalidad": dict(zip(ages.tolist(), rates.tolist(), strict=True))}
    plan = "beneficios: {pension: {causas: retiro, formula: 10000, pago: vitalicia}}"
    found = value(scheme_of(plan, assumptions, edad=age, antiguedad=10), 0.05).total("vpbt") / 10000
    assert found == pytest.approx(SOA["q40"]["inputs"]["monthly_annuity"][str(age)], abs=2e-4)


def test_three_workers_who_leave_a_year_apart():
    """AMAC, Guía Actuarial 4, 2.19."""
    result = value(
        scheme_of(IAS19, "{incremento_salarial: 0, mortalidad: 0}", edad=[62, 63, 64], antiguedad=5, salario_anual=1),
        0.05,
    )
    assert result.vlrp == 2
    assert np.round(100 * result.service_by_year[:4] / result.service_by_year.sum()).tolist() == [50, 33, 17, 0]


def test_pension_equity_table():
    """Escalante Chong (UNAM, 2003), table 1.3, whose pensionable pay is that of the year before."""
    published = [
        1961, 4000, 6120, 8323, 10612, 13422, 16340, 19370, 22514, 25775, 29637, 33643, 37798, 42104, 46568,
        51193, 55985, 60948, 66087, 71408, 76914, 82613, 88508, 94606, 100912, 107434, 114175, 121143, 128344, 135786,
    ]  # fmt: skip
    plan = """
    tablas: {creditos: {0: 10%, 5: 12%, 10: 14%}}
    beneficios: {saldo: {causas: todas, formula: "acumulado(creditos, antiguedad) * hace(salario_anual, 1)"}}
    """
    scheme = scheme_of(
        plan, "{incremento_salarial: 2%, salario_censo: siguiente}", edad=35, antiguedad=0, salario_anual=20000
    )
    amounts = project(scheme.plan, "saldo", "retiro", scheme.people, scheme.basis, 0.05, 3 * np.arange(1, 31)).amount
    assert amounts[0].tolist() == pytest.approx(published, rel=2e-4)
