"""A plan or an assumption that cannot be used is refused with its file and place."""

import re
from dataclasses import replace
from datetime import date

import pytest

from calce.core.errors import InputRefused
from calce.data_contracts import contract
from calce.employer.feed.settings import EmployerSettings, PlanEntry
from calce.employer.ledger.settings import Event, OpeningBalances, Policy
from calce.employer.plans.plan import Account, Benefit, Payment, Plan, Reduction
from calce.employer.plans.vocabulary import FUNCTIONS, LEGAL_FORMULAS, VARIABLES
from calce.employer.valuation import plan_checks
from calce.employer.valuation.assumptions import Assumptions, Rates
from calce.employer.valuation.unit_credit import value
from calce.files.documents import read_document
from calce.rules.parameters import resolve, restore
from employer_helpers import scheme_of
from helpers import ROOT

PLAN = """\
definiciones:
  sueldo: promedio_final(salario_anual, 3)
beneficios:
  pension:
    causas: [retiro]
    formula: 1% * sueldo * antiguedad
    pago: {forma: vitalicia}
"""
SETTINGS = """\
tipo: patron
entidad: Ejemplo
periodo: 2024
norma: nic19
hipotesis:
  tasa_descuento: 9%
planes:
  prima_antiguedad:
    techo: 0
"""
FORMULA = "plan.yaml, row 6, beneficios.pension.formula: "


def refused(tmp_path, name, model, text):
    (tmp_path / name).write_text(text, encoding="utf-8")
    with pytest.raises(InputRefused) as fault:
        read_document(tmp_path / name, model, name)
    return str(fault.value)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("pago:", "pagos:", "row 7, beneficios.pension.pagos: the key is unknown. Did you mean pago?"),
        ("forma:", "froma:", "row 7, beneficios.pension.pago.froma: the key is unknown. Did you mean forma?"),
        ("[retiro]", "[retirro]", "row 5, beneficios.pension.causas"),
        ("* sueldo", "* sueldos", FORMULA + "sueldos is not a known name. Did you mean sueldo?"),
        ("1% * sueldo", "1% sueldo", FORMULA + "is not a formula"),
        ("1% * sueldo", "max(10,000, sueldo)", FORMULA + "has a comma between digits"),
        ("1% * sueldo", "max(sueldo)", FORMULA + "max takes at least 2 arguments"),
        ("1% * sueldo", "open(sueldo)", FORMULA + "open is not a known function"),
        ("1% * sueldo", "sueldo.real", FORMULA + "has 'sueldo.real', which is not arithmetic"),
        ("1% * sueldo", "1 + " * 60 + "1", FORMULA + "is nested too deeply"),
        ("(salario_anual, 3)", "(edad, 3)", "row 2, definiciones.sueldo: the first argument of promedio_final must be"),
        ("promedio_final(salario_anual, 3)", "2 * sueldo", "row 2, definiciones.sueldo: is defined in terms of itself"),
        ("  sueldo:", "  edad: 3\n  sueldo:", "row 2, definiciones.edad: is a name already in use"),
        ("salario_anual", "salario_mensual", "beneficios.pension.pago: importe is required"),
        ("[retiro]", "[muerte]", "row 7, beneficios.pension.pago.forma: cannot be paid after a death"),
        ("vitalicia", "contingente", "row 7, beneficios.pension.pago: conyuge is required"),
        ("forma: vitalicia", "garantia: 10", "row 7, beneficios.pension.pago.garantia: does not apply to a lump sum"),
    ],
)
def test_plan_file(tmp_path, old, new, message):
    assert message in refused(tmp_path, "plan.yaml", Plan, PLAN.replace(old, new))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("tasa_descuento", "tasa_descuent", "row 6, hipotesis.tasa_descuent: the key is unknown"),
        ("9%", "9", "row 6, hipotesis.tasa_descuento: must be between -50% and 50%"),
        ("9%", "9%\n  rotacion: 12", "row 7, hipotesis.rotacion: is above 100%"),
        ("9%", "9%\n  tasas: reales\n  inflacion: 4%", "row 8, hipotesis.inflacion: would mix real and nominal"),
        ("nic19", "boletin_d3", "row 9, planes.prima_antiguedad.techo: does not apply under boletin_d3"),
        ("nic19", "nic19\ncontabilidad: {reconocimiento: inmediato}", "reconocimiento: does not apply under nic19"),
        (
            "techo: 0",
            "saldos_iniciales: {obp: 1, perdidas: 3}",
            "saldos_iniciales.perdidas: does not apply under nic19",
        ),
        (
            "techo: 0",
            "eventos: [{tipo: liquidacion, monto: 3}]",
            "row 9, planes.prima_antiguedad.eventos.0: a settlement",
        ),
    ],
)
def test_settings(tmp_path, old, new, message):
    assert message in refused(tmp_path, "cierre.yaml", EmployerSettings, SETTINGS.replace(old, new))


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ("formula: 100 - antiguedad * 4", "formula: gives a negative amount for employee E0 on leaving at age 65"),
        ("formula: 1 / (65 - edad)", "formula: gives no usable number for employee E0"),
        ("formula: dato_1", "formula: gives no usable number"),
        ("formula: 1, reduccion: {edad_normal: 70, tabla: {66: 50%}}", "reduccion: gives no usable number"),
        ("formula: 1, pago: {forma: vitalicia, factores: {60: 10}}", "pago.factores: gives no usable number"),
    ],
)
def test_a_formula_that_cannot_be_worked_out(terms, message):
    scheme = scheme_of(f"beneficios: {{b: {{causas: retiro, {terms}}}}}", "{}", edad=40, antiguedad=10)
    with pytest.raises(InputRefused, match=f"plan.yaml, beneficios.b.{message}"):
        value(scheme, 0.05)


