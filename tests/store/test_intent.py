"""What is refused before any work, on the history of the format-1 home. Its 2008Q1 is signed."""

import shutil

import pytest

from calce.core.errors import InputRefused
from calce.core.periods import Period
from calce.store.home import Home
from calce.store.intent import Intent, Planned, require_leave_ahead
from calce.store.lines import Entry
from calce.store.register import append
from helpers import ROOT, Calce


@pytest.fixture
def home(tmp_path):
    return Home(shutil.copytree(ROOT / "tests" / "fixtures" / "format-1", tmp_path / "home"))


def planned(home, periodo, edited=False):
    version = home.latest("aseguradora", periodo)
    feed = shutil.copytree(version.inputs, home.root.parent / periodo, copy_function=shutil.copyfile)
    if edited:
        with (feed / "cierre.yaml").open("a") as file:
            file.write("# otra\n")
    return Planned("aseguradora", version.period, version.manifest.entidad, feed)


def verdict(home, closes, intent, cascade=False):
    try:
        require_leave_ahead(home, closes, intent, cascade)
    except InputRefused as refused:
        return refused.codigo, dict(refused.message.values)["version"]
    return None


def test_the_same_feeds_need_nothing(home):
    assert verdict(home, [planned(home, "2008Q1"), planned(home, "2008Q2")], Intent(), cascade=True) is None


def test_a_changed_feed_needs_a_reason_and_a_signed_one_a_restatement(home):
    first, second = planned(home, "2008Q1", edited=True), planned(home, "2008Q2", edited=True)
    assert verdict(home, [second], Intent(" ")) == ("almacen.falta_motivo", "aseguradora 2008Q2 v2")
    assert verdict(home, [second], Intent("why")) is None
    assert verdict(home, [first], Intent("why")) == ("almacen.version_firmada", "aseguradora 2008Q1 v1")
    assert verdict(home, [first], Intent("why", restate=True)) is None


def test_a_close_that_would_move_the_opening_of_a_signed_one_is_stopped_before_the_first(home):
    earlier = Planned("aseguradora", Period(2007, 4), "any", home.root)
    signed = ("almacen.version_firmada", "aseguradora 2008Q1 v1")
    assert verdict(home, [earlier], Intent()) is None
    assert verdict(home, [earlier], Intent(), cascade=True) == signed
    assert verdict(home, [earlier, planned(home, "2008Q1")], Intent("why")) == signed


def test_the_command_refuses_without_starting_a_run(home):
    append(home, Entry(kind="firma", link=home.latest("aseguradora", "2008Q2").link, at="", user="u", role="preparer"))
    refused = Calce(home.root, logged=True)("close", planned(home, "2008Q2", edited=True).feed, "--reason", "why")
    assert refused.code == 2 and "--restate" in refused.err
    assert not home.work.exists() and not (home.root / "dagster").exists()
