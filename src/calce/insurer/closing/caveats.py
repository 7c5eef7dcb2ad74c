"""Figures that are less than their labels say: a year's sum that starts late, and a split that was estimated.

Both outlast the close that they began in, so they are read from every close of the year so far.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

from calce.core.messages import Message
from calce.core.periods import Period
from calce.insurer.closing.ledger import NO_BALANCE, NO_SPLIT, Figures, dated
from calce.insurer.closing.rule_set import RuleSet
from calce.insurer.valuation.book import INSTITUTES

_SUFFIXES = [f"_{institute.lower()}" for institute in INSTITUTES]
_OWN_SUMS = (
    "resultado_tecnico",
    "siniestralidad_esperada",
    "siniestralidad_real",
    "rendimiento_acumulado",
    "rendimiento_minimo_acumulado",
    *(name + suffix for name in ("resultado_tecnico", "fondo_especial_anual") for suffix in _SUFFIXES),
)
# Each figure that is summed from January, with the opening balance that it rests on.
_YEARLY = {
    **{name: name for name in _OWN_SUMS},
    "fondo_especial_anual": f"fondo_especial_anual{_SUFFIXES[0]}",
    "sfea": "siniestralidad_esperada",
    "apoyo_maximo_tecnico": "resultado_tecnico",
    "apoyo_maximo_financiero": "meses_con_tasas",
}


@dataclass(frozen=True, eq=False)
class Closed:
    """A close, open or published. `spread` are the flows that enter its ledgers and were not given by policy."""

    period: Period
    figures: Figures
    spread: Sequence[str]

    def months_with(self, *names: str) -> list[date]:
        return [day for day in self.period.month_ends if any(self._has(name, day) for name in names)]

    def estimated(self) -> dict[str, list[date]]:
        """By figure, the months in which its split by institute is an estimate. With one institute there is none."""
        days = (self.period.opening, *self.period.month_ends)
        if not all(any(self._has(f"rmp{suffix}", day) for day in days) for suffix in _SUFFIXES):
            return {}
        # Payments do not enter the release, and additional benefits do not enter the technical result.
        released = self.months_with(*(name for name in self.spread if name != "pagos"))
        repaying = self.months_with(*(f"reposicion_contingencia{suffix}" for suffix in _SUFFIXES))
        repaying = [day for day in repaying if released and day >= released[0]]
        found = {
            "liberacion": released,
            "fondo_especial": sorted({*released, *repaying}),
            "contingencia": repaying,
            "resultado_tecnico": self.months_with(*(name for name in self.spread if name != "prima_adicional")),
        }
        return {name: months for name, months in found.items() if months}

    def _has(self, name: str, day: date) -> bool:
        return dated(name, day) in self.figures and self.figures[dated(name, day)].value != 0


@dataclass(frozen=True)
class Caveats:
    """`since` is the first day that each incomplete yearly figure covers."""

    since: Mapping[str, date]
    estimated: Sequence[str]

    @classmethod
    def of(cls, rules: RuleSet, year: Sequence[Closed]) -> "Caveats":
        """`year` is the close and those before it in its year, newest first."""
        now, published = year[0], {**rules.results, **rules.ledger}
        end = now.period.end
        shown = [name for name in _YEARLY if name in published and {name, dated(name, end)} & now.figures.keys()]
        earlier = {name for close in year for name in close.estimated()}
        names = [*now.estimated()]
        names += ["resultado_tecnico"] * ("resultado_tecnico" in earlier)
        names += ["fondo_especial_anual"] * ("fondo_especial" in earlier)
        return cls(
            {name: day for name in shown if (day := _since(_YEARLY[name], year))},
            [name + suffix for name in dict.fromkeys(names) for suffix in _SUFFIXES if name + suffix in published],
        )

    def on(self, rules: RuleSet) -> RuleSet:
        """`rules`, with labels that say so."""

        def marked(name: str, label: str) -> str:
            marks = [f"solo desde el {self.since[name]:%d/%m/%Y}"] if name in self.since else []
            marks += ["reparto estimado"] * (name in self.estimated)
            return f"{label} ({'; '.join(marks)})" if marks else label

        results, ledger = ({name: marked(name, own[name]) for name in own} for own in (rules.results, rules.ledger))
        return replace(rules, results=results, ledger=ledger)

    def warnings(self) -> list[Message]:
        found = [
            Message("mensual.acumulados_desde", fecha=day, nombres=[n for n in self.since if self.since[n] == day])
            for day in dict.fromkeys(self.since.values())
        ]
        return found + ([Message("mensual.reparto_estimado", nombres=self.estimated)] if self.estimated else [])


def _since(balance: str, year: Sequence[Closed]) -> date | None:
    for close in year:
        opening = close.figures.get(dated(balance, close.period.opening))
        if close.period.quarter != 1 and (opening is None or opening.source in (NO_BALANCE, NO_SPLIT)):
            return close.period.opening + timedelta(1)
    return None
