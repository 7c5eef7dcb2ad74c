"""Each way of writing a number, a date or a word."""

from datetime import date, datetime

import pytest

from intake.feeds import HOLDINGS, MEMBERS, POLICIES, feed, load, split, workbook

BIRTH = date(1955, 1, 15)


def holdings(root, amounts, rate="0", settings="", separator=";"):
    rows = [HOLDINGS.strip().split(","), *([f"B{n}", f'"{a}"', rate, "90", "mercado"] for n, a in enumerate(amounts))]
    return load(root, settings, inversiones="\n".join(separator.join(row) for row in rows))


def members(root, settings="", **columns):
    usual = {"parentesco": "titular", "sexo": "H", "fecha_nacimiento": "1955-01-15", "invalido": "no"}
    count = len(next(iter(columns.values())))
    cells = {name: [value] * count for name, value in usual.items()} | columns
    lines = ["|".join(["poliza", "integrante", *cells])]
    lines += ["|".join([f"P{n}", "1", *row]) for n, row in enumerate(zip(*cells.values(), strict=True))]
    return load(root, settings, integrantes="\n".join(lines))


@pytest.mark.parametrize(
    "forms",
    [
        ["1234.5", "1,234.50", "$ 1,234.50", "$1,234.50 MXN", "1 234.50", "1.2345E+03", "+1234.50", " 1234.50 "],
        ["1234,5", "1.234,50", "$ 1.234,50", "1\xa0234,50", "1,2345E+03"],
    ],
)
def test_amounts(tmp_path, forms):
    assert holdings(tmp_path, forms).column("inversiones", "monto") == [1234.5] * len(forms)


def test_signs_millions_and_the_accounting_zero(tmp_path):
    forms = ["(1,234.50)", "$ (1,234.50)", "-$1,234.50", "1,234.50-", "−1234.5", "1'234,567.89", "$ -"]
    assert holdings(tmp_path, forms).column("inversiones", "monto") == [*[-1234.5] * 5, 1234567.89, 0]


@pytest.mark.parametrize("rate", ["5.625%", "5,625 %", "0.05625", "0,05625", "5.625E-02"])
def test_a_percentage_is_the_very_same_float_as_its_decimal(tmp_path, rate):
    assert holdings(tmp_path, ["10"], rate).column("inversiones", "tasa") == [0.05625]


def test_what_is_not_an_amount_is_refused(tmp_path):
    forms = ["1,23.45", "1.2.3", "12abc", "inf", "1e999", "(5", "-(5)", "USD 5", "5k", "0x10", "1_000", "5%", "#REF!"]
    loaded = holdings(tmp_path, forms)
    assert [row for row, *_ in loaded.rejects] == list(range(2, len(forms) + 2))
    assert set(loaded.column("inversiones", "monto")) == {None}


def test_a_doubtful_mark_is_settled_by_the_column_the_file_or_the_setting(tmp_path):
    def first(*arguments, **options):
        return holdings(tmp_path, *arguments, **options).column("inversiones", "monto")[0]

    assert first(["1.234", "7,5"]) == first(["1.234"], rate="0,05") == 1234
    assert first(["1.234", "7.5"]) == first(["1.234"], rate="0.05") == first(["1.234"], separator=",") == 1.234
    assert first(["1.234"], settings="lectura: {decimal: coma}") == 1234
    assert first(["1.234"], settings="lectura: {decimal: coma, tablas: {inversiones: {decimal: punto}}}") == 1.234


def test_a_mark_that_nothing_settles_is_refused_with_the_setting(tmp_path):
    loaded = holdings(tmp_path, ["1.234", "20"])
    assert loaded.column("inversiones", "monto") == [None, 20]
    assert "lectura: {decimal: punto}" in loaded.said


def test_a_cell_against_its_columns_mark_is_refused(tmp_path):
    assert holdings(tmp_path, ["1.50", "2.25", "1,5"]).column("inversiones", "monto") == [1.5, 2.25, None]


def test_a_workbooks_own_numbers_follow_no_convention(tmp_path):
    rows = [*split(HOLDINGS), ["A", 1.234, 0.05, 90, "mercado"], ["B", "1.234,50", "5%", "90", "mercado"]]
    assert load(tmp_path, inversiones=workbook(Hoja1=rows)).column("inversiones", "monto") == [1.234, 1234.5]


