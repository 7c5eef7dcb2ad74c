import pyarrow
import pytest

from calce.store.home import Home
from calce.store.parquet import hash_like
from helpers import ROOT


def test_a_stored_tables_rows_give_its_hash_and_other_rows_do_not():
    for version in Home(ROOT / "tests" / "fixtures" / "format-1").current():
        if version.manifest.libraries["pyarrow"] != pyarrow.__version__:
            pytest.skip("a Parquet file names the release of Arrow that wrote it")
        for name, record in version.manifest.tables.items():
            rows = version.arrow(name)
            assert hash_like(version.file(name), rows, version.periodo) == record.sha256, name
            assert not rows.num_rows or hash_like(version.file(name), rows[1:], version.periodo) != record.sha256
