"""The valuation of one plan by the projected unit credit method, by person, benefit and cause."""

from dataclasses import dataclass, fields
from functools import reduce

import numpy as np

from calce.actuarial.curves import Payments
from calce.core.arrays import Floats, Ints, rounded, total
from calce.employer.plans.plan import Cause
from calce.employer.valuation.assumption_arrays import HORIZON
from calce.employer.valuation.benefits import project
from calce.employer.valuation.census import Census
from calce.employer.valuation.exit_grid import Scene
from calce.employer.valuation.exits import SLOT_TIMES, Exits, exits, time_of
from calce.employer.valuation.formula_values import View
from calce.employer.valuation.inactive import in_payment, life_expectancy
from calce.employer.valuation.plan_projection import Part, Scheme, parts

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


def value(scheme: Scheme, rate: float) -> Valuation:
    count = len(scheme.people)
    result = Valuation(scheme, rate, {}, np.zeros(count), np.zeros(count), np.zeros(HORIZON))
    with scheme.naming_file():
        for rows, people in scheme.batches():
            _value_batch(result, rows, people)
        for paid in in_payment(scheme, rate):
            line = result.line(paid.benefit, IN_PAYMENT)
            line.vpbt[paid.rows] = line.obp[paid.rows] = line.oba[paid.rows] = line.obc[paid.rows] = paid.values
            line.total_flows[:] += paid.flows
            line.past_flows[:] += paid.flows
    return result


def obligation(scheme: Scheme, rate: float) -> Obligation:
    obp, flows = 0.0, np.zeros(3 * HORIZON)
    with scheme.naming_file():
        for _, people in scheme.batches() if scheme.plan.tipo == "beneficio_definido" else ():
            for part in parts(scheme.plan, people, scheme.basis, rate, exits(people, scheme.basis)):
                past = part.projection.attributed()
                obp += total(part.by_cause(past))
                flows += part.projection.flows(part.probability.sum(axis=0), past)
        for paid in in_payment(scheme, rate):
            obp += total(paid.values)
            flows += paid.flows
    return Obligation(float(rounded(obp)), Payments(SLOT_TIMES, flows))


def leaving_value(scheme: Scheme, people: Census, rate: float) -> Floats:
    """What each person would be owed on resigning today, or on retiring if old enough."""
    plan, basis = scheme.plan.with_open_factors(), scheme.basis
    old_enough = people.edad[:, None] >= basis.first_retirement_age
    owed: dict[Cause, Floats] = {"renuncia": np.zeros(len(people)), "retiro": np.zeros(len(people))}
    for name, benefit in plan.beneficios.items():
        states_age = benefit.elegibilidad and all(each.edad or each.puntos for each in benefit.elegibilidad)
        for cause in (cause for cause in owed if cause in benefit.causas):
            live = old_enough | (cause == "renuncia" or bool(states_age))
            if live.any():
                owed[cause] += project(plan, name, cause, people, basis, rate, _TODAY, live).value[:, 0]
    return np.maximum(owed["renuncia"], owed["retiro"])


def _value_batch(result: Valuation, rows: Ints, people: Census) -> None:
    scheme, rate = result.scheme, result.rate
    leaving = exits(people, scheme.basis)
    # The chance of each exit, kept only where some benefit is due on it.
    rewarded = {
        cause: np.zeros((len(people), len(leaving.slots)))
        for each in scheme.plan.beneficios.values()
        for cause in each.causas
    }
    for part in parts(scheme.plan, people, scheme.basis, rate, leaving):
        due = part.probability * (part.projection.amount > 0)
        _value_part(result, rows, part, due)
        columns = slice(None) if len(part.columns) == len(leaving.slots) else part.columns
        for cause, chances in zip(part.causes, due, strict=True):
            rewarded[cause][:, columns] = np.maximum(rewarded[cause][:, columns], chances)

    chance, times = reduce(np.add, rewarded.values()), time_of(leaving.slots)
    result.probabilidad[rows], result.servicio[rows] = chance.sum(axis=1), (chance * times).sum(axis=1)
    result.service_by_year[:] += (chance.sum(axis=0) * np.clip(times - np.arange(HORIZON)[:, None], 0, 1)).sum(axis=1)

    if scheme.plan.tipo == "contribucion_definida":
        _value_contributions(result, rows, people, leaving)
        return
    accrued = sum((line.oba[rows] for line in result.lines.values()), np.zeros(len(people)))
    vested = np.divide(leaving_value(scheme, people, rate), accrued, out=np.zeros_like(accrued), where=accrued > 0)
    for line in result.lines.values():
        line.obc[rows] = line.oba[rows] * np.minimum(vested, 1)


def _value_part(result: Valuation, rows: Ints, part: Part, due: Floats) -> None:
    projection = part.projection
    amounts = {"vpbt": projection.amount}
    if result.scheme.plan.tipo == "beneficio_definido":
        past = projection.attributed()
        amounts |= {
            "obp": past,
            "oba": projection.attributed(frozen=0),
            "costo_laboral": (projection.attributed(1) - past) * (1 + result.rate),
            "costo_anterior": past - projection.attributed(-1),
        }
    values = {measure: part.by_cause(amount) for measure, amount in amounts.items()}
    for index, cause in enumerate(part.causes):
        if not part.probability[index].any():
            continue
        line = result.line(projection.name, cause)
        for measure, by_cause in values.items():
            getattr(line, measure)[rows] = by_cause[index]
        line.probabilidad[rows] = due[index].sum(axis=1)
        line.servicio[rows] = np.einsum("nj,j->n", due[index], projection.scene.time[0])
        line.total_flows[:] += projection.flows(part.probability[index], projection.amount)
        if "obp" in amounts:
            line.past_flows[:] += projection.flows(part.probability[index], amounts["obp"])


def _value_contributions(result: Valuation, rows: Ints, people: Census, leaving: Exits) -> None:
    """A defined-contribution plan owes nothing for the past, and costs the employer's credits of the year."""
    scheme = result.scheme
    view = View(Scene(scheme.plan, people, scheme.basis, result.rate, _TODAY, np.ones((len(people), 1), np.bool_)))
    worked = (leaving.by_row.sum(axis=0) * np.minimum(time_of(leaving.slots), 1)).sum(axis=1)[leaving.row]
    for name, account in scheme.plan.cuentas.items():
        credits = view.yearly_credits(account.aportacion, _TODAY)[:, 0]
        result.line(name, CONTRIBUTION).costo_laboral[rows] = np.where(worked > 0, credits * worked, 0)
