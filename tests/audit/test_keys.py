"""Signatures with a key. Every certificate here is synthetic."""

import base64
import json
import shlex
import shutil
import subprocess
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding

import calce
from audit.efirma import PASSWORD, SERIAL, issue, rsa_key
from calce.audit import signing
from calce.audit.certificates import Certificate, Signer, read_signer
from calce.audit.keys import with_key
from calce.audit.roles import Role
from calce.core.errors import InputRefused
from calce.store.files import files_under
from calce.store.register import append
from helpers import Calce
from store.tampering import alter, forge_register

NAME = "FIRMANTE DE PRUEBA MUÑOZ"


@pytest.fixture(scope="module")
def authority():
    return issue("AUTORIDAD DE PRUEBA")


@pytest.fixture(scope="module")
def holder(authority):
    return issue(NAME, authority)


def signer(holder):
    return Signer(Certificate(holder.certificate), holder.key)


def sign(home, holder, role=Role.actuary, name=None):
    return signing.sign(home, home.current()[-1], role, name, None, holder and signer(holder))


def faults(home, **options):
    return " ".join(fault.causa for fault in calce.Home(home.root).verify(**options).fallas)


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl on PATH")
def test_an_e_firma_signs_and_openssl_checks_its_export_by_the_guide(stored, authority, holder, tmp_path, monkeypatch):
    cert, key = holder.files(tmp_path)
    command = ("sign", "2025", "--role", "actuary", "--cert", cert, "--key", key)
    assert "CALCE_KEY_PASSWORD" in stored(*command).err
    monkeypatch.setenv("CALCE_KEY_PASSWORD", PASSWORD)
    (signed,) = stored.ok(*command, "--json").lines
    assert (signed["nombre"], signed["certificado"]["serie"]) == (NAME, SERIAL)
    assert not any(PASSWORD.encode() in path.read_bytes() for path in files_under(stored.home).values())
    assert f"certificado {SERIAL}" in (stored.home / "informes/patron-2025-v1.html").read_text(encoding="utf-8")
    history = stored.ok("history").out
    assert f"{NAME} (actuary, with a key)" in history and "Firma de prueba (preparer, no key)" in history
    assert "--trust" in stored.ok("verify").out
    trusted = stored.ok("verify", "--trust", authority.files(tmp_path)[0]).out
    assert "--trust" not in trusted and "Firma de prueba (preparer): signed with no key" in trusted

    stored.ok("export", "2025", "--out", out := tmp_path / "envio")
    (out / "autoridad.pem").write_bytes(authority.certificate.public_bytes(Encoding.PEM))
    guide = (out / "LEEME.txt").read_text(encoding="utf-8").splitlines()
    checks = [shlex.split(line) for line in guide if line.startswith("  openssl")]
    done = [subprocess.run(check, cwd=out, capture_output=True, text=True) for check in checks]
    assert [each.returncode for each in done] == [0, 0, 0], done
    (statement,) = out.glob("firmas/*.json")
    assert json.loads(statement.read_bytes())["manifiesto_sha256"] == done[2].stdout.split()[-1] == signed["sha256"]
    statement.write_bytes(statement.read_bytes().replace(b"actuary", b"auditor"))
    assert subprocess.run(checks[0], cwd=out, capture_output=True).returncode == 1


def test_a_changed_figure_fails_though_every_hash_was_made_again(small, holder):
    sign(small, holder)
    alter(small.current()[-1].path, "saldos", resealed=True)
    forge_register(small.root)
    assert "did not sign this statement" in faults(small)


@pytest.mark.parametrize(
    "edit",
    [
        lambda line, _: line.update(role="auditor"),
        lambda line, _: line["link"].update(periodo="2008Q1"),
        lambda line, _: line.update(name="OTRO NOMBRE"),
        lambda line, _: line.update(at="2020-01-01T00:00:00+00:00"),
        lambda line, by: line["key"].update(certificate=encoded(issue(NAME, by, key=rsa_key("another")))),
        lambda line, by: line["key"].update(certificate=encoded(issue(NAME, by, days=(-9, 9)))),
        lambda line, _: line["key"].update(certificate="not base64"),
    ],
    ids=["role", "version", "name", "time", "certificate", "certificate of the same key", "no certificate"],
)
def test_a_signature_that_was_moved_or_given_another_certificate_fails(small, authority, holder, edit):
    sign(small, holder)
    forge_register(small.root)
    assert faults(small) == ""
    forge_register(small.root, lambda line: line["kind"] == "firma" and edit(line, authority))
    assert "did not sign this statement" in faults(small)
    assert Calce(small.root)("history").code == Calce(small.root)("verify").code == 1


