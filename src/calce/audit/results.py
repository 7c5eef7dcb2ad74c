"""A version's results by name, for a close and for a study alike."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from calce.store.home import Version


class Result(NamedTuple):
    name: str
    value: float
    label: str


def results_table(version: Version) -> str:
    return "resultados" if version.has("resultados") else f"{version.tipo}_resultados"


def traces_table(version: Version) -> str:
    return own if version.has(own := f"{version.tipo}_trazas") else "trazas"


def qualified(row: Mapping[str, Any], name: str) -> str:
    """A study has each figure once a scenario, and names it `<escenario>.<concepto>`."""
    return f"{row['escenario']}.{name}" if "escenario" in row else name


def results(version: Version) -> list[Result]:
    """In the order of the report."""
    rows = version.arrow(results_table(version)).to_pylist()
    rows.sort(key=lambda row: (row.get("escenario", ""), row["orden"]))
    return [Result(qualified(row, row["concepto"]), float(row["valor"]), row["etiqueta"]) for row in rows]
