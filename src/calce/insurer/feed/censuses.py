"""The censuses of a chain of closes as one, in which the latest word on each policy and member holds."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from calce.core.arrays import Flags
from calce.core.mapper import LOCAL
from calce.data_contracts import contract
from calce.insurer.feed.biometric_bases import bases_from
from calce.insurer.feed.census import build_book
from calce.insurer.feed.columns import days, flags, floats, positions
from calce.insurer.feed.published import published_tables
from calce.insurer.feed.quarter import bare_quarter, stored_assumptions, stored_settings, stored_udi
from calce.insurer.rule_sets import rule_set
from calce.insurer.studies.experience.exposure import Lives
from calce.store.home import Version

_MEMBER = ("poliza", "integrante", "parentesco")
_PERSON = ("poliza", "fecha_nacimiento", "sexo")
_AMOUNTS = ("cuantia_basica", "pmg", "fecha_cuantia")
_BASIS = "base_biometrica"


@dataclass(frozen=True, eq=False)
class History:
    """`members` has the rows of `lives`. `latecomers` are the policies that a close left out a quarter after issue."""

    lives: Lives
    members: pa.Table
    latecomers: list[str]


def history(closes: Sequence[Version]) -> History:
    """`closes` are in order, and the last gives the rules and the tables."""
    last, tables = closes[-1], published_tables(closes[-1])
    assumptions, udi = stored_assumptions(tables, last.manifest, last.edition), stored_udi(tables, last.edition)
    policies, members = _listed(last, "polizas"), _listed(last, "integrantes")
    members = members.append_column("visto", pa.nulls(len(members), pa.date32()))
    keys, reported = _keys(members, _MEMBER), np.full(len(members), len(closes) - 1)
    later, latecomers = policies, list[str]()
    for place, close in reversed(list(enumerate(closes[:-1]))):
        earlier, people = _listed(close, "polizas"), _listed(close, "integrantes")
        late = days(later["fecha_emision"]) <= np.datetime64(close.period.opening)
        latecomers += later["poliza"].filter(late & (positions(later["poliza"], earlier["poliza"]) < 0)).to_pylist()
        policies, later = _with_departed(policies, earlier), earlier

        own, left = _keys(people, _MEMBER), flags(people["fecha_baja"].is_valid())
        found = positions(own, keys)
        reported[found[left & (found >= 0)]] = place
        if (found < 0).any():
            gone = people.filter(found < 0)
            gone = gone.filter(~_renumbered(gone, members))
            seen = pc.if_else(gone["fecha_baja"].is_null(), close.period.end, None)
            members = pa.concat_tables([members, gone.append_column("visto", seen)])
            keys = pa.chunked_array([*keys.chunks, *_keys(gone, _MEMBER).chunks])
            reported = np.append(reported, np.full(len(gone), place))

        extension = published_tables(close)("udi")
        udi = udi.extended(days(extension["fecha"]), floats(extension["udi"]))
        if dropped := set(policies[_BASIS].unique().to_pylist()) - set(assumptions.names):
            old = (basis for basis in bases_from(close.read("tablas_biometricas")) if basis.name in dropped)
            assumptions = replace(assumptions, bases=(*assumptions.bases, *old))

    order = pc.sort_indices(members, [(name, "ascending") for name in _MEMBER])
    policies, members, day = policies.sort_by("poliza"), members.take(order), last.period.end
    book = build_book(policies, members, tables("beneficios_adicionales")[:0], assumptions.names, udi, day)
    # The greater of two reserves can change when a member dies, so the basis of the offer is left out of it.
    book = replace(book, policies=replace(book.policies, offer_basis=book.policies.basis))
    quarter = bare_quarter(last.period, stored_settings(last.manifest, last.edition), assumptions, udi, book)
    lives = Lives(
        book=rule_set(last.manifest.reglas).terms(quarter, day, LOCAL).book,
        issued=days(policies["fecha_emision"]),
        assumptions=assumptions,
        udi=udi.on(day),
        closes=[closes[0].period.opening, *(close.period.end for close in closes)],
        reported=reported[order.to_numpy()],
        last_seen=days(members["visto"]),
    )
    return History(lives, members, sorted(set(latecomers)))


def _listed(close: Version, name: str) -> pa.Table:
    return published_tables(close)(name).select(
        [column.name for column in contract(close.tipo, name).columns if not column.private]
    )


def _keys(rows: pa.Table, names: Sequence[str]) -> pa.ChunkedArray:
    return pc.binary_join_element_wise(*(rows[name].cast(pa.string()) for name in names), "\x1f", null_handling="skip")


def _renumbered(gone: pa.Table, members: pa.Table) -> Flags:
    """Who is still listed, under another identifier or role. One with another exit is taken for a twin."""
    same = members.filter(pc.is_in(members["poliza"], gone["poliza"].unique()))
    listed, with_exit = (
        positions(_keys(gone, names), _keys(same, names)) >= 0 for names in (_PERSON, (*_PERSON, "fecha_baja"))
    )
    return np.where(flags(gone["fecha_baja"].is_null()), listed, with_exit)


def _with_departed(policies: pa.Table, earlier: pa.Table) -> pa.Table:
    """Policies that have ended must not stand apart from those that live on, or their deaths would too.

    So one whose amounts were since cleared keeps those that it had, and one that has left the census moves to the basis
    that most of its own basis's have moved to.
    """
    if (cleared := floats(policies["cuantia_basica"]) == 0).any():
        place = positions(policies["poliza"], earlier["poliza"])
        for name in _AMOUNTS:
            restored = pc.if_else(cleared & (place >= 0), earlier[name].take(place.clip(min=0)), policies[name])
            policies = policies.set_column(policies.column_names.index(name), name, restored)
    now = positions(earlier["poliza"], policies["poliza"])
    if (now >= 0).all():
        return policies
    moves = pa.table({"from": earlier[_BASIS].filter(now >= 0), "to": policies[_BASIS].take(now[now >= 0])})
    counted = moves.group_by(["from", "to"]).aggregate([([], "count_all")]).to_pylist()
    usual = {row["from"]: row["to"] for row in sorted(counted, key=lambda row: (row["count_all"], row["to"]))}
    gone = earlier.filter(now < 0)
    moved = pa.array([usual.get(name, name) for name in gone[_BASIS].to_pylist()], gone[_BASIS].type)
    return pa.concat_tables([policies, gone.set_column(gone.column_names.index(_BASIS), _BASIS, moved)])
