"""What several steps of an open close share. A step launched by itself works these out again, to the same figures."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import pandas as pd

from calce.core.helpers import Job
from calce.core.messages import Message
from calce.core.trace import Figure
from calce.employer.conversion.exit_values import employee_accounts
from calce.employer.feed.company import Company, build_company, carried_balances
from calce.employer.feed.history import former_key
from calce.employer.feed.last_valuation import LastValuation, last_valuation, projection
from calce.employer.feed.movements import after, movements, rows_of
from calce.employer.feed.settings import EmployerSettings
from calce.employer.ledger import valuation_figures
from calce.employer.ledger.plan_period import NO_CLOSE, Balances, PlanPeriod
from calce.employer.ledger.settings import STANDARDS
from calce.employer.valuation.funding import Funding, funding
from calce.employer.valuation.measurement import discount_rate
from calce.employer.valuation.passes import Pass, helpers_for, make
from calce.employer.valuation.plan_projection import Scheme
from calce.employer.valuation.sensitivity import Move, moving
from calce.employer.valuation.unit_credit import Valuation, valuing
from calce.store.workspace import Workspace

_QUERIES = {"planes": "patron/plans", "tasas": "patron/rates"}


def table(work: Workspace, name: str) -> pd.DataFrame:
    """A feed table, or one of the two that the feed's files are gathered into."""
    return work.query(_QUERIES[name]) if name in _QUERIES else work.read(name)


def company(work: Workspace) -> Company:
    return work.remember("company", lambda: build_company(lambda name: table(work, name), work.basis, work.edition))


@dataclass(frozen=True)
class Passes:
    """Of one plan. Only a defined benefit has a `funding`, which is at its `funding_rate`."""

    valuing: Pass[Valuation]
    moving: Pass[dict[Move, float]]
    funding: Pass[Funding] | None
    funding_rate: float


def passes(work: Workspace) -> dict[str, Passes]:
    def of_plan(scheme: Scheme) -> Passes:
        settings, rate = company(work).settings, discount_rate(scheme)
        own = rate if (given := settings.planes[scheme.name].financiamiento.tasa) is None else given
        funded = funding(scheme, own) if scheme.plan.tipo == "beneficio_definido" else None
        return Passes(valuing(scheme, rate), moving(scheme, rate, settings.sensibilidades), funded, own)

    return work.remember("passes", lambda: {name: of_plan(each) for name, each in company(work).schemes.items()})


def prepare_helpers(work: Workspace) -> None:
    """Have those that will share the passes import their modules now."""
    for scheme in company(work).schemes.values():
        Job(len, [(moving, funding)], helpers_for(scheme, work.threads))


def make_all_passes(work: Workspace) -> None:
    """For a run that will need them all."""
    every = (each for own in passes(work).values() for each in (own.valuing, own.moving, own.funding))
    make([each for each in every if each], work.threads)


def valuations(work: Workspace) -> dict[str, Valuation]:
    return {name: own.valuing.result for name, own in passes(work).items()}


def last_valuations(work: Workspace) -> Iterator[tuple[Valuation, LastValuation]]:
    """Each valuation that has one to be compared with."""
    for name, valuation in valuations(work).items():
        if last := last_valuation(work.prior, company(work), name):
            work.warn(*last.warnings)
            yield valuation, last


def plan_periods(work: Workspace) -> Iterator[PlanPeriod]:
    """What each plan's accounts are made from."""
    firm, figures, moved = company(work), work.figures(), work.read("movimientos")
    settings = firm.settings
    carried = carried_balances(work.read_prior("saldos"), work.read_prior("partidas")) if work.prior else {}
    before = EmployerSettings.model_validate(work.prior.manifest.settings) if work.prior else settings
    if before.norma != settings.norma:
        work.warn(Message("patron.cambio_de_norma", anterior=before.norma, norma=settings.norma))
    for name in settings.planes:
        case = _opened(work, name, carried)
        rows = rows_of(moved, name)
        if rows.empty:
            work.warn(Message("patron.plan_sin_movimientos", plan=name))
        if case.treatment is None:
            case = replace(case, lag=settings.lag, prior_lag=before.lag if case.prior else settings.lag)
        if work.prior and case.prior_key and case.prior_lag:
            rows = pd.concat([after(rows_of(work.read_prior("movimientos"), case.prior_key), case.opened_on), rows])
        case = _measured(work, replace(case, movements=movements(rows, case)), figures)
        work.warn(*_doubts(firm, case))
        yield case


