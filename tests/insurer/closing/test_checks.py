from types import SimpleNamespace

import pandas as pd

from calce.core.trace import given
from calce.insurer.closing import checks


def test_the_methods_reconcile_within_a_billionth_of_the_reserves():
    figures = {"base_inversion": given("base_inversion", 1e9, "prueba")}
    verdicts = [checks.methods_reconcile(SimpleNamespace(identity_error=error), figures)[0] for error in (0.9, 1.1)]
    assert verdicts == [True, False]


def test_a_total_one_centavo_from_its_policies_is_named():
    totals = pd.DataFrame({"concepto": ["rmp", "rrc"], "resultado": [10.0, 5.0], "suma": [10.0, 5.01]})
    passed, found = checks.totals_agree(totals)
    assert (passed, found.text("en")) == (False, "rrc differs from the sum of its policies")
    assert checks.totals_agree(totals[:1])[0]


def test_a_result_that_moved_or_is_gone_is_not_reproduced():
    figures = {name: given(name, 1.0, "prueba") for name in ("rmp", "rrc")}
    passed, found = checks.reproduces("2008Q1", {"rmp": 1.0, "rrc": 1.01, "cmg": 0.0}, figures)
    assert (passed, dict(found.values)["nombres"]) == (False, ("rrc", "cmg"))
    assert checks.reproduces("2008Q1", {"rmp": 1.0}, figures)[0]
