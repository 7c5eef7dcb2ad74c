"""A home stored at format version 2, from the synthetic feeds of format 1's. Never write it again.

tests/rules/test_edition.py recomputes both.
"""

import shutil

import pytest

from helpers import ROOT, Calce

REGISTER_HASH = "32b06d40b3afa68adbdbba5067bb70f451930aecf8180c37faac4b2f89250986"


@pytest.fixture
def calce(tmp_path):
    return Calce(shutil.copytree(ROOT / "tests" / "fixtures" / "format-2", tmp_path / "home"))


def test_it_verifies_with_its_history_and_signature(calce):
    assert calce("verify", "--expect", REGISTER_HASH).code == 0
    assert [len(line["firmas"]) for line in calce.ok("history", "--json").lines] == [1, 0, 0, 0, 0]


def test_its_register_verifies_with_a_keyed_signature_and_a_repair_after_it(calce):
    shutil.copyfile(ROOT / "tests" / "fixtures" / "register-with-key.jsonl", calce.home / "registro.jsonl")
    said = calce.ok("verify", "--expect", "d7311505a565ee1c1caa83e5cebb9cfaee82339561b413f80b746678b3f2eb65").out
    assert "MUÑOZ (actuary): signed with certificate" in said and "Reparación de prueba" in said


def test_its_stored_codes_are_still_worded(calce, tmp_path):
    for name in (["2008Q2v1"], ["2008Q2", "--tipo", "estres"], ["2025"]):
        calce.ok("report", *name, "--out", tmp_path / "out")
    pages = [path.read_text(encoding="utf-8") for path in sorted((tmp_path / "out").glob("*.html"))]
    assert len(pages) == 3 and not any("codigo" in page for page in pages)
    assert "margen de solvencia es negativo" in pages[0]


def test_an_altered_edition_is_damage(calce):
    (calce.home / "cierres" / "aseguradora" / "2008Q1" / "v1" / "reglas.zip").write_bytes(b"")
    for command in (["verify"], ["explain", "2008Q1", "--poliza", "0000001"]):
        result = calce(*command)
        assert result.code == 1 and "reglas.zip" in result.err
