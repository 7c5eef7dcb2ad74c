import shutil
import zipfile
from decimal import Decimal

import duckdb
import pyarrow as pa
import pytest

from calce.audit.reproduction import reproduction
from calce.store.files import files_under, remove_tree
from calce.store.home import Home
from calce.store.record import REGISTER
from helpers import Calce
from store.tampering import alter, digest, flip, forge_register, reseal

Q2, Q4 = "cierres/aseguradora/2008Q2/v1", "cierres/aseguradora/2008Q4/v1"


def rewrite(home, folder, table, change, **options):
    """Replace a table and every hash that covers it, as someone with write access could."""
    alter(home / folder, table, change, resealed=True, **options)
    forge_register(home)


def faults(calce, *arguments):
    result = calce("verify", "--json", *arguments)
    assert result.code == 1
    found = [fault for line in result.lines for fault in line["fallas"]]
    return [(fault["ruta"].removeprefix(f"{calce.home}/"), fault["causa"]) for fault in found]


def test_an_untouched_home_verifies_restatement_and_all(restated):
    assert [line["valido"] for line in restated.ok("verify", "--json").lines] == [True] * 6


@pytest.mark.parametrize("name", ["saldos.parquet", "entradas/polizas.csv", "manifest.json", "manifest.sha256"])
@pytest.mark.parametrize("damage", [flip, lambda path: path.unlink()], ids=["changed", "deleted"])
def test_a_changed_byte_or_a_deleted_file_is_named(closed, name, damage):
    damage(closed.home / Q2 / name)
    result = closed("verify")
    assert result.code == 1
    assert "2008Q2 v1: DAMAGED" in result.out and str(closed.home / Q2) in result.err and name in result.err
    assert "2008Q1 v1: intact" in result.out


def test_every_fault_is_listed_and_an_added_file_is_one(closed):
    flip(closed.home / Q2 / "polizas.parquet")
    (closed.home / Q4 / "entradas/udi.csv").write_text("fecha,udi\n")
    (closed.home / Q4 / ".DS_Store").write_text("")
    assert [place for place, _ in faults(closed)] == [f"{Q2}/polizas.parquet", f"{Q4}/entradas/udi.csv"]


def test_an_edited_manifest_with_a_new_seal_breaks_the_chain_and_the_register(closed):
    reseal(closed.home / Q2, lambda manifest: manifest.update(user="otro"))
    assert faults(closed) == [
        (f"{Q2}/manifest.json", "is not the manifest that was published"),
        (f"{Q2}/manifest.json", "is not the manifest that aseguradora 2008Q3 v1 was built on"),
    ]


def test_a_sealed_file_that_is_no_manifest_is_named(closed):
    reseal(closed.home / Q4, lambda manifest: manifest.pop("tables"))
    assert faults(closed) == [(f"{Q4}/manifest.json", "cannot be read as a manifest")]


@pytest.mark.parametrize("folder", [Q4, "cierres"])
def test_a_deleted_version_is_missed(closed, folder):
    remove_tree(closed.home / folder)
    assert (Q4, "was published, and is missing") in faults(closed)
    assert (Q4, "was published, and is missing") in faults(closed, "2008Q4")


def test_a_deleted_restatement_is_missed_though_the_version_before_it_is_intact(restated, tmp_path):
    calce = Calce(shutil.copytree(restated.home, tmp_path / "home", ignore=shutil.ignore_patterns("v2", "dagster")))
    assert faults(calce, "2008Q2") == [(Q2.replace("v1", "v2"), "was published, and is missing")]
    assert calce("verify", "2008Q7").code == 2


def test_a_version_copied_to_another_number_is_named(closed):
    shutil.copytree(closed.home / Q4, closed.home / Q4.replace("v1", "v2"))
    assert [cause for _, cause in faults(closed)] == ["belongs to aseguradora 2008Q4 v1"]


@pytest.mark.parametrize(
    "edit",
    [
        lambda lines: [],
        lambda lines: lines[1:],
        lambda lines: lines[:-1],
        lambda lines: [line.replace(b'"user":"', b'"user":"x') for line in lines],
    ],
    ids=["emptied", "first dropped", "last dropped", "edited"],
)
def test_a_damaged_register_is_named(closed, edit):
    path = closed.home / REGISTER
    path.write_bytes(b"".join(edit(path.read_bytes().splitlines(keepends=True))))
    assert {place for place, _ in faults(closed)} == {REGISTER}


