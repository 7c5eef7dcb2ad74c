"""The people of the census: whether they are there once, as what they are, and as of the closing date."""

from datetime import timedelta

import numpy as np

from calce.controls.chance import RARE, hashed, poisson_quantile, twins
from calce.controls.frame import SHOWN_ROWS, Finding, Found, Limits, largest, nearest
from calce.core.arrays import Flags, centavos
from calce.core.messages import Message
from calce.core.periods import month_end
from calce.insurer.controls.evidence import Evidence
from calce.insurer.valuation.assumptions import BUILT_IN
from calce.insurer.valuation.book import Branch, Role

_ENOUGH_SPOUSES = 30
# Nine sound books of ten would pass even if just the limit's share of their spouses were women.
_DEVIATIONS = 1.28
_RETIREMENT_AGE, _GROWN_CHILD = 65, 30
_LATE_DEATHS = 3


def duplicates(evidence: Evidence, limits: Limits) -> Found:
    """No two policies have the same issue date, amount and members, and no CURP or NSS is titular twice."""
    book, members, limit = evidence.book, evidence.book.members, limits.one("duplicados")
    live = np.flatnonzero(evidence.closing.in_force)
    if len(live) < 2:
        yield Message("controles.sin_pensiones")
        return
    counts = np.bincount(members.policy, minlength=len(book))
    first, born = (np.cumsum(counts) - counts)[counts > 0], members.birth.view(np.int64)
    eldest, family = np.zeros(len(book), np.int64), np.zeros(len(book), np.uint64)
    eldest[counts > 0] = np.minimum.reduceat(born, first)
    each = (born - eldest[members.policy]) * 8 + members.role * 2 + members.woman
    family[counts > 0] = np.add.reduceat(hashed([each + 1]), first)
    found = twins(hashed([family, evidence.issued, centavos(book.policies.basic)])[live], eldest[live])
    copies, originals, allowed = live[found.copies], live[found.originals], limit + found.allowed
    reserves = evidence.closing.rmp[copies]
    rows = [
        f"{evidence.policy_id(int(copies[p]))} = {evidence.policy_id(int(originals[p]))}" for p in largest(reserves)
    ]
    said = Message("controles.familias_repetidas", medida=len(copies), reserva=reserves.sum(), limite=allowed)
    place = evidence.worst(np.bincount(copies, reserves, len(book)).astype(np.float64), "poliza")[1]
    mistake = Message("controles.pista_duplicados")
    yield Finding(len(copies) <= allowed, len(copies), allowed, said, mistake, rows, place)
    if (pairs := evidence.shared_keys) is None:
        yield Message("controles.sin_claves")
    else:
        said = Message("controles.titulares_repetidos", medida=len(pairs), limite=limit)
        yield Finding(len(pairs) <= limit, len(pairs), limit, said, mistake, [*map(" = ".join, pairs[:SHOWN_ROWS])])


def sexes(evidence: Evidence, limits: Limits) -> Found:
    """Of 30 or more spouses, most are women; and in each table women outlive men at 65."""
    members, limit = evidence.book.members, limits.one("sexos")
    spouses = evidence.present & (members.role == Role.conyuge)
    if (count := int(spouses.sum())) < _ENOUGH_SPOUSES:
        yield Message("controles.pocos_conyuges", minimo=_ENOUGH_SPOUSES)
    else:
        share = float((spouses & members.woman).sum() / count)
        least = limit - _DEVIATIONS * (max(limit * (1 - limit), 0) / count) ** 0.5
        said = Message("controles.conyuges", conyuges=count, medida=share, limite=least)
        men = evidence.book.has_any(spouses & ~members.woman) * evidence.closing.rmp
        yield Finding(share >= least, share, least, said, Message("controles.pista_sexos"), evidence.worst(men)[0])
    lives, year = evidence.quarter.assumptions.lives, evidence.closing.day.year
    ahead = {
        f"{men.basis}.{men.kind}": float(
            np.sum([women.table.survival(_RETIREMENT_AGE, 70, year), -men.table.survival(_RETIREMENT_AGE, 70, year)])
        )
        for men, women in zip(lives[::2], lives[1::2], strict=True)
        if men.basis != BUILT_IN
    }
    if ahead:
        least, wrong = round(min(ahead.values()), 6) + 0.0, [name for name in ahead if round(ahead[name], 6) < 0]
        said = Message("controles.tablas_por_sexo", medida=least)
        yield Finding(not wrong, least, 0, said, Message("controles.pista_columnas_de_sexo"), wrong)


