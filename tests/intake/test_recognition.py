"""Telling a table by its headers, when no file has its name."""

import pytest

from calce.assets import arrival
from calce.data_contracts import contract
from calce.intake.recognition import wide_groups
from intake.feeds import CLEAN, MEMBERS, POLICIES, feed, read, split, workbook

WIDE = POLICIES.replace("\n", ",B1_PAR,B1_SEXO,B1_NAC\n") + "1,IV,2020-01-01,1,1,1,1,1950-01-01\n"


def awaited(loaded, table):
    return list(arrival.doubts(loaded.root / "feed", loaded.intake.header(), [table]))


@pytest.mark.parametrize(
    ("files", "source"),
    [
        (
            {"Posición marzo.csv": "Al 31 de marzo\n" + CLEAN, "otro.csv": MEMBERS, "roto.xlsx": "x"},
            "Posición marzo.csv",
        ),
        ({"libro.xlsx": workbook(Portada=[["x"]], Hoja2=split(CLEAN))}, "libro.xlsx#Hoja2"),
    ],
)
def test_the_only_unused_file_with_a_required_tables_columns_is_read_and_said_to_be(tmp_path, files, source):
    loaded = feed(tmp_path, files)
    assert loaded.intake.load("inversiones")
    assert len(read(loaded)) == 2
    assert f"{source}: read as inversiones" in loaded.warned
    assert f"{source}: it is not used" not in loaded.warned
    assert "marcha.no_ha_llegado" not in [getattr(doubt, "code", None) for doubt in awaited(loaded, "inversiones")]


@pytest.mark.parametrize(
    ("table", "files", "said"),
    [
        ("inversiones", {"a.csv": CLEAN, "b.csv": CLEAN}, "Each of a.csv, b.csv has its columns"),
        (
            "inversiones",
            {"a.csv": CLEAN.replace("valuacion", "clase"), "b.csv": MEMBERS},
            "By its headers, a.csv looks",
        ),
        ("inversiones", {"polizas.csv": CLEAN}, "By its headers, polizas.csv looks"),
        ("integrantes", {"padron.csv": WIDE}, "By its headers, padron.csv looks"),
        ("inversiones", {"a.csv": MEMBERS}, "Add inversiones.csv"),
    ],
)
def test_anything_less_is_refused_with_the_file_that_looks_like_it(tmp_path, table, files, said):
    loaded = feed(tmp_path, files)
    loaded.intake.load(table)
    assert said in loaded.said
    assert loaded.rows(table) == []
    assert awaited(loaded, table)


def test_one_known_header_is_no_census(tmp_path):
    loaded = feed(tmp_path, {"centros.csv": "clave,nombre\n1,Norte\n"}, tipo="patron")
    assert not loaded.intake.load("empleados")


def test_an_optional_table_is_only_suggested(tmp_path):
    loaded = feed(tmp_path, {"marzo.csv": "k,ponderador\n1,0.5\n"})
    assert not loaded.intake.load("ponderadores", required=False)
    assert "marzo.csv: it is not used" in loaded.warned and "If it is ponderadores" in loaded.warned


@pytest.mark.parametrize(
    ("headers", "groups"),
    [
        ("TIT_SEXO,TIT_FEC_NAC,FEC_EMISION,X_SEXO", [("TIT_SEXO", "TIT_FEC_NAC")]),
        ("B1_SEXO,B1_NAC,B12_SEXO,B12_NAC", [("B{n}_SEXO", "B{n}_NAC")]),
        ("Sexo hijo 1,Fecha de nacimiento hijo 1", [("Sexo hijo {n}", "Fecha de nacimiento hijo {n}")]),
        ("SEXO1,FECNAC1,SEXO2,FECNAC2", [("SEXO{n}", "FECNAC{n}")]),
    ],
)
def test_groups_are_told_by_their_marks(headers, groups):
    found = wide_groups(headers.split(","), contract("aseguradora", "integrantes"))
    assert found == [{"sexo": sex, "fecha_nacimiento": birth} for sex, birth in groups]
