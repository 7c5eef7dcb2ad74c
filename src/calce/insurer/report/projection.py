"""The part of an insurer's report that looks ahead: the run-off, and assets against liabilities."""

from collections.abc import Sequence
from typing import Any

from calce.reports.model import Bars, Block, Cell, Column, Format, Lines, Table
from calce.reports.tables import records
from calce.store.home import Version

_YEARS = "Años desde el cierre"
_METHODS = {"exacto": "método exacto", "transitorio": "método transitorio", "maximo_acumulado": "máximo acumulado"}
# The last decades of a run-off hold next to nothing, and would flatten the chart.
_VISIBLE = 1e-4


def charts(version: Version) -> list[Block]:
    years, (method, gaps) = _visible_years(version), _mismatch(version)
    reserve = {"Reserva": [float(row["rmp"] + row["rrc"]) for row in years]}
    sides = {label: [float(row[label.lower()]) for row in gaps] for label in ("Activo", "Pasivo")}
    return [
        Lines("Extinción de la reserva", [row["k"] for row in years], reserve, _YEARS),
        Lines(f"Activo contra pasivo, {method}", [row["k"] for row in gaps], sides, _YEARS),
    ]


def blocks(version: Version) -> list[Block]:
    years, (method, gaps) = _visible_years(version), _mismatch(version)
    flows = {
        label: [float(row[name]) for row in years]
        for name, label in (("flujo", "Básicos"), ("flujo_adicional", "Adicionales"))
    }
    shortfall = {"Descalce": [float(row["descalce"]) for row in gaps]}
    amounts = {
        "activo": "Activo",
        "pasivo": "Pasivo",
        "descalce": "Descalce",
        "requerimiento": "Requerimiento",
        "valor_presente": "Valor presente",
    }
    rows: list[Sequence[Cell]] = [(row["k"], *(row[name] for name in amounts), row["ponderador"]) for row in gaps]
    columns = [Column(label, Format.PESOS) for label in amounts.values()]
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
        Table(
            f"Descalce, {method}",
            [Column("Año", Format.PLAIN), *columns, Column("Ponderador", Format.RATE)],
            rows,
            note="En pesos constantes de la fecha del cierre.",
            sheet="Descalce",
        ),
    ]


def _visible_years(version: Version) -> list[dict[str, Any]]:
    years = records(version, "proyeccion_pasivo")
    reserves = [float(row["rmp"] + row["rrc"]) for row in years]
    return [row for row, reserve in zip(years, reserves, strict=True) if reserve > _VISIBLE * reserves[0]]


def _mismatch(version: Version) -> tuple[str, list[dict[str, Any]]]:
    """The name and the rows of the method that feeds the capital."""
    formulas = {row["concepto"]: row["formula"] for row in records(version, "trazas")}
    method = (formulas.get("dac") or "exacto").removeprefix("dac_")
    return _METHODS[method], [row for row in records(version, "descalce") if row["metodo"] == method]
