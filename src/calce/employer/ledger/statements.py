"""The disclosure tables and journal entries that a plan's figures make."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from calce.core.arrays import rounded
from calce.core.messages import Message
from calce.core.trace import Figure, added, pesos
from calce.employer.ledger.plan_close import Accounts
from calce.employer.ledger.plan_period import budgeted
from calce.employer.ledger.settings import STANDARDS

TOTAL = "total"

LABELS = {
    "vpbt": "Valor presente de los beneficios totales (VPBT)",
    "obp": "Obligación por beneficios definidos (OBP)",
    "oba": "Obligación por beneficios actuales (OBA)",
    "obc": "Obligación por beneficios adquiridos (OBC)",
    "activos": "Valor razonable de los activos del plan",
    "efecto_techo": "Activo no reconocido por el techo",
    "pasivo_neto": "Pasivo (activo) neto",
    "costo_laboral": "Costo laboral del servicio actual",
    "costo_financiero": "Costo financiero",
    "rendimiento_esperado": "Rendimiento esperado de los activos",
    "amortizaciones": "Amortizaciones y partidas reconocidas en el periodo",
    "costo_neto": "Costo neto del periodo",
    "perdida_actuarial": "Pérdida (ganancia) actuarial del periodo",
    "remediciones_ori": "Remediciones llevadas al ORI",
    "costo_laboral_siguiente": "Costo laboral del año siguiente",
    "vlrp": "Vida laboral remanente promedio (años)",
    "duracion": "Duración de Macaulay (años)",
    "duracion_modificada": "Duración modificada (años)",
    "obp_inicial": "Obligación al inicio",
    "interes_obligacion": "Intereses sobre la obligación",
    "pagos": "Beneficios pagados",
    "modificaciones": "Modificaciones al plan",
    "reducciones": "Reducciones",
    "liquidaciones": "Obligación liquidada",
    "perdida_demografica": "Pérdida (ganancia) por supuestos demográficos",
    "perdida_financiera": "Pérdida (ganancia) por supuestos financieros",
    "perdida_experiencia": "Pérdida (ganancia) por experiencia",
    "perdida_activos": "Pérdida (ganancia) en el rendimiento de los activos",
    "activos_inicial": "Activos al inicio",
    "aportaciones": "Aportaciones de la empresa",
    "aportaciones_empleados": "Aportaciones de los empleados",
    "pagos_fondo": "Beneficios pagados por el fondo",
    "pagos_empresa": "Beneficios pagados por la empresa",
    "liquidaciones_fondo": "Liquidaciones pagadas por el fondo",
    "liquidaciones_empresa": "Liquidaciones pagadas por la empresa",
    "rendimiento_real": "Rendimiento real de los activos",
    "transicion_por_reconocer": "Obligación de transición por amortizar",
    "servicios_anteriores_por_reconocer": "Servicios anteriores por amortizar",
    "perdidas_por_reconocer": "Pérdidas (ganancias) no reconocidas",
    "amortizacion_transicion": "Amortización de la obligación de transición",
    "costo_servicios_pasados": "Costo de servicios pasados",
    "perdida_reconocida": "Pérdidas (ganancias) reconocidas en resultados",
    "perdida_eventos": "Pérdida (ganancia) por reducciones y liquidaciones",
    "cambio_techo_resultados": "Efecto del techo en resultados",
    "amortizacion_y_diferimiento": "Amortización neta y diferimiento",
    "costo_neto_revelado": "Costo neto del periodo",
    "pasivo_neto_inicial": "Pasivo (activo) neto al inicio",
    "ajuste_inicial": "Reconocimiento inicial o cambio de norma",
    "reciclaje_ori": "Reciclaje del ORI a resultados",
    "ori_inicial": "Remediciones en el ORI al inicio",
    "ori_acumulado": "Remediciones en el ORI al cierre",
    "efecto_techo_inicial": "Efecto del techo al inicio",
    "interes_techo": "Intereses sobre el efecto del techo",
    "cambio_techo": "Cambio en el efecto del techo",
    "flujos_posteriores": "Aportaciones y pagos posteriores a la fecha de medición",
    "flujos_posteriores_inicial": "Aportaciones y pagos ya registrados en el periodo anterior",
    "isr_diferido_inicial": "Activo (pasivo) por ISR diferido al inicio",
    "isr_capital": "ISR diferido del reconocimiento inicial",
    "isr_resultados": "Ingreso (gasto) por ISR diferido en resultados",
    "isr_ori": "ISR diferido llevado al ORI",
    "isr_diferido": "Activo (pasivo) por ISR diferido",
    "isr_ori_acumulado": "ISR diferido de las remediciones",
    "ptu_diferida_inicial": "Activo (pasivo) por PTU diferida al inicio",
    "ptu_capital": "PTU diferida del reconocimiento inicial",
    "ptu_resultados": "Ingreso (gasto) por PTU diferida en resultados",
    "ptu_ori": "PTU diferida llevada al ORI",
    "ptu_diferida": "Activo (pasivo) por PTU diferida",
    "ptu_ori_acumulado": "PTU diferida de las remediciones",
    "ori_neto": "Remediciones en el ORI, netas de ISR y PTU",
    "costo_financiero_siguiente": "Costo financiero del año siguiente",
    "rendimiento_esperado_siguiente": "Rendimiento esperado de los activos del año siguiente",
    "amortizaciones_siguiente": "Amortizaciones del año siguiente",
    "costo_neto_siguiente": "Costo neto del año siguiente",
    "aportaciones_siguiente": "Aportaciones esperadas del año siguiente",
    "pagos_siguiente": "Pagos de beneficios esperados del año siguiente",
}
# Lines that only some plans have.
OPTIONAL = frozenset({"flujos_posteriores", "flujos_posteriores_inicial"})

# A line that is added in, or subtracted, reads differently from the figure that it shows.
_WHEN_SUBTRACTED = {"perdida_activos": "Ganancia (pérdida) en el rendimiento de los activos"}


@dataclass(frozen=True)
class Statement:
    """`lines` add up to `total`; one that starts with a minus is subtracted. With `only`, it is for those standards."""

    title: str
    lines: str
    total: str
    only: tuple[str, ...] = tuple(STANDARDS)

    @property
    def concepts(self) -> list[str]:
        return [*self.lines.replace("-", "").split(), self.total]


STATEMENTS = {
    "situacion": Statement(
        "Situación financiera",
        "obp -activos -transicion_por_reconocer -servicios_anteriores_por_reconocer -perdidas_por_reconocer "
        "efecto_techo -flujos_posteriores",
        "pasivo_neto",
    ),
    "costo": Statement(
        "Costo neto del periodo",
        "costo_laboral costo_financiero -rendimiento_esperado amortizacion_transicion costo_servicios_pasados "
        "perdida_reconocida perdida_eventos cambio_techo_resultados",
        "costo_neto",
    ),
    "costo_revelado": Statement(
        "Costo neto con el rendimiento real",
        "costo_laboral costo_financiero -rendimiento_real amortizacion_y_diferimiento",
        "costo_neto_revelado",
        ("boletin_d3", "nic19_corredor"),
    ),
    "obligacion": Statement(
        "Conciliación de la obligación",
        "obp_inicial costo_laboral aportaciones_empleados interes_obligacion -pagos modificaciones reducciones "
        "liquidaciones perdida_demografica perdida_financiera perdida_experiencia",
        "obp",
    ),
    "activos": Statement(
        "Conciliación de los activos del plan",
        "activos_inicial rendimiento_esperado -perdida_activos aportaciones aportaciones_empleados -pagos_fondo "
        "-liquidaciones_fondo",
        "activos",
    ),
    "pasivo_neto": Statement(
        "Conciliación del pasivo neto",
        "pasivo_neto_inicial ajuste_inicial costo_neto remediciones_ori -reciclaje_ori -aportaciones -pagos_empresa "
        "-liquidaciones_empresa flujos_posteriores_inicial -flujos_posteriores",
        "pasivo_neto",
    ),
    "perdidas": Statement(
        "Pérdidas y ganancias actuariales por origen",
        "perdida_demografica perdida_financiera perdida_experiencia perdida_activos",
        "perdida_actuarial",
    ),
    "ori": Statement(
        "Otro resultado integral", "ori_inicial remediciones_ori -reciclaje_ori", "ori_acumulado", ("nic19", "nif_d3")
    ),
    "techo": Statement(
        "Techo del activo",
        "efecto_techo_inicial interes_techo cambio_techo",
        "efecto_techo",
        ("nic19_corredor", "nic19", "nif_d3"),
    ),
    "isr_diferido": Statement(
        "ISR diferido", "isr_diferido_inicial isr_capital isr_resultados isr_ori", "isr_diferido"
    ),
    "ptu_diferida": Statement(
        "PTU diferida", "ptu_diferida_inicial ptu_capital ptu_resultados ptu_ori", "ptu_diferida"
    ),
    "ori_neto": Statement(
        "Otro resultado integral neto",
        "ori_acumulado -isr_ori_acumulado -ptu_ori_acumulado",
        "ori_neto",
        ("nic19", "nif_d3"),
    ),
}

BUDGET = {
    "costo": replace(STATEMENTS["costo"], title="Costo neto del año siguiente"),
    "flujos": Statement("Pagos de beneficios esperados del año siguiente", "pagos_fondo pagos_empresa", "pagos"),
    "obligacion": Statement(
        "Obligación esperada al cierre del año siguiente",
        "obp_inicial costo_laboral aportaciones_empleados interes_obligacion -pagos",
        "obp",
    ),
    "activos": Statement(
        "Activos esperados al cierre del año siguiente",
        "activos_inicial rendimiento_esperado aportaciones aportaciones_empleados -pagos_fondo",
        "activos",
    ),
    "pasivo_neto": Statement(
        "Pasivo neto esperado al cierre del año siguiente",
        "pasivo_neto_inicial costo_neto remediciones_ori -reciclaje_ori -aportaciones -pagos_empresa",
        "pasivo_neto",
    ),
}
BUDGETED = (*dict.fromkeys(concept for each in BUDGET.values() for concept in each.concepts), "amortizaciones")
_EXPECTED = {
    "costo_neto": LABELS["costo_neto_siguiente"],
    "aportaciones": "Aportaciones esperadas de la empresa",
    "aportaciones_empleados": "Aportaciones esperadas de los empleados",
    "pagos": "Pagos de beneficios esperados",
    "pagos_fondo": "Pagos esperados del fondo",
    "pagos_empresa": "Pagos esperados de la empresa",
}


@dataclass(frozen=True)
class Row:
    """`valor` has the sign with which it enters its table."""

    cuadro: str
    orden: int
    concepto: str
    etiqueta: str
    valor: float
    es_total: bool


@dataclass(frozen=True)
class Posting:
    asiento: int
    descripcion: str
    renglon: int
    cuenta: str
    cargo: float
    abono: float


def totals(plans: Sequence[Accounts], group: str | None = None) -> dict[str, Figure]:
    """Every concept summed over the plans, each of which is amortised on its own. `group` is their subsidiary."""
    books = [plan.figures for plan in plans]
    concepts = dict.fromkeys(concept for book in books for concept in book if concept in {*LABELS, "interes_neto"})
    return {
        concept: _sum(concept, [book[concept] for book in books if concept in book], group)
        for concept in concepts
        if concept in OPTIONAL or all(concept in book for book in books)
    }


def budget_totals(plans: Sequence[Accounts], group: str | None = None) -> dict[str, Figure]:
    """The same for the coming year, if every plan has a budget."""
    if not all(plan.budget for plan in plans):
        return {}
    return {concept: _sum(budgeted(concept), [plan.budget[concept] for plan in plans], group) for concept in BUDGETED}


def _sum(concept: str, figures: Sequence[Figure], group: str | None) -> Figure:
    return pesos(f"{concept}.{group}" if group else concept, added(figures), Message("traza.suma_de_planes"))


def rows(figures: Mapping[str, Figure], norma: str) -> Iterator[Row]:
    values = {concept: figure.value for concept, figure in figures.items()}
    for name, statement in STATEMENTS.items():
        if norma in statement.only and statement.total in values:
            yield from lines(name, statement, values, norma)


def budget_rows(figures: Mapping[str, Figure], norma: str) -> Iterator[Row]:
    values = {concept: figure.value for concept, figure in figures.items()}
    for name, statement in BUDGET.items() if figures else ():
        for row in lines(name, statement, values, norma):
            yield replace(row, concepto=budgeted(row.concepto), etiqueta=_EXPECTED.get(row.concepto, row.etiqueta))


def lines(name: str, statement: Statement, values: Mapping[str, float], norma: str) -> Iterator[Row]:
    shown = [line for line in statement.lines.split() if line.removeprefix("-") not in OPTIONAL - values.keys()]
    for place, line in enumerate([*shown, statement.total], 1):
        concept, subtracted = line.removeprefix("-"), line.startswith("-")
        label = _WHEN_SUBTRACTED.get(concept) if subtracted else None
        if concept == "rendimiento_esperado" and not STANDARDS[norma].defers:
            label = "Ingreso por intereses de los activos"
        value = 0.0 - values[concept] if subtracted else values[concept]
        yield Row(name, place, concept, label or LABELS[concept], value, place > len(shown))


def journal(figures: Mapping[str, Figure]) -> Iterator[Posting]:
    """The period's entries. Each lists debits, and the net liability or the deferred tax takes the other side."""
    value = {concept: figure.value for concept, figure in figures.items()}
    ori = "Otro resultado integral"
    entries = {
        "Reconocimiento inicial o cambio de norma": {"Capital contable": value["ajuste_inicial"]},
        "Costo neto del periodo": {
            "Gasto: costo laboral": value["costo_laboral"],
            "Gasto: interés neto": value["interes_neto"],
            "Gasto: amortizaciones y otras partidas": value["amortizaciones"],
            ori: -value["reciclaje_ori"],
        },
        "Remediciones": {ori: value["remediciones_ori"]},
        "Aportaciones al fondo": {"Bancos": -value["aportaciones"]},
        "Pagos directos de la empresa": {"Bancos": -value["pagos_empresa"] - value["liquidaciones_empresa"]},
    }
    if "flujos_posteriores" in value:
        entries["Pagos posteriores a la fecha de medición, menos los del periodo anterior"] = {
            "Bancos": value["flujos_posteriores_inicial"] - value["flujos_posteriores"]
        }
    books = [(title, debits, "Pasivo neto por beneficios a los empleados") for title, debits in entries.items()]
    for levy, title in (("isr", "ISR diferido"), ("ptu", "PTU diferida")):
        if f"{levy}_ori" in value:
            parts = {"Capital contable": "capital", f"Gasto: {title}": "resultados", ori: "ori"}
            debits = {account: -value[f"{levy}_{part}"] for account, part in parts.items()}
            books.append((title, debits, f"Activo (pasivo) por {title}"))
    for number, (title, debits, balance) in enumerate((each for each in books if any(each[1].values())), 1):
        amounts = debits | {balance: -sum(debits.values())}
        posted = sorted(
            ((account, float(rounded(amount))) for account, amount in amounts.items()), key=lambda e: e[1] < 0
        )
        for place, (account, amount) in enumerate((line for line in posted if line[1]), 1):
            yield Posting(number, title, place, account, max(amount, 0.0), max(0.0 - amount, 0.0))
