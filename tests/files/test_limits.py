"""Input past each limit is refused by a process whose memory and time are capped."""

import io
import subprocess
import sys
import zipfile

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from calce.files import limits
from files.books import ods, xlsb, xml
from intake.feeds import HOLDINGS, workbook

CAPPED = """
import resource, sys
from pathlib import Path
from calce.core.errors import InputRefused
from calce.files.documents import read_document
from calce.intake.loose import read_tables
from calce.intake.settings import FeedSettings

resource.setrlimit(resource.RLIMIT_DATA, (1500 * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
for path in sorted(Path(sys.argv[1]).iterdir()):
    try:
        if path.suffix == ".yaml":
            read_document(path, FeedSettings)
        else:
            read_tables("aseguradora", {"inversiones": path})
    except InputRefused as refusal:
        print(path.name, refusal.problems[0].cause, flush=True)
"""
CAUSES = {
    "large.yaml": "limit of 1 MB",
    "deep.yaml": "limit of 30 levels",
    "deep_aliases.yaml": "limit of 30 levels",
    "aliases.yaml": "limit of 100,000 values",
    "large.csv": "limit of 8,192 MB",
    "line.csv": "limit of 1 MB",
    "rows.csv": "limit of 50,000,000 rows",
    "columns.csv": "limit of 1,000 columns",
    "cells.csv": "limit of 500,000,000 cells",
    "packed.xlsx": "unpacks to over the limit",
    "repeated.xlsx": "unpacks to over the limit",
    "wide.xlsx": "limit of 1,000 columns",
    "sparse.xlsx": "limit of 60,000,000 cells",
    "sparse.xlsb": "limit of 60,000,000 cells",
    "repeated.xlsb": "unpacks to over the limit",
    "rows.ods": "limit of 50,000,000 rows",
    "cells.ods": "limit of 60,000,000 cells",
    "wide.html": "limit of 1,000 columns",
    "rows.xml": "limit of 50,000,000 rows",
    "entities.xml": "damaged",
    "rows.parquet": "limit of 50,000,000 rows",
    "repeated.parquet": "unpacks to over the limit",
}
REPEATED = """<table:table-row table:number-rows-repeated="{}">
<table:table-cell table:number-columns-repeated="{}" office:value-type="float" office:value="1"/></table:table-row>"""


def corners(row, column):
    return workbook(Hoja1=lambda sheet: (sheet.write(0, 0, "monto"), sheet.write(row, column, 1)))


def packed():
    file = io.BytesIO(corners(1, 1))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as package:
        package.writestr("xl/padding.xml", b" " * (limits.FREE_EXPANSION_BYTES + 1))
    return file.getvalue()


@pytest.fixture(scope="module")
def refusals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    files = {
        "large.yaml": "#" * (limits.YAML_BYTES + 1),
        "deep.yaml": "a: " + "[" * 100_000,
        "deep_aliases.yaml": "a0: &a0 1\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(400)),
        "aliases.yaml": "a0: &a0 1\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * 9}]\n" for n in range(20)),
        "line.csv": "x" * (limits.LINE_BYTES + 1),
        "rows.csv": HOLDINGS + "\n" * limits.ROWS,
        "columns.csv": HOLDINGS + "A,1,0,90,mercado\n" + "," * limits.COLUMNS + "\n",
        "cells.csv": "," * 999 + "\n" * 1_000_000,
        "packed.xlsx": packed(),
        "repeated.xlsx": workbook(Hoja1=[["x" * 32_000] * 100] * 700),
        "wide.xlsx": corners(1_048_575, 16_383),
        "sparse.xlsx": corners(1_048_575, 900),
        "sparse.xlsb": xlsb({0: ["monto"], 1_048_575: [None] * 900 + [1]}),
        "repeated.xlsb": xlsb(dict.fromkeys(range(700), ["x" * 32_000] * 100)),
        "rows.ods": ods(REPEATED.format(10**12, 1)),
        "cells.ods": ods(REPEATED.format(1_000_000, 900)),
        "wide.html": "<table><tr><td colspan=999999999 rowspan=999999999>a<td>b</table>",
        "rows.xml": xml('<Row ss:Index="99999999999"><Cell><Data ss:Type="Number">1</Data></Cell></Row>'),
        "entities.xml": '<!DOCTYPE Workbook [<!ENTITY a "monto">]>' + xml("<Row><Cell><Data>&a;</Data></Cell></Row>"),
    }
    for name, content in files.items():
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    with (folder / "large.csv").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)  # sparse, so it takes no room
    pq.write_table(pa.table({"monto": pa.nulls(limits.ROWS + 1)}), folder / "rows.parquet")
    long_text = pa.DictionaryArray.from_arrays(pa.repeat(0, 100_000), ["x" * 100_000])
    pq.write_table(pa.table({"instrumento": long_text}), folder / "repeated.parquet", store_schema=False)
    done = subprocess.run([sys.executable, "-c", CAPPED, folder], capture_output=True, text=True, timeout=300)
    for path in folder.iterdir():
        path.unlink()
    assert done.returncode == 0, done.stdout + done.stderr
    return dict(line.split(" ", 1) for line in done.stdout.splitlines())


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
@pytest.mark.parametrize(("name", "cause"), CAUSES.items())
def test_input_past_a_limit_is_refused(refusals, name, cause):
    assert cause in refusals[name]
