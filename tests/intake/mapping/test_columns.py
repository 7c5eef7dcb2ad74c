"""Joined cells, scales, codes and constants. Expected values are worked by hand."""

import io
from datetime import date

import pyarrow as pa
import pytest
import xlsxwriter

from calce.core.errors import InputRefused
from calce.intake.settings import FeedSettings
from intake.feeds import HOLDINGS, MEMBERS, POLICIES, feed, load, record, workbook


def holdings(root, rules, text):
    return load(root, f"columnas: {{inversiones: {{{rules}}}}}", inversiones=text)


@pytest.mark.parametrize(
    ("scale", "cells", "rates"),
    [
        ('"%"', ["3.02", "5.625%", "-0.07", "1e-3"], [0.0302, 0.05625, -0.0007, 0.00001]),
        ("‰", ["30.2", "4%"], [0.0302, 0.04]),
        ("por ciento", ["4.6"], [0.046]),
        ("1", ["0.046"], [0.046]),
    ],
)
def test_a_scale_gives_the_decimal_and_spares_a_cell_that_has_its_own(tmp_path, scale, cells, rates):
    text = HOLDINGS + "".join(f"B{n},1,{cell},90,mercado\n" for n, cell in enumerate(cells))
    loaded = holdings(tmp_path, f"tasa: {{escala: {scale}}}", text)
    assert loaded.column("inversiones", "tasa") == rates
    assert not loaded.said and not loaded.warned


def test_a_cell_that_a_workbook_shows_as_a_percent_is_not_scaled_again(tmp_path):
    with xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HOLDINGS.strip().split(","))
        for row, (rate, shown) in enumerate([(0.0302, 10), (0.04125, "0.000%"), (3.5, "0.0")], 1):
            sheet.write_row(row, 0, [f"B{row}", 1, 0, 90, "mercado"])
            sheet.write(row, 2, rate, book.add_format({"num_format": shown}))
    loaded = holdings(tmp_path, 'tasa: {escala: "%"}', file.getvalue())
    assert loaded.column("inversiones", "tasa") == [0.0302, 0.04125, 0.035]


def test_a_default_is_not_scaled(tmp_path):
    text = (
        POLICIES.replace("\n", ",PIP\n")
        + "".join(f"{c},RT,2020-01-01,1,1,{c}\n" for c in ("60", "NULL"))
        + "1,RT,2020-01-01,1,1,\n"
    )
    loaded = load(tmp_path, 'columnas: {polizas: {porcentaje_incapacidad: {de: PIP, escala: "%"}}}', polizas=text)
    assert loaded.column("polizas", "porcentaje_incapacidad") == [0.6, 1, 1]


@pytest.mark.parametrize(("total", "agrees"), [("3.75", True), ("3750", False)])
def test_totals_are_checked_as_written_and_sums_are_of_what_was_loaded(tmp_path, total, agrees):
    text = f"instrumento,VALOR,tasa,plazo_dias,valuacion\nA,1.5,0,9,mercado\nB,2.25,0,9,mercado\nTotal,{total},,,\n"
    loaded = holdings(tmp_path, "monto: {de: VALOR, escala: miles}", text)
    assert loaded.column("inversiones", "monto") == [1500, 2250]
    assert record(loaded)["sums"] == {"monto": 3750}
    assert ("row 4, VALOR (monto)" not in loaded.said) == agrees


def test_a_scaled_header_that_is_absent_is_not_replaced_by_the_usual_one(tmp_path):
    loaded = holdings(tmp_path, 'tasa: {de: TASA_PCT, escala: "%"}', HOLDINGS + "A,1,0.04,90,mercado\n")
    assert "tasa: the header that columnas names is not in the file (found 'TASA_PCT')" in loaded.said


