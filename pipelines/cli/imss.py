"""`calce imss`: one worker's pension, step by step. Nothing is stored."""

from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from calce.core.messages import Message
from calce.pipelines.api.imss import imss_ley73, imss_ley97
from calce.pipelines.cli import shell
from calce.pipelines.cli.shell import JsonOption, helped

if TYPE_CHECKING:
    from calce.imss.worker import Statement

app = typer.Typer(help=helped(Message("imss.ayuda")))

_DAY = ["%Y-%m-%d"]

Weeks = Annotated[int, typer.Option(help=helped(Message("imss.ayuda_semanas")))]
Age = Annotated[float, typer.Option(help=helped(Message("imss.ayuda_edad")))]
Spouse = Annotated[bool, typer.Option("--conyuge", help=helped(Message("imss.ayuda_conyuge")))]
Cap = Annotated[str | None, typer.Option(metavar="N", help=helped(Message("imss.ayuda_tope")))]
Daily = Annotated[float | None, typer.Option(metavar="PESOS", help=helped(Message("imss.ayuda_valor_diario")))]
RetirementAge = Annotated[float | None, typer.Option(help=helped(Message("imss.ayuda_edad_retiro")))]
Growth = Annotated[str, typer.Option(metavar="RATE", help=helped(Message("imss.ayuda_incremento")))]
Density = Annotated[str | None, typer.Option(metavar="SHARE", help=helped(Message("imss.ayuda_densidad")))]
UnusedHome = Annotated[Path | None, typer.Option("--home", hidden=True)]


class Sex(StrEnum):
    H = "H"
    M = "M"


@app.command(help=helped(Message("imss.ayuda_ley73")))
def ley73(
    salario_diario: Annotated[
        float, typer.Option(metavar="PESOS", help=helped(Message("imss.ayuda_salario_promedio")))
    ],
    semanas: Weeks,
    edad: Age,
    edad_retiro: RetirementAge = None,
    incremento: Growth = "0",
    densidad: Density = None,
    conyuge: Spouse = False,
    hijos: Annotated[int, typer.Option(help=helped(Message("imss.ayuda_hijos")))] = 0,
    ascendientes: Annotated[int, typer.Option(help=helped(Message("imss.ayuda_ascendientes")))] = 0,
    unidad: Annotated[float | None, typer.Option(metavar="PESOS", help=helped(Message("imss.ayuda_unidad")))] = None,
    salario_minimo: Daily = None,
    tope: Cap = None,
    alta: Annotated[datetime | None, typer.Option(formats=_DAY, help=helped(Message("imss.ayuda_alta")))] = None,
    fecha: Annotated[datetime | None, typer.Option(formats=_DAY, help=helped(Message("imss.ayuda_fecha_73")))] = None,
    home: UnusedHome = None,
    as_json: JsonOption = False,
) -> None:
    with shell.naming_flags():
        statement = imss_ley73(
            salario_diario,
            semanas,
            edad,
            edad_retiro=edad_retiro,
            incremento=incremento,
            densidad=densidad,
            conyuge=conyuge,
            hijos=hijos,
            ascendientes=ascendientes,
            unidad=unidad,
            salario_minimo=salario_minimo,
            tope=tope,
            alta=alta,
            fecha=fecha,
        )
    _show(statement, as_json)


@app.command(help=helped(Message("imss.ayuda_ley97")))
def ley97(
    salario_diario: Annotated[float, typer.Option(metavar="PESOS", help=helped(Message("imss.ayuda_salario_actual")))],
    semanas: Weeks,
    edad: Age,
    edad_retiro: RetirementAge = None,
    saldo: Annotated[float | None, typer.Option(metavar="PESOS", help=helped(Message("imss.ayuda_saldo")))] = None,
    sexo: Annotated[Sex, typer.Option(case_sensitive=False, help=helped(Message("imss.ayuda_sexo")))] = Sex.H,
    conyuge: Spouse = False,
    incremento: Growth = "0",
    rendimiento: Annotated[
        str | None, typer.Option(metavar="RATE", help=helped(Message("imss.ayuda_rendimiento")))
    ] = None,
    comision: Annotated[str | None, typer.Option(metavar="RATE", help=helped(Message("imss.ayuda_comision")))] = None,
    tasa_renta: Annotated[
        str | None, typer.Option(metavar="RATE", help=helped(Message("imss.ayuda_tasa_renta")))
    ] = None,
    densidad: Density = None,
    tope: Cap = None,
    salario_minimo: Daily = None,
    uma: Daily = None,
    udi: Annotated[float | None, typer.Option(metavar="PESOS", help=helped(Message("imss.ayuda_udi")))] = None,
    fecha: Annotated[datetime | None, typer.Option(formats=_DAY, help=helped(Message("imss.ayuda_fecha_97")))] = None,
    home: UnusedHome = None,
    as_json: JsonOption = False,
) -> None:
    with shell.naming_flags():
        statement = imss_ley97(
            salario_diario,
            semanas,
            edad,
            edad_retiro=edad_retiro,
            saldo=saldo,
            sexo=sexo,
            conyuge=conyuge,
            incremento=incremento,
            rendimiento=rendimiento,
            comision=comision,
            tasa_renta=tasa_renta,
            densidad=densidad,
            tope=tope,
            salario_minimo=salario_minimo,
            uma=uma,
            udi=udi,
            fecha=fecha,
        )
    _show(statement, as_json)


def _show(statement: "Statement", as_json: bool) -> None:
    law, day, motivo = statement.ley, statement.fecha, statement.motivo
    shell.warn(statement.avisos)
    if as_json:
        # `motivo` and `limites` are Spanish in any language, like the column `motivo`.
        outcome = {"pension_mensual": statement.pension_mensual, "motivo": motivo and motivo.text("es")}
        steps = [{"paso": step.paso, "valor": step.valor, "formula": str(step.formula)} for step in statement.pasos]
        limits = [each.text("es") for each in statement.limites]
        shell.emit({"ley": law, "fecha": day} | outcome | statement.resultados | {"pasos": steps, "limites": limits})
    else:
        rows = [
            (step.paso, format(step.valor, ",.2f" if step.en_pesos else ",.9g"), step.formula)
            for step in statement.pasos
        ]
        title = Message("imss.titulo", ley=law, fecha=day)
        shell.show_table(["paso", "valor", Message("imss.como")], rows, [1], title)
        for limit in statement.limites:
            shell.say(limit)
    if motivo:
        (shell.note if as_json else shell.say)(Message("imss.sin_pension", ley=law, motivo=motivo), "yellow")
