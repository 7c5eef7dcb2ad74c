"""The people of a valuation: who they are, how their number moved, and their ages and service."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from calce.employer.report import words
from calce.employer.report.published_close import Close
from calce.reports.model import Block, Cell, Column, Format, Shown, Table

_BAND = 5
_LONGEST_SERVICE = 35
_MOST_CAUSES = 8
_BY_PLAN = {
    "empleados": ("Empleados en servicio", Format.INTEGER),
    "pensionados": ("Pensionados y diferidos", Format.INTEGER),
    "nomina_anual": ("Nómina anual, a salario base", Format.PESOS),
    "edad_promedio": ("Edad promedio", Format.NUMBER),
    "antiguedad_promedio": ("Antigüedad promedio", Format.NUMBER),
}


def blocks(close: Close) -> Iterator[Block]:
    if close.people.empty:
        return
    before = close.last_valuation if close.last_valuation and len(close.last_valuation.people) else None
    yield _profile(close, before)
    if len({(row["empleados"], row["pensionados"]) for row in close.valued.values() if row["empleados"]}) > 1:
        yield _by_plan(close)
    yield _received(close)
    if before:
        yield _moved(close, before)
    yield from _matrices(_serving(close))


def _serving(close: Close) -> pd.DataFrame:
    return close.people[close.people["estatus"] == "activo"]


def _facts(close: Close) -> dict[str, Shown]:
    serving, statuses = _serving(close), close.people["estatus"].value_counts()
    border = close.census["zona"].reindex(serving.index) == "frontera"
    counts = {
        "Empleados en servicio": len(serving),
        "Hombres": (serving["sexo"] == "H").sum(),
        "Mujeres": (serving["sexo"] == "M").sum(),
        "En la zona libre de la frontera norte": border.sum(),
    }
    gone = {label: statuses.get(status, 0) for status, label in words.STATUSES.items() if status != "activo"}
    pensioners = close.census.loc[close.people.index[close.people["estatus"] != "activo"]]
    pensions = pensioners["pension_anual"].where(pensioners["pension_anual"] > 0, 12 * pensioners["pension_mensual"])
    return {
        **{label: Shown(int(count), Format.INTEGER) for label, count in counts.items()},
        "Edad promedio": Shown(serving["edad"].mean(), Format.NUMBER),
        "Antigüedad promedio": Shown(serving["antiguedad"].mean(), Format.NUMBER),
        "Nómina anual, a salario base": Shown(round(serving["salario_anual"].sum(), 2), Format.PESOS),
        "Salario base mensual promedio": Shown(serving["salario_anual"].mean() / 12, Format.PESOS),
        **{label: Shown(int(count), Format.INTEGER) for label, count in gone.items()},
        "Pensiones anuales, en curso y diferidas": Shown(round(pensions.sum(), 2), Format.PESOS),
    }


def _profile(close: Close, before: Close | None) -> Table:
    closes = [close, *filter(None, [before])]
    facts = [_facts(each) for each in closes]
    rows: list[Sequence[Cell]] = [
        [label, *(each[label] for each in facts)]
        for label in facts[0]
        if any(each[label].value and not pd.isna(each[label].value) for each in facts)
    ]
    columns = [Column("Dato"), *(Column(each.version.periodo, Format.PESOS) for each in closes)]
    return Table("Personal valuado", columns, rows)


def _by_plan(close: Close) -> Table:
    rows: list[list[Cell]] = [
        [label, *(Shown(close.valued.get(plan, {}).get(key), style) for plan in close.names)]
        for key, (label, style) in _BY_PLAN.items()
        if any(row[key] for row in close.valued.values())
    ]
    return Table("Personal de cada plan", close.columns("Dato", total=False), rows)


def _received(close: Close) -> Table:
    """From the rows of the census to the people who were valued."""
    rest, end = close.census.drop(close.people.index), pd.Timestamp(close.settings.measured_on)
    gone = (rest["estatus"] == "baja") | ((rest["estatus"] == "activo") & (pd.to_datetime(rest["fecha_baja"]) <= end))
    late = ~gone & (pd.to_datetime(rest["fecha_reingreso"]).fillna(pd.to_datetime(rest["fecha_ingreso"])) > end)
    left_out = {
        "Bajas hasta la fecha de valuación": gone.sum(),
        "Ingresos posteriores a la fecha de valuación": late.sum(),
        "Personas que no participan en ningún plan": (~gone & ~late).sum(),
    }
    rows: list[Sequence[Cell]] = [
        ("Personas en el censo recibido", len(close.census)),
        *((label, -int(count)) for label, count in left_out.items() if count),
        ("Personas valuadas", len(close.people)),
    ]
    columns = [Column("Concepto"), Column("Personas", Format.INTEGER)]
    return Table("Del censo recibido al personal valuado", columns, rows, totals=[-1], sheet="Censo recibido")


def _moved(close: Close, before: Close) -> Table:
    """Each line is counted by itself, person by person."""
    states = pd.DataFrame({"then": before.people["estatus"] == "activo", "now": close.people["estatus"] == "activo"})
    (was_in, was_out), (is_in, is_out) = ((states[when].eq(True), states[when].eq(False)) for when in states)
    new, gone = states["then"].isna(), states["now"].isna()
    listed = states.index.isin(close.census.index)
    stated = close.census["causa_baja"].reindex(states.index).fillna("").astype(str).str.strip().str.lower()
    stated = stated.where(stated.isin(stated[gone].value_counts().index[:_MOST_CAUSES]), "")
    leavers = {
        f"Bajas: {words.CAUSES.get(cause, cause)}" if cause else "Otras bajas": gone & listed & (stated == cause)
        for cause in sorted(set(stated[gone & listed]), key=lambda cause: (not cause, cause))
    }
    lines = {
        f"Al cierre de {before.version.periodo}": (was_in, was_out, 1, 1),
        "Altas": (new & is_in, new & is_out, 1, 1),
        "Regresos al servicio": (was_out & is_in, was_out & is_in, 1, -1),
        "Nuevas pensiones, en curso o diferidas": (was_in & is_out, was_in & is_out, -1, 1),
        **{label: (who & was_in, who & was_out, -1, -1) for label, who in leavers.items()},
        "Ya no aparecen en el censo": (gone & ~listed & was_in, gone & ~listed & was_out, -1, -1),
        f"Al cierre de {close.version.periodo}": (is_in, is_out, 1, 1),
    }
    counts = {label: (int(a.sum()) * to_a, int(b.sum()) * to_b) for label, (a, b, to_a, to_b) in lines.items()}
    width = 4 if (was_out | is_out).any() else 2
    rows = [(label, *pair, sum(pair))[:width] for label, pair in counts.items() if any(pair)]
    labels = ("En servicio", "Pensionados y diferidos", "Total")
    columns = [Column("Concepto"), *(Column(label, Format.INTEGER) for label in labels)][:width]
    note = "No incluye a quienes ingresaron y salieron entre las dos fechas."
    return Table("Movimiento del personal", columns, rows, totals=[-1], note=note)


def _matrices(serving: pd.DataFrame) -> Iterator[Table]:
    if serving.empty:
        return
    age = serving["edad"] // _BAND * _BAND
    service = np.minimum((serving["antiguedad"] + 1e-9) // _BAND * _BAND, _LONGEST_SERVICE).astype(int)
    counts = serving.groupby([age, service]).size()
    pay = serving.groupby(age)["salario_anual"].mean() / 12
    spans = range(0, int(service.max()) + 1, _BAND)
    rows: list[Sequence[Cell]] = [
        [
            f"{low} a {low + _BAND - 1}",
            *(int(counts.get((low, start), 0)) or None for start in spans),
            int((age == low).sum()),
            pay.get(low),
        ]
        for low in range(int(age.min()), int(age.max()) + 1, _BAND)
    ]
    everyone = [len(serving), serving["salario_anual"].mean() / 12]
    rows.append(["Total", *(int((service == start).sum()) for start in spans), *everyone])
    labels = [f"{start} a {start + _BAND - 1}" if start < _LONGEST_SERVICE else f"{start} o más" for start in spans]
    columns = [Column("Edad"), *(Column(label, Format.INTEGER) for label in (*labels, "Total"))]
    yield Table(
        "Empleados por edad y años de servicio",
        [*columns, Column("Salario mensual promedio", Format.PESOS)],
        rows,
        totals=[-1],
        note="Las columnas son años cumplidos de servicio. La edad es la que usa la valuación.",
        sheet="Edad y antigüedad",
    )
