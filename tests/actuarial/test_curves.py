import numpy as np
import pytest

from calce.actuarial.curves import Payments, ZeroCurve

CURVE = ZeroCurve(np.array([1.0, 5.0, 10.0]), np.array([0.06, 0.08, 0.09]))
PAYMENTS = Payments(np.array([0.5, 3.0, 20.0]), np.array([100.0, 100.0, 300.0]))


def test_the_single_rate_gives_the_curves_value():
    by_hand = 100 / 1.06**0.5 + 100 / 1.07**3 + 300 / 1.09**20
    assert PAYMENTS.value(CURVE.single_rate(PAYMENTS)) == pytest.approx(by_hand, rel=1e-12)


@pytest.mark.parametrize(("term", "rate"), [(2.9, 0.06), (3.1, 0.08), (7.4, 0.08), (7.6, 0.09), (40, 0.09)])
def test_the_duration_method_takes_the_nearest_term(term, rate):
    assert CURVE.duration_rate(Payments(np.array([term]), np.array([1.0]))) == rate


def test_the_duration_is_the_slope_of_the_value():
    slope = (PAYMENTS.value(0.08 - 1e-6) - PAYMENTS.value(0.08 + 1e-6)) / 2e-6 / PAYMENTS.value(0.08)
    assert PAYMENTS.macaulay(0.08) == pytest.approx(1.08 * slope)


def test_nothing_to_pay():
    nothing = Payments(np.array([1.0]), np.array([0.0]))
    assert (CURVE.single_rate(nothing), nothing.macaulay(0.05)) == (0.06, 0)
