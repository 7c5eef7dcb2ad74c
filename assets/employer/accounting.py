"""An employer's close, from the valuation to the accounts and the funding."""

from calce.assets.employer import state
from calce.assets.employer.valuing import GRAPH, PEOPLE, cambio_supuestos, feed, valuacion
from calce.assets.session import Session
from calce.core.arrays import centavos
from calce.employer.ledger import statements, valuation_figures
from calce.employer.ledger.book import close_plan
from calce.employer.tables import close_rows
from calce.employer.valuation import funding
from calce.store.workspace import Workspace


@GRAPH.step(
    after=[valuacion, cambio_supuestos, feed.only("movimientos")],
    tables=["conciliaciones", "asientos", "eventos", "saldos", "partidas"],
    prior=["saldos", "partidas"],
)
def cuentas(work: Workspace, _: Session) -> None:
    """Each plan's cost, net liability and reconciliations, opening from the previous published close."""
    norma, plans = work.basis.reglas, [close_plan(case) for case in state.plan_periods(work)]
    if work.prior and work.prior.manifest.reglas != norma:
        work.warn(f"the last close used {work.prior.manifest.reglas}; what {norma} does not carry is in ajuste_inicial")
    books = {plan.plan: plan.figures for plan in plans} | {statements.TOTAL: statements.totals(plans)}
    work.record(figure for figures in books.values() for figure in figures.values())
    work.record(valuation_figures.company_figures([plan.plan for plan in plans], work.figures()))
    work.warn(*(warning for plan in plans for warning in plan.warnings))
    lines = {name: statements.rows(figures, norma) for name, figures in books.items()}
    close_rows.write(work, "conciliaciones", (row for name in books for row in close_rows.of_plan(name, lines[name])))
    postings = {name: statements.journal(figures) for name, figures in books.items()}
    close_rows.write(work, "asientos", (row for name in books for row in close_rows.of_plan(name, postings[name])))
    close_rows.write(work, "eventos", (row for plan in plans for row in close_rows.of_plan(plan.plan, plan.events)))
    close_rows.write(work, "saldos", (row for plan in plans for row in close_rows.balances(plan)))
    close_rows.write(work, "partidas", (row for plan in plans for row in close_rows.layers(plan)))


@GRAPH.check(cuentas)
def conciliaciones_cuadran(work: Workspace, _: Session) -> tuple[bool, str]:
    """Every table adds up, so the net liability is the same by its balances and by its movements."""
    lines = work.read("conciliaciones")
    lines["valor"] = centavos(lines["valor"]) * (1 - 2 * lines["es_total"])
    gaps = lines.groupby(["plan", "cuadro"])["valor"].sum()
    apart = [f"{row['cuadro']} of {row['plan']}" for row in gaps[gaps != 0].reset_index().to_dict("records")]
    return not apart, f"{', '.join(apart)} does not add up" if apart else f"{len(gaps)} tables add up to the centavo"


@GRAPH.check(cuentas)
def costo_por_dos_caminos(work: Workspace, _: Session) -> tuple[bool, str]:
    """The net cost is the same from the expected return and from the actual return."""
    ahead, after = (work.figures()[name].value for name in ("costo_neto", "costo_neto_revelado"))
    return ahead == after, f"the two routes give {ahead:,.2f} and {after:,.2f}"


@GRAPH.step(after=[*PEOPLE, valuacion, cuentas], tables=["financiamiento", "amortizacion_deficit"])
def fondeo(work: Workspace, _: Session) -> None:
    """Liability and normal cost by every funding method, and the amortisation of the unfunded liability."""
    figures, methods, payments = work.figures(), [], []
    for name, plan in state.valuations(work).items():
        if plan.scheme.plan.tipo == "beneficio_definido":
            policy, assets = state.company(work).settings.planes[name].financiamiento, figures[f"activos.{name}"].value
            rate = plan.rate if policy.tasa is None else policy.tasa
            funded = funding.fund(plan.scheme, rate)
            methods += [*close_rows.funding_methods(name, funded, rate, assets)]
            payments += [*close_rows.deficit_payments(plan, funded, policy, rate, assets)]
    close_rows.write(work, "financiamiento", methods)
    close_rows.write(work, "amortizacion_deficit", payments)
