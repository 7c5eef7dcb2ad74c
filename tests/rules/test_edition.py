"""A later release, whose parameters, UDI, tables and plans have all changed, on homes that earlier ones stored."""

import hashlib
import shutil
from datetime import date

import pyarrow.parquet as pq
import pytest

from calce.rules import edition
from calce.rules.edition import TODAY, Edition, first_edition
from calce.rules.parameters import resolve, restore
from calce.rules.udi import published_udi
from helpers import INSURER_2008, ROOT, Calce

DAY = date(2008, 3, 31)
CORRECTION = """parameters:
  arreglo: {description: Made up., unit: choice, options: [ley, vieja], source: Prueba, reading: Nueva,
    before: vieja, values: {1997-07-01: ley}}
"""
CHANGES = [
    ("pensiones.yaml", "values: {1997-07-01: 0.9}", "values: {1997-07-01: 0.8}"),
    ("pensiones.yaml", "parameters:\n", CORRECTION),
    ("udi.csv", "2008-03-31,3.9", "2008-03-31,4.9"),
    ("emssa97.csv", "\n70,0.0", "\n70,0.1"),
    ("salario_minimo_uma.csv", "\n2025,", "\n2025,1"),
    ("plan_prima_antiguedad.yaml", "prima_legal", "2 * prima_legal"),
]


@pytest.fixture
def upgrade(tmp_path, monkeypatch):
    def install():
        data = shutil.copytree(edition.DATA, tmp_path / "data")
        for name, old, new in CHANGES:
            text = (data / name).read_text(encoding="utf-8")
            assert old in text
            (data / name).write_text(text.replace(old, new), encoding="utf-8")
        monkeypatch.setattr(edition, "DATA", data)
        edition._today.cache_clear()

    yield install
    edition._today.cache_clear()


def test_a_parameter_that_a_version_lacks_takes_its_old_value(upgrade):
    stored = Edition.unpacked(TODAY.packed())
    upgrade()
    today, then = resolve("cmg_2009", DAY), restore("cmg_2009", DAY, {"tasa_reinversion": 0.01}, stored)
    assert (today["arreglo"], today["pension_viudez"]) == ("ley", 0.8)
    assert (then["arreglo"], then["pension_viudez"], then["tasa_reinversion"]) == ("vieja", 0.9, 0.01)
    assert [name for name, setting in then.by_name.items() if setting.overridden] == ["tasa_reinversion"]
    assert then.by_name["arreglo"].parameter.reading is None
    assert published_udi().on(DAY) - published_udi(stored).on(DAY) == pytest.approx(1)


def test_the_edition_of_format_1_never_changes():
    texts = "".join(f"{name}\0{text}\0" for name, text in sorted(first_edition().texts.items()))
    assert (
        hashlib.sha256(texts.encode()).hexdigest() == "43cd1bc2cf7a12a94f7a4ac1cd853486d0b25896b3cabf3bcf5c8ec28a2fc865"
    )


@pytest.mark.parametrize("fixture", ["format-1", "format-2"])
def test_stored_versions_recompute_and_explain_whatever_the_defaults_have_become(upgrade, tmp_path, fixture):
    calce = Calce(shutil.copytree(ROOT / "tests" / "fixtures" / fixture, tmp_path / "home"))
    workings = [("explain", "2008Q1", "--poliza", "0000001"), ("explain", "2025", "--empleado", "001")]
    before = [calce.ok(*command).out for command in workings]
    upgrade()
    assert [calce.ok(*command).out for command in workings] == before
    outcomes = [line["recalculo"] for line in calce.ok("verify", "--recompute", "--json").lines[:-1]]
    assert len([outcome for outcome in outcomes if outcome in ("identical", "equal")]) == 4


def test_the_same_feed_needs_a_reason_only_if_the_upgrade_changes_a_table(upgrade, home_2008, tmp_path, monkeypatch):
    calce, write = Calce(shutil.copytree(home_2008, tmp_path / "home")), pq.write_table
    monkeypatch.setattr("calce.store.workspace.code_hash", lambda: "a later release")
    # Another release of Arrow writes the same rows in other bytes.
    monkeypatch.setattr(pq, "write_table", lambda table, path, **_: write(table, path, compression="none"))
    assert [line["version"] for line in calce.ok("close", INSURER_2008 / "2008Q1", "--json").lines] == [1]
    upgrade()
    refused = calce("close", INSURER_2008 / "2008Q1")
    assert refused.code == 2 and "the tables that calce makes of its feed changed" in refused.err
