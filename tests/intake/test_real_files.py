"""Other people's files, as they saved them. They are not ours to distribute, so these tests skip without them."""

import pandas as pd
import pytest

from calce.rules.udi import published_udi
from helpers import ROOT
from intake.feeds import feed, workbook

FILES = ROOT.parent / "shared" / "real-files"
needs_files = pytest.mark.skipif(not FILES.is_dir(), reason="the real files are not here")


def as_udi(tmp_path, content, suffix=".xlsx"):
    loaded = feed(tmp_path, {f"udi{suffix}": content})
    loaded.intake.load("udi", required=False)
    series = published_udi()
    loaded.intake.expose_table("_udi_publicada", pd.DataFrame({"fecha": series.dates, "udi": series.values}))
    return loaded, loaded.validate()


@needs_files
def test_a_udi_workbook_agrees_with_the_published_series(tmp_path):
    loaded, outcome = as_udi(tmp_path, (FILES / "UDIS.xlsx").read_bytes())
    assert outcome.refusal is None
    assert len(loaded.rows("udi")) == 10_949


@needs_files
def test_a_headerless_rounded_udi_is_read_and_then_refused(tmp_path):
    loaded, outcome = as_udi(tmp_path, (FILES / "udis_sin_encabezado_2dec.csv").read_bytes(), ".csv")
    assert not loaded.rejects
    assert [(str(day), value) for day, value in loaded.rows("udi")[:2]] == [("2017-01-01", 5.56), ("2017-01-02", 5.57)]
    assert "disagrees with the published UDI" in str(outcome.refusal)


@needs_files
def test_banxicos_price_index_is_refused_as_udi(tmp_path):
    _, outcome = as_udi(tmp_path, (FILES / "banxico_sie_SP1_INPC.xlsx").read_bytes())
    assert [(problem.row, problem.column) for problem in outcome.refusal.problems] == [(18, "udi")]


def test_a_udi_in_banxicos_layout_is_read(tmp_path):
    titles = [["Banco de México"], *[[]] * 4, ["Fecha de consulta: 02/03/2026"], *[[]] * 3, ["Título", "Valor de UDIS"]]
    rows = [*titles, ["Periodicidad", "Diaria"], *[[]] * 6, ["Fecha", "SP68257"], ["04/04/1995", 1.0]]
    loaded, outcome = as_udi(tmp_path, workbook(Hoja1=rows))
    assert outcome.refusal is None
    assert loaded.column("udi", "_fila") == [19]


@needs_files
@pytest.mark.parametrize(
    ("name", "table", "last", "warnings"),
    [
        ("TablaMortalidad_Act.csv", "mortalidad", (110, 1, 1, None), 0),
        ("TablaMortalidad_Inv.csv", "mortalidad", (110, None, None, 1), 0),
        ("TablaDesercion_D.csv", "desercion", (25, 1), 0),
        ("emssa09.csv", "mortalidad", (109, 0.88202, 0.96773, None), 1),
    ],
)
def test_users_tables(tmp_path, name, table, last, warnings):
    loaded = feed(tmp_path, {name: (FILES / name).read_bytes()})
    loaded.intake.load(table, path=name)
    outcome = loaded.validate()
    assert outcome.refusal is None
    assert loaded.rows(table)[-1] == last
    assert ["is not 1" in str(warning) for warning in outcome.warnings + loaded.intake.warnings] == [True] * warnings
