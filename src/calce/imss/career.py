"""IMSS pensions of many workers at each future exit: arrays are people by projection year.

Column k is an exit `fraction` of the way through year k, which starts k years after the valuation date.
Before that date, pay and prices are taken to have grown as they do in the first projected year.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np

from calce.core.arrays import Dates, Flags, Floats, Ints
from calce.imss import ley73, ley97
from calce.imss.entitlement import DAYS_A_YEAR, WEEKS_A_YEAR
from calce.rules.imss import scheduled
from calce.rules.parameters import Settings

_DAYS_A_CALENDAR_YEAR = 365.25


@dataclass(frozen=True, eq=False)
class Workers:
    """People on the valuation date. `semanas` and `saldo_afore` are NaN where unknown, and are then estimated.

    `alta` is the day first insured; give the hire date when it is unknown. `salario` is daily contributory
    pay in each projection year, before the cap.
    """

    edad: Floats
    hombre: Flags
    alta: Dates
    semanas: Floats
    saldo_afore: Floats
    conyuge: Flags
    hijos: Ints
    salario: Floats


@dataclass(frozen=True, eq=False)
class Paths:
    """The daily minimum wage, the UMA and the UDI in each projection year. With real rates the UDI is level.

    `precios_garantizada` is the price level at which the pensión garantizada is paid on `day`.
    """

    day: date
    salario_minimo: Floats
    uma: Floats
    udi: Floats
    precios_garantizada: float

    def days(self, years: Floats) -> Dates:
        """The days that lie `years` after the valuation date. Whole years keep its day of the year."""
        whole, part = np.divmod(years, 1)
        month = np.datetime64(self.day, "M") + (12 * whole).astype("timedelta64[M]")
        days = self.day.day - 1 + np.round(part * _DAYS_A_CALENDAR_YEAR)
        found: Dates = month.astype("datetime64[D]") + days.astype("timedelta64[D]")
        return found

    def unit(self, rules: Settings) -> Floats:
        return self.uma if rules["imss_unidad"] == "uma" else self.salario_minimo


@dataclass(frozen=True, eq=False)
class Pensions:
    """Both laws at each exit. `saldo_inicial` is the Afore balance on the valuation date, given or estimated."""

    edad: Floats
    semanas: Floats
    saldo_inicial: Floats
    promedio_uma: Floats
    ley73: ley73.Ley73
    ley97: ley97.Ley97

    @property
    def pension_mensual(self) -> Floats:
        """The better pension, and 0 where there is none: what a plan's offset deducts."""
        better: Floats = np.nan_to_num(np.fmax(self.ley73.pension_mensual, self.ley97.pension_mensual))
        return better


def capped_pay(salario: Floats, paths: Paths, rules: Settings) -> Floats:
    """Daily contributory pay in each projection year, held to the cap."""
    cap = scheduled(rules, "imss_tope", paths.days(np.arange(0.5, salario.shape[1])))
    capped: Floats = np.minimum(salario, cap * paths.unit(rules))
    return capped


def project(workers: Workers, paths: Paths, rules: Settings, fraction: float = 0.0, of_age: bool = False) -> Pensions:
    """Each worker's pension under each law, for an exit in each projection year.

    With `of_age`, someone too young is taken to be at the first age, with the weeks, pay and balance of the exit.
    """
    elapsed = np.arange(workers.salario.shape[1], dtype=np.float64) + fraction
    days, density = paths.days(elapsed), rules.number("imss_densidad")
    insured = np.maximum((np.datetime64(paths.day) - workers.alta).astype(np.float64), 0) / _DAYS_A_CALENDAR_YEAR
    past_weeks = np.where(np.isnan(workers.semanas), insured * WEEKS_A_YEAR * density, workers.semanas)
    weeks = np.floor(past_weeks[:, None] + elapsed * WEEKS_A_YEAR * density + 1e-9)
    age, pay = workers.edad[:, None] + elapsed, capped_pay(workers.salario, paths, rules)
    if of_age:
        age = np.maximum(age, rules.number("imss_edad_minima"))

    old_law = ley73.pension(
        _final_average(pay, fraction, rules.number("ley73_semanas_promedio") / WEEKS_A_YEAR),
        weeks,
        age,
        ley73.Family(workers.conyuge[:, None], workers.hijos[:, None]),
        unidad=paths.unit(rules),
        salario_minimo=paths.salario_minimo,
        tope=scheduled(rules, "imss_tope", days),
        rules=rules,
        asegurado_antes=(workers.alta < np.datetime64(ley97.setting_date(rules, "ley73_alta_antes_de")))[:, None],
    )

    opening = workers.saldo_afore.copy()
    if (unknown := np.isnan(opening)).any():
        opening[unknown] = _rebuilt_balance(pay[unknown], insured[unknown], past_weeks[unknown], paths, rules)
    in_uma = pay / paths.uma
    worked = (np.cumsum(in_uma, axis=1) - (1 - fraction) * in_uma) * WEEKS_A_YEAR * density
    all_weeks = past_weeks[:, None] + elapsed * WEEKS_A_YEAR * density
    summed = past_weeks[:, None] * in_uma[:, :1] + worked
    average = np.divide(summed, all_weeks, out=in_uma.copy(), where=all_weeks > 0)
    new_law = ley97.pension(
        _balances(opening, pay, fraction, paths, rules),
        weeks,
        age,
        days,
        hombre=workers.hombre[:, None],
        conyuge=workers.conyuge[:, None],
        promedio_uma=average,
        precios=paths.precios_garantizada * paths.udi / paths.udi[0],
        rules=rules,
    )
    return Pensions(age, weeks, opening, average, old_law, new_law)


