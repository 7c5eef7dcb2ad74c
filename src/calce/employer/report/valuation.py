"""The valuation and the funding, in an employer's report."""

from collections.abc import Iterator, Mapping, Sequence

from calce.employer.plans.plan import Plan
from calce.employer.report import plan_words, words
from calce.employer.report.published_close import Close, Row
from calce.employer.valuation.funding import FundingPolicy
from calce.employer.valuation.unit_credit import MONEY
from calce.reports.model import Bars, Block, Cell, Column, Format, Shown, Table, Text
from calce.reports.tables import records

_CHART_YEARS = 25
_AGE_BAND = 5
_CAUSES = {"en_curso": "quienes ya salieron", "aportacion": "aportaciones"}
_METHODS = {
    "beneficio_acumulado": "Beneficio acumulado",
    "beneficio_prorrateado_pesos": "Beneficio prorrateado, en pesos",
    "beneficio_prorrateado_salario": "Beneficio prorrateado, por salario",
    "costo_prorrateado_pesos": "Costo prorrateado, en pesos",
    "costo_prorrateado_salario": "Costo prorrateado, por salario",
    "agregado": "Agregado",
    "terminacion": "Reserva de terminación",
    "continuacion": "Reserva de continuación",
}
_PATTERNS = {"lineal": "Línea recta", "nivelada": "Pagos iguales", "salario": "Porcentaje del salario"}
_YEARLY = {
    "costo_normal_nomina": ("Costo normal sobre la nómina", Format.RATE),
    "costo_suplementario": ("Costo suplementario", Format.PESOS),
}
_DEDUCTIBLE = {
    "costo_normal": ("Costo normal", Format.PESOS),
    "servicios_pasados": ("Servicios pasados sin fondear", Format.PESOS),
    "anios": ("Años en que se reparten", Format.PLAIN),
    "cuota_servicios_pasados": ("Parte de este año", Format.PESOS),
    "deducible": ("Aportación deducible", Format.PESOS),
    "aportacion_directa": ("Aportación a las cuentas", Format.PESOS),
    "no_deducible": ("Parte no deducible", Format.PESOS),
    "proporcion_gubernamental": ("Parte del fondo en valores gubernamentales", Format.SHARE),
}


