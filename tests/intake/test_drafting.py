"""`init --from`: a draft that is refused until it is filled in, and then loads as the clean files do."""

import csv
import re

import pandas as pd
import pytest

import calce
from calce.core.errors import InputRefused
from calce.intake.feed import Intake
from calce.store.database import connect
from calce.store.files import files_under
from helpers import CASES
from intake.feeds import CLEAN, MEMBERS, SETTINGS, workbook

EXPORT = CASES / "insurer-export"


def drafted(tmp_path, source):
    (feed,) = calce.init(tmp_path / "feed", from_=source)
    return feed, (feed / "cierre.yaml").read_text(encoding="utf-8")


def draft_of(tmp_path, files):
    (source := tmp_path / "own").mkdir()
    for name, content in files.items():
        (source / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return drafted(tmp_path, source)


def fill(feed, *answers):
    """Each answer replaces the next line that starts as it does, uncommenting it if need be. No line is added."""
    lines, at = (feed / "cierre.yaml").read_text(encoding="utf-8").splitlines(), 0
    for answer in answers:
        blank = re.compile(rf"( *(?:- )?)(?:# )?{re.escape(answer.partition(':')[0])}:(  #.*)?")
        at, found = next((n, found) for n in range(at, len(lines)) if (found := blank.fullmatch(lines[n])))
        lines[at] = found[1] + answer
    (feed / "cierre.yaml").write_text("\n".join(lines), encoding="utf-8")


def loaded(folder, archive, *tables):
    con = connect(threads=1)
    intake = Intake(con, "aseguradora", folder, archive)
    for table in tables:
        intake.load(table)
    assert con.table("_rechazos").fetchall() == []
    return [con.sql(f"SELECT * EXCLUDE (_archivo, _fila) FROM {table} ORDER BY ALL").fetchall() for table in tables]


def test_an_insurers_export_loads_as_the_clean_tables(tmp_path):
    feed, text = drafted(tmp_path, EXPORT / "export")
    assert "tipo: aseguradora" in text and "TIPO_PENSION (AS, CE, IN, IP, OR, VI, VO)" in text
    assert re.findall(r"(?m)^  (\w+):$", text) == ["tablas", "inversiones", "polizas", "integrantes"]
    with pytest.raises(InputRefused) as refused:
        calce.Home(tmp_path / "home").check(feed)
    blanks = {problem.column for problem in refused.value.problems}
    assert {"columnas.polizas.seguro.valores.CV", "columnas.polizas.porcentaje_incapacidad.escala"} < blanks

    sexes = ('"1": H', '"2": M')
    fill(
        feed,
        *("entidad: Ejemplo", "periodo: 2026Q2", "reglas: cusf", "capital_garantia: 1"),
        *("valuacion: CLASIFICACION", 'escala: "%"', "monto: VALOR_LIBROS"),
        "grupo_credito: {de: CALIFICACION, valores: {GUB: I, mxAAA: II}}",
        *("CV: RCV", 'escala: "%"', "A: anterior", "N: nuevo", '"1": IMSS', '"2": ISSSTE'),
        "fecha_cuantia: {fijo: 2025-12-31}",
        'tasa_tecnica: {de: TASA_OFERTA, escala: "%"}',
        "base_biometrica: {de: ESQUEMA, valores: {A: emssa97, N: reserva}}",
        'base_capital: {de: ESQUEMA, valores: {A: "", N: capital}}',
        *("parentesco: {fijo: titular}", *sexes),
        "invalido: {de: TIPO_PENSION, valores: {IN: si, IP: si, CE: no}}",
        *('"1": conyuge', '"3": hijo', '"4": ascendiente', *sexes),
    )
    (clean := tmp_path / "clean").mkdir()
    for name, path in files_under(EXPORT / "clean").items():
        (clean / name).write_bytes(path.read_bytes())
    # The export also states the pension as paid, which the clean table leaves out.
    paid = pd.read_csv(EXPORT / "export" / "padron_pensionados.csv", dtype=str, encoding="cp1252", index_col=0)
    policies = pd.read_csv(clean / "polizas.csv", dtype=str, index_col=0)
    policies.assign(pension_mensual=paid["PENSION_MENSUAL"]).to_csv(clean / "polizas.csv")
    (clean / "cierre.yaml").write_text(SETTINGS.replace("2025Q1", "2026Q2"))
    *census, holdings = loaded(feed, tmp_path / "a", "polizas", "integrantes", "inversiones")
    assert census == loaded(clean, tmp_path / "b", "polizas", "integrantes")
    assert [len(rows) for rows in census] == [202, 409]
    with (EXPORT / "export" / "cartera.csv").open() as file:
        written = sorted(float(row["VALOR_LIBROS"]) for row in csv.DictReader(file))
    assert sorted(row[1] for row in holdings) == written


def test_coded_values_keep_their_settings_and_load_as_the_clean_ones(tmp_path):
    case = CASES / "saved-files" / "coded-values"
    feed, text = drafted(tmp_path, case / "feed")
    assert (case / "feed" / "cierre.yaml").read_text() in text and "lectura:" not in text
    with pytest.raises(InputRefused, match=r"parentesco\.valores\.3"):
        calce.Home(tmp_path / "home").check(feed)
    fill(
        feed,
        '"1": titular',
        '"2": conyuge',
        '"3": hijo',
        '"1": H',
        '"2": M',
        *('"-1": si', '"0": no') * ('"-1":' in text),
    )
    assert loaded(feed, tmp_path / "a", "integrantes") == loaded(case / "clean", tmp_path / "b", "integrantes")


@pytest.mark.parametrize(
    "headers",
    [
        "num de empleado,nombre,m o f,fecha de ingreso,f. nacimiento,rfc,sueldo base mensual",
        "codigoempleado,nombrelargo,sexo,fechaalta,fechanacimiento,rfc,sueldodiario",
        "Puesto,nombre,sexo,FechaInicioRelLaboral,edad,Curp,sueldo_tabular_bruto",
    ],
)
def test_a_payroll_is_told_from_its_headers_and_no_person_is_quoted(tmp_path, headers):
    rows = [
        f"{n},ANA,{1 + n % 2},2010-01-15,1980-01-15,GOHL710504AB1,9,LUZ MARIA,PEREZ GIL,N{n % 2}" for n in range(30)
    ]
    _, text = draft_of(tmp_path, {"dic.csv": "\n".join([f"{headers},conyuge,jefe,nivel", *rows])})
    assert "tipo: patron" in text and "empleados: {archivo: dic.csv}" in text and "nivel (N0, N1)" in text
    assert re.findall("ANA|GOHL|LUZ|PEREZ|1980", text) == []


def test_what_finds_no_place_is_named_and_everything_is_copied(tmp_path, monkeypatch):
    monkeypatch.setenv("CALCE_LANG", "es")
    files = {"a.csv": CLEAN, "b.csv": CLEAN, "gente.csv": "JUAN PEREZ,1\n", "roto.xlsx": "PK\x03\x04"}
    feed, text = draft_of(tmp_path, files | {"cierre.yaml": SETTINGS + "columnas: {}\n", "~$a.xlsx": "lock"})
    assert set(files_under(feed)) == {*files, "cierre.yaml", "original.cierre.yaml"}
    for said in ("b.csv también se parece a inversiones", "gente.csv no se parece", "No se pudo leer roto.xlsx"):
        assert said in text
    assert "JUAN" not in text


def test_a_unit_that_the_file_leaves_in_doubt_is_asked_for(tmp_path):
    _, text = draft_of(tmp_path, {"inversiones.csv": CLEAN.replace("tasa", "tasa (%)")})
    assert 'de: "tasa (%)"\n      escala:  # the file leaves the unit in doubt' in text


def test_a_users_text_stays_text(tmp_path):
    book = workbook(**{"a #b": [[*MEMBERS.strip().split(","), "x\ntipo: y"], ["1", 1, "a:", "H", "1950-01-15", "no"]]})
    feed, text = draft_of(tmp_path, {"{1}, no.xlsx": book, "cierre.yaml": SETTINGS})
    (feed / "cierre.yaml").write_text(text.replace('"a:":', '"a:": titular'))
    assert loaded(feed, tmp_path / "a", "integrantes")[0][0][:3] == ("1", "1", "titular")


@pytest.mark.parametrize(
    ("options", "said"),
    [({"from_": "nada"}, "no folder"), ({"from_": "."}, "no folder"), ({"from_": ".", "excel": True}, "none of")],
)
def test_nothing_is_written_without_files_to_draft_from(tmp_path, monkeypatch, options, said):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputRefused, match=said):
        calce.init("feed", **options)
    assert list(tmp_path.iterdir()) == []
