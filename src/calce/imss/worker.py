"""One worker's IMSS pension, as the list of steps that `calce imss` shows."""

from dataclasses import dataclass, field
from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from calce.core.arrays import rounded
from calce.core.errors import Problem
from calce.core.messages import Message
from calce.imss import career, ley73, ley97
from calce.imss.entitlement import WEEKS_A_YEAR, why_not
from calce.rules.parameters import Settings

GIVEN = Message("imss.dato")
_ASSUMED = Message("imss.supuesto")
_CAP = Message("imss.fuente_tope")


@dataclass(frozen=True)
class Step:
    paso: str
    valor: float
    formula: Message
    en_pesos: bool = False


@dataclass(frozen=True)
class Statement:
    """A pension under Ley 73 or 97, by the rules of `fecha`. `pension_mensual` is None when `motivo` says why."""

    ley: str
    fecha: date
    pasos: tuple[Step, ...]
    pension_mensual: float | None
    motivo: Message | None
    avisos: list[Problem] = field(default_factory=list)

    @property
    def limites(self) -> list[Message]:
        """What the pension leaves out that could change it much."""
        return [Message("imss.sin_fondo_bienestar")] if self.ley == "97" else []

    @property
    def resultados(self) -> dict[str, float]:
        """The value of each step, by its name."""
        return {step.paso: step.valor for step in self.pasos}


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


@dataclass(frozen=True)
class Future:
    """The years of work left until `edad_retiro`. `incremento` is real yearly pay growth."""

    edad_retiro: float
    incremento: float


def _last(values: ArrayLike) -> float:
    return float(np.ravel(values)[-1])


def _number(name: str, value: ArrayLike, how: Message) -> Step:
    return Step(name, round(_last(value), 8), how)


def _pesos(name: str, value: ArrayLike, how: Message) -> Step:
    return Step(name, float(rounded(_last(value))), how, en_pesos=True)


def _setting(name: str, rules: Settings, key: str, source: Message = _ASSUMED) -> Step:
    return _number(name, rules.number(key), GIVEN if rules.by_name[key].overridden else source)


def _concluded(
    law: str, day: date, steps: list[Step], monthly: ArrayLike, how: Message, motivo: Message | None
) -> Statement:
    if motivo:
        return Statement(law, day, tuple(steps), None, motivo)
    last = _pesos("pension_mensual", monthly, how)
    return Statement(law, day, (*steps, last), last.valor, None)


def ley73_statement(
    salario_diario: float,
    semanas: int,
    edad: float,
    family: ley73.Family,
    day: date,
    *,
    unidad: Step,
    salario_minimo: Step,
    alta: date | None,
    rules: Settings,
    future: Future | None = None,
) -> Statement:
    """Amounts are in pesos of `day`. With a `future`, the unit and the minimum wage keep their real value."""
    projected = []
    if future:
        years = future.edad_retiro - edad
        semanas += int(years * WEEKS_A_YEAR * rules.number("imss_densidad") + 1e-9)
        salario_diario, edad = salario_diario * (1 + future.incremento) ** years, future.edad_retiro
        projected = [
            _setting("densidad", rules, "imss_densidad"),
            _number("semanas_retiro", semanas, Message("imss.paso_semanas_retiro")),
            _pesos("salario_retiro", salario_diario, Message("imss.paso_salario_retiro", anios=years)),
        ]
    found = ley73.pension(
        salario_diario,
        semanas,
        edad,
        family,
        unidad=unidad.valor,
        salario_minimo=salario_minimo.valor,
        tope=rules.number("imss_tope"),
        rules=rules,
        asegurado_antes=alta is None or alta < ley97.setting_date(rules, "ley73_alta_antes_de"),
    )
    required = rules.number("ley73_semanas")
    motivo = why_not(int(found.motivo), semanas, required, edad, rules.number("imss_edad_minima"))
    settings = [unidad, salario_minimo, _setting("tope", rules, "imss_tope", _CAP), *projected]
    work = [
        _pesos("salario_topado", found.salario_topado, Message("imss.paso_salario_topado_73")),
        _number("veces_unidad", found.veces_unidad, Message("imss.paso_veces_unidad")),
        _number("tasa_basica", found.tasa_basica, Message("imss.paso_tasa_basica")),
        _number("tasa_incremento", found.tasa_incremento, Message("imss.paso_tasa_incremento")),
        _number("incrementos", found.incrementos, Message("imss.paso_incrementos", semanas=required)),
        _pesos("cuantia_basica", found.cuantia_basica, Message.verbatim("salario_topado * 365 * tasa_basica")),
        _pesos(
            "cuantia_incrementos",
            found.cuantia_incrementos,
            Message.verbatim("salario_topado * 365 * tasa_incremento * incrementos"),
        ),
        _pesos("cuantia_anual", found.cuantia_anual, Message.verbatim("cuantia_basica + cuantia_incrementos")),
        _number("tasa_asignaciones", found.tasa_asignaciones, Message("imss.paso_tasa_asignaciones")),
        _pesos("asignaciones", found.asignaciones, Message.verbatim("cuantia_anual * tasa_asignaciones")),
        _pesos("limite_anual", found.limite_anual, Message.verbatim("salario_topado * 365 (art. 169)")),
        _pesos(
            "cuantia_con_asignaciones",
            found.cuantia_con_asignaciones,
            Message.verbatim("max(cuantia_anual, min(cuantia_anual + asignaciones, limite_anual))"),
        ),
        _number("factor_edad", found.factor_edad, Message("imss.paso_factor_edad")),
        _pesos("pension_minima", found.pension_minima, Message.verbatim("salario_minimo * 365 (art. 168)")),
        _setting("factor", rules, "ley73_factor", Message("imss.fuente_factor")),
        _pesos(
            "pension_anual",
            found.pension_anual,
            Message.verbatim("max(cuantia_con_asignaciones * factor_edad, pension_minima) * factor"),
        ),
    ]
    return _concluded(
        "73",
        day,
        settings if motivo else settings + work,
        found.pension_mensual,
        Message.verbatim("pension_anual / 12"),
        motivo,
    )


