"""However `calce ui` ends, the next one is alone. A stand-in for Dagster starts a daemon, as `dagster dev` does."""

import signal
import sys
from contextlib import contextmanager

import pytest

import calce
from ops_helpers import PATIENCE, descendants, eventually, free_port, gone, running

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs signals")

STAND_IN = """
import pathlib, subprocess, sys
daemon = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
try:
    pathlib.Path("started").touch()
    daemon.wait()
except KeyboardInterrupt:
    daemon.kill()
"""


@contextmanager
def service(home):
    """The command, its `dagster dev` and their daemon."""
    (home / "dagster").mkdir()
    (home / "dagster" / "dagster.py").write_text(STAND_IN)
    with running([sys.executable, "-m", "calce", "ui", "--port", free_port(), "--home", home], home / "log") as ui:
        eventually((home / "dagster" / "started").exists, "the service")
        family = descendants(ui)
        try:
            yield ui, *family
        finally:
            for member in (member for member in family if not gone(member)):
                member.kill()


@pytest.mark.parametrize(("how", "code"), [(signal.SIGTERM, 0), (signal.SIGKILL, -signal.SIGKILL)])
def test_the_daemon_ends_with_the_command(tmp_path, how, code):
    with service(tmp_path) as (ui, _, daemon):
        ui.send_signal(how)
        assert ui.wait(PATIENCE) == code
        eventually(lambda: gone(daemon), "the daemon to end", 30)


def test_the_command_ends_the_daemon_of_a_dagster_that_was_killed(tmp_path):
    with service(tmp_path) as (ui, dev, daemon):
        dev.kill()
        assert ui.wait(PATIENCE) == 1
        eventually(lambda: gone(daemon), "the daemon to end", 30)


def test_the_next_start_ends_a_daemon_that_outlived_both(tmp_path, monkeypatch):
    monkeypatch.setattr("calce.pipelines.api.server._PATIENCE_SECONDS", 1, raising=False)
    with service(tmp_path) as (ui, dev, daemon):
        dev.suspend()
        ui.kill()
        ui.wait()
        dev.kill()
        assert not gone(daemon)
        with calce.Home(tmp_path).ui(free_port()):
            eventually(lambda: gone(daemon), "the daemon to end", 30)
