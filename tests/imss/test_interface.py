"""`calce.imss_ley73` and `calce.imss_ley97`, and the words of their commands."""

from datetime import date

import pytest

import calce
from english import english_words
from helpers import run

WORKER = {"salario_diario": 300, "semanas": 900, "edad": 65, "fecha": "2025-06-30"}


def test_the_documented_worker():
    found = calce.imss_ley73(888.26, 2501, 65, conyuge=True, hijos=2, unidad=52.59)
    assert (found.pension_mensual, found.motivo, found.resultados["unidad"]) == (32_186.64, None, 52.59)


def test_rates_and_dates_may_be_numbers_or_text_and_an_estimate_is_said():
    one = calce.imss_ley97(750, 499, 40, edad_retiro=65, rendimiento=0.05, fecha=date(2025, 6, 30))
    assert one == calce.imss_ley97(750, 499, 40, edad_retiro=65, rendimiento="5%", fecha="2025-06-30")
    assert [each.codigo for each in one.avisos] == ["imss.saldo_estimado"]
    assert calce.imss_ley97(**WORKER, saldo=0).avisos == []


@pytest.mark.parametrize(
    ("function", "name", "value"),
    [
        ("imss_ley73", "salario_diario", "300"),
        ("imss_ley73", "semanas", -1),
        ("imss_ley73", "semanas", 900.5),
        ("imss_ley73", "edad", float("nan")),
        ("imss_ley73", "hijos", 31),
        ("imss_ley73", "ascendientes", 3),
        ("imss_ley73", "conyuge", "no"),
        ("imss_ley73", "alta", "ayer"),
        ("imss_ley73", "edad_retiro", 60),
        ("imss_ley97", "sexo", "F"),
        ("imss_ley97", "saldo", -1),
        ("imss_ley97", "edad_retiro", 60),
        ("imss_ley97", "uma", 0),
        ("imss_ley97", "tasa_renta", 3.5),
    ],
)
def test_a_refusal_names_the_argument(function, name, value):
    with pytest.raises(calce.InputRefused) as refused:
        getattr(calce, function)(**WORKER | {name: value})
    assert [(each.file, each.column) for each in refused.value.problems] == [(None, name)]


@pytest.mark.parametrize("law", ["ley73", "ley97"])
@pytest.mark.parametrize("semanas", [10, 900, 9000])
def test_spanish_has_no_english_and_only_formulas_follow_the_language_in_json(law, semanas):
    line = f"imss {law} --salario-diario 300 --semanas {semanas} --edad 65 --conyuge --fecha 2025-06-30 --lang".split()
    result = run(*line, "es")
    assert result.out + result.err and english_words(result.out + result.err) == []
    spanish, english = ([each | {"pasos": None} for each in run(*line, lang, "--json").lines] for lang in ("es", "en"))
    assert spanish == english


def test_ley73_projects_to_a_retirement_age():
    line = "imss ley73 --salario-diario 800 --semanas 1100 --edad 55 --edad-retiro 63 --unidad 100 --json"
    (found,) = run(*line.split(), "--incremento", "1%", "--densidad", "75%").lines
    # 312 more weeks make 1,412: 17 years past 500, and 28 weeks that count as one more.
    pay = 800 * 1.01**8
    assert (found["semanas_retiro"], found["salario_retiro"]) == (1412, round(pay, 2))
    assert found["pension_mensual"] == round(pay * 365 * (0.13 + 18 * 0.0245) * 1.15 * 0.9 * 1.11 / 12, 2)


def test_ley73_refuses_growth_with_no_age_to_grow_to():
    with pytest.raises(calce.InputRefused, match="edad_retiro"):
        calce.imss_ley73(**WORKER, incremento="1%")
