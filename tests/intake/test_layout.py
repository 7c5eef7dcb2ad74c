"""Headers, and the rows that are not records."""

import pytest

from intake.feeds import BODY, CLEAN, HOLDINGS, MEMBERS, ROWS, feed, load, read, record, split, workbook


@pytest.mark.parametrize("save", [str, lambda text: workbook(Hoja1=split(text))])
def test_every_row_is_accounted_for_and_numbered_as_the_editor_does(tmp_path, save):
    first, second = BODY.splitlines()
    text = (
        f"Cartera, marzo\n\n{HOLDINGS}{first}\n,,,,\n{HOLDINGS}{second}\n\nTotal,300.75,,,\nFuente: tesorería, 2025\n"
    )
    loaded = load(tmp_path, inversiones=save(text))
    assert read(loaded) == ROWS
    assert loaded.column("inversiones", "_fila") == [4, 7]
    facts = record(loaded)
    assert (facts["header_row"], facts["rows_in"], facts["rows_loaded"]) == (3, 7, 2)
    assert facts["rows_skipped"] == {"blank": 2, "repeated_header": 1, "totals": 1, "notes": 1}
    assert facts["sums"] == {"monto": 300.75}
    assert [(control["column"], control["agrees"]) for control in facts["control_totals"]] == [("monto", True)]
    assert "row 10 'Fuente: tesorería 2025'" in loaded.warned


@pytest.mark.parametrize(
    ("footer", "agrees"),
    [
        ('TOTAL GENERAL,"$300.75",0.045,,', True),
        ("Suma,301", True),
        (",300.75,,,", True),
        ("Total de registros: 2", True),
        ("Total,310.75,,,", False),
        ("Total,300.85,,,", False),
        (",310.75,,,", False),
        ("Total de registros: 3", False),
    ],
)
def test_a_totals_row_is_a_control(tmp_path, footer, agrees):
    loaded = load(tmp_path, inversiones=CLEAN + footer)
    assert [row for row, *_ in loaded.rejects] == ([] if agrees else [4])
    assert record(loaded)["rows_loaded"] == 2
    assert record(loaded)["control_totals"]


@pytest.mark.parametrize(("stated", "agrees"), [(2, True), (7, True), (9, False)])
def test_a_figure_under_identifiers_is_their_count_or_their_sum(tmp_path, stated, agrees):
    rows = "".join(f"1,{number},hijo,H,2015-01-15,no\n" for number in (3, 4))
    assert (not load(tmp_path, integrantes=f"{MEMBERS}{rows}Total,{stated},,,,\n").rejects) == agrees


@pytest.mark.parametrize(
    ("table", "text", "rows", "warns"),
    [
        ("empleados", "NumEmpleado,Sexo,Sueldo diario\nA,H,300\nB,M,400\nTOTAL,,700", 2, False),
        ("empleados", "Clave,Nombre,Sueldo diario\nA,Ana,300\nB,Luz,400\n2,Total,700", 2, True),
        ("movimientos", "aportaciones,activos\n100,900", 1, False),
        ("movimientos", "fecha,aportaciones\n2025-01-31,100\n2025-02-28,50\n,150", 2, True),
        ("movimientos", "aportaciones\n100\n50\n150", 3, True),
    ],
)
def test_totals_where_few_columns_are_required(tmp_path, table, text, rows, warns):
    loaded = feed(tmp_path, {f"{table}.csv": text}, tipo="patron")
    loaded.intake.load(table)
    assert (len(loaded.rows(table)), bool(loaded.warned), loaded.rejects) == (rows, warns, [])


@pytest.mark.parametrize("last", ["Total Play 28,5,0.05,90,mercado", "BONO M 31,5,,,", "B3,,,,", "Nota: A,5,0,9,"])
def test_a_last_record_is_not_taken_for_a_footer(tmp_path, last):
    assert record(load(tmp_path, inversiones=CLEAN + last))["rows_loaded"] == 3


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("B3,1,234.50,0.05,90,mercado", "the row has more cells than the header"),
        ("B3,100,0.0", "the row has fewer cells than the header"),
    ],
)
def test_a_row_whose_cells_slid_is_refused_once(tmp_path, row, cause):
    assert load(tmp_path, inversiones=CLEAN + row).rejects == [(4, None, cause)]


