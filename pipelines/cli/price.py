"""`calce price`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from calce.core.messages import Message
from calce.pipelines.api.home import Home
from calce.pipelines.cli import shell, studies
from calce.pipelines.cli.shell import HomeOption, JsonOption, SchedulerOption, ThreadsOption, VerboseOption, helped

if TYPE_CHECKING:
    from calce.pipelines.api.home import Price

app = typer.Typer()

_LISTED = 40
_MONEY = ("prima_neta", "monto_constitutivo", "rmp", "rc_spt", "desembolso")
_RATES = {"tasa_ofrecida": ".2%", "retorno": ".2%", "tasa_maxima": ".4%"}


def _rate(text: Message) -> Any:
    return typer.Option(metavar="RATE", help=helped(text))


@app.command(help=helped(Message("cotizacion.ayuda")))
def price(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help=helped(Message("cotizacion.ayuda_carpeta")))],
    periodo: Annotated[str | None, typer.Argument(help=helped(Message("consola.estres_periodo")))] = None,
    rendimiento: Annotated[str | None, _rate(Message("cotizacion.ayuda_rendimiento"))] = None,
    retorno: Annotated[str | None, _rate(Message("cotizacion.ayuda_retorno"))] = None,
    gastos_prima: Annotated[str | None, _rate(Message("cotizacion.ayuda_gastos_prima"))] = None,
    gastos_reservas: Annotated[str | None, _rate(Message("cotizacion.ayuda_gastos_reservas"))] = None,
    otro_capital: Annotated[str | None, _rate(Message("cotizacion.ayuda_otro_capital"))] = None,
    impuestos: Annotated[str | None, _rate(Message("cotizacion.ayuda_impuestos"))] = None,
    recargo: Annotated[str | None, _rate(Message("cotizacion.ayuda_recargo"))] = None,
    reason: Annotated[str | None, typer.Option(help=helped(Message("consola.estres_reason")))] = None,
    home: HomeOption = None,
    threads: ThreadsOption = None,
    scheduler: SchedulerOption = None,
    verbose: VerboseOption = False,
    as_json: JsonOption = False,
) -> None:
    with shell.naming_flags(), shell.progress(verbose) as progress:
        study = Home(home).price(
            folder,
            periodo,
            rendimiento=rendimiento,
            retorno=retorno,
            gastos_prima=gastos_prima,
            gastos_reservas=gastos_reservas,
            otro_capital=otro_capital,
            impuestos=impuestos,
            recargo=recargo,
            reason=reason,
            threads=threads,
            scheduler=scheduler,
            progress=progress,
        )
    (_emit if as_json else _show)(study)
    studies.finish(study, as_json)


def _emit(study: "Price") -> None:
    for row in studies.plain(study.prospectos):
        shell.emit(studies.head(study) | row | {"nota_tecnica_oficial": False})
    shell.emit(studies.head(study) | {"resultados": study.resultados, "avisos": studies.warnings(study)})


def _show(study: "Price") -> None:
    rows, totals = studies.plain(study.prospectos.head(_LISTED)), study.resultados
    styles = dict.fromkeys(_MONEY, "z,.2f") | _RATES
    names = [name for name in styles if any(row[name] is not None for row in rows)]
    cells = [
        [label, *(None if row.get(name) is None else format(row[name], styles[name]) for name in names)]
        for label, row in [*((row["poliza"], row) for row in rows), ("total", totals)]
    ]
    title = Message("cotizacion.titulo", entidad=studies.entity(study), version=study.version, cierre=study.cierre)
    shell.show_table(["poliza", *names], cells, range(1, len(names) + 1), title)
    shell.say()
    if len(study.prospectos) > _LISTED:
        shell.say(Message("cotizacion.mas_prospectos", mostrados=_LISTED, todos=len(study.prospectos)))
    shell.say(Message("cotizacion.margen", antes=totals["margen_solvencia"], despues=totals["margen_tras_venta"]))
    shell.say(Message("cotizacion.no_oficial"))
