"""When a month's contribution to the fondo especial falls due."""

from datetime import date, timedelta

import holidays
import numpy as np

from calce.insurer.closing.quarter import Quarter
from calce.rules.parameters import Settings


def in_business_days(settings: Settings) -> bool:
    return "calendario_fondo" in settings and settings["calendario_fondo"] == "habiles"


def due_date(quarter: Quarter, month_end: date) -> date:
    settings, december = quarter.settings, "_diciembre" if month_end.month == 12 else ""
    if not in_business_days(settings):
        return month_end + timedelta(days=settings.number(f"dias_pago_fondo{december}"))
    # The mandatory rest days of LFT 74, less election days, which the law leaves to others to set.
    rest = holidays.country_holidays("MX", years=range(month_end.year, month_end.year + 3))
    days = int(settings.number(f"dias_habiles_fondo{december}"))
    due = np.busday_offset(month_end, days, roll="backward", holidays=[*rest, *quarter.days_off])
    return date.fromisoformat(str(due))
