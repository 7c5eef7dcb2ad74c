"""Signing a version: a line of the register that is bound to the hash of its manifest."""

from typing import TYPE_CHECKING

from calce.audit.keys import key_fault, with_key
from calce.audit.roles import Role
from calce.audit.standing import standing
from calce.audit.verify import require_sound
from calce.core.errors import refusal
from calce.core.messages import Message
from calce.store.home import Home, Version
from calce.store.lines import Entry
from calce.store.register import append, current_user, now

if TYPE_CHECKING:
    from calce.audit.certificates import Signer


def sign(
    home: Home, version: Version, role: Role, name: str | None, note: str | None, signer: "Signer | None" = None
) -> Entry:
    """The caller holds the home's writer lock. Signing again in one role and name adds nothing, unless a new key."""
    name = _name(name, signer)
    entry = Entry(kind="firma", link=version.link, at=now(), user=current_user(), role=role, name=name, note=note)
    entry = entry if signer is None else with_key(entry, signer)
    if fault := key_fault(entry):
        raise refusal(fault)
    require_sound(home, version)
    state = standing(home, version)
    if state.replaced_by is not None:
        raise refusal(Message("auditoria.firma_de_sustituida", version=version, numero=state.replaced_by.number))
    if state.stale:
        raise refusal(Message("auditoria.firma_de_desactualizada", version=version))
    for own in (each for each in reversed(state.signatures) if (each.name or "").casefold() == name.casefold()):
        if own.role == role and (entry.key is None or (own.key and own.key.certificate == entry.key.certificate)):
            return own
        if role.excludes(own.role):
            raise refusal(
                Message("auditoria.firma_repetida", nombre=own.name, version=version, firmado=own.role, rol=role)
            )
    if role is Role.reviewer and not state.signed_as(Role.preparer):
        raise refusal(Message("auditoria.firma_sin_elaboro", version=version))
    append(home, entry)
    return home.record.entries[-1]


def _name(given: str | None, signer: "Signer | None") -> str:
    default = current_user() if signer is None else signer.certificate.holder
    name = " ".join((default if given is None else given).split())
    if not name:
        raise refusal(Message("auditoria.firma_sin_nombre"))
    if signer is not None and name.casefold() != default.casefold():
        raise refusal(Message("custodia.certificado_de_otro", titular=default), column="name", value=name)
    return name if signer is None else default
