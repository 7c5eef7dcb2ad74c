"""From the previous close to this one: the solvency margin by its parts, and the technical result by its sources.

Each line is measured by itself. What they leave of the published figure is `no_explicado`, which is always a line.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from calce.core.periods import Period
from calce.core.trace import Figure, Number, Term, added, given, pesos
from calce.insurer.closing.change import LABELS
from calce.insurer.closing.ledger import Figures, dated
from calce.insurer.closing.rule_set import RuleSet

MARGIN, SOURCES = "puente_margen", "fuentes_resultado"
_NIL = Term(0.0, "0")
# The lines of the analysis of change that the ledger answers with a flow of its own, and those that are no cause.
_ANSWERED = ("intereses", "udi", "pagos_esperados", "nuevas", "apertura", "no_explicado", "cierre")


class Line(NamedTuple):
    name: str
    label: str
    figure: Figure


@dataclass(frozen=True)
class Earlier:
    """The previous close, by its `name` and its traced `values`."""

    name: str
    rules: RuleSet
    values: Mapping[str, float]

    def figure(self, name: str) -> Term:
        return given(f"anterior.{name}", self.values[name], f"{name} de {self.name}") if name in self.values else _NIL


def margin_bridge(rules: RuleSet, figures: Figures, before: Earlier) -> list[Line]:
    """A line that raises the margin is positive. A change of rule set frees the old charges and sets up the new."""

    def now(name: str) -> Term:
        return figures.get(name, _NIL)

    old, new = _parts(before.rules, before.figure), _parts(rules, now)
    if before.rules.name == rules.name:
        moves = [(name, label, part - old[name][1]) for name, (label, part) in new.items()]
    else:
        moves = [
            (f"{name}_{before.rules.name}", f"{label} (sale de {before.rules.name})", 0 - part)
            for name, (label, part) in old.items()
        ]
        moves += [(name, f"{label} (entra con {rules.name})", part) for name, (label, part) in new.items()]
    own = now("capital_garantia") - before.figure("capital_garantia")
    lines = [
        ("apertura", "Margen del cierre anterior", before.figure("margen_solvencia")),
        ("capital_garantia", rules.results["capital_garantia"], own),
        *moves,
    ]
    return _reconciled(MARGIN, lines, "Margen de este cierre", figures["margen_solvencia"])


def technical_sources(rules: RuleSet, figures: Figures, change: Mapping[str, float], period: Period) -> list[Line]:
    """`change` is the analysis of change. The reserve's growth is a loss, unless a flow of the ledger pays for it."""
    moved = {name: given(f"analisis_cambio.{name}", value, "analisis_cambio") for name, value in change.items()}
    months = [rules.credits(figures, day) for day in period.month_ends]
    earned = added(month["rendimiento"] for month in months)
    released = [month["rme_liberada"] for month in months if "rme_liberada" in month]

    def flow(name: str) -> Term:
        return added(figures[dated(name, day)] for day in period.month_ends)

    so_far = _NIL if period.opening.month == 12 else figures[dated("resultado_tecnico", period.opening)]
    lines = [
        ("apertura", "Acumulado al cierre anterior", so_far),
        *((name, LABELS[name], -moved[name]) for name in LABELS if name in moved and name not in _ANSWERED),
        ("pagos", "Pagos reales contra esperados", -moved["pagos_esperados"] - flow("pagos")),
        ("nuevas", "Primas contra la reserva de las pólizas nuevas", flow("prima_riesgo") - moved["nuevas"]),
        ("rendimiento", "Rendimiento mínimo contra intereses y UDI", earned - moved["intereses"] - moved["udi"]),
        *([("rme_liberada", "Reserva matemática especial liberada", added(released))] if released else []),
    ]
    return _reconciled(SOURCES, lines, rules.results["resultado_tecnico"], figures["resultado_tecnico"])


def _parts(rules: RuleSet, figure: Callable[[str], Term]) -> dict[str, tuple[str, Term]]:
    """What each charge and deduction adds to the margin."""
    charges = {name: (f"Cargo: {label.lower()}", -figure(name)) for name, label in rules.charges.items()}
    return charges | {name: (rules.deducted[name], term) for name, term in rules.deductions(figure).items()}


def _reconciled(table: str, terms: Sequence[tuple[str, str, Number]], closing: str, published: Figure) -> list[Line]:
    def line(name: str, label: str, term: Number) -> Line:
        return Line(name, label, pesos(f"{table}.{name}", term, label))

    lines = [line(*each) for each in terms]
    lines.append(line("no_explicado", LABELS["no_explicado"], published - added(each.figure for each in lines)))
    return [*lines, line("cierre", closing, added(each.figure for each in lines))]
