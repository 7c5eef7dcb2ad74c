"""The headline figures, and the summary that a finance director reads first."""

from collections.abc import Iterator, Mapping

from calce.employer.feed.loading import ROLLED
from calce.employer.ledger.statements import LABELS, TOTAL
from calce.employer.report import disclosure, valuation, words
from calce.employer.report.published_close import Close
from calce.reports.formats import listed, long_date, written
from calce.reports.model import Block, Column, Fact, Format, Step, Table, Text, Waterfall

_POSITION = ("obp", "activos", "pasivo_neto")
_FLOWS = {"costo_neto": "costo", "perdida_actuarial": "perdidas"}
_NEXT = ("costo_neto_siguiente", "costo_laboral_siguiente")
_BRIDGE = {
    "obp_inicial": "Al inicio",
    "costo_laboral": "Costo laboral",
    "aportaciones_empleados": "Aportaciones de los empleados",
    "interes_obligacion": "Intereses",
    "pagos": "Pagos",
    "modificaciones": "Modificaciones",
    "reducciones": "Reducciones",
    "liquidaciones": "Liquidaciones",
    "perdida_demografica": "Supuestos demográficos",
    "perdida_financiera": "Supuestos financieros",
    "perdida_experiencia": "Experiencia",
    "obp": "Al cierre",
}


def _main(close: Close) -> dict[str, float | None]:
    """The main concepts that apply, each with its figure of the period before."""
    position = disclosure.comparatives(close, "situacion")
    before = {name: position.get(name) for name in _POSITION if name != "activos" or close.funded}
    if before.get("activos"):
        before["activos"] = -position["activos"]
    before |= {name: disclosure.comparatives(close, table).get(name) for name, table in _FLOWS.items()}
    return before | dict.fromkeys([name for name in _NEXT if name in close.figures][:1])


def headline(close: Close) -> list[Fact]:
    facts = [
        Fact(close.worded(LABELS[name]), close.figures[name], before=before) for name, before in _main(close).items()
    ]
    people = [Fact("Personas valuadas", len(close.people), Format.INTEGER)]
    return facts + people * (len(facts) == 5 and len(close.people) > 0)


def blocks(close: Close) -> Iterator[Block]:
    yield Text(" ".join(_sentences(close, close.figures)))
    main = _main(close)
    compared = any(before is not None for before in main.values())
    rows = [close.across(LABELS[name], close.by_plan(name)) + [before] * compared for name, before in main.items()]
    columns = close.columns("Concepto") + [Column(close.opening_label, Format.PESOS)] * compared
    yield Table("Cifras principales", columns, rows, note="En pesos. Una suma puede diferir en un peso por redondeo.")
    lines, levels = close.statement("obligacion", TOTAL), ("obp_inicial", "obp")
    steps = [
        Step(_BRIDGE.get(name) or LABELS[name], amount, name in levels)
        for name, amount in lines.items()
        if amount or name in levels
    ]
    yield Waterfall("Movimiento de la obligación", steps, wide=True)
    yield from valuation.charts(close)


def _pesos(amount: float) -> str:
    return f"${written(abs(amount), Format.PESOS)}"


def _sentences(close: Close, now: Mapping[str, float]) -> Iterator[str]:
    names, period = list(close.names.values()), close.version.period
    yield (
        f"Este informe presenta, conforme a {words.cited(close.standard.title)}, las obligaciones de "
        f"{close.version.manifest.entidad} al {long_date(period.end)} por "
        f"{'el plan' if len(names) == 1 else 'estos planes:'} {listed(names)}."
    )
    cover = f", y los activos cubren el {written(now['activos'] / now['obp'], Format.SHARE)}" if now["obp"] else ""
    yield f"La obligación es de {_pesos(now['obp'])}{cover if now['activos'] else ''}."
    yield f"El {'costo' if now['costo_neto'] >= 0 else 'ingreso'} neto del periodo es de {_pesos(now['costo_neto'])}."
    if loss := round(now["perdida_actuarial"]):
        yield f"Hubo una {'pérdida' if loss > 0 else 'ganancia'} actuarial de {_pesos(now['perdida_actuarial'])}."
    if (coming := now.get("costo_neto_siguiente")) is not None:
        yield f"Para {period.year + 1} se prevé un {'costo' if coming >= 0 else 'ingreso'} neto de {_pesos(coming)}."
    if rolled := close.named(ROLLED):
        yield f"Sin nueva valuación, se proyectan desde la anterior: {listed(rolled)}."
    if close.version.manifest.warnings and close.shows("salvedades"):
        yield "El anexo de salvedades reúne los avisos sobre los datos y las cifras."
