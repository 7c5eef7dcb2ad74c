"""Closes that take over from another firm, or that speak for a group."""

import json
import shutil

import pytest
import yaml

from calce.store.home import Home
from employer_helpers import english_in
from helpers import CASES, Calce

TAKEOVER = CASES / "employer-feeds" / "takeover"
SPLIT = json.loads((TAKEOVER / "expected.json").read_text(encoding="utf-8"))
# The case's model lets employee A's pay fall below the minimum wage. With pay held at it, the case allows 700.
AS_THE_MODEL = {"parametros": {"piso_salario": "ninguno"}}


def settings_in(year):
    return yaml.safe_load((TAKEOVER / year / "cierre.yaml").read_text(encoding="utf-8"))


def written(folder, settings, **files):
    folder.mkdir(exist_ok=True)
    for name, text in (files | {"cierre_yaml": yaml.safe_dump(settings)}).items():
        (folder / ".".join(name.rsplit("_", 1))).write_text(text, encoding="utf-8")
    return folder


def traces(cli, periodo):
    rows = Home(cli.home).latest("patron", periodo).read("trazas")
    return dict(zip(rows["concepto"], rows["valor"], strict=True))


def assert_split(figures, within=100):
    for plan, losses in SPLIT.items():
        assert {concept: figures[f"{concept}.{plan}"] for concept in losses} == pytest.approx(losses, abs=within)


@pytest.fixture(scope="module")
def taken_over(tmp_path_factory):
    """The two years of the case, and a third with no census, a renamed plan and payments that nobody expected."""
    root = tmp_path_factory.mktemp("takeover")
    plans = {"prima": {"plan": "prima_antiguedad", "antes": "prima_antiguedad"}, "indemnizacion": None}
    third = written(
        root / "2026",
        settings_in("2025") | {"periodo": 2026, "proyectar": True, "planes": plans, "impuestos": {"isr": "30%"}},
        movimientos_csv="plan,aportaciones,pagos_empresa,activos\nprima,9000,1000,65000\nindemnizacion,0,30000,\n",
    )
    cli = Calce(root / "home")
    second = written(shutil.copytree(TAKEOVER / "2025", root / "2025"), settings_in("2025") | AS_THE_MODEL)
    cli.ok("close", TAKEOVER / "2024", second, third)
    return cli


def test_the_earlier_close_holds_the_old_assumptions(taken_over):
    assert_split(traces(taken_over, "2025"))


@pytest.mark.parametrize(("terms", "within"), [(AS_THE_MODEL, 100), ({}, 700)])
def test_a_first_close_gives_the_old_assumptions(cli, tmp_path, terms, within):
    old, new = settings_in("2024"), settings_in("2025")
    plans = {}
    for name, fund in (("prima_antiguedad", 197_000), ("indemnizacion", 0)):
        theirs = old["planes"][name]["valuacion"]
        plans[name] = {
            "saldos_iniciales": {"obp": theirs.pop("obp"), "activos": fund},
            "ejercicio": theirs,
            "comparativos": {"costo_laboral": 13_000, "costo_financiero": 500},
        }
    folder = shutil.copytree(TAKEOVER / "2025", tmp_path / "2025")
    former = old["hipotesis"] | {"decrementos": "antes.csv"}
    shutil.copy(TAKEOVER / "2024" / "decrementos.csv", folder / "antes.csv")
    cli.ok("close", written(folder, new | terms | {"planes": plans, "hipotesis_anteriores": former}))
    assert_split(traces(cli, "2025"), within)
    rows = cli.sql("SELECT cuadro, valor FROM comparativos WHERE plan = 'total' AND es_total")
    owed = 367_407.79 + 112_410.38 - 197_000
    assert {row["cuadro"]: float(row["valor"]) for row in rows} == pytest.approx({"situacion": owed, "costo": 27_000})


def test_with_no_new_census_next_year_books_the_announced_cost(taken_over):
    announced, booked = traces(taken_over, "2025"), traces(taken_over, "2026")
    for part in ("costo_laboral", "costo_financiero", "rendimiento_esperado", "amortizaciones", "costo_neto"):
        assert booked[part] == announced[f"{part}_siguiente"] != 0
    assert booked["costo_laboral_siguiente"] == pytest.approx(1.055 * booked["costo_laboral"], abs=0.02)
    assert booked["isr_diferido"] == pytest.approx(0.3 * booked["pasivo_neto"], abs=0.02)


