"""The names that a formula may use. A new one is added here, in valuation/variables.py and in docs/plans.md."""

from dataclasses import dataclass
from functools import cache
from typing import Literal

from calce.rules.parameters import parameters

RULES = "patron"
EXTRA = "dato_"

LEGAL_FORMULAS = {
    "salario_prima": "min(max(salario_diario, lft_prima_piso * salario_minimo), lft_prima_tope * salario_minimo)",
    "prima_legal": "lft_prima_dias * salario_prima * antiguedad",
    "indemnizacion_legal": (
        "lft_indemnizacion_meses * integrado_mensual + lft_indemnizacion_dias * integrado_diario * antiguedad"
    ),
}

# Each pay variable is a census field, and the unit that it is stated in.
PAYS = {f"{pay}_{unit}": (pay, unit) for pay in ("salario", "integrado") for unit in ("anual", "mensual", "diario")}


VARIABLES = (
    "edad", "edad_actual", "edad_ingreso", "antiguedad", "antiguedad_salida", "antiguedad_actual", "plazo", "hombre",
    *PAYS, "salario_imss_diario", "salario_imss_mensual", "salario_imss_anual",
    "salario_minimo", "salario_minimo_mensual", "salario_minimo_anual", "uma", "indice_precios", "inflacion",
    "pension_imss_mensual", "pension_imss_anual", "pension_imss_estimada_mensual", "pension_imss_estimada_anual",
    "saldo_cuenta", "tasa_ahorro", "anualidad", "anio_salida",
)  # fmt: skip


@dataclass(frozen=True)
class Function:
    """A function whose first argument, of `count`, is the name of a pay variable or of a table."""

    of: Literal["pay", "table"]
    count: int


FUNCTIONS = {
    "promedio_final": Function("pay", 2),
    "hace": Function("pay", 2),
    "suma_carrera": Function("pay", 1),
    "promedio_carrera": Function("pay", 1),
    "acumulado": Function("table", 2),
    "interpolado": Function("table", 2),
}


# What changes when only part of the service is counted. Accounts do too.
EARNED = frozenset({"antiguedad", "suma_carrera", "promedio_carrera"})


@cache
def legal_figures() -> tuple[str, ...]:
    """The numeric parameters of the labour law and the IMSS, which formulas may also name."""
    return tuple(name for name, entry in parameters(RULES).items() if entry.unit not in ("choice", "date"))
