"""What the monthly ledgers of every rule set share: a month's column of figures, and the common reserves."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import date

import numpy as np

from calce.core.arrays import Flags, Floats, rounded, total
from calce.core.errors import refusal
from calce.core.messages import Message
from calce.core.periods import month_end
from calce.core.trace import Figure, Number, Term, computed, given, lesser, named, pesos
from calce.insurer.closing.due_dates import due_date
from calce.insurer.closing.quarter import Movement, Quarter, Reserves
from calce.insurer.valuation.policy_reserves import Valuation

Figures = Mapping[str, Figure]
# The sources of an opening balance that is not known, and of one that is not known by institute.
NO_BALANCE, NO_SPLIT = "sin saldo de apertura", "instituto_disposicion"
_PLAUSIBLE = 0.01
TWELFTH = Term(1 / 12, "(1/12)")


def dated(name: str, day: date) -> str:
    """The name of a month's figure, such as `rme[2008-03]`."""
    return f"{name}[{day:%Y-%m}]"


class Month:
    """One column of a ledger. Figures are added by their short name, and carry the month in their own."""

    def __init__(self, day: date) -> None:
        self.day = day
        self.figures: dict[str, Figure] = {}

    def __getitem__(self, name: str) -> Figure:
        return self.figures[name]

    def __contains__(self, name: str) -> bool:
        return name in self.figures

    def given(self, name: str, value: float, source: str | Message) -> Figure:
        return self._add(name, given(dated(name, self.day), value, source))

    def pesos(self, name: str, term: Number, source: str | Message) -> Figure:
        return self._add(name, pesos(dated(name, self.day), term, source))

    def factor(self, name: str, term: Number, source: str | Message) -> Figure:
        return self._add(name, named(dated(name, self.day), term, source))

    def summed(self, name: str, value: float, method: str, inputs: Iterable[Term], source: str | Message) -> Figure:
        """An amount that was summed over policies."""
        return self._add(name, computed(dated(name, self.day), float(rounded(value)), method, inputs, source))

    def year_to_date(self, name: str, before: "Month", term: Number, source: str | Message) -> Figure:
        """`term` summed from January."""
        return self.pesos(name, term if self.day.month == 1 else before[name] + term, source)

    def _add(self, name: str, figure: Figure) -> Figure:
        self.figures[name] = figure
        return figure


@dataclass(frozen=True, eq=False)
class Ledger:
    """A quarter's figures, and the rme by policy of the book once it has been shared out."""

    figures: list[Figure]
    rme_shares: Floats | None
    warnings: list[Message]


@dataclass(frozen=True)
class Contribution:
    """What one month owes to one institute's fondo especial. `institute` is None where there is a single fund."""

    month: date
    institute: str | None
    amount: Figure
    due: date


def reserves_of(valuation: Valuation) -> Reserves:
    policies = valuation.book.policies
    return Reserves(
        valuation.rmp,
        valuation.rmp_survivors,
        valuation.rrc,
        policies.rate,
        policies.additional_rate,
        policies.institute,
    )


def open_month(quarter: Quarter, valuations: Sequence[Valuation], warnings: list[Message]) -> tuple[Month, Reserves]:
    """The opening column and reserves. Totals that the feed gives replace a first close's own valuation."""
    opening, month = quarter.opening, Month(quarter.period.opening)
    for name, value in opening.balances.items():
        month.given(name, value, opening.source)
    month.given("udi", quarter.udi.on(month.day), "Banco de México")
    reserves = opening.reserves or reserves_of(valuations[0])
    _totals(month, reserves)
    if opening.reserves is None:
        _question_opening(quarter, month, reserves, warnings)
        rmp, rrc = _scaled(reserves.rmp, month["rmp"].value), _scaled(reserves.rrc, month["rrc"].value)
        reserves = replace(reserves, rmp=rmp, rrc=rrc)
    return month, reserves


def default_to_zero(month: Month, names: Iterable[str]) -> None:
    for name in names:
        if name not in month:
            month.given(name, 0, NO_BALANCE)


def start_month(quarter: Quarter, before: Month, movement: Movement, reserves: Reserves) -> Month:
    """A month's column with its inputs, its valuation, its factors u and g, and its ropc."""
    now = Month(movement.mes)
    for name, value in asdict(movement).items():
        if isinstance(value, int | float):
            now.given(name, value, "movimientos")
    _totals(now, reserves)
    u = now.factor("u", now.given("udi", quarter.udi.on(now.day), "Banco de México") / before["udi"], "UDI")
    now.factor("g", u * monthly_interest(quarter) - 1, "Rendimiento mínimo acreditable")

    months = quarter.settings.figure("meses_ropc")
    now.summed(
        "ropc", unpaid(quarter, now.day), "suma de pagos_pendientes vencidos y no pagados", [months], months.source
    )
    return now


