"""One man aged 55 with 20 years of service, who is sure to retire at 65."""

import numpy as np
import pytest

from calce.core.periods import Period
from calce.core.trace import given
from calce.employer.conversion import accrual, scenario_checks
from calce.employer.conversion.journal_entry import entry
from calce.employer.conversion.settings import Profile
from calce.employer.ledger.plan_period import Balances, Layer, PlanPeriod
from calce.employer.ledger.settings import PlanAccounts, Policy
from calce.rules.tables import published_table
from conversion_helpers import CERTAIN, DEFINED_CONTRIBUTION, PENSION_EQUITY, XYZ_CURRENT, XYZ_PROPOSED, converted
from employer_helpers import DAY, scheme_of

LUMP_SUM = "beneficios: {retiro: {causas: retiro, formula: 10% * salario_anual * antiguedad}}"
FINAL = 100_000 * 1.05**10
OLD = 3 * FINAL
OBP = 2 * FINAL / 1.08**10


def man(plan=LUMP_SUM, assumptions=CERTAIN, **columns):
    return scheme_of(plan, assumptions, **{"edad": 55, "antiguedad": 20, "salario_anual": 100_000} | columns)


def account(share, first=0, last=10):
    """Year-end credits of `share` of pay in years `first` to `last`, with 8% until 65."""
    return sum(share * 100_000 * 1.05 ** (year + 1) * 1.08 ** (9 - year) for year in range(first, last))


@pytest.mark.parametrize(
    ("scenario", "past"),
    [
        ("servicio_pasado: conservar", 200_000),
        ("servicio_pasado: conservar, indexacion: inflacion", 200_000 * 1.04**10),
        ("servicio_pasado: conservar, indexacion: 2%", 200_000 * 1.02**10),
        ("servicio_pasado: conservar, indexacion: salario", 2 * FINAL),
        ("servicio_pasado: saldo_inicial", 2 * FINAL),
        ("servicio_pasado: saldo_inicial, metodo: beneficio_acumulado", 200_000),
        ("servicio_pasado: recrear", account(0.03, -20, 0)),
        ("creditos: {por_edad: {45: 6%, 55: 2%, 56: 1%}}, anios_credito: 3", account(0.02, 0, 3)),
        ("creditos: {por_puntos: {75: 4%, 76: 9%}}", account(0.04)),
        ("garantia: {edad: 55, antiguedad: 20}", OLD - account(0.03)),
        ("garantia: {edad: 56}", 0),
    ],
)
def test_each_treatment_into_defined_contribution(scenario, past):
    people = converted(man(), DEFINED_CONTRIBUTION, f"{{{scenario}}}").people
    assert people.vp_nuevo == pytest.approx((past + account(0.03)) / 1.08**10, abs=0.02)
    assert people.ivr == pytest.approx((past + account(0.03)) / OLD, abs=1e-6)


def test_pension_equity_holds_the_opening_balance_and_credits_as_shares_of_pay():
    found = converted(man(), PENSION_EQUITY, "{servicio_pasado: saldo_inicial, creditos: 1%}", medida="edad")
    assert found.people.valor_nuevo == pytest.approx((OBP / 100_000 + 10 * 0.06 + 10 * 0.01) * FINAL, abs=0.05)


@pytest.mark.parametrize(("share", "future"), [("1%", 0.4 * FINAL), ("9%", account(0.09))])
def test_a_floor_counts_future_service_only_when_the_past_is_kept(share, future):
    floor = f"""
    cuentas: {{cuenta: {{aportacion: {share} * salario_anual, rendimiento: 8%}}}}
    definiciones: {{piso: 4% * salario_anual * Antigüedad}}
    beneficios: {{retiro: {{causas: retiro, elegibilidad: {{antiguedad: 25}}, formula: "max(cuenta, piso)"}}}}
    """
    people = converted(man(), floor, "{servicio_pasado: conservar}", medida="edad").people
    assert people.valor_nuevo == pytest.approx(200_000 + future, abs=0.01)
    assert people.obp_nuevo == pytest.approx(200_000 / 1.08**10, abs=0.01)


def test_the_employees_own_savings_raise_replacement_but_not_the_ivr():
    saving = DEFINED_CONTRIBUTION.replace("rendimiento", "aportacion_empleado: 3% * salario_anual, rendimiento")
    alone, matched = (converted(man(), plan).people for plan in (DEFINED_CONTRIBUTION, saving))
    assert matched.ivr == alone.ivr
    assert matched.reemplazo_nuevo == pytest.approx(2 * alone.reemplazo_nuevo, abs=2e-6)


def test_the_opening_balance_with_and_without_early_retirement():
    early = man(assumptions=CERTAIN.replace("}", ", retiro_exacto: {0: 0, 60: 100%}}"))
    openings = [
        converted(
            early, DEFINED_CONTRIBUTION, f"{{servicio_pasado: saldo_inicial, subsidios: {flag}}}"
        ).people.saldo_inicial[0]
        for flag in ("true", "false")
    ]
    assert openings == pytest.approx([200_000 * (1.05 / 1.08) ** 5, OBP], abs=0.01)


def test_someone_with_no_service_left_is_made_whole_by_a_single_sum():
    people = converted(man(edad=65), DEFINED_CONTRIBUTION).people
    assert (people.credito_requerido, people.aportacion_requerida, people.ivr_con_credito) == (0, 200_000, 1)


