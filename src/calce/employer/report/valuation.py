"""The valuation and the funding, in an employer's report."""

from collections.abc import Iterator, Sequence

from calce.employer.report.disclosure import Close
from calce.employer.valuation.unit_credit import MONEY
from calce.reports.model import Bars, Block, Cell, Column, Format, Shown, Table, Text
from calce.reports.tables import records

_CHART_YEARS = 25
_AGE_BAND = 5
_CENSUS = {
    "empleados": ("Empleados en servicio", Format.INTEGER),
    "pensionados": ("Pensionados y diferidos", Format.INTEGER),
    "nomina_anual": ("Nómina anual", Format.PESOS),
    "edad_promedio": ("Edad promedio", Format.NUMBER),
    "antiguedad_promedio": ("Antigüedad promedio", Format.NUMBER),
}
_CAUSES = {"en_curso": "ya separados", "aportacion": "aportación"}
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


def charts(close: Close) -> Iterator[Block]:
    payments, people = close.version.read("pagos_esperados"), close.version.read("valuacion_empleado")
    if payments.empty:
        return
    plans = [plan for plan in close.names if plan in set(people["plan"])]
    years = range(1, min(int(payments["anio"].max()), _CHART_YEARS) + 1)
    yearly = payments.groupby(["plan", "anio"])["total"].sum().round(2).to_dict()
    series = {close.names[plan]: [yearly.get((plan, year), 0.0) for year in years] for plan in plans}
    labels = [close.version.period.year + year for year in years]
    yield Bars("Pagos esperados por año", labels, series, stacked=True)
    banded = people.groupby(["plan", people["edad"] // _AGE_BAND * _AGE_BAND])["obp"].sum().round(2).to_dict()
    bands = range(people["edad"].min() // _AGE_BAND * _AGE_BAND, people["edad"].max() + 1, _AGE_BAND)
    series = {close.names[plan]: [banded.get((plan, band), 0.0) for band in bands] for plan in plans}
    yield Bars("Obligación por edad", list(bands), series, axis="Edad, en grupos de cinco años", stacked=True)


def blocks(close: Close) -> Iterator[Block]:
    rows: list[list[Cell]] = [
        [label, *(Shown(close.valued.get(plan, {}).get(key), style) for plan in close.names)]
        for key, (label, style) in _CENSUS.items()
        if any(row[key] for row in close.valued.values())
    ]
    yield Table("Personal valuado", close.columns("Dato", total=False), rows)
    yield _by_benefit(close)


def _by_benefit(close: Close) -> Table:
    keys = ["plan", "beneficio", "causa"]
    summed = close.version.arrow("valuacion_beneficio").group_by(keys).aggregate([(name, "sum") for name in MONEY])
    lines = sorted(summed.to_pylist(), key=lambda line: [line[key] for key in keys])
    rows: list[Sequence[Cell]] = []
    totals = []
    for plan, name in close.names.items():
        if own := [line for line in lines if line["plan"] == plan]:
            rows.append([name])
            for line in own:
                label = f"{line['beneficio']}: {_CAUSES.get(line['causa'], line['causa'])}"
                rows.append([label, *(line[f"{measure}_sum"] for measure in MONEY)])
            totals.append(len(rows))
            rows.append(["Total del plan", *(close.valued[plan][measure] for measure in MONEY)])
    labels = ("VPBT", "OBP", "OBA", "OBC", "Costo laboral siguiente")
    columns = [Column("Beneficio y causa"), *(Column(label, Format.PESOS) for label in labels)]
    return Table("Valuación por beneficio y causa", columns, rows, totals, sheet="Totales por beneficio")


def funding(close: Close) -> Iterator[Block]:
    found = {(row["plan"], row["metodo"], row["forma"]): row for row in records(close.version, "financiamiento")}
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
        if (plan, "lineal") in first
    ]
    columns = [Column("Plan"), Column("Método"), Column("Años", Format.PLAIN)]
    yield Table(
        "Primer pago del déficit", [*columns, *(Column(each, Format.PESOS) for each in _PATTERNS.values())], rows
    )
