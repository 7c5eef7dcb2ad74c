"""`experience`, `forecast` and `price` on the 2008 case: stored, reported and recomputed."""

import shutil

import pandas as pd
import pytest

import calce
from calce.insurer.examples import plan
from helpers import INSURER_2008, Calce
from report_helpers import Page

POLICIES = (
    "poliza,seguro,fecha_emision,cuantia_basica,pmg,tasa_tecnica,pagos_vencidos\nA,IV,2008-12-15,3000,1800,3.5%,9000\n"
)
MEMBERS = """poliza,integrante,parentesco,sexo,fecha_nacimiento,invalido
A,1,titular,H,1960-05-01,si
A,2,conyuge,M,1963-02-01,no
"""


def prospects(folder, members=MEMBERS):
    folder.mkdir()
    (folder / "polizas.csv").write_text(POLICIES)
    (folder / "integrantes.csv").write_text(members)
    return folder


@pytest.fixture(scope="module")
def studied(home_2008, tmp_path_factory):
    root = tmp_path_factory.mktemp("outlook")
    cli = Calce(shutil.copytree(home_2008, root / "home", ignore=shutil.ignore_patterns("dagster")))
    plan.write(root)
    terms = ("--rendimiento", "4.5%", "--retorno", "10%")
    return cli, {
        "experiencia": cli.ok("experience", "--out", root / "tablas", "--json").lines,
        "pronostico": cli.ok("forecast", root / "pronostico.yaml", "--json").lines,
        "cotizacion": cli.ok("price", prospects(root / "prospectos"), *terms, "--json").lines,
    }


@pytest.mark.parametrize("tipo", ["experiencia", "pronostico", "cotizacion"])
def test_each_has_a_report_with_charts_its_lineage_and_recomputes(studied, tipo):
    cli, _ = studied
    home = calce.Home(cli.home)
    page = home.report(tipo=tipo).html.read_text(encoding="utf-8")
    assert "<svg" in page and "Trazabilidad" in Page(page).texts
    assert "aseguradora 2008Q4 v1" in cli.ok("lineage", "2008Q4", "--tipo", tipo).out
    verified = cli.ok("verify", "2008Q4", "--tipo", tipo, "--recompute", "--json").lines
    assert [line["recalculo"] for line in verified if line.get("tipo") == tipo] == ["identical"]


def test_the_deaths_are_those_of_the_census(studied):
    members = pd.read_csv(INSURER_2008 / "2008Q4" / "integrantes.csv")
    deaths = members["fecha_baja"].str.startswith("2008", na=False) & (members["parentesco"] != "hijo")
    (found,) = studied[1]["experiencia"]
    assert found["reales"] == deaths.sum() > 0
    assert found["intervalo"][0] < found["razon"] == pytest.approx(found["reales"] / found["esperadas"])


def test_the_forecast_starts_from_the_published_figures(studied):
    home = calce.Home(studied[0].home)
    rows = home.sql(
        "SELECT concepto, p.valor AS ahead, r.valor AS closed FROM pronostico p JOIN resultados r "
        "USING (periodo, concepto) WHERE anio = 0"
    )
    assert {"rmp", "cmg", "margen_solvencia"} < set(rows["concepto"]) and rows["ahead"].equals(rows["closed"])


def test_the_monto_constitutivo_is_the_premium_with_its_loading_and_arrears(studied):
    row, _ = studied[1]["cotizacion"]
    assert row["monto_constitutivo"] == pytest.approx(1.02 * row["prima_neta"] + 9000, abs=0.01)
    assert row["nota_tecnica_oficial"] is False


def test_a_bad_plan_or_prospect_is_refused_by_its_key_or_row(studied, tmp_path):
    cli, _ = studied
    (tmp_path / "plan.yaml").write_text("escenarios: {a: {mortalida: -10%}}")
    refused = cli("forecast", tmp_path / "plan.yaml")
    assert refused.code == 2 and "escenarios.a.mortalida" in refused.err
    refused = cli("price", prospects(tmp_path / "p", MEMBERS.replace("1963-02-01", "1963-02-31")))
    assert refused.code == 2 and "integrantes.csv, row 3" in refused.err
