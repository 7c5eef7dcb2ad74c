import csv

import pytest

from calce.core.trace import given
from calce.insurer.closing.bridges import Earlier, margin_bridge
from calce.insurer.rule_sets import rule_set
from helpers import INSURER_2008, Calce

CUSF, CMG = rule_set("cusf"), rule_set("cmg_2009")
# Charges of 190, less 70 deducted, leave a margin of 180.
BEFORE = {
    **{"rc_spt": 100, "rc_spd": 50, "rc_a": 40, "contingencia": 60, "rfi": 10, "deduccion_reservas": 1},
    **{"capital_garantia": 300, "margen_solvencia": 180},
}


def bridge(now, before=BEFORE, rules=CUSF):
    figures = {name: given(name, value, "") for name, value in now.items()}
    lines = margin_bridge(CUSF, figures, Earlier("cierre", rules, before))
    return {line.name: line.figure.value for line in lines if line.figure.value or line.name == "no_explicado"}


def test_a_deduction_that_exceeds_the_requirement_adds_nothing_and_a_new_charge_starts_from_zero():
    now = BEFORE | {"rc_spd": 0, "contingencia": 150, "rc_op": 7, "capital_garantia": 310, "margen_solvencia": 303}
    assert bridge(now) == {
        **{"apertura": 180, "capital_garantia": 10, "rc_spd": 50, "rc_op": -7, "deduccion_contingencia": 90},
        **{"deduccion_sin_aplicar": -20, "no_explicado": 0, "cierre": 303},
    }


def test_what_the_parts_leave_of_the_published_margin_is_the_remainder():
    assert bridge(BEFORE | {"margen_solvencia": 175}) == {"apertura": 180, "no_explicado": -5, "cierre": 175}


def test_a_change_of_rule_set_frees_the_old_charges_and_sets_up_the_new():
    before = {"requerimiento_reservas": 80, "dac": 5, "r11": 30, "contingencia": 40, "rfi_basica": 9}
    assert bridge(BEFORE, before | {"capital_garantia": 300, "margen_solvencia": 230}, CMG) == {
        **{"apertura": 230, "requerimiento_reservas_cmg_2009": 80, "dac_cmg_2009": 5, "r11_cmg_2009": 30},
        **{"deduccion_contingencia_y_rfi_cmg_2009": -40, "deduccion_rfi_basica_cmg_2009": -5},
        **{"rc_spt": -100, "rc_spd": -50, "rc_a": -40, "deduccion_contingencia": 60, "deduccion_rfi": 10},
        **{"no_explicado": 0, "cierre": 180},
    }


def lines(calce, table, periodo):
    return {row["concepto"]: row["valor"] for row in calce.sql(f"FROM {table} WHERE periodo = '{periodo}'")}


def test_the_margin_of_2008_moves_as_its_independent_results_do(home_2008):
    with (INSURER_2008 / "expected_results.csv").open() as file:
        expected = {(row["periodo"], row["concepto"]): float(row["valor"]) for row in csv.DictReader(file)}
    found = lines(Calce(home_2008), "puente_margen", "2008Q4")
    found["deducciones"] = -found["deduccion_contingencia_y_rfi"] - found["deduccion_rfi_basica"]
    found["r2"] = found["dac"] + found["requerimiento_reservas"]
    for name in ("r2", "r11", "deducciones"):
        assert found[name] == pytest.approx(expected["2008Q3", name] - expected["2008Q4", name], abs=0.1)
    assert found["cierre"] == pytest.approx(expected["2008Q4", "margen_solvencia"], abs=0.05)
    assert found["no_explicado"] == 0 and not lines(Calce(home_2008), "puente_margen", "2008Q1")


@pytest.mark.parametrize("periodo", ["2008Q2", "2008Q3", "2008Q4"])
def test_the_sources_leave_of_the_technical_result_only_what_the_analysis_of_change_left(home_2008, periodo):
    sources, change, results = (
        lines(Calce(home_2008), table, periodo) for table in ("fuentes_resultado", "analisis_cambio", "resultados")
    )
    assert sources["cierre"] == results["resultado_tecnico"] and sources["muertes"] == -change["muertes"]
    assert sources["no_explicado"] == pytest.approx(-change["no_explicado"], abs=0.03)


def test_a_line_is_followed_into_the_previous_close_and_down_to_policies(home_2008):
    calce = Calce(home_2008)
    charge = calce.ok("explain", "2008Q4", "puente_margen.r11", "--json").lines
    assert {"2008Q3", "2008Q4"} == {line["periodo"] for line in charge if line["concepto"] == "r11"}
    assert "póliza 00000" in calce.ok("explain", "2008Q4", "fuentes_resultado.muertes").out
