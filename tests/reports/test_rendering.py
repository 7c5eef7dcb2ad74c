"""The page, the workbook, the charts and the formats, on documents made by hand."""

import zipfile
from datetime import date
from decimal import Decimal
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calce.reports import charts, page, workbook
from calce.reports.formats import growth, written
from calce.reports.model import (
    Bars,
    Column,
    Content,
    Document,
    Format,
    HeatMap,
    Lines,
    Section,
    Shown,
    Step,
    Table,
    Waterfall,
)
from calce.reports.svg import Axis
from report_helpers import Page, sheets

MARKUP = '"><script>=1+1'
amounts = st.integers(-(10**15), 10**15).map(lambda centavos: centavos / 100)


def document(*blocks):
    return Document(
        "Entidad", "2025", "Entidad 2025", [], [], [], Content("Informe", [], [Section("A", blocks)]), [], ""
    )


def shapes(chart, tag):
    found = ElementTree.fromstring(charts.draw(chart, charts.HALF).svg).iter(tag)
    return [{name: float(shape.get(name, 0)) for name in ("x", "y", "width", "height")} for shape in found]


@pytest.mark.parametrize(
    ("value", "style", "text"),
    [
        (Decimal("1234567.89"), Format.MONEY, "1,234,567.89"),
        (2.5, Format.PESOS, "3"),
        (-2.5, Format.PESOS, "-3"),
        (-0.004, Format.MONEY, "0.00"),
        (np.float64(0.035), Format.RATE, "3.50%"),
        (np.int64(12345), Format.INTEGER, "12,345"),
        (2025, Format.PLAIN, "2025"),
        (float("nan"), Format.MONEY, ""),
        (True, Format.TEXT, "sí"),
        (date(2025, 3, 1), Format.DATE, "01/03/2025"),
        (Shown(0.87, Format.SHARE), Format.MONEY, "87%"),
        (0.9965, Format.TIMES, "0.997"),
        (0.9949, Format.TIMES, "0.99"),
        (1.004, Format.TIMES, "1.004"),
        (Decimal("0.99996"), Format.RATE, "99.996%"),
        (0.996, Format.SHARE, "99.6%"),
        (0.3 / (0.1 + 0.2), Format.SHARE, "100%"),
        (Shown(0.05003, Format.RATE, against=0.05), Format.MONEY, "5.003%"),
        (Shown(0.05, Format.RATE, against=0.05), Format.MONEY, "5.00%"),
    ],
)
def test_formats(value, style, text):
    assert written(value, style) == text


def test_growth_is_left_out_where_it_would_mislead():
    assert [growth(110, 100), growth(-150, -100)] == pytest.approx([0.1, -0.5])
    assert [growth(5, 0), growth(-5, 5), growth(5, None), growth(1e6, 1)] == [None] * 4


@given(st.lists(amounts, min_size=1, max_size=6), st.sampled_from([Format.MONEY, Format.RATE, Format.INTEGER]))
def test_an_axis_spans_its_values_with_distinct_labels(values, style):
    axis = Axis.over(values, style)
    assert all(-1e-6 <= axis.place(value, 0, 1) <= 1 + 1e-6 for value in values)
    assert 2 <= len(set(axis.labels)) == len(axis.labels) <= 9


def test_bars_are_in_proportion_and_stack_on_each_side_of_zero():
    small, large, loss = shapes(Bars("", ["a"], {"x": [10], "y": [30], "z": [-20]}, stacked=True), "rect")
    assert [large["height"], loss["height"]] == pytest.approx([3 * small["height"], 2 * small["height"]], abs=0.3)
    assert large["y"] + large["height"] == pytest.approx(small["y"], abs=0.2)
    assert small["y"] + small["height"] == pytest.approx(loss["y"], abs=0.2)


def test_a_waterfall_joins_its_steps_and_says_when_its_axis_is_cut():
    steps = [Step("a", 1000, True), Step("b", 30), Step("c", -10), Step("d", 1020, True)]
    opening, rise, fall, closing = shapes(Waterfall("", steps), "rect")
    assert opening["x"] + opening["width"] == pytest.approx(rise["x"], abs=0.2)
    assert rise["width"] == pytest.approx(3 * fall["width"], abs=0.3)
    assert closing["x"] + closing["width"] == pytest.approx(fall["x"], abs=0.2)
    assert "recortado" in charts.draw(Waterfall("", steps), charts.HALF).unit
    assert "recortado" not in charts.draw(Waterfall("", [Step("a", 5), Step("b", 5, True)]), charts.HALF).unit


def test_a_missing_value_breaks_a_line():
    assert len(shapes(Lines("", [1, 2, 3, 4, 5], {"x": [1, 2, None, 4, 5]}), "polyline")) == 2


def test_every_chart_keeps_its_labels_as_text(tmp_path):
    made = document(
        Lines(MARKUP, [MARKUP], {MARKUP: [1], "b": [None]}, MARKUP),
        Bars(MARKUP, [MARKUP] * 9, {MARKUP: [1] * 9}),
        Waterfall(MARKUP, [Step(MARKUP, 1)]),
        HeatMap(MARKUP, [MARKUP], [MARKUP, "b"], [[1.2, None]], centre=1, format=Format.SHARE),
    )
    shown = Page(page.render(made))
    assert (shown.tags.count("svg"), shown.tags.count("script")) == (4, 0)
    assert "120%" in shown.texts
    workbook.write(made, [], tmp_path / "libro.xlsx")
    assert sheets(tmp_path / "libro.xlsx")["Datos de las gráficas"][2][:2] == [MARKUP, 1]


def test_sheets_get_legal_and_distinct_names(tmp_path):
    titles = ["'Plan [A]/B: ¿qué?'", "x" * 40, "X" * 41, "portada", "***"]
    made = document(*(Table(title, [Column("a", Format.MONEY)], [[float("inf")], [1]]) for title in titles))
    workbook.write(made, [], tmp_path / "libro.xlsx")
    names = ["Portada", "Plan A B ¿qué", "x" * 31, f"{'X' * 27} 2", "portada 2", "Hoja"]
    assert list(sheets(tmp_path / "libro.xlsx")) == names


@given(st.floats(-0.02, 0.02).filter(lambda gap: abs(gap) > 1e-12), st.sampled_from([Format.TIMES, Format.SHARE]))
def test_a_ratio_is_written_on_its_own_side_of_one(gap, style):
    shown = Decimal(written(1 + gap, style).removesuffix("%")) / (100 if style is Format.SHARE else 1)
    assert (shown - 1) * Decimal(gap) > 0


def test_the_page_and_the_workbook_show_a_share_just_short_of_the_whole(tmp_path):
    whole = document(Table("Cobertura", [Column("Plan"), Column("Cubierto", Format.SHARE)], [("A", 0.9965)]))
    workbook.write(whole, [], tmp_path / "libro.xlsx")
    assert "99.7%" in Page(page.render(whole)).texts
    assert 'formatCode="0.0%"' in zipfile.ZipFile(tmp_path / "libro.xlsx").read("xl/styles.xml").decode()
