"""How the audit commands are told of a version, and how they write a number and draw a tree."""

from typing import Annotated

import typer

from calce.core.messages import Message
from calce.kinds import KINDS
from calce.pipelines.api.records.versions import Signature
from calce.pipelines.cli.shell import helped

PeriodArgument = Annotated[str, typer.Argument(metavar="PERIODO", help=helped(Message("ayuda.periodo")))]
LastPeriodArgument = Annotated[
    str | None, typer.Argument(metavar="[PERIODO]", help=helped(Message("ayuda.periodo_o_ultimo")))
]
TipoOption = Annotated[str | None, typer.Option("--tipo", help=helped(Message("ayuda.tipo", tipos=list(KINDS))))]
_LARGEST_FACTOR = 10_000
_ROLES = {
    "preparer": Message("orden.rol_elaborador"),
    "reviewer": Message("orden.rol_revisor"),
    "actuary": Message("custodia.rol_actuario"),
    "auditor": Message("custodia.rol_auditor"),
}


def branches(last: tuple[bool, ...]) -> tuple[str, str]:
    """What goes before a line of a tree, and before the text that continues it."""
    stems = ["   " if ends else "│  " for ends in last]
    twig = "" if not last else "└─ " if last[-1] else "├─ "
    return "".join(stems[:-1]) + twig, "".join(stems)


def rest(why: str | None) -> str:
    """What follows a line of a tree whose inputs are left out."""
    return {"shown": f" {Message('orden.vease_arriba')}", "deeper": " …", None: ""}[why]


def number(value: float) -> str:
    """Money to the centavo, and a rate or a factor with all the digits that matter."""
    return f"{value + 0:,.2f}" if round(value, 2) == value or abs(value) >= _LARGEST_FACTOR else f"{value:,.10g}"


def role_name(role: str | None) -> Message:
    return _ROLES.get(role or "", Message.verbatim(role or "?"))


def signed_by(signature: Signature) -> Message:
    """Who signed, and with what."""
    name, role, found = signature.nombre, role_name(signature.rol), signature.certificado
    if found is None:
        return Message("custodia.firma_sin_llave", nombre=name, rol=role)
    return Message("custodia.firma_con_llave", nombre=name, rol=role, serie=found.serie, emisor=found.emisor)
