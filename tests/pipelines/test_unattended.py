"""A home that is copied, damaged or sent a bad feed while nobody watches, and what its operator then sees."""

import os
import shutil
from datetime import date

import dagster as dg
import pytest
from dagster._core.definitions.job_base import InMemoryJob
from dagster._core.execution.api import execute_run

from calce.core.periods import Period
from calce.kinds import KINDS
from calce.pipelines import sensors, webhook
from calce.pipelines.definitions import defs
from calce.pipelines.instance import SETTINGS, instance_folder
from calce.store.home import Home
from helpers import BY_LISTINGS, INSURER_2008, QUARTERS_2008, copy_feed

AT_ONCE = "espera_segundos: 0\nespera_incompleto_segundos: 0\n"


class Daemon:
    """Does what Dagster's daemon does with each tick, on a home whose `dagster/` starts empty."""

    def __init__(self, root):
        self.home, self.cursors = Home(root), {}
        self.home.inbox.mkdir(parents=True)
        (root / "operacion.yaml").write_text(AT_ONCE)
        self.instance = dg.DagsterInstance.from_config(str(instance_folder(self.home)))

    def tick(self, name="bandeja"):
        context = dg.build_sensor_context(self.instance, cursor=self.cursors.get(name), definitions=defs)
        result = getattr(sensors, name).evaluate_tick(context)
        self.cursors[name] = result.cursor
        for event in result.asset_events:
            self.instance.report_runless_asset_event(event)
        return result

    def launch(self, request):
        return defs.resolve_job_def(request.job_name).execute_in_process(
            request.run_config,
            self.instance,
            request.partition_key,
            tags={**request.tags, "dagster/run_key": request.run_key},
            raise_on_error=False,
        )

    def overview(self):
        self.tick("estado_de_periodos")
        event = self.instance.get_latest_materialization_event(dg.AssetKey("periodos"))
        return {name: entry.value for name, entry in event.asset_materialization.metadata.items()}


@pytest.fixture
def empty(tmp_path, monkeypatch):
    monkeypatch.setenv("CALCE_HOME", str(tmp_path / "home"))
    monkeypatch.setattr("calce.intake.validation.validate", BY_LISTINGS)
    daemon = Daemon(tmp_path / "home")
    with daemon.instance:
        yield daemon


@pytest.fixture
def restored(empty, home_2008):
    shutil.copytree(home_2008, empty.home.root, ignore=shutil.ignore_patterns("dagster"), dirs_exist_ok=True)
    return empty


def test_a_refused_feed_says_why_leaves_no_copy_and_runs_when_it_is_sent_again(empty, tmp_path):
    bad = copy_feed(INSURER_2008 / "2008Q1", tmp_path / "bad", polizas=("512.28", "-512.28"))
    shutil.copytree(bad, empty.home.inbox / "marzo")
    (first,) = empty.tick().run_requests
    assert str(empty.home.root) not in str(first.run_config)
    run = empty.launch(first).run_id[:8]
    assert not list(empty.home.work.iterdir())
    assert empty.tick().skip_message.startswith(f"marzo: refused, run {run}: polizas.csv, row")
    assert empty.overview()["aseguradora 2008Q1"].startswith(f"🔴 refused · run {run}: polizas.csv, row")

    shutil.copytree(bad, empty.home.inbox / "marzo", dirs_exist_ok=True)  # with the same dates
    (second,) = empty.tick().run_requests
    assert second.run_key != first.run_key


def test_a_restored_home_shows_its_own_periods_closed_and_the_next_ones_late(restored, monkeypatch):
    instance, graph = restored.instance, KINDS["aseguradora"].graph()
    monkeypatch.setattr(sensors, "_today", lambda: date(2009, 4, 20), raising=False)
    assert restored.overview() == {f"aseguradora {quarter}": "🟢 closed · v1" for quarter in QUARTERS_2008}
    for name in ("polizas", "publicacion"):
        assert instance.get_materialized_partitions(graph.key(name)) == set(QUARTERS_2008)
    assert graph.partitions.get_partition_keys(dynamic_partitions_store=instance) == QUARTERS_2008
    assert not restored.tick("estado_de_periodos").asset_events

    for quarter in ("2009Q1", "2010Q1"):
        copy_feed(INSURER_2008 / "2008Q4", restored.home.inbox / quarter, cierre=("2008Q4", quarter))
    restored.overview()
    monkeypatch.setattr(sensors, "_today", lambda: date(2009, 12, 1))
    assert list(restored.overview().items())[:3] == [
        ("aseguradora 2010Q1", "⚪ in the inbox"),
        ("aseguradora 2009Q2", "🟠 late · due on 2009-07-20"),
        ("aseguradora 2009Q1", "🟠 late, in the inbox · due on 2009-04-20"),
    ]
    assert graph.partitions.listed(instance)[4:] == ["2009Q1", "2009Q2", "2010Q1"]  # a backfill's order
    shutil.rmtree(restored.home.inbox)
    restored.overview()
    assert graph.partitions.listed(instance)[4:] == ["2009Q1"]


