"""The valuation of one plan by the projected unit credit method, by person, benefit and cause."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from functools import partial, reduce

import numpy as np

from calce.actuarial.curves import Payments
from calce.core.arrays import Floats, rounded, total
from calce.employer.plans.plan import Cause, Plan
from calce.employer.valuation.assumption_arrays import HORIZON
from calce.employer.valuation.batch import Batch
from calce.employer.valuation.benefits import project
from calce.employer.valuation.exit_grid import Scene
from calce.employer.valuation.exits import SLOT_TIMES, time_of
from calce.employer.valuation.formula_values import View
from calce.employer.valuation.inactive import in_payment, life_expectancy
from calce.employer.valuation.passes import Pass
from calce.employer.valuation.plan_projection import Part, Scheme, parts, plain_parts

# The causes of the lines that are not future exits.
IN_PAYMENT, CONTRIBUTION = "en_curso", "aportacion"
_TODAY = np.zeros(1, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class Line:
    """One benefit on one cause. Money is by person; flows are by slot.

    `costo_laboral` is the coming year's, valued at its end, and `costo_anterior` that of the year just ended.
    `probabilidad` is the chance of getting the benefit, and `servicio` the years until then, times that chance.
    """

    vpbt: Floats
    obp: Floats
    oba: Floats
    obc: Floats
    costo_laboral: Floats
    costo_anterior: Floats
    probabilidad: Floats
    servicio: Floats
    total_flows: Floats
    past_flows: Floats

    @classmethod
    def empty(cls, people: int) -> "Line":
        return cls(*(np.zeros(3 * HORIZON if each.name.endswith("flows") else people) for each in fields(cls)))


MONEY = ("vpbt", "obp", "oba", "obc", "costo_laboral")
_BY_PERSON = (*MONEY, "costo_anterior", "probabilidad", "servicio")


@dataclass(frozen=True, eq=False)
class Valuation:
    """`probabilidad` and `servicio` are as in a `Line`, for any benefit of the plan."""

    scheme: Scheme
    rate: float
    lines: dict[tuple[str, str], Line]
    probabilidad: Floats
    servicio: Floats
    service_by_year: Floats

    def line(self, benefit: str, cause: str) -> Line:
        if (benefit, cause) not in self.lines:
            self.lines[benefit, cause] = Line.empty(len(self.scheme.people))
        return self.lines[benefit, cause]

    def by_person(self, measure: str) -> Floats:
        """One of `MONEY`, rounded by line and then added up."""
        amounts = (rounded(getattr(line, measure)) for line in self.lines.values())
        return rounded(sum(amounts, np.zeros(len(self.scheme.people))))

    def total(self, measure: str) -> float:
        return total(self.by_person(measure))

    @property
    def payments(self) -> Payments:
        """The payments that past service has earned."""
        return Payments(SLOT_TIMES, sum((line.past_flows for line in self.lines.values()), np.zeros(3 * HORIZON)))

    @property
    def vlrp(self) -> float:
        """The mean remaining service of those expected to benefit; with none, the pensioners' life expectancy."""
        expected = float(self.probabilidad.sum())
        return float(self.servicio.sum()) / expected if expected else life_expectancy(self.scheme)


@dataclass(frozen=True, eq=False)
class Obligation:
    """The `obp` alone, for when only its change matters."""

    obp: float
    payments: Payments


@dataclass(frozen=True, eq=False)
class _Valued:
    """A `Valuation` of one batch. `owed_today` is the `leaving_value`, which only a defined benefit has."""

    lines: dict[tuple[str, str], Line]
    probabilidad: Floats
    servicio: Floats
    service_by_year: Floats
    owed_today: Floats | None


def value(scheme: Scheme, rate: float) -> Valuation:
    return valuing(scheme, rate).result


def valuing(scheme: Scheme, rate: float) -> Pass[Valuation]:
    count = len(scheme.people)
    result = Valuation(scheme, rate, {}, np.zeros(count), np.zeros(count), np.zeros(HORIZON))
    return Pass(scheme, partial(_value_batch, scheme.plan, rate), partial(_keep, result), partial(_finish, result))


def obligation(scheme: Scheme, rate: float) -> Obligation:
    obp, flows = 0.0, np.zeros(3 * HORIZON)
    with scheme.naming_file():
        for _, people in scheme.batches() if scheme.plan.tipo == "beneficio_definido" else ():
            for part in parts(scheme.plan, Batch(people, scheme.basis), rate):
                obp += total(part.by_cause(part.projection.past))
                flows += part.projection.flows(part.probability.sum(axis=0), part.projection.past)
        for paid in in_payment(scheme, rate):
            obp += total(paid.values)
            flows += paid.flows
    return Obligation(float(rounded(obp)), Payments(SLOT_TIMES, flows))