def unpaid(quarter: Quarter, day: date) -> float:
    pending, today = quarter.pending, np.datetime64(day)
    recent = pending.due > np.datetime64(month_end(day, -int(quarter.settings.number("meses_ropc"))))
    return total(pending.amount[(pending.due <= today) & (pending.paid > today) & recent])


def monthly_interest(quarter: Quarter) -> Figure:
    i = quarter.settings.figure("tasa_tecnica")
    return named("h", (1 + i) ** TWELFTH, i.source)


def share_rme(rme: float, rmp: Floats, eligible: Flags, departed: float, warnings: list[Message]) -> Floats:
    """`rme` among the policies on the 1997 tables, in proportion to their reserves. The `departed` lose theirs."""
    weights = np.where(eligible, rmp, 0.0)
    if rme and not weights.any() and not departed:
        warnings.append(Message("aseguradora.rme_entre_todas"))
        weights = rmp
    return _scaled(np.append(weights, departed), rme)[:-1]


def run_off_rme(
    before: Month, now: Month, shares: Floats, opening: Floats, closing: Floats, source: str | Message
) -> Floats:
    """Each share follows its policy's reserve, and grows by no more than the minimum yield."""
    ratio = np.divide(closing, opening, out=np.zeros_like(closing), where=opening > 0)
    shares = shares * np.minimum(ratio, 1 + now["g"].value)
    method = "suma por póliza de su rme anterior * min(rmp / rmp anterior, 1 + g); véase rme_poliza"
    now.summed("rme", total(shares), method, [before["rme"], now["g"]], source)
    now.pesos("rme_liberada", before["rme"] * (1 + now["g"]) - now["rme"], source)
    return shares


def repay_drawing(before: Month, now: Month, drawn: Number, suffix: str, source: str | Message) -> None:
    """The month's release first makes good what was drawn from the contingency reserve."""
    owed = before[f"contingencia_dispuesta{suffix}"] + drawn
    repaid = now.pesos(f"reposicion_contingencia{suffix}", lesser(now[f"liberacion{suffix}"], owed), source)
    now.pesos(f"contingencia_dispuesta{suffix}", owed - repaid, source)


def require_drawable(now: Month, column: str, left: Term) -> None:
    if now[column].value > 0 and left.value < -0.005:
        cause = Message("aseguradora.disposicion_excesiva", mes=f"{now.day:%Y-%m}", monto=-left.value)
        raise refusal(cause, file="movimientos", column=column, value=f"{now[column].value:.2f}")


def contribution(quarter: Quarter, day: date, institute: str | None, amount: Figure) -> Contribution:
    return Contribution(day, institute, amount, due_date(quarter, day))


def closing_figures(months: Sequence[Month], names: Iterable[str]) -> list[Figure]:
    """Every month's figures, and the last month's `names` again without their date."""
    last = months[-1]
    monthly = [figure for month in months for figure in month.figures.values()]
    return monthly + [pesos(name, last[name], last[name].source) for name in names if name in last]


def _question_opening(quarter: Quarter, month: Month, reserves: Reserves, warnings: list[Message]) -> None:
    """A given balance that is far from the census's own value would pass into the first month's releases."""
    for name, values in _by_name(reserves).items():
        stated, valued = month[name].value, total(values)
        if abs(stated - valued) > _PLAUSIBLE * valued:
            warnings.append(Message("aseguradora.saldo_lejos_del_padron", saldo=name, dado=stated, valuado=valued))
    whole = quarter.settings.number("tasa_contingencia") * (month["rmp"].value + month["rrc"].value)
    if (drawn := quarter.opening.balances.get("contingencia_dispuesta", 0)) > whole + 0.01:
        cause = Message("aseguradora.dispuesta_mayor_que_contingencia", monto=whole)
        raise refusal(cause, file="cierre.yaml", column="saldos_iniciales.contingencia_dispuesta", value=f"{drawn:.2f}")


def _by_name(reserves: Reserves) -> dict[str, Floats]:
    return {"rmp": reserves.rmp, "rmp_sobrevivencia": reserves.survivors, "rrc": reserves.rrc}


def _totals(month: Month, reserves: Reserves) -> None:
    for name, values in _by_name(reserves).items():
        if name not in month:
            month.given(name, total(values), f"suma de valuacion_mes.{name}; cada póliza con calce explain --poliza")


def _scaled(values: Floats, target: float) -> Floats:
    return values * (target / values.sum()) if values.any() else values
