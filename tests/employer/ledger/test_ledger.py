"""The accounts: published examples, each standard's own rules, and what must hold whatever happens."""

from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calce.core.errors import InputRefused
from calce.employer.ledger import statements
from calce.employer.ledger.plan_close import close_plan
from calce.employer.ledger.plan_period import Flow
from calce.employer.ledger.settings import STANDARDS
from employer_helpers import case
from ledger_helpers import STILL, Closed, period_of

EVENTS = case("curtailment_settlement_ceiling")


def test_as15_three_years():
    example = case("as15_three_year_rollforward")
    data, published, last = example["inputs"], example["published"], None
    amendment = {"tipo": "modificacion", "fecha": "2023-01-01", "monto": 80, "adquirido": 50, "anios": 3}
    for year in range(3):
        last = Closed(
            "nic19_corredor",
            last,
            str(2022 + year),
            {"reconocimiento": "inmediato", "momento_flujos": "fin"},
            paid_in=data["contributions"][year],
            paid_out=data["benefits_paid"][year],
            activos=data["closing_assets"][year],
            saldos_iniciales=None if last else {"obp": 1000, "activos": 1000},
            ejercicio={
                "costo_laboral": data["service_cost"][year],
                "tasa_descuento": data["discount"][year],
                "tasa_rendimiento": data["expected_return"][year],
            },
            valuacion={"obp": data["closing_obligation"][year]},
            eventos=[amendment | {"devenga_interes": False}] if year == 1 else [],
        )
        found = {
            "interest_cost": last["costo_financiero"],
            "loss_on_obligation": last["perdida_obligacion"],
            "expected_return": last["rendimiento_esperado"],
            "gain_on_assets": -last["perdida_activos"],
            "total_gain": -last["perdida_actuarial"],
            "unrecognised_past_service": last["servicios_anteriores_por_reconocer"],
            "liability": last["pasivo_neto"],
            "expense": last["costo_neto"],
            "actual_return": last["rendimiento_real"],
        }
        assert found == pytest.approx(
            {key: values[year] for key, values in published.items()}, abs=example["tolerance"]
        )


def test_as15_curtailment():
    published = EVENTS["as15_curtailment"]["published"]
    closed = Closed(
        "nic19_corredor",
        saldos_iniciales={"obp": 1000, "activos": 820, "servicios_anteriores": {"saldo": 50, "anios": 5}},
        ejercicio=STILL,
        eventos=[{"tipo": "reduccion", "fecha": "2024-01-01", "monto": 100}],
        valuacion={"obp": 900},
        activos=820,
    )
    assert closed["pasivo_neto_inicial"] == published["liability_before"]
    assert closed["perdida_eventos"] == -published["gain"]
    assert closed["pasivo_neto"] - closed["costo_servicios_pasados"] == published["liability_after"]
    assert closed["costo_servicios_pasados"] == (50 - published["past_service_written_off"]) / 5


@pytest.mark.parametrize(("with_deferred", "recognised"), [(False, 90), (True, 160)])
def test_as15_asset_limit_which_nic19_raises_by_what_is_unrecognised(with_deferred, recognised):
    published = EVENTS["as15_asset_limit"]["published"]
    closed = Closed(
        "nic19_corredor",
        policy={"techo_incluye_diferidos": with_deferred},
        saldos_iniciales={"obp": 1100, "activos": 1190, "servicios_anteriores": {"saldo": 80, "anios": 8}},
        ejercicio=STILL,
        valuacion={"obp": 1100},
        activos=1190,
        techo=90,
    )
    assert closed.of("pasivo_antes_techo pasivo_neto") == [-published["asset_before_limit"], -recognised]
    assert closed["cambio_techo_resultados"] == (0 if with_deferred else published["reduction"])


def test_fas88_settlement():
    example = EVENTS["fas88_settlement_secondary"]
    closed = Closed(
        "boletin_d3",
        saldos_iniciales={"obp": 100e6, "activos": 120e6, "transicion": {"saldo": 5e6, "anios": 10}, "perdidas": -35e6},
        ejercicio=STILL,
        eventos=[{"tipo": "liquidacion", "fecha": "2024-01-01", "monto": 40e6, "pago": 42e6}],
        valuacion={"obp": 60e6},
        activos=78e6,
    )
    (event,) = closed.events
    found = {
        "prepaid_before": -closed["pasivo_neto_inicial"],
        "gain_recognised": -closed["perdida_eventos"],
        "unrecognised_gain_after": -event.perdidas,
        "pbo_after": closed["obp_esperada"],
        "assets_after": closed["activos_esperados"],
        "transition_obligation_after": event.transicion,
        "prepaid_after": -closed["pasivo_neto_inicial"] - event.perdida,
    }
    assert found == pytest.approx(example["published"], abs=example["tolerance"])


