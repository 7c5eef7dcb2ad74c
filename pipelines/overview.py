"""Which of a home's periods are closed, refused or late, for the web UI."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta

import dagster as dg

from calce.assets.graph import CLOSE_TAG, Graph
from calce.audit.standing import standings
from calce.core.errors import CalceError
from calce.core.messages import Message
from calce.core.periods import Period
from calce.kinds import KINDS, feed_header
from calce.pipelines.failures import Failure, failure_of
from calce.pipelines.jobs import PARTITION_TAG
from calce.pipelines.schedules import late_after, late_period
from calce.store.home import Home

OVERVIEW = dg.AssetSpec(
    "periodos", description="Which periods are closed, refused or late. It is always up to date.", group_name="estado"
)
_RECENT_RUNS = 200
_MARKS = {
    Message("marcha.estado_cerrado"): "🟢",
    Message("marcha.estado_desactualizado"): "🟠",
    Message("marcha.estado_rechazado"): "🔴",
    Message("marcha.estado_fallido"): "🔴",
    Message("marcha.estado_atrasado"): "🟠",
    Message("marcha.estado_en_bandeja"): "⚪",
}
_CLOSED, _STALE, _REFUSED, _FAILED, _LATE, _WAITING = _MARKS


@dataclass(frozen=True)
class Row:
    """The first of `states` is the one that matters most."""

    states: list[Message]
    details: list[str]

    def __str__(self) -> str:
        return " · ".join([f"{_MARKS[self.states[0]]} {', '.join(map(str, self.states))}", *self.details])


def rows(home: Home, instance: dg.DagsterInstance, tipo: str, today: date, days: int) -> dict[Period, Row]:
    """A `tipo`'s periods, the latest first. One that is closed may also have had a correction refused."""
    found = {}
    for each in standings(home, home.current(tipo)):
        signed = [str(Message("marcha.estado_firmado"))] if each.signatures else []
        found[each.version.period] = Row([_STALE if each.stale else _CLOSED], [f"v{each.version.number}", *signed])
    ends = {period.end for period in found}
    for period, failure in _failures(instance, tipo).items():
        if period in found or period.end not in ends:
            row = found.setdefault(period, Row([], []))
            row.states.append(_REFUSED if failure.refused else _FAILED)
            row.details.append(failure.detail)
    waiting = {period for period in _in_inbox(home, tipo) if period.end not in ends}
    late = late_period(home, tipo, today, days) if KINDS[tipo].month_of is None else None
    while late is not None:
        known, row = late in found or late in waiting, found.setdefault(late, Row([], []))
        row.states.append(_LATE)
        row.details.insert(0, str(Message("marcha.estado_vencio", fecha=late.end + timedelta(days))))
        late = late_after(late, today, days) if known else None
    for period in waiting:
        row = found.setdefault(period, Row([], []))
        if not {_REFUSED, _FAILED} & set(row.states):
            row.states.append(_WAITING)
    return dict(sorted(found.items(), key=lambda item: item[0].end, reverse=True))


def _failures(instance: dg.DagsterInstance, tipo: str) -> dict[Period, Failure]:
    """Of each period whose last run failed."""
    runs = instance.get_runs(dg.RunsFilter(tags={CLOSE_TAG: tipo}), limit=_RECENT_RUNS)
    last = {run.tags[PARTITION_TAG]: run for run in reversed(runs) if PARTITION_TAG in run.tags}
    return {Period.parse(key): failure for key, run in last.items() if (failure := failure_of(instance, run))}


def _in_inbox(home: Home, tipo: str) -> Iterator[Period]:
    for folder in home.inbox.glob("[!.]*"):
        with suppress(CalceError):
            if (header := feed_header(folder)).stored_as == tipo:
                yield header.period


def unlogged(home: Home, instance: dg.DagsterInstance, graph: Graph) -> Iterator[dg.AssetMaterialization]:
    """The events of versions that this instance never saw, as in a restored home."""
    versions = home.current(graph.tipo)
    logged = instance.get_materialized_partitions(graph.key("publicacion")) if versions else set()
    for version in (version for version in versions if version.periodo not in logged):
        for key in graph.everything:
            yield dg.AssetMaterialization(key, partition=version.periodo, metadata={"version": version.number})


def fault_line(fault: CalceError) -> str:
    return str(Row([_FAILED], [str(fault)]))
