"""What must hold from one year to the next: no gain when experience is as assumed, and the funding identities."""

from datetime import date

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from calce.employer.plans.plan import CAUSES
from calce.employer.valuation import funding
from calce.employer.valuation.benefits import project
from calce.employer.valuation.exits import exits
from calce.employer.valuation.unit_credit import value
from employer_helpers import scheme_of

PLANS = {
    "prima": "prima_antiguedad",
    "indemnizacion": "indemnizacion",
    "capped pension": """
        beneficios:
          pension:
            causas: retiro
            elegibilidad: {edad: 60, antiguedad: 10}
            formula: 2% * promedio_final(salario_anual, 5) * min(antiguedad, 25)
            reduccion: {actuarial: true}
            pago: {forma: vitalicia, garantia: 5}
    """,
    "back-loaded": """
        tablas: {creditos: {0: 5%, 10: 20%}}
        beneficios:
          saldo:
            causas: todas
            formula: 50000 + acumulado(creditos, antiguedad) * salario_anual
            cesion: {3: 40%, 8: 100%}
    """,
    "career": "beneficios: {saldo: {causas: todas, formula: 8% * suma_carrera(salario_anual)}}",
    "flat": "beneficios: {premio: {causas: [retiro, muerte], elegibilidad: {puntos: 70}, formula: 90000}}",
}
cases = st.fixed_dictionaries(
    {
        "plan": st.sampled_from(list(PLANS)),
        "growth": st.floats(0, 0.08),
        "rate": st.floats(0, 0.12),
        "timing": st.sampled_from(["inicio", "mitad", "fin"]),
    }
)


def in_year(case, year, age, service, **columns):
    """One person, `year` years on, with everything having grown as assumed, and pay by its own rate alone."""
    assumptions = {
        "incremento_salarial": case["growth"],
        "salario_minimo": 250 * 1.05**year,
        "incremento_salario_minimo": 0.05,
        "invalidez": 0.003,
        "rotacion": {"por_edad": {0: 0.1, 45: 0.03}, "por_antiguedad": {0: 0.25}},
        "proporcion_despido": 0.4,
        "retiro": {60: 0.15},
        "mejora": case.get("improvement", 0),
        "anio_base_mejora": 2020,
        "momento_salidas": case["timing"],
    }
    pay = 150000 * (1 + case["growth"]) ** np.asarray(year)
    columns = {"edad": age + year, "antiguedad": service + year, "salario_anual": pay, **columns}
    day = date(2024 + year, 12, 31)
    return scheme_of(
        PLANS[case["plan"]],
        assumptions,
        day,
        {"piso_salario": "ninguno"},
        salario_integrado_mensual=pay / 11,
        **columns,
    )


def staying(scheme):
    leaving = exits(scheme.people, scheme.basis)
    return 1 - leaving.by_row[:, 0, leaving.slots < 3].sum()


def first_year_exits(scheme, rate):
    """The value today of the benefits of those who leave in the coming year."""
    leaving = exits(scheme.people, scheme.basis)
    first = leaving.slots < 3
    worth = 0.0
    for name, benefit in scheme.plan.beneficios.items():
        for cause in benefit.causas:
            due = project(scheme.plan, name, cause, scheme.people, scheme.basis, rate, leaving.slots[first])
            chance = leaving.by_row[CAUSES.index(cause), 0, first]
            worth += (chance * due.value[0] * (1 + rate) ** -due.scene.time[0]).sum()
    return worth


@given(cases, st.integers(25, 64), st.floats(0, 1))
def test_no_gain_when_experience_is_as_assumed(case, age, share):
    case = case | {"improvement": 0.01}
    service, rate = round(share * (age - 18), 2), case["rate"]
    today, later = in_year(case, 0, age, service), in_year(case, 1, age, service)
    opening, closing = value(today, rate), value(later, rate)
    rolled = (opening.total("obp") - first_year_exits(today, rate)) * (1 + rate) + opening.total("costo_laboral")
    assert rolled == pytest.approx(staying(today) * closing.total("obp"), abs=0.1)