@pytest.mark.parametrize(("losses", "amortised"), [(-500, 0), (886.78, 0), (1186.78, 10), (-1186.78, -10)])
def test_corridor(losses, amortised):
    opening = {"obp": 8867.77, "activos": 8000, "perdidas": losses}
    closed = Closed(
        "nic19_corredor",
        saldos_iniciales=opening,
        ejercicio=STILL | {"vlrp": 30},
        valuacion={"obp": 8867.77},
        activos=8000,
    )
    assert closed["corredor"] == EVENTS["corridor_inside_band_secondary"]["published"]["corridor"]
    assert closed["perdida_reconocida"] == amortised


def test_roll_forwards_and_corridor_of_a_mexican_plan():
    """Hernández Méndez (UNAM, 2009), 3.2.2, which prints its gains without their sign."""
    last, years = None, [(18048729, 656177835), (19264156, 674701062)]
    printed = [(25406983, -22411965, 4363237, 63517458), (26247113, -26947552, 7683397, 65617784)]
    for year, (cost, balance) in enumerate(years):
        last = Closed(
            "nic19_corredor",
            last,
            str(2008 + year),
            {"momento_flujos": "fin"},
            paid_out=40490,
            activos=balance,
            saldos_iniciales=None if last else {"obp": 635174579, "activos": 635174579},
            ejercicio={"costo_laboral": cost, "tasa_descuento": 0.04, "vlrp": 28 - year},
            valuacion={"obp": balance},
        )
        assert last.of("costo_financiero perdida_obligacion perdida_activos corredor") == pytest.approx(
            printed[year], abs=1.5
        )


def a_loss_year(norma, **changes):
    """Expected at the close: an obligation of 1,000 + 100 + 97 - 60, and assets of 600 + 62 + 40."""
    entry = {
        "saldos_iniciales": {"obp": 1000, "activos": 600},
        "ejercicio": {"costo_laboral": 100, "tasa_descuento": 0.1},
        "valuacion": {"obp": 1437, "costo_laboral": 0, "vlrp": 8},
        "paid_in": 100,
        "paid_out": 60,
        "activos": 602,
    }
    return Closed(norma, **entry | changes)


def a_still_year(norma, prior, **changes):
    entry = {"ejercicio": {"tasa_descuento": 0, "tasa_rendimiento": 0}, "valuacion": {"obp": 1437}, "activos": 602}
    return Closed(norma, prior, "2025", **entry | changes)


@pytest.mark.parametrize(
    ("norma", "policy", "first_cost", "liability", "second_cost"),
    [
        ("nic19", {}, 135, 835, 0),
        ("nif_d3", {}, 135, 835, 400 / 8),
        ("nif_d3", {"reconocimiento": "inmediato"}, 535, 835, 0),
        ("nic19_corredor", {}, 135, 435, (400 - 143.7) / 8),
        ("nic19_corredor", {"anios_perdidas": 2}, 135, 435, (400 - 143.7) / 2),
        ("boletin_d3", {}, 135, 435, (400 - 143.7) / 8),
        # Four fifths of the 100 lost on assets are not yet in their market-related value.
        ("boletin_d3", {"anios_valor_relacionado": 5}, 135, 435, (400 - 80 - 143.7) / 8),
    ],
)
def test_where_each_standard_puts_a_loss(norma, policy, first_cost, liability, second_cost):
    first = a_loss_year(norma, policy=policy)
    assert first.of("perdida_obligacion perdida_activos costo_neto pasivo_neto") == [300, 100, first_cost, liability]
    assert a_still_year(norma, first, policy=policy)["costo_neto"] == pytest.approx(second_cost, abs=0.005)


