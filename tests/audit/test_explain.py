import csv
import re
from dataclasses import replace

import pytest

from calce.audit import figures
from calce.audit.tree import walk
from calce.core.errors import CalceError
from calce.insurer.report import policy_working
from calce.insurer.valuation.policy_reserves import value_book
from calce.store.home import Home
from helpers import INSURER_2008, ROOT, Calce


@pytest.fixture
def calce(home_2008):
    return Calce(home_2008)


def expected(name, periodo):
    with (INSURER_2008 / name).open() as file:
        return [row for row in csv.DictReader(file) if row["periodo"] == periodo]


def test_every_result_is_explained_with_its_expected_value(home_2008):
    home = Home(home_2008)
    for row in expected("expected_results.csv", "2008Q4"):
        root = figures.explain(home, home.current()[-1], row["concepto"], 0, None)[0].node
        assert root.value == pytest.approx(float(row["valor"]), abs=0.05)
        assert root.source


def test_each_formula_gives_its_figure_from_the_inputs_shown_under_it(calce):
    lines = calce.ok("explain", "2008Q4", "margen_solvencia", "--all", "--json").lines
    worked = 0
    for place, line in enumerate(lines):
        if line["resto"] or not line["formula"] or re.search(r"suma|mientras", line["formula"]):
            continue
        inputs = {}
        for later in lines[place + 1 :]:
            if later["nivel"] <= line["nivel"]:
                break
            if later["nivel"] == line["nivel"] + 1:
                inputs[later["concepto"]] = later["valor"]
        text = re.sub(
            r"[a-z]\w*(\[[\d-]+\])?", lambda name, own=inputs: str(own.get(name[0], name[0])), line["formula"]
        )
        assert eval(text.replace("^", "**")) == pytest.approx(line["valor"], abs=0.0051), line
        worked += 1
    assert worked > 150


def test_an_opening_balance_is_followed_back_to_the_first_feed(calce):
    lines = calce.ok("explain", "2008Q4", "rme_diciembre", "--all", "--json").lines
    assert list(dict.fromkeys(line["periodo"] for line in lines)) == ["2008Q4", "2008Q3", "2008Q2", "2008Q1"]
    assert (lines[-1]["valor"], lines[-1]["fundamento"]) == (457889.23, "saldos_iniciales de cierre.yaml")


def test_a_stale_close_is_explained_from_the_version_that_it_opened_from(restated):
    result = restated.ok("explain", "2008Q3", "rmp[2008-06]", "--json")
    assert [(line["periodo"], line["version"]) for line in result.lines] == [("2008Q3", 1), ("2008Q2", 1)]
    assert "stale" in result.err


def test_depth_limits_the_tree_and_says_so(calce):
    result = calce.ok("explain", "cmg", "--depth", "1")
    assert "= max(0, rbs - deducciones)" in result.out
    assert "├─ rbs" in result.out and "─ r11" not in result.out
    assert "--depth" in result.err


def test_a_tree_of_thousands_of_levels_is_walked():
    assert len(walk(0, lambda node: [node + 1] if node < 3000 else [], None)) == 3001


def test_a_figure_cut_short_in_one_branch_is_opened_in_a_nearer_one():
    inputs = {"root": ["far", "shared"], "far": ["shared"], "shared": ["leaf"], "leaf": []}
    lines = [(line.node, line.rest) for line in walk("root", inputs.get, 2)]
    assert lines == [("root", None), ("far", None), ("shared", "deeper"), ("shared", None), ("leaf", None)]


@pytest.mark.parametrize("name", ["muertes", "nuevas", "analisis_cambio.udi", "no_explicado", "analisis_cambio"])
def test_a_line_of_the_analysis_of_change_is_the_sum_of_what_is_under_it(calce, name):
    line, *parts = calce.ok("explain", "2008Q4", name, "--depth", "1", "--json").lines
    assert line["valor"] != 0
    assert sum(part["valor"] for part in parts) == pytest.approx(line["valor"], abs=1e-6)


