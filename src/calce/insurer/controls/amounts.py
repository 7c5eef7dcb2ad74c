"""The pensions of the census: their unit, their level and the date of their pesos."""

from contextlib import suppress
from datetime import date

import numpy as np

from calce.controls.frame import Finding, Found, Limits, largest, near, nearest
from calce.core.errors import InputRefused
from calce.core.messages import Message
from calce.insurer.controls.due import in_payment, months_due
from calce.insurer.controls.evidence import Evidence
from calce.rules import wages
from calce.rules.inpc import priced_on

_DAYS_A_MONTH = 30.4
_ROUNDING = 0.5
# Between an issue and today, the UDI may part from the INPC by which the pension has risen.
_DRIFT = 0.01
_ENOUGH_POLICIES = 10
_SAME_MINIMUM, _OTHER_PESOS = 0.005, 1.15


def stated_pensions(evidence: Evidence, limits: Limits) -> Found:
    """Each pension_mensual that is given is close to the pension that its cuantía gives the family."""
    compared, limit = ~np.isnan(evidence.stated) & (evidence.pensions > 0), limits.one("pension_poliza")
    if not compared.any():
        yield Message("controles.sin_pension_mensual")
        return
    # With no fecha_cuantia, the cuantía is in pesos of the issue and the pension as it is paid.
    scale = np.where(evidence.undated, in_payment(evidence, evidence.closing.day), 1)
    expected = np.where(compared, evidence.pensions * scale, 1)
    apart = np.where(compared, abs(evidence.stated - expected), 0)
    wrong = apart > np.maximum((limit + _DRIFT * (scale != 1)) * expected, _ROUNDING)
    gap = float((apart / expected)[wrong if wrong.any() else compared].max())
    said = Message("controles.pensiones", fuera=wrong.sum(), polizas=compared.sum(), medida=gap, limite=limit)

    def mostly(amounts: np.ndarray) -> bool:
        return bool(2 * (abs(evidence.stated - amounts)[wrong] <= limit * amounts[wrong]).sum() > wrong.sum())

    if mostly(evidence.pensions):
        mistake = Message("controles.pista_sin_fecha_cuantia")
    elif mostly(evidence.book.policies.basic):
        mistake = Message("controles.pista_pension_como_cuantia")
    else:
        worst = int((apart * wrong).argmax())
        advice = Message("prestaciones.pension_calculada", monto=expected[worst])
        if scale[worst] != 1:
            advice = Message("prestaciones.pension_actualizada", monto=expected[worst])
        mistake = Message("controles.pista_pensiones", poliza=evidence.policy_id(worst), consejo=advice)
    rows = [
        Message("controles.fila_pension", poliza=evidence.policy_id(p), dada=evidence.stated[p], calculada=expected[p])
        for p in largest(apart * wrong).tolist()
    ]
    place = evidence.worst(apart * wrong, "pension_mensual")[1]
    yield Finding(not wrong.any(), gap, limit, said, mistake, rows, place, Message("prestaciones.pension_no_cuadra"))


def level(evidence: Evidence, limits: Limits) -> Found:
    """The median pmg, in pesos of the closing date, is about a monthly UMA."""
    policies, day = evidence.book.policies, evidence.closing.day
    counted, uma = evidence.closing.in_force & (policies.minimum > 0), _monthly_uma(evidence, day)
    if not counted.any() or uma is None:
        yield Message("controles.sin_pmg")
        return
    udi, (low, high) = evidence.udi_near(day), limits.pair("nivel_pension")
    minimums = policies.minimum * udi / policies.udi
    median = float(np.median(minimums[counted]))
    umas = median / uma
    if umas < low:
        mistake = Message("controles.pista_udis", udi=udi) if umas * udi >= low else Message("controles.pista_unidad")
    else:
        mistake = Message("controles.pista_anuales") if low <= umas / 12 <= high else Message("controles.pista_unidad")
    said = Message("controles.nivel", pmg=median, medida=umas, desde=low, hasta=high)
    rows, place = evidence.worst(counted * (minimums if umas > high else 1 / np.maximum(minimums, 0.01)), "pmg")
    yield Finding(low <= umas <= high, umas, nearest(umas, low, high), said, mistake, rows, place)


