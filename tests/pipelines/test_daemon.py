"""`calce ui`, with Dagster's real daemon and web server. The tests share one home, and run in order."""

import json
import os
import shutil
import sys
import threading
import time
import urllib.request
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import urlsplit

import psutil
import pytest
from websockets.sync.client import connect

from calce.pipelines import instance
from calce.store.home import Home
from helpers import INSURER_2008, QUARTERS_2008, ROOT, Calce, copy_feed
from ops_helpers import PATIENCE, descendants, eventually, free_port, gone, running

REPOSITORY = {"repositoryLocationName": "calce", "repositoryName": "__repository__"}
SENSOR = """query($selector: SensorSelector!) { sensorOrError(sensorSelector: $selector) {
  ... on Sensor { id sensorState { ticks(limit: 30) { id skipReason } } } } }"""
PARTITIONS = """{ assetNodeOrError(assetKey: {path: ["aseguradora", "publicacion"]}) {
  ... on AssetNode { partitionKeys } } }"""
RUNS = "{ runsOrError { ... on Runs { results { id status startTime tags { key value } } } } }"


class Service:
    """The running `calce ui`, and every address that its processes were seen to listen on or talk to."""

    def __init__(self, home, port, process, notices):
        self.home, self.url, self.process, self.notices = home, f"http://127.0.0.1:{port}", process, notices
        self.addresses, self.scanned = set(), 0

    def scan(self):
        self.scanned = time.monotonic()
        for member in descendants(self.process):
            with suppress(psutil.Error):
                self.addresses |= {
                    end.ip for each in member.net_connections() for end in (each.laddr, each.raddr) if end
                }

    def ask(self, query, **variables):
        if time.monotonic() > self.scanned + 3:
            self.scan()
        body = json.dumps({"query": query, "variables": variables}).encode()
        request = urllib.request.Request(f"{self.url}/graphql", body, {"Content-Type": "application/json"})
        with urllib.request.urlopen(request, timeout=PATIENCE) as response:
            return json.load(response)["data"]

    def sensor(self):
        return self.ask(SENSOR, selector=REPOSITORY | {"sensorName": "bandeja"})["sensorOrError"]

    def says(self, text):
        """Wait for a new tick of the inbox sensor that says `text`."""
        old = self.sensor()["sensorState"]["ticks"]
        eventually(
            lambda: any(text in (t["skipReason"] or "") for t in self.sensor()["sensorState"]["ticks"] if t not in old),
            text,
        )

    def partitions(self):
        return self.ask(PARTITIONS)["assetNodeOrError"]["partitionKeys"]

    def runs(self):
        return self.ask(RUNS)["runsOrError"]["results"][::-1]

    def finished(self, count):
        def probe():
            runs = self.runs()
            return len(runs) >= count and all(run["status"] in ("SUCCESS", "FAILURE") for run in runs) and runs

        return eventually(probe, f"{count} runs")


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    folder, port, notices = tmp_path_factory.mktemp("ui"), free_port(), []

    class Hook(BaseHTTPRequestHandler):
        def do_POST(self):
            notices.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_response(204)
            self.end_headers()

    home = Home(folder / "home")
    home.root.mkdir()
    with HTTPServer(("127.0.0.1", 0), Hook) as hook:
        threading.Thread(target=hook.serve_forever, daemon=True).start()
        # The long deadline keeps the morning's schedule from adding a run.
        settings = f"espera_segundos: 2\nplazo_dias: 36000\nwebhook: http://127.0.0.1:{hook.server_port}/aviso\n"
        (home.root / "operacion.yaml").write_text(settings)
        with running([sys.executable, "-m", "calce", "ui", "--port", port, "--home", home.root], folder / "log") as ui:
            started = Service(home, port, ui, notices)
            eventually(started.sensor, "the web server")
            yield started
        hook.shutdown()


def hashes(home):
    return {v.periodo: {name: t.sha256 for name, t in v.manifest.tables.items()} for v in home.versions("aseguradora")}


def test_a_half_copied_feed_waits_a_bad_one_fails_and_its_correction_is_closed(service, tmp_path):
    bad = copy_feed(INSURER_2008 / "2008Q1", tmp_path / "bad", integrantes=("titular", "Ana Pérez"))
    drop = service.home.inbox / "2008Q1"
    shutil.copytree(bad, drop, ignore=shutil.ignore_patterns("movimientos.csv"))
    service.says("2008Q1: movimientos has not arrived")
    assert service.runs() == []

    shutil.copy(bad / "movimientos.csv", drop)
    (failed,) = service.finished(1)
    assert failed["status"] == "FAILURE" and not service.home.versions()
    assert "Ana Pérez" in (service.home.rejects / "aseguradora-2008Q1.csv").read_text(encoding="utf-8")

    service.says(f"2008Q1: refused, run {failed['id'][:8]}")

    shutil.copy(INSURER_2008 / "2008Q1" / "integrantes.csv", drop)
    assert [run["status"] for run in service.finished(2)] == ["FAILURE", "SUCCESS"]
    assert list(map(str, service.home.versions())) == ["aseguradora 2008Q1 v1"]
    service.says("Nothing to start")
    assert len(service.runs()) == 2

    assert eventually(lambda: service.notices, "the webhook") == [
        {
            "evento": "corrida_fallida",
            "tipo": "aseguradora",
            "periodo": "2008Q1",
            "corrida": failed["id"],
            "text": f"calce: a run failed (aseguradora 2008Q1). See run {failed['id']}.",
        }
    ]


