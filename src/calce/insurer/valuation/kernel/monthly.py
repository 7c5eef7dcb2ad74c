"""A month's pension from the cuantía, and the cuantía from it. `scales` here have nothing but the twelve months."""

from calce.core.arrays import Floats
from calce.insurer.valuation.assumptions import Scale
from calce.insurer.valuation.kernel.amounts import survivors_amount, titular_amount
from calce.insurer.valuation.kernel.jit import entry, inlined
from calce.insurer.valuation.kernel.records import Households, Pension

# Where the pension is flat in the cuantía, it still wavers in its last bits.
_LEVEL = 1 + 1e-13
_LARGEST = 1e14


@inlined
def _paid(h: Households, scale: Scale, p: int, basic: float) -> float:
    terms = h.branch[p], basic, h.minimum[p], h.disability[p], h.single_orphans[p]
    pension = Pension(*terms, h.titular_assistance[p], h.spouse_assistance[p])
    month: float = h.increase[p] / 12
    if h.titular[p]:
        return month * titular_amount(pension, scale, h.spouse[p], h.children[p], h.ascendants[p])
    return month * survivors_amount(pension, scale, h.spouse[p], h.children[p], h.ascendants[p])


@entry
def find_pensions(pensions: Floats, h: Households, scales: tuple[Scale, Scale], basic: Floats) -> None:
    for p in range(len(basic)):
        pensions[p] = _paid(h, scales[h.institute[p]], p, basic[p])


@entry
def find_basics(basic: Floats, h: Households, scales: tuple[Scale, Scale], pensions: Floats) -> None:
    """Fill zeroed `basic` with the largest cuantía that pays no more than the pension, or than the least there is.

    A larger cuantía never pays less, so bisection finds it. It stays 0 where no cuantía pays anything.
    """
    for p in range(len(basic)):
        scale = scales[h.institute[p]]
        most = max(pensions[p], _paid(h, scale, p, 0.0)) * _LEVEL
        if not _paid(h, scale, p, _LARGEST) > most:
            continue
        low, high = 0.0, most + 1
        while _paid(h, scale, p, high) <= most:
            low, high = high, 2 * high
        for _ in range(48):
            middle = (low + high) / 2
            if _paid(h, scale, p, middle) <= most:
                low = middle
            else:
                high = middle
        basic[p] = low
