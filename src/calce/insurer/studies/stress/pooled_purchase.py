"""The cheapest purchase when holdings pay into a pool. Forced sales and scaling make the surplus non-linear.

It is solved as a sequence of linear programmes, each on the surplus's slopes and within a shorter reach than the last.
"""

from collections.abc import Callable

import numpy as np
from scipy.optimize import linprog

from calce.core.arrays import Floats

# From amounts by (candidate, instrument), the surplus by (candidate, year).
Surplus = Callable[[Floats], Floats]

_STEPS, _SHRINK = 90, 0.75
# A peso of shortfall weighs this many pesos of cost, so that no saving makes up for one.
_PENALTY = 1e5
# As parts of the reserves: the step of the slopes, and the change below which the search has settled.
_NUDGE, _SETTLED = 1e-7, 1e-12
_UNITS = 1e6
# In pesos: the surplus that is aimed at, for rounding to eat into, and the shortfall that is taken for none.
_AIM, TOLERANCE = 0.25, 0.5


def cheapest_by_steps(surplus: Surplus, most: Floats, budget: float, reserves: float) -> list[Floats]:
    """The best amounts that each of several starts leads to, cheapest first. Each is at most `most`."""
    alone = np.diag(np.minimum(most, min(budget, reserves)))
    starts = [np.zeros(len(most)), alone[surplus(alone).min(axis=1).argmax()], alone.mean(axis=0)]
    found = [amounts for start in starts if (amounts := _descend(surplus, start, most, budget, reserves)) is not None]
    return sorted(found, key=np.sum)


def _descend(surplus: Surplus, amounts: Floats, most: Floats, budget: float, reserves: float) -> Floats | None:
    size, unit, reach = len(most), reserves / _UNITS, max(reserves, float(most.max()))
    nudges, best = np.vstack([np.zeros(size), _NUDGE * reserves * np.eye(size)]), None
    for _ in range(_STEPS):
        now, *nudged = surplus(amounts + nudges)
        if now.min() > -TOLERANCE / 10 and (best is None or amounts.sum() < best.sum() + _AIM):
            best = amounts
        slopes = (np.array(nudged) - now).T / (_NUDGE * reserves)
        # The unknowns are the change in each amount, and the worst shortfall that is left.
        low, high = np.maximum(-amounts, -reach) / unit, np.minimum(most - amounts, reach) / unit
        result = linprog(
            np.append(np.ones(size), _PENALTY),
            A_ub=np.vstack([np.column_stack([-slopes, -np.ones(len(now))]), np.append(np.ones(size), 0)]),
            b_ub=np.append(now - _AIM, max(0.0, budget - amounts.sum())) / unit,
            bounds=[*zip(low, high, strict=True), (0, None)],
            method="highs-ds",
        )
        if not result.success or np.abs(change := result.x[:size] * unit).max() < _SETTLED * reserves:
            break
        amounts, reach = np.clip(amounts + change, 0, most), reach * _SHRINK
    return best
