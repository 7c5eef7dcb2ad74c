"""What several steps of a run share. A step launched by itself works these out again, to the same figures."""

from collections.abc import Iterator

import pandas as pd

from calce.core.errors import InputRefused, Problem
from calce.employer.conversion.worth import employee_accounts
from calce.employer.feed.company import Company, build_company, carried_balances, movements
from calce.employer.ledger import valuation_figures
from calce.employer.ledger.records import Movements, PlanPeriod, as_defined_contribution
from calce.employer.valuation import plan_checks
from calce.employer.valuation.measurement import discount_rate
from calce.employer.valuation.unit_credit import Valuation, value
from calce.store.workspace import Workspace

_QUERIES = {"planes": "patron/plans", "tasas": "patron/rates"}


def table(work: Workspace, name: str) -> pd.DataFrame:
    """A feed table, or one of the two that the feed's files are gathered into."""
    return work.query(_QUERIES[name]) if name in _QUERIES else work.read(name)


def company(work: Workspace) -> Company:
    return work.remember("company", lambda: build_company(lambda name: table(work, name), work.basis, work.edition))


def require_valuable(work: Workspace) -> None:
    """Refuse, for all plans at once, tables too short for the census, missing assumptions and unworkable formulas."""
    problems: list[Problem] = []
    for scheme in company(work).schemes.values():
        try:
            plan_checks.require_tables(scheme)
            plan_checks.try_out(scheme)
            work.warn(*plan_checks.doubts(scheme), *plan_checks.blank_columns(scheme))
        except InputRefused as fault:
            problems += fault.problems
    schemes = company(work).schemes.values()
    if schemes and all(each.basis.curve and each.basis.terms.tasa_descuento is not None for each in schemes):
        work.warn("curva is not used, since tasa_descuento is given")
    if problems:
        raise InputRefused(list(dict.fromkeys(problems)))


def valuations(work: Workspace) -> dict[str, Valuation]:
    schemes = company(work).schemes
    return work.remember(
        "valuations", lambda: {name: value(each, discount_rate(each)) for name, each in schemes.items()}
    )


def plan_periods(work: Workspace) -> Iterator[PlanPeriod]:
    """What each plan's accounts are made from."""
    firm, figures, valued, moved = company(work), work.figures(), valuations(work), work.read("movimientos")
    settings = firm.settings
    carried = carried_balances(work.read_prior("saldos"), work.read_prior("partidas")) if work.prior else {}
    for name, entry in settings.planes.items():
        terms, flows = firm.bases[name].terms, movements(moved, settings, name)
        if flows is None:
            work.warn(f"plan {name} has no row in movimientos, so nothing is taken to have been paid or contributed")
        rate, measured = terms.tasa_descuento, None
        if name in valued:
            rate, measured = valued[name].rate, valuation_figures.measured(valued[name], figures)
        elif entry.valuacion:
            measured = valuation_figures.measured_elsewhere(name, entry.valuacion, figures)
        case = PlanPeriod(
            plan=name,
            period=work.period,
            norma=settings.norma,
            policy=settings.contabilidad,
            terms=entry,
            corredor=firm.rules.figure("corredor"),
            movements=flows or Movements(),
            measured=measured,
            prior=carried.get(name),
            prior_name=str(work.prior),
            new_plan=work.prior is not None and name not in carried,
            tasa_descuento=rate,
            tasa_rendimiento=terms.tasa_rendimiento,
        )
        contributory = name in firm.plans and firm.plans[name].tipo == "contribucion_definida"
        saves = name in firm.plans and employee_accounts(firm.plans[name])
        if saves and not contributory and not case.movements.aportaciones_empleados.amount:
            work.warn(f"plan {name} has aportacion_empleado, and movimientos gives no aportaciones_empleados")
        yield as_defined_contribution(case) if contributory else case