@pytest.mark.parametrize(
    ("norma", "costs", "liabilities"),
    [
        ("nic19", [135, 0, 183.5], [835, 835, 818.5]),
        # The third year recycles an eighth of 400 - 50.
        ("nif_d3", [135, 50, 183.5 + 43.75], [835, 835, 818.5]),
        # The third year amortises an eighth of 400 - 32.04 - 143.70.
        ("nic19_corredor", [135, 32.04, 183.5 + 28.03], [435, 467.04, 678.57]),
        ("boletin_d3", [135, 32.04, 183.5 + 28.03], [435, 467.04, 678.57]),
    ],
)
def test_three_closes_in_a_row(norma, costs, liabilities):
    """The third year accrues 100 + 143.70 - 60.20, and gains 200 on an expected obligation of 1,680.70."""
    first = a_loss_year(norma)
    second = a_still_year(norma, first, valuacion={"obp": 1437, "costo_laboral": 100, "vlrp": 8})
    rates = {"tasa_descuento": 0.1, "tasa_rendimiento": 0.1}
    third = Closed(norma, second, "2026", ejercicio=rates, valuacion={"obp": 1480.7}, activos=662.2)
    closes = (first, second, third)
    assert [each["costo_neto"] for each in closes] == pytest.approx(costs, abs=0.004)
    assert [each["pasivo_neto"] for each in closes] == pytest.approx(liabilities, abs=0.004)
    assert third["perdida_actuarial"] == -200


def test_only_the_older_standards_expect_their_own_return():
    basis = {"costo_laboral": 100, "tasa_descuento": 0.1, "tasa_rendimiento": 0.05}
    returns = {norma: a_loss_year(norma, ejercicio=basis)["rendimiento_esperado"] for norma in STANDARDS}
    assert returns == {"boletin_d3": 31, "nic19_corredor": 31, "nic19": 62, "nif_d3": 62}


def test_adopting_a_newer_standard_takes_what_was_deferred_to_equity():
    second = a_still_year("nic19", a_loss_year("boletin_d3"))
    assert second.of("ajuste_inicial ori_acumulado pasivo_neto costo_neto") == [400, 400, 835, 0]


def test_transition_is_what_the_books_lacked():
    opening = {"obp": 1000, "activos": 600, "pasivo_neto": 100}
    closed = a_loss_year("boletin_d3", saldos_iniciales=opening, policy={"anios_transicion": 15})
    assert closed.of("amortizacion_transicion transicion_por_reconocer ajuste_inicial") == [20, 280, 0]
    with pytest.raises(InputRefused, match=r"pasivo_neto: is 100\.00, and the other opening balances make it 400\.00"):
        a_loss_year("nic19", saldos_iniciales=opening)


@pytest.mark.parametrize(
    ("norma", "charged"), [("boletin_d3", 200 / 8 / 2), ("nic19_corredor", 120 + 80 / 8 / 2), ("nic19", 200)]
)
def test_a_mid_year_amendment_counts_for_half_the_year(norma, charged):
    event = {"tipo": "modificacion", "fecha": "2024-07-01", "monto": 200, "adquirido": 120, "costo_laboral": 20}
    closed = a_loss_year(norma, eventos=[event])
    assert closed.of("costo_laboral costo_financiero costo_servicios_pasados") == [110, 107, charged]


def test_past_service_by_future_service_and_a_later_cut():
    def three_workers(inputs):
        return replace(inputs, measured=replace(inputs.measured, service_by_year=(3, 2, 1)))

    policy, amendment = {"amortizacion_servicios": "servicio_futuro"}, {"tipo": "modificacion", "monto": 600}
    first = a_loss_year("boletin_d3", policy=policy, eventos=[amendment], change=three_workers)
    second = a_still_year("boletin_d3", first, ejercicio=STILL)
    cut = {"tipo": "modificacion", "fecha": "2026-01-01", "monto": -150}
    third = Closed("boletin_d3", second, "2026", ejercicio=STILL, valuacion={"obp": 1287}, activos=602, eventos=[cut])
    assert [year["costo_servicios_pasados"] for year in (first, second, third)] == [0, 300, 100]
    assert third["servicios_anteriores_por_reconocer"] == 50


