"""`calce explain` and `calce lineage`."""

from decimal import Decimal
from typing import TYPE_CHECKING, Annotated

import typer

from calce.core.errors import refusal
from calce.kinds import KINDS
from calce.pipelines.cli import shell
from calce.pipelines.cli.naming import (
    REST,
    LastPeriodArgument,
    TipoOption,
    branches,
    chosen,
    identity,
    number,
    period_and_name,
)
from calce.pipelines.cli.shell import HomeOption, JsonOption

if TYPE_CHECKING:
    from calce.audit.lineage import Source
    from calce.reports.model import Cell, Format, Table
    from calce.store.home import Home, Version

app = typer.Typer()

_GAP = 3  # between the columns of a table


@app.command()
def explain(
    periodo: LastPeriodArgument = None,
    concepto: Annotated[
        str | None, typer.Argument(metavar="[CONCEPTO]", help="A figure, such as cmg. Leave it out to list them.")
    ] = None,
    poliza: Annotated[str | None, typer.Option(metavar="ID", help="Show one policy's reserve, year by year.")] = None,
    empleado: Annotated[str | None, typer.Option(metavar="ID", help="Show one employee's obligation.")] = None,
    depth: Annotated[int, typer.Option(min=0, help="Levels of inputs to show.")] = 3,
    everything: Annotated[bool, typer.Option("--all", help="Show every level, back to the first close.")] = False,
    tipo: TipoOption = None,
    home: HomeOption = None,
    as_json: JsonOption = False,
) -> None:
    """Show where a figure comes from: its formula, its provision and its inputs."""
    periodo, concepto = period_and_name(periodo, concepto)
    if sum(asked is not None for asked in (concepto, poliza, empleado)) > 1:
        raise refusal("explain takes one of CONCEPTO, --poliza and --empleado")
    for person, own in ((poliza, "aseguradora"), (empleado, "patron")):
        if person is not None:
            if tipo not in (None, own):
                raise refusal(f"only a close of tipo {own} has that working", cure="Leave --tipo out.")
            _person(*chosen(home, periodo, own), person, as_json)
            return
    if concepto is None:
        _concepts(chosen(home, periodo, tipo)[1], as_json)
    else:
        _figure(*chosen(home, periodo, tipo), concepto, None if everything else depth, as_json)


@app.command()
def lineage(
    periodo: LastPeriodArgument = None,
    tabla: Annotated[
        str | None, typer.Argument(metavar="[TABLA]", help="A table, or table.column. Default: resultados.")
    ] = None,
    everything: Annotated[bool, typer.Option("--all", help="Go on through the tables of earlier closes.")] = False,
    tipo: TipoOption = None,
    home: HomeOption = None,
    as_json: JsonOption = False,
) -> None:
    """Show the tables, input files and earlier closes that a table rests on, with their hashes."""
    from calce.audit.lineage import lineage, settings_files
    from calce.audit.lookup import chain
    from calce.audit.results import results_table

    periodo, tabla = period_and_name(periodo, tabla)
    place, version = chosen(home, periodo, tipo)
    lines, closes = lineage(place, version, tabla or results_table(version), everything), chain(place, version)[::-1]
    if as_json:
        for line in lines:
            shell.emit(_source_record(line.node) | {"nivel": line.level})
        for source in settings_files(version):
            shell.emit(_source_record(source) | {"nivel": 1})
        for close in closes:
            shell.emit(identity(close) | {"clase": "cierre", "nombre": str(close), "sha256": close.sha256})
        return
    tree = [branches(line)[0] + _source_text(line.node, version) + REST[line.rest] for line in lines]
    shell.say(version, "bold")
    shell.say("\n".join(tree))
    shell.say("\nSettings, for every table", "bold")
    shell.say("\n".join(_source_text(source, version) for source in settings_files(version)))
    shell.say(f"calce {version.manifest.package_version}, with its built-in rules  {version.manifest.code_sha256[:12]}")
    shell.say("\nChain of closes, by the hash of each manifest", "bold")
    shell.say("\n".join(f"{close}  {close.sha256}" for close in closes))


def _concepts(version: "Version", as_json: bool) -> None:
    from calce.audit.figures import headline

    rows = [(figure.name, figure.value, figure.label) for figure in headline(version, KINDS[version.tipo].breakdown())]
    if as_json:
        for name, value, label in rows:
            shell.emit(identity(version) | {"concepto": name, "valor": value, "etiqueta": label})
        return
    shown = [(name, number(value), label) for name, value, label in rows]
    shell.show_table(["concepto", "valor", "etiqueta"], shown, [1], str(version))
    shell.note("Name one to see its formula. Any input that it mentions can be named in turn.")


