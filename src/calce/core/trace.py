"""Numbers that remember how they were calculated.

Ledger and capital formulas are ordinary arithmetic on `Term`s. Each operation builds the formula's text
as it computes the value, so `calce explain` shows the calculation that ran and not a description of it.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from calce.core.arrays import rounded
from calce.core.messages import Message

_SUM, _PRODUCT, _POWER, _ATOM = range(4)


@dataclass(frozen=True, eq=False)
class Term:
    """A value, its formula, and the named figures that the formula mentions."""

    value: float
    text: str
    inputs: tuple["Figure", ...] = ()
    binding: int = _ATOM

    def mentions(self) -> tuple["Figure", ...]:
        return self.inputs

    def __add__(self, other: "Number") -> "Term":
        return _combine(self.value + _term(other).value, self, " + ", other, _SUM)

    def __radd__(self, other: float) -> "Term":
        return _term(other) + self

    def __sub__(self, other: "Number") -> "Term":
        return _combine(self.value - _term(other).value, self, " - ", other, _SUM)

    def __rsub__(self, other: float) -> "Term":
        return _term(other) - self

    def __mul__(self, other: "Number") -> "Term":
        return _combine(self.value * _term(other).value, self, " * ", other, _PRODUCT)

    def __rmul__(self, other: float) -> "Term":
        return _term(other) * self

    def __truediv__(self, other: "Number") -> "Term":
        return _combine(self.value / _term(other).value, self, " / ", other, _PRODUCT)

    def __rtruediv__(self, other: float) -> "Term":
        return _term(other) / self

    def __pow__(self, other: "Number") -> "Term":
        text = f"{_within(self, _ATOM)} ^ {_within(_term(other), _ATOM)}"
        return Term(self.value ** _term(other).value, text, _mentioned([self, other]), _POWER)

    def __neg__(self) -> "Term":
        return Term(-self.value, f"-{_within(self, _ATOM)}", self.mentions(), _SUM)


@dataclass(frozen=True, eq=False)
class Figure(Term):
    """A named term. `source` is the provision behind its formula or, with no formula, where it was read.

    A provision, a table or a formula is the same in any language. What is a sentence is a message.
    """

    formula: str | Message | None = None
    source: str | Message = ""

    @property
    def name(self) -> str:
        return self.text

    def mentions(self) -> tuple["Figure", ...]:
        return (self,)


Number = Term | float


def given(name: str, value: float, source: str | Message) -> Figure:
    """A figure that is read, or summed from a table, rather than worked out from other figures."""
    return Figure(float(value), name, source=source)


def named(name: str, term: Number, source: str | Message = "") -> Figure:
    """Name a rate or a factor."""
    term = _term(term)
    return Figure(term.value, name, term.mentions(), formula=term.text, source=source)


def pesos(name: str, term: Number, source: str | Message = "") -> Figure:
    """Name an amount of money, rounding it to the centavo."""
    term = _term(term)
    return Figure(float(rounded(term.value)), name, term.mentions(), formula=term.text, source=source)


def computed(
    name: str, value: float, method: str | Message, inputs: Iterable[Term], source: str | Message = ""
) -> Figure:
    """A figure that array code worked out from `inputs`; `method` names the table that shows the work."""
    return Figure(float(value), name, _mentioned(inputs), formula=method, source=source)


def greater(*terms: Number) -> Term:
    return _call("max", max(_term(term).value for term in terms), terms)


def lesser(*terms: Number) -> Term:
    return _call("min", min(_term(term).value for term in terms), terms)


def added(terms: Iterable[Number]) -> Term:
    """The sum of `terms`, written without a leading zero."""
    first, *rest = [_term(term) for term in terms] or [_term(0)]
    return sum(rest, first)


def ancestry(figures: Iterable[Figure]) -> list[Figure]:
    """`figures` and everything they rest on, once each, inputs first."""
    seen: dict[str, Figure] = {}

    def visit(figure: Figure) -> None:
        if figure.name in seen:
            if seen[figure.name].value != figure.value:
                raise ValueError(f"two different figures are named {figure.name}")
            return
        for source in figure.inputs:
            visit(source)
        seen[figure.name] = figure

    for figure in figures:
        visit(figure)
    return list(seen.values())


def _term(number: Number) -> Term:
    if isinstance(number, Term):
        return number
    return Term(float(number), f"{number:.15g}", binding=_ATOM if number >= 0 else _SUM)


def _within(term: Term, binding: int) -> str:
    return term.text if term.binding >= binding else f"({term.text})"


def _mentioned(terms: Iterable[Number]) -> tuple[Figure, ...]:
    return tuple({figure.name: figure for term in terms for figure in _term(term).mentions()}.values())


def _combine(value: float, left: Term, operator: str, right: Number, binding: int) -> Term:
    right_binding = binding if operator in (" + ", " * ") else binding + 1
    text = _within(left, binding) + operator + _within(_term(right), right_binding)
    return Term(value, text, _mentioned([left, right]), binding)


def _call(function: str, value: float, terms: tuple[Number, ...]) -> Term:
    return Term(value, f"{function}({', '.join(_term(term).text for term in terms)})", _mentioned(terms))
