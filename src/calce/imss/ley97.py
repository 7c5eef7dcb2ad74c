"""The individual account of the Ley del Seguro Social of 1997, and the pension that it buys.

Arguments broadcast together. `udi` is the UDI of the day, published or projected, which indexes the law's pesos.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from calce.actuarial.annuities import annuity_due
from calce.core.arrays import Dates, Flags, Floats, Ints
from calce.imss.entitlement import DAYS_A_YEAR, Motivo, shortfall
from calce.rules import wages
from calce.rules.imss import band_table, scheduled, times
from calce.rules.inpc import priced_on, published_inpc, udi_of_month
from calce.rules.parameters import Settings
from calce.rules.tables import published_table
from calce.rules.udi import Udi, published_udi


@dataclass(frozen=True, eq=False)
class Contributions:
    """What goes into the account for one day's pay (art. 168)."""

    retiro: Floats
    patronal: Floats
    obrera: Floats
    estatal: Floats
    cuota_social: Floats

    @property
    def total(self) -> Floats:
        return self.retiro + self.patronal + self.obrera + self.estatal + self.cuota_social


@dataclass(frozen=True, eq=False)
class Ley97:
    """Monthly amounts. `pension_mensual` is NaN unless `motivo` is CON_DERECHO; the balance is then paid out."""

    motivo: Ints
    saldo: Floats
    semanas_requeridas: Floats
    factor_renta: Floats
    renta_mensual: Floats
    pension_garantizada: Floats
    pension_mensual: Floats


def setting_date(rules: Settings, name: str) -> date:
    day = rules[name]
    assert isinstance(day, date)
    return day


def last_february(day: date) -> date:
    """The last 1 February on or before `day`, when the pensión garantizada was last indexed."""
    return date(day.year - (day.month == 1), 2, 1)


def _index(udi: ArrayLike, rules: Settings, base: str) -> Floats:
    return np.asarray(udi, dtype=np.float64) / published_udi(rules.edition).on(setting_date(rules, base))


def guarantee_prices(day: date, udi: Udi, rules: Settings) -> float:
    """The price level at which the pensión garantizada is paid on `day`. Only its ratios mean anything."""
    if rules["ley97_indice_garantizada"] == "udi":
        return udi.on(last_february(day))
    inpc, december = published_inpc(rules.edition), priced_on(day)
    if december in inpc:
        return inpc[december]
    known = max(inpc)
    return inpc[known] * udi_of_month(december, udi) / udi_of_month(known, udi)


def _reform_known(rules: Settings) -> bool:
    return rules["ley97_reforma_2020"] == "aplica"


def contributions(
    salario: Floats, days: Dates, *, uma: ArrayLike, salario_minimo: ArrayLike, udi: ArrayLike, rules: Settings
) -> Contributions:
    """The contributions on daily pay `salario`, already capped, by the tables in force on `days`."""
    table = band_table("lss97_cuota_patronal", rules.edition)
    column = days.astype("datetime64[Y]").astype(np.int64) + 1970 - int(table.header[0])
    by_band = (column >= 0) & _reform_known(rules)
    banded = table.lookup(salario, uma, salario_minimo, np.clip(column, 0, len(table.header) - 1)) / 100
    employer = salario * np.where(by_band, banded, rules.number("ley97_cuota_patronal"))
    old = band_table("lss97_cuota_social_2009", rules.edition).lookup(salario, salario_minimo, salario_minimo)
    new = band_table("lss97_cuota_social_2023", rules.edition).lookup(salario, uma, salario_minimo)
    return Contributions(
        retiro=salario * rules.number("ley97_retiro"),
        patronal=employer,
        obrera=salario * rules.number("ley97_cuota_obrera"),
        estatal=np.where(by_band, 0.0, employer * rules.number("ley97_cuota_estatal")),
        cuota_social=np.where(
            by_band,
            new * _index(udi, rules, "ley97_base_cuota_social_2023"),
            old * _index(udi, rules, "ley97_base_cuota_social_2009"),
        ),
    )


def real_growth(rules: Settings) -> float:
    """What one peso in the Afore becomes in a year, above inflation and after the fee."""
    return (1 + rules.number("ley97_rendimiento")) * (1 - rules.number("ley97_comision"))


