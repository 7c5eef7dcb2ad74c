"""Another valuation's obligations beside a close's, by employee and plan."""

import numpy as np
import pandas as pd

from calce.actuarial.agreement import AGREES, ONLY_OURS, ONLY_THEIRS, UNEXPLAINED, Tolerance, paired
from calce.core.arrays import rounded
from calce.core.names import fold

CAUSES = (AGREES, UNEXPLAINED, ONLY_THEIRS, ONLY_OURS)
ALL_PLANS = "todos"


def plan_keys(given: "pd.Series[str]", plans: list[str]) -> "pd.Series[str]":
    """The close's key for each plan, however it is spelt, or blank."""
    known = {fold(name): name for name in (ALL_PLANS, *plans)}
    return given.map({name: known.get(fold(name)) for name in given.unique()})


def compare(theirs: pd.DataFrame, ours: pd.DataFrame, share: float) -> tuple[pd.DataFrame, int]:
    """Each has `empleado`, `plan` and `obp`. Also gives how many employees were found without their leading zeros."""
    if (theirs["plan"] == ALL_PLANS).all():
        ours = ours.assign(plan=ALL_PLANS).groupby(["empleado", "plan"], as_index=False)[["obp"]].sum()
    given, staff = theirs["empleado"].unique().tolist(), ours["empleado"].unique().tolist()
    places, unpadded = paired(given, staff)
    names = {name: name if place < 0 else staff[place] for name, place in zip(given, places.tolist(), strict=True)}
    left = pd.DataFrame(
        {"empleado": theirs["empleado"].map(names), "plan": theirs["plan"], "externa": rounded(theirs["obp"])}
    )
    rows = left.merge(ours[["empleado", "plan"]].assign(calce=rounded(ours["obp"])), how="outer")
    external, own = rows["externa"].to_numpy(), rows["calce"].to_numpy()
    agree = Tolerance.of(share, left["externa"].to_numpy()).holds(own, external)
    causes = np.select([np.isnan(own), np.isnan(external), agree], [ONLY_THEIRS, ONLY_OURS, AGREES], UNEXPLAINED)
    return rows.assign(diferencia=rounded(np.nan_to_num(own) - np.nan_to_num(external)), causa=causes), unpadded
