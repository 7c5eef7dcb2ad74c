"""The outcomes of a forecast, laid out as the rows of its published tables. The first outcome is the base."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence

import pandas as pd

from calce.core.messages import Message
from calce.core.periods import Period, month_end
from calce.core.trace import Figure, given, greater, lesser, pesos
from calce.insurer.closing.rule_set import RuleSet
from calce.insurer.studies.forecast.column import Column, of_year
from calce.insurer.studies.forecast.labels import OWN
from calce.insurer.studies.forecast.projection import Outcome
from calce.insurer.studies.forecast.verdict import standing

_NAME = re.compile(r"[a-z_][\w.]*(?:\[[^\]]*\])?")
_SUMMARY = {"margen_minimo": "Menor margen de solvencia", "capital_necesario": "Capital que evita todo faltante"}


def labels_of(rules: RuleSet, published: Mapping[str, str]) -> dict[str, str]:
    """`published` are the close's own labels, which carry its caveats."""
    return {**rules.results, **OWN, **published}


def figures(outcomes: Sequence[Outcome], labels: Mapping[str, str], period: Period) -> pd.DataFrame:
    rows = [
        (place, outcome.scenario.name, year.year, name, year[name].value, label, month_end(period.end, 12 * year.year))
        for place, outcome in enumerate(outcomes)
        for year in outcome.years
        for name, label in labels.items()
        if name in year
    ]
    return pd.DataFrame(rows, columns=["orden", "escenario", "anio", "concepto", "valor", "etiqueta", "fecha"])


def summary(outcomes: Sequence[Outcome], rules: RuleSet) -> pd.DataFrame:
    rows = []
    for place, outcome in enumerate(outcomes):
        found, scenario = standing(outcome, rules.requirement), outcome.scenario
        rows.append(
            {
                "orden": place,
                "escenario": scenario.name,
                "descripcion": scenario.description,
                "reaccion_a": scenario.reacts_to,
                "cobertura_minima": found.lowest_cover,
                "primer_faltante": found.short,
                "primer_anio_sin_fondos": found.spent,
                "capital_necesario": found.needed,
                "cumple": found.passes,
            }
        )
    types = {"primer_faltante": "Int64", "primer_anio_sin_fondos": "Int64", "cobertura_minima": "Float64"}
    return pd.DataFrame(rows).astype(types | {"reaccion_a": "string"})


def results(outcomes: Sequence[Outcome], rules: RuleSet, labels: Mapping[str, str]) -> pd.DataFrame:
    """The figures that `calce explain` and `calce diff` start from."""
    rows = []
    for outcome in outcomes:
        own = [(figure.name, _SUMMARY[figure.name], figure.value) for figure in _summed_up(outcome)]
        own += [
            (of_year(name, year.year), f"{labels[name]}, año {year.year}", year[name].value)
            for year in outcome.years
            for name in ("capital_garantia", rules.requirement, "margen_solvencia")
        ]
        rows += [(outcome.scenario.name, place, *row) for place, row in enumerate(own)]
    return pd.DataFrame(rows, columns=["escenario", "orden", "concepto", "etiqueta", "valor"])


def traces(outcomes: Sequence[Outcome], cell: Callable[[str | Message], str]) -> pd.DataFrame:
    """`cell` gives the text that is stored for a message."""
    rows = []
    for outcome in outcomes:
        own = [row for year in outcome.years for row in _traced(year)]
        own += [(each.name, each, [part.name for part in each.inputs], each.formula) for each in _summed_up(outcome)]
        # A figure that a later year mentions is that of its own year, which came first.
        for name, figure, inputs, formula in {row[0]: row for row in reversed(own)}.values():
            rows.append(
                (outcome.scenario.name, name, figure.value, formula and cell(formula), cell(figure.source), inputs)
            )
    return pd.DataFrame(rows, columns=["escenario", "concepto", "valor", "formula", "fundamento", "insumos"])


def _traced(year: Column) -> Iterator[tuple[str, Figure, list[str], str | Message | None]]:
    """Each figure of the year and each that it rests on, with its name, inputs and formula in those of any year."""
    seen = dict(year.figures)
    pending = list(seen.values())
    while pending:
        figure = pending.pop()
        names = {part.name: of_year(part.name, year.year) for part in figure.inputs}
        pending += [seen.setdefault(part.name, part) for part in figure.inputs if part.name not in seen]
        formula = figure.formula
        if isinstance(formula, str) and set(_NAME.findall(formula)) - {"min", "max", "e"} <= set(names):
            formula = _renamed(formula, names)
        yield of_year(figure.name, year.year), figure, list(names.values()), formula


def _renamed(formula: str, names: Mapping[str, str]) -> str:
    return _NAME.sub(lambda found: names.get(found[0], found[0]), formula)


def _summed_up(outcome: Outcome) -> list[Figure]:
    margins = [
        given(of_year("margen_solvencia", year), each, "")
        for year, each in enumerate(outcome.course("margen_solvencia"))
    ]
    lowest = pesos("margen_minimo", lesser(*margins))
    return [lowest, pesos("capital_necesario", greater(0, -lowest))]
