"""One plan's assumptions in words, by label. What does not bear on the plan is left out."""

from collections.abc import Callable, Iterator

import numpy as np

from calce.actuarial.decrements import MEN, WOMEN, RateTable
from calce.employer.report import words
from calce.employer.report.needs import Needs
from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.assumptions import MORTALITY, PUBLISHED_TABLES, Rates
from calce.reports.formats import written
from calce.rules import wages

Stated = Iterator[tuple[str, str]]

TABLES = {
    "mortalidad": "Mortalidad",
    "mortalidad_pensionados": "Mortalidad de pensionados",
    "mortalidad_invalidos": "Mortalidad de inválidos",
    "mejora": "Mejora de la mortalidad",
    "invalidez": "Invalidez",
    "rotacion": "Rotación",
    "proporcion_despido": "Despidos en la rotación",
    "renuncia": "Renuncia",
    "despido": "Despido",
    "retiro": "Retiro durante el año",
    "retiro_exacto": "Retiro al cumplir la edad",
    "merito": "Carrera salarial",
    "costo_medico": "Costo médico anual",
}
_PATHS = {
    "inflacion": "Inflación",
    "productividad": "Productividad",
    "incremento_salarial": "Incremento salarial",
    "incremento_salario_minimo": "Incremento al salario mínimo",
    "incremento_salario_minimo_frontera": "Incremento al salario mínimo de la frontera norte",
    "incremento_uma": "Incremento a la UMA",
    "inflacion_medica": "Inflación médica",
}
_PUBLISHED = dict(zip(PUBLISHED_TABLES, ("EMSSA-97 (CNSF)", "EMSSI-97 (CNSF)", "GA-51"), strict=True))
_EMSSA = f"{_PUBLISHED['emssa97']}, por sexo"
_SHOWN: dict[str, Callable[[float], str]] = {"merito": words.number, "costo_medico": words.pesos}
_MOST_STEPS = 8
_FIRST_UMA = 2016
_WORKING_AGES, _OLD_AGES = (25, 40, 55), (60, 70, 80)


def financial(basis: Basis, needs: Needs, rate: float | None) -> Stated:
    """`rate` is the discount rate that was used."""
    terms = basis.terms
    if rate is not None:
        source = ""
        if terms.tasa_descuento is None and needs.plan:
            single = "la tasa única que da la misma obligación que la curva"
            source = f", {single if terms.metodo_descuento == 'curva' else 'la de la curva al plazo de la duración'}"
        yield "Tasa de descuento", words.percent(rate) + source
    yield "Tipo de tasas", f"{terms.tasas.capitalize()}, efectivas anuales"
    for key, label in _PATHS.items():
        path, of_border = getattr(terms, key), key.endswith("frontera")
        if path and (needs.border or not of_border):
            yield label, words.path(path, basis.first_year) + ". Nunca queda por debajo del general" * of_border
        elif of_border and needs.border and needs.wage:
            yield label, "El mismo que el general"
    if terms.productividad:
        yield _PATHS["incremento_salarial"], "(1 + inflación) × (1 + productividad) − 1"
    if needs.uma and not terms.incremento_uma:
        yield _PATHS["incremento_uma"], "La inflación" if terms.tasas == "nominales" else "0%"
    if terms.incremento_pensiones or needs.pensions:
        yield "Incremento a las pensiones", words.percent(terms.incremento_pensiones)
    found = tables(basis, needs)
    yield from ((TABLES[key], _table(basis, key, found[key])) for key in ("merito", "costo_medico") if key in found)


def daily_values(basis: Basis, needs: Needs) -> Stated:
    if needs.wage:
        yield "Salario mínimo general", _daily(basis, basis.minimum_wage(False))
    if needs.wage and needs.border:
        yield "Salario mínimo de la frontera norte", _daily(basis, basis.minimum_wage(True))
    if needs.uma:
        standing_in = ". Antes de que existiera, es el salario mínimo" * (basis.day.year < _FIRST_UMA)
        yield "UMA", _daily(basis, basis.terms.uma or wages.uma(basis.day, edition=basis.rules.edition)) + standing_in


