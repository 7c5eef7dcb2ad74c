"""Deferred tax, comparatives, categories of benefit, insurance, and events that cross closes."""

from dataclasses import replace
from datetime import date

import pytest

from calce.core.errors import InputRefused
from calce.core.messages import Message
from calce.employer.ledger import comparatives
from calce.employer.ledger.settings import STANDARDS, Taxes
from ledger_helpers import STILL, Closed, having

YEAR = {"costo_laboral": 100, "tasa_descuento": 0.1, "vlrp": 10}


def refused(*arguments, then=lambda closed: None, **entry):
    with pytest.raises(InputRefused) as caught:
        then(Closed(*arguments, **entry))
    return caught.value.problems[0].cause.code


def test_deferred_tax_follows_the_liability_and_its_ori_through_a_change_of_rate():
    """The liability goes from 1,000 to 1,500: 200 of cost and 300 of loss. ORI recycles 20 of its opening 200."""
    entry = {"saldos_iniciales": {"obp": 1000, "ori": 200}, "ejercicio": YEAR, "valuacion": {"obp": 1500}}
    first = Closed("nif_d3", change=having(taxes=Taxes(isr=0.3, ptu=0.1)), **entry)
    assert first.of("isr_diferido_inicial isr_resultados isr_ori isr_diferido") == [300, 66, 84, 450]
    assert first.of("ptu_diferida_inicial ptu_resultados ptu_ori ptu_diferida ori_neto") == [100, 22, 28, 150, 288]
    posted = first.posted()
    assert (posted["Activo (pasivo) por ISR diferido"], posted["Otro resultado integral"]) == (150, 280 - 84 - 28)

    lower = having(taxes=Taxes(isr=0.3, ptu=0.1, ptu_deducible=True))
    second = Closed("nif_d3", first, "2025", ejercicio=STILL, valuacion={"obp": 1500}, change=lower)
    assert second.of("isr_diferido_inicial isr_diferido") == [450, 0.3 * (1500 - 150)]
    assert second["isr_ori"] == pytest.approx(0.27 * 432 - 0.3 * 480)
    untaxed = Closed("nif_d3", first, "2025", ejercicio=STILL, valuacion={"obp": 1500})
    assert untaxed.warnings == ["patron.impuestos_omitidos"]


def last_year(closed):
    return comparatives.last_year(closed.inputs, closed.accounts)


FIRST = {"saldos_iniciales": {"obp": 1000, "ori": 30}, "ejercicio": YEAR, "valuacion": {"obp": 1200}}
BEFORE = {
    "obp_inicial": 850,
    "costo_laboral": 80,
    "costo_financiero": 70,
    "pagos_empresa": 30,
    "perdida_experiencia": 30,
}


def test_comparatives_close_on_the_opening_balances():
    rows = last_year(Closed("nif_d3", comparativos=BEFORE, **FIRST))
    totals = {row.cuadro: row.valor for row in rows if row.es_total}
    assert totals == {"situacion": 1000, "costo": 150, "perdidas": 30, "obligacion": 1000, "activos": 0}
    shorter = last_year(Closed("nif_d3", comparativos={"costo_laboral": 5}, **FIRST))
    both = {row.cuadro: row.valor for row in comparatives.summed([rows, shorter]) if row.es_total}
    assert both == {"situacion": 2000, "costo": 155}


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"pagos_empresa": 300}, "comparativo_no_suma"),
        ({"costo_neto": 170}, "comparativo_no_suma"),
        ({"obp": 990}, "comparativo_distinto"),
        ({"costo": 1}, "comparativo_desconocido"),
    ],
)
def test_comparatives_that_do_not_hold_are_refused(change, code):
    assert refused("nif_d3", comparativos=BEFORE | change, then=last_year, **FIRST) == f"patron.{code}"


@pytest.mark.parametrize("norma", STANDARDS)
def test_another_long_term_benefit_takes_everything_to_profit(norma):
    """100 of service, 100 of interest, 60 of past service and a loss of 240."""
    entry = {"saldos_iniciales": {"obp": 1000}, "ejercicio": YEAR, "valuacion": {"obp": 1500}}
    closed = Closed(
        norma, eventos={"tipo": "modificacion", "monto": 60}, change=having(category="largo_plazo"), **entry
    )
    assert closed.of("costo_servicios_pasados perdida_reconocida costo_neto") == [60, 240, 500]
    assert closed.of("pasivo_neto ori_acumulado perdidas_por_reconocer") == [1500, 0, 0]


