"""What differs between machines: a pipe's encoding, the order and spelling of names, memory and writable folders."""

import codecs
import io
import os
import shutil
import subprocess
import sys
import unicodedata
from pathlib import Path, PureWindowsPath

import pytest

from calce.assets import arrival
from calce.core.periods import Period
from calce.insurer.valuation.kernel import jit
from calce.intake.extraction.delivery import visible_files
from calce.intake.folder import Folder
from calce.pipelines.cli.main import main
from calce.rules.edition import TODAY
from calce.rules.parameters import Settings
from calce.store.files import digest, files_under, sha256
from calce.store.home import Home
from calce.store.intent import Intent, Planned, require_leave_ahead
from calce.store.publish import publish
from calce.store.workspace import Workspace
from helpers import INSURER_2008, ROOT, Calce, run

NFC, NFD = (unicodedata.normalize(form, "pólizas.csv") for form in ("NFC", "NFD"))


def piped(monkeypatch, *arguments):
    """The exit code and the bytes of both streams, which are opened as Windows opens a pipe."""
    streams = [io.TextIOWrapper(io.BytesIO(), "cp1252", newline="\r\n", write_through=True) for _ in range(2)]
    with monkeypatch.context() as patch, pytest.raises(SystemExit) as stop:
        patch.setattr(sys, "stdout", streams[0])
        patch.setattr(sys, "stderr", streams[1])
        main([*map(str, arguments)])
    return stop.value.code, *(stream.buffer.getvalue() for stream in streams)


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    return shutil.copytree(ROOT / "tests" / "fixtures" / "format-2", tmp_path_factory.mktemp("stored") / "home")


@pytest.mark.parametrize(
    "command",
    [("explain", "margen_solvencia", "--tipo", "aseguradora"), ("lineage", "--tipo", "aseguradora"), ("history",)],
)
def test_a_windows_pipe_gets_the_same_text_as_any_other(stored, monkeypatch, command):
    expected = Calce(stored).ok(*command).out
    assert "─" in expected  # which cp1252 lacks
    assert piped(monkeypatch, *command, "--home", stored)[:2] == (0, expected.encode())


def test_csv_and_refusals_are_utf_8_with_plain_line_ends(stored, monkeypatch):
    query = "SELECT 'Núñez → Ō' AS año, 'a' || chr(10) || 'b' AS nota"
    expected = 'año,nota\nNúñez → Ō,"a\nb"\n'.encode()
    assert piped(monkeypatch, "sql", query, "--format", "csv", "--home", stored)[:2] == (0, expected)
    code, _, error = piped(monkeypatch, "check", "Ōsaka", "--home", stored)
    assert code == 2 and "Ōsaka".encode() in error


def test_examples_and_editions_have_the_same_bytes_on_windows(tmp_path, monkeypatch):
    packed, write = TODAY.packed(), Path.write_text
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        assert TODAY.packed() == packed
    monkeypatch.setattr(Path, "write_text", lambda path, text, **how: write(path, text, **{"newline": "\r\n"} | how))
    assert run("init", tmp_path, "--example", "patron").code == 0
    assert [name for name, path in files_under(tmp_path).items() if b"\r" in path.read_bytes()] == []


