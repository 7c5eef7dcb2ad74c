"""An insurer's close, step by step. Every rule set runs this same graph, for a quarter or for a month."""

from functools import partial

from calce.assets.controls import controlled
from calce.assets.graph import Graph
from calce.assets.ingest import Loaded, ingest
from calce.assets.insurer import controls, state
from calce.assets.session import Session
from calce.core.messages import Message
from calce.core.periods import quarters
from calce.insurer.closing import bridges, cautions, change, checks, journal, journal_checks
from calce.insurer.controls.catalogue import InsurerControls
from calce.insurer.feed.biometric_bases import biometric_rows
from calce.insurer.feed.holdings import Market, yield_doubts
from calce.insurer.feed.loading import OPTIONAL, REQUIRED, USER_TABLES, load_insurer
from calce.insurer.feed.published import earlier_close, value_by_rules_of
from calce.insurer.feed.quarter import stored_settings
from calce.insurer.feed.settings import InsurerSettings
from calce.insurer.feed.year_so_far import closed, stored_figures
from calce.insurer.holdings import matching
from calce.insurer.report.close import content
from calce.insurer.rule_sets import rule_set
from calce.insurer.tables import close_rows, holding_rows, journal_rows
from calce.insurer.valuation.policy_reserves import load_kernel
from calce.intake.feed import Intake
from calce.rules.edition import Edition
from calce.store.home import Version
from calce.store.workspace import Workspace

GRAPH = Graph("aseguradora", quarters(), identifiers=["poliza"])


@ingest(GRAPH, tables=[*REQUIRED, *OPTIONAL], staged=USER_TABLES, required=REQUIRED)
def feed(work: Workspace, intake: Intake, prior: Version | None, edition: Edition) -> Loaded:
    settings, parameters = load_insurer(intake, prior, edition)
    work.warn(*cautions.rule_warnings(settings.reglas, work.period, edition))
    load_kernel()
    return Loaded(settings, settings.reglas, parameters)


@GRAPH.step(after=[feed.only(*USER_TABLES)], tables=["tablas_biometricas"])
def bases_biometricas(work: Workspace, _: Session) -> None:
    """The life, dropout and improvement tables of every basis, built in or the user's own."""
    own = InsurerSettings.model_validate(work.basis.settings).bases_biometricas
    staged = partial(work.query, "aseguradora/biometric_table")
    settings = stored_settings(work.basis, work.edition)
    work.write(
        "tablas_biometricas", biometric_rows(own, lambda table, path: staged(tabla=table, archivo=path), settings)
    )


@GRAPH.step(
    after=[feed.only("polizas", "integrantes", "beneficios_adicionales", "udi"), bases_biometricas],
    tables=["reserva_poliza", "valuacion_mes"],
)
def valuacion(work: Workspace, session: Session) -> None:
    """Every policy's reserves at each month-end of the period."""
    census, valuations = state.census(work), state.valuations(work, session)
    work.write("reserva_poliza", close_rows.policy_reserves(census, valuations[-1]))
    work.write("valuacion_mes", close_rows.monthly_reserves(census, valuations))
    work.warn(*cautions.valuation_warnings(census.quarter, valuations[-1], lambda p: str(census.policy_ids[p])))


@GRAPH.step(
    after=[valuacion, feed.only("movimientos", "movimientos_poliza", "pagos_pendientes", "inversiones", "udi")],
    tables=["rme_poliza", "devoluciones"],
    prior=["saldos", "reserva_poliza", "rme_poliza", "devoluciones"],
)
def reservas(work: Workspace, session: Session) -> None:
    """The monthly ledgers of the technical reserves, opening from the previous published close."""
    census = state.census(work)
    quarter = census.quarter
    ledger = state.rules(work).reserves(quarter, state.valuations(work, session))
    work.record(ledger.figures)
    work.write("rme_poliza", close_rows.rme_shares(census, ledger.rme_shares))
    work.write("devoluciones", close_rows.refunds(quarter.refunds))
    work.warn(*cautions.opening_warnings(quarter), *ledger.warnings)


@GRAPH.step(after=[reservas.figures()], tables=["fondo_especial"])
def fondo_especial(work: Workspace, _: Session) -> None:
    """What each month owes to the fondo especial, and when."""
    quarter = state.census(work).quarter
    months, figures = state.rules(work).fund(quarter, work.figures())
    work.warn(*cautions.calendar_warnings(quarter))
    work.record(figures)
    estimated = closed(work.basis, work.figures()).estimated().get("fondo_especial", ())
    work.write("fondo_especial", close_rows.contributions(months, estimated))


