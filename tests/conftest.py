import os
import shutil

import pytest
from filelock import FileLock
from hypothesis import settings

from calce.store.home import Home
from helpers import INSURER_2008, ROOT, Calce
from store.small import publish_small

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")
os.environ.pop("CALCE_HOME", None)
os.environ["CALCE_LANG"] = "en"


@pytest.fixture
def cli(tmp_path):
    """The command line, run in this process on an empty home."""
    return Calce(tmp_path / "home")


@pytest.fixture
def stored(tmp_path):
    """The command line on a copy of the format-2 home."""
    return Calce(shutil.copytree(ROOT / "tests/fixtures/format-2", tmp_path / "home"))


@pytest.fixture
def small(tmp_path, _small):
    """A home with the smallest closes of 2008Q1 and 2008Q2."""
    return Home(shutil.copytree(_small, tmp_path / "small"))


@pytest.fixture(scope="session")
def _small(tmp_path_factory):
    home = Home(tmp_path_factory.mktemp("small"))
    publish_small(home, 1)
    publish_small(home, 2, periodo="2008Q2")
    return home.root


@pytest.fixture(scope="session")
def home_2008(tmp_path_factory):
    """A home with the four quarters of the 2008 case. Copy it before changing it."""
    # The workers of one run share it.
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "home_2008"
    with FileLock(f"{folder}.lock"):
        if not (folder / "closed").exists():
            Calce(folder / "home", logged=True).ok("close", INSURER_2008)
            (folder / "closed").touch()
    return folder / "home"