def test_a_target_that_nothing_reaches_has_no_amount():
    never = DEFINED_CONTRIBUTION.replace("causas: todas", "causas: muerte")
    comparison = converted(man(), never)
    assert np.isnan(comparison.people.aportacion_requerida)
    assert comparison.people.ivr_con_credito == 0
    assert any("no credit brings 1 to target" in str(each) for each in scenario_checks.warnings("prueba", comparison))


def test_the_xyz_plans_against_the_formulas_of_their_annex():
    basis = CERTAIN.replace("}", ", incremento_salario_minimo: 5%, salario_minimo: 50}")
    current = man(
        XYZ_CURRENT,
        basis,
        salario_anual=600_000,
        salario_integrado_anual=720_000,
        tasa_ahorro=0.06,
        salario_imss_anual=360,
        semanas_imss=0,
        saldo_afore=0,
    )
    people = converted(current, XYZ_PROPOSED, "{servicio_pasado: recrear}", medida="edad").people
    pay, wage = 720_000 * 1.05**10, 50 * 360 * 1.05**10
    alive, v = published_table("emssa97")[0].survival(65, 60), 1 / 1.08
    yearly = np.where(
        np.arange(61) < 10, 13 / 24 + 11 / 24 * v, 13 / 24 * alive + 11 / 24 * v * np.append(alive[1:], 0)
    )
    annuity = (yearly * v ** np.arange(61)).sum()
    # With 520 weeks he has no IMSS pension, so the minimum of 80% of pay is the greater.
    assert 0.008 * 30 * (2 * pay - 10 * wage) < 0.8 * pay
    assert people.valor_actual == pytest.approx(0.8 * pay * annuity)
    assert people.reemplazo_actual == 0.8
    assert people.valor_nuevo == pytest.approx((2 * pay - 25 * wage) / 12 * 30)


def test_five_years_of_cost():
    found, years = converted(man(), DEFINED_CONTRIBUTION, "{servicio_pasado: conservar}"), np.arange(5)
    assert found.before.costo_laboral == pytest.approx(0.1 * FINAL / 1.08 ** (9 - years))
    assert found.before.costo_financiero == pytest.approx(0.08 * 0.1 * (20 + years) * FINAL / 1.08 ** (10 - years))
    assert found.after.costo_laboral == pytest.approx(0, abs=1e-6)
    assert found.after.costo_financiero == pytest.approx(0.08 * 200_000 / 1.08 ** (10 - years))
    assert found.after.aportaciones == pytest.approx(3_000 * 1.05 ** (years + 1))


def test_a_leaver_takes_the_obligation_along():
    found = converted(man(edad=63), DEFINED_CONTRIBUTION).before
    assert found.pagos == pytest.approx([0, 0, 2.2 * 100_000 * 1.05**2, 0, 0])
    assert found.costo_financiero[2:] == pytest.approx(0, abs=1e-6)


def test_accrual_pattern():
    scheme, years = man(), np.arange(36)
    earned = accrual.pattern(scheme, accrual.newcomer(scheme, Profile(salario_mensual=1_000)), 0.08, 65)
    assert earned == pytest.approx(0.1 * years * 12_000 * 1.05**years)


def booked(comparison, norma, **balances):
    closing = Balances(obp=round(OBP, 2), tasa_descuento=0.08, costo_laboral=0, vlrp=10, **balances)
    case = PlanPeriod(
        "x", Period(DAY.year + 1), norma, Policy(), PlanAccounts(), given("corredor", 0.1, ""), prior=closing
    )
    found = entry(comparison, case, vested_share=0)
    return found, {name: figure.value for name, figure in found.figures.items()}


def test_freezing_is_a_curtailment_gain():
    found, values = booked(converted(man(), DEFINED_CONTRIBUTION, "{servicio_pasado: conservar}"), "nic19")
    gain = OBP - 200_000 / 1.08**10
    assert values["reduccion"] == values["resultado"] == pytest.approx(-gain, abs=0.011)
    assert [amount for _, amount in found.postings()] == pytest.approx([gain, -gain], abs=0.011)


@pytest.mark.parametrize(("norma", "released"), [("nic19", 0), ("boletin_d3", 7_000), ("nic19_corredor", 7_000)])
def test_opening_the_accounts_is_a_settlement(norma, released):
    comparison = converted(man(), DEFINED_CONTRIBUTION, "{servicio_pasado: recrear}")
    deferred = (
        {"perdidas": 5_000, "layers": (Layer.level("servicios_anteriores", "2020", 2_000, 4),)} if released else {}
    )
    _, values = booked(comparison, norma, activos=20_000, **deferred)
    price = account(0.03, -20, 0) / 1.08**10
    assert values["resultado"] == pytest.approx(price - OBP + released, abs=0.03)
    assert (values["pago_fondo"], values["pago_empresa"]) == pytest.approx((20_000, price - 20_000), abs=0.01)
    assert values["diferido"] == pytest.approx(-released, abs=0.03)


@pytest.mark.parametrize(("norma", "at_once", "yearly"), [("nif_d3", 1, 0), ("boletin_d3", 0, 0.1)])
def test_a_richer_formula_is_past_service_cost(norma, at_once, yearly):
    found, values = booked(converted(man(), LUMP_SUM.replace("10%", "15%")), norma)
    assert values["resultado"] == pytest.approx(at_once * OBP / 2, abs=0.011)
    assert found.amortisation == pytest.approx(yearly * OBP / 2, abs=0.011)
