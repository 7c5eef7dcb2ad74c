"""What a consultant hands over for the payroll export: the report, and a statement for each employee."""

import re
import shutil

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import calce
from calce.store.home import Home
from employer.by_the_report import obligations
from employer_helpers import english_in
from helpers import CASES, Calce
from report_helpers import Page

EXPORT = CASES / "employer-feeds" / "payroll-export"
INFORME = """
informe:
  despacho: Despacho <b>de Ejemplo
  logo: logo.png
  actuario: Firmante de Prueba
  dictamen: "Primer párrafo.\\n\\nSegundo párrafo."
"""


def feed(folder, informe=INFORME):
    shutil.copytree(EXPORT, folder)
    Image.new("RGB", (300, 84), "navy").save(folder / "logo.png")
    with (folder / "cierre.yaml").open("a", encoding="utf-8") as settings:
        settings.write(informe)
    return folder


@pytest.fixture(scope="module")
def closed(tmp_path_factory):
    root = tmp_path_factory.mktemp("handover")
    Calce(root / "home").ok("close", feed(root / "2025"))
    return calce.Home(root / "home"), Home(root / "home")


def page_of(path):
    return Page(path.read_text(encoding="utf-8"))


def test_the_report_is_the_firms_and_in_the_standards_words(closed):
    home, store = closed
    page = page_of(home.report().html)
    text = " ".join(page.texts)
    assert {"Despacho <b>de Ejemplo", "Segundo párrafo."} <= set(page.texts) and "Firmante de Prueba" in text
    assert any(name == "src" and value.startswith("data:image/png") for name, value in page.attributes)
    assert "OBD" in text and not re.search(r"\bOBP\b", text)
    assert not re.search(rf"\b{store.current()[0].manifest.user}\b", text) and english_in(store) == []
    assert "cierre.yaml" not in text[: text.rindex("Salvedades y controles")]


def test_the_report_states_every_rate_of_the_feed(closed):
    text = " ".join(page_of(closed[0].report().html).texts)
    rates = {float(figure) for figure in re.findall(r"([0-9.]+) ?%", text)}
    assert {9.25, 5, 13, 8, 4, 25, 15, 20} <= rates


def test_the_valuation_can_be_redone_from_the_report_and_the_census(closed):
    home, _ = closed
    published = home.table("valuacion_empleado").pivot(index="empleado", columns="plan", values="obp")
    staff = home.table("empleados").set_index("empleado").loc[published.index]
    redone = [obligations(person) for person in staff.itertuples()]
    assert published[["prima_antiguedad", "indemnizacion"]].to_numpy() == pytest.approx(np.array(redone), abs=0.03)


def test_each_statement_has_its_own_person_and_no_other(closed, tmp_path):
    home, _ = closed
    written = home.statements(out=tmp_path)
    staff = home.table("empleados").set_index("empleado").loc[home.table("valuacion_empleado")["empleado"].unique()]
    assert set(written.archivos) == set(staff.index) and len(list(tmp_path.iterdir())) == len(staff) > 20
    texts = {person: page_of(path).texts for person, path in written.archivos.items()}
    for person, born in staff["fecha_nacimiento"].items():
        assert set(re.findall(r"Empleado (\w+)", " ".join(texts[person]))) == {person}
        assert staff.index.drop(person).intersection(texts[person]).empty
        assert f"{born:%d/%m/%Y}" in texts[person]
    with pytest.raises(calce.InputRefused):
        home.statements(empleado="nadie")


def test_the_sections_are_the_firms_choice(cli, tmp_path):
    cli.ok("close", feed(tmp_path / "2025", "informe: {secciones: [resumen, siguiente]}"))
    texts = page_of(calce.Home(cli.home).report().html).texts
    assert "Costo del año siguiente" in texts and not {"Nota de revelación", "Personal"} & set(texts)


def test_a_logo_that_is_no_picture_is_refused(cli, tmp_path):
    folder = feed(tmp_path / "2025")
    pd.DataFrame({"a": [1]}).to_csv(folder / "logo.png")
    refused = cli("check", folder)
    assert refused.code == 2 and "logo.png" in refused.err
