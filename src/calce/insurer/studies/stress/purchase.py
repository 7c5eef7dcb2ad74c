"""The cheapest purchase that leaves no shortfall of assets in any year, as a linear programme.

The aim is R_k = 0 for every k. A DAC of zero would be too little: its steps may cancel while a shortfall remains.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import linprog

from calce.core.arrays import Floats
from calce.core.errors import CalceError
from calce.core.messages import Message
from calce.insurer.holdings.mismatch import exact_gap, transitory_gap
from calce.insurer.holdings.portfolio import Portfolio
from calce.insurer.rule_sets import rule_set
from calce.insurer.studies.stress.scenario import Base, Payer

_INFEASIBLE = 2
# Amounts are solved for in millionths of the reserves, so that the solver's tolerances are below a centavo.
_UNITS = 1e6


@dataclass(frozen=True, eq=False)
class Floor:
    """For amounts x by instrument, `x @ gains >= lacking` in every column."""

    gains: Floats
    lacking: Floats


def cheapest_purchase(base: Base, offered: Portfolio, payer: Payer) -> Floats | None:
    """Pesos of each instrument, up to its amount on offer. None when no purchase is enough."""
    quarter, reserves = base.quarter, base.figures["base_inversion"].value
    assets, gains = rule_set(base.reglas).assets(quarter).total, _growth(base, offered)
    budget = []
    if payer == "cartera":
        worth = float(quarter.portfolio.amount.sum())
        gains = gains - assets / max(worth, 1.0)
        budget = [Floor(-np.ones((len(gains), 1)), np.array([-worth]))]
    needed = _needed(base, len(assets))

    if "tasa_activo_virtual" not in quarter.settings:
        cases = [[Floor(gains, needed - assets)]]
    else:
        # Opening assets are topped up to the reserves, or scaled down to them. Each side is linear by itself.
        virtual = (1 + quarter.settings.number("tasa_activo_virtual")) ** np.arange(len(assets))
        opening, room, share = gains[:, :1], np.array([reserves - assets[0]]), needed / max(reserves, 1.0)
        cases = [
            [Floor(-opening, -room), Floor((gains - opening * virtual)[:, 1:], (needed - assets - room * virtual)[1:])],
            [Floor(opening, room), Floor((gains - opening * share)[:, 1:], (assets[0] * share - assets)[1:])],
        ]
    unit = max(reserves, 1.0) / _UNITS
    found = [amounts for case in cases if (amounts := _solved([*case, *budget], offered.amount, unit)) is not None]
    return min(found, key=np.sum, default=None)


def _growth(base: Base, offered: Portfolio) -> Floats:
    """By (instrument, k), what one peso adds to A_k: nothing, if the rules do not count the instrument."""
    one_peso = replace(offered, amount=np.ones(len(offered.amount)))
    projection = rule_set(base.reglas).assets(replace(base.quarter, portfolio=one_peso))
    growth = np.zeros((len(offered.amount), projection.value.shape[1]))
    growth[np.isin(offered.name, projection.name)] = projection.value
    return growth


def _needed(base: Base, years: int) -> Floats:
    """The A_k at which there is no shortfall."""
    settings, nothing, reserves = base.quarter.settings, np.zeros(years), base.figures["base_inversion"].value
    i = settings.number("tasa_tecnica")
    if "metodo_dac" in settings and settings["metodo_dac"] == "transitorio":
        gap = transitory_gap(nothing, reserves, i)
    else:
        gap = exact_gap(nothing, reserves, i, base.valuation.run_off, settings.number("contingencia_en_descalce"))
    return gap.liabilities - gap.assets


def _solved(floors: list[Floor], most: Floats, unit: float) -> Floats | None:
    result = linprog(
        np.ones(len(most)),
        A_ub=-np.hstack([floor.gains for floor in floors]).T,
        b_ub=-np.concatenate([floor.lacking for floor in floors]) / unit,
        bounds=[(0, limit / unit) for limit in most],
        method="highs-ds",
    )
    if result.status == _INFEASIBLE:
        return None
    if not result.success:
        raise CalceError(Message("estres.optimizador_fallo", estado=result.status))
    amounts: Floats = np.clip(np.ceil(np.round(result.x * unit * 100, 3)) / 100, 0, most)
    return amounts
