"""X.509 certificates and their keys, as SAT's e.firma comes: a DER `.cer`, and an encrypted PKCS#8 `.key`."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from cryptography.hazmat.primitives.asymmetric.types import PrivateKeyTypes

from calce.core.errors import refusal, system_cause
from calce.core.messages import Message

_PEM = b"-----BEGIN "
_LARGEST_FILE = 4_000_000
_LEAST_RSA_BITS = 2048
_SUFFIXES = {".cer", ".crt", ".der", ".pem"}
_COMMON_NAME = b"\x55\x04\x03"
_VERSION_TAG, _ISSUER, _SUBJECT = 0xA0, 2, 4
_ENCODINGS = {0x0C: "utf-8", 0x1E: "utf-16-be"}
_UNREADABLE = (ValueError, UnsupportedAlgorithm, x509.InvalidVersion)


@dataclass(frozen=True)
class Certificate:
    parsed: x509.Certificate

    @classmethod
    def from_der(cls, der: bytes) -> "Certificate | None":
        with suppress(*_UNREADABLE):
            return cls(x509.load_der_x509_certificate(der))
        return None

    @property
    def der(self) -> bytes:
        return self.parsed.public_bytes(serialization.Encoding.DER)

    @property
    def holder(self) -> str:
        return self._common_name(_SUBJECT)

    @property
    def issuer(self) -> str:
        return self._common_name(_ISSUER)

    @property
    def serial(self) -> str:
        """SAT's number of 20 digits, which it stores as text; any other in hexadecimal."""
        number = self.parsed.serial_number
        stored = number.to_bytes(number.bit_length() // 8 + 1, signed=True)
        return stored.decode() if len(stored) == 20 and stored.isdigit() else f"{number:X}"

    @property
    def validity(self) -> tuple[datetime, datetime]:
        return self.parsed.not_valid_before_utc, self.parsed.not_valid_after_utc

    def valid_at(self, moment: datetime) -> bool:
        return self.validity[0] <= moment <= self.validity[1]

    def made(self, signature: bytes, statement: bytes) -> bool:
        """Whether `signature` is its key's, over `statement`."""
        with suppress(InvalidSignature, *_UNREADABLE):
            key = self.parsed.public_key()
            if isinstance(key, rsa.RSAPublicKey):
                key.verify(signature, statement, padding.PKCS1v15(), hashes.SHA256())
                return True
            if isinstance(key, ec.EllipticCurvePublicKey):
                key.verify(signature, statement, ec.ECDSA(hashes.SHA256()))
                return True
        return False

    def vouches_for(self, other: "Certificate", moment: datetime) -> bool:
        """It is that very certificate, or an authority that issued it and was valid at `moment`."""
        if self == other:
            return True
        with suppress(InvalidSignature, TypeError, x509.ExtensionNotFound, *_UNREADABLE):
            other.parsed.verify_directly_issued_by(self.parsed)
            is_authority = self.parsed.extensions.get_extension_for_class(x509.BasicConstraints).value.ca
            return is_authority and self.valid_at(moment)
        return False

    def _common_name(self, field: int) -> str:
        """From the DER itself: `cryptography` refuses a whole name that has an Ñ in a TeletexString."""
        ((_, body),) = _items(self.parsed.tbs_certificate_bytes)
        name = [content for tag, content in _items(body) if tag != _VERSION_TAG][field]
        for (_, kind), (tag, text) in (_items(pair) for _, part in _items(name) for _, pair in _items(part)):
            if kind == _COMMON_NAME:
                return " ".join(text.decode(_ENCODINGS.get(tag, "latin-1"), errors="replace").split())
        return ""


@dataclass(frozen=True)
class Signer:
    certificate: Certificate
    key: rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey

    def sign(self, statement: bytes) -> bytes:
        if isinstance(self.key, rsa.RSAPrivateKey):
            return self.key.sign(statement, padding.PKCS1v15(), hashes.SHA256())
        return self.key.sign(statement, ec.ECDSA(hashes.SHA256()))


def read_signer(cert: Path, key: Path, password: Callable[[], str]) -> Signer:
    """`password` is called only if the key is encrypted."""
    certificate = _certificates(cert)[0]
    if not certificate.holder:
        raise refusal(Message("custodia.certificado_sin_nombre"), file=str(cert))
    private = _private_key(key, password)
    if not isinstance(private, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey) or (
        isinstance(private, rsa.RSAPrivateKey) and private.key_size < _LEAST_RSA_BITS
    ):
        raise refusal(Message("custodia.llave_no_admitida", bits=_LEAST_RSA_BITS), file=str(key))
    signer = Signer(certificate, private)
    if not certificate.made(signer.sign(b""), b""):
        raise refusal(Message("custodia.llave_ajena", certificado=cert), file=str(key))
    return signer


def read_trusted(paths: Iterable[Path]) -> list[Certificate]:
    """Each path is a certificate, a PEM file of several, or a folder of either."""
    found = []
    for path in paths:
        inside = sorted(each for each in path.iterdir() if each.suffix.lower() in _SUFFIXES) if path.is_dir() else []
        found += [certificate for file in inside or [path] for certificate in _certificates(file)]
    return found


def _certificates(path: Path) -> list[Certificate]:
    content = _read(path)
    if certificate := Certificate.from_der(content):
        return [certificate]
    with suppress(*_UNREADABLE):
        return [Certificate(each) for each in x509.load_pem_x509_certificates(content)]
    raise refusal(Message("custodia.no_es_certificado"), file=str(path))


def _private_key(path: Path, password: Callable[[], str]) -> PrivateKeyTypes:
    content = _read(path)
    load = serialization.load_pem_private_key if _PEM in content else serialization.load_der_private_key
    try:
        return load(content, None)
    except TypeError:  # it is encrypted
        typed = password()
    except _UNREADABLE:
        raise refusal(Message("custodia.no_es_llave"), file=str(path)) from None
    # A key that was made on Windows may have its password's accents in that code page.
    for encoding in ("utf-8", "cp1252"):
        with suppress(TypeError, *_UNREADABLE):
            return load(content, typed.encode(encoding))
    raise refusal(Message("custodia.clave_incorrecta"), file=str(path))


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(_LARGEST_FILE)
    except OSError as fault:
        raise refusal(system_cause(fault), file=str(path)) from None


def _items(der: bytes) -> Iterator[tuple[int, bytes]]:
    """The tag and content of each value in a row. The library has already checked their lengths."""
    while der:
        tag, size, start = der[0], der[1], 2
        if size & 0x80:
            start += size & 0x7F
            size = int.from_bytes(der[2:start])
        yield tag, der[start : start + size]
        der = der[start + size :]
