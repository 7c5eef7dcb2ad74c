"""Whom a plan values, and on which former assumptions."""

from dataclasses import replace

import pandas as pd
import pytest
from pydantic import ValidationError

from calce.actuarial.decrements import RateTable
from calce.core.errors import InputRefused
from calce.employer.feed import former_assumptions, members
from calce.employer.feed.settings import EmployerSettings
from calce.employer.valuation.assumptions import Assumptions
from calce.employer.valuation.unit_credit import value
from employer_helpers import scheme_of

PENSION = "beneficios: {b: {causas: retiro, formula: 0.5 * salario_anual, pago: {forma: cierta, plazo: 1}}}"


def settings_of(plan=None, **keys):
    head = {"tipo": "patron", "entidad": "E", "periodo": "2024", "norma": "nic19", "planes": {"p": plan}}
    return EmployerSettings.model_validate(head | keys)


def test_an_annuity_contract_takes_its_pensioners_out_of_the_obligation():
    pensions = {"estatus": "jubilado", "edad": 70, "pension_anual": [1000, 300]}
    scheme = scheme_of(PENSION, "{tasa_descuento: 0, incremento_salarial: 0}", **pensions)
    left = members.uninsured(scheme.people, settings_of({"seguros": {"tipo": "anualidad", "empleados": "E0"}}), "p")
    assert [value(each, 0).total("obp") for each in (scheme, replace(scheme, people=left))] == [1300, 300]
    with pytest.raises(InputRefused, match="E7"):
        members.uninsured(scheme.people, settings_of({"seguros": {"tipo": "anualidad", "empleados": "E7"}}), "p")


def test_only_a_census_of_last_year_gets_a_raise():
    terms = "{incremento_salarial: 5%, merito: {20: 1, 40: 1.02}, incremento_pensiones: 3%}"
    people = {"estatus": ["activo", "activo", "jubilado"], "edad": [30, 41, 70], "pension_anual": [0, 0, 100]}
    scheme = scheme_of(PENSION, terms, salario_anual=100_000, antiguedad=5, **people)
    old, recent = (
        members.brought_forward(scheme.people, settings_of(fecha_censo=day), scheme.basis)
        for day in ("2023-12-31", "2024-01-31")
    )
    assert [*old.salario[:2], old.pension[2]] == pytest.approx([105_000, 107_100, 103])
    assert recent is scheme.people


def test_everyone_must_belong_to_a_subsidiary():
    settings = settings_of({"subsidiaria": "norte"}, subsidiarias={"norte": "Norte, S.A."})
    frame = pd.DataFrame({"empleado": ["1", "2", "3"], "subsidiaria": ["NORTE", "norte, s.a.", None]})
    assert members.by_subsidiary(settings, frame[:2], "f")["norte"].all()
    with pytest.raises(InputRefused, match="employee 3 belongs to none"):
        members.by_subsidiary(settings, frame, "f")


@pytest.mark.parametrize(
    ("keys", "place"),
    [
        ({"fecha_medicion": "2024-08-31"}, "fecha_medicion"),
        ({"fecha_medicion": "2024-10-15"}, "fecha_medicion"),
        ({"fecha_medicion": "2024-10-31", "fecha_censo": "2024-11-30"}, "fecha_censo"),
        ({"fecha_censo": "2023-11-30"}, "fecha_censo"),
        ({"subsidiarias": {"norte": None}}, "planes.p.subsidiaria"),
        ({"plan": {"subsidiaria": "p"}, "subsidiarias": {"p": None}}, "subsidiarias.p"),
        ({"planes": {"a": {"antes": "b"}, "b": None}}, "planes.a.antes"),
    ],
)
def test_settings_that_cannot_hold_are_refused(keys, place):
    with pytest.raises(ValidationError, match=place):
        settings_of(**keys)


def test_what_a_former_valuation_does_not_say_is_taken_from_today():
    today = "{inflacion: 4%, productividad: 1%, renuncia: 5%, edad_retiro: 62, invalidez: 1%}"
    tables = {name: RateTable.from_steps({0: rate}) for name, rate in (("mortalidad", 0.01), ("rotacion", 0.2))}
    now = replace(scheme_of(PENSION, today, edad=40).basis, files={"mortalidad": tables["mortalidad"]})
    terms = Assumptions.model_validate({"incremento_salarial": 0.06, "invalidez": None, "mortalidad": {"factor": 2}})
    former = replace(now, terms=terms, files={"rotacion": tables["rotacion"]})
    whole = former_assumptions.completed(former, terms.model_fields_set, now)
    assert (whole.pay_growth[-1], whole.terms.edad_retiro, set(whole.decrements)) == (0.06, 62, {"rotacion"})
    assert whole.table("mortalidad").values.max() == 0.02
    assert former_assumptions.borrowed(former, terms.model_fields_set, now) == ["edad_retiro", "inflacion"]