@pytest.mark.parametrize("timing", ["inicio", "mitad", "fin"])
def test_no_gain_when_someone_retires_as_assumed(timing):
    plan = """beneficios: {pension: {causas: retiro, formula: 1000 * antiguedad,
                           pago: {forma: vitalicia, garantia: 5, incremento: 3%}}}"""
    assumptions = {"retiro": {62: 1}, "mortalidad": 0, "mortalidad_pensionados": "ga51", "momento_salidas": timing}
    opening = value(scheme_of(plan, assumptions, edad=62, antiguedad=20), 0.07)
    left = {"inicio": 0, "mitad": 0.5, "fin": 1}[timing]
    began = {"inicio": "2025-01-01", "mitad": "2025-07-01", "fin": "2025-12-31"}[timing]
    pension = 1000 * (20 + left) * 1.03 ** (left < 1)
    retired = {"estatus": "jubilado", "pension_anual": pension, "fecha_pension": began}
    alive = value(scheme_of(plan, assumptions, date(2025, 12, 31), edad=63, **retired), 0.07).total("obp")
    # The heirs of someone who dies get the rest of the guarantee, which is the pension of a life that is sure to end.
    heirs = value(scheme_of(plan, assumptions, date(2025, 12, 31), edad=110, **retired), 0.07).total("obp")
    q = opening.scheme.basis.lives("mortalidad_pensionados")[0].q[62]
    survives = (1 - q) / (1 - left * q)
    paid = sum(line.total_flows[:3] for line in opening.lines.values()) @ 1.07 ** np.array([1, 0.5, 0])
    rolled = opening.total("obp") * 1.07 + opening.total("costo_laboral") - paid
    assert rolled == pytest.approx(survives * alive + (1 - survives) * heirs, abs=0.05)


@settings(max_examples=10, phases=[Phase.generate])
@given(cases, st.integers(52, 60), st.integers(1, 4))
def test_liability_is_past_costs_accumulated_and_value_less_future_costs(case, entry, served):
    rate, years = case["rate"], range(65 - entry + 1)
    schemes = [in_year(case, year, entry, 0) for year in years]
    funded = [funding.fund(scheme, rate) for scheme in schemes]
    endowment = np.cumprod([1, *(staying(scheme) / (1 + rate) for scheme in schemes[:-1])])
    costs = np.array([each.costo_normal[:, 0] for each in funded]) * endowment[:, None]
    paid = np.array([first_year_exits(scheme, rate) for scheme in schemes]) * endowment
    liability, total = funded[served].pasivo[:, 0], funded[served].vpbt[0]

    assert liability == pytest.approx(total - costs[served:].sum(axis=0) / endowment[served], abs=0.01)
    at_hire = funded[0].pasivo[:, 0]
    past = at_hire + costs[:served].sum(axis=0) - paid[:served].sum()
    assert liability == pytest.approx(past / endowment[served], abs=0.01)
    # Only a benefit that is due on the very day of hire has a liability then.
    assert case["timing"] == "inicio" or at_hire == pytest.approx(np.zeros(5), abs=0.01)
    assert funded[-1].pasivo[:, 0] == pytest.approx(np.full(5, funded[-1].vpbt[0]))


def retirement_only(**columns):
    plan = "beneficios: {pension: {causas: retiro, formula: 2% * salario_anual * antiguedad, pago: vitalicia}}"
    return funding.fund(scheme_of(plan, "{incremento_salarial: 4%, rotacion: 5%}", **columns), 0.08)


def test_methods_fund_in_the_textbook_order():
    funded = retirement_only(edad=45, antiguedad=15, salario_anual=1e5)
    accrued, by_service, by_pay, level, level_percent = funded.pasivo[:, 0]
    assert accrued < by_pay < by_service < level_percent < level < funded.vpbt[0]
    # The plan's ending spares the twenty years of turnover that its continuing assumes.
    assert accrued == pytest.approx(funded.terminacion[0] * 0.95**20)


@pytest.mark.parametrize("method", funding.METHODS)
def test_aggregate_form_of_a_uniform_group_is_the_individual_one(method):
    funded = retirement_only(edad=[45, 45], antiguedad=15, salario_anual=[1e5, 1e5])
    alone, grouped = funded.individual(method), funded.aggregate(method)
    assert (grouped.pasivo, grouped.costo_normal) == pytest.approx((alone.pasivo, alone.costo_normal), abs=0.05)


def test_aggregate_forms_pool_the_group():
    funded = retirement_only(edad=[35, 55], antiguedad=[5, 20], salario_anual=[1e5, 3e5])
    assert funded.aggregate("beneficio_prorrateado_pesos").costo_normal == pytest.approx(2 * funded.vpbt.sum() / 65)
    assert funded.without_liability(funded.vpbt.sum()).costo_normal == pytest.approx(0, abs=0.01)


@given(st.sampled_from(funding.PATTERNS), st.integers(1, 40), st.floats(0, 0.15), st.floats(0, 0.1))
def test_amortisation_pays_off_the_unfunded_liability(pattern, years, rate, growth):
    balances, payments = funding.amortisation(1000, pattern, rate, np.full(years, growth))
    assert [1000, *((balances - payments) * (1 + rate))] == pytest.approx([*balances, 0], abs=1e-6)
    steady = {
        "lineal": -np.diff([*balances, 0]),
        "nivelada": payments,
        "salario": payments / (1 + growth) ** np.arange(years),
    }
    assert steady[pattern] == pytest.approx(np.full(years, steady[pattern][0]))
