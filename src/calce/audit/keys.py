"""A signature with a key: the statement that is signed, and its check. `cryptography` is loaded only for one."""

import base64
import hashlib
import json
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import datetime
from typing import TYPE_CHECKING

from calce.core.messages import Message
from calce.store.home import Home
from calce.store.lines import Entry, Key
from calce.store.record import REGISTER, DamagedRegister

if TYPE_CHECKING:
    from calce.audit.certificates import Certificate, Signer


def statement(entry: Entry, certificate: bytes) -> bytes:
    """The bytes that are signed. They are made again for every check, so they must never change."""
    said = {
        "declaracion": "calce.firma.1",
        "tipo": entry.link.tipo,
        "periodo": entry.link.periodo,
        "version": entry.link.version,
        "manifiesto_sha256": entry.link.sha256,
        "rol": entry.role,
        "nombre": entry.name,
        "nota": entry.note,
        "usuario": entry.user,
        "fecha": entry.at,
        "certificado_sha256": hashlib.sha256(certificate).hexdigest(),
    }
    return f"{json.dumps(said, indent=1, ensure_ascii=False)}\n".encode()


def with_key(entry: Entry, signer: "Signer") -> Entry:
    der = signer.certificate.der
    signature = signer.sign(statement(entry, der))
    key = Key(certificate=base64.b64encode(der).decode(), signature=base64.b64encode(signature).decode())
    return entry.model_copy(update={"key": key})


def certificate_of(entry: Entry) -> "Certificate | None":
    """None if it has no key, or none that can be read."""
    if entry.key is None:
        return None

    from calce.audit.certificates import Certificate

    return Certificate.from_der(_decoded(entry.key.certificate))


def signature_of(entry: Entry) -> bytes:
    return _decoded(entry.key.signature) if entry.key else b""


def key_fault(entry: Entry, trusted: Sequence["Certificate"] | None = None) -> Message | None:
    """Why the signature does not hold. One with no key has nothing to check, nor has an issuer without `trusted`."""
    if entry.key is None:
        return None
    certificate, moment = certificate_of(entry), _moment(entry)
    if certificate is None or not certificate.made(signature_of(entry), statement(entry, certificate.der)):
        return Message("custodia.firma_no_coincide")
    if entry.name != certificate.holder:
        return Message("custodia.certificado_de_otro", titular=certificate.holder)
    if moment is None or not certificate.valid_at(moment):
        since, until = (f"{limit:%Y-%m-%d %H:%M} UTC" for limit in certificate.validity)
        return Message("custodia.certificado_no_vigente", desde=since, hasta=until, fecha=entry.at)
    if trusted is not None and not any(each.vouches_for(certificate, moment) for each in trusted):
        return Message("custodia.emisor_desconocido", emisor=certificate.issuer)
    return None


def invalid(entry: Entry, cause: Message) -> Message:
    return Message("custodia.firma_invalida", nombre=entry.name, rol=entry.role, version=entry.link.name, causa=cause)


def require_valid_keys(home: Home, entries: Iterable[Entry]) -> None:
    for entry in entries:
        if fault := key_fault(entry):
            raise DamagedRegister(home.root / REGISTER, invalid(entry, fault))


def _moment(entry: Entry) -> datetime | None:
    with suppress(ValueError):
        moment = datetime.fromisoformat(entry.at)
        return moment if moment.tzinfo else None
    return None


def _decoded(text: str) -> bytes:
    with suppress(ValueError):
        return base64.b64decode(text, validate=True)
    return b""
