"""The whole graph on four linked quarters, against a separate brute-force implementation."""

import json
import shutil

import pandas as pd
import pytest

from calce.data_contracts import contracts
from calce.kinds import KINDS
from calce.store.files import files_under, sha256
from calce.store.home import Home
from helpers import INSURER_2008, QUARTERS_2008, Calce, copy_feed

KEYS = {"results": ["concepto"], "policies": ["poliza"], "projection": ["k"]}


@pytest.fixture
def calce(home_2008):
    return Calce(home_2008)


@pytest.fixture
def copied(home_2008, tmp_path):
    return Calce(shutil.copytree(home_2008, tmp_path / "copy"))


@pytest.mark.parametrize(
    ("name", "table", "tolerance"),
    [("results", "resultados", 2.0), ("policies", "reserva_poliza", 0.01), ("projection", "proyeccion_pasivo", 2.0)],
)
def test_every_expected_figure(calce, name, table, tolerance):
    keys = ["periodo", *KEYS[name]]
    expected = pd.read_csv(INSURER_2008 / f"expected_{name}.csv", dtype={"poliza": str}).set_index(keys)
    found = pd.DataFrame(calce.sql(f"FROM {table}")).set_index(keys)[expected.columns]
    assert name == "results" or sorted(found.index) == sorted(expected.index)
    assert (found.loc[expected.index] - expected).abs().round(6).max().max() <= tolerance


def test_a_negative_margin_is_published_with_a_warning(home_2008):
    assert "aseguradora.margen_negativo" in [each.codigo for each in Home(home_2008).current()[0].manifest.warnings]


def test_published_tables_follow_their_contracts(calce, home_2008):
    published = Home(home_2008).current()[-1].manifest.tables
    described = {terms.name: terms for terms in contracts("aseguradora")}
    assert set(described) - set(published) == {"mortalidad", "desercion", "mejora"}
    for name, columns in calce.columns(*published).items():
        assert columns == [
            ("periodo", "VARCHAR"),
            ("version", "INTEGER"),
            *((c.name, c.type) for c in described[name].columns if not c.private),
        ]


def test_the_ledgers_end_at_the_results_and_the_bridge_joins_the_quarters(calce):
    apart = calce.sql(
        "SELECT count(*) AS n, max(abs(m.valor - r.valor)) AS gap "
        "FROM reservas_mes m JOIN resultados r USING (periodo, concepto) "
        "WHERE month(mes) % 3 = 0 AND concepto <> 'fondo_especial'"
    )
    assert apart == [{"n": 44, "gap": 0}]
    rmp = [row["valor"] for row in calce.sql("FROM resultados WHERE concepto = 'rmp' ORDER BY periodo")]
    bridge = pd.DataFrame(calce.sql("FROM analisis_cambio")).pivot(index="periodo", columns="concepto", values="valor")
    assert (bridge["apertura"].tolist(), bridge["cierre"].tolist()) == (rmp[:-1], rmp[1:])
    assert bridge.drop(columns="cierre").sum(axis=1).tolist() == pytest.approx(rmp[1:], abs=0.001)
    assert (bridge["no_explicado"].abs() < 1e-4 * bridge["apertura"]).all()


@pytest.mark.parametrize("tipo", ["aseguradora", "mensual"])
def test_the_graph_is_as_documented(tipo):
    graph = KINDS[tipo].graph()
    deps = {
        spec.key.path[-1]: {dep.asset_key.path[-1] for dep in spec.deps}
        for asset in graph.assets[2:]
        for spec in asset.specs
    }
    steps = {name: upstream & {*deps, "cierre_anterior"} for name, upstream in deps.items()}
    assert steps == {
        "bases_biometricas": set(),
        "valuacion": {"bases_biometricas"},
        "reservas": {"valuacion", "cierre_anterior"},
        "fondo_especial": {"reservas"},
        "proyeccion_pasivo": {"valuacion"},
        "cartera": {"bases_biometricas"},
        "calce_flujos": {"cartera", "valuacion", "reservas"},
        "cobertura": {"reservas", "calce_flujos"},
        "proyeccion_activo": {"cartera"},
        "descalce": {"reservas", "proyeccion_pasivo", "proyeccion_activo"},
        "capital": {"reservas", "fondo_especial", "descalce", "cobertura"},
        "analisis_cambio": {"valuacion", "cierre_anterior"},
        "puentes": {"capital", "analisis_cambio", "cierre_anterior"},
        "asientos": {"capital", "reservas", "cierre_anterior"},
        "controles": {"valuacion", "cartera", "capital", "reservas", "analisis_cambio", "cierre_anterior"},
        "publicacion": {"capital", "analisis_cambio", "puentes", "asientos", "controles"},
    }
    assert {dep.asset_key.path[0] for asset in graph.assets[2:] for spec in asset.specs for dep in spec.deps} == {tipo}
    assert all(spec.blocking for check in graph.checks for spec in check.check_specs)


