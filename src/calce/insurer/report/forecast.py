"""The report of a forecast: whether it passes, and each scenario's statements by year."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from calce.insurer.closing.rule_set import RuleSet
from calce.insurer.rule_sets import rule_set
from calce.insurer.studies.forecast.labels import INCOME, MEMORANDA, OUTGO, PROPORTIONAL
from calce.insurer.studies.forecast.start import ledger_of
from calce.insurer.studies.forecast.verdict import LEAST_ADVERSE, LEAST_YEARS, passes
from calce.insurer.studies.stress.scenario import BASE
from calce.reports.model import (
    Bars,
    Block,
    Cell,
    Column,
    Content,
    Fact,
    Format,
    HeatMap,
    Lines,
    Section,
    Table,
    Text,
)
from calce.reports.tables import published, records
from calce.store.home import Home, Version

Rows = Sequence[Mapping[str, Any]]

_MOST_COLUMNS, _MOST_LINES = 6, 8
_LEDGERS = ("contingencia", "fondo_especial", "resultado_tecnico", "apoyo_maximo")
_AXIS = "Años desde el cierre"
_CHECKS = {"anio_cero": "El año 0 es el cierre", "fondos_propios": "Conciliación de los fondos propios"}
_CRITERION = (
    "Conforme al capítulo 7.2 de la CUSF, la condición financiera es satisfactoria si la institución cumple sus "
    "obligaciones en todos los escenarios y, en el base, sus fondos propios cubren el requerimiento en todos los años. "
    "Aquí las obligaciones se dan por cumplidas mientras el activo cubra todas las reservas, es decir, mientras los "
    "fondos propios no sean negativos."
)
_METHOD = (
    "La proyección avanza por años desde la fecha del cierre y en pesos de esa fecha, así que todas las tasas son "
    "reales. Las reglas y los parámetros del cierre rigen en todos los años, y con ellos se calcula el capital.",
    "Las reservas son las esperadas de los sobrevivientes. Un choque de mortalidad cambia quién vive y cobra, pero no "
    "las tablas de la reserva, salvo que el escenario diga tambien_reservas. No hay nacimientos, nuevas nupcias ni "
    "devoluciones. Las ventas ocurren a lo largo del año y repiten la mezcla de las pólizas recientes o la del plan.",
    "Las inversiones pagan sus flujos. Al final de cada año se compra un bono federal indizado a la par, o se vende de "
    "todas en proporción, hasta que excedan la base de inversión en lo mismo que al cierre. Lo que se retiene va "
    "a los activos libres; las pérdidas consumen primero esos activos y después ese excedente.",
    "Las reservas de contingencia, especial y para fluctuación y el fondo especial siguen las fórmulas mensuales en un "
    "solo paso anual. Las pérdidas se amortizan contra las utilidades siguientes, y no se paga un dividendo que deje "
    "sin cubrir el requerimiento. No se dispone de las reservas ni se cuenta con el apoyo del fondo especial.",
)


@dataclass(frozen=True)
class _Figures:
    """`shown` are the years that a statement has room for."""

    rules: RuleSet
    values: Mapping[tuple[str, int, str], float]
    labels: Mapping[str, str]
    years: Sequence[int]
    shown: Sequence[int]
    dates: Mapping[int, str]

    def course(self, scenario: str, name: str) -> list[float | None]:
        return [self.values.get((scenario, year, name)) for year in self.years]

    def cover(self, scenario: str) -> list[float | None]:
        own, required = (self.course(scenario, name) for name in ("capital_garantia", self.rules.requirement))
        return [
            funds / asked if funds is not None and asked else None for funds, asked in zip(own, required, strict=True)
        ]


def content(_home: Home, version: Version) -> Content:
    scenarios, figures = records(version, "pronostico_escenarios"), _figures(version)
    fares = [(row["escenario"], row["reaccion_a"], row["cumple"]) for row in scenarios]
    alone, helped = passes(fares, with_reaction=False), passes(fares, with_reaction=True)
    verdict = "Satisfactoria" if alone else "Solo con reacción" if helped else "No satisfactoria"
    worst = max(scenarios, key=lambda row: (row["capital_necesario"], -(row["cobertura_minima"] or 0)))
    lowest, needed = scenarios[0]["cobertura_minima"], float(worst["capital_necesario"])
    first = min((row["primer_faltante"] for row in scenarios if row["primer_faltante"] is not None), default=None)
    notices = [figures.rules.notice]
    if version.manifest.settings.get("ilustrativo"):
        notices.insert(0, "Plan y escenarios ilustrativos: no son los de la CNSF ni corresponden a una probabilidad.")
    return Content(
        title="Prueba de solvencia dinámica · Seguros de pensiones",
        notice=" ".join(notices),
        headline=[
            Fact("Condición financiera, CUSF 7.2", verdict, Format.TEXT, alarm=not alone),
            Fact("Menor cobertura en el escenario base", lowest, Format.TIMES, alarm=not scenarios[0]["cumple"]),
            Fact("Primer faltante", "Ninguno" if first is None else f"Año {first}", Format.TEXT, alarm=needed > 0),
            Fact("Capital que evita todo faltante", needed, Format.PESOS, alarm=needed > 0),
        ],
        checks=_CHECKS,
        sections=[
            Section(
                "Resultado de la prueba", [*_verdict(scenarios, figures, alone, helped), *_cover(scenarios, figures)]
            ),
            Section("Escenario base", [*_charts(figures), *_statements(figures, BASE, 0)]),
            Section("Supuestos y método", list(_assumptions(version, scenarios))),
            *(
                Section(
                    f"Escenario {row['escenario']}",
                    [Text(_sentence(row)), *_statements(figures, row["escenario"], place)],
                    annex=True,
                )
                for place, row in enumerate(scenarios[1:], 1)
            ),
        ],
        sheets=[published(version, "pronostico", "Todas las cifras")],
    )


def _figures(version: Version) -> _Figures:
    rows = records(version, "pronostico")
    last = max(row["anio"] for row in rows)
    shown = range(last + 1) if last < _MOST_COLUMNS else sorted({0, 1, *(round(last * n / 4) for n in range(1, 5))})
    return _Figures(
        rule_set(version.manifest.reglas),
        {(row["escenario"], row["anio"], row["concepto"]): float(row["valor"]) for row in rows},
        {row["concepto"]: row["etiqueta"] for row in rows},
        range(last + 1),
        shown,
        {row["anio"]: f"{row['fecha']:%m/%Y}" for row in rows},
    )


def _sentence(row: Mapping[str, Any]) -> str:
    return f"{'Escenario' if row['reaccion_a'] else 'Cambia frente a la base:'} {row['descripcion']}."


def _verdict(scenarios: Rows, figures: _Figures, alone: bool, helped: bool) -> Iterator[Block]:
    failing = ", ".join(row["escenario"] for row in scenarios if not row["cumple"])
    if alone:
        yield Text("La prueba se cumple en los escenarios de este plan, sin contar con reacción alguna.")
    elif helped:
        yield Text(f"La prueba se cumple solo con la reacción de la administración. No cumple: {failing}.", "warning")
    else:
        yield Text(f"La prueba no se cumple. No cumple: {failing}.", "warning")
    yield Text(_CRITERION)
    adverse = sum(not row["reaccion_a"] for row in scenarios) - 1
    if adverse < LEAST_ADVERSE or figures.years[-1] < LEAST_YEARS:
        yield Text(
            f"La prueba está incompleta: pide al menos {LEAST_YEARS} años y {LEAST_ADVERSE} escenarios adversos, y el "
            f"plan tiene {figures.years[-1]} y {adverse}.",
            "warning",
        )
    scope = "calce no trae los escenarios estatutarios de la CNSF: solo cuentan si el plan los incluye."
    if figures.rules.name != "cusf":
        scope += f" El criterio se aplica por analogía, con el requerimiento de las reglas {figures.rules.name}."
    yield Text(scope, "note")
    yield Table(
        "Resultado por escenario",
        [
            Column("Escenario"),
            Column("Menor cobertura", Format.TIMES),
            Column("Primer año con faltante", Format.PLAIN),
            Column("Primer año sin fondos propios", Format.PLAIN),
            Column("Capital que evita todo faltante", Format.PESOS),
            Column("Cumple"),
        ],
        [
            (
                *(row[name] for name in ("escenario", "cobertura_minima", "primer_faltante", "primer_anio_sin_fondos")),
                row["capital_necesario"],
                "Sí" if row["cumple"] else "No",
            )
            for row in scenarios
        ],
        totals=[0],
        note="El capital es el mayor faltante de cualquier año: aportado hoy, retenido y sin contar su rendimiento.",
    )


def _cover(scenarios: Rows, figures: _Figures) -> Iterator[Block]:
    names = [row["escenario"] for row in scenarios]
    tightest = sorted(scenarios[1:], key=lambda row: row["cobertura_minima"] or 0)[: _MOST_LINES - 1]
    drawn = [name for name in names if name in (BASE, *(row["escenario"] for row in tightest))]
    years = figures.years if len(figures.years) <= 2 * _MOST_COLUMNS else figures.shown
    yield HeatMap(
        "Cobertura del requerimiento",
        names,
        [str(year) for year in years],
        [[figures.cover(name)[year] for year in years] for name in names],
        centre=1.0,
        column_axis=_AXIS,
        format=Format.TIMES,
        wide=True,
        note="Fondos propios entre el requerimiento. Hay faltante bajo 1.",
    )
    for name in ("margen_solvencia", "capital_garantia"):
        series = {scenario: figures.course(scenario, name) for scenario in drawn}
        yield Lines(figures.labels[name], list(figures.years), series, axis=_AXIS)


def _charts(figures: _Figures) -> Iterator[Block]:
    years = list(figures.years)
    own = {"Fondos propios": "capital_garantia", "Requerimiento": figures.rules.requirement}
    yield Bars("Fondos propios y requerimiento", years, {k: figures.course(BASE, v) for k, v in own.items()}, _AXIS)
    flows = {figures.labels[name]: figures.course(BASE, name)[1:] for name in ("resultado_neto", "dividendos")}
    yield Bars("Resultado y dividendos", years[1:], flows, _AXIS)


def _statements(figures: _Figures, scenario: str, place: int) -> Iterator[Table]:
    rules = figures.rules

    def table(title: str, sheet: str, lines: Iterable[str], totals: Sequence[str], flows: bool = False) -> Table:
        """A line that starts with a minus is taken away. One of zeros is left out, unless it is a total."""
        years = [year for year in figures.shown if year or not flows]
        rows: list[Sequence[Cell]] = []
        bold = []
        for line in lines:
            name, sign = line.lstrip("-"), -1 if line.startswith("-") else 1
            values = [figures.values.get((scenario, year, name)) for year in years]
            if name in totals:
                bold.append(len(rows))
            if name in totals or any(values):
                rows.append((figures.labels[name], *(each and sign * each for each in values)))
        columns = [Column(figures.dates[year], Format.PESOS) for year in years]
        return Table(title, [Column("Concepto"), *columns], rows, totals=bold, sheet=f"{place} {sheet} {scenario}")

    reserves = ledger_of(rules.name).reserves
    yield table(
        "Balance",
        "Balance",
        ["inversiones", "activos_libres", *(f"-{name}" for name in (*reserves, "otros_pasivos")), "capital_garantia"],
        ["capital_garantia"],
    )
    result = ["resultado_antes_impuestos", "-impuestos", "resultado_neto", "-dividendos", "aportaciones"]
    yield table(
        "Estado de resultados de los doce meses",
        "Resultados",
        [*INCOME, *(f"-{name}" for name in OUTGO), *result, "resultado_tecnico", *MEMORANDA],
        ["resultado_antes_impuestos", "resultado_neto"],
        flows=True,
    )
    names = list(rules.results)
    capital = [name for name in names[names.index("resultado_tecnico") + 1 :] if not name.startswith(_LEDGERS)]
    yield table("Capital", "Capital", capital, [rules.requirement, "margen_solvencia"])


def _assumptions(version: Version, scenarios: Rows) -> Iterator[Block]:
    rows = [(row["escenario"], row["descripcion"]) for row in scenarios]
    note = "Cada escenario dice solo en qué difiere de la base. Las cifras separadas con / son de años sucesivos."
    yield Table("Supuestos", [Column("Escenario"), Column("Supuesto")], rows, note=note, prose=True)
    traced = {
        row["concepto"]: row["valor"] for row in records(version, "pronostico_trazas") if row["escenario"] == BASE
    }
    used = {part for row in records(version, "pronostico_trazas") for part in row["insumos"] or ()}
    held = [
        (label, traced[f"{name}[0]"], to)
        for name, (label, to) in PROPORTIONAL.items()
        if f"{name}[0]" in traced
        and (f"{name}[1]" in used or (traced[f"{name}[0]"] and name == "devoluciones_anuales"))
    ]
    yield Table(
        "Lo que no se proyecta, sino que se mantiene en proporción",
        [Column("Concepto"), Column("Al cierre", Format.PESOS), Column("En proporción a")],
        held,
        sheet="En proporción",
        note="Los otros pasivos, los ponderadores y las tasas del descalce se quedan como al cierre.",
    )
    yield from map(Text, _METHOD)