def test_whole_numbers(tmp_path):
    text = HOLDINGS + 'A,1.5,0,"2,999",mercado\nB,1,0,90.0,mercado\nC,1,0,90.5,mercado\nD,1,0,1e12,mercado\n'
    assert load(tmp_path, inversiones=text).column("inversiones", "plazo_dias") == [2999, 90, None, None]


def test_dates(tmp_path):
    forms = [
        *("1955-01-15", "1955/1/15", "15/01/1955", "15-1-1955", "15.01.1955", "19550115", "15011955", "20104"),
        *("15-ene-1955", "15/ENE./55", "15JAN1955", "15 de enero de 1955", "sábado, 15 de enero de 1955"),
        *("Jan 15, 1955", "20104.75", "1955-01-15 00:00:00", "1955-01-15T23:59:59.000Z", "15/01/1955 12:00:00 a. m."),
        *(
            "19550115.0",
            "15011955,00",
            "19550115093000",
            "19550115T093000",
            "１９５５-０１-１５",
            "15.01.1955 00.00.00",
        ),
        *("15JAN1955:00:00:00", "15JAN1955:09:30:00.000", "1955-01-15-00.00.00.000000", "15-JAN-55 12.00.00.000000 AM"),
    ]
    loaded = members(tmp_path, fecha_nacimiento=forms)
    assert dict(zip(forms, loaded.column("integrantes", "fecha_nacimiento"), strict=True)) == dict.fromkeys(
        forms, BIRTH
    )
    assert not loaded.warned


def test_impossible_dates_are_refused(tmp_path):
    forms = ["31/02/1955", "1955-02-29", "1955-13-01", "1955", "01/1955", "550115", "15-xyz-1955", "15/01/955", "0"]
    loaded = members(tmp_path, fecha_nacimiento=forms)
    assert [row for row, *_ in loaded.rejects] == list(range(2, len(forms) + 2))


def test_day_first_is_the_default_and_a_setting_turns_it(tmp_path):
    loaded = members(tmp_path, fecha_nacimiento=["01/02/1955"])
    assert loaded.column("integrantes", "fecha_nacimiento") == [date(1955, 2, 1)]
    assert loaded.intake.records["integrantes"][0]["columns"]["fecha_nacimiento"]["date_order"] == "dia_mes"
    turned = members(tmp_path, "lectura: {fechas: mes_dia}", fecha_nacimiento=["01/02/1955"])
    assert turned.column("integrantes", "fecha_nacimiento") == [date(1955, 1, 2)]


def test_a_column_that_can_only_be_month_first_leads_its_file(tmp_path):
    loaded = members(tmp_path, fecha_nacimiento=["01/15/1955", "01/02/1955"], fecha_alta=["03/04/2010", ""])
    assert loaded.column("integrantes", "fecha_nacimiento") == [BIRTH, date(1955, 1, 2)]
    assert loaded.column("integrantes", "fecha_alta") == [date(2010, 3, 4), None]
    assert "month first" in loaded.warned


def test_a_column_with_both_orders_is_refused(tmp_path):
    assert [row for row, *_ in members(tmp_path, fecha_nacimiento=["15/01/1955", "01/15/1955"]).rejects] == [3]


def test_a_month_first_file_casts_doubt_on_its_neighbours(tmp_path):
    loaded = load(
        tmp_path, polizas=POLICIES + "1,IV,01/02/2010,1,1\n", integrantes=MEMBERS + "1,1,titular,H,01/15/1955,no\n"
    )
    assert "polizas.csv: dates are read day first, though integrantes.csv" in loaded.warned


@pytest.mark.parametrize(("last_day", "refused"), [(12, 12), (13, 0)])
def test_dates_that_excel_turned_round_are_refused(tmp_path, last_day, refused):
    days = [*(date(1955, 3, day) for day in range(1, last_day + 1)), *(f"{day}/03/1955" for day in range(14, 29))]
    rows = [*split(MEMBERS), *([f"P{n}", "1", "titular", "H", day, "no"] for n, day in enumerate(days))]
    loaded = load(tmp_path, integrantes=workbook(Hoja1=rows))
    assert ["swapped day and month" in cause for *_, cause in loaded.rejects] == [True] * refused


