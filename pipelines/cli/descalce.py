"""`calce descalce`: the transitory DAC of a portfolio, with no census and nothing stored."""

from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from calce.core.messages import Message
from calce.pipelines.cli import shell
from calce.pipelines.cli.shell import JsonOption, helped

app = typer.Typer()


@app.command(help=helped(Message("consola.descalce")))
def descalce(
    inversiones: Annotated[Path, typer.Argument(help=helped(Message("consola.descalce_inversiones")))],
    pasivo: Annotated[str, typer.Option(metavar="AMOUNT", help=helped(Message("consola.descalce_pasivo")))],
    ponderadores: Annotated[Path, typer.Option(metavar="FILE", help=helped(Message("consola.descalce_ponderadores")))],
    fecha: Annotated[
        datetime | None, typer.Option(formats=["%Y-%m-%d"], help=helped(Message("consola.descalce_fecha")))
    ] = None,
    detalle: Annotated[bool, typer.Option("--detalle", help=helped(Message("consola.descalce_detalle")))] = False,
    _home: Annotated[Path | None, typer.Option("--home", hidden=True)] = None,
    as_json: JsonOption = False,
) -> None:
    from calce.pipelines.insurer.descalce import descalce

    with shell.naming_flags():
        found = descalce(inversiones, pasivo=pasivo, ponderadores=ponderadores, fecha=fecha)
    years, holdings = found.descalce, found.proyeccion_activo
    shell.warn(found.avisos)
    if as_json:
        figures = {"dac": found.dac, "dac_maximo_acumulado": found.dac_maximo_acumulado, "pasivo": found.pasivo}
        shell.emit(figures | {"descalce": years.to_dict("records"), "proyeccion_activo": holdings.to_dict("records")})
        return
    if detalle:
        cells = ((name, k, f"{value:,.2f}") for name, k, value in holdings.itertuples(index=False))
        shell.show_table(list(holdings.columns), cells, [1, 2])
    lines = (
        (k, *(f"{amount:,.2f}" for amount in amounts), weight) for k, *amounts, weight in years.itertuples(index=False)
    )
    shell.show_table(list(years.columns), lines, range(len(years.columns)))
    shell.say(f"DAC: {found.dac:,.2f}", "bold")
    shell.say(Message("consola.descalce_maximo", monto=found.dac_maximo_acumulado))
