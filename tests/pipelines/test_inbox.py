"""What the sensors and the schedule decide, without the daemon."""

import hashlib
import shutil
import threading
from datetime import UTC, date, datetime
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import dagster as dg
import pytest

from calce.assets import arrival
from calce.assets.session import Session
from calce.core.errors import CalceError, InputRefused
from calce.core.periods import Period
from calce.pipelines import inbox, jobs, run, schedules, sensors, webhook
from calce.pipelines.definitions import defs
from calce.pipelines.instance import instance_folder
from calce.pipelines.settings import Operation
from calce.store.home import Home
from helpers import INSURER_2008, Calce, copy_feed

HOUR = 3600


class Watcher:
    def __init__(self, root, **settings):
        self.home, self.settings, self.memory, self.now = Home(root), Operation(**settings), inbox.Memory(), 0

    def drop(self, quarter, name=None, **edits):
        return copy_feed(INSURER_2008 / quarter, self.home.inbox / (name or quarter), **edits)

    def look(self, seconds=0, busy=False):
        self.now += seconds
        return inbox.look(self.home, self.settings, self.memory, self.now, lambda _: busy)

    def settled(self, seconds=61):
        """Look now, and again after `seconds`."""
        assert not self.look().closes
        return self.look(seconds)


@pytest.fixture
def empty(tmp_path):
    return Watcher(tmp_path / "home")


@pytest.fixture
def closed(home_2008, tmp_path):
    return Watcher(shutil.copytree(home_2008, tmp_path / "home"))


def test_a_feed_is_asked_for_once_it_stands_still_and_once_for_each_time_it_is_sent(empty):
    feed = empty.drop("2008Q1")
    assert not empty.settled(59).closes
    (feed / "polizas.csv").touch()
    assert not empty.look(59).closes
    assert not empty.look(61, busy=True).closes
    (first,) = empty.look().closes
    assert (first.tipo, first.periodo, first.feed) == ("aseguradora", "2008Q1", feed)
    assert not empty.look(9 * HOUR).closes

    (feed / "polizas.csv").touch()
    assert empty.settled().closes[0].key != first.key  # Dagster runs a key once
    (feed / "motivo.txt").write_bytes("Corrección\r\n".encode("windows-1252"))
    (second,) = empty.settled().closes
    assert second.key != first.key and second.reason == "Corrección"


@pytest.mark.parametrize(
    ("damage", "waits_for"),
    [
        (lambda feed: (feed / "inversiones.csv").unlink(), "inversiones has not arrived"),
        (lambda feed: (feed / "polizas.csv").write_text("poliza,seguro\n0000001,I"), "middle of a line"),
        (lambda feed: append(feed / "cierre.yaml", "bases_biometricas: {a: {invalidos: t/q.csv}}"), "t/q.csv has not"),
    ],
)
def test_a_stalled_copy_waits_and_is_then_left_to_validation(empty, damage, waits_for):
    damage(empty.drop("2008Q1"))
    assert waits_for in empty.settled().waiting[0]
    assert len(empty.look(HOUR).closes) == 1


def append(path, text):
    path.write_text(path.read_text() + text + "\n")


def test_an_optional_table_that_the_last_close_had_is_waited_for(closed):
    (closed.drop("2008Q4", "nuevo", cierre=("2008Q4", "2009Q1")) / "beneficios_adicionales.csv").unlink()
    assert closed.settled().waiting == ["nuevo: beneficios_adicionales has not arrived"]


def test_an_employer_waits_for_its_census_only_when_it_needs_one(empty):
    feed = empty.home.inbox / "2025"
    feed.mkdir(parents=True)
    (feed / "cierre.yaml").write_text("tipo: patron\nentidad: Ejemplo\nperiodo: 2025\n")
    assert empty.settled().waiting == ["2025: empleados has not arrived"]
    (feed / "empleados.csv").write_text("empleado\n1\n")
    assert [(close.tipo, close.periodo) for close in empty.settled().closes] == [("patron", "2025")]


def test_the_sensor_asks_for_an_employers_year_and_reports_a_stuck_folder(empty, monkeypatch):
    monkeypatch.setenv("CALCE_HOME", str(empty.home.root))
    for name, text in (("2025", "tipo: patron\nentidad: Ejemplo\nperiodo: 2025\n"), ("Ana", "")):
        (empty.home.inbox / name).mkdir(parents=True)
        (empty.home.inbox / name / "cierre.yaml").write_text(text)
    (empty.home.root / "operacion.yaml").write_text("espera_segundos: 1\nespera_incompleto_segundos: 0\n")
    empty.look()
    with dg.DagsterInstance.ephemeral() as instance:
        context = dg.build_sensor_context(instance, cursor=empty.memory.model_dump_json(), definitions=defs)
        close, stuck = sensors.bandeja.evaluate_tick(context).run_requests
    assert (close.job_name, close.tags["dagster/partition"]) == ("cierre_patron", "2025")
    result = jobs.alert.execute_in_process(stuck.run_config, tags=stuck.tags, raise_on_error=False)
    assert "Ana" in result.get_step_failure_events()[0].step_failure_data.error.message
    notice = webhook.notice(result.dagster_run)
    assert notice["evento"] == "entrega_detenida" and "Ana" not in str(notice)


