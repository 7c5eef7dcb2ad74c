"""The XYZ example, through the whole graph."""

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from calce.employer.examples import conversion
from calce.store.home import Home
from conversion_helpers import DEFINED_CONTRIBUTION
from employer_helpers import english_in
from helpers import Calce, copy_feed

SCENARIOS = ["asignacion", "recreacion", "combinacion"]
FUNDING = "    financiamiento: {metodo: costo_prorrateado_salario, deducible: {valores_gubernamentales: 8850000}}\n"
MORE = """  escenarios:
    mismo: {propuesto: plan_actual.yaml}
    cuentas: {propuesto: cuentas.yaml, servicio_pasado: saldo_inicial, subsidios: no, completar: si}
"""


@pytest.fixture(scope="module")
def feed(tmp_path_factory):
    (written,) = conversion.write(tmp_path_factory.mktemp("xyz"))
    return written


@pytest.fixture(scope="module")
def xyz(feed, tmp_path_factory):
    """The example with two more scenarios."""
    folder = tmp_path_factory.mktemp("closed")
    copy_feed(feed, folder / "feed", cierre=("  escenarios:\n", MORE))
    settings = folder / "feed" / "cierre.yaml"
    settings.write_text(settings.read_text("utf-8").replace("    ejercicio:", FUNDING + "    ejercicio:"), "utf-8")
    (folder / "feed" / "cuentas.yaml").write_text(DEFINED_CONTRIBUTION, encoding="utf-8")
    calce = Calce(folder / "home")
    calce.ok("close", folder / "feed")
    return calce


def table(calce, name):
    return pd.DataFrame(calce.sql(f"SELECT * FROM {name}"))


def test_the_census_has_the_shape_of_the_published_matrix(xyz):
    cells = table(xyz, "conversion_matriz").query("escenario == 'asignacion'")
    assert cells.groupby("edad_desde")["empleados"].sum().tolist() == [36, 183, 144, 92, 69, 25, 8, 12, 4, 2]
    assert cells.groupby("antiguedad_desde")["empleados"].sum().tolist() == [346, 113, 61, 19, 14, 8, 5, 7, 2]
    payroll = (cells["empleados"] * cells["salario_promedio"]).groupby(cells["edad_desde"]).sum()
    assert (payroll.iloc[:4] / [36, 183, 144, 92]).tolist() == pytest.approx([10_684, 14_151, 23_371, 23_611], abs=1)


