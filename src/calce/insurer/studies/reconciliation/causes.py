"""Why each policy differs: the changes that give the other system's figure, and no guess."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from calce.actuarial.agreement import AGREES, METHOD, ONLY_OURS, ONLY_THEIRS, UNEXPLAINED
from calce.core.arrays import Floats, Ints, rounded
from calce.insurer.studies.reconciliation.changes import trials
from calce.insurer.studies.reconciliation.method import Sides

NAMED = ("sexo", "edad", "invalido", "integrante", "factor", "tasa", "base", "fecha_cuantia")
CAUSES = (AGREES, METHOD, *NAMED, UNEXPLAINED, ONLY_THEIRS, ONLY_OURS)

_BLOCK = 20_000
_FEW = 5
# As a share of the reserve: how closely a listed change need fit at most, and one that was solved for.
_LISTED, _SOLVED = 1e-5, 1e-7


@dataclass(frozen=True, eq=False)
class Explained:
    """By policy that both systems have."""

    causes: list[str]
    details: list[str | None]
    by_method: Floats


def explain(sides: Sides, published: Floats, figures: Floats, members: pa.ChunkedArray, rows: Ints) -> Explained:
    """`sides` and its `figures` are on the other system's method. `rows` are its members' places among `members`."""
    same, alike = sides.agree(published), sides.agree(figures)
    causes: list[str] = np.select([same, alike], [AGREES, METHOD], UNEXPLAINED).tolist()
    details: list[str | None] = [None] * len(sides)
    differing, noise = np.flatnonzero(~same & ~alike), _noise(sides, figures)
    owners = sides.quarter.book.members.policy
    for start in range(0, len(differing), _BLOCK):
        block = differing[start : start + _BLOCK]
        names = members.take(rows[np.isin(owners, block)]).to_pylist()
        for place, fits in _fits(sides.of(block), figures[:, block], names, noise).items():
            causes[block[place]] = fits[0][0]
            details[block[place]] = "; o bien ".join(f"{cause}: {words}" for cause, words in fits)
    return Explained(causes, details, np.where(same, 0.0, rounded((published - figures).sum(axis=0))))


def _noise(sides: Sides, figures: Floats) -> float:
    """How far apart the two systems are where they agree, beyond rounding, as a share of the reserve.

    Among dozens of changes one often lands within the tolerance by chance, so a cause must fit as closely as this.
    """
    agree = sides.agree(figures) & (sides.theirs[0] > 0)
    if agree.sum() < _FEW:
        return _LISTED
    gaps = np.maximum(np.abs(figures[0] - sides.theirs[0]) - sides.tolerance.pesos, 0)[agree] / sides.theirs[0, agree]
    return float(2 * np.quantile(gaps, 0.75))


def _fits(sides: Sides, figures: Floats, members: list[str], noise: float) -> dict[int, list[tuple[str, str]]]:
    """By policy, each cause that fits and its words, the closest first."""
    wide = sides.tolerance
    listed, solved = (replace(wide, share=min(wide.share, max(noise, least))) for least in (_LISTED, _SOLVED))
    precision = np.maximum(solved.share, wide.pesos / np.maximum(sides.theirs[0], wide.pesos))
    agreed = wide.holds(figures, sides.theirs)
    found: dict[int, dict[tuple[str, str], float]] = {}
    for trial in trials(sides, members, precision):
        theirs = sides.theirs[:, trial.policies]
        close = (solved if trial.solved else listed).holds(trial.figures, theirs)
        # The other system may have made the change in the basic benefits alone.
        close[1:] |= agreed[1:, trial.policies]
        gaps = np.maximum(np.abs(trial.figures[0] - theirs[0]), wide.pesos)
        for index in np.flatnonzero(close.all(axis=0)).tolist():
            found.setdefault(int(trial.policies[index]), {}).setdefault((trial.cause, trial.words(index)), gaps[index])
    return {place: sorted(fits, key=fits.__getitem__) for place, fits in found.items()}
