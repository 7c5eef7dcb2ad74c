"""The records that replacement rates and a conversion are worked out from."""

from dataclasses import replace

from calce.employer.conversion.settings import ReplacementTerms
from calce.employer.conversion.transition import Transition
from calce.employer.feed import open_close
from calce.employer.feed.company import Company, carried_balances
from calce.employer.feed.settings import EmployerSettings
from calce.employer.ledger.plan_period import THIS_CLOSE, PlanPeriod
from calce.employer.ledger.settings import PlanAccounts
from calce.employer.plans.plan import Plan
from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.measurement import discount_rate
from calce.employer.valuation.plan_projection import Scheme
from calce.store.workspace import Workspace


def retirement_terms(settings: EmployerSettings) -> ReplacementTerms:
    return settings.reemplazo or ReplacementTerms()


def retirement_basis(company: Company) -> Basis:
    """The assumptions on which pay and the IMSS pension are projected: those of the first plan counted."""
    first, *_ = retirement_terms(company.settings).planes or company.schemes or company.bases
    return company.bases[first]


def counted_plans(work: Workspace, terms: ReplacementTerms) -> list[tuple[Scheme, float]]:
    valued = open_close.valuations(work)
    return [(plan.scheme, plan.rate) for name, plan in valued.items() if terms.planes is None or name in terms.planes]


def transitions(work: Workspace) -> dict[str, Transition]:
    """The scenarios, in the feed's order. A quarter that is rolled forward has no census, and so has none."""
    company = open_close.company(work)
    terms = company.settings.conversion
    if terms is None or terms.plan not in company.schemes:
        return {}
    current, texts = (
        company.schemes[terms.plan],
        work.query("patron/proposals").set_index("escenario")["definicion"],
    )
    rate = work.remember("conversion rate", lambda: discount_rate(current))
    return {
        name: Transition(
            current,
            replace(current, name=terms.file(name), plan=Plan.model_validate_json(texts[name]), file=terms.file(name)),
            scenario,
            rate,
        )
        for name, scenario in terms.escenarios.items()
    }


def closing_books(work: Workspace, plan: str, scenario: str) -> tuple[PlanPeriod, float]:
    """Accounts that open from the plan's closing balances, and the vested share of its obligation."""
    company, valued = open_close.company(work), open_close.valuations(work)[plan]
    case = PlanPeriod(
        plan=f"conversion.{scenario}",
        period=work.period,
        norma=company.settings.norma,
        policy=company.settings.contabilidad,
        terms=PlanAccounts(),
        corredor=company.rules.figure("corredor"),
        prior=carried_balances(work.read("saldos"), work.read("partidas"))[plan],
        prior_name=THIS_CLOSE,
        category=company.categories[plan],
    )
    accrued = valued.total("oba")
    return case, valued.total("obc") / accrued if accrued else 0.0
