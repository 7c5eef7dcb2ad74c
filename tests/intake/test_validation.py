"""Contracts, rules and warnings, and how their findings reach the user."""

import csv
from datetime import date

import pandas as pd
import pytest

from calce.core.errors import Problem
from calce.core.messages import Message
from calce.intake import expectations, validation
from english import english_words
from intake.feeds import HOLDINGS, MEMBERS, POLICIES, feed, load, split, workbook

FAULTY = HOLDINGS + (
    "A,100,0.05,90,mercado\n"
    "A,100,0.05,90,mercado\n"
    "B,-5,0.05,90,mercado\n"
    "C,100,5.625,90,mercado\n"
    "D,,0.05,90,mercado\n"
    "E,100,0.05,90,=cmd()\n"
    "F,100,-0.01,90,mercado\n"
)


def rated(text):
    """Holdings with the columns that a close needs too."""
    header, rows = text.split("\n", 1)
    return f"{header},grupo_credito,moneda,indizado\n" + rows.replace("\n", ",I,UDI,si\n")


def places(outcome):
    return [(problem.file, problem.row, problem.column) for problem in outcome.refusal.problems]


def census(numbers, members=None):
    return {
        "polizas": POLICIES + "".join(f"{number},IV,2010-01-01,1000,500\n" for number in numbers),
        "integrantes": MEMBERS + "".join(f"{number},1,titular,H,1955-01-15,si\n" for number in members or numbers),
    }


def test_one_pass_reports_every_problem_once(tmp_path):
    loaded = load(tmp_path, inversiones=rated(FAULTY), ponderadores="k,ponderador\n1,0.5\n")
    loaded.intake.load("movimientos")
    outcome = loaded.validate()
    rows = [(3, "instrumento"), (4, "monto"), (5, "tasa"), (6, "monto"), (7, "valuacion")]
    assert places(outcome) == [*(("inversiones.csv", *row) for row in rows), ("movimientos", None, None)]
    assert {name: finding.passed for name, finding in outcome.tables.items()} == {
        "inversiones": False,
        "movimientos": False,
        "ponderadores": True,
    }
    assert "row 5, tasa: the value is above 0.5 (found '5.625'). Write a decimal or add %" in str(outcome.refusal)
    again = loaded.validate()
    assert (again.tables, again.rules, str(again.refusal)) == (outcome.tables, outcome.rules, str(outcome.refusal))


def test_great_expectations_fails_exactly_the_demands_that_have_bad_rows(tmp_path):
    loaded = load(tmp_path, inversiones=FAULTY)
    loaded.con.execute("UPDATE inversiones SET moneda = 'XXX', fecha_vencimiento = '2300-01-01' WHERE _fila = 8")
    audit = validation.Audit(loaded.con, "aseguradora")
    terms = audit.tables["inversiones"]
    suite = audit.suite(terms)
    failed = expectations.ask(loaded.con, terms, suite)()
    assert failed == [demand for demand in suite if audit.select([(demand.listing, demand.parameters)])]
    assert len(failed) == 7


def test_the_summary_is_short_and_the_rejects_file_complete(tmp_path):
    text = HOLDINGS + "".join(f"B{n},1,0,90,=señal{n}\n" for n in range(500))
    loaded = load(tmp_path, inversiones=rated(text))
    refusal = loaded.validate().refusal
    assert len(refusal.summary) == 1
    assert "497 more" in str(refusal)
    assert refusal.rejects.read_bytes().startswith(
        b"\xef\xbb\xbfarchivo,fila,columna,valor,causa,remedio,tabla,codigo,encabezado\r\n"
    )
    with refusal.rejects.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [(row["fila"], row["valor"]) for row in rows] == [(str(n + 2), f"'=señal{n}") for n in range(500)]

    loaded.con.execute("DELETE FROM _rechazos; UPDATE inversiones SET valuacion = 'mercado'")
    assert loaded.validate().refusal is None
    assert not refusal.rejects.exists()


