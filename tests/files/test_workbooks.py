"""Every format of workbook gives what its sheet shows, and never a stand-in for a result."""

import io
import re
from datetime import date

import pytest
from python_calamine import CalamineWorkbook

from calce.files.formats import Sought, read_grid
from files.books import HEADER, SAVED, every_format, ods, package, shown, shown_xlsb, unpacked, xlsb, xml
from intake.feeds import CLEAN, HOLDINGS, ROWS, feed, load, read, record, split, workbook

FORMATS = every_format()
BEFORE = "lectura: {criterio: anterior}"
NEVER = "the cell holds a formula whose result was never calculated"
SHOWN = [
    ("00000123", 1234567.5, 0.05625, 90, "mercado"),
    ("B-004-567", 360, 0.004, 180, "mercado"),
    ("Año 1", 10, 0.035, 270, "vencimiento"),
]


def holdings(root, name, content, settings=""):
    loaded = feed(root, {name: content}, settings)
    loaded.intake.load("inversiones")
    return loaded


@pytest.mark.parametrize("name", FORMATS)
def test_what_the_sheet_shows_is_read(tmp_path, name):
    loaded = holdings(tmp_path, "inversiones.xls", FORMATS[name])
    assert read(loaded) == SHOWN
    assert loaded.column("inversiones", "fecha_vencimiento") == [date(2030, 1, 15), date(2031, 2, 20), None]
    assert loaded.column("inversiones", "cupones_12m")[0] == 0
    assert record(loaded)["format"] == name.partition(".")[2]
    assert "1 hidden or filtered-out row is read" in loaded.warned
    assert name == "shown.html" or "thousands or millions (column B)" in loaded.warned


@pytest.mark.parametrize("name", FORMATS)
def test_an_error_is_neither_a_blank_nor_a_zero(tmp_path, name):
    loaded = load(tmp_path, "columnas: {tasa_reinversion: otra}", inversiones=FORMATS[name])
    assert [fault[1:] for fault in loaded.rejects] == [("tasa_reinversion", "the cell holds a spreadsheet error")]


@pytest.mark.parametrize("name", [name for name in FORMATS if name != "shown.html"])
def test_a_cell_that_shows_its_percent_is_not_scaled_again(tmp_path, name):
    settings = "columnas: {inversiones: {tasa: {de: tasa, escala: '%'}}}"
    assert read(load(tmp_path, settings, inversiones=FORMATS[name])) == SHOWN


def test_an_error_is_no_part_of_a_joined_identifier(tmp_path):
    loaded = load(
        tmp_path, "columnas: {inversiones: {instrumento: {de: [instrumento, otra]}}}", inversiones=shown_xlsb()
    )
    assert [(row, cause) for row, _, cause in loaded.rejects] == [(2, "the cell holds a spreadsheet error")]


def test_another_reader_agrees_on_the_binary_workbook_of_these_tests():
    rows = CalamineWorkbook.from_filelike(io.BytesIO(shown_xlsb())).get_sheet_by_index(0).to_python()
    assert rows[0] == HEADER
    assert rows[1][:7] == [123, 1234567.5, 5.625, 90, "mercado", date(2030, 1, 15), 0]


def test_the_old_criterion_reads_what_is_stored(tmp_path):
    loaded = load(tmp_path, BEFORE, inversiones=shown())
    assert loaded.column("inversiones", "instrumento") == ["123", "4567", "Año 1"]
    assert loaded.column("inversiones", "tasa") == [5.625, 0.4, 0.035]
    assert loaded.column("inversiones", "fecha_vencimiento")[1] == date(2027, 2, 19)


def test_cells_without_an_address_keep_their_formats(tmp_path):
    parts = unpacked(workbook(Hoja1=formulas(B2="")))
    parts["xl/worksheets/sheet1.xml"] = re.sub(rb' r="\w+"', b"", parts["xl/worksheets/sheet1.xml"])
    assert load(tmp_path, inversiones=package(parts)).rejects == [(2, "monto", NEVER)]


