import pytest

from calce.employer.conversion import replacement
from calce.employer.conversion.settings import ReplacementTerms
from calce.employer.tables import replacement_rows
from calce.rules.tables import published_table
from employer_helpers import scheme_of

LEVEL = "{tasas: reales, tasa_descuento: 4%, incremento_salarial: 0, incremento_salario_minimo: 0}"
PLAN = """
beneficios:
  pension: {causas: retiro, elegibilidad: {antiguedad: 10}, formula: 1% * salario_anual * antiguedad, pago: vitalicia}
  bono: {causas: retiro, elegibilidad: {antiguedad: 25}, formula: salario_anual}
"""


def rates(parametros=None, **terms):
    """Three men of 60: insured under the old law, under the new, and only just."""
    scheme = scheme_of(
        PLAN,
        LEVEL,
        parametros=parametros,
        edad=60,
        antiguedad=[25, 10, 1],
        salario_diario=[1000, 248.93 * 3, 248.93 * 3.01],
        salario_integrado_diario=[1000, 248.93 * 3, 248.93 * 3.01],
        fecha_alta_imss=["1990-01-01", "2005-01-01", "2023-01-01"],
        semanas_imss=[1280, 900, 52],
        saldo_afore=[400_000, 0, 10_000],
    )
    terms, people = ReplacementTerms(**terms), scheme.people
    income = replacement.plan_income(people, [(scheme, 0.04)], terms.age(scheme.basis))
    at = replacement.retire(people, scheme.basis, terms)
    rows = replacement_rows.by_person(people, at, income, scheme.basis, terms)
    return rows, replacement_rows.by_band(rows, terms).set_index("banda")


def test_the_better_law_and_the_plan_make_the_total():
    first = rates()[0].iloc[0]
    # 1,540 weeks give 20 increments, and pay of 9.2 UMA the last row of art. 167.
    imss = 1000 * 365 * (0.13 + 20 * 0.0245) * 1.15 * 1.11 / 12
    alive = published_table("emssa97")[0].survival(65, 60)
    annuity = sum(chance / 1.04**year for year, chance in enumerate(alive)) - 11 / 24
    assert (first["ley"], first["pension_imss"]) == ("73", pytest.approx(imss, abs=0.01))
    assert first["pension_ley97"] < imss
    assert first["tasa_plan"] == pytest.approx(0.30 + 1 / annuity, abs=1e-6)
    assert first["tasa_total"] == pytest.approx(first["tasa_imss"] + 0.30 + 1 / annuity, abs=2e-6)


@pytest.mark.parametrize(("base", "days"), [("dias_imss", 365), ("dias_nomina", 360)])
def test_a_day_of_pension_is_set_against_a_day_of_pay(base, days):
    first = rates({"base_reemplazo": base})[0].iloc[0]
    expected = (0.13 + 20 * 0.0245) * 1.15 * 1.11 * 365 / days
    assert [first["tasa_ley73"], first["tasa_imss"]] == pytest.approx([expected] * 2, abs=1e-6)


def test_whoever_lacks_weeks_has_a_reason_and_no_amount():
    rows, bands = rates()
    assert rows["ley"].tolist()[:2] == ["73", "97"]
    assert rows["motivo_ley73"][1] == "Alta en el IMSS bajo la Ley 97"
    assert rows["motivo_ley97"][2] == "Semanas insuficientes: 312 de 950"
    assert rows.loc[2, ["ley", "pension_ley73", "pension_ley97", "pension_imss", "tasa_imss"]].isna().all()
    assert rows["motivo_plan"].notna().tolist() == [False, False, True]
    assert bands.loc["3 a 5", ["empleados", "sin_pension"]].tolist() == [2, 1]
    assert bands.loc["3 a 5", "tasa_imss"] == pytest.approx(rows["tasa_imss"][0] / 2, abs=1e-6)


def test_a_band_includes_its_upper_limit():
    assert rates()[0]["banda"].tolist() == ["3 a 5", "2 a 3", "3 a 5"]


def test_too_young_for_the_imss():
    scheme = scheme_of(PLAN, LEVEL, edad=50, antiguedad=30, salario_diario=500, saldo_afore=0)
    terms = ReplacementTerms(edad=55)
    at = replacement.retire(scheme.people, scheme.basis, terms)
    (row,) = replacement_rows.by_person(scheme.people, at, at.salario, scheme.basis, terms).to_dict("records")
    assert row["motivo_ley73"] == row["motivo_ley97"] == "Edad insuficiente: 55 de 60 años"
    assert row["estimado"]
