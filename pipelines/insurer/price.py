"""Pricing prospects on a published close. `Home.price` documents the arguments."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from calce.intake.settings import listing
from calce.pipelines.studies import Request, Study, figures_of, run_on_arguments, study_period
from calce.store.home import Home

_TIPO = "cotizacion"


@dataclass(frozen=True, eq=False)
class Price(Study):
    """A stored pricing on the close `cierre`. No official technical note stands behind it.

    `prospectos` is the table `cotizacion`, `flujos` the shareholders' cash by year, and `resultados` the totals.
    """

    prospectos: pd.DataFrame
    flujos: pd.DataFrame
    resultados: dict[str, float]


def price(home: Home, folder: Path, periodo: str | None, terms: Mapping[str, object], request: Request) -> Price:
    listing(folder)
    period = study_period(home, _TIPO, periodo)
    version, head = run_on_arguments(home, _TIPO, period, {"carpeta": str(folder.resolve()), **terms}, request)
    prospects, flows = version.read("cotizacion"), version.read("cotizacion_flujos")
    return Price(**head, prospectos=prospects, flujos=flows, resultados=figures_of(version))
