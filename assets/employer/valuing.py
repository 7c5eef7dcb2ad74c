"""An employer's close, from the feed to the valuation of each plan."""

from calce.assets.employer import conversion_state, state
from calce.assets.graph import Graph
from calce.assets.ingest import Loaded, ingest
from calce.assets.session import Session
from calce.core.periods import FIRST_YEAR, LAST_YEAR, Period
from calce.employer.feed.company import LastValuation, last_valuation
from calce.employer.feed.history import leftovers
from calce.employer.feed.loading import TABLES_PUBLISHED, TABLES_STAGED, load_employer
from calce.employer.ledger import valuation_figures
from calce.employer.tables import close_rows
from calce.employer.valuation import measurement, plan_checks
from calce.intake.feed import Intake
from calce.rules.edition import Edition
from calce.store.home import Version
from calce.store.workspace import Workspace

PERIODS = [Period(year, quarter) for year in range(FIRST_YEAR, LAST_YEAR + 1) for quarter in (1, 2, 3, 4, None)]
GRAPH = Graph("patron", PERIODS)


@ingest(
    GRAPH, tables=TABLES_PUBLISHED, staged=TABLES_STAGED, yearly=["empleados"], verify=conversion_state.require_workable
)
def feed(work: Workspace, intake: Intake, prior: Version | None, edition: Edition) -> Loaded:
    settings, parameters = load_employer(intake, work.con, prior, edition)
    if prior is not None:
        work.warn(*leftovers(settings, prior))
    return Loaded(settings, settings.norma, parameters)


@GRAPH.step(after=[feed.only(*TABLES_STAGED)], tables=["planes", "tasas"])
def hipotesis(work: Workspace, _: Session) -> None:
    """Each plan's definition, assumptions and decrement rates."""
    for table in ("planes", "tasas"):
        work.write(table, state.table(work, table))


PEOPLE = (feed.only("empleados", "curva", "udi"), hipotesis)


@GRAPH.step(
    after=PEOPLE,
    tables=["valuacion_beneficio", "valuacion_empleado", "valuacion_plan", "pagos_esperados", "servicio_futuro"],
)
def valuacion(work: Workspace, _: Session) -> None:
    """Every benefit of every person, by projected unit credit."""
    company, valued = state.company(work), state.valuations(work)
    for name, entry in company.settings.planes.items():
        if name in valued:
            work.record(valuation_figures.valuation_figures(valued[name]))
        elif entry.valuacion:
            work.record(valuation_figures.given_figures(name, entry.valuacion))
    figures, each = work.figures(), valued.values()
    measured = [name for name in company.names if f"obp.{name}" in figures]
    close_rows.write_parts(work, "valuacion_beneficio", (part for plan in each for part in close_rows.by_benefit(plan)))
    close_rows.write_parts(work, "valuacion_empleado", map(close_rows.by_person, each))
    close_rows.write(work, "valuacion_plan", (close_rows.by_plan(name, figures, valued.get(name)) for name in measured))
    close_rows.write(work, "pagos_esperados", (row for plan in each for row in close_rows.expected_payments(plan)))
    close_rows.write(work, "servicio_futuro", (row for plan in each for row in close_rows.future_service(plan)))


@GRAPH.check(valuacion)
def totales_por_empleado(work: Workspace, _: Session) -> tuple[bool, str]:
    """Each plan's obligation is the sum of its people, and of their benefits, to the centavo."""
    apart = work.query("patron/totals")
    return apart.empty, f"{', '.join(apart['plan']) or 'no plan'} differs from the sum of its people"


@GRAPH.check(valuacion)
def pagos_descontados(work: Workspace, _: Session) -> tuple[bool, str]:
    """The expected payments, discounted, give the obligation that was summed person by person."""
    gaps = {
        name: abs(plan.payments.value(plan.rate) / owed - 1)
        for name, plan in state.valuations(work).items()
        if (owed := sum(float(line.obp.sum()) for line in plan.lines.values()))
    }
    worst = max(gaps.values(), default=0.0)
    return worst < 1e-9, f"the two agree within {worst:.0e} of the obligation"


@GRAPH.step(after=[*PEOPLE, valuacion], tables=["sensibilidades"])
def sensibilidad(work: Workspace, _: Session) -> None:
    """The obligation with each main assumption moved up and down."""
    sizes = state.company(work).settings.sensibilidades
    moved = {name: measurement.sensitivities(plan, sizes) for name, plan in state.valuations(work).items()}
    close_rows.write(work, "sensibilidades", (row for name in moved for row in close_rows.of_plan(name, moved[name])))


@GRAPH.step(after=[*PEOPLE, valuacion], tables=["analisis_cambio"], prior=["planes", "tasas", "valuacion_plan"])
def cambio_supuestos(work: Workspace, _: Session) -> None:
    """What the changes in demographic assumptions, financial assumptions and plan each did to the obligation."""
    found = []
    for name, plan in state.valuations(work).items():
        last = last_valuation(work.prior, name)
        opening_rate = state.company(work).settings.planes[name].ejercicio.tasa_descuento
        if last is None and opening_rate is not None:
            last = LastValuation(plan.scheme.plan, plan.scheme.basis, opening_rate)
        if last is None:
            continue
        work.warn(*plan_checks.dropped(last.basis, plan.scheme.basis))
        steps = measurement.steps(plan, state.company(work).census, last.plan, last.basis, last.rate)
        figures = valuation_figures.step_figures(name, steps, last.awaiting)
        work.record(figures)
        amounts = [*(figure.value for figure in figures[:3]), plan.total("obp")]
        for place, (step, obp) in enumerate(zip((*valuation_figures.STEPS, "plan_nuevo"), amounts, strict=True), 1):
            found.append({"plan": name, "orden": place, "paso": step, "obp": obp})
    close_rows.write(work, "analisis_cambio", found)
