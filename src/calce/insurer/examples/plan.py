"""The commented plan of a forecast that goes beside the example feeds."""

import shutil
from pathlib import Path

from calce.insurer.studies.forecast.plan import PLAN_FILE


def write(folder: Path) -> None:
    shutil.copyfile(Path(__file__).with_name(PLAN_FILE), folder / PLAN_FILE)
