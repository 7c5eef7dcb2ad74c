"""The other system is the plain twin of the kernel, given a census with mistakes in it."""

import copy
import random
from dataclasses import replace
from datetime import date

import numpy as np
import pyarrow as pa
import pytest

from calce.actuarial.agreement import bridge, paired
from calce.core.mapper import Threads
from calce.insurer.closing.in_memory import value_at
from calce.insurer.rule_sets import rule_set
from calce.insurer.studies.reconciliation import method
from calce.insurer.studies.reconciliation.causes import CAUSES
from calce.insurer.studies.reconciliation.comparison import Closed, compare
from calce.rules.udi import published_udi
from insurer.valuation import enumeration
from insurer.valuation.test_policy_reserves import DAY, random_basis, random_policy
from insurer_helpers import member, policy, quarter_of

UDI = published_udi()
OWN_PLAIN, OWN = random_basis(random.Random(7), "propia")
PLAIN = {"emssa97": enumeration.emssa97(), "propia": OWN_PLAIN}
OURS = {"fraccionamiento": "woolhouse", "desercion": "acumulada", "mes_aniversario": 0, "prestaciones": "ley"}
OURS |= {"edad": "cumplida", "fecha_udi": DAY}
ANNUAL = OURS | {"fraccionamiento": "anual"}
DEFAULTS = {"fecha_alta": None, "fecha_baja": None, "ayuda_asistencial": 0.0}


def twin(p, how):
    indexation = UDI.on(how["fecha_udi"]) / UDI.on(p.get("fecha_cuantia", p["fecha_emision"]))
    p = p | {"edad": how["edad"], "prestaciones": how["prestaciones"]}
    basis = PLAIN[p["base_biometrica"]]
    legs = enumeration.value(
        p, DAY, indexation, basis, how["fraccionamiento"], how["desercion"], how["mes_aniversario"]
    )
    rmp, survivors, rrc = (sum(s / (1 + p["tasa_tecnica"]) ** k for k, s in enumerate(leg)) for leg in legs)
    return round(rmp + survivors, 2), round(rrc, 2)


def family(*members, **terms):
    usual = {"tasa_tecnica": 0.035, "factor_incremento": 1.0, "porcentaje_incapacidad": 1.0, "instituto": "IMSS"}
    usual |= {"orfandad_sencilla": False, "base_biometrica": "emssa97", "cuantia_basica": 4000.0}
    return policy(*(DEFAULTS | each for each in members), **(usual | terms))


def couple(**terms):
    return family(
        member("titular", date(1951, 8, 2), invalido=True), member("conyuge", date(1956, 11, 20), "M"), **terms
    )


def compared(policies, theirs, ids=None, share=1e-4, reglas="cmg_2009", **options):
    quarter = quarter_of(policies, reglas=reglas, bases=[OWN], udi=UDI, **options)
    valuation = value_at(rule_set(reglas), quarter, DAY)
    names = pa.chunked_array([[str(n + 1) for p in policies for n in range(len(p["members"]))]])
    ours = [f"{index:07}" for index in range(len(policies))]
    closed = Closed(rule_set(reglas), quarter, valuation, ours, names)
    published = np.stack([valuation.rmp, valuation.rrc])[:, valuation.in_force]
    return compare(closed, published, ids or ours, np.array(theirs).reshape(len(theirs), -1).T, share, Threads(1))


@pytest.fixture(scope="module")
def sound():
    rng = random.Random(3)
    policies = [random_policy(rng, list(PLAIN), institutes=["IMSS"]) for _ in range(30)]
    return [p for p in policies if any(m["fecha_baja"] is None for m in p["members"]) and len(p["members"]) < 5]


@pytest.fixture(scope="module")
def annual(sound):
    return [twin(p, ANNUAL) for p in sound]


def changed(p, who=None, **values):
    p = copy.deepcopy(p)
    (p if who is None else p["members"][who]).update(values)
    return p


WIDOW = changed(couple(), 0, fecha_baja=date(2008, 2, 1))
AT_WORK = couple(seguro="RT", porcentaje_incapacidad=0.6)
MISTAKES = [
    ("sexo", "integrante 2 (cónyuge) como hombre", couple(), changed(couple(), 1, sexo="H")),
    ("edad", "1 (titular) con un año menos", couple(), changed(couple(), 0, fecha_nacimiento=date(1952, 8, 2))),
    ("edad", "2 (cónyuge) con dos años más", couple(), changed(couple(), 1, fecha_nacimiento=date(1954, 11, 20))),
    ("invalido", "1 (titular) como no inválido", couple(), changed(couple(), 0, invalido=False)),
    ("integrante", "2 (cónyuge) omitido", couple(), changed(couple(), members=couple()["members"][:1])),
    ("integrante", "1 (titular) contado después de su baja", WIDOW, couple()),
    ("factor", "dividida entre 1.11", couple(factor_incremento=1.11), couple()),
    ("factor", "multiplicada por 1.11", couple(), couple(factor_incremento=1.11)),
    ("factor", "sin el porcentaje de incapacidad", AT_WORK, changed(AT_WORK, porcentaje_incapacidad=1.0)),
    ("tasa", "3.50%", couple(tasa_tecnica=0.028), couple()),
    ("tasa", "2.87%", couple(), couple(tasa_tecnica=0.0287)),
    ("base", "propia", couple(), couple(base_biometrica="propia")),
    ("fecha_cuantia", "2008-03-31", couple(), couple(fecha_cuantia=DAY)),
    ("fecha_cuantia", "2006-07-12", couple(), couple(fecha_cuantia=date(2006, 7, 12))),
]


