"""`calce extract` against a real PostgreSQL, as a command and as a job, and the close of what it extracts."""

import csv
import logging
import os
import shutil
import sqlite3
import subprocess
import sys
import time
import traceback
from contextlib import closing
from datetime import date, datetime
from types import SimpleNamespace
from unittest import mock

import dagster as dg
import psycopg
import pyarrow.parquet as pq
import pytest

import calce
from calce.assets import ingest
from calce.core.periods import Period
from calce.intake.extraction import columns
from calce.intake.feed import Intake
from calce.pipelines import inbox
from calce.pipelines.definitions import defs
from calce.pipelines.extraction import due_period, extraccion_programada
from calce.pipelines.settings import Operation, ScheduledExtraction
from calce.store.database import connect
from calce.store.home import Home
from database_helpers import MARKS, VARIABLE, contents, postgres_binaries, postgres_server, write_sources
from helpers import INSURER_2008, Calce, run
from ops_helpers import eventually, free_port

FEED = INSURER_2008 / "2008Q1"
TABLES = sorted(path.stem for path in FEED.glob("*.csv"))
TEXTS = "poliza tipo parentesco sexo instrumento valuacion grupo_credito moneda mes concepto seguro"
TYPES = {
    **dict.fromkeys(TEXTS.split(), "text"),
    **dict.fromkeys(("invalido", "indizado", "orfandad_sencilla"), "boolean"),
    **dict.fromkeys(("integrante", "plazo_dias", "k"), "integer"),
    **dict.fromkeys(("tasa", "ponderador"), "double precision"),
    **dict.fromkeys(("fecha_alta", "fecha_baja", "fecha_vencimiento", "fecha_pago"), "date"),
    "fecha_nacimiento": "timestamp",
    "fecha_emision": "timestamptz",
}
MANY = "SELECT n FROM generate_series(1, 200000) AS n"


@pytest.fixture(scope="module")
def server():
    if not postgres_binaries():
        assert os.environ.get("CI") != "true", "PostgreSQL is not installed"
        pytest.skip("PostgreSQL is not installed")
    with postgres_server() as address:
        yield address


@pytest.fixture
def db(server, monkeypatch):
    monkeypatch.setenv(VARIABLE, server)
    with psycopg.connect(server, autocommit=True) as con:
        yield con


def case_rows(table):
    with (FEED / f"{table}.csv").open(encoding="utf-8", newline="") as file:
        names, *rows = csv.reader(file)
    return names, [[cell or None for cell in row] for row in rows]


def case_sources(folder):
    """The template is of another period, and its capital is wrong."""
    tables = {table: f"SELECT * FROM {table}" for table in TABLES}
    tables["movimientos"] += " WHERE mes || '-15' BETWEEN CAST(:inicio AS text) AND CAST(:fin AS text)"
    capital = "SELECT 7631487.13 AS capital_garantia WHERE :periodo = '2008Q1'"
    settings = {"constantes": ["reglas", "saldos_iniciales", "parametros"], "consulta": capital}
    sources = write_sources(folder, tables, cierre=settings, zona_horaria="America/Mexico_City")
    template = (FEED / "cierre.yaml").read_text().replace("2008Q1", "2007Q4").replace("7631487.13", "1")
    (folder / "cierre.yaml").write_text(template)
    return sources


def run_job(home, config):
    """Whether it succeeded, and all that Dagster's event log holds of it."""
    with dg.DagsterInstance.ephemeral() as instance:
        job = defs.resolve_job_def("extraccion")
        config = config | {"resources": {"cierre": {"config": {"home": str(home)}}}}
        result = job.execute_in_process(config, instance=instance, raise_on_error=False)
        return result.success, "\n".join(map(dg.serialize_value, instance.all_logs(result.run_id)))


def tick(day):
    context = dg.build_schedule_context(scheduled_execution_time=datetime.fromisoformat(day))
    return extraccion_programada(context)


def assert_secret(*texts):
    assert [mark for mark in MARKS for text in texts if mark.lower() in str(text).lower()] == []


