"""`calce forecast`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from calce.core.messages import Message
from calce.pipelines.api.home import Home
from calce.pipelines.cli import shell
from calce.pipelines.cli.shell import HomeOption, JsonOption, SchedulerOption, ThreadsOption, VerboseOption, helped

if TYPE_CHECKING:
    from calce.pipelines.api.home import Forecast

app = typer.Typer()

_SHOWN = {"reservas_tecnicas": "reservas", "resultado_neto": "resultado", "capital_garantia": "capital"}


@app.command(help=helped(Message("pronostico.ayuda")))
def forecast(
    plan: Annotated[Path | None, typer.Argument(metavar="PLAN", help=helped(Message("pronostico.ayuda_plan")))] = None,
    periodo: Annotated[str | None, typer.Option(help=helped(Message("pronostico.ayuda_periodo")))] = None,
    reason: Annotated[str | None, typer.Option(help=helped(Message("consola.estres_reason")))] = None,
    home: HomeOption = None,
    threads: ThreadsOption = None,
    scheduler: SchedulerOption = None,
    verbose: VerboseOption = False,
    as_json: JsonOption = False,
) -> None:
    with shell.progress(verbose) as progress:
        study = Home(home).forecast(
            plan, periodo=periodo, reason=reason, threads=threads, scheduler=scheduler, progress=progress
        )
    (_emit if as_json else _show)(study)
    (shell.note if as_json else shell.say)(Message("consola.estres_informe", ruta=study.informe))
    shell.warn(study.avisos)


def _emit(study: "Forecast") -> None:
    head = {"tipo": study.tipo, "periodo": study.periodo, "version": study.version}
    head |= {"cumple": study.cumple, "cumple_con_reaccion": study.cumple_con_reaccion}
    warnings = [{"codigo": each.codigo, "texto": each.texto} for each in study.avisos]
    for name, years in study.resultados.items():
        for year, figures in years.items():
            shell.emit(head | {"escenario": name, "anio": year, "resultados": figures, "avisos": warnings})


def _show(study: "Forecast") -> None:
    entity = Message("consola.estres_sintetico", entidad=study.entidad) if study.sintetico else study.entidad
    title = Message("pronostico.titulo", entidad=entity, version=study.version, cierre=study.cierre)
    shown = _SHOWN | {study.requerimiento: "requerido", "margen_solvencia": "margen"}
    cells = [
        [
            "" if year else scenario,
            year,
            *(f"{figures[name] / 1e6:z,.1f}" if name in figures else "" for name in shown),
            f"{figures['capital_garantia'] / required:.2f}" if (required := figures[study.requerimiento]) else "",
        ]
        for scenario, years in study.resultados.items()
        for year, figures in years.items()
    ]
    shell.show_table(["escenario", "anio", *shown.values(), "cobertura"], cells, range(1, len(shown) + 3), title)
    shell.say()
    if study.cumple:
        shell.say(Message("pronostico.cumple"))
    else:
        shell.say(
            Message("pronostico.cumple_con_reaccion") if study.cumple_con_reaccion else Message("pronostico.no_cumple")
        )
