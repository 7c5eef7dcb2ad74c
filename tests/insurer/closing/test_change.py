"""Each cause, planted by itself between two quarters, lands in its own line."""

import copy
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from calce.actuarial.tables import LifeTable, by_age
from calce.core.mapper import LOCAL
from calce.insurer.closing.change import LABELS, Before, analyse, deaths
from calce.insurer.closing.in_memory import value_at
from calce.insurer.rule_sets import rule_set
from calce.insurer.valuation.assumptions import Basis, built_in_basis
from insurer_helpers import FLAT_UDI, closed, member, monthly_udi, policy, quarter_of

MAY = date(2008, 5, 15)
EMSSA = built_in_basis()
SCHOOL = Basis("school", EMSSA.able, EMSSA.disabled, by_age(range(16, 25), np.full(9, 0.2)))
BOOK = [
    policy(
        member("titular", date(1950, 1, 1), invalido=True),
        member("conyuge", date(1953, 6, 1), "M"),
        member("hijo", date(1995, 2, 1)),
        fecha_emision=date(2003, 5, 20),
    ),
    policy(member("hijo", date(1983, 9, 1)), member("hijo", date(1990, 9, 1)), base_biometrica="school"),
    policy(member("titular", date(1940, 1, 1)), seguro="RCV", fecha_emision=date(2008, 5, 2)),
]
UNMOVED = {"apertura", "no_explicado"}


def change_of(book=BOOK, later=None, bases=(SCHOOL,), udi=FLAT_UDI, parametros=None, **second):
    first = closed(quarter_of(book, bases=bases, udi=udi, parametros=parametros))
    options = {"bases": bases, "udi": udi, "parametros": parametros, "opening": first.opening} | second
    quarter, valued = quarter_of(later or book, "2008Q2", **options), first.valuations[-1]
    before = Before(valued.in_force, valued.book.policies.rate, valued.book.policies.basis, first.quarter.assumptions)
    closing = value_at(rule_set("cmg_2009"), quarter, quarter.period.end)
    return analyse(quarter, before, closing, closing.rmp, LOCAL), deaths(quarter, before)


def edited(index, person=None, **changes):
    book = copy.deepcopy(BOOK)
    (book[index] if person is None else book[index]["members"][person]).update(changes)
    return book


def moved_lines(planted):
    """By line, how far it is from that of an uneventful quarter. The remainder must stay at rounding."""
    quiet, _ = change_of()
    assert np.abs(planted.no_explicado).max() <= 0.05
    moves = {name: getattr(planted, name).sum() - getattr(quiet, name).sum() for name in LABELS if name not in UNMOVED}
    return {name: move for name, move in moves.items() if abs(move) > 0.005}


def test_a_certain_annuity_earns_interest_and_makes_its_payments():
    table = LifeTable.from_rates([70], [1.0])
    book = [policy(member("titular", date(1948, 1, 1)), seguro="RCV", base_biometrica="sure")]
    change, _ = change_of(
        book, bases=[Basis("sure", (table, table), (table, table))], parametros={"fraccionamiento": "anual"}
    )
    invested = 13_000 * sum(1.035**-k for k in range(1, 11))
    assert change.apertura[0] == pytest.approx(13_000 + invested, abs=0.01)
    assert change.intereses[0] == pytest.approx(0.035 * invested / 4, abs=0.01)
    assert (change.pagos_esperados[0], change.muertes[0], change.udi[0]) == (-3250, 0, 0)
    assert abs(change.no_explicado[0]) <= 0.01


def test_an_uneventful_quarter_shows_the_deaths_and_dropouts_that_did_not_come():
    change, _ = change_of()
    assert change.muertes[0] > 0
    assert change.otros_cambios_familiares[0] == 0 < change.otros_cambios_familiares[1]
    assert not np.any([change.udi, change.correcciones, change.supuestos, change.cambio_reglas])
    assert change.nuevas.tolist() == [0, 0, change.cierre[2]]
    assert np.abs(change.no_explicado).max() <= 0.05


def test_inflation_lands_in_udi():
    change, _ = change_of(udi=monthly_udi(0.01))
    assert change.udi == pytest.approx(change.apertura * (1.01**3 - 1), abs=0.01)
    assert np.abs(change.no_explicado).max() <= 0.05


@pytest.mark.parametrize(
    ("later", "line"),
    [
        (edited(0, 0, fecha_baja=MAY), "muertes"),
        (edited(0, 2, fecha_baja=MAY, causa_baja="Defunción"), "muertes"),
        (edited(0, 2, fecha_baja=MAY), "otros_cambios_familiares"),
        (edited(0, 1, fecha_baja=MAY, causa_baja="divorcio"), "otros_cambios_familiares"),
        (edited(0, members=[*BOOK[0]["members"], member("hijo", MAY, fecha_alta=MAY)]), "otros_cambios_familiares"),
        (edited(2, cuantia_basica=2000.0), "nuevas"),
        (edited(0, tasa_tecnica=0.03), "supuestos"),
        (edited(1, base_biometrica="emssa97"), "supuestos"),
    ],
)
def test_an_event_moves_its_own_line_and_no_other(later, line):
    moves = moved_lines(change_of(later=later)[0])
    assert set(moves) == {line, "cierre"}
    assert moves[line] == pytest.approx(moves["cierre"], abs=0.02)