def test_the_scheduled_extraction_closes_to_the_figures_of_the_csv(db, tmp_path, monkeypatch, home_2008):
    db.execute("SET timezone = 'America/Mexico_City'")
    for table in TABLES:
        names, rows = case_rows(table)
        db.execute(f"CREATE TABLE {table} ({', '.join(f'{name} ' + TYPES.get(name, 'numeric') for name in names)})")
        with db.cursor().copy(f"COPY {table} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(["yes" if cell == "si" else cell for cell in row])
    # Late in the evening in Mexico, which is the next day for the server.
    db.execute("UPDATE polizas SET fecha_emision = fecha_emision + interval '22 hours'")
    db.execute("INSERT INTO movimientos (mes) VALUES ('2008-04')")
    cli, home = Calce(tmp_path / "home"), Home.at(tmp_path / "home")
    sources = case_sources(cli.home / "bd")
    monkeypatch.setenv("CALCE_HOME", str(cli.home))
    assert "schedules no extraction" in tick("2008-04-06").skip_message
    (cli.home / "operacion.yaml").write_text("extraccion: {fuentes: bd/fuentes.yaml}\n")
    succeeded, log = run_job(cli.home, tick("2008-04-06").run_config)
    assert succeeded and isinstance(tick("2008-04-07"), dg.SkipReason)
    strict = Operation(espera_segundos=0, exigir_sumas=True)
    (waiting,) = inbox.look(home, strict, inbox.Memory(), time.time(), lambda _: False).closes

    cli.ok("close", waiting.feed)
    ours, theirs = home.latest("aseguradora", "2008Q1"), Home.at(home_2008).latest("aseguradora", "2008Q1")
    for table in ("resultados", "reserva_poliza", "polizas", "integrantes", "inversiones", "movimientos"):
        assert ours.arrow(table).equals(theirs.arrow(table)), table
    shown, count = cli.ok("lineage").out, len(case_rows("polizas")[1])
    assert f"entradas/polizas.parquet  {count} rows from CALCE_BD (postgresql) for 2008Q1" in shown
    assert "\n    SELECT * FROM polizas\n" in shown and "AS capital_garantia" in shown
    origins = {line["nombre"]: line.get("extraccion") for line in cli.ok("lineage", "--json").lines}
    assert origins["entradas/movimientos.parquet"]["filas"] == 3
    assert origins["entradas/movimientos.parquet"]["parametros"]["fin"] == "2008-03-31"
    assert_secret(log, *contents(cli.home).values())

    # Extracted anew, it has another time, and is the same feed.
    shutil.rmtree(waiting.feed)
    assert calce.extract(sources, "2008Q1", waiting.feed).fecha != ours.manifest.extraction.fecha
    assert inbox.look(home, strict, inbox.Memory(), time.time(), lambda _: False).closes == []
    assert "extraccion.json" not in ours.manifest.inputs

    # As in a cascade, which closes the archived feed.
    work = mock.Mock(tipo="aseguradora", basis=ours.manifest.model_copy(update={"extraction": None}))
    ingest._keep_extraction(work, None, home)
    assert work.basis.extraction == ours.manifest.extraction


def test_sqlite_with_cells_of_mixed_types_loads_as_the_csv(tmp_path, monkeypatch):
    def mixed(name, cell, row):
        return float(cell) if cell and name not in TYPES and row % 2 else cell

    def loaded(feed):
        with connect(tmp_path / f"{feed.name}.duckdb") as con:
            intake = Intake(con, "aseguradora", feed, tmp_path / f"archivo-{feed.name}")
            assert all(intake.load(table) for table in TABLES)
            assert con.sql("FROM _rechazos").fetchall() == []
            return [con.sql(f"SELECT * EXCLUDE (_archivo, _fila) FROM {t} ORDER BY ALL").fetchall() for t in TABLES]

    with closing(sqlite3.connect(tmp_path / "base.db")) as con, con:
        for table in TABLES:
            names, rows = case_rows(table)
            con.execute(f"CREATE TABLE {table} ({', '.join(names)})")
            cells = [[mixed(*pair, place) for pair in zip(names, row, strict=True)] for place, row in enumerate(rows)]
            con.executemany(f"INSERT INTO {table} VALUES ({', '.join('?' * len(names))})", cells)
    monkeypatch.setenv(VARIABLE, f"sqlite:///{tmp_path / 'base.db'}")
    monkeypatch.setattr("calce.intake.extraction.database.BATCH_CELLS", 250)
    calce.extract(case_sources(tmp_path / "bd"), "2008Q1", tmp_path / "extraida")
    assert loaded(tmp_path / "extraida") == loaded(FEED)


def test_the_queries_share_a_read_only_snapshot_and_a_cursor_on_the_server(db, tmp_path):
    db.execute("CREATE TABLE altas (n serial)")
    tables = {"a": "TABLE altas", "b": "TABLE altas", "cursores": "SELECT name FROM pg_cursors WHERE name <> ''"}
    grow = lambda _: db.execute("INSERT INTO altas DEFAULT VALUES")  # noqa: E731
    done = calce.extract(write_sources(tmp_path, tables), "2025", tmp_path / "out", progress=grow)
    assert done.filas == {"a": 1, "b": 1, "cursores": 1}
    with pytest.raises(calce.InputRefused, match="only reads"):
        calce.extract(write_sources(tmp_path, {"a": "SELECT nextval('altas_n_seq')"}), "2025", tmp_path / "out")
    with pytest.raises(calce.InputRefused, match="42601"):
        calce.extract(write_sources(tmp_path, {"a": "SELECT 1; COMMIT; DROP TABLE altas"}), "2025", tmp_path / "out")
    assert db.execute("SELECT count(*) FROM altas").fetchone() == (3,)


def test_a_query_may_hold_casts_percent_signs_and_comments(db, tmp_path):
    sql = "-- al 100%\nSELECT :fin::text AS fin, '5%' AS tasa, '10:30' AS hora, :fin + 1 = :siguiente AS sigue; -- fin"
    calce.extract(write_sources(tmp_path, {"a": sql}), "2025Q1", tmp_path / "out")
    expected = {"fin": "2025-03-31", "tasa": "5%", "hora": "10:30", "sigue": True}
    assert pq.read_table(tmp_path / "out" / "a.parquet").to_pylist() == [expected]


def test_a_connection_lost_in_mid_stream_leaves_the_feed_as_it_was(db, tmp_path, caplog):
    out, spool, batches = tmp_path / "inbox" / "2025Q1", columns._Column.spool, []
    calce.extract(write_sources(tmp_path, {"a": "SELECT 1 AS n"}), "2025Q1", out)
    before = contents(out.parent)

    def cutting(column, values):
        batches.append(len(values))
        if len(batches) == 3:
            others = "FROM pg_stat_activity WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()"
            assert (True,) in db.execute(f"SELECT pg_terminate_backend(pid, 10000) {others}").fetchall()
        return spool(column, values)

    with mock.patch.object(columns._Column, "spool", cutting):
        result = run("extract", write_sources(tmp_path, {"a": "SELECT 2 AS n", "b": MANY}), "2025Q1", "--out", out)
    assert result.code == 1 and "stopped in tablas.b: the connection was lost" in result.err
    assert 1 < sum(batches) < 200_000 and caplog.text == ""
    assert contents(out.parent) == before and list(out.parent.iterdir()) == [out]


def test_a_kill_leaves_nothing_that_the_inbox_sees_and_the_next_run_clears_it(db, tmp_path):
    home = Home.at(tmp_path / "home")
    out, held = home.inbox / "2025Q1", "SELECT 1 AS n FROM pg_advisory_xact_lock(7)"
    sources = write_sources(tmp_path, {"a": "SELECT 1 AS n", "b": held})
    db.execute("SELECT pg_advisory_lock(7)")
    with subprocess.Popen([sys.executable, "-m", "calce", "extract", sources, "2025Q1", "--out", out]) as process:
        try:
            eventually(lambda: process.poll() or db.execute("SELECT 1 FROM pg_locks WHERE NOT granted").fetchone(), "b")
        finally:
            process.kill()
    assert list(home.inbox.rglob("a.parquet")) and not out.exists()
    assert inbox.look(home, Operation(espera_segundos=0), inbox.Memory(), time.time(), lambda _: False) == inbox.Look()
    db.execute("SELECT pg_advisory_unlock(7)")
    calce.extract(sources, "2025Q1", out)
    assert list(home.inbox.iterdir()) == [out] and pq.read_metadata(out / "b.parquet").num_rows == 1


ROW = f"SELECT CAST(c AS integer) FROM (SELECT concat('{MARKS[0][:3]}', '{MARKS[0][3:]}') AS c OFFSET 0) AS t"


@pytest.mark.parametrize(
    ("spoil", "sql", "cause"),
    [
        (lambda url: url.replace("calce:", "calce:x"), "SELECT 1", "refuses the user or the password"),
        (lambda url: url.replace("%40", "@"), "SELECT 1", "write @ as %40"),
        (lambda url: url.replace("://", ":"), "SELECT 1", "the address is not written like"),
        (lambda url: f"postgresql://127.0.0.1:{MARKS[0]}", "SELECT 1", "the address is not written like"),
        (lambda url: url.replace("postgresql:", "postgresql+pg8000:"), "SELECT 1", "pg8000, is not installed"),
        (lambda url: url.replace("postgresql:", "inexistente:"), "SELECT 1", "knows no database"),
        (lambda url: f"{url.rpartition(':')[0]}:{free_port()}/a", "SELECT 1", "no such server"),
        (lambda url: f"{url}?{MARKS[0]}=1", "SELECT 1", "(ProgrammingError)"),
        (str, "SELECT cuantia FROM pg_class", "cuantia does not exist"),
        (str, ROW, "cannot be converted or calculated (InvalidTextRepresentation 22P02)"),
    ],
)
def test_no_password_or_row_reaches_a_message_a_traceback_or_a_log(
    server, tmp_path, monkeypatch, caplog, capfd, spoil, sql, cause
):
    monkeypatch.setenv(VARIABLE, spoil(server))
    caplog.set_level(logging.INFO)
    sources = write_sources(tmp_path, {"a": sql})
    with pytest.raises(calce.CalceError) as caught:
        calce.extract(sources, "2025Q1", tmp_path / "out")
    assert cause in str(caught.value)
    assert caught.value.__context__ is None and caught.value.__cause__ is None
    succeeded, log = run_job(tmp_path, {"ops": {"extraer": {"config": {"periodo": "2025Q1", "fuentes": sources.name}}}})
    assert not succeeded and cause in log
    trace = traceback.format_exception(caught.value)
    assert_secret(log, trace, repr(caught.value), caplog.text, *capfd.readouterr(), *contents(tmp_path).values())
    assert not (tmp_path / "out").exists() and list(tmp_path.glob("inbox/*")) == []


@pytest.mark.parametrize("key", ["conexion", "url", "zona_horaria"])
def test_an_address_written_in_the_file_is_refused_without_being_repeated(tmp_path, key):
    sources = write_sources(tmp_path, {"a": "SELECT 1"}, **{key: f"postgresql://u:{MARKS[0]}@127.0.0.1/a"})
    with pytest.raises(calce.InputRefused) as caught:
        calce.extract(sources, "2025Q1", tmp_path / "out")
    assert caught.value.problems[0].column == key and caught.value.__context__ is None
    assert_secret(caught.value, repr(caught.value))


@pytest.mark.parametrize(
    ("cada", "closed", "extracted", "today", "due"),
    [
        ("trimestre", [], [], "2025-04-05", "2024Q4"),
        ("trimestre", [], [], "2025-04-06", "2025Q1"),
        ("trimestre", ["2024Q4"], [], "2025-04-05", None),
        ("trimestre", ["2024Q2", "2024Q3"], [], "2025-04-06", "2024Q4"),
        ("trimestre", ["2024Q3"], ["2024Q4"], "2025-04-06", "2025Q1"),
        ("trimestre", ["2024Q4"], ["2025Q1"], "2025-06-30", None),
        ("anio", ["2023", "2024Q4"], [], "2025-12-31", "2024"),
        ("anio", ["2023"], [], "2025-01-05", None),
    ],
)
def test_the_period_that_is_due(tmp_path, cada, closed, extracted, today, due):
    versions = [SimpleNamespace(period=Period.parse(name)) for name in closed]
    for name in extracted:
        (tmp_path / name).mkdir()
        (tmp_path / name / "extraccion.json").touch()
    home = SimpleNamespace(inbox=tmp_path, current=lambda _: versions)
    found = due_period(home, ScheduledExtraction(fuentes="f.yaml", cada=cada), date.fromisoformat(today))
    assert found == (due and Period.parse(due))
