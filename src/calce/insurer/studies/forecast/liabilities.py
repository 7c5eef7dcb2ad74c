"""The book in force and each year's sales: their premiums, payments, interest and reserves, a year at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields

import numpy as np

from calce.actuarial.annuities import present_value, yearly_values
from calce.core.arrays import Floats
from calce.core.mapper import Mapper
from calce.core.periods import month_end
from calce.insurer.holdings.mismatch import padded
from calce.insurer.studies.forecast.groups import Group
from calce.insurer.studies.forecast.mortality import loadings_at
from calce.insurer.studies.forecast.plan import Scenario
from calce.insurer.studies.forecast.run_offs import Measure, Question, RunOffs
from calce.insurer.valuation.book import INSTITUTES
from calce.insurer.valuation.policy_reserves import RunOff

_YEARS = 200


@dataclass(frozen=True, eq=False)
class Block:
    """`weight` times a group, from the end of year `entry`. It was sold in year `sold`, or before the close if 0.

    Sales run through their year. Reserves are interpolated between anniversaries, so at its end they are the same
    as if one part had been sold on its first day and the rest on its last.
    """

    group: Group
    weight: float = 1.0
    entry: int = 0
    sold: int = 0
    delay: int = 0


def _by_kind_and_institute() -> Floats:
    return np.zeros((2, len(INSTITUTES)))


@dataclass(eq=False)
class Business:
    """One year, unrounded, by (basic or additional benefits, institute).

    `interest` is the minimum yield. `closing` is on the basis that the year opened with, and `rebased` on its last.
    `invested` is the premium times the part of the year that it is held for.
    `survivors_paid` and `survivors_gain` are the survivors' leg: its payments, and its technical result.
    """

    opening: Floats = field(default_factory=_by_kind_and_institute)
    premium: Floats = field(default_factory=_by_kind_and_institute)
    interest: Floats = field(default_factory=_by_kind_and_institute)
    paid: Floats = field(default_factory=_by_kind_and_institute)
    closing: Floats = field(default_factory=_by_kind_and_institute)
    rebased: Floats = field(default_factory=_by_kind_and_institute)
    invested: float = 0.0
    survivors_paid: float = 0.0
    survivors_gain: float = 0.0
    kept: list[tuple[Group, float, float]] = field(default_factory=list)
    """Each group of the close, with its opening and its closing rmp."""

    @property
    def result(self) -> Floats:
        return self.opening + self.premium + self.interest - self.paid - self.closing


@dataclass(frozen=True, eq=False)
class Position:
    """At the end of a year. `booked` and `on_capital` have rmp and rrc by block, and `cash` the next year's."""

    blocks: Sequence[Block]
    booked: Floats
    on_capital: Floats
    run_off: RunOff
    cash: Floats


