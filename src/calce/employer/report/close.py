"""An employer's report, under any standard."""

from collections.abc import Iterator, Mapping

from calce.audit.lookup import prior_of
from calce.employer.ledger.settings import STANDARDS
from calce.employer.ledger.statements import LABELS, TOTAL
from calce.employer.report import conversion, disclosure, valuation
from calce.employer.report.disclosure import Close
from calce.reports.formats import written
from calce.reports.model import Block, Content, Fact, Format, Section, Step, Text, Waterfall
from calce.reports.tables import published, results_table
from calce.store.home import Home, Version

_HEADLINE = ("obp", "activos", "pasivo_neto", "costo_neto", "perdida_actuarial", "costo_laboral_siguiente")
_BRIDGE = {
    "obp_inicial": "Al inicio",
    "costo_laboral": "Costo laboral",
    "interes_obligacion": "Intereses",
    "pagos": "Pagos",
    "modificaciones": "Modificaciones",
    "reducciones": "Reducciones",
    "liquidaciones": "Liquidaciones",
    "perdida_demografica": "Supuestos demográficos",
    "perdida_financiera": "Supuestos financieros",
    "perdida_experiencia": "Experiencia",
    "obp": "Al cierre",
}
_NIF_NOTICE = "calce aplica la NIF D-3 según fuentes secundarias, sin haberla cotejado con el texto de la norma."
_CHECKS = {
    "totales_por_empleado": "Totales contra la suma por persona",
    "pagos_descontados": "Pagos esperados descontados contra la obligación",
    "conciliaciones_cuadran": "Conciliaciones",
    "matriz_cuadra": "Matriz de la conversión",
}


def content(home: Home, version: Version) -> Content:
    prior = prior_of(home, version)
    close, earlier = Close(version), Close(prior) if prior else None
    now, before = version.results(), prior.results() if prior else {}
    # A year is not compared with the quarter before it.
    comparable = prior is not None and prior.period.months == version.period.months
    sections = [
        Section("Resumen", list(_summary(close, now))),
        Section("Nota de revelación", list(disclosure.blocks(close, earlier if comparable else None))),
        Section("Asientos contables", [disclosure.journal(close)]),
        Section("Valuación", list(valuation.blocks(close))),
        Section("Financiamiento", list(valuation.funding(close))),
        *conversion.sections(version),
    ]
    sheets = [
        published(version, "valuacion_empleado", "Valuación por empleado"),
        published(version, "valuacion_beneficio", "Valuación por beneficio"),
        published(version, "pagos_esperados", "Pagos por año y causa"),
        published(version, "servicio_futuro", "Servicio futuro"),
        published(version, "amortizacion_deficit", "Amortización del déficit"),
        published(version, "tasas", "Tasas de las tablas"),
        *conversion.sheets(version),
    ]
    sections.append(Section("Resultados", [results_table(version, prior if comparable else None)]))
    return Content(
        checks=_CHECKS,
        title="Valuación actuarial · Beneficios a los empleados",
        rules=STANDARDS[close.norma].title,
        notice=_NIF_NOTICE if close.norma == "nif_d3" else "",
        against=prior.periodo if prior and comparable else "",
        headline=[
            Fact(LABELS[name], now[name], before=before.get(name) if comparable else None)
            for name in _HEADLINE
            if name in now
        ],
        sections=sections,
        sheets=sheets,
    )


def _summary(close: Close, now: Mapping[str, float]) -> Iterator[Block]:
    count, sentences = len(close.names), []
    sentences.append("Se informa un plan." if count == 1 else f"Se informan {count} planes, cada uno por separado.")
    if now["obp"] and now["activos"]:
        sentences.append(
            f"Los activos cubren el {written(now['activos'] / now['obp'], Format.SHARE)} de la obligación."
        )
    if rolled := [close.names[row["plan"]] for row in close.plans if row["origen"] == "proyeccion"]:
        sentences.append(f"Sin nueva valuación, se proyectan desde la anterior: {', '.join(rolled)}.")
    if warnings := len(close.version.manifest.warnings):
        counted = "un aviso" if warnings == 1 else f"{warnings} avisos"
        sentences.append(f"El cierre dejó {counted}; véase «Controles y avisos».")
    yield Text(" ".join(sentences))
    lines = close.statement("obligacion", TOTAL)
    levels = ("obp_inicial", "obp")
    steps = [
        Step(label, lines[name], name in levels) for name, label in _BRIDGE.items() if lines[name] or name in levels
    ]
    yield Waterfall("Movimiento de la obligación", steps, wide=True)
    yield from valuation.charts(close)
