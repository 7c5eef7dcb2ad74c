"""What a parallel run does on either side: read the other system's file, and bridge its total to the close's."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from calce.actuarial.agreement import ONLY_OURS, ONLY_THEIRS, OURS, UNEXPLAINED, Line
from calce.assets.session import Session
from calce.assets.study import open_on, studied
from calce.core.errors import refusal
from calce.core.messages import Message
from calce.data_contracts import contract
from calce.intake import parallel_run
from calce.rules.parameters import Settings
from calce.store.home import Version
from calce.store.workspace import Workspace


def open_run(work: Workspace, session: Session, close: Version, table: str) -> pd.DataFrame:
    """Archive the file, and store it as `table`. The rows come back with their `_archivo` and `_fila`."""
    if session.feed is None:
        raise refusal(Message("conciliacion.sin_archivo"))
    settings = parallel_run.keep_files(work.tipo, session.feed, work.inputs)
    records: dict[str, list[dict[str, Any]]] = {}
    rows = parallel_run.read_theirs(
        work.tipo, table, work.inputs, work.period.end, lambda new: work.warn(*new), records
    )
    open_on(work, close, settings.model_dump(mode="json"), Settings({}, session.edition), records)
    work.write(table, rows[[column.name for column in contract(work.tipo, table).columns]])
    return rows


def tolerance(work: Workspace) -> float:
    return float(work.basis.settings["tolerancia"])


def write_bridge(work: Workspace, lines: Sequence[Line], labels: Mapping[str, str]) -> None:
    rows = [
        {"concepto": name, "valor": pesos, "casos": cases, "etiqueta": labels[name], "orden": place}
        for place, (name, pesos, cases) in enumerate(lines)
    ]
    by_name = {line.name: line for line in lines}
    theirs, ours, unexplained = by_name[ONLY_THEIRS], by_name[ONLY_OURS], by_name[UNEXPLAINED]
    if ours.cases == by_name[OURS].cases:
        raise refusal(Message("conciliacion.nada_en_comun", cierre=studied(work)), file=work.basis.settings["archivo"])
    work.write(f"{work.tipo}_resultados", pd.DataFrame(rows))
    if unexplained.cases:
        work.warn(Message("conciliacion.sin_explicar", n=unexplained.cases, monto=unexplained.pesos))
    if theirs.cases or ours.cases:
        work.warn(Message("conciliacion.en_un_solo_sistema", externa=theirs.cases, calce=ours.cases))


def bridge_reaches(work: Workspace, total: float) -> tuple[bool, Message]:
    """Whether their total and the causes, as stored, add up to the close's own `total`."""
    lines = work.arrow(f"{work.tipo}_resultados").to_pylist()
    reached = float(sum(line["valor"] for line in lines if line["concepto"] != OURS))
    return abs(reached - total) < 0.005, Message("conciliacion.puente", puente=reached, total=total)