def test_the_opening_reserve_leads_to_the_last_close(calce):
    earlier = calce.ok("explain", "2008Q4", "apertura", "--json").lines[1]
    assert (earlier["periodo"], earlier["concepto"]) == ("2008Q3", "rmp")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["2008Q4", "cgm"], "Did you mean cmg"),
        (["2009Q1", "cmg"], "2009Q1 is not closed"),
        (["2008Q9", "cmg"], "a period is written like"),
        (["2008Q4v7", "cmg"], "has no version 7"),
        (["cmg", "--tipo", "*"], "no version of tipo"),
        (["--poliza", "x' OR '1'='1"], "has no policy"),
        (["--empleado", "1"], "no version of tipo 'patron'"),
        (["cmg", "--poliza", "0000001"], "one of"),
    ],
)
def test_what_cannot_be_explained_is_refused(calce, arguments, message):
    result = calce("explain", *arguments)
    assert (result.code, result.out) == (2, "")
    assert message in result.err


def test_each_policy_adds_up_to_its_independently_worked_reserve(home_2008):
    home = Home(home_2008)
    for row in expected("expected_policies.csv", "2008Q4")[::5]:
        tables = {
            table.title: table.rows for table in policy_working.explain(home, home.current()[-1], row["poliza"]).tables
        }
        basic, additional = (sum(line[-2] for line in tables[name]) for name in ("pagos", "pagos_adicionales"))
        assert basic == pytest.approx(float(row["rmp_titular"]) + float(row["rmp_sobrevivencia"]), abs=0.011)
        assert additional == pytest.approx(float(row["rrc"]), abs=0.006)


def test_a_policy_shows_its_family_ages_tables_and_probabilities(calce):
    (shown,) = calce.ok("explain", "--poliza", "0000016", "2008Q4", "--json").lines
    # Issued in December 2003 to a disabled man of 43, a wife of 41 and children of 18 and 10.
    assert [(member["edad"], member["tabla"]) for member in shown["familia"]] == [
        (48, "emssa97 invalidos H"),
        (46, "emssa97 no_invalidos M"),
        (23, "emssa97 no_invalidos H"),
        (15, "emssa97 no_invalidos M"),
    ]
    with (ROOT / "src/calce/rules/data/emssi97.csv").open() as file:
        q = {int(row["edad"]): float(row["qx_hombres"]) for row in csv.DictReader(file)}
    second = shown["probabilidades"][2]
    assert second["p1"] == pytest.approx((1 - q[48]) * (1 - q[49]))
    assert second["p1_mas_1"] == pytest.approx((1 - q[49]) * (1 - q[50]))
    assert second["p3"] == 0 < second["p4"]
    now, later = (year["titular"] + year["sobrevivencia"] for year in shown["pagos"][2:4])
    flow = shown["a"] * now + shown["b"] * later + shown["pagos"][2]["finiquitos"]
    assert shown["pagos"][2]["flujo"] == pytest.approx(flow)


def test_a_policy_with_nobody_in_force_says_why_it_has_no_reserve(calce):
    (row,) = calce.sql(
        "SELECT poliza FROM polizas ANTI JOIN reserva_poliza USING (periodo, poliza) WHERE periodo = '2008Q4'"
    )
    assert "so it has no reserve" in calce.ok("explain", "--poliza", row["poliza"]).out


def test_a_working_that_misses_the_stored_reserve_is_not_shown(home_2008, monkeypatch):
    def drifted(*arguments, **options):
        valuation = value_book(*arguments, **options)
        return replace(valuation, titular=valuation.titular + 0.05)

    monkeypatch.setattr(policy_working, "value_book", drifted)
    with pytest.raises(CalceError, match="would not explain"):
        policy_working.explain(Home(home_2008), Home(home_2008).current()[-1], "0000016")


def test_a_narrow_terminal_splits_no_figure_of_a_policy(calce, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("COLUMNS", "60")
    monkeypatch.setenv("TERM", "xterm")
    text = calce.ok("explain", "--poliza", "0000016").out
    assert text.count("familia") > 1
    assert all(
        whole in text for whole in ("1960-10-29", "ayuda_asistencial", "emssa97 no_invalidos M", "valor_presente")
    )
