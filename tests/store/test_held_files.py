"""Windows cannot rename a file that another program has open: a scanner for a moment, or Excel for hours."""

import errno
import os
from collections import Counter

import pytest

from calce.store import files
from calce.store.home import Home
from helpers import INSURER_2008
from store.small import publish_small


@pytest.fixture
def hold(monkeypatch):
    """Makes renames fail while `held(target, attempt)` is true."""

    def start(held):
        attempts = Counter()

        def guarded(real):
            def rename(source, target, **options):
                attempts[target] += 1
                if held(str(target), attempts[target]):
                    raise PermissionError(errno.EACCES, "Access is denied", str(source), None, str(target))
                real(source, target, **options)

            return rename

        for name in ("rename", "replace"):
            monkeypatch.setattr(os, name, guarded(getattr(os, name)))
        monkeypatch.setattr(files, "_PAUSES", (0, 0, 0))

    return start


def test_every_rename_outlasts_a_scanner(hold, stored, tmp_path):
    hold(lambda _, attempt: attempt % 3)
    assert publish_small(Home(tmp_path / "small"), 1).new
    assert "arning" not in stored.ok("sign", "2025", "--role", "preparer").err
    stored.ok("export", "2025", "--out", tmp_path / "envio")


def test_an_open_workbook_does_not_fail_a_signature(hold, stored):
    hold(lambda target, _: target.endswith(".xlsx"))
    (stored.home / "cierres/patron/2025/v1/entradas/~$censo.xlsx").write_bytes(b"Excel's own lock")
    signed = stored.ok("sign", "2025", "--role", "preparer", "--name", "Firma A")
    assert "patron-2025-v1.xlsx" in signed.err and "calce report 2025v1" in signed.err
    assert "Firma A" in (stored.home / "informes/patron-2025-v1.html").read_text(encoding="utf-8")
    failed = stored("report", "2025")
    assert (failed.code, "patron-2025-v1.xlsx" in failed.err, ".tmp" in failed.err) == (1, True, False)


def test_an_open_workbook_does_not_stop_a_run_of_closes(hold, cli):
    hold(lambda target, _: target.endswith("2008Q1-v1.xlsx"))
    first, second = cli.ok("close", INSURER_2008 / "2008Q1", INSURER_2008 / "2008Q2", "--json").lines
    warned = ["custodia.informe_pendiente" in [each["codigo"] for each in line["avisos"]] for line in (first, second)]
    assert warned == [True, False]
