"""The report of a stress: each scenario beside the published close."""

from collections.abc import Mapping, Sequence
from typing import Any

from calce.insurer.rule_sets import rule_set
from calce.insurer.studies.stress.scenario import REVERSE
from calce.reports.model import Bars, Block, Column, Content, Fact, Format, Lines, Section, Table, Text
from calce.reports.tables import published, records
from calce.store.home import Home, Version

Rows = Sequence[Mapping[str, Any]]

_FIGURES = {
    "base_inversion": "Reservas",
    "requerimiento_descalce": "Por descalce",
    "capital_requerido": "Capital requerido",
    "capital_garantia": "Capital de garantía",
    "margen_solvencia": "Margen",
}
_STATES = {
    "encontrado": "Este choque lleva el margen a cero",
    "ya_agotado": "El margen ya está agotado sin choque",
    "no_se_agota": "Ningún choque del intervalo explorado lo agota",
}
_CURVES = 4
_METHOD = (
    "Cada choque ocurre en la fecha del cierre, una vez cerrados los movimientos del trimestre: no pasa por la "
    "siniestralidad ni por el fondo especial. El aumento de las reservas y la pérdida de las inversiones se restan del "
    "capital de garantía."
)
_CHECKS = {"choque_cero": "Escenario sin choque"}


def content(_home: Home, version: Version) -> Content:
    scenarios = records(version, "estres_escenarios")
    base, worst = scenarios[0], min(scenarios, key=lambda row: row["margen_solvencia"])
    margin, lowest = float(base["margen_solvencia"]), float(worst["margen_solvencia"])
    rules = list(dict.fromkeys(row["reglas"] for row in scenarios))
    notices = [rule_set(name).notice for name in rules]
    if version.manifest.settings.get("ilustrativo"):
        notices.insert(0, "Escenarios ilustrativos: no son los de la CNSF ni corresponden a una probabilidad.")
    # A reverse stress ends within centavos of zero, on either side.
    negative = sum(row["margen_solvencia"] < 0 and not row["escenario"].startswith(REVERSE) for row in scenarios[1:])
    return Content(
        title="Prueba de estrés · Seguros de pensiones",
        notice=" ".join(notices),
        rules=" y ".join(rules),
        against="el cierre",
        headline=[
            Fact(f"Margen publicado, versión {base['version_cierre']}", margin, alarm=margin < 0),
            Fact(f"Menor margen: {worst['escenario']}", lowest, before=margin, alarm=lowest < 0),
            Fact("Escenarios con margen negativo", f"{negative} de {len(scenarios) - 1}", Format.TEXT),
        ],
        checks=_CHECKS,
        sections=[
            Section("Escenarios", _scenarios(scenarios)),
            Section("Descalce", [_gaps(scenarios, records(version, "estres_descalce"))]),
            Section("Estrés inverso", [_reverse(records(version, "estres_inverso"))]),
            Section("Compra mínima", _purchase(records(version, "estres_compra"))),
        ],
        sheets=[
            published(version, "estres_resultados", "Resultados por escenario"),
            published(version, "estres_descalce", "Descalce por escenario"),
        ],
    )


def _scenarios(scenarios: Rows) -> list[Block]:
    base, shocked = scenarios[0], scenarios[1:]

    def moves(name: str, sign: int = 1) -> list[float]:
        return [sign * float(row[name] - base[name]) for row in shocked]

    return [
        Text(_METHOD),
        Bars(
            "Margen de solvencia",
            [row["escenario"] for row in scenarios],
            {"Margen": [float(row["margen_solvencia"]) for row in scenarios]},
        ),
        Bars(
            "Qué mueve el margen",
            [row["escenario"] for row in shocked],
            {"Capital de garantía": moves("capital_garantia"), "Capital requerido": moves("capital_requerido", -1)},
            stacked=True,
        ),
        Table(
            "Resultados",
            [Column("Escenario"), *(Column(label, Format.PESOS) for label in _FIGURES.values())],
            [(row["escenario"], *(row[name] for name in _FIGURES)) for row in scenarios],
            totals=[0],
        ),
        Table(
            "Qué cambia en cada escenario",
            [Column("Escenario"), Column("Supuesto"), Column("Reglas"), Column("Cambio del margen", Format.PESOS)],
            [
                (row["escenario"], row["descripcion"], row["reglas"], change)
                for row, change in zip(shocked, moves("margen_solvencia"), strict=True)
            ],
            sheet="Supuestos",
        ),
    ]


def _gaps(scenarios: Rows, gaps: Rows) -> Lines:
    base, years = scenarios[0], range(max(row["k"] for row in gaps) + 1)
    furthest = sorted(
        scenarios[1:], key=lambda row: -abs(row["requerimiento_descalce"] - base["requerimiento_descalce"])
    )
    surplus = {(row["escenario"], row["k"]): float(row["activo"] - row["pasivo"]) for row in gaps}
    names = [row["escenario"] for row in [base, *furthest[:_CURVES]]]
    return Lines(
        "Activo menos pasivo",
        list(years),
        {name: [surplus.get((name, k)) for k in years] for name in names},
        axis="Años desde el cierre",
        note="Hay descalce bajo el cero. Se muestran la base y los escenarios que más mueven su requerimiento.",
    )


def _reverse(found: Rows) -> Table:
    columns = [Column("Factor", Format.CODE), Column("Choque", Format.RATE), Column("Resultado")]
    rows = [(row["factor"], row["choque"], _STATES[row["estado"]]) for row in found]
    return Table("Choque que agota el margen", columns, rows, sheet="Estrés inverso")


def _purchase(offered: Rows) -> list[Block]:
    if not offered:
        return []
    if offered[0]["monto"] is None:
        return [Text("Ninguna compra de los instrumentos ofrecidos elimina el descalce.", "warning")]
    rows = [
        (row["instrumento"], row["monto"], row["disponible"], row.get("titulos")) for row in offered if row["monto"]
    ]
    if not rows:
        return [Text("No hay descalce en ningún año, así que no hace falta comprar.")]
    columns = [Column("Instrumento"), Column("Compra", Format.MONEY), Column("Disponible", Format.MONEY)]
    columns.append(Column("Títulos", Format.NUMBER))
    total = ("Total", sum(row[1] for row in rows), None, None)
    return [Table("Menor compra que elimina el descalce", columns, [*rows, total], totals=[-1], sheet="Compra mínima")]