def _opened(work: Workspace, name: str, carried: Mapping[str, Balances]) -> PlanPeriod:
    firm = company(work)
    settings, entry, terms = firm.settings, firm.settings.planes[name], firm.bases[name].terms
    key = former_key(settings, name, carried)
    prior = carried[key] if key else None
    if prior and prior.compromiso == 0 and not prior.activos and name not in firm.committed:
        # A termination benefit that starts to be accrued is brought in as in a first close.
        prior = None
    contributory = name in firm.plans and firm.plans[name].tipo == "contribucion_definida"
    case = PlanPeriod(
        plan=name,
        period=work.period,
        norma=settings.norma,
        policy=settings.contabilidad,
        terms=entry,
        corredor=firm.rules.figure("corredor"),
        prior=prior,
        prior_name=str(work.prior) if work.prior else NO_CLOSE,
        prior_key=key,
        new_plan=work.prior is not None and key is None,
        tasa_descuento=terms.tasa_descuento,
        tasa_rendimiento=terms.tasa_rendimiento,
        category=firm.categories[name],
        treatment="contribucion" if contributory else "compromiso" if name in firm.committed else None,
        expected_flows=firm.rules["flujos_del_costo"] == "esperados",
        taxes=settings.taxes(name),
    )
    if name not in firm.former or entry.saldos_iniciales is None:
        return case
    rates = {
        concept: case.given(concept, rate, f"cierre.yaml, hipotesis_anteriores.{own}")
        for concept, own in (("tasa_interes", "tasa_descuento"), ("tasa_rendimiento", "tasa_rendimiento"))
        if (rate := getattr(firm.former[name].terms, own)) is not None and getattr(entry.ejercicio, own) is None
    }
    return replace(case, known=rates)


def _measured(work: Workspace, case: PlanPeriod, figures: Mapping[str, Figure]) -> PlanPeriod:
    """`case` with its valuation: on the census, given, or projected to the end of a year."""
    if valuation := valuations(work).get(case.plan):
        return replace(case, tasa_descuento=valuation.rate, measured=valuation_figures.measured(valuation, figures))
    if case.terms.valuacion:
        return replace(case, measured=valuation_figures.measured_elsewhere(case.plan, case.terms.valuacion, figures))
    if case.ends_year and case.treatment is None:
        return replace(case, projection=projection(work.prior, company(work), case.plan))
    return case


def _doubts(firm: Company, case: PlanPeriod) -> Iterator[Message]:
    name, plan, standard = case.plan, firm.plans.get(case.plan), STANDARDS[case.norma]
    if plan and employee_accounts(plan) and not (case.treatment or case.movements.aportaciones_empleados.amount):
        yield Message("patron.sin_aportaciones_de_empleados", plan=name)
    if case.treatment == "compromiso":
        yield Message("patron.terminacion_sin_devengo", plan=name, norma=standard.title)
    elif case.category == "terminacion" and not standard.accrue_termination:
        yield Message("patron.terminacion_devengada", plan=name, norma=standard.title)
    if case.projection:
        yield Message("patron.cierre_proyectado", plan=name, valuacion=case.projection.valuation)
        if case.prior and not case.projection.duration and case.tasa_descuento not in (None, case.prior.tasa_descuento):
            yield Message("patron.proyeccion_sin_duracion", plan=name)
    late = any(event.vigencia and event.vigencia > case.measured_on for event in case.terms.eventos)
    if late and name in firm.schemes and "anio_salida" not in firm.schemes[name].plan.uses():
        yield Message("patron.vigencia_sin_formula", plan=name)