@pytest.mark.parametrize(
    ("assumptions", "people", "message"),
    [
        ("{rotacion: {20: 10%}}", {"edad": 18}, "rotacion: is too short: the men .* lacks 2 ages from 18 to 19"),
        ("{}", {"edad": 14}, "mortalidad: is too short: .* lacks age 14"),
        ("{}", {"edad": 112, "estatus": "jubilado", "pension_mensual": 1}, "mortalidad: .* lacks age 112"),
        ("{mortalidad_pensionados: {70: 5%}}", {"edad": 40}, "mortalidad_pensionados: .* from 65 to 69"),
        (
            "{tipo_decrementos: probabilidades, rotacion: 70%, retiro: {60: 40%}}",
            {"edad": 40},
            "at age 60 add up to more",
        ),
    ],
)
def test_a_table_too_short_for_the_census(assumptions, people, message):
    with pytest.raises(InputRefused, match=message):
        plan_checks.require_tables(scheme_of(PLAN, assumptions, antiguedad=1, salario_anual=1, **people))


def test_an_assumption_that_a_formula_needs():
    scheme = scheme_of(
        "prima_antiguedad", "{tasa_descuento: 9%, incremento_salarial: 5%}", edad=30, antiguedad=1, salario_diario=300
    )
    with pytest.raises(InputRefused, match=r"hipotesis\.incremento_salario_minimo: is required"):
        plan_checks.try_out(scheme)


def test_a_pension_that_no_plan_pays():
    with pytest.raises(InputRefused, match="no plan pays the pension of employee E0"):
        scheme_of("prima_antiguedad", "{}", edad=70, estatus="jubilado", pension_mensual=100)


def test_the_reference_names_every_key_and_variable():
    page = "".join((ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("plans.md", "accounts.md"))
    own = [Assumptions, Rates, PlanEntry, Policy, OpeningBalances, Event, Plan, Benefit, Payment, Account, Reduction]
    names = {*VARIABLES, *FUNCTIONS, *LEGAL_FORMULAS, *(key for model in own for key in model.model_fields)}
    names |= {column.name for column in contract("patron", "empleados").columns}
    assert [name for name in sorted(names) if not re.search(rf"\b{name}\b", page)] == []


def test_a_stored_close_keeps_the_law_of_its_own_day():
    """Integrated pay is estimated with today's holidays, which a close of 2008 must not borrow."""
    day = date(2008, 12, 31)
    stored = restore("patron", day, {name: each.value for name, each in resolve("patron", day).by_name.items()})
    assert not any(each.overridden for each in stored.by_name.values())
    scheme = scheme_of(
        "indemnizacion", "{incremento_salarial: 0, despido: 1%}", day, edad=30, antiguedad=1, salario_diario=300
    )
    with pytest.raises(InputRefused, match="lacks this person's base or integrated pay"):
        value(replace(scheme, basis=replace(scheme.basis, rules=stored)), 0.05)


def test_merit_written_as_yearly_raises():
    assumptions = "{tasa_descuento: 9%, incremento_salarial: 5%, merito: {15: 3%, 40: 1%}}"
    with pytest.raises(InputRefused, match="merito: is a scale of pay by age, not yearly rates"):
        plan_checks.try_out(scheme_of(PLAN, assumptions, edad=30, antiguedad=1, salario_diario=300))
