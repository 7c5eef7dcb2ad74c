"""Signing a version: a line of the register that is bound to the hash of its manifest."""

from calce.audit.roles import Role
from calce.audit.standing import standing
from calce.audit.verify import require_sound
from calce.core.errors import refusal
from calce.core.messages import Message
from calce.store.home import Home, Version
from calce.store.register import Entry, append, current_user, now, register_publications


def sign(home: Home, version: Version, role: Role, name: str | None, note: str | None) -> Entry:
    """The caller holds the home's writer lock. Signing again in one role and name adds nothing."""
    signer = " ".join((current_user() if name is None else name).split())
    if not signer:
        raise refusal(Message("auditoria.firma_sin_nombre"))
    require_sound(home, version)
    state = standing(home, version)
    if state.replaced_by is not None:
        raise refusal(Message("auditoria.firma_de_sustituida", version=version, numero=state.replaced_by.number))
    if state.stale:
        raise refusal(Message("auditoria.firma_de_desactualizada", version=version))
    for entry in state.signatures:
        if (entry.name or "").casefold() != signer.casefold():
            continue
        if entry.role == role:
            return entry
        raise refusal(
            Message("auditoria.firma_repetida", nombre=entry.name, version=version, firmado=entry.role, rol=role)
        )
    if role is Role.reviewer and not state.signed_as(Role.preparer):
        raise refusal(Message("auditoria.firma_sin_elaboro", version=version))
    register_publications(home)
    append(
        home, Entry(kind="firma", link=version.link, at=now(), user=current_user(), role=role, name=signer, note=note)
    )
    return standing(home, version).signatures[-1]