def test_feeds_calculations_and_studies_are_in_groups_of_their_own():
    groups = {spec.key: spec.group_name for spec in defs.resolve_all_asset_specs()}
    for tipo, kind in KINDS.items():
        graph = kind.graph()
        found = [groups[key] for key in graph.everything]
        if kind.study:
            assert set(found) == {f"estudio_{tipo}"}
        else:
            assert list(dict.fromkeys(found)) == [f"{tipo}_entrega", f"{tipo}_calculo", f"{tipo}_publicado"]
            assert found.count(f"{tipo}_entrega") == len(graph.steps[0].keys)


@pytest.mark.parametrize(
    ("tags", "cause"), [({"dagster/sensor_name": "bandeja"}, "home/inbox/marzo"), ({}, "asked for the home")]
)
def test_a_run_repeated_in_a_copy_of_the_home_leaves_the_original_alone(empty, tmp_path, tags, cause):
    original = tmp_path / "original"
    (original / "inbox").mkdir(parents=True)
    first = empty.instance.add_run(dg.DagsterRun("cierre_aseguradora", tags=tags))
    config = {"home": str(original), "feed": str(original / "inbox" / "marzo")}
    job = defs.resolve_job_def("cierre_aseguradora")
    again = empty.instance.create_run_for_job(
        job,
        run_config={"resources": {"cierre": {"config": config}}},
        tags={"dagster/partition": "2008Q1"},
        root_run_id=first.run_id,
        parent_run_id=first.run_id,
    )
    execute_run(InMemoryJob(job), again, empty.instance)
    assert cause in "".join(map(dg.serialize_value, empty.instance.all_logs(again.run_id)))
    assert list(original.rglob("*")) == [original / "inbox"]


def test_a_damaged_manifest_raises_one_alarm_and_stops_no_other_feed(restored):
    manifest = restored.home.folder("aseguradora", "2008Q4", 1) / "manifest.json"
    manifest.chmod(0o644)
    manifest.write_text("{}")
    copy_feed(INSURER_2008 / "2008Q4", restored.home.inbox / "2009Q1", cierre=("2008Q4", "2009Q1"))
    (restored.home.inbox / "patron").mkdir()
    (restored.home.inbox / "patron" / "cierre.yaml").write_text("tipo: patron\nentidad: Ejemplo\nperiodo: 2025\n")
    close, alarm = restored.tick().run_requests
    assert close.job_name == "cierre_patron"
    assert webhook.notice(restored.launch(alarm).dagster_run)["evento"] == "vigilancia_fallida"
    assert "2008Q4 v1" in restored.tick().skip_message
    assert "2008Q4 v1" in restored.overview()["aseguradora"]


@pytest.mark.parametrize("fault", ["espera_segundo: 5", "a: ["])
def test_a_fault_in_the_settings_still_calls_their_webhook(empty, monkeypatch, fault):
    calls = []
    monkeypatch.setattr(webhook, "post", lambda address, body: calls.append((address, body["evento"])))
    (empty.home.root / "operacion.yaml").write_text(f"webhook: http://127.0.0.1/aviso\n{fault}\n")
    (alarm,) = empty.tick().run_requests
    failed = empty.launch(alarm)
    event = failed.get_run_failure_event()
    context = dg.build_run_status_sensor_context("aviso_de_falla", event, empty.instance, failed.dagster_run)
    sensors.aviso_de_falla(context.for_run_failure())
    assert calls == [("http://127.0.0.1/aviso", "vigilancia_fallida")]


def test_a_loose_file_an_odd_name_and_a_spoilt_cursor_are_not_met_with_silence(empty):
    (empty.home.root / "operacion.yaml").unlink()
    for name in ("2008Q1.zip", "desktop.ini"):
        (empty.home.inbox / name).touch()
    (empty.home.inbox / os.fsdecode(b"a\xf1o")).mkdir()
    empty.cursors["bandeja"] = "spoilt"
    loose, odd = empty.tick().skip_message.encode().decode().split("; ")
    assert loose.startswith("2008Q1.zip: it is a loose file") and "cierre.yaml" in odd


def test_what_a_killed_run_left_goes_after_a_day(empty):
    old, recent = (empty.home.work / f"aseguradora-{Period(2008, quarter)}" for quarter in (1, 2))
    for folder in (old, recent):
        (folder / "entradas").mkdir(parents=True)
    os.utime(old, (0, 0))
    empty.tick("corridas_interrumpidas")
    assert list(empty.home.work.iterdir()) == [recent]


def test_dagsters_settings_are_renewed_unless_the_user_changed_them(tmp_path):
    path, first = instance_folder(Home(tmp_path)) / "dagster.yaml", SETTINGS.partition("# Steps print")[0]
    for written, expected in ((first, SETTINGS), (f"{first}# mine\n", f"{first}# mine\n")):
        path.write_bytes(written.encode())
        instance_folder(Home(tmp_path))
        assert path.read_text() == expected
