"""An employer's close: the feed, the valuation, the accounts, funding, and the studies that the feed asks for."""

from calce.assets.controls import controlled
from calce.assets.graph import Graph
from calce.assets.ingest import Loaded, ingest
from calce.assets.session import Session
from calce.core.periods import FIRST_YEAR, LAST_YEAR, Period
from calce.employer.controls.catalogue import EmployerControls
from calce.employer.conversion import replacement, scenario_checks
from calce.employer.conversion.comparison import compare
from calce.employer.conversion.journal_entry import entry
from calce.employer.feed import conversion_inputs, evidence, open_close, trials
from calce.employer.feed.history import leftovers
from calce.employer.feed.loading import TABLES_PUBLISHED, TABLES_STAGED, load_employer
from calce.employer.ledger.accounts import accounts
from calce.employer.report.close import content
from calce.employer.tables import (
    checks,
    conversion_rows,
    funding_rows,
    ledger_rows,
    replacement_rows,
    result_rows,
    valuation_rows,
)
from calce.employer.tables.checks import Verdict
from calce.employer.valuation import measurement, plan_checks, sensitivity
from calce.intake.feed import Intake
from calce.rules.edition import Edition
from calce.store.home import Version
from calce.store.workspace import Workspace

PERIODS = [Period(year, quarter) for year in range(FIRST_YEAR, LAST_YEAR + 1) for quarter in (1, 2, 3, 4, None)]
GRAPH = Graph("patron", PERIODS)


@ingest(GRAPH, tables=TABLES_PUBLISHED, staged=TABLES_STAGED, yearly=["empleados"], verify=trials.require_workable)
def feed(work: Workspace, intake: Intake, prior: Version | None, edition: Edition) -> Loaded:
    settings, parameters = load_employer(intake, prior, edition)
    if prior is not None:
        work.warn(*leftovers(settings, prior))
    return Loaded(settings, settings.norma, parameters)


@GRAPH.step(after=[feed.only(*TABLES_STAGED)], tables=["planes", "tasas"])
def hipotesis(work: Workspace, _: Session) -> None:
    """Each plan's definition, assumptions and decrement rates."""
    for table in ("planes", "tasas"):
        work.write(table, open_close.table(work, table))


PEOPLE = (feed.only("empleados", "curva", "udi"), hipotesis)


@GRAPH.step(
    after=PEOPLE,
    tables=["valuacion_beneficio", "valuacion_empleado", "valuacion_plan", "pagos_esperados", "servicio_futuro"],
)
def valuacion(work: Workspace, _: Session) -> None:
    """Every benefit of every person, by projected unit credit."""
    if work.fleeting:
        open_close.make_all_passes(work)
    valuation_rows.store(work, open_close.company(work), open_close.valuations(work))


@GRAPH.check(valuacion)
def totales_por_empleado(work: Workspace, _: Session) -> Verdict:
    """Each plan's obligation is the sum of its people, and of their benefits, to the centavo."""
    return checks.plan_totals(work)


@GRAPH.check(valuacion)
def pagos_descontados(work: Workspace, _: Session) -> Verdict:
    """The expected payments, discounted, give the obligation that was summed person by person."""
    return checks.discounted_payments(open_close.valuations(work).values())


@GRAPH.step(after=[*PEOPLE, valuacion], tables=["sensibilidades"])
def sensibilidad(work: Workspace, _: Session) -> None:
    """The obligation with each main assumption moved up and down."""
    sizes = open_close.company(work).settings.sensibilidades
    valued, passes = open_close.valuations(work), open_close.passes(work)
    moved = {name: sensitivity.sensitivities(plan, sizes, passes[name].moving) for name, plan in valued.items()}
    valuation_rows.store_sensitivities(work, moved)


@GRAPH.step(after=[*PEOPLE, valuacion], tables=["analisis_cambio"], prior=["planes", "tasas", "valuacion_plan"])
def cambio_supuestos(work: Workspace, _: Session) -> None:
    """What the changes in demographic assumptions, financial assumptions and plan each did to the obligation."""
    staff, changes = open_close.company(work).staff, []
    for now, last in open_close.last_valuations(work):
        work.warn(*plan_checks.dropped(last.basis, now.scheme.basis))
        changes.append((now, last, measurement.steps(now, staff[now.scheme.name], last.plan, last.basis, last.rate)))
    valuation_rows.store_changes(work, changes)