def required_weeks(days: Dates, rules: Settings) -> Floats:
    if _reform_known(rules):
        return scheduled(rules, "ley97_semanas", days)
    return np.full(days.shape, rules.number("ley97_semanas"))


def annuity_factor(edad: ArrayLike, hombre: ArrayLike, conyuge: ArrayLike, rules: Settings) -> Floats:
    """The price of one peso a month for life, indexed to prices, with the spouse's seguro de sobrevivencia."""
    men, women = published_table("emssa97", rules.edition)
    ages, gap = np.arange(men.last_age + 1), int(rules.number("ley97_diferencia_edad"))
    rate, widow = rules.number("ley97_tasa_renta"), rules.number("ley97_viudez")
    prices = np.empty((2, 2, len(ages)))
    for sex, (own, other, older) in enumerate([(women, men, gap), (men, women, -gap)]):
        alive = own.survival(ages, len(ages))
        widowed = other.survival(np.maximum(ages + older, 0), len(ages)) * (1 - alive)
        prices[sex, 0] = 12 * annuity_due(alive, rate, "woolhouse")
        prices[sex, 1] = 12 * annuity_due(alive + widow * widowed, rate, "woolhouse")
    whole, fraction = np.divmod(np.clip(edad, 0, men.last_age - 1), 1)
    sexes, married, age = (np.asarray(part, dtype=np.int64) for part in (hombre, conyuge, whole))
    price: Floats = (1 - fraction) * prices[sexes, married, age] + fraction * prices[sexes, married, age + 1]
    return price


def guaranteed_pension(
    promedio_uma: ArrayLike, semanas: ArrayLike, edad: ArrayLike, days: Dates, precios: ArrayLike, rules: Settings
) -> Floats:
    """The pensión garantizada (art. 170), by career-average pay in UMA, weeks past those required, and age.

    `precios` is the `guarantee_prices` of `days`, published or projected.
    """
    table = band_table("lss97_pension_garantizada", rules.edition)
    ages, steps = np.unique(table.values[:, 0]), np.array(table.header[1:], dtype=np.float64)
    # A band's rows run through the ages, and `row` finds the last of them.
    row = table.row(times(promedio_uma, 1)) - (ages[-1] - np.clip(np.floor(edad), ages[0], ages[-1])).astype(np.int64)
    extra = np.maximum(np.asarray(semanas) - required_weeks(days, rules), 0)
    tabled = table.values[row, np.searchsorted(steps, extra, side="right")]
    # Until the reform it was the minimum wage of the law's first day, indexed and raised like Ley 73 pensions.
    start, udi = setting_date(rules, "ley73_alta_antes_de"), published_udi(rules.edition)
    indexed = (
        wages.minimum_wage(start, edition=rules.edition) * np.asarray(precios) / guarantee_prices(start, udi, rules)
    )
    base = setting_date(rules, "ley97_base_garantizada")
    stated_at = udi.on(base) if rules["ley97_indice_garantizada"] == "udi" else guarantee_prices(base, udi, rules)
    original = indexed * DAYS_A_YEAR / 12 * rules.number("ley73_factor")
    reformed: Flags = (days >= np.datetime64(setting_date(rules, "ley97_inicio_reforma"))) & _reform_known(rules)
    monthly: Floats = np.where(reformed, tabled * (np.asarray(precios) / stated_at), original)
    return monthly


def pension(
    saldo: Floats,
    semanas: Floats,
    edad: Floats,
    days: Dates,
    *,
    hombre: ArrayLike,
    conyuge: ArrayLike,
    promedio_uma: ArrayLike,
    precios: ArrayLike,
    rules: Settings,
) -> Ley97:
    """The pension that starts on `days`: the annuity that `saldo` buys, or the pensión garantizada if more."""
    required = required_weeks(days, rules)
    price = annuity_factor(edad, hombre, conyuge, rules)
    annuity = saldo / price
    guaranteed = guaranteed_pension(promedio_uma, semanas, edad, days, precios, rules)
    early = annuity > guaranteed * (1 + rules.number("ley97_margen_anticipada"))  # art. 158
    motivo = shortfall(semanas < required, (edad < rules.number("imss_edad_minima")) & ~early)
    monthly = np.where(motivo == Motivo.CON_DERECHO, np.maximum(annuity, guaranteed), np.nan)
    return Ley97(motivo, saldo, required, price, annuity, guaranteed, monthly)
