"""What the inbox sensor decides at each look: the one run to ask for, and what the other folders wait for."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from pydantic import BaseModel

from calce.assets import arrival
from calce.core.errors import CalceError, InputRefused, system_cause
from calce.core.messages import Message
from calce.core.periods import Period
from calce.data_contracts import feed_tipo
from calce.intake.settings import FeedSettings
from calce.kinds import KINDS, closes, feed_header, with_months
from calce.pipelines import restatement
from calce.pipelines.settings import Operation
from calce.store.files import digest
from calce.store.home import Home
from calce.store.spelling import is_passed_over

# Why the run of a key failed, if it did.
Failed = Callable[[str], object]


class Seen(BaseModel):
    """A folder's outline, since when it has had it, and the opening close on which it was last dealt with.

    `asked` is the key of its run, until that is known to have closed it. `note` says why it needed none.
    """

    outline: str
    since: float
    handled: str | None = None
    reported: bool = False
    asked: str | None = None
    note: str | None = None


class Memory(BaseModel):
    """The sensor's cursor."""

    folders: dict[str, Seen] = {}
    reclosed: dict[str, str] = {}
    alarms: list[str] = []


@dataclass(frozen=True)
class Close:
    """A close to run once for `key`. With no `feed`, it is of the period's published feed."""

    key: str
    tipo: str
    periodo: str
    reason: str | None
    feed: Path | None = None
    feed_sha256: str | None = None


@dataclass(frozen=True)
class Stuck:
    """A folder that has stood still for long, and cannot be closed."""

    key: str
    cause: str


@dataclass
class Look:
    """`faults` are of the home and not of a feed, such as a damaged version."""

    closes: list[Close] = field(default_factory=list)
    stuck: list[Stuck] = field(default_factory=list)
    waiting: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    @contextmanager
    def guarded(self) -> Iterator[None]:
        """Keep a fault for the alarm, and go on: a tick that fails would stop every folder, and tell no one."""
        try:
            yield
        except Exception as fault:
            self.faults.append(str(fault) if isinstance(fault, CalceError) else f"{type(fault).__name__}: {fault}")


@dataclass(frozen=True)
class _Arrival:
    """A folder whose cierre.yaml cannot be read has a `fault` instead of a header, and only its name for a period."""

    folder: Path
    name: str
    seen: Seen
    period: Period | None
    header: FeedSettings | None = None
    fault: str | None = None


def look(
    home: Home,
    settings: Operation,
    memory: Memory,
    now: float,
    busy: Callable[[str], bool],
    failed: Failed = lambda _: None,
) -> Look:
    """At most one close a `tipo`, and none while it is `busy`: each must open from the one before. Updates `memory`."""
    found, arrivals = Look(), _arrivals(home, memory, now)
    free = {tipo for tipo in closes() if not any(map(busy, with_months(tipo)))}
    found.waiting += [str(Message("marcha.cierre_en_curso", tipo=tipo)) for tipo in closes() if tipo not in free]
    for each in arrivals:
        if each.header is not None and each.header.tipo not in free:
            continue
        with found.guarded():
            try:
                verdict = _judge(home, settings, each, arrivals, now)
            except OSError as fault:
                verdict = str(Message("marcha.archivo_ilegible", causa=system_cause(fault)))
            if isinstance(verdict, Close):
                found.closes.append(verdict)
                free.remove(feed_tipo(verdict.tipo))
            elif verdict is not None:
                found.waiting.append(f"{each.name}: {verdict}")
                stood = now - each.seen.since > settings.espera_segundos + settings.espera_incompleto_segundos
                if stood and not each.seen.reported:
                    each.seen.reported = True
                    found.stuck.append(Stuck(digest(each.name, str(each.seen.since)), found.waiting[-1]))
            elif note := _aftermath(home, each, failed):
                found.waiting.append(f"{each.name}: {note}")
    for tipo in sorted(free) if settings.recerrar_posteriores else ():
        with found.guarded():
            _reclose(home, tipo, memory, failed, found)
    return found