def test_on_another_timing_the_method_and_every_cause_are_found(sound, annual):
    theirs = annual + [twin(wrong, ANNUAL) for *_, wrong in MISTAKES]
    found = compared(sound + [right for *_, right, _ in MISTAKES], theirs)

    assert found.method.method == ANNUAL and not found.warnings
    assert set(found.causes[: len(sound)]) <= {"metodo", "coincide"}
    for (cause, words, *_), named, detail in zip(
        MISTAKES, found.causes[len(sound) :], found.details[len(sound) :], strict=True
    ):
        assert (named, words in detail, "o bien" in detail) == (cause, True, False), detail

    lines = {line.name: line.pesos for line in bridge(found.theirs, found.ours, found.causes, CAUSES, found.by_method)}
    assert lines["externa"] == pytest.approx(np.sum(theirs), abs=0.005)
    assert lines["sexo"] == pytest.approx(twin(couple(), ANNUAL)[0] - twin(MISTAKES[0][3], ANNUAL)[0], abs=0.02)
    assert abs(lines["coincide"]) < 1
    assert sum(lines.values()) == pytest.approx(2 * lines["calce"], abs=0.005)


@pytest.mark.parametrize(
    "how",
    [
        OURS,
        OURS | {"desercion": "por_edad", "mes_aniversario": 1, "fecha_udi": date(2008, 2, 29)},
        OURS | {"fraccionamiento": "cierta", "prestaciones": "simplificadas", "edad": "cercana"},
    ],
)
def test_each_choice_of_method_is_told_from_the_figures(sound, how):
    found = compared(sound, [twin(p, how) for p in sound])
    assert found.method.method == how
    assert all(found.method.witnesses.values())
    assert set(found.causes) <= ({"coincide"} if how == OURS else {"metodo", "coincide"})


def test_a_choice_that_no_sampled_policy_shows_is_still_found(monkeypatch):
    monkeypatch.setattr(method, "SAMPLE", 2)
    pupil = family(member("hijo", date(1991, 5, 5)), base_biometrica="propia")
    how, policies = OURS | {"desercion": "por_edad"}, [couple(), pupil, couple()]
    assert compared(policies, [twin(p, how) for p in policies]).method.method == how


def test_a_choice_that_no_policy_shows_stays_ours():
    found = compared([couple()], [twin(couple(), ANNUAL | {"desercion": "por_edad"})]).method
    assert (found.method["desercion"], found.witnesses["desercion"]) == ("acumulada", 0)


@pytest.mark.parametrize("noise", [0, 2e-5])
def test_a_random_difference_is_left_unexplained(sound, annual, noise):
    rng, rmp = np.random.default_rng(1), np.tile([figure for figure, _ in annual], 40)
    wrong = np.arange(len(rmp)) >= len(rmp) // 2
    moves = rng.choice([-1, 1], len(rmp)) * rng.uniform(0.001, 0.1, len(rmp))
    found = compared(sound * 40, rmp * (1 + np.where(wrong, moves, rng.uniform(-noise, noise, len(rmp)))))
    assert found.method.method == ANNUAL
    assert np.mean(np.array(found.causes)[wrong & (rmp > 0)] == "sin_explicar") >= 0.95


def test_where_two_causes_fit_both_are_named(sound, annual):
    """A man alone, on tables where being disabled is being a woman."""
    alone = family(member("titular", date(1940, 1, 1)), seguro="RCV", base_biometrica="doble")
    double = replace(OWN, name="doble", disabled=(OWN.able[1], OWN.able[0]), incapacitated=None)
    wrong = changed(changed(alone, 0, sexo="M"), base_biometrica="propia")
    quarter = {"assumptions": quarter_of([], bases=[OWN, double]).assumptions}
    quarter["book"] = quarter_of([*sound, alone], bases=[OWN, double], udi=UDI).book
    found = compared([*sound, changed(alone, base_biometrica="propia")], [*annual, twin(wrong, ANNUAL)], **quarter)
    assert (
        found.details[-1]
        == "sexo: integrante 1 (titular) como mujer; o bien invalido: integrante 1 (titular) como inválido"
    )


def test_figures_in_thousands_fit_no_method_and_say_so(sound, annual):
    found = compared(sound, np.array(annual) / 1000)
    assert found.method.method == OURS
    assert "times calce's" in found.warnings[0].text("en") and " 0.001" in found.warnings[0].text("en")


def test_policies_that_one_side_lacks():
    ended = changed(WIDOW, 1, fecha_baja=date(2008, 3, 1))
    figure = twin(couple(), OURS)[0]
    found = compared([couple(), couple(), ended], [figure, 5.5, 7.5], ids=["1", "0000002", "X"])
    assert dict(zip(found.policies, found.causes, strict=True)) == {
        "0000000": "solo_calce",
        "0000001": "coincide",
        "0000002": "solo_externa",
        "X": "solo_externa",
    }
    assert found.details[2:] == ["está en el censo, sin integrantes en vigor", None]
    assert [warning.code for warning in found.warnings] == ["conciliacion.ceros_perdidos"]


def test_zeros_are_not_ignored_where_two_numbers_would_fit():
    places, unpadded = paired(["7", "8", "09", "9"], ["007", "07", "008", "09"])
    assert (places.tolist(), unpadded) == ([-1, 2, 3, -1], 1)
