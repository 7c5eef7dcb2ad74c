"""What a close publishes all the same, but must say."""

from collections.abc import Callable, Iterator

import numpy as np

from calce.core.arrays import Flags
from calce.insurer.closing.ledger import Figures
from calce.insurer.closing.quarter import Quarter
from calce.insurer.valuation.policy_reserves import Valuation, ages, table_numbers


def valuation_warnings(quarter: Quarter, valuation: Valuation, policy_id: Callable[[int], str]) -> Iterator[str]:
    book, fed = valuation.book, quarter.book.policies

    def some(policies: Flags) -> str:
        count, first = int(policies.sum()), policy_id(int(policies.argmax()))
        return f"policy {first}" if count == 1 else f"{count:,} policies (the first is {first})"

    last_age = np.array([table.last_age for basis in quarter.assumptions.bases for table in basis.tables])
    too_old = book.members.in_force(valuation.day) & (ages(book, valuation.day) > last_age[table_numbers(book)])
    if too_old.any():
        yield f"{some(book.has_any(too_old))}: a member is past the table's last age, so dies within a year"
    overruled = (
        valuation.in_force & ~fed.new_scheme & ((book.policies.rate != fed.rate) | (book.policies.basis != fed.basis))
    )
    if overruled.any():
        yield f"{some(overruled)}: the old scheme's own rate and tables replace tasa_tecnica and base_biometrica"
    idle = valuation.in_force & (valuation.rmp == 0)
    if idle.any():
        yield f"{some(idle)}: members are in force but nothing is due to them, so the reserve is 0"
    if not valuation.in_force.any():
        yield "no policy has anybody in force at the closing date"


def opening_warnings(quarter: Quarter) -> Iterator[str]:
    if quarter.opening.reserves is not None:
        return
    balances = quarter.opening.balances
    expected = ["rme"] if "rfi" in balances else ["rme", "rfi_basica", "rfi_basica_adicionales", "rfi_adicional"]
    if missing := [name for name in expected if name not in balances]:
        yield f"this is a first close and saldos_iniciales lacks {', '.join(missing)}, so they open at 0"
    if "liquidez_reservas" in quarter.settings and len(quarter.refunds) < 12:
        yield f"liquidity counts twelve months of devoluciones, and movimientos gives {len(quarter.refunds)}"
    if quarter.period.quarter == 1 and "rme_diciembre" in balances:
        yield "the year starts with this quarter, so the year-to-date balances in saldos_iniciales are not used"


def result_warnings(figures: Figures) -> Iterator[str]:
    for cover in ("total", "indizado", "liquidez"):
        if (shortfall := figures.get(f"faltante_{cover}")) and shortfall.value > 0:
            yield f"the holdings fall short of the cover: {shortfall.name} is {shortfall.value:,.2f}"
    if (virtual := figures.get("activo_virtual")) and virtual.value > 0:
        yield f"the holdings that count fall short of the reserves: activo_virtual is {virtual.value:,.2f}"
    if figures["margen_solvencia"].value < 0:
        yield f"the solvency margin is negative: {figures['margen_solvencia'].value:,.2f}"
