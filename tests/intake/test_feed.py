"""Finding a feed's tables, and keeping what was read."""

import json

import pytest

from calce.core.errors import InputRefused
from calce.intake.feed import Intake
from calce.intake.loose import read_tables
from calce.store.database import connect
from helpers import CASES
from intake.feeds import HOLDINGS, feed, split, workbook

WEIGHTS = "k,ponderador\n1,0.5\n2,0.25\n"
BONDS = HOLDINGS + "A,1,0,90,mercado\n"
LIFE = "edad,qx\n99,0.5\n100,1\n"


@pytest.mark.parametrize("name", ["INVERSIONES.CSV", "Cartera.txt", "inversiones.csv.csv", "Inversiónes .tsv"])
def test_a_file_is_found_by_any_spelling_of_its_name(tmp_path, name):
    loaded = feed(tmp_path, {name: BONDS, "~$inversiones.xlsx": "lock", "._inversiones.csv": "fork", "LEEME.txt": "x"})
    assert loaded.intake.load("inversiones")
    assert loaded.column("inversiones", "_archivo") == [name]
    assert not loaded.warned


def test_one_workbook_serves_many_tables_and_its_spare_sheets_are_named(tmp_path):
    book = workbook(Ayuda=[["x"]], Inversiones=split(BONDS), PONDERADORES=split(WEIGHTS), ofetra=[["k"]])
    loaded = feed(tmp_path, {"libro.xlsx": book})
    assert [loaded.intake.load(name, required=False) for name in ("inversiones", "ponderadores", "oferta")] == [1, 1, 0]
    assert loaded.column("inversiones", "_archivo") == ["libro.xlsx#Inversiones"]
    (warning,) = loaded.intake.warnings
    assert warning.file == "libro.xlsx#ofetra"
    assert "If it is oferta" in str(warning)


def test_among_unnamed_sheets_only_one_may_fit(tmp_path):
    files = {"ponderadores.xlsx": workbook(Portada=[["x"]], Marzo=split(WEIGHTS), Junio=split(WEIGHTS)[:2])}
    doubtful = feed(tmp_path, files)
    doubtful.intake.load("ponderadores")
    assert "several sheets" in doubtful.said
    settled = feed(tmp_path, files, "lectura: {tablas: {ponderadores: {hoja: junio}}}")
    settled.intake.load("ponderadores")
    assert settled.rows("ponderadores") == [(1, 0.5)]


def test_a_misspelt_optional_table_is_named(tmp_path):
    loaded = feed(tmp_path, {"pagos_pendiente.csv": "x"})
    assert not loaded.intake.load("pagos_pendientes", required=False)
    assert loaded.rows("pagos_pendientes") == []
    assert "pagos_pendiente.csv" in loaded.warned
    assert "If it is pagos_pendientes" in loaded.warned


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ({}, "the feed lacks this table"),
        ({"inversiones_2025Q1.csv": "x"}, "archivo: inversiones_2025Q1.csv"),
        ({"inversiones.csv": BONDS, "cartera.csv": BONDS}, "more than once"),
        ({"inversiones.dbf": "x"}, "Save it as CSV"),
        ({"libro.xlsx": "x"}, "libro.xlsx: the workbook is damaged"),
    ],
)
def test_a_table_that_cannot_be_told_is_refused(tmp_path, files, said):
    loaded = feed(tmp_path, files)
    loaded.intake.load("inversiones")
    assert said in loaded.said


def test_a_setting_names_the_file(tmp_path):
    loaded = feed(tmp_path, {"x/b.csv": BONDS}, "lectura: {tablas: {inversiones: {archivo: x/b.csv}}}")
    assert loaded.intake.load("inversiones")
    assert len(loaded.rows("inversiones")) == 1


