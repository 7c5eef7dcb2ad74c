"""A portfolio, its weights or a vendor's vector, given as single files outside any feed."""

from collections.abc import Callable, Iterator, Mapping
from datetime import date
from pathlib import Path

import pandas as pd
import pyarrow as pa

from calce.core.arrays import Floats
from calce.core.errors import InputRefused, Problem
from calce.core.messages import Message
from calce.data_contracts import contract
from calce.insurer.feed.holdings import Market, build_portfolio, yield_doubts
from calce.insurer.holdings.portfolio import Portfolio
from calce.intake.loose import read_tables
from calce.intake.staging import Staging
from calce.intake.typed import typed
from calce.rules.parameters import resolve
from calce.rules.udi import published_udi
from calce.sql import query

Warn = Callable[[list[Problem]], object]


def read_portfolio_and_weights(holdings: Path, weights: Path, day: date | None, warn: Warn) -> tuple[Portfolio, Floats]:
    tables = read_holdings({"inversiones": holdings, "ponderadores": weights}, day, warn)
    by_year = tables["ponderadores"].sort_values("k")
    if problems := [*maturity_faults(tables["inversiones"], day), *weight_gaps(by_year)]:
        raise InputRefused(problems)
    market = None if day is None else Market(day, published_udi(), resolve("cmg_2009", max(day, date.today())))
    return checked_portfolio(tables["inversiones"], market, warn), by_year["ponderador"].to_numpy()


def read_holdings(
    files: Mapping[str, Path], day: date | None, warn: Warn, vector: pa.Table | None = None, offer: float | None = None
) -> dict[str, pd.DataFrame]:
    """`files`, and `inversiones` with its blanks filled as in a close. `vector` is a close's own.

    With `offer`, the holdings are that many pesos of each of the vector's federal issues.
    """

    def fill(staging: Staging) -> None:
        for name in ("inversiones", "vector", "flujos"):
            staging.declare(contract("aseguradora", name))
        staging.create("_cierre", pa.table({"cierre": pa.array([day], pa.date32())}))
        staging.con.execute(query("aseguradora/vector_units"))
        if vector is not None and vector.num_rows:
            staging.con.from_arrow(vector).select("*, 'vector', NULL").insert_into("vector")
        if offer is not None:
            staging.con.execute(query("aseguradora/offer_from_vector"), {"cierre": day, "monto": offer})
        staging.con.execute(query("aseguradora/fill_holdings"))

    warnings = ["aseguradora/warnings/holding_terms", "aseguradora/warnings/holding_dates"]
    return read_tables(
        "aseguradora", files, warn, fill=fill, rules=["aseguradora/rules/holding_terms"], warnings=warnings
    )


def checked_portfolio(holdings: pd.DataFrame, market: Market | None, warn: Warn) -> Portfolio:
    portfolio = build_portfolio(typed("aseguradora", "inversiones", holdings), market)
    warn(yield_doubts(portfolio, holdings))
    return portfolio


def maturity_faults(holdings: pd.DataFrame, day: date | None) -> Iterator[Problem]:
    if day is None:
        for row in holdings[holdings["titulos"] * holdings["valor_nominal"] > 0].head(1).to_dict("records"):
            yield Problem(Message("cartera.titulos_sin_fecha_de_valuacion"), row["_archivo"], row["_fila"], "titulos")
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
