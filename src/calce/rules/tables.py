"""The published life tables that ship with calce. `data/README.md` credits each one."""

from functools import cache

import numpy as np

from calce.actuarial.tables import LifeTable
from calce.core.arrays import Floats
from calce.rules.edition import TODAY, Edition

FOR_CAPITAL = ("emssi_imss_rcs12",)
PUBLISHED = ("emssa97", "emssi97", "emssa09", *FOR_CAPITAL)
# Each with the year from which it counts.
IMPROVEMENTS = {"mejora09": 2009}


def published_rates(name: str, edition: Edition = TODAY) -> tuple[Floats, Floats, Floats]:
    """The ages of `data/<name>.csv`, and the men's and the women's rates, which may be one column."""
    return _columns(edition.text(f"{name}.csv"))


def published_table(name: str, edition: Edition = TODAY) -> tuple[LifeTable, LifeTable]:
    """The men's and the women's table of `data/<name>.csv`."""
    return _tables(edition.text(f"{name}.csv"))


@cache
def _columns(text: str) -> tuple[Floats, Floats, Floats]:
    ages, *rates = np.loadtxt(text.splitlines(), delimiter=",", skiprows=1, unpack=True)
    return ages, rates[0], rates[-1]


@cache
def _tables(text: str) -> tuple[LifeTable, LifeTable]:
    ages, men, women = _columns(text)
    return LifeTable.from_rates(ages, men), LifeTable.from_rates(ages, women)