@GRAPH.step(
    after=[valuacion, cambio_supuestos, feed.only("movimientos")],
    tables=[
        "conciliaciones",
        "asientos",
        "eventos",
        "saldos",
        "partidas",
        "presupuesto",
        "comparativos",
        "subsidiarias",
    ],
    prior=["saldos", "partidas", "movimientos"],
)
def cuentas(work: Workspace, _: Session) -> None:
    """Each plan's cost, net liability and reconciliations, opening from the previous published close."""
    figures = work.figures()
    closed = [(case, accounts(case, figures)) for case in open_close.plan_periods(work)]
    work.warn(*(warning for _, plan in closed for warning in plan.warnings))
    ledger_rows.store(work, open_close.company(work).settings, closed)


@GRAPH.check(cuentas)
def conciliaciones_cuadran(work: Workspace, _: Session) -> Verdict:
    """Every table adds up, so the net liability is the same by its balances and by its movements."""
    return checks.reconciliations(work.read("conciliaciones"), work.read("presupuesto"))


@GRAPH.check(cuentas)
def costo_por_dos_caminos(work: Workspace, _: Session) -> Verdict:
    """The net cost is the same from the expected return and from the actual return."""
    return checks.net_cost(work.figures())


@GRAPH.step(after=[*PEOPLE, valuacion, cuentas], tables=["financiamiento", "amortizacion_deficit", "fondeo_deducible"])
def fondeo(work: Workspace, _: Session) -> None:
    """Liability and normal cost by every funding method, the amortisation of the deficit, and what is deductible."""
    funding_rows.store(work, open_close.company(work), open_close.valuations(work), open_close.passes(work))


@GRAPH.step(after=[*PEOPLE, valuacion.waited_for()], tables=replacement_rows.TABLES)
def reemplazo(work: Workspace, _: Session) -> None:
    """What each employee would retire on: the IMSS under each law, and the plans."""
    company = open_close.company(work)
    terms, people = company.settings.reemplazo, replacement.in_service(company.census)
    if terms is None or not len(people):
        work.write_empty(*replacement_rows.TABLES)
        return
    basis, plans = conversion_inputs.retirement_basis(company), conversion_inputs.counted_plans(work, terms)
    retired, income = replacement.retire(people, basis, terms), replacement.plan_income(people, plans, terms.age(basis))
    replacement_rows.store(work, people, retired, income, basis, terms)


@GRAPH.step(after=[*PEOPLE, valuacion, cuentas], tables=conversion_rows.TABLES)
def conversion(work: Workspace, _: Session) -> None:
    """Each scenario of the conversion against the current plan: who wins, who loses and what it costs."""
    settings, transitions = open_close.company(work).settings, conversion_inputs.transitions(work)
    if settings.conversion is None or not transitions:
        work.write_empty(*conversion_rows.TABLES)
        return
    terms, retirement, scenarios = settings.conversion, conversion_inputs.retirement_terms(settings), []
    for name, transition in transitions.items():
        comparison = compare(transition, terms, retirement)
        booked = entry(comparison, *conversion_inputs.closing_books(work, terms.plan, name))
        work.warn(*scenario_checks.warnings(name, comparison))
        scenarios.append(conversion_rows.Scenario(name, comparison, booked))
    conversion_rows.store(work, scenarios, terms, retirement)


@GRAPH.check(conversion)
def matriz_cuadra(work: Workspace, _: Session) -> Verdict:
    """Each scenario's matrix and totals are the sums of its people, to the centavo."""
    return checks.scenario_totals(work)


@GRAPH.step(after=[valuacion, cuentas, reemplazo, conversion], tables=["resultados"])
def resumen(work: Workspace, _: Session) -> None:
    """The figures of the close, for the company and for each plan."""
    result_rows.store(work, open_close.company(work))


controles = controlled(
    GRAPH,
    EmployerControls.CONTROLS,
    lambda work, _: open_close.company(work).settings.controles.verdicts(evidence.closing(work)),
    lambda work, _: open_close.company(work).settings.controles.verdicts(evidence.checking(work)),
    after=[*PEOPLE, feed.only("movimientos"), valuacion, cuentas.waited_for()],
    prior=["empleados", "saldos", "pagos_esperados", "valuacion_empleado"],
)

GRAPH.publish(after=[resumen, sensibilidad, fondeo, controles], report=content)
