"""`calce repair`: asked for, recorded, and shown from then on."""

import hashlib
import shutil

import pytest

import calce
from calce.audit import signing
from calce.audit.roles import Role
from calce.core.errors import CalceError, InputRefused
from calce.store.files import remove_tree
from calce.store.record import REGISTER
from helpers import Calce
from store.small import finish, open_small, publish_small
from store.tampering import alter, compact, flip, hashes, overwrite


def test_a_repair_needs_a_reason_and_shows_ever_after(stored, tmp_path):
    assert "nothing to repair" in stored.ok("repair", "--reason", "por si acaso").err
    (stored.home / REGISTER).unlink()
    before, planned = hashes(stored.home), stored("repair")
    assert (planned.code, hashes(stored.home)) == (2, before)
    assert "enter as they are found: aseguradora 2008Q1 v1" in planned.err

    (done,) = stored.ok("repair", "--reason", "borrado al migrar", "--json").lines
    assert (len(done["registradas"]), done["perdidas"], done["firmas_en_duda"]) == (5, [], True)
    assert "borrado al migrar" in stored.ok("verify").out and "borrado al migrar" in stored.ok("history").err
    assert all(line["reparada"] for line in stored.ok("history", "--json").lines)
    stored.ok("export", "2025", "--out", tmp_path / "envio")
    for name in ("LEEME.txt", "patron-2025-v1.html"):
        assert "borrado al migrar" in (tmp_path / "envio" / name).read_text(encoding="utf-8")


def test_a_version_whose_signatures_may_be_lost_is_replaced_only_by_a_restatement(small):
    (small.root / REGISTER).unlink()
    calce.Home(small.root).repair("why")
    with pytest.raises(InputRefused, match="may have been signed"):
        publish_small(small, 3, "why", periodo="2008Q2")
    assert finish(open_small(small, 3, "2008Q2"), "why", restate=True).version.number == 2
    assert publish_small(small, 4, "why", periodo="2008Q2").version.number == 3


def test_one_bad_line_costs_no_other_signature(small):
    for name in ("Firma A", "Firma B"):
        signing.sign(small, small.current()[-1], Role.preparer, name, None)
    overwrite(small.root / REGISTER, edited := (small.root / REGISTER).read_bytes().replace(b"Firma A", b"Firma C"))
    home = calce.Home(small.root)
    done = home.repair("why")
    assert (done.lineas_descartadas, (small.root / done.apartados[0]).read_bytes()) == (1, edited)
    assert [each.nombre for each in home.history()[-1].firmas] == ["Firma B"] and home.verify()


@pytest.mark.parametrize("register", [True, False], ids=["with the register", "without it"])
def test_an_edited_version_is_set_aside_and_never_taken_in(small, register):
    alter(small.current()[0].path, "saldos", resealed=True)
    edited, home = hashes(small.folder("aseguradora", "2008Q1", 1)), calce.Home(small.root)
    if not register:
        (small.root / REGISTER).unlink()
    done = home.repair("why")
    assert [each.periodo for each in done.perdidas] == ["2008Q1"] and hashes(small.root / done.apartados[0]) == edited
    assert [(each.periodo, each.estado) for each in home.history()] == [("2008Q2", "stale")] and home.verify()


def test_a_lost_restatement_does_not_bring_back_what_it_replaced_and_counts_again_if_restored(small, tmp_path):
    lost, home = publish_small(small, 3, "why", periodo="2008Q2").version, calce.Home(small.root)
    kept = shutil.copytree(lost.path, tmp_path / "kept")
    remove_tree(lost.path)
    home.repair("why")
    served = Calce(small.root).ok("sql", "SELECT periodo FROM saldos", "--format", "csv")
    assert served.out == "periodo\n2008Q1\n" and "2008Q2 v2 is lost" in served.err
    with pytest.raises(InputRefused, match="given up as lost"):
        publish_small(small, 5, periodo="2008Q3")
    shutil.copytree(kept, lost.path)
    assert small.current()[-1] == lost and home.verify()

    flip(lost.path / "saldos.parquet")
    home.repair("again")
    assert publish_small(small, 3, "why", periodo="2008Q2").version.number == 3 and home.verify()


def test_a_line_of_a_later_release_is_not_repaired_away(small):
    line = {"kind": "sello", "previous": small.record.head}
    with (small.root / REGISTER).open("ab") as file:
        file.write(compact(line | {"sha256": hashlib.sha256(compact(line)).hexdigest()}) + b"\n")
    with pytest.raises(CalceError, match="Upgrade calce"):
        calce.Home(small.root).repair("why")