def leaving_value(plan: Plan, batch: Batch, rate: float) -> Floats:
    """What each person would be owed on resigning today, or on retiring if old enough."""
    plan, people, basis = plan.with_open_factors(), batch.people, batch.basis
    old_enough = people.edad[:, None] >= basis.first_retirement_age
    owed: dict[Cause, Floats] = {"renuncia": np.zeros(len(people)), "retiro": np.zeros(len(people))}
    for name, benefit in plan.beneficios.items():
        states_age = benefit.elegibilidad and all(each.edad or each.puntos for each in benefit.elegibilidad)
        for cause in (cause for cause in owed if cause in benefit.causas):
            live = old_enough | (cause == "renuncia" or bool(states_age))
            if live.any():
                owed[cause] += project(plan, name, cause, people, basis, rate, _TODAY, live, batch).value[:, 0]
    return np.maximum(owed["renuncia"], owed["retiro"])


def _keep(result: Valuation, span: slice, valued: _Valued) -> None:
    for key, own in valued.lines.items():
        line = result.line(*key)
        for name in _BY_PERSON:
            getattr(line, name)[span] = getattr(own, name)
        line.total_flows[:] += own.total_flows
        line.past_flows[:] += own.past_flows
    result.probabilidad[span], result.servicio[span] = valued.probabilidad, valued.servicio
    result.service_by_year[:] += valued.service_by_year
    if valued.owed_today is not None:
        accrued = sum((line.oba[span] for line in result.lines.values()), np.zeros(len(valued.owed_today)))
        vested = np.divide(valued.owed_today, accrued, out=np.zeros_like(accrued), where=accrued > 0)
        for line in result.lines.values():
            line.obc[span] = line.oba[span] * np.minimum(vested, 1)


def _finish(result: Valuation) -> Valuation:
    by_person = (getattr(line, name) for line in result.lines.values() for name in _BY_PERSON)
    result.scheme.put_in_rows(result.probabilidad, result.servicio, *by_person)
    for paid in in_payment(result.scheme, result.rate):
        line = result.line(paid.benefit, IN_PAYMENT)
        line.vpbt[paid.rows] = line.obp[paid.rows] = line.oba[paid.rows] = line.obc[paid.rows] = paid.values
        line.total_flows[:] += paid.flows
        line.past_flows[:] += paid.flows
    return result


def _value_batch(plan: Plan, rate: float, batch: Batch) -> _Valued:
    leaving, lines, defined = batch.leaving, dict[tuple[str, str], Line](), plan.tipo == "beneficio_definido"
    # The chance of each exit, kept only where some benefit is due on it.
    rewarded = {
        cause: np.zeros((len(batch.people), len(leaving.slots)))
        for each in plan.beneficios.values()
        for cause in each.causas
    }
    for part in plain_parts(plan, batch, rate):
        due = part.probability * (part.projection.amount > 0)
        lines |= dict(_value_part(part, due, defined))
        columns = slice(None) if len(part.columns) == len(leaving.slots) else part.columns
        for cause, chances in zip(part.causes, due, strict=True):
            rewarded[cause][:, columns] = np.maximum(rewarded[cause][:, columns], chances)
    if not defined:
        lines |= dict(_value_contributions(plan, batch, rate))

    chance, times = reduce(np.add, rewarded.values()), time_of(leaving.slots)
    by_year = (chance.sum(axis=0) * np.clip(times - np.arange(HORIZON)[:, None], 0, 1)).sum(axis=1)
    owed = leaving_value(plan, batch, rate) if defined else None
    return _Valued(lines, chance.sum(axis=1), (chance * times).sum(axis=1), by_year, owed)


def _value_part(part: Part, due: Floats, defined: bool) -> Iterator[tuple[tuple[str, str], Line]]:
    projection = part.projection
    amounts = {"vpbt": projection.amount}
    if defined:
        amounts |= {
            "obp": projection.past,
            "oba": projection.attributed(frozen=0),
            "costo_laboral": (projection.attributed(1) - projection.past) * (1 + projection.scene.rate),
            "costo_anterior": projection.past - projection.attributed(-1),
        }
    values = {measure: part.by_cause(amount) for measure, amount in amounts.items()}
    for index, cause in enumerate(part.causes):
        if not part.probability[index].any():
            continue
        line = Line.empty(due.shape[1])
        for measure, by_cause in values.items():
            getattr(line, measure)[:] = by_cause[index]
        line.probabilidad[:] = due[index].sum(axis=1)
        line.servicio[:] = np.einsum("nj,j->n", due[index], projection.scene.time[0])
        line.total_flows[:] = projection.flows(part.probability[index], projection.amount)
        if defined:
            line.past_flows[:] = projection.flows(part.probability[index], projection.past)
        yield (projection.name, cause), line


def _value_contributions(plan: Plan, batch: Batch, rate: float) -> Iterator[tuple[tuple[str, str], Line]]:
    """A defined-contribution plan owes nothing for the past, and costs the employer's credits of the year."""
    people, leaving = batch.people, batch.leaving
    view = View(Scene(plan, people, batch.basis, rate, _TODAY, np.ones((len(people), 1), np.bool_)))
    worked = (leaving.by_row.sum(axis=0) * np.minimum(time_of(leaving.slots), 1)).sum(axis=1)[leaving.row]
    for name, account in plan.cuentas.items():
        credits, line = view.yearly_credits(account.aportacion, _TODAY)[:, 0], Line.empty(len(people))
        line.costo_laboral[:] = np.where(worked > 0, credits * worked, 0)
        yield (name, CONTRIBUTION), line
