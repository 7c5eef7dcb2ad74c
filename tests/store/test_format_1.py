"""A home stored at format version 1, from synthetic feeds. Every release must open it: never write it again."""

import shutil
from datetime import date

import pytest

from calce.rules.udi import published_udi
from helpers import INSURER_2008, ROOT, SIMPLIFIED, Calce, copy_feed
from insurer.valuation import enumeration

REGISTER_HASH = "9d9f1a87c2d6892d199131bd86b10f211b43521f83dd47f16eb3050ea27b944a"


@pytest.fixture
def calce(tmp_path):
    return Calce(shutil.copytree(ROOT / "tests" / "fixtures" / "format-1", tmp_path / "home"))


def test_it_verifies_with_its_history_and_signature(calce):
    assert calce("verify", "--expect", REGISTER_HASH).code == 0
    history = calce.ok("history", "--json").lines
    assert [(line["tipo"], line["periodo"], line["version"], len(line["firmas"])) for line in history] == [
        ("aseguradora", "2008Q1", 1, 1),
        ("aseguradora", "2008Q2", 1, 0),
        ("aseguradora", "2008Q2", 2, 0),
        ("estres", "2008Q2", 1, 0),
        ("patron", "2025", 1, 0),
    ]


def test_its_figures_are_queried_explained_and_reported(calce, tmp_path):
    (row,) = calce.sql("SELECT valor FROM resultados WHERE periodo = '2008Q2' AND concepto = 'cmg'")
    assert row["valor"] == pytest.approx(9_068_172.02, abs=2)
    assert "max(0, rbs - deducciones)" in calce.ok("explain", "2008Q2", "cmg").out
    assert "388,140.53" in calce.ok("explain", "2008Q1", "--poliza", "0000001").out
    assert "prima_antiguedad" in calce.ok("explain", "2025", "--empleado", "001").out
    assert "0000002" in calce.ok("diff", "2008Q2v1", "2008Q2v2").out
    for name in (["2008Q2v1"], ["2008Q2", "--tipo", "estres"], ["2025"]):
        calce.ok("report", *name, "--out", tmp_path / "out")
    assert len(list((tmp_path / "out").iterdir())) == 6


def test_the_next_quarter_opens_from_it(calce):
    (line,) = calce.ok("close", INSURER_2008 / "2008Q3", "--json").lines
    assert line["resultados"]["cmg"] == pytest.approx(8_276_891.94, abs=2)
    assert not calce.sql("FROM analisis_cambio WHERE concepto = 'cambio_metodo'")


def test_the_next_quarter_shows_the_change_of_method_as_its_own_line(calce, tmp_path):
    feed = copy_feed(INSURER_2008 / "2008Q3", tmp_path / "feed", cierre=(SIMPLIFIED, ""))
    calce.ok("close", feed)
    day, udi, expected = date(2008, 9, 30), published_udi(), {}
    for p in enumeration.read_policies(feed):
        indexation = udi.on(day) / udi.on(p["fecha_emision"])
        new, old = (
            enumeration.value(
                p | {"prestaciones": kind}, day, indexation, enumeration.emssa97(), "woolhouse", "acumulada"
            )
            for kind in ("ley", "simplificadas")
        )
        effect = sum(
            (a - b) / (1 + p["tasa_tecnica"]) ** k
            for leg in (0, 1)
            for k, (a, b) in enumerate(zip(new[leg], old[leg], strict=True))
        )
        expected[p["poliza"]] = effect if p["fecha_emision"] <= date(2008, 6, 30) else 0
    rows = calce.sql("FROM analisis_cambio_poliza WHERE periodo = '2008Q3'")
    assert all(row["cambio_metodo"] == pytest.approx(expected[row["poliza"]], abs=0.02) for row in rows)
    totals = {row["concepto"]: row for row in calce.sql("FROM analisis_cambio WHERE periodo = '2008Q3'")}
    assert totals["cambio_metodo"]["valor"] == pytest.approx(sum(expected.values()), abs=0.5)
    assert (totals["cambio_metodo"]["etiqueta"], totals["supuestos"]["valor"]) == ("Cambio de método", 0)
    assert abs(totals["no_explicado"]["valor"]) < 1e-4 * totals["apertura"]["valor"]
    assert "cambio_metodo" in calce.ok("explain", "2008Q3", "analisis_cambio").out
