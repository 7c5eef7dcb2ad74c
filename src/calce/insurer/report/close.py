"""An insurer's report, under any rule set."""

from collections.abc import Iterator, Mapping, Sequence

from calce.audit.lookup import chain
from calce.insurer.closing.rule_set import RuleSet
from calce.insurer.report import book, bridges, caveats, census, change, journal, months, portfolio, projection
from calce.insurer.rule_sets import rule_set
from calce.reports.formats import month_name, written
from calce.reports.model import (
    Bars,
    Block,
    Cell,
    Column,
    Content,
    Fact,
    Format,
    Lines,
    Section,
    Step,
    Table,
    Text,
    Waterfall,
)
from calce.reports.tables import published, records, results_table
from calce.store.home import Home, Version

_TREND_QUARTERS = 12
_SUBTOTALS = ("base_inversion", "rbs", "margen_solvencia")
# By the result that each heading goes before.
_HEADINGS = {
    "rmp": "Reservas técnicas",
    "fondo_especial": "Fondo especial y resultado técnico",
    "contingencia_imss": "Por instituto y acumulados del año",
    "dac_exacto": "Descalce y cobertura",
    "activo_virtual": "Capital",
    "r2": "Capital",
    "exceso_sobre_limites": "Cobertura",
}
_RATES = {"tasa": Format.RATE, "tasa_adicionales": Format.RATE}
_CHECKS = {
    "conciliacion_metodos": "Conciliación de los métodos de descalce",
    "totales_por_poliza": "Totales contra la suma por póliza",
    **journal.CHECKS,
}


def content(home: Home, version: Version) -> Content:
    rules, history = rule_set(version.manifest.reglas), chain(home, version, _TREND_QUARTERS)
    prior = history[-2] if len(history) > 1 else None
    now, declared = version.results(), version.manifest.settings.get("salvedades", ())
    notes = caveats.notes(home, version)
    return Content(
        title="Informe de cierre · Seguros de pensiones",
        notice=rules.notice + (" Léanse con las «Salvedades de la entidad»." if declared else ""),
        against=prior.periodo if prior else "",
        headline=_headline(rules, now, prior.results() if prior else {}),
        checks=_CHECKS,
        sections=[
            Section("Resumen", [*_summary(rules, history), _declared(declared)]),
            Section("Resultados", [_results(rules, version, prior), *notes, *bridges.margin_blocks(version)]),
            Section("Pólizas y bases técnicas", book.blocks(version)),
            Section("Perfil del padrón", census.blocks(version)),
            Section("Análisis del cambio", change.blocks(version)),
            Section("Resultado técnico", bridges.result_blocks(version)),
            Section("Inversiones y calce de flujos", portfolio.blocks(version)),
            Section("Proyección y descalce", projection.blocks(version)),
            Section("Reservas mes a mes", [_ledger(version), _fund(version), *notes]),
            Section("Cierres mensuales", months.blocks(home, version)),
            Section("Asientos contables", journal.blocks(version)),
        ],
        sheets=[
            published(version, "proyeccion_pasivo", "Proyección del pasivo"),
            published(version, "descalce", "Descalce por método"),
            published(version, "muertes", "Muertes por tabla y edad"),
            published(version, "inversiones", "Inversiones", {"titulos": Format.INTEGER}),
            *portfolio.sheets(version),
            published(version, "asientos", "Asientos"),
            published(version, "reserva_poliza", "Reserva por póliza", _RATES),
            published(version, "analisis_cambio_poliza", "Cambio por póliza"),
        ],
    )


def _headline(rules: RuleSet, now: Mapping[str, float], before: Mapping[str, float]) -> list[Fact]:
    names = ("rmp", "base_inversion", rules.descalce, rules.requirement_in(now), "capital_garantia", "margen_solvencia")
    return [Fact(rules.results[name], now[name], before=before.get(name), alarm=now[name] < 0) for name in names]