def _figure(home: "Home", version: "Version", name: str, depth: int | None, as_json: bool) -> None:
    from rich.text import Text

    from calce.audit.figures import explain

    lines = explain(home, version, name, depth, KINDS[version.tipo].breakdown())
    if as_json:
        for line in lines:
            figure = line.node
            record = {"concepto": figure.name, "valor": figure.value, "formula": figure.formula}
            record |= {"fundamento": figure.source, "nivel": line.level, "resto": line.rest}
            shell.emit(identity(figure.version) | record)
        return
    console, cited = shell.console(), {-1: ""}
    shell.say(version, "bold")
    for line, following in zip(lines, [*lines[1:], None], strict=True):
        figure, (twig, stem) = line.node, branches(line)
        stem += "│  " if following and following.level > line.level else "   "
        elsewhere = "" if figure.version == version else f"  [{figure.version}]"
        read = f"  ← {figure.source}" if figure.source and figure.formula is None else ""
        text = Text.assemble((twig, "dim"), (shell.printable(figure.name), "bold"), f" = {number(figure.value)}")
        text.append(shell.printable(elsewhere + read + REST[line.rest]), "dim")
        if figure.formula is not None and line.rest != "shown":
            text.append(f"\n{stem}", "dim").append(shell.printable(f"= {figure.formula}"), "cyan")
            # A provision is not repeated down a branch.
            if figure.source not in ("", cited[line.level - 1]):
                text.append(shell.printable(f"\n{stem}{figure.source}"), "dim")
        cited[line.level] = figure.source
        console.print(text, soft_wrap=True)
    if any(line.rest == "deeper" for line in lines):
        shell.note("… has more inputs: name that figure, or give --depth or --all.")


def _person(home: "Home", version: "Version", identifier: str, as_json: bool) -> None:
    statement = KINDS[version.tipo].working(home, version, identifier)
    if as_json:
        record = identity(version) | {fact.label: _plain(fact.value, fact.format) for fact in statement.facts}
        for table in statement.tables:
            record[table.title] = [
                {column.label: _plain(cell, column.format) for column, cell in zip(table.columns, row, strict=True)}
                for place, row in enumerate(table.rows)
                if not table.is_heading(place)
            ]
        shell.emit(record)
        return
    facts = [(fact.label, _text(fact.value, fact.format)) for fact in statement.facts]
    shell.show_table(["dato", "valor"], facts, [1], statement.title)
    for table in statement.tables:
        if table.rows:
            _show(table)
    shell.say("\n" + "\n".join(statement.notes), "dim")


def _show(table: "Table") -> None:
    """A table too wide for the terminal comes in parts, each led by its first column, so that no figure is split."""
    from calce.reports.formats import is_numeric

    columns = [
        [column.label, *(_text(row[place], column.format) if place < len(row) else "" for row in table.rows)]
        for place, column in enumerate(table.columns)
    ]
    widths, room = [max(map(len, column)) + _GAP for column in columns], shell.console().width + _GAP
    parts = [[0]]
    for place in range(1, len(columns)):
        if len(parts[-1]) > 1 and sum(widths[shown] for shown in [*parts[-1], place]) > room:
            parts.append([0])
        parts[-1].append(place)
    for part in parts:
        header, *rows = zip(*(columns[place] for place in part), strict=True)
        right = [index for index, place in enumerate(part) if is_numeric(table.columns[place].format)]
        shell.show_table(header, rows, right, f"\n{table.title}")
    if table.note:
        shell.say(table.note, "dim")


def _text(cell: "Cell", style: "Format") -> str:
    from datetime import date

    from calce.reports.formats import written

    return f"{cell:%Y-%m-%d}" if isinstance(cell, date) and cell == cell else written(cell, style)


def _plain(cell: "Cell", style: "Format") -> object:
    from calce.reports.formats import resolved

    value = cell if isinstance(cell, bool) else resolved(cell, style)[0]
    if hasattr(value, "item"):  # a NumPy scalar
        return value.item()  # type: ignore[union-attr]
    return float(value) if isinstance(value, Decimal) else value


def _source_record(source: "Source") -> dict[str, object]:
    manifest = source.version.manifest
    record = identity(source.version) | {"nombre": source.name, "sha256": source.sha256}
    if source.file:
        return record | {"clase": "archivo"}
    table = manifest.tables[source.name]
    step = manifest.steps.get(table.step)
    record |= {"clase": "tabla", "columna": source.column, "filas": table.rows, "paso": table.step}
    return record | {"data_version": step and step.data_version}


def _source_text(source: "Source", version: "Version") -> str:
    name = ".".join(filter(None, [source.name, source.column]))
    parts = [name, "" if source.version == version else f"[{source.version}]"]
    if not source.file:
        table = source.version.manifest.tables[source.name]
        parts.append(f"{table.rows:,} row{'s' * (table.rows != 1)}{table.step and ', step '}{table.step}")
    return "  ".join(filter(None, [*parts, source.sha256[:12]]))
