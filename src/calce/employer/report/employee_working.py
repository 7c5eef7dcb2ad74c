"""One employee's valuation, exit by exit: the close's own projection, run again on the archived tables."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow.compute as pc

from calce.core.errors import CalceError, refusal
from calce.core.messages import Message
from calce.employer.feed.company import published_company
from calce.employer.plans.formula import OPERATIONS, parse
from calce.employer.plans.vocabulary import FUNCTIONS, legal_figures
from calce.employer.report import employee_retirement
from calce.employer.valuation.batch import Batch
from calce.employer.valuation.census import ACTIVE, STATUSES, Census
from calce.employer.valuation.formula_values import View
from calce.employer.valuation.inactive import in_payment
from calce.employer.valuation.plan_projection import Part, Scheme, parts
from calce.employer.valuation.unit_credit import MONEY, obligation
from calce.reports.model import Cell, Column, Fact, Format, Table
from calce.reports.statement import Statement
from calce.store.home import Home, Version

Row = dict[str, Any]

# Each cause is rounded by itself, and another processor may round a half centavo the other way.
_TOLERANCE = 0.05
_NOTES = (
    Message("patron.nota_salidas"),
    Message("patron.nota_factores"),
    Message("patron.nota_identidades"),
)


def explain(home: Home, version: Version, identifier: str) -> Statement:
    title = Message("patron.titulo_empleado", empleado=identifier, version=version)
    if not _rows(version, "empleados", identifier):
        raise refusal(Message("patron.empleado_desconocido", empleado=identifier, version=version))
    stored = {row["plan"]: row for row in _rows(version, "valuacion_empleado", identifier)}
    if not stored:
        return Statement(title, [Fact("obp", 0.0)], [], [Message("patron.empleado_sin_plan")])
    company, rates = published_company(version), version.read("valuacion_plan").set_index("plan")["tasa_descuento"]
    facts = _facts(company.census.take(company.census.empleado == identifier))
    facts += [Fact(measure, float(sum(row[measure] for row in stored.values()))) for measure in MONEY]
    tables, notes = [_summary(_rows(version, "valuacion_beneficio", identifier))], []
    for name, whole in company.schemes.items():
        if name not in stored:
            continue
        scheme, rate = replace(whole, people=whole.people.take(whole.people.empleado == identifier)), float(rates[name])
        if abs(obligation(scheme, rate).obp - float(stored[name]["obp"])) > _TOLERANCE:
            raise CalceError(
                Message("patron.empleado_no_se_reproduce", empleado=identifier, version=version, plan=name)
            )
        facts.append(Fact(f"tasa_descuento.{name}", rate, Format.RATE))
        tables += _working(scheme, rate)
        notes += [Message.verbatim(f"{name}: {key} = {text}") for key, text in _formulas(scheme)]
    tables += employee_retirement.tables(version, identifier)
    return Statement(title, facts, tables, [*notes, *_NOTES])


def _rows(version: Version, table: str, identifier: str) -> list[Row]:
    rows = version.arrow(table)
    found: list[Row] = rows.filter(pc.equal(rows["empleado"], identifier)).to_pylist()
    return found


def _facts(person: Census) -> list[Fact]:
    amounts = {"salario_anual": person.salario, "integrado_anual": person.integrado, "pension_anual": person.pension}
    return [
        Fact("estatus", STATUSES[person.estatus[0]], Format.TEXT),
        Fact("sexo", "HM"[person.sexo[0]], Format.TEXT),
        Fact("edad", int(person.edad[0]), Format.PLAIN),
        Fact("antiguedad", float(person.antiguedad[0]), Format.FACTOR),
        *(Fact(name, round(float(values[0]), 2)) for name, values in amounts.items() if values[0] > 0),
    ]


def _summary(rows: Sequence[Row]) -> Table:
    keys = ("plan", "beneficio", "causa")
    columns = [*map(Column, keys), *(Column(measure, Format.MONEY) for measure in MONEY)]
    return Table("beneficios", columns, [[row[key] for key in (*keys, *MONEY)] for row in rows])


def _formulas(scheme: Scheme) -> Iterator[tuple[str, str]]:
    plan = scheme.plan
    yield from ((name, benefit.formula) for name, benefit in plan.beneficios.items())
    yield from ((name, text) for name in sorted(plan.uses()) if (text := plan.definition_text(name)))
    rules = scheme.basis.rules
    yield from ((name, f"{rules.number(name):g}") for name in legal_figures() if name in plan.uses() and name in rules)


def _working(scheme: Scheme, rate: float) -> Iterator[Table]:
    if scheme.people.estatus[0] == ACTIVE:
        for part in parts(scheme.plan, Batch(scheme.people, scheme.basis), rate):
            yield _exits(scheme, part)
    for paid in in_payment(scheme, rate):
        flows = paid.flows.reshape(-1, 3)
        values = (flows * (1 + rate) ** -(np.arange(len(flows))[:, None] + np.arange(3) / 2)).sum(axis=1)
        columns = [Column("anio", Format.PLAIN), Column("pago_esperado", Format.MONEY), Column("obp", Format.MONEY)]
        rows = [
            (int(k) + 1, float(flows[k].sum()), float(values[k])) for k in np.flatnonzero(flows.sum(axis=1) >= 0.005)
        ]
        yield Table(f"{scheme.name}.{paid.benefit}.en_curso", columns, rows)


def _exits(scheme: Scheme, part: Part) -> Table:
    projection, scene = part.projection, part.projection.scene
    chance, discount, amount = part.probability.sum(axis=0), (1 + scene.rate) ** -scene.time, projection.amount
    owed = projection.attributed() * (scheme.plan.tipo == "beneficio_definido")
    shown = {
        "plazo": (scene.time, Format.PLAIN),
        "edad": (scene.age, Format.PLAIN),
        "antiguedad": (scene.service, Format.NUMBER),
        **{
            name: (View(scene).evaluate(name), Format.NUMBER)
            for name in _named_values(scheme, projection.benefit.formula)
        },
        "probabilidad": (chance, Format.FACTOR),
        "beneficio": (amount, Format.MONEY),
        "factor": (projection.unit_value, Format.FACTOR),
        "descuento": (discount, Format.FACTOR),
        "vpbt": (part.weight * amount, Format.MONEY),
        "atribuido": (np.divide(owed, amount, out=np.zeros_like(owed), where=amount > 0), Format.FACTOR),
        "obp": (part.weight * owed, Format.MONEY),
    }
    grid = np.stack([np.broadcast_to(values, amount.shape)[0] for values, _ in shown.values()], axis=1)[amount[0] > 0]
    rows: list[Sequence[Cell]] = [[value if np.isfinite(value) else None for value in row] for row in grid.tolist()]
    apart = part.causes == ("invalidez",) != projection.benefit.causas
    title = f"{scheme.name}.{projection.name}{'.invalidez' * apart}"
    return Table(title, [Column(name, style) for name, (_, style) in shown.items()], rows)


def _named_values(scheme: Scheme, formula: str) -> list[str]:
    """The variables and definitions behind `formula`, other than constants and what the table has anyway."""
    plan, direct = scheme.plan, parse(formula).names
    hidden = {*legal_figures(), *plan.tablas, *OPERATIONS, *FUNCTIONS, "plazo", "edad", "antiguedad"}
    # A formula that is a single name is the benefit itself.
    return sorted(plan.reach(direct) - hidden - {formula})
