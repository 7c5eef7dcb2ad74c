"""The ledger against the census: what was paid, and what was sold."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from calce.controls.frame import Finding, Found, Limits, Place, near
from calce.core.arrays import Floats
from calce.core.messages import Message
from calce.insurer.controls.due import Due, months_due
from calce.insurer.controls.evidence import Evidence
from calce.insurer.valuation.book import month_number

# A mistake is named when it leaves no more than this part of the gap.
_EXPLAINS = 1 / 3
_LEAST_MISFIT = 0.03
# Premiums of old policies are adjusted now and then. As a share of the reserve.
_ADJUSTMENTS = 0.0002
_BOOKED_LATE = 0.02


def payments(evidence: Evidence, limits: Limits) -> Found:
    """Each month's pagos less aguinaldos is close to what the families in force are due."""
    months, limit = months_due(evidence), limits.one("pagos_esperados")
    if not months:
        yield Message("controles.sin_pensiones")
        return
    gaps = [due.gap(due.paid) for due in months]
    worst, gap = max(zip(months, gaps, strict=True), key=lambda pair: abs(pair[1]))
    owed, passed = worst.paid / (1 + gap) if gap > -1 else worst.least.sum(), abs(gap) <= limit
    said = Message(
        "controles.pagos", mes=f"{worst.ledger.mes:%Y-%m}", pagado=worst.paid, debido=owed, medida=gap, limite=limit
    )
    as_paid = _cuantias_as_paid(evidence, months, limit)
    if passed and as_paid:
        yield as_paid
    mistake = as_paid.mistake if as_paid else _mistake(evidence, months, worst, 1 + gap, limit) if not passed else said
    rows = [
        Message("controles.fila_mes", mes=f"{due.ledger.mes:%Y-%m}", medida=own)
        for due, own in sorted(zip(months, gaps, strict=True), key=lambda pair: -abs(pair[1]))
        if abs(own) > limit
    ]
    yield Finding(passed, gap, limit, said, mistake, rows, Place("movimientos", "pagos", {"mes": worst.ledger.mes}))


def _mistake(evidence: Evidence, months: Sequence[Due], worst: Due, ratio: float, limit: float) -> Message:
    """The ordinary mistake that would make the ledger `ratio` times the census."""
    udi, paid = evidence.udi_near(worst.ledger.mes), worst.paid
    unindexed = float((worst.amount / np.where(evidence.undated, worst.scale, 1)).sum())
    if paid <= 0:
        return Message("controles.pista_sin_pagos")
    if near(ratio, 1e-3, 0.5) or near(ratio, 1e-6, 0.5):
        return Message("controles.pista_miles", veces=1000 if ratio > 1e-5 else 1_000_000)
    if all(near(due.paid / due.ledger.mes.month, due.most.sum(), 0.25) for due in months) and _climbs(months, ratio):
        return Message("controles.pista_acumulado")
    if unindexed and near(paid, unindexed, min(limit, _EXPLAINS * abs(ratio - 1))):
        return Message("controles.pista_sin_fecha_cuantia")
    if near(ratio, 1 / 12.5):
        return Message("controles.pista_anuales")
    # In UDIs of the day, or of each policy's own date.
    if near(ratio, udi) or near(paid, float((worst.amount * evidence.book.policies.udi).sum())):
        return Message("controles.pista_udis", udi=udi)
    if near(ratio, 1 / udi):
        return Message("controles.pista_movimientos_en_udis", udi=udi)
    if near(ratio, 2, 0.12) and not worst.ledger.aguinaldos:
        return Message("controles.pista_aguinaldo")
    policies = round(abs(ratio - 1) * np.count_nonzero(worst.amount))
    if ratio > 1:
        return Message("controles.pista_faltan_polizas", polizas=policies)
    return Message("controles.pista_sobran_polizas", polizas=policies)


def _climbs(months: Sequence[Due], ratio: float) -> bool:
    """Whether each month has about one more month's pensions than the last. One month alone cannot tell."""
    steps = pairwise(months)
    return ratio > 1.5 and all(later.paid - earlier.paid > 0.5 * later.least.sum() for earlier, later in steps)


