"""What several steps of a run share. A step launched by itself works these out again, to the same figures."""

from calce.assets.session import Session
from calce.core.arrays import Floats
from calce.core.messages import Message
from calce.insurer.closing.caveats import Caveats
from calce.insurer.closing.in_memory import value_months
from calce.insurer.closing.rule_set import Mismatch, RuleSet
from calce.insurer.feed.quarter import Census, build_census
from calce.insurer.feed.year_so_far import year_so_far
from calce.insurer.holdings import matching
from calce.insurer.holdings.portfolio import Projection
from calce.insurer.rule_sets import rule_set
from calce.insurer.valuation.kernel.jit import announcing
from calce.insurer.valuation.policy_reserves import Valuation
from calce.store.workspace import Workspace


def rules(work: Workspace) -> RuleSet:
    return rule_set(work.basis.reglas)


def census(work: Workspace) -> Census:
    return work.remember("census", lambda: build_census(work.arrow, work.basis, work.edition, work.prior))


def valuations(work: Workspace, session: Session) -> list[Valuation]:
    with announcing(lambda: session.progress(Message("marcha.compilando"))):
        return work.remember("valuations", lambda: value_months(rules(work), census(work).quarter, session.mapper))


def assets(work: Workspace) -> Projection:
    return work.remember("assets", lambda: rules(work).assets(census(work).quarter))


def expected_cash(work: Workspace, session: Session) -> Floats:
    quarter, closing = census(work).quarter, valuations(work, session)[-1]
    udi = quarter.udi.on(closing.day)
    return work.remember("cash", lambda: matching.expected_cash(closing, quarter.assumptions, udi, session.mapper))


def mismatch(work: Workspace, session: Session) -> Mismatch:
    quarter, run_off = census(work).quarter, valuations(work, session)[-1].run_off
    return rules(work).mismatch(quarter, work.figures(), run_off, assets(work))


def caveats(work: Workspace) -> Caveats:
    return Caveats.of(rules(work), year_so_far(work.home, work.basis, work.figures()))
