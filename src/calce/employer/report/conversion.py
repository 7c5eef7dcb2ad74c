"""The parts of an employer's report on replacement rates and on converting a plan."""

from collections.abc import Iterator, Sequence
from typing import Any

from calce.employer.conversion.journal_entry import LABELS as EFFECTS
from calce.employer.conversion.settings import CURRENT, MATRIX_YEARS
from calce.reports.formats import written
from calce.reports.model import Bars, Block, Cell, Column, Format, HeatMap, Lines, Section, Sheet, Shown, Table, Text
from calce.reports.tables import published, records
from calce.store.home import Version

Row = dict[str, Any]

_CURRENT = "Plan actual"
_BANDS = "Salario actual, en salarios mínimos"
_MEASURES = {
    "total": "el valor presente de los beneficios totales",
    "proyectado": "el valor presente de los beneficios proyectados por servicios pasados",
    "edad": "el valor del beneficio a la edad de retiro",
    "anios": "el valor presente de lo ganado con {anios} años más de servicio",
}
_TREATMENTS = {
    "continuar": "El plan propuesto reconoce todo el servicio",
    "conservar": "Se conserva el beneficio ganado en el plan actual",
    "saldo_inicial": "La cuenta abre con la obligación acumulada",
    "recrear": "La cuenta se reconstruye desde el ingreso",
}
_SUMMARY = {
    "vp_actual": ("Valor presente del plan actual", Format.PESOS),
    "vp_nuevo": ("Valor presente del plan nuevo", Format.PESOS),
    "saldo_inicial": ("Saldos iniciales de las cuentas", Format.PESOS),
    "ivr_promedio": ("IVR promedio, sin ponderar", Format.RATE),
    "ivr_global": ("IVR del conjunto, ponderado por valor", Format.RATE),
    "ganadores": ("Ganadores", Format.INTEGER),
    "perdedores": ("Perdedores", Format.INTEGER),
    "garantizados": ("Con garantía del mejor plan", Format.INTEGER),
    "bajo_objetivo": ("Bajo el objetivo", Format.INTEGER),
    "costo_credito": ("Costo de llevar a todos al objetivo", Format.PESOS),
    "ivr_nuevo_ingreso": ("IVR de un empleado de nuevo ingreso", Format.RATE),
    "objetivo_nuevo_ingreso": ("Su objetivo", Format.RATE),
    "credito_nuevo_ingreso": ("Crédito que necesita, sobre su salario", Format.RATE),
    "vlrp_actual": ("Vida laboral remanente, plan actual", Format.NUMBER),
    "vlrp_nueva": ("Vida laboral remanente, plan nuevo", Format.NUMBER),
}
_OBLIGATIONS = {
    "obp_actual": "Obligación del personal activo, antes",
    "obp_nuevo": "Obligación del personal activo, después",
}
_COSTS = {
    "costo_laboral": "Costo laboral",
    "costo_financiero": "Costo financiero",
    "aportaciones": "Aportaciones",
    "efecto_conversion": "Efecto de la conversión",
    "costo": "Costo",
}
_RATES = {
    "tasa_ley73": "Ley 73",
    "tasa_ley97": "Ley 97",
    "tasa_imss": "IMSS",
    "tasa_plan": "Planes",
    "tasa_total": "Total",
}


def sections(version: Version) -> Iterator[Section]:
    if bands := records(version, "reemplazo_banda"):
        yield Section("Tasas de reemplazo", list(_replacement(bands)))
    if scenarios := records(version, "conversion_escenario"):
        yield Section("Conversión del plan", [*_overview(version, scenarios), *_benefit_levels(version, scenarios)])
        yield Section("Ganadores y perdedores", list(_winners(version, scenarios)))
        yield Section("Costo de la conversión", [*_costs(version, scenarios), *_accounting(version, scenarios)])


def sheets(version: Version) -> Iterator[Sheet]:
    """One row a person in each."""
    if records(version, "reemplazo_banda"):
        yield published(version, "reemplazo_empleado", "Reemplazo por empleado")
    for scenario in records(version, "conversion_escenario"):
        yield _people_sheet(version, scenario["escenario"], scenario["empleados"])
    if records(version, "conversion_escenario"):
        yield published(version, "conversion_matriz", "Matriz por edad y antigüedad")


def _of(rows: Sequence[Row], name: str) -> list[Row]:
    return [row for row in rows if row["escenario"] == name]


def _column(rows: Sequence[Row], name: str) -> list[float | None]:
    return [None if row[name] is None else float(row[name]) for row in rows]