def test_records_above_the_header_are_not_taken_for_titles(tmp_path):
    text = "Corte:,31/03/2025,Página:,1,de 1\nA0,5,0.05,90,mercado\n" + CLEAN
    assert [row for row, *_ in load(tmp_path, inversiones=text).rejects] == [2]
    assert read(load(tmp_path, "lectura: {tablas: {inversiones: {fila_encabezado: 3}}}", inversiones=text)) == ROWS


def test_a_table_that_ends_at_excels_last_row_is_suspect(tmp_path):
    assert "where Excel cuts" in load(tmp_path, inversiones=HOLDINGS + "A,1,0,90,mercado\n" * 65_535).warned


def test_blank_cells_may_be_left_off_every_row(tmp_path):
    assert read(load(tmp_path, inversiones=HOLDINGS.strip() + ",afecto\n" + BODY)) == ROWS


def test_extra_columns_are_named_once_with_what_they_resemble(tmp_path):
    loaded = load(tmp_path, inversiones=HOLDINGS.strip() + ",custodio,afetco\n" + BODY.replace("\n", ",x,no\n"))
    assert loaded.warned == "inversiones.csv: these columns are ignored: custodio, afetco (meant as afecto?)."
    assert record(loaded)["ignored_columns"] == ["custodio", "afetco"]


def test_a_header_that_changes_the_unit_did_not_match_before(tmp_path):
    loaded = load(tmp_path, "lectura: {criterio: anterior}", inversiones=CLEAN.replace("monto", "Monto (miles)"))
    assert loaded.rejects == [(1, "monto", "the column is missing")]


def test_two_headers_for_one_column_are_refused(tmp_path):
    loaded = load(tmp_path, inversiones=HOLDINGS.strip() + ",MONTO\n" + BODY.replace("\n", ",1\n"))
    assert loaded.rejects == [(1, "monto", "several headers name this column")]


@pytest.mark.parametrize("pairs", ["{inversiones: {monto: Valor}}", "{inversiones: {Valor: monto}}", "{monto: valor}"])
def test_the_users_own_headers(tmp_path, pairs):
    text = "instrumento,Valor,tasa,plazo_dias,valuacion,monto\n" + BODY.replace("\n", ",1\n")
    loaded = load(tmp_path, f"columnas: {pairs}", inversiones=text)
    assert read(loaded) == ROWS
    assert record(loaded)["columns"]["monto"]["header"] == "Valor"


def test_a_mapped_header_that_is_absent_does_not_fall_back_on_the_default(tmp_path):
    loaded = load(tmp_path, "columnas: {inversiones: {afecto: Cubre}}", inversiones=CLEAN)
    assert [column for _, column, _ in loaded.rejects] == ["afecto"]


def employer(root, table, text, settings=""):
    loaded = feed(root, {f"{table}.csv": text}, settings, tipo="patron")
    loaded.intake.load(table)
    return loaded


@pytest.mark.parametrize(
    "header",
    [
        "Empleado,Fecha de,,Salario,\n,Nacimiento,Ingreso,Diario,Diario integrado",
        "Número de,Fecha de,Fecha de,Salario,Salario diario\nempleado,nacimiento,ingreso,diario,integrado",
        "Datos generales,,,Salario diario,Salario diario\nEmpleado,Nacimiento,Ingreso,(pesos),integrado",
        "Clave,Fecha,,Salario,\n,de,,diario,diario\n,nacimiento,ingreso,,integrado",
    ],
)
def test_a_header_on_several_rows(tmp_path, header):
    loaded = employer(tmp_path, "empleados", f"Nómina\n{header}\n1,1970-01-15,2000-02-20,300,320\n{header}\n")
    columns = "empleado, year(fecha_nacimiento), year(fecha_ingreso), salario_diario, salario_integrado_diario"
    assert loaded.con.execute(f"SELECT {columns} FROM empleados").fetchall() == [("1", 1970, 2000, 300, 320)]
    assert not loaded.rejects


