"""Assets that send their coupons and principal to a liquid pool, from which claims are paid (CUSF 6.5.10 a 6.5.14)."""

from dataclasses import dataclass

import numpy as np

from calce.core.arrays import Floats


@dataclass(frozen=True)
class PoolRates:
    """What the pool earns, what it pays while overdrawn, and what the virtual asset earns."""

    liquid: float
    overdrawn: float
    virtual: float


def pooled_assets(bonds: Floats, received: Floats, claims: Floats, base: float, rates: PoolRates) -> Floats:
    """The pool, the virtual asset and the bonds still held, added up at each k.

    `bonds` is the worth of the flows after year k, `received` those of year k at its end, and `claims` what it pays
    out then. The last axis is k; any axes before it are portfolios that are projected side by side.
    """
    opening = bonds[..., 0]
    kept = np.divide(base, opening, out=np.ones_like(opening), where=opening > base)
    virtual, liquid = np.maximum(0, base - opening), np.zeros_like(opening)
    assets = np.full_like(bonds, base)
    for k in range(1, bonds.shape[-1]):
        virtual = virtual * (1 + rates.virtual)
        liquid = liquid * (1 + np.where(liquid < 0, rates.overdrawn, rates.liquid)) + kept * received[..., k]
        liquid = liquid - claims[k]
        drawn = np.clip(-liquid, 0, virtual)
        virtual, liquid = virtual - drawn, liquid + drawn
        held = kept * bonds[..., k]
        sold = np.clip(-liquid, 0, held)
        kept = kept * (1 - np.divide(sold, held, out=np.zeros_like(opening), where=held > 0))
        liquid = liquid + sold
        assets[..., k] = liquid + virtual + held - sold
    return assets
