"""Each institute's fondo especial (5.10.7). One's surplus never offsets the other's deficit."""

from calce.core.trace import Figure, added, pesos
from calce.insurer.closing.ledger import Contribution, Figures, contribution, dated
from calce.insurer.closing.quarter import Quarter
from calce.insurer.cusf.reserves import SUFFIXES
from calce.insurer.valuation.book import INSTITUTES

_SOURCE = "CUSF 5.10.7"


def fund(quarter: Quarter, figures: Figures) -> tuple[list[Contribution], list[Figure]]:
    period = quarter.period
    months: list[Contribution] = []
    quarterly, yearly, carried = [], [], []
    for institute, suffix in zip(INSTITUTES, SUFFIXES, strict=True):
        amounts = []
        for day in period.month_ends:
            released, repaid = (
                figures[dated(name + suffix, day)] for name in ("liberacion", "reposicion_contingencia")
            )
            amounts.append(pesos(dated(f"fondo_especial{suffix}", day), released - repaid, _SOURCE))
            months.append(contribution(quarter, day, institute, amounts[-1]))
        quarterly.append(pesos(f"fondo_especial{suffix}", added(amounts), _SOURCE))
        name = f"fondo_especial_anual{suffix}"
        earlier = [] if period.quarter == 1 else [figures[dated(name, period.opening)]]
        yearly.append(pesos(name, added([*earlier, quarterly[-1]]), _SOURCE))
        carried.append(pesos(dated(name, period.end), yearly[-1], _SOURCE))
    totals = [
        pesos(dated("fondo_especial", day), added(month.amount for month in months if month.month == day), _SOURCE)
        for day in period.month_ends
    ]
    totals += [
        pesos("fondo_especial", added(quarterly), _SOURCE),
        pesos("fondo_especial_anual", added(yearly), _SOURCE),
    ]
    return months, [*(month.amount for month in months), *quarterly, *yearly, *carried, *totals]
