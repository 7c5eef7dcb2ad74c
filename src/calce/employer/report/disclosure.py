"""The disclosure note of an employer's close, and its journal entries."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from calce.employer.feed.loading import COMMITTED
from calce.employer.ledger.statements import STATEMENTS, TOTAL
from calce.employer.report import words
from calce.employer.report.published_close import Close, Row
from calce.reports.formats import listed, stated_rate, written
from calce.reports.model import Block, Cell, Column, Format, Shown, Table, Text
from calce.reports.tables import records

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
_BY_SUBSIDIARY = {"situacion": "Situación", "costo": "Costo neto", "costo_siguiente": "Costo del año siguiente"}
_CONTRACTS = {"anualidad": "Anualidad", "rescate": "Con valor de rescate"}
_TO_ORI = "Las remediciones van al otro resultado integral (ORI)"
_OF_A_FUND = ("activos", "costo_revelado", "techo")
_MATURITIES = ((1, 1), (2, 2), (3, 3), (4, 4), (5, 5), (6, 10), (11, 1000))
_KINDS = {
    "modificacion": "Modificación",
    "reduccion": "Reducción",
    "liquidacion": "Liquidación",
    "transicion": "Transición",
    "servicios_anteriores": "Servicios anteriores",
    "valor_relacionado": "Ganancias por incorporar al valor relacionado",
}


def blocks(close: Close) -> Iterator[Block]:
    yield Text(" ".join([_policy(close), *_exceptions(close)]))
    for name in STATEMENTS:
        if name not in _OF_A_FUND or close.funded:
            yield _statement(close, name)
    yield from _by_subsidiary(close)
    yield _funded_status(close)
    yield _cost_basis(close)
    yield _events(close)
    yield _deferred(close)
    yield _assets(close)
    yield _insurance(close)
    yield _sensitivities(close)
    yield _maturities(close)


def journal(close: Close) -> Table:
    rows: list[Sequence[Cell]] = []
    for row in records(close.version, "asientos"):
        if row["plan"] == TOTAL:
            rows += [[f"{row['asiento']}. {row['descripcion']}"]] if row["renglon"] == 1 else []
            rows.append([row["cuenta"], row["cargo"] or None, row["abono"] or None])
    columns = [Column("Cuenta"), Column("Cargo", Format.MONEY), Column("Abono", Format.MONEY)]
    return Table(
        "Asientos del periodo", columns, rows, note="Antes de impuestos." * ("isr_diferido" not in close.figures)
    )


def _policy(close: Close) -> str:
    standard, policy = close.standard, close.settings.contabilidad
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
        treatment = f"{_TO_ORI} y se reciclan a resultados en la vida laboral remanente promedio."
    else:
        treatment = f"{_TO_ORI} y no se reciclan a resultados."
    return (
        f"La obligación se determina por el método de crédito unitario proyectado, según {standard.title}. {treatment}"
    )


def _exceptions(close: Close) -> Iterator[str]:
    if names := close.named(COMMITTED):
        yield (
            "Un beneficio por terminación se reconoce solo cuando la empresa se compromete a pagarlo, y no se "
            f"acumula con el servicio: {listed(names)}."
        )
    if names := [name for plan, name in close.names.items() if close.rows[plan].get("categoria") == "largo_plazo"]:
        yield (
            "En los otros beneficios a largo plazo, las pérdidas, las ganancias y los servicios pasados van de "
            f"inmediato a resultados: {listed(names)}."
        )


def _statement(close: Close, name: str) -> Table:
    before = comparatives(close, name)
    table = lined(close, close.lines, name, STATEMENTS[name].title, before)
    return replace(table, sheet=_SHEETS.get(name, ""))


def comparatives(close: Close, name: str) -> dict[str, float]:
    """The company's statement `name` in the period before. A position is compared with any earlier close."""
    earlier = close.earlier if name == "situacion" else close.comparable
    if earlier:
        return earlier.statement(name, TOTAL)
    given = records(close.version, "comparativos") if name == "situacion" or not close.version.period.quarter else []
    return {row["concepto"]: float(row["valor"]) for row in given if (row["cuadro"], row["plan"]) == (name, TOTAL)}


def lined(close: Close, lines: Sequence[Row], name: str, title: str, before: Mapping[str, float]) -> Table:
    """A statement with a column for each plan, and without the lines that are zero throughout."""
    own = [line for line in lines if line["cuadro"] == name]
    amounts: dict[str, dict[str, float]] = {}
    for line in own:
        amounts.setdefault(line["concepto"], {})[line["plan"]] = float(line["valor"])
    rows: list[Sequence[Cell]] = []
    totals = []
    for concept, line in {line["concepto"]: line for line in own}.items():
        row = close.across(line["etiqueta"], amounts[concept]) + ([before.get(concept)] if before else [])
        if any(row[1:]) or (line["es_total"] and rows):
            totals += [len(rows)] if line["es_total"] else []
            rows.append(row)
    columns = close.columns("Concepto") + ([Column(close.opening_label, Format.PESOS)] if before else [])
    return Table(close.worded(title), columns, rows, totals)


