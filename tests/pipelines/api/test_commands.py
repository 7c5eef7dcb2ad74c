"""What the commands make of the interface's records."""

import contextlib
import io
import re

import pytest

from calce.core.messages import Message
from calce.pipelines.cli.main import main
from english import english_words
from helpers import INSURER_2008, Calce, copy_feed


def test_a_close_prints_a_line_of_progress_then_labelled_figures_then_warnings_then_its_report(home, spanish):
    both = io.StringIO()
    with contextlib.redirect_stdout(both), contextlib.redirect_stderr(both), pytest.raises(SystemExit, match="0"):
        main(["close", str(INSURER_2008 / "2008Q3"), "--home", str(home.root)])
    lines = both.getvalue().strip().splitlines()
    assert lines[:2] == ["Cerrando 2008Q3…", "Ejemplo Pensiones: 2008Q3 versión 1, cmg_2009, publicada"]
    warnings = [line for line in lines if line.startswith("aviso: ")]
    assert lines[-1].startswith("Informe: ") and lines[-2].startswith("Controles")
    assert lines[-2 - len(warnings) : -2] == warnings != []
    assert re.fullmatch(r"Margen de solvencia +margen_solvencia +-[\d,]+\.\d\d", lines[-3 - len(warnings)])


def test_json_has_each_warnings_code_worst_first_and_verbose_names_the_steps(home, tmp_path):
    feed = copy_feed(
        INSURER_2008 / "2008Q1", tmp_path / "feed", cierre=("reglas:", "parametros: {cargo_reservas: 0.05}\nreglas:")
    )
    result = Calce(home.root).ok("close", feed, "--reason", "prueba", "--restate", "--json", "--verbose")
    (close,) = result.lines
    assert list(close) == ["tipo", "periodo", "version", "resultados", "avisos"]
    texts = {warning["codigo"]: warning["texto"] for warning in close["avisos"]}
    assert texts["orden.quedan_desactualizadas"] == "stale until closed again: 2008Q2"
    ranks = [Message(warning["codigo"]).rank for warning in close["avisos"]]
    assert ranks == sorted(ranks) and len(set(ranks)) > 1
    assert "valuacion" in result.err


def test_a_check_keeps_its_warnings_as_text_beside_their_codes(home, tmp_path):
    feed = copy_feed(INSURER_2008 / "2008Q3", tmp_path / "feed")
    (feed / "apuntes.csv").write_text("a,b\n1,2\n")
    result = Calce(home.root).ok("check", feed, "--json")
    (checked,) = result.lines
    assert any("apuntes.csv" in text for text in checked["avisos"])
    assert len(checked["codigos"]) == len(checked["avisos"])
    assert result.err.splitlines() == ["Checking 2008Q3…", *(f"warning: {text}" for text in checked["avisos"])]


@pytest.mark.parametrize(
    "command",
    [
        "history",
        "explain 2008Q2v1",
        "explain 2008Q2 cmg --depth 1",
        "lineage 2008Q2",
        "diff 2008Q1 2008Q2 --rows 1",
        "verify",
        "sign 2008Q2 --role preparer --name Firma",
        "export 2008Q2",
    ],
)
def test_no_english_is_printed_in_spanish(home, command, monkeypatch):
    monkeypatch.setenv("CALCE_LANG", "es")
    monkeypatch.chdir(home.root.parent)
    result = Calce(home.root).ok(*command.split())
    assert result.out and english_words(result.out + result.err) == []


@pytest.mark.parametrize("command", ["history", "verify", "lineage 2008Q2", "diff 2008Q2"])
def test_json_does_not_change_with_the_language(home, command, monkeypatch):
    english = Calce(home.root).ok(*command.split(), "--json").out
    monkeypatch.setenv("CALCE_LANG", "es")
    assert Calce(home.root).ok(*command.split(), "--json").out == english
