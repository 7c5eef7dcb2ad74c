"""The report of a parallel run, for either side: the bridge between two totals, and the largest differences."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pyarrow.compute as pc

from calce.actuarial.agreement import AGREES, METHOD, ONLY_OURS, ONLY_THEIRS, OURS, THEIRS, UNEXPLAINED
from calce.reports.model import Column, Content, Fact, Format, Section, Step, Table, Text, Waterfall
from calce.reports.tables import published, records
from calce.store.home import Version

LABELS = {
    THEIRS: "Total del otro sistema",
    AGREES: "Dentro de la tolerancia",
    METHOD: "Método",
    UNEXPLAINED: "Sin explicar",
    ONLY_THEIRS: "Solo en el otro sistema",
    ONLY_OURS: "Solo en calce",
    OURS: "Total de calce",
}
_SHOWN = 25
_CHECKS = {"puente_cuadra": "El puente llega al total publicado", "misma_valuacion": "Se reproduce el cierre"}


@dataclass(frozen=True)
class Subject:
    """What was compared. `keys` heads the columns that name a row of `table`; `rows` is their plural."""

    title: str
    table: str
    keys: Mapping[str, str]
    rows: str
    note: str


def content(version: Version, subject: Subject, sections: Sequence[Section] = ()) -> Content:
    lines = {row["concepto"]: row for row in records(version, f"{version.tipo}_resultados")}
    shown = [row for name, row in lines.items() if name in (THEIRS, OURS) or row["casos"] or row["valor"]]
    steps = [Step(row["etiqueta"], float(row["valor"]), row["concepto"] in (THEIRS, OURS)) for row in shown]
    settings, unexplained = version.manifest.settings, lines[UNEXPLAINED]
    about = (
        f"Se comparó {settings['archivo']} con el cierre, con una tolerancia de {settings['tolerancia'] * 100:.6g}%. "
        f"Cada diferencia es la cifra de calce menos la del otro sistema. {subject.note}"
    )
    columns = [Column("Concepto"), Column(subject.rows, Format.INTEGER), Column("Importe", Format.MONEY)]
    bridge = Table("Puente", columns, [(row["etiqueta"], row["casos"], row["valor"]) for row in shown], totals=[0, -1])
    labels = {name: row["etiqueta"] for name, row in lines.items()}
    named = [name for name in lines if name not in (THEIRS, OURS, AGREES, METHOD, UNEXPLAINED, ONLY_THEIRS, ONLY_OURS)]
    groups = {
        "Diferencias sin explicar": [UNEXPLAINED],
        "Diferencias con causa": named,
        LABELS[ONLY_THEIRS]: [ONLY_THEIRS],
        LABELS[ONLY_OURS]: [ONLY_OURS],
    }
    return Content(
        title=f"Corrida en paralelo · {subject.title}",
        against="el otro sistema",
        headline=[
            Fact(LABELS[THEIRS], lines[THEIRS]["valor"]),
            Fact(LABELS[OURS], lines[OURS]["valor"], before=float(lines[THEIRS]["valor"])),
            Fact(f"{subject.rows} sin explicar", unexplained["casos"], Format.INTEGER, alarm=unexplained["casos"] > 0),
            Fact("Importe neto sin explicar", unexplained["valor"], alarm=unexplained["casos"] > 0),
        ],
        checks=_CHECKS,
        sections=[
            Section("De un total al otro", [Text(about), Waterfall("Diferencia por causa", steps), bridge]),
            *sections,
            Section("Diferencias", [_largest(version, subject, title, own, labels) for title, own in groups.items()]),
        ],
        sheets=[published(version, subject.table, "Conciliación")],
    )


def _largest(version: Version, subject: Subject, title: str, causes: list[str], labels: Mapping[str, str]) -> Table:
    table = version.arrow(subject.table)
    table = table.filter(pc.field("causa").isin(causes)) if causes else table.slice(0, 0)
    rows = table.take(pc.array_sort_indices(pc.abs(table["diferencia"]), order="descending")[:_SHOWN]).to_pylist()
    amounts = {THEIRS: "Otro sistema", OURS: "calce", "diferencia": "Diferencia"}
    columns = [*map(Column, subject.keys.values()), *(Column(label, Format.MONEY) for label in amounts.values())]
    cells = [[row[name] for name in (*subject.keys, *amounts)] for row in rows]
    if causes == [UNEXPLAINED]:
        columns.append(Column("Relativa", Format.RATE))
        extra = [row["diferencia"] / row[THEIRS] if row[THEIRS] else None for row in rows]
    else:
        columns.append(Column("Causa"))
        extra = [row.get("detalle") or labels[row["causa"]] for row in rows]
    note = f"Las {_SHOWN} mayores de {len(table):,}. El libro las tiene todas." if len(table) > _SHOWN else ""
    return Table(title, columns, [(*row, last) for row, last in zip(cells, extra, strict=True)], note=note)
