"""Each short cut of intake gives what the long way does."""

import sys
from unittest import mock

import pyarrow as pa
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from calce.core import helpers
from calce.core.errors import InputRefused
from calce.data_contracts import contract
from calce.files import delimited, encoding
from calce.files.grid import Sought
from calce.intake import cells as coding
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


def outcome(read):
    try:
        grid = read()
    except InputRefused as refused:
        return str(refused)
    return grid and (grid.rows(0, 99), grid.widths.tolist(), grid.inferred, grid.first_row, grid.doubts)


CELLS = st.sampled_from(
    ["", "a", "12", " 3", "4\t", "ñ", "\xa05", "\ufeff", "\r", '"', ";", "\x01", "\x1a", "\u2028", "\0"]
)


@settings(max_examples=400)
@given(
    st.lists(st.lists(CELLS, min_size=2, max_size=2) | st.lists(CELLS, max_size=3), max_size=3),
    st.sampled_from(["", "\ufeff", "sep=,\n", "\n"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["", "\n", "\r", "\r\n", "\n\n", "\n\x1a"]),
)
def test_a_plain_file_is_read_as_any_other_would_be(tmp_path_factory, rows, start, newline, end):
    path, sought = tmp_path_factory.getbasetemp() / "plain.csv", Sought([], len)
    path.write_bytes((start + newline.join(map(",".join, [["x", "y"], ["1", "2"], *rows])) + end).encode())
    short = outcome(lambda: delimited._read_plain(path, "a.csv", sought))
    assert short in (None, outcome(lambda: delimited._read_any(path, "a.csv", encoding.UTF8, sought)))


def test_what_programs_write_takes_the_short_cut(tmp_path):
    (path := tmp_path / "a.csv").write_bytes("\ufeffx;y\r\nñ; 2\r\n".encode())
    assert delimited._read_plain(path, "a.csv", Sought([], len)).rows(0, 9) == [["x", "y"], ["ñ", "2"]]


@given(st.lists(st.text("ab", max_size=3), min_size=1, max_size=20), st.booleans())
def test_texts_are_numbered_as_they_first_appear_whether_or_not_they_are_in_order(texts, ordered):
    texts = sorted(texts) if ordered else texts
    with mock.patch.object(coding, "_MANY", 3):
        different, index = coding._different(pa.chunked_array([texts[:2], texts[2:]], pa.string()))
    assert different.to_pylist() == list(dict.fromkeys(texts)) and different.take(index).to_pylist() == texts


@pytest.fixture
def faulty(tmp_path):
    """Policies with a repeated key, a negative amount and a blank."""
    rows = "1,IV,2010-01-15,5,5\n1,RT,2011-01-15,-5,5\n2,IV,,5,5\n3,IV,2010-01-15,5,5\n"
    found = feed(tmp_path, {"polizas.csv": "poliza,seguro,fecha_emision,cuantia_basica,pmg\n" + rows})
    found.intake.load("polizas")
    terms = contract("aseguradora", "polizas")
    suite = list(expectations.demands(terms, required=True))
    return lambda: [(each.expectation, each.column) for each in expectations.ask(found.con, terms, suite)()]


UNMET = [
    ("ExpectColumnValuesToNotBeNull", "fecha_emision"),
    ("ExpectColumnValuesToBeBetween", "cuantia_basica"),
    ("ExpectColumnValuesToBeUnique", "_clave"),
]


def test_a_long_table_is_judged_by_its_different_values(faulty, monkeypatch):
    monkeypatch.setattr(expectations, "_LONG", 1)
    assert faulty() == UNMET


def test_the_helper_gives_the_verdict_and_this_process_does_if_it_dies(faulty, monkeypatch):
    helpers.stop_helpers()
    with monkeypatch.context() as patch:
        patch.setattr(helpers.os, "cpu_count", lambda: 2)
        patch.delitem(sys.modules, "great_expectations", raising=False)
        judge.start_judge()
        patch.setitem(sys.modules, "great_expectations", None)  # so that this process cannot import it
        assert faulty() == UNMET
    (helper,) = helpers.helpers()
    helper.process.kill()
    assert faulty() == UNMET
