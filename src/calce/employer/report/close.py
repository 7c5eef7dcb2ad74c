"""An employer's report, as a consultant hands it to a client."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from math import ceil

import numpy as np

from calce.employer.feed.report_terms import Part
from calce.employer.report import (
    assumptions,
    caveats,
    conversion,
    disclosure,
    method,
    next_year,
    plan_words,
    rate_tables,
    staff,
    summary,
    valuation,
)
from calce.employer.report.handover import letterhead
from calce.employer.report.published_close import Close
from calce.reports import controls
from calce.reports.formats import long_date
from calce.reports.model import Block, Content, Section, Sheet, Table
from calce.reports.tables import published, results_table
from calce.store.home import Home, Version

Blocks = Callable[[Close], Iterable[Block]]

_WIDEST = 7
_BODY: dict[Part, tuple[str, Blocks]] = {
    "resumen": ("Resumen", summary.blocks),
    "planes": ("Planes valuados", plan_words.blocks),
    "personal": ("Personal", staff.blocks),
    "hipotesis": ("Hipótesis", assumptions.blocks),
    "revelacion": ("Nota de revelación", disclosure.blocks),
    "siguiente": ("Costo del año siguiente", next_year.blocks),
    "asientos": ("Asientos contables", lambda close: [disclosure.journal(close)]),
    "valuacion": ("Valuación", lambda close: [valuation.by_benefit(close)]),
    "financiamiento": ("Financiamiento", valuation.funding),
}
_ANNEXES: dict[Part, tuple[str, Blocks]] = {
    "metodo": ("Método de cálculo", method.blocks),
    "tablas": ("Tablas de hipótesis", rate_tables.blocks),
    "salvedades": ("Salvedades y controles", caveats.blocks),
    "trazabilidad": ("Trazabilidad", lambda close: controls.provenance(close.version)),
}
_SHEETS: tuple[tuple[Part, str, str], ...] = (
    ("valuacion", "valuacion_empleado", "Valuación por empleado"),
    ("valuacion", "valuacion_beneficio", "Valuación por beneficio"),
    ("revelacion", "subsidiarias", "Cuadros por subsidiaria"),
    ("valuacion", "pagos_esperados", "Pagos por año y causa"),
    ("valuacion", "servicio_futuro", "Servicio futuro"),
    ("asientos", "asientos", "Asientos por plan"),
    ("financiamiento", "amortizacion_deficit", "Amortización del déficit"),
)


def content(_: Home, version: Version) -> Content:
    close = Close(version)
    sections = {
        part: Section(title, [piece for block in made(close) for piece in _fitted(close, block)])
        for part, (title, made) in _BODY.items()
        if close.shows(part)
    }
    studies = [each for each in conversion.sections(version) if close.shows(_study(each.title))]
    annexes = [Section(title, list(made(close)), True) for part, (title, made) in _ANNEXES.items() if close.shows(part)]
    facts = (
        ("Preparado para", close.terms.destinatario),
        ("Norma", close.standard.title),
        ("Fecha de valuación", long_date(close.settings.measured_on)),
        ("Moneda", "Pesos mexicanos"),
    )
    return Content(
        title="Valuación actuarial · Beneficios a los empleados",
        against=close.opening_label,
        headline=summary.headline(close),
        sections=[*sections.values(), *studies, *annexes],
        sheets=[
            _reworded(close, sheet) for sheet in _sheets(close, [part for part in sections if sections[part].blocks])
        ],
        handover=letterhead(close, facts),
    )


def _fitted(close: Close, block: Block) -> Iterator[Block]:
    """A table with a column for each of many plans goes in parts, each as wide as a page."""
    names = {*close.names.values(), *close.subsidiaries.values()}
    if not isinstance(block, Table) or len(block.columns) <= _WIDEST + 1 or block.columns[1].label not in names:
        yield block
        return
    parts = np.array_split(np.arange(1, len(block.columns)), ceil((len(block.columns) - 1) / _WIDEST))
    for number, places in enumerate(parts, 1):
        yield replace(
            block,
            title=f"{block.title} ({number} de {len(parts)})",
            columns=[block.columns[place] for place in (0, *places)],
            rows=[[row[place] for place in (0, *places)] for row in block.rows],
            sheet=block.sheet and f"{block.sheet} {number}",
        )


def _study(name: str) -> Part:
    """The part that a section or a table of the two studies belongs to."""
    return "reemplazo" if "reemplazo" in name else "conversion"


def _sheets(close: Close, shown: Iterable[Part]) -> Iterator[Sheet]:
    version, earlier = close.version, close.comparable
    results = results_table(version, earlier.version if earlier else None)
    rows = [(close.worded(str(label)), *rest) for label, *rest in results.rows]
    yield Sheet(results.title, "resultados", len(rows), lambda: replace(results, rows=rows))
    yield from (
        published(version, table, title) for part, table, title in _SHEETS if part in shown and version.has(table)
    )
    yield from (sheet for sheet in conversion.sheets(version) if close.shows(_study(sheet.source)))


def _reworded(close: Close, sheet: Sheet) -> Sheet:
    def load() -> Table:
        table = sheet.load()
        return replace(table, columns=[replace(each, label=close.worded(each.label)) for each in table.columns])

    return replace(sheet, load=load)
