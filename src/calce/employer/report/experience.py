"""The report of an employer's experience study."""

from calce.employer.studies.experience.findings import TOTAL
from calce.employer.tables.experience_rows import CAUSES, LABELS
from calce.reports import experience
from calce.reports.experience import CREDIBLE, RATIO, Rows, cells, compared
from calce.reports.formats import written
from calce.reports.model import Bars, Block, Cell, Column, Content, Fact, Format, Section, Table, Text
from calce.reports.tables import published, records
from calce.store.home import Home, Version

_METHOD = (
    "Cada censo se sigue hasta el siguiente. Las salidas esperadas son las que suponía la valuación de ese censo; no "
    "cuenta quien entró y salió entre los dos. Una baja reportada tarde cuenta en su propia fecha."
)
_WIDE = "Con tasas altas, como las de rotación y retiro, es más ancho de lo necesario."
_PAY = (
    "Es el incremento anual de la nómina de quienes siguen en servicio, con su carrera salarial, entre censos del "
    "mismo mes. Si las hipótesis son reales, se descuenta la UDI. El intervalo es normal, al 95%."
)
_ADJUSTED = "La razón se mide aquí contra las hipótesis de la última valuación. El retiro y el salario no se ajustan."
_CUTS = {"hasta": "Por censo", "sexo": "Por sexo", "edad": "Por edad", "antiguedad": "Por años de antigüedad"}
_SEXES = {"H": "Hombres", "M": "Mujeres"}
_BY_GROUP = {"expuestos": Column("Expuestos", Format.INTEGER), **RATIO}
_RISES = {
    "hasta": Column("Censo", Format.DATE),
    "grupo": Column("Edad"),
    "personas": Column("Personas", Format.INTEGER),
    "supuesto": Column("Supuesto", Format.RATE),
    "real": Column("Real", Format.RATE),
    "inferior": Column("Desde", Format.RATE),
    "superior": Column("Hasta", Format.RATE),
}


def content(_home: Home, version: Version) -> Content:
    found = {row["concepto"]: row["valor"] for row in records(version, "experiencia_patron_resultados")}
    groups = records(version, "experiencia_patron_resumen")
    styles = {"razon_rotacion": Format.TIMES, "incremento_real": Format.RATE, "incremento_supuesto": Format.RATE}
    return Content(
        title="Estudio de experiencia · Beneficios a los empleados",
        headline=[
            Fact(LABELS[name], found[name], style)
            for name, style in (styles | {"efecto_obp": Format.MONEY}).items()
            if name in found
        ],
        checks={"sin_ajuste": "Obligación con las tasas sin ajustar"},
        sections=[
            Section("Salidas reales contra esperadas", _whole(version, groups)),
            Section("Por grupo", [_by_group(cause, groups) for cause in CAUSES]),
            Section("Incremento salarial", _pay(records(version, "experiencia_patron_salarios"))),
            Section("Tasas ajustadas", _adjustment(version)),
        ],
        sheets=[
            published(version, "experiencia_patron", "Experiencia"),
            published(version, "experiencia_patron_salidas", "Salidas"),
            published(version, "experiencia_patron_tasas", "Tasas ajustadas"),
        ],
    )


def _whole(version: Version, groups: Rows) -> list[Block]:
    rows = [
        [
            CAUSES[row["causa"]],
            *cells(row, _BY_GROUP),
            "Sin hipótesis" if row["razon"] is None else experience.verdict(row["inferior"], row["superior"]),
        ]
        for row in groups
        if row["corte"] == TOTAL
    ]
    ages, service = (
        [row for row in groups if (row["causa"], row["corte"]) == ("rotacion", cut)] for cut in ("edad", "antiguedad")
    )
    plan = version.manifest.settings["plan"]
    return [
        Text(f"El estudio va {experience.window(version)}, con las hipótesis del plan {plan}. {_METHOD}"),
        Table(
            "Por causa",
            [Column("Causa"), *_BY_GROUP.values(), Column("Lectura")],
            rows,
            note=f"Una persona está expuesta una vez por censo. {experience.INTERVAL} {_WIDE}",
        ),
        compared("Rotación por edad", [row["grupo"] for row in ages], ages, "Edad"),
        compared("Rotación por antigüedad", [row["grupo"] for row in service], service, "Años de antigüedad"),
    ]


def _by_group(cause: str, groups: Rows) -> Table:
    rows: list[list[Cell]] = []
    for cut, heading in _CUTS.items():
        own = [row for row in groups if (row["causa"], row["corte"]) == (cause, cut)]
        own = [row for row in own if row["reales"] or row["esperadas"]]
        # Only turnover depends on service, and a cut with one group repeats the total.
        if len(own) > 1 and (cut != "antiguedad" or cause == "rotacion"):
            rows += [[heading], *([_SEXES.get(row["grupo"], row["grupo"]), *cells(row, _BY_GROUP)] for row in own)]
    return Table(CAUSES[cause], [Column("Grupo"), *_BY_GROUP.values()], rows)


def _pay(rises: Rows) -> list[Block]:
    if not rises:
        return []
    last = [row for row in rises if row["hasta"] == rises[-1]["hasta"]]
    totals = [place for place, row in enumerate(rises) if row["grupo"] == TOTAL]
    return [
        Text(_PAY),
        Bars(
            f"Incremento anual hasta el {written(last[0]['hasta'])}",
            [row["grupo"] for row in last],
            {_RISES[name].label: [row[name] for row in last] for name in ("real", "supuesto")},
            "Edad",
            format=Format.RATE,
        ),
        Table("Incremento salarial", list(_RISES.values()), [cells(row, _RISES) for row in rises], totals),
    ]


def _adjustment(version: Version) -> list[Block]:
    columns = {"reales": RATIO["reales"], "esperadas_vigentes": RATIO["esperadas"], "razon": RATIO["razon"], **CREDIBLE}
    factors = {row["causa"]: row for row in records(version, "experiencia_patron_factores")}
    plans = records(version, "experiencia_patron_efecto")
    rows = [(row["plan"], row["obp"], row["obp_ajustada"], row["obp_ajustada"] - row["obp"]) for row in plans]
    return [
        Text(f"{experience.CREDIBILITY} {_ADJUSTED}"),
        Table(
            "Factores",
            [Column("Causa"), *columns.values()],
            [[label, *cells(factors[cause], columns)] for cause, label in CAUSES.items() if cause in factors],
        ),
        Table(
            f"Efecto en la obligación de {plans[0]['cierre']}",
            [Column("Plan"), *(Column(label, Format.MONEY) for label in ("Publicada", "Ajustada", "Diferencia"))],
            [*rows, ("Total", *(sum(row[place] for row in rows) for place in (1, 2, 3)))],
            totals=[-1],
            sheet="Efecto",
        ),
    ]
