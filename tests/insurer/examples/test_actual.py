"""Today's company, small and closed twice."""

from datetime import date
from pathlib import Path

import pytest

from calce.data_contracts import contract
from calce.insurer.examples import actual
from calce.insurer.report.close import content
from calce.rules.udi import published_udi
from calce.store.home import Home
from helpers import Calce
from report_helpers import Page, sheets


@pytest.fixture(scope="module")
def calce(tmp_path_factory):
    folder = tmp_path_factory.mktemp("actual")
    calce = Calce(folder / "home")
    for feed in actual.write(folder / "feeds", size=400)[:2]:
        calce.ok("close", feed)
    return calce


def lines(calce, table):
    return {row["concepto"]: row["valor"] for row in calce.sql(f"FROM {table} WHERE periodo = '2026Q2'")}


def test_it_is_solvent_matched_and_warns_only_of_its_stand_in_for_emssa15(calce):
    results = lines(calce, "resultados")
    warned = [[each.codigo for each in version.manifest.warnings] for version in Home(calce.home).current()]
    assert warned == [["mensual.oferta_posterior_a_emssa09"]] * 2
    assert results["margen_solvencia"] > 0 and results["rc_spd"] < 0.01 * results["rmp"]
    groups = calce.sql("SELECT DISTINCT esquema, instituto FROM reserva_poliza ORDER BY ALL")
    assert [list(row.values()) for row in groups] == [["anterior", "IMSS"], ["nuevo", "IMSS"], ["nuevo", "ISSSTE"]]


def test_its_ledger_hangs_together_with_its_census(calce):
    sources, rmp = lines(calce, "fuentes_resultado"), lines(calce, "resultados")["rmp"]
    assert max(abs(sources[name]) for name in ("correcciones", "supuestos", "nuevas", "no_explicado")) < 2e-4 * rmp
    assert lines(calce, "puente_margen")["no_explicado"] == 0


def test_each_policy_publishes_the_pension_that_its_feed_gave(calce):
    (found,) = calce.sql(
        "SELECT count(*) AS n, max(abs(r.pension_mensual - p.pension_mensual)) AS diferencia, "
        "list(DISTINCT fecha_pension::VARCHAR) AS fechas FROM reserva_poliza r JOIN polizas p USING (periodo, poliza)"
    )
    assert found["n"] > 700 and found["diferencia"] < 0.005 and found["fechas"] == ["2025-12-31"]
    (shown,) = calce.ok("explain", "--poliza", "00000001", "--json").lines
    (row,) = calce.sql("FROM reserva_poliza WHERE poliza = '00000001' AND periodo = '2026Q2'")
    for name in ("esquema", "instituto", "tipo_pension", "pension_mensual", "fecha_pension", "rmp_base_oferta"):
        assert shown[name] == row[name]


def test_its_report_says_what_stands_in_and_sizes_the_pensions_in_pesos_of_the_close(calce):
    version, udi = Home(calce.home).current()[-1], published_udi()
    page = Path(calce.home) / "informes" / "aseguradora-2026Q2-v1.html"
    texts = Page(page.read_text(encoding="utf-8")).texts
    caveats = version.manifest.settings["salvedades"]
    assert caveats and set(caveats) <= set(texts)
    assert len(sheets(page.with_suffix(".xlsx"))["Salvedades de la entidad"]) == 4 + len(caveats)
    (paid,) = calce.sql("SELECT avg(pension_mensual) AS media FROM polizas WHERE periodo = '2026Q2'")
    mean = paid["media"] * udi.on(version.period.end) / udi.on(date(2025, 12, 31))
    assert any(text.startswith(f"Promedio de ${mean:,.0f} ") for text in texts)


def test_every_column_of_its_sheets_has_a_label_in_its_contract(calce):
    home = Home(calce.home)
    tables = [contract("aseguradora", sheet.source) for sheet in content(home, home.current()[-1]).sheets]
    assert [(table.name, column.name) for table in tables for column in table.columns if not column.label] == []
