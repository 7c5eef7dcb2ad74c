"""Integrated pay where a payroll lacks it, or shows it cut to the IMSS cap, which the labour law does not have."""

from contextlib import suppress
from datetime import date

import numpy as np

from calce.core.arrays import Flags, Floats
from calce.core.errors import InputRefused
from calce.employer.valuation.assumptions import Assumptions
from calce.rules import wages
from calce.rules.parameters import Settings

_DAYS_A_YEAR = 365
# Payrolls turn a daily cap into a monthly one by any of these, and some round it to the peso.
_MONTHS = (30, 30.4, 365 / 12, 31)
_ROUNDING = 0.5
_FACTOR_PARAMETERS = ("lft_factor_integracion", "lft_aguinaldo_dias", "lft_prima_vacacional", "lft_vacaciones_dias")


def has_own_factor(rules: Settings) -> bool:
    """Whether the company says how its pay is integrated, in place of the law's minimums."""
    return any(name in rules and rules.by_name[name].overridden for name in _FACTOR_PARAMETERS)


def integration_factor(service: Floats, rules: Settings) -> Floats:
    """Integrated over base pay: the company's own, or by days of aguinaldo and holidays. NaN if these are unknown."""
    if "lft_factor_integracion" in rules:
        return np.full_like(service, rules.number("lft_factor_integracion"))
    if "lft_vacaciones_dias" not in rules:
        return np.full_like(service, np.nan)
    year, span = np.floor(service) + 1, rules.number("lft_vacaciones_anios")
    steps = np.minimum(year, span) - 1 + np.ceil(np.maximum(year - span, 0) / span)
    holidays = rules.number("lft_vacaciones_dias") + rules.number("lft_vacaciones_paso") * steps
    extra: Floats = rules.number("lft_aguinaldo_dias") + rules.number("lft_prima_vacacional") * holidays
    return 1 + extra / _DAYS_A_YEAR


def daily_caps(day: date, rules: Settings, terms: Assumptions) -> list[float]:
    """The IMSS cap of each year that a payroll may have: it may still have last year's, or already have next year's."""
    in_uma = rules["imss_unidad"] == "uma"
    units = {(terms.uma if in_uma else terms.salario_minimo) or 0.0}
    for year in (day.year - 1, day.year, day.year + 1):
        with suppress(InputRefused):
            units.add((wages.uma if in_uma else wages.minimum_wage)(date(year, 6, 30), edition=rules.edition))
    return sorted(rules.number("imss_tope") * unit for unit in units if unit)


def imss_caps(day: date, rules: Settings, terms: Assumptions) -> list[float]:
    """The `cap_marks` that a valuation heeds."""
    return [] if rules["integrado_topado"] == "censo" else cap_marks(day, rules, terms)


def cap_marks(day: date, rules: Settings, terms: Assumptions) -> list[float]:
    """The daily pays that show a cap."""
    months = {1.0, *(days / rules.number("lft_dias_mes") for days in _MONTHS)}
    return sorted(cap * month for cap in daily_caps(day, rules, terms) for month in months)


def at_cap(daily: Floats, caps: list[float]) -> Flags:
    found = np.zeros(len(daily), dtype=np.bool_)
    for cap in caps:
        found |= np.abs(daily - cap) <= _ROUNDING
    return found
