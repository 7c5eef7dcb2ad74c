"""The report of an insurer's experience study."""

from collections.abc import Mapping

from calce.insurer.tables.experience_rows import LABELS
from calce.reports import experience
from calce.reports.experience import CREDIBLE, RATIO, Rows, cells, compared
from calce.reports.model import Bars, Block, Cell, Column, Content, Fact, Format, Lines, Section, Table, Text
from calce.reports.tables import published, records
from calce.store.home import Home, Version

_NOTICE = "La tabla ajustada describe la experiencia propia. No es oficial ni sustituye a las de la CNSF."
_METHOD = (
    "La exposición sale de los censos de todos los cierres, y de cada integrante vale el último dato: una muerte "
    "reportada tarde cuenta en su propia fecha. Las esperadas son la exposición por la fuerza de mortalidad de la base "
    "del cierre, con su mejora, a la edad que usa la valuación."
)
_DELAY = (
    "La demora son los trimestres entre el cierre de una muerte y el primero que la trae. Lo que llegó tarde de los "
    "primeros trimestres estima lo que falta de los últimos. No se ve una demora mayor que el historial."
)
_AMOUNTS = "Por monto, cada vida pesa la pensión de su familia, y el intervalo es normal: pide muchas muertes."
_CUTS = {"tabla": "Tabla", "sexo": "Sexo", "parentesco": "Parentesco", "edad": "Edad", "anio": "Año"}
_WORDS = {
    "no_invalidos": "no inválidos",
    "invalidos": "inválidos",
    "conyuge": "cónyuge",
    "H": "hombres",
    "M": "mujeres",
}
_BY_GROUP = {
    "exposicion": Column("Exposición", Format.INTEGER),
    **RATIO,
    "razon_monto": Column("Por monto", Format.TIMES),
    "inferior_monto": Column("Desde", Format.TIMES),
    "superior_monto": Column("Hasta", Format.TIMES),
}
_COUNTS = {name: RATIO[name] for name in ("esperadas", "reales")}
_PENDING = {"no_reportadas": Column("No reportadas", Format.NUMBER)}
_CHECKS = {"muertes_cuadran": "Las muertes son las de los censos", "sin_ajuste": "Reserva con la tabla sin ajustar"}
_WEIGHTED = dict.fromkeys(("exposicion_monto", "esperadas_monto", "reales_monto", "varianza_monto"), Format.NUMBER)


def content(_home: Home, version: Version) -> Content:
    found = {row["concepto"]: row["valor"] for row in records(version, "experiencia_resultados")}
    groups, ratio = records(version, "experiencia_resumen"), "razon_completa" if found["no_reportadas"] else "razon"
    differs = not found["inferior_completa"] <= 1 <= found["superior_completa"]
    return Content(
        title="Estudio de experiencia · Seguros de pensiones",
        notice=_NOTICE,
        headline=[
            Fact(LABELS["reales"], found["reales"], Format.INTEGER),
            Fact(LABELS["esperadas"], found["esperadas"], Format.NUMBER),
            Fact(LABELS[ratio], found[ratio], Format.TIMES, alarm=differs),
            Fact(LABELS["efecto_reserva"], found["efecto_reserva"]),
        ],
        checks=_CHECKS,
        sections=[
            Section("Reales contra esperadas", _whole(version, found, groups)),
            Section("Por grupo", _groups(groups)),
            Section("Demora en el reporte", _delay(version)),
            Section("Tabla ajustada", _adjustment(records(version, "experiencia_factores"), found)),
        ],
        sheets=[
            published(version, "experiencia", "Experiencia", _WEIGHTED),
            published(version, "experiencia_muertes", "Muertes"),
            published(version, "experiencia_tablas", "Tablas ajustadas"),
        ],
    )


