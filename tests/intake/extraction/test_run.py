"""Extractions from SQLite: the file of sources, the feed's cierre.yaml, and the folder that receives it."""

import errno
import json
import shutil
import sqlite3
from contextlib import closing
from unittest import mock

import pyarrow.parquet as pq
import pytest
from pydantic import RootModel

import calce
from calce.assets import arrival
from calce.files.documents import read_document
from calce.intake.extraction import record
from calce.intake.extraction.delivery import drafting
from calce.store.files import sha256
from calce.store.manifest import FileRecord
from database_helpers import VARIABLE, contents, write_sources
from helpers import run

TABLES = {"polizas": "SELECT * FROM polizas WHERE emision <= :fin ORDER BY poliza"}
TEMPLATE = "tipo: aseguradora\nentidad: Sintética\nperiodo: 2024Q4\nreglas: cusf\ncapital_garantia: 100\n"
CAPITAL = "SELECT capital AS capital_garantia FROM saldos WHERE periodo = :periodo"


@pytest.fixture(autouse=True)
def db(tmp_path, monkeypatch):
    monkeypatch.setenv(VARIABLE, f"sqlite:///{tmp_path / 'base.db'}")
    with closing(sqlite3.connect(tmp_path / "base.db", isolation_level=None)) as con:
        con.executescript("""
            PRAGMA synchronous = OFF; PRAGMA journal_mode = WAL;
            CREATE TABLE polizas (poliza, emision);
            INSERT INTO polizas VALUES ('001', '2025-03-31'), ('002', '2025-04-01');
            CREATE TABLE saldos (periodo, capital);
            INSERT INTO saldos VALUES ('2025Q1', 250.5), ('2025Q3', NULL);""")
        yield con


@pytest.fixture
def out(tmp_path):
    return tmp_path / "inbox" / "2025Q1"


@pytest.fixture
def extract(tmp_path, out):
    def call(tables=TABLES, files=(), periodo="2025Q1", progress=None, **keys):
        put(tmp_path / "fuentes", dict(files))
        return calce.extract(write_sources(tmp_path / "fuentes", tables, **keys), periodo, out, progress=progress)

    return call


def put(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())


def refused(call, *arguments, **keys):
    with pytest.raises(calce.InputRefused) as caught:
        call(*arguments, **keys)
    return caught.value.problems[0]


def settings(feed):
    return read_document(feed / "cierre.yaml", RootModel[dict]).root


def test_the_period_is_bound_and_the_feed_is_whole_for_the_inbox(extract, out):
    dates = "SELECT :periodo p, :anio a, :trimestre t, :apertura b, :inicio i, :fin f, :siguiente s;\r\n"
    done = extract({**TABLES, "fechas": "fechas.sql"}, {"fechas.sql": dates.encode("utf-16")})
    assert (done.nueva, done.filas) == (True, {"polizas": 1, "fechas": 1})
    assert [warning.codigo for warning in done.avisos] == ["extraccion.sin_cierre"]
    assert pq.read_table(out / "polizas.parquet").to_pylist() == [{"poliza": "001", "emision": "2025-03-31"}]
    (row,) = pq.read_table(out / "fechas.parquet").to_pylist()
    assert list(row.values()) == ["2025Q1", 2025, 1, "2024-12-31", "2025-01-01", "2025-03-31", "2025-04-01"]
    kept = json.loads((out / "extraccion.json").read_text())["archivos"]["polizas.parquet"]
    assert (kept["consulta"], kept["filas"]) == (TABLES["polizas"], 1)
    assert arrival.unfinished(out, checksums_required=True) is None
    assert list(out.parent.iterdir()) == [out]


def test_the_command_prints_json_and_exits_by_the_kind_of_fault(tmp_path, out, monkeypatch):
    sources = write_sources(tmp_path, {**TABLES, "vacia": "SELECT * FROM polizas WHERE 0"})
    (line,) = run("extract", sources, "2025-T1", "--out", out, "--json", "--home", tmp_path).lines
    assert (line["periodo"], line["carpeta"], line["filas"]) == ("2025Q1", str(out), {"polizas": 1, "vacia": 0})
    assert "extraccion.tabla_vacia" in [warning["codigo"] for warning in line["avisos"]]
    assert "has not changed" in run("extract", sources, "2025Q1", "--out", out).out
    assert run("extract", sources, "ayer", "--out", out).code == 2
    monkeypatch.setenv(VARIABLE, f"sqlite:///{tmp_path / 'otra.db'}")
    assert run("extract", sources, "2025Q1", "--out", out).code == 1
    assert not (tmp_path / "otra.db").exists()
    monkeypatch.delenv(VARIABLE)
    result = run("extract", sources, "2025Q1", "--out", out)
    assert result.code == 2 and f"{VARIABLE} is not set" in result.err


