import zipfile

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from calce.data_contracts import contracts
from calce.intake.template import write_workbook
from english import english_words
from helpers import INSURER_2008
from intake.feeds import feed, load


def test_a_filled_template_reads_back_as_the_same_feed(tmp_path):
    paths = {path.stem: path for path in (INSURER_2008 / "2008Q1").glob("*.csv")}
    frames = {name: pd.read_csv(path, dtype={"poliza": str, "integrante": str}) for name, path in paths.items()}
    write_workbook("aseguradora", tmp_path / "tablas.xlsx", frames)
    original = load(tmp_path, **{name: path.read_bytes() for name, path in paths.items()})
    again = feed(tmp_path, {"tablas.xlsx": (tmp_path / "tablas.xlsx").read_bytes()})
    for name in paths:
        again.intake.load(name)
        assert again.rows(name) == original.rows(name)
    assert not again.rejects
    assert not again.warned


@pytest.mark.parametrize("tipo", ["aseguradora", "patron"])
def test_an_empty_template_has_every_table_and_no_rows(tmp_path, tipo):
    write_workbook(tipo, tmp_path / "tablas.xlsx")
    loaded = feed(tmp_path, {"tablas.xlsx": (tmp_path / "tablas.xlsx").read_bytes()}, tipo=tipo)
    names = [
        terms.name
        for terms in contracts(tipo)
        if terms.feed and terms.name not in ("mortalidad", "desercion", "mejora")
    ]
    assert {loaded.intake.load(name, required=False) for name in names} == {False}
    assert list(loaded.intake.records) == names
    assert not loaded.rejects
    assert not loaded.warned


def test_columns_carry_help_and_lists_and_text_stays_text(tmp_path):
    write_workbook("aseguradora", tmp_path / "t.xlsx", {"integrantes": pd.DataFrame({"poliza": ["=1+1"]})})
    with zipfile.ZipFile(tmp_path / "t.xlsx") as package:
        sheet = package.read("xl/worksheets/sheet2.xml").decode()
    assert '"titular,conyuge,hijo,ascendiente"' in sheet
    assert 'prompt="Date of birth."' in sheet
    assert "<f>" not in sheet


@pytest.mark.parametrize("tipo", ["aseguradora", "patron"])
def test_the_help_follows_the_language(tmp_path, monkeypatch, tipo):
    monkeypatch.setenv("CALCE_LANG", "es")
    write_workbook(tipo, tmp_path / "t.xlsx")
    rows = CalamineWorkbook.from_path(tmp_path / "t.xlsx").get_sheet_by_name("Ayuda").to_python()
    assert ["udi", "número", "se rechaza", "de 1 a 1,000", "Pesos por UDI."] in rows
    assert english_words(" ".join(cell for row in rows for cell in row)) == []
    with zipfile.ZipFile(tmp_path / "t.xlsx") as package:
        sheets = "".join(package.read(name).decode() for name in package.namelist() if "worksheets/" in name)
    assert 'prompt="Pesos por UDI."' in sheets
    assert 'error="Valores admitidos: de 1 a 1,000."' in sheets
