"""Whatever the order of the batches, a column reads back as what the database held."""

from datetime import UTC, date, datetime
from decimal import Decimal
from uuid import UUID
from zoneinfo import ZoneInfo

import pyarrow.parquet as pq
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calce.core.errors import Invalid
from calce.intake.extraction.columns import write_parquet


def written(folder, values, zone=None):
    """Each value is a batch of its own."""
    assert write_parquet(folder / "t.parquet", ["c"], [[(value,)] for value in values], zone) == len(values)
    column = pq.read_table(folder / "t.parquet")["c"]
    return str(column.type), column.to_pylist()


@pytest.mark.parametrize(
    ("values", "kind", "expected"),
    [
        ([], "string", []),
        ([None, None], "string", None),
        ([None, 7], "int64", None),
        ([1, 2.5, None], "double", None),
        ([1e-7, 0.1 + 0.2], "double", None),
        ([Decimal("1"), Decimal("0.12345"), 12], "decimal128(38, 5)", None),
        ([Decimal("0E-8"), Decimal("1E+3")], "decimal128(38, 8)", None),
        ([Decimal("12345678901234567")], "int64", None),
        ([2**64], "string", ["18446744073709551616"]),
        (["0012", "0340"], "string", None),
        ([12, "0012", 7.0], "string", ["12", "0012", "7"]),
        ([1.234, "S/D", Decimal("-12.500")], "string", ["1.2340", "S/D", "-12.5000"]),
        ([1.5, float("nan"), float("inf")], "string", ["1.5", "NaN", "Infinity"]),
        ([Decimal("NaN")], "string", ["NaN"]),
        ([None, True, False], "bool", None),
        ([True, 2], "string", ["true", "2"]),
        ([None, date(1, 1, 1), date(9999, 12, 31)], "date32[day]", None),
        ([date(2025, 1, 2), datetime(2025, 1, 3, 4)], "timestamp[us]", [datetime(2025, 1, 2), datetime(2025, 1, 3, 4)]),
        ([b"123", UUID(int=1)], "string", [r"\x313233", "00000000-0000-0000-0000-000000000001"]),
    ],
)
def test_a_column_is_typed_by_all_its_values(tmp_path, values, kind, expected):
    assert written(tmp_path, values) == (kind, values if expected is None else expected)


def test_an_instant_is_on_the_day_of_the_stated_zone_and_no_zone_is_assumed(tmp_path):
    instants = [datetime(2025, 4, 1, 2, tzinfo=UTC)]
    assert written(tmp_path, instants, ZoneInfo("America/Mexico_City"))[1] == [datetime(2025, 3, 31, 20)]
    with pytest.raises(Invalid, match=r"time zone"):
        written(tmp_path, instants)


NUMBERS = st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.decimals(-1e20, 1e20, allow_nan=False)


@given(st.lists(NUMBERS, max_size=4))
def test_no_mix_of_numbers_loses_a_digit(tmp_path_factory, values):
    _, read = written(tmp_path_factory.mktemp("numbers"), values)
    assert [Decimal(str(value)) for value in read] == [Decimal(str(value)) for value in values]
