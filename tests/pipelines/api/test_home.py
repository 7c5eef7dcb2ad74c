"""The methods of `calce.Home`, on a stored home."""

import csv
import socket
from concurrent.futures import ThreadPoolExecutor
from dataclasses import FrozenInstanceError
from pathlib import Path

import pandas as pd
import pytest

import calce
from calce.pipelines.api.records.closes import Close
from helpers import INSURER_2008, Calce


def test_a_table_has_the_independently_worked_reserves_as_floats(home):
    with (INSURER_2008 / "expected_policies.csv").open() as file:
        expected = {row["poliza"]: float(row["rrc"]) for row in csv.DictReader(file) if row["periodo"] == "2008Q1"}
    table = home.table("reserva_poliza", "2008Q1")
    assert table["rrc"].dtype == "float64"
    assert dict(zip(table["poliza"], table["rrc"], strict=True)) == pytest.approx(expected, abs=0.011)


@pytest.mark.parametrize("name", ["polizas", "resultados", "estres_resultados"])
def test_a_table_is_its_view(home, name):
    table, view = home.table(name), home.sql(f"FROM {name}")
    pd.testing.assert_frame_equal(table, view, check_dtype=False)


@pytest.mark.filterwarnings("error::UserWarning")
def test_dates_are_dates_and_sums_are_floats(home):
    for frame in (home.table("polizas"), home.sql("FROM polizas")):
        assert frame["fecha_emision"].dt.year.max() == 2008
    assert home.sql("SELECT sum(rmp) AS rmp FROM reserva_poliza")["rmp"].dtype == "float64"


def test_a_period_names_its_latest_version_unless_numbered(home):
    def pension(periodo):
        return home.table("polizas", periodo).set_index("poliza").loc["0000002", ["version", "cuantia_basica"]].tolist()

    assert (pension("2008Q2v1"), pension("2008Q2")) == ([1, 1822.05], [2, 1722.05])
    assert set(home.table("resultados", 2025)["tipo"]) == {"patron"}
    assert set(home.table("estres_resultados", "2008Q2")["periodo"]) == {"2008Q2"}


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda home: home.table("reservas_poliza"), "Did you mean reserva_poliza"),
        (lambda home: home.table("reservas_poliza", "2008Q1"), "Did you mean reserva_poliza"),
        (lambda home: home.table("zzz", tipo="patron"), "It has .*empleados"),
        (lambda home: home.table("polizas", "2009Q1"), "2009Q1 is not closed.*2008Q2"),
        (lambda home: home.table("polizas", "2008Q2v3"), "has no version 3"),
        (lambda home: home.table(None), "name: it must be text"),
        (lambda home: home.sql("DROP VIEW polizas"), "read-only"),
        (lambda home: home.sql("SELECT nada FROM polizas"), "nada"),
        (lambda home: home.close(), "at least one feed"),
        (lambda home: home.close([]), "at least one feed"),
        (lambda home: home.close(7), "feeds: it must be a path"),
        (lambda home: home.close_all(home.root / "nada"), "nada"),
        (lambda home: home.close(INSURER_2008, restate="no"), "restate: it must be True or False"),
        (lambda home: home.close(INSURER_2008, threads=0), "threads: .* from 1 to 1,024"),
        (lambda home: home.close(INSURER_2008, progress=True), "progress: it must be a function"),
        (lambda home: home.check(INSURER_2008), "several feeds"),
        (lambda home: home.demo("banco"), "no example called 'banco'"),
        (lambda home: home.explain("2008Q1", "cmg", depth=-1), "depth: .* 0 or more"),
        (lambda home: home.diff("2008Q2", rows=1.5), "rows: it must be a whole number"),
        (lambda home: home.sign("2008Q2", "notary"), "role: it must be preparer, reviewer"),
        (lambda home: home.report("2008Q2", rows=2_000_000), "rows: "),
        (lambda home: home.ui(70_000), "port: "),
        (lambda home: calce.Home(7), "path: it must be a path"),
        (lambda home: calce.init(home.root), "not an empty folder"),
    ],
)
def test_bad_arguments_are_refused(home, call, words):
    with pytest.raises(calce.InputRefused, match=words):
        call(home)


def test_records_are_frozen_and_have_the_names_of_the_json(home):
    versions = home.history("2008Q2", tipo="aseguradora")
    assert [(each.version, each.estado) for each in versions] == [(1, "replaced"), (2, "current")]
    printed = Calce(home.root).ok("history", "2008Q2", "--tipo", "aseguradora", "--json").lines
    assert list(versions.frame()) == list(printed[0])
    assert all(hasattr(versions[0], key) for key in printed[0])
    with pytest.raises(FrozenInstanceError):
        versions[0].estado = "current"


def test_what_is_read_from_a_replaced_version_says_so(home):
    answers = home.explain("2008Q2v1", "cmg"), home.explain("2008Q2v1", poliza="0000016"), home.lineage("2008Q2v1")
    for answer in answers:
        assert [warning.codigo for warning in answer.avisos] == ["orden.version_sustituida"]
        assert "was replaced by version 2" in repr(answer)
    assert home.explain("2008Q2", "cmg").avisos == []


def test_a_comparison_has_each_change_by_name(home):
    found = home.diff("2008Q2")
    (row,) = found.tablas["polizas"].filas
    assert (row.clave, list(row.despues)) == ({"poliza": "0000002"}, ["cuantia_basica"])
    assert found.resultados["rmp"].despues < found.resultados["rmp"].antes
    assert repr(found).startswith("aseguradora 2008Q2 v1 → aseguradora 2008Q2 v2\n  rmp: ")


def test_a_verification_is_true_until_a_file_is_lost(home):
    assert home.verify() and home.verify().fallas == []
    lost = home.root / "cierres/patron/2025/v1/resultados.parquet"
    lost.unlink()
    found = home.verify()
    assert not found
    assert [fault.ruta for fault in found.fallas] == [lost]
    assert "patron 2025 v1: DAMAGED" in repr(found)


def test_a_users_text_stays_text_in_a_notebook(home):
    signed = home.sign("2008Q2", "preparer", name="<script>A")
    assert (signed.nombre, signed.informe.is_file()) == ("<script>A", True)
    assert "&lt;script&gt;A" in home.history()._repr_html_()


def test_a_check_runs_in_a_thread_and_speaks_only_through_its_callback(home, capfd, spanish):
    heard = []
    with ThreadPoolExecutor(1) as pool:
        checked = pool.submit(home.check, str(INSURER_2008 / "2008Q3"), progress=heard.append).result()
    assert (checked.periodo, checked.valido) == ("2008Q3", True)
    assert [str(message) for message in heard if message.code != "marcha.paso"] == ["Validando 2008Q3…"]
    assert capfd.readouterr() == ("", "")


def test_a_port_in_use_is_an_error_and_frees_the_home(home):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for _ in range(2):
            with pytest.raises(calce.CalceError, match="already in use"):
                home.ui(taken.getsockname()[1])


def test_rates_and_counts_are_not_written_as_pesos():
    values = {"obp": 1234.5, "reemplazo_imss": 0.4567, "bajo_objetivo.mixto": 1200.0, "perdida_actuarial": -0.001}
    close = Close("patron", "2025", 1, values, [], True, Path(), dict.fromkeys(values, ""), "", "", True)
    assert [value for *_, value in close.figures()] == ["1,234.50", "45.67%", "1,200", "0.00"]
