"""A pricing, step by step."""

from functools import partial

import numpy as np

from calce.assets.session import Session
from calce.assets.study import Study, open_on, spread, studied
from calce.assets.study_tables import keep_settings, write_results
from calce.core.errors import InputRefused, refusal
from calce.core.messages import Message
from calce.core.periods import quarters
from calce.core.trace import given
from calce.insurer.feed.price_settings import TERMS_FILE, PriceSettings, read_terms
from calce.insurer.feed.prospects import Prospects, read_prospects
from calce.insurer.report.price import content
from calce.insurer.studies.price import doubts, quote
from calce.insurer.tables import price_rows
from calce.store.home import Version
from calce.store.workspace import Workspace

GRAPH = Study("cotizacion", "aseguradora", quarters(), "Cotización")


@GRAPH.opening()
def prospectos(work: Workspace, session: Session, close: Version) -> None:
    """The prospects in the folder that the run's feed names, read as a census is, and the terms of the offer."""
    if session.feed is None:
        raise refusal(Message("cotizacion.sin_carpeta"))
    folder, settings = read_terms(session.feed)
    rejects = (session.history or work.home).rejects / f"{work.tipo}-{work.period}.csv"
    found = work.remember("prospects", lambda: read_prospects(folder, work.inputs, close, session.edition, rejects))
    open_on(work, close, keep_settings(work, TERMS_FILE, settings), found.quarter.settings, found.records)
    work.warn(Message("cotizacion.sin_nota_tecnica"), *found.warnings)


@GRAPH.step(
    after=[prospectos],
    tables=["cotizacion", "cotizacion_flujos", "cotizacion_resultados", "cotizacion_trazas"],
    prior=["tablas_biometricas", "udi", "resultados"],
)
def precios(work: Workspace, session: Session) -> None:
    """Each prospect's premium, reserve, strain on capital, return and highest rate."""
    prospects, priced, close = _prospects(work), _priced(work, session), studied(work)
    terms = PriceSettings.model_validate(work.basis.settings).terms
    if len(idle := np.flatnonzero(priced.quote.prima_neta == 0)):
        raise InputRefused([prospects.problem(idle, Message("cotizacion.sin_pension"))])
    for table in prospects.records:
        work.note_read(table)
    rows = price_rows.quotes(prospects, priced)
    work.write("cotizacion", rows)
    if priced.years:
        work.write("cotizacion_flujos", price_rows.flows(priced))
    else:
        work.write_empty("cotizacion_flujos")
    margin = given("margen_solvencia", close.results()["margen_solvencia"], f"resultados de {close}")
    write_results(work, price_rows.figures(rows, priced, terms, margin), price_rows.LABELS)
    work.warn(*(prospects.problem(*each) for each in doubts.of_prospects(prospects.quarter, priced.quote, terms)))
    work.warn(*doubts.of_the_sale(priced.quote, terms, margin.value))


@GRAPH.check(precios)
def proyeccion_inicial(work: Workspace, session: Session) -> tuple[bool, Message]:
    """Each projection starts from the premium and the strain that the close's own valuation gives."""
    return doubts.starts_alike(_priced(work, session))


GRAPH.end(after=[precios], report=content)


def _prospects(work: Workspace) -> Prospects:
    read = partial(read_prospects, work.inputs, work.inputs, studied(work), work.edition, work.path / "rechazos.csv")
    return work.remember("prospects", read)


def _priced(work: Workspace, session: Session) -> quote.Priced:
    def price() -> quote.Priced:
        terms, parts = PriceSettings.model_validate(work.basis.settings).terms, quote.batches(_prospects(work).quarter)
        return quote.joined(parts, spread(session, partial(quote.price, work.basis.reglas, terms), parts))

    return work.remember("priced", price)
