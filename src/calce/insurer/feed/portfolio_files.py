"""A portfolio and its weights, given as two files outside any feed."""

from collections.abc import Callable, Iterator
from datetime import date
from pathlib import Path

import pandas as pd

from calce.core.arrays import Floats
from calce.core.errors import InputRefused, Problem
from calce.insurer.feed.census import build_portfolio
from calce.insurer.holdings.portfolio import Portfolio
from calce.intake.loose import read_tables
from calce.intake.typed import typed


def read_portfolio_and_weights(
    holdings: Path, weights: Path, day: date | None, warn: Callable[[list[str]], object]
) -> tuple[Portfolio, Floats]:
    tables = read_tables(
        "aseguradora", {"inversiones": holdings, "ponderadores": weights}, lambda found: warn(list(map(str, found)))
    )
    by_year = tables["ponderadores"].sort_values("k")
    if problems := [*maturity_faults(tables["inversiones"], day), *weight_gaps(by_year)]:
        raise InputRefused(problems)
    return build_portfolio(typed("aseguradora", "inversiones", tables["inversiones"]), day), by_year[
        "ponderador"
    ].to_numpy()


def maturity_faults(holdings: pd.DataFrame, day: date | None) -> Iterator[Problem]:
    for row in holdings[holdings["plazo_dias"].isna()].to_dict("records"):
        place = row["_archivo"], row["_fila"], "fecha_vencimiento"
        if pd.isna(row["fecha_vencimiento"]):
            yield Problem("the holding has no maturity", *place, cure="Give plazo_dias or fecha_vencimiento.")
        elif day is None:
            yield Problem("a maturity date needs a valuation date", *place, cure="Give --fecha, or plazo_dias.")
        elif row["fecha_vencimiento"].date() < day:
            value = f"{row['fecha_vencimiento']:%Y-%m-%d}"
            yield Problem("the holding matured before the valuation date", *place, value=value)


def weight_gaps(weights: pd.DataFrame) -> Iterator[Problem]:
    for row in weights[weights["k"] != weights["k"].shift(fill_value=0) + 1].to_dict("records"):
        cause, cure = "the year before it has no weight", "Give every year from 1."
        yield Problem(cause, row["_archivo"], row["_fila"], "k", str(row["k"]), cure)
