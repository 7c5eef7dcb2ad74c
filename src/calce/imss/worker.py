"""One worker's IMSS pension, as the list of steps that `calce imss` shows."""

from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from calce.core.arrays import rounded
from calce.imss import career, ley73, ley97
from calce.imss.entitlement import WEEKS_A_YEAR, reason
from calce.rules.parameters import Settings


@dataclass(frozen=True)
class Step:
    name: str
    value: float
    how: str
    money: bool = False


@dataclass(frozen=True)
class Statement:
    """`pension_mensual` is None when `motivo` says why there is no pension."""

    steps: tuple[Step, ...]
    pension_mensual: float | None
    motivo: str | None


@dataclass(frozen=True)
class Saver:
    """A worker today, who goes on contributing until `edad_retiro`. `incremento` is real yearly pay growth."""

    salario_diario: float
    semanas: int
    edad: float
    edad_retiro: float
    saldo: float | None
    hombre: bool
    conyuge: bool
    incremento: float


def _last(values: ArrayLike) -> float:
    return float(np.ravel(values)[-1])


def _number(name: str, value: ArrayLike, how: str) -> Step:
    return Step(name, round(_last(value), 8), how)


def _pesos(name: str, value: ArrayLike, how: str) -> Step:
    return Step(name, float(rounded(_last(value))), how, money=True)


def _setting(name: str, rules: Settings, key: str) -> Step:
    setting = rules.by_name[key]
    return _number(name, rules.number(key), "given" if setting.overridden else setting.parameter.source)


def _concluded(steps: list[Step], monthly: ArrayLike, how: str, motivo: str | None) -> Statement:
    if motivo:
        return Statement(tuple(steps), None, motivo)
    last = _pesos("pension_mensual", monthly, how)
    return Statement((*steps, last), last.value, None)


def ley73_statement(
    salario_diario: float,
    semanas: int,
    edad: float,
    family: ley73.Family,
    *,
    unidad: Step,
    salario_minimo: Step,
    alta: date | None,
    rules: Settings,
) -> Statement:
    found = ley73.pension(
        salario_diario,
        semanas,
        edad,
        family,
        unidad=unidad.value,
        salario_minimo=salario_minimo.value,
        tope=rules.number("imss_tope"),
        rules=rules,
        asegurado_antes=alta is None or alta < ley97.setting_date(rules, "ley73_alta_antes_de"),
    )
    required = rules.number("ley73_semanas")
    motivo = reason(int(found.motivo), semanas, required, edad, rules.number("imss_edad_minima"))
    settings = [unidad, salario_minimo, _setting("tope", rules, "imss_tope")]
    work = [
        _pesos("salario_topado", found.salario_topado, "min(average daily pay, tope * unidad)"),
        _number("veces_unidad", found.veces_unidad, "salario_topado / unidad, to two decimals"),
        _number("tasa_basica", found.tasa_basica, "the art. 167 row of veces_unidad"),
        _number("tasa_incremento", found.tasa_incremento, "the same row"),
        _number("incrementos", found.incrementos, f"years past {required:.0f} weeks; leftover weeks add 0, 0.5 or 1"),
        _pesos("cuantia_basica", found.cuantia_basica, "salario_topado * 365 * tasa_basica"),
        _pesos(
            "cuantia_incrementos", found.cuantia_incrementos, "salario_topado * 365 * tasa_incremento * incrementos"
        ),
        _pesos("cuantia_anual", found.cuantia_anual, "cuantia_basica + cuantia_incrementos"),
        _number("tasa_asignaciones", found.tasa_asignaciones, "family allowances, or ayuda asistencial (art. 164)"),
        _pesos("asignaciones", found.asignaciones, "cuantia_anual * tasa_asignaciones"),
        _pesos("limite_anual", found.limite_anual, "salario_topado * 365 (art. 169)"),
        _pesos(
            "cuantia_con_asignaciones",
            found.cuantia_con_asignaciones,
            "max(cuantia_anual, min(cuantia_anual + asignaciones, limite_anual))",
        ),
        _number("factor_edad", found.factor_edad, "by age, rounded up after six months (art. 171)"),
        _pesos("pension_minima", found.pension_minima, "salario_minimo * 365 (art. 168)"),
        _setting("factor", rules, "ley73_factor"),
        _pesos(
            "pension_anual", found.pension_anual, "max(cuantia_con_asignaciones * factor_edad, pension_minima) * factor"
        ),
    ]
    return _concluded(settings if motivo else settings + work, found.pension_mensual, "pension_anual / 12", motivo)


