"""Users' text stays text in the page, the workbook, queries, CSV and the terminal."""

import csv
import io
import zipfile
from xml.etree import ElementTree

import pytest

from helpers import INSURER_2008, Calce, copy_feed
from report_helpers import Page, sheet_xml, sheets

IDS = {
    "0000001": "=1+1",
    "0000002": "<script>alert(1)</script>",
    "0000003": "x'; DROP VIEW polizas; --",
    "0000004": "<r><t>rico</t></r>",
    "0000005": "[bold]{0}[/bold]",
    "0000006": "https://example.invalid/a",
}
ENTITY = '=2+2 </style><script>alert("x")</script> & {{ 7*7 }}'
SIGNER = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def calce(tmp_path_factory):
    folder = tmp_path_factory.mktemp("text")
    for periodo in ("2008Q1", "2008Q2"):
        feed = copy_feed(
            INSURER_2008 / periodo, folder / "feeds" / periodo, cierre=("Ejemplo Pensiones", f"'{ENTITY}'")
        )
        for path in feed.glob("*.csv"):
            rows = [[IDS.get(cell, cell) for cell in row] for row in csv.reader(path.read_text().splitlines())]
            if path.stem == "polizas":
                # The policy is named in a warning: its disability share is not used.
                rows[2][5] = "0.5"
                rows = [[*row, "<script>" if place == 0 else "x"] for place, row in enumerate(rows)]
            with path.open("w", newline="") as file:
                csv.writer(file).writerows(rows)
    calce = Calce(folder / "home")
    calce.ok("close", folder / "feeds")
    calce.ok("sign", "2008Q2", "--role", "preparer", "--name", SIGNER, "--note", "=3+3")
    return calce


def test_in_the_page(calce):
    page = Page((calce.home / "informes/aseguradora-2008Q2-v1.html").read_text(encoding="utf-8"))
    assert not {"script", "img"} & set(page.tags)
    assert page.tags.count("style") == 1
    assert ENTITY in page.texts and f"Elaboró: {SIGNER}" in page.texts
    assert any("no se usaron estas columnas" in text and "<script>" in text for text in page.texts)


def test_in_the_workbook(calce):
    path = calce.home / "informes/aseguradora-2008Q2-v1.xlsx"
    book = sheets(path)
    assert book["Portada"][0][0] == ENTITY
    for name in ("Reserva por póliza", "Cambio por póliza"):
        assert set(IDS.values()) <= {str(row[0]).rstrip() for row in book[name]}
    assert not any("<f>" in xml or "<f " in xml for xml in sheet_xml(path))
    with zipfile.ZipFile(path) as archive:
        parts = [archive.read(name) for name in archive.namelist()]
    assert not any(b'TargetMode="External"' in part for part in parts)
    assert all(ElementTree.fromstring(part) is not None for part in parts)


def test_in_queries_and_csv(calce):
    query = "SELECT poliza FROM reserva_poliza WHERE periodo = '2008Q2'"
    assert set(IDS.values()) <= {row["poliza"] for row in calce.sql(query)}
    cells = [row[0] for row in csv.reader(io.StringIO(calce.ok("sql", query, "--format", "csv").out))]
    assert "'=1+1" in cells and "=1+1" not in cells


@pytest.mark.parametrize("identifier", IDS.values())
def test_in_explain(calce, identifier):
    assert f"Policy {identifier} in" in calce.ok("explain", "--poliza", identifier).out


def test_in_diff_and_history(calce):
    text = calce.ok("diff", "--table", "reserva_poliza", "--rows", "100").out
    assert all(f"~ poliza {identifier}: " in text for identifier in IDS.values())
    assert ENTITY in calce.ok("history").out
