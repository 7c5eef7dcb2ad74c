"""When a close may replace a published version. What can be known before the work is refused before it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.core.periods import Period
from calce.data_contracts import feed_tipo
from calce.store.files import sha256
from calce.store.home import Home, Version
from calce.store.included import original
from calce.store.manifest import Basis, Place

NEED_REASON = ("almacen.falta_motivo", "almacen.version_firmada", "custodia.quiza_firmada")


@dataclass(frozen=True)
class Intent:
    """Why a close is run. Replacing a version needs a reason, and a signed one a restatement too."""

    reason: str | None = None
    restate: bool = False


@dataclass(frozen=True)
class Planned:
    """A close that is about to run."""

    tipo: str
    period: Period
    entidad: str
    feed: Path


def require_leave_ahead(home: Home, closes: Iterable[Planned], intent: Intent, cascade: bool = False) -> None:
    """Before the first of `closes`, in period order, is read. A `cascade` brings its own reason, but no restatement."""
    home.require_whole()
    renewed: set[tuple[str, str]] = set()
    tipos = set()
    for close in closes:
        tipos.add(feed_tipo(close.tipo))
        latest = home.latest(close.tipo, str(close.period))
        if latest is None:
            _allow_refilling(home, close.tipo, str(close.period), intent)
            renewed.add((close.tipo, str(close.period)))
        # Another company's feed is refused as that, once it is read.
        elif latest.manifest.entidad == close.entidad and (
            changes := _changes(_feed_differs(latest, close.feed), _prior_moves(home, latest, renewed))
        ):
            allow_replacing(home, latest.place, intent, changes)
            renewed.add((latest.tipo, latest.periodo))
    for version in sorted(home.current(), key=lambda version: version.period.end) if cascade else ():
        if feed_tipo(version.tipo) in tipos and _prior_moves(home, version, renewed):
            _require_restate(home, version.place, intent)
            renewed.add((version.tipo, version.periodo))


def require_leave(home: Home, basis: Basis, intent: Intent) -> bool:
    """Once the feed is read. True if it, or the close before it, is not that of the latest version."""
    latest = home.latest(basis.tipo, basis.periodo)
    if latest is None:
        _allow_refilling(home, basis.tipo, basis.periodo, intent)
        return True
    if changes := _changes(latest.manifest.feed != basis.feed, latest.manifest.prior != basis.prior):
        allow_replacing(home, latest.place, intent, changes)
    return bool(changes)


def allow_replacing(home: Home, place: Place, intent: Intent, changes: Sequence[Message]) -> None:
    _require_restate(home, place, intent)
    if not (intent.reason or "").strip():
        latest = home.version(place)
        raise refusal(Message("almacen.falta_motivo", version=latest, cambios=changes, siguiente=latest.number + 1))


def _allow_refilling(home: Home, tipo: str, periodo: str, intent: Intent) -> None:
    """A period whose last version is lost was published all the same."""
    if number := home.record.last_number(tipo, periodo):
        allow_replacing(home, (tipo, periodo, number), intent, [Message("custodia.cambio_perdida")])


def _require_restate(home: Home, place: Place, intent: Intent) -> None:
    record, version = home.record, home.version(place)
    if record.may_be_signed(place) and not intent.restate:
        if record.is_signed(place):
            raise refusal(Message("almacen.version_firmada", version=version))
        raise refusal(Message("custodia.quiza_firmada", version=version))


def _changes(feed: bool, prior: bool) -> list[Message]:
    return [Message("almacen.cambio_entrega")] * feed + [Message("almacen.cambio_anterior")] * prior


def _feed_differs(latest: Version, feed: Path) -> bool:
    """By the files that `latest` read. A file that was added may be one that no close reads."""
    try:
        return any(sha256(original(feed, name)) != record.sha256 for name, record in latest.manifest.inputs.items())
    except FileNotFoundError:
        return True
    except OSError:  # reading the feed will say why
        return False


def _prior_moves(home: Home, version: Version, renewed: set[tuple[str, str]]) -> bool:
    """Whether `version` would open from another close, once those in `renewed` have new versions."""
    found = home.ending_before(version.tipo, version.period)
    coming = [
        periodo
        for tipo, periodo in renewed
        if tipo == feed_tipo(version.tipo) and Period.parse(periodo).end == version.period.opening
    ]
    # A year sorts before its Q4, and beats it.
    if coming and (found is None or min(coming) <= found.periodo):
        return True
    return (found and found.link) != version.manifest.prior
