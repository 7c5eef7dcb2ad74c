"""The coming year's net cost and flows, worked out at its start (Guía Actuarial 4, 2.7 to 2.10)."""

from collections.abc import Mapping
from dataclasses import replace

from calce.core.arrays import rounded
from calce.core.errors import InputRefused
from calce.core.messages import Message
from calce.core.periods import Period
from calce.core.trace import Figure, Number, given, greater, lesser
from calce.employer.ledger.opening import cash
from calce.employer.ledger.plan_close import Accounts, as_expected, paid_in_year
from calce.employer.ledger.plan_period import THIS_CLOSE, Flow, Movements, PlanPeriod
from calce.employer.ledger.settings import ExpectedFlows, PlanAccounts
from calce.employer.ledger.unaccrued import as_booked

_FLOWS = ("aportaciones", "pagos_fondo", "pagos_empresa", "aportaciones_empleados")
# What the coming year calls each of this close's figures.
_OPENS_AS = {
    "obp": "obp_inicial",
    "activos": "activos_inicial",
    "perdidas_por_reconocer": "perdidas_inicial",
    "transicion_por_reconocer": "transicion_inicial",
    "servicios_anteriores_por_reconocer": "servicios_anteriores_inicial",
    "ori_acumulado": "ori_inicial",
    "efecto_techo": "efecto_techo_inicial",
    "costo_laboral_siguiente": "costo_laboral_anual",
    "tasa_descuento": "tasa_interes",
    "vlrp": "vlrp_inicial",
}


def with_budget(case: PlanPeriod, accounts: Accounts, valuation: Mapping[str, Figure]) -> Accounts:
    """`accounts` with the coming year's figures, and carrying the flows that its close is to use.

    `valuation` holds the figures of the plan's valuation, by their full names.
    """
    if not case.ends_year:
        return accounts
    year = _coming_year(case, accounts, valuation)
    if case.treatment == "contribucion":
        return replace(accounts, budget=as_expected(as_booked(_contributing(case, year, accounts))))
    flows = _flows(case, year, accounts)
    weighted = {
        f"{key}_ponderado": year.ratio(f"{key}_ponderado", flows[key] * _left(case, year, key)) for key in _FLOWS
    }
    amounts = {key: Flow(flows[key].value, weighted[f"{key}_ponderado"].value) for key in _FLOWS}
    year = replace(
        year, movements=Movements(activos=None, later=0, **amounts), known={**year.known, **flows, **weighted}
    )
    closing, warnings = accounts.closing, accounts.warnings
    if case.treatment is None and (case.terms.presupuesto or _payments(case) is not None):
        moved = cash(year)
        planned = {
            "pagos_ponderado": year.ratio("pagos_ponderado", moved.from_obligation),
            "flujo_fondo_ponderado": year.ratio("flujo_fondo_ponderado", moved.into_fund),
        }
        paid, invested = (figure.value for figure in planned.values())
        closing = replace(closing, pagos_ponderado=paid, flujo_fondo_ponderado=invested)
        assert year.prior is not None
        prior = replace(year.prior, pagos_ponderado=paid, flujo_fondo_ponderado=invested)
        year = replace(year, prior=prior, known={**year.known, **planned})
    elif case.treatment is None and any(accounts.figures[key].value for key in _FLOWS):
        warnings += (Message("patron.presupuesto_sin_flujos", plan=case.plan),)
    try:
        figures = as_expected(as_booked(year))
    except InputRefused:
        # A valuation made elsewhere need not give next year's service cost, rate or remaining service.
        return accounts
    return replace(accounts, closing=closing, warnings=warnings, budget=figures)


def _coming_year(case: PlanPeriod, accounts: Accounts, valuation: Mapping[str, Figure]) -> PlanPeriod:
    found = {new: accounts.figures.get(old) or valuation.get(case.name(old)) for old, new in _OPENS_AS.items()}
    known = {concept: figure for concept, figure in found.items() if figure}
    # The year starts at the measurement date, so what was paid since then is among its flows.
    owed = accounts.figures["pasivo_neto"]
    if later := accounts.figures.get("flujos_posteriores"):
        owed = case.pesos("pasivo_neto_medido", owed + later)
    return PlanPeriod(
        plan=case.plan,
        period=Period(case.period.year + 1),
        norma=case.norma,
        policy=case.policy,
        terms=PlanAccounts(techo=case.terms.techo),
        corredor=case.corredor,
        prior=replace(accounts.closing, pasivo_neto=owed.value, flujos_posteriores=None),
        category=case.category,
        treatment=case.treatment,
        known=known | {"pasivo_neto_inicial": owed},
        opened=THIS_CLOSE,
        budget=True,
    )


def _contributing(case: PlanPeriod, year: PlanPeriod, accounts: Accounts) -> PlanPeriod:
    """A defined-contribution plan costs what `presupuesto` says, or the valuation's credits, or what it just did."""
    stated = case.terms.presupuesto or ExpectedFlows()
    if stated.aportaciones is None:
        amount = year.known.get("costo_laboral_anual") or accounts.figures["costo_laboral"] / case.years
        paid_in = year.pesos("contribuciones", amount)
    else:
        source = f"cierre.yaml, planes.{case.plan}.presupuesto"
        paid_in = year.given("contribuciones", float(rounded(stated.aportaciones)), source)
    return replace(year, movements=Movements(Flow(paid_in.value)), known={"contribuciones": paid_in})


def _payments(case: PlanPeriod) -> Flow | None:
    source = case.measured or case.projection
    return source.pagos if source else None


def _left(case: PlanPeriod, year: PlanPeriod, flow: str) -> Number:
    """The part of the year that follows a flow: as the valuation has its own payments, and else by the policy."""
    payments = _payments(case)
    if (
        flow.startswith("pagos")
        and getattr(case.terms.presupuesto, flow, None) is None
        and payments
        and payments.amount
    ):
        return year.given("plazo_pagos", round(payments.weighted / payments.amount, 6), Message("traza.plazo_de_pagos"))
    return case.policy.share_of_period


def _flows(case: PlanPeriod, year: PlanPeriod, accounts: Accounts) -> dict[str, Figure]:
    """Those of `presupuesto`. Else this year's contributions, and the valuation's payments, from the fund first."""
    stated, payments = case.terms.presupuesto or ExpectedFlows(), _payments(case)
    flows = {
        key: year.given(key, float(rounded(value)), f"cierre.yaml, planes.{case.plan}.presupuesto")
        for key, value in stated
        if value is not None
    }

    def default(key: str, amount: Number) -> Figure:
        return flows.setdefault(key, year.pesos(key, amount))

    if case.treatment == "compromiso":
        default("pagos_empresa", 0 if "pagos_fondo" in flows else accounts.figures["obp"])
    elif payments is not None or case.terms.presupuesto:
        paid_in = zip(
            ("aportaciones", "aportaciones_empleados"), paid_in_year(case.prior, accounts.figures), strict=True
        )
        for key, amount in paid_in:
            flows.setdefault(key, year.given(key, amount, Message("traza.como_este_anio")))
        due = given(year.name("beneficios"), payments.amount if payments else 0, Message("traza.pagos_del_primer_anio"))
        unpaid = greater(due - flows["pagos_empresa"], 0) if "pagos_empresa" in flows else due
        fund = accounts.figures["activos"] + flows["aportaciones"] + flows["aportaciones_empleados"]
        default("pagos_empresa", greater(due - default("pagos_fondo", lesser(unpaid, fund)), 0))
    return {key: flows.get(key) or year.given(key, 0, Message("traza.sin_flujo_previsto")) for key in _FLOWS}
