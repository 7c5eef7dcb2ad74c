"""The results of the calculations, in the shape of the published tables."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, fields
from typing import Any

import numpy as np
import pyarrow as pa

from calce.core.arrays import Floats, rounded, total
from calce.core.trace import Figure
from calce.data_contracts import contract
from calce.employer.ledger import statements, valuation_figures
from calce.employer.ledger.book import Accounts
from calce.employer.valuation import funding
from calce.employer.valuation.assumption_arrays import PAST
from calce.employer.valuation.census import ACTIVE, STATUSES
from calce.employer.valuation.unit_credit import MONEY, Line, Valuation
from calce.store.workspace import Workspace

Row = Mapping[str, Any]

HEADLINE = (
    "vpbt", "obp", "oba", "obc", "activos", "pasivo_neto", "costo_laboral", "costo_financiero", "rendimiento_esperado",
    "amortizaciones", "costo_neto", "perdida_actuarial", "remediciones_ori", "costo_laboral_siguiente",
    *valuation_figures.AVERAGED,
)  # fmt: skip
BY_PLAN = ("obp", "pasivo_neto", "costo_neto", "vlrp")


def write(work: Workspace, table: str, rows: Iterable[Row]) -> None:
    """Store a table that is built row by row. A column that a row lacks is blank."""
    every, names = list(rows), [column.name for column in contract(work.tipo, table).columns]
    work.write(table, pa.table({name: [row.get(name) for row in every] for name in names}))


def write_parts(work: Workspace, table: str, parts: Iterable[pa.Table]) -> None:
    every = list(parts)
    work.write(table, pa.concat_tables(every)) if every else work.write_empty(table)


def _with_keys(columns: Mapping[str, Any], **keys: str) -> pa.Table:
    table = pa.table({name: pa.array(values, from_pandas=True) for name, values in columns.items()})
    for name, key in keys.items():
        table = table.append_column(name, pa.repeat(key, table.num_rows))
    return table


def _service(source: Line | Valuation) -> dict[str, Floats]:
    chance = source.probabilidad
    years = np.divide(source.servicio, chance, out=np.full_like(chance, np.nan), where=chance > 0)
    return {"probabilidad": chance.round(10), "vlrp": years.round(8)}


def by_benefit(valuation: Valuation) -> Iterator[pa.Table]:
    people = pa.array(valuation.scheme.people.empleado, pa.string())
    for (benefit, cause), line in valuation.lines.items():
        money = {measure: rounded(getattr(line, measure)) for measure in MONEY}
        columns = {"empleado": people, **money, **_service(line)}
        table = _with_keys(columns, plan=valuation.scheme.name, beneficio=benefit, causa=cause)
        yield table.filter(np.any(list(money.values()), axis=0))


def by_person(valuation: Valuation) -> pa.Table:
    people = valuation.scheme.people
    columns = {
        "empleado": pa.array(people.empleado, pa.string()),
        "estatus": pa.array(STATUSES).take(people.estatus),
        "sexo": pa.array(["H", "M"]).take(people.sexo),
        "edad": people.edad,
        "antiguedad": people.antiguedad.round(8),
        "salario_anual": np.where(np.isnan(people.salario), np.nan, rounded(np.nan_to_num(people.salario))),
        **{measure: valuation.by_person(measure) for measure in MONEY},
        **_service(valuation),
    }
    return _with_keys(columns, plan=valuation.scheme.name)


def by_plan(name: str, figures: Mapping[str, Figure], valuation: Valuation | None) -> Row:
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


def expected_payments(valuation: Valuation) -> Iterator[Row]:
    for (benefit, cause), line in valuation.lines.items():
        whole, past = (rounded(flows.reshape(-1, 3).sum(axis=1)) for flows in (line.total_flows, line.past_flows))
        keys = {"plan": valuation.scheme.name, "beneficio": benefit, "causa": cause}
        yield from (keys | {"anio": k + 1, "total": whole[k], "devengado": past[k]} for k in np.flatnonzero(whole))


def future_service(valuation: Valuation) -> Iterator[Row]:
    years = valuation.service_by_year
    for k in np.flatnonzero(years):
        yield {"plan": valuation.scheme.name, "anio": k + 1, "servicio": years[k], "proporcion": years[k] / years.sum()}


def balances(accounts: Accounts) -> Iterator[Row]:
    for each in fields(accounts.closing):
        if each.name != "layers" and (value := getattr(accounts.closing, each.name)) is not None:
            yield {"plan": accounts.plan, "concepto": each.name, "valor": float(value)}


def layers(accounts: Accounts) -> Iterator[Row]:
    for place, layer in enumerate(accounts.closing.layers, 1):
        yield {
            "plan": accounts.plan,
            "orden": place,
            "tipo": layer.kind,
            "origen": layer.origin,
            "saldo": layer.balance,
            "transcurrido": layer.elapsed,
            "perfil": json.dumps(layer.profile),
        }


def of_plan(plan: str, records: Iterable[Any]) -> Iterator[Row]:
    return ({"plan": plan, **asdict(record)} for record in records)


def funding_methods(name: str, funded: funding.Funding, rate: float, assets: float) -> Iterator[Row]:
    costs = {(method, "individual"): funded.individual(method) for method in funding.METHODS}
    liabilities = {
        "terminacion": total(funded.terminacion),
        "continuacion": costs[funding.METHODS[0], "individual"].pasivo,
    }
    grouped = {(method, "agregada"): funded.aggregate(method) for method in funding.METHODS}

    def row(method: str, form: str, liability: float) -> dict[str, Any]:
        amounts = {"pasivo": total(liability), "no_financiado": total([liability, -assets])}
        return {"plan": name, "metodo": method, "forma": form, "tasa": rate, **amounts}

    for (method, form), cost in [
        *costs.items(),
        *grouped.items(),
        (("agregado", "agregada"), funded.without_liability(assets)),
    ]:
        future = total([total(funded.vpbt), -cost.pasivo])
        yield row(method, form, cost.pasivo) | {"costo_normal": total(cost.costo_normal), "costos_futuros": future}
    yield from (row(method, "individual", liability) for method, liability in liabilities.items())


def deficit_payments(
    valuation: Valuation, funded: funding.Funding, policy: funding.FundingPolicy, rate: float, assets: float
) -> Iterator[Row]:
    cost = funded.aggregate(policy.metodo) if policy.agregado else funded.individual(policy.metodo)
    path = valuation.scheme.basis.pay_growth
    growth = np.zeros(policy.anios) if path is None else path[PAST : PAST + policy.anios]
    for pattern in funding.PATTERNS:
        owed, paid = map(rounded, funding.amortisation(total([cost.pasivo, -assets]), pattern, rate, growth))
        for k in range(policy.anios):
            yield {"plan": valuation.scheme.name, "esquema": pattern, "anio": k + 1, "saldo": owed[k], "pago": paid[k]}


def result_labels(names: Mapping[str, str]) -> dict[str, str]:
    """The company's figures and, when there are several plans, the main ones of each."""
    labels = {concept: statements.LABELS[concept] for concept in HEADLINE}
    for plan, title in names.items() if len(names) > 1 else ():
        labels |= {f"{concept}.{plan}": f"{statements.LABELS[concept]}: {title}" for concept in BY_PLAN}
    return labels


def results(labels: Mapping[str, str], figures: Mapping[str, Figure]) -> Sequence[Row]:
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