@pytest.mark.parametrize(("losses", "gain"), [(60, 40 - 25), (-60, 100 - 25)])
def test_under_the_boletin_a_curtailment_gain_first_absorbs_losses(losses, gain):
    closed = Closed(
        "boletin_d3",
        saldos_iniciales={"obp": 1000, "perdidas": losses, "servicios_anteriores": {"saldo": 50, "anios": 5}},
        ejercicio=STILL,
        eventos=[{"tipo": "reduccion", "fecha": "2024-01-01", "monto": 100, "proporcion": 0.5}],
        valuacion={"obp": 900},
    )
    assert closed["perdida_eventos"] == -gain


def test_the_ceiling_earns_interest_and_moves_through_ori():
    closed = Closed(
        "nic19",
        saldos_iniciales={"obp": 1000, "activos": 1300, "efecto_techo": 200},
        ejercicio=STILL | {"tasa_descuento": 0.1},
        valuacion={"obp": 1100},
        activos=1430,
        techo=50,
    )
    assert closed.of("interes_neto efecto_techo remediciones_ori pasivo_neto") == [-10, 280, 60, -50]


@pytest.mark.parametrize("norma", STANDARDS)
def test_four_quarters_make_the_year(norma):
    policy = {"anios_valor_relacionado": 3} if norma == "boletin_d3" else {}
    first, ending = a_loss_year(norma, policy=policy), {"valuacion": {"obp": 1600}, "activos": 800}
    basis = {"ejercicio": {"costo_laboral": 120, "tasa_descuento": 0.08, "tasa_rendimiento": 0.07}}
    year, quarters = Closed(norma, first, "2025", policy, 200, 80, 40, **basis, **ending), [first]
    for quarter in (1, 2, 3, 4):
        entry = {1: basis, 4: ending}.get(quarter, {})
        quarters.append(Closed(norma, quarters[-1], f"2025Q{quarter}", policy, 50, 20, 10, **entry))
    for concept in ("costo_laboral", "costo_financiero", "rendimiento_esperado", "amortizaciones", "perdida_actuarial"):
        assert sum(each[concept] for each in quarters[1:]) == pytest.approx(year[concept], abs=0.03)
    assert quarters[-1]["pasivo_neto"] == pytest.approx(year["pasivo_neto"], abs=0.05)
    assert quarters[1]["perdida_actuarial"] == 0


money = st.integers(0, 10**9).map(lambda centavos: centavos / 100)
events = st.builds(
    lambda kind, day, amount, price: (
        {"tipo": kind, "fecha": day, "monto": amount / 10}
        | {"modificacion": {"adquirido": amount / 40}, "reduccion": {}, "liquidacion": {"pago": price / 10}}[kind]
    ),
    st.sampled_from(["modificacion", "reduccion", "liquidacion"]),
    st.none() | st.dates(date(2024, 1, 1), date(2024, 12, 31)),
    money,
    money,
)


