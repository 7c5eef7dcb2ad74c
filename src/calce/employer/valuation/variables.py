"""The value of each variable and function of the plans' vocabulary."""

from collections.abc import Callable
from typing import Any

import numpy as np

from calce.core.arrays import Floats
from calce.employer.plans.vocabulary import PAYS
from calce.employer.valuation.pay import PayView


def _pay(name: str) -> Callable[[PayView], Floats]:
    return lambda view: view.census_pay(name) * view.pay_level


VARIABLES: dict[str, Callable[[PayView], Any]] = {
    "edad": lambda view: view.scene.age,
    "edad_actual": lambda view: view.people.edad[:, None] * 1.0,
    "edad_ingreso": lambda view: (view.people.edad - view.people.antiguedad)[:, None],
    "antiguedad": lambda view: view.service,
    "antiguedad_salida": lambda view: view.scene.service,
    "antiguedad_actual": lambda view: view.people.antiguedad[:, None],
    "plazo": lambda view: view.scene.time,
    "anio_salida": lambda view: view.basis.day.year + view.basis.day.month / 12 + view.scene.time,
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


def _career_average(view: PayView, name: str) -> Floats:
    return np.where(view.service > 0, view.career_pay(name) / view.service, _pay(name)(view))


def _accumulated(view: PayView, name: str, years: Floats) -> Floats:
    """The sum of a table's yearly values over the first `years` years."""
    keys, values = map(np.array, zip(*sorted(view.scene.plan.tablas[name].items()), strict=True))
    edges = np.append(keys, keys[-1] + 1000)
    return np.asarray(np.interp(years, edges, np.append(0, np.cumsum(np.diff(edges) * values))))


def _interpolated(view: PayView, name: str, at: Floats) -> Floats:
    keys, values = zip(*sorted(view.scene.plan.tablas[name].items()), strict=True)
    return np.asarray(np.interp(at, keys, values))


FUNCTIONS: dict[str, Callable[..., Floats]] = {
    "promedio_final": lambda view, name, years: view.census_pay(name) * view.average_level(years),
    "hace": lambda view, name, years: view.census_pay(name) * view.level_before(years),
    "suma_carrera": lambda view, name: view.career_pay(name),
    "promedio_carrera": _career_average,
    "acumulado": _accumulated,
    "interpolado": _interpolated,
}
