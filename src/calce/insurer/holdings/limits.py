"""Caps on what may cover the reserves, and the most that counts within them all."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calce.core.arrays import Floats, Ints, rounded, total
from calce.core.trace import Figure


@dataclass(frozen=True, eq=False)
class Limit:
    """One cap of a `kind` on the holdings at `places`, which have `subject` in common.

    It is not checked if they lack the column `lacking`.
    """

    kind: str
    subject: str
    places: Ints
    amount: float
    share: Figure
    cap: float
    lacking: str | None = None

    @property
    def excess(self) -> float:
        return 0.0 if self.lacking else max(0.0, float(rounded(self.amount - self.cap)))


def uncounted(amount: Floats, limits: Sequence[Limit]) -> float:
    """The least that must be left out for every limit to hold. A peso in excess of two limits is left out once."""
    broken = [limit for limit in limits if limit.excess]
    rows = np.repeat(np.arange(len(broken)), [len(limit.places) for limit in broken])
    if not broken:
        return 0.0
    places, columns = np.unique(np.concatenate([limit.places for limit in broken]), return_inverse=True)

    from scipy.optimize import linprog
    from scipy.sparse import csr_array

    result = linprog(
        np.ones(len(places)),
        A_ub=csr_array((-np.ones(len(rows)), (rows, columns))),
        b_ub=[-limit.excess for limit in broken],
        # The slack keeps a cap of zero within reach of the solver.
        bounds=[(0, most) for most in rounded(amount[places]) + 1e-4],
        method="highs-ds",
    )
    assert result.success, "leaving everything out meets every limit"
    return total(result.fun)