def _daily(basis: Basis, amount: float) -> str:
    return f"{words.pesos(amount)} diarios, al {written(basis.day)}"


def demographic(basis: Basis, needs: Needs) -> Stated:
    if needs.plan is None:
        return
    terms, found = basis.terms, tables(basis, needs)
    for key, label in TABLES.items():
        if key in found and key not in _SHOWN:
            base = f". Se acumula cada año desde {terms.anio_base_mejora}" * (key == "mejora")
            yield label, _table(basis, key, found[key]) + base
        elif key == "invalidez" or (key == "rotacion" and not {"renuncia", "despido"} & set(found)):
            yield label, "No se considera"
        elif key == "proporcion_despido" and "rotacion" in found:
            yield label, "Ninguno: toda es por renuncia"
    yield "Edad de retiro", words.years(terms.edad_retiro)
    if needs.spouses:
        yield "Personas con cónyuge", words.percent(terms.proporcion_casados)
        older = "mayor" if terms.diferencia_edad >= 0 else "menor"
        yield "Edad del cónyuge", f"El hombre es {words.years(abs(terms.diferencia_edad))} {older} que la mujer"


def tables(basis: Basis, needs: Needs) -> dict[str, RateTable]:
    """The values by age that the plan was valued with, in the order of `TABLES`."""
    if needs.plan is None:
        return {}
    lives = zip(MORTALITY, (True, needs.survival, needs.disabled), strict=True)
    found = {key: basis.mortality[key] for key, needed in lives if needed} | dict(basis.decrements)
    for key, needed in (("mejora", True), ("merito", needs.pay), ("costo_medico", needs.medical)):
        if needed and (table := basis.table(key)):
            found[key] = basis.improvement if key == "mejora" else table
    return {key: found[key] for key in TABLES if key in found}


def _table(basis: Basis, key: str, table: RateTable) -> str:
    given: Rates | None = getattr(basis.terms, key)
    if key in MORTALITY and given is None and key not in basis.files:
        place = MORTALITY.index(key)
        return f"La misma que la {('', 'del personal en servicio', 'de pensionados')[place]}" if place else _EMSSA
    rates, shown = given or Rates(), _SHOWN.get(key, words.percent)
    if rates.tabla in _PUBLISHED:
        text = f"{_PUBLISHED[rates.tabla]}, por sexo"
        text += f", al {words.percent(rates.factor)}" * (rates.factor != 1)
        text += f", con la edad {'más' if rates.ajuste_edad > 0 else 'menos'} {abs(rates.ajuste_edad)}" * bool(
            rates.ajuste_edad
        )
    else:
        text = _by_age(key, table, shown)
    if rates.por_antiguedad:
        first = {years: rate * rates.factor for years, rate in rates.por_antiguedad.items()}
        served = words.steps(first, shown, "años de servicio")
        if not (rates.tabla or rates.por_edad or key in basis.files):
            return served
        return f"Hasta {int(max(first))} años cumplidos de servicio: {served}. Después, por edad: {text}"
    return text + (", y varía con el servicio" if table.values.shape[2] > 1 else "")


def _by_age(key: str, table: RateTable, shown: Callable[[float], str]) -> str:
    """The whole table if it has few steps, and else a sample. Factors and shifts of age are already in it."""
    men, women = (table.values[sex, :, -1] for sex in (MEN, WOMEN))
    first, unisex = table.first_age(MEN), np.array_equal(men, women)
    starts = [first, *(age for age in map(int, np.flatnonzero(np.diff(men)) + 1) if age > first)]
    if unisex and len(starts) == 1:
        return f"{shown(men[first])} a toda edad"
    if unisex and len(starts) <= _MOST_STEPS:
        steps = {float(age): men[age] for age in starts if age or men[age] or not key.startswith("retiro")}
        return words.steps(steps, shown, "años")
    ages = _OLD_AGES if key in (*MORTALITY[1:], "costo_medico") else _WORKING_AGES
    if key.startswith("retiro"):
        ages = (55, 60, 64)
    sample = "; ".join(f"{shown(men[age])} a los {age}" for age in ages)
    return f"Tabla por edad: {sample}" if unisex else f"Tabla por edad y sexo. En hombres, {sample}"