def _by_subsidiary(close: Close) -> Iterator[Table]:
    lines = records(close.version, "subsidiarias")
    for name, title in _BY_SUBSIDIARY.items():
        amounts: dict[tuple[str, bool], dict[str, float]] = {}
        for line in (line for line in lines if line["cuadro"] == name):
            amounts.setdefault((line["etiqueta"], line["es_total"]), {})[line["subsidiaria"]] = float(line["valor"])
        rows: list[Sequence[Cell]] = [
            [close.worded(label), *map(own.get, close.subsidiaries), round(sum(own.values()), 2)]
            for (label, is_total), own in sorted(amounts.items(), key=lambda line: line[0][1])
            if is_total or any(own.values())
        ]
        columns = [Column(label, Format.PESOS) for label in (*close.subsidiaries.values(), "Total")]
        yield Table(f"{title}, por subsidiaria", [Column("Concepto"), *columns], rows, [-1])


def _cost_basis(close: Close) -> Table:
    figures = {
        "tasa_interes": ("Tasa de descuento al inicio", Format.RATE),
        "tasa_rendimiento": ("Rendimiento esperado de los activos, al inicio", Format.RATE),
        "vlrp_inicial": ("Vida laboral remanente promedio al inicio, en años", Format.NUMBER),
        "tasa_descuento": ("Tasa de descuento al cierre", Format.RATE),
        "vlrp": ("Vida laboral remanente promedio al cierre, en años", Format.NUMBER),
        "duracion": ("Duración de Macaulay, en años", Format.NUMBER),
        "duracion_modificada": ("Duración modificada", Format.NUMBER),
        "tasa_isr": ("Tasa del ISR diferido, neta de la PTU si esta se deduce", Format.RATE),
        "tasa_ptu": ("Tasa de la PTU diferida", Format.RATE),
    }
    rows: list[Sequence[Cell]] = []
    for concept, (label, style) in figures.items():
        found = close.by_plan(concept)
        if any(found.values()) and (concept != "tasa_rendimiento" or (close.funded and close.standard.defers)):
            cells = {plan: stated_rate(v) if style is Format.RATE else Shown(v, style) for plan, v in found.items()}
            rows.append([label, *map(cells.get, close.names)])
    return Table("Tasas y plazos", close.columns("Concepto", total=False), rows)


def _funded_status(close: Close) -> Table:
    figures = close.figures
    owed = {plan: figures[f"obp.{plan}"] for plan in close.names}
    funded = {plan: amount for plan, amount in owed.items() if figures[f"activos.{plan}"]}
    rows = [
        close.across("Obligación de planes con fondo", funded),
        close.across("Obligación de planes sin fondo", {plan: owed[plan] for plan in owed if plan not in funded}),
    ] * bool(funded)
    others = {
        "oba": "Obligación por beneficios actuales (OBA)",
        "obc": "Obligación por beneficios adquiridos (OBC)",
        "rendimiento_real": "Rendimiento real de los activos",
        "corredor": "Límite del corredor al inicio",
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
            (row["descripcion"] or _KINDS[row["tipo"]])
            + (f", en vigor desde el {written(row['vigencia'])}" if row.get("vigencia") else ""),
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


def _insurance(close: Close) -> Table:
    rows = [
        (close.names[plan], each.descripcion or _CONTRACTS[each.tipo], len(each.empleados) or None, each.valor)
        for plan, entry in close.settings.planes.items()
        for each in entry.seguros
    ]
    columns = [Column("Plan"), Column("Contrato"), Column("Pensiones cubiertas", Format.INTEGER)]
    note = "Su valor es parte de los activos. Las pensiones que cubre una anualidad no están en la obligación."
    return Table("Contratos de seguro", [*columns, Column("Valor", Format.PESOS)], rows, note=note)


def _sensitivities(close: Close) -> Table:
    found = records(close.version, "sensibilidades")
    rows = []
    for name, label in _MOVED.items():
        for change in sorted({row["cambio"] for row in found if row["supuesto"] == name}):
            relative, points = name in ("rotacion", "mortalidad"), words.number(abs(100 * change))
            size = f"{points}%" if relative else f"{points} punto{'s' * (points != '1')}"
            moved = {
                row["plan"]: float(row["diferencia"])
                for row in found
                if (row["supuesto"], row["cambio"]) == (name, change)
            }
            rows.append(close.across(f"{label}: {size} {'más' if change > 0 else 'menos'}", moved))
    note = "Cambio en la obligación al mover un solo supuesto."
    note += " Solo incluye los planes valuados con censo." * (len(close.counted) < len(close.names))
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
