"""The names that a formula may use. A new one is added here and in docs/plans.md."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from calce.core.arrays import Floats
from calce.rules.parameters import parameters

if TYPE_CHECKING:
    from calce.employer.valuation.formula_values import View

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


def _pay(name: str) -> Callable[["View"], Floats]:
    return lambda view: view.census_pay(name) * view.pay_level


VARIABLES: dict[str, Callable[["View"], Any]] = {
    "edad": lambda view: view.scene.age,
    "edad_actual": lambda view: view.people.edad[:, None] * 1.0,
    "edad_ingreso": lambda view: (view.people.edad - view.people.antiguedad)[:, None],
    "antiguedad": lambda view: view.service,
    "antiguedad_salida": lambda view: view.scene.service,
    "antiguedad_actual": lambda view: view.people.antiguedad[:, None],
    "plazo": lambda view: view.scene.time,
    "hombre": lambda view: 1.0 - view.people.sexo[:, None],
    **{name: _pay(name) for name in PAYS},
    "salario_imss_diario": lambda view: view.imss_pay,
    "salario_imss_mensual": lambda view: view.imss_pay * view.per("mensual", "diario"),
    "salario_imss_anual": lambda view: view.imss_pay * view.per("anual", "diario"),
    "salario_minimo": lambda view: view.minimum_wage,
    "salario_minimo_mensual": lambda view: view.minimum_wage * view.per("mensual", "diario"),
    "salario_minimo_anual": lambda view: view.minimum_wage * view.per("anual", "diario"),
    "uma": lambda view: view.basis.uma[view.pay_year],
    "indice_precios": lambda view: view.basis.prices[view.pay_year],
    "inflacion": lambda view: view.basis.prices[-1] / view.basis.prices[-2] - 1,
    "pension_imss_mensual": lambda view: view.imss_pension(),
    "pension_imss_anual": lambda view: 12 * view.imss_pension(),
    "pension_imss_estimada_mensual": lambda view: view.imss_pension(of_age=True),
    "pension_imss_estimada_anual": lambda view: 12 * view.imss_pension(of_age=True),
    "saldo_cuenta": lambda view: view.people.saldo_cuenta[:, None],
    "tasa_ahorro": lambda view: view.people.tasa_ahorro[:, None],
    "anualidad": lambda view: view.scene.price(view.scene.pension_form),
}


@dataclass(frozen=True)
class Function:
    """A function whose first argument, of `count`, is the name of a pay variable or of a table."""

    of: Literal["pay", "table"]
    count: int
    apply: Callable[..., Floats]


def _career_average(view: "View", name: str) -> Floats:
    return np.where(view.service > 0, view.career_pay(name) / view.service, _pay(name)(view))


def _accumulated(view: "View", name: str, years: Floats) -> Floats:
    """The sum of a table's yearly values over the first `years` years."""
    keys, values = map(np.array, zip(*sorted(view.scene.plan.tablas[name].items()), strict=True))
    edges = np.append(keys, keys[-1] + 1000)
    return np.asarray(np.interp(years, edges, np.append(0, np.cumsum(np.diff(edges) * values))))


def _interpolated(view: "View", name: str, at: Floats) -> Floats:
    keys, values = zip(*sorted(view.scene.plan.tablas[name].items()), strict=True)
    return np.asarray(np.interp(at, keys, values))


FUNCTIONS = {
    "promedio_final": Function("pay", 2, lambda view, name, years: view.census_pay(name) * view.average_level(years)),
    "hace": Function("pay", 2, lambda view, name, years: view.census_pay(name) * view.level_before(years)),
    "suma_carrera": Function("pay", 1, lambda view, name: view.career_pay(name)),
    "promedio_carrera": Function("pay", 1, _career_average),
    "acumulado": Function("table", 2, _accumulated),
    "interpolado": Function("table", 2, _interpolated),
}

# What changes when only part of the service is counted. Accounts do too.
EARNED = frozenset({"antiguedad", "suma_carrera", "promedio_carrera"})


@cache
def legal_figures() -> tuple[str, ...]:
    """The numeric parameters of the labour law and the IMSS, which formulas may also name."""
    return tuple(name for name, entry in parameters(RULES).items() if entry.unit not in ("choice", "date"))