@pytest.mark.parametrize("name", ["polizas.csv.filepart", ".polizas.csv.Xk29aB", "cierre.yaml"])
def test_a_folder_that_never_finishes_is_reported_once_and_never_closed(empty, name):
    (empty.drop("2008Q1") / name).write_text("tipo: aseg")
    assert not empty.settled().stuck
    late = empty.look(HOUR)
    assert not late.closes and name in late.stuck[0].cause
    assert not empty.look(HOUR).stuck


def test_checksums_hold_a_file_cut_at_the_end_of_a_line(tmp_path):
    watcher = Watcher(tmp_path, exigir_sumas=True)
    feed = watcher.drop("2008Q1")
    assert watcher.settled().waiting == ["2008Q1: SHA256SUMS has not arrived"]
    sums = "".join(f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}\n" for path in feed.iterdir())
    (feed / "SHA256SUMS").write_text(sums)
    whole = (feed / "integrantes.csv").read_bytes()
    (feed / "integrantes.csv").write_bytes(b"".join(whole.splitlines(keepends=True)[:-1]))
    assert watcher.settled(9 * HOUR).waiting == ["2008Q1: integrantes.csv does not match SHA256SUMS"]
    (feed / "integrantes.csv").write_bytes(whole)
    assert len(watcher.settled().closes) == 1


def test_a_later_quarter_never_passes_for_a_first_close(empty):
    empty.drop("2008Q2")
    (empty.drop("2008Q1") / "cierre.yaml").unlink()
    assert "2008Q2: 2008Q1 is not closed" in empty.settled().waiting
    shutil.copy(INSURER_2008 / "2008Q1" / "cierre.yaml", empty.home.inbox / "2008Q1")
    assert [close.periodo for close in empty.settled().closes] == ["2008Q1"]
    assert not empty.look(61).closes


def test_feeds_that_were_closed_are_left_alone_until_they_gain_a_table(closed):
    feed = closed.drop("2008Q4")
    (feed / "notas.docx").write_text("no table")
    assert closed.settled() == inbox.Look()
    (feed / "udi.csv").write_text("fecha,udi\n")
    assert len(closed.settled().closes) == 1


def test_a_feed_that_changes_after_its_run_was_asked_for_is_refused(empty):
    feed = empty.drop("2008Q1")
    session = Session(empty.home, feed, feed_sha256=arrival.content_hash(feed))
    append(feed / "cierre.yaml", "# later")
    with pytest.raises(InputRefused, match="changed while its run was starting"):
        run.close(session, "aseguradora", Period(2008, 1))


def test_a_restatement_closes_the_later_quarters_again(closed, tmp_path):
    calce, home = Calce(closed.home.root), closed.home
    closed.drop("2008Q2")
    feed = copy_feed(INSURER_2008 / "2008Q2", tmp_path / "feed", cierre=("7631487.13", "9000000"))
    assert "2008Q3, 2008Q4" in calce.ok("close", feed, "--reason", "capital corregido").err
    settled = closed.settled()
    assert not settled.closes and "closed as aseguradora 2008Q2 v1, which was since replaced" in settled.waiting[0]
    assert Session(home).feed_for("aseguradora", Period(2008, 2)) == home.latest("aseguradora", "2008Q2").inputs

    closed.settings = Operation(recerrar_posteriores=True)
    (again,) = closed.look().closes
    reason = "Por cambio en aseguradora 2008Q2 v2: capital corregido"
    assert (again.periodo, again.feed, again.reason) == ("2008Q3", None, reason)
    assert dg.validate_run_config(defs.resolve_job_def("cierre_aseguradora"), sensors._close_request(again).run_config)
    assert not closed.look().closes
    failed = inbox.look(home, closed.settings, closed.memory, closed.now, lambda _: False, {again.key: "signed"}.get)
    assert "aseguradora 2008Q3 v1: signed" in failed.waiting

    lines = calce.ok("close", feed, "--cascade", "--json").lines
    assert [(line["periodo"], line["version"]) for line in lines] == [("2008Q2", 2), ("2008Q3", 2), ("2008Q4", 2)]
    assert home.latest("aseguradora", "2008Q4").manifest.reason == reason
    assert not any(map(home.is_stale, home.current()))


