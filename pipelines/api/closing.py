"""Checking and closing feeds. Dagster is imported only once all that can be refused at a glance has been."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from calce.audit.results import results
from calce.core.errors import Problem, refusal, worst_first
from calce.core.messages import Message
from calce.core.periods import Period
from calce.data_contracts import feed_tipo
from calce.intake.judge import start_judge
from calce.intake.settings import feeds_in
from calce.kinds import feed_header
from calce.pipelines import restatement
from calce.pipelines.api.arguments import Progress
from calce.pipelines.api.records.closes import Check, Close
from calce.pipelines.api.records.controls import controls
from calce.reports.writing import report_files
from calce.store.home import Home
from calce.store.intent import Intent, Planned, require_leave_ahead

if TYPE_CHECKING:
    from calce.assets.session import Session


def check(home: Home, folder: Path, progress: Progress) -> Check:
    feed, *others = feeds_in(folder)
    if others:
        raise refusal(Message("orden.varias_entregas", entrega=feed), file=str(feed.parent))
    header = feed_header(feed)
    progress(Message("orden.validando", periodo=header.period))
    start_judge()

    from calce.assets.session import Session
    from calce.pipelines import run

    found = run.check(Session(home, feed, progress=progress), header.stored_as, header.period)
    return Check(header.stored_as, str(header.period), True, worst_first(found.warnings), controls(found.controls))


def close_all(
    home: Home,
    folders: Sequence[Path],
    intent: Intent,
    progress: Progress,
    cascade: bool = False,
    threads: int | None = None,
    scheduler: str | None = None,
) -> Iterator[Close]:
    """The plan is made, or refused, at once. Each close runs when it is asked for."""
    planned = _plan(folders)
    require_leave_ahead(home, planned, intent, cascade)
    tipo = feed_tipo(planned[0].tipo)

    def closed(tipo: str, period: Period, feed: Path | None, why: Intent) -> Close:
        progress(Message("orden.cerrando", periodo=period))
        start_judge()

        from calce.assets.session import Session

        session = Session(home, feed, why, threads, scheduler, progress, published_feed=feed is None)
        return _close(session, tipo, period)

    def closes() -> Iterator[Close]:
        for each in planned[:-1]:
            yield closed(each.tipo, each.period, each.feed, intent)
        last = closed(planned[-1].tipo, planned[-1].period, planned[-1].feed, intent)
        while cascade and (later := restatement.first_stale(home, tipo)):
            yield last
            last = closed(later.tipo, later.period, None, replace(intent, reason=restatement.reason_for(home, later)))
            if not last.nueva:
                break
        if stale := [version.periodo for version in restatement.stale(home, tipo)]:
            warning = Problem(Message("orden.quedan_desactualizadas", periodos=stale))
            last = replace(last, avisos=worst_first([*last.avisos, warning]))
        yield last

    return closes()


def _plan(folders: Sequence[Path]) -> list[Planned]:
    headers = [(feed_header(feed), feed) for folder in folders for feed in feeds_in(folder)]
    planned = [Planned(header.stored_as, header.period, header.entidad, feed) for header, feed in headers]
    seen: dict[tuple[str, Period], Path] = {}
    for each in planned:
        first = seen.setdefault((each.tipo, each.period), each.feed)
        if first.resolve() != each.feed.resolve():
            raise refusal(Message("orden.periodo_repetido", primera=first, segunda=each.feed, periodo=each.period))
    return sorted(planned, key=lambda each: each.period.end)


def _close(session: "Session", tipo: str, period: Period) -> Close:
    from calce.pipelines import run

    outcome = run.close(session, tipo, period)
    version = outcome.version
    manifest, figures = version.manifest, results(version)
    return Close(
        version.tipo,
        version.periodo,
        version.number,
        resultados={figure.name: figure.value for figure in figures},
        avisos=worst_first([*manifest.warnings, *outcome.warnings]),
        nueva=outcome.new,
        informe=report_files(session.home, version).html,
        etiquetas={figure.name: figure.label for figure in figures},
        entidad=manifest.entidad,
        reglas=manifest.reglas,
        sintetico=manifest.synthetic,
        controles=controls(manifest.controls),
    )