def _people_sheet(version: Version, name: str, size: int) -> Sheet:
    whole = published(version, "conversion_empleado", f"IVR {name}")

    def load() -> Table:
        table = whole.load()
        place = [column.name for column in table.columns].index("escenario")
        return Table(whole.title, table.columns, [row for row in table.rows if row[place] == name])

    return Sheet(whole.title, whole.source, size, load)


def _replacement(bands: Sequence[Row]) -> Iterator[Block]:
    yield Text(
        "La tasa de reemplazo es la primera pensión entre el último salario. La del IMSS es la de la ley que paga más. "
        "Un pago único de los planes cuenta como la renta vitalicia nivelada que compraría."
    )
    if any(row["con_ley97"] for row in bands):
        yield Text(
            "La pensión de la Ley 97 no incluye el complemento del Fondo de Pensiones para el Bienestar, que desde los "
            "65 años puede duplicar una pensión baja. Ninguna de las dos leyes incluye la Modalidad 40.",
            "note",
        )
    if lacking := sum(row["sin_pension"] for row in bands):
        yield Text(f"Sin derecho a pensión del IMSS: {lacking:,}. El libro da el motivo de cada empleado.", "warning")
    series = {_RATES[name]: _column(bands, name) for name in ("tasa_imss", "tasa_plan")}
    labels = [row["banda"] for row in bands]
    yield Bars("Reemplazo por nivel de salario", labels, series, _BANDS, stacked=True, format=Format.SHARE, wide=True)
    counts = {
        "empleados": "Empleados",
        "con_ley73": "Con Ley 73",
        "con_ley97": "Con Ley 97",
        "sin_pension": "Sin pensión",
    }
    yield Table(
        "Reemplazo promedio por banda",
        [
            Column("Salarios mínimos"),
            *(Column(label, Format.INTEGER) for label in counts.values()),
            *(Column(label, Format.SHARE) for label in _RATES.values()),
        ],
        [[row[name] for name in ("banda", *counts, *_RATES)] for row in bands],
        note="El promedio de cada ley es de quienes tienen derecho a ella; los demás son de toda la banda.",
    )


def _side_by_side(title: str, scenarios: Sequence[Row], lines: dict[str, tuple[str, Format]], note: str = "") -> Table:
    columns = [Column("Concepto"), *(Column(row["escenario"], Format.PESOS) for row in scenarios)]
    rows: list[list[Cell]] = [
        [label, *(Shown(row[name], style) for row in scenarios)] for name, (label, style) in lines.items()
    ]
    return Table(title, columns, rows, note=note)


def _past_service(terms: Row) -> str:
    """How a scenario treats past service, with whatever subsidises its opening balance."""
    parts = [_TREATMENTS[terms["servicio_pasado"]]]
    if (rate := terms.get("tasa_apertura")) is not None:
        parts.append(f"valuada al {written(rate, Format.RATE)}")
    if factors := terms.get("factor_apertura"):
        scale, unit = (factors["por_edad"], "años") if factors["por_edad"] else (factors["por_puntos"], "puntos")
        steps = (f"{written(factor, Format.SHARE)} desde {float(start):g} {unit}" for start, factor in scale.items())
        parts.append(f"por un factor de {', '.join(steps)}")
    if extra := terms.get("interes_adicional"):
        parts.append(f"con {written(extra, Format.RATE)} de interés adicional")
    return ", ".join(parts)


def _overview(version: Version, scenarios: Sequence[Row]) -> Iterator[Block]:
    first, terms = scenarios[0], version.manifest.settings["conversion"]
    names = {row["plan"]: row["nombre"] for row in records(version, "planes")}
    yield Text(
        f"Se compara «{names[first['plan']]}» con el plan propuesto, para {first['empleados']:,} empleados activos. "
        f"El índice de valor relativo (IVR) es el plan nuevo entre el actual, medidos por "
        f"{_MEASURES[first['medida']].format_map(terms)}. Es un estudio: no altera las cuentas de este cierre."
    )
    yield Table(
        "Escenarios",
        [Column("Escenario"), Column("Servicio pasado"), Column("Descripción")],
        [
            [row["escenario"], _past_service(terms["escenarios"][row["escenario"]]), row["descripcion"]]
            for row in scenarios
        ],
    )
    note = "El costo de llegar al objetivo es un valor presente. El libro da el crédito que necesita cada empleado."
    lines = {name: line for name, line in _SUMMARY.items() if any(row.get(name) is not None for row in scenarios)}
    yield _side_by_side("Comparación de escenarios", scenarios, lines, note)