@GRAPH.step(after=[valuacion], tables=["proyeccion_pasivo"])
def proyeccion_pasivo(work: Workspace, session: Session) -> None:
    """The book's payments and reserves by year, to extinction."""
    work.write("proyeccion_pasivo", close_rows.liability_projection(state.valuations(work, session)[-1].run_off))


@GRAPH.step(
    after=[feed.only("inversiones", "vector", "flujos", "udi"), bases_biometricas.waited_for()],
    tables=["flujos_activo", "valuacion_activo"],
)
def cartera(work: Workspace, _: Session) -> None:
    """Each holding's real cash flows, and its yield and duration."""
    portfolio = state.census(work).quarter.portfolio
    work.warn(*yield_doubts(portfolio, work.query("aseguradora/holding_places")))
    work.write("flujos_activo", holding_rows.asset_flows(portfolio, work.period.end))
    work.write("valuacion_activo", holding_rows.yields(portfolio))


@GRAPH.step(after=[cartera, valuacion, reservas.figures()], tables=["calce_flujos", "duraciones"])
def calce_flujos(work: Workspace, session: Session) -> None:
    """Cash in against cash out by year, and the duration and convexity of both sides."""
    quarter, cash, figures = state.census(work).quarter, state.expected_cash(work, session), work.figures()
    market = Market(work.period.end, quarter.udi, quarter.settings)
    assets = matching.asset_side(quarter.portfolio, market.conversion)
    liabilities = matching.liability_side(cash, figures["rmp"] + figures["rrc"], quarter.assumptions)
    work.record([*assets.figures, *liabilities.figures])
    work.write("calce_flujos", holding_rows.yearly_cash(quarter.portfolio, cash))
    work.write("duraciones", holding_rows.durations({"activo": assets, "pasivo": liabilities}))


@GRAPH.step(after=[reservas.figures(), calce_flujos, feed.only("inversiones")], tables=["limites"])
def cobertura(work: Workspace, session: Session) -> None:
    """Under cusf, the cover of the reserves, its limits and its liquidity. Under cmg_2009 cover is part of capital."""
    if (cover := state.rules(work).cover) is None:
        work.write_empty("limites")
        return
    found = cover(state.census(work).quarter, work.figures(), state.expected_cash(work, session))
    work.record(found.figures)
    work.write("limites", holding_rows.limits(found.limits))
    work.warn(*found.warnings)


@GRAPH.step(
    after=[feed.only("inversiones", "flujos", "ponderadores", "oferta"), cartera.waited_for()],
    tables=["proyeccion_activo"],
)
def proyeccion_activo(work: Workspace, _: Session) -> None:
    """Each holding's value by year."""
    work.write("proyeccion_activo", close_rows.asset_projection(state.assets(work)))


@GRAPH.step(
    after=[reservas.figures(), proyeccion_pasivo, proyeccion_activo, feed.only("ponderadores", "oferta")],
    tables=["descalce"],
)
def descalce(work: Workspace, session: Session) -> None:
    """Assets against liabilities by year, and the capital for their mismatch."""
    mismatch = state.mismatch(work, session)
    work.record(mismatch.figures)
    work.write("descalce", close_rows.mismatch(mismatch.charges))


@GRAPH.check(descalce)
def conciliacion_metodos(work: Workspace, session: Session) -> tuple[bool, Message]:
    """The exact and transitory methods differ only by the policies' own technical rates."""
    return checks.methods_reconcile(state.mismatch(work, session), work.figures())


@GRAPH.step(
    after=[reservas.figures(), fondo_especial, descalce, cobertura],
    tables=["resultados", "reservas_mes", "saldos"],
)
def capital(work: Workspace, session: Session) -> None:
    """The required capital and the solvency margin: the CMG under cmg_2009, the RCS under cusf."""
    rules, quarter = state.rules(work), state.census(work).quarter
    work.record(rules.capital(quarter, work.figures(), state.valuations(work, session)[-1], session.mapper))
    figures = work.figures()
    caveats = state.caveats(work)
    rules = caveats.on(rules)
    work.write("resultados", close_rows.results(rules, figures).assign(tipo=work.tipo))
    work.write("reservas_mes", close_rows.ledgers(rules, figures, work.period))
    work.write("saldos", close_rows.balances(rules, figures, work.period))
    work.warn(*cautions.parameter_warnings(quarter.settings), *cautions.result_warnings(figures), *caveats.warnings())


