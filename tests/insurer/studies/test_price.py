"""Prices against an annuity worked out here, and against the close of the same policy."""

from datetime import date

import numpy as np
import pytest
from pytest import approx

from calce.core.mapper import inline
from calce.insurer.rule_sets import NAMES
from calce.insurer.studies.price import quote
from calce.insurer.studies.price.capital import Terms
from calce.insurer.studies.price.profit import rate_of_return
from calce.insurer.valuation.assumptions import built_in_basis
from insurer_helpers import closed, member, policy, quarter_of

SOLD = {"fecha_emision": date(2008, 3, 10), "esquema": "nuevo", "base_capital": "emssa97"}
TITULAR, SPOUSE = member("titular", date(1950, 1, 1), invalido=True), member("conyuge", date(1955, 1, 1), "M")
TERMS = Terms(
    gastos_prima=0.01, gastos_reservas=0.002, otro_capital=0.06, impuestos=0.3, rendimiento=0.045, retorno=0.1
)


def prospects(*rates):
    families = [(TITULAR, SPOUSE, member("hijo", date(1999, 1, 1))), (SPOUSE,), (TITULAR,)]
    benefits = [(), (), [{"tipo": "renta", "monto": 50.0}]]
    return [
        policy(*members, benefits=own, tasa_tecnica=rate, **SOLD)
        for members, own, rate in zip(families, benefits, rates, strict=True)
    ]


def priced(policies, reglas="cusf", terms=TERMS, **more):
    parts = quote.batches(quarter_of(policies, reglas=reglas, **more))
    return quote.joined(parts, [quote.price(reglas, terms, inline, part) for part in parts])


def test_the_premium_is_at_the_offered_rate_with_no_cap():
    alone = policy(member("titular", date(1943, 1, 1)), seguro="RCV", tasa_tecnica=0.06, **SOLD)
    found = priced([alone], terms=Terms(), parametros={"fraccionamiento": "anual"}).quote
    alive = np.cumprod(np.append(1, 1 - built_in_basis().able[0].q[65:]))
    premium = 13 * 1000 * alive @ 1.06 ** -np.arange(len(alive))
    assert (found.prima_neta[0], found.recargo[0]) == approx((premium, 0.02 * premium), abs=0.01)
    assert found.tasa_reserva[0] < 0.06 and found.rmp[0] > premium


@pytest.mark.parametrize("reglas", NAMES)
def test_a_prospect_has_the_reserve_of_its_close(reglas):
    policies = prospects(0.03, 0.035, 0.045)
    found, close = priced(policies, reglas), closed(quarter_of(policies, reglas=reglas), reglas)
    assert found.quote.rmp.tolist() == close.valuations[-1].rmp.tolist()
    assert found.quote.rrc.sum() == approx(close["rrc"], abs=0.001)
    assert found.gap < 0.05


@pytest.mark.parametrize("reglas", NAMES)
def test_at_the_highest_rate_the_return_is_the_target(reglas):
    highest = priced(prospects(0.03, 0.03, 0.03), reglas).quote.tasa_maxima
    assert priced(prospects(*highest), reglas).quote.retorno == approx([0.1] * 3, abs=1e-5)
    assert (priced(prospects(*(highest + 0.0005)), reglas).quote.retorno < 0.1).all()


def test_with_no_margin_or_cost_the_shareholders_earn_the_portfolio_s_yield():
    alone = policy(member("titular", date(1943, 1, 1)), seguro="RCV", tasa_tecnica=0.035, **SOLD)
    terms = Terms(recargo=0, otro_capital=0.05, rendimiento=0.035)
    assert priced([alone], terms=terms, parametros={"tasa_contingencia": 0}).quote.retorno == approx([0.035], abs=1e-6)


def test_a_return_needs_an_outlay():
    found = rate_of_return(np.array([[-100.0, 0, 121], [5, 1, 1]]))
    assert found[0] == approx(0.1) and np.isnan(found[1])
