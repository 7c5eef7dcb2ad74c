"""`calce stress`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.pipelines.api.home import Home
from calce.pipelines.cli import shell
from calce.pipelines.cli.shell import HomeOption, JsonOption, SchedulerOption, ThreadsOption, VerboseOption, helped

if TYPE_CHECKING:
    from calce.pipelines.api.home import Stress

app = typer.Typer()

_FLAGS = {"compras": "compra", "ventas": "venta", "parametros": "parametro"}
_SHOWN = {
    "base_inversion": "reservas",
    "requerimiento_descalce": "descalce",
    "capital_requerido": "requerido",
    "capital_garantia": "capital",
    "margen_solvencia": "margen",
}
_UNFOUND = {"ya_agotado": Message("consola.estres_ya_agotado"), "no_se_agota": Message("consola.estres_no_se_agota")}


def _shock(text: Message, metavar: str = "CHANGE") -> Any:
    return typer.Option(
        metavar=metavar, help=helped(text), rich_help_panel=helped(Message("consola.estres_panel_choques"))
    )


def _search(text: Message, *names: str, metavar: str | None = None) -> Any:
    return typer.Option(
        *names, metavar=metavar, help=helped(text), rich_help_panel=helped(Message("consola.estres_panel_busquedas"))
    )


@app.command(help=helped(Message("consola.estres")))
def stress(
    periodo: Annotated[str | None, typer.Argument(help=helped(Message("consola.estres_periodo")))] = None,
    escenarios: Annotated[
        Path | None, typer.Option(metavar="FILE", help=helped(Message("consola.estres_escenarios")))
    ] = None,
    mortalidad: Annotated[str | None, _shock(Message("consola.estres_mortalidad"))] = None,
    mejora: Annotated[str | None, _shock(Message("consola.estres_mejora"))] = None,
    tasa_tecnica: Annotated[str | None, _shock(Message("consola.estres_tasa_tecnica"))] = None,
    tasa_mercado: Annotated[str | None, _shock(Message("consola.estres_tasa_mercado"))] = None,
    tasa_reinversion: Annotated[str | None, _shock(Message("consola.estres_tasa_reinversion"))] = None,
    inflacion: Annotated[str | None, _shock(Message("consola.estres_inflacion"))] = None,
    degradacion: Annotated[int | None, _shock(Message("consola.estres_degradacion"), "N")] = None,
    compra: Annotated[list[str] | None, _shock(Message("consola.estres_compra"), "NAME=PESOS")] = None,
    venta: Annotated[list[str] | None, _shock(Message("consola.estres_venta"), "NAME=PESOS")] = None,
    pago: Annotated[str | None, _shock(Message("consola.estres_pago"), "SOURCE")] = None,
    reglas: Annotated[str | None, _shock(Message("consola.estres_reglas"), "NAME")] = None,
    parametro: Annotated[list[str] | None, _shock(Message("consola.estres_parametro"), "NAME=VALUE")] = None,
    inverso: Annotated[list[str] | None, _search(Message("consola.estres_inverso"), metavar="FACTOR")] = None,
    compra_minima: Annotated[bool, _search(Message("consola.estres_compra_minima"), "--compra-minima")] = False,
    instrumentos: Annotated[Path | None, _search(Message("consola.estres_instrumentos"), metavar="FILE")] = None,
    ponderadores: Annotated[Path | None, _search(Message("consola.estres_ponderadores"), metavar="FILE")] = None,
    reason: Annotated[str | None, typer.Option(help=helped(Message("consola.estres_reason")))] = None,
    home: HomeOption = None,
    threads: ThreadsOption = None,
    scheduler: SchedulerOption = None,
    verbose: VerboseOption = False,
    as_json: JsonOption = False,
) -> None:
    with shell.naming_flags(_FLAGS), shell.progress(verbose) as progress:
        study = Home(home).stress(
            periodo,
            escenarios=escenarios,
            mortalidad=mortalidad,
            mejora=mejora,
            tasa_tecnica=tasa_tecnica,
            tasa_mercado=tasa_mercado,
            tasa_reinversion=tasa_reinversion,
            inflacion=inflacion,
            degradacion=degradacion,
            compras=_pairs("compras", compra),
            ventas=_pairs("ventas", venta),
            pago=pago,
            reglas=reglas,
            parametros=_pairs("parametros", parametro),
            inverso=inverso,
            compra_minima=compra_minima,
            instrumentos=instrumentos,
            ponderadores=ponderadores,
            reason=reason,
            threads=threads,
            scheduler=scheduler,
            progress=progress,
        )
    (_emit if as_json else _show)(study)
    (shell.note if as_json else shell.say)(Message("consola.estres_informe", ruta=study.informe))
    shell.warn(study.avisos)


def _pairs(argument: str, texts: Sequence[str] | None) -> dict[str, str] | None:
    pairs: dict[str, str] = {}
    for text in texts or ():
        name, _, value = text.rpartition("=")
        if not name or name in pairs:
            raise refusal(Message("consola.estres_par_mal_escrito"), column=argument, value=text)
        pairs[name] = value
    return pairs or None


def _emit(study: "Stress") -> None:
    head = {"tipo": study.tipo, "periodo": study.periodo, "version": study.version}
    warnings = [{"codigo": each.codigo, "texto": each.texto} for each in study.avisos]
    for row in study.escenarios.to_dict("records"):
        own = {key: row[key] for key in ("escenario", "descripcion", "reglas")}
        shell.emit(head | own | {"resultados": study.resultados[row["escenario"]], "avisos": warnings})
    for row in study.inverso.to_dict("records"):
        shock = None if row["estado"] in _UNFOUND else row["choque"]
        shell.emit(head | {"inverso": row["factor"], "estado": row["estado"], "choque": shock})
    if not study.compra.empty:
        shell.emit(head | {"compra_minima": study.compra_minima})


def _show(study: "Stress") -> None:
    scenarios = study.escenarios.to_dict("records")
    entity = Message("consola.estres_sintetico", entidad=study.entidad) if study.sintetico else study.entidad
    title = Message("consola.estres_titulo", entidad=entity, version=study.version, cierre=study.cierre)
    cells = [[row["escenario"], *(f"{row[name]:z,.0f}" for name in _SHOWN)] for row in scenarios]
    shell.show_table(["escenario", *_SHOWN.values()], cells, range(1, len(_SHOWN) + 1), title)
    shell.say()
    for row in scenarios[1:]:
        change = row["margen_solvencia"] - scenarios[0]["margen_solvencia"]
        name = f"{row['escenario']} ({row['descripcion']})"
        shell.say(Message("consola.estres_cambio_de_margen", escenario=name, cambio=change))
    for row in study.inverso.to_dict("records"):
        if row["estado"] in _UNFOUND:
            shell.say(f"inverso_{row['factor']}: {_UNFOUND[row['estado']]}")
    if study.compra_minima:
        shell.say()
        bought = [(name, f"{amount:,.2f}") for name, amount in study.compra_minima.items()]
        shell.show_table(["instrumento", "monto"], bought, [1], Message("consola.estres_compra_hallada"))
