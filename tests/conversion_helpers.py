"""Comparing two plans from the same text that a feed holds."""

from dataclasses import replace
from importlib.resources import files

import numpy as np
import yaml

from calce.employer.conversion.comparison import compare
from calce.employer.conversion.settings import ConversionTerms, ReplacementTerms
from calce.employer.conversion.transition import Transition
from employer_helpers import plan_of, scheme_of

XYZ_CURRENT, XYZ_PROPOSED = (
    (files("calce.employer.examples") / "xyz" / f"plan_{name}.yaml").read_text(encoding="utf-8")
    for name in ("actual", "propuesto")
)
FINAL_PAY = """
beneficios:
  pension:
    causas: retiro
    elegibilidad: {edad: 55, antiguedad: 10}
    formula: 1.5% * salario_anual * min(antiguedad, 30)
    reduccion: {por_anio: 2%}
    pago: vitalicia
  muerte: {causas: [muerte, invalidez], formula: salario_mensual * antiguedad}
"""
CASH_BALANCE = """
cuentas: {cuenta: {aportacion: 4% * salario_anual, aportacion_empleado: 2% * salario_anual, rendimiento: 6%}}
beneficios: {saldo: {causas: todas, formula: cuenta, cesion: {3: 100%}}}
"""
DEFINED_CONTRIBUTION = """
tipo: contribucion_definida
cuentas: {cuenta: {aportacion: 3% * salario_anual, rendimiento: 8%}}
beneficios: {saldo: {causas: todas, formula: cuenta}}
"""
PENSION_EQUITY = """
tablas: {creditos: {0: 3%, 10: 6%}}
beneficios: {saldo: {causas: todas, formula: "acumulado(creditos, antiguedad) * salario_anual"}}
"""
ASSUMPTIONS = """
{tasa_descuento: 8%, inflacion: 4%, incremento_salarial: 5%, incremento_salario_minimo: 4%, invalidez: 0.2%,
 rotacion: {0: 8%, 40: 3%, 55: 0}, proporcion_despido: 25%, retiro: {0: 0, 55: 10%}}
"""
# Nobody leaves before 65, so values can be worked out by hand.
CERTAIN = "{tasa_descuento: 8%, incremento_salarial: 5%, inflacion: 4%, mortalidad: 0, mortalidad_pensionados: emssa97}"


def workforce(assumptions=ASSUMPTIONS, plan=FINAL_PAY, count=40, **columns):
    random = np.random.default_rng(7)
    age = np.append(random.integers(22, 65, count - 2), [65, 68])
    columns = {
        "edad": age,
        "antiguedad": np.round(random.uniform(0, 1, count) * (age - 20), 2),
        "salario_mensual": np.round(random.uniform(9_000, 150_000, count)),
        "sexo": random.choice(["H", "M"], count),
        "saldo_cuenta": np.round(random.uniform(1_000, 300_000, count)),
        "tasa_ahorro": 0.05,
    } | columns
    return scheme_of(plan, assumptions, **columns)


def converted(current, proposed, scenario="{}", **terms):
    scenarios = {"prueba": yaml.safe_load(scenario)}
    terms = ConversionTerms.model_validate({"plan": "plan", "propuesto": "nuevo.yaml", "escenarios": scenarios} | terms)
    proposal = replace(current, plan=plan_of(proposed), file="nuevo.yaml")
    transition = Transition(current, proposal, terms.escenarios["prueba"], current.basis.terms.tasa_descuento)
    return compare(transition, terms, ReplacementTerms())
