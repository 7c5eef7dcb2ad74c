"""Closes and stresses on a real Dask scheduler with two workers. The tests run in order, and use the workers up."""

import os
import pickle
import signal
import socket
import sys
from contextlib import ExitStack
from types import SimpleNamespace

import pytest

from calce.assets import cluster
from calce.core.errors import CalceError
from calce.insurer.valuation import policy_reserves
from calce.store.home import Home
from helpers import INSURER_2008, Calce
from ops_helpers import eventually, free_port, running

distributed = pytest.importorskip("distributed")

FEED = INSURER_2008 / "2008Q1"
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
# Notes each task that the worker starts. Once the file `die` exists, the third task to start kills the worker.
WITNESS = """
import os, pathlib, signal
from distributed import WorkerPlugin

class Witness(WorkerPlugin):
    doomed = 0

    def transition(self, key, start, finish, **_):
        if finish == "executing" and isinstance(key, tuple):
            with open("tasks", "a") as log:
                print(key, file=log)
            self.doomed += pathlib.Path("die").exists()
            if self.doomed == 3:
                os.kill(os.getpid(), signal.SIGKILL)

async def dask_setup(worker):
    await worker.plugin_add(Witness(), name="witness")
"""


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("dask"), free_port()
    address, workers = f"tcp://127.0.0.1:{port}", []
    (folder / "witness.py").write_text(WITNESS)
    with ExitStack() as stack:
        command = [sys.executable, "-m", "distributed.cli.dask_scheduler", "--port", port, *LOOPBACK]
        stack.enter_context(running(command, folder / "scheduler.log", cwd=folder))
        for name in "ab":
            (own := folder / name).mkdir()
            (own / "tasks").touch()
            command = [sys.executable, "-m", "distributed.cli.dask_worker", address, *LOOPBACK, "--no-nanny"]
            command += ["--nthreads", 1, "--preload", folder / "witness.py", "--local-directory", own]
            workers.append(
                SimpleNamespace(folder=own, process=stack.enter_context(running(command, own / "log", cwd=own)))
            )
        with distributed.Client(address, timeout=300, set_as_default=False) as client:
            eventually(lambda: len(client.nthreads()) == 2, "two workers")
        yield SimpleNamespace(address=address, workers=workers)


@pytest.fixture(scope="module", autouse=True)
def small_chunks():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(policy_reserves, "CHUNK", 8)
        yield


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    calce = Calce(tmp_path_factory.mktemp("local") / "home")
    calce.ok("close", FEED)
    calce.ok("stress")
    return calce


def hashes(calce, tipo):
    return {name: table.sha256 for name, table in Home(calce.home).latest(tipo, "2008Q1").manifest.tables.items()}


def tasks_run(dask):
    return [len((worker.folder / "tasks").read_text().splitlines()) for worker in dask.workers]


def test_a_close_and_a_stress_have_the_hashes_of_a_local_run(dask, local, cli, monkeypatch):
    sent, submit = [], cluster._submit
    monkeypatch.setattr(cluster, "_submit", lambda client, *work: sent.append(work) or submit(client, *work))
    cli.ok("close", FEED, "--scheduler", dask.address)
    assert hashes(cli, "aseguradora") == hashes(local, "aseguradora")
    assert min(tasks_run(dask)) > 0

    cli.ok("stress", "--scheduler", dask.address)
    assert hashes(cli, "estres") == hashes(local, "estres")
    assert "longevidad" in [getattr(task, "name", None) for _, tasks in sent for task in tasks]
    everything = pickle.dumps(sent)
    assert not [row for row in cli.sql("SELECT poliza FROM polizas") if row["poliza"].encode() in everything]


def test_workers_with_other_code_are_refused(dask, monkeypatch):
    monkeypatch.setattr(cluster, "code_hash", lambda: "another release")
    with pytest.raises(CalceError, match=r"Other code than this calce's runs on the Dask worker tcp://127\.0\.0\.1"):
        cluster.Cluster(dask.address)(abs, [-1])
    with pytest.raises(CalceError, match="Other code"):
        cluster._run(("the release of a worker that joined late",), pickle.dumps(abs), pickle.dumps(-1))


def test_a_worker_killed_midway_changes_no_hash(dask, local, cli):
    (dask.workers[0].folder / "die").touch()
    cli.ok("close", FEED, "--scheduler", dask.address)
    assert dask.workers[0].process.wait(30) == -signal.SIGKILL
    assert hashes(cli, "aseguradora") == hashes(local, "aseguradora")


def test_losing_every_worker_is_an_error_and_not_a_hang(dask):
    for _ in ("midway", "from the start"):
        with pytest.raises(CalceError, match="has no workers"):
            cluster.Cluster(dask.address, patience=3)(os._exit, [1, 1])


def test_a_scheduler_that_does_not_answer():
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        with pytest.raises(CalceError, match="No Dask scheduler answers"):
            cluster.Cluster(f"tcp://127.0.0.1:{reserved.getsockname()[1]}", patience=1)(abs, [-1])


def test_without_the_extra_the_close_says_what_to_install(dask, cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = cli("close", FEED, "--scheduler", dask.address)
    assert result.code == 1 and "[cluster]" in result.err and not Home(cli.home).versions()
