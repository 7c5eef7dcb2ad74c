"""A question put to a published close, as typed records."""

from dataclasses import dataclass, field
from typing import Literal

from calce.core.arrays import Floats, Ints
from calce.insurer.closing.ledger import Figures
from calce.insurer.closing.quarter import Quarter
from calce.insurer.holdings.portfolio import Portfolio
from calce.insurer.valuation.policy_reserves import Valuation
from calce.rules.parameters import Settings

BASE, PURCHASE, REVERSE = "base", "compra_minima", "inverso_"

Payer = Literal["capital", "cartera", "aportacion"]


@dataclass(frozen=True)
class Shock:
    """`mortalidad` and `inflacion` are relative changes. The others are added to yearly rates."""

    mortalidad: float = 0.0
    mejora: float = 0.0
    tasa_tecnica: float = 0.0
    tasa_mercado: float = 0.0
    tasa_reinversion: float = 0.0
    inflacion: float = 0.0

    @property
    def moves_reserves(self) -> bool:
        return any((self.mortalidad, self.mejora, self.tasa_tecnica, self.inflacion))


@dataclass(frozen=True, eq=False)
class Trades:
    """`sold` is the fraction sold of each holding. `payer` meets what the sales do not."""

    sold: Floats | None = None
    bought: Portfolio | None = None
    payer: Payer = "capital"


@dataclass(frozen=True, eq=False)
class Regime:
    """Other rules or parameters, under which the quarter is closed again before any shock."""

    reglas: str
    settings: Settings
    weights: Floats


@dataclass(frozen=True, eq=False)
class Scenario:
    """`downgrade` is the number of credit groups that each holding falls."""

    name: str
    description: str
    shock: Shock = field(default_factory=Shock)
    downgrade: Ints | None = None
    trades: Trades = field(default_factory=Trades)
    regime: Regime | None = None


NO_SHOCK = Scenario(BASE, "cierre publicado")


@dataclass(frozen=True, eq=False)
class Base:
    """A close: what it was calculated from, its figures, and its valuation at the closing date."""

    reglas: str
    quarter: Quarter
    figures: Figures
    valuation: Valuation
