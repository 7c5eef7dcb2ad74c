"""One year of a forecast, as figures that remember their formulas."""

from collections.abc import Iterable

from calce.core.arrays import rounded
from calce.core.messages import Message
from calce.core.trace import Figure, Number, given, named, pesos
from calce.insurer.studies.forecast.plan import PLAN_FILE


def of_year(name: str, year: int) -> str:
    """The name that a figure has outside its own year, such as `rmp[3]`. One that has its date already keeps it."""
    return name if name.endswith("]") else f"{name}[{year}]"


class Column:
    """Figures go by the names that a close gives them, so that a rule set can take them for its own."""

    def __init__(self, year: int) -> None:
        self.year = year
        self.figures: dict[str, Figure] = {}

    def __getitem__(self, name: str) -> Figure:
        return self.figures[name]

    def __contains__(self, name: str) -> bool:
        return name in self.figures

    def take(self, figures: Iterable[Figure]) -> None:
        """Add those of `figures` that it does not have."""
        for figure in figures:
            self.figures.setdefault(figure.name, figure)

    def given(self, name: str, value: float, source: str | Message) -> Figure:
        return self._add(given(name, value, source))

    def planned(self, name: str, value: float) -> Figure:
        return self.given(name, value, PLAN_FILE)

    def projected(self, name: str, value: float, source: str | Message) -> Figure:
        """An amount that was summed over policies or holdings."""
        return self.given(name, float(rounded(value)), source)

    def pesos(self, name: str, term: Number, source: str | Message = "") -> Figure:
        return self._add(pesos(name, term, source))

    def factor(self, name: str, term: Number, source: str | Message = "") -> Figure:
        return self._add(named(name, term, source))

    def carried(self) -> "Column":
        """As the next year sees it: under their years' names, and without their formulas."""
        seen = Column(self.year)
        seen.figures = {name: given(of_year(name, self.year), each.value, "") for name, each in self.figures.items()}
        return seen

    def _add(self, figure: Figure) -> Figure:
        self.figures[figure.name] = figure
        return figure
