"""What the yearly ledgers of every rule set share. They are the monthly ones in one step, in real terms."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from calce.core.messages import Message
from calce.core.trace import Figure, Number, Term, lesser
from calce.insurer.closing.quarter import Quarter
from calce.insurer.studies.forecast.column import Column
from calce.insurer.studies.forecast.groups import Group
from calce.insurer.studies.forecast.liabilities import Business
from calce.insurer.valuation.book import INSTITUTES

SUFFIXES = tuple(f"_{institute.lower()}" for institute in INSTITUTES)


@dataclass(frozen=True, eq=False)
class Step:
    """A year under way. `quarter` is the one that ends it, and `trial` an earlier try at `now`, if there was one."""

    quarter: Quarter
    before: Column
    now: Column
    business: Business
    trial: Column | None


@dataclass(frozen=True, eq=False)
class Ledger:
    """`carried` are the balances that it opens from, under the names of the close's last month.

    `reserves` are those of the balance sheet. `roll` adds them, `fondo_especial` and `base_inversion` to a year.
    `by_leg` tells whether it needs the survivors' leg apart, and `proportional` what it holds in proportion to what.
    """

    carried: tuple[str, ...]
    reserves: tuple[str, ...]
    proportional: Mapping[str, str]
    roll: Callable[[Step], None]
    by_leg: Callable[[Quarter], bool] = lambda _: False


def freed(step: Step, result: str, payments: str) -> Term:
    """The contingency that the year frees: that of the payments and of the technical result."""
    now = step.now
    return step.quarter.settings.figure("tasa_contingencia") * (now[result] + now[payments] * (1 + now["g"] / 2))


def repay_drawing(step: Step, suffix: str, source: str | Message) -> Figure:
    """The release first makes good what was drawn from the contingency reserve. Returns the rest."""
    now, owed = step.now, step.before[f"contingencia_dispuesta{suffix}"]
    repaid = now.pesos(f"reposicion_contingencia{suffix}", lesser(now[f"liberacion{suffix}"], owed), source)
    now.pesos(f"contingencia_dispuesta{suffix}", owed - repaid, source)
    return now.pesos(f"liberacion_neta{suffix}", now[f"liberacion{suffix}"] - repaid, source)


def rme_growth(step: Step, has_share: Callable[[Group], bool]) -> Number:
    """The rme follows the reserve of the close's policies that share it, up to its minimum yield."""
    kept = [each for each in step.business.kept if has_share(each[0])] or step.business.kept
    opening, closing = sum(each[1] for each in kept), sum(each[2] for each in kept)
    ratio = step.now.given("razon_rme", closing / opening if opening else 0, Message("pronostico.traza_razon_rme"))
    return lesser(ratio, 1 + step.now["i"])
