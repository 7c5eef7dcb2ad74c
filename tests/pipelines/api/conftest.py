import shutil

import pytest

import calce
from helpers import ROOT


@pytest.fixture
def home(tmp_path):
    """An insurer's 2008Q1, signed, and two versions of 2008Q2; a stress run of it; and an employer's 2025."""
    return calce.Home(shutil.copytree(ROOT / "tests/fixtures/format-1", tmp_path / "home"))


@pytest.fixture
def spanish():
    calce.set_language("es")
    yield
    calce.set_language(None)
