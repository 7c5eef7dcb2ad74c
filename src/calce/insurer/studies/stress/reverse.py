"""The reverse stress: the shock to one factor that brings the solvency margin to zero."""

from dataclasses import dataclass
from functools import cache
from math import copysign
from typing import Literal

from scipy.optimize import brentq

from calce.core.mapper import Mapper
from calce.insurer.studies.stress.outcome import evaluate
from calce.insurer.studies.stress.scenario import Base, Scenario, Shock

# How far each factor is searched in each direction. The one that usually hurts comes first.
REACH = {
    "mortalidad": (-1.0, 10.0),
    "mejora": (0.1, -0.1),
    "tasa_tecnica": (-0.1, 0.1),
    "tasa_mercado": (0.2, -0.2),
    "tasa_reinversion": (-0.2, 0.2),
    "inflacion": (10.0, -0.5),
}
# Parts of the reach. Small shocks are tried first, so that the root found is the nearest.
_STEPS = {
    "menor": tuple(2.0**-power for power in range(10, -1, -1)),
    "primera": (1 / 256, 1 / 64, 1 / 16, 1 / 4, 1 / 2, 1.0),
}


@dataclass(frozen=True)
class Breaking:
    """`shock` is known only when `state` is `encontrado`."""

    factor: str
    state: Literal["encontrado", "ya_agotado", "no_se_agota"]
    shock: float | None = None


def breaking_shock(base: Base, mapper: Mapper, factor: str, search: str = "menor") -> Breaking:
    """The smallest in either direction or, with `search` `primera`, that of the first direction that has one."""

    @cache
    def margin(size: float) -> float:
        return evaluate(base, mapper, Scenario(factor, "", Shock(**{factor: size})))["margen_solvencia"]

    if margin(0.0) <= 0:
        return Breaking(factor, "ya_agotado")
    found: float | None = None
    for reach in REACH[factor]:
        if found is not None and search == "primera":
            break
        # The second direction matters only as far as the first one's shock.
        furthest, survived = abs(reach if found is None else found), 0.0
        for size in (copysign(min(abs(reach) * step, furthest), reach) for step in _STEPS[search]):
            if margin(size) <= 0:
                found = float(brentq(margin, survived, size, xtol=1e-13))
                break
            survived = size
    return Breaking(factor, "no_se_agota") if found is None else Breaking(factor, "encontrado", found)
