"""Which of a file's cells each rule reads: its header, and the groups that one wide row holds."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from calce.core.errors import Problem
from calce.core.messages import Message
from calce.core.names import did_you_mean, fold, shown, spellings
from calce.data_contracts import Column
from calce.files.grid import Grid
from calce.intake.column_rules import NUMBER, Rule
from calce.intake.header import Header, Vocabulary, find_header
from calce.intake.mapping.plan import Plan

_AS_WRITTEN = Rule.model_construct()
# Starts the name of a stand-in column, by which a header that a rule reads counts as known.
_SOURCE = "<"
_folded = lru_cache(maxsize=4096)(fold)


@dataclass(frozen=True)
class Origin:
    """`places` are the columns of the grid that `rule` reads. A constant has none."""

    rule: Rule
    places: tuple[int, ...]


@dataclass(frozen=True)
class Group:
    """`number` is its {n}, if it has one."""

    number: int | None
    origins: Mapping[str, Origin]


@dataclass(frozen=True)
class Layout:
    """`shared` has the columns that a row gives once, however many groups it holds."""

    header: Header
    shared: Mapping[str, Origin]
    groups: Sequence[Group]

    @property
    def used(self) -> set[int]:
        every = (self.shared, *(group.origins for group in self.groups))
        return {place for origins in every for origin in origins.values() for place in origin.places}

    def heading(self, origin: Origin) -> str:
        return " + ".join(self.header.cells[place] for place in origin.places)


class Words(Vocabulary):
    """The headers that a plan reads. One that a rule takes as it is no longer names its usual column."""

    def __init__(self, plan: Plan, as_before: bool = False) -> None:
        rules = [*plan.rules.values(), *(rule for group in plan.groups for rule in group.values())]
        self._sources = dict.fromkeys(header for rule in rules for header in rule.de)
        self._taken = {rule.de[0] for rule in rules if rule.de and not rule.recodes}
        given = {name for name, rule in plan.rules.items() if rule.de or rule.fijo is not None}
        if plan.groups:
            given |= {name for name in plan.groups[0] if all(name in group for group in plan.groups)}
            given |= {plan.counter} - {*plan.renamed, *plan.rules} if plan.counter else set()
        sought = [_sought(column, plan, given) for column in plan.terms.columns if column.name not in given]
        model = replace(plan.terms.columns[0], required=False, key=False, aliases=())
        stand_ins = [replace(model, name=_SOURCE * number) for number in range(1, len(self._sources) + 1)]
        renamed = {name: header for name, header in plan.renamed.items() if name not in given}
        super().__init__(replace(plan.terms, columns=(*sought, *stand_ins)), renamed, as_before)

    def column(self, cell: str) -> tuple[int, str] | None:
        found = super().column(cell)
        for number, source in enumerate(self._sources if 0 < len(cell) <= 200 else (), 1):
            if _names(source, cell) and (found is None or (source in self._taken and found[1] not in self.mapped)):
                return 0, _SOURCE * number
        return found


def find_layout(grid: Grid, plan: Plan, label: str, stated_row: int | None = None, as_before: bool = False) -> Layout:
    header = find_header(grid, Words(plan, as_before), label, stated_row)
    problems = [problem for problem in header.problems if not (problem.column or "").startswith(_SOURCE)]
    row = header.index + grid.first_row or None

    def located(rules: Mapping[str, Rule], number: int | None = None) -> Iterator[tuple[str, Origin]]:
        for name, rule in rules.items():
            found = [_places(source, header.cells, number) for source in rule.de]
            for source, places in zip(rule.de, found, strict=True):
                if len(places) > 1:
                    cause = Message("lectura.encabezado_repetido", tabla=plan.terms.name, columna=name)
                    problems.append(Problem(cause, label, row, name, ", ".join(shown(header.cells[p]) for p in places)))
                elif not places:
                    wanted = source if number is None else source.replace(NUMBER, str(number))
                    cure = did_you_mean(wanted, map(shown, header.cells), 0.85) if number is None else None
                    cause = Message("lectura.encabezado_indicado_ausente")
                    problems.append(Problem(cause, label, row, name, shown(wanted), cure))
            if isinstance(rule.fijo, str):
                rule = rule.model_copy(update={"fijo": rule.fijo.replace(NUMBER, str(number or 0))})
            if all(len(places) == 1 for places in found):
                yield name, Origin(rule, tuple(places[0] for places in found))

    shared = {
        name: Origin(plan.rules.get(name, _AS_WRITTEN), (place,))
        for name, place in header.places.items()
        if not name.startswith(_SOURCE)
    }
    shared |= located({name: rule for name, rule in plan.rules.items() if rule.de or rule.fijo is not None})
    groups = []
    for rules in plan.groups:
        patterns = [source for rule in rules.values() for source in rule.de if NUMBER in source]
        numbers = {n for source in patterns for cell in header.cells if (n := _number(source, cell)) is not None}
        for number in sorted(numbers) if numbers else (None,):
            origins = dict(located(rules, number))
            if plan.counter and plan.counter not in {*rules, *shared}:
                origins[plan.counter] = Origin(Rule(fijo=str(number or 0)), ())
            groups.append(Group(number, origins))
    problems += (Problem(cause, label, row, name) for name, cause in _unfit(plan, groups))
    places = {name: origin.places[0] for name, origin in shared.items() if origin.places}
    return Layout(replace(header, places=places, problems=list(dict.fromkeys(problems))), shared, groups)


def _sought(column: Column, plan: Plan, given: set[str]) -> Column:
    """A column that has a rule must be there. One that follows from others need not, if the rules give those."""
    if column.name in plan.rules:
        return replace(column, required=True, derived_from=())
    left = tuple(name for name in column.derived_from if name not in given)
    return replace(column, required=column.required and bool(left or not column.derived_from), derived_from=left)


def _unfit(plan: Plan, groups: Sequence[Group]) -> Iterator[tuple[str | None, Message]]:
    if not all(any(rule.de for rule in rules.values()) for rules in plan.groups):
        yield None, Message("mapeo.grupo_sin_celdas")
    own = [group.origins[plan.counter].rule.fijo for group in groups if plan.counter and plan.counter in group.origins]
    constants = [str(number) for number in own if number is not None]
    for number in {number for number in constants if constants.count(number) > 1}:
        yield plan.counter, Message("mapeo.grupos_con_el_mismo_numero", numero=shown(number), columna=plan.counter)


def places_of(source: str, cells: Sequence[str]) -> list[int]:
    """Every cell that a header names, whatever its {n}."""
    return [place for place, cell in enumerate(cells) if _names(source, cell[:201])]


def _places(source: str, cells: Sequence[str], number: int | None) -> list[int]:
    """`TASA` and `TASA %` are spelt alike, so the very text goes first."""
    if NUMBER in source:
        return [place for place, cell in enumerate(cells) if number is not None and _number(source, cell) == number]
    exact = [place for place, cell in enumerate(cells) if cell and cell == source.strip()]
    return exact or places_of(source, cells)


def _names(source: str, cell: str) -> bool:
    return (
        _number(source, cell) is not None
        if NUMBER in source
        else cell == source or bool(spellings(cell) & spellings(source))
    )


def _number(pattern: str, cell: str) -> int | None:
    found = _compiled(pattern).fullmatch(_folded(cell[:201]))
    return int(found[1]) if found else None


@lru_cache(maxsize=256)
def _compiled(pattern: str) -> re.Pattern[str]:
    before, _, after = pattern.partition(NUMBER)
    return re.compile(f"{re.escape(fold(before))}([0-9]{{1,3}}){re.escape(fold(after))}")
