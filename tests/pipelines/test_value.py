"""`calce.value` against the close."""

import json
import subprocess
import sys
import tempfile
from datetime import date

import numpy as np
import pandas as pd
import pytest
import yaml

import calce
from calce.store.home import Home
from helpers import INSURER_2008, run

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

FEED = INSURER_2008 / "2008Q4"
TABLES = ("polizas", "integrantes", "beneficios_adicionales")


def frames(feed=FEED):
    return {name: pd.read_csv(feed / f"{name}.csv", dtype={"poliza": str}) for name in TABLES}


def value(**changes):
    usual = {"on": "2008-12-31", "reglas": "cmg_2009", "parametros": {"prestaciones": "simplificadas"}}
    return calce.value(**frames() | usual | changes)


def assert_same(found, expected):
    assert len(found) > 0
    pd.testing.assert_frame_equal(
        found, expected.drop(columns=["periodo", "version"], errors="ignore"), check_exact=True
    )


@pytest.fixture(scope="module")
def close(home_2008):
    return Home(home_2008).latest("aseguradora", "2008Q4")


def test_it_equals_the_close_of_2008_and_leaves_nothing(close, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert_same(value(), close.read("reserva_poliza"))
    assert list(tmp_path.iterdir()) == []


def test_a_month_within_the_quarter_equals_that_month_of_the_close(close):
    months, columns = close.read("valuacion_mes"), ["poliza", "rmp", "rmp_sobrevivencia", "rrc"]
    october = months[months["mes"] == "2008-10-31"].reset_index(drop=True)
    assert_same(value(on=date(2008, 10, 31), threads=1)[columns], october[columns])


def test_it_equals_the_close_under_cusf_without_what_only_the_capital_needs(cli, tmp_path):
    assert run("init", tmp_path / "feeds", "--example", "cusf").code == 0
    feed = tmp_path / "feeds" / "2025Q1"
    cli.ok("close", feed)
    bases = yaml.safe_load((feed / "cierre.yaml").read_text(encoding="utf-8"))["bases_biometricas"]
    bases = {name: basis | {"mejora": pd.read_csv(feed / basis["mejora"])} for name, basis in bases.items()}
    del bases["ilustrativa_capital"]
    tables = frames(feed)
    del tables["polizas"]["base_capital"]
    found = calce.value(**tables, on="2025-03-31", reglas="cusf", bases_biometricas=bases)
    closed = Home(cli.home).latest("aseguradora", "2025Q1").read("reserva_poliza")
    assert_same(found, closed.assign(**{name: np.nan for name in closed if name.endswith("_base_capital")}))
    assert found["base"].nunique() > 1


def test_frames_are_read_as_a_feed_is_whatever_their_types(close):
    policies, members, benefits = frames().values()
    born = pd.to_datetime(members["fecha_nacimiento"])
    members = members.assign(
        fecha_nacimiento=[day.strftime("%d/%m/%Y") if n % 2 else day for n, day in enumerate(born)],
        invalido=members["invalido"].map({"si": "Sí", "no": False}),
        parentesco=members["parentesco"].astype("category"),
        integrante=members["integrante"].astype("Int64"),
        fecha_baja=pd.to_datetime(members["fecha_baja"]),
    ).rename(columns={"fecha_nacimiento": "Fecha de Nacimiento"})
    policies = policies.assign(
        fecha_emision=pd.to_datetime(policies["fecha_emision"]).dt.tz_localize("Etc/GMT+6") + pd.Timedelta(hours=23),
        cuantia_basica=[f"${each:,.2f}" if n % 2 else each for n, each in enumerate(policies["cuantia_basica"])],
        orfandad_sencilla=policies["orfandad_sencilla"].eq("si").astype("boolean"),
        fecha_cuantia=np.nan,
    ).set_index("poliza")
    found = value(polizas=policies[::-1], integrantes=members, beneficios_adicionales=benefits.convert_dtypes())
    assert_same(found, close.read("reserva_poliza"))


def test_a_parameter_and_a_later_udi_are_used():
    base = value()
    assert value(parametros={"edad_limite_hijos": np.int64(18)})["rmp"].sum() < base["rmp"].sum()
    one, two = (value(on="2040-01-31", udi=pd.DataFrame({"fecha": ["2040-01-31"], "udi": [udi]})) for udi in (10, 20))
    assert two["rmp"].sum() == pytest.approx(2 * one["rmp"].sum(), abs=0.02 * len(one)) and one["rmp"].sum() > 0


def test_problems_name_the_table_the_row_and_the_column():
    policies, members, _ = frames().values()
    policies.loc[2, "cuantia_basica"] = np.nan
    members.loc[4, "fecha_nacimiento"] = "ayer"
    members.loc[len(members)] = {**members.loc[0], "poliza": "ajena"}
    with pytest.raises(calce.InputRefused) as refused:
        value(polizas=pd.concat([policies, policies[:1]]), integrantes=members)
    assert {(each.file, each.row, each.column) for each in refused.value.problems} >= {
        ("polizas", 3, "cuantia_basica"),
        ("polizas", len(policies) + 1, "poliza"),
        ("integrantes", 5, "fecha_nacimiento"),
        ("integrantes", len(members), "poliza"),
    }
    assert "parquet" not in str(refused.value) and refused.value.rejects is None


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"on": "2008-12-30"}, (None, "on")),
        ({"on": "31/12/2008"}, (None, "on")),
        ({"on": "2040-01-31"}, (None, "on")),
        ({"reglas": "otras"}, (None, "reglas")),
        ({"threads": 0}, (None, "threads")),
        ({"parametros": {"tasa": 0.03}}, (None, "parametros.tasa")),
        ({"polizas": "polizas.csv"}, ("polizas", None)),
        ({"polizas": pd.DataFrame()}, ("polizas", None)),
        ({"bases_biometricas": {"b": {"no_invalidos": "a.csv"}}}, ("bases_biometricas.b.no_invalidos", None)),
        ({"bases_biometricas": {"b": {"no_invalidos": "emssa97"}}}, (None, "bases_biometricas.b.invalidos")),
    ],
)
def test_a_bad_argument_is_named(changes, place):
    with pytest.raises(calce.InputRefused) as refused:
        value(**changes)
    assert [(each.file, each.column) for each in refused.value.problems] == [place]


def test_every_warning_is_issued_and_kept(tmp_path):
    members = frames()["integrantes"]
    members.loc[0, "fecha_nacimiento"] = "1897-01-01"
    with pytest.warns(UserWarning) as issued:
        found = value(integrantes=members)
    texts = [each["texto"] for each in found.attrs["avisos"]]
    assert texts == [str(each.message) for each in issued] and any("0000001" in text for text in texts)
    assert {each.filename for each in issued} == {__file__}
    found.to_parquet(tmp_path / "reservas.parquet")


def test_it_imports_neither_dagster_nor_great_expectations():
    script = (
        "import json, sys, calce, pandas as pd\n"
        "tables = [pd.read_csv(f'{sys.argv[1]}/{name}.csv') for name in ('polizas', 'integrantes')]\n"
        "print(json.dumps([len(calce.value(*tables, on='2008-12-31', reglas='cmg_2009')), list(sys.modules)]))"
    )
    rows, modules = json.loads(
        subprocess.run([sys.executable, "-c", script, FEED], capture_output=True, check=True).stdout
    )
    assert rows > 0 and not {"dagster", "great_expectations"} & set(modules)