@pytest.mark.parametrize(
    ("tipo", "last", "due", "late"),
    [
        ("aseguradora", "2008Q4", date(2009, 4, 20), "2009Q1"),
        ("patron", "2024", date(2026, 1, 20), "2025"),
        ("patron", "2025Q2", date(2025, 10, 20), "2025Q3"),
    ],
)
def test_a_period_is_late_the_day_after_its_deadline(empty, tipo, last, due, late):
    after = due.replace(day=21)
    assert schedules.late_period(empty.home, tipo, after, 20) is None
    home = SimpleNamespace(current=lambda _: [SimpleNamespace(period=Period.parse(last))])
    assert schedules.late_period(home, tipo, due, 20) is None
    assert str(schedules.late_period(home, tipo, after, 20)) == late


def test_a_late_period_fails_a_run_whose_notice_names_it(home_2008, monkeypatch):
    monkeypatch.setenv("CALCE_HOME", str(home_2008))
    context = dg.build_schedule_context(scheduled_execution_time=datetime(2009, 5, 1, 14, tzinfo=UTC))
    (request,) = schedules.cierre_atrasado.evaluate_tick(context).run_requests
    result = jobs.alert.execute_in_process(request.run_config, tags=request.tags, raise_on_error=False)
    assert "2009Q1 was due on 2009-04-20" in result.get_step_failure_events()[0].step_failure_data.error.message
    assert webhook.notice(result.dagster_run)["text"].startswith("calce: a period is late (aseguradora 2009Q1)")


def test_a_webhook_is_tried_again_follows_no_redirect_and_keeps_its_address_secret(monkeypatch):
    calls = []

    class Hook(BaseHTTPRequestHandler):
        def do_POST(self):
            calls.append((self.path, self.rfile.read(int(self.headers.get("Content-Length", 0)))))
            self.send_response(302)
            self.send_header("Location", "/otro")
            self.end_headers()

        do_GET = do_POST

    monkeypatch.setattr(webhook, "_PAUSES", (0, 0, 0))
    with HTTPServer(("127.0.0.1", 0), Hook) as hook:
        threading.Thread(target=hook.serve_forever, daemon=True).start()
        with pytest.raises(CalceError, match=r"^The webhook did not take the notice: 302$"):
            webhook.post(f"http://127.0.0.1:{hook.server_port}/secreto", {})
        hook.shutdown()
    assert calls == [("/secreto", b"{}")] * 3


def add_run(instance, status, job="cierre_aseguradora", **tags):
    tags = {f"dagster/{name}": value for name, value in tags.items()}
    return instance.add_run(dg.DagsterRun(job, tags=tags, status=dg.DagsterRunStatus[status]))


def test_a_backfill_stops_after_a_quarter_that_failed():
    with dg.DagsterInstance.ephemeral() as instance:
        statuses = {"2008Q1": "SUCCESS", "2008Q2": "FAILURE", "2008Q3": "STARTED"}
        runs = [add_run(instance, status, backfill="b", partition=quarter) for quarter, status in statuses.items()]
        jobs.require_turn(instance, runs[1])
        with pytest.raises(dg.Failure, match="2008Q2 comes first"):
            jobs.require_turn(instance, runs[2])


def test_a_run_that_died_is_cleared_and_a_live_one_is_not(empty, monkeypatch):
    monkeypatch.setenv("CALCE_HOME", str(empty.home.root))
    monkeypatch.setattr(sensors, "_SILENCE_SECONDS", -9)
    with dg.DagsterInstance.from_config(str(instance_folder(empty.home))) as instance:
        runs = add_run(instance, "STARTED"), add_run(instance, "STARTED", job="someone_elses")

        def after_two_ticks():
            cursor = None
            for _ in range(2):
                cursor = sensors.corridas_interrumpidas(dg.build_sensor_context(instance, cursor=cursor)).cursor
            return [instance.get_run_by_id(each.run_id).status.name for each in runs]

        with Session(empty.home).locked():
            assert after_two_ticks() == ["STARTED", "STARTED"]
        assert after_two_ticks() == ["FAILURE", "STARTED"]


def test_a_fault_in_the_settings_stops_the_ui_before_it_starts(cli):
    cli.home.mkdir()
    (cli.home / "operacion.yaml").write_text("espera_segundo: 5\n")
    result = cli("ui")
    assert result.code == 2 and "Did you mean espera_segundos?" in result.err


def test_a_command_line_run_is_logged_and_goes_on_when_the_log_is_broken(closed):
    folder = instance_folder(closed.home)
    with dg.DagsterInstance.from_config(str(folder)) as instance:
        assert instance.get_runs_count(dg.RunsFilter(job_name="cierre_aseguradora")) == 4
    append(folder / "dagster.yaml", "storage: {sqlite: {base_dir: {env: CALCE_UNSET_VARIABLE}}}")
    assert "this run is not logged" in Calce(closed.home.root, logged=True).ok("stress", "--inflacion", "1%").err
