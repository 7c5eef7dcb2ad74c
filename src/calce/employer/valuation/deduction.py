"""The contribution to a pension fund that an actuarial valuation supports for income tax."""

from dataclasses import dataclass, replace

from calce.core.arrays import total
from calce.employer.valuation.funding import Cost, Method, fund
from calce.employer.valuation.plan_projection import Scheme

BY_ACCRUAL: Method = "beneficio_acumulado"


@dataclass(frozen=True)
class Deductible:
    """`aportacion_directa` is what a defined-contribution plan puts into the accounts in the year."""

    costo_normal: float
    servicios_pasados: float
    anios: int
    cuota_servicios_pasados: float
    deducible: float
    aportacion_directa: float | None = None
    no_deducible: float | None = None


def of_benefits(cost: Cost, assets: float, years: int) -> Deductible:
    """The normal cost, and an even part of the past service that the fund lacks. A surplus lowers the normal cost."""
    unfunded = total([cost.pasivo, -assets])
    part = total(max(unfunded, 0) / years)
    allowed = max(total([cost.costo_normal, part, min(unfunded, 0)]), 0.0)
    return Deductible(total(cost.costo_normal), max(unfunded, 0.0), years, part, allowed)


def of_contributions(scheme: Scheme, rate: float, paid_in: float, years: int) -> Deductible:
    """The plan valued as a defined benefit: the part of the employer's credits of the year that leavers will take."""
    employer_only = {"saldo_inicial": "0", "aportacion_empleado": "0", "desde_ingreso": False}
    accounts = {name: each.model_copy(update=employer_only) for name, each in scheme.plan.cuentas.items()}
    valued = replace(scheme, plan=scheme.plan.model_copy(update={"cuentas": accounts}))
    cost = fund(valued, rate).individual(BY_ACCRUAL).costo_normal
    allowed = min(cost, paid_in)
    return Deductible(cost, 0.0, years, 0.0, allowed, paid_in, total([paid_in, -allowed]))
