"""One file for several tables: a wide row for a family, or a long file that repeats the policy."""

import csv
from datetime import date

import pytest

from calce.intake import staging
from intake.feeds import feed

SHARED = "lectura: {tablas: {polizas: {archivo: padron.csv}, integrantes: {archivo: Padron.csv}}}\n"
WIDE = """columnas:
  poliza: NUM
  integrantes:
    grupos:
      - {parentesco: {fijo: titular}, sexo: TIT_SEXO, fecha_nacimiento: TIT_NAC, invalido: {fijo: si}}
      - parentesco: {de: "B{n}_PAR", valores: {1: conyuge, 3: hijo}}
        sexo: "B{n}_SEXO"
        fecha_nacimiento: "B{n}_NAC"
        invalido: {fijo: no}
"""
HEADER = (
    "NUM,seguro,fecha_emision,cuantia_basica,pmg,TIT_SEXO,TIT_NAC,B1_PAR,B1_SEXO,B1_NAC,B3_PAR,B3_SEXO,B3_NAC,OFICINA\n"
)
POLICY = ",IV,2010-01-15,100.5,50,"
FAMILIES = f"1{POLICY}H,15/01/1950,1,M,16/02/1955,3,H,17/03/2005,a\n2{POLICY},,1,M,18/04/1960,,,,b\n"
LONG = "poliza,seguro,fecha_emision,cuantia_basica,pmg,integrante,parentesco,sexo,fecha_nacimiento,invalido\n"


def census(root, text, settings=WIDE, shared=SHARED):
    loaded = feed(root, {"padron.csv": text}, shared + settings)
    loaded.intake.load("polizas")
    loaded.intake.load("integrantes")
    loaded.intake.expose(apertura=date(2024, 12, 31), cierre=date(2025, 3, 31))
    return loaded


def refusal_of(loaded):
    return loaded.validate(listings_only=True, partial=True).refusal


def people(loaded):
    return sorted(row[:6] for row in loaded.rows("integrantes"))


def test_a_wide_row_gives_a_row_for_each_person_and_is_read_once(tmp_path, monkeypatch):
    reads, read = [], staging.read_grid
    monkeypatch.setattr(staging, "read_grid", lambda *given: reads.append(given) or read(*given))
    loaded = census(tmp_path, "Padrón\n" + HEADER + FAMILIES + "Total,,,201,100,,,,,,,,,\n")
    assert people(loaded) == [
        ("1", "0", "titular", "H", date(1950, 1, 15), True),
        ("1", "1", "conyuge", "M", date(1955, 2, 16), False),
        ("1", "3", "hijo", "H", date(2005, 3, 17), False),
        ("2", "1", "conyuge", "M", date(1960, 4, 18), False),
    ]
    assert len(reads) == 1
    assert refusal_of(loaded) is None
    assert loaded.warned == "padron.csv: these columns are ignored: OFICINA.".replace("padron", "Padron")
    (record,) = loaded.intake.records["integrantes"]
    assert (record["rows_in"], record["rows_loaded"], record["group_rows"]) == (3, 2, [1, 2, 1])
    assert record["mapping"]["grupos"][1]["parentesco"] == {"de": "B{n}_PAR", "valores": {"1": "conyuge", "3": "hijo"}}


@pytest.mark.parametrize("empty", ["NULL,NULL,NULL", "0,,00/00/0000", ",-,31/12/9999"])
def test_a_group_of_stand_ins_is_nobody(tmp_path, empty):
    loaded = census(tmp_path, f"{HEADER}1{POLICY}H,15/01/1950,{empty},{empty},a\n")
    assert len(people(loaded)) == 1
    assert not loaded.said and "gives no row" not in loaded.warned


def test_a_printed_wide_file_keeps_its_survivors_and_loses_its_furniture(tmp_path):
    first, second = FAMILIES.splitlines()
    rows = [
        "Sucursal Norte",
        first,
        "Total Norte,,,100.5,50",
        HEADER.strip(),
        "Sucursal Sur",
        second,
        "Fuente: sistema",
    ]
    loaded = census(tmp_path, HEADER + "".join(row + "," * (13 - row.count(",")) + "\n" for row in rows))
    assert [person[:2] for person in people(loaded)] == [("1", "0"), ("1", "1"), ("1", "3"), ("2", "1")]
    assert refusal_of(loaded) is None


def test_a_group_with_data_and_no_person_is_named(tmp_path):
    loaded = census(tmp_path, f"{HEADER}1{POLICY}H,15/01/1950,,,,3,,,a\n")
    assert "row 2: the group of B3_PAR, B3_SEXO, B3_NAC has data but no sex" in loaded.warned


def test_a_birth_year_of_two_digits_follows_the_groups_role(tmp_path):
    loaded = census(tmp_path, f"{HEADER}1{POLICY}H,15/01/24,3,H,15/01/24,,,,a\n")
    assert [person[4].year for person in people(loaded)] == [1924, 2024]


