"""Which table each file of a folder holds, and so which `tipo` the feed is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from calce.core.errors import InputRefused, Problem
from calce.core.names import fold
from calce.files.formats import Sought, read_grid
from calce.files.grid import Grid
from calce.intake.finding import feed_contracts
from calce.intake.folder import HELP_SHEET, Folder, Source
from calce.intake.header import Vocabulary
from calce.intake.mapping.plan import Plan
from calce.intake.recognition import Likeness, likeness


@dataclass(frozen=True)
class Placed:
    """A table in a file or sheet. If that is `named` for it, cierre.yaml need not say where it is."""

    source: Source
    grid: Grid
    found: Likeness
    named: bool


@dataclass(frozen=True)
class Survey:
    """`unplaced` has each other file or sheet, with the table that it also looks like, or why it cannot be read."""

    tipo: str | None
    tables: Sequence[Placed]
    unplaced: Mapping[Source, str | Problem | None]


def survey(folder: Folder, tipos: Sequence[str]) -> Survey:
    vocabularies = [Vocabulary(terms, {}) for tipo in tipos for terms in feed_contracts(tipo).values()]
    grids: dict[Source, Grid] = {}
    unplaced: dict[Source, str | Problem | None] = {}

    def score(row: Sequence[str]) -> int:
        return max(words.score(row) for words in vocabularies)

    for source in folder.tables:
        try:
            if fold(source.sheet or "") != HELP_SHEET:
                grids[source] = read_grid(folder.path(source.file), str(source), Sought((), score, source.sheet))
        except InputRefused as fault:
            unplaced[source] = fault.problems[0]
    candidates = {tipo: _candidates(folder, grids, tipo) for tipo in tipos}
    chosen = {tipo: _chosen(own) for tipo, own in candidates.items()}
    merits = {tipo: sum(len(each.found.known) for each in tables) for tipo, tables in chosen.items()}
    best = [tipo for tipo, merit in merits.items() if merit and merit == max(merits.values())]
    if len(best) != 1:
        return Survey(None, [], unplaced | dict.fromkeys(grids))
    tables = chosen[best[0]]
    alike = {each.source: each.found.terms.name for each in reversed(candidates[best[0]])}
    unplaced |= {source: alike.get(source) for source in grids if source not in {each.source for each in tables}}
    return Survey(best[0], tables, unplaced)


def _candidates(folder: Folder, grids: Mapping[Source, Grid], tipo: str) -> list[Placed]:
    """The surest first."""
    candidates = []
    for terms in feed_contracts(tipo).values():
        named = folder.find(terms)
        for source, grid in grids.items() if not terms.named_in_settings else ():
            if found := likeness(grid, Plan(terms)):
                by_name = source in named or Source(source.file) in named
                if by_name or found.resembles:
                    candidates.append(Placed(source, grid, found, by_name))
    return sorted(candidates, key=lambda each: (not each.named, -len(each.found.known), -each.grid.height))


def _chosen(candidates: Sequence[Placed]) -> list[Placed]:
    chosen: dict[str, Placed] = {}
    for each in candidates:
        likeliest = next(other for other in candidates if other.source == each.source)
        held = [other.found for other in chosen.values() if other.source == each.source]
        if each is likeliest or (held and all(_may_share(each.found, other) for other in held)):
            chosen.setdefault(each.found.terms.name, each)
    return sorted(chosen.values(), key=lambda each: (str(each.source), len(each.found.terms.key)))


def _may_share(second: Likeness, first: Likeness) -> bool:
    """The key of one is part of the other's, as a policy's is of its members', and each has columns of its own."""
    coarse, fine = sorted((set(second.terms.key), set(first.terms.key)), key=len)
    return bool(coarse) and coarse < fine and len(second.used - first.used) > 1