def _monthly_uma(evidence: Evidence, day: date) -> float | None:
    """A UMA that is not published yet follows from the last that is, by the UDI."""
    for year in range(day.year, day.year - 30, -1):
        known = day if year == day.year else date(year, 12, 31)
        with suppress(InputRefused):
            uma = wages.uma(known, edition=evidence.quarter.settings.edition)
            return _DAYS_A_MONTH * uma * evidence.udi_near(day) / evidence.udi_near(known)
    return None


def dates(evidence: Evidence, limits: Limits) -> Found:
    """Amounts are dated no later than their last raise, and those of one day are not dated at each policy's issue."""
    if not evidence.pensions.any():
        yield Message("controles.sin_pensiones")
        return
    yield _dated_late(evidence, limits.one("fecha_cuantia"))
    yield from _dated_early(evidence)


def _dated_late(evidence: Evidence, limit: float) -> Finding:
    """A later date drops the inflation since the raise, which next February's will make up."""
    policies, raised = evidence.book.policies, priced_on(evidence.closing.day)
    late = np.flatnonzero(evidence.dated > np.maximum(evidence.issued, np.datetime64(raised)))
    reserves, lost, udi = evidence.closing.rmp, np.zeros(len(evidence.book)), evidence.quarter.udi
    since = np.maximum(evidence.issued[late], np.datetime64(raised)).astype(np.int64)
    lost[late] = reserves[late] * (policies.udi[late] / np.interp(since, udi.dates.astype(np.int64), udi.values) - 1)
    share = max(0.0, float(lost.sum() / (reserves.sum() or 1)))
    rows, place = evidence.worst(lost, "fecha_cuantia")
    mistake = Message("controles.pista_fecha_de_cierre", fecha=raised)
    if share > limit and _ledger_bears_out(evidence, share):
        return Finding(True, 0.0, limit, Message("controles.fechas_reexpresadas", polizas=len(late)), mistake)
    said = Message("controles.fechas", polizas=len(late), fecha=raised, medida=share, limite=limit)
    return Finding(share <= limit, share, limit, said, mistake, rows, place)


def _ledger_bears_out(evidence: Evidence, share: float) -> bool:
    """Amounts that were truly restated to a later date pay, once taken back to the raise, just what the ledger did."""
    months = months_due(evidence)
    return bool(months) and all(
        abs(due.gap(due.paid)) < share / 4 and near(due.paid, due.least.sum(), share / 2) for due in months[-1:]
    )


def _dated_early(evidence: Evidence) -> Found:
    """The pmg rises every year, so one pmg in the pesos of many years is today's, with no date."""
    policies = evidence.book.policies
    counted = evidence.closing.in_force & evidence.undated & (policies.minimum > 0)
    if counted.sum() < _ENOUGH_POLICIES:
        return
    minimums = policies.minimum[counted]
    usual = float(np.partition(minimums, len(minimums) // 2)[len(minimums) // 2])
    alike = counted & (abs(policies.minimum / usual - 1) <= _SAME_MINIMUM)
    oldest, newest = np.quantile(policies.udi[alike], [0.1, 0.9])
    if 2 * alike.sum() >= counted.sum() and newest > _OTHER_PESOS * oldest:
        said = Message("controles.misma_pmg", polizas=alike.sum(), pmg=usual, medida=newest / oldest - 1)
        rows, place = evidence.worst(alike * evidence.closing.rmp / policies.udi, "fecha_cuantia")
        mistake = Message("controles.pista_sin_fecha_cuantia")
        yield Finding(False, newest / oldest - 1, _OTHER_PESOS - 1, said, mistake, rows, place)
