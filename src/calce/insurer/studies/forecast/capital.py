"""A year's capital, worked out by the close's own rule set on the projected reserves and holdings."""

from dataclasses import replace

import numpy as np

from calce.core.mapper import Threads
from calce.core.periods import Period
from calce.core.trace import Figure, ancestry
from calce.insurer.closing.ledger import Figures
from calce.insurer.closing.quarter import Quarter
from calce.insurer.closing.rule_set import RuleSet
from calce.insurer.studies.forecast.column import Column
from calce.insurer.studies.forecast.liabilities import Position
from calce.insurer.studies.stress.scenario import Shock
from calce.insurer.studies.stress.shocks import shocked
from calce.insurer.valuation.policy_reserves import Valuation
from calce.rules.parameters import Settings
from calce.rules.udi import Udi


def years_later(quarter: Quarter, years: int, shock: Shock) -> Quarter:
    """The same quarter of a later year, under the same rules and at the same UDI."""
    period = Period(quarter.period.year + years, quarter.period.quarter)
    udi = Udi(np.array([period.end], dtype="datetime64[D]"), np.array([quarter.udi.on(quarter.period.end)]))
    rates = Shock(tasa_tecnica=shock.tasa_tecnica, tasa_reinversion=shock.tasa_reinversion)
    return replace(shocked(quarter, rates), period=period, udi=udi)


def with_inputs(quarter: Quarter, now: Column, names: list[str]) -> Quarter:
    """`quarter` with the year's own refunds, and its own values of the parameters `names`."""
    own = {name: replace(quarter.settings.by_name[name], value=now[name].value) for name in names}
    settings = Settings({**quarter.settings.by_name, **own}, quarter.settings.edition)
    return replace(quarter, settings=settings, refunds={quarter.period.end: now["devoluciones_anuales"].value})


def required(rules: RuleSet, quarter: Quarter, known: Figures, position: Position) -> dict[str, Figure]:
    """The mismatch, the capital and the cover, and all that they rest on."""
    figures = dict(known)
    mismatch = rules.mismatch(quarter, figures, position.run_off, rules.assets(quarter)).figures
    figures |= {figure.name: figure for figure in mismatch}
    capital = rules.capital(quarter, figures, _as_valuation(quarter, position), Threads(1))
    figures |= {figure.name: figure for figure in capital}
    cover = rules.cover(quarter, figures, position.cash.sum(keepdims=True)).figures if rules.cover else []
    return {figure.name: figure for figure in ancestry([*mismatch, *capital, *cover])}


def _as_valuation(quarter: Quarter, position: Position) -> Valuation:
    """With each block for a policy."""
    groups, (rmp, rrc) = [block.group for block in position.blocks], position.booked.T
    book, (capital_rmp, capital_rrc) = quarter.book.of(np.zeros(len(groups), np.int64)), position.on_capital.T
    policies = replace(
        book.policies,
        new_scheme=np.array([group.new_scheme for group in groups]),
        institute=np.array([group.institute for group in groups]),
    )
    if "exceso_capital" in quarter.settings and quarter.settings["exceso_capital"] != "total":
        netted = np.array([group.netted for group in groups]) * (rmp + rrc)
        capital_rmp = np.maximum(capital_rmp, rmp + rrc - capital_rrc) + netted
    none = np.zeros(len(groups))
    return Valuation(
        book=replace(book, policies=policies),
        day=quarter.period.end,
        in_force=rmp + rrc > 0,
        titular=rmp,
        survivors=none,
        additional=rrc,
        first_year=none,
        next_finiquito=none,
        run_off=position.run_off,
        on_capital=(capital_rmp, capital_rrc),
    )
