"""The transitory DAC of a portfolio, with no census and nothing stored."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

import pandas as pd
from pydantic import TypeAdapter, ValidationError

from calce.core.errors import Problem, refusal
from calce.core.messages import Message
from calce.insurer.cmg_2009.dac import project_holdings
from calce.insurer.feed.portfolio_files import read_portfolio_and_weights
from calce.insurer.holdings.mismatch import transitory_gap, weighted_charge
from calce.insurer.tables import close_rows
from calce.intake.settings import Amount
from calce.pipelines.coercion import as_date
from calce.rules.parameters import resolve


@dataclass(frozen=True, eq=False)
class Descalce:
    """`descalce` has a row for each year, and `proyeccion_activo` for each holding and year.

    `dac_maximo_acumulado` is the DAC on a running maximum of the shortfall.
    """

    dac: float
    dac_maximo_acumulado: float
    pasivo: float
    descalce: pd.DataFrame
    proyeccion_activo: pd.DataFrame
    avisos: list[Problem]


def descalce(
    inversiones: Path | str, *, pasivo: float | str, ponderadores: Path | str, fecha: date | str | None = None
) -> Descalce:
    """The transitory DAC of the holdings in `inversiones` against reserves of `pasivo` pesos.

    Both files have the columns of the feed tables of their names. `fecha`, the valuation date, is needed when
    holdings give `fecha_vencimiento`. Raises `InputRefused` for a fault in any of these.
    """
    try:
        liabilities = TypeAdapter(Amount).validate_python(pasivo)
    except ValidationError:
        liabilities = -1
    if liabilities < 0:
        raise refusal(Message("consulta.pasivo_invalido"), column="pasivo", value=pasivo)
    day = None if fecha is None else as_date("fecha", fecha)
    warnings: list[Problem] = []
    portfolio, weights = read_portfolio_and_weights(Path(inversiones), Path(ponderadores), day, warnings.extend)
    settings = resolve("cmg_2009", day or date.today())
    i, projection = settings.number("tasa_tecnica"), project_holdings(portfolio, len(weights), settings)
    gap = transitory_gap(projection.total, liabilities, i)
    charge = weighted_charge(gap, i, weights)
    return Descalce(
        dac=round(charge.capital, 2),
        dac_maximo_acumulado=round(weighted_charge(gap, i, weights, running_maximum=True).capital, 2),
        pasivo=liabilities,
        descalce=close_rows.mismatch({"transitorio": charge}).drop(columns="metodo"),
        proyeccion_activo=close_rows.asset_projection(projection),
        avisos=warnings,
    )
