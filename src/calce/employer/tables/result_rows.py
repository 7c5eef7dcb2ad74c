"""The figures of the close, as the table `resultados`."""

from collections.abc import Mapping, Sequence

from calce.core.trace import Figure
from calce.employer.conversion import figures as conversion_figures
from calce.employer.feed.company import Company
from calce.employer.ledger import statements, valuation_figures
from calce.employer.tables import replacement_rows
from calce.employer.tables.writing import Row, write
from calce.store.workspace import Workspace

HEADLINE = (
    "vpbt", "obp", "oba", "obc", "activos", "pasivo_neto", "costo_laboral", "costo_financiero", "rendimiento_esperado",
    "amortizaciones", "costo_neto", "perdida_actuarial", "remediciones_ori", "costo_laboral_siguiente",
    *valuation_figures.AVERAGED,
)  # fmt: skip
BY_PLAN = ("obp", "pasivo_neto", "costo_neto", "vlrp")
LATER = (
    "costo_financiero_siguiente", "rendimiento_esperado_siguiente", "amortizaciones_siguiente", "costo_neto_siguiente",
    "aportaciones_siguiente", "pagos_siguiente", "isr_diferido", "ptu_diferida",
)  # fmt: skip
BY_SUBSIDIARY = ("obp", "pasivo_neto", "costo_neto", "costo_neto_siguiente")


def store(work: Workspace, company: Company) -> None:
    scenarios = terms.escenarios if (terms := company.settings.conversion) else ()
    labels = _result_labels(company.names) | replacement_rows.LABELS | conversion_figures.labels(scenarios)
    labels |= {concept: statements.LABELS[concept] for concept in LATER}
    for key, subsidiary in company.settings.subsidiarias.items():
        title = subsidiary.nombre or key
        labels |= {f"{concept}.{key}": f"{statements.LABELS[concept]}: {title}" for concept in BY_SUBSIDIARY}
    write(work, "resultados", _results(labels, work.figures()))


def _result_labels(names: Mapping[str, str]) -> dict[str, str]:
    """The company's figures and, when there are several plans, the main ones of each."""
    labels = {concept: statements.LABELS[concept] for concept in HEADLINE}
    for plan, title in names.items() if len(names) > 1 else ():
        labels |= {f"{concept}.{plan}": f"{statements.LABELS[concept]}: {title}" for concept in BY_PLAN}
    return labels


def _results(labels: Mapping[str, str], figures: Mapping[str, Figure]) -> Sequence[Row]:
    """Values go as text, since a large float is not exact to six decimals."""
    present = [concept for concept in labels if concept in figures]
    return [
        {
            "tipo": "patron",
            "concepto": concept,
            "valor": repr(round(figures[concept].value, 6)),
            "etiqueta": labels[concept],
            "orden": place,
        }
        for place, concept in enumerate(present, 1)
    ]
