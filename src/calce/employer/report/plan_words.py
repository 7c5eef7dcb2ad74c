"""Each plan in words, made from the very terms that were valued."""

from collections.abc import Iterator

from calce.employer.feed.loading import COMMITTED, GIVEN
from calce.employer.plans.formula import parse
from calce.employer.plans.plan import CAUSES, Account, Benefit, Eligibility, Payment, Plan, Reduction
from calce.employer.report import words
from calce.employer.report.formula_words import Wording, defined
from calce.employer.report.published_close import Close, Row
from calce.reports.formats import listed
from calce.reports.model import Block, Column, Table

Line = tuple[str, ...]

CATEGORIES = {
    "post_empleo": "Beneficio post-empleo",
    "terminacion": "Beneficio por terminación",
    "largo_plazo": "Otro beneficio a largo plazo",
}
MOMENTS = {"inicio": "al inicio", "mitad": "a la mitad", "fin": "al final"}
_FORMS = {
    "unico": "Un solo pago",
    "vitalicia": "Pensión vitalicia",
    "cierta": "Pensión por un plazo fijo, viva o no el pensionado",
    "contingente": "Pensión vitalicia, de la que el cónyuge que sobreviva recibe el {}",
    "conjunta": "Pensión completa mientras vivan ambos cónyuges, y del {} para el que sobreviva",
    "viudez": "Pensión vitalicia para el cónyuge",
    "gastos_medicos": "Gastos médicos de por vida",
}
_ATTRIBUTIONS = {
    "automatica": "Según la fórmula, o en línea recta cuando esta da más",
    "formula": "Según la fórmula; lo que no depende del servicio se tiene por ganado desde el ingreso",
    "lineal": "En línea recta",
}


def blocks(close: Close) -> Iterator[Block]:
    for key, name in close.names.items():
        row = close.rows[key]
        lines = list(_lines(Wording(close.plans[key], close.rules), row)) if key in close.plans else []
        own = [("Fondo", "Tiene un fondo de activos" if close.has_fund(key) else "No tiene: paga la empresa")]
        if row["origen"] == COMMITTED:
            own.append(("Valuación", "No se valúa: se reconoce cuando la empresa se compromete a pagarlo"))
        if row["origen"] == GIVEN:
            own.append(("Valuación", "Se hizo por separado. Este informe toma sus resultados, sin recalcularlos"))
        place = next((place for place, line in enumerate(lines) if len(line) == 1), len(lines))
        lines[place:place] = own
        yield Table(name, [Column("Concepto"), Column("Regla")], lines, sheet=f"Plan {name}", prose=True)


def _lines(wording: Wording, row: Row) -> Iterator[Line]:
    plan = wording.plan
    if plan.descripcion:
        yield "Descripción", plan.descripcion
    kind = "contribución definida" if plan.tipo == "contribucion_definida" else "beneficio definido"
    yield "Clase", f"{CATEGORIES[row['categoria']]}, de {kind}" if row.get("categoria") else f"De {kind}"
    yield "Participantes", f"El personal de: {listed(plan.grupos)}" if plan.grupos else "Todo el personal"
    for key, benefit in plan.beneficios.items():
        yield (words.capital(label(plan, key, causes(benefit))),)
        yield from benefit_lines(wording, benefit)
        if prices := benefit.pago.factores_en_curso:
            yield (
                "Pensiones en curso",
                f"Se valúan con estos precios de 1 al año, interpolados por edad: {_prices(prices)}",
            )
        if plan.tipo == "beneficio_definido" and row["origen"] != COMMITTED:
            yield "Atribución al servicio", _attribution(wording, benefit)
    if found := list(definitions(wording)):
        yield ("Definiciones",)
        yield from found


def shares_an_exit(plan: Plan, key: str) -> bool:
    """Whether another benefit is paid on one of its causes, so that its name is needed to tell them apart."""
    own = plan.beneficios[key].causas
    return sum(any(cause in own for cause in each.causas) for each in plan.beneficios.values()) > 1


def label(plan: Plan, key: str, why: str) -> str:
    return f"{words.name(key)}, por {why}" if shares_an_exit(plan, key) else f"por {why}"


def causes(benefit: Benefit) -> str:
    return listed([words.CAUSES[cause] for cause in CAUSES if cause in benefit.causas], "o")


def benefit_lines(wording: Wording, benefit: Benefit) -> Iterator[Line]:
    if benefit.descripcion:
        yield "Descripción", benefit.descripcion
    if benefit.elegibilidad:
        yield "Requisitos", words.capital("; o bien, ".join(_needs(wording, each) for each in benefit.elegibilidad))
    form = benefit.pago
    unit = f"Pensión {form.importe or 'anual'}" if form.is_pension else "Importe"
    yield "Parte cubierta" if form.forma == "gastos_medicos" else unit, wording.amount(benefit.formula)
    if benefit.cesion:
        nothing = "" if 0 in benefit.cesion else ". Antes, nada"
        yield "Derechos adquiridos", _scale(benefit.cesion, "años de servicio") + nothing
    if benefit.reduccion:
        yield "Salida anticipada", _reduction(benefit.reduccion)
    yield "Forma de pago", payment(form)