def _summary(rules: RuleSet, history: Sequence[Version]) -> Iterator[Block]:
    version, results = history[-1], [version.results() for version in history]
    now, manifest = results[-1], version.manifest
    policies, required = manifest.tables["reserva_poliza"].rows, now[rules.requirement_in(now)]
    counted = {0: "No hay pólizas en vigor.", 1: "Hay una póliza en vigor."}
    sentences = [counted.get(policies, f"Hay {policies:,} pólizas en vigor.")]
    if required > 0:
        cover = written(now["capital_garantia"] / required, Format.TIMES)
        sentences.append(f"El capital requerido se cubre {cover} veces.")
    sentences += bridges.margin_sentences(version)
    if count := len(manifest.warnings):
        sentences.append(
            f"El cierre dejó {'un aviso' if count == 1 else f'{count} avisos'}; véase «Controles y avisos»."
        )
    yield Text(" ".join(sentences))
    if now["margen_solvencia"] < 0:
        yield Text(f"El margen de solvencia es negativo: faltan ${written(-now['margen_solvencia'])}.", "warning")
    yield _capital(rules, version, now)
    yield bridges.margin_chart(version)
    yield change.bridge(version)
    yield from projection.charts(version)
    if len(history) > 1:
        periods = [version.periodo for version in history]
        rmp = [figures["rmp"] for figures in results]
        others = [round(figures["base_inversion"] - figures["rmp"], 2) for figures in results]
        reserves = {"Matemática": rmp, "Resto de la base de inversión": others}
        yield Bars("Tendencia de las reservas", periods, reserves, stacked=True)
        needed = [
            figures[rule_set(version.manifest.reglas).requirement_in(figures)]
            for version, figures in zip(history, results, strict=True)
        ]
        capital = {
            rules.results["capital_garantia"]: [figures["capital_garantia"] for figures in results],
            "Requerido": needed,
        }
        yield Lines("Tendencia del capital", periods, capital)


def _declared(texts: Sequence[str]) -> Table:
    return Table(
        "Salvedades de la entidad", [Column("N.º", Format.PLAIN), Column("Salvedad")], list(enumerate(texts, 1))
    )


def _capital(rules: RuleSet, version: Version, now: Mapping[str, float]) -> Waterfall:
    """From the charges to the requirement. What lies between their sum and the requirement was deducted."""
    figures = {row["concepto"]: row["valor"] for row in records(version, "trazas")}
    steps = [Step(label, figures[name]) for name, label in rules.charges.items() if name in figures]
    gross, required = round(sum(step.value for step in steps), 2), now[rules.requirement_in(now)]
    steps += [
        Step("Requerimiento bruto", gross, total=True),
        Step("Deducciones aplicadas" if required <= gross else "Otros cargos", round(required - gross, 2)),
        Step("Capital requerido", required, total=True),
        Step("Margen de solvencia", now["margen_solvencia"]),
        Step(rules.results["capital_garantia"], now["capital_garantia"], total=True),
    ]
    return Waterfall("Integración del capital", steps)


def _results(rules: RuleSet, version: Version, prior: Version | None) -> Table:
    table = results_table(version, prior, "Cifras del cierre, en pesos")
    rows: list[Sequence[Cell]] = []
    totals = []
    for row in table.rows:
        rows += [(_HEADINGS[name],), row] if (name := str(row[1])) in _HEADINGS else [row]
        totals += [len(rows) - 1] if name in (*_SUBTOTALS, rules.requirement) else []
    note = f"La clave es el nombre de la cifra en calce explain {version.periodo} CLAVE."
    if prior is not None and prior.manifest.reglas != rules.name:
        note += f" {prior.periodo} se cerró con las reglas {prior.manifest.reglas}."
    return Table(table.title, table.columns, rows, totals, note, sheet="Resultados")


def _ledger(version: Version) -> Table:
    days, lines = version.period.month_ends, records(version, "reservas_mes")
    labels = {row["concepto"]: row["etiqueta"] for row in lines}
    values = {(row["concepto"], row["mes"]): row["valor"] for row in lines}
    rows: list[Sequence[Cell]] = [
        (label, name, *(values.get((name, month)) for month in days)) for name, label in labels.items()
    ]
    columns = [Column("Concepto"), Column("Clave", Format.CODE)]
    columns += [Column(month_name(month), Format.MONEY) for month in days]
    totals = [place for place, name in enumerate(labels) if name in _SUBTOTALS]
    return Table("Saldos y movimientos, en pesos", columns, rows, totals, sheet="Reservas por mes")


def _fund(version: Version) -> Table:
    owed = records(version, "fondo_especial")
    rows: list[Sequence[Cell]] = [
        (
            month_name(row["mes"]),
            row["fondo"].replace("unico", "Único") + " (reparto estimado)" * row.get("estimado", False),
            row["fecha_limite"],
            row["aportacion"],
        )
        for row in owed
    ]
    rows.append(("Total", None, None, sum(row["aportacion"] for row in owed)))
    columns = [Column("Mes"), Column("Fondo"), Column("Fecha límite", Format.DATE), Column("Aportación", Format.MONEY)]
    return Table("Aportaciones al fondo especial", columns, rows, totals=[-1])