def _cuantias_as_paid(evidence: Evidence, months: Sequence[Due], limit: float) -> Finding | None:
    """A pension given as the cuantía overstates titulares and understates survivors, so the total may hide it.

    It shows in a ledger that, for the two apart, pays the cuantías far more nearly than the pensions.
    """
    basic, misfits = evidence.book.policies.basic, np.zeros(2)
    plain = [due for due in months if not due.ledger.aguinaldos and due.paid > 0]
    for due in plain:
        split = due.ledger.pagos_muerte > 0
        legs = (due.headed, ~due.headed) if split else (np.ones_like(due.headed),)
        cuantias = basic * due.scale * (due.amount > 0)
        for leg, paid in zip(legs, (due.paid - due.ledger.pagos_muerte, due.ledger.pagos_muerte), strict=False):
            least, amount, most = (float(array @ leg) for array in (due.least, due.amount, due.most))
            room = np.array([least - amount, most - amount])
            for way, centre in enumerate((amount, float(cuantias @ leg))):
                misfits[way] += abs(paid - np.clip(paid, *(centre + room))) / due.paid / len(plain)
    least_misfit = _LEAST_MISFIT * limit / 0.1
    if misfits[0] <= least_misfit or misfits[1] > min(_EXPLAINS * misfits[0], _LEAST_MISFIT / 2):
        return None
    said = Message("controles.pagos_por_tramo", medida=misfits[0], limite=least_misfit, cuantias=misfits[1])
    rows, place = evidence.worst(abs(evidence.pensions - basic) * (evidence.pensions > 0), "cuantia_basica")
    return Finding(False, misfits[0], least_misfit, said, Message("controles.pista_pension_como_cuantia"), rows, place)


def premiums(evidence: Evidence, limits: Limits) -> Found:
    """Each month's prima_riesgo is close to the reserve of its new policies."""
    limit, slack = limits.one("prima_nuevas"), _ADJUSTMENTS * float(evidence.closing.rmp.sum())
    months = [
        (ledger, reserves)
        for ledger, reserves in zip(evidence.quarter.movements, _new_reserves(evidence), strict=True)
        if ledger.prima_riesgo > slack or reserves.any()
    ]
    if not months:
        yield Message("controles.sin_ventas")
        return
    booked, reserved = (np.array(each) for each in zip(*((a.prima_riesgo, b.sum()) for a, b in months), strict=True))
    # With no policy to set it against, all of a premium is in excess.
    gaps = np.divide(booked - reserved, reserved, out=np.ones(len(months)), where=reserved > 0)
    beyond = np.maximum(abs(booked - reserved) - limit * reserved - slack, 0)
    worst = int(beyond.argmax() if beyond.any() else abs(gaps).argmax())
    ledger, reserves = months[worst]
    when, prima, reserva, gap = f"{ledger.mes:%Y-%m}", booked[worst], reserved[worst], gaps[worst]
    if not beyond.any() or abs(booked.sum() - reserved.sum()) <= min(limit, _BOOKED_LATE) * reserved.sum():
        if abs(gap) > limit and reserved.any():
            when, prima, reserva = str(evidence.quarter.period), booked.sum(), reserved.sum()
            gap = prima / reserva - 1
        beyond[:] = 0
    said = Message("controles.primas", mes=when, prima=prima, reserva=reserva, medida=gap, limite=limit)
    if not reserved.any():
        mistake = Message("controles.pista_padron_sin_nuevas")
    elif near(1 + gap, 1e-3, 0.5):
        mistake = Message("controles.pista_miles", veces=1000)
    elif len(booked) > 1 and (np.diff(booked) >= 0).all() and (gaps >= -limit).all() and gaps[-1] > 1:
        mistake = Message("controles.pista_acumulado")
    else:
        mistake = Message("controles.pista_primas")
    place = Place("movimientos", "prima_riesgo", {"mes": ledger.mes})
    yield Finding(not beyond.any(), gap, limit, said, mistake, evidence.worst(reserves)[0], place)


def _new_reserves(evidence: Evidence) -> Iterator[Floats]:
    """For each month of the ledger, by policy, the rmp at its end of those issued in it."""
    by_day = {valuation.day: valuation for valuation in evidence.valuations}
    for ledger in evidence.quarter.movements:
        yield by_day[ledger.mes].rmp * (evidence.book.policies.issue_month == month_number(ledger.mes))
