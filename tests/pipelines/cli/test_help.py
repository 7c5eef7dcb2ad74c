"""Help, `--lang` and misuse of the command line."""

import errno
import re
import subprocess
import sys
from unittest import mock

import pytest
import typer

from calce.core.language import chosen_language, set_language
from calce.pipelines.cli.main import app
from english import english_words
from helpers import run

WORKER = "imss ley73 --salario-diario 300 --semanas 900 --edad 65 --fecha 2025-06-30"


def paths(command, path=""):
    yield path
    for name, each in getattr(command, "commands", {}).items():
        yield from paths(each, f"{path} {name}")


def calce(line):
    return run(*line.split())


@pytest.mark.parametrize("path", list(paths(typer.main.get_command(app))))
def test_every_help_is_worded_in_both_languages(path, monkeypatch):
    monkeypatch.setenv("COLUMNS", "120")
    spanish, english = (calce(f"{path} --help --lang {lang}") for lang in ("es", "en"))
    assert (spanish.code, english.code) == (0, 0)
    assert spanish.out.startswith(f"Uso: calce{path} ") and english.out.startswith(f"Usage: calce{path} ")
    prose = re.sub(r"(?m)^  [a-z]+  |omisión: \w+\]", "", spanish.out)  # without commands' names and options' values
    assert english_words(prose) == []
    assert not re.search(r"\b(FILE|NAME|PATH|TEXT|FEED|DIR|QUERY|OPTIONS|COMMAND|ADDRESS|YYYY)\b", spanish.out)
    for out in (spanish.out, english.out):
        assert not re.search(r"<bool>|\"codigo\"|\b(consola|ayuda|imss)\.\w", out)
        assert "--lang es|en" in out


def test_commands_are_grouped_by_who_uses_them():
    out = calce("--help").out
    order = ["Getting started", "demo", "actuaries", "close", "auditors", "verify", "data engineers", "sql", "Options"]
    assert re.search(".*".join(order), out, re.S)
    assert "Commands:" not in out


def test_help_says_what_is_required_the_default_and_the_variable(monkeypatch):
    monkeypatch.setenv("COLUMNS", "120")
    out = calce("imss ley97 --help --lang es").out
    assert re.search(r"--semanas N .*\[obligatorio\]", out) and re.search(r"--sexo H\|M .*\[por omisión: H\]", out)
    assert "[variable de entorno: CALCE_HOME]" in calce("history --help --lang es").out


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("check", "ENTREGA: falta este argumento"),
        ("imss ley73 --edad 65 --semanas 9", "--salario-diario: falta esta opción"),
        ("history --jsno", "--jsno: no existe esa opción. ¿Quiso decir --json?"),
        ("history -x", "-x: no existe esa opción"),
        ("--jsno", "--jsno: no existe esa opción"),
        ("clse", "clse: no existe ese comando. ¿Quiso decir close?"),
        ("clse --help", "clse: no existe ese comando"),
        ("imss ley7", "ley7: no existe ese comando. ¿Quiso decir ley97 o ley73?"),
        (f"{WORKER} --hijos dos", "--hijos: debe ser un número entero (dice 'dos')"),
        (f"{WORKER} --unidad x", "--unidad: debe ser un número"),
        ("stress --threads 0", "--threads: debe ser un número entero, de 1 a 1024"),
        ("imss ley97 --sexo X", "--sexo: debe ser H o M"),
        (f"{WORKER} --alta 31/12/1990", "--alta: debe ser una fecha"),
        (f"{WORKER} sobra", "no admite más argumentos: sobra"),
        (f"{WORKER} --tope", "--tope: la opción requiere un valor"),
        (f"{WORKER} --json=si", "--json: la opción no lleva valor"),
        ("history --lang fr", "--lang: debe ser es o en"),
        ("history --lang", "--lang: debe ser es o en"),
    ],
)
def test_a_misuse_is_worded(line, said):
    result = calce(f"--lang es {line}")
    assert (result.code, result.out) == (2, "")
    assert said in result.err and "Uso: calce" in result.err
    assert english_words(result.err) == []


def test_a_path_that_cannot_be_read_is_worded(tmp_path):
    with mock.patch("os.access", return_value=False):
        result = run("check", tmp_path, "--lang", "es")
    assert result.code == 2 and "ENTREGA: no se puede leer la ruta" in result.err


@pytest.mark.parametrize("line", ["--lang es {}", "{} --lang es", "{} --lang=es", "--lang en {} --lang es"])
def test_lang_goes_anywhere_and_lasts_for_one_command(line):
    assert "con las reglas del 2025-06-30" in calce(line.format(WORKER)).out
    assert "by the rules of 2025-06-30" in calce(WORKER).out


def test_the_language_of_the_caller_is_the_default_and_is_restored(monkeypatch):
    monkeypatch.setenv("CALCE_LANG", "es")
    assert calce("--help").out.startswith("Uso:") and chosen_language() is None
    set_language("es")
    try:
        assert calce("--help --lang en").out.startswith("Usage:") and chosen_language() == "es"
    finally:
        set_language(None)


def test_the_value_of_an_option_is_never_taken_for_lang_or_help():
    for word in ("--lang", "--help"):
        assert f"--tope: must be a number (found '{word}')" in calce(f"{WORKER} --tope {word}").err


def test_no_command_gives_the_help_and_fails_but_the_version_does_not():
    assert [(each.code, each.out[:6]) for each in (calce(""), calce("imss"))] == [(2, "Usage:")] * 2
    assert (calce("--version").code, calce("--version").out[:6]) == (0, "calce ")


@pytest.mark.parametrize(
    ("fault", "code", "said"),
    [
        (PermissionError(errno.EACCES, "Permission denied", "a.csv"), 1, "error: a.csv: "),
        (typer.Abort(), 1, "Interrumpido."),
        (KeyboardInterrupt(), 130, ""),
    ],
)
def test_an_unforeseen_fault_is_worded(fault, code, said):
    with mock.patch("calce.pipelines.cli.imss.imss_ley73", side_effect=fault):
        result = calce(f"{WORKER} --lang es")
    assert result.code == code and result.err.startswith(said)
    assert "denied" not in result.err and english_words(result.err) == []


def test_help_loads_no_heavy_library_and_no_side():
    script = (
        "import atexit, sys; from calce.pipelines.cli.main import main\n"
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr)); main(['--help'])"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    heavy = {"dagster", "duckdb", "numpy", "pandas", "pyarrow", "calce.insurer", "calce.pipelines.insurer"}
    assert "typer" in done.stderr.split() and not heavy & set(done.stderr.split())
