"""Which table a file or sheet looks like, by its headers."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from calce.core.errors import InputRefused
from calce.core.names import words
from calce.data_contracts import Contract
from calce.files.formats import Sought, read_grid
from calce.files.grid import Grid
from calce.intake.column_rules import NUMBER
from calce.intake.folder import Folder, Source
from calce.intake.header import Vocabulary
from calce.intake.mapping.layout import Layout, Words, find_layout, places_of
from calce.intake.mapping.plan import Plan
from calce.intake.settings import TableReading

# One or two known headers, such as `id` and `sexo`, could be anything's.
_TELLING = 3
_SHORT_FORMS = {
    **dict.fromkeys(("nac", "fnac", "fecnac"), "nacimiento"),
    **dict.fromkeys(("par", "parent"), "parentesco"),
    "inv": "invalido",
    "sex": "sexo",
}
_NUMBERED = re.compile(r"(\D*?[^\W\d][\W_]*)[0-9]{1,2}(\D*)")


@dataclass(frozen=True)
class Likeness:
    """`groups` has the headers of the groups that each row seems to hold, by column."""

    terms: Contract
    layout: Layout
    groups: Sequence[dict[str, str]]

    @property
    def known(self) -> set[str]:
        given = (*self.groups, *(group.origins for group in self.layout.groups))
        return {*self.layout.shared, *(name for group in given for name in group)}

    @property
    def used(self) -> set[int]:
        headers = [header for group in self.groups for header in group.values()]
        return self.layout.used | {place for header in headers for place in places_of(header, self.layout.header.cells)}

    @property
    def whole(self) -> bool:
        """It can be read as it is."""
        enough = len(self.layout.used) >= min(_TELLING, len(self.terms.columns))
        return enough and not self.layout.header.problems

    @property
    def resembles(self) -> bool:
        required = {column.name for column in self.terms.columns if column.required}
        lacking = {problem.column for problem in self.layout.header.problems} - self.known
        most = 2 * len(lacking) < len(required) and len(self.known) > 1
        return self.whole or most or (len(required) == 1 and len(self.known) >= _TELLING)


def likeness(grid: Grid, plan: Plan, stated_row: int | None = None) -> Likeness | None:
    """None if the grid has no header of the table."""
    try:
        layout = find_layout(grid, plan, "", stated_row)
    except InputRefused:
        return None
    spare = [cell for place, cell in enumerate(layout.header.cells) if place not in layout.used]
    return None if layout.header.assumed else Likeness(plan.terms, layout, wide_groups(spare, plan.terms))


def lookalikes(
    folder: Folder, sources: Sequence[Source], plan: Plan, reading: TableReading
) -> Iterator[tuple[Source, Likeness]]:
    """Those of `sources` that resemble the table. One that cannot be read resembles nothing."""
    score = Words(plan).score
    for source in sources:
        with suppress(InputRefused, OSError):
            sought = Sought((), score, source.sheet, reading.codificacion, reading.separador)
            grid = read_grid(folder.path(source.file), str(source), sought)
            if (found := likeness(grid, plan, reading.fila_encabezado)) and found.resembles:
                yield source, found


def wide_groups(cells: Sequence[str], terms: Contract) -> list[dict[str, str]]:
    """Headers that differ by a mark before or after a column's name: TIT_SEXO and TIT_NAC, B1_SEXO and B2_SEXO.

    They are sought only for a table of people who are numbered within something else.
    """
    known = Vocabulary(terms, {})
    groups: dict[tuple[str, ...], dict[str, str]] = {}
    people = len(terms.key) > 1 and any(column.unit == "nacimiento" for column in terms.columns)
    for cell in cells if people else ():
        numbered = _NUMBERED.fullmatch(cell[:200])
        before, after = numbered.groups() if numbered else (cell[:200], "")
        parts = [*words(before), *([NUMBER] if numbered else []), *words(after)]
        # The longest name wins, so that FEC in TIT_FEC_NAC is no part of the mark.
        spans = [(start, len(parts)) for start in range(1, len(parts))] + [(0, end) for end in range(1, len(parts))]
        for start, end in sorted(spans, key=lambda span: span[0] - span[1]):
            name = " ".join(_SHORT_FORMS.get(part, part) for part in parts[start:end])
            found = None if NUMBER in name else known.column(name) or known.column(f"fecha {name}")
            if found and found[1] != terms.key[0]:
                group = groups.setdefault((*parts[:start], *parts[end:]), {})
                group.setdefault(found[1], f"{before}{NUMBER}{after}" if numbered else cell)
                break
    return [group for group in groups.values() if len(group) > 1]