def hashes(home):
    return {name: sha256(path) for name, path in files_under(home / "cierres").items()}


def test_an_identical_rerun_adds_nothing_at_one_thread_or_two(copied):
    before = hashes(copied.home)
    for threads in (1, 2):
        (line,) = copied.ok("close", INSURER_2008 / "2008Q3", "--threads", threads, "--json").lines
        assert (line["tipo"], line["periodo"], line["version"]) == ("aseguradora", "2008Q3", 1)
        assert line["resultados"]["cmg"] == pytest.approx(8_276_891.94, abs=2)
    assert hashes(copied.home) == before


def test_a_restated_quarter_needs_a_reason_and_leaves_later_ones_stale_until_closed_again(copied, tmp_path):
    home, before = Home(copied.home), hashes(copied.home)
    restated = copy_feed(INSURER_2008 / "2008Q2", tmp_path / "q2", polizas=("1722.05", "1822.05"))
    refused = copied("close", restated)
    assert refused.code == 2
    assert "the feed changed" in refused.err
    assert hashes(copied.home) == before

    result = copied.ok("close", restated, "--reason", "Cuantía corregida")
    assert "stale until closed again: 2008Q3, 2008Q4" in result.err
    assert [home.is_stale(version) for version in home.current()] == [False, False, True, True]
    copied.ok("close", *(INSURER_2008 / name for name in ("2008Q4", "2008Q3")), "--reason", "Sigue a 2008Q2")
    assert [(version.number, home.is_stale(version)) for version in home.current()] == [(1, False), *[(2, False)] * 3]
    assert hashes(copied.home).items() >= before.items()
    assert copied.sql("SELECT count(*) AS n FROM resultados WHERE concepto = 'rmp'") == [{"n": 4}]
    assert copied.sql("SELECT count(*) AS n FROM historial.resultados WHERE concepto = 'rmp'") == [{"n": 7}]
    corrected = copied.sql("SELECT poliza FROM analisis_cambio_poliza WHERE periodo = '2008Q3' AND correcciones < 0")
    assert corrected == [{"poliza": "0000002"}]


def test_inputs_are_kept_byte_for_byte(home_2008):
    for name, version in zip(QUARTERS_2008, Home(home_2008).current(), strict=True):
        kept, given = (
            {n: p.read_bytes() for n, p in files_under(f).items()} for f in (version.inputs, INSURER_2008 / name)
        )
        assert kept == given
        assert json.loads((version.path / "manifest.json").read_bytes())["format_version"] == 2


@pytest.mark.parametrize(
    "query",
    [
        "DELETE FROM resultados",
        "CREATE TABLE t AS SELECT 1",
        "COPY (SELECT 1) TO '{home}/cierres/aseguradora/2008Q1/v1/resultados.parquet'",
        "SELECT 1; COPY (SELECT 1) TO '{home}/cierres/x.csv'",
        "EXPLAIN ANALYZE COPY (SELECT 1) TO '{home}/cierres/x.csv'",
        "WITH w AS (COPY (SELECT 1) TO '{home}/cierres/x.csv') SELECT 1",
        "WITH w AS (COPY (SELECT 1) TO 'calce://aseguradora/2008Q1/v1/resultados.parquet') SELECT 1",
        "FROM query('COPY (SELECT 1) TO ''{home}/cierres/x.csv''')",
        "FROM enable_logging(storage = 'file', storage_path = '{home}/cierres/log')",
        "ATTACH '{home}/cierres/x.duckdb'",
        "SET enable_external_access = true",
        "FROM read_text('{home}/registro.jsonl')",
        "SELECT nothing FROM nowhere",
    ],
)
def test_sql_changes_nothing_and_reads_only_the_store(copied, query):
    before = hashes(copied.home)
    assert copied("sql", query.format(home=copied.home)).code == 2
    assert hashes(copied.home) == before


def test_sql_formats(calce):
    query = "SELECT '=1+1' AS texto, valor FROM resultados WHERE periodo = '2008Q1' AND concepto = 'ropc'"
    assert calce.ok("sql", query, "--format", "csv").out == "texto,valor\n'=1+1,20767.48\n"
    assert calce.ok("sql", query, "--json").lines == calce.sql(query) == [{"texto": "=1+1", "valor": 20767.48}]
    assert "20,767.48" in calce.ok("sql", query).out
    assert {"name": "reserva_poliza"} in calce.sql("SHOW TABLES")
