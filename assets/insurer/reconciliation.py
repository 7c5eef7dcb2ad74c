"""An insurer's parallel run, step by step."""

import numpy as np
import pandas as pd

from calce.actuarial.agreement import bridge
from calce.assets.parallel_run import bridge_reaches, open_run, tolerance, write_bridge
from calce.assets.session import Session
from calce.assets.study import Study, studied
from calce.core.arrays import Floats, centavos, rounded
from calce.core.messages import Message
from calce.core.periods import quarters
from calce.insurer.closing.in_memory import value_at
from calce.insurer.feed.columns import floats
from calce.insurer.feed.published import published_census
from calce.insurer.report.reconciliation import LABELS, content
from calce.insurer.rule_sets import rule_set
from calce.insurer.studies.reconciliation.causes import CAUSES
from calce.insurer.studies.reconciliation.comparison import Closed, compare
from calce.insurer.studies.reconciliation.method import own_method
from calce.store.home import Version
from calce.store.workspace import Workspace

GRAPH = Study("conciliacion", "aseguradora", quarters(), "Corrida en paralelo")

_READ = ("reserva_poliza", "polizas", "integrantes", "beneficios_adicionales", "tablas_biometricas", "udi")


@GRAPH.opening(tables=["reservas_externas"])
def otro_sistema(work: Workspace, session: Session, close: Version) -> None:
    """The other system's reserves, from the file that the run's feed names."""
    open_run(work, session, close, "reservas_externas")


@GRAPH.check(otro_sistema)
def misma_valuacion(work: Workspace, session: Session) -> tuple[bool, Message]:
    """Valued again, every policy has the reserves that the close published."""
    valuation, published = _closed(work, session).valuation, studied(work).arrow("reserva_poliza")
    again = centavos([valuation.rmp[valuation.in_force], valuation.rrc[valuation.in_force]])
    stored = centavos([floats(published["rmp"]), floats(published["rrc"])])
    # Another processor may round a half centavo the other way.
    moved = int((np.abs(again - stored) > 1).any(axis=0).sum()) if again.shape == stored.shape else len(published)
    return not moved, Message("conciliacion.revaluadas", distintas=moved, polizas=len(published))


@GRAPH.step(
    after=[otro_sistema], tables=["conciliacion_poliza", "conciliacion_metodo", "conciliacion_resultados"], prior=_READ
)
def causas(work: Workspace, session: Session) -> None:
    """The other system's method, the cause of each difference that it leaves, and the bridge between the totals."""
    closed, (ids, given) = _closed(work, session), _theirs(work)
    published = studied(work).arrow("reserva_poliza")
    figures = np.stack([floats(published[name]) for name in ("rmp", "rrc")])
    found = compare(closed, figures, ids, given, tolerance(work), session.mapper)
    rows = {
        "poliza": found.policies,
        "externa": found.theirs,
        "calce": found.ours,
        "diferencia": rounded(np.nan_to_num(found.ours) - np.nan_to_num(found.theirs)),
        "causa": found.causes,
        "detalle": found.details,
        "por_metodo": found.by_method,
    }
    work.write("conciliacion_poliza", rows)
    method, witnesses = found.method.method, found.method.witnesses
    choices = [
        {"parametro": name, "calce": str(own), "externa": str(method[name]), "polizas": witnesses[name], "orden": place}
        for place, (name, own) in enumerate(own_method(closed.quarter).items())
    ]
    work.write("conciliacion_metodo", pd.DataFrame(choices))
    work.warn(*found.warnings)
    write_bridge(work, bridge(found.theirs, found.ours, found.causes, CAUSES, found.by_method), LABELS)


@GRAPH.check(causas)
def puente_cuadra(work: Workspace, session: Session) -> tuple[bool, Message]:
    """The other system's total and the causes add up to the close's reserves."""
    results, with_rrc = studied(work).results(), work.read("reservas_externas")["rrc"].notna().any()
    return bridge_reaches(work, results["rmp"] + (results["rrc"] if with_rrc else 0))


GRAPH.end(after=[causas], report=content)


def _theirs(work: Workspace) -> tuple[list[str], Floats]:
    rows = work.arrow("reservas_externas")
    names = ["rmp"] if rows["rrc"].null_count == len(rows) else ["rmp", "rrc"]
    return rows["poliza"].to_pylist(), np.nan_to_num(np.stack([floats(rows[name]) for name in names]))


def _closed(work: Workspace, session: Session) -> Closed:
    def build() -> Closed:
        census, rules = published_census(work.home, studied(work)), rule_set(work.basis.reglas)
        valuation = value_at(rules, census.quarter, work.period.end, session.mapper)
        return Closed(rules, census.quarter, valuation, census.policy_ids.to_pylist(), census.member_ids)

    return work.remember("closed", build)
