"""What a forecast assumes, as typed records."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from calce.insurer.studies.stress.scenario import Shock

PLAN_FILE = "pronostico.yaml"
WITH_REACTION = "_con_reaccion"


@dataclass(frozen=True)
class Year:
    """One year's assumptions. With no `offered` rate, each policy of the mix is sold at its own.

    `shock` is how far each factor stands from the close in this year, and not its step from the year before.
    `downgrade` falls once, as the year starts. With `rebased`, reserves follow the shock to mortality at its end.
    """

    reinvestment_rate: float
    capital_yield: float
    reinvestment_years: int = 1
    short_term_share: float = 0.0
    premium: float = 0.0
    offered: float | None = None
    reserve_expenses: float = 0.0
    premium_expenses: float = 0.0
    tax: float = 0.0
    payout: float = 0.0
    paid_in: float = 0.0
    shock: Shock = field(default_factory=Shock)
    rebased: bool = False
    downgrade: int | Mapping[str, int] = 0


@dataclass(frozen=True)
class Scenario:
    """`years` start with year 1. One with management's reaction names the scenario that it `reacts_to`."""

    name: str
    description: str
    years: tuple[Year, ...]
    reacts_to: str | None = None

    def year(self, number: int) -> Year:
        return self.years[number - 1]

    def shock(self, number: int) -> Shock:
        """Year 0, the close, has none."""
        return self.year(number).shock if number else Shock()
