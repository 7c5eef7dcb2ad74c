"""The blocking checks of a close. Each says whether it passed, and what it found."""

from collections.abc import Iterable, Mapping

import pandas as pd

from calce.core.arrays import centavos
from calce.core.messages import Message
from calce.core.trace import Figure
from calce.employer.valuation.unit_credit import Valuation
from calce.store.workspace import Workspace

Verdict = tuple[bool, Message]


def plan_totals(work: Workspace) -> Verdict:
    if apart := work.query("patron/totals")["plan"].tolist():
        return False, Message("patron.planes_no_suman", planes=apart)
    return True, Message("patron.planes_suman")


def discounted_payments(valuations: Iterable[Valuation]) -> Verdict:
    gaps = [
        abs(plan.payments.value(plan.rate) / owed - 1)
        for plan in valuations
        if (owed := sum(float(line.obp.sum()) for line in plan.lines.values()))
    ]
    worst = max(gaps, default=0.0)
    return worst < 1e-9, Message("patron.pagos_descontados", diferencia=worst)


def reconciliations(period: pd.DataFrame, budget: pd.DataFrame) -> Verdict:
    lines = pd.concat([period, budget.assign(cuadro=budget["cuadro"] + "_siguiente")]) if len(budget) else period
    signed = lines.assign(valor=centavos(lines["valor"]) * (1 - 2 * lines["es_total"]))
    gaps = signed.groupby(["plan", "cuadro"])["valor"].sum()
    if apart := gaps[gaps != 0].reset_index().to_dict("records"):
        tables = [Message("patron.cuadro_de_plan", cuadro=row["cuadro"], plan=row["plan"]) for row in apart]
        return False, Message("patron.cuadros_no_suman", cuadros=tables)
    return True, Message("patron.cuadros_suman", cuadros=len(gaps))


def net_cost(figures: Mapping[str, Figure]) -> Verdict:
    ahead, after = (figures[name].value for name in ("costo_neto", "costo_neto_revelado"))
    return ahead == after, Message("patron.costo_por_dos_caminos", esperado=ahead, real=after)


def scenario_totals(work: Workspace) -> Verdict:
    if apart := work.query("patron/conversion_totals")["escenario"].tolist():
        return False, Message("patron.escenarios_no_suman", escenarios=apart)
    return True, Message("patron.escenarios_suman")
