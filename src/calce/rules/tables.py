"""The published life tables that ship with calce. `data/README.md` credits each one."""

from functools import cache

import numpy as np

from calce.actuarial.tables import LifeTable
from calce.rules.edition import TODAY, Edition

PUBLISHED = ("emssa97", "emssi97")


def published_table(name: str, edition: Edition = TODAY) -> tuple[LifeTable, LifeTable]:
    """The men's and the women's table of `data/<name>.csv`."""
    return _parsed(edition.text(f"{name}.csv"))


@cache
def _parsed(text: str) -> tuple[LifeTable, LifeTable]:
    ages, men, women = np.loadtxt(text.splitlines(), delimiter=",", skiprows=1, unpack=True)
    return LifeTable.from_rates(ages, men), LifeTable.from_rates(ages, women)
