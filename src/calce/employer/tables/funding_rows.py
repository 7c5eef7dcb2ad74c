"""The funding of each defined-benefit plan, as the published tables."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from calce.core.arrays import rounded, total
from calce.employer.feed.company import Company
from calce.employer.tables.writing import Row, write
from calce.employer.valuation import funding
from calce.employer.valuation.assumption_arrays import PAST
from calce.employer.valuation.unit_credit import Valuation
from calce.store.workspace import Workspace


def store(work: Workspace, company: Company, valued: Mapping[str, Valuation]) -> None:
    figures, methods, payments = work.figures(), [], []
    for name, plan in valued.items():
        if plan.scheme.plan.tipo == "beneficio_definido":
            policy, assets = company.settings.planes[name].financiamiento, figures[f"activos.{name}"].value
            rate = plan.rate if policy.tasa is None else policy.tasa
            funded = funding.fund(plan.scheme, rate)
            methods += [*_funding_methods(name, funded, rate, assets)]
            payments += [*_deficit_payments(plan, funded, policy, rate, assets)]
    write(work, "financiamiento", methods)
    write(work, "amortizacion_deficit", payments)


def _funding_methods(name: str, funded: funding.Funding, rate: float, assets: float) -> Iterator[Row]:
    costs = {(method, "individual"): funded.individual(method) for method in funding.METHODS}
    liabilities = {
        "terminacion": total(funded.terminacion),
        "continuacion": costs[funding.METHODS[0], "individual"].pasivo,
    }
    grouped = {(method, "agregada"): funded.aggregate(method) for method in funding.METHODS}

    def row(method: str, form: str, liability: float) -> dict[str, Any]:
        amounts = {"pasivo": total(liability), "no_financiado": total([liability, -assets])}
        return {"plan": name, "metodo": method, "forma": form, "tasa": rate, **amounts}

    for (method, form), cost in [
        *costs.items(),
        *grouped.items(),
        (("agregado", "agregada"), funded.without_liability(assets)),
    ]:
        future = total([total(funded.vpbt), -cost.pasivo])
        yield row(method, form, cost.pasivo) | {"costo_normal": total(cost.costo_normal), "costos_futuros": future}
    yield from (row(method, "individual", liability) for method, liability in liabilities.items())


def _deficit_payments(
    valuation: Valuation, funded: funding.Funding, policy: funding.FundingPolicy, rate: float, assets: float
) -> Iterator[Row]:
    cost = funded.aggregate(policy.metodo) if policy.agregado else funded.individual(policy.metodo)
    path = valuation.scheme.basis.pay_growth
    growth = np.zeros(policy.anios) if path is None else path[PAST : PAST + policy.anios]
    for pattern in funding.PATTERNS:
        owed, paid = map(rounded, funding.amortisation(total([cost.pasivo, -assets]), pattern, rate, growth))
        for k in range(policy.anios):
            yield {"plan": valuation.scheme.name, "esquema": pattern, "anio": k + 1, "saldo": owed[k], "pago": paid[k]}
