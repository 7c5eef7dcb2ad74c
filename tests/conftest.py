import os

import pytest
from filelock import FileLock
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
    # The workers of one run share it.
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "home_2008"
    with FileLock(f"{folder}.lock"):
        if not (folder / "closed").exists():
            Calce(folder / "home", logged=True).ok("close", INSURER_2008)
            (folder / "closed").touch()
    return folder / "home"
