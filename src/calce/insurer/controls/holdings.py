"""The portfolio: its yields, its size, and whether it is this period's."""

from collections.abc import Mapping

import numpy as np

from calce.controls.frame import Finding, Found, Limits, Place, largest, near, nearest
from calce.core.arrays import Floats
from calce.core.messages import Message
from calce.insurer.controls.evidence import Evidence
from calce.insurer.holdings.portfolio import Portfolio

_SAME_ROWS = 0.9
# The most that the other reserves usually add to rmp and rrc.
_OTHER_RESERVES = 1.1


def yields(evidence: Evidence, limits: Limits) -> Found:
    """The portfolio's mean yield can be a real one, and only what is in UDI or hedged is marked indexed."""
    held, limit = evidence.quarter.portfolio, limits.one("tasa_real")
    if not held.amount.any():
        yield Message("controles.sin_inversiones")
        return
    mean = float(held.amount @ held.rate / held.amount.sum())
    above = largest(held.amount * (held.rate - limit))
    rows = [Message("controles.fila_tasa", clave=held.name[place], tasa=held.rate[place]) for place in above]
    said, place = Message("controles.tasa_media", medida=mean, limite=limit), _worst(held, held.rate - limit, "tasa")[1]
    yield Finding(mean <= limit, mean, limit, said, Message("controles.pista_tasas_nominales"), rows, place)

    marked = held.amount * (held.indexed & ~held.in_udi & [name not in evidence.hedged for name in held.name])
    share = float(marked.sum() / held.amount.sum())
    said = Message("controles.indizados_sin_udi", instrumentos=np.count_nonzero(marked), medida=share)
    yield Finding(not share, share, 0, said, Message("controles.pista_indizados"), *_worst(held, marked, "indizado"))


def size(evidence: Evidence, limits: Limits) -> Found:
    """Holdings are about the reserves, moved little since the last close and are not its very rows; capital is less."""
    quarter, held = evidence.quarter, evidence.quarter.portfolio
    reserves, worth = float((evidence.closing.rmp + evidence.closing.rrc).sum()), float(held.amount.sum())
    if not reserves:
        yield Message("controles.sin_pensiones")
        return
    (low, high), ratio = limits.pair("cartera"), worth / (evidence.base_inversion or reserves)
    said = Message("controles.cartera", monto=worth, medida=ratio, desde=low, hasta=high)
    if evidence.base_inversion is None:
        high *= _OTHER_RESERVES
        said = Message("controles.cartera_sin_base", monto=worth, medida=ratio, desde=low, hasta=high)
    mistake = Message("controles.pista_cartera")
    if near(ratio, 1e-3, 0.5):
        mistake = Message("controles.pista_cartera_en_miles")
    yield Finding(low <= ratio <= high, ratio, nearest(ratio, low, high), said, mistake, *_worst(held, held.amount))

    ratio = quarter.capital_garantia / reserves
    said = Message("controles.capital", medida=ratio)
    yield Finding(ratio < 1, ratio, 1, said, Message("controles.pista_capital"))
    if isinstance(evidence.history, Message):
        yield evidence.history
    elif sum(evidence.history.holdings.values()):
        yield from _since(evidence, evidence.history.holdings, limits.one("cartera_cambio"))


def _since(evidence: Evidence, before: Mapping[str, float], limit: float) -> Found:
    held = evidence.quarter.portfolio
    worth, was = float(held.amount.sum()), sum(before.values())
    cash = sum(
        month.prima_riesgo + month.prima_adicional - month.pagos - month.pagos_vencidos - month.devoluciones
        for month in evidence.quarter.movements
    )
    # A company that grows fast invests its premiums, but a ledger that is wrong must not spoil this measure too.
    change = min(worth / was - 1, (worth - cash) / was - 1, key=abs)
    now = dict(zip(held.name, held.amount, strict=True))
    moves = {name: now.get(name, 0) - before.get(name, 0) for name in sorted({*now, *before})}
    names, amounts = [*moves], np.array([*moves.values()])
    rows = [Message("controles.fila_monto", clave=names[p], monto=amounts[p]) for p in largest(amounts * change)]
    said = Message("controles.cambio_de_cartera", medida=change, limite=limit)
    yield Finding(abs(change) <= limit, change, limit, said, Message("controles.pista_cambio_de_cartera"), rows)

    same = held.amount * [abs(moves[name]) < 0.005 for name in held.name]
    share = float(same.sum() / (worth or 1))
    said, mistake = Message("controles.misma_cartera", medida=share), Message("controles.pista_cartera_anterior")
    yield Finding(share < _SAME_ROWS, share, _SAME_ROWS, said, mistake, *_worst(held, same))


def _worst(held: Portfolio, sizes: Floats, column: str = "monto") -> tuple[list[str], Place]:
    names = [str(held.name[place]) for place in largest(sizes)]
    return names, Place("inversiones", column, {"instrumento": names[0]} if names else {})
