"""The cheapest purchase that leaves no shortfall of assets in any year.

The aim is R_k = 0 for every k. A DAC of zero would be too little: its steps may cancel while a shortfall remains.
Where holdings compound, it is one linear programme.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import linprog

from calce.core.arrays import Floats, rounded, total
from calce.core.errors import CalceError
from calce.core.messages import Message
from calce.insurer.cusf.mismatch import pooled_gap
from calce.insurer.holdings.mismatch import exact_gap, transitory_gap
from calce.insurer.holdings.portfolio import Portfolio, Projection
from calce.insurer.rule_sets import rule_set
from calce.insurer.studies.stress.holdings import dealt, ordered
from calce.insurer.studies.stress.pooled_purchase import TOLERANCE, cheapest_by_steps
from calce.insurer.studies.stress.scenario import PURCHASE, Base, Payer, Scenario, Trades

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
    held, per_peso = rule_set(base.reglas).assets(quarter), _per_peso(base, offered)
    if held.received is not None:
        return _pooled(base, offered, payer, held, per_peso)
    assets, gains = held.total, per_peso.value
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


def _per_peso(base: Base, offered: Portfolio) -> Projection:
    """What one peso of each instrument adds to the assets: nothing, if the rules do not count the instrument."""
    one_peso = replace(offered, amount=np.ones(len(offered.amount)))
    projection = rule_set(base.reglas).assets(replace(base.quarter, portfolio=one_peso))

    def spread(counted: Floats) -> Floats:
        every = np.zeros((len(offered.amount), counted.shape[1]))
        every[np.isin(offered.name, projection.name)] = counted
        return every

    received = None if projection.received is None else spread(projection.received)
    return Projection(offered.name, spread(projection.value), received)


def _pooled(base: Base, offered: Portfolio, payer: Payer, held: Projection, per_peso: Projection) -> Floats | None:
    """A purchase is kept only if the rules' own mismatch, run on it, leaves no shortfall."""
    assert held.received is not None and per_peso.received is not None
    quarter, reserves = base.quarter, base.figures["base_inversion"].value
    worth, own, bought = float(quarter.portfolio.amount.sum()), held.received.sum(axis=0), per_peso.received
    budget = worth if payer == "cartera" else float(offered.amount.sum())

    def surplus(amounts: Floats) -> Floats:
        kept = 1 - amounts.sum(axis=1, keepdims=True) / max(worth, 1.0) * (payer == "cartera")
        bonds, received = kept * held.total + amounts @ per_peso.value, kept * own + amounts @ bought
        gap = pooled_gap(quarter.settings, reserves, base.valuation.run_off, bonds, received)
        # Undoing the scaling to the reserves keeps the sign, and leaves the surplus nearly linear.
        unscaled: Floats = (gap.assets - gap.liabilities) * np.maximum(1, bonds[:, :1] / reserves)
        return unscaled[:, 1:]

    def enough(amounts: Floats) -> bool:
        if payer == "cartera" and total(amounts) > total(quarter.portfolio.amount):
            return False
        trades, rules = Trades(None, ordered(offered, amounts), payer), rule_set(base.reglas)
        after = replace(quarter, portfolio=dealt(quarter.portfolio, Scenario(PURCHASE, "", trades=trades)).portfolio)
        mismatch = rules.mismatch(after, base.figures, base.valuation.run_off, rules.assets(after))
        return bool(mismatch.charges["exacto"].gap.shortfall.max() <= TOLERANCE)

    if enough(nothing := np.zeros(len(offered.amount))):
        return nothing
    candidates = (
        rounded_up
        for amounts in cheapest_by_steps(surplus, offered.amount, budget, reserves)
        for rounded_up in (
            _in_whole_titles(offered, amounts),
            _to_the_centavo(amounts, offered.amount),
            np.floor(amounts * 100) / 100,
        )
    )
    return next(filter(enough, candidates), None)


def _in_whole_titles(offered: Portfolio, amounts: Floats) -> Floats:
    price = np.divide(
        offered.amount, offered.titles, out=np.full(len(amounts), 0.01), where=offered.scheduled & (offered.titles > 0)
    )
    return np.minimum(rounded(np.ceil(np.round(amounts / price, 6)) * price), offered.amount)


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
    return _to_the_centavo(result.x * unit, most)


def _to_the_centavo(amounts: Floats, most: Floats) -> Floats:
    whole: Floats = np.clip(np.ceil(np.round(amounts * 100, 3)) / 100, 0, most)
    return whole
