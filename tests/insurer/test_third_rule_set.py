"""The steps that docs/architecture.md gives for adding a rule set, carried out."""

import shutil
import sys
from dataclasses import replace
from types import SimpleNamespace

import pytest

from calce.core.trace import pesos
from calce.insurer import rule_sets
from calce.rules import edition
from helpers import INSURER_2008, copy_feed

PARAMETERS = """
includes: [cmg_2009]
parameters:
  cargo_plano: {description: A made-up flat charge., unit: fraction, source: Prueba, values: {2000-01-01: 0.1}}
"""


def flat_capital(quarter, figures, _valuation, _mapper):
    required = pesos("capital_plano", quarter.settings.figure("cargo_plano") * figures["rmp"])
    rfi = pesos("rfi_adicional[2008-03]", figures["rfi_adicional_sin_tope"])
    own = pesos("capital_garantia", quarter.capital_garantia)
    return [required, rfi, own, pesos("margen_solvencia", own - required)]


@pytest.fixture
def third_rule_set(tmp_path, monkeypatch):
    shutil.copytree(edition.DATA, tmp_path / "data")
    (tmp_path / "data" / "plano.yaml").write_text(PARAMETERS)
    monkeypatch.setattr(edition, "DATA", tmp_path / "data")
    earlier = rule_sets.rule_set("cmg_2009")
    results = {**earlier.results, "capital_plano": "Capital plano"}
    rules = replace(earlier, name="plano", results=results, requirement="capital_plano", capital=flat_capital)
    monkeypatch.setitem(sys.modules, "calce.insurer.plano", SimpleNamespace(RULE_SET=rules))
    rule_sets.NAMES.append("plano")
    yield
    rule_sets.NAMES.remove("plano")


def test_a_third_rule_set_closes_reports_and_explains_with_no_other_change(third_rule_set, cli, tmp_path):
    feed = copy_feed(INSURER_2008 / "2008Q1", tmp_path / "feed", cierre=("cmg_2009", "plano"))
    (line,) = cli.ok("close", feed, "--json").lines
    assert line["resultados"]["capital_plano"] == pytest.approx(3_869_630.66, abs=0.2)
    assert "cargo_plano * rmp" in cli.ok("explain", "2008Q1", "capital_plano").out
    assert "Capital plano" in next((cli.home / "informes").glob("*.html")).read_text(encoding="utf-8")