def test_the_language_changes_the_words_of_the_rejects_file_and_nothing_else(tmp_path, monkeypatch):
    text = rated(FAULTY).replace("\n", ",no\n").replace("indizado,no", "indizado,afetco")
    rows, records = {}, {}
    for lang in ("en", "es"):
        monkeypatch.setenv("CALCE_LANG", lang)
        loaded = load(tmp_path, inversiones=text)
        # These causes sort one way in English and another in Spanish.
        for cause in (Message("lectura.no_es_numero"), Message("lectura.celda_vacia"), Message("lectura.falta_tabla")):
            loaded.intake.reject("cierre", Problem(cause, "cierre.yaml"))
        with loaded.validate().refusal.rejects.open(encoding="utf-8-sig", newline="") as file:
            rows[lang], records[lang] = list(csv.DictReader(file)), loaded.intake.records
    words = [(row.pop("causa"), row.pop("remedio")) for row in rows["es"] + rows["en"]]
    assert rows["es"] == rows["en"]
    assert ("el valor es negativo", "Corríjalo.") in words and ("the value is negative", "Correct it.") in words
    assert english_words(str(words[: len(rows["es"])])) == []
    assert [row["codigo"] for row in rows["es"] if row["fila"] == "6"] == ["lectura.celda_vacia"]
    assert records["es"] == records["en"]


def test_a_column_that_only_a_close_needs_is_named_once(tmp_path):
    outcome = load(tmp_path, inversiones=HOLDINGS + "A,1,0,90,mercado\nB,1,0,90,mercado\n").validate()
    assert places(outcome) == [("inversiones.csv", None, name) for name in ("grupo_credito", "indizado", "moneda")]


def test_a_problem_of_the_loaders_own_fails_the_rules(tmp_path):
    loaded = feed(tmp_path, {})
    loaded.intake.reject("cierre", Problem(Message.verbatim("is wrong"), "cierre.yaml"))
    outcome = loaded.validate()
    assert not outcome.rules.passed
    assert list(map(str, outcome.refusal.summary)) == ["cierre.yaml: is wrong"]


def test_policies_and_members_must_match(tmp_path):
    outcome = load(tmp_path, **census(["1", "2"], ["1", "3"])).validate()
    assert places(outcome) == [("integrantes.csv", 3, "poliza"), ("polizas.csv", 3, "poliza")]
    assert not outcome.rules.passed


@pytest.mark.parametrize(
    "spoil", [lambda text: "", lambda text: text.replace("poliza", "contrato"), lambda text: POLICIES]
)
def test_an_unreadable_table_breeds_no_orphans(tmp_path, spoil):
    tables = census([str(number) for number in range(50)])
    assert len(places(load(tmp_path, **tables | {"polizas": spoil(tables["polizas"])}).validate())) == 1


@pytest.mark.parametrize(("size", "refused"), [(200, False), (201, True)])
def test_the_limit_on_a_family(tmp_path, size, refused):
    children = "".join(f"1,{number},hijo,H,2015-01-15,no\n" for number in range(size))
    outcome = load(tmp_path, **census(["1"]) | {"integrantes": MEMBERS + children}).validate()
    assert ("more than 200 members" in str(outcome.refusal)) == refused


def test_lost_leading_zeros_are_named_as_such(tmp_path):
    tables = census(["001", "002"])
    rows = [split(MEMBERS)[0], *([int(row[0]), *row[1:]] for row in split(tables["integrantes"])[1:])]
    refusal = load(tmp_path, **tables | {"integrantes": workbook(Hoja1=rows)}).validate().refusal
    assert [(problem.file, problem.value) for problem in refusal.problems] == [("integrantes.csv", n) for n in "12"]
    assert "lost the leading zeros that it has in polizas.csv" in str(refusal)


@pytest.mark.parametrize(
    ("table", "text", "said"),
    [
        ("mortalidad", "edad,qx\n60,0.1\n62,1\n", "row 3, edad: the table skips ages"),
        ("desercion", "edad,qx\n16,0.1\n18,1\n", "skips ages"),
        ("mejora", "edad,tm_hombres,tm_mujeres\n16,0,0\n18,0,0\n", "skips ages"),
        ("mortalidad", "edad,qx\n60,12.5\n61,1000\n", "per mille"),
        ("mortalidad", "edad,qx_hombres\n60,1\n", "either qx, or both"),
        ("mortalidad", "edad,lx\n60,1000\n", "either qx, or both"),
        ("mortalidad", "edad,qx,qx_hombres,qx_mujeres\n60,1,1,1\n", "either qx, or both"),
        ("mortalidad", "edad,qx_hombres,qx_mujeres\n60,0.5,\n61,1,1\n", "row 2, qx_mujeres: the cell is blank"),
        ("mortalidad", "edad,qx\n60,0.1\n6l,0.2\n62,x\n63,1\n", "row 4, qx: the cell is not a number"),
    ],
)
def test_bad_life_tables(tmp_path, table, text, said):
    summary = str(load(tmp_path, **{table: text}).validate().refusal)
    assert said in summary
    assert summary.count("\n- ") == 2 * ("6l" in text)


