"""The census: its pay, its heads, and whether it is this year's."""

import numpy as np
import pandas as pd

from calce.controls.chance import RARE, hashed, poisson_quantile, twins
from calce.controls.frame import SHOWN_ROWS, Finding, Found, Limits, largest, near, nearest
from calce.core.arrays import Floats, centavos
from calce.core.errors import InputRefused
from calce.core.messages import Message
from calce.employer.controls.evidence import Evidence, LastCensus
from calce.employer.plans.vocabulary import PAYS
from calce.employer.valuation.census import Census
from calce.employer.valuation.integrated_pay import at_cap, cap_marks, has_own_factor

_ROUNDING = 0.98
# A handful of people may all be directors.
_FEW, _DIRECTORS = 5, 1.4
_SAME_PAY = 0.9
# Of a staff, about so many leave in a year, and as many come.
_TURNOVER, _DEVIATIONS = 0.2, 3.3
_PERIODS = {
    30: Message("controles_patron.pista_mensual_por_diario"),
    12: Message("controles_patron.pista_anual_por_mensual"),
    1 / 2: Message("controles_patron.pista_quincenal"),
    7 / 30: Message("controles_patron.pista_semanal"),
    1 / 30: Message("controles_patron.pista_diario_por_mensual"),
}


def level(evidence: Evidence, limits: Limits) -> Found:
    """Few earn under the minimum wage of their zone, and the median pay is a modest multiple of it."""
    staff, basis, pay = evidence.staff, evidence.basis, _pay(evidence.staff)
    if not (paid := np.isfinite(pay)).any():
        yield Message("controles_patron.sin_censo")
        return
    try:
        wages = np.where(staff.frontera, basis.minimum_wage(bool(staff.frontera.any())), basis.minimum_wage(False))
    except InputRefused:
        yield Message("controles_patron.sin_salario_minimo")
        return
    multiples = np.where(paid, pay / (12 * basis.rules.number("lft_dias_mes")) / wages, 1)
    median, count = float(np.median(multiples[paid])), int(paid.sum())

    most = limits.one("nivel_salario") * (_DIRECTORS if count < _FEW else 1)
    said = Message("controles_patron.mediana", medida=median, limite=most)
    mistake = Message("controles_patron.pista_salarios_altos")
    yield Finding(median <= most, median, most, said, mistake, *evidence.worst(multiples))

    under = multiples < _ROUNDING
    allowed = poisson_quantile(limits.one("bajo_el_minimo") * count, 0.9)
    said = Message("controles_patron.bajo_el_minimo", medida=under.sum(), personas=count, limite=allowed)
    mistake = _PERIODS[1 / 30] if median < 0.25 else Message("controles_patron.pista_salarios_bajos")
    # However few they are, not all of them work part time.
    passed = under.sum() <= min(allowed, count - 1)
    yield Finding(passed, under.sum(), allowed, said, mistake, *evidence.worst(under / multiples))


def raises(evidence: Evidence, limits: Limits) -> Found:
    """Those who were in the last census have had a plausible raise, and it is not that very census."""
    last = _last(evidence)
    if isinstance(last, Message):
        yield last
        return
    places = pd.Index(last.staff.empleado).get_indexer(pd.Index(evidence.staff.empleado))
    before, now = np.where(places < 0, np.nan, _pay(last.staff)[places]), _pay(evidence.staff)
    if not (both := np.isfinite(before + now)).any():
        yield Message("controles_patron.nadie_en_ambos")
        return
    ratio, (low, high) = float(np.median((now / before)[both])), limits.pair("nomina")
    # Raises come once a year, so a quarter may hold a whole one.
    rise = ratio ** (1 / max(last.years, 1)) - 1
    said = Message("controles_patron.aumento", personas=both.sum(), medida=rise, desde=low, hasta=high)
    named = (mistake for factor, mistake in _PERIODS.items() if near(ratio / 1.06, factor))
    mistake = next(named, Message("controles_patron.pista_otro_salario"))
    rows, place = evidence.worst(np.nan_to_num((now - before) * np.sign(rise)))
    yield Finding(low <= rise <= high, rise, nearest(rise, low, high), said, mistake, rows, place)

    if last.years > 0.9:
        same = float((now == before).sum() / len(now))
        said, mistake = (
            Message("controles_patron.mismo_salario", medida=same),
            Message("controles_patron.pista_anterior"),
        )
        yield Finding(same < _SAME_PAY, same, _SAME_PAY, said, mistake)


