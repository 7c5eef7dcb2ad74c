"""The funding of each defined-benefit plan, as the published tables."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from calce.core.arrays import rounded, total
from calce.core.messages import Message
from calce.employer.feed.company import Company
from calce.employer.feed.open_close import Passes
from calce.employer.tables.writing import Row, write
from calce.employer.valuation import deduction, funding
from calce.employer.valuation.assumption_arrays import PAST
from calce.employer.valuation.unit_credit import Valuation
from calce.store.workspace import Workspace


def store(work: Workspace, company: Company, valued: Mapping[str, Valuation], passes: Mapping[str, Passes]) -> None:
    figures, methods, payments, deductions = work.figures(), [], [], []
    for name, plan in valued.items():
        policy, assets = company.settings.planes[name].financiamiento, figures[f"activos.{name}"].value
        rate, cost = passes[name].funding_rate, None
        if own := passes[name].funding:
            funded = own.result
            cost = funded.aggregate(policy.metodo) if policy.agregado else funded.individual(policy.metodo)
            methods += [*_funding_methods(name, funded, rate, assets)]
            payments += [*_deficit_payments(plan, cost, policy, rate, assets)]
        if policy.deducible:
            deductions.append(_deduction(work, plan, cost, policy, rate, assets))
    write(work, "financiamiento", methods)
    write(work, "amortizacion_deficit", payments)
    write(work, "fondeo_deducible", deductions)


def _funding_methods(name: str, funded: funding.Funding, rate: float, assets: float) -> Iterator[Row]:
    payroll, future_pay, vpbt = funded.payroll, funded.future_pay, total(funded.vpbt)

    def row(method: str, form: str, liability: float) -> dict[str, Any]:
        amounts = {"pasivo": total(liability), "no_financiado": total([liability, -assets])}
        return {"plan": name, "metodo": method, "forma": form, "tasa": rate, **amounts}

    def with_costs(method: str, form: str, cost: funding.Cost, supplement: float) -> Row:
        normal = total(cost.costo_normal)
        return row(method, form, cost.pasivo) | {
            "costo_normal": normal,
            "costos_futuros": total([vpbt, -cost.pasivo]),
            "nomina": payroll,
            "costo_normal_nomina": funding.share_of(normal, payroll),
            "salarios_futuros": future_pay,
            "costo_normal_salarios_futuros": funding.share_of(normal, future_pay),
            "costo_suplementario": supplement,
        }

    for method in funding.METHODS:
        yield with_costs(method, "individual", funded.individual(method), funded.supplement(method, assets))
        yield with_costs(method, "agregada", funded.aggregate(method), funded.aggregate_supplement(method, assets))
    yield with_costs("agregado", "agregada", funded.without_liability(assets), 0.0)
    yield row("terminacion", "individual", total(funded.terminacion))
    yield row("continuacion", "individual", funded.individual(funding.METHODS[0]).pasivo)


def _deficit_payments(
    valuation: Valuation, cost: funding.Cost, policy: funding.FundingPolicy, rate: float, assets: float
) -> Iterator[Row]:
    path = valuation.scheme.basis.pay_growth
    growth = np.zeros(policy.anios) if path is None else path[PAST : PAST + policy.anios]
    for pattern in funding.PATTERNS:
        owed, paid = map(rounded, funding.amortisation(total([cost.pasivo, -assets]), pattern, rate, growth))
        for k in range(policy.anios):
            yield {"plan": valuation.scheme.name, "esquema": pattern, "anio": k + 1, "saldo": owed[k], "pago": paid[k]}


def _deduction(
    work: Workspace,
    plan: Valuation,
    cost: funding.Cost | None,
    policy: funding.FundingPolicy,
    rate: float,
    assets: float,
) -> Row:
    """A defined-contribution plan has no `cost`, and its fund is the accounts."""
    assert policy.deducible is not None
    name, rules, held = plan.scheme.name, plan.scheme.basis.rules, policy.deducible.valores_gubernamentales
    years = policy.deducible.anios or int(rules.number("lisr_anios_servicios_pasados"))
    if cost is None:
        found = deduction.of_contributions(plan.scheme, rate, plan.total("costo_laboral"), years)
        assets = total(plan.scheme.people.saldo_cuenta)
    else:
        found = deduction.of_benefits(cost, assets, years)
    share, least = (
        None if held is None else funding.share_of(held, assets),
        rules.number("lisr_valores_gubernamentales"),
    )
    if share is not None and not least <= share <= 1:
        work.warn(Message("patron.valores_gubernamentales", plan=name, proporcion=share, minimo=least))
    method = policy.metodo if cost else deduction.BY_ACCRUAL
    return {"plan": name, "metodo": method, **asdict(found), "proporcion_gubernamental": share}