def test_a_two_digit_birth_year_follows_the_role(tmp_path):
    loaded = members(
        tmp_path,
        parentesco=["titular", "hijo", "ascendiente", "titular", "conyuge", "conyuge", "hijo"],
        fecha_nacimiento=["15/01/55", "15/01/20", "15/01/20", "15/01/26", "15/01/02", "15/01/10", "15/06/25"],
    )
    years = [day and day.year for day in loaded.column("integrantes", "fecha_nacimiento")]
    assert years == [1955, 2020, 1920, 1926, 2002, None, None]
    assert "both centuries" in loaded.rejects[0][2]
    assert "siglo_nacimiento" in loaded.said


@pytest.mark.parametrize("century", [1900, 2000])
def test_the_setting_settles_the_century_only_where_both_fit(tmp_path, century):
    loaded = members(tmp_path, f"lectura: {{siglo_nacimiento: {century}}}", fecha_nacimiento=["15/01/10", "15/01/55"])
    assert loaded.column("integrantes", "fecha_nacimiento") == [date(century + 10, 1, 15), BIRTH]


def test_a_two_digit_maturity_lies_ahead_and_an_entry_behind(tmp_path):
    bonds = load(tmp_path, inversiones="instrumento,monto,tasa,valuacion,fecha_vencimiento\nA,1,0,mercado,15/01/55\n")
    assert bonds.column("inversiones", "fecha_vencimiento") == [date(2055, 1, 15)]
    assert members(tmp_path, fecha_alta=["15/01/55"]).column("integrantes", "fecha_alta") == [BIRTH]


def test_stand_ins_for_no_date_are_blank_and_named(tmp_path):
    loaded = members(tmp_path, fecha_baja=["30/12/1899", "9999-12-31", "0000-00-00", "NULL", "  /  /  "])
    assert set(loaded.column("integrantes", "fecha_baja")) == {None}
    assert not loaded.rejects
    assert "read as no date" in loaded.warned


@pytest.mark.parametrize(
    "months",
    [("2025-01", "2025-02"), ("ene-25", "Febrero de 2025"), ("202501", "02/2025"), ("01/01/2025", "02/01/2025")],
)
def test_months(tmp_path, months):
    text = "poliza,mes,prima_riesgo,pagos\n" + "".join(f"1,{month},0,0\n" for month in months)
    days = load(tmp_path, movimientos_poliza=text).column("movimientos_poliza", "mes")
    assert days == [date(2025, 1, 31), date(2025, 2, 28)]


def test_yes_and_no(tmp_path):
    forms = ["Sí", "S", "1", "TRUE", "VERDADERO", "si", "No", "N", "0", "false", "FALSO", "quizá", "2", "-1"]
    assert members(tmp_path, invalido=forms).column("integrantes", "invalido") == [True] * 6 + [False] * 5 + [None] * 3


def test_values_and_their_other_spellings(tmp_path):
    loaded = members(tmp_path, parentesco=["Cónyuge", "esposa", "VIUDA", "Co\u0301nyuge", "Hijo(a)", "primo"])
    assert loaded.column("integrantes", "parentesco") == [*["conyuge"] * 4, "hijo", None]
    assert "titular, conyuge, hijo, ascendiente" in loaded.said


@pytest.mark.parametrize(
    ("written", "settings", "read", "warns"),
    [
        (["H", "M"], "", ["H", "M"], False),
        (["F", "M"], "", ["M", "H"], False),
        (["M", "m"], "", ["M", "M"], True),
        (["M"], "lectura: {sexo: MF}", ["H"], False),
        (["Masculino", "Femenino", "mujer"], "", ["H", "M", "M"], False),
        (["H", "F", "M"], "", ["H", "M", None], False),
        (["M", "Femenino"], "", ["H", "M"], False),
        (["M", "fem.", "Masculino"], "", ["H", "M", "H"], False),
        (["M", "Femenino"], "lectura: {criterio: anterior}", ["M", "M"], True),
        (["M", "Femenino", "Hombre"], "", [None, "M", "H"], False),
        (["M", "Masculino"], "", [None, "H"], False),
    ],
)
def test_sex_is_decided_for_the_whole_column(tmp_path, written, settings, read, warns):
    loaded = members(tmp_path, settings, sexo=written)
    assert loaded.column("integrantes", "sexo") == read
    assert ("M is read as mujer" in loaded.warned) == warns


