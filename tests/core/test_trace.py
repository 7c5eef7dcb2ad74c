import pytest
from hypothesis import given as for_all
from hypothesis import strategies as st

from calce.core.arrays import centavos, total
from calce.core.trace import ancestry, given, greater, lesser, pesos

NAMED = {name: given(name, value, "test") for name, value in {"a": 1.5, "b": -2.25, "c": 7.0}.items()}
OPERATIONS = [
    lambda x, y: x + y,
    lambda x, y: x - y,
    lambda x, y: x * y,
    lambda x, y: x / (y**2 + 1),
    lambda x, y: -2 - x * -y,
    greater,
    lesser,
]
TERMS = st.recursive(
    st.sampled_from(list(NAMED.values())),
    lambda inner: st.builds(lambda operation, x, y: operation(x, y), st.sampled_from(OPERATIONS), inner, inner),
    max_leaves=8,
)


@for_all(TERMS)
def test_a_formulas_text_gives_its_value(term):
    values = {figure.name: figure.value for figure in term.mentions()}
    assert eval(term.text.replace("^", "**"), values) == pytest.approx(term.value)


def test_a_named_figure_stands_for_its_formula():
    part = pesos("part", NAMED["a"] / 7)
    whole = pesos("whole", part * NAMED["c"])
    assert (part.value, whole.value, whole.formula) == (0.21, 1.47, "part * c")
    assert [figure.name for figure in ancestry([whole])] == ["a", "part", "c", "whole"]


def test_one_name_cannot_have_two_values():
    with pytest.raises(ValueError, match="two different figures"):
        ancestry([NAMED["a"], given("a", 0, "test")])


def test_money_is_rounded_before_it_is_summed_and_is_always_finite():
    assert centavos([0.125, -0.125]).tolist() == [13, -13]
    assert total([0.004] * 1000) == 0
    with pytest.raises(ArithmeticError):
        centavos([float("nan")])
