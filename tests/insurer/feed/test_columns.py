"""Long columns become arrays by short cuts, which give what plain Python does."""

from unittest import mock

import pyarrow as pa
from hypothesis import given
from hypothesis import strategies as st

from calce.insurer.feed import columns

IDS = st.text("0ñ\0", max_size=3) | st.text("01", min_size=8, max_size=10)


@given(st.lists(IDS, min_size=1, unique=True), st.lists(IDS), st.booleans())
def test_identifiers_are_found_where_they_stand(among, others, ordered):
    among, sought = sorted(among) if ordered else among, [*others, *among[::2]]
    with mock.patch.object(columns, "_MANY", 0):
        found = columns.positions(*(pa.chunked_array([ids], pa.string())[1:] for ids in (["", *sought], ["", *among])))
    assert found.tolist() == [among.index(each) if each in among else -1 for each in sought]
