"""What a step writes is the same whichever way it is cast, and wherever the home lies."""

import io
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calce.data_contracts import contract
from calce.store import parquet, table_files
from calce.store.casting import as_published
from calce.store.database import connect, view_file
from calce.store.frames import to_frame
from calce.store.home import Home
from calce.store.order import in_key_order
from store.small import open_small

TERMS = contract("aseguradora", "rme_poliza")


def by_duckdb(rows):
    with connect() as con:
        con.register("rows", rows)
        return con.sql("SELECT poliza, rme::DECIMAL(18, 2) AS rme FROM rows ORDER BY poliza").to_arrow_table()


def test_centavos_in_order_are_cast_as_duckdb_casts_them():
    dice = np.random.default_rng(1)
    centavos = dice.integers(-(10**14), 10**14, 5000) // 10 ** dice.integers(0, 15, 5000)
    rme = pa.array(centavos / 100, mask=dice.random(5000) < 0.1)
    rows = pa.table({"poliza": [f"{n:05}" for n in range(5000)], "rme": rme})
    ours, theirs = io.BytesIO(), io.BytesIO()
    parquet.write_table(as_published(rows, TERMS), "2025", ours, ["periodo"])
    parquet.write_table(by_duckdb(rows), "2025", theirs, ["periodo"])
    assert ours.getvalue() == theirs.getvalue()
    shuffled, kept = rows.take(dice.permutation(5000)), dice.random(5000) < 0.5
    assert (
        as_published(shuffled, TERMS, kept).slice(10, 900).to_pylist()
        == by_duckdb(shuffled.filter(kept))[10:910].to_pylist()
    )
    assert to_frame(by_duckdb(rows))["rme"].equals(rme.to_pandas())


@pytest.mark.parametrize("amount", ["0.07", "-1234.57", "90071992547409.93", "9999999999999999.99"])
def test_a_decimal_is_read_as_the_nearest_float(amount):
    assert to_frame(pa.table({"a": pa.array([Decimal(amount)], pa.decimal128(18, 2))}))["a"][0] == float(amount)


@given(st.lists(st.tuples(st.text("añZ", max_size=2), st.text("019", max_size=2)), min_size=1), st.integers(0, 2))
def test_rows_are_put_in_the_order_of_their_key_or_left_to_duckdb(keys, sorted_by):
    keys = sorted(keys, key=lambda key: key[:sorted_by])
    found = in_key_order(pa.table([*zip(*keys, strict=True), range(len(keys))], list("abn")), ["a", "b"])
    if found is None:
        assert len(set(keys)) < len(keys) or not sorted_by
    else:
        assert [(row["a"], row["b"]) for row in found.to_pylist()] == sorted(set(keys))
        assert [keys[n] for n in found["n"].to_pylist()] == sorted(keys)


@pytest.mark.parametrize(
    ("ids", "amounts"),
    [("aa", [1.0, 2.0]), ("ab", [1.005, 2.0]), ("ab", [np.nan, 2.0]), (["a", None], [1.0, 2.0])],
)
def test_anything_else_is_left_to_duckdb(ids, amounts):
    assert as_published(pa.table({"poliza": list(ids), "rme": amounts}), TERMS) is None


@pytest.mark.parametrize("count", [0, 10, 25])
def test_a_file_written_by_row_groups_has_the_bytes_of_one_written_at_once(monkeypatch, count):
    monkeypatch.setattr(parquet, "_ROW_GROUP", 10)
    rows, ours, whole = pa.table({"n": pa.array(range(count), pa.int64())}), io.BytesIO(), io.BytesIO()
    parquet.write_table(rows, "2025", ours, ["periodo"])
    dated = rows.add_column(0, "periodo", pa.repeat("2025", count))
    pq.write_table(dated, whole, compression="zstd", row_group_size=10, use_dictionary=["periodo"])
    assert ours.getvalue() == whole.getvalue()


def test_a_long_table_is_read_back_from_its_file_under_any_folder_name(tmp_path, monkeypatch):
    monkeypatch.setattr(table_files, "_SHORT", 0)
    open_small(Home(tmp_path / "valor=2" / "o'a"), 9).file("saldos")
    work = open_small(Home(tmp_path / "valor=2" / "o'[ab]"), 7)
    view_file(work.con, "saldos", work.file("saldos"))
    assert work.con.table("saldos").fetchall() == [("rmp", 7)]
    assert work.arrow("saldos").to_pylist() == [{"concepto": "rmp", "valor": 7}] and work.count("saldos") == 1
