"""The annex on method: enough for another actuary to redo the valuation, with one case worked through."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from calce.core.errors import InputRefused
from calce.employer.report import words
from calce.employer.report.assumed import assumed
from calce.employer.report.needs import Needs
from calce.employer.report.plan_words import MOMENTS, causes
from calce.employer.report.published_close import Close
from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.batch import Batch
from calce.employer.valuation.census import Census, from_frame
from calce.employer.valuation.plan_projection import parts
from calce.reports.formats import written
from calce.reports.model import Block, Cell, Column, Format, Table, Text

Step = tuple[str, str]

# A case that is short to print, and still meets turnover, a fraction of a year and the fifteen years of the law.
_YEARS_TO_GO, _SERVICE, _DAILY_PAY = 7, 13.75, 1000.0
_EXITS = {"inicio": "k", "mitad": "k + ½", "fin": "k + 1"}
_PLAIN: tuple[list[Cell], ...] = ([], [None], [1.0])


def blocks(close: Close) -> Iterator[Block]:
    needs = {plan: each for plan, each in assumed(close).needs.items() if plan in close.counted}
    if needs:
        steps = dict.fromkeys(step for plan in needs for step in _steps(close, close.bases[plan], needs[plan]))
        order = list(dict.fromkeys(label for label, _ in steps))
        rows = sorted(steps, key=lambda step: order.index(step[0]))
        yield Table("Crédito unitario proyectado", [Column("Paso"), Column("Cálculo")], rows, prose=True)
        yield from _example(close)
    yield Table("Costo y remediciones", [Column("Concepto"), Column("Cálculo")], list(_accounts(close)), prose=True)


def _steps(close: Close, basis: Basis, needs: Needs) -> Iterator[Step]:
    assert needs.plan is not None
    terms, owed = basis.terms, close.worded("OBP")
    yield (
        "Edad y servicio",
        "Se cuentan los meses de calendario hasta el día siguiente a la fecha de valuación, el mes incompleto en "
        "proporción a los días del mes de nacimiento o de ingreso, y se dividen entre 12. La edad x se lleva a un "
        "entero; el servicio s conserva su fracción."
        + " El sexo y la fecha de nacimiento que falten se toman de la CURP, o la fecha del RFC."
        * _has_keys(close),
    )
    yield (
        "Años de proyección",
        "El año k = 0, 1, 2… empieza k años después de la fecha de valuación. Sus tasas son las de la edad x + k"
        + (", y las de los años cumplidos de s + k." if _by_service(basis) else "."),
    )
    yield "Probabilidad de cada causa", _chances(basis)
    exact = " Antes de las demás causas, al inicio de cada año, se aplica el retiro al cumplir la edad."
    yield (
        "Salidas",
        f"La probabilidad de salir en el año k por una causa es la de esa causa por la de seguir en servicio al "
        f"inicio del año. La salida ocurre en t = {_EXITS[terms.momento_salidas]}. Quien llega a los "
        f"{terms.edad_retiro} años se retira en t = {terms.edad_retiro} − x, o en t = 0 si ya los tiene."
        + exact
        * ("retiro_exacto" in basis.decrements),
    )
    yield (
        "Beneficio",
        "Se calcula con la edad x + t, el servicio s + t y los salarios del año de la salida. Una salida en un t "
        "entero toma los del año que entonces termina; en t = 0, los del año anterior a la valuación."
        + " El salario crece además en la razón entre la carrera salarial de la edad de ese año y la del año del censo."
        * bool(needs.pay and basis.table("merito")),
    )
    if needs.survival:
        yield (
            "Pagos después de la salida",
            "Una pensión o un pago diferido se multiplica por el valor, a la salida, de 1 en su forma de pago, con "
            "la tasa de descuento y la mortalidad de pensionados. Las muertes se reparten de modo uniforme en el año, "
            "y los incrementos se dan en los aniversarios de la valuación. Las pensiones en curso y diferidas se "
            "valúan igual, sobre el importe del censo, y son obligación por entero.",
        )
    if needs.plan.tipo == "contribucion_definida":
        yield "Contribución definida", "No hay obligación. El costo del año es lo que la empresa aporta."
        return
    yield from _attribution(needs)
    yield (
        f"VPBT y {owed}",
        f"El VPBT suma, en todas las salidas, probabilidad × beneficio × (1 + i) elevado a −t, donde i es la tasa de "
        f"descuento. La {owed} es la misma suma con la parte devengada de cada beneficio.",
    )
    yield (
        "Costo laboral del año siguiente",
        f"Lo que aumenta la {owed} al devengar con un año más de servicio (o con el de la salida, si llega antes), "
        "por 1 + i.",
    )
    yield (
        "OBA y OBC",
        f"La OBA es la {owed} sin aumentos de salarios ni de precios. La OBC es la OBA de cada persona, limitada a lo "
        "que recibiría si renunciara hoy, o si se retirara teniendo la edad.",
    )
    yield (
        "Vida laboral y duración",
        "La vida laboral remanente promedio es el plazo medio hasta la salida, ponderado con la probabilidad de las "
        f"salidas que pagan algún beneficio. La duración es el plazo medio de los pagos, ponderado con su {owed}.",
    )


def _has_keys(close: Close) -> bool:
    files = close.version.manifest.intake.get("empleados", ())
    return any(key in file.get("columns", {}) for file in files for key in ("curp", "rfc"))


def _by_service(basis: Basis) -> bool:
    return any(table.values.shape[2] > 1 for table in (*basis.decrements.values(), basis.mortality["mortalidad"]))


def _chances(basis: Basis) -> str:
    text = (
        "Cada tasa q se multiplica por (1 − q′ ÷ 2) de cada una de las demás causas. Los resultados se ajustan en "
        "proporción para que sumen la probabilidad total de salir, que es 1 menos el producto de todos los (1 − q)."
    )
    if basis.terms.tipo_decrementos == "probabilidades":
        text = "Es la de la tabla. Si entre todas pasan de 1, se reducen en proporción."
    if "proporcion_despido" in basis.decrements:
        text += " La rotación cuenta como una sola causa, y después se reparte entre despido y renuncia."
    if basis.terms.anio_base_mejora is not None:
        text += " La mortalidad se multiplica por (1 − mejora) una vez por cada año desde el año base."
    return text


def _attribution(needs: Needs) -> Iterator[Step]:
    assert needs.plan is not None
    methods = {benefit.atribucion.metodo for benefit in needs.plan.beneficios.values()}
    if methods & {"automatica", "formula"}:
        yield (
            "Parte devengada según la fórmula",
            "Es la fórmula con el servicio de hoy, s, y los salarios de la salida. Los requisitos y las reducciones "
            "se miden siempre con la edad y el servicio a la salida.",
        )
    if methods & {"automatica", "lineal"}:
        yield (
            "Parte devengada en línea recta",
            "Es el beneficio por s ÷ (s + t), o por la parte recorrida del tramo de servicio que indique el plan.",
        )
    if "automatica" in methods:
        yield (
            "La mayor de las dos",
            "Cuando el plan toma la mayor, lo que la fórmula da sin servicio alguno se devenga en línea recta. Si la "
            "fórmula deja de crecer antes de la salida, la recta termina en el primer año entero en que está "
            "completa y se cumplen los requisitos.",
        )


def _example(close: Close) -> Iterator[Block]:
    """An invented employee, so that the page holds nobody's pay."""
    age = min(close.bases[plan].terms.edad_retiro for plan in close.counted) - _YEARS_TO_GO
    case = {"empleado": [""], "sexo": "H", "edad": age, "antiguedad": _SERVICE, "salario_diario": _DAILY_PAY}
    basis = close.bases[next(iter(close.counted))]
    person = from_frame(pd.DataFrame(case | {"salario_integrado_diario": 1.05 * _DAILY_PAY}), basis.day, basis.rules)
    rows: list[Sequence[Cell]] = []
    totals = []
    for plan in close.counted:
        if own := _worked(close, plan, person):
            sums = [round(sum(float(str(row[place])) for row in own if len(row) > 1), 2) for place in (-2, -1)]
            rows += [*own, ["Total del plan", *[None] * 5, *sums]]
            totals.append(len(rows) - 1)
    if not rows:
        return
    yield Text(
        f"Para cotejar el método, este es el cálculo de un empleado ficticio: hombre de {age} años, con "
        f"{words.years(_SERVICE)} de servicio, un salario base de {words.pesos(_DAILY_PAY)} diarios e integrado de "
        f"{words.pesos(1.05 * _DAILY_PAY)}, en la zona general."
    )
    labels = {"Probabilidad": Format.FACTOR, "Beneficio": Format.MONEY, "Valor de 1": Format.FACTOR}
    labels |= {"Descuento": Format.FACTOR, "Devengado": Format.MONEY, "VPBT": Format.MONEY}
    columns = [Column("Salida"), *(Column(*each) for each in labels.items()), Column(close.worded("OBP"), Format.MONEY)]
    shown = [place for place in range(len(columns)) if place != 3 or any(row[3:4] not in _PLAIN for row in rows)]
    rows = [[row[place] for place in shown] if len(row) > 1 else row for row in rows]
    yield Table("Ejemplo de cálculo", [columns[place] for place in shown], rows, totals)


