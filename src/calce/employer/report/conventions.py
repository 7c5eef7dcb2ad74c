"""The conventions that move a plan's obligation, in words and by label."""

from calce.employer.report import words
from calce.employer.report.assumption_words import Stated
from calce.employer.report.needs import Needs
from calce.employer.report.plan_words import MOMENTS
from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.integrated_pay import daily_caps
from calce.reports.formats import listed
from calce.rules.parameters import Settings

_AGES = {
    "cercana": "La del cumpleaños más cercano a la fecha de valuación",
    "cumplida": "Los años cumplidos a la fecha de valuación",
}
_CENSUS_PAY = {
    "anterior": "Es el del año que termina. El primer aumento se da el 1 de enero siguiente",
    "siguiente": "Es el del año que empieza, y ya incluye su aumento",
}
_RATES = {
    "tasas": "Cada causa tiene su tasa independiente, y las causas compiten entre sí",
    "probabilidades": "Son probabilidades de una tabla de servicio, y se usan como están",
}
_PRIMA = {
    "siempre": "Se paga a todo el que se retira, aunque no tenga {} años de servicio",
    "con_antiguedad": "Se paga solo a quien se retira con {} años de servicio o más",
}
_MONTHS = {
    "con_el_servicio": "Se devengan en línea recta, del ingreso a la salida",
    "de_inmediato": "Se tienen por devengados desde el ingreso",
}
_FLOOR = (
    "El salario base proyectado de cada año no baja del salario mínimo proyectado de su zona, y el integrado guarda su "
    "proporción. Se exceptúa a quien hoy gana menos de medio salario mínimo"
)


def conventions(basis: Basis, needs: Needs) -> Stated:
    if needs.plan is None:
        return
    terms, rules = basis.terms, basis.rules
    yield "Edad", _AGES[str(rules["edad_actuarial"])]
    yield "Años de servicio", "Con su fracción, desde el ingreso o el reingreso hasta el fin del día de la valuación"
    yield "Tasas de salida", _RATES[terms.tipo_decrementos]
    yield "Momento de las salidas", f"{words.capital(MOMENTS[terms.momento_salidas])} de cada año"
    yield "Retiro", f"Quien sigue en servicio se retira al cumplir {terms.edad_retiro} años; quien ya los tiene, hoy"
    if needs.pay:
        days = rules.number("lft_dias_mes")
        yield "Salario del censo", _CENSUS_PAY[terms.salario_censo]
        yield "Días de salario", f"El mes tiene {words.number(days)} días y el año {words.number(12 * days)}"
        yield "Piso del salario", _FLOOR if needs.floor else "El salario proyectado no se compara con el mínimo"
    if needs.integrated_pay:
        yield "Salario integrado", f"El del censo, que crece como el salario base{_integration(rules)}"
        yield "Salario integrado en el tope del IMSS", _capped(basis)
    if needs.file == "prima_antiguedad":
        years = words.number(rules.number("lft_prima_renuncia"))
        yield "Prima de antigüedad al retiro", _PRIMA[str(rules["prima_al_retiro"])].format(years)
    if needs.file in ("indemnizacion", "indemnizacion_retiro") and rules.number("lft_indemnizacion_meses"):
        yield "Meses de la indemnización", _MONTHS[str(rules["tres_meses"])]
    if any(form.is_pension and form.frecuencia == "mensual" for form in needs.forms):
        yield "Pensiones mensuales", "La anualidad anual anticipada menos 11/24, o menos 13/24 si son vencidas"
    if needs.contributory_pay:
        unit = "UMA" if rules["imss_unidad"] == "uma" else "salarios mínimos"
        yield "Salario de cotización al IMSS", f"Topado a {words.number(rules.number('imss_tope'))} {unit}"
    if needs.imss:
        yield "Pensión del IMSS", _social_security(rules)


def _capped(basis: Basis) -> str:
    rules = basis.rules
    if rules["integrado_topado"] == "censo":
        return "Se usa como viene en el censo"
    unit = "UMA" if rules["imss_unidad"] == "uma" else "salarios mínimos"
    caps = listed([words.pesos(cap) for cap in daily_caps(basis.day, rules, basis.terms)], "o")
    return (
        f"El que viene topado a {words.number(rules.number('imss_tope'))} {unit}, de este año o de uno contiguo "
        f"({caps} diarios), se sustituye por el salario base por el factor de integración, si da más"
    )


def _integration(rules: Settings) -> str:
    if "lft_factor_integracion" in rules:
        factor = words.number(rules.number("lft_factor_integracion"))
        return f". Si falta, es el salario base por el factor de integración de la empresa, {factor}"
    if "lft_vacaciones_dias" not in rules.by_name:
        return ""
    bonus, days, step, span = (
        words.number(rules.number(f"lft_{key}"))
        for key in ("aguinaldo_dias", "vacaciones_dias", "vacaciones_paso", "vacaciones_anios")
    )
    return (
        f". Si falta, es el salario base por el factor de integración: 1 + ({bonus} días de aguinaldo + "
        f"{words.percent(rules.number('lft_prima_vacacional'))} de los días de vacaciones) ÷ 365. Las vacaciones son "
        f"las del año de servicio en curso: {days} días el primero, {step} más cada año hasta el año {span}, y "
        f"{step} más desde el siguiente por cada tramo de {span} años"
    )


def _social_security(rules: Settings) -> str:
    density, earned, fee, rate = (
        words.percent(rules.number(key))
        for key in ("imss_densidad", "ley97_rendimiento", "ley97_comision", "ley97_tasa_renta")
    )
    return (
        f"La mayor entre la de la Ley 73, para quien tiene derecho, y la de la Ley 97. Densidad de cotización: "
        f"{density}. Rendimiento real de la Afore: {earned}, antes de una comisión de {fee}. Tasa real de la renta "
        f"vitalicia: {rate}"
    )
