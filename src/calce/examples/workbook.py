"""An example feed's tables as one Excel template."""

from pathlib import Path

import pandas as pd

from calce.data_contracts import contracts
from calce.intake.loose import read_tables
from calce.intake.settings import read_header
from calce.intake.template import write_workbook


def as_workbook(feed: Path, blank: bool) -> None:
    """Replace the feed's CSV tables with `tablas.xlsx`, which keeps their rows unless `blank`."""
    tipo = read_header(feed).tipo
    candidates = {terms.name: feed / f"{terms.name}.csv" for terms in contracts(tipo) if terms.feed}
    files = {name: path for name, path in candidates.items() if path.exists()}
    tables = dict.fromkeys(files, pd.DataFrame()) if blank else read_tables(tipo, files)
    write_workbook(tipo, feed / "tablas.xlsx", tables)
    for path in files.values():
        path.unlink()
