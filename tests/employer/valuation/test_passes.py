"""Plans, moves and cost methods that share a projection get what each would get alone."""

from dataclasses import replace

import numpy as np
import pytest

from calce.core import helpers
from calce.core.arrays import alike
from calce.core.errors import InputRefused
from calce.employer.valuation import passes, plan_projection
from calce.employer.valuation.assumption_arrays import Shock
from calce.employer.valuation.funding import fund, funding
from calce.employer.valuation.sensitivity import Sensitivities, moving
from calce.employer.valuation.unit_credit import obligation, value, valuing
from employer_helpers import plan_of, scheme_of

TERMS = "{incremento_salarial: 4%, incremento_salario_minimo: 9%, rotacion: 6%, invalidez: 0.2%, edad_retiro: 65}"
PENSION = """
beneficios:
  pension:
    causas: [retiro, invalidez, renuncia]
    elegibilidad: {antiguedad: 5, condicion: "salario_diario > 3 * salario_minimo"}
    formula: 1% * promedio_final(salario_anual, 3) * min(antiguedad, 20)
    pago: {forma: vitalicia, desde_edad: 65}
"""
BONUS = (
    "beneficios: {bono: {causas: todas, cesion: {3: 50%, 8: 100%}, formula: 'salario_mensual * min(antiguedad, 9)'}}"
)


def company(*plans):
    dice = np.random.default_rng(3)
    age = dice.integers(25, 67, 30)
    people = {"edad": age, "antiguedad": dice.random(30) * (age - 20), "salario_diario": dice.uniform(300, 2500, 30)}
    first = scheme_of(PENSION, TERMS, sexo=dice.choice(["H", "M"], 30), **people)
    return [replace(first, plan=plan_of(plan, first.basis.rules), file=f"{n}.yaml") for n, plan in enumerate(plans)]


@pytest.fixture(autouse=True)
def many_batches(monkeypatch):
    monkeypatch.setattr(plan_projection, "BATCH", 8)
    monkeypatch.setattr(passes, "_WINDOW", 3)


def alone(scheme, shock=None):
    return replace(scheme, basis=replace(scheme.basis, shock=shock or Shock()))


def test_passes_made_together_and_by_a_helper_equal_those_made_alone(monkeypatch):
    monkeypatch.setattr(passes, "_WORTH_A_HELPER", 1)
    monkeypatch.setattr(helpers.Job, "shared", helpers.Job.awaited)  # so that the helper does every batch
    monkeypatch.setattr(helpers.os, "cpu_count", lambda: 2)
    schemes = company(PENSION, BONUS)
    schemes.append(replace(schemes[1], people=schemes[1].people.take(slice(5, None))))
    made = [(valuing(each, 0.08), moving(each, 0.08, Sensitivities()), funding(each, 0.06)) for each in schemes]
    with monkeypatch.context() as patch:
        patch.setattr(passes, "Batch", None)  # and this process none
        passes.make([each for own in made for each in own], cores=2)
    helpers.stop_helpers()
    for scheme, (valued, moved, funded) in zip(schemes, made, strict=True):
        assert alike(tuple(valued.result.lines.items()), tuple(value(alone(scheme), 0.08).lines.items()))
        assert alike(funded.result, fund(alone(scheme), 0.06))
        assert len(moved.result) == 8
        for (name, change), obp in moved.result.items():
            assert obp == obligation(alone(scheme, Shock(**{name: getattr(Shock, name) + change})), 0.08).obp


def test_a_fault_names_the_file_of_its_own_plan():
    schemes = company(BONUS, "beneficios: {bono: {causas: todas, formula: 40 - edad}}")
    with pytest.raises(InputRefused, match=r"1\.yaml"):
        passes.make([valuing(each, 0.08) for each in schemes])


def test_a_copy_of_a_plan_uses_the_names_of_its_own_formulas():
    plan, other = (each.plan for each in company(BONUS, PENSION))
    assert "promedio_final" in plan.model_copy(update={"beneficios": other.beneficios}).uses() - plan.uses()
    assert plan.model_copy(update={"beneficios": other.beneficios}).uses() == other.uses()
