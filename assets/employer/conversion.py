"""Replacement rates and plan conversion, for an employer whose feed asks for them. Neither touches the accounts."""

from calce.assets.employer import conversion_state, state
from calce.assets.employer.accounting import cuentas
from calce.assets.employer.valuing import GRAPH, PEOPLE, valuacion
from calce.assets.session import Session
from calce.employer.conversion import cautions, figures, replacement
from calce.employer.conversion.comparison import compare
from calce.employer.conversion.entry import entry
from calce.employer.tables import close_rows, conversion_rows, replacement_rows
from calce.store.workspace import Workspace

_REPLACEMENT = ("reemplazo_empleado", "reemplazo_banda")
_CONVERSION = tuple(
    f"conversion_{name}" for name in ("escenario", "empleado", "matriz", "reemplazo", "acumulacion", "costo", "asiento")
)


@GRAPH.step(after=[*PEOPLE, valuacion.waited_for()], tables=_REPLACEMENT)
def reemplazo(work: Workspace, _: Session) -> None:
    """What each employee would retire on: the IMSS under each law, and the plans."""
    company = state.company(work)
    terms, people = company.settings.reemplazo, replacement.in_service(company.census)
    if terms is None or not len(people):
        work.write_empty(*_REPLACEMENT)
        return
    basis, plans = conversion_state.retirement_basis(company), conversion_state.counted_plans(work, terms)
    retired = replacement.retire(people, basis, terms)
    income = replacement.plan_income(people, plans, terms.age(basis))
    by_person = replacement_rows.by_person(people, retired, income, basis, terms)
    work.write("reemplazo_empleado", by_person)
    work.write("reemplazo_banda", replacement_rows.by_band(by_person, terms))
    work.record(replacement_rows.figures(by_person))
    if estimated := int(by_person["estimado"].sum()):
        work.warn(f"the replacement rates of {estimated} rest on estimated IMSS weeks or Afore balance")


@GRAPH.step(after=[*PEOPLE, valuacion, cuentas], tables=_CONVERSION)
def conversion(work: Workspace, _: Session) -> None:
    """Each scenario of the conversion against the current plan: who wins, who loses and what it costs."""
    settings, transitions = state.company(work).settings, conversion_state.transitions(work)
    if settings.conversion is None or not transitions:
        work.write_empty(*_CONVERSION)
        return
    terms, retirement = settings.conversion, conversion_state.retirement_terms(settings)
    scenarios = []
    for name, transition in transitions.items():
        comparison = compare(transition, terms, retirement)
        booked = entry(comparison, *conversion_state.closing_books(work, terms.plan, name))
        work.record(figures.figures(name, comparison, booked))
        work.warn(*cautions.warnings(name, comparison))
        scenarios.append(conversion_rows.Scenario(name, comparison, booked))
    by_person = conversion_rows.by_person(scenarios, retirement)
    work.write("conversion_empleado", by_person)
    work.write("conversion_matriz", conversion_rows.matrix(by_person))
    work.write("conversion_reemplazo", conversion_rows.replacement_by_band(by_person, retirement))
    close_rows.write(work, "conversion_escenario", conversion_rows.summaries(scenarios, terms, work.figures()))
    close_rows.write(work, "conversion_acumulacion", conversion_rows.accruals(scenarios, terms, retirement))
    close_rows.write(work, "conversion_costo", conversion_rows.costs(scenarios))
    close_rows.write(work, "conversion_asiento", conversion_rows.postings(scenarios))


@GRAPH.check(conversion)
def matriz_cuadra(work: Workspace, _: Session) -> tuple[bool, str]:
    """Each scenario's matrix and totals are the sums of its people, to the centavo."""
    apart = work.query("patron/conversion_totals")
    return apart.empty, f"{', '.join(apart['escenario']) or 'no scenario'} differs from the sum of its people"


def result_labels(work: Workspace) -> dict[str, str]:
    """The concepts that these steps may add to `resultados`."""
    terms = state.company(work).settings.conversion
    return replacement_rows.LABELS | figures.labels(terms.escenarios if terms else ())
