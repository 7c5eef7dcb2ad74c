"""The disclosure note of an employer's close, and its journal entries."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from calce.employer.ledger.settings import STANDARDS, Policy
from calce.employer.ledger.statements import STATEMENTS, TOTAL
from calce.employer.plans.plan import Plan
from calce.employer.valuation.assumptions import Assumptions, Rates
from calce.reports.formats import written
from calce.reports.model import Block, Cell, Column, Format, Shown, Table, Text
from calce.reports.tables import records
from calce.store.home import Version

Row = dict[str, Any]

_PATHS = {
    "inflacion": "Inflación",
    "productividad": "Productividad",
    "incremento_salarial": "Incremento salarial",
    "incremento_salario_minimo": "Incremento al salario mínimo",
    "incremento_uma": "Incremento a la UMA",
    "inflacion_medica": "Inflación médica",
}
_TABLES = {
    "mortalidad": "Mortalidad",
    "mortalidad_pensionados": "Mortalidad de pensionados",
    "mortalidad_invalidos": "Mortalidad de inválidos",
    "mejora": "Mejora de la mortalidad",
    "invalidez": "Invalidez",
    "rotacion": "Rotación",
    "proporcion_despido": "Proporción de despidos",
    "renuncia": "Renuncia",
    "despido": "Despido",
    "retiro": "Retiro anticipado",
    "retiro_exacto": "Retiro a edad exacta",
    "merito": "Carrera salarial",
    "costo_medico": "Costo médico",
}
_MOVED = {
    "tasa_descuento": "Tasa de descuento",
    "salario": "Incremento salarial",
    "salario_minimo": "Incremento al salario mínimo",
    "inflacion_medica": "Inflación médica",
    "rotacion": "Rotación",
    "mortalidad": "Mortalidad",
}
_SHEETS = {
    "activos": "Conciliación de los activos",
    "perdidas": "Pérdidas y ganancias",
    "costo_revelado": "Costo con rendimiento real",
}
_MATURITIES = ((1, 1), (2, 2), (3, 3), (4, 4), (5, 5), (6, 10), (11, 1000))
_KINDS = {
    "modificacion": "Modificación",
    "reduccion": "Reducción",
    "liquidacion": "Liquidación",
    "transicion": "Transición",
    "servicios_anteriores": "Servicios anteriores",
    "valor_relacionado": "Ganancias por incorporar al valor relacionado",
}


@dataclass(frozen=True)
class Close:
    """The small tables of a published close."""

    version: Version

    @property
    def norma(self) -> str:
        return self.version.manifest.reglas

    @cached_property
    def plans(self) -> list[Row]:
        """In the order of `cierre.yaml`."""
        rows = {row["plan"]: row for row in records(self.version, "planes")}
        return [rows[plan] for plan in self.version.manifest.settings["planes"]]

    @cached_property
    def names(self) -> dict[str, str]:
        return {row["plan"]: row["nombre"] for row in self.plans}

    @cached_property
    def valued(self) -> dict[str, Row]:
        return {row["plan"]: row for row in records(self.version, "valuacion_plan")}

    @cached_property
    def lines(self) -> list[Row]:
        return records(self.version, "conciliaciones")

    @cached_property
    def figures(self) -> dict[str, float]:
        return {row["concepto"]: row["valor"] for row in records(self.version, "trazas")}

    def statement(self, name: str, plan: str) -> dict[str, float]:
        return {
            row["concepto"]: float(row["valor"]) for row in self.lines if (row["cuadro"], row["plan"]) == (name, plan)
        }

    def columns(self, first: str, style: Format = Format.PESOS, total: bool = True) -> list[Column]:
        """A column for each plan and, when there are several, for their total."""
        labels = [*self.names.values(), *(["Total"] if total and len(self.names) > 1 else [])]
        return [Column(first), *(Column(label, style) for label in labels)]

    def across(self, label: str, by_plan: Mapping[str, float]) -> list[Cell]:
        amounts = [by_plan.get(plan, 0.0) for plan in self.names]
        return [label, *amounts, *([round(sum(amounts), 2)] if len(amounts) > 1 else [])]


def blocks(close: Close, earlier: Close | None) -> Iterator[Block]:
    yield Text(_policy(close))
    for row in close.plans:
        if row["definicion"] and (described := Plan.model_validate_json(row["definicion"]).descripcion):
            yield Text(f"{row['nombre']}. {described}")
    for name in STATEMENTS:
        yield _statement(close, earlier, name)
    yield _funded_status(close)
    yield _events(close)
    yield _deferred(close)
    yield _assets(close)
    yield _assumptions(close)
    yield _sensitivities(close)
    yield _maturities(close)


def journal(close: Close) -> Table:
    rows: list[Sequence[Cell]] = []
    for row in records(close.version, "asientos"):
        if row["plan"] == TOTAL:
            rows += [[f"{row['asiento']}. {row['descripcion']}"]] if row["renglon"] == 1 else []
            rows.append([row["cuenta"], row["cargo"] or None, row["abono"] or None])
    columns = [Column("Cuenta"), Column("Cargo", Format.MONEY), Column("Abono", Format.MONEY)]
    return Table("Asientos del periodo", columns, rows, note="Antes de impuestos. La tabla asientos los da por plan.")


def _policy(close: Close) -> str:
    standard, policy = STANDARDS[close.norma], Policy.model_validate(close.version.manifest.settings["contabilidad"])
    if policy.reconocimiento == "inmediato":
        treatment = "Las pérdidas y ganancias actuariales se reconocen en resultados cuando ocurren."
    elif standard.defers:
        width = written(float(close.version.manifest.parameters["corredor"].value), Format.SHARE)
        faster = f", o en {policy.anios_perdidas:g} años si es menos" if policy.anios_perdidas else ""
        treatment = (
            f"Las pérdidas y ganancias actuariales que exceden el {width} del mayor entre la obligación y los activos "
            f"se amortizan en la vida laboral remanente promedio{faster}."
        )
    elif standard.recycles:
        treatment = "Las remediciones van al ORI y se reciclan a resultados en la vida laboral remanente promedio."
    else:
        treatment = "Las remediciones van al ORI y no se reciclan a resultados."
    return (
        f"La obligación se determina por el método de crédito unitario proyectado, según {standard.title}. {treatment}"
    )


def _statement(close: Close, earlier: Close | None, name: str) -> Table:
    by_plan = {plan: close.statement(name, plan) for plan in close.names}
    before = earlier.statement(name, TOTAL) if earlier else {}
    rows: list[list[Cell]] = []
    for line in (row for row in close.lines if (row["cuadro"], row["plan"]) == (name, TOTAL)):
        concept = line["concepto"]
        row = close.across(line["etiqueta"], {plan: by_plan[plan][concept] for plan in by_plan})
        row += [before.get(concept)] if earlier else []
        if any(row[1:]) or (line["es_total"] and rows):
            rows.append(row)
    columns = close.columns("Concepto") + ([Column(earlier.version.periodo, Format.PESOS)] if earlier else [])
    return Table(STATEMENTS[name].title, columns, rows, totals=[-1], sheet=_SHEETS.get(name, ""))


def _funded_status(close: Close) -> Table:
    figures = close.figures
    owed = {plan: figures[f"obp.{plan}"] for plan in close.names}
    funded = {plan: amount for plan, amount in owed.items() if figures[f"activos.{plan}"]}
    rows = [
        close.across("Obligación de planes con fondo", funded),
        close.across("Obligación de planes sin fondo", {plan: owed[plan] for plan in owed if plan not in funded}),
    ]
    others = {
        "oba": "Obligación por beneficios actuales (OBA)",
        "obc": "Obligación por beneficios adquiridos (OBC)",
        "rendimiento_real": "Rendimiento real de los activos",
        "corredor": "Límite del corredor al inicio",
        "costo_laboral_siguiente": "Costo laboral del año siguiente",
    }
    for concept, label in others.items():
        if all(f"{concept}.{plan}" in figures for plan in owed):
            rows.append(close.across(label, {plan: figures[f"{concept}.{plan}"] for plan in owed}))
    return Table("Otras cifras", close.columns("Concepto"), [row for row in rows if any(row[1:])])


def _events(close: Close) -> Table:
    amounts = {
        "obp_previa": "Obligación previa",
        "cambio_obp": "Cambio",
        "pago": "Pago",
        "perdida": "Pérdida (ganancia)",
    }
    columns = [Column("Plan"), Column("Evento"), Column("Fecha", Format.DATE)]
    rows = [
        [
            close.names[row["plan"]],
            row["descripcion"] or _KINDS[row["tipo"]],
            row["fecha"],
            *(row[key] for key in amounts),
        ]
        for row in records(close.version, "eventos")
    ]
    return Table("Eventos del periodo", [*columns, *(Column(label, Format.PESOS) for label in amounts.values())], rows)


def _deferred(close: Close) -> Table:
    columns = [Column("Plan"), Column("Partida"), Column("Origen"), Column("Saldo", Format.PESOS)]
    rows = [
        (close.names[row["plan"]], _KINDS[row["tipo"]], row["origen"], row["saldo"])
        for row in records(close.version, "partidas")
    ]
    return Table("Partidas por amortizar", columns, rows)


def _assets(close: Close) -> Table:
    stated = {plan: entry["composicion_activos"] for plan, entry in close.version.manifest.settings["planes"].items()}
    kinds = dict.fromkeys(kind for classes in stated.values() for kind in classes)
    rows = [close.across(kind, {plan: stated[plan].get(kind, 0.0) for plan in stated}) for kind in kinds]
    funds = {plan: close.figures[f"activos.{plan}"] for plan in stated}
    rest = close.across("Sin clasificar", {plan: round(funds[plan] - sum(stated[plan].values()), 2) for plan in stated})
    rows += [*([rest] if any(rest[1:]) else []), close.across("Activos del plan", funds)] if rows else []
    return Table("Composición de los activos", close.columns("Clase"), rows, totals=[-1])


def _assumptions(close: Close) -> Table:
    files = {(row["plan"], row["concepto"]): row["archivo"] for row in records(close.version, "tasas")}
    cells = [_assumed(close, row, files) for row in close.plans]
    labels = [label for label in cells[0] if any(each[label] is not None for each in cells)]
    rows = [[label, *(each[label] for each in cells)] for label in labels]
    return Table("Supuestos actuariales", close.columns("Supuesto", Format.PLAIN, total=False), rows)


def _assumed(close: Close, row: Row, files: Mapping[tuple[str, str], str]) -> dict[str, Cell]:
    plan, terms, counted = row["plan"], Assumptions.model_validate_json(row["hipotesis"]), row["origen"] == "censo"

    def figure(concept: str, style: Format) -> Cell:
        return Shown(close.figures[name], style) if (name := f"{concept}.{plan}") in close.figures else None

    closing_rate = None if terms.tasa_descuento is None else Shown(terms.tasa_descuento, Format.RATE)
    cells = {
        "Tasas": terms.tasas.capitalize(),
        "Tasa de descuento al cierre": figure("tasa_descuento", Format.RATE) or closing_rate,
        "Tasa de descuento del costo del periodo": figure("tasa_interes", Format.RATE),
        "Rendimiento esperado de los activos en el periodo": figure("tasa_rendimiento", Format.RATE),
        **{label: _path(getattr(terms, key), close.version.period.year + 1) for key, label in _PATHS.items()},
        "Incremento a las pensiones": Shown(terms.incremento_pensiones, Format.RATE)
        if terms.incremento_pensiones
        else None,
        "Edad de retiro": terms.edad_retiro if counted else None,
        **{label: _table(getattr(terms, key), files.get((plan, key))) for key, label in _TABLES.items()},
        "Vida laboral remanente promedio (años)": figure("vlrp", Format.NUMBER),
        "Duración de Macaulay (años)": figure("duracion", Format.NUMBER),
        "Duración modificada (años)": figure("duracion_modificada", Format.NUMBER),
    }
    return cells | {"Mortalidad": cells["Mortalidad"] or ("emssa97" if counted else None)}


def _path(rates: Mapping[int, float] | None, first_year: int) -> Cell:
    if not rates:
        return None
    current = max((year for year in rates if year <= first_year), default=min(rates))
    ahead = {max(year, first_year): rates[year] for year in sorted(rates) if year >= current}
    if len(ahead) == 1:
        return Shown(rates[current], Format.RATE)
    return "; ".join(f"{written(rate, Format.RATE)} desde {year}" for year, rate in ahead.items())


def _table(rates: Rates | None, file: str | None) -> Cell:
    if rates is None:
        return file
    steps = rates.por_edad or {}
    level = f"{next(iter(steps.values())):g} a toda edad" if list(steps) == [0] else None
    parts = [
        file or rates.tabla or level or ("Por edad, en cierre.yaml" if steps else "Por antigüedad, en cierre.yaml")
    ]
    parts += [f"× {rates.factor:g}"] if rates.factor != 1 else []
    return " ".join([*parts, *([f"edad {rates.ajuste_edad:+d}"] if rates.ajuste_edad else [])])


def _sensitivities(close: Close) -> Table:
    found = records(close.version, "sensibilidades")
    rows = []
    for name, label in _MOVED.items():
        for change in sorted({row["cambio"] for row in found if row["supuesto"] == name}):
            size = f"{change:+.0%}" if name in ("rotacion", "mortalidad") else f"{100 * change:+g} pp"
            moved = {
                row["plan"]: float(row["diferencia"])
                for row in found
                if (row["supuesto"], row["cambio"]) == (name, change)
            }
            rows.append(close.across(f"{label} {size}", moved))
    note = "Cambio en la obligación al mover un solo supuesto. Solo incluye los planes valuados con censo."
    return Table("Sensibilidad de la obligación", close.columns("Supuesto"), rows, note=note)


def _maturities(close: Close) -> Table:
    payments = close.version.read("pagos_esperados")
    rows = [
        close.across(
            f"Año {first}"
            if first == last
            else f"Años {first} a {last}"
            if last < 1000
            else f"Del año {first} en adelante",
            {str(plan): round(float(amount), 2) for plan, amount in within.groupby("plan")["total"].sum().items()},
        )
        for first, last in _MATURITIES
        if len(within := payments[payments["anio"].between(first, last)])
    ]
    note = "Sin descontar, con el servicio futuro del personal actual."
    return Table("Pagos de beneficios esperados", close.columns("Plazo"), rows, note=note)