def test_identifiers_stay_text(tmp_path):
    names = ["0000001", "12-10-01", "1E5", "NA", '="007"', "'008", "1.23457E+15"]
    loaded = load(tmp_path, polizas=POLICIES + "".join(f"{name},IV,2010-01-01,1,1\n" for name in names))
    assert loaded.column("polizas", "poliza") == ["0000001", "12-10-01", "1E5", "NA", "007", "008", None]


@pytest.mark.parametrize(("names", "read"), [(["1.0", "20.0"], ["1", "20"]), (["1.0", "1.1"], ["1.0", "1.1"])])
def test_whole_identifiers_that_a_program_wrote_as_floats(tmp_path, names, read):
    loaded = load(tmp_path, polizas=POLICIES + "".join(f"{name},IV,2010-01-01,1,1\n" for name in names))
    assert loaded.column("polizas", "poliza") == read


def test_identifiers_that_a_workbook_spoilt_are_refused(tmp_path):
    names = [7, "007", 1234567890123456, date(2012, 10, 1)]
    rows = [*split(POLICIES), *([name, "IV", datetime(2010, 1, 1, 9, 30), 1, 1] for name in names)]
    loaded = load(tmp_path, polizas=workbook(Hoja1=rows))
    assert loaded.column("polizas", "poliza") == ["7", "007", None, None]
    assert set(loaded.column("polizas", "fecha_emision")) == {date(2010, 1, 1)}


def test_the_built_in_basis_is_known_in_any_spelling(tmp_path):
    text = POLICIES.strip() + ",base_biometrica\n1,IV,2010-01-01,1,1,EMSSA-97\n2,IV,2010-01-01,1,1,Propia\n"
    assert load(tmp_path, polizas=text).column("polizas", "base_biometrica") == ["emssa97", "Propia"]


def test_a_blank_takes_the_default_and_a_bad_cell_does_not(tmp_path):
    text = POLICIES.strip() + ",tasa_tecnica\n1,IV,2010-01-01,1,1,\n2,IV,2010-01-01,1,1,x\n3,IV,2010-01-01,1,1,N/A\n"
    loaded = load(tmp_path, polizas=text)
    assert loaded.column("polizas", "tasa_tecnica") == [0.035, None, 0.035]
    assert loaded.column("polizas", "base_biometrica") == ["emssa97"] * 3
    assert "'N/A' read as blank, which means 0.035" in loaded.warned


@pytest.mark.parametrize(
    ("result", "cause"),
    [
        ("#N/A", "the cell holds a spreadsheet error"),
        ("", "the cell holds a formula whose result was never calculated"),
    ],
)
def test_a_formula_without_a_result_does_not_pass_for_a_blank(tmp_path, result, cause):
    def write(sheet):
        sheet.write_row(1, 1, [*split(POLICIES)[0], "tasa_tecnica"])
        sheet.write_row(2, 1, ["1", "IV", "2010-01-01", 1, 1])
        sheet.write_formula(2, 6, "=NA()", None, result)

    assert load(tmp_path, polizas=workbook(Hoja1=write)).rejects == [(3, "tasa_tecnica", cause)]


def test_a_merged_cell_counts_on_each_of_its_rows(tmp_path):
    def write(sheet):
        for number, row in enumerate(split(MEMBERS + ",1,titular,H,1955-01-15,si\n,2,conyuge,M,1955-01-15,no")):
            sheet.write_row(number, 0, row)
        sheet.merge_range(1, 0, 2, 0, "007")

    assert load(tmp_path, integrantes=workbook(Hoja1=write)).column("integrantes", "poliza") == ["007", "007"]


def test_minus_one_is_yes_in_a_column_without_one(tmp_path):
    assert members(tmp_path, invalido=["-1", "0", "-1.0"]).column("integrantes", "invalido") == [True, False, True]


def test_full_width_digits(tmp_path):
    loaded = holdings(tmp_path, ["１，２３４．５０", "＄　２０"], rate="４．５％")
    assert [row[1:3] for row in loaded.rows("inversiones")] == [(1234.5, 0.045), (20, 0.045)]


