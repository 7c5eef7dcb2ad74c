"""A plan is checked against the vocabulary and valued by its implementation, so the two must agree."""

import inspect

from calce.employer.plans import vocabulary
from calce.employer.valuation import variables


def test_every_variable_has_a_value():
    assert sorted(variables.VARIABLES) == sorted(vocabulary.VARIABLES)


def test_every_function_takes_the_view_and_its_arguments():
    taken = {name: len(inspect.signature(function).parameters) - 1 for name, function in variables.FUNCTIONS.items()}
    assert taken == {name: function.count for name, function in vocabulary.FUNCTIONS.items()}
