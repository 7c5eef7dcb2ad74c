"""The valuation of each plan, its sensitivities and its change, as the published tables."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import pyarrow as pa

from calce.core.arrays import Floats, rounded, total
from calce.core.mapper import Threads
from calce.core.trace import Figure
from calce.employer.feed.company import Company
from calce.employer.feed.last_valuation import LastValuation
from calce.employer.ledger import valuation_figures
from calce.employer.tables.writing import Row, of_plan, write, write_parts
from calce.employer.valuation.census import ACTIVE, STATUSES
from calce.employer.valuation.measurement import Steps
from calce.employer.valuation.sensitivity import Sensitivity
from calce.employer.valuation.unit_credit import MONEY, Valuation
from calce.store.workspace import Workspace


def store(work: Workspace, company: Company, valued: Mapping[str, Valuation]) -> None:
    for name, entry in company.settings.planes.items():
        if name in valued:
            work.record(valuation_figures.valuation_figures(valued[name]))
        elif entry.valuacion:
            work.record(valuation_figures.given_figures(name, entry.valuacion))
    figures, each = work.figures(), valued.values()
    measured = [name for name in company.names if f"obp.{name}" in figures]
    in_order = [valued[name] for name in sorted(valued)]
    write_parts(work, "valuacion_beneficio", Threads(work.threads)(_by_benefit, in_order))
    write_parts(work, "valuacion_empleado", Threads(work.threads)(_by_person, in_order))
    write(work, "valuacion_plan", (_by_plan(name, figures, valued.get(name)) for name in measured))
    write(work, "pagos_esperados", (row for plan in each for row in _expected_payments(plan)))
    write(work, "servicio_futuro", (row for plan in each for row in _future_service(plan)))


def store_sensitivities(work: Workspace, moved: Mapping[str, Iterable[Sensitivity]]) -> None:
    write(work, "sensibilidades", (row for name in moved for row in of_plan(name, moved[name])))


def store_changes(work: Workspace, changes: Iterable[tuple[Valuation, LastValuation, Steps]]) -> None:
    rows = []
    for valuation, last, steps in changes:
        name = valuation.scheme.name
        figures = valuation_figures.step_figures(name, steps, last.awaiting, last.curtailed)
        work.record(figures)
        amounts = [*(figure.value for figure in figures[:3]), valuation.total("obp")]
        for place, (step, obp) in enumerate(zip((*valuation_figures.STEPS, "plan_nuevo"), amounts, strict=True), 1):
            rows.append({"plan": name, "orden": place, "paso": step, "obp": obp})
    write(work, "analisis_cambio", rows)


def _with_keys(columns: Mapping[str, Any], **keys: str) -> pa.Table:
    table = pa.table(
        {
            name: pa.array(values, from_pandas=True) if isinstance(values, np.ndarray) else values
            for name, values in columns.items()
        }
    )
    for name, key in keys.items():
        table = table.append_column(name, pa.repeat(key, table.num_rows))
    return table


def _service(chance: Floats, service: Floats) -> dict[str, Floats]:
    years = np.divide(service, chance, out=np.full_like(chance, np.nan), where=chance > 0)
    return {"probabilidad": chance.round(10), "vlrp": years.round(8)}


def _by_benefit(valuation: Valuation) -> pa.Table:
    """A person's lines come together, as they are published."""
    keys, people = sorted(valuation.lines), valuation.scheme.people
    lines = [valuation.lines[key] for key in keys]
    owed = np.zeros((len(lines), len(people)), np.bool_)
    for line, own in zip(lines, owed, strict=True):
        for measure in MONEY:
            own |= rounded(getattr(line, measure)) != 0
    person, place = np.nonzero(owed.T)
    cells = place * len(people) + person

    def column(name: str) -> Floats:
        return np.concatenate([np.zeros(0), *(getattr(line, name) for line in lines)]).take(cells)

    columns = {
        "empleado": pa.array(people.empleado, pa.string()).take(person),
        "beneficio": pa.array([benefit for benefit, _ in keys], pa.string()).take(place),
        "causa": pa.array([cause for _, cause in keys], pa.string()).take(place),
        **{measure: rounded(column(measure)) for measure in MONEY},
        **_service(column("probabilidad"), column("servicio")),
    }
    return _with_keys(columns, plan=valuation.scheme.name)


def _by_person(valuation: Valuation) -> pa.Table:
    people = valuation.scheme.people
    columns = {
        "empleado": pa.array(people.empleado, pa.string()),
        "estatus": pa.array(STATUSES).take(people.estatus),
        "sexo": pa.array(["H", "M"]).take(people.sexo),
        "edad": people.edad,
        "antiguedad": people.antiguedad.round(8),
        "salario_anual": np.where(np.isnan(people.salario), np.nan, rounded(np.nan_to_num(people.salario))),
        **{measure: valuation.by_person(measure) for measure in MONEY},
        **_service(valuation.probabilidad, valuation.servicio),
    }
    return _with_keys(columns, plan=valuation.scheme.name)


def _by_plan(name: str, figures: Mapping[str, Figure], valuation: Valuation | None) -> Row:
    concepts = valuation_figures.CONCEPTS | {
        concept: concept for concept in (*valuation_figures.AVERAGED, "tasa_descuento")
    }
    row: dict[str, Any] = {"plan": name}
    row |= {
        column: figure.value for column, concept in concepts.items() if (figure := figures.get(f"{concept}.{name}"))
    }
    if valuation is None:
        return row
    active = valuation.scheme.people.take(valuation.scheme.people.estatus == ACTIVE)
    row |= {"empleados": len(active), "pensionados": len(valuation.scheme.people) - len(active)}
    if len(active):
        row["nomina_anual"] = total(np.nan_to_num(active.salario))
        row |= {"edad_promedio": active.edad.mean(), "antiguedad_promedio": active.antiguedad.mean()}
    return row


def _expected_payments(valuation: Valuation) -> Iterator[Row]:
    for (benefit, cause), line in valuation.lines.items():
        whole, past = (rounded(flows.reshape(-1, 3).sum(axis=1)) for flows in (line.total_flows, line.past_flows))
        keys = {"plan": valuation.scheme.name, "beneficio": benefit, "causa": cause}
        yield from (keys | {"anio": k + 1, "total": whole[k], "devengado": past[k]} for k in np.flatnonzero(whole))


def _future_service(valuation: Valuation) -> Iterator[Row]:
    years = valuation.service_by_year
    for k in np.flatnonzero(years):
        yield {"plan": valuation.scheme.name, "anio": k + 1, "servicio": years[k], "proporcion": years[k] / years.sum()}
