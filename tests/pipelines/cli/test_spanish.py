"""With --lang es, what the commands print of a home and of a faulty feed holds no English."""

import csv
import shutil

import pytest

from english import english_words
from helpers import INSURER_2008, ROOT, Calce, copy_feed


@pytest.fixture(scope="module")
def calce(tmp_path_factory):
    return Calce(shutil.copytree(ROOT / "tests" / "fixtures" / "format-2", tmp_path_factory.mktemp("es") / "home"))


def english(result):
    text = result.out + result.err
    assert text.strip() and '"codigo"' not in text
    return [line for line in text.splitlines() if english_words(line)]


@pytest.mark.parametrize(
    ("code", "command"),
    [
        (0, "history"),
        (0, "verify"),
        (0, "explain 2008Q2"),
        (0, "explain 2008Q2 margen_solvencia --all"),
        (0, "explain 2008Q2 analisis_cambio"),
        (0, "explain 2008Q2v1 --poliza 0000001"),
        (0, "explain 2008Q2 consulta.margen_solvencia --tipo estres"),
        (0, "explain 2025 pasivo_neto --all"),
        (0, "explain 2025 costo_neto --all"),
        (0, "explain 2025 --empleado 001"),
        (0, "lineage 2008Q2 --all"),
        (0, "diff 2008Q2"),
        (0, "diff 2008Q1 2008Q2"),
        (0, "report 2025"),
        (2, "history 2030Q1"),
        (2, "explain 2008Q2 nada"),
        (2, "explain 2008Q2 --poliza nadie"),
        (2, "lineage 2008Q2 nada"),
        (2, "sign 2008Q2v1 --role preparer"),
        (2, "stress --mortalidad 90%"),
        (2, "close ninguna"),
        (2, "sql FROM/**/nada"),
        (2, "sql SELECT/**/'a'::INT"),
    ],
)
def test_a_command_answers_in_spanish(calce, code, command):
    result = calce(*command.split(), "--lang", "es")
    assert (result.code, english(result)) == (code, [])


def test_a_refusal_and_its_rejects_file_are_in_spanish(cli, tmp_path):
    edits = {"polizas": (",IV,", ",XX,"), "integrantes": (",titular,", ",,"), "inversiones": (",0.0", ",x0.0")}
    refused = cli("check", copy_feed(INSURER_2008 / "2008Q1", tmp_path / "entrega", **edits), "--lang", "es")
    assert (refused.code, english(refused)) == (2, [])
    with next((cli.home / "rechazos").iterdir()).open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert len({row["codigo"] for row in rows}) >= 3
    assert [row for row in rows if english_words(f"{row['causa']} {row['remedio']}")] == []


def test_a_close_in_spanish_says_no_english_and_its_warnings_read_in_either_language(calce):
    closed = calce.ok("close", INSURER_2008 / "2008Q3", "--lang", "es")
    assert english(closed) == [] and "margen de solvencia es negativo" in closed.err
    (again,) = calce.ok("close", INSURER_2008 / "2008Q3", "--json").lines
    assert again["version"] == 1 and any("solvency margin is negative" in aviso["texto"] for aviso in again["avisos"])