def test_every_refusal_names_the_users_row_and_header(tmp_path):
    rows = [
        f"1{POLICY}H,15/01/1950,1,M,16/02/1955,3,H,31/02/2005,a",  # a cell
        f"2{POLICY}H,15/01/1950,7,M,16/02/1955,3,,17/03/2005,a",  # a code, and the contract
        f"3{POLICY}H,15/01/1950,1,M,16/02/1955,1,M,17/03/2026,a",  # two rules
        f"4{POLICY},,,,,,,,a",
        f"1E+15{POLICY}H,15/01/1950,1,M,16/02/1955,,,,a",  # the row as a whole
        f"5{POLICY},,,,,3,H,17/03/2005,a",
        f"5{POLICY},,,,,3,H,17/03/2005,a",
    ]
    loaded = census(tmp_path, HEADER + "\n".join(rows))
    refusal = refusal_of(loaded)
    with refusal.rejects.open(encoding="utf-8-sig") as file:
        found = [(row["fila"], row["encabezado"], row["columna"], row["codigo"]) for row in csv.DictReader(file)]
    assert sorted(set(found)) == [
        ("2", "B3_NAC", "fecha_nacimiento", "lectura.no_es_fecha"),
        ("3", "B1_PAR", "parentesco", "mapeo.codigo_desconocido"),
        ("3", "B3_SEXO", "sexo", "lectura.celda_vacia"),
        ("4", "B3_NAC", "fecha_nacimiento", "aseguradora.nacimiento_tras_el_cierre"),
        ("4", "B3_PAR", "parentesco", "aseguradora.parentesco_repetido"),
        ("5", "NUM", "poliza", "aseguradora.poliza_sin_integrantes"),
        ("6", "NUM", "poliza", "lectura.identificador_redondeado"),
        ("8", "", "integrante", "lectura.clave_repetida"),
        ("8", "NUM", "poliza", "lectura.clave_repetida"),
    ]
    assert "Padron.csv, row 2, B3_NAC (fecha_nacimiento): the cell is not a date (found '31/02/2005')" in str(refusal)
    assert "42949" not in str(refusal) and str(refusal).count("row 7") == 2


def test_a_header_that_one_group_lacks_is_refused_alone(tmp_path):
    loaded = census(tmp_path, HEADER.replace("B3_NAC", "X") + FAMILIES)
    (problem,) = refusal_of(loaded).problems
    assert (problem.row, problem.value) == (1, "B3_NAC")


def test_groups_that_would_share_a_number_are_refused(tmp_path):
    settings = WIDE.replace("B{n}", "B1")
    assert "would both be number 0" in census(tmp_path, HEADER + FAMILIES, settings).said
    assert not census(tmp_path, HEADER + FAMILIES, settings + "        integrante: {fijo: esposa}\n").said


def test_a_table_without_people_has_groups_too(tmp_path):
    groups = "[{tipo: {fijo: vida}, monto: {de: VIDA, escala: miles}}, {tipo: {fijo: renta}, monto: RENTA}]"
    settings = f"columnas: {{beneficios_adicionales: {{grupos: {groups}}}}}"
    loaded = feed(tmp_path, {"adicionales.csv": "poliza,VIDA,RENTA\n1,2.5,\n2,,\n3,1,600\n"}, settings)
    loaded.intake.load("beneficios_adicionales")
    rows = [row[:3] for row in loaded.rows("beneficios_adicionales")]
    assert sorted(rows) == [("1", "vida", 2500), ("3", "renta", 600), ("3", "vida", 1000)]


def long_file(*amounts):
    roles = ("titular,H", "conyuge,M", "hijo,H")
    return LONG + "".join(
        f"{policy},IV,2010-01-15,{amount},50,{n},{roles[n % 3]},1980-01-15,no\n"
        for n, (policy, amount) in enumerate(amounts)
    )


@pytest.mark.parametrize("text", ["", "a,b\n"])
def test_a_file_that_fails_both_its_tables_is_refused_once(tmp_path, text):
    said = str(refusal_of(census(tmp_path, text, shared=SHARED.lower())))
    assert said.count("padron.csv: ") == 1
    assert "It needs a header row" in said
    assert "Also" not in said


def test_a_long_file_gives_each_policy_once(tmp_path):
    loaded = census(tmp_path, long_file((1, 100), (1, "100.00"), (1, 100), (2, 30)), "")
    assert loaded.con.execute("SELECT poliza, cuantia_basica, _fila FROM polizas").fetchall() == [
        ("1", 100, 2),
        ("2", 30, 5),
    ]
    assert len(people(loaded)) == 4
    assert refusal_of(loaded) is None and not loaded.warned
    (record,) = loaded.intake.records["polizas"]
    assert (record["rows_loaded"], record["rows_skipped"], record["sums"]["cuantia_basica"]) == (
        2,
        {"repeated": 2},
        130,
    )


def test_totals_without_a_label_are_no_member(tmp_path):
    loaded = census(tmp_path, long_file((1, 100), (1, 100), (2, 30)) + ",,,230,150,,,,,\n", "")
    assert len(people(loaded)) == 3
    assert refusal_of(loaded) is None
    (note,) = loaded.intake.warnings
    assert "not data: row 5" in str(note)


def test_rows_of_one_policy_that_differ_are_refused(tmp_path):
    loaded = census(tmp_path, long_file((1, 100), (1, 101), (1, "x")), "")
    conflict, unread = refusal_of(loaded).problems
    assert "row 3, cuantia_basica: the rows of one poliza differ" in str(conflict) and "row 2 has '100.0'" in str(
        conflict
    )
    assert (unread.row, unread.codigo) == (4, "lectura.no_es_numero")


def test_a_file_of_policies_alone_may_not_repeat_one(tmp_path):
    loaded = feed(tmp_path, {"polizas.csv": long_file((1, 100), (1, 100))})
    loaded.intake.load("polizas")
    assert [problem.codigo for problem in refusal_of(loaded).problems] == ["lectura.clave_repetida"]
