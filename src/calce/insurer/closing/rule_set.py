"""What a rule set must supply. Valuation, intake, the store and the reports are shared."""

from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from calce.core.arrays import Floats
from calce.core.mapper import Mapper
from calce.core.messages import Message
from calce.core.trace import Figure, Term
from calce.insurer.closing.ledger import Contribution, Figures, Ledger
from calce.insurer.closing.quarter import Quarter
from calce.insurer.holdings.limits import Limit
from calce.insurer.holdings.mismatch import Charge
from calce.insurer.holdings.portfolio import Projection
from calce.insurer.valuation.book import Book
from calce.insurer.valuation.policy_reserves import RunOff, Valuation


@dataclass(frozen=True, eq=False)
class Terms:
    """The book on the rates and bases to reserve it on.

    Rules that know an offer basis give `on_offer`: the rmp on it of the policies that had to be valued to choose.
    """

    book: Book
    on_offer: Floats | None = None


@dataclass(frozen=True, eq=False)
class Mismatch:
    """The descalce by method, and how far the two methods are from reconciling, in pesos."""

    charges: Mapping[str, Charge]
    figures: list[Figure]
    identity_error: float


@dataclass(frozen=True, eq=False)
class Cover:
    """The shortfalls of cover that do not enter the required capital, and the limits behind them."""

    figures: list[Figure]
    limits: list[Limit]
    warnings: list[Message]


@dataclass(frozen=True, eq=False)
class RuleSet:
    """`name` is also that of its parameter file. Each function is one step of the close.

    `results` and `ledger` give the Spanish label of each figure of `resultados` and of `reservas_mes`.
    `carried` names the balances that the next quarter opens from. `requirement` and `descalce` name the
    results that are the required capital and its part for the mismatch; `charges` labels the figures that add up
    to it before any deduction. `earlier_requirement` stood for it in versions that were closed before it existed.
    `cover` is given the cash that the book is expected to pay, by year.

    For the bridges, `deductions` works out each line of `deducted` from a close's figures, and `credits` gives what a
    month's technical result is credited with. `on_capital_basis` gives each policy's rmp and rrc on it.
    """

    name: str
    notice: str
    results: Mapping[str, str]
    ledger: Mapping[str, str]
    carried: Sequence[str]
    requirement: str
    descalce: str
    charges: Mapping[str, str]
    terms: Callable[[Quarter, date, Mapper], Terms]
    reserves: Callable[[Quarter, Sequence[Valuation]], Ledger]
    fund: Callable[[Quarter, Figures], tuple[list[Contribution], list[Figure]]]
    assets: Callable[[Quarter], Projection]
    mismatch: Callable[[Quarter, Figures, RunOff, Projection], Mismatch]
    capital: Callable[[Quarter, Figures, Valuation, Mapper], list[Figure]]
    deducted: Mapping[str, str]
    deductions: Callable[[Callable[[str], Term]], Mapping[str, Term]]
    credits: Callable[[Figures, date], Mapping[str, Term]]
    on_capital_basis: Callable[[Quarter, Valuation, Mapper], tuple[Floats, Floats]] | None = None
    earlier_requirement: str | None = None
    cover: Callable[[Quarter, Figures, Floats], Cover] | None = None

    def requirement_in(self, results: Container[str]) -> str:
        """The result that a stored version measured its margin against."""
        return self.requirement if self.requirement in results else self.earlier_requirement or self.requirement