def _first_growth(path: Floats) -> Floats:
    if path.shape[-1] == 1:
        return np.ones_like(path)
    return np.divide(path[..., 1:2], path[..., :1], out=np.ones_like(path[..., :1]), where=path[..., :1] > 0)


def _final_average(pay: Floats, fraction: float, years: float) -> Floats:
    """Average pay over the `years` before each exit."""
    back, count = int(np.ceil(years)), pay.shape[1]
    history = np.hstack([pay[:, :1] * _first_growth(pay) ** np.arange(-back, 0), pay])
    total = np.zeros_like(pay)
    for ago in range(back + 1):
        overlap = max(min(fraction, 1 - ago) - max(fraction - years, -ago), 0)
        total += overlap * history[:, back - ago : back - ago + count]
    return total / years


def _balances(opening: Floats, pay: Floats, fraction: float, paths: Paths, rules: Settings) -> Floats:
    """The Afore balance at each exit, with contributions in the middle of the time that they cover."""
    count = pay.shape[1]
    daily = ley97.contributions(
        pay,
        paths.days(np.arange(0.5, count)),
        uma=paths.uma,
        salario_minimo=paths.salario_minimo,
        udi=paths.udi,
        rules=rules,
    )
    yearly = daily.total * DAYS_A_YEAR * rules.number("imss_densidad")
    inflation = paths.udi[1:] / paths.udi[:-1]
    growth = ley97.real_growth(rules) * np.append(inflation, inflation[-1:] if count > 1 else 1.0)
    accumulation = np.cumprod(growth) / growth
    deposited = yearly / (accumulation * np.sqrt(growth))
    at_start = (opening[:, None] + np.cumsum(deposited, axis=1) - deposited) * accumulation
    balances: Floats = at_start * growth**fraction + fraction * yearly * growth ** (fraction / 2)
    return balances


def _rebuilt_balance(pay: Floats, insured: Floats, weeks: Floats, paths: Paths, rules: Settings) -> Floats:
    """The balance that past contributions would have built, with the weeks spread evenly since the first day."""
    account_years = (paths.day - ley97.setting_date(rules, "ley73_alta_antes_de")).days / _DAYS_A_CALENDAR_YEAR
    span = np.maximum(insured, weeks / WEEKS_A_YEAR)
    density = np.divide(weeks / WEEKS_A_YEAR, span, out=np.zeros_like(span), where=span > 0)
    ago = np.arange(1.0, np.ceil(min(account_years, span.max())) + 1)
    prices = _first_growth(paths.udi) ** -ago
    daily = ley97.contributions(
        pay[:, :1] * _first_growth(pay) ** -ago,
        paths.days(0.5 - ago),
        uma=paths.uma[0] * prices,
        salario_minimo=paths.salario_minimo[0] * prices,
        udi=paths.udi[0] * prices,
        rules=rules,
    )
    covered = np.clip(np.minimum(span, account_years)[:, None] - (ago - 1), 0, 1)
    growth = (ley97.real_growth(rules) * _first_growth(paths.udi)) ** (ago - 1 + covered / 2)
    balance: Floats = density * (daily.total * DAYS_A_YEAR * covered * growth).sum(axis=1)
    return balance