class Liabilities:
    """Those of one scenario. `mixes` has the groups that are sold, by offered rate."""

    def __init__(
        self,
        run_offs: RunOffs,
        in_force: Sequence[Group],
        mixes: Mapping[float | None, Sequence[Group]],
        scenario: Scenario,
        mapper: Mapper,
    ) -> None:
        self.run_offs, self.scenario, self.mapper = run_offs, scenario, mapper
        self.blocks = [Block(group) for group in in_force]
        for number, year in enumerate(scenario.years, 1):
            if year.premium:
                self.blocks += self._sales(number, mixes[year.offered])

    def business(self, year: int) -> Business:
        found = Business()
        for block in self._until(year):
            k, weight, place = year - block.entry, block.weight, (slice(None), block.group.institute)
            closing = self._run_off(block, "reserve", year, year - 1)
            found.closing[place] += weight * _reserves(closing, k)
            found.rebased[place] += weight * _reserves(self._run_off(block, "reserve", year, year), k)
            if block.sold == year:
                premium = weight * self._premium(block.group, block.delay)
                found.premium[place] += premium
                found.invested += k * float(premium.sum())
            if k == 0:
                continue
            opening, paid = self._run_off(block, "reserve", year - 1, year - 1), self._cash(block, k - 1)
            if block.sold < year:
                found.opening[place] += weight * _reserves(opening, k - 1)
            # V_(k+1) - V_k + S_k, and what the year's payments earn from its start until they are made.
            on_reserve = _reserves(opening, k) - _reserves(opening, k - 1) + _flows(opening, k - 1)
            found.interest[place] += weight * (on_reserve + paid - _flows(closing, k - 1))
            found.paid[place] += weight * paid
            if not block.sold:
                found.kept.append((block.group, _reserves(opening, k - 1)[0], _reserves(closing, k)[0]))
            if self.run_offs.legs:
                expected, actual = (self._survivors(block, each, k) for each in (opening, closing))
                found.survivors_paid += weight * actual[0]
                found.survivors_gain += weight * (sum(expected) - sum(actual))
        return found

    def position(self, year: int) -> Position:
        blocks = self._until(year)
        booked, on_capital = np.zeros((2, len(blocks), 2))
        summed, cash = np.zeros((len(fields(RunOff)) - 1, _YEARS)), np.zeros(2)
        for index, block in enumerate(blocks):
            k, own = year - block.entry, self._run_off(block, "reserve", year, year)
            columns = own.flow, own.reserve, own.additional_flow, own.additional_reserve, own.interest
            summed += block.weight * np.stack([padded(column[k:], _YEARS) for column in columns])
            capital = self._run_off(block, "capital", year, year) if block.group.capital else own
            booked[index], on_capital[index] = (block.weight * _reserves(each, k) for each in (own, capital))
            cash += block.weight * self._cash(block, k)
        flow, reserve, additional_flow, additional_reserve, interest = summed
        run_off = RunOff(flow, reserve, additional_flow, additional_reserve, interest, np.zeros((3, 0)))
        return Position(blocks, booked, on_capital, run_off, cash)

    def _sales(self, year: int, mix: Sequence[Group]) -> list[Block]:
        quarter = self.run_offs.quarter
        delay = month_end(quarter.period.end, 12 * year - 6).year - quarter.period.year
        scale = self.scenario.year(year).premium / sum(self._premium(group, delay)[0] for group in mix)
        # At its end, a year's even sales have had 0 to 11 month-ends since that of their issue.
        early = (5.5 + quarter.assumptions.anniversary_month) / 12
        parts = ((year - 1, early), (year, 1 - early))
        return [Block(group, scale * part, entry, year, delay) for entry, part in parts for group in mix]

    def _until(self, year: int) -> list[Block]:
        return [block for block in self.blocks if block.sold <= year]

    def _run_off(self, block: Block, measure: Measure, lived: int, basis_year: int) -> RunOff:
        question = Question(
            measure,
            loadings_at(self.scenario, lived, basis_year, block.entry),
            0.0 if measure == "cash" else self.scenario.shock(basis_year).tasa_tecnica,
            block.delay,
            lived - block.entry if measure == "capital" else 0,
        )
        return self.run_offs.of(block.group, block.sold > 0, question, self.mapper)

    def _cash(self, block: Block, k: int) -> Floats:
        last = len(self.scenario.years)
        return _flows(self._run_off(block, "cash", last, last), k)

    def _premium(self, group: Group, delay: int) -> Floats:
        return _reserves(self.run_offs.of(group, True, Question("premium", delay=delay), self.mapper), 0)

    def _survivors(self, block: Block, run_off: RunOff, k: int) -> tuple[float, float]:
        """What the survivors' leg pays in the year before `k`, and its reserve then, at the group's mean rate."""
        timing, rate = self.run_offs.quarter.assumptions.timing, float(block.group.book.policies.rate.mean())
        _, pensions, finiquitos = (padded(leg, _YEARS) for leg in run_off.expected)
        paid, values = (yearly_values(pensions, each, timing) + finiquitos for each in (0.0, rate))
        return float(paid[k - 1]), float(present_value(values[k:], rate))


def _reserves(run_off: RunOff, k: int) -> Floats:
    return np.array([run_off.reserve[k : k + 1].sum(), run_off.additional_reserve[k : k + 1].sum()])


def _flows(run_off: RunOff, k: int) -> Floats:
    return np.array([run_off.flow[k : k + 1].sum(), run_off.additional_flow[k : k + 1].sum()])
