"""Exits and pay rises against their assumptions, as the rows of the study's tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from calce.actuarial.experience import NORMAL_95, credibility, credible_factor, ratio, ratio_columns
from calce.employer.studies.experience.expected import IN_SERVICE, chances, pay_growth
from calce.employer.studies.experience.leavers import PENSIONERS, Snapshot, follow
from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.census import ACTIVE

TOTAL = "total"
CAUSES = (*IN_SERVICE, PENSIONERS)
_SERVICE = np.array([0, 1, 3, 5, 10, 20])
_BAND = 10
_SUMS = ["expuestos", "esperadas", "esperadas_vigentes", "reales"]


@dataclass(frozen=True, eq=False)
class Exits:
    """The tables `experiencia_patron` and `experiencia_patron_salidas`."""

    cells: pd.DataFrame
    leavers: pd.DataFrame


def exits_between(snapshots: Sequence[Snapshot], latest: pd.DataFrame, today: Basis) -> Exits:
    cells, leavers = [], []
    for start, end in pairwise(snapshots):
        (people, outcome), years = follow(start, end, latest), _months(start.day, end.day) / 12
        then, now = (chances(people, basis, years) for basis in (start.basis, replace(today, day=start.basis.day)))
        keys = {
            "desde": start.day,
            "hasta": end.day,
            "sexo": np.array(["H", "M"])[people.sexo],
            "edad": people.edad,
            "antiguedad": _SERVICE[np.searchsorted(_SERVICE, people.antiguedad.clip(min=0), side="right") - 1],
        }
        for cause in CAUSES:
            sums = 1, then[cause], now[cause], (outcome["causa"] == cause).to_numpy(np.int64)
            rows = pd.DataFrame(keys | {"causa": cause} | dict(zip(_SUMS, sums, strict=True)))
            exposed = rows[(people.estatus == ACTIVE) != (cause == PENSIONERS)]
            cells.append(exposed.groupby([*keys, "causa"], as_index=False).sum())
        leavers.append(outcome.dropna(subset="causa").assign(desde=start.day, hasta=end.day))
    return Exits(pd.concat(cells, ignore_index=True), pd.concat(leavers, ignore_index=True))


def summary(cells: pd.DataFrame) -> pd.DataFrame:
    """The table `experiencia_patron_resumen`."""
    spans = {int(low): f"{low} a {high - 1}" if high > low + 1 else str(low) for low, high in pairwise(_SERVICE)}
    cuts = {
        TOTAL: pd.Series(TOTAL, cells.index),
        "hasta": cells["hasta"].astype(str),
        "sexo": cells["sexo"],
        "edad": _bands(cells["edad"]),
        "antiguedad": pd.Categorical(cells["antiguedad"]).rename_categories(lambda n: spans.get(n, f"{n} o más")),
    }
    causes = pd.Categorical(cells["causa"], CAUSES)
    sums = pd.concat(
        {name: cells.groupby([causes, keys], observed=True)[_SUMS].sum() for name, keys in cuts.items()},
        names=["corte", "causa", "grupo"],
    ).reset_index()
    sums = sums.drop(columns="esperadas_vigentes").astype({"causa": str, "grupo": str})
    return sums.assign(**ratio_columns(sums["reales"], sums["esperadas"]), orden=np.arange(len(sums)))


def factors(cells: pd.DataFrame) -> pd.DataFrame:
    """The table `experiencia_patron_factores`. Retirement has none: it is mostly an age, which no factor moves."""
    sums = cells[cells["causa"] != "retiro"].groupby("causa", as_index=False)[["esperadas_vigentes", "reales"]].sum()
    observed = ratio(sums["reales"], sums["esperadas_vigentes"])
    return sums.assign(
        razon=observed, credibilidad=credibility(sums["reales"]), factor=credible_factor(observed, sums["reales"])
    )


def pay_rises(snapshots: Sequence[Snapshot]) -> pd.DataFrame:
    """The table `experiencia_patron_salarios`."""
    rows = []
    for start, end, years in _whole_years(snapshots):
        pay = _pay(start, end, years)
        for group, own in [(TOTAL, pay), *pay.groupby(_bands(pay["edad"]), observed=True)] if len(pay) else ():
            first, last, assumed = own["inicial"].sum(), own["final"].sum(), own["supuesto"].sum()
            # The standard error of a ratio of sums.
            error = NORMAL_95 * np.sqrt(len(own) * (own["final"] - last / first * own["inicial"]).var())
            levels = {"real": last, "inferior": np.maximum(0, last - error), "superior": last + error}
            rises = {
                name: (level / first) ** (1 / years) - 1 for name, level in (levels | {"supuesto": assumed}).items()
            }
            head = {"desde": start.day, "hasta": end.day, "grupo": group, "personas": len(own)}
            rows.append(head | {"nomina_inicial": round(first, 2), "nomina_final": round(last, 2)} | rises)
    return pd.DataFrame(rows).assign(orden=np.arange(len(rows)))


def _months(start: date, end: date) -> int:
    return max(1, round((end - start).days * 12 / 365.25))


def _bands(ages: "pd.Series[int]") -> "pd.Series[Any]":
    bands = pd.Categorical(ages // _BAND * _BAND).rename_categories(lambda age: f"{age} a {age + _BAND - 1}")
    return pd.Series(bands, ages.index)


def _whole_years(snapshots: Sequence[Snapshot]) -> Iterator[tuple[Snapshot, Snapshot, int]]:
    """Raises come once a year, so only censuses of the same month can be compared. The last one's month is taken."""
    alike = [each for each in snapshots if each.day.month == snapshots[-1].day.month]
    decembers = [each for each in snapshots if each.day.month == 12]
    for start, end in pairwise(alike if len(alike) >= len(decembers) else decembers):
        yield start, end, end.day.year - start.day.year


def _pay(start: Snapshot, end: Snapshot, years: int) -> pd.DataFrame:
    """Of those in service in both, whose base pay was given in both or estimated in both."""
    people, later, basis = start.people, end.census, start.basis
    place = pd.Index(later.empleado).get_indexer(pd.Index(people.empleado))
    alike = (later.estatus[place] == ACTIVE) & (later.salario_estimado[place] == people.salario_estimado)
    kept = (place >= 0) & (people.estatus == ACTIVE) & alike & (people.salario > 0) & (later.salario[place] > 0)
    people, prices = people.take(kept), 1.0
    if basis.terms.tasas == "reales" and end.basis.udi is not None:
        prices = end.basis.udi.on(end.day) / end.basis.udi.on(start.day)
    assumed = np.nan if basis.pay_growth is None else people.salario * pay_growth(people, basis, years)
    final = later.salario[place[kept]] / prices
    rows = pd.DataFrame({"edad": people.edad, "inicial": people.salario, "final": final, "supuesto": assumed})
    return rows.dropna()