def definitions(wording: Wording) -> Iterator[Line]:
    plan = wording.plan
    spelt = {parse(each.formula).name for each in plan.beneficios.values()}
    elsewhere = {key for place, text in plan.formulas() for key in parse(text).names if key != parse(text).name}
    for key in sorted(plan.uses(), key=lambda key: ([*plan.definiciones, key].index(key), key)):
        if plan.definition_text(key) and not (wording.is_legal(key) and key in spelt - elsewhere):
            yield words.capital(defined(key)), wording.definition(key)
    for key, scale in plan.tablas.items():
        yield f"Escala «{words.name(key)}»", _scale(scale)
    for key, account in plan.cuentas.items():
        yield words.title(key), _account(wording, account)
    for key, form in plan.anualidades.items():
        yield words.title(key), f"Precio, a la salida, de 1 al año en esta forma. {payment(form)}"


def _scale(steps: dict[float, float], unit: str = "") -> str:
    shown = words.percent if all(abs(value) <= 1 for value in steps.values()) else words.number
    parts = [f"{shown(value)} desde {words.number(key)}" for key, value in sorted(steps.items())]
    return "; ".join([f"{parts[0]} {unit}".rstrip(), *parts[1:]])


def _needs(wording: Wording, needs: Eligibility) -> str:
    least = (
        (needs.edad, "{} años de edad"),
        (needs.antiguedad, "{} años de servicio"),
        (needs.puntos, "{} entre edad y años de servicio"),
    )
    parts = [phrase.format(wording.of(text)) for text, phrase in least if text]
    parts = [f"al menos {listed(parts)}"] if parts else []
    return listed([*parts, *([wording.of(needs.condicion)] if needs.condicion else [])]) or "ninguno"


def _reduction(terms: Reduction) -> str:
    early = f"Antes de los {terms.edad_normal} años"
    if terms.por_anio is not None:
        return f"{early} se reduce {words.percent(terms.por_anio)} por cada año de anticipación, con su fracción"
    if terms.tabla:
        return f"{early} se paga el {_scale(terms.tabla, 'años de edad')}"
    return f"{early} se paga el equivalente actuarial de la pensión diferida a esa edad"


def payment(form: Payment) -> str:
    parts = [_FORMS[form.forma].format(words.percent(form.conyuge or 0))]
    if form.is_pension:
        times = "mensuales" if form.frecuencia == "mensual" else "anuales"
        parts.append(f"en pagos {times} {'vencidos' if form.vencida else 'anticipados'}")
    optional = (
        (form.forma == "gastos_medicos" and form.conyuge, f"con el {words.percent(form.conyuge or 0)} para el cónyuge"),
        (form.garantia, f"con {words.years(form.garantia)} de pagos garantizados"),
        (form.espera, f"tras una espera de {words.years(form.espera)}"),
        (form.desde_edad, f"a partir de los {form.desde_edad} años de edad"),
        (form.hasta_edad, f"hasta los {form.hasta_edad} años de edad"),
        (form.plazo, f"durante {words.years(form.plazo or 0)}{'' if form.forma == 'cierta' else ' a lo más'}"),
        (form.incremento is not None, f"con un incremento anual de {words.percent(form.incremento or 0)}"),
        (form.revaluacion, f"con una revaluación anual de {words.percent(form.revaluacion)} mientras se difiere"),
    )
    text = ", ".join([*parts, *(phrase for given, phrase in optional if given)])
    if form.factores:
        text += f". Se valúa a la salida con estos precios de 1 al año, interpolados por edad: {_prices(form.factores)}"
    elif form.conmutar:
        text += ". Se liquida a la salida con un solo pago de igual valor"
    return text + ("" if form.tasa is None else f". Sus equivalencias se calculan al {words.percent(form.tasa)}")


def _prices(by_age: dict[float, float]) -> str:
    return "; ".join(f"{words.number(price)} a los {age:g}" for age, price in sorted(by_age.items()))


def _attribution(wording: Wording, benefit: Benefit) -> str:
    terms = benefit.atribucion
    start = f"desde {wording.of(terms.desde)} años de servicio" if terms.desde else "desde el ingreso"
    end = f"hasta {wording.of(terms.hasta)} años de servicio" if terms.hasta else "hasta la salida"
    bounded = terms.metodo == "lineal" or (terms.metodo == "automatica" and (terms.desde or terms.hasta))
    return _ATTRIBUTIONS[terms.metodo] + (f", {start} {end}" if bounded else "")


def _account(wording: Wording, account: Account) -> str:
    payers = {"de la empresa": account.aportacion, "del empleado": account.aportacion_empleado}
    opening = "Se reconstruye desde el ingreso" if account.desde_ingreso else "Saldo inicial: {}"
    return ". ".join(
        [
            "Saldo de una cuenta individual",
            opening.format(wording.of(account.saldo_inicial)),
            *(f"Aportación anual {who}: {wording.of(text)}" for who, text in payers.items() if text != "0"),
            f"Rendimiento anual: {wording.of(account.rendimiento)}",
            f"Las aportaciones se abonan {MOMENTS[account.momento]} del año",
        ]
    )