def test_a_renamed_plan_keeps_its_balances_and_its_trace(taken_over):
    before, after = traces(taken_over, "2025"), traces(taken_over, "2026")
    assert (after["obp_inicial.prima"], after["activos_inicial.prima"]) == (before["obp.prima_antiguedad"], 52_000)
    assert after["modificaciones"] == after["ajuste_inicial"] == 0
    assert "obp.prima_antiguedad" in taken_over.ok("explain", "2026", "obp_inicial.prima").out
    assert english_in(Home(taken_over.home)) == []


GROUP = """
tipo: patron
entidad: Grupo
norma: nic19
hipotesis: {tasa_descuento: 10%, incremento_salarial: 0, mortalidad: 0}
subsidiarias: {norte: "Norte, S.A.", sur: {hipotesis: {tasa_descuento: 25%}, impuestos: {isr: 30%}}}
planes:
  retiro_norte: {plan: plan.yaml, subsidiaria: norte}
  retiro_sur: {plan: plan.yaml, subsidiaria: sur}
  indemnizacion: {subsidiaria: norte}
"""


def test_a_group_measured_in_september_on_a_census_of_june(cli, tmp_path):
    """Ten years at 1,000, or at 2,000 for an exit after 2026, paid at 65. There are no other exits."""
    plan = "beneficios: {b: {causas: retiro, formula: 'si(anio_salida > 2027, 2000, 1000) * antiguedad'}}"
    folders = []
    flows = {2024: "retiro_norte,2024-11-15,700,,\nindemnizacion,,,,450\n", 2025: "retiro_norte,2025-09-30,0,750,\n"}
    for year, lines in flows.items():
        people = (("N", 62.75, "Norte, S.A."), ("S1", 62.75, "sur"), ("S2", 59.75, "sur"))
        census = "empleado,sexo,edad,antiguedad,salario_diario,subsidiaria\n" + "".join(
            f'{who},H,{age + year - 2024},{9.75 + year - 2024},900,"{firm}"\n' for who, age, firm in people
        )
        dates = {"periodo": year, "fecha_medicion": f"{year}-09-30", "fecha_censo": f"{year}-06-30"}
        files = {"empleados_csv": census, "movimientos_csv": f"plan,fecha,aportaciones,activos,pagos_empresa\n{lines}"}
        folders.append(written(tmp_path / str(year), yaml.safe_load(GROUP) | dates, plan_yaml=plan, **files))
    result = cli.ok("close", *folders, "--json")
    first, second = (line["resultados"] for line in result.lines)

    north, south = 10_000 / 1.1**2, 10_000 / 1.25**2 + 20_000 / 1.25**5
    assert [first["obp.norte"], first["obp.sur"], first["obp"]] == pytest.approx(
        [north, south, north + south], abs=0.01
    )
    assert first["isr_diferido"] == pytest.approx(0.3 * south, abs=0.01)
    # The contribution of November lowers the liability at the close, and reaches the fund in the next year.
    assert (first["activos"], first["pasivo_neto.norte"]) == (0, pytest.approx(north - 700, abs=0.01))
    moved = traces(cli, "2025")
    assert (moved["aportaciones"], moved["flujos_posteriores_inicial"], moved["ajuste_inicial"]) == (700, 700, 0)
    assert second["pasivo_neto.norte"] == pytest.approx(11_000 / 1.1 - 750, abs=0.01)
    paid = "SELECT sum(abono - cargo) AS paid FROM asientos WHERE cuenta = 'Bancos' AND plan = 'total'"
    assert [float(row["paid"]) for row in cli.sql(f"{paid} GROUP BY periodo ORDER BY periodo")] == [700 + 450, 0]
    assert second["costo_neto.sur"] == first["costo_neto_siguiente.sur"]

    assert (first["obp.indemnizacion"], first["costo_neto.indemnizacion"]) == (0, 450)
    assert "plan indemnizacion is a termination benefit" in " ".join(result.err.split())
    rows = cli.sql("SELECT nombre, valor FROM subsidiarias WHERE periodo = '2024' AND concepto = 'obp' AND es_total")
    assert {row["nombre"]: float(row["valor"]) for row in rows} == pytest.approx(
        {"Norte, S.A.": north, "sur": south}, abs=0.01
    )