def ley97_statement(
    saver: Saver, day: date, *, salario_minimo: Step, uma: Step, udi: Step, udi_febrero: float, rules: Settings
) -> Statement:
    """Amounts are in pesos of `day`: the minimum wage and the UMA are taken to keep their real value."""
    years, fraction = divmod(round(saver.edad_retiro - saver.edad, 9), 1)
    # A second year gives the rate at which past pay is taken to have grown.
    level = np.ones(max(int(years) + 1, 2))
    paths = career.Paths(day, salario_minimo.value * level, uma.value * level, udi.value * level, udi_febrero)
    insured = saver.semanas / WEEKS_A_YEAR
    workers = career.Workers(
        edad=np.array([saver.edad]),
        hombre=np.array([saver.hombre]),
        alta=paths.days(np.array([-insured])),
        semanas=np.array([float(saver.semanas)]),
        saldo_afore=np.array([np.nan if saver.saldo is None else saver.saldo]),
        conyuge=np.array([saver.conyuge]),
        hijos=np.array([0]),
        salario=saver.salario_diario * (1 + saver.incremento) ** np.arange(len(level))[None, :],
    )
    projected = career.project(workers, paths, rules, fraction)
    found, at = projected.ley97, (..., int(years))
    pay = career.capped_pay(workers.salario, paths, rules)[0, :1]
    today = ley97.contributions(
        pay, paths.days(np.zeros(1)), uma=uma.value, salario_minimo=salario_minimo.value, udi=udi.value, rules=rules
    )
    weeks, required = _last(projected.semanas[at]), _last(found.semanas_requeridas[at])
    motivo = reason(int(_last(found.motivo[at])), weeks, required, saver.edad_retiro, rules.number("imss_edad_minima"))
    origin = "estimated from the weeks and today's pay" if saver.saldo is None else "given"
    steps = [
        salario_minimo,
        uma,
        udi,
        _setting("tope", rules, "imss_tope"),
        _pesos("salario_topado", pay, "min(daily pay, tope * uma)"),
        _pesos("cuota_retiro", today.retiro, "a day, from the employer (art. 168 I)"),
        _pesos("cuota_patronal", today.patronal, "a day, by year and pay band (art. 168 II)"),
        _pesos("cuota_obrera", today.obrera, "a day, from the worker (art. 168 II)"),
        _pesos("cuota_estatal", today.estatal, "a day, until 2022 (art. 168 III)"),
        _pesos("cuota_social", today.cuota_social, "a day, by pay band, indexed by the UDI (art. 168 IV)"),
        _pesos("aportacion_diaria", today.total, "the five together; later years follow their own tables"),
        _setting("rendimiento", rules, "ley97_rendimiento"),
        _setting("comision", rules, "ley97_comision"),
        _setting("densidad", rules, "imss_densidad"),
        _pesos("saldo_inicial", projected.saldo_inicial, origin),
        _pesos("saldo_retiro", found.saldo[at], "saldo_inicial and contributions, with returns net of the fee"),
        _number("semanas_retiro", weeks, "weeks to date + 52 * densidad a year"),
        _number("semanas_requeridas", required, "in the year of retirement (arts. 154 and 162)"),
    ]
    insured_lives = ("a man" if saver.hombre else "a woman") + (" and spouse" if saver.conyuge else "")
    purchase = [
        _setting("tasa_renta", rules, "ley97_tasa_renta"),
        _number("factor_renta", found.factor_renta[at], f"the price of 1 a month for {insured_lives}, on EMSSA-97"),
        _pesos("renta_mensual", found.renta_mensual[at], "saldo_retiro / factor_renta"),
        _number("promedio_uma", projected.promedio_uma[at], "career-average pay in UMA"),
        _pesos("pension_garantizada", found.pension_garantizada[at], "art. 170, indexed by the UDI"),
    ]
    how = "max(renta_mensual, pension_garantizada)"
    return _concluded(steps if motivo else steps + purchase, found.pension_mensual[at], how, motivo)
