import os
import shutil
import subprocess
import sys

import pytest

from calce.store.home import Home
from calce.store.views import select
from helpers import INSURER_2008, ROOT, Calce, copy_feed

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")


def crashes(*arguments):
    command = [sys.executable, "-m", "store.crashes", *map(str, arguments)]
    done = subprocess.run(command, cwd=ROOT / "tests", capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.parametrize("scenario", ["kill", "full"])
def test_a_fault_at_any_file_operation_of_publishing_leaves_whole_versions_and_the_next_close_works(tmp_path, scenario):
    assert int(crashes(scenario, tmp_path).stdout.split()[0]) > 30


def test_real_closes_are_killed_starved_and_raced_under_an_open_reader(home_2008, tmp_path):
    home = shutil.copytree(home_2008, tmp_path / "home")
    feed = copy_feed(INSURER_2008 / "2008Q4", tmp_path / "feed", polizas=("1722.05", "1822.05"))
    query = "SELECT periodo, version, sum(rmp) FROM reserva_poliza GROUP BY ALL ORDER BY ALL"
    with select(Home(home), query) as answer:
        auditor = answer.cursor
        before = auditor.fetchall()
        streaming = auditor.cursor().execute("FROM reserva_poliza")
        streaming.fetchone()
        done = crashes("real", home, feed)
        assert auditor.execute(query).fetchall() == before
        assert streaming.fetchall()
    assert "is full" in done.stderr
    assert "waiting for another close" in done.stderr
    assert "Traceback" not in done.stderr
    assert Calce(home)("verify").code == 0
