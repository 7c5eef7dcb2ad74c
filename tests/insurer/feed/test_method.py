"""What of a change between closes is method, and what is an assumption."""

from datetime import date
from types import SimpleNamespace

import pytest

from calce.core.periods import Period
from calce.insurer.feed.biometric_bases import biometric_rows
from calce.insurer.feed.method import under_todays_method
from calce.insurer.feed.settings import BasisFiles
from calce.rules.edition import TODAY, Edition, first_edition
from calce.rules.parameters import resolve
from insurer_helpers import CUSF

FILES = {"no_invalidos": "emssa97", "invalidos": "emssi97", "mejora": "mejora09", "anio_base": 2009}


def method(edition=TODAY, then=None, now=None, stored=None, asked=None):
    old = resolve("cusf", date(2025, 3, 31), CUSF | (then or {}), edition)
    files = FILES | {"mejora_invalidos": stored}
    prior = SimpleNamespace(
        period=Period(2025, 1),
        manifest=SimpleNamespace(reglas="cusf", settings={"bases_biometricas": {"propia": files}}),
        read=lambda _: biometric_rows({"propia": BasisFiles(**files)}, None, old),
    )
    today = resolve("cusf", date(2025, 6, 30), CUSF | (now or {}))
    return under_todays_method(prior, old, today, {"propia": BasisFiles(**FILES, mejora_invalidos=asked)})


def test_a_feeds_own_changes_are_no_method():
    assert method(now={"pension_viudez": 0.8}, stored=True) is None


def test_a_parameter_that_gives_an_old_figure_is_method_and_the_others_stay():
    found = method(then={"prestaciones": "simplificadas", "pension_viudez": 0.7}, now={"pension_viudez": 0.8})
    assert (found.scales[0].lss, found.scales[0].pension_viudez) == (True, 0.7)


@pytest.mark.parametrize(("asked", "improved"), [(None, False), (True, True)])
def test_the_disabled_stop_improving_by_method_unless_the_feed_asks(asked, improved):
    found = method(first_edition(), stored=True, asked=asked)
    assert (found.bases[1].disabled[0].improvement is not None) == improved


def test_a_corrected_default_or_table_is_method():
    texts = {
        "pensiones.yaml": TODAY.text("pensiones.yaml").replace("1997-07-01: 0.9}", "1997-07-01: 0.85}"),
        "emssa97.csv": TODAY.text("emssa97.csv").replace("15,0.00043", "15,0.00099"),
    }
    for name, text in texts.items():
        found = method(Edition({name: text}))
        assert (found.scales[0].pension_viudez, found.bases[1].able[0].q[15]) == (0.9, 0.00043)