def test_files_given_by_path_share_a_table(tmp_path):
    loaded = feed(tmp_path, {"Tablas/a.csv": LIFE, "b.xlsx": workbook(Hoja1=[["x"]], inv=split(LIFE))})
    for path in ("tablas\\A.csv", "b.xlsx#inv", "tablas\\A.csv"):
        assert loaded.intake.load("mortalidad", path=path)
    assert loaded.column("mortalidad", "_archivo") == ["tablas\\A.csv"] * 2 + ["b.xlsx#inv"] * 2
    assert loaded.validate().refusal is None


@pytest.mark.parametrize("path", ["../a.csv", "{root}/a.csv", "C:\\a.csv", "link.csv"])
def test_a_path_out_of_the_feed_is_refused(tmp_path, path):
    loaded = feed(tmp_path, {"../a.csv": LIFE})
    (loaded.root / "feed" / "link.csv").symlink_to(loaded.root / "a.csv")
    loaded.intake.load("mortalidad", path=path.format(root=loaded.root))
    assert "leaves the feed" in loaded.said
    assert [file.name for file in (loaded.root / "archive").iterdir()] == ["cierre.yaml"]


def test_the_archive_holds_what_was_used_and_works_as_a_feed(tmp_path):
    files = {"Cartera.csv": BONDS.encode("utf-16"), "tablas/a.csv": LIFE.encode()}
    loaded = feed(tmp_path, files | {"borrador.csv": "x"})
    archive = loaded.root / "archive"
    again = Intake(connect(), "aseguradora", archive, tmp_path / "again")
    for intake in (loaded.intake, again):
        intake.load("inversiones")
        intake.load("mortalidad", path="tablas/a.csv")
    assert {name: (archive / name).read_bytes() for name in files} == files
    assert not (archive / "borrador.csv").exists()
    assert json.loads(json.dumps(again.records)) == loaded.intake.records


@pytest.mark.parametrize(
    ("settings", "meant"),
    [
        ("columnas: {poliza: {poliza: Contrato}}", "polizas"),
        ("columnas: {polizas: {tasa_tecnia: Tasa}}", "tasa_tecnica"),
        ("lectura: {tablas: {inversion: {decimal: coma}}}", "inversiones"),
    ],
)
def test_settings_for_an_unknown_table_or_column_are_refused(tmp_path, settings, meant):
    with pytest.raises(InputRefused, match=f"Did you mean {meant}"):
        feed(tmp_path, {}, settings).intake.header()


def test_loose_files_are_read_without_a_feed():
    tables = read_tables("aseguradora", {"inversiones": CASES / "descalce" / "inversiones.csv"})
    assert tables["inversiones"]["_fila"].tolist() == list(range(2, 42))
    assert tables["inversiones"]["tasa"][2] == 0.05625


def test_loose_files_are_refused_in_one_pass(tmp_path):
    (tmp_path / "a.csv").write_text(HOLDINGS + "A,1,5.625,90,mercado\nA,x,0,90,mercado\n")
    with pytest.raises(InputRefused) as raised:
        read_tables("aseguradora", {"inversiones": tmp_path / "a.csv", "ponderadores": tmp_path / "b.csv"})
    places = [(problem.row, problem.column) for problem in raised.value.problems]
    assert places == [(2, "tasa"), (3, "instrumento"), (3, "monto"), (None, None)]


def test_the_earlier_reading_passes_over_the_columns_and_tables_that_came_later(tmp_path):
    files = {
        "inversiones.csv": HOLDINGS.replace("\n", ",titulos\n") + "A,100,0.05,90,mercado,mil\n",
        "flujos.csv": "x\n1\n",
    }
    today, before = (feed(tmp_path, files, text) for text in ("", "lectura: {criterio: anterior}\n"))
    for loaded in (today, before):
        loaded.intake.load("inversiones")
        loaded.intake.load("flujos", required=False)
    assert {column for _, column, _ in today.rejects} == {"titulos", None}
    assert before.rejects == [] and before.column("inversiones", "titulos") == [None]
    assert "titulos" in before.warned and "flujos.csv" in before.warned
