"""`calce imss`: one worker's pension, step by step. Nothing is stored."""

import math
from collections.abc import Callable
from datetime import date, datetime
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from calce.core.errors import InputRefused, Problem, refusal
from calce.core.periods import FIRST_YEAR, LAST_YEAR
from calce.pipelines.cli import shell
from calce.pipelines.cli.shell import JsonOption

if TYPE_CHECKING:
    from calce.imss.worker import Statement, Step
    from calce.rules.parameters import Settings

app = typer.Typer(help="One worker's IMSS pension, step by step.", no_args_is_help=True)

_DAY = ["%Y-%m-%d"]
_MOST_PESOS = 1e12
_FIRST_WORKING_AGE = 10


def _finite(value: float | None) -> float | None:
    if value is not None and not math.isfinite(value):
        raise typer.BadParameter("must be a number")
    return value


def _amount(value: float | None) -> float | None:
    if value is not None and not 0.01 <= value <= _MOST_PESOS:
        raise typer.BadParameter("must be an amount above 0")
    return value


Weeks = Annotated[int, typer.Option(min=0, help="Weeks of contributions to date.")]
Age = Annotated[float, typer.Option(min=14, max=105, callback=_finite, help="Age in years; 62.5 is 62 and six months.")]
Spouse = Annotated[bool, typer.Option("--conyuge", help="There is a spouse or partner.")]
Cap = Annotated[str | None, typer.Option(metavar="N", help="The cap on pay, in units. Default: 25 since 2007.")]
Day = Annotated[datetime | None, typer.Option(formats=_DAY, help="The day whose rules apply. Default: today.")]
MinimumWage = Annotated[
    float | None, typer.Option(metavar="PESOS", callback=_amount, help="Daily. Default: that of --fecha.")
]
UnusedHome = Annotated[Path | None, typer.Option("--home", hidden=True)]


class Sex(StrEnum):
    H = "H"
    M = "M"


@app.command()
def ley73(
    salario_diario: Annotated[float, typer.Option(callback=_amount, help="Average daily pay of the last 250 weeks.")],
    semanas: Weeks,
    edad: Age,
    conyuge: Spouse = False,
    hijos: Annotated[int, typer.Option(min=0, max=30, help="Dependent children.")] = 0,
    ascendientes: Annotated[int, typer.Option(min=0, max=2, help="Dependent parents.")] = 0,
    unidad: Annotated[
        float | None,
        typer.Option(
            metavar="PESOS", callback=_amount, help="Stands for both the unit and the minimum wage. Default: the UMA."
        ),
    ] = None,
    salario_minimo: MinimumWage = None,
    tope: Cap = None,
    alta: Annotated[datetime | None, typer.Option(formats=_DAY, help="The day first insured, to check it.")] = None,
    fecha: Day = None,
    home: UnusedHome = None,
    as_json: JsonOption = False,
) -> None:
    """The pension of a worker first insured before 1997-07-01."""
    from calce.imss.ley73 import Family
    from calce.imss.worker import ley73_statement
    from calce.rules import wages

    _require_possible(semanas, edad)
    day, cure = fecha.date() if fecha else date.today(), "Give --unidad, or an earlier --fecha."
    rules = _rules(day, imss_tope=("--tope", tope))
    statement = ley73_statement(
        salario_diario,
        semanas,
        edad,
        Family(conyuge, hijos, ascendientes),
        unidad=_value("unidad", unidad, f"the UMA of {day}", lambda: wages.uma(day, cure)),
        salario_minimo=_value(
            "salario_minimo", salario_minimo or unidad, f"of {day}", lambda: wages.minimum_wage(day, cure=cure)
        ),
        alta=alta.date() if alta else None,
        rules=rules,
    )
    _show("73", day, statement, as_json)


