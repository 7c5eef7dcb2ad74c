"""An insurer's experience study, step by step."""

from dataclasses import replace
from datetime import date, timedelta

import pandas as pd

from calce.assets.session import Session
from calce.assets.study import Study, open_on, studied
from calce.assets.study_tables import keep_settings, write_results
from calce.audit.lookup import chain
from calce.core.errors import refusal
from calce.core.messages import Message
from calce.core.periods import quarters
from calce.insurer.closing.in_memory import value_at
from calce.insurer.feed.biometric_bases import bases_from
from calce.insurer.feed.censuses import History, history
from calce.insurer.feed.published import published_census
from calce.insurer.feed.quarter import stored_settings
from calce.insurer.report.experience import content
from calce.insurer.rule_sets import rule_set
from calce.insurer.studies.experience import findings
from calce.insurer.studies.experience.exposure import Observed, observe
from calce.insurer.tables import experience_rows
from calce.insurer.valuation.policy_reserves import Valuation
from calce.intake.window import WINDOW_FILE, Window, read_window
from calce.store.home import Version
from calce.store.workspace import Workspace

GRAPH = Study("experiencia", "aseguradora", quarters(), "Estudio de experiencia")

_CENSUS = ("polizas", "integrantes", "tablas_biometricas", "udi")


@GRAPH.opening()
def ventana(work: Workspace, session: Session, close: Version) -> None:
    """The days to study: those that the run's feed names, or else those of every close up to this one."""
    first = chain(work.home, close)[0].period.opening + timedelta(1)
    desde, hasta = read_window(session.feed, Window).within(first, close.period.end)
    settings = keep_settings(work, WINDOW_FILE, Window(desde=desde, hasta=hasta))
    open_on(work, close, settings, stored_settings(close.manifest, close.edition))


@GRAPH.step(
    after=[ventana],
    tables=["experiencia", "experiencia_muertes", "experiencia_cierres", "experiencia_demora"],
    prior=_CENSUS,
)
def exposicion(work: Workspace, session: Session) -> None:
    """Exposure and deaths from the censuses of all those closes, and how late the deaths were reported."""
    past, observed, deaths = _history(work), _observed(work, session), _deaths(work, session)
    rows, closes = findings.cells(past.lives, observed), chain(work.home, studied(work))
    if not rows["esperadas"].any():
        raise refusal(Message("experiencia.nadie_expuesto", desde=_window(work)[0], hasta=_window(work)[1]))
    work.write("experiencia", rows)
    work.write("experiencia_muertes", experience_rows.listed_deaths(past, observed, deaths, closes))
    work.write("experiencia_cierres", experience_rows.periods(deaths, closes))
    work.write("experiencia_demora", experience_rows.delays(deaths))
    work.warn(*experience_rows.warnings(past, observed, deaths, *_window(work)))


@GRAPH.check(exposicion)
def muertes_cuadran(work: Workspace, session: Session) -> tuple[bool, Message]:
    """The deaths of all the cells are those that the censuses date within the window."""
    counted = int(work.read("experiencia")["reales"].sum())
    return experience_rows.deaths_agree(counted, _history(work), _observed(work, session), *_window(work))


@GRAPH.step(
    after=[exposicion],
    tables=["experiencia_resumen", "experiencia_factores", "experiencia_tablas"],
    prior=["tablas_biometricas"],
)
def ajuste(work: Workspace, session: Session) -> None:
    """Actual over expected by group, and each table moved toward it as far as it is credible."""
    rows = work.read("experiencia")
    factors = findings.factors(rows, _deaths(work, session).pending)
    work.write("experiencia_resumen", findings.summary(rows))
    work.write("experiencia_factores", factors)
    work.write("experiencia_tablas", findings.adjusted(studied(work).read("tablas_biometricas"), factors))


@GRAPH.step(
    after=[exposicion, ajuste],
    tables=["experiencia_resultados", "experiencia_trazas"],
    prior=[*_CENSUS, "beneficios_adicionales", "resultados"],
)
def efecto(work: Workspace, session: Session) -> None:
    """The close's reserves on the adjusted tables, and the figures of the whole study."""
    whole = next(row for row in work.arrow("experiencia_resumen").to_pylist() if row["corte"] == findings.TOTAL)
    adjusted = _valued(work, session, work.read("experiencia_tablas"))
    figures = experience_rows.figures(whole, _deaths(work, session), studied(work), adjusted)
    write_results(work, figures, experience_rows.LABELS)


@GRAPH.check(efecto)
def sin_ajuste(work: Workspace, session: Session) -> tuple[bool, Message]:
    """On the tables as they were, the same valuation gives the published reserves to the centavo."""
    close = studied(work)
    return experience_rows.reserves_agree(close, _valued(work, session, close.read("tablas_biometricas")))


GRAPH.end(after=[efecto], report=content)


def _window(work: Workspace) -> tuple[date, date]:
    return date.fromisoformat(work.basis.settings["desde"]), date.fromisoformat(work.basis.settings["hasta"])


def _history(work: Workspace) -> History:
    return work.remember("history", lambda: history(chain(work.home, studied(work))))


def _observed(work: Workspace, session: Session) -> Observed:
    return work.remember("observed", lambda: observe(_history(work).lives, *_window(work), session.mapper))


def _deaths(work: Workspace, session: Session) -> findings.Deaths:
    return findings.deaths(_history(work).lives, _observed(work, session), *_window(work))


def _valued(work: Workspace, session: Session, tables: pd.DataFrame) -> Valuation:
    quarter = work.remember("quarter", lambda: published_census(work.home, studied(work)).quarter)
    quarter = replace(quarter, assumptions=replace(quarter.assumptions, bases=bases_from(tables)))
    return value_at(rule_set(work.basis.reglas), quarter, work.period.end, session.mapper)
