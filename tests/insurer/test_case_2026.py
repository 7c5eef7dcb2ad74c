"""A quarter with both schemes and both institutes, against a separate brute-force implementation."""

import pandas as pd
import pytest
import yaml

import calce
from helpers import FAMILIES_2026

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

FEED = FAMILIES_2026 / "2026Q3"
BASES = yaml.safe_load((FEED / "cierre.yaml").read_text(encoding="utf-8"))["bases_biometricas"]


def read(path):
    return pd.read_csv(path, dtype={"poliza": str})


def assert_as_expected(reserves):
    expected = read(FAMILIES_2026 / "expected_policies.csv").set_index("poliza")
    found = reserves.set_index("poliza")[expected.columns].astype(float)
    assert sorted(found.index) == sorted(expected.index)
    assert (found - expected).abs().round(6).max().max() <= 0.02


def test_every_policy_of_the_close(cli):
    cli.ok("close", FEED)
    assert_as_expected(pd.DataFrame(cli.sql("FROM reserva_poliza")))


def test_the_capital_table_is_warned_of_only_where_it_values_reserves():
    policies, members = read(FEED / "polizas.csv"), read(FEED / "integrantes.csv")
    bases = BASES | {"capital": BASES["nueva"] | {"invalidos": "emssi_imss_rcs12"}}
    for column, warned in (("base_capital", False), ("base_oferta", True)):
        book = policies.assign(**{column: "capital"})
        found = calce.value(book, members, on="2026-09-30", reglas="cusf", bases_biometricas=bases)
        codes = [warning["codigo"] for warning in found.attrs["avisos"]]
        assert ("prestaciones.tabla_de_capital_en_reservas" in codes) == warned
