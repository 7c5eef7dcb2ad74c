import hashlib

import dagster as dg
import pytest

from calce.insurer.feed.loading import USER_TABLES
from calce.kinds import KINDS
from calce.store.home import Home
from helpers import INSURER_2008, Calce


@pytest.fixture
def calce(home_2008):
    return Calce(home_2008)


def files(lines):
    return {(line["periodo"], line["nombre"]): line["sha256"] for line in lines if line["clase"] == "archivo"}


def test_results_rest_on_every_file_of_the_feed_and_on_each_earlier_close(calce):
    lines = calce.ok("lineage", "2008Q3", "--json").lines
    assert files(lines) == {
        ("2008Q3", f"entradas/{path.name}"): hashlib.sha256(path.read_bytes()).hexdigest()
        for path in (INSURER_2008 / "2008Q3").iterdir()
    }
    assert ("2008Q2", "saldos") in {(line["periodo"], line["nombre"]) for line in lines}
    assert [line["periodo"] for line in lines if line["clase"] == "cierre"] == ["2008Q3", "2008Q2", "2008Q1"]


def test_a_table_rests_only_on_what_its_step_read(calce):
    text = calce.ok("lineage", "reserva_poliza").out
    assert "entradas/integrantes.csv" in text and "inversiones" not in text


def test_all_goes_on_to_the_files_of_the_first_close(calce):
    assert ("2008Q1", "entradas/polizas.csv") in files(calce.ok("lineage", "2008Q4", "saldos", "--all", "--json").lines)


@pytest.mark.parametrize("name", ["reserva_polisa", "reserva_poliza.rpm"])
def test_an_unknown_table_or_column_is_refused(calce, name):
    result = calce("lineage", name)
    assert (result.code, "Did you mean" in result.err) == (2, True)


def test_dagster_recorded_the_same_data_versions_and_headline_figures(calce):
    lines, graph = calce.ok("lineage", "2008Q4", "--json").lines, KINDS["aseguradora"].graph()
    version = Home(calce.home).current()[-1]
    with dg.DagsterInstance.from_config(str(calce.home / "dagster")) as instance:

        def recorded(key):
            wanted = dg.AssetRecordsFilter(asset_key=key, asset_partitions=["2008Q4"])
            return instance.fetch_materializations(wanted, limit=1).records[0].asset_materialization

        tables = [line for line in lines if line["clase"] == "tabla" and line["periodo"] == "2008Q4"]
        assert len(tables) > 15
        for table in tables:
            assert recorded(graph.producers[table["nombre"]]).tags["dagster/data_version"] == table["data_version"]
        publication = recorded(graph.key("publicacion"))
    assert publication.tags["dagster/data_version"] == version.sha256
    assert {name: publication.metadata[name].value for name in version.results()} == version.results()


def test_dagster_declares_the_stored_schemas_and_the_same_column_lineage(calce):
    graph, checked = KINDS["aseguradora"].graph(), 0
    published = calce.columns(*Home(calce.home).current()[-1].manifest.tables)
    for spec in (spec for asset in graph.assets if isinstance(asset, dg.AssetsDefinition) for spec in asset.specs):
        table = spec.metadata.get("dagster/table_name")
        if table not in published:
            continue
        stored = published[table][2:]
        assert [(column.name, column.type) for column in spec.metadata["dagster/column_schema"].columns] == stored
        for column, deps in spec.metadata["dagster/column_lineage"].deps_by_column.items():
            lines = calce.ok("lineage", f"{table}.{column}", "--json").lines
            direct = [line for line in lines if line["clase"] == "tabla" and line["nivel"] == 1]
            ours = {(graph.producers[line["nombre"]], line["columna"]) for line in direct}
            assert {
                (dep.asset_key, dep.column_name) for dep in deps if dep.asset_key.path[-1] not in USER_TABLES
            } == ours
            checked += 1
    assert checked >= 5
