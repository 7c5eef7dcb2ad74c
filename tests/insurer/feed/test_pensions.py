"""The pension as paid, from the feed's cells to the cuantía that is valued."""

from datetime import date
from types import SimpleNamespace

import pandas as pd
import pytest

import calce
from calce.insurer.feed.loading import load_insurer
from calce.rules.edition import TODAY
from calce.store.parquet import write_table
from helpers import CASES
from insurer_helpers import table
from intake.feeds import feed

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

DAY = date(2025, 3, 31)
POLICY = {"poliza": "1", "seguro": "IV", "fecha_emision": "2010-05-20", "pmg": 3000}
WIDOW = {"poliza": "1", "integrante": "1", "parentesco": "conyuge", "sexo": "M", "fecha_nacimiento": "1960-01-01"}


def loaded(root, policies, members=({},), settings="", prior=None):
    rows = {
        "polizas": [POLICY | row for row in policies],
        "integrantes": [WIDOW | {"invalido": "no"} | row for row in members],
    }
    files = {f"{name}.csv": pd.DataFrame(own).to_csv(index=False) for name, own in rows.items()}
    found = feed(root, files, "reglas: cmg_2009\ncapital_garantia: 0\n" + settings)
    load_insurer(found.intake, prior, TODAY, valued_on=DAY)
    return found, found.validate(listings_only=True)


def codes(outcome):
    assert outcome.refusal is None, str(outcome.refusal)
    return [warning.codigo for warning in outcome.warnings]


def test_a_blank_cuantia_is_solved_in_pesos_of_last_december(tmp_path):
    policies = [
        {"pension_mensual": 4500},
        {"poliza": "2", "pension_mensual": 4500, "fecha_cuantia": "2020-06-30"},
        {"poliza": "3", "cuantia_basica": 7, "fecha_cuantia": "Vigente"},
        {"poliza": "4", "cuantia_basica": 7},
    ]
    found, outcome = loaded(tmp_path, policies, [{"poliza": n} for n in "1234"])
    assert not codes(outcome)
    assert found.column("polizas", "cuantia_basica") == [5000, 5000, 7, 7]
    assert found.column("polizas", "fecha_cuantia") == [date(2024, 12, 31), date(2020, 6, 30), date(2024, 12, 31), None]


def test_vigente_may_be_a_mapped_constant(tmp_path):
    found, _ = loaded(
        tmp_path, [{"cuantia_basica": 1}], settings="columnas: {polizas: {fecha_cuantia: {fijo: vigente}}}"
    )
    assert found.column("polizas", "fecha_cuantia") == [date(2024, 12, 31)]


def test_a_pension_that_no_cuantia_gives_is_refused_by_row(tmp_path):
    policies = [{"poliza": str(n), "pension_mensual": paid} for n, paid in enumerate((2699.6, 2699, 0, 0, 0))]
    members = [{"poliza": str(n), "fecha_baja": "2024-01-01" if n == 3 else None} for n in range(5)]
    policies[4] |= {"pension_mensual": None}
    _, outcome = loaded(tmp_path, policies, members)
    problems = sorted(outcome.refusal.problems, key=lambda problem: problem.row)
    assert [(problem.file, problem.row, problem.column) for problem in problems] == [
        ("polizas.csv", 3, "pension_mensual"),
        ("polizas.csv", 4, "pension_mensual"),
        ("polizas.csv", 6, "cuantia_basica"),
    ]
    assert "at least 2,700.00" in str(problems[0])


def test_a_policy_that_has_ended_is_solved_for_its_last_family(tmp_path):
    child = {"integrante": "2", "parentesco": "hijo", "fecha_nacimiento": "2000-02-10"}
    found, outcome = loaded(tmp_path, [{"pension_mensual": 1500}], [{"fecha_baja": "2020-01-01"}, child])
    assert outcome.refusal is None
    assert found.column("polizas", "cuantia_basica") == [5000]


def test_faults_elsewhere_in_the_row_are_reported_as_themselves(tmp_path):
    policies = [{"pension_mensual": 4500, "seguro": "?"}, {"poliza": "2", "pension_mensual": 4500}]
    _, outcome = loaded(tmp_path, policies, [{}, {"poliza": "2", "fecha_nacimiento": "ayer"}])
    assert {problem.column for problem in outcome.refusal.problems} == {"seguro", "fecha_nacimiento"}


