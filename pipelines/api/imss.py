"""One worker's IMSS pension, step by step. Nothing is stored."""

import math
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from numbers import Real
from typing import TYPE_CHECKING

from calce.core.errors import InputRefused, Problem, refusal
from calce.core.messages import Message
from calce.core.periods import FIRST_YEAR, LAST_YEAR
from calce.pipelines.coercion import as_date

if TYPE_CHECKING:
    from calce.imss.worker import Statement, Step
    from calce.rules.parameters import Settings

_MOST_PESOS = 1e12
_FIRST_WORKING_AGE, _YOUNGEST, _OLDEST = 10, 14, 105


def imss_ley73(
    salario_diario: float,
    semanas: int,
    edad: float,
    *,
    edad_retiro: float | None = None,
    incremento: float | str = 0,
    densidad: float | str | None = None,
    conyuge: bool = False,
    hijos: int = 0,
    ascendientes: int = 0,
    unidad: float | None = None,
    salario_minimo: float | None = None,
    tope: float | str | None = None,
    alta: date | str | None = None,
    fecha: date | str | None = None,
) -> "Statement":
    """The pension of a worker first insured before 1997-07-01, by the rules of `fecha` (default: today).

    `salario_diario` is the average of the last 250 weeks, and an `edad` of 62.5 is 62 and six months. `unidad` stands
    for both the UMA and the minimum wage, and `tope` caps pay in such units. `alta`, the day first insured, is only
    checked. With `edad_retiro` the worker contributes in the share `densidad` of the weeks until then, and the average
    grows by `incremento` a year above inflation. Raises `InputRefused` for an impossible value.
    """
    from calce.imss.ley73 import Family
    from calce.imss.worker import Future, ley73_statement
    from calce.rules import wages

    _require_worker(salario_diario, semanas, edad, conyuge)
    _require_amounts(unidad=unidad, salario_minimo=salario_minimo)
    _require_within("hijos", hijos, 0, 30, whole=True)
    _require_within("ascendientes", ascendientes, 0, 2, whole=True)
    day, cure = date.today() if fecha is None else as_date("fecha", fecha), Message("imss.indique_unidad")
    rules = _rules(day, imss_tope=("tope", tope), imss_densidad=("densidad", densidad))
    growth = _growth(day, incremento)
    if edad_retiro is not None:
        _require_within("edad_retiro", edad_retiro, edad, _OLDEST)
    elif growth or densidad is not None:
        raise refusal(Message("imss.falta_edad_retiro"), column="edad_retiro")
    return ley73_statement(
        salario_diario,
        int(semanas),
        edad,
        Family(bool(conyuge), int(hijos), int(ascendientes)),
        day,
        unidad=_value("unidad", unidad, Message("imss.uma_del_dia", fecha=day), lambda: wages.uma(day, cure)),
        salario_minimo=_value(
            "salario_minimo", salario_minimo or unidad, _of(day), lambda: wages.minimum_wage(day, cure=cure)
        ),
        alta=None if alta is None else as_date("alta", alta),
        rules=rules,
        future=None if edad_retiro is None else Future(edad_retiro, growth),
    )


