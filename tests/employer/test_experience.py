"""An employer's exits and raises between two small censuses, counted by hand."""

import shutil

import pytest
import yaml

import calce
from helpers import Calce

SETTINGS = {
    "tipo": "patron",
    "entidad": "Ejemplo",
    "norma": "nif_d3",
    "hipotesis": {
        "tasa_descuento": "9%",
        "incremento_salarial": "5%",
        "incremento_salario_minimo": "4%",
        "rotacion": "10%",
        "mortalidad": 0,
    },
    "planes": ["prima_antiguedad"],
}
# Of 40 people, five resign, one vanishes and one dies. The rest get 8%.
EXITS = dict.fromkeys(range(5), "renuncia") | {5: "fallecimiento"}


def feed(folder, year, **assumptions):
    rows = ["empleado,sexo,fecha_nacimiento,fecha_ingreso,salario_diario,fecha_baja,causa_baja"]
    for n in range(40 - (year == 2025)):
        left = f"2025-06-30,{EXITS[n]}" if year == 2025 and n in EXITS else ","
        rows.append(
            f"E{n},H,{1975 + n % 20}-03-{n % 28 + 1:02},2020-01-15,{(500 + n) * 1.08 ** (year - 2024):.2f},{left}"
        )
    folder.mkdir(exist_ok=True)
    (folder / "empleados.csv").write_text("\n".join(rows) + "\n")
    settings = SETTINGS | {"periodo": year, "hipotesis": SETTINGS["hipotesis"] | assumptions}
    (folder / "cierre.yaml").write_text(yaml.safe_dump(settings))
    return folder


@pytest.fixture(scope="module")
def studied(tmp_path_factory):
    root = tmp_path_factory.mktemp("experience")
    cli = Calce(root / "home")
    cli.ok("close", feed(root / "2024", 2024))
    assert cli("experience").code == 2
    cli.ok("close", feed(root / "2025", 2025))
    return cli, cli.ok("experience", "--json").lines[0]


def test_exits_and_raises_against_the_assumptions(studied):
    cli, found = studied
    assert (found["reales"], found["esperadas"], found["razon"]) == pytest.approx((6, 4, 1.5))
    home = calce.Home(cli.home)
    exits = home.table("experiencia_patron_salidas").set_index("empleado")
    assert exits["causa"].value_counts().to_dict() == {"rotacion": 6, "muerte": 1}
    assert exits.index[exits["supuesta"]].tolist() == ["E39"]
    rise = home.table("experiencia_patron_salarios").query("grupo == 'total'").iloc[0]
    assert (rise["personas"], rise["real"], rise["supuesto"]) == pytest.approx((33, 0.08, 0.05))
    assert "identical" in cli.ok("verify", "2025", "--tipo", "experiencia_patron", "--recompute", "--json").out


def test_a_feed_on_the_adjusted_rates_gets_the_obligation_that_the_study_announced(studied, tmp_path):
    cli, found = studied
    folder = shutil.copytree(found["tablas"], tmp_path / "2025")
    keys = yaml.safe_load((folder / "hipotesis.yaml").read_text(encoding="utf-8"))["hipotesis"]
    (again,) = Calce(tmp_path / "home").ok("close", feed(folder, 2025, **keys), "--json").lines
    before = calce.Home(cli.home).table("resultados", "2025").set_index("concepto")["valor"]["obp"]
    assert again["resultados"]["obp"] - before == pytest.approx(found["resultados"]["efecto_obp"], abs=0.02)
    assert found["resultados"]["efecto_obp"] != 0