def test_several_cells_make_one_key_and_one_cell_serves_several_columns(tmp_path):
    rules = (
        "instrumento: {de: [TV, EMISORA, SERIE]}, monto: VALOR, cupones_12m: VALOR, tasa: {fijo: 4.5%},"
        "valuacion: {de: TV, valores: {S: vencimiento, 95: a mercado}}, fecha_vencimiento: [DIA, MES, AÑO]"
    )
    rows = [
        ["TV", "EMISORA", "SERIE", "VALOR", "DIA", "MES", "AÑO"],
        ["S", "UDIBONO", 261203, 10, 3, 12, 2026],
        [95, "CORPA", "", 20, 15, 3, 2036],
    ]
    loaded = holdings(tmp_path, rules, workbook(Hoja1=rows))
    names = "instrumento, monto, cupones_12m, tasa, valuacion, fecha_vencimiento"
    assert loaded.con.execute(f"SELECT {names} FROM inversiones").fetchall() == [
        ("S_UDIBONO_261203", 10, 10, 0.045, "vencimiento", date(2026, 12, 3)),
        ("95_CORPA", 20, 20, 0.045, "mercado", date(2036, 3, 15)),
    ]
    assert not loaded.said and not loaded.warned


@pytest.mark.parametrize("key", ["1", '"1"', "01", "1.0"])
def test_a_code_is_the_same_however_it_is_written(tmp_path, key):
    text = HOLDINGS + "".join(f"B{code},1,0,90,{code}\n" for code in ("1", "01", "1.0", "001", "10", "1.5", "mercado"))
    loaded = holdings(tmp_path, f"valuacion: {{valores: {{{key}: mercado}}}}", text)
    assert loaded.column("inversiones", "valuacion") == ["mercado"] * 4 + [None] * 3
    assert loaded.rejects == [(row, "valuacion", "the code is not among those of valores") for row in (6, 7, 8)]
    problems = loaded.validate(listings_only=True).refusal.problems
    assert [problem.row for problem in problems if problem.column == "valuacion"] == [6, 7, 8]


def test_a_code_with_two_meanings_is_refused(tmp_path):
    loaded = holdings(tmp_path, "valuacion: {valores: {1: mercado, 01: vencimiento}}", HOLDINGS + "A,1,0,90,1\n")
    assert "two meanings" in loaded.said


def test_numbers_in_the_settings_follow_no_files_decimal_mark(tmp_path):
    text = "instrumento;monto;T;plazo_dias;valuacion\nA;1.234,5;a;90;mercado\n"
    settings = "lectura: {decimal: coma}\n"
    settings += "columnas: {inversiones: {tasa: {de: T, valores: {A: 0.035}}, cupones_12m: {fijo: 1.125}}}"
    loaded = load(tmp_path, settings, inversiones=text)
    assert loaded.con.execute("SELECT monto, tasa, cupones_12m FROM inversiones").fetchall() == [(1234.5, 0.035, 1.125)]


@pytest.mark.parametrize(("codes", "sex"), [("{1: M, 2: F}", "H"), ("{1: M, 2: H}", "M")])
def test_all_the_meanings_decide_what_m_is(tmp_path, codes, sex):
    settings = f"columnas: {{integrantes: {{sexo: {{valores: {codes}}}}}}}"
    loaded = load(tmp_path, settings, integrantes=MEMBERS + "1,1,titular,1,1950-01-15,no\n")
    assert loaded.column("integrantes", "sexo") == [sex]
    assert not loaded.warned


def test_a_constant_is_read_as_a_cell_is_and_refused_once(tmp_path):
    text = POLICIES + "1,IV,2020-01-01,1,1\n2,IV,2020-01-01,1,1\n"
    good = load(tmp_path, "columnas: {polizas: {fecha_cuantia: {fijo: 31-dic-2024}}}", polizas=text)
    assert good.column("polizas", "fecha_cuantia") == [date(2024, 12, 31)] * 2
    in_payment = load(tmp_path, "columnas: {polizas: {fecha_cuantia: {fijo: vigente}}}", polizas=text)
    assert in_payment.column("polizas", "fecha_cuantia") == [date(2024, 12, 31)] * 2
    bad = load(tmp_path, "columnas: {polizas: {fecha_emision: {fijo: ayer}}}", polizas=text)
    (problem,) = bad.validate(listings_only=True).refusal.problems
    assert "fecha_emision: the value that fijo gives cannot be read: the cell is not a date (found 'ayer')" in str(
        problem
    )


