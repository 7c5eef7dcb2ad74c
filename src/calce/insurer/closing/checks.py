"""What must hold for a close, or a stress of it, to be published: whether it does, and what was found."""

from collections.abc import Mapping

import pandas as pd

from calce.core.arrays import centavos
from calce.core.messages import Message
from calce.insurer.closing.ledger import Figures
from calce.insurer.closing.rule_set import Mismatch
from calce.insurer.holdings.mismatch import IDENTITY_TOLERANCE


def methods_reconcile(mismatch: Mismatch, figures: Figures) -> tuple[bool, Message]:
    error, allowed = mismatch.identity_error, IDENTITY_TOLERANCE * abs(figures["base_inversion"].value)
    return error <= allowed, Message("aseguradora.conciliacion_de_metodos", diferencia=error)


def totals_agree(totals: pd.DataFrame) -> tuple[bool, Message]:
    """`totals` has each `concepto`, its `resultado` and the `suma` of its policies."""
    apart = totals[centavos(totals["resultado"]) != centavos(totals["suma"])]
    if apart.empty:
        return True, Message("aseguradora.totales_cuadran")
    return False, Message("aseguradora.totales_no_cuadran", nombres=apart["concepto"])


def reproduces(close: str, published: Mapping[str, float], found: Figures) -> tuple[bool, Message]:
    apart = [name for name in published if name not in found or centavos(found[name].value - published[name])]
    if apart:
        return False, Message("estres.no_reproduce_el_cierre", nombres=apart, cierre=close)
    return True, Message("estres.reproduce_el_cierre", resultados=len(published))
