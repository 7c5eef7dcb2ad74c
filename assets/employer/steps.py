"""The end of an employer's close. Importing this module builds the whole graph."""

from calce.assets.employer import state
from calce.assets.employer.accounting import cuentas, fondeo
from calce.assets.employer.conversion import conversion, reemplazo, result_labels
from calce.assets.employer.valuing import GRAPH, sensibilidad, valuacion
from calce.assets.session import Session
from calce.employer.report.close import content
from calce.employer.tables import close_rows
from calce.store.workspace import Workspace

__all__ = ["GRAPH"]


@GRAPH.step(after=[valuacion, cuentas, reemplazo, conversion], tables=["resultados"])
def resumen(work: Workspace, _: Session) -> None:
    """The figures of the close, for the company and for each plan."""
    labels = close_rows.result_labels(state.company(work).names) | result_labels(work)
    close_rows.write(work, "resultados", close_rows.results(labels, work.figures()))


GRAPH.publish(after=[resumen, sensibilidad, fondeo], report=content)
