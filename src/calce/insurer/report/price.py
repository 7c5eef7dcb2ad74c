"""The report of a pricing."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from calce.insurer.rule_sets import rule_set
from calce.insurer.tables.price_rows import LABELS, NEEDS
from calce.reports.formats import stated_rate, written
from calce.reports.model import (
    Bars,
    Block,
    Column,
    Content,
    Fact,
    Format,
    Lines,
    Section,
    Step,
    Table,
    Text,
    Waterfall,
)
from calce.reports.tables import published, records
from calce.store.home import Home, Version

Rows = Sequence[Mapping[str, Any]]

_LISTED, _BANDS = 25, 14
_NOTICE = (
    "Ninguna nota técnica oficial respalda estas cifras. El monto constitutivo sigue una lectura de la disposición "
    "14.2.9 de la CUSF, que no se ha cotejado con un ejemplo oficial ni con el sistema de cotización."
)
_PREMIUM = (
    "La prima neta vale las pensiones a la tasa ofrecida, sin tope, con la base de la oferta y las edades de la "
    "emisión. Cada prospecto está en pesos de su propia emisión. El monto constitutivo no paga beneficios adicionales."
)
_STRAIN = (
    "El desembolso es lo que la venta resta al margen de solvencia, antes de impuestos. El capital cubre el riesgo "
    "técnico de cada póliza; el descalce y los riesgos de los activos solo entran por «otro capital»."
)
_PROJECTION = (
    "Las muertes siguen la tabla de la reserva, y la contingencia que se libera va al fondo especial. No se proyecta "
    "la reserva para fluctuación de inversiones. La tasa máxima deja en cero el valor presente al retorno objetivo."
)
_TERMS = {
    "recargo": "Recargo sobre la prima neta",
    "rendimiento": "Rendimiento real de la cartera",
    "retorno": "Retorno real objetivo",
    "gastos_prima": "Gastos de emisión, sobre la prima neta",
    "gastos_reservas": "Gastos anuales, sobre las reservas",
    "otro_capital": "Otro capital, sobre las reservas",
    "impuestos": "Impuestos, sobre la utilidad",
}
_COLUMNS = {
    "poliza": Column("Prospecto"),
    "tasa_ofrecida": Column("Tasa ofrecida", Format.RATE),
    "monto_constitutivo": Column("Monto constitutivo", Format.MONEY),
    "rmp": Column("Reserva matemática", Format.PESOS),
    "desembolso": Column("Desembolso", Format.PESOS),
    "retorno": Column("Retorno", Format.RATE),
    "tasa_maxima": Column("Tasa máxima", Format.FINE_RATE),
}
_RATES = dict.fromkeys(("tasa_ofrecida", "tasa_reserva", "tasa_maxima"), Format.FINE_RATE)


def content(_home: Home, version: Version) -> Content:
    found = {row["concepto"]: row["valor"] for row in records(version, "cotizacion_resultados")}
    quotes, terms = records(version, "cotizacion"), version.manifest.settings
    left = found["margen_tras_venta"]
    headline = [
        Fact(LABELS["prospectos"], found["prospectos"], Format.INTEGER),
        *(Fact(LABELS[name], found[name]) for name in ("monto_constitutivo", "desembolso")),
        Fact(LABELS["margen_tras_venta"], left, before=found["margen_solvencia"], alarm=left < 0),
    ]
    assumed = [(label, stated_rate(terms[name])) for name, label in _TERMS.items() if terms[name] is not None]
    return Content(
        title="Cotización · Seguros de pensiones",
        notice=f"{_NOTICE} {rule_set(version.manifest.reglas).notice}",
        against="el cierre",
        headline=headline,
        checks={"proyeccion_inicial": "La proyección parte de la valuación"},
        sections=[
            Section("Prospectos", _prospects(quotes, found)),
            Section("Desembolso de capital", _strain(found)),
            Section("Retorno y tasa máxima", _returns(quotes, records(version, "cotizacion_flujos"), found)),
            Section("Supuestos", [Table("Supuestos", [Column("Supuesto"), Column("Valor", Format.RATE)], assumed)]),
        ],
        sheets=[
            published(version, "cotizacion", "Cotización", _RATES),
            published(version, "cotizacion_flujos", "Flujos por año"),
        ],
    )


def _prospects(quotes: Rows, found: Mapping[str, float]) -> list[Block]:
    largest = sorted(quotes, key=lambda row: -row["monto_constitutivo"])[:_LISTED]
    names = [name for name in _COLUMNS if any(row[name] is not None for row in largest)]
    parts = ("prima_titular", "prima_sobrevivencia", "prima_neta", "recargo", "pagos_vencidos", "monto_constitutivo")
    return [
        Text(_PREMIUM),
        Table(
            "Prospectos" if len(quotes) <= _LISTED else f"Los {_LISTED} mayores prospectos",
            [_COLUMNS[name] for name in names],
            [[row[name] for name in names] for row in largest],
            note="La hoja «Cotización» del libro tiene todos los prospectos y todas las columnas.",
            sheet="Mayores prospectos",
        ),
        _amounts("Monto constitutivo", parts, found, [2, -1]),
        _amounts("Lo que asienta el primer cierre", ("rmp", "rrc", "rc_spt"), found, []),
    ]


def _amounts(title: str, names: Sequence[str], found: Mapping[str, float], totals: Sequence[int]) -> Table:
    columns = [Column("Concepto"), Column("Clave", Format.CODE), Column("Total", Format.MONEY)]
    return Table(title, columns, [(LABELS[name], name, found[name]) for name in names], totals)


def _strain(found: Mapping[str, float]) -> list[Block]:
    steps = [
        Step("Reserva menos prima neta", found["reserva_inicial"] - found["prima_neta"]),
        *(Step(LABELS[name], found[name]) for name in NEEDS[1:] if found[name]),
        Step(LABELS["recargo"], -found["recargo"]),
        Step(LABELS["desembolso"], found["desembolso"], total=True),
    ]
    signed = {**found, "prima_neta": -found["prima_neta"], "recargo": -found["recargo"]}
    return [
        Text(_STRAIN),
        Waterfall("De dónde sale el desembolso", steps),
        _amounts("Desembolso", (*NEEDS, "prima_neta", "recargo", "desembolso"), signed, [-1]),
    ]


def _returns(quotes: Rows, years: Rows, found: Mapping[str, float]) -> list[Block]:
    if not years:
        return [Text("No se indicó el rendimiento de la cartera, así que no hay retorno ni tasa máxima.")]
    said = [
        f"{LABELS[name]}: {written(found[name], style)}."
        for name, style in (("retorno", Format.RATE), ("valor_presente", Format.MONEY))
        if name in found
    ]
    cash, running = [float(row["flujo"]) for row in years], 0.0
    return [
        Text(" ".join([*said, _PROJECTION])),
        Lines(
            "Flujo de los accionistas",
            [row["k"] for row in years],
            {"Del año": cash, "Acumulado": [running := running + each for each in cash]},
            axis="Años desde la emisión",
        ),
        _room([row["tasa_maxima"] for row in quotes if row["tasa_maxima"] is not None]),
    ]


def _room(rates: Sequence[float]) -> Bars:
    """In bands of a whole number of basis points."""
    points = [int(rate * 10_000 // 1) for rate in rates]
    spread = max(points, default=0) - min(points, default=0)
    width = next(width for width in (1, 2, 5, 10, 25, 50, 100, 250) if spread <= width * _BANDS)
    counts = Counter(each // width for each in points)
    bands = range(min(counts, default=0), max(counts, default=-1) + 1)
    return Bars(
        "Prospectos por tasa máxima",
        [written(band * width / 10_000, Format.RATE) for band in bands],
        {"Prospectos": [counts[band] for band in bands]},
        axis="Tasa máxima, desde",
        format=Format.INTEGER,
    )
