"""The part of an insurer's report that looks ahead: the run-off, and assets against liabilities."""

from typing import Any

from calce.reports.model import Bars, Block, Column, Format, Lines, Table
from calce.reports.tables import records
from calce.store.home import Version

_YEARS = "Años desde el cierre"
_METHODS = {"exacto": "método exacto", "transitorio": "método transitorio", "maximo_acumulado": "máximo acumulado"}
# The last decades of a run-off hold next to nothing, and would flatten the chart.
_VISIBLE = 1e-4
_EVERY = 5
_AMOUNTS = {
    "activo": "Activo",
    "pasivo": "Pasivo",
    "descalce": "Descalce",
    "requerimiento": "Requerimiento",
    "valor_presente": "Valor presente",
}


def charts(version: Version) -> list[Block]:
    years, (method, gaps) = _visible_years(version), _mismatch(version)
    reserve = {"Reserva": [float(row["rmp"] + row["rrc"]) for row in years]}
    sides = {label: [float(row[label.lower()]) for row in gaps] for label in ("Activo", "Pasivo")}
    return [
        Lines("Extinción de la reserva", [row["k"] for row in years], reserve, _YEARS),
        Lines(f"Activo contra pasivo{method}", [row["k"] for row in gaps], sides, _YEARS),
    ]


def blocks(version: Version) -> list[Block]:
    years, (method, gaps) = _visible_years(version), _mismatch(version)
    flows = {
        label: [float(row[name]) for row in years]
        for name, label in (("flujo", "Básicos"), ("flujo_adicional", "Adicionales"))
    }
    shortfall = {"Descalce": [float(row["descalce"]) for row in gaps]}
    return [
        Bars(
            "Pagos esperados de cada año",
            [row["k"] for row in years],
            flows,
            _YEARS,
            stacked=True,
            note="Valor de los pagos del año al inicio de ese año; no es flujo de efectivo.",
        ),
        Bars("Descalce por año", [row["k"] for row in gaps], shortfall, _YEARS, note="Pasivo menos activo, si falta."),
        _years(method, gaps),
    ]


def _years(method: str, gaps: list[dict[str, Any]]) -> Table:
    """Every year that falls short or is charged, and a few of the others."""
    shown = [row for row in gaps if row["descalce"] or row["requerimiento"] or row["k"] % _EVERY == 0]
    columns = {"k": Column("Año", Format.PLAIN)} | {
        name: Column(label, Format.PESOS) for name, label in _AMOUNTS.items()
    }
    if any(row["k"] and row["ponderador"] != 1 for row in gaps):
        columns["ponderador"] = Column("Ponderador", Format.RATE)
    note = "En pesos constantes de la fecha del cierre."
    if not any(row["descalce"] for row in gaps):
        note += " El activo alcanza al pasivo en todos los años."
    if len(shown) < len(gaps):
        note += f" De los años sin descalce se muestra uno de cada {_EVERY}; el libro los tiene todos."
    rows = [[row[name] for name in columns] for row in shown]
    return Table(f"Descalce{method or ' por año'}", list(columns.values()), rows, note=note, sheet="Descalce")


def _visible_years(version: Version) -> list[dict[str, Any]]:
    years = records(version, "proyeccion_pasivo")
    reserves = [float(row["rmp"] + row["rrc"]) for row in years]
    return [row for row, reserve in zip(years, reserves, strict=True) if reserve > _VISIBLE * reserves[0]]


def _mismatch(version: Version) -> tuple[str, list[dict[str, Any]]]:
    """The rows of the method that feeds the capital, after what a title adds for it where there are several."""
    formulas = {row["concepto"]: row["formula"] for row in records(version, "trazas")}
    method = (formulas.get("dac") or "exacto").removeprefix("dac_")
    rows = records(version, "descalce")
    own = [row for row in rows if row["metodo"] == method]
    return f", {_METHODS[method]}" if len(own) < len(rows) else "", own