def _benefit_levels(version: Version, scenarios: Sequence[Row]) -> Iterator[Block]:
    bands, ages = records(version, "conversion_reemplazo"), records(version, "conversion_acumulacion")
    names = [row["escenario"] for row in scenarios]
    first = _of(bands, names[0])
    yield Lines(
        "Reemplazo del plan por salario",
        [row["banda"] for row in first],
        {_CURRENT: _column(first, "reemplazo_actual")}
        | {name: _column(_of(bands, name), "reemplazo_nuevo") for name in names},
        _BANDS,
        format=Format.SHARE,
        note="Promedio al retiro, sin la pensión del IMSS.",
    )
    # A new employee has no past service, so scenarios differ here only by their plan.
    plans = {row["archivo"]: row["escenario"] for row in reversed(scenarios)}
    first = _of(ages, names[0])
    pay = first[0]["salario_ingreso"]
    yield Lines(
        "Acumulación por edad",
        [row["edad"] for row in first],
        {_CURRENT: _column(first, "valor_actual")}
        | {
            name if len(plans) > 1 else "Plan propuesto": _column(_of(ages, name), "valor_nuevo")
            for name in names
            if name in plans.values()
        },
        "Edad",
        note=f"Valor al retiro de lo ganado a cada edad por quien ingresa hoy con {first[0]['edad']} años"
        + (f" y {written(pay, Format.PESOS)} pesos al mes." if pay else "."),
    )


def _span(start: int) -> str:
    return f"{start}–{start + MATRIX_YEARS - 1}"


def _heat_map(title: str, cells: Sequence[Row], name: str, style: Format, centre: float | None = None) -> HeatMap:
    values = {(row["edad_desde"], row["antiguedad_desde"]): row[name] for row in cells}
    ages, services = (range(min(starts), max(starts) + 1, MATRIX_YEARS) for starts in zip(*values, strict=True))
    grid = [[values.get((age, service)) for service in services] for age in ages]
    return HeatMap(
        title, [*map(_span, ages)], [*map(_span, services)], grid, centre, "Edad", "Años de servicio", format=style
    )


def _winners(version: Version, scenarios: Sequence[Row]) -> Iterator[Block]:
    cells = records(version, "conversion_matriz")
    yield _heat_map("Empleados", _of(cells, scenarios[0]["escenario"]), "empleados", Format.INTEGER)
    for name in (row["escenario"] for row in scenarios):
        yield _heat_map(f"IVR promedio: {name}", _of(cells, name), "ivr_promedio", Format.SHARE, centre=1.0)


def _costs(version: Version, scenarios: Sequence[Row]) -> Iterator[Block]:
    years = records(version, "conversion_costo")
    by_name = {_CURRENT: _of(years, CURRENT)} | {row["escenario"]: _of(years, row["escenario"]) for row in scenarios}
    yield Bars(
        "Costo de los próximos cinco años",
        [version.period.year + row["anio"] for row in by_name[_CURRENT]],
        {name: _column(rows, "costo") for name, rows in by_name.items()},
        "Año",
        wide=True,
    )
    lines: list[list[Cell]] = []
    for name, rows in by_name.items():
        lines += [[name], *([version.period.year + row["anio"], *(row[part] for part in _COSTS)] for row in rows)]
    yield Table(
        "Costo por año",
        [Column("Año", Format.PLAIN), *(Column(label, Format.PESOS) for label in _COSTS.values())],
        lines,
        note="Personal activo de hoy, sin altas, antes del rendimiento del fondo y de las amortizaciones en curso.",
    )


def _accounting(version: Version, scenarios: Sequence[Row]) -> Iterator[Block]:
    lines = {
        name: (label, Format.MONEY)
        for name, label in (_OBLIGATIONS | EFFECTS).items()
        if name in (*_OBLIGATIONS, "resultado") or any(row[name] for row in scenarios)
    }
    postings = records(version, "conversion_asiento")
    note = "" if postings else "Nada llega de inmediato a resultados ni a bancos, así que no hay asiento."
    yield _side_by_side("Efecto contable al cierre", scenarios, lines, note)
    rows: list[list[Cell]] = []
    for name in (row["escenario"] for row in scenarios):
        if own := _of(postings, name):
            rows += [[name], *([row["cuenta"], row["cargo"] or None, row["abono"] or None] for row in own)]
    yield Table(
        "Asiento de la conversión",
        [Column("Cuenta"), Column("Cargo", Format.MONEY), Column("Abono", Format.MONEY)],
        rows,
    )
