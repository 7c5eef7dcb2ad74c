from datetime import date

import pytest

from calce.core.errors import Invalid
from calce.core.periods import Period, months


def test_a_month_is_its_quarter_so_far():
    august = Period.parse("2026-08")
    assert (str(august), august.opening, str(august.previous)) == ("2026-08", date(2026, 6, 30), "2026Q2")
    assert august.month_ends == (date(2026, 7, 31), date(2026, 8, 31))
    january = Period.parse("2026-01")
    assert (january.month_ends, str(january.previous)) == ((date(2026, 1, 31),), "2025Q4")
    assert [str(each)[-2:] for each in months()[:9]] == ["01", "02", "04", "05", "07", "08", "10", "11", "01"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("2026-09", "close the quarter, 2026Q3"), ("2026-12", "2026Q4"), ("2026-13", "written like"), ("2026-1", "like")],
)
def test_what_is_not_a_month_that_closes(text, cause):
    with pytest.raises(Invalid) as refused:
        Period.parse(text)
    assert cause in refused.value.message.text("en")
