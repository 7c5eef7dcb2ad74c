from datetime import date, timedelta

import pytest

from calce.store.home import Home
from store.small import finish, open_small


def publish_udi(home, days):
    work = open_small(home, len(home.versions()))
    with work.step("second", ["first"]):
        work.write_empty("resultados")
        work.write("udi", {"fecha": [date(2030, 1, 1) + timedelta(day) for day in days], "udi": list(days.values())})
    work.record_check("sound", "second", True, "")
    finish(work, "prueba")
    work.discard()


@pytest.mark.parametrize(("edit", "extended"), [({}, True), ({1: 9.5}, False), ({-1: 9.0}, False), ({0: None}, False)])
def test_diff_gives_one_line_to_a_series_that_was_only_extended(cli, edit, extended):
    publish_udi(Home(cli.home), {0: 9.0, 1: 9.0})
    publish_udi(Home(cli.home), {day: udi for day, udi in (dict.fromkeys(range(31), 9.0) | edit).items() if udi})
    text = cli.ok("diff").out
    assert ("udi: only extended, by 29 rows from 2030-01-03 to 2030-01-31" in text) == extended
    assert ("+ fecha 2030-01-03" in text) != extended
    assert "+ fecha 2030-01-03" in cli.ok("diff", "--table", "udi").out
    assert set(cli.ok("diff", "--json").lines[0]["tablas"]["udi"]) == {"altas", "bajas", "modificadas", "filas"}
