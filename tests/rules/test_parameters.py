from datetime import date

import numpy as np
import pytest

from calce.core.errors import InputRefused
from calce.rules.edition import DATA
from calce.rules.parameters import Parameter, parameters, resolve, restore
from calce.rules.udi import published_udi
from english import english_words

DAY = date(2008, 3, 31)


def test_a_value_holds_from_its_effective_date():
    parameter = Parameter(description="", unit="rate", source="", values={date(2000, 1, 1): 0.1, date(2005, 7, 1): 0.2})
    found = [parameter.on(day) for day in (date(1999, 12, 31), date(2000, 1, 1), date(2005, 6, 30), date(2005, 7, 1))]
    assert [entry and entry[1] for entry in found] == [None, 0.1, 0.1, 0.2]


def test_no_rule_is_applied_before_it_is_in_force():
    assert resolve("cmg_2009", date(1997, 7, 1))["tasa_tecnica"] == 0.035
    with pytest.raises(InputRefused, match="no value before 1997-07-01"):
        resolve("cmg_2009", date(1997, 6, 30))


def test_an_override_is_kept_beside_the_rule_and_survives_storage():
    setting = resolve("cmg_2009", DAY, {"tasa_reinversion": "1.5%"}).by_name["tasa_reinversion"]
    assert (setting.value, setting.default, setting.overridden) == (0.015, 0, True)
    stored = restore("cmg_2009", DAY, {"tasa_reinversion": 0.015, "fin_acumulacion_rme": "2012-12-31"})
    assert [name for name, setting in stored.by_name.items() if setting.overridden] == ["tasa_reinversion"]


def test_every_bad_override_is_reported_at_once():
    bad = {"tasa_tecnica": 3.5, "desercion": "x", "mes_aniversario": 0.5, "fin_acumulacion_rme": 1, "finiquito": "nan"}
    with pytest.raises(InputRefused) as refused:
        resolve("cmg_2009", DAY, bad)
    assert {problem.column for problem in refused.value.problems} == {f"parametros.{name}" for name in bad}


def test_each_missing_parameter_is_described_in_the_users_language():
    with pytest.raises(InputRefused) as refused:
        resolve("cusf", date(2025, 3, 31))
    cures = {problem.remedy("es") for problem in refused.value.problems}
    assert len(cures) == len(refused.value.problems) == 5
    assert all(cure and not english_words(cure) for cure in cures)


@pytest.mark.parametrize("name", ["cmg_2009", "cusf", "imss"])
def test_the_readings_that_a_report_prints_are_spanish(name):
    readings = [entry.reading for entry in parameters(name).values() if entry.reading]
    assert readings and not english_words(" ".join(readings))


def test_the_udi_stops_where_the_series_does_unless_it_is_extended():
    udi = published_udi()
    assert (udi.on(date(1995, 4, 4)), udi.on(date(2026, 12, 10))) == (1, 8.980803)
    longer = udi.extended(np.array(["2026-12-31"], "datetime64[D]"), np.array([9.0]))
    assert longer.on(date(2026, 12, 31)) == 9.0
    for series, day in ((udi, date(1995, 4, 3)), (udi, date(2026, 12, 11)), (longer, date(2026, 12, 30))):
        with pytest.raises(InputRefused, match=f"the UDI of {day} is not known"):
            series.on(day)


def test_every_source_and_reading_is_in_spanish_since_the_report_prints_them():
    names = [path.stem for path in DATA.glob("*.yaml") if not path.stem.startswith("plan_")]
    texts = {text for name in names for each in parameters(name).values() for text in (each.source, each.reading or "")}
    assert len(texts) > 50 and [text for text in texts if english_words(text)] == []
