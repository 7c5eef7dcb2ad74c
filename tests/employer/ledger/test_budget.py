"""Next year's net cost: what it is, and that next year books it."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calce.employer.ledger.plan_period import Flow, Projection
from calce.employer.ledger.settings import STANDARDS
from ledger_helpers import STILL, Closed, having

AHEAD = {"obp": 1000, "costo_laboral": 90, "vlrp": 10}
RATES = having(tasa_descuento=0.08, tasa_rendimiento=0.06)
PARTS = ("costo_laboral", "costo_financiero", "rendimiento_esperado", "amortizaciones", "costo_neto")


def announcing(norma, opening, fund=600, policy=None, **flows):
    """A year in which nothing happens, and whose close says what the next one expects."""
    start = {"obp": 1000, "activos": fund} | opening
    entry = {"saldos_iniciales": start, "ejercicio": STILL | {"tasa_rendimiento": 0}, "valuacion": AHEAD}
    return Closed(norma, policy=policy, activos=fund, presupuesto=flows, change=RATES, **entry)


def test_the_boletin_works_the_cost_out_at_the_start_of_the_year():
    """Guía Actuarial 4, 2.10, (a) to (d). The year just closed took 20 of the losses and 10 of the transition."""
    opening = {"perdidas": 300, "transicion": {"saldo": 50, "anios": 5}}
    last = announcing("boletin_d3", opening, aportaciones=100, pagos_fondo=40, pagos_empresa=10)
    interest, expected = 0.08 * (1000 - 50 / 2), 0.06 * (600 + (100 - 40) / 2)
    amortised = 10 + (280 - 100) / 10
    assert [last.budget[part] for part in PARTS] == pytest.approx([90, interest, expected, amortised, 158.2])
    assert [last.budget["obp"], last.budget["activos"]] == pytest.approx([1000 + 90 + 78 - 50, 600 + 37.8 + 60])

    year = Closed("boletin_d3", last, "2025", paid_in=500, direct=300, activos=990, valuacion={"obp": 700})
    assert year.of("costo_neto costo_neto_revelado") == [158.2, 158.2]
    assert "patron.flujos_imprevistos" in year.warnings


def test_the_parameter_gives_interest_on_the_actual_flows():
    last = announcing("nic19", {}, aportaciones=100, pagos_fondo=40)
    year = Closed("nic19", last, "2025", paid_in=500, direct=300, activos=1, change=having(expected_flows=False))
    assert year.of("costo_financiero rendimiento_esperado") == [0.08 * (1000 - 150), 0.08 * (600 + 250)]


PESOS = st.integers(0, 30_000).map(lambda cents: cents / 100)


@given(st.sampled_from(list(STANDARDS)), st.sampled_from(["inicio", "mitad", "fin"]), st.tuples(*[PESOS] * 7))
def test_next_year_books_what_was_announced_whatever_is_paid(norma, timing, amounts):
    loss, paid_in, by_fund, direct, *actual = amounts
    deferred = {"perdidas": 2 * loss, "servicios_anteriores": {"saldo": 77, "anios": 3}}
    policy, flows = {"momento_flujos": timing}, dict(zip(("paid_in", "paid_out", "direct"), actual, strict=True))
    opening = deferred if STANDARDS[norma].defers else {"ori": loss}
    last = announcing(norma, opening, 600, policy, aportaciones=paid_in, pagos_fondo=by_fund, pagos_empresa=direct)
    year = Closed(norma, last, "2025", policy, activos=555, valuacion={"obp": 1234}, **flows)
    assert year.of(" ".join(PARTS)) == [last.budget[part] for part in PARTS]

    quarter, booked = last, 0
    for number in (1, 2, 3, 4):
        quarter = Closed(norma, quarter, f"2025Q{number}", policy, activos=555, **(flows if number == 1 else {}))
        booked += quarter["costo_neto"]
    assert booked == pytest.approx(last.budget["costo_neto"], abs=0.11)


def valued(payments):
    return lambda inputs: RATES(replace(inputs, measured=replace(inputs.measured, pagos=payments)))


def test_with_no_presupuesto_the_year_repeats_its_contributions_and_the_fund_pays_what_it_can():
    start = {"saldos_iniciales": {"obp": 1000, "activos": 0}, "ejercicio": STILL}
    third = Closed("nic19", None, "2024Q3", paid_in=30, **start)
    last = Closed("nic19", third, "2024Q4", paid_in=20, activos=50, valuacion=AHEAD, change=valued(Flow(160, 40)))
    assert not third.budget
    assert [last.budget[key] for key in ("aportaciones", "pagos_fondo", "pagos_empresa")] == [50, 100, 60]
    assert last.budget["costo_financiero"] == pytest.approx(0.08 * (1000 - 160 / 4))
    assert last.budget["rendimiento_esperado"] == pytest.approx(0.08 * (50 + 50 / 2 - 100 / 4))


def test_a_valuation_made_elsewhere_announces_only_what_it_can():
    start = {"saldos_iniciales": {"obp": 1000}, "ejercicio": STILL, "direct": 5, "change": RATES}
    assert not Closed("nic19", valuacion={"obp": 1000}, **start).budget
    last = Closed("nic19", valuacion=AHEAD, **start)
    assert last.budget["costo_neto"] == 90 + 80
    assert last.warnings == ["patron.presupuesto_sin_flujos"]


def test_a_year_end_with_no_census_moves_with_the_discount_rate():
    """Guía Actuarial 4, 2.25. 1,000 due in ten years is worth 463.19 at 8%, and a year later 424.10 at 10%."""
    start = {"saldos_iniciales": {"obp": 463.19}, "ejercicio": {"costo_laboral": 0, "tasa_descuento": 0.08}}
    ahead = having(tasa_descuento=0.1, projection=Projection("2023", duration=9, growth=0.05, pagos=Flow()))
    year = Closed("nic19", change=ahead, **start)
    assert year["obp"] == pytest.approx(1000 / 1.1**9, abs=0.01)
    assert year.of("perdida_financiera perdida_experiencia") == pytest.approx(
        [1000 / 1.1**9 - 1000 / 1.08**9, 0], abs=0.01
    )
    assert year.budget["costo_neto"] == pytest.approx(100 / 1.1**9, abs=0.01)

    start["ejercicio"]["costo_laboral"] = 100
    assert Closed("nic19", change=ahead, **start).budget["costo_laboral"] == round(105 * (1.08 / 1.1) ** 8, 2)
