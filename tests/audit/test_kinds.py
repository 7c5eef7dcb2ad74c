"""The audit commands on an employer's closes, on stress runs, and under today's rules."""

import shutil
from pathlib import Path

import pytest

from calce.store.home import Home
from helpers import Calce, run


@pytest.fixture(scope="module")
def employer(tmp_path_factory):
    calce = Calce(tmp_path_factory.mktemp("employer"))
    calce.ok("demo", "--example", "patron")
    return calce


@pytest.fixture(scope="module")
def stressed(home_2008, tmp_path_factory):
    calce = Calce(shutil.copytree(home_2008, tmp_path_factory.mktemp("stressed") / "home"))
    for shock in ("-10%", "-20%"):
        calce.ok("stress", "2008Q2", "--mortalidad", shock)
    return calce


@pytest.fixture(scope="module")
def cusf(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cusf")
    assert run("init", folder / "feeds", "--example", "cusf").code == 0
    calce = Calce(folder / "home")
    calce.ok("close", folder / "feeds")
    return calce


def test_every_result_of_an_employer_has_a_trace(employer):
    assert employer.sql("SELECT concepto FROM resultados ANTI JOIN trazas USING (periodo, concepto)") == []
    assert "obp" in [line["concepto"] for line in employer.ok("explain", "--json").lines]


def test_an_employers_opening_balance_leads_to_last_years_obligation(employer):
    opening, earlier, *_ = employer.ok("explain", "2025", "obp_inicial.pensiones", "--json").lines
    assert (earlier["periodo"], earlier["concepto"], earlier["valor"]) == ("2024", "obp.pensiones", opening["valor"])


def test_an_employee_is_explained_as_text_and_as_json(employer):
    assert "00001" in employer.ok("explain", "--empleado", "00001").out
    assert employer.ok("explain", "2024", "--empleado", "00001", "--json").lines[0]["periodo"] == "2024"


def test_an_employers_years_are_compared_traced_exported_and_recomputed(employer, tmp_path):
    (found,) = employer.ok("diff", "2024", "2025", "--json").lines
    census = "SELECT empleado FROM empleados WHERE periodo = "
    assert found["tablas"]["empleados"]["altas"] == len(employer.sql(f"{census}'2025' EXCEPT {census}'2024'")) > 0
    names = {line["nombre"] for line in employer.ok("lineage", "--json").lines}
    assert {f"entradas/{name}" for name in Home(employer.home).current()[-1].manifest.inputs} <= names
    employer.ok("export", "2025", "--out", tmp_path / "envio")
    assert Calce(tmp_path / "envio").ok("verify", "2025", "--recompute", "--json").lines[1]["recalculo"] == "identical"


def test_a_stress_run_neither_replaces_another_nor_hides_its_close(stressed):
    assert [line["estado"] for line in stressed.ok("history", "--tipo", "estres", "--json").lines] == ["current"] * 2
    assert stressed.ok("explain", "2008Q2", "cmg", "--json").lines[0]["tipo"] == "aseguradora"
    assert "Sustitu" not in (stressed.home / "informes/estres-2008Q2-v2.html").read_text(encoding="utf-8")


def test_a_stressed_figure_and_table_lead_into_the_close(stressed):
    lines = stressed.ok("explain", "2008Q2v1", "consulta.cmg", "--tipo", "estres", "--all", "--json").lines
    assert {"consulta.rbs", "consulta.deducciones"} == {line["concepto"] for line in lines if line["nivel"] == 1}
    assert ("aseguradora", "2008Q1") in {(line["tipo"], line["periodo"]) for line in lines}
    assert "entradas/polizas.csv" in stressed.ok("lineage", "--tipo", "estres").out


def test_stress_runs_are_compared_signed_exported_and_recomputed(stressed, tmp_path):
    (found,) = stressed.ok("diff", "--tipo", "estres", "--json").lines
    assert found["resultados"]["consulta.rmp"]["despues"] > found["resultados"]["consulta.rmp"]["antes"]
    assert "base.rmp" not in found["resultados"]
    stressed.ok("sign", "2008Q2v1", "--tipo", "estres", "--role", "preparer")
    stressed.ok("export", "2008Q2v1", "--tipo", "estres", "--out", tmp_path / "envio")
    lines = Calce(tmp_path / "envio").ok("verify", "--recompute", "--tipo", "estres", "--json").lines
    assert [line["recalculo"] for line in lines[:-1]] == [None, None, "identical"]


def test_a_new_scheme_policy_is_explained_on_the_basis_that_was_booked(cusf):
    rows = cusf.sql(
        "SELECT poliza, rmp, rrc, rmp_base_capital FROM reserva_poliza JOIN polizas USING (poliza, esquema) "
        "QUALIFY row_number() OVER (PARTITION BY esquema, base, tasa < tasa_tecnica ORDER BY rrc DESC, poliza) = 1"
    )
    assert len(rows) > 1
    for row in rows:
        (shown,) = cusf.ok("explain", "--poliza", row["poliza"], "--json").lines
        assert shown["rmp_base_capital"] == row["rmp_base_capital"]
        assert shown["pagos"][-1]["acumulado"] == pytest.approx(row["rmp"], abs=0.011)
        assert sum(year["valor_presente"] for year in shown["pagos_adicionales"]) == pytest.approx(row["rrc"], abs=0.01)


def test_rc_spt_is_rebuilt_from_the_reserves_by_policy(cusf):
    (found,) = cusf.sql(
        "SELECT 0.04 * sum(rmp + rrc) FILTER (esquema = 'anterior') AS anterior, "
        "sum(rmp_base_capital + rrc_base_capital - rmp - rrc) AS exceso, "
        "(SELECT valor FROM resultados WHERE concepto = 'rc_spt') AS rc_spt, "
        "bool_and((esquema = 'nuevo') = (rmp_base_oferta IS NOT NULL)) AS solo_nuevo, "
        "bool_and(rmp_base_oferta <= rmp) AS la_mayor, bool_or(rmp_base_oferta < rmp) AS distinta FROM reserva_poliza"
    )
    assert found["exceso"] > 0 and found["anterior"] + found["exceso"] == pytest.approx(found["rc_spt"], abs=0.006)
    assert found["solo_nuevo"] and found["la_mayor"] and found["distinta"]


def test_the_report_under_cusf_has_its_notice_its_capital_and_its_readings(cusf):
    page = Path(cusf.ok("report", "--json").lines[0]["html"]).read_text(encoding="utf-8")
    readings = [name for name, record in Home(cusf.home).current()[0].manifest.parameters.items() if record.reading]
    for text in ("comprobación del sistema de la CNSF", "Datos sintéticos", "Valor de los activos", *readings):
        assert text in page
    assert "Capital mínimo de garantía" not in page
