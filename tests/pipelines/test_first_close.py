"""The commands of docs/es/primer-cierre.md, and what the controls do to the close that they lead to."""

import contextlib
import re
import shlex
import shutil

import pandas as pd
import pytest

import calce
from helpers import CASES, ROOT, Calce, copy_feed
from report_helpers import Page

PAGE = (ROOT / "docs/es/primer-cierre.md").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def followed(tmp_path_factory):
    """The folder in which the page was followed, and what each command printed."""
    root, printed = tmp_path_factory.mktemp("primero"), {}
    shutil.copytree(CASES / "insurer-export" / "export", root / "export")
    cli = Calce(root / "calce-home")
    with contextlib.chdir(root), pytest.MonkeyPatch.context() as patch:
        patch.setenv("CALCE_HOME", str(cli.home))
        for language, block in re.findall(r"```(sh|yaml)\n(.*?)```", PAGE, re.S):
            if language == "yaml":
                (root / "2026Q2" / "cierre.yaml").write_text(block, encoding="utf-8")
                continue
            for _, command, *rest in map(shlex.split, block.splitlines()):
                if command == "reconcile":
                    theirs = calce.Home(cli.home).table("reserva_poliza")[["poliza", "rmp"]]
                    theirs.assign(rmp=theirs["rmp"].mask(theirs.index == 7, 123456.78)).to_csv(
                        "reservas.csv", index=False
                    )
                printed[command] = cli.ok(command, *rest) if command != "init" else calce.init(rest[0], from_=rest[2])
    return root, printed


def test_the_page_leads_to_a_signed_close_whose_controls_hold(followed):
    root, printed = followed
    assert "00001007" in printed["sql"].out and "sin_explicar" in printed["sql"].out
    restored = calce.Home(root / "respaldo")
    assert [len(version.firmas) for version in restored.history() if version.tipo == "aseguradora"] == [1]
    states = restored.table("controles").set_index("codigo")["estado"]
    assert set(states) == {"cumple", "no_aplica"} and states["pagos_esperados"] == "cumple"


def in_thousands(root, target, controls):
    feed = copy_feed(root / "2026Q2", target, cierre=("controles: {bloquean: todos}", controls))
    ledger = pd.read_csv(feed / "movimientos.csv")
    ledger[["pagos", "pagos_muerte"]] /= 1000
    ledger.to_csv(feed / "movimientos.csv", index=False)
    return feed


def test_a_control_that_blocks_refuses_the_check_and_the_close(followed, cli, tmp_path):
    feed = in_thousands(followed[0], tmp_path / "feed", "controles: {bloquean: [pagos_esperados]}")
    for command in ("check", "close"):
        refused = cli(command, feed)
        assert refused.code == 2 and "ledger in thousands" in refused.err and "movimientos.csv, row" in refused.err
    assert not list(cli.home.glob("cierres/*/*/v*"))


@pytest.mark.parametrize(
    ("controls", "state", "words"),
    [
        ("", "aviso", "en miles"),
        ("controles: {bloquean: todos, aceptados: {pagos_esperados: <b>Así es}}", "aceptado", "<b>Así es"),
    ],
)
def test_a_failure_that_does_not_block_is_on_the_first_page_and_before_the_signer(
    followed, cli, tmp_path, controls, state, words
):
    cli.ok("close", in_thousands(followed[0], tmp_path / "feed", controls))
    assert cli.sql("SELECT estado FROM controles WHERE codigo = 'pagos_esperados'") == [{"estado": state}]
    (page,) = cli.home.glob("informes/**/*.html")
    texts = Page(page.read_text(encoding="utf-8")).texts
    assert any(words in text for text in texts[: texts.index("Margen de solvencia")])
    assert "The control pagos_esperados failed" in cli.ok("sign", "2026Q2", "--role", "preparer").err