@pytest.mark.parametrize(
    ("rates", "said"), [("0.01,1", None), ("0.01,0.9", "at age 60, is not 1"), ("0.99,1", "not survival rates")]
)
def test_doubtful_life_tables(tmp_path, rates, said):
    outcome = load(tmp_path, mortalidad="edad,qx\n59,{}\n60,{}\n".format(*rates.split(","))).validate()
    assert [said in str(warning) for warning in outcome.warnings] == ([True] if said else [])


@pytest.mark.parametrize(
    ("row", "refused", "warned"),
    [
        ("2025-01-01,8.000000", 0, 0),
        ("2025-01-01,8.000001", 1, 0),
        ("2025-01-02,8.001", 0, 0),
        ("2025-01-02,8.1", 0, 1),
    ],
)
def test_a_feed_extends_the_udi_and_does_not_contradict_it(tmp_path, row, refused, warned):
    loaded = load(tmp_path, udi=f"fecha,udi\n{row}\n")
    loaded.intake.expose_table("_udi_publicada", pd.DataFrame({"fecha": [date(2025, 1, 1)], "udi": [8.0]}))
    outcome = loaded.validate()
    assert (outcome.refusal is not None, len(outcome.warnings)) == (refused, warned)


def quarter_warnings(tmp_path, change):
    """The census warnings after `change`, a statement that alters this quarter's tables or the last one's."""
    loaded = load(tmp_path, **census(["1", "2"]))
    con, intake = loaded.con, loaded.intake
    intake.declare("udi")
    intake.expose(apertura=date(2024, 12, 31), cierre=date(2025, 3, 31))
    udi = pd.DataFrame({"fecha": [date(2010, 1, 1), date(2025, 1, 1)], "udi": [4.0, 8.0]})
    intake.expose_table("_udi_publicada", udi)
    for table in ("polizas", "integrantes"):
        intake.expose_table(
            f"_anterior_{table}", con.sql(f"SELECT * EXCLUDE (_archivo, _fila) FROM {table}").to_arrow_table()
        )
    con.execute(change)
    audit = validation.Audit(con, "aseguradora")
    return [text for name in audit.runnable("warnings") if "census_" in name for text in audit.warnings(name)]


BORN = "UPDATE integrantes SET fecha_nacimiento = '{0}'; UPDATE _anterior_integrantes SET fecha_nacimiento = '{0}'"
DROP = "DELETE FROM polizas WHERE poliza = '2'; DELETE FROM integrantes WHERE poliza = '2';"


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ("SELECT 1", None),
        (DROP, "a policy of the last close is gone without a fecha_baja (found '2')"),
        (DROP + "UPDATE _anterior_integrantes SET fecha_baja = '2024-12-31'", None),
        ("UPDATE integrantes SET integrante = '9' WHERE poliza = '2'", "a member of the last close is gone"),
        ("DELETE FROM _anterior_polizas WHERE poliza = '2'", "was not in the last close"),
        ("UPDATE integrantes SET fecha_nacimiento = '1956-01-15' WHERE poliza = '2'", "it was 1955-01-15"),
        ("UPDATE integrantes SET sexo = 'M' WHERE poliza = '2'", "row 3, sexo: the sex has changed"),
        (BORN.format("2011-03-31"), None),
        (BORN.format("2011-04-01"), "under 14"),
        ("UPDATE polizas SET cuantia_basica = 1099", None),
        ("UPDATE polizas SET cuantia_basica = 1101", "the pension has jumped"),
        ("UPDATE polizas SET pmg = 449", "the pension has jumped"),
        ("UPDATE polizas SET cuantia_basica = 2000, pmg = 1000, fecha_cuantia = '2025-01-01'", None),
        ("UPDATE polizas SET pmg = 1000, fecha_cuantia = '2025-01-01'", "the pension has jumped"),
    ],
)
def test_quarter_to_quarter_warnings(tmp_path, change, said):
    assert [said in str(warning) for warning in quarter_warnings(tmp_path, change)] == ([True] if said else [])


@pytest.mark.parametrize(("table", "padded", "past"), [("_anterior_", "002", "002"), ("", "P-02", "2")])
def test_an_identifier_padded_otherwise_than_in_the_last_close_is_told(tmp_path, table, padded, past):
    change = "UPDATE {}{} SET poliza = '{}' WHERE poliza = '2';"
    changes = "".join(change.format(table, name, padded) for name in ("polizas", "integrantes"))
    told = [str(warning) for warning in quarter_warnings(tmp_path, changes) if "leading zeros" in str(warning)]
    assert len(told) == 1 and f"It was {past}." in told[0]
