"""Helper processes change no result, whatever becomes of them."""

import operator
import os
import time

import pytest

from calce.core.helpers import Helper, Job


@pytest.fixture
def helper():
    yield (started := Helper())
    started.stop()


def test_a_helper_does_the_work_and_goes_on_after_a_fault_which_is_raised_here(helper):
    assert list(Job(operator.call, [os.getpid], [helper]).awaited()) == [helper.process.pid]
    with pytest.raises(ValueError, match="'x'"):
        list(Job(int, ["1", "x", "3"], [helper]).awaited())
    assert list(Job(operator.call, [os.getpid], [helper]).awaited()) == [helper.process.pid]


def test_shared_work_comes_in_order_even_if_the_helper_dies(helper):
    results = Job(abs, range(0, -5000, -1), [helper]).shared()
    first = next(results)
    time.sleep(0.3)
    helper.process.kill()
    assert [first, *results] == list(range(5000))
