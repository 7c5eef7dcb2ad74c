"""What several steps of an open close share. A step launched by itself works these out again, to the same figures."""

from collections.abc import Iterator

import pandas as pd

from calce.core.messages import Message
from calce.employer.conversion.exit_values import employee_accounts
from calce.employer.feed.company import (
    Company,
    LastValuation,
    build_company,
    carried_balances,
    last_valuation,
    movements,
)
from calce.employer.ledger import valuation_figures
from calce.employer.ledger.plan_period import NO_CLOSE, Movements, PlanPeriod, as_defined_contribution
from calce.employer.valuation.measurement import discount_rate
from calce.employer.valuation.unit_credit import Valuation, value
from calce.store.workspace import Workspace

_QUERIES = {"planes": "patron/plans", "tasas": "patron/rates"}


def table(work: Workspace, name: str) -> pd.DataFrame:
    """A feed table, or one of the two that the feed's files are gathered into."""
    return work.query(_QUERIES[name]) if name in _QUERIES else work.read(name)


def company(work: Workspace) -> Company:
    return work.remember("company", lambda: build_company(lambda name: table(work, name), work.basis, work.edition))


def valuations(work: Workspace) -> dict[str, Valuation]:
    schemes = company(work).schemes
    return work.remember(
        "valuations", lambda: {name: value(each, discount_rate(each)) for name, each in schemes.items()}
    )


def last_valuations(work: Workspace) -> Iterator[tuple[Valuation, LastValuation]]:
    """Each valuation that has one to be compared with. In a first close, that is its own terms at the opening rate."""
    for name, valuation in valuations(work).items():
        opening_rate = company(work).settings.planes[name].ejercicio.tasa_descuento
        if last := last_valuation(work.prior, name):
            yield valuation, last
        elif opening_rate is not None:
            yield valuation, LastValuation(valuation.scheme.plan, valuation.scheme.basis, opening_rate)


def plan_periods(work: Workspace) -> Iterator[PlanPeriod]:
    """What each plan's accounts are made from."""
    firm, figures, valued, moved = company(work), work.figures(), valuations(work), work.read("movimientos")
    settings = firm.settings
    carried = carried_balances(work.read_prior("saldos"), work.read_prior("partidas")) if work.prior else {}
    if work.prior and work.prior.manifest.reglas != settings.norma:
        work.warn(Message("patron.cambio_de_norma", anterior=work.prior.manifest.reglas, norma=settings.norma))
    for name, entry in settings.planes.items():
        terms, flows = firm.bases[name].terms, movements(moved, settings, name)
        if flows is None:
            work.warn(Message("patron.plan_sin_movimientos", plan=name))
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
            prior_name=str(work.prior) if work.prior else NO_CLOSE,
            new_plan=work.prior is not None and name not in carried,
            tasa_descuento=rate,
            tasa_rendimiento=terms.tasa_rendimiento,
        )
        contributory = name in firm.plans and firm.plans[name].tipo == "contribucion_definida"
        saves = name in firm.plans and employee_accounts(firm.plans[name])
        if saves and not contributory and not case.movements.aportaciones_empleados.amount:
            work.warn(Message("patron.sin_aportaciones_de_empleados", plan=name))
        yield as_defined_contribution(case) if contributory else case
