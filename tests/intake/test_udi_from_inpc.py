"""Banco de México's rule on INEGI's fortnightly INPC of 2024 to January 2026, against the published UDI."""

from datetime import date

import numpy as np
import pyarrow as pa
import pytest

from calce.intake.udi_from_inpc import extend_udi
from calce.rules.edition import TODAY
from calce.rules.udi import published_udi
from helpers import CASES
from intake.feeds import feed

INPC = (CASES / "inpc_quincenal.csv").read_text(encoding="utf-8")
UDI = published_udi()


def extended(root, last, inpc=INPC, **files):
    """As if the built-in series ended on `last`."""
    loaded, kept = feed(root, {"inpc.csv": inpc, **files}), UDI.dates <= np.datetime64(last)
    for table in ("udi", "inpc"):
        loaded.intake.load(table, required=False)
    loaded.intake.expose_table("_udi_publicada", pa.table({"fecha": UDI.dates[kept], "udi": UDI.values[kept]}))
    extend_udi(loaded.intake, TODAY)
    return loaded


@pytest.mark.parametrize(("last", "days", "tolerance"), [("2026-02-10", 15, 1e-6), ("2024-02-17", 739, 1e-5)])
def test_the_derived_days_are_the_published_ones(tmp_path, last, days, tolerance):
    """Each fortnight starts from the rounded end of the one before, so two years of them drift a little."""
    loaded = extended(tmp_path, last)
    found = dict(loaded.rows("udi"))
    assert not loaded.rejects and (len(found), max(found)) == (days, date(2026, 2, 25))
    assert max(abs(udi - UDI.on(day)) for day, udi in found.items()) <= tolerance + 1e-12
    assert all(udi == round(udi, 6) for udi in found.values())


def test_the_feeds_own_udi_holds_and_a_missing_fortnight_ends_the_series(tmp_path):
    lines = [line for line in INPC.splitlines() if not line.startswith("2025-12,2")]
    own = f"fecha,udi\n2025-12-31,{UDI.on(date(2025, 12, 31))}\n"
    loaded = extended(tmp_path, "2025-12-10", "\n".join(lines), **{"udi.csv": own})
    days = loaded.column("udi", "fecha")
    assert not loaded.rejects and (len(days), len(set(days)), max(days)) == (31, 31, date(2026, 1, 10))


@pytest.mark.parametrize(
    ("edit", "last", "said"),
    [
        (("143.466", "143.476"), "2026-12-10", "contradicts the known UDI"),
        (("143.711", "143.721"), "2026-01-25", "do not average to the published INPC"),
    ],
)
def test_an_index_that_contradicts_a_built_in_series_is_refused(tmp_path, edit, last, said):
    loaded = extended(tmp_path, last, INPC.replace(*edit))
    assert said in loaded.said and "inpc.csv" in loaded.said
