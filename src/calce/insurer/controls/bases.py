"""The biometric bases and the UDI, where a feed brings its own."""

import numpy as np

from calce.controls.frame import Finding, Found, Limits, Place
from calce.core.messages import Message
from calce.core.periods import month_end
from calce.insurer.controls.evidence import Evidence
from calce.rules.inpc import published_inpc
from calce.rules.udi import published_udi

_ADULT_AGES = slice(20, 100)
_FLAT_DAYS = 20


def bases(evidence: Evidence, _: Limits) -> Found:
    """Mortality improves, the capital basis gives the larger reserve, and the new scheme is off the 1997 tables."""
    found = [*_improvement(evidence), *_capital(evidence), *_new_scheme(evidence)]
    yield from found or [Message("controles.sin_bases_propias")]


def _improvement(evidence: Evidence) -> Found:
    means: dict[str, float] = {}
    for life in evidence.quarter.assumptions.lives:
        if life.table.improvement is not None:
            means[life.basis] = min(means.get(life.basis, 1.0), float(life.table.improvement[_ADULT_AGES].mean()))
    if means:
        least, wrong = min(means.values()), [name for name, mean in means.items() if mean < 0]
        said = Message("controles.mejora", medida=least)
        yield Finding(not wrong, least, 0, said, Message("controles.pista_signo_de_mejora"), wrong)


def _capital(evidence: Evidence) -> Found:
    closing = evidence.closing
    if closing.on_capital is None or not (counted := ~np.isnan(closing.on_capital[0]) & (closing.rmp > 0)).any():
        return
    booked, required = closing.rmp[counted], closing.on_capital[0][counted]
    basis = closing.book.policies.capital_basis[counted]
    sums = np.bincount(basis, booked), np.bincount(basis, required)
    excess = {place: round(sums[1][place] / sums[0][place] - 1, 9) for place in np.flatnonzero(sums[0]).tolist()}
    worst = min(excess, key=lambda place: excess[place])
    said = Message("controles.base_de_capital", base=evidence.quarter.assumptions.names[worst], medida=excess[worst])
    short = np.nan_to_num(closing.rmp - closing.on_capital[0]) * (closing.book.policies.capital_basis == worst)
    rows, place = evidence.worst(short, "base_capital")
    yield Finding(excess[worst] > 0, excess[worst], 0, said, Message("controles.pista_base_de_capital"), rows, place)


def _new_scheme(evidence: Evidence) -> Found:
    closing, policies = evidence.closing, evidence.closing.book.policies
    if closing.on_capital is None or not (new := policies.new_scheme & closing.in_force).any():
        return
    old = new & evidence.quarter.assumptions.on_1997_tables(policies.basis)
    rows, place = evidence.worst(old * (closing.rmp + 1), "base_biometrica")
    said = Message("controles.nuevas_con_tablas_de_1997", medida=old.sum())
    yield Finding(not old.any(), old.sum(), 0, said, Message("controles.pista_tablas_de_1997"), rows, place)


def udi(evidence: Evidence, limits: Limits) -> Found:
    """A feed's own UDI is never flat for 20 days, and grows about as the INPC last did.

    Where the INPC of its own days is known, a UDI that does not follow it is refused.
    """
    series, edition, day = evidence.quarter.udi, evidence.quarter.settings.edition, evidence.closing.day
    known = published_udi(edition).dates[-1]
    if np.datetime64(day) <= known:
        yield Message("controles.udi_publicada")
        return
    own = (series.dates >= known) & (series.dates <= np.datetime64(day))
    dates, values = series.dates[own], series.values[own]
    starts = np.maximum.accumulate(np.where(np.diff(values, prepend=0) != 0, np.arange(len(values)), 0))
    lengths = (dates - dates[starts]).astype(np.int64)
    last = int(lengths.argmax())
    said = Message("controles.udi_plana", medida=lengths[last], limite=_FLAT_DAYS - 1)
    rows, place = [dates[starts[last]], dates[last]], Place("udi", "udi", {"fecha": dates[last].item()})
    mistake = Message("controles.pista_udi_plana")
    yield Finding(lengths[last] < _FLAT_DAYS, lengths[last], _FLAT_DAYS - 1, said, mistake, rows, place)

    inpc, limit = published_inpc(edition), limits.one("udi")
    inflation = inpc[max(inpc)] / inpc[month_end(max(inpc), -12)] - 1
    growth = series.on(day) / evidence.udi_near(month_end(day, -12)) - 1
    # Inflation has had longer to move the further the feed is from the last INPC.
    limit *= max(1, (day - max(inpc)).days / 365) ** 0.5
    said = Message("controles.udi_anual", udi=growth, inpc=inflation, mes=f"{max(inpc):%Y-%m}", limite=limit)
    place, gap = Place("udi", "udi", {"fecha": day}), growth - inflation
    yield Finding(abs(gap) <= limit, gap, limit, said, Message("controles.pista_udi"), place=place)
