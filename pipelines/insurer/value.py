"""Each policy's reserves, from DataFrames, by the close's own readers and functions but with no run and no home."""

import json
import tempfile
import warnings
from collections.abc import Mapping
from contextlib import closing
from datetime import date
from numbers import Integral
from pathlib import Path

import pandas as pd

from calce.core.errors import InputRefused, Problem, refusal, worst_first
from calce.core.mapper import Threads
from calce.core.messages import Message
from calce.core.periods import FIRST_YEAR, LAST_YEAR, Period, month_end
from calce.insurer.closing.cautions import valuation_warnings
from calce.insurer.closing.in_memory import value_to_publish
from calce.insurer.controls.catalogue import STATED_PENSIONS
from calce.insurer.feed.biometric_bases import bases_from, biometric_rows
from calce.insurer.feed.census import build_book
from calce.insurer.feed.columns import days, floats
from calce.insurer.feed.evidence import evidence_of
from calce.insurer.feed.frames import FrameFeed
from calce.insurer.feed.loading import load_insurer
from calce.insurer.feed.quarter import Census, bare_quarter
from calce.insurer.feed.settings import InsurerSettings
from calce.insurer.rule_sets import rule_set
from calce.insurer.tables.close_rows import policy_reserves
from calce.insurer.valuation.assumptions import Assumptions
from calce.intake.feed import Intake
from calce.intake.settings import SETTINGS_FILE
from calce.intake.validation import validate
from calce.pipelines.coercion import as_date, as_plain
from calce.rules.edition import TODAY
from calce.rules.parameters import Settings, first_effective
from calce.rules.udi import published_udi
from calce.store import controls
from calce.store.home import Home
from calce.store.workspace import Workspace

_TIPO = "aseguradora"
_MOST_THREADS = 1024
# What a rule set requires for its capital alone. No reserve reads these, so any valid value will do.
_CAPITAL_ONLY = {"cusf": {"horizonte": 1, "tasa_descalce": 0, "tasa_activo_virtual": 0, "tasa_liquida": 0, "rc_a": 0}}


def value(
    polizas: pd.DataFrame,
    integrantes: pd.DataFrame,
    *,
    on: date | str,
    reglas: str,
    beneficios_adicionales: pd.DataFrame | None = None,
    udi: pd.DataFrame | None = None,
    inpc: pd.DataFrame | None = None,
    parametros: Mapping[str, object] | None = None,
    bases_biometricas: Mapping[str, Mapping[str, object]] | None = None,
    lectura: Mapping[str, object] | None = None,
    threads: int | None = None,
) -> pd.DataFrame:
    """The table `reserva_poliza` that a close would publish for the month-end `on`, under `reglas`. Nothing is stored.

    Each frame has the columns of the feed table of its name, and the mappings are the keys of cierre.yaml. In a
    biometric basis a table is a DataFrame, or the name of a built-in one:
    `{"propia": {"no_invalidos": frame, "invalidos": "emssi97"}}`.

    Raises `InputRefused`, whose `problems` name the table, the row and the column. Row 1 is the frame's first,
    whatever its index. Warnings are issued, and listed in the result's `attrs["avisos"]` as `{codigo, texto}`.
    """
    day = as_date("on", on)
    if day != month_end(day) or not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise refusal(Message("consulta.no_es_fin_de_mes", desde=FIRST_YEAR, hasta=LAST_YEAR), column="on", value=day)
    if threads is not None and not (isinstance(threads, Integral) and 1 <= threads <= _MOST_THREADS):
        raise refusal(Message("consulta.hilos_invalidos", maximo=_MOST_THREADS), column="threads", value=threads)
    period = Period(day.year, (day.month + 2) // 3)
    optional = {"beneficios_adicionales": beneficios_adicionales, "udi": udi, "inpc": inpc}
    frames = {"polizas": polizas, "integrantes": integrantes} | {k: v for k, v in optional.items() if v is not None}
    with (
        tempfile.TemporaryDirectory(prefix="calce-") as scratch,
        closing(Workspace(Home(Path(scratch)), _TIPO, period, threads)) as work,
    ):
        feed = FrameFeed(Path(scratch) / "entrega")
        for name, frame in frames.items():
            feed.add(name, frame)
        settings = {"tipo": _TIPO, "entidad": "-", "periodo": str(period), "capital_garantia": 0, "reglas": reglas}
        keys = {"parametros": _completed(parametros, reglas), "bases_biometricas": feed.add_bases(bases_biometricas)}
        text = json.dumps(settings | keys | {"lectura": lectura}, indent=2, ensure_ascii=False, default=as_plain)
        (feed.folder / SETTINGS_FILE).write_text(text, encoding="utf-8", errors="replace", newline="\n")
        try:
            found = [feed.named(each) for each in _valued(work, feed.folder, day, threads)]
        except InputRefused as refused:
            problems, summary = ([feed.named(each) for each in some] for some in (refused.problems, refused.summary))
            raise InputRefused(problems, summary) from None
        reserves = work.read("reserva_poliza")
    reserves.attrs["avisos"] = [{"codigo": each.codigo, "texto": each.texto} for each in found]
    for each in found:
        warnings.warn(each.texto, stacklevel=2)
    return reserves


def _completed(parametros: object, reglas: object) -> object:
    own = {} if parametros is None else parametros
    return {**_CAPITAL_ONLY.get(str(reglas).strip().lower(), {}), **own} if isinstance(own, Mapping) else own


def _valued(work: Workspace, feed: Path, day: date, threads: int | None) -> list[Problem]:
    """Write `reserva_poliza` in `work`, and return the warnings."""
    intake = Intake(work.con, _TIPO, feed, work.inputs, on=day)
    settings, parameters = load_insurer(intake, None, TODAY, valued_on=day)
    outcome = validate(work.con, _TIPO, work.path / "rechazos.csv", listings_only=True)
    if outcome.refusal:
        raise outcome.refusal
    census = _census(work, settings, parameters, day)
    valuation = value_to_publish(rule_set(settings.reglas), census.quarter, day, Threads(threads))
    work.write("reserva_poliza", policy_reserves(census, valuation))
    doubts = list(valuation_warnings(census.quarter, valuation, lambda place: str(census.policy_ids[place])))
    if day < (since := first_effective(settings.reglas)):
        doubts.append(Message("consulta.reglas_posteriores", reglas=settings.reglas, desde=since))
    evidence = evidence_of(work, census, [valuation], Message("controles.primer_cierre"))
    pensions = controls.warnings(work, settings.controles.verdict(STATED_PENSIONS, evidence))
    return worst_first([*intake.warnings, *outcome.warnings, *pensions, *map(Problem, doubts)])


def _census(work: Workspace, settings: InsurerSettings, parameters: Settings, day: date) -> Census:
    rates = biometric_rows(
        settings.bases_biometricas,
        lambda table, path: work.query("aseguradora/biometric_table", tabla=table, archivo=path),
        parameters,
    )
    work.write("tablas_biometricas", rates)
    assumptions = Assumptions.of(parameters, bases_from(work.read("tablas_biometricas")))
    policies, members, benefits, own_udi = map(work.arrow, ("polizas", "integrantes", "beneficios_adicionales", "udi"))
    udi = published_udi().extended(days(own_udi["fecha"]), floats(own_udi["udi"]))
    book = build_book(policies, members, benefits, assumptions.names, udi, day)
    quarter = bare_quarter(settings.period, parameters, assumptions, udi, book)
    return Census(quarter, policies, members["integrante"], policies["poliza"][:0], None)
