"""The RCS's deductions one by one (6.5.2), and what the technical result is credited with (5.10.5)."""

from collections.abc import Callable
from datetime import date

from calce.core.trace import Term, added, lesser
from calce.insurer.closing.ledger import Figures, dated
from calce.insurer.cusf.reserves import SUFFIXES

DEDUCTED = {
    "deduccion_contingencia": "Deducción de contingencia",
    "deduccion_rfi": "Deducción de fluctuación",
    "deduccion_sin_aplicar": "Deducciones que exceden el requerimiento",
}


def deductions(f: Callable[[str], Term]) -> dict[str, Term]:
    contingency, rfi = (f("deduccion_reservas") * f(name) for name in ("contingencia", "rfi"))
    return {
        "deduccion_contingencia": contingency,
        "deduccion_rfi": rfi,
        "deduccion_sin_aplicar": lesser(0, f("rc_spt") + f("rc_spd") + f("rc_a") - contingency - rfi),
    }


def credits(figures: Figures, day: date) -> dict[str, Term]:
    return {"rendimiento": added(figures[dated(f"rendimiento_minimo_rmp{suffix}", day)] for suffix in SUFFIXES)}
