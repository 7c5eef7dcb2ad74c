import os

import pytest
from hypothesis import settings

from helpers import INSURER_2008, Calce

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")
os.environ.pop("CALCE_HOME", None)
os.environ["CALCE_LANG"] = "en"


@pytest.fixture
def cli(tmp_path):
    """The command line, run in this process on an empty home."""
    return Calce(tmp_path / "home")


@pytest.fixture(scope="session")
def home_2008(tmp_path_factory):
    """A home with the four quarters of the 2008 case. Copy it before changing it."""
    calce = Calce(tmp_path_factory.mktemp("home_2008") / "home", logged=True)
    calce.ok("close", INSURER_2008)
    return calce.home