@app.command()
def ley97(
    salario_diario: Annotated[float, typer.Option(callback=_amount, help="Daily contributory pay today.")],
    semanas: Weeks,
    edad: Age,
    edad_retiro: Annotated[
        float | None, typer.Option(max=105, callback=_finite, help="Contribute until this age. Default: retire now.")
    ] = None,
    saldo: Annotated[
        float | None,
        typer.Option(min=0, max=_MOST_PESOS, callback=_finite, help="Afore balance today. Default: an estimate."),
    ] = None,
    sexo: Annotated[Sex, typer.Option(case_sensitive=False, help="Hombre or mujer.")] = Sex.H,
    conyuge: Spouse = False,
    incremento: Annotated[str, typer.Option(metavar="RATE", help="Yearly pay growth above inflation.")] = "0",
    rendimiento: Annotated[
        str | None, typer.Option(metavar="RATE", help="Yearly return above inflation. Default: 4%.")
    ] = None,
    comision: Annotated[str | None, typer.Option(metavar="RATE", help="Yearly fee on the balance. Default: 0.")] = None,
    tasa_renta: Annotated[
        str | None, typer.Option(metavar="RATE", help="Real rate that prices the annuity. Default: 3.5%.")
    ] = None,
    densidad: Annotated[
        str | None, typer.Option(metavar="SHARE", help="Share of future weeks contributed. Default: 100%.")
    ] = None,
    tope: Cap = None,
    salario_minimo: MinimumWage = None,
    uma: Annotated[
        float | None, typer.Option(metavar="PESOS", callback=_amount, help="Daily. Default: that of --fecha.")
    ] = None,
    udi: Annotated[
        float | None, typer.Option(metavar="PESOS", callback=_amount, help="Default: that of --fecha.")
    ] = None,
    fecha: Annotated[
        datetime | None,
        typer.Option(formats=_DAY, help="The day whose rules and pesos apply. Default: the last with a known UDI."),
    ] = None,
    home: UnusedHome = None,
    as_json: JsonOption = False,
) -> None:
    """The pension that a worker's Afore account buys, in today's pesos."""
    from calce.imss.ley97 import last_february
    from calce.imss.worker import Saver, ley97_statement
    from calce.rules import wages
    from calce.rules.udi import published_udi

    _require_possible(semanas, edad)
    if edad_retiro is not None and edad_retiro < edad:
        raise refusal("cannot be below --edad", column="--edad-retiro", value=f"{edad_retiro:g}")
    series = published_udi()
    known: date = series.dates[-1].item()
    day = fecha.date() if fecha else date.today() if udi else min(date.today(), known)
    if udi is None and day > known:
        raise refusal(f"the UDI of {day} is not known", cure=f"Give --udi, or a --fecha up to {known}.")
    rules = _rules(
        day,
        imss_tope=("--tope", tope),
        ley97_rendimiento=("--rendimiento", rendimiento),
        ley97_comision=("--comision", comision),
        ley97_tasa_renta=("--tasa-renta", tasa_renta),
        imss_densidad=("--densidad", densidad),
    )
    growth = _rules(day, ley97_rendimiento=("--incremento", incremento)).number("ley97_rendimiento")
    cure = "Give --salario-minimo and --uma, or an earlier --fecha."
    prices = _value("udi", udi, f"of {day}", lambda: series.on(day))
    statement = ley97_statement(
        Saver(salario_diario, semanas, edad, edad_retiro or edad, saldo, sexo is Sex.H, conyuge, growth),
        day,
        salario_minimo=_value(
            "salario_minimo", salario_minimo, f"of {day}", lambda: wages.minimum_wage(day, cure=cure)
        ),
        uma=_value("uma", uma, f"of {day}", lambda: wages.uma(day, cure)),
        udi=prices,
        udi_febrero=series.on(last_february(day)) if last_february(day) <= known else prices.value,
        rules=rules,
    )
    if saldo is None:
        shell.warn(["the Afore balance is an estimate; give the real one with --saldo"])
    _show("97", day, statement, as_json)


def _require_possible(semanas: int, edad: float) -> None:
    if semanas > (edad - _FIRST_WORKING_AGE) * 365.25 / 7:
        raise refusal(f"is more than a worker aged {edad:g} can have", column="--semanas", value=semanas)


def _rules(day: date, **options: tuple[str, str | None]) -> "Settings":
    """The rules of `day`. Each keyword is a parameter, with the flag that overrides it and the text given."""
    from calce.rules.parameters import resolve

    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise refusal(f"must be from {FIRST_YEAR} to {LAST_YEAR}", column="--fecha", value=day)
    try:
        return resolve("imss", day, {name: text for name, (_, text) in options.items() if text is not None})
    except InputRefused as fault:
        flags: dict[str | None, str] = {f"parametros.{name}": flag for name, (flag, _) in options.items()}
        named = [Problem(each.cause, column=flags[each.column], value=each.value) for each in fault.problems]
        raise InputRefused(named) from None


def _value(name: str, given: float | None, origin: str, published: Callable[[], float]) -> "Step":
    from calce.imss.worker import Step

    return Step(name, published(), origin) if given is None else Step(name, given, "given")


def _show(law: str, day: date, statement: "Statement", as_json: bool) -> None:
    if as_json:
        values = {step.name: step.value for step in statement.steps}
        outcome = {"pension_mensual": statement.pension_mensual, "motivo": statement.motivo}
        steps = [{"paso": step.name, "valor": step.value, "formula": step.how} for step in statement.steps]
        shell.emit({"ley": law, "fecha": day} | outcome | values | {"pasos": steps})
    else:
        rows = [(step.name, format(step.value, ",.2f" if step.money else ",.9g"), step.how) for step in statement.steps]
        shell.show_table(["paso", "valor", "how"], rows, [1], f"IMSS, Ley {law}, by the rules of {day}")
    if statement.motivo:
        (shell.note if as_json else shell.say)(f"No pension under Ley {law}. {statement.motivo}.", "yellow")
