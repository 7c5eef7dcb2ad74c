"""What `verify` returns."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from calce.core.messages import Message
from calce.pipelines.api.records.base import Link, Record, VersionId, indented
from calce.pipelines.api.records.custody import Repair
from calce.pipelines.api.records.versions import Signature


@dataclass(frozen=True)
class Fault(Record):
    ruta: Path
    causa: str

    def __str__(self) -> str:
        return f"{self.ruta}: {self.causa}"


@dataclass(frozen=True)
class Verified(VersionId):
    """`recalculo` is None unless it was closed again. `firmas` is empty if it is damaged."""

    valido: bool
    fallas: list[Fault]
    recalculo: Literal["identical", "equal", "different"] | None
    diferencias: list[str]
    firmas: list[Signature] = field(default_factory=list)

    @property
    def title(self) -> Message:
        outcome = {
            None: Message("orden.intacta"),
            "identical": Message("orden.recalculo_identico"),
            "equal": Message("orden.recalculo_igual"),
            "different": Message("orden.recalculo_distinto"),
        }[self.recalculo]
        return Message("orden.veredicto", version=self.name, estado=Message("orden.danada") if self.fallas else outcome)


@dataclass(frozen=True)
class Register(Record):
    """`registro` is the hash of the register's last line. `exportacion` is the version, if the home is an export."""

    registro: str | None
    exportacion: Link | None
    valido: bool
    fallas: list[Fault]
    reparaciones: list[Repair] = field(default_factory=list)
    emisores_verificados: bool = False


@dataclass(frozen=True, repr=False)
class Verification:
    """True when all is intact. `fallas` has every fault, and one for each version that does not recompute."""

    versiones: list[Verified]
    registro: Register
    fallas: list[Fault]

    @property
    def valido(self) -> bool:
        return not self.fallas

    def __bool__(self) -> bool:
        return self.valido

    def __repr__(self) -> str:
        head = Message("orden.fallas", n=len(self.fallas)) if self.fallas else Message("orden.todo_intacto")
        repairs = [repair.aviso for repair in self.registro.reparaciones]
        return indented(head, [version.title for version in self.versiones], self.fallas, repairs)
