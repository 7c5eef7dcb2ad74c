"""What a family is paid in a year, in each of its states."""

from calce.insurer.valuation.assumptions import Scale
from calce.insurer.valuation.book import Branch
from calce.insurer.valuation.kernel.jit import inlined
from calce.insurer.valuation.kernel.records import Families, Pension


@inlined
def pension_of(f: Families, p: int, titular_assistance: float, spouse_assistance: float) -> Pension:
    terms = f.branch[p], f.basic[p], f.minimum[p], f.disability[p], f.single_orphans[p]
    return Pension(*terms, titular_assistance, spouse_assistance)


@inlined
def titular_amount(pension: Pension, scale: Scale, spouse: int, children: int, ascendants: int) -> float:
    """The yearly amount while the titular lives."""
    base = max(pension.basic, pension.minimum)
    if pension.branch == Branch.RT.value:
        return (12 + scale.meses_aguinaldo_rt) * base * pension.disability
    if pension.branch == Branch.RCV.value:
        return (12 + scale.meses_aguinaldo) * base
    if spouse or children:
        extra = scale.asignacion_conyuge * spouse + scale.asignacion_hijo * children + pension.titular_assistance
    elif ascendants == 0:
        extra = scale.ayuda_soledad
    elif ascendants == 1:
        extra = scale.asignacion_ascendiente_unico
    else:
        extra = scale.asignacion_ascendiente * ascendants + pension.titular_assistance
    return 12 * max(pension.basic * (1 + extra), pension.minimum) + scale.meses_aguinaldo * base


@inlined
def survivors_amount(pension: Pension, scale: Scale, spouse: int, children: int, ascendants: int) -> float:
    """The yearly amount once the titular is gone."""
    base = max(pension.basic, pension.minimum)
    work_risk = pension.branch == Branch.RT.value
    if base == 0:
        return 0.0
    if spouse and work_risk:
        share = max(scale.pension_viudez_rt, scale.pension_viudez * pension.minimum / base)
        share += scale.pension_orfandad * children
    elif spouse:
        share = scale.pension_viudez * (1 + pension.spouse_assistance) + scale.pension_orfandad * children
    elif children:
        share = (scale.pension_orfandad if pension.single_orphans else scale.pension_orfandad_doble) * children
    else:
        share = scale.pension_ascendiente * ascendants
    months = 12 + (scale.meses_aguinaldo_rt if work_risk else scale.meses_aguinaldo)
    return months * base * min(share, scale.tope_familiar)
