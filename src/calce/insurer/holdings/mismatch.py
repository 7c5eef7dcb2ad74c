"""Descalce: projected liabilities against projected assets, by the transitory and the exact method."""

from dataclasses import dataclass

import numpy as np

from calce.core.arrays import Floats
from calce.insurer.valuation.policy_reserves import RunOff

IDENTITY_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class Gap:
    """Assets and liabilities at k = 0, 1, …, unrounded."""

    assets: Floats
    liabilities: Floats

    @property
    def shortfall(self) -> Floats:
        """R_k."""
        return np.maximum(0, self.liabilities - self.assets)


@dataclass(frozen=True, eq=False)
class Charge:
    """How a gap becomes capital. Each array is by k, and its entry for k = 0 is zero."""

    gap: Gap
    step: Floats
    present_value: Floats
    weight: Floats

    @property
    def weighted(self) -> Floats:
        return self.present_value * self.weight

    @property
    def capital(self) -> float:
        return max(0.0, float(self.weighted.sum()))


def transitory_gap(assets: Floats, base: float, i: float) -> Gap:
    """Liabilities grow at the technical rate, and nothing is paid on either side."""
    return Gap(assets, base * (1 + i) ** np.arange(len(assets)))


def exact_gap(assets: Floats, base: float, i: float, run_off: RunOff, contingency: float) -> Gap:
    """Reserves run off, with their contingency, and each year's payments leave the assets."""
    size = len(assets)
    reserve = (1 + contingency) * padded(run_off.reserve + run_off.additional_reserve, size)
    paid = _accumulated((1 + contingency) * padded(run_off.flow + run_off.additional_flow, size), i) * (1 + i)
    return Gap(assets - paid, reserve + (base - reserve[0]) * (1 + i) ** np.arange(size))


def identity_error(exact: Gap, transitory: Gap, i: float, run_off: RunOff, contingency: float) -> float:
    """How far, in pesos, the methods differ by anything but the policies' own rates being other than `i`."""
    invested = run_off.reserve + run_off.additional_reserve - run_off.flow - run_off.additional_flow
    explained = (1 + contingency) * _accumulated(padded(run_off.interest - i * invested, len(exact.assets)), i)
    difference = (exact.liabilities - exact.assets) - (transitory.liabilities - transitory.assets)
    return float(np.abs(difference - explained).max())


def weighted_charge(gap: Gap, i: float, weights: Floats, running_maximum: bool = False) -> Charge:
    """The DAC: each year's change in the shortfall, discounted and weighted. `weights` starts at k = 1."""
    shortfall = np.maximum.accumulate(gap.shortfall) if running_maximum else gap.shortfall
    step = np.diff(shortfall, prepend=shortfall[0])
    return Charge(gap, step, step * (1 + i) ** -np.arange(len(step), dtype=np.float64), np.append(0.0, weights))


def carried_charge(gap: Gap, rate: float) -> Charge:
    """rc_spd: each year's shortfall beyond the last one carried forward, discounted, with no weights."""
    shortfall = gap.shortfall
    step = np.append(0.0, np.maximum(0, shortfall[1:] - shortfall[:-1] * (1 + rate)))
    k = np.arange(len(step), dtype=np.float64)
    return Charge(gap, step, step * (1 + rate) ** -k, np.minimum(k, 1))


def weights_from_supply(maturity: Floats, tradable: Floats, sector_base: float) -> Floats:
    """W_k for k = 1, 2, …: what can be bought with a maturity of k years or more, over the sector's base."""
    by_maturity = np.bincount(maturity.astype(np.int64), weights=tradable)[1:]
    return np.cumsum(by_maturity[::-1])[::-1] / sector_base


def padded(values: Floats, size: int) -> Floats:
    return np.pad(values[:size], (0, max(0, size - len(values))))


def _accumulated(amounts: Floats, i: float) -> Floats:
    """At each k, the sum over s < k of `amounts[s] (1 + i)^(k - 1 - s)`."""
    balance = np.zeros(len(amounts))
    for k in range(1, len(amounts)):
        balance[k] = balance[k - 1] * (1 + i) + amounts[k - 1]
    return balance
