"""`calce explain` and `calce lineage`."""

from collections.abc import Sequence
from datetime import date
from typing import Annotated, cast

import typer
from rich.text import Text

from calce.core.messages import Message
from calce.pipelines.api.home import Home
from calce.pipelines.api.records.base import VersionId
from calce.pipelines.api.records.explanations import Figure, Lineage, Result, Source, Working
from calce.pipelines.cli import shell
from calce.pipelines.cli.extraction import show_origins
from calce.pipelines.cli.naming import LastPeriodArgument, TipoOption, branches, number, rest
from calce.pipelines.cli.shell import HomeOption, JsonOption, helped
from calce.reports.formats import is_numeric, written
from calce.reports.model import Cell, Format, Table

app = typer.Typer()

_GAP = 3  # between the columns of a table


@app.command(help=helped(Message("ayuda.explain")))
def explain(
    periodo: LastPeriodArgument = None,
    concepto: Annotated[
        str | None, typer.Argument(metavar="[CONCEPTO]", help=helped(Message("ayuda.explain_concepto")))
    ] = None,
    poliza: Annotated[str | None, typer.Option(metavar="ID", help=helped(Message("ayuda.explain_poliza")))] = None,
    empleado: Annotated[str | None, typer.Option(metavar="ID", help=helped(Message("ayuda.explain_empleado")))] = None,
    depth: Annotated[int, typer.Option(min=0, help=helped(Message("ayuda.explain_depth")))] = 3,
    everything: Annotated[bool, typer.Option("--all", help=helped(Message("ayuda.explain_all")))] = False,
    tipo: TipoOption = None,
    home: HomeOption = None,
    as_json: JsonOption = False,
) -> None:
    found = Home(home).explain(
        periodo, concepto, poliza=poliza, empleado=empleado, depth=depth, all=everything, tipo=tipo
    )
    shell.warn(found.avisos)
    if as_json:
        for record in [found] if isinstance(found, Working) else found.items:
            shell.emit(record.json())
    elif isinstance(found, Working):
        _show_working(found)
    elif isinstance(found[0], Result):
        _show_results(cast("Sequence[Result]", found))
    else:
        _show_tree(cast("Sequence[Figure]", found))


@app.command(help=helped(Message("ayuda.lineage")))
def lineage(
    periodo: LastPeriodArgument = None,
    tabla: Annotated[str | None, typer.Argument(metavar="[TABLA]", help=helped(Message("ayuda.lineage_tabla")))] = None,
    everything: Annotated[bool, typer.Option("--all", help=helped(Message("ayuda.lineage_all")))] = False,
    tipo: TipoOption = None,
    home: HomeOption = None,
    as_json: JsonOption = False,
) -> None:
    sources = Home(home).lineage(periodo, tabla, all=everything, tipo=tipo)
    shell.warn(sources.avisos)
    if as_json:
        for source in sources:
            shell.emit(source.json())
    else:
        _show_lineage(sources)


def _show_results(results: Sequence[Result]) -> None:
    headers = [Message("orden.columna_concepto"), Message("orden.columna_clave"), Message("orden.columna_valor")]
    rows = [(result.etiqueta, result.concepto, number(result.valor)) for result in results]
    shell.show_table(headers, rows, [2], results[0].name)
    shell.note(Message("orden.elija_una_cifra"))


def _show_tree(lines: Sequence[Figure]) -> None:
    console, cited, version = shell.console(), {-1: ""}, lines[0].id
    shell.say(version.name, "bold")
    for figure, following in zip(lines, [*lines[1:], None], strict=True):
        twig, stem = branches(figure.last)
        stem += "│  " if following and following.nivel > figure.nivel else "   "
        elsewhere = "" if figure.id == version else f"  [{figure.name}]"
        read = f"  ← {figure.fundamento}" if figure.fundamento and figure.formula is None else ""
        text = Text.assemble((twig, "dim"), (shell.printable(figure.concepto), "bold"), f" = {number(figure.valor)}")
        text.append(shell.printable(elsewhere + read + rest(figure.resto)), "dim")
        if figure.formula is not None and figure.resto != "shown":
            text.append(f"\n{stem}", "dim").append(shell.printable(f"= {figure.formula}"), "cyan")
            # A provision is not repeated down a branch.
            if figure.fundamento not in ("", cited[figure.nivel - 1]):
                text.append(shell.printable(f"\n{stem}{figure.fundamento}"), "dim")
        cited[figure.nivel] = figure.fundamento
        console.print(text, soft_wrap=True)
    if any(figure.resto == "deeper" for figure in lines):
        shell.note(Message("orden.hay_mas_insumos"))


def _show_working(working: Working) -> None:
    statement = working.statement
    facts = [(fact.label, _text(fact.value, fact.format)) for fact in statement.facts]
    shell.show_table([Message("orden.columna_dato"), Message("orden.columna_valor")], facts, [1], statement.title)
    for table in statement.tables:
        if table.rows:
            _show(table)
    shell.say("\n" + "\n".join(map(str, statement.notes)), "dim")


def _show(table: Table) -> None:
    """A table too wide for the terminal comes in parts, each led by its first column, so that no figure is split."""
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


def _text(cell: Cell, style: Format) -> str:
    return f"{cell:%Y-%m-%d}" if isinstance(cell, date) and cell == cell else written(cell, style)


def _show_lineage(sources: Lineage) -> None:
    version = sources[0].id
    shell.say(version.name, "bold")
    tree = [
        branches(source.last)[0] + _source_text(source, version) + rest(source.resto)
        for source in sources
        if source.last is not None
    ]
    shell.say("\n".join(tree))
    shell.say(f"\n{Message('orden.titulo_configuracion')}", "bold")
    settings = [source for source in sources if source.clase == "archivo" and source.last is None]
    shell.say("\n".join(_source_text(source, version) for source in settings))
    shell.say(f"{Message('orden.calce_y_sus_reglas', version=sources.calce)}  {sources.codigo[:12]}")
    show_origins(sources)
    shell.say(f"\n{Message('orden.titulo_cadena')}", "bold")
    shell.say("\n".join(f"{source.nombre}  {source.sha256}" for source in sources if source.clase == "cierre"))


def _source_text(source: Source, version: VersionId) -> str:
    parts = [
        ".".join(filter(None, [source.nombre, source.columna])),
        "" if source.id == version else f"[{source.name}]",
    ]
    if source.clase == "tabla":
        rows = Message("orden.filas", n=source.filas)
        parts.append(str(Message("orden.filas_y_paso", filas=rows, paso=source.paso) if source.paso else rows))
    return "  ".join(filter(None, [*parts, source.sha256[:12]]))
