"""`pension_mensual` against `cuantia_basica`: the cuantía is solved where it is blank, and checked where it is not."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from calce.core.arrays import Flags
from calce.insurer.feed.census import build_families
from calce.insurer.feed.columns import flags, floats
from calce.insurer.valuation.assumptions import Assumptions
from calce.insurer.valuation.book import NEVER, Book
from calce.insurer.valuation.pension import entitled, has_ended, largest_basic, pension_to, right_ends
from calce.intake.feed import Intake
from calce.rules.parameters import Settings

PENSIONS = ("polizas", "pension_mensual")


def settle_pensions(intake: Intake, settings: Settings, days: Sequence[date]) -> None:
    """Fill the blank cuantías, and give the rules `_pensiones`. `days` are those that are valued, the close last."""
    most = None if intake.gives(*PENSIONS) else 0
    policies, members = (intake.rows(f"aseguradora/pensions/{name}", most) for name in ("policies", "members"))
    members = members.filter(pc.is_in(members["poliza"], policies["poliza"].combine_chunks()))
    intake.expose_table("_pensiones", _worked_out(policies, members, Assumptions.of(settings, ()), days))
    if pc.any(policies["despejada"]).as_py():
        intake.run("aseguradora/pensions/solved")


def _worked_out(policies: pa.Table, members: pa.Table, assumptions: Assumptions, days: Sequence[date]) -> pa.Table:
    """`calculada` is the pension of `cuantia`. A policy is `vigente` if paid at the close, `valuada` if on any day."""
    book, blank = build_families(policies, members), flags(policies["despejada"])
    paid = [
        book.has_any(entitled(book, assumptions, np.datetime64(day))) & ~has_ended(book, assumptions, day)
        for day in days
    ]
    basic = pension = book.policies.basic
    if len(book):
        family = _family(book, assumptions, days[-1])
        basic = np.where(blank, largest_basic(book, assumptions, family, floats(policies["pension_mensual"])), basic)
        pension = pension_to(replace(book, policies=replace(book.policies, basic=basic)), assumptions, family)
    columns = {"cuantia": basic, "calculada": pension, "vigente": paid[-1], "valuada": np.any(paid, axis=0)}
    return pa.table({"poliza": policies["poliza"], "despejada": blank, **columns})


def _family(book: Book, assumptions: Assumptions, day: date) -> Flags:
    """Those who have a right on `day`. Where nobody has, those who had it last, or else those who will first."""
    members, today = book.members, np.datetime64(day)
    ends = right_ends(book, assumptions)
    ever = members.start < ends
    last, first = np.full(len(book), np.datetime64("0001-01-01")), np.full(len(book), NEVER)
    begun = ever & (members.start <= today)
    np.maximum.at(last, members.policy[begun], np.minimum(ends[begun] - 1, today))
    np.minimum.at(first, members.policy[ever], members.start[ever])
    return entitled(book, assumptions, np.where(book.has_any(begun), last, first)[members.policy])
