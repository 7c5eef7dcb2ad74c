"""Carrying a published close forward. `Home.forecast` documents the arguments."""

import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

from calce.core.errors import InputRefused, Problem
from calce.insurer.rule_sets import rule_set
from calce.insurer.studies.forecast.plan import PLAN_FILE
from calce.insurer.studies.forecast.verdict import passes
from calce.pipelines.studies import Head, Request, Study, in_order, run_study, study_period, write_arguments
from calce.store.home import Home, Version


@dataclass(frozen=True, eq=False)
class Forecast(Study):
    """A stored forecast from the close `cierre`. `informe` is its HTML report.

    `pronostico` and `escenarios` are the published tables. `resultados[escenario][anio][concepto]` is any figure, and
    `requerimiento` the concept that the margin is measured against. `cumple` tells whether the test passes with no
    reaction from management, and `cumple_con_reaccion` with those that the plan gives.
    """

    cumple: bool
    cumple_con_reaccion: bool
    requerimiento: str
    escenarios: pd.DataFrame
    pronostico: pd.DataFrame
    resultados: dict[str, dict[int, dict[str, float]]]


def forecast(home: Home, plan: Path | Mapping[str, Any] | None, periodo: str | None, request: Request) -> Forecast:
    period = study_period(home, "pronostico", periodo)
    with tempfile.TemporaryDirectory(prefix="calce-") as scratch:
        source = _written(Path(scratch), plan) if isinstance(plan, Mapping) else plan
        try:
            return _answer(*run_study(home, "pronostico", period, source, request))
        except InputRefused as refused:
            raise InputRefused([_named(problem, plan) for problem in refused.problems], refused.summary) from None


def _written(folder: Path, plan: Mapping[str, Any]) -> Path:
    if isinstance(sales := plan.get("ventas"), Mapping) and isinstance(sales.get("mezcla"), str | Path):
        plan = {**plan, "ventas": {**sales, "mezcla": str(Path(sales["mezcla"]).absolute())}}
    write_arguments(folder / PLAN_FILE, plan)
    return folder


def _named(problem: Problem, plan: Path | Mapping[str, Any] | None) -> Problem:
    """With the user's name for the plan in place of the stored one."""
    if problem.file != PLAN_FILE or plan is None:
        return problem
    if isinstance(plan, Mapping):
        return replace(problem, file=None, row=None)
    return problem if plan.is_dir() else replace(problem, file=plan.name)


def _answer(version: Version, head: Head) -> Forecast:
    scenarios, rows = in_order(version, "pronostico_escenarios"), in_order(version, "pronostico")
    figures: dict[str, dict[int, dict[str, float]]] = {}
    for row in rows.to_dict("records"):
        figures.setdefault(row["escenario"], {}).setdefault(row["anio"], {})[row["concepto"]] = row["valor"]
    stored = version.arrow("pronostico_escenarios").to_pylist()
    fares = [(row["escenario"], row["reaccion_a"], row["cumple"]) for row in stored]
    return Forecast(
        **head,
        cumple=passes(fares, with_reaction=False),
        cumple_con_reaccion=passes(fares, with_reaction=True),
        requerimiento=rule_set(version.manifest.reglas).requirement,
        escenarios=scenarios,
        pronostico=rows,
        resultados=figures,
    )
