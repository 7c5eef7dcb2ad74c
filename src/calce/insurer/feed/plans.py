"""A forecast's plan, checked against the close that it starts from and laid out by scenario and year."""

import shutil
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from calce.core.errors import InputRefused, Problem, refusal
from calce.core.messages import Message
from calce.core.names import did_you_mean, listed, shown
from calce.files.documents import read_document
from calce.insurer.closing.quarter import Quarter
from calce.insurer.feed.plan_settings import Business, PlanScenario, PlanSettings
from calce.insurer.feed.prospects import Prospects, read_prospects
from calce.insurer.studies.forecast.plan import PLAN_FILE, WITH_REACTION, Scenario, Year
from calce.insurer.studies.stress.descriptions import downgrade_words
from calce.insurer.studies.stress.scenario import BASE, Shock
from calce.store.home import Version

Figures = Mapping[str, Sequence[Any]]

_KEPT_MIX = "_mezcla"
_SHOCKS = tuple(factor.name for factor in fields(Shock))
_FIELDS = {
    "ventas.prima": "premium",
    "ventas.tasa_ofrecida": "offered",
    "reinversion.tasa": "reinvestment_rate",
    "reinversion.plazo_anios": "reinvestment_years",
    "reinversion.corto_plazo": "short_term_share",
    "gastos.reservas": "reserve_expenses",
    "gastos.prima": "premium_expenses",
    "rendimiento_capital": "capital_yield",
    "impuestos": "tax",
    "dividendos": "payout",
    "aportaciones": "paid_in",
    "tambien_reservas": "rebased",
}
_COUNTED = ("ventas.prima", "reinversion.plazo_anios", "aportaciones")


def keep_plan(source: Path | None, archive: Path) -> tuple[PlanSettings, Path]:
    """Copy the plan at `source` to `archive`. Returns it, and the folder that its paths start from."""
    archive.mkdir(parents=True, exist_ok=True)
    if source is None:
        (archive / PLAN_FILE).write_bytes(b"{}\n")
        return PlanSettings(), archive
    path = source / PLAN_FILE if source.is_dir() else source
    settings = read_plan(path)
    shutil.copyfile(path, archive / PLAN_FILE)
    return settings, path.parent


def read_mix(plan: PlanSettings, folder: Path, archive: Path, close: Version, rejects: Path) -> Prospects | None:
    """The prospects that `ventas.mezcla` names from `folder`. Beside a stored plan, they are its stored copy."""
    if (name := plan.ventas.mezcla) is None:
        return None
    source = folder / _KEPT_MIX if (folder / _KEPT_MIX).is_dir() else folder / name
    if not source.is_dir():
        raise refusal(Message("pronostico.mezcla_no_existe"), file=PLAN_FILE, column="ventas.mezcla", value=shown(name))

    def within(problems: Sequence[Problem]) -> list[Problem]:
        return [replace(each, file=each.file and f"{Path(name).name}/{each.file}") for each in problems]

    try:
        prospects = read_prospects(source, archive / _KEPT_MIX, close, close.edition, rejects)
    except InputRefused as refused:
        raise InputRefused(within(refused.problems), within(refused.summary)) from None
    return replace(prospects, warnings=within(prospects.warnings))


def read_plan(path: Path) -> PlanSettings:
    """Every key is optional, so a file of nothing but comments is a plan too."""
    try:
        return read_document(path, PlanSettings, path.name)
    except InputRefused as refused:
        if refused.codigo != "ajustes.sin_claves":
            raise
        lines = path.read_bytes().decode("utf-8-sig", errors="replace").splitlines()
        if any(line.partition("#")[0].strip() not in ("", "---") for line in lines):
            raise
        return PlanSettings()


def scenarios_of(plan: PlanSettings, quarter: Quarter) -> list[Scenario]:
    """The base first. A scenario with a reaction comes twice: without it, and then with it."""
    if problems := [replace(problem, file=PLAN_FILE) for problem in _problems(plan, quarter)]:
        raise InputRefused(problems)
    rate = quarter.settings.number("tasa_tecnica")
    base = _changed((Year(rate, rate),) * plan.anios, plan, 1)
    found = [Scenario(BASE, _words(plan, 1) or "sin ventas, gastos, impuestos ni dividendos", base)]
    for name, asked in plan.escenarios.items():
        years = _changed(base, asked, asked.desde)
        found.append(Scenario(name, _words(asked, asked.desde) or "igual que la base", years))
        if asked.reaccion is not None:
            since = asked.reaccion.desde or asked.desde
            words = f"{name}, con la reacción: {_words(asked.reaccion, since) or 'ninguna'}"
            found.append(Scenario(name + WITH_REACTION, words, _changed(years, asked.reaccion, since), name))
    return found


