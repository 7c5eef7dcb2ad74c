import json

import pyarrow as pa
import pytest

from calce.core.errors import CalceError, InputRefused
from calce.store import register, workspace
from calce.store.files import remove_tree, sha256
from calce.store.home import Home, seal
from calce.store.table_files import TableFiles
from calce.store.views import select
from store.small import finish, open_small, publish_small
from store.tampering import forge_register


@pytest.fixture
def home(tmp_path):
    return Home(tmp_path / "it's [a] home=1")


def tamper(path, content):
    path.chmod(0o644)
    path.write_bytes(content)


def test_only_a_different_close_makes_a_version_and_it_needs_a_reason(home):
    assert [publish_small(home, 1).new for _ in range(2)] == [True, False]
    with pytest.raises(InputRefused, match="--reason"):
        publish_small(home, 2, " ")
    second, third = publish_small(home, 2, "why").version, publish_small(home, 1, "back").version
    assert (second.manifest.reason, third.number, third.manifest.replaces) == ("why", 3, second.link)
    assert third.manifest.tables == home.versions()[0].manifest.tables


def test_a_signed_version_is_replaced_only_by_a_restatement(home):
    version = publish_small(home, 1).version
    register.append(home, register.Entry(kind="firma", link=version.link, at=register.now(), user="u"))
    with pytest.raises(InputRefused, match="--restate"):
        finish(open_small(home, 2), "why")
    assert finish(open_small(home, 2), "why", restate=True).version.manifest.restatement


def test_publishing_refuses_a_failed_check_and_one_that_never_ran(home):
    work = open_small(home, 1)
    work.record_check("sound", "second", False, "it is not")
    with pytest.raises(CalceError, match="it is not"):
        finish(work)
    with work.step("second", ["first"]):
        pass
    with pytest.raises(CalceError, match="has not run"):
        finish(work)
    assert not home.versions()


def test_running_a_step_again_undoes_those_after_it(home):
    work = open_small(home, 1)
    with work.step("first"):
        pass
    with pytest.raises(CalceError, match=r"second .* is not current"):
        finish(work)


def test_publishing_refuses_steps_that_other_code_ran(home, monkeypatch):
    work = open_small(home, 1)
    monkeypatch.setattr(workspace, "code_hash", lambda: "other")
    with pytest.raises(CalceError, match="not current"):
        finish(work)


def test_publishing_refuses_a_close_whose_predecessor_changed_meanwhile(home):
    publish_small(home, 1)
    work = open_small(home, 5, "2008Q2")
    publish_small(home, 2, "why")
    with pytest.raises(CalceError, match="changed after this one opened"):
        finish(work)


def test_a_lost_versions_number_is_not_used_again(home):
    publish_small(home, 1)
    remove_tree(publish_small(home, 2, "why").version.path)
    with pytest.raises(CalceError, match="v2 has gone"):
        publish_small(home, 3, "why")


def test_a_first_close_goes_stale_when_the_quarter_before_it_is_closed(home):
    later = publish_small(home, 1, periodo="2008Q2").version
    assert not home.is_stale(later)
    publish_small(home, 1)
    assert home.is_stale(later)


def test_a_damaged_table_never_feeds_a_later_close(home):
    version = publish_small(home, 1).version
    tamper(version.path / "saldos.parquet", b"x")
    with pytest.raises(CalceError, match=r"saldos\.parquet has changed"):
        version.read("saldos")


def test_a_later_format_is_refused_with_the_cure(home):
    path = publish_small(home, 1).version.path
    tamper(path / "manifest.json", json.dumps({"format_version": 99}).encode())
    tamper(path / "manifest.sha256", seal(sha256(path / "manifest.json")))
    forge_register(home.root)
    with pytest.raises(CalceError, match="Upgrade calce"):
        home.is_stale(home.versions()[0])


def test_a_column_added_in_a_later_quarter_reads_as_null_in_earlier_ones(home, monkeypatch):
    publish_small(home, 1)
    put = TableFiles.put

    def wide(files, table, rows):
        put(files, table, rows.slice(0).cast(rows.schema).append_column("nueva", pa.repeat(7, rows.num_rows)))

    monkeypatch.setattr(TableFiles, "put", wide)
    publish_small(home, 2, periodo="2008Q2")
    with select(home, "SELECT valor, nueva FROM saldos ORDER BY periodo") as answer:
        assert answer.cursor.fetchall() == [(1, None), (2, 7)]


@pytest.mark.parametrize("rows", [{"concepto": ["a"], "valor": [float("nan")]}, {"concepto": ["a"]}])
def test_a_table_that_breaks_its_contract_is_not_stored(home, rows):
    with pytest.raises(ValueError, match="saldos"):
        open_small(home, 1).write("saldos", rows)
