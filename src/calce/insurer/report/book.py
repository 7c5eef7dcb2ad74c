"""The part of an insurer's report that says what was valued, and on what bases."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from calce.insurer.valuation.pension_kinds import PENSION_KINDS
from calce.reports.formats import written
from calce.reports.model import Block, Cell, Column, Format, Table, Text
from calce.reports.tables import queried, records
from calce.store.home import Version

Rows = Sequence[dict[str, Any]]

_BRANCHES = {"IV": "Invalidez y vida", "RT": "Riesgos de trabajo", "RCV": "Retiro, cesantía y vejez"}
_TIMINGS = {
    "woolhouse": "mensuales anticipados, por la aproximación de Woolhouse",
    "anual": "anuales anticipados",
    "cierta": "mensuales anticipados, ciertos dentro de cada año",
}
_SUMS = {
    "polizas": Column("Pólizas", Format.INTEGER),
    "rmp": Column("Reserva matemática", Format.MONEY),
    "rrc": Column("Riesgos en curso", Format.MONEY),
}
_SHARE = Column("% de la matemática", Format.RATE)


def blocks(version: Version) -> list[Block]:
    figures = {row["concepto"]: row["valor"] for row in records(version, "trazas")}
    udi, timing = figures[f"udi[{version.period.end:%Y-%m}]"], str(version.manifest.parameters["fraccionamiento"].value)
    method = (
        "La reserva es el valor presente, a tasas reales, de los pagos esperados a cada familia en vigor. "
        f"Los pagos se suponen {_TIMINGS.get(timing, timing)}. La UDI del cierre es {written(udi, Format.FACTOR)}."
    )
    if not (book := queried(version, "aseguradora/report/reserves")):
        return [Text(method)]
    return [Text(method), _by_scheme(book), _by_kind(book), _by_basis(book)]


def _by_scheme(book: Rows) -> Table:
    rows: list[Sequence[Cell]] = [
        (scheme.capitalize(), institute, *_sums(group), _share(group, book))
        for (scheme, institute), group in _grouped(book, "esquema", "instituto").items()
    ]
    rows.append(("Total", None, *_sums(book), _share(book, book)))
    columns = [Column("Esquema"), Column("Instituto"), *_SUMS.values(), _SHARE]
    return Table("Reservas por esquema e instituto", columns, rows, totals=[-1], sheet="Por esquema e instituto")


def _by_kind(book: Rows) -> Table:
    groups = _grouped(book, "tipo_pension")
    kinds = {label: groups[name,] for name, label in PENSION_KINDS.items() if (name,) in groups}
    rows = [(label, *_sums(group), _share(group, book)) for label, group in (kinds and kinds | {"Total": book}).items()]
    columns = [Column("Tipo de pensión"), *_SUMS.values(), _SHARE]
    note = "Mientras vive el titular, su pensión incluye la reserva de sus sobrevivientes."
    return Table("Reservas por tipo de pensión", columns, rows, totals=[-1], note=note)


def _by_basis(book: Rows) -> Table:
    rows: list[Sequence[Cell]] = [
        (institute, _BRANCHES[branch], basis, _rates(group), *_sums(group))
        for (institute, branch, basis), group in _grouped(book, "instituto", "seguro", "base").items()
    ]
    columns = [Column("Instituto"), Column("Seguro"), Column("Base biométrica"), Column("Tasa técnica", Format.RATE)]
    total = ("Total", None, None, None, *_sums(book))
    return Table("Pólizas en vigor", [*columns, *_SUMS.values()], [*rows, total], totals=[-1])


def _grouped(book: Rows, *traits: str) -> dict[tuple[str, ...], Rows]:
    groups = defaultdict(list)
    for row in book:
        groups[tuple(row[trait] for trait in traits)].append(row)
    return {key: groups[key] for key in sorted(groups)}


def _sums(group: Rows) -> list[Cell]:
    return [sum(row[name] for row in group) for name in _SUMS]


def _share(group: Rows, book: Rows) -> Cell:
    part, whole = (sum(row["rmp"] for row in rows) for rows in (group, book))
    return part / whole if whole else None


def _rates(group: Rows) -> Cell:
    low, high = min(row["tasa_minima"] for row in group), max(row["tasa_maxima"] for row in group)
    return low if low == high else f"{written(low, Format.RATE)} a {written(high, Format.RATE)}"
