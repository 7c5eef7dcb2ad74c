"""Ordinary files that were once misread or refused. Each gives the tables of its clean twin, or the true cause."""

import pytest

from calce.employer.feed.loading import load_employer
from calce.insurer.feed.loading import load_insurer
from calce.rules.edition import TODAY
from helpers import CASES, Calce
from intake.feeds import feed

SAVED = CASES / "saved-files"


def loaded(root, folder, settings="", **replaced):
    files = {path.name: path.read_bytes() for path in folder.iterdir()}
    files["cierre.yaml"] += f"\n{settings}".encode()
    files |= {f"{name}.csv": text for name, text in replaced.items()}
    own = feed(root, files, tipo="patron" if b"tipo: patron" in files["cierre.yaml"] else "aseguradora")
    if own.intake.tipo == "patron":
        load_employer(own.intake, None, TODAY)
    else:
        load_insurer(own.intake, None, TODAY)
    return own


def tables(own):
    return {name: own.rows(name) for name in own.intake.records}


def codes(problems):
    return [(problem.row, problem.codigo) for problem in problems]


@pytest.mark.parametrize(
    "case",
    [
        *("antiguedad-forms", "m-beside-femenino", "no-date-forms", "rule-and-group-rows", "subtotal-rows"),
        *("title-says-thousands", "two-row-header"),
    ],
)
def test_a_saved_file_gives_the_tables_of_the_clean_one(tmp_path, case):
    saved, clean = (loaded(tmp_path, SAVED / case / side) for side in ("feed", "clean"))
    assert not saved.rejects
    assert tables(saved) == tables(clean)


def test_stand_in_births_are_refused_as_such(tmp_path):
    rejects = loaded(tmp_path, SAVED / "stand-in-birth-date" / "feed").rejects
    assert [(row, "stand-in" in cause, "bare year" in cause) for row, _, cause in rejects] == [
        (4, True, False),
        (7, False, True),
    ]


def test_typed_cells_under_a_percent_header_wait_for_their_scale(tmp_path):
    case = SAVED / "percent-header-in-workbook"
    assert 'columnas: {decrementos: {invalidez: {escala: "%"}}}' in loaded(tmp_path, case / "feed").said
    settled = loaded(tmp_path, case / "feed", 'columnas: {decrementos: {invalidez: {escala: "%"}}}')
    assert tables(settled) == tables(loaded(tmp_path, case / "clean"))


STAFF = "empleado,sexo,fecha_nacimiento,antiguedad,salario_diario,curp,rfc,fecha_baja\n"


def test_an_employers_stand_ins_are_refused_by_their_cause(tmp_path):
    rows = [
        "1,H,1900-01-01,5,500,,,",
        "2,H,,5,500,XEXX010101HNEXXXA4,,",
        "3,H,,5,500,,XAXX010101000,",
        "4,H,2001-01-01,5,500,,XEXX010101000,",
        "5,H,1960-05-05,5,500,,,1970-01-01",
        "6,H,1960-05-05,mucha,500,,,",
    ]
    outcome = loaded(tmp_path, SAVED / "antiguedad-forms" / "clean", empleados=STAFF + "\n".join(rows)).validate()
    causes = ["nacimiento_de_relleno", "clave_generica", "clave_generica", "nacimiento_de_relleno"]
    causes += ["baja_antes_de_ingresar", "antiguedad_ilegible"]
    assert codes(outcome.refusal.problems) == [(row, f"forma.{cause}") for row, cause in enumerate(causes, 2)]


def test_a_real_key_takes_the_place_of_a_stand_in(tmp_path):
    rows = "1,H,1900-01-01,5,500,GOHL760526HDFRRN07,,\n2,H,,5,500,XEXX010101HNEXXXA4,GOHL690507AB1,\n"
    folder = SAVED / "antiguedad-forms" / "clean"
    own = loaded(tmp_path, folder, empleados=STAFF + rows)
    assert own.column("empleados", "year(fecha_nacimiento)") == [1976, 1969]
    assert (2, "forma.nacimiento_sustituido") in codes(own.validate().warnings)
    before = loaded(tmp_path, folder, "lectura: {criterio: anterior}", empleados=STAFF + rows)
    assert before.column("empleados", "year(fecha_nacimiento)") == [1900, 2001]


@pytest.mark.parametrize(
    ("setting", "refused"),
    [("", [(4, "forma.baja_antes_de_ingresar")]), ("bajas_previas: si", []), ("criterio: anterior", [])],
)
def test_a_member_who_left_before_the_policy_waits_for_a_setting(tmp_path, setting, refused):
    folder = SAVED / "stand-in-birth-date" / "clean"
    members = (folder / "integrantes.csv").read_text().replace("1964-07-17,no,0,", "1964-07-17,no,0,1970-01-01")
    refusal = loaded(tmp_path, folder, f"lectura: {{{setting}}}", integrantes=members).validate().refusal
    assert codes(refusal.problems if refusal else []) == refused


def test_a_child_below_the_table_is_valued_with_no_deaths_until_it_begins(tmp_path):
    case = SAVED / "child-below-default-table"
    (saved,), (clean,) = (Calce(tmp_path / side).ok("close", case / side, "--json").lines for side in ("feed", "clean"))
    assert saved["resultados"] == clean["resultados"]
    assert "forma.beneficiario_bajo_la_tabla" in [warning["codigo"] for warning in saved["avisos"]]


def test_a_payroll_listing_closes_as_it_was_printed(tmp_path):
    cli = Calce(tmp_path / "home")
    cli.ok("close", CASES / "employer-feeds" / "payroll-export")
    (staff,) = cli.sql("SELECT count(*) AS people, round(sum(salario_diario), 2) AS pay FROM empleados")
    # The listing's own grand total.
    assert (int(staff["people"]), float(staff["pay"])) == (33, 38672.28)
