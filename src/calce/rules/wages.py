"""The daily minimum wage (CONASAMI) and the UMA (INEGI). A date past the series is refused, never filled in."""

import csv
from collections.abc import Mapping
from datetime import date
from functools import cache
from importlib.resources import files

from calce.core.errors import refusal

_UMA_STARTS_IN_MONTH = 2


@cache
def _series(column: str) -> Mapping[int, float]:
    lines = (files("calce.rules") / "data" / "salario_minimo_uma.csv").read_text(encoding="utf-8").splitlines()
    return {int(row["anio"]): float(row[column]) for row in csv.DictReader(lines) if row[column]}


def _of_year(column: str, year: int, label: str, day: date, cure: str | None) -> float:
    series = _series(column)
    if year not in series:
        raise refusal(f"the {label} of {day} is not known; calce has {min(series)} to {max(series)}", cure=cure)
    return series[year]


def minimum_wage(day: date, frontera: bool = False, cure: str | None = None) -> float:
    """The general wage (zone A while there were zones), or the northern border's once it had its own."""
    column = "frontera" if frontera and day.year >= min(_series("frontera")) else "general"
    return _of_year(column, day.year, "minimum wage", day, cure)


def uma(day: date, cure: str | None = None) -> float:
    """The UMA, which changes on 1 February. Before it existed, the minimum wage did its job."""
    if day.year <= min(_series("uma")):
        return minimum_wage(day, cure=cure)
    return _of_year("uma", day.year - (day.month < _UMA_STARTS_IN_MONTH), "UMA", day, cure)
