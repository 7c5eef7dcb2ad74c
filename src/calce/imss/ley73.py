"""The pension for vejez or cesantía of the Ley del Seguro Social of 1973. Arguments broadcast together."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from calce.core.arrays import Floats, Ints
from calce.imss.entitlement import DAYS_A_YEAR, WEEKS_A_YEAR, Motivo, shortfall
from calce.rules.imss import band_table, times
from calce.rules.parameters import Settings


@dataclass(frozen=True, eq=False)
class Family:
    """The dependants who earn an allowance."""

    conyuge: ArrayLike = False
    hijos: ArrayLike = 0
    ascendientes: ArrayLike = 0


@dataclass(frozen=True, eq=False)
class Ley73:
    """Each step, in order. Amounts are yearly until the last, which is NaN unless `motivo` is CON_DERECHO."""

    motivo: Ints
    salario_topado: Floats
    veces_unidad: Floats
    tasa_basica: Floats
    tasa_incremento: Floats
    incrementos: Floats
    cuantia_basica: Floats
    cuantia_incrementos: Floats
    cuantia_anual: Floats
    tasa_asignaciones: Floats
    asignaciones: Floats
    limite_anual: Floats
    cuantia_con_asignaciones: Floats
    factor_edad: Floats
    pension_minima: Floats
    pension_anual: Floats
    pension_mensual: Floats


def increments(semanas: ArrayLike, rules: Settings) -> Floats:
    """Years past the required weeks, with the leftover weeks as none, a half or one (art. 167)."""
    years, leftover = np.divmod(np.maximum(np.floor(semanas) - rules.number("ley73_semanas"), 0), WEEKS_A_YEAR)
    half = leftover >= rules.number("ley73_semanas_medio_incremento")
    whole = leftover >= rules.number("ley73_semanas_incremento_entero")
    counted: Floats = years + np.where(whole, 1.0, np.where(half, 0.5, 0.0))
    return counted


def allowance_rate(family: Family, rules: Settings) -> Floats:
    """Asignaciones familiares and ayuda asistencial, as a share of the cuantía (art. 164)."""
    spouse, children, parents = (np.asarray(count) for count in (family.conyuge, family.hijos, family.ascendientes))
    household = spouse * rules.number("ley73_conyuge") + children * rules.number("ley73_hijo")
    otherwise = (
        parents * rules.number("ley73_ascendiente")
        + (parents == 1) * rules.number("ley73_ayuda_un_ascendiente")
        + (parents == 0) * rules.number("ley73_ayuda_sin_dependientes")
    )
    rate: Floats = np.where(spouse + children > 0, household, otherwise)
    return rate


def age_factor(edad: ArrayLike, rules: Settings) -> Floats:
    """The share of the old-age pension paid at `edad`, which rounds up after six months (art. 171)."""
    years, fraction = np.divmod(np.round(np.asarray(edad, dtype=np.float64), 9), 1)
    counted = years + (fraction >= 0.5 if rules["ley73_seis_meses"] == "sube" else fraction > 0.5)
    short = np.maximum(rules.number("imss_edad_vejez") - counted, 0)
    factor: Floats = np.maximum(1 - rules.number("ley73_reduccion_anual") * short, 0)
    return factor


def pension(
    salario_diario: ArrayLike,
    semanas: ArrayLike,
    edad: ArrayLike,
    family: Family,
    *,
    unidad: ArrayLike,
    salario_minimo: ArrayLike,
    tope: ArrayLike,
    rules: Settings,
    asegurado_antes: ArrayLike = True,
) -> Ley73:
    """`salario_diario` is the average of the last 250 weeks. It is held to `tope` times `unidad`."""
    table = band_table("lss73_art167", rules.edition)
    pay = np.minimum(salario_diario, np.multiply(tope, unidad))
    veces = times(pay, unidad)
    row = table.row(veces)
    basic_rate, increment_rate = table.values[row, 0] / 100, table.values[row, 1] / 100
    years = increments(semanas, rules)
    yearly_pay = pay * DAYS_A_YEAR
    basic, added = yearly_pay * basic_rate, yearly_pay * increment_rate * years
    cuantia = basic + added
    allowances = allowance_rate(family, rules)
    # Art. 169: allowances stop at 100% of pay, but a cuantía that is above it by weeks alone is kept whole.
    with_allowances = np.maximum(cuantia, np.minimum(cuantia * (1 + allowances), yearly_pay))
    reduction = age_factor(edad, rules)
    least = np.multiply(salario_minimo, DAYS_A_YEAR * rules.number("ley73_pension_minima"))
    yearly = np.maximum(with_allowances * reduction, least) * rules.number("ley73_factor")
    lacking = shortfall(
        np.less(semanas, rules.number("ley73_semanas")), np.less(edad, rules.number("imss_edad_minima"))
    )
    motivo = np.where(asegurado_antes, lacking, Motivo.ALTA_POSTERIOR)
    return Ley73(
        motivo=motivo,
        salario_topado=pay,
        veces_unidad=veces,
        tasa_basica=basic_rate,
        tasa_incremento=increment_rate,
        incrementos=years,
        cuantia_basica=basic,
        cuantia_incrementos=added,
        cuantia_anual=cuantia,
        tasa_asignaciones=allowances,
        asignaciones=cuantia * allowances,
        limite_anual=yearly_pay,
        cuantia_con_asignaciones=with_allowances,
        factor_edad=reduction,
        pension_minima=least,
        pension_anual=yearly,
        pension_mensual=np.where(motivo == Motivo.CON_DERECHO, yearly / 12, np.nan),
    )
