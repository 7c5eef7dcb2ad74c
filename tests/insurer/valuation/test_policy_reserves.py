import random
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from calce.actuarial.tables import LifeTable, by_age
from calce.core.mapper import Threads
from calce.insurer.closing.in_memory import value_at
from calce.insurer.rule_sets import rule_set
from calce.insurer.valuation import policy_reserves
from calce.insurer.valuation.assumptions import Basis
from calce.insurer.valuation.policy_reserves import Scope, value_book
from insurer.valuation import enumeration
from insurer_helpers import closed, holding, member, monthly_udi, policy, quarter_of

DAY = date(2008, 3, 31)
ADULT, CHILD = date(1955, 1, 1), date(2000, 1, 1)


def random_basis(rng, name):
    """Made-up tables, as plain dicts for the enumeration and as a Basis for the kernel."""

    def rates():
        first, last = rng.choice([0, 15]), rng.randint(85, 115)
        return {age: min(0.9, rng.uniform(0.0005, 0.002) * 1.06**age) for age in range(first, last + 1)}

    improving, schooled = rng.random() < 0.6, rng.random() < 0.7
    plain = {
        "no_invalidos": {sex: rates() for sex in "HM"},
        "invalidos": {sex: rates() for sex in "HM"},
        "mejora": {sex: {age: rng.uniform(0, 0.03) * improving for age in range(100)} for sex in "HM"},
        "desercion": {age: rng.uniform(0, 0.4) for age in range(14, 25)} if schooled else {},
        "anio_base": 2003,
    }
    if rng.random() < 0.5:
        plain["incapacitados"] = {sex: rates() for sex in "HM"}

    def table(kind, sex):
        life = LifeTable.from_rates(list(plain[kind][sex]), list(plain[kind][sex].values()))
        return life.improved(np.array(list(plain["mejora"][sex].values())), 2003) if improving else life

    dropout = by_age(list(plain["desercion"]), list(plain["desercion"].values())) if schooled else None
    kinds = [kind for kind in ("no_invalidos", "invalidos", "incapacitados") if kind in plain]
    able, disabled, *incapacitated = (tuple(table(kind, sex) for sex in "HM") for kind in kinds)
    return plain, Basis(name, able, disabled, dropout, *incapacitated)


def random_policy(rng, bases, rates=(0.0, 0.01, 0.035, 0.05), institutes=("IMSS", "IMSS", "ISSSTE")):
    issue = date(1998, 1, 1) + timedelta(days=rng.randrange(3700))

    def person(role, youngest, oldest):
        born = DAY - timedelta(days=rng.randrange(int(youngest * 365), oldest * 365))
        left = rng.choice([None] * 8 + [DAY, DAY + timedelta(days=1)])
        joined = born if born > issue else None
        extra = {"invalido": rng.random() < 0.3, "ayuda_asistencial": rng.choice([0.0, 0.16, 0.2])}
        return member(role, born, rng.choice("HM"), fecha_alta=joined, fecha_baja=left, **extra)

    members = [
        person(role, *rng.choice([(20, 112), (20, 112), (62, 67)]))
        for role in ("titular", "conyuge")
        if rng.random() < 0.6
    ]
    members += [person("hijo", 0.1, 27) for _ in range(rng.choice([0, 0, 1, 2, 3]))]
    members += [person("ascendiente", 50, 100) for _ in range(rng.choice([0, 0, 1, 2]))]
    members = members[-5:] or [person("conyuge", 20, 100)]
    rng.shuffle(members)
    benefits = []
    for kind in rng.sample(["incremento", "incremento", "renta", "vida", "dotal"], rng.choice([0, 1, 2])):
        end = date(rng.randint(2007, 2030), issue.month, 1) if kind == "dotal" or rng.random() < 0.4 else None
        amount = 0.07 if kind == "incremento" else 5000.0
        where = {"integrante": rng.randrange(len(members)), "heredable": rng.random() < 0.4}
        benefits.append({"tipo": kind, "monto": amount, "fecha_fin": end, **where})
    return policy(
        *members,
        benefits=benefits,
        seguro=rng.choice(["IV", "IV", "RT", "RCV"]),
        fecha_emision=issue,
        cuantia_basica=rng.uniform(500, 5000),
        pmg=rng.uniform(900, 1800),
        porcentaje_incapacidad=rng.choice([0.3, 0.5, 0.55, 1.0]),
        instituto=rng.choice(institutes),
        tasa_tecnica=rng.choice(rates),
        factor_incremento=rng.choice([1.0, 1.11]),
        orfandad_sencilla=rng.random() < 0.5,
        base_biometrica=rng.choice(bases),
    )


