"""Where a figure, a person's reserve or a table comes from."""

from dataclasses import replace
from decimal import Decimal

from calce.audit import figures, lineage
from calce.audit.lookup import chain
from calce.audit.results import results_table
from calce.core.errors import refusal
from calce.core.messages import Message
from calce.kinds import KINDS, with_months
from calce.pipelines.api.records.base import Listing
from calce.pipelines.api.records.explanations import Figure, Lineage, Origin, Result, Source, Working
from calce.pipelines.api.versions import chosen, identity
from calce.reports.formats import resolved
from calce.reports.model import Cell, Format
from calce.store.home import Home
from calce.store.manifest import Extraction


def explain(
    home: Home,
    periodo: str | None,
    concepto: str | None,
    people: dict[str, str | None],
    depth: int | None,
    tipo: str | None,
) -> Listing[Result] | Listing[Figure] | Working:
    """`people` has the identifier that was given, if any, for each kind's `person`."""
    periodo, concepto = _period_and_name(periodo, concepto)
    if sum(asked is not None for asked in (concepto, *people.values())) > 1:
        raise refusal(Message("orden.explicar_una_cosa"))
    for kind in KINDS.values():
        if (person := people.get(kind.person or "")) is not None:
            if tipo not in (None, *with_months(kind.tipo)):
                raise refusal(Message("orden.desarrollo_de_otro_tipo", tipo=kind.tipo))
            return _working(home, periodo, tipo or kind.tipo, person)
    version, warnings = chosen(home, periodo, tipo)
    breakdown = KINDS[version.tipo].breakdown()
    if concepto is None:
        return Listing([Result(*identity(version), *row) for row in figures.headline(version, breakdown)], warnings)
    tree = [
        Figure(
            *identity(line.node.version),
            concepto=line.node.name,
            valor=line.node.value,
            formula=None if line.node.formula is None else str(line.node.formula),
            fundamento=str(line.node.source or ""),
            nivel=line.level,
            resto=line.rest,
            last=line.last,
        )
        for line in figures.explain(home, version, concepto, depth, breakdown)
    ]
    return Listing(tree, warnings)


def sources(home: Home, periodo: str | None, tabla: str | None, earlier: bool, tipo: str | None) -> Lineage:
    """The tree, then the files of settings, then the chain of closes, newest first."""
    periodo, tabla = _period_and_name(periodo, tabla)
    version, warnings = chosen(home, periodo, tipo)
    tree = [
        replace(_source(line.node), nivel=line.level, resto=line.rest, last=line.last)
        for line in lineage.lineage(home, version, tabla or results_table(version), earlier)
    ]
    settings = [replace(_source(file), nivel=1) for file in lineage.settings_files(version)]
    closes = [Source(*identity(close), str(close), close.sha256, "cierre") for close in reversed(chain(home, version))]
    manifest = version.manifest
    return Lineage([*tree, *settings, *closes], warnings, calce=manifest.package_version, codigo=manifest.code_sha256)


def _period_and_name(first: str | None, second: str | None) -> tuple[str | None, str | None]:
    """The period may be left out before a name: periods start with a digit, and names never do."""
    return (None, first) if first and second is None and not first[0].isdigit() else (first, second)


def _working(home: Home, periodo: str | None, tipo: str, identifier: str) -> Working:
    version, warnings = chosen(home, periodo, tipo)
    statement = KINDS[tipo].working(home, version, identifier)
    tables = {
        table.title: [
            {column.label: _plain(cell, column.format) for column, cell in zip(table.columns, row, strict=True)}
            for place, row in enumerate(table.rows)
            if not table.is_heading(place)
        ]
        for table in statement.tables
    }
    facts = {fact.label: _plain(fact.value, fact.format) for fact in statement.facts}
    return Working(*identity(version), facts, tables, warnings, statement)


def _plain(cell: Cell, style: Format) -> object:
    value = cell if isinstance(cell, bool) else resolved(cell, style)[0]
    if hasattr(value, "item"):  # a NumPy scalar
        return value.item()  # type: ignore[union-attr]
    return float(value) if isinstance(value, Decimal) else value


def _origin(extraction: Extraction | None, file: str) -> Origin | None:
    written = extraction.archivos.get(file) if extraction else None
    if extraction is None or written is None or written.consulta is None:
        return None
    return Origin(written.consulta, written.filas, written.segundos, **extraction.model_dump(exclude={"archivos"}))


def _source(source: lineage.Source) -> Source:
    head, manifest = (*identity(source.version), source.name, source.sha256), source.version.manifest
    if source.file:
        return Source(*head, "archivo", extraccion=_origin(manifest.extraction, source.file))
    table = manifest.tables[source.name]
    step = manifest.steps.get(table.step)
    return Source(*head, "tabla", source.column, table.rows, table.step, step.data_version if step else None)