@pytest.mark.parametrize(
    ("terms", "warned"),
    [
        ({"pension_mensual": 4544, "fecha_cuantia": "vigente"}, False),
        ({"pension_mensual": 4546, "fecha_cuantia": "vigente"}, True),
        # Pesos of today, which would be indexed from the issue all over again.
        ({"pension_mensual": 4500}, True),
        # By the INPC, from May 2010 to December 2024.
        ({"pension_mensual": 4500 * 137.949 / 72.794}, False),
    ],
)
def test_a_cuantia_that_does_not_give_the_pension_is_warned_of(tmp_path, terms, warned):
    policy, widow = POLICY | {"cuantia_basica": 5000, **terms}, WIDOW | {"invalido": "no"}
    valued = calce.value(pd.DataFrame([policy]), pd.DataFrame([widow]), on=DAY, reglas="cmg_2009")
    said = [warning["codigo"] for warning in valued.attrs["avisos"]]
    assert said.count("prestaciones.pension_no_cuadra") == warned
    found, outcome = loaded(tmp_path, [policy])
    assert not codes(outcome) and found.column("polizas", "cuantia_basica") == [5000]


@pytest.mark.parametrize(
    ("rise", "expected"),
    [(1.0421, set()), (1, {"prestaciones.pension_sin_aumento"}), (1.2, {"aseguradora.salto_de_pension"})],
)
def test_februarys_raise_is_no_jump_but_its_absence_is_warned_of(tmp_path, rise, expected):
    dates = {"fecha_emision": date(2010, 5, 20), "fecha_cuantia": date(2023, 12, 31)}
    rows = {
        "polizas": [POLICY | dates | {"cuantia_basica": 5000}],
        "integrantes": [WIDOW | {"fecha_nacimiento": date(1960, 1, 1), "invalido": False}],
    }

    def file(name):
        write_table(table(name, rows.get(name, [])), "2024Q4", path := tmp_path / f"{name}.parquet", [])
        return path

    prior = SimpleNamespace(file=file)
    _, outcome = loaded(tmp_path, [{"pension_mensual": 4500 * rise, "pmg": 3000 * rise}], prior=prior)
    assert set(codes(outcome)) == expected


def test_an_exports_pensions_agree_with_its_cuantias_and_give_its_reserves():
    case = CASES / "insurer-export"
    policies, members = (pd.read_csv(case / "clean" / f"{name}.csv", dtype=str) for name in ("polizas", "integrantes"))
    paid = pd.read_csv(case / "export" / "padron_pensionados.csv", dtype=str, encoding="cp1252")["PENSION_MENSUAL"]
    policies = policies.assign(pension_mensual=paid, base_biometrica="emssa97", base_capital=None)
    given, solved = (
        calce.value(book, members, on="2026-09-30", reglas="cusf")
        for book in (policies, policies.drop(columns=["cuantia_basica", "fecha_cuantia"]))
    )
    assert "prestaciones.pension_no_cuadra" not in [warning["codigo"] for warning in given.attrs["avisos"]]
    # Where the pmg decides the pension, the cuantía is only bounded by it.
    above = given["poliza"].isin(
        policies["poliza"][policies["cuantia_basica"].astype(float) > policies["pmg"].astype(float) * 2.25]
    )
    assert above.sum() > 10
    assert solved["rmp"][above].tolist() == pytest.approx(given["rmp"][above].tolist(), rel=1e-5)
    assert (solved["rmp"] >= given["rmp"] * (1 - 1e-5)).all()


def test_in_january_the_pension_is_still_in_pesos_of_two_decembers_back():
    def reserve(fecha_cuantia):
        policies = pd.DataFrame([POLICY | {"pension_mensual": 4500, "fecha_cuantia": fecha_cuantia}])
        members = pd.DataFrame([WIDOW | {"invalido": "no"}])
        return calce.value(policies, members, on="2025-01-31", reglas="cmg_2009")["rmp"][0]

    assert reserve("vigente") == reserve(None) == reserve("2023-12-31")