def test_a_backfill_runs_in_order_and_equals_the_command_line(service, home_2008):
    service.ask("mutation($id: String) { stopSensor(id: $id) { __typename } }", id=service.sensor()["id"])
    quarters = QUARTERS_2008[1:3]
    for quarter in quarters:
        shutil.copytree(INSURER_2008 / quarter, service.home.inbox / quarter)
    eventually(lambda: service.partitions() == QUARTERS_2008[:3], "the partitions")
    before = len(service.runs())
    nodes = service.ask("{ assetNodes { assetKey { path } isMaterializable } }")["assetNodes"]
    keys = [
        node["assetKey"] for node in nodes if node["assetKey"]["path"][0] == "aseguradora" and node["isMaterializable"]
    ]
    launch = "mutation($what: LaunchBackfillParams!) { launchPartitionBackfill(backfillParams: $what) { __typename } }"
    answer = service.ask(launch, what={"assetSelection": keys, "partitionNames": quarters[::-1]})
    assert answer["launchPartitionBackfill"]["__typename"] == "LaunchBackfillSuccess"

    runs = sorted(service.finished(before + 2)[before:], key=lambda run: run["startTime"])
    assert [tag["value"] for run in runs for tag in run["tags"] if tag["key"] == "dagster/partition"] == quarters
    assert {run["status"] for run in runs} == {"SUCCESS"}
    assert list(hashes(service.home).items()) == list(hashes(Home(home_2008)).items())[:3]


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium on PATH")
def test_the_ui_shows_the_graph_the_runs_and_the_sensors_and_asks_no_other_host(service, tmp_path):
    port, requested = free_port(), []
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"
    command = ["chromium", *(f"--{flag}" for flag in flags.split()), "--disable-sync", "--window-size=1900,1200"]
    command += [f"--remote-debugging-port={port}", f"--user-data-dir={tmp_path / 'profile'}"]
    command += ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "about:blank"]
    command += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []

    def tab():
        with urllib.request.urlopen(f"http://127.0.0.1:{port}/json") as response:
            return next((each for each in json.load(response) if each["type"] == "page"), None)

    with (
        running(command, tmp_path / "log"),
        connect(eventually(tab, "Chromium")["webSocketDebuggerUrl"], max_size=None) as page,
    ):

        def call(method, **params):
            page.send(json.dumps({"id": 1, "method": method, "params": params}))
            while "id" not in (message := json.loads(page.recv(PATIENCE))):
                if message["method"] == "Network.requestWillBeSent":
                    requested.append(urlsplit(message["params"]["request"]["url"]))
            return message.get("result", {})

        def shows(path, *words):
            def probe():
                text = call("Runtime.evaluate", expression="document.body.innerText").get("result", {}).get("value", "")
                return all(word in text for word in words)

            call("Page.navigate", url=service.url + path)
            eventually(probe, f"{words} at {path}", 90)

        call("Network.enable")
        shows("/locations/calce/jobs/cierre_aseguradora", "aseguradora_entrega", "aseguradora_calculo")
        shows("/runs", "Success", "Failure", "2008Q1")
        shows("/assets/periodos", "aseguradora 2008Q3", "closed")
        shows("/automation", "bandeja", "aviso_de_falla", "cierre_atrasado")
    assert {url.hostname for url in requested if url.scheme in ("http", "https")} == {"127.0.0.1"}


def test_it_runs_once_a_home_on_loopback_alone_and_stops_whole_when_killed(service):
    second = Calce(service.home.root)("ui", "--port", free_port())
    assert second.code == 1 and "already running" in second.err
    assert service.addresses == {"127.0.0.1"}

    family = descendants(service.process)
    service.process.kill()
    try:
        eventually(lambda: all(map(gone, family)), "every process to end")
    finally:
        for member in (member for member in family if not gone(member)):
            member.kill()


def test_dagster_dev_in_a_checkout_has_the_settings_of_calce_ui():
    assert (ROOT / "workspace.yaml").read_text() == instance.WORKSPACE
    assert (ROOT / "dagster.yaml").read_text() == instance.SETTINGS
