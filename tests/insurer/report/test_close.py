import csv
import html
import json
import re
import subprocess
import sys

import pytest

from calce.insurer.report.close import content
from calce.reports import workbook
from calce.reports.document import compose
from calce.reports.model import Waterfall
from calce.reports.writing import report_files, write_report
from calce.store.home import Home
from helpers import INSURER_2008, Calce, copy_feed
from report_helpers import Page, chromium, sheet_xml, sheets

# Loads the report in a frame and measures it, since the report itself may run no script.
PROBE = """<!DOCTYPE html><iframe src="{uri}" width="1100" height="800" onload="measure(this)"></iframe><pre></pre>
<script>
function measure(frame) {{
  const page = frame.contentDocument, all = selector => [...page.querySelectorAll(selector)];
  const box = element => element.getBoundingClientRect();
  const outside = text => box(text).left < box(text.closest("svg")).left - 12
    || box(text).right > box(text.closest("svg")).right + 12;
  document.querySelector("pre").textContent = JSON.stringify({{
    fetched: frame.contentWindow.performance.getEntriesByType("resource").map(entry => entry.name),
    charts: all("svg").filter(svg => svg.getBBox().height > 100 && box(svg).width > 300).length,
    spilled: all("svg text").filter(outside).map(text => text.textContent),
    scrolling: [page.documentElement, ...all(".table")].filter(part => part.scrollWidth > part.clientWidth + 1).length,
    cover: getComputedStyle(page.querySelector("header")).backgroundColor,
  }});
}}
</script>"""


@pytest.fixture(scope="module")
def home(home_2008):
    return Home(home_2008)


@pytest.fixture(scope="module")
def files(home, tmp_path_factory):
    return write_report(home, home.current()[-1], content, tmp_path_factory.mktemp("report"))


def expected_results(periodo):
    with (INSURER_2008 / "expected_results.csv").open() as file:
        return {row["concepto"]: float(row["valor"]) for row in csv.DictReader(file) if row["periodo"] == periodo}


def test_every_close_leaves_its_report(home):
    for version in home.versions():
        assert report_files(home, version).html.is_file() and report_files(home, version).workbook.is_file()


def test_the_page_has_every_part(home, files):
    texts, version = Page(files.html.read_text(encoding="utf-8")).texts, home.current()[-1]
    parts = [
        "Cuarto trimestre de 2008, al 31 de diciembre de 2008",
        f"${expected_results('2008Q4')['rmp']:,.0f}",
        "Puente de la reserva matemática",
        "Integración del capital",
        "Extinción de la reserva",
        "Activo contra pasivo, método exacto",
        "Tendencia de las reservas",
        "No explicado",
        "Muertes reales contra esperadas",
        "Noviembre 2008",
        "Lecturas en vigor",
        "Sin firma en el registro",
        version.sha256,
        version.manifest.prior.sha256,
        *(record.sha256 for record in [*version.manifest.inputs.values(), *version.manifest.tables.values()]),
    ]
    assert [part for part in parts if part not in texts] == []
    assert any(text.startswith("Las inversiones no alcanzan la cobertura") for text in texts)
    assert any(text.endswith("contra 2008Q3") for text in texts)


def test_the_page_has_no_script_and_names_nothing_outside_itself(files):
    source = files.html.read_text(encoding="utf-8")
    page = Page(source)
    assert not {"script", "img", "iframe", "object"} & set(page.tags)
    assert all(value.startswith(("#", "data:")) for name, value in page.attributes if name in ("href", "src"))
    assert not re.search(r"https?:|url\(|@import", source)


def test_each_waterfall_reaches_its_levels(home):
    version = home.current()[-1]
    sections = compose(home, version, content(home, version), 0).content.sections
    blocks = [block for section in sections for block in section.blocks]
    capital, margin, bridge, result = (block for block in blocks if isinstance(block, Waterfall))
    for chart in (bridge, capital, margin, result):
        level = chart.steps[0].value
        for step in chart.steps[1:]:
            level += 0 if step.total else step.value
            assert not step.total or level == pytest.approx(step.value, abs=0.011)
    expected, steps = expected_results("2008Q4"), {step.label: step.value for step in capital.steps}
    assert steps["Requerimiento bruto"] == pytest.approx(expected["rbs"], abs=0.05)
    assert steps["Deducciones aplicadas"] == pytest.approx(-expected["deducciones"], abs=0.05)


def test_the_workbook_holds_numbers_dates_and_ids_as_what_they_are(files):
    book = sheets(files.workbook)
    rows = {row[1]: row for row in book["Resultados"][4:]}
    for periodo, column in (("2008Q4", 2), ("2008Q3", 3)):
        for name, value in expected_results(periodo).items():
            assert rows[name][column] == pytest.approx(value, abs=0.05)
    policies = book["Reserva por póliza"][4:]
    assert policies[0][0] == "0000001"
    assert sum(row[1] for row in policies) == pytest.approx(rows["rmp"][2], abs=1e-4)
    assert book["Pólizas en vigor"][-1][4:] == [len(policies), rows["rmp"][2], rows["rrc"][2]]
    assert book["Aportaciones al fondo especial"][6][2].isoformat() == "2009-01-30"
    assert sum('state="frozen"' in xml for xml in sheet_xml(files.workbook)) == len(book) - 2


def test_a_sheet_of_detail_has_its_labels_above_its_columns_names(home, files):
    labels, names = sheets(files.workbook)["Reserva por póliza"][2:4]
    assert names == home.current()[-1].arrow("reserva_poliza").column_names
    assert labels[:2] == ["Póliza", "Reserva matemática"]


