"""The section on the coming year: its net cost, its contributions and payments, and the balances that they give."""

from collections.abc import Iterator

from calce.employer.feed.loading import COMMITTED
from calce.employer.ledger.statements import BUDGET
from calce.employer.report.disclosure import lined
from calce.employer.report.published_close import Close
from calce.reports.formats import listed
from calce.reports.model import Block, Table, Text
from calce.reports.tables import records

_FLOWS = {
    "aportaciones": "Aportaciones de la empresa al fondo",
    "aportaciones_empleados": "Aportaciones de los empleados",
    "pagos_fondo": "Beneficios que pagará el fondo",
    "pagos_empresa": "Beneficios que pagará la empresa",
}


def blocks(close: Close) -> Iterator[Block]:
    lines = records(close.version, "presupuesto")
    if not lines:
        return
    yield Text(" ".join(_sentences(close)))
    yield lined(close, lines, "costo", BUDGET["costo"].title, {})
    flows = [close.across(label, close.by_plan(f"{concept}_siguiente")) for concept, label in _FLOWS.items()]
    shown = [row for place, row in enumerate(flows) if any(row[1:]) or (not place and close.funded)]
    yield Table("Aportaciones y pagos esperados", close.columns("Concepto"), shown)
    for name in ("obligacion", "activos", "pasivo_neto"):
        yield lined(close, lines, name, BUDGET[name].title, {})


def _sentences(close: Close) -> Iterator[str]:
    yield (
        f"Este es el costo que se registrará en {close.version.period.year + 1}, calculado al inicio del año. Lo "
        "cambiaría una modificación, una reducción o una liquidación del plan."
    )
    kinds = {row.get("categoria") for row in close.rows.values()}
    if close.settings.contabilidad.reconocimiento == "inmediato" or "largo_plazo" in kinds:
        yield "No incluye las pérdidas y ganancias del año que se lleven de inmediato a resultados."
    if close.named(COMMITTED) or any(plan.tipo == "contribucion_definida" for plan in close.plans.values()):
        yield "Un plan que no acumula obligación costará lo que la empresa llegue a pagar o a comprometer."
    if lacking := [name for plan, name in close.names.items() if plan not in close.by_plan("costo_neto_siguiente")]:
        yield f"Por falta de datos de su valuación, las cifras no incluyen: {listed(lacking)}."
