"""The part of an insurer's report that sets its ledgers beside the months that were closed before it."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from calce.core.errors import CalceError
from calce.core.periods import MONTHLY
from calce.reports.formats import month_name
from calce.reports.model import Block, Cell, Column, Format, Table, Text
from calce.reports.tables import records
from calce.store.home import Home, Version

_COLUMNS = [
    Column("Cierre mensual"),
    Column("Mes"),
    Column("Concepto"),
    Column("Clave", Format.CODE),
    Column("Publicado", Format.MONEY),
    Column("En este cierre", Format.MONEY),
    Column("Diferencia", Format.MONEY),
]


def blocks(home: Home, version: Version) -> list[Block]:
    found: list[Block] = []
    rows: list[Sequence[Cell]] = []
    for month in home.current(MONTHLY):
        if month.period.opening == version.period.opening and month.period.end < version.period.end:
            name = f"{month.periodo} v{month.number}"
            try:
                own = [(name, *row) for row in _differences(month, version)]
            except CalceError:  # no close rests on a month, so a damaged one must not stop this report
                found.append(Text(f"El cierre mensual {name} no se puede leer; ejecute calce verify.", "warning"))
                continue
            rows += own
            found.append(
                Text(f"El cierre mensual {name} publicó otras cifras; véase el cuadro.", "warning")
                if own
                else Text(f"El cierre mensual {name} publicó los mismos saldos y aportaciones, al centavo.")
            )
    return [*found, Table("Diferencias con los cierres mensuales", _COLUMNS, rows, sheet="Contra los meses")]


def _differences(month: Version, version: Version) -> Iterator[Sequence[Cell]]:
    """A line that only one of them has, as under other rules, differs by all of its amount."""
    then, now = _lines(month, month.period.end), _lines(version, month.period.end)
    for (day, name), (label, _) in sorted((then | now).items(), key=lambda line: line[0][0]):
        before, after = (side[day, name][1] if (day, name) in side else None for side in (then, now))
        if moved := (after or 0) - (before or 0):
            yield month_name(day), label, name, before, after, moved


def _lines(version: Version, until: date) -> dict[tuple[date, str], tuple[str, Decimal]]:
    rows = [row for row in records(version, "reservas_mes") if row["mes"] <= until]
    return {(row["mes"], row["concepto"]): (row["etiqueta"], row["valor"]) for row in rows}
