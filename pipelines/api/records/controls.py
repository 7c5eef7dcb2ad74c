"""The reasonableness controls of a close, or of a feed that was checked."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from calce.core.messages import Message
from calce.pipelines.api.records.base import Record
from calce.store.manifest import ControlRecord


@dataclass(frozen=True)
class Control(Record):
    """A row of the table `controles`, with its `detalle` in the current language."""

    codigo: str
    estado: str
    medida: float | None
    limite: float | None
    detalle: str
    motivo: str | None


def controls(stored: Iterable[ControlRecord]) -> list[Control]:
    return [Control(each.code, each.state, each.measure, each.limit, str(each.detail), each.reason) for each in stored]


def tally(found: Sequence[Control]) -> Message:
    count = Counter(control.estado for control in found)
    return Message(
        "controles.resumen",
        cumplen=count["cumple"],
        fallan=count["aviso"],
        aceptados=count["aceptado"],
        sin_datos=count["no_aplica"],
    )


def for_the_signer(stored: Sequence[ControlRecord]) -> list[Message]:
    """Those that failed, those that were accepted, and the limits that the feed set."""
    said = [Message("controles.fallido", codigo=c.code, detalle=c.detail) for c in stored if c.state == "aviso"]
    said += [
        Message("controles.aceptado", codigo=c.code, detalle=c.detail, motivo=c.reason) for c in stored if c.reason
    ]
    changed = [f"{name}: {limit}" for control in stored for name, limit in control.changed.items()]
    return said + [Message("controles.limites_propios", limites=changed)] * bool(changed)
