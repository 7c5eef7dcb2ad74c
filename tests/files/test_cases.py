"""Ordinary files of tests/cases/saved-files give the tables and settings of their clean twins."""

import pytest
from pydantic import BaseModel

from calce.intake.settings import Amount
from helpers import ROOT
from intake.feeds import feed

TABLES = ("polizas", "integrantes", "inversiones", "movimientos", "ponderadores")


class Balances(BaseModel):
    saldos_iniciales: dict[str, Amount]


def loaded(root, case, side):
    found = feed(
        root, {path.name: path.read_bytes() for path in (ROOT / "tests/cases/saved-files" / case / side).iterdir()}
    )
    for table in TABLES:
        found.intake.load(table)
    return found


@pytest.mark.parametrize("case", ["xls", "yaml-thousands-in-braces"])
def test_a_saved_feed_is_its_clean_twin(tmp_path, case):
    saved, clean = (loaded(tmp_path, case, side) for side in ("feed", "clean"))
    assert not saved.rejects and not saved.warned
    assert all(saved.rows(table) == clean.rows(table) != [] for table in TABLES)
    assert saved.intake.settings(Balances) == clean.intake.settings(Balances)


def test_cached_zeros_are_refused_with_their_cause(tmp_path):
    cause = "the cell holds a formula whose result was never calculated"
    assert loaded(tmp_path, "formula-cached-zero", "feed").rejects == [
        (row, "cuantia_basica", cause) for row in range(2, 6)
    ]