@GRAPH.check(capital)
def totales_por_poliza(work: Workspace, _: Session) -> tuple[bool, Message]:
    """The published reserves are the sums of their policies' rows, to the centavo."""
    return checks.totals_agree(work.query("aseguradora/totals"))


@GRAPH.step(
    after=[valuacion, feed.only("polizas", "integrantes", "udi")],
    tables=["analisis_cambio", "analisis_cambio_poliza", "muertes"],
    prior=["reserva_poliza", "tablas_biometricas"],
)
def analisis_cambio(work: Workspace, session: Session) -> None:
    """Why the reserva matemática moved since the previous close, and actual against expected deaths."""
    census, closing = state.census(work), state.valuations(work, session)[-1]
    if work.prior is None or census.before is None:
        work.write_empty("analisis_cambio", "analisis_cambio_poliza", "muertes")
        return
    quarter, before, same_rules = census.quarter, census.before, work.prior.manifest.reglas == work.basis.reglas
    old_rules = closing if same_rules else value_by_rules_of(work.prior, quarter, session.mapper)
    moved = change.analyse(quarter, before, closing, old_rules.rmp, session.mapper)
    work.write("analisis_cambio", close_rows.change_totals(moved))
    work.write("analisis_cambio_poliza", close_rows.change_by_policy(census, moved))
    work.write("muertes", close_rows.death_counts(change.deaths(quarter, before), before.assumptions.lives))


@GRAPH.step(
    after=[capital, analisis_cambio, feed.only("movimientos")],
    tables=[bridges.MARGIN, bridges.SOURCES],
    prior=["trazas"],
)
def puentes(work: Workspace, _: Session) -> None:
    """Why the solvency margin moved since the previous close, and where the technical result came from."""
    if work.prior is None:
        work.write_empty(bridges.MARGIN, bridges.SOURCES)
        return
    figures, moved = work.figures(), work.read("analisis_cambio")
    rules = state.caveats(work).on(state.rules(work))
    margin = bridges.margin_bridge(rules, figures, earlier_close(work.prior))
    sources = bridges.technical_sources(
        rules, figures, dict(zip(moved["concepto"], moved["valor"], strict=True)), work.period
    )
    work.record(line.figure for line in [*margin, *sources])
    work.write(bridges.MARGIN, close_rows.bridge(margin))
    work.write(bridges.SOURCES, close_rows.bridge(sources))


@GRAPH.step(after=[capital, reservas.figures()], tables=["asientos", "balanza"], prior=["trazas"])
def asientos(work: Workspace, _: Session) -> None:
    """The entries of each month's reserves and contribution to the fund, and the balances that they move."""
    prior, figures = work.prior, work.figures()
    published = None
    if prior is not None:
        published = journal.balances(rule_set(prior.manifest.reglas), stored_figures(prior), prior.period.end)
    found = journal.journal(state.rules(work), state.census(work).quarter, figures, published)
    numbers = InsurerSettings.model_validate(work.basis.settings).cuentas
    work.write("asientos", journal_rows.entries(found, numbers, closed(work.basis, figures).estimated()))
    work.write("balanza", journal_rows.trial_balance(found, numbers))
    work.warn(*cautions.account_warnings(found, numbers))


@GRAPH.check(asientos)
def partida_doble(work: Workspace, _: Session) -> tuple[bool, Message]:
    """In each entry, debits equal credits."""
    return journal_checks.balanced(work.arrow("asientos").to_pylist())


@GRAPH.check(asientos)
def saldos_y_asientos(work: Workspace, _: Session) -> tuple[bool, Message]:
    """The last close's balances plus the entries give each month's published reserves, to the centavo."""
    entries, trial, ledger = (work.arrow(table).to_pylist() for table in ("asientos", "balanza", "reservas_mes"))
    earlier = work.prior.arrow("reservas_mes").to_pylist() if work.prior else []
    return journal_checks.rolls_forward(
        entries, trial, ledger, [row for row in earlier if row["mes"] == work.period.opening]
    )


controles = controlled(
    GRAPH,
    InsurerControls.CONTROLS,
    controls.judge,
    controls.preview,
    after=[
        feed.only(*REQUIRED, "udi"),
        valuacion,
        cartera,
        capital.waited_for(),
        reservas.waited_for(),
        analisis_cambio,
    ],
    prior=["inversiones"],
)

GRAPH.publish(after=[capital, analisis_cambio, puentes, asientos, controles], report=content)
