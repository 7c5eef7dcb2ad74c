"""The faults of cierre.yaml and of the tables come out in one refusal."""

import shutil

import pytest

import calce
from helpers import CASES

EMPLOYER = """tipo: patron
entidad: Ejemplo
periodo: 2025
norma: nif_d3
hipotesis: {tasa_descuento: 9%, incremento_salarial: 5%, incremento_salario_minimo: 4%, edad_retiro: 65}
planes: {prima_antiguedad: {}}
"""


def places(tmp_path, folder):
    with pytest.raises(calce.InputRefused) as refused:
        calce.Home(tmp_path / "home").check(folder)
    assert len(refused.value.rejects.read_text(encoding="utf-8-sig").splitlines()) == len(refused.value.problems) + 1
    return [(problem.file, problem.row, problem.column) for problem in refused.value.problems]


def test_an_insurers_settings_cells_and_rules(tmp_path):
    folder = shutil.copytree(CASES / "saved-files" / "coded-values" / "clean", tmp_path / "feed")
    for name, old, new in (
        ("cierre.yaml", "600000", "mucho"),
        ("polizas.csv", "2000-08-19", "2000-02-31"),
        ("integrantes.csv", "1998-06-15", "2018-06-15"),
    ):
        (folder / name).write_text((folder / name).read_text().replace(old, new))
    assert places(tmp_path, folder) == [
        ("cierre.yaml", 6, "capital_garantia"),
        ("integrantes.csv", 8, "fecha_nacimiento"),
        ("polizas.csv", 2, "fecha_emision"),
    ]


def test_an_employers_parameter_and_census_whose_keys_give_the_births(tmp_path):
    (folder := tmp_path / "feed").mkdir()
    (folder / "cierre.yaml").write_text(EMPLOYER + "parametros: {no_existe: 1}\n")
    (folder / "empleados.csv").write_text(
        "empleado,curp,fecha_ingreso,salario_diario\n1,GOHL710504MDFRRN00,2002-08-05,500\n2,GOHL760526HDFRRN07,2002-08-05,x\n"
    )
    found = places(tmp_path, folder)
    assert found == [("cierre.yaml", None, "parametros.no_existe"), ("empleados.csv", 3, "salario_diario")]
