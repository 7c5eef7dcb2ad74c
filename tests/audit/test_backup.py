"""`calce backup`."""

import shutil

import pytest

import calce
from calce.audit import backup, signing
from calce.audit.roles import Role
from calce.core.errors import CalceError, InputRefused
from calce.store import register
from calce.store.files import remove_tree
from calce.store.home import Home
from helpers import INSURER_2008, Calce
from store.small import publish_small
from store.tampering import drop_last_line, flip, hashes


def back_up(home, dest):
    return calce.Home(home.root).backup(dest)


def test_a_backup_taken_during_a_close_restores_elsewhere_and_takes_the_next_quarter(cli, tmp_path, monkeypatch):
    def move(draft, target):
        """The close is at its most delicate: it holds the lock, and its folder is in place with no line yet."""
        real(draft, target)
        if target.is_relative_to(cli.home):
            before = hashes(cli.home)
            taken.extend(cli.ok("backup", tmp_path / "respaldo", "--json").lines)
            assert hashes(cli.home) == before

    real, taken = register._move_into_place, []
    monkeypatch.setattr(register, "_move_into_place", move)
    cli.ok("close", INSURER_2008 / "2008Q1")
    assert [each["versiones"] for each in taken] == [1]

    original, restored = hashes(cli.home), Calce(shutil.copytree(tmp_path / "respaldo", tmp_path / "otra máquina"))
    restored.ok("verify", "--expect", Home(cli.home).record.head)
    restored.ok("close", INSURER_2008 / "2008Q2")
    assert [line["anterior"] is None for line in restored.ok("history", "--json").lines] == [True, False]
    restored.ok("verify")
    assert hashes(cli.home) == original


def test_a_close_that_lands_midway_waits_for_the_next_backup_which_copies_only_that(small, tmp_path, monkeypatch):
    def staged(version, draft):
        publish_small(small, 3, periodo="2008Q3")
        return real(version, draft)

    real, dest = backup._staged, tmp_path / "copy"
    monkeypatch.setattr(backup, "_staged", staged)
    assert back_up(small, dest).versiones == 2 and calce.Home(dest).verify()
    signing.sign(small, small.current()[0], Role.preparer, "Firma A", None)
    (small.root / "operacion.yaml").write_text("plazo_dias: 9\n")
    assert [each.periodo for each in back_up(small, dest).copiadas] == ["2008Q3"]
    assert hashes(dest) == hashes(small.root)
    assert back_up(small, dest).copiadas == []


def test_damage_in_the_backup_is_mended_and_damage_in_the_home_never_reaches_it(small, tmp_path):
    copy = Home(back_up(small, tmp_path / "copy").ruta)
    good = hashes(copy.closes)
    flip(copy.current()[0].path / "saldos.parquet")
    remove_tree(copy.current()[1].path)
    assert [each.codigo for each in back_up(small, copy.root).avisos] == ["custodia.respaldo_recopiado"] * 2
    flip(publish_small(small, 3, periodo="2008Q3").version.path / "saldos.parquet")
    with pytest.raises(CalceError, match=r"saldos\.parquet: has changed"):
        back_up(small, copy.root)
    assert hashes(copy.closes) == good and calce.Home(copy.root).verify()


def test_a_backup_keeps_a_signature_that_the_home_has_lost(small, tmp_path):
    signing.sign(small, small.current()[0], Role.preparer, "Firma A", None)
    before = hashes(back_up(small, tmp_path / "copy").ruta)
    drop_last_line(small.root)
    with pytest.raises(InputRefused, match="1 line that this home lacks"):
        back_up(small, tmp_path / "copy")
    publish_small(small, 3, periodo="2008Q3")
    with pytest.raises(InputRefused, match="another history"):
        back_up(small, tmp_path / "copy")
    assert hashes(tmp_path / "copy") == before


def test_a_backup_goes_neither_into_the_home_nor_over_other_files(small, tmp_path):
    (tmp_path / "nota.txt").touch()
    for dest in (small.root, small.root / "copy", tmp_path, tmp_path / "nota.txt"):
        assert Calce(small.root)("backup", dest).code == 2
    assert Calce(tmp_path / "nothing")("backup", tmp_path / "copy").code == 1
    assert sorted(path.name for path in tmp_path.iterdir()) == ["nota.txt", "small"]


def test_a_repaired_home_is_backed_up_with_its_repair(small, tmp_path):
    remove_tree(small.current()[-1].path)
    calce.Home(small.root).repair("why")
    found = calce.Home(back_up(small, tmp_path / "copy").ruta).verify()
    assert found and [each.motivo for each in found.registro.reparaciones] == ["why"]
