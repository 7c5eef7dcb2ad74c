"""Validated census tables as the arrays that the calculations take."""

from datetime import date

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from calce.core.arrays import Dates, Floats, Ints, in_blocks
from calce.core.mapper import together
from calce.core.names import fold
from calce.insurer.feed.columns import days, flags, floats, positions
from calce.insurer.valuation.book import (
    INSTITUTES,
    Benefits,
    Book,
    Branch,
    Kind,
    Members,
    Policies,
    Role,
    completed_months,
    month_number,
    owned,
)
from calce.rules.udi import Udi

_DEATH = ("muert", "fallec", "defunc", "deceso", "finad")


def build_book(
    policies: pa.Table, members: pa.Table, benefits: pa.Table, bases: list[str], udi: Udi, closing: date
) -> Book:
    """All three tables are sorted by policy."""
    issue = days(policies["fecha_emision"])

    def terms() -> Policies:
        # A policy issued after the close is never valued, and its UDI may not be known yet.
        priced = np.where(
            issue <= np.datetime64(closing), days(policies["fecha_cuantia"], issue), np.datetime64(closing)
        )
        return _policies(policies, bases, udi.at(priced))

    own, family = together(terms, lambda: _members(members, _owners(members["poliza"], policies["poliza"]), issue))
    return Book(own, family, _benefits(benefits, policies["poliza"], members["integrante"], family))


def build_families(policies: pa.Table, members: pa.Table) -> Book:
    """A book that tells what each family is paid, but cannot be valued: it has no bases, no UDI and no benefits."""
    family = _members(members, _owners(members["poliza"], policies["poliza"]), days(policies["fecha_emision"]))
    none = np.zeros(0, dtype=np.int64)
    additional = Benefits(none, none, np.zeros(0), none, np.zeros(0, dtype="datetime64[D]"))
    return Book(_policies(policies, [], np.full(len(policies), np.nan)), family, additional)


def _owners(listed: pa.ChunkedArray, ids: pa.ChunkedArray) -> Ints:
    """As `positions`. Where each policy has its run of rows, in order, no identifier need be looked up."""
    starts = np.append(True, flags(pc.not_equal(listed[1:], listed[:-1])))[: len(listed)]
    if not listed.filter(starts).equals(ids):
        return positions(listed, ids)
    owners: Ints = np.cumsum(starts)
    owners -= 1
    return owners


def _policies(policies: pa.Table, bases: list[str], udi: Floats) -> Policies:
    issue, rate = days(policies["fecha_emision"]), floats(policies["tasa_tecnica"])
    basis, offer = (positions(policies[name], bases) for name in ("base_biometrica", "base_oferta"))
    return Policies(
        branch=positions(policies["seguro"], Branch.__members__),
        issue_month=month_number(issue),
        basic=floats(policies["cuantia_basica"]),
        minimum=floats(policies["pmg"]),
        udi=udi,
        disability=floats(policies["porcentaje_incapacidad"]),
        increase=floats(policies["factor_incremento"]),
        single_orphans=flags(policies["orfandad_sencilla"]),
        rate=rate,
        additional_rate=rate,
        basis=basis,
        institute=positions(policies["instituto"], INSTITUTES),
        new_scheme=flags(pc.equal(policies["esquema"], "nuevo")),
        offer_basis=np.where(offer < 0, basis, offer),
        capital_basis=positions(policies["base_capital"], bases),
        prospected=days(policies["fecha_prospectacion"], issue),
    )


def _members(members: pa.Table, policy: Ints, issued: Dates) -> Members:
    issue, birth = issued[policy], days(members["fecha_nacimiento"])
    role, disabled = positions(members["parentesco"], Role.__members__), flags(members["invalido"])
    cause = members["causa_baja"]
    fatal = [text for text in cause.drop_null().unique().to_pylist() if any(stem in fold(text) for stem in _DEATH)]
    # A child also leaves by age or by leaving school, so a blank cause is a death only for the others.
    presumed = flags(cause.is_null()) & ((role != Role.hijo) | disabled)
    months, start = completed_months(birth, issue), days(members["fecha_alta"], issue)
    for day in (issue, birth):
        np.maximum(start.view(np.int64), day.view(np.int64), out=start.view(np.int64))
    return Members(
        policy=policy,
        role=role,
        woman=flags(pc.equal(members["sexo"], "M")),
        disabled=disabled,
        birth=birth,
        age_at_issue=months // 12,
        assistance=floats(members["ayuda_asistencial"]),
        start=start,
        end=days(members["fecha_baja"]),
        died=presumed | (positions(cause, fatal) >= 0),
        past_half=in_blocks(lambda some: some - some // 12 * 12 >= 6, months),
    )


def _benefits(
    benefits: pa.Table, policy_ids: pa.ChunkedArray, member_ids: pa.ChunkedArray, family: Members
) -> Benefits:
    policy, kind = positions(benefits["poliza"], policy_ids), positions(benefits["tipo"], Kind.__members__)
    titular, titulars = np.full(len(policy_ids), -1), np.flatnonzero(family.role == Role.titular)
    titular[family.policy[titulars]] = titulars

    # Each benefit that names its member, beside each member of its policy.
    naming = np.flatnonzero(flags(benefits["integrante"].is_valid()))
    rows, benefit, _ = owned(family.policy, policy[naming])
    same = flags(pc.equal(member_ids.take(rows), benefits["integrante"].take(naming[benefit])))
    named = np.full(len(policy), -1)
    named[naming[benefit[same]]] = rows[same]
    member = np.where(flags(benefits["integrante"].is_null()), titular[policy], named)
    heritable = (kind == Kind.incremento) & flags(benefits["heredable"])
    return Benefits(
        policy, kind, floats(benefits["monto"]), np.where(heritable, -1, member), days(benefits["fecha_fin"])
    )
