"""What `import calce` gives and loads, and the example of the manual."""

import ast
import asyncio
import re
import subprocess
import sys
import warnings

import pytest

import calce
from helpers import ROOT

HEAVY = {"dagster", "duckdb", "pandas", "numpy", "pyarrow", "numba", "great_expectations"}


def loaded(code):
    script = f"import sys\n{code}\nprint(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    return HEAVY.intersection(done.stdout.splitlines()[-1].split())


def command(*arguments):
    call = f"with contextlib.suppress(SystemExit): main({list(map(str, arguments))!r})"
    return f"import contextlib\nfrom calce.pipelines.cli.main import main\n{call}"


def test_importing_calce_and_naming_a_home_load_no_heavy_library():
    assert loaded("import calce; calce.Home('x'); calce.InputRefused; calce.init") == set()


def test_the_quick_commands_load_only_what_they_need(home):
    assert loaded(command("history", "--home", home.root)) == set()
    assert loaded(command("sql", "SELECT concepto, valor FROM resultados", "--home", home.root)) <= {"duckdb"}


def test_a_missing_reason_is_refused_before_dagster_is_loaded(home):
    feed = home.root / "cierres/aseguradora/2008Q2/v1/entradas"
    code = f"""import calce
try: calce.Home({str(home.root)!r}).close({str(feed)!r})
except calce.InputRefused as refused: assert refused.codigo == "almacen.falta_motivo"
else: sys.exit(1)"""
    assert "dagster" not in loaded(code)


def test_every_public_name_resolves_and_no_other():
    assert dir(calce) == sorted(calce.__all__)
    assert all(getattr(calce, name) for name in calce.__all__)
    with pytest.raises(AttributeError):
        _ = calce.Hogar


def test_no_module_imports_the_root_package():
    for path in (path for top in ("src", "assets", "pipelines") for path in (ROOT / top).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                assert "calce" not in [alias.name for alias in node.names], path
            elif isinstance(node, ast.ImportFrom) and node.module == "calce":
                assert not {alias.name for alias in node.names} & set(calce.__all__), path


def test_the_manuals_example_runs_silently_under_an_event_loop_as_in_a_notebook(tmp_path, monkeypatch, capfd):
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    names = {}

    async def notebook():
        for block in re.findall(r"```python\n(.*?)```", page, re.S):
            exec(block, names)

    monkeypatch.chdir(tmp_path)
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always", RuntimeWarning)
        asyncio.run(notebook())
    assert [str(warning.message) for warning in warned if warning.category is RuntimeWarning] == []
    assert capfd.readouterr() == ("", "")

    close = names["close"]
    assert (close.tipo, close.periodo, close.version, close.nueva) == ("aseguradora", "2025Q1", 1, True)
    assert close.informe.is_file()
    for frame in (names["reservas"], names["por_seguro"], names["valuacion"]):
        assert frame["rmp"].sum() == pytest.approx(close.resultados["rmp"], abs=0.005)
    assert names["margen_estresado"] < names["margen"]
    assert names["versiones"]["estado"].tolist()[0] == "current"
    assert "2025Q2 is not closed" in names["problemas"][0][1]
    assert "Margen de solvencia" in repr(close) and f"{names['margen']:,.2f}" in repr(close)