def test_a_dropped_last_signature_shows_against_the_hash_that_was_noted(closed):
    before = (closed.home / REGISTER).read_bytes()
    (signed,) = closed.ok("sign", "2008Q1", "--role", "preparer", "--json").lines
    closed.ok("verify", "--expect", signed["registro"])
    (closed.home / REGISTER).write_bytes(before)
    assert faults(closed, "--expect", signed["registro"]) == [
        (REGISTER, f"does not hold the hash {signed['registro']}")
    ]


def test_one_period_is_verified_with_its_chain_only(closed):
    flip(closed.home / Q2 / "saldos.parquet")
    closed.ok("verify", "2008Q1")
    assert faults(closed, "2008Q4") == [(f"{Q2}/saldos.parquet", "has changed")]


def test_a_stale_close_recomputes_from_its_own_chain_and_leaves_the_home_alone(restated):
    before = {name: digest(path) for name, path in files_under(restated.home).items()}
    lines = restated.ok("verify", "2008Q3", "--recompute", "--json").lines
    assert [line["recalculo"] for line in lines[:-1]] == [None, None, "identical"]
    assert {name: digest(path) for name, path in files_under(restated.home).items()} == before


def test_recomputing_catches_a_figure_that_was_replaced_with_all_its_hashes(closed):
    def raised(rows):
        changed = [
            row | {"valor": row["valor"] + Decimal("0.01") * (row["concepto"] == "cmg")} for row in rows.to_pylist()
        ]
        return pa.Table.from_pylist(changed, rows.schema)

    rewrite(closed.home, Q4, "resultados", raised)
    closed.ok("verify")
    result = closed("verify", "2008Q4", "--recompute")
    assert result.code == 1
    assert "cmg was published as" in result.out and "table resultados differs in valor" in result.out


def test_other_bytes_for_the_same_rows_are_no_difference_but_a_lost_row_is(closed, home_2008):
    def compared():
        return reproduction(Home(closed.home).current()[-1], Home(home_2008).current()[-1])

    rewrite(closed.home, Q4, "trazas", lambda rows: rows, compression="snappy")
    assert (compared().identical, compared().differences) == (False, [])
    rewrite(closed.home, Q4, "polizas", lambda rows: rows.slice(1))
    assert list(map(str, compared().differences)) == ["table polizas has 65 rows, and comes out with 66"]


def test_an_export_holds_its_chain_and_verifies_and_reads_elsewhere(restated, tmp_path, monkeypatch):
    restated.ok("export", "2008Q3", "--out", tmp_path / "envio.zip")
    with zipfile.ZipFile(tmp_path / "envio.zip") as archive:
        archive.extractall(tmp_path / "otra máquina")
    auditor = Calce(tmp_path / "otra máquina" / "envio")
    auditor.ok("verify")
    history = [(line["periodo"], line["version"], line["estado"]) for line in auditor.ok("history", "--json").lines]
    assert history == [("2008Q1", 1, "current"), ("2008Q2", 1, "replaced"), ("2008Q3", 1, "stale")]
    auditor.ok("explain", "--poliza", "0000016")

    monkeypatch.chdir(auditor.home)
    sums = dict(line.split("  ")[::-1] for line in (auditor.home / "SHA256SUMS").read_text().splitlines())
    assert sums == {name: digest(path) for name, path in files_under(auditor.home).items() if name != "SHA256SUMS"}
    plain = duckdb.connect().execute((auditor.home / "vistas.sql").read_text())
    query = "SELECT sum(rmp)::DOUBLE AS rmp FROM reserva_poliza WHERE periodo = '2008Q3'"
    assert plain.execute(query).fetchall() == [(restated.sql(query)[0]["rmp"],)]

    auditor.ok("report", "--rows", "0")
    auditor.ok("verify")
    flip(auditor.home / "aseguradora-2008Q3-v1.html")
    remove_tree(auditor.home / Q2)
    assert {place for place, _ in faults(auditor)} == {"aseguradora-2008Q3-v1.html", f"{Q2}/manifest.json"}


def test_an_export_of_a_restatement_needs_no_replaced_version(restated, tmp_path):
    restated.ok("export", "2008Q2", "--out", tmp_path / "envio")
    assert [line.get("version") for line in Calce(tmp_path / "envio").ok("verify", "--json").lines] == [1, 2, None]


def test_an_export_overwrites_nothing_and_copies_no_damage(closed, tmp_path):
    assert closed("export", "2008Q4", "--out", tmp_path).code == 2
    assert closed("export", "2008Q4", "--out", closed.home / Q4 / "envio").code == 2
    flip(closed.home / Q2 / "saldos.parquet")
    assert closed("export", "2008Q4", "--out", tmp_path / "envio").code == 1
    assert list(tmp_path.iterdir()) == [closed.home]