@given(
    st.sampled_from(list(STANDARDS)),
    st.lists(money, min_size=9, max_size=9),
    st.lists(events, max_size=3),
    st.booleans(),
)
def test_both_routes_to_the_cost_and_to_the_liability_agree(norma, amounts, happened, immediate):
    obp, fund, cost, paid_in, paid_out, direct, closing_obp, closing_fund, deferred = amounts
    layers = {"transicion": {"saldo": deferred - 5e6, "anios": 7.5}, "perdidas": cost - obp}
    closed = Closed(
        norma,
        policy={"reconocimiento": "inmediato"} if immediate and norma != "nic19" else {},
        saldos_iniciales={"obp": obp + 3e7, "activos": 5 * fund}
        | (layers if STANDARDS[norma].defers else {"ori": deferred}),
        ejercicio={"costo_laboral": cost, "tasa_descuento": 0.0837, "tasa_rendimiento": 0.071, "vlrp": 9.3},
        valuacion={"obp": closing_obp + 1e7},
        eventos=happened,
        techo=direct if STANDARDS[norma].ceiling else None,
        paid_in=paid_in,
        paid_out=paid_out,
        direct=direct,
        activos=5 * closing_fund,
    )
    assert closed["costo_neto"] == closed["costo_neto_revelado"]
    postings = list(statements.journal(closed.figures))
    booked = sum(each.abono - each.cargo for each in postings if each.cuenta.startswith("Pasivo"))
    assert booked == pytest.approx(closed["pasivo_neto"] - closed["pasivo_neto_inicial"], abs=0.004)
    assert sum(each.abono - each.cargo for each in postings) == pytest.approx(0, abs=0.004)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"activos": None}, "planes.p.activos: the plan has a fund, and its value at the close is missing"),
        ({"ejercicio": {"tasa_descuento": 0.1}}, "planes.p.ejercicio.costo_laboral: is required"),
        ({"eventos": [{"tipo": "reduccion", "fecha": "2024-01-01", "monto": 5000}]}, "more than the obligation"),
        ({"eventos": [{"tipo": "reduccion", "fecha": "2025-01-01", "monto": 5}]}, "is outside 2024"),
        ({"eventos": [{"tipo": "modificacion"}]}, "an event lacks monto"),
        ({"composicion_activos": {"Deuda": 700}}, "more than the fund"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(InputRefused, match=message):
        a_loss_year("nic19", **changes)


@pytest.mark.parametrize("norma", STANDARDS)
def test_what_employees_pay_in_lowers_the_cost_and_is_no_gain(norma):
    """Of a service cost of 100, they pay 40 in mid-year: the fund earns 80 + 2, and the obligation 100."""
    closed = Closed(
        norma,
        saldos_iniciales={"obp": 1000, "activos": 800},
        ejercicio={"costo_laboral": 100, "tasa_descuento": 0.1, "vlrp": 10},
        valuacion={"obp": 1200},
        activos=922,
        change=lambda case: replace(case, movements=replace(case.movements, aportaciones_empleados=Flow(40, 20))),
    )
    assert closed.of("costo_laboral costo_neto pasivo_neto perdida_obligacion perdida_activos") == [60, 78, 278, 0, 0]


@pytest.mark.parametrize(("change", "warns"), [(300, True), (-110, False)])
def test_a_change_of_plan_that_the_events_do_not_explain(change, warns):
    entry = {"saldos_iniciales": {"obp": 1000}, "ejercicio": STILL, "valuacion": {"obp": 1200}}
    inputs = period_of("nic19", eventos={"tipo": "reduccion", "monto": 100}, **entry)
    warnings = close_plan(replace(inputs, measured=replace(inputs.measured, cambio_plan=change))).warnings
    assert (
        any("is worth 300.00 and its eventos give -100.00" in str(each) for each in warnings) == bool(warnings) == warns
    )


@pytest.mark.parametrize(
    ("change", "eventos", "past_service", "warning"),
    [
        (124, [], 0, None),
        (126, [], 26, "the effect less the 100.00 that earlier quarters booked, 26.00, is booked"),
        (300, {"tipo": "modificacion"}, 200, None),
        (300, {"tipo": "modificacion", "monto": 190}, 190, None),
        (0, [], 0, "is worth 0.00 and its eventos give 100.00, with the 100.00 that earlier quarters booked"),
    ],
)
def test_what_earlier_quarters_booked_of_a_change_of_plan(change, eventos, past_service, warning):
    inputs = period_of(
        "nic19", eventos=eventos, saldos_iniciales={"obp": 1000}, ejercicio=STILL, valuacion={"obp": 1200}
    )
    measured = replace(inputs.measured, cambio_plan=change, modificaciones_previas=100)
    accounts = close_plan(replace(inputs, measured=measured))
    assert accounts.figures["costo_servicios_pasados"].value == past_service
    assert accounts.figures["perdida_experiencia"].value == 200 - past_service
    assert [warning in str(each) for each in accounts.warnings] == ([True] if warning else [])


@pytest.mark.parametrize(("fund", "techo", "warns"), [(1001, None, True), (1000, None, False), (1001, 5, False)])
def test_a_net_asset_with_no_ceiling_is_warned_of(fund, techo, warns):
    entry = {"saldos_iniciales": {"obp": 1000, "activos": fund}, "ejercicio": STILL, "valuacion": {"obp": 1000}}
    warnings = close_plan(period_of("nic19", activos=fund, techo=techo, **entry)).warnings
    assert ["gives no techo" in str(each) for each in warnings] == ([True] if warns else [])


def test_opening_balances_in_thousands_and_without_the_fund_are_doubted():
    inputs = period_of("nic19", saldos_iniciales={"obp": 1}, ejercicio=STILL, valuacion={"obp": 1000}, activos=500)
    experience, fund = close_plan(inputs).warnings
    assert "perdida_experiencia is 100% of obp" in str(experience)
    assert "perdida_activos is 100% of activos" in str(fund)
