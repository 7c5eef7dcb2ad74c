"""The contribution to the fondo especial."""

from calce.core.trace import Figure, added, pesos
from calce.insurer.closing.ledger import Contribution, Figures, contribution, dated
from calce.insurer.closing.quarter import Quarter


def fund(quarter: Quarter, figures: Figures) -> tuple[list[Contribution], list[Figure]]:
    """Released contingency, once any drawing is repaid, and whatever overflows `rfi_basica`."""
    source, months = quarter.settings.figure("dias_pago_fondo").source, []
    for day in quarter.period.month_ends:
        released, repaid, overflow = (
            figures[dated(name, day)] for name in ("liberacion", "reposicion_contingencia", "excedente_rfi")
        )
        amount = pesos(dated("fondo_especial", day), released - repaid + overflow, source)
        months.append(contribution(quarter, day, None, amount))
    amounts = [month.amount for month in months]
    return months, [*amounts, pesos("fondo_especial", added(amounts), source)]
