"""What a pricing must hold, and what it publishes all the same but must say."""

from collections.abc import Iterator

import numpy as np

from calce.core.arrays import Ints, total
from calce.core.messages import Message
from calce.insurer.closing.quarter import Quarter
from calce.insurer.studies.price.capital import Terms
from calce.insurer.studies.price.quote import Priced, Quote
from calce.insurer.valuation.policy_reserves import table_numbers

# A strain is a sum of a dozen amounts that were each rounded to the centavo.
_ROUNDING, _LAST_BITS = 0.1, 1e-11


def starts_alike(priced: Priced) -> tuple[bool, Message]:
    if not priced.years:
        return True, Message("cotizacion.nada_proyectado")
    allowed = _ROUNDING + _LAST_BITS * priced.quote.prima_neta.max()
    return bool(priced.gap <= allowed), Message("cotizacion.diferencia_inicial", diferencia=priced.gap)


def of_prospects(quarter: Quarter, quote: Quote, terms: Terms) -> Iterator[tuple[Ints, Message]]:
    """Each doubt, after the places of the prospects that it is about."""
    book, assumptions = quarter.book, quarter.assumptions
    last_age = np.array([life.table.last_age for life in assumptions.lives])[table_numbers(book, assumptions)]
    found = [(book.has_any(book.members.age_at_issue >= last_age), Message("cotizacion.edad_fuera_de_tabla"))]
    if terms.retorno is not None:
        found.append((np.isnan(quote.tasa_maxima), Message("cotizacion.ninguna_tasa")))
        found.append((quote.valor_presente < 0, Message("cotizacion.tasa_sobre_la_maxima")))
    return ((np.flatnonzero(which), cause) for which, cause in found if which.any())


def of_the_sale(quote: Quote, terms: Terms, margin: float) -> Iterator[Message]:
    if (strain := total(quote.desembolso)) > max(margin, 0):
        yield Message("cotizacion.agota_el_margen", desembolso=strain, margen=margin)
    if terms.retorno is None:
        yield Message("cotizacion.sin_objetivo")
