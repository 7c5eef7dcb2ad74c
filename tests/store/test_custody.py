"""Nothing that is altered, lost or unknown to the register is served or built on."""

import pytest

import calce
from calce.core.errors import CalceError
from calce.store.files import remove_tree
from helpers import INSURER_2008, Calce
from store.small import open_small, publish_small
from store.tampering import alter, drop_last_line, flip, overwrite, reseal

Q1, REPLACED, Q2 = (f"cierres/aseguradora/{name}" for name in ("2008Q1/v1", "2008Q2/v1", "2008Q2/v2"))
REGISTER = "registro.jsonl"
MARGIN = "SELECT valor FROM resultados WHERE concepto = 'margen_solvencia'"


@pytest.mark.parametrize("damage", [lambda home: (home / REGISTER).unlink(), drop_last_line], ids=["deleted", "cut"])
@pytest.mark.parametrize(("value", "periodo"), [(2, "2008Q2"), (3, "2008Q2"), (3, "2008Q3")])
def test_no_close_rebuilds_the_register(small, damage, value, periodo):
    damage(small.root)
    with pytest.raises(CalceError, match="calce repair"):
        publish_small(small, value, "why", periodo=periodo)
    assert len(small.folders()) == 2


def test_a_workspace_left_behind_does_not_excuse_a_version_that_the_register_lacks(stored):
    drop_last_line(stored.home)
    for name in ("patron-2025", "estres-2008Q2"):
        (stored.home / "trabajo" / name).mkdir(parents=True)
    assert stored("verify").code == 1


@pytest.mark.parametrize(
    "damage",
    [
        lambda home: (home / REGISTER).unlink(),
        lambda home: alter(home / Q2, "resultados", resealed=True),
        lambda home: remove_tree(home / Q2),
    ],
    ids=["no register", "contradicted", "restatement gone"],
)
def test_no_command_or_method_reads_what_the_register_does_not_bear_out(stored, tmp_path, damage):
    damage(stored.home)
    for command in (
        ["history"],
        ["sql", MARGIN],
        ["report", "2008Q2"],
        ["explain", "2008Q2", "cmg"],
        ["lineage", "2008Q2"],
        ["diff", "2008Q1", "2008Q2"],
        ["export", "2008Q2", "--out", tmp_path / "envio"],
        ["sign", "2008Q2", "--role", "preparer"],
        ["stress", "2008Q2", "--mortalidad", "-10%"],
        ["close", INSURER_2008 / "2008Q3"],
    ):
        result = stored(*command)
        assert (result.code, result.out, "calce repair" in result.err) == (1, "", True), (command, result.err)
    home = calce.Home(stored.home)
    for read in (lambda: home.table("resultados"), lambda: home.table("saldos", "2008Q2"), lambda: home.sql(MARGIN)):
        with pytest.raises(CalceError, match="calce repair"):
            read()
    assert stored("verify", "2008Q2").out


@pytest.mark.parametrize(
    "query",
    [
        MARGIN,
        "SELECT count(*) FROM resultados WHERE periodo = '2008Q2'",
        "FROM resultados WHERE valor > 1e15",
        "FROM historial.resultados WHERE version = 2",
        "SUMMARIZE resultados",
        "FROM query_table('resultados')",
        "FROM read_parquet('calce://aseguradora/2008Q2/v2/resultados.parquet')",
        "FROM saldos WHERE valor IN (SELECT max(valor) FROM resultados)",
    ],
)
def test_sql_serves_no_altered_table(stored, query):
    alter(stored.home / Q2, "resultados")
    result = stored("sql", query)
    assert (result.code, result.out) == (1, "")
    assert "2008Q2 v2 is damaged: resultados.parquet has changed" in result.err


def test_sql_names_a_file_that_is_no_longer_parquet(stored):
    overwrite(stored.home / Q2 / "resultados.parquet", b"x")
    assert "resultados.parquet has changed" in stored("sql", MARGIN).err


def test_sql_hashes_only_the_files_that_it_reads(stored):
    wanted = stored.sql(f"{MARGIN} AND periodo = '2008Q2'")
    alter(stored.home / Q1, "resultados")
    alter(stored.home / Q2, "saldos")
    overwrite(stored.home / REPLACED / "resultados.parquet", b"x")
    assert stored.sql(f"{MARGIN} AND periodo = '2008Q2'") == wanted != []


def test_no_close_opens_from_a_version_with_an_altered_table_that_it_does_not_read(small):
    flip(small.current()[-1].path / "trazas.parquet")
    with pytest.raises(CalceError, match=r"trazas\.parquet has changed"):
        open_small(small, 3, "2008Q3")


@pytest.mark.parametrize("name", ["cierre.yaml", "udi.csv"], ids=["changed", "added"])
def test_a_published_feed_that_was_altered_is_not_closed_again(small, name):
    path = small.current()[-1].path / "entradas" / name
    path.unlink(missing_ok=True)
    path.write_text("9")
    with pytest.raises(CalceError, match=name):
        _ = small.current()[-1].inputs


def test_a_close_stops_for_a_contradicted_version_that_it_does_not_rest_on(small):
    reseal(small.current()[-1].path, lambda manifest: manifest.update(user="otro"))
    with pytest.raises(CalceError, match="calce repair"):
        publish_small(small, 5, "why")


def test_sql_and_table_say_when_a_close_that_they_serve_is_stale(small):
    publish_small(small, 5, "why")
    home, stale = calce.Home(small.root), "2008Q2 v1 is stale"
    assert stale in Calce(small.root).ok("sql", "FROM saldos").err
    assert Calce(small.root).ok("sql", "FROM saldos WHERE periodo = '2008Q1'").err == ""
    for read in (lambda: home.sql("FROM saldos"), lambda: home.table("saldos"), lambda: home.table("saldos", "2008Q2")):
        with pytest.warns(UserWarning, match=stale):
            assert [each["codigo"] for each in read().attrs["avisos"]] == ["orden.version_desactualizada"]
    assert home.table("saldos", "2008Q1").attrs["avisos"] == []
