"""Shares of payroll, supplemental costs and deductible funding, on people whose future is certain."""

import pytest

from calce.employer.valuation import deduction, funding
from employer_helpers import scheme_of

PLAN = """
beneficios:
  pago: {causas: retiro, formula: 10% * salario_anual * antiguedad}
  pension: {causas: invalidez, formula: 1, pago: {forma: vitalicia, factores_en_curso: {70: 10}}}
"""
CERTAIN = "{mortalidad: 0, mortalidad_pensionados: emssa97, incremento_salarial: 4%, salario_censo: siguiente}"
V, G = 1 / 1.1, 1.04
# Hired at 50, now 60, with 100,000 in the coming year.
PAYS = [100_000 * G**year for year in range(-10, 5)]
VPBT = 0.1 * PAYS[-1] * 15 * V**5
FUTURE_PAY = sum(pay * V**year for year, pay in enumerate(PAYS[10:]))


def funded(**others):
    people = {"edad": 60, "antiguedad": 10, "salario_anual": 100_000} | others
    return funding.fund(scheme_of(PLAN, CERTAIN, **people), 0.1)


def test_the_printed_share_is_of_the_value_of_future_pay():
    # Hernández Méndez (UNAM, 2009), section 3.2.2, which cuts the figure at five decimals.
    assert 0.08303 <= funding.share_of(17_927_341, 215_895_380) < 0.08304


def test_the_level_percent_of_pay_is_the_share_of_the_payroll():
    found = funded()
    assert (found.payroll, found.future_pay) == pytest.approx((100_000, FUTURE_PAY), abs=0.005)
    level = VPBT / sum(pay * V ** (year - 10) for year, pay in enumerate(PAYS))
    cost = found.individual("costo_prorrateado_salario").costo_normal
    assert funding.share_of(cost, found.payroll) == pytest.approx(level, abs=1e-6)


@pytest.mark.parametrize(
    ("method", "whole"),
    [
        # The thesis's A.8.6.2: with no fund, the two costs spread all of the value over what is left of the career.
        ("beneficio_acumulado", VPBT * (11 * PAYS[10] - 10 * PAYS[9]) / (15 * PAYS[-1] - 10 * PAYS[9])),
        ("beneficio_prorrateado_pesos", VPBT / 5),
        ("beneficio_prorrateado_salario", VPBT * PAYS[10] / sum(PAYS[10:])),
        ("costo_prorrateado_pesos", VPBT / sum(V**year for year in range(5))),
        ("costo_prorrateado_salario", VPBT * PAYS[10] / FUTURE_PAY),
    ],
)
def test_normal_and_supplemental_cost_by_method(method, whole):
    found = funded()
    for cost, supplement in (
        (found.individual(method), found.supplement),
        (found.aggregate(method), found.aggregate_supplement),
    ):
        assert cost.costo_normal + supplement(method, 0) == pytest.approx(whole, abs=0.02)
        assert cost.costo_normal + supplement(method, 30_000) == pytest.approx(whole * (1 - 30_000 / VPBT), abs=0.02)


@pytest.mark.parametrize(
    ("assets", "expected"), [(20_000, 30_000 + VPBT * 10 / 15 / 5), (60_000, (VPBT * 10 / 15 - 10_000) / 5)]
)
def test_the_fund_goes_first_to_pensioners(assets, expected):
    found = funded(edad=[60, 70], estatus=["activo", "invalido"], pension_anual=[None, 5000])
    assert found.supplement("beneficio_prorrateado_pesos", assets) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(("assets", "allowed"), [(400, 80 + 60), (1030, 50), (2000, 0)])
def test_past_service_is_deducted_in_ten_even_parts(assets, allowed):
    assert deduction.of_benefits(funding.Cost(1000, 80), assets, 10).deducible == allowed


def test_a_match_is_deductible_for_those_expected_to_retire():
    """Escalante Chong's example (UNAM, 2003): the employee saves 5%, and the company doubles it at retirement."""
    plan = """
    tipo: contribucion_definida
    cuentas:
      c: {aportacion: 5% * salario_anual, aportacion_empleado: 5% * salario_anual, rendimiento: 8%, momento: inicio}
    beneficios: {b: {causas: retiro, formula: c}}
    """
    assumptions = "{mortalidad: 0, rotacion: 10%, incremento_salarial: 0}"
    scheme = scheme_of(plan, assumptions, edad=60, antiguedad=7, salario_anual=200_000, saldo_cuenta=90_000)
    found = deduction.of_contributions(scheme, 0.08, 10_000, 10)
    assert (found.deducible, found.no_deducible) == pytest.approx((10_000 * 0.9**5, 10_000 * (1 - 0.9**5)), abs=0.01)