def formulas(**results):
    def write(sheet):
        for number, row in enumerate(split(CLEAN)):
            sheet.write_row(number, 0, row)
        for cell, result in results.items():
            sheet.write_formula(cell, "=D2*2", None, result)

    return write


def edited(content, part, old, new, **added):
    parts = unpacked(content)
    assert old in parts[part]
    return package(
        parts | {part: parts[part].replace(old, new)} | {f"xl/{name}.xml": text for name, text in added.items()}
    )


ZEROS = workbook(Hoja1=formulas(B2=0, B3=0))
UNFLAGGED = edited(ZEROS, "xl/workbook.xml", b' fullCalcOnLoad="1"', b"")
BY_EXCEL = edited(ZEROS, "xl/workbook.xml", b' fullCalcOnLoad="1"', b"", calcChain="<calcChain/>")
SHEET = "xl/worksheets/sheet1.xml"


def with_formula(row, cell, formula):
    return "".join(
        row.format("".join(formula if "." in text and at == 1 else cell.format(text) for at, text in enumerate(texts)))
        for texts in split(CLEAN)
    )


ODS_PARTS = ("<table:table-row>{}</table:table-row>", "<table:table-cell><text:p>{}</text:p></table:table-cell>")
XML_PARTS = ("<Row>{}</Row>", '<Cell><Data ss:Type="String">{}</Data></Cell>')
UNCALCULATED = {
    "XlsxWriter": ZEROS,
    "no chain": UNFLAGGED,
    "one column": workbook(Hoja1=formulas(B2=0, B3=0, H2=7)),
    "no value": edited(BY_EXCEL, SHEET, b"</f><v>0</v>", b"</f><v/>"),
    "prefixed": edited(BY_EXCEL, SHEET, b"<f>D2*2</f><v>0</v>", b'<x:f xmlns:x="x">D2*2</x:f>'),
    "sheet asks": edited(BY_EXCEL, SHEET, b"</sheetData>", b'</sheetData><sheetCalcPr fullCalcOnLoad="1"/>'),
    "xls": (SAVED / "uncalculated.xls").read_bytes(),
    "xlsb": xlsb({n: [a, [0] if n else b, *rest] for n, (a, b, *rest) in enumerate(split(CLEAN))}, calculated=False),
    "ods": ods(with_formula(*ODS_PARTS, '<table:table-cell table:formula="of:=1"/>')),
    "ods zero": ods(
        with_formula(*ODS_PARTS, '<table:table-cell table:formula="of:=1" office:value-type="float" office:value="0"/>')
    ),
    "xml": xml(with_formula(*XML_PARTS, '<Cell ss:Formula="=1"/>')),
    "xml zero": xml(with_formula(*XML_PARTS, '<Cell ss:Formula="=1"><Data ss:Type="Number">0</Data></Cell>')),
}


@pytest.mark.parametrize("name", UNCALCULATED)
def test_a_formula_that_was_never_calculated_is_refused(tmp_path, name):
    loaded = load(tmp_path, inversiones=UNCALCULATED[name])
    assert loaded.rejects == [(2, "monto", NEVER), (3, "monto", NEVER)]
    assert "Open the workbook in Excel" in loaded.said


@pytest.mark.parametrize(
    ("content", "settings"),
    [
        (BY_EXCEL, ""),
        (edited(UNFLAGGED, "docProps/app.xml", b"Microsoft Excel", b"LibreOffice/7.4"), ""),
        (ZEROS, BEFORE),
    ],
    ids=["Excel", "LibreOffice", "anterior"],
)
def test_a_zero_that_was_calculated_is_read(tmp_path, content, settings):
    loaded = load(tmp_path, settings, inversiones=content)
    assert [row[1] for row in read(loaded)] == [0, 0]
    assert not loaded.warned


def test_a_zero_among_results_that_a_program_gave_is_read_with_a_warning(tmp_path):
    loaded = load(tmp_path, inversiones=workbook(Hoja1=formulas(B2=180, B3=0)))
    assert [row[1] for row in read(loaded)] == [180, 0]
    assert "column B hold zero or nothing (row 3)" in loaded.warned