def ley97_statement(
    saver: Saver, day: date, *, salario_minimo: Step, uma: Step, udi: Step, precios: float, rules: Settings
) -> Statement:
    """Amounts are in pesos of `day`: the minimum wage and the UMA are taken to keep their real value."""
    years, fraction = divmod(round(saver.edad_retiro - saver.edad, 9), 1)
    # A second year gives the rate at which past pay is taken to have grown.
    level = np.ones(max(int(years) + 1, 2))
    paths = career.Paths(day, salario_minimo.valor * level, uma.valor * level, udi.valor * level, precios)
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
        pay, paths.days(np.zeros(1)), uma=uma.valor, salario_minimo=salario_minimo.valor, udi=udi.valor, rules=rules
    )
    weeks, required = _last(projected.semanas[at]), _last(found.semanas_requeridas[at])
    motivo = why_not(int(_last(found.motivo[at])), weeks, required, saver.edad_retiro, rules.number("imss_edad_minima"))
    origin = Message("imss.paso_saldo_estimado") if saver.saldo is None else GIVEN
    steps = [
        salario_minimo,
        uma,
        udi,
        _setting("tope", rules, "imss_tope", _CAP),
        _pesos("salario_topado", pay, Message("imss.paso_salario_topado_97")),
        _pesos("cuota_retiro", today.retiro, Message("imss.paso_cuota_retiro")),
        _pesos("cuota_patronal", today.patronal, Message("imss.paso_cuota_patronal")),
        _pesos("cuota_obrera", today.obrera, Message("imss.paso_cuota_obrera")),
        _pesos("cuota_estatal", today.estatal, Message("imss.paso_cuota_estatal")),
        _pesos("cuota_social", today.cuota_social, Message("imss.paso_cuota_social")),
        _pesos("aportacion_diaria", today.total, Message("imss.paso_aportacion_diaria")),
        _setting("rendimiento", rules, "ley97_rendimiento"),
        _setting("comision", rules, "ley97_comision"),
        _setting("densidad", rules, "imss_densidad"),
        _pesos("saldo_inicial", projected.saldo_inicial, origin),
        _pesos("saldo_retiro", found.saldo[at], Message("imss.paso_saldo_retiro")),
        _number("semanas_retiro", weeks, Message("imss.paso_semanas_retiro")),
        _number("semanas_requeridas", required, Message("imss.paso_semanas_requeridas")),
    ]
    holder = Message("imss.un_hombre") if saver.hombre else Message("imss.una_mujer")
    lives = Message("imss.con_conyuge", titular=holder) if saver.conyuge else holder
    purchase = [
        _setting("tasa_renta", rules, "ley97_tasa_renta"),
        _number("factor_renta", found.factor_renta[at], Message("imss.paso_factor_renta", vidas=lives)),
        _pesos("renta_mensual", found.renta_mensual[at], Message.verbatim("saldo_retiro / factor_renta")),
        _number("promedio_uma", projected.promedio_uma[at], Message("imss.paso_promedio_uma")),
        _pesos("pension_garantizada", found.pension_garantizada[at], Message("imss.paso_pension_garantizada")),
    ]
    how = Message.verbatim("max(renta_mensual, pension_garantizada)")
    return _concluded("97", day, steps if motivo else steps + purchase, found.pension_mensual[at], how, motivo)
