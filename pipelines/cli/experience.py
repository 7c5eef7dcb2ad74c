"""`calce experience`."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from calce.core.messages import Message
from calce.pipelines.api.home import Home
from calce.pipelines.cli import shell, studies
from calce.pipelines.cli.naming import TipoOption
from calce.pipelines.cli.shell import HomeOption, JsonOption, SchedulerOption, ThreadsOption, VerboseOption, helped

if TYPE_CHECKING:
    from calce.pipelines.api.home import Experience

app = typer.Typer()

_RATIO = {"reales": ",.0f", "esperadas": ",.1f", "razon": ".3f", "inferior": ".3f", "superior": ".3f"}
_RISES = dict.fromkeys(("supuesto", "real", "inferior", "superior"), ".2%")


def _option(text: Message, metavar: str) -> Any:
    return typer.Option(metavar=metavar, help=helped(text))


@app.command(help=helped(Message("experiencia.ayuda")))
def experience(
    periodo: Annotated[str | None, typer.Argument(help=helped(Message("experiencia.ayuda_periodo")))] = None,
    desde: Annotated[str | None, _option(Message("experiencia.ayuda_desde"), "DATE")] = None,
    hasta: Annotated[str | None, _option(Message("experiencia.ayuda_hasta"), "DATE")] = None,
    plan: Annotated[str | None, _option(Message("experiencia.ayuda_plan"), "NAME")] = None,
    out: Annotated[Path | None, _option(Message("experiencia.ayuda_out"), "FOLDER")] = None,
    tipo: TipoOption = None,
    reason: Annotated[str | None, typer.Option(help=helped(Message("consola.estres_reason")))] = None,
    home: HomeOption = None,
    threads: ThreadsOption = None,
    scheduler: SchedulerOption = None,
    verbose: VerboseOption = False,
    as_json: JsonOption = False,
) -> None:
    with shell.naming_flags(), shell.progress(verbose) as progress:
        study = Home(home).experience(
            periodo,
            desde=desde,
            hasta=hasta,
            plan=plan,
            out=out,
            tipo=tipo,
            reason=reason,
            threads=threads,
            scheduler=scheduler,
            progress=progress,
        )
    if as_json:
        names = ("desde", "hasta", "reales", "esperadas", "razon", "intervalo", "resultados", "tablas")
        own = {name: getattr(study, name) for name in names}
        shell.emit(studies.head(study) | own | {"avisos": studies.warnings(study)})
    else:
        (_show_deaths if study.salarios is None else _show_exits)(study)
        shell.say(Message("experiencia.tablas_en", ruta=study.tablas))
    studies.finish(study, as_json)


def _show(label: str, rows: Mapping[str, Mapping[str, Any]], styles: Mapping[str, str], title: Message | None) -> None:
    cells = [
        [name, *(None if row[key] is None else format(row[key], style) for key, style in styles.items())]
        for name, row in rows.items()
    ]
    shell.show_table([label, *styles], cells, range(1, len(styles) + 1), title)
    shell.say()


def _title(study: "Experience") -> Message:
    entity = studies.entity(study)
    return Message("experiencia.titulo", entidad=entity, version=study.version, desde=study.desde, hasta=study.hasta)


def _show_deaths(study: "Experience") -> None:
    groups, found = studies.plain(study.resumen), study.resultados
    rows = {row["grupo"]: row for cut in ("tabla", "total") for row in groups if row["corte"] == cut}
    _show("tabla", rows, _RATIO | {"razon_monto": ".3f"}, _title(study))
    if pending := found["no_reportadas"]:
        ratio, low, high = (found[f"{name}_completa"] for name in ("razon", "inferior", "superior"))
        shell.say(Message("experiencia.con_no_reportadas", muertes=pending, razon=ratio, desde=low, hasta=high))
    shell.say(Message("experiencia.efecto_reserva", monto=found["efecto_reserva"]))


def _show_exits(study: "Experience") -> None:
    assert study.salarios is not None
    rows = {row["causa"]: row for row in studies.plain(study.resumen) if row["corte"] == "total"}
    _show("causa", rows, _RATIO, _title(study))
    if rises := {str(row["hasta"]): row for row in studies.plain(study.salarios) if row["grupo"] == "total"}:
        _show("salario", rises, _RISES, None)
    shell.say(Message("experiencia.efecto_obligacion", monto=study.resultados["efecto_obp"]))