def _worked(close: Close, key: str, person: Census) -> list[list[Cell]]:
    """Nothing for a plan that needs more of the census than the invented employee has."""
    plan, basis, rate = close.counted[key], close.bases[key], close.figures[f"tasa_descuento.{key}"]
    rows: list[list[Cell]] = []
    try:
        for part in parts(plan, Batch(person, basis), rate) if plan.tipo == "beneficio_definido" else ():
            projection, time = part.projection, part.projection.scene.time
            amount, owed = projection.amount, projection.attributed()
            shown = (part.probability.sum(axis=0), amount, projection.unit_value, (1 + rate) ** -time, owed)
            grid = np.vstack(np.broadcast_arrays(time, *shown, part.weight * amount, part.weight * owed)).T
            if due := grid[grid[:, -2] > 0].tolist():
                why = causes(projection.benefit.model_copy(update={"causas": part.causes}))
                rows += [
                    [f"{close.names[key]}: {why}"],
                    *([f"t = {written(t, Format.PLAIN)}", *row] for t, *row in due),
                ]
    except InputRefused:
        return []
    return rows


def _accounts(close: Close) -> Iterator[Step]:
    moment, owed = MOMENTS[close.settings.contabilidad.momento_flujos], close.worded("OBP")
    yield "Costo laboral", "El que calculó la valuación anterior para este periodo, con intereses hasta el fin del año."
    planned = "Los pagos y las aportaciones son los que se previeron al inicio del año."
    yield (
        close.worded("Costo financiero"),
        f"La tasa de descuento del inicio, con interés simple, sobre la {owed} inicial menos los pagos, cada uno por "
        "el tiempo que falta para el cierre. "
        + (planned if close.by_plan("pagos_ponderado") else f"Un pago sin fecha se supone {moment} del periodo."),
    )
    if close.funded:
        rate = "El rendimiento esperado" if close.standard.defers else "La tasa de descuento"
        yield (
            close.worded("Rendimiento esperado de los activos"),
            f"{rate} del inicio sobre los activos iniciales, más las aportaciones y menos los pagos del fondo, con el "
            "mismo criterio.",
        )
    if close.figures["perdida_actuarial"]:
        yield (
            "Pérdidas y ganancias",
            f"La {owed} valuada menos la que resulta de sumar a la inicial el costo y restarle los pagos. Para "
            "separarlas se valúa el censo del cierre con las hipótesis anteriores (experiencia), luego con las "
            "demográficas nuevas y al final con las financieras nuevas.",
        )
    if close.figures["reciclaje_ori"] and close.settings.contabilidad.reconocimiento != "inmediato":
        yield (
            "Reciclaje del ORI",
            "En cada plan, el saldo al inicio del año entre la vida laboral remanente del inicio.",
        )
    if close.by_plan("costo_neto_siguiente"):
        yield (
            "Año siguiente",
            "Las mismas reglas, sobre los saldos, las tasas y la vida laboral del cierre. Salvo que la empresa dé su "
            "presupuesto, los pagos son los del año k = 0, cada uno en el momento de su salida"
            + f", y las aportaciones repiten las de este año, {moment} del siguiente" * close.funded
            + ".",
        )
    if "isr_diferido" in close.figures:
        yield (
            "ISR y PTU diferidos",
            "Cada tasa por el pasivo neto, cuyo valor fiscal se toma como cero. La parte que corresponde a las "
            "remediciones acumuladas va al ORI. No se evaluó si el activo es recuperable.",
        )