def _whole(version: Version, found: Mapping[str, float], groups: Rows) -> list[Block]:
    ways = {"Por vidas": "", "Por vidas, con las no reportadas": "_completa", "Por monto de pensión": "_monto"}
    limits = {
        label: [found.get(name + way) for name in ("razon", "inferior", "superior")] for label, way in ways.items()
    }
    ages = [row for row in groups if row["corte"] == "edad"]
    credible = [row for row in ages if row["esperadas"] >= 5]
    lines = {"Razón": "razon", "Límite inferior": "inferior", "Límite superior": "superior"}
    return [
        Text(f"El estudio va {experience.window(version)}. {_METHOD}"),
        Table(
            "Razón e intervalo al 95%",
            [Column("Medida"), *list(RATIO.values())[2:], Column("Lectura")],
            [
                (label, ratio, low, high, "" if low is None or high is None else experience.verdict(low, high))
                for label, (ratio, low, high) in limits.items()
            ],
            note=_AMOUNTS,
            sheet="Razón",
        ),
        compared("Muertes por edad", [row["grupo"] for row in ages], ages, "Edad"),
        Lines(
            "Reales entre esperadas, por edad",
            [row["grupo"] for row in credible],
            {label: [row[name] for row in credible] for label, name in lines.items()} if len(credible) > 1 else {},
            axis="Edad",
            format=Format.TIMES,
            note="Edades con cinco muertes esperadas o más.",
        ),
    ]


def _worded(name: str) -> str:
    return _WORDS.get(name, name)


def _table_name(base: str, kind: str, sex: str) -> str:
    return f"{base}, {_worded(kind)}, {_worded(sex)}"


def _groups(groups: Rows) -> list[Block]:
    rows: list[list[Cell]] = []
    for cut, label in _CUTS.items():
        rows.append([f"Por {label.lower()}"])
        for row in (row for row in groups if row["corte"] == cut):
            name = _table_name(*row["grupo"].rsplit(" ", 2)) if cut == "tabla" else _worded(row["grupo"])
            rows.append([name, *cells(row, _BY_GROUP)])
    rows.append(["Total", *cells(groups[0], _BY_GROUP)])
    note = f"Solo muertes ya reportadas. La exposición está en años. {_AMOUNTS}"
    return [Table("Por grupo", [Column("Grupo"), *_BY_GROUP.values()], rows, totals=[-1], note=note)]


def _delay(version: Version) -> list[Block]:
    closes, delays = records(version, "experiencia_cierres"), records(version, "experiencia_demora")
    by_close = {"version_cierre": Column("Versión", Format.PLAIN), **_COUNTS}
    by_close |= {"tardias": Column("De ellas, tardías", Format.INTEGER), **_PENDING}
    by_lag = {
        "demora": Column("Trimestres", Format.PLAIN),
        "muertes": Column("Muertes", Format.INTEGER),
        "proporcion": Column("Proporción estimada", Format.RATE),
        "acumulada": Column("Acumulada", Format.RATE),
    }
    return [
        Text(_DELAY),
        Bars(
            "Muertes por trimestre en que ocurrieron",
            [row["cierre"] for row in closes],
            {
                "A tiempo": [row["reales"] - row["tardias"] for row in closes],
                "Tardías": [row["tardias"] for row in closes],
                "No reportadas": [row["no_reportadas"] for row in closes],
            },
            stacked=True,
            format=Format.NUMBER,
        ),
        Table(
            "Cierres usados",
            [Column("Cierre"), *by_close.values()],
            [[row["cierre"], *cells(row, by_close)] for row in closes],
        ),
        Table("Demora", list(by_lag.values()), [cells(row, by_lag) for row in delays]),
    ]


def _adjustment(factors: Rows, found: Mapping[str, float]) -> list[Block]:
    columns = {**_COUNTS, **_PENDING, "razon_completa": RATIO["razon"], **CREDIBLE}
    reserves = [
        (label, found[name], found[f"{name}_ajustada"], found[f"{name}_ajustada"] - found[name])
        for name, label in (("rmp", "Reserva matemática"), ("rrc", "Reserva de adicionales"))
    ]
    _, *amounts = zip(*reserves, strict=True)
    total: list[Cell] = ["Total", *map(sum, amounts)]
    return [
        Text(f"{experience.CREDIBILITY} Multiplica la fuerza de mortalidad a todas las edades."),
        Table(
            "Factores",
            [Column("Tabla"), *columns.values()],
            [[_table_name(row["base"], row["tabla"], row["sexo"]), *cells(row, columns)] for row in factors],
        ),
        Table(
            "Efecto en las reservas",
            [Column("Reserva"), *(Column(label, Format.MONEY) for label in ("Publicada", "Ajustada", "Diferencia"))],
            [*reserves, total],
            totals=[-1],
        ),
    ]