def encoded(holder):
    return base64.b64encode(holder.certificate.public_bytes(Encoding.DER)).decode()


@pytest.mark.parametrize(("days_ago", "valid"), [(0, False), (15, True), (25, False)])
def test_a_certificate_must_be_valid_at_signing_and_not_today(small, authority, days_ago, valid):
    expired = issue(NAME, authority, days=(-20, -10))
    with pytest.raises(InputRefused, match="is valid from"):
        sign(small, expired)
    moment = (datetime.now(UTC) - timedelta(days_ago)).isoformat(timespec="seconds")
    line = small.record.entries[-1].model_copy(update={"kind": "firma", "role": "actuary", "name": NAME, "at": moment})
    append(small, with_key(line, signer(expired)))
    assert faults(small) == "" if valid else "is valid from" in faults(small)


def test_an_issuer_is_known_by_its_key_and_not_by_its_name(small, authority, holder, tmp_path):
    sign(small, holder)
    (folder := tmp_path / "autoridades").mkdir()
    namesake, _ = issue("AUTORIDAD DE PRUEBA", key=rsa_key("another")).files(folder)
    lapsed, _ = issue("AUTORIDAD DE PRUEBA", days=(-20, -10)).files(folder)
    for trust in (namesake, lapsed, folder):
        assert "no authority in --trust" in faults(small, trust=trust)
    authority.files(folder)
    assert faults(small, trust=folder) == faults(small, trust=[lapsed, holder.files(tmp_path)[0]]) == ""


def test_a_holder_who_is_trusted_issues_for_nobody(small, holder, tmp_path):
    sign(small, issue("OTRO NOMBRE", holder, key=ec.generate_private_key(ec.SECP256R1())))
    assert faults(small) == ""
    assert "no authority in --trust" in faults(small, trust=holder.files(tmp_path)[0])


def test_wrong_files_and_passwords_are_refused_by_name(authority, holder, tmp_path):
    cert, key = holder.files(tmp_path, "cp1252")
    assert read_signer(cert, key, lambda: PASSWORD).certificate.holder == NAME
    for files, password, cause in (
        ((cert, key), "otra", f"{key.name}: the password does not open"),
        ((key, cert), PASSWORD, f"{key.name}: is not an X.509"),
        ((cert, cert), PASSWORD, f"{cert.name}: is not a private key"),
        ((cert, tmp_path / "falta.key"), PASSWORD, "falta.key"),
        ((cert, authority.files(tmp_path)[1]), PASSWORD, "not the key of the certificate"),
        (issue(NAME, authority, key=rsa_key(NAME, 1024)).files(tmp_path), PASSWORD, "2048 bits"),
        ((cert, None), PASSWORD, "go together"),
    ):
        with pytest.raises(InputRefused, match=cause):
            calce.Home(tmp_path).sign("2025", "actuary", cert=files[0], key=files[1], password=password)


def test_a_name_in_latin_1_is_read(holder):
    der = holder.certificate.public_bytes(Encoding.DER)
    teletex = der.replace(b"\x0c\x19" + NAME.encode(), b"\x14\x19" + f"{NAME}S".encode("latin-1"))
    assert Certificate(x509.load_der_x509_certificate(teletex)).holder == f"{NAME}S"


def test_a_key_signs_in_its_holders_name_once_and_may_follow_a_signature_with_none(small, holder):
    with pytest.raises(InputRefused, match="belongs to"):
        sign(small, holder, name="Otro")
    entries = [sign(small, each, name=NAME.lower()) for each in (None, holder, holder, None)]
    assert small.record.signatures(small.current()[-1].link) == entries[:2] and entries[1] == entries[2] == entries[3]


def test_the_actuary_may_have_prepared_and_the_auditor_is_someone_else(small):
    for role in (Role.preparer, Role.actuary):
        sign(small, None, role, "Firma A")
    with pytest.raises(InputRefused, match="someone else"):
        sign(small, None, Role.auditor, "Firma A")
    assert sign(small, None, Role.auditor, "Firma B").role == "auditor"
