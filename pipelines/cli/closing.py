"""`calce check` and `calce close`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from calce.core.errors import refusal
from calce.pipelines.cli import shell
from calce.pipelines.cli.shell import HomeOption, JsonOption, SchedulerOption, ThreadsOption

if TYPE_CHECKING:
    from calce.store.home import Home
    from calce.store.intent import Intent
    from calce.store.publish import Publication

app = typer.Typer()


@app.command()
def check(
    feed: Annotated[Path, typer.Argument(help="A folder with cierre.yaml and its tables.")],
    home: HomeOption = None,
    as_json: JsonOption = False,
) -> None:
    """Validate a feed, and publish nothing."""
    from calce.intake.settings import feeds_in
    from calce.kinds import feed_header

    feed, *others = feeds_in(feed)
    if others:
        raise refusal("it holds several feeds", file=str(feed.parent), cure=f"Check one at a time, such as {feed}.")
    header = feed_header(feed)

    from calce.assets.session import Session
    from calce.pipelines import run
    from calce.store.home import Home

    with shell.progress() as progress:
        warnings = run.check(Session(Home.at(home), feed, progress=progress), header.tipo, header.period)
    shell.warn(warnings)
    if as_json:
        shell.emit(
            {"tipo": header.tipo, "periodo": str(header.period), "valido": True, "avisos": list(map(str, warnings))}
        )
    else:
        shell.say(f"The feed for {header.tipo} {header.period} is valid.", "green")


@app.command()
def close(
    feeds: Annotated[list[Path], typer.Argument(metavar="FEED...", help="Folders with cierre.yaml and its tables.")],
    reason: Annotated[str | None, typer.Option(help="Why. Needed to replace a published version.")] = None,
    restate: Annotated[bool, typer.Option("--restate", help="Allow replacing a signed version.")] = False,
    cascade: Annotated[
        bool, typer.Option("--cascade", help="Then close the stale later periods again, from their published feeds.")
    ] = False,
    home: HomeOption = None,
    threads: ThreadsOption = None,
    scheduler: SchedulerOption = None,
    as_json: JsonOption = False,
) -> None:
    """Close each feed, in period order, and publish it as a version."""
    from calce.store.home import Home
    from calce.store.intent import Intent

    close_feeds(feeds, Home.at(home), Intent(reason, restate), as_json, threads, scheduler, cascade)


def close_feeds(
    feeds: Sequence[Path],
    home: "Home",
    intent: "Intent",
    as_json: bool,
    threads: int | None = None,
    scheduler: str | None = None,
    cascade: bool = False,
) -> None:
    from calce.intake.settings import feeds_in
    from calce.kinds import feed_header

    folders = [feed for folder in feeds for feed in feeds_in(folder)]
    headers = sorted(((feed_header(feed), feed) for feed in folders), key=lambda pair: pair[0].period.end)
    seen: dict[tuple[str, str], Path] = {}
    for header, feed in headers:
        first = seen.setdefault((header.tipo, str(header.period)), feed)
        if first.resolve() != feed.resolve():
            raise refusal(f"{first} and {feed} are both feeds for {header.period}", cure="Give one of them.")

    from calce.store.intent import Planned, require_leave_ahead

    planned = [Planned(header.tipo, header.period, header.entidad, feed) for header, feed in headers]
    require_leave_ahead(home, planned, intent, cascade)

    from calce.assets.session import Session
    from calce.pipelines import restatement, run

    for header, feed in headers:
        with shell.progress() as progress:
            session = Session(home, feed, intent, threads, scheduler, progress)
            publication = run.close(session, header.tipo, header.period)
        show_publication(home, publication, as_json)
    while cascade and (later := restatement.first_stale(home, headers[0][0].tipo)):
        with shell.progress() as progress:
            why = replace(intent, reason=restatement.reason_for(home, later))
            session = Session(home, None, why, threads, scheduler, progress, published_feed=True)
            publication = run.close(session, later.tipo, later.period)
        show_publication(home, publication, as_json)
        if not publication.new:
            break
    stale = [version.periodo for version in home.current(headers[0][0].tipo) if home.is_stale(version)]
    if stale:
        shell.warn([f"stale until closed again: {', '.join(stale)}"])


def show_publication(home: "Home", publication: "Publication", as_json: bool) -> None:
    from calce.reports.writing import report_files

    version = publication.version
    manifest, results = version.manifest, version.results()
    shell.warn(manifest.warnings)
    report = f"Report: {report_files(home, version).html}"
    if as_json:
        shell.emit(
            {
                "tipo": version.tipo,
                "periodo": version.periodo,
                "version": version.number,
                "resultados": results,
            }
        )
        shell.note(report)
        return
    status = "published" if publication.new else "unchanged, so no new version"
    label = " (synthetic data)" if manifest.synthetic else ""
    title = f"{manifest.entidad}{label}: {version.periodo} version {version.number}, {manifest.reglas}, {status}"
    order = version.read("resultados").sort_values("orden")["concepto"]
    shell.show_table(["concepto", "valor"], [(name, f"{results[name]:,.2f}") for name in order], [1], title)
    shell.say(report + "\n")
