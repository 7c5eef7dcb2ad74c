import runpy

import pytest

from calce.files import limits
from calce.intake.settings import TableReading
from helpers import ROOT

TOOL = runpy.run_path(str(ROOT / "tools" / "dictionary.py"))


@pytest.mark.parametrize("folder", TOOL["PAGES"])
def test_the_data_dictionary_is_current(folder):
    current = TOOL["PAGES"][folder].read_text(encoding="utf-8") == TOOL["page"](folder)
    assert current, "a contract has changed: run python tools/dictionary.py"


def test_the_manual_states_every_setting_and_limit():
    manual = TOOL["PAGES"]["feeds"].read_text(encoding="utf-8").partition(TOOL["MARKER"])[0]
    figures = [
        f"{value // limits.MEGABYTE:,} MB" if name.endswith("BYTES") else f"{value:,}"
        for name, value in vars(limits).items()
        if name.isupper() and name != "MEGABYTE"
    ]
    assert [text for text in (*figures, *(f"`{key}`" for key in TableReading.model_fields)) if text not in manual] == []