def census(evidence: Evidence, limits: Limits) -> Found:
    """Titulares under IV are invalido, no able-bodied child over 30 is in force, and the census is this period's."""
    book, members, limit = evidence.book, evidence.book.members, limits.one("censo")
    if not evidence.present.any():
        yield Message("controles.sin_pensiones")
        return

    def few(policies: Flags, said: Message, mistake: Message) -> Finding:
        rows, place = evidence.worst(policies * (evidence.closing.rmp + 1))
        return Finding(policies.sum() <= limit, policies.sum(), limit, said, mistake, rows, place)

    able = evidence.present & ~members.disabled
    heads = book.has_any(able & (members.role == Role.titular)) & (book.policies.branch == Branch.IV)
    said = Message("controles.titulares_no_invalidos", medida=heads.sum(), limite=limit)
    yield few(heads, said, Message("controles.pista_titulares"))
    cutoff = np.datetime64(month_end(evidence.closing.day, -12 * (_GROWN_CHILD + 1)))
    grown = book.has_any(able & (members.role == Role.hijo) & (members.birth <= cutoff))
    said = Message("controles.hijos_mayores", medida=grown.sum(), edad=_GROWN_CHILD, limite=limit)
    yield few(grown, said, Message("controles.pista_hijos"))
    yield from _standstill(evidence)


def _standstill(evidence: Evidence) -> Found:
    """A census in which nothing happened, though in the year before so much did that it cannot be chance."""
    period, members = evidence.quarter.period, evidence.book.members
    later = members.start[members.start > evidence.issued[members.policy]]
    events = np.concatenate([evidence.issued, later, members.end]).view(np.int64)
    year, opening, end = (
        np.count_nonzero(events <= np.datetime64(day).astype(np.int64))
        for day in (month_end(period.opening, -12), period.opening, period.end)
    )
    if end == opening and (12 / (12 + period.months)) ** (opening - year) < RARE:
        said = Message("controles.padron_quieto", desde=period.opening + timedelta(1), eventos=opening - year)
        yield Finding(False, 0, 1, said, Message("controles.pista_padron_anterior"))


def deaths(evidence: Evidence, limits: Limits) -> Found:
    """Deaths lie in the 99.9% Poisson interval of those expected, give or take what a table may be off."""
    history, (low, high) = evidence.history, limits.pair("muertes")
    if isinstance(history, Message) or not history.expected_deaths:
        yield history if isinstance(history, Message) else Message("controles.sin_pensiones")
        return
    actual, expected = history.deaths, history.expected_deaths
    least, most = poisson_quantile(low * expected, RARE / 2), poisson_quantile(min(high, 1e3) * expected, 1 - RARE / 2)
    said = Message("controles.muertes", medida=actual, esperadas=expected, desde=least, hasta=most)
    members, period = evidence.book.members, evidence.quarter.period
    rows, mistake = [], Message("controles.pista_pocas_muertes")
    if actual > most:
        died = evidence.book.has_any(members.died & members.in_force(period.opening) & ~evidence.present)
        rows, mistake = evidence.worst(died * _opening(evidence))[0], Message("controles.pista_muchas_muertes")
    yield Finding(least <= actual <= most, actual, nearest(actual, least, most), said, mistake, rows)


def corrections(evidence: Evidence, limits: Limits) -> Found:
    """That line of the analysis of change is small beside the opening reserve."""
    history, opening = evidence.history, evidence.quarter.opening.reserves
    if isinstance(history, Message) or opening is None or not opening.rmp.any():
        yield history if isinstance(history, Message) else Message("controles.sin_pensiones")
        return
    amounts, members, day = history.corrections, evidence.book.members, evidence.quarter.period.opening
    # A death reported late is no mistake, and in a small book one alone would pass the limit.
    lately = members.died & members.in_force(month_end(day, -12)) & ~members.in_force(day)
    excused = np.sort(abs(amounts[: len(evidence.book)][evidence.book.has_any(lately)]))[-_LATE_DEATHS:].sum()
    share, limit = amounts.sum() / opening.rmp.sum(), limits.one("correcciones") + excused / opening.rmp.sum()
    said = Message("controles.correcciones", monto=amounts.sum(), medida=share, limite=limit)
    gone = amounts[len(evidence.book) :].sum()
    mistake = Message("controles.pista_correcciones")
    if 2 * abs(gone) > abs(amounts.sum()):
        mistake = Message("controles.pista_faltan_polizas", polizas=len(amounts) - len(evidence.book))
    rows = [
        Message("controles.fila_monto", clave=evidence.policy_id(place), monto=amounts[place])
        for place in largest(amounts * np.sign(share)).tolist()
    ]
    yield Finding(abs(share) <= limit, share, limit, said, mistake, rows)


def _opening(evidence: Evidence) -> np.ndarray:
    assert evidence.quarter.opening.reserves is not None
    return evidence.quarter.opening.reserves.rmp[: len(evidence.book)]
