"""A query whose rows are set beside its input's must not rely on the order in which DuckDB happens to read them."""

from datetime import date

import pyarrow as pa
import pytest

from calce.sql import filled
from calce.store.database import connect

DAYS = ["2020-01-03", "2020-01-02", "2020-01-01"]


@pytest.mark.parametrize(
    ("name", "texts", "parameters", "column", "expected"),
    [
        ("numbers", ["3", "2", "1"], {}, "punto", [1, 2, 3]),
        ("dates", DAYS, {"mensual": False}, "dia_mes", [date(2020, 1, day) for day in (1, 2, 3)]),
        ("mapping/scaled", ["3", "2", "1"], {"potencia": 3}, "valor", [1000, 2000, 3000]),
        ("mapping/joined", ["c", "b", "a"], {"separador": "_"}, "texto", ["a_a", "b_b", "c_c"]),
        ("mapping/codes", ["3", "2", "1"], {"codigos": [*"123"], "valores": [*"abc"]}, "texto", ["a", "b", "c"]),
    ],
)
def test_rows_come_back_by_their_number(name, texts, parameters, column, expected):
    with connect() as con:
        for view in ("_textos", "_entrante"):
            con.register(view, pa.table({"orden": [2, 1, 0], "texto": texts, "valor": [3.0, 2.0, 1.0]}))
        found = con.sql(filled(f"staging/{name}", parts=["texto", "texto"]), params=parameters).to_arrow_table()
    assert found[column].to_pylist() == expected
