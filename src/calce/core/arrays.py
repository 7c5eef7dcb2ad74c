"""Array types, and the rounding of money."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Dates = NDArray[np.datetime64]


def centavos(pesos: ArrayLike) -> Ints:
    """Whole centavos, halves away from zero. Sums of these are exact in any order."""
    amounts = np.asarray(pesos, dtype=np.float64)
    if not np.isfinite(amounts).all():
        raise ArithmeticError("an amount is not a finite number")
    whole: Ints = np.trunc(amounts * 100 + np.copysign(0.5, amounts)).astype(np.int64)
    return whole


def rounded(pesos: ArrayLike) -> Floats:
    """Pesos, to the centavo."""
    return centavos(pesos) / 100


def total(pesos: ArrayLike) -> float:
    """The sum of amounts that are first rounded one by one, as published totals are."""
    return int(centavos(pesos).sum()) / 100
