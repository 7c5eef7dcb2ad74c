"""Why a worker has no pension."""

from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike

from calce.core.arrays import Ints

DAYS_A_YEAR = 365
WEEKS_A_YEAR = 52


class Motivo(IntEnum):
    """The two shortfalls are bits, so that a worker who has both is told of both."""

    CON_DERECHO = 0
    SEMANAS = 1
    EDAD = 2
    SEMANAS_Y_EDAD = 3
    ALTA_POSTERIOR = 4


def shortfall(too_few_weeks: ArrayLike, too_young: ArrayLike) -> Ints:
    codes: Ints = np.where(too_few_weeks, Motivo.SEMANAS, 0) + np.where(too_young, Motivo.EDAD, 0)
    return codes


def reason(motivo: int, semanas: float, requeridas: float, edad: float, edad_minima: float) -> str | None:
    """The reason as tables and reports give it, or None for a worker with a pension."""
    if motivo == Motivo.ALTA_POSTERIOR:
        return "Alta en el IMSS bajo la Ley 97"
    parts = []
    if motivo & Motivo.SEMANAS:
        parts.append(f"Semanas insuficientes: {semanas:.0f} de {requeridas:.0f}")
    if motivo & Motivo.EDAD:
        parts.append(f"Edad insuficiente: {int(edad)} de {edad_minima:.0f} años")
    return ". ".join(parts) or None
