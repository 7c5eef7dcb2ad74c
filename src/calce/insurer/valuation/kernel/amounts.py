"""What a family is paid in a year, in each of its states."""

from calce.insurer.valuation.assumptions import Scale
from calce.insurer.valuation.book import Branch
from calce.insurer.valuation.kernel.jit import inlined
from calce.insurer.valuation.kernel.records import Families, Pension


@inlined
def pension_of(f: Families, p: int, titular: int, spouse: int) -> Pension:
    """`titular` and `spouse` are members, or -1."""
    terms = f.branch[p], f.basic[p], f.minimum[p], f.disability[p], f.single_orphans[p]
    assistance = f.assistance[titular] if titular >= 0 else 0.0, f.assistance[spouse] if spouse >= 0 else 0.0
    return Pension(*terms, *assistance)


@inlined
def titular_amount(pension: Pension, scale: Scale, spouse: int, children: int, ascendants: int) -> float:
    """The yearly amount while the titular lives."""
    base = max(pension.basic, pension.minimum)
    if scale.issste:
        if pension.branch == Branch.RCV.value:
            return 12 * base
        months = 12 * (1 + scale.aportacion_retiro) + scale.dias_gratificacion / 30
        return months * base * (pension.disability if pension.branch == Branch.RT.value else 1.0)
    if pension.branch == Branch.RT.value:
        if scale.lss and pension.disability <= scale.incapacidad_sin_aguinaldo:  # LSS 58
            return 12 * base * pension.disability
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
    if scale.issste:
        # A lapsed share passes to the rest.
        return (12 + scale.dias_gratificacion / 30) * base if spouse or children or ascendants else 0.0
    assistance = 0.0
    if spouse and work_risk:
        share = max(scale.pension_viudez_rt, scale.pension_viudez * pension.minimum / base)
        share += scale.pension_orfandad * children
    elif spouse and scale.lss:
        # The ayuda is on the spouse's share as the cap leaves it, and has no aguinaldo (LSS 139, 144).
        share = scale.pension_viudez + scale.pension_orfandad * children
        kept = scale.tope_familiar / share if share > scale.tope_familiar else 1.0
        assistance = 12 * pension.spouse_assistance * base * scale.pension_viudez * kept
    elif spouse:
        share = scale.pension_viudez * (1 + pension.spouse_assistance) + scale.pension_orfandad * children
    elif children:
        share = (scale.pension_orfandad if pension.single_orphans else scale.pension_orfandad_doble) * children
    else:
        share = scale.pension_ascendiente * ascendants
    months = 12 + (scale.meses_aguinaldo_rt if work_risk else scale.meses_aguinaldo)
    return months * base * min(share, scale.tope_familiar) + assistance


@inlined
def finiquito_without_spouse(pension: Pension, scale: Scale) -> float:
    """The finiquito once the spouse is gone too, as a multiple of that of a child who has a parent (LSS 136)."""
    if scale.lss and not pension.single_orphans and scale.pension_orfandad > 0:
        return scale.pension_orfandad_doble / scale.pension_orfandad
    return 1.0


@inlined
def is_temporary(branch: int, scale: Scale) -> bool:
    """Whether a titular's pension ends at `edad_fin_pension`, and leaves nothing to the survivors."""
    return scale.issste and branch != Branch.RCV.value
