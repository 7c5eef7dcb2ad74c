"""The arithmetic of plan files, read into a tree. Nothing in a formula is ever run as code.

Python's parser only splits the text; any piece that is not a number, a name, an operator listed here or a
call by name is refused.
"""

import ast
import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from typing import Any

import numpy as np

from calce.core.errors import Invalid
from calce.core.messages import Message

LONGEST = 2000
DEEPEST = 40

_OPERATORS: dict[type, str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^",
    ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "=", ast.NotEq: "<>",
    ast.And: "y", ast.Or: "o", ast.Not: "no",
}  # fmt: skip
_SPELLINGS = (
    (r"(?<![\w.])(\d+\.?\d*|\.\d+) ?%", r"\1e-2"),
    (r"\by\b", "and"), (r"\bo\b", "or"), (r"\bno\b", "not"),
    (r"<>", "!="), (r"(?<![<>=!])=(?!=)", "=="), (r"\^", "**"), (r"×", "*"), (r";", ","), (r"\s+", " "),
)  # fmt: skip


@dataclass(frozen=True)
class Operation:
    """A function of numbers alone, which takes from `least` to `most` arguments."""

    least: int
    most: int
    apply: Callable[..., Any]


def _test(function: np.ufunc) -> Operation:
    return Operation(2, 50, lambda *values: reduce(function, values) * 1.0)


def _extreme(function: np.ufunc) -> Operation:
    def of_two(one: Any, other: Any) -> Any:
        # numpy is several times slower with a number than with an array of it.
        return function(
            one, np.full_like(one, other, np.float64) if isinstance(other, float) and np.ndim(one) else other
        )

    return Operation(2, 50, lambda *values: reduce(of_two, values))


OPERATIONS = {
    "+": Operation(2, 2, np.add),
    "-": Operation(2, 2, np.subtract),
    "*": Operation(2, 2, np.multiply),
    "/": Operation(2, 2, np.divide),
    "^": Operation(2, 2, np.power),
    "<": _test(np.less),
    "<=": _test(np.less_equal),
    ">": _test(np.greater),
    ">=": _test(np.greater_equal),
    "=": _test(np.equal),
    "<>": _test(np.not_equal),
    "y": _test(np.logical_and),
    "o": _test(np.logical_or),
    "no": Operation(1, 1, lambda value: np.logical_not(value) * 1.0),
    "max": _extreme(np.maximum),
    "min": _extreme(np.minimum),
    "exceso": Operation(2, 2, lambda value, limit: np.maximum(value - limit, 0)),
    "si": Operation(3, 3, np.where),
    "entero": Operation(1, 1, lambda value: np.floor(value + 1e-9)),
}


@dataclass(frozen=True, eq=False)
class Node:
    """A number (no `name`), a name (no `arguments`), or a function or operator and its arguments."""

    name: str = ""
    arguments: tuple["Node", ...] = ()
    number: float = 0.0

    def walk(self) -> Iterator["Node"]:
        yield self
        for argument in self.arguments:
            yield from argument.walk()

    @cached_property
    def names(self) -> frozenset[str]:
        """Every variable and function that it mentions."""
        return frozenset(node.name for node in self.walk() if node.name)


@lru_cache(maxsize=4096)
def parse(text: str) -> Node:
    """The tree of `text`, or an `Invalid` that says what is wrong with it."""
    if len(text) > LONGEST:
        raise Invalid(Message("plan.formula_larga", limite=LONGEST))
    if re.search(r"\d,\d", text):
        raise Invalid(Message("plan.formula_coma_entre_digitos"))
    if "#" in text:
        raise Invalid(Message("plan.formula_con_numeral"))
    source = "".join(each for each in unicodedata.normalize("NFD", text.lower()) if not unicodedata.combining(each))
    source = source.strip().removeprefix("=")
    for pattern, replacement in _SPELLINGS:
        source = re.sub(pattern, replacement, source)
    try:
        return _node(ast.parse(source.strip(), mode="eval").body, 0)
    except (SyntaxError, RecursionError, MemoryError, OverflowError):
        raise Invalid(Message("plan.formula_mal_escrita")) from None


def _node(piece: ast.expr, depth: int) -> Node:
    if depth > DEEPEST:
        raise Invalid(Message("plan.formula_muy_anidada"))

    def of(name: str, *pieces: ast.expr) -> Node:
        return Node(name, tuple(_node(each, depth + 1) for each in pieces))

    match piece:
        case ast.Constant(value=int(value) | float(value)):
            return Node(number=float(value))
        case ast.Name(id=name):
            return Node(name)
        case ast.Call(func=ast.Name(id=name), args=[_, *_] as arguments, keywords=[]):
            return of(name, *arguments)
        case ast.BinOp(left, operator, right) if type(operator) in _OPERATORS:
            return of(_OPERATORS[type(operator)], left, right)
        case ast.UnaryOp(ast.USub(), operand):
            return of("-", ast.Constant(0), operand)
        case ast.UnaryOp(ast.Not(), operand):
            return of("no", operand)
        case ast.BoolOp(joiner, values):
            return of(_OPERATORS[type(joiner)], *values)
        case ast.Compare(left, tests, others) if all(type(test) in _OPERATORS for test in tests):
            pairs = zip(tests, [left, *others], others, strict=False)
            steps = tuple(of(_OPERATORS[type(test)], first, second) for test, first, second in pairs)
            return steps[0] if len(steps) == 1 else Node("y", steps)
    raise Invalid(Message("plan.formula_no_aritmetica", parte=ast.unparse(piece)[:60]))