@pytest.mark.parametrize(
    "second",
    [
        {"parametros": {"pension_viudez": 0.8}},
        {"bases": [replace(SCHOOL, able=tuple(table.loaded(2) for table in EMSSA.able))]},
    ],
)
def test_new_parameters_and_tables_land_in_assumptions(second):
    first = closed(quarter_of(BOOK[:2], bases=[SCHOOL]))
    quarter = quarter_of(BOOK[:2], "2008Q2", **({"bases": [SCHOOL], "opening": first.opening} | second))
    policies = first.quarter.book.policies
    before = Before(np.array([True, True]), policies.rate, policies.basis, first.quarter.assumptions)
    closing = value_at(rule_set("cmg_2009"), quarter, quarter.period.end)
    change, quiet = analyse(quarter, before, closing, closing.rmp, LOCAL), change_of(BOOK[:2])[0]
    assert change.supuestos.sum() < -1
    assert change.supuestos == pytest.approx(change.cierre - quiet.cierre, abs=0.001)
    assert change.muertes.tolist() == quiet.muertes.tolist()


def test_a_corrected_amount_lands_in_corrections_as_of_the_opening_date():
    change, _ = change_of(later=edited(0, cuantia_basica=1500.0))
    assert change.correcciones == pytest.approx([change.apertura[0] / 2, 0, 0], abs=0.02)
    assert not change.supuestos.any()
    assert np.abs(change.no_explicado).max() <= 0.05


def test_a_policy_that_the_last_close_overlooked_is_a_correction_and_not_new():
    change, _ = change_of(later=edited(2, fecha_emision=date(2007, 1, 1)))
    assert (change.nuevas[2], change.correcciones[2]) == (0, change.cierre[2])


def test_the_remainder_shows_what_no_line_explains():
    # A child born after the last anniversary is held at age 0 for a second year, which no cause foresees.
    baby = member("hijo", date(2008, 2, 1), fecha_alta=date(2008, 2, 1))
    change, _ = change_of([policy(baby, fecha_emision=date(2003, 5, 20))])
    assert change.no_explicado[0] > 100


def test_actual_and_expected_deaths_by_table_sex_and_age_band():
    table = LifeTable.from_rates(range(60, 100), np.linspace(0.1, 0.49, 40))
    men = [member("titular", date(year, 1, 1)) for year in (1948, 1947, 1938)]
    men[0]["fecha_baja"] = MAY
    book = [policy(man, base_biometrica="own") for man in men]
    _, found = change_of(book, bases=[Basis("own", (table, table), (table, table))])
    assert (found.table.tolist(), found.band.tolist()) == ([4, 4], [60, 70])
    assert (found.exposed.tolist(), found.actual.tolist()) == ([2, 1], [1, 0])
    assert found.expected == pytest.approx([(0.10 + 0.11) / 4, 0.20 / 4])


def test_februarys_raise_is_a_correction_only_as_far_as_it_differs_from_the_udi():
    udi, december = monthly_udi(0.01), {"fecha_cuantia": date(2007, 12, 31)}
    book = [BOOK[0] | december]
    for rise in (1.01, 1.012):
        later = [BOOK[0] | {"fecha_cuantia": date(2008, 1, 31), "cuantia_basica": 1000 * rise}]
        change, _ = change_of(book, later, udi=udi)
        assert change.correcciones == pytest.approx(change.apertura * (rise / 1.01 - 1), abs=0.03)
        assert np.abs(change.no_explicado).max() <= 0.05


def test_every_new_kind_of_benefit_leaves_no_remainder():
    issste, widow = {"instituto": "ISSSTE"}, member("conyuge", date(1953, 6, 1), "M", ayuda_asistencial=0.2)
    book = [
        policy(member("titular", date(1943, 4, 1)), widow, fecha_emision=date(2003, 5, 20), **issste),
        policy(member("titular", date(1950, 1, 1), fecha_baja=MAY), widow, **issste),
        policy(widow, member("hijo", date(1983, 9, 1)), base_biometrica="school"),
        policy(widow, member("hijo", date(1990, 9, 1)), base_biometrica="school", **issste),
    ]
    change, _ = change_of(book)
    assert change.apertura[0] > 0 == change.cierre[0]
    assert np.abs(change.no_explicado).max() <= 0.05


def test_an_rt_titular_is_counted_in_the_table_of_the_incapacitados():
    table = LifeTable.from_rates(range(101), [0.2] * 101)
    basis = replace(EMSSA, name="rt", incapacitated=(table, table))
    couple = member("titular", date(1950, 1, 1), invalido=True), member("conyuge", date(1950, 1, 1), invalido=True)
    _, found = change_of([policy(*couple, seguro="RT", base_biometrica="rt")], bases=[basis])
    lives = quarter_of(BOOK[:1], bases=[basis]).assumptions.lives
    assert [lives[number].kind for number in found.table] == ["invalidos", "incapacitados"]
    assert found.expected[1] == pytest.approx(0.2 / 4)
