"""An employer's parallel run, step by step."""

import pandas as pd

from calce.actuarial.agreement import bridge
from calce.assets.employer import close as employer
from calce.assets.parallel_run import bridge_reaches, open_run, tolerance, write_bridge
from calce.assets.session import Session
from calce.assets.study import Study, studied
from calce.core.arrays import total
from calce.core.errors import InputRefused, Problem, refusal
from calce.core.messages import Message
from calce.employer.report.reconciliation import content
from calce.employer.valuation.reconciliation import ALL_PLANS, CAUSES, compare, plan_keys
from calce.reports.parallel_run import LABELS
from calce.store.home import Version
from calce.store.workspace import Workspace

GRAPH = Study("conciliacion_patron", "patron", employer.GRAPH.periods, "Corrida en paralelo")

_THEIRS, _OURS = "obligaciones_externas", "valuacion_empleado"


@GRAPH.opening(tables=[_THEIRS])
def otro_sistema(work: Workspace, session: Session, close: Version) -> None:
    """The other valuation's obligations, from the file that the run's feed names."""
    plans = sorted(close.arrow(_OURS)["plan"].unique().to_pylist()) if close.has(_OURS) else []
    if not plans:
        raise refusal(Message("conciliacion.cierre_sin_censo", cierre=close))
    rows = open_run(work, session, close, _THEIRS)
    rows["clave"] = plan_keys(rows["plan"], plans)
    mixed = (rows["clave"] == ALL_PLANS) & bool((rows["clave"] != ALL_PLANS).any())
    unknown = rows[rows["clave"].isna() | mixed].drop_duplicates("plan")
    repeated = rows[rows.duplicated(["empleado", "clave"]) & rows["clave"].notna()]
    faults = (
        (Message("conciliacion.plan_desconocido", planes=plans), unknown),
        (Message("conciliacion.plan_repetido"), repeated),
    )
    problems = [
        Problem(cause, row["_archivo"], row["_fila"], "plan", row["plan"])
        for cause, faulty in faults
        for row in faulty.to_dict("records")
    ]
    if problems:
        raise InputRefused(problems)
    work.write(_THEIRS, pd.DataFrame({"empleado": rows["empleado"], "plan": rows["clave"], "obp": rows["obp"]}))


@GRAPH.step(after=[otro_sistema], tables=["conciliacion_empleado", "conciliacion_patron_resultados"], prior=[_OURS])
def diferencias(work: Workspace, session: Session) -> None:
    """Each employee's difference in each plan, and the bridge between the totals."""
    rows, unpadded = compare(work.read(_THEIRS), work.read_prior(_OURS), tolerance(work))
    work.write("conciliacion_empleado", rows)
    if unpadded:
        work.warn(Message("conciliacion.ceros_perdidos", n=unpadded))
    write_bridge(
        work, bridge(rows["externa"].to_numpy(), rows["calce"].to_numpy(), rows["causa"].tolist(), CAUSES), LABELS
    )


@GRAPH.check(diferencias)
def puente_cuadra(work: Workspace, session: Session) -> tuple[bool, Message]:
    """The other valuation's total and the differences add up to the close's obligation."""
    return bridge_reaches(work, total(studied(work).read(_OURS)["obp"]))


GRAPH.end(after=[diferencias], report=content)
