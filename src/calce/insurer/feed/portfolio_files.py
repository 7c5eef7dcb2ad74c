"""A portfolio and its weights, given as two files outside any feed."""

from collections.abc import Callable, Iterator
from datetime import date
from pathlib import Path

import pandas as pd

from calce.core.arrays import Floats
from calce.core.errors import InputRefused, Problem
from calce.core.messages import Message
from calce.insurer.feed.census import build_portfolio
from calce.insurer.holdings.portfolio import Portfolio
from calce.intake.loose import read_tables
from calce.intake.typed import typed


def read_portfolio_and_weights(
    holdings: Path, weights: Path, day: date | None, warn: Callable[[list[Problem]], object]
) -> tuple[Portfolio, Floats]:
    tables = read_tables("aseguradora", {"inversiones": holdings, "ponderadores": weights}, warn)
    by_year = tables["ponderadores"].sort_values("k")
    if problems := [*maturity_faults(tables["inversiones"], day), *weight_gaps(by_year)]:
        raise InputRefused(problems)
    portfolio = build_portfolio(typed("aseguradora", "inversiones", tables["inversiones"]), day)
    return portfolio, by_year["ponderador"].to_numpy()


def maturity_faults(holdings: pd.DataFrame, day: date | None) -> Iterator[Problem]:
    for row in holdings[holdings["plazo_dias"].isna()].to_dict("records"):
        place = row["_archivo"], row["_fila"], "fecha_vencimiento"
        if pd.isna(row["fecha_vencimiento"]):
            yield Problem(Message("aseguradora.instrumento_sin_vencimiento"), *place)
        elif day is None:
            yield Problem(Message("aseguradora.vencimiento_sin_fecha_de_valuacion"), *place)
        elif row["fecha_vencimiento"].date() < day:
            value = f"{row['fecha_vencimiento']:%Y-%m-%d}"
            yield Problem(Message("aseguradora.instrumento_vencido"), *place, value=value)


def weight_gaps(weights: pd.DataFrame) -> Iterator[Problem]:
    for row in weights[weights["k"] != weights["k"].shift(fill_value=0) + 1].to_dict("records"):
        yield Problem(Message("aseguradora.ponderador_faltante"), row["_archivo"], row["_fila"], "k", str(row["k"]))
