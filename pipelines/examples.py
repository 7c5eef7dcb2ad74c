"""Synthetic example feeds, as CSV or as one Excel template."""

from pathlib import Path

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.kinds import KINDS, feed_header

EXAMPLES = {name: kind for kind in KINDS.values() for name in kind.examples}


def write_example(name: str, folder: Path) -> list[Path]:
    if name not in EXAMPLES:
        raise refusal(Message("orden.ejemplo_desconocido", ejemplo=name, ejemplos=list(EXAMPLES)))
    return EXAMPLES[name].write_example(name, folder)


def as_workbook(feed: Path, blank: bool) -> None:
    """Replace the feed's CSV tables with `tablas.xlsx`, which keeps their rows unless `blank`."""
    import pandas as pd

    from calce.data_contracts import contracts
    from calce.intake.loose import read_tables
    from calce.intake.template import write_workbook

    tipo = feed_header(feed).tipo
    candidates = {terms.name: feed / f"{terms.name}.csv" for terms in contracts(tipo) if terms.feed}
    files = {name: path for name, path in candidates.items() if path.exists()}
    tables = dict.fromkeys(files, pd.DataFrame()) if blank else read_tables(tipo, files)
    write_workbook(tipo, feed / "tablas.xlsx", tables)
    for path in files.values():
        path.unlink()
