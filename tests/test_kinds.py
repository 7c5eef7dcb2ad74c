"""Deleting one side's folders, and its records in kinds.py, leaves the other working."""

import ast
import shutil

import pytest

from calce.kinds import KINDS
from helpers import INSURER_2008, ROOT, Calce
from installed import Installed

FORMAT_1 = ROOT / "tests" / "fixtures" / "format-1"
SCRIPT = """
import sys
from calce.pipelines.cli.main import main
from calce.pipelines.definitions import defs

for command in (["close", sys.argv[1], "--json"], ["explain", *sys.argv[2:]], ["verify"], ["stress", "--help"]):
    try:
        main([*command, "--home", "home"])
    except SystemExit as stop:
        assert not stop.code
print(*sorted(job.name for job in defs.resolve_all_job_defs() if job.name.startswith(("cierre", "estres"))))
"""


def without(folder, side, closed):
    tipos = [tipo for tipo, kind in KINDS.items() if closed in (tipo, kind.month_of, kind.study_of)]
    copy = Installed.at(folder)
    owned = [f"{top}/{tipo}" for top in ("sql", "data_contracts") for tipo in tipos]
    for name in (side, f"assets/{side}", f"pipelines/{side}", *owned):
        shutil.rmtree(copy.package / name, ignore_errors=True)
    module = ast.parse((copy.package / "kinds.py").read_text(encoding="utf-8"))
    module.body = [node for node in module.body if not any(f"tipo = {tipo!r}" in ast.unparse(node) for tipo in tipos)]
    (copy.package / "kinds.py").write_text(ast.unparse(module), encoding="utf-8")
    return copy


def test_an_insurer_closes_with_the_employer_gone(tmp_path):
    done = without(tmp_path, "employer", "patron").python(SCRIPT, INSURER_2008 / "2008Q1", "--poliza", "0000001")
    assert done.code == 0, done.err
    assert "388,140.53" in done.out and done.out.endswith("cierre_aseguradora cierre_mensual estres\n")
    (row,) = Calce(tmp_path / "home").sql("SELECT valor FROM resultados WHERE concepto = 'rmp'")
    assert row["valor"] == pytest.approx(38_696_306.64, abs=2)


def test_an_employer_closes_with_the_insurer_gone(tmp_path):
    feed = FORMAT_1 / "cierres" / "patron" / "2025" / "v1" / "entradas"
    done = without(tmp_path, "insurer", "aseguradora").python(SCRIPT, feed, "--empleado", "001")
    assert done.code == 0, done.err
    assert "prima_antiguedad" in done.out and done.out.endswith("cierre_patron\n")
    query = "SELECT concepto, valor FROM resultados WHERE tipo = 'patron' ORDER BY concepto"
    stored, found = Calce(FORMAT_1).sql(query), Calce(tmp_path / "home").sql(query)
    assert [row for row in found if row in stored] == stored != []