@pytest.mark.parametrize("result", [0, ""])
def test_uncalculated_formulas_beside_the_table_do_no_harm(tmp_path, result):
    beside = {f"G{row}": result for row in range(2, 300)}
    assert read(load(tmp_path, inversiones=workbook(Hoja1=formulas(**beside)))) == ROWS


@pytest.mark.parametrize("result", [0, ""])
def test_a_last_row_of_uncalculated_formulas_is_not_lost(tmp_path, result):
    last = {f"{column}4": result for column in "ABCDE"}
    assert (4, "monto", NEVER) in load(tmp_path, inversiones=workbook(Hoja1=formulas(**last))).rejects


def hidden(sheet):
    for number, row in enumerate(split(HOLDINGS + "Viejo,1,0,9,mercado")):
        sheet.write_row(number, 0, row)
    sheet.hide()


WIDER = [[*row, "I" if number else "grupo_credito"] for number, row in enumerate(split(CLEAN))]


@pytest.mark.parametrize(
    ("name", "sheets", "said"),
    [
        ("inversiones.xlsx", {"Nueva": split(CLEAN), "Vieja": hidden}, "and Vieja is hidden"),
        ("inversiones.xlsx", {"Notas": [], "Vieja": hidden, "Nueva": WIDER}, "and Vieja is hidden"),
        ("inversiones.xlsx", {"Vieja": split(CLEAN), "Nueva": WIDER}, "(found 'Vieja, Nueva')"),
        ("libro.xlsx", {"Nueva": split(CLEAN), "inversiones": hidden}, "and inversiones is hidden"),
        (
            "libro.xlsx",
            {"inversiones": WIDER, "inversiones (2)": WIDER, "Nueva": WIDER},
            "inversiones, inversiones (2)'",
        ),
    ],
)
def test_two_sheets_that_could_be_the_table_are_refused_until_one_is_named(tmp_path, name, sheets, said):
    content = workbook(**sheets)
    refused = holdings(tmp_path, name, content).said
    assert "several sheets could be this table" in refused and said in refused
    named = f"lectura: {{tablas: {{inversiones: {{archivo: {name}, hoja: Nueva}}}}}}"
    assert read(holdings(tmp_path, name, content, named)) == ROWS


def test_the_old_criterion_takes_the_sheet_that_it_took(tmp_path):
    assert read(load(tmp_path, BEFORE, inversiones=workbook(Notas=[], Vieja=hidden, Nueva=WIDER))) == ROWS
    content = workbook(Nueva=split(CLEAN), inversiones=hidden)
    assert read(holdings(tmp_path, "libro.xlsx", content, BEFORE))[0][0] == "Viejo"


def test_an_original_beside_its_converted_copy_is_left_unused(tmp_path):
    loaded = feed(tmp_path, {"inversiones.csv": CLEAN, "inversiones.xls": FORMATS["shown.xls"]})
    loaded.intake.load("inversiones")
    assert read(loaded) == ROWS
    assert "inversiones.xls" in loaded.warned


def test_a_summary_is_no_rival_and_a_hidden_table_is_named(tmp_path):
    loaded = load(tmp_path, inversiones=workbook(Resumen=[["monto", "tasa"]], Datos=hidden))
    assert read(loaded)[0][0] == "Viejo"
    assert "sheet Datos is read although it is hidden" in loaded.warned


@pytest.mark.parametrize("name", ["shown.xls", "shown.ods", "shown.xml"])
def test_a_hidden_sheet_is_known_in_every_format(tmp_path, name):
    grid = read_grid(SAVED / name, name, Sought(["notas"], len))
    assert [doubt.code for doubt in grid.doubts] == ["archivo.hoja_oculta_leida"]


@pytest.mark.parametrize("name", ["shown.html", "shown.xml", "shown.xls"])
def test_a_file_cut_short_loses_no_rows_in_silence(tmp_path, name):
    content = FORMATS[name]
    assert "damaged" in load(tmp_path, inversiones=content[: len(content) * 2 // 3]).said
