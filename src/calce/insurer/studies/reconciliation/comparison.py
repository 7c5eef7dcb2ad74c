"""Another system's reserves beside a close's, policy by policy."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from calce.actuarial.agreement import ONLY_OURS, ONLY_THEIRS, Tolerance, paired
from calce.core.arrays import Floats, rounded
from calce.core.mapper import Mapper
from calce.core.messages import Message
from calce.insurer.closing.quarter import Quarter
from calce.insurer.closing.rule_set import RuleSet
from calce.insurer.studies.reconciliation.causes import explain
from calce.insurer.studies.reconciliation.method import Found, Sides, find_method
from calce.insurer.valuation.policy_reserves import Valuation

_NOT_IN_FORCE = "está en el censo, sin integrantes en vigor"
_FAIR_FIT = 0.5


@dataclass(frozen=True, eq=False)
class Closed:
    """A close's policies, valued again."""

    rules: RuleSet
    quarter: Quarter
    valuation: Valuation
    policies: Sequence[str]
    members: pa.ChunkedArray


@dataclass(frozen=True, eq=False)
class Comparison:
    """By policy of either side. A figure is NaN where its side lacks the policy."""

    policies: list[str]
    theirs: Floats
    ours: Floats
    causes: list[str]
    details: list[str | None]
    by_method: Floats
    method: Found
    warnings: list[Message]


def compare(
    book: Closed, reserves: Floats, ids: Sequence[str], given: Floats, share: float, mapper: Mapper
) -> Comparison:
    """`reserves` is by (rmp and rrc, policy in force), and `given` by (rmp and perhaps rrc, policy of `ids`)."""
    theirs, valuation, published = rounded(given), book.valuation, np.zeros((len(given), len(book.policies)))
    published[:, valuation.in_force] = reserves[: len(given)]
    places, unpadded = paired(ids, book.policies)
    shared = np.isin(places, np.flatnonzero(valuation.in_force))
    rows, strangers = np.flatnonzero(shared)[np.argsort(places[shared])], np.flatnonzero(~shared)
    both = places[rows]
    missing = np.setdiff1d(np.flatnonzero(valuation.in_force), both)

    every = Sides(book.rules, book.quarter, np.zeros_like(published), Tolerance.of(share, theirs), mapper)
    every.theirs[:, both] = theirs[:, rows]
    sides = every.of(both)
    found = find_method(sides)
    members = np.flatnonzero(np.isin(book.quarter.book.members.policy, both))
    why = explain(sides.on(found.method), published[:, both], found.figures, book.members, members)

    def warnings() -> Iterator[Message]:
        if unpadded:
            yield Message("conciliacion.ceros_perdidos", n=unpadded)
        if (agreeing := int(sides.agree(found.figures).sum())) < _FAIR_FIT * len(both):
            ratio = float(np.median(sides.theirs[0] / np.maximum(published[0, both], 0.01)))
            yield Message("conciliacion.metodo_sin_hallar", coinciden=agreeing, polizas=len(both), razon=ratio)

    known = places[strangers].tolist()
    return Comparison(
        policies=[
            *(book.policies[place] for place in (*both.tolist(), *missing.tolist())),
            *(
                ids[row] if place < 0 else book.policies[place]
                for row, place in zip(strangers.tolist(), known, strict=True)
            ),
        ],
        theirs=np.concatenate(
            [sides.theirs.sum(axis=0), np.full(len(missing), np.nan), theirs[:, strangers].sum(axis=0)]
        ),
        ours=np.concatenate([published[:, [*both, *missing]].sum(axis=0), np.full(len(strangers), np.nan)]),
        causes=[*why.causes, *[ONLY_OURS] * len(missing), *[ONLY_THEIRS] * len(strangers)],
        details=[*why.details, *[None] * len(missing), *(None if place < 0 else _NOT_IN_FORCE for place in known)],
        by_method=np.concatenate([why.by_method, np.zeros(len(missing) + len(strangers))]),
        method=found,
        warnings=list(warnings()),
    )
