"""What the exposure says: ratios by group, the deaths still to be reported, and the adjusted tables."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from calce.actuarial.experience import (
    NORMAL_95,
    Reporting,
    credibility,
    credible_factor,
    ratio,
    ratio_columns,
    reporting,
)
from calce.core.arrays import Flags, Floats, Ints
from calce.insurer.studies.experience.exposure import MEASURES, Lives, Observed
from calce.insurer.valuation.book import Role

TOTAL = "total"
_TABLE = ["base", "tabla", "sexo"]
_SEXES = {"H": "hombres", "M": "mujeres"}
_BAND = 10


@dataclass(frozen=True, eq=False)
class Deaths:
    """`period`, `lag` and `inside` are by death, as `Observed.died`. `expected` is by close, within the window."""

    period: Ints
    lag: Ints
    inside: Flags
    expected: Floats
    reporting: Reporting

    @property
    def pending(self) -> float:
        return float(self.reporting.pending.sum())


def cells(lives: Lives, observed: Observed) -> pd.DataFrame:
    """The table `experiencia`."""
    by_cell = np.moveaxis(observed.cells, 1, -1)
    year, table, role, age = places = np.nonzero(by_cell.any(axis=-1))
    tables = pd.DataFrame([life[:3] for life in lives.assumptions.lives], columns=_TABLE).iloc[table]
    return (
        tables.reset_index(drop=True)
        .assign(parentesco=np.array(list(Role.__members__))[role], edad=age, anio=observed.first_year + year)
        .assign(**dict(zip(MEASURES, by_cell[places].T, strict=True)))
    )


def deaths(lives: Lives, observed: Observed, desde: date, hasta: date) -> Deaths:
    day, closes = lives.book.members.end[observed.died], np.array(lives.closes, dtype="datetime64[D]")
    period, inside = np.searchsorted(closes, day) - 1, (day >= np.datetime64(desde)) & (day <= np.datetime64(hasta))
    lag = np.maximum(0, lives.reported[observed.died] - period)
    periods, within = np.array([(span.period + 1, span.inside) for span in observed.spans]).T
    expected, of_window = (
        np.bincount(periods, observed.expected * each)[1:].astype(np.float64) for each in (1.0, within)
    )
    return Deaths(period, lag, inside, of_window, reporting(period, lag, inside, expected, of_window))


def summary(rows: pd.DataFrame) -> pd.DataFrame:
    """The table `experiencia_resumen`."""
    band = rows["edad"] // _BAND * _BAND
    cuts: dict[str, Any] = {
        TOTAL: pd.Series(TOTAL, rows.index),
        "tabla": rows["base"] + " " + rows["tabla"] + " " + rows["sexo"],
        "sexo": rows["sexo"],
        "parentesco": pd.Categorical(rows["parentesco"], list(Role.__members__)),
        "edad": pd.Categorical(band).rename_categories(lambda age: f"{age} a {age + _BAND - 1}"),
        "anio": rows["anio"],
    }
    sums = pd.concat(
        {
            name: rows.groupby(keys, observed=True)[list(MEASURES)].sum().rename(index=str)
            for name, keys in cuts.items()
        },
        names=["corte", "grupo"],
    ).reset_index()
    by_amount = ratio(sums["reales_monto"], sums["esperadas_monto"])
    error = np.where(sums["reales"] > 0, NORMAL_95 * np.sqrt(by_amount * sums["varianza_monto"]), np.nan)
    error = ratio(error, sums["esperadas_monto"])
    return sums[["corte", "grupo", "exposicion", "esperadas", "reales"]].assign(
        **ratio_columns(sums["reales"], sums["esperadas"]),
        razon_monto=by_amount,
        inferior_monto=np.maximum(0, by_amount - error),
        superior_monto=by_amount + error,
        orden=np.arange(len(sums)),
    )


def factors(rows: pd.DataFrame, pending: float) -> pd.DataFrame:
    """The table `experiencia_factores`. The `pending` deaths are shared as the reported ones are."""
    sums = rows.groupby(_TABLE, as_index=False)[["esperadas", "reales"]].sum()
    share = sums["reales"] / max(1, sums["reales"].sum())
    observed = ratio(sums["reales"] + pending * share, sums["esperadas"])
    return sums.assign(
        no_reportadas=pending * share,
        razon_completa=observed,
        credibilidad=credibility(sums["reales"]),
        factor=credible_factor(observed, sums["reales"]),
    )


def adjusted(tables: pd.DataFrame, found: pd.DataFrame) -> pd.DataFrame:
    """`tablas_biometricas`, with each force of mortality times its factor."""
    tables = tables.copy()
    for row in found[found["factor"] != 1].to_dict("records"):
        own, column = (tables["base"] == row["base"]) & (tables["tabla"] == row["tabla"]), _SEXES[row["sexo"]]
        rates = tables.loc[own, column]
        tables.loc[own, column] = (1 - (1 - rates) ** row["factor"]).round(10).where(rates < 1, 1.0)
    return tables