@pytest.mark.parametrize("seed", range(18))
def test_kernel_equals_the_enumeration_of_family_states(seed):
    rng = random.Random(seed)
    timing, dropout = ("woolhouse", "anual", "cierta")[seed % 3], ("acumulada", "por_edad")[seed % 2]
    anniversary = seed // 6 % 2
    bases = {name: random_basis(rng, name) for name in "ab"}
    benefits = {
        "prestaciones": "simplificadas" if seed >= 15 else "ley",
        "edad": ("cumplida", "cercana")[seed // 2 % 2],
    }
    institutes = ["IMSS"] if seed >= 15 else ["IMSS", "IMSS", "ISSSTE"]
    policies = [random_policy(rng, list(bases), institutes=institutes) | benefits for _ in range(10)]
    udi = monthly_udi(0.01)
    settings = {"fraccionamiento": timing, "desercion": dropout, "mes_aniversario": anniversary, **benefits}
    quarter = quarter_of(policies, parametros=settings, bases=[basis for _, basis in bases.values()], udi=udi)

    found = value_book(quarter.book, quarter.assumptions, DAY, udi.on(DAY))

    flows, reserves = np.zeros((2, 3, enumeration.YEARS))
    for index, p in enumerate(policies):
        indexation = udi.on(DAY) / udi.on(p["fecha_emision"])
        values = enumeration.value(p, DAY, indexation, bases[p["base_biometrica"]][0], timing, dropout, anniversary)
        own = np.array([enumeration.reserves(leg, p["tasa_tecnica"]) for leg in values])
        legs = found.titular[index], found.survivors[index], found.additional[index]
        assert legs == pytest.approx(own[:, 0], rel=1e-10, abs=1e-7), p
        flows += values
        reserves += own
    run_off, years = found.run_off, len(found.run_off.flow)
    assert not reserves[:, years:].any()
    assert run_off.flow == pytest.approx(flows[:2, :years].sum(axis=0), rel=1e-10, abs=1e-7)
    assert run_off.reserve == pytest.approx(reserves[:2, :years].sum(axis=0), rel=1e-10, abs=1e-7)
    assert run_off.additional_flow == pytest.approx(flows[2, :years], rel=1e-10, abs=1e-7)
    assert run_off.additional_reserve == pytest.approx(reserves[2, :years], rel=1e-10, abs=1e-7)


def random_quarter(seed, size, **options):
    rng = random.Random(seed)
    policies = [random_policy(rng, ["emssa97", "own"], **options) for _ in range(size)]
    holdings = [
        holding(rng.uniform(1, 9) * 1e4 * size, tasa=rng.uniform(0, 0.05), plazo_dias=rng.randrange(9000))
        for _ in range(8)
    ]
    weights = np.array([rng.random() for _ in range(40)])
    return quarter_of(policies, bases=[random_basis(rng, "own")[1]], holdings=holdings, weights=weights)


@pytest.mark.parametrize("seed", range(10))
def test_exact_equals_transitory_at_three_and_a_half_percent(seed):
    result = closed(random_quarter(seed, 15, rates=[0.035]))
    exact, transitory = (result.closing.mismatch.charges[name].gap for name in ("exacto", "transitorio"))
    assert exact.shortfall.max() > 0
    assert exact.shortfall == pytest.approx(transitory.shortfall, abs=1e-9 * result["base_inversion"])
    assert result["dac_exacto"] == pytest.approx(result["dac_transitorio"], abs=0.011)


@pytest.mark.parametrize("seed", range(5))
def test_methods_differ_at_other_rates_and_still_reconcile(seed):
    result = closed(random_quarter(seed, 15))
    exact, transitory = (result.closing.mismatch.charges[name].gap for name in ("exacto", "transitorio"))
    assert np.abs(exact.shortfall - transitory.shortfall).max() > 1000
    assert result.closing.mismatch.identity_error < 1e-9 * result["base_inversion"]


@pytest.mark.parametrize("seed", range(3))
def test_couples_that_share_annuities_are_valued_as_any_other_family(seed):
    rng = random.Random(seed)
    policies = [random_policy(rng, ["emssa97", "own"]) for _ in range(400)]
    for p in policies:
        roles = rng.choice([["titular"], ["conyuge"], ["titular", "conyuge"], ["conyuge", "titular"]])
        assisted = {"ayuda_asistencial": rng.choice([0.0, 0.05])}
        p["members"] = [member(role, date(rng.choice([1940, 1960]), 1, 1), **assisted) for role in roles]
        p["benefits"] = []
    quarter = quarter_of(policies, bases=[random_basis(rng, "own")[1]])
    shared, plain = (
        value_book(quarter.book, quarter.assumptions, DAY, 1.3, scope=scope) for scope in (Scope.RUN_OFF, Scope.DETAIL)
    )
    for name in ("titular", "survivors", "first_year"):
        assert getattr(shared, name) == pytest.approx(getattr(plain, name), rel=1e-12)
    for name in ("flow", "reserve", "interest"):
        assert getattr(shared.run_off, name) == pytest.approx(getattr(plain.run_off, name), rel=1e-11)


def test_chunks_and_threads_change_no_figure(monkeypatch):
    quarter = random_quarter(1, 50)
    whole = value_book(quarter.book, quarter.assumptions, DAY, 1.0)
    monkeypatch.setattr(policy_reserves, "CHUNK", 7)
    one, many = (value_book(quarter.book, quarter.assumptions, DAY, 1.0, Threads(count)) for count in (1, 4))
    for name in ("titular", "survivors", "additional"):
        assert getattr(whole, name).tolist() == getattr(one, name).tolist() == getattr(many, name).tolist()
    assert one.run_off.reserve.tolist() == many.run_off.reserve.tolist()
    assert one.run_off.reserve == pytest.approx(whole.run_off.reserve)


def yearly_amount(*members, **terms):
    """What the family is paid now: the first year's value when it is paid yearly, at an anniversary."""
    quarter = quarter_of([policy(*members, **terms)], parametros={"fraccionamiento": "anual"})
    return value_at(rule_set("cmg_2009"), quarter, DAY).first_year[0]


TITULAR, SPOUSE, KID, PARENT = (
    member(role, CHILD if role == "hijo" else ADULT) for role in ("titular", "conyuge", "hijo", "ascendiente")
)
ASSISTED = member("titular", ADULT, ayuda_asistencial=0.16)
ISSSTE = {"instituto": "ISSSTE"}


@pytest.mark.parametrize(
    ("members", "terms", "expected"),
    [
        ([ASSISTED], {}, 12 * 1150 + 1000),
        ([ASSISTED, PARENT], {}, 12 * 1200 + 1000),
        ([ASSISTED, PARENT, PARENT], {}, 12 * 1360 + 1000),
        ([ASSISTED, SPOUSE, KID, PARENT], {}, 12 * 1410 + 1000),
        ([TITULAR], {"pmg": 1149.0}, 12 * 1150 + 1149),
        ([TITULAR], {"pmg": 1151.0}, 12 * 1151 + 1151),
        ([TITULAR, SPOUSE], {"seguro": "RT", "porcentaje_incapacidad": 0.6}, 7500),
        ([TITULAR, SPOUSE], {"seguro": "RCV", "factor_incremento": 1.11}, 14430),
        ([SPOUSE], {}, 11700),
        ([SPOUSE, KID], {}, 13000),
        ([member("conyuge", ADULT, ayuda_asistencial=0.1)], {}, 11700 + 12 * 90),
        ([member("conyuge", ADULT, ayuda_asistencial=0.2)], {}, 11700 + 12 * 180),
        ([member("conyuge", ADULT, ayuda_asistencial=0.2), KID], {}, 13000 + 12 * 180 / 1.1),
        ([member("conyuge", ADULT, ayuda_asistencial=0.2)], {"seguro": "RT"}, 5000),
        ([TITULAR], {"seguro": "RT", "porcentaje_incapacidad": 0.5}, 6000),
        ([TITULAR], {"seguro": "RT", "porcentaje_incapacidad": 0.5001}, 6251.25),
        ([KID], {"seguro": "RT", "porcentaje_incapacidad": 0.5}, 3750),
        ([ASSISTED, SPOUSE, KID], ISSSTE, 13356 + 4000 / 3),
        ([TITULAR], {**ISSSTE, "seguro": "RT", "porcentaje_incapacidad": 0.3}, 0.3 * (13356 + 4000 / 3)),
        ([member("titular", date(1943, 3, 11)), SPOUSE], ISSSTE, 13356 + 4000 / 3),
        ([member("titular", date(1943, 3, 10)), SPOUSE], ISSSTE, 0),
        ([member("titular", date(1943, 3, 10)), SPOUSE], {**ISSSTE, "seguro": "RCV"}, 12000),
        ([PARENT], ISSSTE, 12000 + 4000 / 3),
        ([SPOUSE, KID, KID], {**ISSSTE, "seguro": "RT", "porcentaje_incapacidad": 0.3}, 12000 + 4000 / 3),
        ([SPOUSE], {"seguro": "RT", "pmg": 440.0}, 5000),
        ([SPOUSE], {"seguro": "RT", "pmg": 450.0}, 5062.5),
        ([KID] * 3, {}, 11700),
        ([KID] * 4, {}, 13000),
        ([KID] * 4, {"orfandad_sencilla": True}, 10400),
        ([KID, PARENT], {}, 3900),
        ([PARENT, PARENT], {}, 5200),
        ([member("hijo", date(1983, 3, 11))], {}, 3900),
        ([member("hijo", date(1983, 3, 10))], {}, 0),
        ([member("hijo", date(1983, 3, 10), invalido=True)], {}, 3900),
        ([SPOUSE], {"seguro": "RT", "cuantia_basica": 0.0}, 0),
    ],
)
def test_yearly_amount_on_each_side_of_every_floor_and_cap(members, terms, expected):
    assert yearly_amount(*members, **terms) == pytest.approx(expected)


def reserve(*members, bases=(), **terms):
    quarter = quarter_of([policy(*members, **terms)], parametros={"fraccionamiento": "anual"}, bases=bases)
    return value_at(rule_set("cmg_2009"), quarter, DAY)


def test_an_orphan_of_24_is_paid_one_year_and_the_finiquito():
    # EMSSA-97, men, age 24: 0.00090.
    orphan, then = member("hijo", date(1984, 1, 1)), (1 - 0.00090) / 1.035
    assert reserve(orphan).survivors[0] == pytest.approx(3900 + 900 * then)
    assert reserve(orphan, orfandad_sencilla=True).survivors[0] == pytest.approx(2600 + 600 * then)
    assert reserve(orphan, **ISSSTE).survivors[0] == pytest.approx(12000 + 4000 / 3)


def test_an_issste_disability_policy_ends_at_65_and_a_zero_pension_does_not():
    ended, last_year = (member("titular", date(1943, 3, day)) for day in (10, 11))
    assert not reserve(ended, SPOUSE, **ISSSTE).in_force[0]
    assert reserve(ended, benefits=[{"tipo": "vida", "monto": 1e4}], **ISSSTE).in_force[0]
    assert reserve(last_year, SPOUSE, **ISSSTE).in_force[0]
    assert reserve(TITULAR, cuantia_basica=0.0, **ISSSTE).in_force[0]


def test_a_life_below_the_table_is_valued_and_one_past_it_is_paid_once():
    assert reserve(member("hijo", date(2005, 1, 1))).survivors[0] > 3900 * 15
    assert reserve(member("titular", date(1890, 1, 1)), seguro="RCV").titular[0] == pytest.approx(13000)


def test_the_last_term_of_a_last_survivor_annuity_is_kept():
    half = LifeTable.from_rates(range(100, 104), [0.5, 0.5, 0.5, 1])
    old = member("titular", date(1906, 1, 1)), member("conyuge", date(1908, 1, 1))
    found = reserve(
        *old, seguro="RCV", tasa_tecnica=0.0, base_biometrica="half", bases=[Basis("half", (half, half), (half, half))]
    )
    assert found.titular[0] == pytest.approx(13000 * (1 + 0.5))
    assert found.survivors[0] == pytest.approx(11700 * (0.5 * 0.5 + 0.25 + 0.125))


def test_a_member_counts_from_alta_until_the_day_before_baja():
    def paid(**dates):
        return yearly_amount(TITULAR, member("hijo", CHILD, **dates))

    alone, with_child = 14800, 14200
    assert paid(fecha_baja=DAY) == paid(fecha_alta=date(2008, 4, 1)) == pytest.approx(alone)
    assert paid(fecha_baja=date(2008, 4, 1)) == paid(fecha_alta=DAY) == pytest.approx(with_child)


def test_a_term_between_anniversaries_lies_in_proportion_between_the_whole_ones():
    def dotal(end):
        return reserve(TITULAR, benefits=[{"tipo": "dotal", "monto": 1e4, "fecha_fin": end}]).additional[0]

    assert dotal(date(2012, 6, 10)) == pytest.approx(0.75 * dotal(date(2012, 3, 10)) + 0.25 * dotal(date(2013, 3, 10)))
    assert dotal(DAY) == 0 < dotal(date(2008, 4, 1))


def test_a_benefit_in_its_last_short_year_runs_down_to_its_end_date():
    sure = LifeTable.from_rates([100], [1.0])
    ending = [{"tipo": kind, "monto": 12_000.0, "fecha_fin": date(2008, 10, 1)} for kind in ("renta", "dotal")]
    policies = [policy(TITULAR, benefits=[benefit], tasa_tecnica=0.0, base_biometrica="sure") for benefit in ending]
    quarter = quarter_of(policies, bases=[Basis("sure", (sure, sure), (sure, sure))])
    for day, left in ((DAY, 7000), (date(2008, 6, 30), 4000), (date(2008, 9, 30), 1000)):
        assert value_at(rule_set("cmg_2009"), quarter, day).additional == pytest.approx([left, 12_000])


def test_a_basis_that_is_not_there_stops_before_the_kernel():
    quarter = quarter_of([policy(TITULAR)])
    book = replace(quarter.book, policies=replace(quarter.book.policies, basis=np.array([1])))
    with pytest.raises(ValueError, match="basis"):
        value_book(book, quarter.assumptions, DAY, 1.0)
