"""Deferred income tax (ISR) and profit sharing (PTU) on a plan's net liability, and the part that goes to ORI.

The liability's tax base is taken to be nil: it is deducted when it is paid. A deferred asset is positive.
"""

from dataclasses import replace

from calce.core.messages import Message
from calce.core.trace import Figure, Number
from calce.employer.ledger.opening import origin
from calce.employer.ledger.plan_close import Accounts
from calce.employer.ledger.plan_period import PlanPeriod

# Each levy, and the concept of its deferred balance.
LEVIES = {"isr": "isr_diferido", "ptu": "ptu_diferida"}
_METHOD = Message("traza.impuesto_diferido")


def with_taxes(case: PlanPeriod, accounts: Accounts) -> Accounts:
    terms, prior = case.taxes, case.prior
    if terms is None:
        if prior is None or prior.tasa_isr is None:
            return accounts
        return replace(accounts, warnings=(*accounts.warnings, Message("patron.impuestos_omitidos", plan=case.plan)))
    source, figures = "cierre.yaml, impuestos", dict(accounts.figures)
    rates = {"ptu": case.given("tasa_ptu", terms.ptu, source), "isr": case.given("tasa_isr", terms.isr, source)}
    if terms.ptu_deducible:
        rates["isr"] = case.ratio("tasa_isr", case.given("tasa_isr_legal", terms.isr, source) * (1 - rates["ptu"]))

    def put(concept: str, term: Number) -> Figure:
        figures[concept] = case.pesos(concept, term, _METHOD)
        return figures[concept]

    for levy, balance in LEVIES.items():
        rate, last = rates[levy], getattr(prior, f"tasa_{levy}", None)
        before = rate if last is None else case.given(f"tasa_{levy}_inicial", last, origin(case, f"tasa_{levy}"))
        opening = put(f"{balance}_inicial", before * figures["pasivo_neto_inicial"])
        equity = put(f"{levy}_capital", before * figures["ajuste_inicial"])
        in_ori = put(f"{levy}_ori_acumulado", rate * figures["ori_acumulado"])
        to_ori = put(f"{levy}_ori", in_ori - put(f"{levy}_ori_inicial", before * figures["ori_inicial"]))
        put(f"{levy}_resultados", put(balance, rate * figures["pasivo_neto"]) - opening - equity - to_ori)
    put("ori_neto", figures["ori_acumulado"] - figures["isr_ori_acumulado"] - figures["ptu_ori_acumulado"])
    closing = replace(accounts.closing, tasa_isr=rates["isr"].value, tasa_ptu=rates["ptu"].value)
    return replace(accounts, figures=figures, closing=closing)
