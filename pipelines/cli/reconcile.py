"""`calce reconcile`."""

from pathlib import Path
from typing import Annotated

import typer

from calce.core.messages import Message
from calce.pipelines.api.home import Home
from calce.pipelines.cli import shell
from calce.pipelines.cli.naming import TipoOption
from calce.pipelines.cli.shell import HomeOption, JsonOption, SchedulerOption, ThreadsOption, VerboseOption, helped

app = typer.Typer()


@app.command(help=helped(Message("conciliacion.ayuda")))
def reconcile(
    periodo: Annotated[str, typer.Argument(help=helped(Message("conciliacion.ayuda_periodo")))],
    archivo: Annotated[Path, typer.Argument(metavar="FILE", help=helped(Message("conciliacion.ayuda_archivo")))],
    tolerancia: Annotated[
        str | None, typer.Option(metavar="SHARE", help=helped(Message("conciliacion.ayuda_tolerancia")))
    ] = None,
    tipo: TipoOption = None,
    reason: Annotated[str | None, typer.Option(help=helped(Message("consola.estres_reason")))] = None,
    home: HomeOption = None,
    threads: ThreadsOption = None,
    scheduler: SchedulerOption = None,
    verbose: VerboseOption = False,
    as_json: JsonOption = False,
) -> None:
    with shell.naming_flags({}), shell.progress(verbose) as progress:
        study = Home(home).reconcile(
            periodo,
            archivo,
            tolerancia=tolerancia,
            tipo=tipo,
            reason=reason,
            threads=threads,
            scheduler=scheduler,
            progress=progress,
        )
    if as_json:
        head = {"tipo": study.tipo, "periodo": study.periodo, "version": study.version}
        warnings = [{"codigo": each.codigo, "texto": each.texto} for each in study.avisos]
        shell.emit(head | {"parametros": study.parametros, "causas": study.causas, "avisos": warnings})
    else:
        lines = [row for row in study.puente.to_dict("records") if row["casos"] or row["valor"]]
        cells = [[row["concepto"], f"{row['casos']:,}", f"{row['valor']:z,.2f}"] for row in lines]
        entity = Message("consola.estres_sintetico", entidad=study.entidad) if study.sintetico else study.entidad
        title = Message("conciliacion.titulo", entidad=entity, version=study.version, cierre=study.cierre)
        shell.show_table(["causa", "casos", "importe"], cells, [1, 2], title)
        if study.parametros:
            shell.say()
            shell.say(Message("conciliacion.metodo_hallado"))
            shell.say("parametros:\n" + "\n".join(f"  {name}: {value}" for name, value in study.parametros.items()))
    (shell.note if as_json else shell.say)(Message("consola.estres_informe", ruta=study.informe))
    shell.warn(study.avisos)
