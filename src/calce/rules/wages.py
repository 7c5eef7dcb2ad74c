"""The daily minimum wage (CONASAMI) and the UMA (INEGI). A date past the series is refused, never filled in."""

import csv
from collections.abc import Mapping
from datetime import date
from functools import cache

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.rules.edition import TODAY, Edition

_UMA_STARTS_IN_MONTH = 2


def _series(column: str, edition: Edition) -> Mapping[int, float]:
    return _parsed(column, edition.text("salario_minimo_uma.csv"))


@cache
def _parsed(column: str, text: str) -> Mapping[int, float]:
    return {int(row["anio"]): float(row[column]) for row in csv.DictReader(text.splitlines()) if row.get(column)}


def _of_year(series: Mapping[int, float], year: int, name: Message, day: date, cure: Message | None) -> float:
    if year not in series:
        cause = Message("reglas.serie_sin_valor", serie=name, fecha=day, desde=min(series), hasta=max(series))
        raise refusal(cause, cure=cure)
    return series[year]


def minimum_wage(day: date, frontera: bool = False, cure: Message | None = None, edition: Edition = TODAY) -> float:
    """The general wage (zone A while there were zones), or the northern border's once it had its own."""
    if day.month == 12 and day.year in (early := _series("general_diciembre", edition)):
        return early[day.year]
    column = "frontera" if frontera and day.year >= min(_series("frontera", edition)) else "general"
    return _of_year(_series(column, edition), day.year, Message("reglas.salario_minimo"), day, cure)


def uma(day: date, cure: Message | None = None, edition: Edition = TODAY) -> float:
    """The UMA, which changes on 1 February. Before it existed, the minimum wage did its job."""
    if day.year <= min(_series("uma", edition)):
        return minimum_wage(day, cure=cure, edition=edition)
    return _of_year(
        _series("uma", edition), day.year - (day.month < _UMA_STARTS_IN_MONTH), Message("reglas.uma"), day, cure
    )
