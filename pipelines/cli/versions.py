"""`calce history` and `calce diff`."""

import json
from typing import TYPE_CHECKING, Annotated, Any

import typer

from calce.core.errors import refusal
from calce.pipelines.cli import shell
from calce.pipelines.cli.naming import LastPeriodArgument, TipoOption, identity, number
from calce.pipelines.cli.shell import HomeOption, JsonOption

if TYPE_CHECKING:
    from calce.audit.diff import Changed, Difference, RowChange
    from calce.audit.standing import Standing
    from calce.store.register import Entry

app = typer.Typer()

_LISTED_ROWS = 20


@app.command()
def history(
    periodo: Annotated[str | None, typer.Argument(metavar="[PERIODO]", help="Only this period.")] = None,
    tipo: TipoOption = None,
    home: HomeOption = None,
    as_json: JsonOption = False,
) -> None:
    """List every version: who published it, when and why, its status and its signatures."""
    from calce.audit.lookup import find, parse, published
    from calce.audit.standing import standings
    from calce.store.home import Home

    place = Home.at(home)
    versions = published(place, tipo)
    if periodo is not None:
        wanted = parse(periodo)[0]
        versions = [version for version in versions if version.periodo == wanted] or [find(place, periodo, tipo)]
    states = standings(place, versions)
    if as_json:
        for state in states:
            shell.emit(_history_record(state))
        return
    headers = ["tipo", "periodo", "v", "status", "published (UTC)", "by", "signed", "reason"]
    shell.show_table(headers, map(_history_row, states), [2], versions[0].manifest.entidad)


@app.command()
def diff(
    first: LastPeriodArgument = None,
    second: Annotated[
        str | None,
        typer.Argument(
            metavar="[OTRO]", help="Without it, PERIODO is set against the version it replaced, or the close before."
        ),
    ] = None,
    table: Annotated[str | None, typer.Option(help="Compare this table's rows, in place of the feed's.")] = None,
    rows: Annotated[
        int | None, typer.Option(min=0, help=f"Rows to list of each table. Default: {_LISTED_ROWS}; all with --json.")
    ] = None,
    tipo: TipoOption = None,
    home: HomeOption = None,
    as_json: JsonOption = False,
) -> None:
    """Compare two versions or periods: figures, parameters, and the input rows that changed."""
    from calce.audit.diff import compare
    from calce.audit.lookup import find
    from calce.store.home import Home

    place = Home.at(home)
    before = after = find(place, first, tipo)
    if second is not None:
        after = find(place, second, tipo or before.tipo)
    else:
        link = after.manifest.replaces or after.manifest.prior
        if link is None or link.tipo != after.tipo:
            raise refusal(f"{after} is the first of its kind", cure="Name a second version to compare it with.")
        before = find(place, f"{link.periodo}v{link.version}", link.tipo)
    found = compare(before, after, _LISTED_ROWS if rows is None and not as_json else rows, table)
    if as_json:
        record = {"antes": identity(before), "despues": identity(after)} | _difference_record(found)
        print(json.dumps(record, default=_plain))
        return
    shell.say(f"{before} → {after}", "bold")
    _show_difference(found, [f"{side.periodo}v{side.number}" for side in (before, after)])


def signature_record(entry: "Entry") -> dict[str, object]:
    return {"rol": entry.role, "nombre": entry.name, "usuario": entry.user, "fecha": entry.at, "nota": entry.note}


def _history_record(state: "Standing") -> dict[str, object]:
    manifest = state.version.manifest
    return identity(state.version) | {
        "estado": state.status,
        "desactualizada": state.stale,
        "reglas": manifest.reglas,
        "fecha": manifest.created_at,
        "usuario": manifest.user,
        "motivo": manifest.reason,
        "reexpresion": manifest.restatement and not state.version.is_study,
        "anterior": manifest.prior and manifest.prior.model_dump(),
        "firmas": [signature_record(entry) for entry in state.signatures],
        "sha256": state.version.sha256,
    }


def _history_row(state: "Standing") -> list[object]:
    version, manifest = state.version, state.version.manifest
    restated = manifest.restatement and not version.is_study
    return [
        version.tipo,
        version.periodo,
        version.number,
        state.status,
        manifest.created_at[:16].replace("T", " "),
        manifest.user,
        ", ".join(f"{entry.name} ({entry.role})" for entry in state.signatures),
        f"restatement: {manifest.reason}" if restated else manifest.reason,
    ]


def _difference_record(found: "Difference") -> dict[str, object]:
    def pairs(changes: list["Changed"]) -> dict[str, object]:
        return {change.name: {"antes": change.before, "despues": change.after} for change in changes}

    return {
        "resultados": pairs(found.figures),
        "parametros": pairs(found.parameters),
        "origen": pairs(found.basis),
        "archivos": pairs(found.files),
        "lineas": found.lines,
        "tablas": {
            table.table: {
                "altas": table.added,
                "bajas": table.removed,
                "modificadas": table.changed,
                "filas": [{"clave": row.key, "antes": row.before, "despues": row.after} for row in table.rows],
            }
            for table in found.tables
        },
        "salidas": found.outputs,
    }


def _plain(value: Any) -> object:
    """Decimals become numbers, and dates text."""
    return float(value) if hasattr(value, "__float__") else str(value)


def _show_difference(found: "Difference", sides: list[str]) -> None:
    def money(value: float | None) -> str:
        return "" if value is None else number(value)

    figures = [
        (item.name, money(item.before), money(item.after), money(round((item.after or 0) - (item.before or 0), 6)))
        for item in found.figures
    ]
    if figures:
        shell.show_table(["concepto", *sides, "change"], figures, [1, 2, 3], "\nFigures")
    else:
        shell.say("\nNo figure changed.")
    for title, changes in (("Parameters", found.parameters), ("Built on", found.basis)):
        if changes:
            shell.show_table(["", *sides], [(item.name, item.before, item.after) for item in changes], [], f"\n{title}")
    shell.say("\nInput files" if found.files else "\nNo input file changed.", "bold" if found.files else None)
    for file in found.files:
        status = "added" if file.before is None else "removed" if file.after is None else "changed"
        shell.say("\n    ".join([f"{file.name} {status}", *found.lines.get(file.name, [])]))
    for table in found.tables:
        shell.say(
            f"\n{table.table}: {table.added:,} added, {table.removed:,} removed, {table.changed:,} changed", "bold"
        )
        lines = [_row_text(row) for row in table.rows]
        if hidden := table.added + table.removed + table.changed - len(lines):
            lines.append(f"… and {hidden:,} more; give --rows or --json")
        shell.say("\n".join(lines))
    if found.outputs:
        shell.say(f"\nPublished tables that differ (see one with --table): {', '.join(found.outputs)}")


def _row_text(row: "RowChange") -> str:
    def cells(values: dict[str, Any]) -> str:
        return ", ".join(f"{name} {value}" for name, value in values.items() if value is not None)

    if row.before is None or row.after is None:
        return f"{'+' if row.before is None else '-'} {cells(row.key | (row.before or row.after or {}))}"
    old, new = (
        {name: "(blank)" if cell is None else cell for name, cell in side.items()} for side in (row.before, row.after)
    )
    return f"~ {cells(row.key)}: " + ", ".join(f"{name} {old[name]} → {new[name]}" for name in new)
