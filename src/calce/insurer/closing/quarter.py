"""Everything that an insurer's close starts from, as typed records."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

from calce.core.arrays import Dates, Floats, Ints
from calce.core.periods import Period
from calce.insurer.holdings.portfolio import Portfolio
from calce.insurer.valuation.assumptions import Assumptions
from calce.insurer.valuation.book import Book
from calce.rules.parameters import Settings, parameters
from calce.rules.udi import Udi


@dataclass(frozen=True)
class Movement:
    """One month of the table `movimientos`."""

    mes: date
    prima_riesgo: float
    prima_riesgo_muerte: float
    pagos: float
    pagos_muerte: float
    aguinaldos: float
    pagos_vencidos: float
    devoluciones: float
    devolucion_contingencia: float
    rendimiento: float
    tasa_mercado: float | None
    prima_adicional: float = 0.0
    pagos_adicional: float = 0.0
    rendimiento_adicional: float | None = None
    disposicion_contingencia: float = 0.0
    disposicion_rfi: float = 0.0
    resultado_neto: float | None = None


@dataclass(frozen=True, eq=False)
class PolicyFlows:
    """The table `movimientos_poliza`, by (month of the quarter, policy)."""

    premiums: Floats
    payments: Floats


@dataclass(frozen=True, eq=False)
class Pending:
    """Payments that fell due. `paid` is far in the future for one that is still owed."""

    due: Dates
    paid: Dates
    amount: Floats


@dataclass(frozen=True, eq=False)
class Reserves:
    """Rounded reserves by policy at one month-end, with the terms that the ledgers need.

    The book's policies come first and in order. At the opening, those that have since left the census follow.
    """

    rmp: Floats
    survivors: Floats
    rrc: Floats
    rate: Floats
    additional_rate: Floats
    institute: Ints


@dataclass(frozen=True, eq=False)
class Opening:
    """Balances by name, from `source`. A first close has no `reserves`, and values its census instead.

    `rme_shares` is by policy of the book, when the rme has been shared out. Until then, `departed_1997` is the
    opening rmp of policies that had a claim on it and have since left the census.
    """

    source: str
    balances: Mapping[str, float]
    reserves: Reserves | None = None
    rme_shares: Floats | None = None
    departed_1997: float = 0.0


@dataclass(frozen=True, eq=False)
class Quarter:
    """`refunds` holds the devoluciones of the last twelve months, this quarter's included.

    `days_off` are CNSF's non-working days, beyond those of the law.
    """

    period: Period
    settings: Settings
    assumptions: Assumptions
    udi: Udi
    book: Book
    portfolio: Portfolio
    weights: Floats
    movements: tuple[Movement, ...]
    policy_flows: PolicyFlows | None
    pending: Pending
    refunds: Mapping[date, float]
    capital_garantia: float
    opening: Opening
    days_off: tuple[date, ...] = ()


def under_rules(quarter: Quarter, settings: Settings) -> Quarter:
    """`quarter` with another rule set's own parameters. Those that all rule sets share stay as they are."""
    shared = {name: setting for name, setting in quarter.settings.by_name.items() if name in parameters("pensiones")}
    merged = Settings({**settings.by_name, **shared}, settings.edition)
    anniversary_month = int(merged.number("mes_aniversario"))
    return replace(
        quarter, settings=merged, assumptions=replace(quarter.assumptions, anniversary_month=anniversary_month)
    )
