"""What the experience studies of both sides show alike."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from calce.reports.formats import long_date
from calce.reports.model import Bars, Cell, Column, Format
from calce.store.home import Version

Rows = Sequence[Mapping[str, Any]]

RATIO = {
    "reales": Column("Reales", Format.INTEGER),
    "esperadas": Column("Esperadas", Format.NUMBER),
    "razon": Column("Razón", Format.TIMES),
    "inferior": Column("Desde", Format.TIMES),
    "superior": Column("Hasta", Format.TIMES),
}
CREDIBLE = {"credibilidad": Column("Credibilidad", Format.SHARE), "factor": Column("Factor", Format.FACTOR)}
INTERVAL = "«Desde» y «Hasta» son el intervalo exacto de Poisson al 95%."
CREDIBILITY = (
    "La credibilidad es por fluctuación limitada: es total con 1,082 casos, que quedan a 5% de su media nueve de cada "
    "diez veces. El factor es 1 + credibilidad × (razón − 1)."
)


def cells(row: Mapping[str, Any], columns: Mapping[str, Column]) -> list[Cell]:
    return [row[name] for name in columns]


def window(version: Version) -> str:
    desde, hasta = (long_date(date.fromisoformat(version.manifest.settings[name])) for name in ("desde", "hasta"))
    return f"del {desde} al {hasta}"


def verdict(low: float, high: float) -> str:
    return "Más de lo esperado" if low > 1 else "Menos de lo esperado" if high < 1 else "Sin diferencia significativa"


def compared(title: str, labels: Sequence[str], rows: Rows, axis: str = "") -> Bars:
    series = {RATIO[name].label: [float(row[name]) for row in rows] for name in ("reales", "esperadas")}
    return Bars(title, labels, series, axis, format=Format.NUMBER)