def folder_of(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("a\n")
    return folder


def test_a_fingerprint_is_that_of_linux_however_the_system_sorts_and_spells(tmp_path, monkeypatch):
    names = ["Z.csv", "cierre.yaml", "pz.csv", NFC, "t/q.csv", "t.csv"]
    linux, mac = folder_of(tmp_path / "a", *names), folder_of(tmp_path / "b", *(NFD if n == NFC else n for n in names))
    expected = digest(*(f"{name}={sha256(linux / name)}" for name in names))
    monkeypatch.setattr(type(tmp_path), "__lt__", lambda a, b: PureWindowsPath(a) < PureWindowsPath(b))
    assert arrival.content_hash(linux) == arrival.content_hash(mac) == expected


def test_a_feed_whose_accents_another_system_spells_apart_is_the_feed_that_was_closed(tmp_path):
    home, period = Home(tmp_path / "home"), Period(2008, 1)

    def close(name):
        work = Workspace(home, "aseguradora", period, threads=1)
        work.discard()
        with work.step("first"):
            folder_of(work.inputs, name, "pz.csv")
            work.open(
                entidad="E", reglas="", synthetic=True, settings={}, parameters=Settings({}), intake={}, prior=None
            )
        return work.basis.fingerprint, publish(work, Intent(), ["first"], []).new

    fingerprint, _ = close(NFD)
    assert close(NFC) == (fingerprint, False)
    feed = folder_of(tmp_path / "feed", NFC, "pz.csv")
    require_leave_ahead(home, [Planned("aseguradora", period, "E", feed)], Intent())
    assert arrival.closed_as(home, "aseguradora", "2008Q1", feed) == home.latest("aseguradora", "2008Q1")


def test_a_file_is_kept_under_its_own_name_where_names_have_no_case(tmp_path, monkeypatch):
    folder = Folder(folder_of(tmp_path / "feed", "Polizas.CSV"), tmp_path / "archive")
    stat = os.stat
    monkeypatch.setattr(os, "stat", lambda path, **how: stat(str(path).replace("polizas.csv", "Polizas.CSV"), **how))
    assert folder.keep("polizas.csv").name == "Polizas.CSV"


@pytest.mark.parametrize(
    "name", ["desktop.ini", "t/Desktop.ini", "thumbs.db", "a.csv:Zone.Identifier", "__MACOSX/a.csv", "Icon\r"]
)
def test_what_a_desktop_leaves_behind_is_no_part_of_a_feed(tmp_path, name):
    feed = folder_of(tmp_path, "a.csv", "t/b.csv")
    sums = "".join(f"{sha256(path)}  {each}\n" for each, path in files_under(feed).items())
    (feed / "SHA256SUMS").write_text(sums)
    before = arrival.outline(feed), arrival.content_hash(feed), visible_files(feed)
    folder_of(feed, name)
    assert (arrival.outline(feed), arrival.content_hash(feed), visible_files(feed)) == before
    assert arrival.unfinished(feed, True) is None


def test_checksums_may_be_written_as_powershell_writes_them(tmp_path):
    feed = folder_of(tmp_path, NFD, "t/b.csv")
    names = [NFC, "t\\b.csv", "desktop.ini"]
    sums = "".join(f"{sha256(feed / NFD).upper()}  .\\{name}\r\n" for name in names)
    (feed / "SHA256SUMS").write_bytes(codecs.BOM_UTF16_LE + sums.encode("utf-16-le"))
    assert arrival.unfinished(feed, True) is None
    (feed / "t" / "b.csv").write_text("b\n")
    assert str(arrival.unfinished(feed, True)) == "t/b.csv does not match SHA256SUMS"


def test_the_kernel_compiles_where_no_folder_takes_its_cache(monkeypatch):
    def read_only(*_, **__):
        raise PermissionError

    def twice(n):
        return 2 * n

    monkeypatch.setattr("tempfile.TemporaryFile", read_only)  # numba's test of each folder
    assert jit.entry(twice)(21) == 42


@pytest.mark.skipif(sys.platform != "linux", reason="needs ulimit -d")
def test_a_cap_on_memory_is_not_spent_on_reservations():
    program = (
        "import resource; resource.setrlimit(resource.RLIMIT_DATA, (1_500_000 << 10,) * 2)\n"
        "import calce, pyarrow; pyarrow.array(range(9)); bytes(900 << 20)"
    )
    environment = {name: value for name, value in os.environ.items() if not name.startswith("ARROW_")}
    assert subprocess.run([sys.executable, "-c", program], env=environment, timeout=120).returncode == 0


def test_memory_that_runs_out_is_said_in_words(cli, monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr("calce.assets.ingest._open", exhausted)
    result = cli("check", INSURER_2008 / "2008Q1")
    assert result.code == 1 and "ran out of memory" in result.err