def test_the_descalce_shows_every_year_that_is_charged(home, files):
    charged = [row for row in home.current()[-1].arrow("descalce").to_pylist() if row["metodo"] == "exacto"]
    shown = [row for row in sheets(files.workbook)["Descalce"][4:] if row[1] != ""]
    assert sum(row[5] * row[6] for row in shown) == pytest.approx(expected_results("2008Q4")["dac_exacto"], abs=0.2)
    assert {row["k"] for row in charged if row["descalce"]} <= {row[0] for row in shown}


def test_the_count_of_controls_is_that_of_the_rows_under_it(files):
    rows = [row for row in sheets(files.workbook)["Controles"] if row[1] == "✓ Cumple"]
    assert f"cumplidos: {len(rows)} de {len(rows)}." in files.html.read_text(encoding="utf-8")


def test_the_profile_counts_the_people_and_the_pensions_of_the_feed(files):
    with (INSURER_2008 / "2008Q4" / "integrantes.csv").open() as file:
        people = [
            row
            for row in csv.DictReader(file)
            if max(row["fecha_alta"], row["fecha_nacimiento"]) <= "2008-12-31" < (row["fecha_baja"] or "9")
        ]
    book = sheets(files.workbook)
    profile, kinds = (
        {row[0]: row[1:] for row in book[name]} for name in ("Personas en vigor", "Reservas por tipo de pensión")
    )
    children = [row for row in people if row["parentesco"] == "hijo"]
    assert profile["Total"][:3] == [*(sum(row["sexo"] == sex for row in people) for sex in "HM"), len(people)]
    assert profile["Hijos"][4] == pytest.approx(
        sum(2008 - int(row["fecha_nacimiento"][:4]) for row in children) / len(children)
    )
    roles = {
        row["poliza"]: {other["parentesco"] for other in people if other["poliza"] == row["poliza"]} for row in people
    }
    for label, family in (("Viudez", {"conyuge"}), ("Viudez y orfandad", {"conyuge", "hijo"}), ("Orfandad", {"hijo"})):
        assert kinds[label][0] == sum(found - {"ascendiente"} == family for found in roles.values())
    for total in (kinds["Total"][1], book["Por esquema e instituto"][-1][3]):
        assert total == pytest.approx(expected_results("2008Q4")["rmp"], abs=0.05)


def test_a_sheet_that_is_too_long_gives_way_to_a_query_that_works(home, tmp_path):
    calce = Calce(home.root)
    calce.ok("report", "2008Q4", "--rows", "50", "--out", tmp_path)
    book = sheets(tmp_path / "aseguradora-2008Q4-v1.xlsx")
    assert "Reserva por póliza" not in book and "Inversiones" in book
    (note,) = (row[0] for row in book["Portada"] if "«Reserva por póliza»" in str(row[0]))
    assert len(calce.sql(re.search('"(.+)"', note)[1])) == 65


def test_a_failed_write_keeps_the_earlier_file_and_leaves_no_draft(home, tmp_path, monkeypatch):
    def fail(_document, _details, path):
        path.write_bytes(b"half")
        raise OSError("No space left on device")

    files = write_report(home, home.current()[0], content, tmp_path)
    before = files.workbook.read_bytes()
    monkeypatch.setattr(workbook, "write", fail)
    with pytest.raises(OSError, match="No space"):
        write_report(home, home.current()[0], content, tmp_path)
    assert files.workbook.read_bytes() == before
    assert set(tmp_path.iterdir()) == {files.html, files.workbook}


def test_a_report_is_never_written_among_the_published_files(home):
    assert Calce(home.root)("report", "--out", home.current()[0].path).code == 2


def test_a_first_close_with_nobody_in_force_has_a_report(cli, tmp_path):
    feed = copy_feed(INSURER_2008 / "2008Q1", tmp_path / "feed")
    header, *members = (feed / "integrantes.csv").read_text().splitlines()
    gone = [",".join([*line.split(",")[:7], "", "2008-03-31"]) for line in members]
    (feed / "integrantes.csv").write_text("\n".join([header, *gone]) + "\n")
    cli.ok("close", feed)
    texts = " ".join(Page((cli.home / "informes/aseguradora-2008Q1-v1.html").read_text(encoding="utf-8")).texts)
    assert "No hay pólizas en vigor" in texts and "Este es el primer cierre" in texts
    assert not re.search(r"\b(nan|inf|None)\b|Extinción|Tendencia|Puente", texts)


def test_importing_reports_loads_no_renderer():
    code = "import sys, calce.reports; print({'jinja2', 'xlsxwriter', 'pyarrow', 'numpy'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"


def test_chromium_lays_the_page_out_with_no_network(files, tmp_path):
    probe = tmp_path / "probe.html"
    probe.write_text(PROBE.format(uri=files.html.as_uri()))
    shown = chromium(
        tmp_path, "--allow-file-access-from-files", "--enable-logging=stderr", "--dump-dom", probe.as_uri()
    )
    measured = json.loads(html.unescape(re.search("<pre>(.*)</pre>", shown.stdout)[1]))
    assert measured == {"fetched": [], "charts": 15, "spilled": [], "scrolling": 0, "cover": "rgb(23, 57, 95)"}
    assert "CONSOLE" not in shown.stderr


def test_chromium_prints_it_on_a_few_letter_pages(files, tmp_path):
    chromium(tmp_path, f"--print-to-pdf={tmp_path / 'informe.pdf'}", "--no-pdf-header-footer", files.html.as_uri())
    pages = re.findall(rb"/MediaBox \[([^\]]+)\]", (tmp_path / "informe.pdf").read_bytes())
    assert 6 <= len(pages) <= 15 and set(pages) == {b"0 0 612 792"}
