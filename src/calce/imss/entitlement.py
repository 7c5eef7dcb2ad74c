"""Why a worker has no pension."""

from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike

from calce.core.arrays import Ints
from calce.core.messages import Message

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


def why_not(motivo: int, semanas: float, requeridas: float, edad: float, edad_minima: float) -> Message | None:
    """None for a worker with a pension."""
    if motivo == Motivo.CON_DERECHO:
        return None
    if motivo == Motivo.ALTA_POSTERIOR:
        return Message("imss.alta_posterior")
    weeks = Message("imss.faltan_semanas", semanas=semanas, requeridas=requeridas)
    age = Message("imss.falta_edad", edad=int(edad), minima=edad_minima)
    if motivo == Motivo.SEMANAS_Y_EDAD:
        return Message("imss.faltan_semanas_y_edad", semanas=weeks, edad=age)
    return weeks if motivo == Motivo.SEMANAS else age


def reason(motivo: int, semanas: float, requeridas: float, edad: float, edad_minima: float) -> str | None:
    """As tables give it. A stored close is recomputed byte for byte, so these Spanish wordings must never change."""
    found = why_not(motivo, semanas, requeridas, edad, edad_minima)
    return found.text("es") if found else None