def heads(evidence: Evidence, limits: Limits) -> Found:
    """The staff is about as large as in the last census."""
    last = _last(evidence)
    if isinstance(last, Message):
        yield last
        return
    now, before, years = len(evidence.staff), len(last.staff), max(last.years, 1)
    limit = limits.one("plantilla") * years + _DEVIATIONS * (_TURNOVER * years / before) ** 0.5
    change = now / before - 1
    said = Message("controles_patron.plantilla", ahora=now, antes=before, medida=change, limite=limit)
    more, fewer = (evidence.staff, last.staff) if change > 0 else (last.staff, evidence.staff)
    rows: list[object] = []
    if abs(change) > limit:
        odd = ~pd.Index(more.empleado).isin(pd.Index(fewer.empleado))
        rows = more.empleado[largest(np.where(odd, _pay(more), 0))].tolist()
    mistake = Message("controles_patron.pista_sobran") if change > 0 else Message("controles_patron.pista_faltan")
    yield Finding(abs(change) <= limit, change, limit, said, mistake, rows)


def duplicates(evidence: Evidence, limits: Limits) -> Found:
    """No two people in service have the same sex, birth, service and pay."""
    staff = evidence.staff
    born = np.round(staff.edad_exacta * 372).astype(np.int64)
    # Whole ages, given in place of births, are shared by many.
    if len(staff) < 2 or (born % 372 == 0).mean() > 0.5:
        yield Message("controles_patron.sin_nacimientos")
        return
    traits = [staff.sexo, np.round(staff.antiguedad * 372), centavos(np.nan_to_num(_pay(staff)))]
    found = twins(hashed(traits), born)
    count, allowed = len(found.copies), limits.one("duplicados") + found.allowed
    pairs = zip(staff.empleado[found.copies[:SHOWN_ROWS]], staff.empleado[found.originals], strict=False)
    said = Message("controles_patron.repetidos", medida=count, limite=allowed)
    place = evidence.worst(np.bincount(found.copies[:1], minlength=len(staff)).astype(np.float64), "empleado")[1]
    mistake = Message("controles_patron.pista_repetidos")
    yield Finding(count <= allowed, count, allowed, said, mistake, [*map(" = ".join, pairs)], place)


def capped(evidence: Evidence, limits: Limits) -> Found:
    """No benefit rests on an integrated pay that was cut to the IMSS cap, unless the company says how to integrate."""
    staff, basis = evidence.staff, evidence.basis
    used = {PAYS[name][0] for each in evidence.schemes.values() for name in each.plan.uses() & set(PAYS)}
    counted = ~staff.integrado_estimado & (staff.salario_estimado | ("integrado" in used)) & bool(used)
    if not counted.any():
        yield Message("controles_patron.sin_integrado")
        return
    daily, marks = (
        staff.integrado / (12 * basis.rules.number("lft_dias_mes")),
        cap_marks(basis.day, basis.rules, basis.terms),
    )
    # With `integrado_topado: censo`, the census marks nobody.
    cut = counted & (staff.integrado_topado | (at_cap(daily, marks) & (staff.salario > staff.integrado)))
    if has_own_factor(basis.rules):
        cut &= staff.salario_estimado | ~staff.integrado_topado
    # With no base pay to tell, a few land on a cap by chance: as many as land a few pesos below one.
    blind = counted & staff.salario_estimado
    chance = np.mean([(blind & at_cap(daily + shift, marks)).sum() for shift in range(2, 12)])
    limit = limits.one("tope_imss") + poisson_quantile(float(chance), 1 - RARE)
    said, mistake = (
        Message("controles_patron.topados", medida=cut.sum(), limite=limit),
        Message("controles_patron.pista_tope"),
    )
    yield Finding(cut.sum() <= limit, cut.sum(), limit, said, mistake, *evidence.worst(np.where(cut, _pay(staff), 0)))


def _pay(people: Census) -> Floats:
    return np.where(np.isnan(people.salario), people.integrado, people.salario)


def _last(evidence: Evidence) -> LastCensus | Message:
    if isinstance(evidence.history, Message):
        return evidence.history
    if not len(evidence.staff):
        return Message("controles_patron.sin_censo")
    return evidence.history.census or Message("controles_patron.sin_censo_anterior")