def _figures(block: Business) -> Figures:
    """The keys that it gives by year, under their dotted names."""
    given = block.model_dump()
    flat = given | {
        f"{key}.{inner}": value for key in ("ventas", "reinversion", "gastos") for inner, value in given[key].items()
    }
    return {key: flat[key] for key in (*_SHOCKS, *_FIELDS) if flat.get(key)}


def _changed(years: tuple[Year, ...], block: Business, since: int) -> tuple[Year, ...]:
    """A list starts in year `since`, and its last figure lasts."""
    changed, figures = list(years), _figures(block)
    for place, year in enumerate(years[since - 1 :]):
        own = {key: values[min(place, len(values) - 1)] for key, values in figures.items()}
        shock = replace(year.shock, **{key: own.pop(key) for key in _SHOCKS if key in own})
        changed[since - 1 + place] = replace(year, shock=shock, **{_FIELDS[key]: each for key, each in own.items()})
    if downgrade := getattr(block, "degradacion", 0):
        changed[since - 1] = replace(changed[since - 1], downgrade=downgrade)
    return tuple(changed)


def _words(block: Business, since: int) -> str:
    """A cell of a published table, so it never follows the language."""

    def written(key: str, value: float) -> str:
        if key == "tambien_reservas":
            return "sí" if value else "no"
        return f"{value:,.0f}" if key in _COUNTED else f"{100 * value:{'+' * (key in _SHOCKS)}.6g}%"

    words = [f"{key} {' / '.join(written(key, each) for each in values)}" for key, values in _figures(block).items()]
    if downgrade := getattr(block, "degradacion", 0):
        words.append(downgrade_words(downgrade))
    return f"desde el año {since}: " * bool(since > 1 and words) + "; ".join(words)


def _problems(plan: PlanSettings, quarter: Quarter) -> Iterator[Problem]:
    yield from _unknown_holdings("", plan, quarter)
    if any(plan.tambien_reservas) and not (plan.mortalidad or plan.mejora or plan.escenarios):
        yield Problem(Message("pronostico.reservas_sin_choque"), column="tambien_reservas")
    for name, asked in plan.escenarios.items():
        place = f"escenarios.{name}."
        yield from _unknown_holdings(place, asked, quarter)
        yield from _beyond_the_end(place, asked, asked.desde, plan.anios)
        if any(asked.tambien_reservas) and not (asked.mortalidad or asked.mejora or plan.mortalidad or plan.mejora):
            yield Problem(Message("pronostico.reservas_sin_choque"), column=f"{place}tambien_reservas")
        if asked.reaccion is not None and asked.desde <= plan.anios:
            since = asked.reaccion.desde or asked.desde
            yield from _beyond_the_end(f"{place}reaccion.", asked.reaccion, since, plan.anios)
            if since < asked.desde:
                cause = Message("pronostico.reaccion_anticipada", anio=asked.desde)
                yield Problem(cause, column=f"{place}reaccion.desde", value=str(since))


def _beyond_the_end(place: str, block: Business, since: int, years: int) -> Iterator[Problem]:
    if since > years:
        yield Problem(Message("pronostico.desde_tras_el_fin", anios=years), column=f"{place}desde", value=str(since))
        return
    # Such a list was probably written from year 1.
    for key, values in _figures(block).items():
        if since > 1 and since + len(values) - 1 > years:
            cause = Message("pronostico.lista_tras_el_fin", cifras=len(values), desde=since, anios=years)
            yield Problem(cause, column=place + key)


def _unknown_holdings(place: str, block: PlanSettings | PlanScenario, quarter: Quarter) -> Iterator[Problem]:
    known = [str(name) for name in quarter.portfolio.name]
    for name in sorted(set(block.degradacion) - set(known)) if isinstance(block.degradacion, dict) else ():
        cure = did_you_mean(name, known) or Message("estres.instrumentos_afectos", nombres=listed(known))
        cause = Message("estres.instrumento_desconocido")
        yield Problem(cause, column=f"{place}degradacion", value=shown(name), cure=cure)
