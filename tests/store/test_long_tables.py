"""A long table stays in Arrow and is read back from its file. Here every table is taken for a long one."""

import pytest

from calce.store import held, order, table_files
from calce.store.home import Home
from helpers import FAMILIES_2026, INSURER_2008, Calce, copy_feed


@pytest.fixture
def lengthen(monkeypatch):
    def patch():
        monkeypatch.setattr(held, "_LONG", 0)
        monkeypatch.setattr(table_files, "_SHORT", 0)
        monkeypatch.setattr(order, "_BLOCK", 100)

    return patch


def published(home):
    return [(each.manifest.tables, each.manifest.steps["ingesta"].warnings) for each in Home(home).versions()]


def test_a_close_and_its_successor_have_the_same_bytes_in_any_order_of_rows(home_2008, cli, tmp_path, lengthen):
    second = copy_feed(INSURER_2008 / "2008Q2", tmp_path / "feed")
    for name in ("polizas.csv", "integrantes.csv"):
        header, *rows = (second / name).read_text(encoding="utf-8").splitlines()
        (second / name).write_text("\n".join([header, *reversed(rows)]), encoding="utf-8")
    lengthen()
    cli.ok("close", INSURER_2008 / "2008Q1", second)
    assert [tables for tables, _ in published(cli.home)] == [tables for tables, _ in published(home_2008)[:2]]


def test_a_table_that_intake_fills_in_has_the_same_bytes_and_warnings(cli, tmp_path, lengthen):
    cli.ok("close", FAMILIES_2026 / "2026Q3")
    lengthen()
    Calce(tmp_path / "long").ok("close", FAMILIES_2026 / "2026Q3")
    assert published(tmp_path / "long") == published(cli.home)


def test_a_refusal_names_the_same_rows(cli, tmp_path, lengthen):
    feed = copy_feed(INSURER_2008 / "2008Q1", tmp_path / "feed", polizas=("512.28", "-512.28"))
    short = cli("close", feed)
    lengthen()
    assert short.code == 2 and "polizas.csv" in short.err and cli("close", feed) == short
