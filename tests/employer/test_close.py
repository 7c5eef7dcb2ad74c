"""An employer's close through the command line."""

import json
import shutil
from dataclasses import replace
from datetime import date
from pathlib import Path

import pandas as pd
import pytest
import yaml
from python_calamine import CalamineWorkbook

from calce.employer.examples import company as example
from calce.employer.feed.company import published_company
from calce.employer.feed.last_valuation import last_valuation
from calce.employer.valuation import plan_checks
from calce.store.home import Home
from employer_helpers import case, english_in
from helpers import ROOT, Calce, copy_feed

HEAD = "tipo: patron\nentidad: Ejemplo\n"


def feed(folder, settings, **files):
    folder.mkdir()
    (folder / "cierre.yaml").write_text(settings, encoding="utf-8")
    for name, text in files.items():
        (folder / name.replace("_csv", ".csv").replace("_yaml", ".yaml")).write_text(text, encoding="utf-8")
    return folder


def lines(cli, periodo, plan="total"):
    rows = cli.sql(f"SELECT concepto, valor FROM conciliaciones WHERE periodo = '{periodo}' AND plan = '{plan}'")
    return {row["concepto"]: abs(float(row["valor"])) for row in rows}


def blocks(page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return [block.split("```")[0] for block in text.split(f"```{language}\n")[1:]]


@pytest.fixture(scope="module")
def company(tmp_path_factory):
    """The example's two years, with a better pension from mid-2025, and a quarter that betters it with no census."""
    root = tmp_path_factory.mktemp("patron")
    first, second = example.write(root / "example", size=80)
    for settings in (first / "cierre.yaml", second / "cierre.yaml"):
        settings.write_text(settings.read_text(encoding="utf-8").replace("reemplazo:", "# "), encoding="utf-8")
    event = "    plan: pensiones.yaml\n    eventos: [{tipo: modificacion, fecha: 2025-07-01}]\n"
    amended = copy_feed(
        second, root / "2025", pensiones=("1.25%", "1.5%"), cierre=("    plan: pensiones.yaml\n", event)
    )
    head = yaml.safe_load((second / "cierre.yaml").read_text(encoding="utf-8"))
    head["planes"]["pensiones"]["eventos"] = {"tipo": "modificacion", "monto": 1000}
    quarter = feed(
        root / "2026Q1",
        yaml.safe_dump(head | {"periodo": "2026Q1"}),
        movimientos_csv="plan,aportaciones\npensiones,1000\n",
    )
    improved = (amended / "pensiones.yaml").read_text(encoding="utf-8").replace("1.5%", "1.6%")
    (quarter / "pensiones.yaml").write_text(improved, encoding="utf-8")
    cli = Calce(root / "home")
    return cli, {
        line["periodo"]: line["resultados"] for line in cli.ok("close", first, amended, quarter, "--json").lines
    }


def test_each_close_opens_from_the_last(company):
    cli, results = company
    for before, after in (("2024", "2025"), ("2025", "2026Q1")):
        opening = lines(cli, after)
        assert (opening["obp_inicial"], opening["activos_inicial"]) == (
            results[before]["obp"],
            results[before]["activos"],
        )
    assert results["2026Q1"]["costo_laboral"] == pytest.approx(results["2025"]["costo_laboral_siguiente"] / 4, abs=0.02)
    assert results["2026Q1"]["perdida_actuarial"] == 0


def test_a_new_census_leaves_the_announced_cost_as_it_was(company):
    cli, results = company
    announced = "FROM presupuesto WHERE periodo = '2024' AND cuadro = 'costo' AND es_total AND plan <> 'total'"
    costs = {row["plan"]: float(row["valor"]) for row in cli.sql(announced)}
    booked = {plan: results["2025"][f"costo_neto.{plan}"] for plan in costs}
    assert [plan for plan in costs if booked[plan] != costs[plan]] == ["pensiones"], "only the amended plan departs"
    assert len(costs) == 3


def test_the_company_is_the_sum_of_its_plans(company):
    now = company[1]["2025"]
    plans = ("pensiones", "prima_antiguedad", "indemnizacion")
    assert now["obp"] == pytest.approx(sum(now[f"obp.{plan}"] for plan in plans), abs=0.001)
    cost = now["costo_laboral"] + now["costo_financiero"] - now["rendimiento_esperado"] + now["amortizaciones"]
    assert now["costo_neto"] == pytest.approx(cost, abs=0.001)
    assert now["obc"] < now["oba"] < now["obp"] < now["vpbt"]


def test_a_changed_plan_file_is_past_service_and_not_experience(company):
    cli, _ = company
    steps = {
        row["paso"]: float(row["obp"])
        for row in cli.sql("FROM analisis_cambio WHERE periodo = '2025' AND plan = 'pensiones'")
    }
    paying = cli.sql("SELECT sum(obp) AS obp FROM valuacion_beneficio WHERE periodo = '2025' AND causa = 'en_curso'")
    in_service = steps["financieros_nuevos"] - float(paying[0]["obp"])
    assert steps["plan_nuevo"] - steps["financieros_nuevos"] == pytest.approx(0.2 * in_service, abs=1)
    moved = lines(cli, "2025", "pensiones")
    assert 0.85 * 0.2 * in_service < moved["modificaciones"] == moved["costo_servicios_pasados"] < 0.2 * in_service
    assert moved["perdida_financiera"] == pytest.approx(steps["financieros_nuevos"] - steps["demograficos_nuevos"])
    assert moved["perdida_demografica"] > 0


def test_explain_one_employee(company):
    cli, _ = company
    for status in ("activo", "jubilado"):
        where = f"periodo = '2025' AND plan = 'pensiones' AND estatus = '{status}'"
        (person,) = cli.sql(f"SELECT empleado, obp FROM valuacion_empleado WHERE {where} ORDER BY obp DESC LIMIT 1")
        (told,) = cli.ok("explain", "2025", "--empleado", person["empleado"], "--json").lines
        rows = [row for title, table in told.items() if title.startswith("pensiones.") for row in table]
        assert sum(row["obp"] for row in rows) == pytest.approx(float(person["obp"]), abs=0.5)
    assert cli("explain", "2025", "--empleado", "nadie").code == 2


def test_the_report_has_the_note_and_balanced_entries(company):
    cli, results = company
    page = (cli.home / "informes" / "patron-2025-v1.html").read_text(encoding="utf-8")
    for text in ("Conciliación de la obligación", "Sensibilidad de la obligación", "Eventos del periodo", "NIF D-3"):
        assert text in page
    assert f"{results['2025']['pasivo_neto']:,.0f}" in page
    book = CalamineWorkbook.from_path(cli.home / "informes" / "patron-2025-v1.xlsx")
    assert {"Asientos del periodo", "Valuación por empleado"} <= set(book.sheet_names)
    assert not cli.sql("SELECT 1 FROM asientos GROUP BY periodo, plan, asiento HAVING sum(cargo) <> sum(abono)")


def test_the_newcomers_page_works_as_written(cli, tmp_path):
    """Its cierre.yaml, on a payroll workbook with a title, names, and birth dates only in the CURP.

    The payroll was drawn in January, so it marks as gone someone who was in service at the close.
    """
    folder = feed(tmp_path / "2025", blocks("employer.md", "yaml")[0], movimientos_csv=blocks("employer.md", "csv")[0])
    payroll = {
        "Clave": ["001", "002", "003", "004"],
        "Estatus": ["Alta", "Baja", "Reingreso", "Baja"],
        "Nombre": ["Nombre Inventado"] * 4,
        "CURP": ["XEXX800315HDFXXX01", "XEXX010720MDFXXXA9", "XEXX700101HDFXXX00", None],
        "Fecha de ingreso": [date(2006, 1, 1), date(2023, 7, 1), date(2015, 1, 1), date(2020, 1, 1)],
        "Sueldo base mensual": [30000, 12000, 15000, 9000],
        "Fecha de baja": [None, date(2026, 1, 15), date(2025, 5, 31), date(2025, 2, 28)],
    }
    pd.DataFrame(payroll).to_excel(folder / "nomina.xlsx", index=False, startrow=2)
    result = cli.ok("close", folder, "--json")
    people = cli.sql("SELECT DISTINCT empleado, sexo, edad, antiguedad FROM valuacion_empleado ORDER BY empleado")
    assert [tuple(row.values()) for row in people] == [("001", "H", 46, 20), ("002", "M", 24, 2.5)]
    for warning in (
        "check digit",
        "integrated pay is missing for 2",
        "has no saldos_iniciales",
        "marked as in service has left",
    ):
        assert warning in " ".join(result.err.split())
    assert result.lines[0]["resultados"]["perdida_actuarial"] == pytest.approx(0, abs=0.02)
    published = (cli.home / "cierres").rglob("*.parquet")
    texts = [result.err, *(pd.read_parquet(path).to_csv() for path in published)]
    assert not any(private in text for text in texts for private in ("Inventado", "XEXX"))


def test_ias19_paragraph_68_over_two_closes_with_no_gain(cli, tmp_path):
    plan, settings = (block for block in blocks("plans.md", "yaml") if "# NIC 19, paragraph 68" in block)
    published = case("ias19_para68_puc")["published"]
    for year in (3, 4):
        census = f"empleado,sexo,edad,antiguedad,salario_anual\n1,H,{60 + year},{year},{10000 * 1.07 ** (year - 1)}\n"
        text = settings.replace("periodo: 2023", f"periodo: {2020 + year}")
        folder = feed(tmp_path / str(year), text, plan_yaml=plan, empleados_csv=census)
        found = cli.ok("close", folder, "--json").lines[0]["resultados"]
        expected = [published[key][year - 1] for key in ("interest", "service_cost", "closing")]
        assert [found["costo_financiero"], found["costo_laboral"], found["obp"]] == pytest.approx(expected, abs=1)
        assert found["perdida_actuarial"] == pytest.approx(0, abs=0.02)


def test_as15_needs_no_census_and_carries_its_past_service(cli, tmp_path):
    (second,) = (yaml.safe_load(block) for block in blocks("plans.md", "yaml") if "# AS 15, second year" in block)
    basis = {"costo_laboral": 150, "tasa_descuento": 0.08, "tasa_rendimiento": 0.103}
    third = second | {"periodo": 2024, "planes": {"pensiones": {"ejercicio": basis, "valuacion": {"obp": 1295}}}}
    folders = [
        feed(tmp_path / name, yaml.safe_dump(settings), movimientos_csv=f"aportaciones,pagos_fondo,activos\n{row}\n")
        for name, settings, row in (("2", second, "100,180,1109"), ("3", third, "110,190,1093"))
    ]
    results = [line["resultados"] for line in cli.ok("close", *folders, "--json").lines]
    published = case("as15_three_year_rollforward")["published"]
    assert [each["costo_neto"] for each in results] == pytest.approx(published["expense"][1:], abs=1)
    assert [each["pasivo_neto"] for each in results] == pytest.approx(published["liability"][1:], abs=1)


SMALL = (
    HEAD
    + """periodo: 2025
norma: nic19
hipotesis: {tasa_descuento: 9%, incremento_salarial: 5%, incremento_salario_minimo: 5%}
planes: [prima_antiguedad]
"""
)


def test_check_refuses_a_table_too_short_for_the_census(cli, tmp_path):
    table = "edad,rotacion\n" + "".join(f"{age},0.1\n" for age in range(20, 60))
    census = "empleado,sexo,edad,antiguedad,salario_diario\n1,H,30,2,400\n"
    result = cli("check", feed(tmp_path / "f", SMALL, empleados_csv=census, decrementos_csv=table))
    assert result.code == 2
    assert "decrementos.csv, rotacion: is too short" in result.err


def test_every_fault_of_a_census_is_listed_in_one_pass(cli, tmp_path):
    census = (
        "empleado,sexo,fecha_nacimiento,fecha_ingreso,salario_diario,pension_mensual\n"
        "1,,1980-01-01,2010-01-01,400,\n2,H,1980-01-01,1985-01-01,400,\n3,M,1980-01-01,2010-01-01,,\n"
        "4,H,1980-01-01,,400,\n5,H,1950-01-01,1990-01-01,400,900\n6,H,,2010-01-01,400,\n"
    )
    moved = "plan,fecha,pagos_empresa\nprima,2025-03-01,5\nprima_antiguedad,2024-03-01,5\n"
    assert cli("close", feed(tmp_path / "f", SMALL, empleados_csv=census, movimientos_csv=moved)).code == 2
    rejects = pd.read_csv(next(Path(cli.home / "rechazos").iterdir()))
    found = {(row["archivo"][:3], row["fila"], row["columna"]) for row in json.loads(rejects.to_json(orient="records"))}
    columns = ("sexo", "fecha_ingreso", "salario_diario", "fecha_ingreso", "estatus", "fecha_nacimiento")
    assert found == {("emp", row, name) for row, name in enumerate(columns, 2)} | {
        ("mov", 2, "plan"),
        ("mov", 3, "fecha"),
    }


def test_a_change_booked_in_a_quarter_is_not_booked_again_by_the_next_valuation(company):
    quarter = Home(company[0].home).current("patron")[-1]
    last = last_valuation(quarter, published_company(quarter), "pensiones")
    basis = last.basis
    assert (basis.day, last.awaiting) == (date(2025, 12, 31), 0)
    assert "1.6%" in last.plan.model_dump_json()
    bare = replace(basis, files={key: table for key, table in basis.files.items() if key != "merito"})
    assert list(map(str, plan_checks.dropped(basis, bare))) == [
        f"{basis.place} no longer gives merito, so the default is used"
    ]
    assert not list(plan_checks.dropped(bare, basis))


def test_a_feed_copied_in_haste_is_compared_with_the_census_before_the_rolled_quarter(company):
    cli, _ = company
    root = cli.home.parent
    hasty = shutil.copytree(root / "2025", root / "hasty", ignore=shutil.ignore_patterns("movimientos*"))
    settings = (root / "2026Q1" / "cierre.yaml").read_text(encoding="utf-8").replace("bloquean: todos", "bloquean: []")
    (hasty / "cierre.yaml").write_text(settings.replace("2026Q1", "2026Q2"), encoding="utf-8")
    (hasty / "movimientos.csv").write_text("plan,fecha,activos\npensiones,2026-06-29,1\n", encoding="utf-8")
    staff = cli.sql(
        "SELECT empleado, sexo, fecha_nacimiento, fecha_ingreso, grupo, 30 * salario_diario AS salario_diario "
        "FROM empleados WHERE periodo = '2025' AND estatus = 'activo' AND fecha_baja IS NULL"
    )
    for payroll in [*hasty.glob("empleados.*"), *hasty.glob("nomina.*")]:
        payroll.unlink()
    pd.DataFrame(staff[1:]).to_csv(hasty / "empleados.csv", index=False)
    said = " ".join(cli.ok("check", hasty).err.split())
    for warning in (
        "gone without a fecha_baja",
        "rose by over a half",
        "earn over 20 minimum wages",
        "salario_integrado_diario: the last census had values here",
        "planes.pensiones.eventos: it is the same as in 2026Q1",
        "no value of the fund is dated at the close",
    ):
        assert warning in said


def test_an_event_is_booked_once_when_its_plan_file_comes_a_quarter_late(cli, tmp_path):
    """With no interest and no exits, ten years at 1,000 a year are owed 10,000: 12,500 at 1,250, and 6,000 at 600.

    The plan that is cut also changes its key.
    """
    head = HEAD + "norma: nic19\nhipotesis: {tasa_descuento: 0, incremento_salarial: 0, mortalidad: 0}\n"
    plan = "beneficios: {b: {causas: retiro, formula: %d * antiguedad}}"
    census = {
        "empleados_csv": "empleado,sexo,fecha_nacimiento,fecha_ingreso,salario_diario\n1,H,1980-01-01,2015-01-01,400\n"
    }
    raised = "{plan: p.yaml, eventos: {tipo: modificacion, fecha: 2025-01-01, monto: 2500, costo_laboral: 250}}"
    cut = "{plan: q.yaml, eventos: {tipo: reduccion, fecha: 2025-01-01, monto: 4000, costo_laboral: -400}}"
    folders = [
        feed(
            tmp_path / period,
            f"{head}periodo: {period}\nplanes: {{{plans}}}\n",
            p_yaml=plan % p,
            q_yaml=plan % q,
            **files,
        )
        for period, plans, p, q, files in (
            ("2024", "p: p.yaml, q: q.yaml", 1000, 1000, census),
            ("2025Q1", f"p: {raised}, q: {cut}", 1000, 1000, {}),
            ("2025Q2", "p: p.yaml, r: {plan: q.yaml, antes: q}", 1250, 600, census),
        )
    ]
    results = [line["resultados"] for line in cli.ok("close", *folders, "--json").lines]
    assert [each["obp.p"] for each in results] == [10_000, 12_812.5, 13_125]
    assert [results[0]["obp.q"], results[1]["obp.q"], results[2]["obp.r"]] == [10_000, 6_150, 6_300]
    assert [each["amortizaciones"] for each in results] == [0, 2_500 - 4_000, 0]
    assert results[-1]["perdida_actuarial"] == 0


def test_a_close_warns_of_what_it_assumed_or_left_out(cli, tmp_path):
    head = HEAD + (
        "hipotesis: {tasa_descuento: 9%, incremento_salarial: 5%, inflacion: 4%, incremento_salario_minimo: 4%}\n"
        "reemplazo: {}\n"
    )
    plan = (
        "cuentas: {c: {aportacion: 9, aportacion_empleado: 5, rendimiento: 4%}}\n"
        "beneficios: {b: {causas: retiro, formula: c}}\n"
    )
    year = feed(
        tmp_path / "2024",
        head + "periodo: 2024\nnorma: nic19_corredor\nplanes: {p: {plan: plan.yaml, saldos_iniciales: {obp: 500}}}\n",
        plan_yaml=plan,
        empleados_csv="empleado,sexo,edad,antiguedad,salario_diario,saldo_cuenta\n1,H,40,9,400,1000\n",
        curva_csv="plazo,tasa\n1,0.08\n30,0.09\n",
    )
    quarter = feed(
        tmp_path / "2025Q1",
        head + "periodo: 2025Q1\nnorma: nic19\nplanes: {p: plan.yaml}\n",
        plan_yaml=plan,
        movimientos_csv="pagos_empresa,aportaciones_empleados\n0,5\n",
    )
    first, second = (" ".join(cli.ok("close", folder).err.split()) for folder in (year, quarter))
    for warning in (
        "curva is not used",
        "plan p has no row in movimientos",
        "movimientos gives no aportaciones_empleados",
        "costo_laboral is estimated from the closing census",
        "the replacement rates of 1 rest on estimated",
    ):
        assert (warning in first, warning in second) == (True, False), warning
    for warning in ("the last close used nic19_corredor", "need a census of people in service"):
        assert (warning in first, warning in second) == (False, True), warning


def test_reports_and_traces_hold_no_english(company):
    assert english_in(Home(company[0].home)) == []


def test_a_parallel_run_lists_each_difference(company, tmp_path):
    cli = Calce(shutil.copytree(company[0].home, tmp_path / "home"))
    rows = cli.sql("SELECT empleado, plan, obp FROM valuacion_empleado WHERE periodo = '2024' AND obp > 0 ORDER BY ALL")
    absent = cli.sql("SELECT count(*) AS n FROM valuacion_empleado WHERE periodo = '2024' AND obp = 0")[0]["n"]
    rows[0]["obp"] += 500
    path, text = tmp_path / "otra.csv", [f"{row['empleado']},{row['plan'].upper()},{row['obp']:.2f}" for row in rows]
    path.write_text("\n".join(["empleado,plan,OBD", *text[:-1], "nadie,pensiones,7"]))

    (answer,) = cli.ok("reconcile", "2024", path, "--json").lines
    assert answer["causas"] == {
        "coincide": len(rows) - 2,
        "sin_explicar": 1,
        "solo_externa": 1,
        "solo_calce": absent + 1,
    }
    assert cli.sql("SELECT diferencia FROM conciliacion_empleado WHERE causa = 'sin_explicar'") == [
        {"diferencia": -500}
    ]

    path.write_text(f"empleado,plan,obp\n{rows[0]['empleado']},otro,1\n")
    assert "otra.csv, row 2" in cli("reconcile", "2024", path).err
    own = sum(row["obp"] for row in rows if row["empleado"] == rows[-1]["empleado"])
    path.write_text(f"empleado,obp\n{rows[-1]['empleado']},{own:.2f}\n")
    assert cli.ok("reconcile", "2024", path, "--json").lines[0]["causas"]["coincide"] == 1