def test_the_matrix_and_the_results_are_the_sums_of_the_people(xyz):
    people, cells = table(xyz, "conversion_empleado"), table(xyz, "conversion_matriz")
    results = table(xyz, "resultados").set_index("concepto")["valor"]
    assert results["vp_actual"] == pytest.approx(results["vpbt"], abs=0.05)
    for name in SCENARIOS:
        own, matrix = people[people["escenario"] == name], cells[cells["escenario"] == name]
        for sums in (own, matrix):
            assert sums["vp_nuevo"].sum() == pytest.approx(results[f"vp.{name}"], abs=0.001)
            assert sums["bajo_objetivo"].sum() == results[f"bajo_objetivo.{name}"]
        assert own["ivr"].mean() == pytest.approx(results[f"ivr_promedio.{name}"], abs=1e-6)
        for cell in matrix.itertuples():
            inside = own[
                (own["edad"] // 5 * 5 == cell.edad_desde) & (own["antiguedad"] // 5 * 5 == cell.antiguedad_desde)
            ]
            assert (len(inside), inside["vp_actual"].sum()) == pytest.approx((cell.empleados, cell.vp_actual))


def test_the_example_comes_near_the_totals_of_the_thesis(xyz):
    results = table(xyz, "resultados").set_index("concepto")["valor"]
    assert results["vp_actual"] == pytest.approx(123_518_264, rel=0.05)
    assert results["ivr_global.asignacion"] == pytest.approx(98_607_226 / 123_518_264, abs=0.03)
    assert results["ivr_global.asignacion"] == pytest.approx(results["vp.asignacion"] / results["vp_actual"], abs=1e-6)
    assert table(xyz, "reemplazo_empleado")["pension_ley73"].notna().all()


def test_the_deductible_contribution_follows_from_the_funding_table(xyz):
    (found,) = xyz.sql("SELECT * FROM fondeo_deducible")
    (cost,) = xyz.sql(
        "SELECT * FROM financiamiento WHERE metodo = 'costo_prorrateado_salario' AND forma = 'individual'"
    )
    assert found["deducible"] == pytest.approx(cost["costo_normal"] + cost["no_financiado"] / 10, abs=0.01)
    assert cost["costo_normal_nomina"] == pytest.approx(cost["costo_normal"] / cost["nomina"], abs=1e-6)
    assert found["proporcion_gubernamental"] == 0.25
    assert "patron.valores_gubernamentales" in [each.codigo for each in Home(xyz.home).versions()[0].manifest.warnings]


def test_promises_are_kept(xyz):
    people = table(xyz, "conversion_empleado")
    assert (people.query("escenario == 'mismo'")["ivr"] == 1).all()
    protected = people.query("escenario == 'combinacion' and edad >= 40")
    assert len(protected) == people["garantizado"].sum() == 120
    assert (protected["ivr"] >= 1).all()
    assert (people["ivr_con_credito"] >= people["objetivo"]).all()
    assert not people.query("escenario == 'cuentas'")["bajo_objetivo"].any()


def test_a_move_to_defined_contribution_settles_the_plan(xyz):
    (scenario,) = xyz.sql("SELECT * FROM conversion_escenario WHERE escenario = 'cuentas'")
    assert (scenario["obp_nuevo"], scenario["pago_fondo"]) == (0, min(35_400_000, scenario["saldo_inicial"]))
    assert scenario["reduccion"] + scenario["liquidacion"] == pytest.approx(-scenario["obp_actual"], abs=0.001)
    assert scenario["ivr_global"] == pytest.approx(scenario["vp_nuevo"] / scenario["vp_actual"], abs=1e-6)
    lines = table(xyz, "conversion_asiento")
    assert set(lines["escenario"]) == {"cuentas"}
    assert lines["cargo"].sum() == pytest.approx(lines["abono"].sum(), abs=0.001)


def test_every_result_and_person_can_be_explained(xyz):
    assert not xyz.sql("SELECT concepto FROM resultados EXCEPT SELECT concepto FROM trazas")
    assert "credito_requerido" in xyz.ok("explain", "2003", "--empleado", "X300").out


def test_report_and_workbook(xyz):
    (page,), (workbook,) = (list(xyz.home.glob(f"informes/*.{kind}")) for kind in ("html", "xlsx"))
    for title in ("IVR promedio: combinacion", "Reemplazo por nivel de salario", "Acumulación por edad"):
        assert title in page.read_text(encoding="utf-8")
    sheets = CalamineWorkbook.from_path(workbook)
    for name in ("IVR asignacion", "Reemplazo por empleado"):
        assert (
            sum(str(cell).startswith("X") for row in sheets.get_sheet_by_name(name).to_python() for cell in row) == 575
        )


@pytest.mark.parametrize(
    ("edits", "message"),
    [
        (
            {"cierre": ("  plan: pensiones", "  plan: pension")},
            "conversion.plan: is not one of planes (found 'pension'). Did you mean pensiones?",
        ),
        (
            {"cierre": ("pasado: recrear", "pasado: recrear\n      indexacion: 3%")},
            "recreacion.indexacion: applies only",
        ),
        ({"cierre": ("pasado: recrear", "pasado: recrear\n      cuenta: otra")}, "recreacion.cuenta: is not one of"),
        ({"cierre": ("40: 100%", "40: 100")}, "write 90% or 0.9"),
        ({"cierre": ("plan_propuesto.yaml", "falta.yaml")}, "falta.yaml"),
        ({"plan_propuesto": ("formula: cuenta", "formula: cuenta / 0")}, "plan_propuesto.yaml, beneficios.separacion"),
    ],
)
def test_a_bad_scenario_is_refused_with_its_place(cli, feed, tmp_path, edits, message):
    result = cli("check", copy_feed(feed, tmp_path / "feed", **edits))
    assert result.code == 2
    assert message in result.err


def test_the_report_and_traces_hold_no_english(xyz):
    assert english_in(Home(xyz.home)) == []
