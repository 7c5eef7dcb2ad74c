"""The CMG's deductions one by one, and what the technical result is credited with."""

from collections.abc import Callable
from datetime import date

from calce.core.periods import month_end
from calce.core.trace import Term, lesser
from calce.insurer.closing.ledger import Figures, dated

DEDUCTED = {
    "deduccion_contingencia_y_rfi": "Deducción de contingencia y fluctuación adicional",
    "deduccion_rfi_basica": "Deducción de fluctuación básica",
}


def deductions(f: Callable[[str], Term]) -> dict[str, Term]:
    return {
        "deduccion_contingencia_y_rfi": lesser(f("contingencia") + f("rfi_adicional"), f("requerimiento_reservas")),
        "deduccion_rfi_basica": lesser(f("rfi_basica") + f("rfi_basica_adicionales"), f("dac")),
    }


def credits(figures: Figures, day: date) -> dict[str, Term]:
    premium, payments, g = (figures[dated(name, day)] for name in ("prima_riesgo", "pagos", "g"))
    earned = {"rendimiento": (figures[dated("rmp", month_end(day, -1))] + (premium - payments) / 2) * g}
    released = figures.get(dated("rme_liberada", day))
    return earned | ({} if released is None else {"rme_liberada": released})
