"""`calce history` and `calce diff`."""

import json
from typing import Annotated

import typer

from calce.core.messages import Message
from calce.pipelines.api.home import Home
from calce.pipelines.api.records.base import Row
from calce.pipelines.api.records.comparisons import Change, Comparison, RowChange
from calce.pipelines.api.records.versions import Published, Signature
from calce.pipelines.cli import shell
from calce.pipelines.cli.naming import LastPeriodArgument, TipoOption, number, role_name
from calce.pipelines.cli.shell import HomeOption, JsonOption, helped

app = typer.Typer()

_LISTED_ROWS = 20
_STATUS = {
    "current": Message("orden.estado_vigente"),
    "stale": Message("orden.estado_desactualizada"),
    "replaced": Message("orden.estado_sustituida"),
}
_HISTORY = (
    Message("orden.columna_estado"),
    Message("orden.columna_fecha"),
    Message("orden.columna_usuario"),
    Message("orden.columna_firmas"),
    Message("orden.columna_motivo"),
)


@app.command(help=helped(Message("ayuda.history")))
def history(
    periodo: Annotated[
        str | None, typer.Argument(metavar="[PERIODO]", help=helped(Message("ayuda.history_periodo")))
    ] = None,
    tipo: TipoOption = None,
    home: HomeOption = None,
    as_json: JsonOption = False,
) -> None:
    versions = Home(home).history(periodo, tipo=tipo)
    if as_json:
        for version in versions:
            shell.emit(version.json())
    else:
        shell.show_table(["tipo", "periodo", "v", *_HISTORY], map(_history_row, versions), [2], versions[0].entidad)
    shell.warn(versions.avisos)


@app.command(help=helped(Message("ayuda.diff")))
def diff(
    first: LastPeriodArgument = None,
    second: Annotated[str | None, typer.Argument(metavar="[OTRO]", help=helped(Message("ayuda.diff_otro")))] = None,
    table: Annotated[str | None, typer.Option(help=helped(Message("ayuda.diff_table")))] = None,
    rows: Annotated[
        int | None, typer.Option(min=0, help=helped(Message("ayuda.diff_rows", filas=_LISTED_ROWS)))
    ] = None,
    tipo: TipoOption = None,
    home: HomeOption = None,
    as_json: JsonOption = False,
) -> None:
    most = _LISTED_ROWS if rows is None and not as_json else rows
    found = Home(home).diff(first, second, table=table, rows=most, tipo=tipo)
    if as_json:
        print(json.dumps(found.json()))
    else:
        _show_comparison(found, listed=table is not None or rows is not None)


def _history_row(version: Published) -> list[object]:
    return [
        version.tipo,
        version.periodo,
        version.version,
        _STATUS[version.estado],
        version.fecha[:16].replace("T", " "),
        version.usuario,
        ", ".join(map(_signer, version.firmas)),
        Message("orden.reexpresion", motivo=version.motivo) if version.reexpresion else version.motivo,
    ]


def _signer(signature: Signature) -> str:
    key = Message("custodia.con_llave") if signature.certificado else Message("custodia.sin_llave")
    return f"{signature.nombre} ({role_name(signature.rol)}, {key})"


def _show_comparison(found: Comparison, listed: bool) -> None:
    """A series that only went on takes one line, unless its rows were asked for."""
    shell.say(found.title, "bold")
    sides = [found.antes.reference, found.despues.reference]
    if found.resultados:
        headers = [Message("orden.columna_clave"), *sides, Message("orden.columna_variacion")]
        figures = [(name, *_amounts(change)) for name, change in found.resultados.items()]
        shell.show_table(list(map(str, headers)), figures, [1, 2, 3], f"\n{Message('orden.titulo_cifras')}")
    else:
        shell.say(f"\n{Message('orden.cifras_iguales')}")
    for title, changes in (
        (Message("orden.titulo_parametros"), found.parametros),
        (Message("orden.titulo_origen"), found.origen),
    ):
        if changes:
            rows = [(name, change.antes, change.despues) for name, change in changes.items()]
            shell.show_table(["", *sides], rows, [], f"\n{title}")
    if found.archivos:
        shell.say(f"\n{Message('orden.titulo_archivos')}", "bold")
    else:
        shell.say(f"\n{Message('orden.archivos_iguales')}")
    for name, file in found.archivos.items():
        shell.say("\n    ".join([str(_file_status(name, file)), *found.lineas.get(name, [])]))
    for name, table in found.tablas.items():
        if table.extension and not listed:
            first, last = table.extension
            went_on = Message("orden.serie_extendida", tabla=name, n=table.altas, desde=first, hasta=last)
            shell.say(f"\n{went_on}", "bold")
            continue
        counts = Message(
            "orden.filas_cambiadas", tabla=name, altas=table.altas, bajas=table.bajas, cambios=table.modificadas
        )
        shell.say(f"\n{counts}", "bold")
        lines = [_row_text(row) for row in table.filas]
        if hidden := table.altas + table.bajas + table.modificadas - len(lines):
            lines.append(str(Message("orden.filas_omitidas", n=hidden)))
        shell.say("\n".join(lines))
    if found.salidas:
        shell.say(f"\n{Message('orden.salidas_distintas', tablas=found.salidas)}")


def _amounts(change: Change) -> list[str]:
    moved = round((change.despues or 0) - (change.antes or 0), 6)
    return ["" if value is None else number(value) for value in (change.antes, change.despues, moved)]


def _file_status(name: str, file: Change) -> Message:
    if file.antes is None:
        return Message("orden.archivo_agregado", archivo=name)
    if file.despues is None:
        return Message("orden.archivo_eliminado", archivo=name)
    return Message("orden.archivo_modificado", archivo=name)


def _row_text(row: RowChange) -> str:
    def cells(values: Row) -> str:
        return ", ".join(f"{name} {value}" for name, value in values.items() if value is not None)

    if row.antes is None or row.despues is None:
        return f"{'+' if row.antes is None else '-'} {cells(row.clave | (row.antes or row.despues or {}))}"
    old, new = (
        {name: Message("orden.celda_vacia") if cell is None else cell for name, cell in side.items()}
        for side in (row.antes, row.despues)
    )
    return f"~ {cells(row.clave)}: " + ", ".join(f"{name} {old[name]} → {new[name]}" for name in new)