def test_a_termination_benefit_costs_what_is_paid_and_committed():
    committed = having(treatment="compromiso", category="terminacion")
    accrued = Closed("nic19", saldos_iniciales={"obp": 900, "ori": 50}, ejercicio=STILL, valuacion={"obp": 900})
    first = Closed("nic19", accrued, "2025", direct=120, compromiso=400, change=committed)
    assert first.of("ajuste_inicial costo_neto pasivo_neto ori_acumulado") == [-900, 520, 400, 0]
    assert (first.budget["pagos"], first.budget["costo_neto"], first.warnings) == (400, 0, [])
    second = Closed("nic19", first, "2026Q1", direct=150, change=committed)
    assert second.of("ajuste_inicial costo_neto pasivo_neto") == [0, 0, 250]
    assert Closed("nic19", second, "2026Q2", direct=300, change=committed).of("costo_neto pasivo_neto") == [50, 0]
    assert Closed("nic19_corredor", direct=70, change=committed).of("ajuste_inicial costo_neto obp") == [0, 70, 0]


def test_a_defined_contribution_plan_traces_to_its_contributions_and_to_no_close():
    closed = Closed("nif_d3", paid_in=700, direct=50, valuacion={"obp": 0}, change=having(treatment="contribucion"))
    assert closed.of("costo_neto pasivo_neto") == [750, 0]
    assert closed.budget["costo_neto"] == 750
    assert closed.traces["obp_inicial.p"].source == Message("traza.contribucion_definida")
    assert closed.traces["costo_laboral_anual.p"].formula == "contribuciones.p"
    assert not any("ejercicio" in str(each.source) or " de " in str(each.source) for each in closed.traces.values())


def test_insurance_contracts_are_plan_assets():
    """Guía Actuarial 4, 2.26 and 2.27: a surrender value, and an annuity's right to share in profits."""
    seguros = [{"tipo": "rescate", "valor": 200}, {"tipo": "anualidad", "valor": 15}]
    entry = {"saldos_iniciales": {"obp": 1000, "activos": 700}, "ejercicio": STILL, "valuacion": {"obp": 1000}}
    closed = Closed("boletin_d3", activos=500, seguros=seguros, **entry)
    assert closed.of("activos rendimiento_real") == [715, 15]
    assert refused("boletin_d3", seguros=seguros, **entry) == "patron.seguros_sin_fondo"


def test_an_amendment_counts_from_the_measurement_year_and_from_the_day_it_is_agreed():
    """Guía Actuarial 4, 2.3: measured from 1 October, one of 1 August weighs 2/12 of a year and not 5/12. And 2.15."""
    event = {"tipo": "modificacion", "fecha": "2024-08-01", "vigencia": "2025-07-01", "monto": 600, "anios": 10}
    entry = {"saldos_iniciales": {"obp": 0}, "ejercicio": STILL | {"tasa_descuento": 0.1}, "valuacion": {"obp": 650}}
    closed = Closed("boletin_d3", eventos=event | {"costo_laboral": 240}, change=having(lag=3, prior_lag=3), **entry)
    assert closed.of("costo_laboral costo_financiero costo_servicios_pasados") == [
        240 * 2 / 12,
        60 * 2 / 12,
        60 * 2 / 12,
    ]
    assert (closed["perdida_actuarial"], closed.events[0].vigencia) == (0, date(2025, 7, 1))
    late = event | {"fecha": "2024-11-01"}
    assert refused("boletin_d3", eventos=late, change=having(lag=3), **entry) == "patron.evento_fuera_de_la_medicion"


@pytest.mark.parametrize(
    ("change", "booked", "matched"),
    [(-1000, 0, True), (-900, 0, True), (-3000, -2000, True), (500, 500, False), (0, 0, False)],
)
def test_a_cut_in_the_plan_is_booked_beyond_the_curtailment_of_an_earlier_quarter(change, booked, matched):
    def measured(inputs):
        return replace(inputs, measured=replace(inputs.measured, cambio_plan=change, reducciones_previas=-1000))

    closed = Closed("nic19", saldos_iniciales={"obp": 9000}, ejercicio=STILL, valuacion={"obp": 9000}, change=measured)
    assert closed["modificaciones"] == booked
    assert ("patron.reduccion_ya_registrada" in closed.warnings) == matched
