"""What every step of one run shares: the home, the request, the writer lock and the open workspaces."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from calce.assets import arrival
from calce.assets.cluster import Cluster
from calce.core.errors import Problem, refusal
from calce.core.mapper import Mapper, Threads
from calce.core.messages import Message
from calce.core.periods import Period
from calce.rules.edition import TODAY, Edition
from calce.store.home import Home
from calce.store.intent import Intent
from calce.store.lock import writing
from calce.store.manifest import ControlRecord
from calce.store.publish import Publication
from calce.store.workspace import Workspace

RESOURCE = "cierre"


@dataclass
class Session:
    """`failure`, `warnings`, `controls`, `publication` and its `unwritten` report carry the outcome to the launcher.

    `history` is where earlier closes are looked up when that is not `home`, as in a check that stores nothing.
    `published_feed` passes over the inbox. `feed_sha256` is the content that `feed` had when the run was asked for.
    `edition` is that of a stored version while `recomputing`, and `read_as_before` says that it is in format 1.
    A `fleeting` run takes every step itself, and leaves nothing for another.
    """

    home: Home
    feed: Path | None = None
    intent: Intent = field(default_factory=Intent)
    threads: int | None = None
    scheduler: str | None = None
    progress: Callable[[Message], None] = lambda _: None
    history: Home | None = None
    published_feed: bool = False
    feed_sha256: str | None = None
    edition: Edition = TODAY
    read_as_before: bool = False
    recomputing: bool = False
    fleeting: bool = False
    controls: list[ControlRecord] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    unwritten: list[Problem] = field(default_factory=list)
    failure: BaseException | None = None
    publication: Publication | None = None
    _workspaces: dict[tuple[str, Period], Workspace] = field(default_factory=dict)

    @property
    def mapper(self) -> Mapper:
        """Where chunks of work run."""
        return Cluster(self.scheduler) if self.scheduler else Threads(self.threads)

    def workspace(self, tipo: str, period: Period, identifiers: Collection[str] = ()) -> Workspace:
        if (tipo, period) not in self._workspaces:
            self._workspaces[tipo, period] = Workspace(
                self.home, tipo, period, self.threads, identifiers, self.fleeting
            )
        return self._workspaces[tipo, period]

    def has_entered(self, tipo: str, period: Period) -> bool:
        return (tipo, period) in self._workspaces

    def feed_for(self, tipo: str, period: Period) -> Path:
        """The feed that was named; else the period's folder in the inbox; else its last published feed."""
        if self.feed is not None:
            return self.feed
        waiting, latest = self.home.inbox / str(period), self.home.latest(tipo, str(period))
        # A feed left in the inbox must not undo the restatement that replaced it.
        if (
            waiting.is_dir()
            and not self.published_feed
            and arrival.closed_as(self.home, tipo, str(period), waiting) in (None, latest)
        ):
            return waiting
        if latest is None:
            raise refusal(Message("marcha.sin_entrega", periodo=period, ruta=waiting))
        return latest.inputs

    def require_feed_unchanged(self) -> None:
        if self.feed and self.feed_sha256 and self.feed_sha256 != arrival.content_hash(self.feed):
            raise refusal(Message("marcha.entrega_cambiada"), file=self.feed.name)

    @contextmanager
    def locked(self) -> Iterator["Session"]:
        """Be the home's only writer."""
        with writing(self.home, self.progress):
            try:
                yield self
            finally:
                for work in self._workspaces.values():
                    work.close()

    def discard(self) -> None:
        for work in self._workspaces.values():
            work.discard()
