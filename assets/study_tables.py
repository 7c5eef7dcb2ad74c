"""What a study with no scenarios stores alike: its arguments, and its main figures with their traces."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd
from pydantic import BaseModel

from calce.core.trace import Figure, ancestry
from calce.store.workspace import Workspace


def keep_settings(work: Workspace, name: str, settings: BaseModel) -> dict[str, Any]:
    """Archive `settings`, with every default filled in, as the file that a recomputation will read."""
    plain = settings.model_dump(mode="json", exclude_none=True)
    work.inputs.mkdir(parents=True, exist_ok=True)
    (work.inputs / name).write_bytes(f"{json.dumps(plain, indent=2, ensure_ascii=False)}\n".encode())
    return plain


def write_results(work: Workspace, figures: Iterable[Figure], labels: Mapping[str, str]) -> None:
    """`<tipo>_resultados` has `figures` in their order, and `<tipo>_trazas` all that they rest on too."""
    shown = list(figures)
    results = [(each.name, each.value, labels[each.name], place) for place, each in enumerate(shown)]
    work.write(f"{work.tipo}_resultados", pd.DataFrame(results, columns=["concepto", "valor", "etiqueta", "orden"]))
    traces = [
        {
            "concepto": each.name,
            "valor": each.value,
            "formula": each.formula and work.sentence(each.formula),
            "fundamento": work.sentence(each.source),
            "insumos": [part.name for part in each.inputs],
        }
        for each in ancestry(shown)
    ]
    work.write(f"{work.tipo}_trazas", pd.DataFrame(traces))
