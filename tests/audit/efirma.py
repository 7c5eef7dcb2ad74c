"""Synthetic certificates and keys, in the files that SAT's e.firma has."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cache
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.x509.oid import NameOID

PASSWORD = "contraseña de prueba"
SERIAL = "00001000000500000001"


@cache
def rsa_key(_name, bits=2048):
    return rsa.generate_private_key(65537, bits)


@dataclass
class Holder:
    certificate: x509.Certificate
    key: object

    def files(self, folder, encoding="utf-8"):
        """A DER certificate, and an encrypted PKCS#8 key."""
        stem = f"{folder}/{self.certificate.fingerprint(hashes.SHA256()).hex()[:8]}"
        locked = serialization.BestAvailableEncryption(PASSWORD.encode(encoding))
        cert, key = Path(f"{stem}.cer"), Path(f"{stem}.key")
        cert.write_bytes(self.certificate.public_bytes(serialization.Encoding.DER))
        key.write_bytes(self.key.private_bytes(serialization.Encoding.DER, serialization.PrivateFormat.PKCS8, locked))
        return cert, key


def issue(name, by=None, days=(-1, 365), key=None):
    """An authority if nobody issues it."""
    key, now = key or rsa_key(name), datetime.now(UTC)
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])
    builder = x509.CertificateBuilder(
        by.certificate.subject if by else subject,
        subject,
        key.public_key(),
        int.from_bytes(SERIAL.encode()),
        *(now + timedelta(each) for each in days),
    ).add_extension(x509.BasicConstraints(ca=by is None, path_length=None), critical=True)
    return Holder(builder.sign(by.key if by else key, hashes.SHA256()), key)
