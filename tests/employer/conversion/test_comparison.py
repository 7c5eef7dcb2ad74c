"""What must hold for any workforce."""

import numpy as np
import pytest

from calce.employer.valuation import funding, plan_projection, unit_credit
from conversion_helpers import (
    CASH_BALANCE,
    DEFINED_CONTRIBUTION,
    FINAL_PAY,
    PENSION_EQUITY,
    XYZ_CURRENT,
    XYZ_PROPOSED,
    converted,
    workforce,
)

PLANS = {
    "final_pay": FINAL_PAY,
    "xyz": XYZ_CURRENT,
    "floor": XYZ_PROPOSED,
    "cash_balance": CASH_BALANCE,
    "equity": PENSION_EQUITY,
    "contribution": DEFINED_CONTRIBUTION,
}
PROPOSALS = ["floor", "cash_balance", "equity", "contribution"]
MEASURES = ["total", "proyectado", "edad"]
TREATMENTS = ["conservar", "saldo_inicial", "recrear"]


@pytest.mark.parametrize("medida", MEASURES)
@pytest.mark.parametrize("plan", PLANS)
def test_a_plan_converted_to_itself_changes_nothing(plan, medida):
    found = converted(workforce(plan=PLANS[plan]), PLANS[plan], medida=medida)
    assert (found.people.ivr == 1).all()
    assert found.people.vp_nuevo == pytest.approx(found.people.vp_actual, abs=0.011)
    assert found.after.obp == pytest.approx(found.before.obp)
    assert not found.people.costo_credito.any()


@pytest.mark.parametrize("plan", ["final_pay", "xyz", "cash_balance", "equity", "contribution"])
def test_past_service_kept_on_growing_pay_and_future_service_make_the_whole(plan):
    found = converted(workforce(plan=PLANS[plan]), PLANS[plan], "{servicio_pasado: conservar, indexacion: salario}")
    assert (found.people.ivr == 1).all()


@pytest.mark.parametrize("plan", ["final_pay", "xyz"])
def test_the_current_plan_is_worth_what_its_valuation_says(plan):
    current = workforce(plan=PLANS[plan])
    found, valued = converted(current, DEFINED_CONTRIBUTION), unit_credit.value(current, 0.08)
    assert found.people.vp_actual == pytest.approx(valued.by_person("vpbt")[found.people.row], abs=0.02)
    assert found.people.obp_actual == pytest.approx(valued.by_person("obp")[found.people.row], abs=0.02)
    assert found.before.costo_laboral[0] == pytest.approx(valued.total("costo_laboral"), abs=0.2)
    assert found.before.vlrp == pytest.approx(valued.vlrp)


@pytest.mark.parametrize("medida", MEASURES)
@pytest.mark.parametrize("treatment", TREATMENTS)
@pytest.mark.parametrize("proposed", PROPOSALS)
def test_nobody_grandfathered_loses_and_solved_credits_reach_the_target(proposed, treatment, medida):
    current, scenario = workforce(), f"{{servicio_pasado: {treatment}, garantia: {{edad: 50}}}}"
    people = converted(
        current, PLANS[proposed], scenario, medida=medida, objetivos={"por_edad": {0: 0.9, 40: 1}}
    ).people
    assert (people.garantizado == (current.people.edad[people.row] >= 50)).all()
    assert (people.valor_nuevo >= people.valor_actual)[people.garantizado].all()
    assert not (people.ivr_con_credito < people.objetivo).any()
    assert ((people.credito_requerido + people.aportacion_requerida > 0) == people.bajo_objetivo).all()


@pytest.mark.parametrize("proposed", PROPOSALS)
def test_the_solved_credit_is_the_smallest(proposed):
    current = workforce(count=3, edad=[45] * 3, antiguedad=[15] * 3, salario_mensual=[20_000] * 3, sexo=["H"] * 3)
    solved = converted(current, PLANS[proposed], "{servicio_pasado: recrear}", objetivos=1.5).people
    credit = solved.credito_requerido[0]

    def given(share):
        return converted(current, PLANS[proposed], f"{{servicio_pasado: recrear, creditos: {share:.4f}}}").people

    assert given(credit - 0.0001).ivr[0] < 1.5 <= given(credit).ivr[0]
    assert solved.costo_credito[0] == pytest.approx(given(credit).vp_nuevo[0] - solved.vp_nuevo[0], abs=0.011)


def test_completing_a_scenario_leaves_nobody_below_target():
    plain, completed = (
        converted(workforce(), DEFINED_CONTRIBUTION, f"{{servicio_pasado: recrear, completar: {flag}}}")
        for flag in ("false", "true")
    )
    assert plain.people.bajo_objetivo.any()
    assert not completed.people.bajo_objetivo.any()
    assert completed.people.vp_nuevo == pytest.approx(plain.people.vp_nuevo + plain.people.costo_credito)
    assert (completed.after.aportaciones > plain.after.aportaciones).all()


@pytest.mark.parametrize("method", funding.METHODS)
def test_the_account_opens_with_the_liability_of_any_funding_method(method):
    current = workforce()
    people = converted(current, CASH_BALANCE, f"{{servicio_pasado: saldo_inicial, metodo: {method}}}").people
    liability = funding.fund(current, 0.08).pasivo[funding.METHODS.index(method)]
    assert people.saldo_inicial == pytest.approx(np.maximum(liability[people.row], 0), abs=0.01)


def test_batches_do_not_change_the_answer(monkeypatch):
    scenario = "{servicio_pasado: saldo_inicial, garantia: {puntos: 75}}"
    whole = converted(workforce(), DEFINED_CONTRIBUTION, scenario)
    monkeypatch.setattr(plan_projection, "BATCH", 15)
    split = converted(workforce(), DEFINED_CONTRIBUTION, scenario)
    assert split.people.vp_nuevo == pytest.approx(whole.people.vp_nuevo, abs=0.011)
    assert split.after.costo_financiero == pytest.approx(whole.after.costo_financiero)


def test_those_outside_the_proposed_groups_stay_as_they_are():
    current = workforce(grupo=["confianza", "sindicato"] * 20)
    people = converted(current, f"grupos: confianza\n{DEFINED_CONTRIBUTION}", "{servicio_pasado: saldo_inicial}").people
    stays = people.row % 2 == 1
    assert (people.ivr[stays] == 1).all()
    assert not people.saldo_inicial[stays].any()
    assert (people.obp_nuevo == np.where(stays, people.obp_actual, 0)).all()
