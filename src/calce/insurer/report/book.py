"""The part of an insurer's report that says what was valued, and on what bases."""

from collections.abc import Sequence

import pyarrow.compute as pc

from calce.reports.formats import written
from calce.reports.model import Block, Cell, Column, Format, Table, Text
from calce.reports.tables import records
from calce.store.home import Version

_BRANCHES = {"IV": "Invalidez y vida", "RT": "Riesgos de trabajo", "RCV": "Retiro, cesantía y vejez"}
_TIMINGS = {
    "woolhouse": "mensuales anticipados, por la aproximación de Woolhouse",
    "anual": "anuales anticipados",
    "cierta": "mensuales anticipados, ciertos dentro de cada año",
}
_GROUPS = ("instituto", "seguro", "base")
_COLUMNS = [
    Column("Instituto"),
    Column("Seguro"),
    Column("Base biométrica"),
    Column("Tasa técnica", Format.RATE),
    Column("Pólizas", Format.INTEGER),
    Column("Reserva matemática", Format.MONEY),
    Column("Riesgos en curso", Format.MONEY),
]


def blocks(version: Version) -> list[Block]:
    figures = {row["concepto"]: row["valor"] for row in records(version, "trazas")}
    udi, timing = figures[f"udi[{version.period.end:%Y-%m}]"], str(version.manifest.parameters["fraccionamiento"].value)
    method = (
        "La reserva es el valor presente, a tasas reales, de los pagos esperados a cada familia en vigor. "
        f"Los pagos se suponen {_TIMINGS.get(timing, timing)}. La UDI del cierre es {written(udi, Format.FACTOR)}."
    )
    return [Text(method), Table("Pólizas en vigor", _COLUMNS, _groups(version), totals=[-1])]


def _groups(version: Version) -> list[Sequence[Cell]]:
    reserves, policies = version.arrow("reserva_poliza"), version.arrow("polizas")
    branch = policies["seguro"].take(pc.index_in(reserves["poliza"], policies["poliza"].combine_chunks()))
    sums = [("tasa", "min"), ("tasa", "max"), ("poliza", "count"), ("rmp", "sum"), ("rrc", "sum")]
    groups = reserves.append_column("seguro", branch).group_by(_GROUPS).aggregate(sums).to_pylist()
    amounts = ("poliza_count", "rmp_sum", "rrc_sum")
    rows: list[Sequence[Cell]] = [
        (
            group["instituto"],
            _BRANCHES[group["seguro"]],
            group["base"],
            _span(group["tasa_min"], group["tasa_max"]),
            *(group[name] for name in amounts),
        )
        for group in sorted(groups, key=lambda group: [group[name] for name in _GROUPS])
    ]
    return rows and [*rows, ("Total", None, None, None, *(sum(group[name] for group in groups) for name in amounts))]


def _span(low: float, high: float) -> Cell:
    return low if low == high else f"{written(low, Format.RATE)} a {written(high, Format.RATE)}"