def _reclose(home: Home, tipo: str, memory: Memory, failed: Failed, found: Look) -> None:
    stale = restatement.first_stale(home, tipo)
    if stale is None or (prior := home.ending_before(tipo, stale.period)) is None:
        return
    key = digest(stale.sha256, prior.sha256)
    if memory.reclosed.get(tipo) != key:
        found.closes.append(Close(key, stale.tipo, stale.periodo, restatement.reason_for(home, stale)))
        memory.reclosed[tipo] = key
    elif failure := failed(key):
        found.waiting.append(f"{stale}: {failure}")


def _aftermath(home: Home, each: _Arrival, failed: Failed) -> str | None:
    """What there is to say of a folder that was dealt with. A run that failed may have been executed again."""
    seen, header = each.seen, each.header
    if header is None or seen.asked is None:
        return seen.note
    if (failure := failed(seen.asked)) and not arrival.closed_as(home, header.stored_as, header.periodo, each.folder):
        return str(failure)
    seen.asked = None
    return None


def _arrivals(home: Home, memory: Memory, now: float) -> list[_Arrival]:
    paths = sorted(home.inbox.iterdir(), key=lambda path: path.name) if home.inbox.exists() else []
    folders, arrivals = {}, []
    for path in (path for path in paths if not is_passed_over(path.name) and path.name != "__MACOSX"):
        name, outline = path.name.encode(errors="backslashreplace").decode(), ""
        with suppress(OSError):  # a file went between the listing and the look at it, or cannot be looked at
            outline = arrival.outline(path) if path.is_dir() else str(path.stat().st_mtime_ns)
        seen = memory.folders.get(name)
        if seen is None or seen.outline != outline:
            seen = Seen(outline=outline, since=now)
        folders[name] = seen
        if not path.is_dir():
            arrivals.append(_Arrival(path, name, seen, None, fault=str(Message("marcha.archivo_suelto"))))
            continue
        try:
            header = feed_header(path)
            arrivals.append(_Arrival(path, name, seen, header.period, header))
        except InputRefused as fault:
            period = None
            with suppress(ValueError):
                period = Period.parse(name)
            arrivals.append(_Arrival(path, name, seen, period, fault=str(fault)))
    memory.folders = folders
    return sorted(arrivals, key=lambda each: (each.period.end.toordinal() if each.period else 0, each.seen.since))


def _judge(
    home: Home, settings: Operation, each: _Arrival, others: Sequence[_Arrival], now: float
) -> Close | str | None:
    """The close to run, or what the folder waits for, or None when it has been dealt with."""
    folder, header, still = each.folder, each.header, now - each.seen.since
    if header is None:
        return each.fault
    prior = home.ending_before(header.tipo, header.period)
    opening = prior.sha256 if prior else ""
    if each.seen.handled == opening:
        return None
    if still < settings.espera_segundos:
        return str(Message("marcha.aun_cambia", segundos=settings.espera_segundos))
    if version := arrival.closed_as(home, header.stored_as, header.periodo, folder):
        each.seen.handled, latest = opening, home.latest(header.stored_as, header.periodo)
        if version != latest:
            each.seen.note = str(Message("marcha.entrega_reemplazada", version=version))
        return None
    if cause := arrival.unfinished(folder, settings.exigir_sumas):
        return str(cause)
    if prior is None and _follows_another(home, header, others):
        return str(Message("marcha.anterior_sin_cerrar", periodo=header.period.previous))
    if still < settings.espera_incompleto_segundos and not (folder / arrival.CHECKSUMS).exists():
        graph = KINDS[header.tipo].graph()
        expected = arrival.expected_tables(header.period, prior, graph.required, graph.yearly)
        try:
            for doubt in arrival.doubts(folder, header, expected):
                return str(doubt)
        except InputRefused as fault:
            return str(fault)
    content, reason = arrival.content_hash(folder), arrival.reason_in(folder)
    # Dagster runs a key once, and a feed that is sent again after a failure must run again.
    key = digest(content, opening, str(each.seen.since))
    each.seen.handled, each.seen.asked = opening, key
    return Close(key, header.stored_as, header.periodo, reason, folder, content)


def _follows_another(home: Home, header: FeedSettings, others: Sequence[_Arrival]) -> bool:
    """Whether an earlier period is published or on its way, so that this one must not pass for a first close."""
    earlier = [version.period for version in home.current(header.tipo)]
    earlier += [each.period for each in others if each.period and (each.header or header).tipo == header.tipo]
    return any(period.end <= header.period.opening for period in earlier)