def test_every_usual_way_to_say_no_date(tmp_path):
    forms = [
        *("31.12.9999", "31-DEC-9999", "12/31/9999", "9999-01-01", "99991231", "31129999", "99999999", "99/99/9999"),
        *("4712-12-31", "31-DEC-4712", "2999-12-31 23:59:59", "1753-01-01", "1011753", "0001-01-01", "01010001"),
        *("1/1/0001 12:00:00 AM", "00010101", "0001-01-01-00.00.00", "31DEC9999:00:00:00", "2958465", "00/01/1900"),
        *("12/30/1899", "1900-01-01", "1901-01-01", "0.0", "__/__/____", "S/D", "n.d.", "—", "(en blanco)", "Vigente"),
    ]
    loaded = members(tmp_path, fecha_baja=[*forms, "03/04/2010", "13/04/2010"])
    assert not loaded.rejects
    assert loaded.column("integrantes", "fecha_baja") == [*[None] * len(forms), date(2010, 4, 3), date(2010, 4, 13)]
    assert "31.12.9999" in loaded.intake.records["integrantes"][0]["columns"]["fecha_baja"]["read_as_no_date"]


def test_a_stand_in_written_month_first_casts_doubt_and_decides_nothing(tmp_path):
    ends = ["12/31/9999", "03/04/2010"]
    assert [row for row, *_ in members(tmp_path, fecha_baja=ends).rejects] == [3]
    led = members(tmp_path, fecha_baja=ends, fecha_nacimiento=["15/01/1955"] * 2)
    assert led.column("integrantes", "fecha_baja") == [None, date(2010, 4, 3)]


@pytest.mark.parametrize(
    ("forms", "settings", "days"),
    [
        (["5011955", "15011955"], "", [date(1955, 1, 5), BIRTH]),
        (["550115", "481231"], "", [BIRTH, date(1948, 12, 31)]),
        (["150155", "311248", "50155"], "", [BIRTH, date(1948, 12, 31), date(1955, 1, 5)]),
        (["300115"], "", [None]),
        (["300115"], "lectura: {fechas: anio_mes_dia}", [date(1930, 1, 15)]),
        (["200105", "200212"], "", [None, None]),
    ],
)
def test_dates_without_separators(tmp_path, forms, settings, days):
    assert members(tmp_path, settings, fecha_nacimiento=forms).column("integrantes", "fecha_nacimiento") == days


@pytest.mark.parametrize(
    ("written", "cause", "settings", "day"),
    [
        ("01/01/1900", "stand-in", "fechas_reales: [1900-01-01]", date(1900, 1, 1)),
        ("19010101", "stand-in", "criterio: anterior", date(1901, 1, 1)),
        ("1973", "bare year", "anio_solo: mitad", date(1973, 7, 1)),
        ("26/05/1905", "bare year", "anio_solo: mitad", date(1973, 7, 1)),
        ("1905-05-26", "bare year", "fechas_reales: [1905-05-26]", date(1905, 5, 26)),
    ],
)
def test_a_birth_that_may_be_a_stand_in_waits_for_its_setting(tmp_path, written, cause, settings, day):
    refused = members(tmp_path, fecha_nacimiento=[written, "20104"])
    assert [(row, cause in said) for row, _, said in refused.rejects] == [(2, True)]
    assert "fechas_reales" in refused.said
    settled = members(tmp_path, f"lectura: {{{settings}}}", fecha_nacimiento=[written, "20104"])
    assert settled.column("integrantes", "fecha_nacimiento") == [day, BIRTH]


def test_the_user_may_name_a_stand_in(tmp_path):
    loaded = members(tmp_path, "lectura: {fechas_de_relleno: [1970-01-01]}", fecha_baja=["01/01/70", "1970-01-02"])
    assert loaded.column("integrantes", "fecha_baja") == [None, date(1970, 1, 2)]


def test_lengths_of_service(tmp_path):
    forms = {"31,5": 31.5, "14 años": 14, "14 AÑOS Y 6 MESES": 14.5, "3a 3m": 3.25, "P1Y6M": 1.5, "18 meses": 1.5}
    forms |= {"P540W": 540 * 7 / 365.25, "１２": 12}
    text = "empleado;antiguedad\n" + "".join(f"E{n};{form}\n" for n, form in enumerate([*forms, "mucha"]))
    loaded = feed(tmp_path, {"empleados.csv": text}, tipo="patron")
    loaded.intake.load("empleados")
    *years, unread = loaded.column("empleados", "antiguedad")
    assert (list(map(float, years)), unread) == (pytest.approx(list(forms.values())), "mucha")
