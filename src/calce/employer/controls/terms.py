"""The discount rate and the payments, against the other assumptions and the last close."""

from calce.controls.chance import RARE, poisson_quantile
from calce.controls.frame import Finding, Found, Limits, nearest
from calce.core.messages import Message
from calce.employer.controls.evidence import Evidence
from calce.employer.valuation.assumption_arrays import PAST

# The years over which pay growth is averaged.
_CAREER = slice(PAST, PAST + 20)
_THOUSANDS = 1 / 200


def discount(evidence: Evidence, limits: Limits) -> Found:
    """Each plan's discount rate is somewhat above its pay growth, and near that of the last close."""
    low, high = limits.pair("tasa_descuento")
    growths = {plan: evidence.bases[plan].pay_growth for plan in evidence.rates}
    means = {plan: float(growth[_CAREER].mean()) for plan, growth in growths.items() if growth is not None}
    spreads = {plan: round(evidence.rates[plan] - mean, 9) for plan, mean in means.items()}
    if spreads:
        plan = max(spreads, key=lambda name: abs(spreads[name] - (low + high) / 2))
        spread, rate = spreads[plan], evidence.rates[plan]
        said = Message(
            "controles_patron.diferencial",
            plan=plan,
            tasa=rate,
            aumento=means[plan],
            medida=spread,
            desde=low,
            hasta=high,
        )
        mistake = Message("controles_patron.pista_tasa_real")
        if spread > high:
            mistake = Message("controles_patron.pista_aumento_real")
        wrong = [name for name, own in spreads.items() if not low <= own <= high]
        yield Finding(not wrong, spread, nearest(spread, low, high), said, mistake, wrong)
    else:
        yield Message("controles_patron.sin_tasas")

    if isinstance(evidence.history, Message):
        yield evidence.history
        return
    before, limit = evidence.history.rates, limits.one("tasa_descuento_cambio")
    if moves := {plan: round(rate - before[plan], 9) for plan, rate in evidence.rates.items() if plan in before}:
        plan = max(moves, key=lambda name: abs(moves[name]))
        said = Message(
            "controles_patron.cambio_de_tasa", plan=plan, antes=before[plan], tasa=evidence.rates[plan], limite=limit
        )
        wrong = [name for name, move in moves.items() if abs(move) > limit]
        yield Finding(not wrong, moves[plan], limit, said, Message("controles_patron.pista_cambio_de_tasa"), wrong)


def payments(evidence: Evidence, limits: Limits) -> Found:
    """The benefits paid are near those that the last valuation expected, give or take who happened to leave."""
    if isinstance(evidence.history, Message):
        yield evidence.history
        return
    plans = {plan: each for plan, each in evidence.history.outgo.items() if each.expected > 0}
    if not plans:
        yield Message("controles_patron.sin_pagos_esperados")
        return
    paid, expected = sum(each.paid for each in plans.values()), sum(each.expected for each in plans.values())
    # Payments are taken as a Poisson count of equal ones, with the same variance.
    count = expected**2 / sum(each.expected * each.usual for each in plans.values())
    low, high = limits.pair("pagos_esperados")
    least = poisson_quantile(low * count, RARE / 2) / count
    most = (poisson_quantile(min(high, 1e3) * count, 1 - RARE / 2) + 1) / count
    if paid and count >= 1:
        least = max(least, min(low, _THOUSANDS))
    ratio = paid / expected
    said = Message("controles_patron.pagos", pagado=paid, esperado=expected, medida=ratio, desde=least, hasta=most)
    mistake = Message("controles_patron.pista_pagos_de_mas")
    if ratio < least:
        in_thousands = 0 < ratio < _THOUSANDS
        mistake = (
            Message("controles.pista_miles", veces=1000)
            if in_thousands
            else Message("controles_patron.pista_pagos_de_menos")
        )
    gaps = sorted(((each.paid - each.expected, plan) for plan, each in plans.items()), key=lambda gap: -abs(gap[0]))
    rows = [Message("controles.fila_monto", clave=plan, monto=gap) for gap, plan in gaps[:5]]
    yield Finding(least <= ratio <= most, ratio, nearest(ratio, least, most), said, mistake, rows)