def imss_ley97(
    salario_diario: float,
    semanas: int,
    edad: float,
    *,
    edad_retiro: float | None = None,
    saldo: float | None = None,
    sexo: str = "H",
    conyuge: bool = False,
    incremento: float | str = 0,
    rendimiento: float | str | None = None,
    comision: float | str | None = None,
    tasa_renta: float | str | None = None,
    densidad: float | str | None = None,
    tope: float | str | None = None,
    salario_minimo: float | None = None,
    uma: float | None = None,
    udi: float | None = None,
    fecha: date | str | None = None,
) -> "Statement":
    """The pension that an Afore account buys, in pesos of `fecha` (default: the last day with a known UDI).

    The worker contributes until `edad_retiro`, or retires now. Without `saldo` the balance is estimated, and `avisos`
    says so. `limites` names what the pension leaves out. `sexo` is H (hombre) or M (mujer).
    Rates are yearly and above inflation, as 0.04 or "4%". Whatever is left out takes the value of the rules. Raises
    `InputRefused` for an impossible value.
    """
    from calce.imss.worker import Saver, ley97_statement
    from calce.rules import wages
    from calce.rules.udi import published_udi

    _require_worker(salario_diario, semanas, edad, conyuge)
    _require_amounts(salario_minimo=salario_minimo, uma=uma, udi=udi)
    if saldo is not None:
        _require_within("saldo", saldo, 0, _MOST_PESOS)
    if edad_retiro is not None:
        _require_within("edad_retiro", edad_retiro, edad, _OLDEST)
    if str(sexo).upper() not in ("H", "M"):
        raise refusal(Message("imss.sexo_invalido"), column="sexo", value=sexo)
    series = published_udi()
    known: date = series.dates[-1].item()
    day = as_date("fecha", fecha) if fecha is not None else date.today() if udi else min(date.today(), known)
    if udi is None and day > known:
        raise refusal(Message("imss.udi_desconocida", fecha=day, ultima=known))
    rules = _rules(
        day,
        imss_tope=("tope", tope),
        ley97_rendimiento=("rendimiento", rendimiento),
        ley97_comision=("comision", comision),
        ley97_tasa_renta=("tasa_renta", tasa_renta),
        imss_densidad=("densidad", densidad),
    )
    growth = _growth(day, incremento)
    cure, man = Message("imss.indique_salario_y_uma"), sexo.upper() == "H"
    prices = _value("udi", udi, _of(day), lambda: series.on(day))
    statement = ley97_statement(
        Saver(salario_diario, int(semanas), edad, edad_retiro or edad, saldo, man, bool(conyuge), growth),
        day,
        salario_minimo=_value("salario_minimo", salario_minimo, _of(day), lambda: wages.minimum_wage(day, cure=cure)),
        uma=_value("uma", uma, _of(day), lambda: wages.uma(day, cure)),
        udi=prices,
        precios=_guarantee_prices(day, prices.valor, rules),
        rules=rules,
    )
    return replace(statement, avisos=[Problem(Message("imss.saldo_estimado"))]) if saldo is None else statement


def _growth(day: date, incremento: float | str) -> float:
    """Pay growth has the form and the bounds of a real return."""
    return _rules(day, ley97_rendimiento=("incremento", incremento or 0)).number("ley97_rendimiento")


def _guarantee_prices(day: date, udi: float, rules: "Settings") -> float:
    """Past the published series, the `udi` that was given stands for that of the days when the pension was indexed."""
    import numpy as np

    from calce.imss.ley97 import guarantee_prices
    from calce.rules.udi import published_udi

    series = published_udi()
    later = np.arange(series.dates[-1], np.datetime64(day)) + 1
    return guarantee_prices(day, series.extended(later, np.full(len(later), udi)), rules)


def _require_worker(salario_diario: float, semanas: int, edad: float, conyuge: object) -> None:
    _require_within("salario_diario", salario_diario, 0.01, _MOST_PESOS)
    _require_within("edad", edad, _YOUNGEST, _OLDEST)
    most = math.floor((edad - _FIRST_WORKING_AGE) * 365.25 / 7)
    if isinstance(semanas, Real) and semanas > most:
        raise refusal(Message("imss.demasiadas_semanas", edad=edad), column="semanas", value=semanas)
    _require_within("semanas", semanas, 0, most, whole=True)
    if conyuge not in (True, False):
        raise refusal(Message("imss.no_es_logico"), column="conyuge", value=conyuge)


def _require_amounts(**amounts: float | None) -> None:
    for name, amount in amounts.items():
        if amount is not None:
            _require_within(name, amount, 0.01, _MOST_PESOS)


def _require_within(name: str, value: object, low: float, high: float, whole: bool = False) -> None:
    number = float(value) if isinstance(value, Real) and not isinstance(value, bool) else math.nan
    if whole and not (low <= number <= high and number.is_integer()):
        raise refusal(Message("imss.entero_fuera_de_rango", minimo=low, maximo=high), column=name, value=value)
    if not low <= number <= high:
        raise refusal(Message("imss.fuera_de_rango", minimo=low, maximo=high), column=name, value=value)


def _rules(day: date, **given: tuple[str, float | str | None]) -> "Settings":
    """The rules of `day`. Each keyword is a parameter, with the argument that overrides it and its value."""
    from calce.rules.parameters import resolve

    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise refusal(Message("imss.anio_fuera_de_rango", desde=FIRST_YEAR, hasta=LAST_YEAR), column="fecha", value=day)
    try:
        return resolve("imss", day, {name: value for name, (_, value) in given.items() if value is not None})
    except InputRefused as fault:
        names: dict[str | None, str] = {f"parametros.{name}": own for name, (own, _) in given.items()}
        raise InputRefused([replace(each, file=None, column=names[each.column]) for each in fault.problems]) from None


def _of(day: date) -> Message:
    return Message("imss.del_dia", fecha=day)


def _value(name: str, given: float | None, origin: Message, published: Callable[[], float]) -> "Step":
    from calce.imss.worker import GIVEN, Step

    return Step(name, published(), origin) if given is None else Step(name, float(given), GIVEN)