def test_udis_are_of_each_amounts_own_date(tmp_path):
    files = {
        "polizas.csv": POLICIES.replace("\n", ",fecha_cuantia\n")
        + "1,IV,2020-01-01,100,7,\n2,IV,2020-01-01,100,7,2030-01-01\n3,IV,2021-01-01,100,7,\n",
        "beneficios_adicionales.csv": "poliza,tipo,monto\n2,vida,10\n2,incremento,0.1\n",
        "inversiones.csv": HOLDINGS + "A,1000,0,90,mercado\n",
        "udi.csv": "fecha,udi\n2030-01-01,10\n",
    }
    rules = (
        "polizas: {cuantia_basica: {escala: udis}}, inversiones: {monto: {escala: UDI}},"
        "beneficios_adicionales: {monto: {escala: udis}}"
    )
    loaded = feed(tmp_path, files, f"columnas: {{{rules}}}")
    for name in files:
        loaded.intake.load(name.removesuffix(".csv"))
    loaded.intake.expose(apertura=date(2024, 12, 31), cierre=date(2025, 3, 31))
    synthetic = {"fecha": [date(2020, 1, 1), date(2025, 3, 31)], "udi": [6.5, 8.25]}
    loaded.intake.expose_table("_udi_publicada", pa.table(synthetic))
    loaded.intake.finish()
    assert loaded.column("polizas", "cuantia_basica")[:2] == [650, 1000]
    assert loaded.column("polizas", "pmg") == [7, 7, 7]
    assert loaded.column("beneficios_adicionales", "monto") == [100, 0.1]
    assert record(loaded)["sums"] == {"monto": 8250}
    assert loaded.rejects == [(4, "cuantia_basica", "the amount is in UDIS, and the UDI of its date is not known")]


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        ("tasa: {escala: miles}", "columnas.inversiones.tasa: this column cannot be in miles"),
        ('monto: {escala: "%"}', "cannot be in %"),
        ("valuacion: {escala: miles}", "takes no escala"),
        ("monto: {escala: cientos}", "row 4, columnas.inversiones.monto.escala: "),
        ("monto: {escala: }", "columnas.inversiones.monto.escala: "),
        ("monto: {fijo: }", "columnas.inversiones.monto.fijo: "),
        ("valuacion: {valores: {1: }}", "columnas.inversiones.valuacion.valores.1: "),
        ("monto: {de: A, fijo: 1}", "fijo reads no cell"),
        ("monto: {de: [A, B]}", "cannot be made by joining"),
        ('monto: {de: "M{n}"}', "only under grupos"),
        ("monto: {escalas: miles}", "Did you mean escala"),
        ("monot: {escala: miles}", "Did you mean monto"),
        ("grupos: {de: A}", "must be a list"),
    ],
)
def test_a_rule_that_cannot_hold_is_refused_where_it_is_written(tmp_path, rules, said):
    with pytest.raises(InputRefused) as refused:
        feed(tmp_path, {}, f"columnas: {{inversiones: {{{rules}}}}}").intake.header()
    (problem,) = refused.value.problems
    assert said in str(problem)


def test_settings_are_stored_as_written_and_read_back():
    columnas = {
        "poliza": "Contrato",
        "polizas": {"Renta": "cuantia_basica", "tasa_tecnica": {"de": "T", "escala": "%"}, "pmg": {"fijo": 0}},
        "integrantes": {"grupos": [{"sexo": {"de": ["A", "B"], "valores": {"1 1": "H"}}, "invalido": "I{n}"}]},
    }
    settings = FeedSettings(tipo="aseguradora", entidad="E", periodo="2025Q1", columnas=columnas)
    stored = settings.model_dump(mode="json")
    assert stored["columnas"] == columnas
    assert "incluir" not in stored
    assert FeedSettings.model_validate(stored).model_dump(mode="json") == stored