def charts(close: Close) -> Iterator[Block]:
    payments, people = close.version.read("pagos_esperados"), close.members
    if payments.empty:
        return
    plans = [plan for plan in close.names if plan in close.counted]
    years = range(1, min(int(payments["anio"].max()), _CHART_YEARS) + 1)
    yearly = payments.groupby(["plan", "anio"])["total"].sum().round(2).to_dict()
    series = {close.names[plan]: [yearly.get((plan, year), 0.0) for year in years] for plan in plans}
    labels = [close.version.period.year + year for year in years]
    yield Bars("Pagos esperados por año", labels, series, stacked=True)
    banded = people.groupby(["plan", people["edad"] // _AGE_BAND * _AGE_BAND])["obp"].sum().round(2).to_dict()
    bands = range(people["edad"].min() // _AGE_BAND * _AGE_BAND, people["edad"].max() + 1, _AGE_BAND)
    series = {close.names[plan]: [banded.get((plan, band), 0.0) for band in bands] for plan in plans}
    yield Bars("Obligación por edad", list(bands), series, axis="Edad, en grupos de cinco años", stacked=True)


def by_benefit(close: Close) -> Table:
    keys = ["plan", "beneficio", "causa"]
    summed = (
        close.version.arrow("valuacion_beneficio", [*keys, *MONEY])
        .group_by(keys)
        .aggregate([(name, "sum") for name in MONEY])
    )
    lines = sorted(summed.to_pylist(), key=lambda line: [line[key] for key in keys])
    rows: list[Sequence[Cell]] = []
    totals = []
    for plan, name in close.names.items():
        if own := [line for line in lines if line["plan"] == plan]:
            rows.append([name])
            for line in own:
                label = _line_label(close.plans[plan], line["beneficio"], line["causa"])
                rows.append([label, *(line[f"{measure}_sum"] for measure in MONEY)])
            totals.append(len(rows))
            rows.append(["Total del plan", *(close.valued[plan][measure] for measure in MONEY)])
    labels = ("VPBT", close.worded("OBP"), "OBA", "OBC", "Costo laboral siguiente")
    columns = [Column("Beneficio y causa"), *(Column(label, Format.PESOS) for label in labels)]
    note = (
        "VPBT: valor presente de los beneficios totales, por servicios pasados y futuros. OBP: la parte ya devengada. "
        "OBA: la misma, sin aumentos de salario. OBC: la parte de la OBA que son derechos adquiridos."
    )
    return Table(
        "Valuación por beneficio y causa", columns, rows, totals, close.worded(note), sheet="Totales por beneficio"
    )


def _line_label(plan: Plan, benefit: str, cause: str) -> str:
    if cause in words.CAUSES:
        return words.capital(plan_words.label(plan, benefit, words.CAUSES[cause]))
    return f"{words.title(benefit)}: {_CAUSES[cause]}"


def funding(close: Close) -> Iterator[Block]:
    """For the plans that have a fund or a funding policy; for all, if the section was asked for by name."""
    asked = "financiamiento" in (close.terms.secciones or ())
    plans = {
        plan
        for plan, entry in close.settings.planes.items()
        if asked or close.has_fund(plan) or entry.financiamiento != FundingPolicy()
    }
    valued = [row for row in records(close.version, "financiamiento") if row["plan"] in plans]
    found = {(row["plan"], row["metodo"], row["forma"]): row for row in valued}
    if not found:
        return
    yield Text("Estas cifras sirven para decidir las aportaciones, y no entran en la contabilidad.", "note")
    rows: list[Sequence[Cell]] = []
    for plan, name in close.names.items():
        rows += [[name]] if (plan, "agregado", "agregada") in found else []
        for method, label in _METHODS.items():
            alone, grouped = (found.get((plan, method, form), {}) for form in ("individual", "agregada"))
            if alone or grouped:
                own = [alone.get(key) for key in ("pasivo", "costo_normal", "no_financiado")]
                rows.append([label, *own, grouped.get("pasivo"), grouped.get("costo_normal")])
    labels = ("Pasivo", "Costo normal", "No financiado", "Pasivo agregado", "Costo normal agregado")
    yield Table("Métodos de financiamiento", [Column("Método"), *(Column(each, Format.PESOS) for each in labels)], rows)

    yield _yearly_costs(close, found)
    yield _deductible(close)

    first = {
        (row["plan"], row["esquema"]): row for row in records(close.version, "amortizacion_deficit") if row["anio"] == 1
    }
    policies = {plan: entry["financiamiento"] for plan, entry in close.version.manifest.settings["planes"].items()}
    rows = [
        [
            name,
            _METHODS[policies[plan]["metodo"]],
            policies[plan]["anios"],
            *(first[plan, each]["pago"] for each in _PATTERNS),
        ]
        for plan, name in close.names.items()
        if (plan, "lineal") in first and plan in plans
    ]
    columns = [Column("Plan"), Column("Método"), Column("Años", Format.PLAIN)]
    yield Table(
        "Primer pago del déficit", [*columns, *(Column(each, Format.PESOS) for each in _PATTERNS.values())], rows
    )


def _yearly_costs(close: Close, found: Mapping[tuple[str, str, str], Row]) -> Table:
    """A version from before these columns existed has no such table."""
    rows: list[Sequence[Cell]] = []
    for plan, name in close.names.items():
        own = [
            [label, *(found[plan, method, form][key] for form in ("individual", "agregada") for key in _YEARLY)]
            for method, label in _METHODS.items()
            if found.get((plan, method, "individual"), {}).get("costo_suplementario") is not None
        ]
        rows += [[name], *own] if own else []
    columns = [Column(label + form, style) for form in ("", ", agregado") for label, style in _YEARLY.values()]
    note = "El costo suplementario es la parte del año de lo no financiado, pagado como el costo normal del método."
    return Table("Costo del año por método", [Column("Método"), *columns], rows, note=note)


def _deductible(close: Close) -> Table:
    found = {row["plan"]: row for row in records(close.version, "fondeo_deducible")}
    rows: list[Sequence[Cell]] = [
        [label, *(Shown(row[key], style) for row in found.values())]
        for key, (label, style) in _DEDUCTIBLE.items()
        if any(row[key] is not None for row in found.values())
    ]
    columns = [Column("Concepto"), *(Column(close.names[plan], Format.PESOS) for plan in found)]
    note = "Según la Ley del Impuesto sobre la Renta de 2003, sin los límites de la ley vigente."
    return Table("Aportación deducible", columns, rows, note=note)
