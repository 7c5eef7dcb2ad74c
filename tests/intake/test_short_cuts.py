"""Each short cut of intake gives what the long way does."""

import sys

import pyarrow as pa
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from calce.data_contracts import contract
from calce.files import delimited
from calce.files.grid import Sought
from calce.intake import expectations, judge, plain
from calce.intake.cells import Cells
from calce.store.database import connect
from intake.feeds import feed

CON = connect(threads=1)
COLUMN = contract("aseguradora", "polizas").column("pmg")
DECIMALS = st.from_regex(r"(\x01?[0-9]{1,15}(\.[0-9]{1,25})?)?", fullmatch=True)
DAYS = st.dates().filter(lambda day: 1000 <= day.year < 3000).map(str)


def cells(texts):
    return Cells.of(COLUMN, pa.chunked_array([texts], pa.string()))


@given(st.lists(DECIMALS, min_size=1, max_size=30))
@example(["1.234", "\x01999.000", "0.123", "1234.567", "007", "", "0.1000000000000000055511151"])
def test_plain_numbers_are_read_as_the_query_reads_them(texts):
    own = cells(texts)
    assert plain.numbers(own.texts).to_pylist() == own.run(CON, "numbers").to_pylist()


@given(st.lists(DAYS | DAYS.map("\x01{}".format) | st.just(""), min_size=1, max_size=30), st.booleans())
def test_iso_dates_are_read_as_the_query_reads_them(texts, monthly):
    own = cells(texts)
    assert plain.dates(own.texts).to_pylist() == own.run(CON, "dates", mensual=monthly).to_pylist()


@pytest.mark.parametrize("odd", ["2025-02-30", "2025-13-01", "1,5", "-1", "1e3", "1.", "2025-01-01\n", "1\n"])
def test_any_other_text_takes_the_query(odd):
    assert plain.numbers(cells([*map(str, range(200)), odd]).texts) is None
    assert plain.dates(cells(["2025-01-01", odd]).texts) is None


@pytest.mark.parametrize("odd", ["7,8", "7,8,9", ' 7 ,"a\nb"'])
def test_a_file_of_many_blocks_keeps_its_rows_and_their_numbers(tmp_path, monkeypatch, odd):
    (path := tmp_path / "a.csv").write_text("a,b\n" + "".join(f"{n},x\n" for n in range(500)) + odd + "\n1,2\n")
    whole = delimited.read_delimited(path, "a.csv", Sought([], len))
    monkeypatch.setattr(delimited, "_BLOCK", 256)
    parts = delimited.read_delimited(path, "a.csv", Sought([], len))
    assert parts.rows(0, 600) == whole.rows(0, 600) and parts.widths.tolist() == whole.widths.tolist()
    assert parts.rows(501, 502)[0][0] == "7"


@pytest.fixture
def faulty(tmp_path):
    """Policies with a repeated key, a negative amount and a blank."""
    rows = "1,IV,2010-01-15,5,5\n1,RT,2011-01-15,-5,5\n2,IV,,5,5\n3,IV,2010-01-15,5,5\n"
    found = feed(tmp_path, {"polizas.csv": "poliza,seguro,fecha_emision,cuantia_basica,pmg\n" + rows})
    found.intake.load("polizas")
    terms = contract("aseguradora", "polizas")
    suite = list(expectations.demands(terms, required=True))
    return lambda: [(each.expectation, each.column) for each in expectations.unmet(found.con, terms, suite)]


UNMET = [
    ("ExpectColumnValuesToNotBeNull", "fecha_emision"),
    ("ExpectColumnValuesToBeBetween", "cuantia_basica"),
    ("ExpectColumnValuesToBeUnique", "_clave"),
]


def test_a_long_table_is_judged_by_its_different_values(faulty, monkeypatch):
    monkeypatch.setattr(expectations, "_LONG", 1)
    assert faulty() == UNMET


def test_the_helper_gives_the_verdict_and_this_process_does_if_it_dies(faulty, monkeypatch):
    judge.stop_helper()
    with monkeypatch.context() as patch:
        patch.setattr(judge.os, "cpu_count", lambda: 2)
        patch.delitem(sys.modules, "great_expectations", raising=False)
        judge.start_helper()
        patch.setitem(sys.modules, "great_expectations", None)  # so that this process cannot import it
        assert faulty() == UNMET
    (helper,) = (helper for helper in judge._helpers.values() if helper.poll() is None)
    helper.kill()
    assert faulty() == UNMET and not judge._helpers