REPORT = """Cartera al 31/03/2025,,,,Página 1
instrumento,monto,tasa,plazo_dias,valuacion
(texto),pesos,decimal,días,
-----,-----,-----,-----,-----
Gubernamentales
B1,100,0.05,90,mercado
B2,200,0.05,90,mercado
Subtotal,300
Emisor: Banco 2
B3,50,0.05,90,mercado
Banco Total,50
Total nacionales,350
\fCartera al 31/03/2025,,,,Página 2
INSTRUMENTO,MONTO,TASA,PLAZO DIAS,VALUACION
Total Play 28,7,0.05,90,mercado
B4,3,0.05,90,mercado
,10,,,
=====
Total general,360
"""


def test_a_printed_report_gives_its_records_and_accounts_for_the_rest(tmp_path):
    loaded = load(tmp_path, inversiones=REPORT)
    assert [row[0] for row in read(loaded)] == ["B1", "B2", "B3", "Total Play 28", "B4"]
    assert record(loaded)["skipped_at"] == {
        "units": [3],
        "rules": [4, 18],
        "headings": [5, 9],
        "totals": [8, 11, 12, 17, 19],
        "page_headers": [13],
        "repeated_header": [14],
    }
    assert [control["found"] for control in record(loaded)["control_totals"]] == [300, 50, 350, 10, 360]
    assert "row 5 'Gubernamentales'" in loaded.warned


def test_a_subtotal_finds_the_row_that_its_group_lacks(tmp_path):
    loaded = load(tmp_path, inversiones=REPORT.replace("B2,200", "B2,190").replace("B3,50", "B3,60"))
    assert [row for row, *_ in loaded.rejects] == [8, 11]


@pytest.mark.parametrize("row", ["B7,,,,", "B7,5,,,", "B7,,0.05,90,mercado", "Total Play 28,5,0.05,90,mercado"])
def test_a_record_among_others_is_not_taken_for_furniture(tmp_path, row):
    assert record(load(tmp_path, inversiones=CLEAN.replace("B2,", f"{row}\nB2,")))["rows_loaded"] == 3


PAID = "concepto,plan,fecha,pagos_empresa\nA,p,2025-01-31,100\nB,p,2025-02-28,50\n{}\nC,p,2025-03-31,7\n"


@pytest.mark.parametrize(
    ("row", "paid"),
    [
        *((row, 157) for row in ("Subtotal,p,2025-02-28,150", "Total,p,,150", "Total febrero,,2025-02-28,150")),
        *((row, 157) for row in (",,,150", "Febrero Total,,,150", "-,-,-,-", "----,----,----,----", "Marzo,,,")),
        ("Liquidación total,p,2025-03-01,150", 307),
        ("Total finiquito,p,2025-03-01,20", 177),
        ("Finiquito: Ana,,,20", 177),
    ],
)
def test_subtotals_and_records_in_a_table_without_a_key(tmp_path, row, paid):
    loaded = employer(tmp_path, "movimientos", PAID.format(row))
    assert (sum(loaded.column("movimientos", "pagos_empresa")), loaded.rejects) == (paid, [])
    assert len(loaded.rows("movimientos")) == 3 + (paid > 157)


def test_a_total_that_is_a_record_waits_for_its_setting(tmp_path):
    text = PAID.format("Total,p,,20")
    assert "filas_de_datos: [4]" in employer(tmp_path, "movimientos", text).said
    for setting in ("{tablas: {movimientos: {filas_de_datos: [4]}}}", "{criterio: anterior}"):
        loaded = employer(tmp_path, "movimientos", text, f"lectura: {setting}")
        assert sum(loaded.column("movimientos", "pagos_empresa")) == 177


@pytest.mark.parametrize(
    ("heading", "refused"), [("Personal jubilado", 1), ("BAJAS", 1), ("Planta Baja", 0), ("Activos", 0)]
)
def test_a_heading_that_gives_its_rows_a_value_is_not_passed_over(tmp_path, heading, refused):
    text = f"empleado,sexo,fecha_nacimiento\n1,H,1970-01-15\n{heading},,\n2,H,1950-01-15\n"
    assert ["estatus" in cause for *_, cause in employer(tmp_path, "empleados", text).rejects] == [True] * refused
