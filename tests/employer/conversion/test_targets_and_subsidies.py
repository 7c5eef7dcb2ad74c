"""The IVR after some years, the new hire's target and a subsidised opening balance, for one certain career."""

import pytest
from pydantic import ValidationError

from calce.employer.conversion import scenario_checks
from conversion_helpers import converted
from employer_helpers import scheme_of

LEVEL = "{tasa_descuento: 8%, incremento_salarial: 0, mortalidad: 0}"
CURRENT = "beneficios: {pago: {causas: retiro, formula: 10% * salario_anual * antiguedad}}"
ACCOUNT = """
cuentas: {cuenta: {aportacion: 2% * salario_anual, rendimiento: 5%}}
beneficios: {saldo: {causas: retiro, formula: cuenta, atribucion: formula}}
"""
# The targets of table 2.1 of Escalante Chong (UNAM, 2003).
TARGETS = {"por_puntos": {0: 0.8, 56: 0.9, 75: 1}, "nuevo_ingreso": 0.75}
OBP = 200_000 / 1.08**10


def member(scenario="{}", **terms):
    return converted(
        scheme_of(CURRENT, LEVEL, edad=55, antiguedad=20, salario_anual=100_000), ACCOUNT, scenario, **terms
    )


def credited(years, of=10, rate=0.05):
    """The first `years` credits of 2,000, at a retirement that is `of` years away."""
    return sum(2000 * (1 + rate) ** (of - year - 1) for year in range(years))


@pytest.mark.parametrize(("years", "counted"), [(3, 3), (25, 10)])
def test_the_ivr_of_what_is_earned_in_some_years(years, counted):
    people = member("{servicio_pasado: saldo_inicial}", medida="anios", anios=years).people
    expected = (OBP * 1.05**10 + credited(counted)) / (10_000 * (20 + counted))
    assert people.ivr == pytest.approx([expected], abs=1e-6)
    assert people.ivr_con_credito >= 1 > people.ivr


def test_a_new_hire_has_a_target_and_none_of_the_transition():
    found = member("{creditos: 9%, garantia: {}}", objetivos=TARGETS, perfil={"edad_ingreso": 40})
    ivr = credited(25, of=25) / 250_000
    assert (found.people.objetivo[0], found.new_hire.objetivo) == (1, 0.75)
    assert found.new_hire.ivr == pytest.approx(ivr, abs=1e-6)
    assert 0 <= found.new_hire.credito - 0.02 * (0.75 / ivr - 1) < 0.0001
    assert any("IVR of 38.2%, below the target of 75.0%" in str(each) for each in scenario_checks.warnings("e", found))


@pytest.mark.parametrize(
    ("subsidy", "opening", "rate"),
    [
        ("", OBP, 0.05),
        ("tasa_apertura: 6%", 200_000 / 1.06**10, 0.05),
        ("factor_apertura: {por_puntos: {60: 110%, 75: 125%}}", 1.25 * OBP, 0.05),
        ("factor_apertura: {por_edad: {60: 110%}}", OBP, 0.05),
        ("interes_adicional: 2%", OBP, 0.07),
    ],
)
def test_a_subsidised_opening_balance(subsidy, opening, rate):
    people = member(f"{{servicio_pasado: saldo_inicial, {subsidy}}}").people
    assert people.saldo_inicial == pytest.approx([opening], abs=0.02)
    assert people.vp_nuevo == pytest.approx(
        [(opening * (1 + rate) ** 10 + credited(10, rate=rate)) / 1.08**10], abs=0.02
    )


@pytest.mark.parametrize(
    ("scenario", "terms"), [("{tasa_apertura: 6%}", {}), ("{}", {"anios": 5}), ("{}", {"medida": "anios"})]
)
def test_a_key_without_its_choice_is_refused(scenario, terms):
    with pytest.raises(ValidationError, match=r"tasa_apertura|anios"):
        member(scenario, **terms)