@pytest.mark.parametrize(
    ("keys", "code", "row"),
    [
        ({"tables": {"a": "SELECT :final"}}, "parametro_desconocido", 3),
        ({"tables": {"a": "falta.sql"}}, "sin_archivo", 3),
        ({"tables": {"a": " ; "}}, "consulta_vacia", 3),
        ({"tables": {"../a": "SELECT 1"}}, "nombre_de_tabla", 3),
        ({"tables": {"a": "SELECT 1", "A": "SELECT 1"}}, "tabla_repetida", None),
        ({"tables": {"a": "SELECT 1 AS x, 2 AS X"}}, "columna_repetida", None),
        ({"tables": {"a": "PRAGMA query_only = OFF"}}, "consulta_sin_columnas", None),
        ({"archivos": ["../base.db"]}, "ruta_ajena", 5),
        ({"archivos": ["cierre.yaml"], "files": {"cierre.yaml": TEMPLATE}}, "nombre_ocupado", None),
        ({"por_periodo": "periodos"}, "carpeta_sin_periodo", 4),
        ({"por_periodo": "periodos/{periodo}"}, "sin_carpeta_del_periodo", 4),
        ({"zona_horaria": "CDMX"}, "zona_desconocida", 4),
        ({"aislamiento": "AUTOCOMMIT"}, "aislamiento_desconocido", None),
        ({"aislamiento": "SNAPSHOT"}, "aislamiento_desconocido", None),
        ({"cierre": {"consulta": "SELECT capital FROM saldos"}}, "varias_filas", None),
        ({"cierre": {"consulta": CAPITAL}, "periodo": "2025Q2"}, "ninguna_fila", None),
        ({"cierre": {"consulta": CAPITAL}, "periodo": "2025Q3"}, "valor_nulo", None),
        ({"cierre": {"consulta": "SELECT '2024Q4' AS periodo"}}, "otro_periodo", None),
        ({"cierre": {"consulta": 'SELECT 1 AS a, 2 AS "a.b"'}}, "clave_repetida", None),
    ],
)
def test_faulty_sources_are_refused_and_nothing_is_written(extract, out, keys, code, row):
    problem = refused(extract, **keys)
    assert (problem.codigo, problem.row) == (f"extraccion.{code}", row)
    assert list(out.parent.glob("*")) == []


def test_a_failed_query_names_its_table_and_word_and_none_can_write(extract, db):
    problem = refused(extract, {**TABLES, "otra": "SELECT poliza, cuantia FROM polizas"})
    assert problem.column == "tablas.otra" and "cuantia does not exist" in problem.texto
    assert "only reads" in refused(extract, {"a": "DELETE FROM polizas RETURNING poliza"}).texto
    assert db.execute("SELECT count(*) FROM polizas").fetchone() == (2,)


def test_all_tables_are_read_from_one_snapshot(extract, db):
    counted = dict.fromkeys("ab", "SELECT * FROM polizas")
    done = extract(counted, progress=lambda _: db.execute("INSERT INTO polizas VALUES ('003', NULL)"))
    assert done.filas == {"a": 3, "b": 3}


def test_last_periods_value_never_passes_in_silence(extract, out):
    files = {"cierre.yaml": TEMPLATE}
    assert "reglas, capital_garantia" in refused(extract, files=files).texto
    problem = refused(extract, cierre={"constantes": ["reglas"]})
    assert problem.codigo == "extraccion.valor_heredado" and "2025Q1: capital_garantia." in problem.texto
    extract(cierre={"constantes": ["reglas"], "consulta": CAPITAL})
    expected = {"tipo": "aseguradora", "entidad": "Sintética", "periodo": "2025Q1", "reglas": "cusf"}
    assert settings(out) == expected | {"capital_garantia": 250.5}
    extract(files={"cierre.yaml": TEMPLATE.replace("2024Q4", "2025Q1")})
    assert settings(out) == expected | {"capital_garantia": 100}


