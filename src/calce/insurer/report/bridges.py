"""The parts of an insurer's report that say why the margin moved, and where the technical result came from."""

from typing import Any

from calce.insurer.closing.bridges import MARGIN, SOURCES
from calce.reports.formats import written
from calce.reports.model import Block, Column, Format, Step, Table, Text, Waterfall
from calce.reports.tables import records
from calce.store.home import Version

_LEVELS = ("apertura", "cierre")
# What fits beside a chart of half the width.
_TWO_LINES = 50
_ALWAYS = (*_LEVELS, "no_explicado")


def margin_chart(version: Version) -> Waterfall:
    return _chart("Puente del margen de solvencia", records(version, MARGIN))


def margin_sentences(version: Version) -> list[str]:
    lines = records(version, MARGIN)
    if not lines or not (moved := lines[-1]["valor"] - lines[0]["valor"]):
        return []
    way, amount = "subió" if moved > 0 else "bajó", written(abs(moved), Format.PESOS)
    return [f"El margen de solvencia {way} ${amount} desde el cierre anterior."]


def margin_blocks(version: Version) -> list[Block]:
    note = "Un importe positivo aumenta el margen: un cargo de capital que baja o una deducción que sube."
    return [_table("Movimiento del margen de solvencia, en pesos", version, MARGIN, note, "Puente del margen")]


def result_blocks(version: Version) -> list[Block]:
    if not (lines := records(version, SOURCES)):
        return []
    result = lines[-1]["valor"] - lines[0]["valor"]
    outcome = f"una {'utilidad' if result > 0 else 'pérdida'} técnica de ${written(abs(result), Format.PESOS)}"
    note = (
        "Un importe positivo es utilidad. La reserva espera el aguinaldo repartido en el año, así que los pagos dan "
        "utilidad hasta el mes en que se paga. Los pagos de una póliza nueva están en los pagos reales."
    )
    return [
        Text(
            f"Desde el cierre anterior {f'hubo {outcome}' if result else 'no hubo utilidad ni pérdida técnica'}. "
            "Cada fuente compara lo que ocurrió con lo que la reserva matemática esperaba."
        ),
        _chart("Resultado técnico por fuente", lines),
        _table("Fuentes del resultado técnico, en pesos", version, SOURCES, note, "Resultado técnico"),
    ]


def _chart(title: str, lines: list[dict[str, Any]]) -> Waterfall:
    """Lines that moved nothing are left to the table. The remainder always shows."""
    shown = [row for row in lines if row["valor"] or row["concepto"] in _ALWAYS]
    steps = [Step(row["etiqueta"], float(row["valor"]), row["concepto"] in _LEVELS) for row in shown]
    return Waterfall(title, steps, wide=any(len(step.label) > _TWO_LINES for step in steps))


def _table(title: str, version: Version, table: str, note: str, sheet: str) -> Table:
    columns = [Column("Concepto"), Column("Clave", Format.CODE), Column("Importe", Format.MONEY)]
    rows = [(row["etiqueta"], f"{table}.{row['concepto']}", row["valor"]) for row in records(version, table)]
    note += " Lo no explicado es el resto contra la cifra publicada."
    return Table(title, columns, rows, totals=[0, -1], note=note, sheet=sheet)
