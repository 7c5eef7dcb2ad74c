"""A quarter with both schemes and both institutes, against a separate brute-force implementation."""

import pandas as pd
import pytest
import yaml

import calce
from helpers import FAMILIES_2026, copy_feed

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


def test_a_later_close_stores_the_udi_that_it_derives_and_the_cuantias_that_it_solves(cli, tmp_path):
    feed = copy_feed(FEED, tmp_path / "feed", cierre=("2026Q3", "2026Q4"))
    read(feed / "movimientos.csv").assign(mes=["2026-10", "2026-11", "2026-12"]).to_csv(
        feed / "movimientos.csv", index=False
    )
    settings = (feed / "cierre.yaml").read_text(encoding="utf-8")
    (feed / "cierre.yaml").write_text(
        settings.replace("emssi97}", "emssi97, incapacitados: emssa97}"), encoding="utf-8"
    )
    policies = read(feed / "polizas.csv")
    policies.loc[0, ["cuantia_basica", "pension_mensual"]] = None, 11_500
    policies.to_csv(feed / "polizas.csv", index=False)
    # Made-up indices. The UDI of 10 December is 8.980803.
    (feed / "inpc.csv").write_text("mes,quincena,inpc\n2026-11,1,150\n2026-11,2,150.3\n2026-12,1,150.9\n")
    cli.ok("close", feed)
    (last,) = cli.sql("FROM udi WHERE fecha = '2026-12-31'")
    assert last["udi"] == round(round(8.980803 * 150.3 / 150, 6) * (150.9 / 150.3) ** (6 / 16), 6)
    (first,) = cli.sql("FROM polizas WHERE poliza = '0000001'")
    assert (first["cuantia_basica"], first["fecha_cuantia"]) == (10_000, "2025-12-31")
    (injured,) = cli.sql(
        "SELECT min(poliza) AS poliza FROM reserva_poliza r JOIN polizas p USING (poliza) "
        "JOIN integrantes USING (poliza) "
        "WHERE p.seguro = 'RT' AND p.instituto = 'ISSSTE' AND parentesco = 'titular'"
    )
    assert "nueva incapacitados" in cli.ok("explain", "2026Q4", "--poliza", injured["poliza"]).out
    assert "inpc.csv" in cli.ok("lineage", "2026Q4", "udi").out
    assert cli.ok("verify", "--recompute", "--json").lines[0]["recalculo"] == "identical"