def test_the_periods_folder_brings_keys_and_files(extract, out):
    files = {
        "cierre.yaml": "tipo: patron\nhipotesis: {tasa: 9%, salarios: 4%}\ncolumnas: {a: 'si', b: '1e5', c: 010}\n",
        "planes/a.yaml": "igual",
        "curva.csv": "vieja",
        "p/2025Q1/curva.csv": "nueva",
        "p/2025Q1/cierre.yaml": "hipotesis: {tasa: 0.00001}\n",
    }
    keys = {"archivos": ["planes", "curva.csv"], "por_periodo": "p/{periodo}"}
    assert "2025Q1: hipotesis.salarios." in refused(extract, files=files, **keys).texto
    extract(cierre={"constantes": ["hipotesis.salarios"]}, **keys)
    assert settings(out)["hipotesis"] == {"tasa": 0.00001, "salarios": "4%"}
    assert settings(out)["columnas"] == {"a": "si", "b": "1e5", "c": "010"}
    assert [(out / name).read_text() for name in ("planes/a.yaml", "curva.csv")] == ["igual", "nueva"]
    assert refused(extract, files={"p/2025Q1/cierre.yaml": TEMPLATE}, **keys).codigo == "extraccion.otro_periodo"


def test_the_users_own_files_are_never_lost(extract, out, db):
    own = {"cierre.yaml": "# mío\nperiodo: 2025Q1\n", "tablas/a.csv": "a", "motivo.txt": "m", ".oculto": "o"}
    put(out, own | {"cierre.yaml": TEMPLATE})
    assert refused(extract).codigo == "extraccion.otro_periodo"
    put(out, own)
    assert refused(extract, cierre={"consulta": CAPITAL}).codigo == "extraccion.archivo_del_usuario"
    extract({**TABLES, "saldos": "SELECT * FROM saldos"}, {"tablas/a.csv": "a"}, archivos=["tablas"])
    assert extract().avisos == []
    assert contents(out).keys() == {*own, "polizas.parquet", "extraccion.json", "SHA256SUMS"}
    assert all((out / name).read_text() == text for name, text in own.items())
    assert arrival.unfinished(out, checksums_required=True) is None
    put(out, {"polizas.parquet": "corregido a mano"})
    before = contents(out)
    assert refused(extract).codigo == "extraccion.archivo_del_usuario"
    assert refused(extract, periodo="2025Q2").codigo == "extraccion.carpeta_de_otro_periodo"
    assert contents(out) == before


def test_the_same_data_leaves_the_feed_in_place_and_other_data_replaces_it(extract, out, db):
    first, outline = extract(), arrival.outline(out)
    again = extract()
    assert (again.nueva, again.fecha, arrival.outline(out)) == (False, first.fecha, outline)
    put(out, {"cierre.yaml": "periodo: 2025Q1\n"})
    assert not extract().nueva and arrival.unfinished(out, checksums_required=True) is None
    db.execute("UPDATE polizas SET emision = '2025-01-01'")
    assert extract().nueva and pq.read_metadata(out / "polizas.parquet").num_rows == 2


def test_a_full_disk_leaves_the_feed_as_it_was(extract, out, db):
    extract()
    before = contents(out.parent)
    db.execute("UPDATE polizas SET emision = '2025-01-01'")
    full = mock.patch("pyarrow.parquet.ParquetWriter", side_effect=OSError(errno.ENOSPC, "No space left on device"))
    with full, pytest.raises(calce.CalceError, match="disk is full"):
        extract()
    assert contents(out.parent) == before


def test_a_stop_between_two_moves_is_never_closed_and_is_mended(extract, out, db):
    tables = dict.fromkeys("ab", TABLES["polizas"])
    extract(tables)
    db.execute("UPDATE polizas SET emision = '2025-01-01'")
    move = shutil.move

    def stopping(source, target):
        if target.name == "b.parquet":
            raise KeyboardInterrupt
        move(source, target)

    with mock.patch("shutil.move", stopping), pytest.raises(KeyboardInterrupt):
        extract(tables)
    assert arrival.unfinished(out, checksums_required=False).code == "marcha.archivo_copiandose"
    assert refused(record.record_of, out).codigo == "extraccion.a_medias"
    assert extract(tables).filas == {"a": 2, "b": 2}
    assert arrival.unfinished(out, checksums_required=True) is None


def test_one_extraction_at_a_time_writes_a_folder(extract, out):
    with drafting(out) as draft:
        put(draft, {"a": "a"})
        with pytest.raises(calce.CalceError, match="Another extraction"):
            extract()
        assert (draft / "a").exists()


def test_a_close_keeps_no_query_for_a_file_that_was_changed(extract, out):
    extract(dict.fromkeys("abc", TABLES["polizas"]))
    put(out, {"b.parquet": "otro"})
    inputs = {name: FileRecord(sha256=sha256(out / name), bytes=0) for name in ("a.parquet", "b.parquet")}
    found = record.record_of(out)
    assert list(record.borne_out(found, inputs).archivos) == ["a.parquet"]
    doubts = record.doubts(found, inputs, "2025Q2")
    assert [(each.codigo, each.file) for each in doubts] == [
        ("extraccion.archivo_cambiado", "b.parquet"),
        ("extraccion.de_otro_periodo", None),
    ]
