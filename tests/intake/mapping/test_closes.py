"""Whole closes from a company's own files."""

import shutil

import pytest

import calce
from calce.store.home import Home
from calce.store.intent import Intent, Planned, require_leave_ahead
from helpers import CASES

CODES = """columnas:
  integrantes:
    parentesco: {valores: {1: titular, 2: conyuge, 3: hijo}}
    sexo: {valores: {1: H, 2: M}}
    invalido: {valores: {-1: si, 0: no}}
"""


def test_a_close_keeps_the_mapping_that_it_included_and_recomputes_without_it(tmp_path):
    feed = shutil.copytree(CASES / "saved-files" / "coded-values" / "feed", tmp_path / "feeds" / "2008Q1")
    (feed / "cierre.yaml").write_text((feed / "cierre.yaml").read_text() + "incluir: ../mapa.yaml\n")
    (shared := feed.parent / "mapa.yaml").write_text(CODES)
    home = calce.Home(tmp_path / "home")
    close = home.close(feed)
    assert "«sexo» como sexo (1 = H, 2 = M)" in close.informe.read_text(encoding="utf-8")
    (version,) = Home.at(tmp_path / "home").current()
    assert version.manifest.settings["columnas"]["integrantes"]["sexo"] == {"valores": {"1": "H", "2": "M"}}

    planned = [Planned(version.tipo, version.period, "Ejemplo", feed)]
    require_leave_ahead(Home.at(tmp_path / "home"), planned, Intent())
    shared.write_text(CODES.replace("1: H, 2: M", "1: M, 2: H"))
    with pytest.raises(calce.InputRefused) as refused:
        require_leave_ahead(Home.at(tmp_path / "home"), planned, Intent())
    assert refused.value.codigo == "almacen.falta_motivo"

    shutil.rmtree(feed.parent)
    assert [each.recalculo for each in home.verify(recompute=True).versiones] == ["identical"]
